//! Finds the type arguments that scalac may infer otherwise, because it settles them sooner or later than the typer.
//!
//! Either solution makes the same code run until the type chooses among rivals. So the typer keeps its own, which needs
//! fewer upcasts, and notes it as [inexact](super::inexact) or refuses the search that it would decide.

use crate::error::Unsupported;
use crate::tree::walk::nested_types;
use crate::tree::{Type, Variance};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

impl Typer<'_> {
    /// Solves the type of a definition. Where scalac takes the bound that makes the whole type smallest, the typer takes
    /// the one that a value has given.
    pub(in crate::typer) fn solve_definition(&mut self, ty: &Type) -> Type {
        let is_guess = self.constraints.follow(ty).inner_types().next().is_some()
            && self.has_smaller_solution(ty, Variance::Covariant);
        let solved = self.solve(ty, Preference::Lower);
        if is_guess {
            self.note_inexact(&solved);
        }
        solved
    }

    fn has_smaller_solution(&mut self, ty: &Type, variance: Variance) -> bool {
        if self.constraints.is_open(ty) {
            let (lower, upper) = (self.constraints.lower_bounds(ty), self.constraints.upper_bounds(ty));
            return match variance {
                Variance::Covariant if lower.is_empty() => !upper.is_empty(),
                Variance::Covariant => lower.iter().any(|bound| self.has_smaller_solution(bound, variance)),
                Variance::Contravariant => upper.is_empty() || lower.iter().any(|bound| !upper.contains(bound)),
                Variance::Invariant => false,
            };
        }
        let ty = self.constraints.follow(ty).clone();
        let variances = self.part_variances(&ty);
        ty.inner_types().zip(variances).any(|(part, own)| {
            let variance = match (variance, own) {
                (Variance::Invariant, _) | (_, Variance::Invariant) => Variance::Invariant,
                _ if variance == own => Variance::Covariant,
                _ => Variance::Contravariant,
            };
            self.has_smaller_solution(part, variance)
        })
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
            if self.constraints.is_open(part) {
                unknowns.push((part.clone(), self.constraints.lower_bounds(part)));
            }
        }
        if !self.equate(hint, declared) {
            return false;
        }
        for (unknown, lower) in unknowns {
            self.late_checks.guessed_unknowns.insert(unknown.clone());
            for bound in lower {
                self.note_value_below_guess(&bound, &unknown);
            }
        }
        true
    }

    /// Notes that a value of type `own` flows into `expected`, which may hold such a guess.
    pub(in crate::typer) fn note_value_below_guess(&mut self, own: &Type, expected: &Type) {
        if self.late_checks.guessed_unknowns.is_empty() {
            return;
        }
        let (own, wanted) = (self.constraints.follow(own).clone(), self.constraints.follow(expected).clone());
        let is_same_shape = match (&own, &wanted) {
            (Type::Class(own, _), Type::Class(wanted, _)) => own == wanted,
            (Type::Tuple(_), Type::Tuple(_)) | (Type::Function(..), Type::Function(..)) => true,
            _ => own == wanted,
        };
        if self.late_checks.guessed_unknowns.contains(expected) && !is_same_shape && !self.constraints.is_open(&own) {
            if own != Type::Nothing && self.dry_run(|typer| typer.is_subtype(&own, &wanted)) {
                self.note_inexact(&wanted);
            }
            return;
        }
        let own = match wanted {
            Type::Class(class, _) if matches!(own, Type::Class(..)) => self.base_arguments(&own, class),
            _ => is_same_shape.then(|| own.inner_types().cloned().collect()),
        };
        for (own, wanted) in own.unwrap_or_default().iter().zip(wanted.inner_types()) {
            self.note_value_below_guess(own, wanted);
        }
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
