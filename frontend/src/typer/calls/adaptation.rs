//! Refuses an overload that suits only if an argument is adapted in a way that scalac may not try.
//!
//! To choose an overload, scalac types a function literal with no regard to the wanted result. Nor does it widen the
//! branches of a conditional, or the parameter of a function that a method becomes. A less specific overload then wins.

use ferritic_source::Span;

use super::applicability::Fit;
use super::arguments::lacks_parameter_types;
use super::callees::{ListOrigin, list_origins};
use super::overloads::Choice;
use super::{ArgumentValue, Usage};
use crate::error::Unsupported;
use crate::syntax::{self, Name};
use crate::tree::{Expr, ExprKind, Type};
use crate::typer::symbols::TermSymbol;
use crate::typer::types::numeric_rank;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// Refuses `best` if it needs such an adaptation, and another of the `shaped` terms may do without.
    pub(super) fn refuse_adapted_winner(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { best, shaped, receiver, name, usage } = choice;
        let may_be_adapted = |argument: &ArgumentValue| match argument {
            ArgumentValue::Typed(value) => is_not_widened(value),
            written => lacks_parameter_types(written),
        };
        if !usage.lists.iter().flat_map(|list| &list.args).any(|arg| may_be_adapted(&arg.value)) {
            return Ok(());
        }
        let others: Vec<TermSymbol> = shaped.iter().copied().filter(|&term| term != best).collect();
        let rivals = self.fitting(&others, receiver, usage, Fit::Exact)?;
        self.would_succeed(|typer| {
            let own = typer.arguments_with_parameters(best, receiver, usage)?;
            for rival in rivals {
                let theirs = typer.arguments_with_parameters(rival, receiver, usage)?;
                for ((argument, param), (_, other)) in own.iter().zip(&theirs) {
                    if may_be_adapted(argument) && !typer.constraints.agree(param, other) {
                        typer.refuse_adaptation(argument, param, other, name, usage.site)?;
                    }
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    /// scalac makes a function literal of several parameters take one tuple just if no overload takes it as it is. This
    /// refuses `best` if that rule speaks for another of the `shaped` terms.
    pub(super) fn refuse_untupling(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { best, shaped, receiver, usage, .. } = choice;
        self.would_succeed(|typer| {
            let own = typer.arguments_with_parameters(best, receiver, usage)?;
            for &rival in shaped {
                let Ok(theirs) = typer.arguments_with_parameters(rival, receiver, usage) else { continue };
                for ((argument, param), (_, other)) in own.iter().zip(&theirs) {
                    let Some((count @ 2.., span)) = literal_arity(argument) else { continue };
                    let mut suitability = |param| match typer.resolve_head(param) {
                        Type::Function(params, _) if params.len() == count => 2,
                        Type::Function(params, _) if params.len() == 1 => 1,
                        _ => 0,
                    };
                    if suitability(param) < suitability(other) && [param, other].map(suitability).contains(&1) {
                        return error(span, Unsupported::UntupledFunction);
                    }
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Before it compares overloads, Scala 2 drops those with another result than is expected, and those that need
    /// defaults. It also takes the companion of a case class for a function.
    pub(super) fn refuse_other_winner_in_scala_2(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { best, shaped, receiver, name, usage } = choice;
        let Some(list) = usage.lists.first() else { return Ok(()) };
        let passes_object = list.args.iter().any(|arg| {
            matches!(&arg.value, ArgumentValue::Typed(Expr { ty: Type::Class(class, _), .. })
                if self.symbols.class(*class).companion.is_some_and(|companion| self.symbols.is_case(companion)))
        });
        let others: Vec<TermSymbol> = shaped.iter().copied().filter(|&term| term != best).collect();
        let mut may_lose = passes_object && !others.is_empty();
        for rival in self.fitting(&others, receiver, usage, Fit::Converted)? {
            let mut gives = |term| self.has_expected_type(term, receiver, usage).unwrap_or(true);
            may_lose |= usage.lists.len() == 1 && !gives(best) && gives(rival);
            may_lose |= self.needs_defaults(best, list.args.len(), usage)
                && !self.needs_defaults(rival, list.args.len(), usage);
        }
        if may_lose { error(name.span, Unsupported::OverloadInScala2 { name: name.text.clone() }) } else { Ok(()) }
    }

    /// Scala 3 gives up the most specific overload for another, if only that one's result can have the expected type.
    /// The mismatch must not count as an ordinary error, after which an extension would be tried.
    pub(super) fn refuse_winner_by_result(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { best, shaped, receiver, name, usage } = choice;
        let Some(expected) = &usage.expected else { return Ok(()) };
        if self.has_expected_type(best, receiver, usage).unwrap_or(true) {
            return Ok(());
        }
        // A method that takes other lists than are written becomes a function, or its result is applied.
        let gives = |typer: &mut Self, term| {
            typer.would_succeed(|typer| {
                let instance = typer.instantiate_for(term, receiver, usage)?;
                let (origins, used) = list_origins(&instance.signature, &usage.lists);
                if used == usage.lists.len() && !origins.contains(&ListOrigin::Missing) {
                    let result = Expr::of(ExprKind::Hidden, typer.instance_result(&instance)?, name.span);
                    typer.coerce(result, expected, usage.site.scope)?;
                }
                Ok(())
            })
        };
        if !gives(self, best)? {
            for rival in self.fitting(shaped, receiver, usage, Fit::Converted)? {
                if gives(self, rival)? {
                    return error(name.span, Unsupported::OverloadByResult { name: name.text.clone() });
                }
            }
        }
        Ok(())
    }

    /// Where all overloads have one type for a parameter, Scala 2.13 expects that of the argument. It then converts each
    /// branch on its own, where earlier versions convert the whole.
    pub(super) fn refuse_guided_argument(&mut self, choice: Choice<'_, 'a>) -> Typed<()> {
        let Choice { best, shaped, receiver, usage, .. } = choice;
        self.would_succeed(|typer| {
            let mut lists = Vec::new();
            for &term in shaped {
                lists.extend(typer.arguments_with_parameters(term, receiver, usage));
            }
            for (at, (argument, param)) in typer.arguments_with_parameters(best, receiver, usage)?.iter().enumerate() {
                if let ArgumentValue::Typed(value) = argument
                    && matches!(value.kind, ExprKind::If(..) | ExprKind::Match(..) | ExprKind::Block(..))
                    && lists.iter().all(|list| list.get(at).is_some_and(|(_, other)| other == param))
                    && !typer.passes_as(&value.ty, param)
                    && *param != Type::BigInt
                {
                    return error(value.span, Unsupported::GuidedInScala2);
                }
            }
            Ok(())
        })?;
        Ok(())
    }

    /// Refuses the argument if it must be adapted to `param`, where a rival has the parameter `other`.
    fn refuse_adaptation(
        &mut self,
        argument: &ArgumentValue<'a>,
        param: &Type,
        other: &Type,
        name: &Name,
        site: Site,
    ) -> Typed<()> {
        let name = name.text.clone();
        match argument {
            ArgumentValue::Typed(value) => {
                let mut takes = |param| self.dry_run(|typer| typer.is_subtype(&value.ty, param));
                if !takes(param) && takes(other) {
                    return error(value.span, Unsupported::WidenedForOverload { name });
                }
            }
            ArgumentValue::Written(literal) => {
                let function = self.single_method(param).map_or(param.clone(), |(_, function)| function);
                let Some((params, result)) = self.expected_function(Some(&function)) else { return Ok(()) };
                if result == Type::Any || !self.constraints.is_informative(&result) {
                    return Ok(());
                }
                if !self.definition.may_retry() {
                    return error(literal.span, Unsupported::TooManyReadings);
                }
                let own = self.constraints.fresh();
                let unguided = Type::Function(params, Box::new(own.clone()));
                if self.attempt(|typer| typer.check(literal, &unguided, site.scope)).is_ok()
                    && !self.is_subtype(&own, &result)
                {
                    return error(literal.span, Unsupported::AdaptedFunctionResult { name });
                }
            }
            ArgumentValue::Tupled(_) => {}
        }
        Ok(())
    }

    /// Each argument in the order written, with the type of its parameter as far as the typed ones determine it.
    fn arguments_with_parameters(
        &mut self,
        term: TermSymbol,
        receiver: Option<&Type>,
        usage: &Usage<'a>,
    ) -> Typed<Vec<(ArgumentValue<'a>, Type)>> {
        let instance = self.instantiate_for(term, receiver, usage)?;
        let mut pairs = Vec::new();
        for (params, origin) in instance.signature.lists.iter().zip(list_origins(&instance.signature, &usage.lists).0) {
            let ListOrigin::Written(at) = origin else { continue };
            for (position, argument) in self.match_arguments(term, params, &usage.lists[at])? {
                let param = params.params[position].ty.with_params(&instance.substitution);
                if let ArgumentValue::Typed(value) = &argument {
                    self.is_subtype(&value.ty, &param);
                }
                pairs.push((argument, param));
            }
        }
        Ok(pairs)
    }
}

/// Whether it is a number with a union type for scalac, or stands for the parameter of an expected function.
fn is_not_widened(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Block(_, result) => is_not_widened(result),
        ExprKind::If(..) | ExprKind::Match(..) | ExprKind::Hidden => numeric_rank(&value.ty).is_some(),
        _ => false,
    }
}

/// How many parameters the argument has, and where it stands, if it is a function literal.
fn literal_arity(argument: &ArgumentValue) -> Option<(usize, Span)> {
    match argument {
        ArgumentValue::Written(syntax::Expr { kind: syntax::ExprKind::Lambda(params, _), span }) => {
            Some((params.len(), *span))
        }
        ArgumentValue::Typed(Expr { kind: ExprKind::Lambda(params, _), span, .. }) => Some((params.len(), *span)),
        _ => None,
    }
}
