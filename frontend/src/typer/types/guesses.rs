//! Finds the type arguments that scalac may infer otherwise, because it settles them sooner or later than the typer.
//!
//! Either solution makes the same code run until the type chooses among rivals. So the typer keeps its own, which needs
//! fewer upcasts, and notes it as [inexact](super::inexact) or refuses the search that it would decide.

use std::collections::hash_map::Entry;

use super::inexact::{Actual, head};
use crate::error::Unsupported;
use crate::tree::walk::nested_types;
use crate::tree::{FunctionId, Substitution, Type, Variance};
use crate::typer::state::unknown_index;
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

impl Typer<'_> {
    /// Solves the type of a definition. Where scalac takes the bound that makes the whole type smallest, the typer takes
    /// the one that a value has given.
    pub(in crate::typer) fn solve_definition(&mut self, ty: &Type) -> Type {
        self.noting_guesses(ty, |typer| typer.solve(ty, Preference::Lower))
    }

    /// The same for the subject of a `match`, whose patterns may yet bound what no value has.
    pub(in crate::typer) fn solve_subject(&mut self, ty: &Type) {
        self.noting_guesses(ty, |typer| typer.solve_bounded_parts(ty));
    }

    fn noting_guesses<T>(&mut self, ty: &Type, solve: impl FnOnce(&mut Self) -> T) -> T {
        let mut guesses = Vec::new();
        self.find_smaller_solutions(ty, Variance::Covariant, &mut guesses);
        // No value has the type `Nothing`, which scalac takes for a lone unknown.
        guesses.retain(|(_, unknown)| unknown != ty);
        let solved = solve(self);
        for (variance, unknown) in guesses {
            if !self.constraints.is_open(&unknown) {
                self.note_actual(ty, Actual::Below);
                self.late_checks.guessed_arguments.insert((variance, head(&self.constraints.apply(&unknown))));
            }
        }
        solved
    }

    /// Adds each unknown that has a solution which makes the whole type smaller, with the variance of its place.
    fn find_smaller_solutions(&self, ty: &Type, variance: Variance, found: &mut Vec<(Variance, Type)>) {
        if !self.constraints.is_open(ty) {
            for (variance, part) in self.parts_at(ty, variance) {
                self.find_smaller_solutions(part, variance, found);
            }
            return;
        }
        let (lower, upper) = (self.constraints.lower_bounds(ty), self.constraints.upper_bounds(ty));
        let is_guess = match variance {
            Variance::Covariant => {
                lower.iter().for_each(|bound| self.find_smaller_solutions(bound, variance, found));
                lower.is_empty() && !upper.is_empty()
            }
            Variance::Contravariant => upper.is_empty() || lower.iter().any(|bound| !upper.contains(bound)),
            Variance::Invariant => false,
        };
        found.extend(is_guess.then(|| (variance, ty.clone())));
    }

    /// Whether such a solution stands in the type, as it may in a member or a part of the value that it was made for.
    pub(in crate::typer) fn holds_guessed_argument(&self, ty: &Type, variance: Variance) -> bool {
        let guessed = &self.late_checks.guessed_arguments;
        !guessed.is_empty()
            && self.parts_at(ty, variance).any(|(variance, part)| {
                guessed.contains(&(variance, head(&self.constraints.apply(part))))
                    || self.holds_guessed_argument(part, variance)
            })
    }

    /// The inner types of a type that stands at a place of some variance, each with the variance of its own place.
    fn parts_at<'t>(&'t self, ty: &'t Type, variance: Variance) -> impl Iterator<Item = (Variance, &'t Type)> {
        let ty = self.constraints.follow(ty);
        let within = move |own| match (variance, own) {
            (Variance::Invariant, _) | (_, Variance::Invariant) => Variance::Invariant,
            _ if variance == own => Variance::Covariant,
            _ => Variance::Contravariant,
        };
        self.part_variances(ty).into_iter().map(within).zip(ty.inner_types())
    }

    /// The variance of each of the type's inner types.
    pub(in crate::typer) fn part_variances(&self, ty: &Type) -> Vec<Variance> {
        match ty {
            Type::Class(class, _) => self.variances(*class),
            Type::Function(params, _) => {
                params.iter().map(|_| Variance::Contravariant).chain([Variance::Covariant]).collect()
            }
            _ => ty.inner_types().map(|_| Variance::Covariant).collect(),
        }
    }

    /// Takes the type that a function declares for a parameter as the solution of `hint`. For scalac it is only an upper
    /// bound, which differs if a value of a type below flows in, before or after.
    pub(in crate::typer) fn guess_from_parameter(&mut self, hint: &Type, declared: &Type) -> bool {
        let mut unknowns = Vec::new();
        for part in nested_types(&self.constraints.apply(hint)) {
            if let Some(index) = unknown_index(part) {
                unknowns.push((part.clone(), self.constraints.get(index).lower.clone()));
            }
        }
        if !self.equate(hint, declared) {
            return false;
        }
        for (unknown, lower) in unknowns {
            let guess = self.constraints.apply(&unknown);
            self.late_checks.guessed_unknowns.insert(unknown, guess.clone());
            lower.iter().for_each(|bound| self.compare_with_guess(bound, &guess));
        }
        true
    }

    /// Notes that a value of type `own` flows into `expected`, which may be such a guess or flow into one itself.
    pub(in crate::typer) fn note_flow(&mut self, own: &Type, expected: &Type) {
        let mut link = Some(expected);
        while let Some((unknown, index)) = link.and_then(|ty| Some((ty, unknown_index(ty)?))) {
            if let Some(guess) = self.late_checks.guessed_unknowns.get(unknown).cloned() {
                return self.compare_with_guess(own, &guess);
            }
            link = self.constraints.get(index).solution.as_ref();
        }
    }

    /// Notes each part of the guess in whose place scalac may have a part of `own`.
    fn compare_with_guess(&mut self, own: &Type, guess: &Type) {
        let (own, guess) = (self.constraints.follow(own).clone(), self.constraints.follow(guess).clone());
        if let Some(index) = unknown_index(&own) {
            if let Entry::Vacant(place) = self.late_checks.guessed_unknowns.entry(own) {
                place.insert(guess.clone());
                for bound in self.constraints.get(index).lower.clone() {
                    self.compare_with_guess(&bound, &guess);
                }
            }
            return;
        }
        let is_same_shape = match (&own, &guess) {
            (Type::Class(own, _), Type::Class(guess, _)) => own == guess,
            (Type::Tuple(_), Type::Tuple(_)) | (Type::Function(..), Type::Function(..)) => true,
            _ => own == guess,
        };
        let parts: Vec<Type> = if is_same_shape {
            own.inner_types().cloned().collect()
        } else {
            let (own, wide) = (self.constraints.apply(&own), self.constraints.apply(&guess));
            // Under a contravariant parameter, the part of a lower type lies above.
            let is_related = |typer: &mut Self| typer.is_subtype(&own, &wide) || typer.is_subtype(&wide, &own);
            if own == Type::Nothing || self.constraints.is_open(&guess) || !self.dry_run(is_related) {
                return;
            }
            self.note_actual(&guess, Actual::Below);
            let Type::Class(class, _) = guess else { return };
            self.base_arguments(&own, class).unwrap_or_default()
        };
        for (own, guess) in parts.iter().zip(guess.inner_types()) {
            self.compare_with_guess(own, guess);
        }
    }

    /// What is inexact about a type parameter in the result of a method holds of its argument at each call.
    pub(in crate::typer) fn pass_on_inexactness(
        &mut self,
        function: FunctionId,
        substitution: &Substitution,
    ) -> Typed<()> {
        for (param, arg) in substitution {
            let param = Type::Param(*param);
            let mut variances = vec![Variance::Covariant, Variance::Contravariant];
            variances.retain(|&variance| self.late_checks.guessed_arguments.contains(&(variance, param.clone())));
            let is_inexact = self.is_inexact_at_top(&param);
            if !is_inexact && variances.is_empty() || !self.result_type(function)?.contains(&|part| *part == param) {
                continue;
            }
            if let Some(written) = &self.symbols.function(function).syntax.result {
                let scope = self.signature(function)?.scope;
                if self.inexact_parts(written, scope).is_empty() {
                    continue;
                }
            }
            if is_inexact {
                self.note_inexact(arg);
            }
            for ty in self.constraints.lower_bounds(arg).iter().chain([arg]) {
                let noted = head(&self.constraints.apply(ty));
                self.late_checks.guessed_arguments.extend(variances.iter().map(|&it| (it, noted.clone())));
            }
        }
        Ok(())
    }

    /// Refuses the search for `wanted` if an implicit of the user's suits it only while the `unknowns` are unsolved.
    pub(in crate::typer) fn refuse_unsettled_search(
        &mut self,
        wanted: &Type,
        unknowns: &[Type],
        site: Site,
    ) -> Typed<()> {
        let bounds =
            |unknown| [self.constraints.lower_bounds(unknown), self.constraints.upper_bounds(unknown)].concat();
        let bounds: Vec<Type> = unknowns.iter().flat_map(bounds).collect();
        let about: Vec<&Type> = bounds.iter().chain([wanted]).collect();
        for candidate in self.implicit_levels(&about, site).iter().flat_map(|level| &level.candidates) {
            let suits = |typer: &mut Self, solved: &[Type]| {
                typer.dry_run(|typer| {
                    for unknown in solved {
                        typer.solve_head(unknown, Preference::Lower);
                    }
                    typer.declared_value_type(&candidate.implicit).is_some_and(|ty| typer.is_subtype(&ty, wanted))
                })
            };
            if self.is_users_term(candidate.implicit.terms[0]) && suits(self, &[]) && !suits(self, unknowns) {
                return error(site.span, Unsupported::UnsettledImplicit { name: candidate.name.to_string() });
            }
        }
        Ok(())
    }
}
