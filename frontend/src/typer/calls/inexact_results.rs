//! Refuses an overload that scalac may give up because its result is not in the expected type as scalac has it.
//!
//! Where `Boolean | String` is expected, the tree expects `Any`, which every result suits. scalac passes over an
//! overload that gives an `Int` for a less specific one that gives a `Boolean`.

use super::Usage;
use super::applicability::Fit;
use super::overloads::Choice;
use crate::tree::Type;
use crate::typer::symbols::TermSymbol;
use crate::typer::{Typed, Typer};

impl<'a> Typer<'a> {
    pub(super) fn refuse_winner_by_inexact_result(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { usage, .. } = choice;
        let expected = usage.expected.as_ref().map(|ty| self.constraints.apply(ty));
        let Some(expected) = expected.or(usage.expects_any.then_some(Type::Any)) else { return Ok(()) };
        let mut limits = self.constraints.upper_bounds(&expected);
        if !self.constraints.is_open(&expected) {
            limits.push(expected);
        } else if self.may_lie_below_union(&expected) {
            limits.push(Type::Any);
        }
        for limit in limits {
            if self.is_inexact(&limit) {
                self.refuse_rival_within(choice, &limit)?;
            }
        }
        Ok(())
    }

    /// `Any` is never kept as a bound. So this notes the type arguments that a union in its place would bound.
    pub(super) fn note_bounds_of_any(&mut self, type_args: &[Type], usage: &Usage<'a>) {
        if type_args.is_empty() || !self.is_inexact(&Type::Any) {
            return;
        }
        let may_be_union = |part: &Type| *part == Type::Any || self.may_lie_below_union(part);
        if usage.expects_any || usage.expected.iter().any(|ty| self.constraints.apply(ty).contains(&may_be_union)) {
            self.late_checks.below_any.extend_from_slice(type_args);
        }
    }

    fn may_lie_below_union(&self, ty: &Type) -> bool {
        self.constraints.is_open(ty)
            && self.late_checks.below_any.iter().any(|noted| self.constraints.follow(noted) == ty)
    }

    /// Refuses `best` if only a rival's result may lie in the type for which `expected` stands.
    fn refuse_rival_within(&mut self, choice: Choice<'_, 'a>, expected: &Type) -> Typed<()> {
        let Choice { best, shaped, receiver, name, usage } = choice;
        let gives = |typer: &mut Self, term, ty: &Type| {
            typer.has_expected_type(term, receiver, &Usage { expected: Some(ty.clone()), ..usage.clone() })
        };
        if let Some(unions) = self.unions_behind(expected) {
            let mut is_given = |choice: &Type| !self.is_inexact(choice) && gives(self, best, choice) == Ok(true);
            if unions.iter().all(|choices| choices.iter().any(&mut is_given)) {
                return Ok(());
            }
        }
        let others: Vec<TermSymbol> = shaped.iter().copied().filter(|&term| term != best).collect();
        for rival in self.fitting(&others, receiver, usage, Fit::Converted)? {
            // A result that lies above that of `best` is in no type which that one is not in.
            let is_above = self.exact_result(rival, receiver).is_some_and(|ty| gives(self, best, &ty) == Ok(true));
            if !is_above && gives(self, rival, expected) == Ok(true) {
                return Err(self.inexact_choice(&name.text, expected, name.span));
            }
        }
        Ok(())
    }

    /// The result type of the term, if scalac is known to have the same.
    fn exact_result(&mut self, term: TermSymbol, receiver: Option<&Type>) -> Option<Type> {
        let substitution = self.receiver_substitution(term, receiver);
        let result = self.term_result(term).ok()?.with_params(&substitution);
        let written = term.as_function().and_then(|function| self.symbols.function(function).syntax.result.as_ref());
        let is_exact = match (written, self.term_signature(term).ok()?) {
            (Some(written), Some(signature)) => self.inexact_parts(written, signature.scope).is_empty(),
            _ => !self.is_inexact(&result),
        };
        is_exact.then_some(result)
    }
}
