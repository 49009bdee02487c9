//! Refuses a choice that scalac may make otherwise because it expects a narrower type than the tree does.
//!
//! Where `Boolean | String` is expected, the tree expects `Any`, which every value suits. scalac converts an `Int`
//! there, and passes over an overload or an implicit that gives one. The expected type also bounds type arguments, and
//! the typer often drops it as a hint. So the inexact types that are expected stay in force for all the code inside an
//! expression, until some part of it is known to have another expected type, or none.

use super::Usage;
use super::applicability::Fit;
use super::callees::Instantiation;
use super::overloads::Choice;
use crate::syntax;
use crate::tree::walk::nested_types;
use crate::tree::{ClassId, Expr, Type};
use crate::typer::expressions::is_number;
use crate::typer::symbols::{MarkerTrait, ScopeId, TermSymbol};
use crate::typer::types::{Actual, Inexact, has_foreign_part};
use crate::typer::{Site, Typed, Typer};

impl<'a> Typer<'a> {
    /// Runs `work` on an expression of which this type is expected, or of which the typer has dropped the hint.
    pub(in crate::typer) fn expecting<T>(&mut self, expected: Option<&Type>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.definition.inexact_bounds.clone();
        if let Some(expected) = expected {
            if !outer.is_empty() && !self.constraints.has_open_parts(expected) {
                self.definition.inexact_bounds.clear();
            }
            for limit in self.own_limits(expected) {
                self.add_inexact_bounds(&limit);
            }
        }
        let outcome = work(self);
        self.definition.inexact_bounds = outer;
        outcome
    }

    /// Types an expression of which scalac expects nothing, such as a receiver or a statement.
    pub(in crate::typer) fn infer_alone(&mut self, expr: &'a syntax::Expr, scope: ScopeId) -> Typed<Expr> {
        let outer = std::mem::take(&mut self.definition.inexact_bounds);
        let typed = self.infer(expr, None, scope);
        self.definition.inexact_bounds = outer;
        typed
    }

    fn add_inexact_bounds(&mut self, ty: &Type) {
        for part in nested_types(ty) {
            if self.is_inexact(part) && !self.definition.inexact_bounds.contains(part) {
                self.definition.inexact_bounds.push(part.clone());
            }
        }
    }

    /// `Any` is never kept as a bound. So this adds it for the arguments of a call, where it stands for something else.
    pub(super) fn expect_declared_bounds(&mut self, instance: &Instantiation<'a>) -> Typed<()> {
        if instance.type_args.is_empty() || !self.is_inexact_at_top(&Type::Any) {
            return Ok(());
        }
        let mut is_bounded =
            self.inexact_in_signature(instance.term).iter().any(|it| matches!(it.kind, Inexact::Marker(_)));
        for &param in &instance.signature.type_params {
            let upper = self.bounds(param)?.1.map(|bound| bound.with_params(&instance.substitution));
            is_bounded |= upper.is_some_and(|bound| *self.constraints.follow(&bound) == Type::Any);
        }
        if is_bounded {
            self.add_inexact_bounds(&Type::Any);
        }
        Ok(())
    }

    /// The expected type and its bounds, as far as they are inexact.
    fn own_limits(&self, expected: &Type) -> Vec<Type> {
        let bounds = self.constraints.upper_bounds(expected);
        bounds.iter().chain([expected]).filter(|it| self.is_inexact(it)).map(|it| self.constraints.apply(it)).collect()
    }

    /// The types that a value may have to meet, and that scalac may know as narrower ones.
    pub(super) fn inexact_limits(&self, expected: Option<&Type>) -> Vec<Type> {
        let around = &self.definition.inexact_bounds;
        let Some(expected) = expected else { return around.clone() };
        let mut limits = self.own_limits(expected);
        if self.constraints.is_open(expected) {
            limits.extend_from_slice(around);
        } else if limits.is_empty() && !around.is_empty() && self.constraints.has_open_parts(expected) {
            limits.push(self.constraints.apply(expected));
        }
        limits
    }

    /// Refuses a value that suits as it is, if scalac may have to apply a conversion of the user's.
    pub(in crate::typer) fn refuse_needed_conversion(
        &mut self,
        value: &Expr,
        expected: &Type,
        scope: ScopeId,
    ) -> Typed<()> {
        let limits = self.inexact_limits(Some(expected));
        let ty = self.constraints.apply(&value.ty);
        if limits.is_empty()
            || ty == Type::Nothing
            || !self.files.is_users(value.span)
            || !self.dry_run(|typer| typer.is_subtype(&ty, expected))
        {
            return Ok(());
        }
        for limit in limits {
            let levels = self.implicit_levels(&[&ty, &limit], Site { scope, span: value.span });
            let mut actuals = self.actual_types(&limit).to_vec();
            actuals.extend(
                (actuals.is_empty() || limit.inner_types().any(|it| self.is_inexact(it))).then_some(Actual::Below),
            );
            for actual in actuals {
                let suits = |typer: &mut Self, result: &Type| {
                    // A result that lies above the value is in no type which the value is not in.
                    let is_above = !has_foreign_part(&ty)
                        && !typer.constraints.has_open_parts(result)
                        && typer.is_subtype(&ty, result);
                    !is_above && typer.may_give(result, &limit) && typer.may_lie_within(result, &limit, &actual)
                };
                if !self.lies_within(&ty, &actual)
                    && let Some(conversion) = self.possible_conversions(&levels, &ty, value.span, suits).first()
                {
                    return Err(self.inexact_choice(conversion.name, &limit, value.span));
                }
            }
        }
        Ok(())
    }

    /// Whether a value of the type is sure to have the one that scalac expects.
    fn lies_within(&mut self, ty: &Type, actual: &Actual) -> bool {
        let is_primitive =
            is_number(ty) && *ty != Type::BigInt || matches!(ty, Type::Boolean | Type::Char | Type::Unit);
        let class = if let Type::Class(class, _) = *ty { Some(class) } else { None };
        let is_product = matches!(ty, Type::Tuple(_)) || class.is_some_and(|class| self.symbols.is_case(class));
        match actual {
            Actual::Below | Actual::Meet(_) => false,
            Actual::Above => true,
            Actual::Union(choices) => choices
                .iter()
                .any(|choice| !self.is_inexact(choice) && self.dry_run(|typer| typer.is_subtype(ty, choice))),
            Actual::Marker(MarkerTrait::AnyVal) => is_primitive,
            Actual::Marker(MarkerTrait::OfSomeValues) => is_product,
            Actual::Marker(MarkerTrait::OfAllValues) => {
                matches!(ty, Type::String | Type::BigInt | Type::Tuple(_) | Type::Function(..))
                    || class.is_some_and(|class| !self.may_be_value_class(class))
            }
        }
    }

    fn may_be_value_class(&mut self, class: ClassId) -> bool {
        let symbol = self.symbols.class(class);
        let (parents, header) = (&symbol.syntax.parents, symbol.header);
        symbol.opaque.is_some() || parents.iter().any(|parent| self.names_marker(&parent.ty, header))
    }

    /// Whether a conversion to `result` may give the type that scalac has for `limit`.
    fn may_lie_within(&mut self, result: &Type, limit: &Type, actual: &Actual) -> bool {
        match actual {
            // A choice that is the limit itself stands for further choices, which are noted on their own.
            Actual::Union(choices) => choices.iter().any(|choice| choice != limit && self.may_give(result, choice)),
            // The instance of an implicit class has no JVM type, and none that other values are inferred to have.
            Actual::Below | Actual::Meet(_) => !matches!(*self.constraints.follow(result), Type::Class(class, _)
                if !matches!(limit, Type::Class(..)) && self.symbols.class(class).syntax.modifiers.has(syntax::Modifier::Implicit)),
            Actual::Above | Actual::Marker(_) => true,
        }
    }

    /// Refuses `best` if only a rival's result may lie in the type that scalac expects.
    pub(super) fn refuse_winner_by_inexact_result(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { best, shaped, receiver, name, usage } = choice;
        let gives = |typer: &mut Self, term, ty: &Type| {
            typer.has_expected_type(term, receiver, &Usage { expected: Some(ty.clone()), ..usage.clone() })
        };
        let others: Vec<TermSymbol> = shaped.iter().copied().filter(|&term| term != best).collect();
        for limit in self.inexact_limits(usage.expected.as_ref()) {
            let actuals = self.actual_types(&limit).to_vec();
            if !actuals.is_empty()
                && limit.inner_types().next().is_none()
                && let Some(result) = self.exact_result(best, receiver)
                && actuals.iter().all(|actual| self.lies_within(&result, actual))
            {
                continue;
            }
            for rival in self.fitting(&others, receiver, usage, Fit::Converted)? {
                // A result that lies above that of `best` is in no type which that one is not in.
                let is_above = self.exact_result(rival, receiver).is_some_and(|ty| gives(self, best, &ty) == Ok(true));
                if !is_above && gives(self, rival, &limit) == Ok(true) {
                    return Err(self.inexact_choice(&name.text, &limit, name.span));
                }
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
        (is_exact && !has_foreign_part(&result)).then_some(result)
    }
}
