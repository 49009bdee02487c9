//! Chooses among the methods that share a name.
//!
//! As in Scala, the candidates are narrowed by the shape of the arguments, then by their types, and then to the most
//! specific. Shape comes first because a function literal cannot be typed until its overload is known. A later
//! argument list counts only if the earlier ones leave a draw.

use super::applicability::Fit;
use super::arguments::lacks_parameter_types;
use super::callees::{ListOrigin, list_origins};
use super::specificity::Contender;
use super::{ArgumentValue, CallArgument, Usage};
use crate::error::{CallError, OverloadArgument, Unsupported};
use crate::syntax::Name;
use crate::tree::{Expr, ExprKind, Type};
use crate::typer::expressions::is_number;
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{ParameterList, Passing, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// An overload that has won, with what is needed to ask whether scalac might choose another.
#[derive(Clone, Copy)]
pub(super) struct Choice<'c, 'a> {
    pub best: TermSymbol,
    /// The overloads that suit the shape of the arguments, `best` among them.
    pub shaped: &'c [TermSymbol],
    pub receiver: Option<&'c Type>,
    pub name: &'c Name,
    pub usage: &'c Usage<'a>,
}

impl<'a> Typer<'a> {
    /// The overload that the usage means, and the usage with the arguments that had to be typed for the choice.
    pub(in crate::typer) fn resolve_overload(
        &mut self,
        found: &FoundTerms,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<(TermSymbol, Usage<'a>)> {
        let receiver = found.receiver_type();
        // An ignored overload competes too, though only the JVM may know its parameter types.
        let (mut terms, unknown): (Vec<TermSymbol>, Vec<TermSymbol>) =
            found.terms.iter().partition(|&&term| !self.is_ignored(term) || self.term_signature(term).is_ok());
        let parameterless = self.parameterless(&terms, name, usage)?;
        let mut trial = usage.clone();
        if usage.lists.len() == usage.receiver_lists() {
            let wanted = self.expected_function_or_method(usage.expected.as_ref());
            if let Some(term) = parameterless
                && !usage.is_extension_call
                && (wanted.is_none() || self.has_expected_type(term, receiver, usage)?)
            {
                return Ok((term, trial));
            }
            // A method is to become a function, whose parameter types stand in for arguments.
            if let Some((params, result)) = wanted.filter(|_| parameterless.is_none() || !usage.is_extension_call) {
                let count = params.len();
                let args = params.into_iter().map(|ty| CallArgument::typed(Expr::of(ExprKind::Hidden, ty, name.span)));
                trial.lists.extend(Usage::of(args.collect(), usage.site).lists);
                self.narrow_to_function(&mut terms, receiver, (count, result), &trial);
            }
        }

        let first_list = self.up_to_list(&terms, &trial, 0);
        let mut shaped = self.fitting(&terms, receiver, &first_list, Fit::Shape)?;
        // Arguments are tupled only if no overload takes them as they are.
        if shaped.len() > 1 && shaped.iter().any(|&term| !self.tuples_arguments(term, &first_list)) {
            shaped.retain(|&term| !self.tuples_arguments(term, &first_list));
        }
        if let Some(value) = parameterless.filter(|value| !shaped.is_empty() && !shaped.contains(value)) {
            self.refuse_applicable_value(value, receiver, name, usage)?;
        }
        match (&shaped[..], parameterless) {
            ([only], _) if unknown.is_empty() && !self.types_arguments_first(&terms, receiver, &first_list)? => {
                return Ok((*only, usage.clone()));
            }
            ([], Some(term)) => return Ok((term, usage.clone())),
            ([], None) => return error(name.span, CallError::NoOverloadOfShape { method: name.text.clone() }),
            _ => {}
        }

        for &term in &shaped {
            self.refuse_inexact_signature(term)?;
        }
        let best = self.best_by_arguments(shaped.clone(), receiver, name, &mut trial)?;
        if shaped.iter().chain(&unknown).any(|&term| self.is_users_term(term)) {
            self.definition.count_choice();
            // If scalac chose a rival that cannot take the later lists, the program would not compile.
            let takes_all_lists = self.fitting(&shaped, receiver, &trial, Fit::Shape)?;
            shaped.retain(|term| *term == best || takes_all_lists.contains(term));
            let choice = Choice { best, shaped: &shaped, receiver, name, usage: &trial };
            self.refuse_doubtful_overload(choice, !unknown.is_empty())?;
            self.refuse_adapted_winner(choice)?;
            self.refuse_untupling(choice)?;
            if trial.lists.len() == usage.lists.len() {
                self.refuse_winner_by_inexact_result(choice)?;
            } else if let Some((_, result)) = self.expected_function_or_method(usage.expected.as_ref()) {
                let applied = Usage { expected: Some(result), ..trial.clone() };
                self.refuse_winner_by_inexact_result(Choice { usage: &applied, ..choice })?;
            }
            if self.files.is_scala_2(name.span) {
                self.refuse_other_winner_in_scala_2(choice)?;
                self.refuse_guided_argument(choice)?;
            } else if trial.lists.len() == usage.lists.len() {
                self.refuse_winner_by_result(choice)?;
            }
        }
        trial.lists.truncate(usage.lists.len());
        Ok((best, trial))
    }

    /// The usage as far as the list at `at`. scalac does not drop one of the user's overloads for a later list.
    fn up_to_list(&self, terms: &[TermSymbol], usage: &Usage<'a>, at: usize) -> Usage<'a> {
        let mut seen = usage.clone();
        if terms.iter().any(|&term| self.is_users_term(term)) {
            seen.lists.truncate(1 + at.max(usage.receiver_lists()));
        }
        seen
    }

    /// Whether scalac types the arguments with no expected types, even if their names or shapes leave one overload.
    fn types_arguments_first(
        &mut self,
        terms: &[TermSymbol],
        receiver: Option<&Type>,
        usage: &Usage<'a>,
    ) -> Typed<bool> {
        let mut counted = usage.clone();
        for arg in counted.lists.iter_mut().flat_map(|list| &mut list.args) {
            if lacks_parameter_types(&arg.value) {
                return Ok(false);
            }
            *arg = CallArgument::typed(Expr::unit_at(usage.site.span));
        }
        if !terms.iter().any(|&term| self.is_users_term(term)) {
            return Ok(false);
        }
        let sized = self.fitting(terms, receiver, &counted, Fit::Shape)?;
        Ok(sized.into_iter().filter(|&term| !self.tuples_arguments(term, &counted)).count() > 1)
    }

    /// Keeps the methods that can become a function of `count` parameters, and of those the ones with the `result`, if
    /// there are any.
    fn narrow_to_function(
        &mut self,
        terms: &mut Vec<TermSymbol>,
        receiver: Option<&Type>,
        (count, result): (usize, Type),
        usage: &Usage<'a>,
    ) {
        terms.retain(|&term| !self.needs_defaults(term, count, usage));
        let applied = Usage { expected: Some(result), ..usage.clone() };
        let mut unsuited = Vec::new();
        for &term in terms.iter() {
            let Ok(Some(signature)) = self.term_signature(term) else { continue };
            let lists = signature.lists.iter().filter(|list| !list.syntax.implicit).count();
            if self.is_users_term(term)
                && lists == 1 + usage.receiver_lists()
                && self.has_expected_type(term, receiver, &applied) == Ok(false)
            {
                unsuited.push(term);
            }
        }
        let suited: Vec<TermSymbol> = terms.iter().copied().filter(|term| !unsuited.contains(term)).collect();
        if self.fitting(&suited, receiver, usage, Fit::Exact).is_ok_and(|fitting| !fitting.is_empty()) {
            *terms = suited;
        }
    }

    /// Whether the result of the term has the expected type with no conversion.
    pub(super) fn has_expected_type(
        &mut self,
        term: TermSymbol,
        receiver: Option<&Type>,
        usage: &Usage<'a>,
    ) -> Typed<bool> {
        let Some(expected) = &usage.expected else { return Ok(true) };
        self.dry_run(|typer| {
            let substitution = match typer.term_signature(term)? {
                Some(_) => typer.instantiate_for(term, receiver, usage)?.substitution,
                None => typer.receiver_substitution(term, receiver),
            };
            let result = typer.term_result(term)?.with_params(&substitution);
            Ok(typer.passes_as(&result, expected))
        })
    }

    /// Whether the first written list of the method has more than `count` parameters.
    pub(super) fn needs_defaults(&mut self, term: TermSymbol, count: usize, usage: &Usage<'a>) -> bool {
        let Ok(Some(signature)) = self.term_signature(term) else { return false };
        let list = signature.lists.iter().filter(|list| !list.syntax.implicit).nth(usage.receiver_lists());
        list.is_some_and(|list| list.params.iter().filter(|param| param.passing != Passing::Repeated).count() > count)
    }

    /// Narrows the terms by one argument list after another, and types the arguments of those lists.
    fn best_by_arguments(
        &mut self,
        mut terms: Vec<TermSymbol>,
        receiver: Option<&Type>,
        name: &Name,
        usage: &mut Usage<'a>,
    ) -> Typed<TermSymbol> {
        let site = usage.site;
        for at in 0..usage.lists.len() {
            for arg in &mut usage.lists[at].args {
                if matches!(arg.value, ArgumentValue::Written(_)) && !lacks_parameter_types(&arg.value) {
                    let value = self.infer_argument(&arg.value, None, site)?;
                    // A number can be widened only once its type is settled.
                    if self.constraints.lower_bounds(&value.ty).iter().any(is_number) {
                        self.solve_head_if_bounded(&value.ty);
                    }
                    arg.value = ArgumentValue::Typed(value);
                }
            }
            // Conversions count only if nothing suits without.
            let seen = self.up_to_list(&terms, usage, at);
            let exact = self.fitting(&terms, receiver, &seen, Fit::Exact)?;
            terms = if exact.is_empty() { self.fitting(&terms, receiver, &seen, Fit::Converted)? } else { exact };
            if terms.is_empty() {
                let arguments = self.describe_arguments(usage, at + 1);
                return error(name.span, CallError::NoOverload { method: name.text.clone(), arguments });
            }
            if terms.len() > 1 && !terms.iter().any(|&term| self.is_users_term(term)) {
                self.narrow_by_function_result(&mut terms, receiver, usage, at)?;
            }
            if let Some(best) = self.most_specific(&terms, receiver, usage, at, site)? {
                return Ok(best);
            }
        }

        // In a draw, those win that need no further arguments, and then those that have no defaults.
        let mut complete = Vec::new();
        let mut without_defaults = Vec::new();
        for &term in &terms {
            let Some(signature) = self.term_signature(term)? else { continue };
            if !list_origins(&signature, &usage.lists).0.contains(&ListOrigin::Missing) {
                complete.push(term);
            }
            if !signature.has_defaults() && !matches!(term, TermSymbol::Copy(_)) {
                without_defaults.push(term);
            }
        }
        for fewer in [complete, without_defaults] {
            if !fewer.is_empty() && fewer.len() < terms.len() {
                return self.best_by_arguments(fewer, receiver, name, usage);
            }
        }
        match terms[..] {
            [only] => Ok(only),
            _ => {
                let arguments = self.describe_arguments(usage, usage.receiver_lists() + 1);
                error(name.span, CallError::AmbiguousOverload { method: name.text.clone(), arguments })
            }
        }
    }

    /// Chooses among library methods such as the two `map`s of a string by what their function literal gives, when it
    /// is typed with no expected result.
    fn narrow_by_function_result(
        &mut self,
        terms: &mut Vec<TermSymbol>,
        receiver: Option<&Type>,
        usage: &Usage<'a>,
        at: usize,
    ) -> Typed<()> {
        let [CallArgument { value: literal, .. }] = &usage.lists[at].args[..] else { return Ok(()) };
        if !lacks_parameter_types(literal) {
            return Ok(());
        }
        let mut suited = Vec::new();
        for &term in terms.iter() {
            let mut suits = true;
            self.would_succeed(|typer| {
                let instance = typer.instantiate_for(term, receiver, usage)?;
                let origins = list_origins(&instance.signature, &usage.lists).0;
                let mut lists = instance.signature.lists.iter().zip(origins);
                if let Some((list, _)) = lists.find(|(_, origin)| *origin == ListOrigin::Written(at))
                    && let [param] = &list.params[..]
                    && let wanted = param.ty.with_params(&instance.substitution)
                    && let Some((params, result)) = typer.expected_function(Some(&wanted))
                {
                    let open = Type::Function(params, Box::new(typer.constraints.fresh()));
                    let typed = typer.infer_argument(literal, Some(&open), usage.site)?;
                    typer.solve_bounded_parts(&typed.ty);
                    if let Type::Function(_, given) = typer.resolve_head(&typed.ty) {
                        suits = typer.passes_as(&given, &result);
                    }
                }
                Ok(())
            })?;
            if suits {
                suited.push(term);
            }
        }
        if !suited.is_empty() {
            *terms = suited;
        }
        Ok(())
    }

    /// The term that is preferred to every other, judged on the parameters that take the argument list at `at`.
    fn most_specific(
        &mut self,
        terms: &[TermSymbol],
        receiver: Option<&Type>,
        usage: &Usage<'a>,
        at: usize,
        site: Site,
    ) -> Typed<Option<TermSymbol>> {
        let mut contenders = Vec::new();
        for &term in terms {
            let origins = self.term_signature(term)?.map(|signature| list_origins(&signature, &usage.lists).0);
            let list = origins.and_then(|origins| origins.iter().position(|&origin| origin == ListOrigin::Written(at)));
            if list.is_none() && terms.len() > 1 {
                return Ok(None);
            }
            contenders.push(Contender { term, receiver, list });
        }
        let best = contenders.iter().find(|&&best| {
            contenders.iter().all(|&other| other.term == best.term || self.compare(best, other, site).is_gt())
        });
        Ok(best.map(|best| best.term))
    }

    /// The one of the terms that needs no written arguments, if there is one.
    fn parameterless(&mut self, terms: &[TermSymbol], name: &Name, usage: &Usage<'a>) -> Typed<Option<TermSymbol>> {
        let mut found = Vec::new();
        for &term in terms {
            let is_implicit = |list: &ParameterList| list.syntax.implicit;
            if self
                .term_signature(term)?
                .is_none_or(|signature| signature.lists.iter().skip(usage.receiver_lists()).all(is_implicit))
            {
                found.push(term);
            }
        }
        if found.len() > 1 && usage.lists.is_empty() {
            return error(name.span, CallError::AmbiguousOverload { method: name.text.clone(), arguments: Vec::new() });
        }
        Ok(found.first().copied())
    }

    /// Among methods of its name, a value competes with its `apply`.
    fn refuse_applicable_value(
        &mut self,
        value: TermSymbol,
        receiver: Option<&Type>,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<()> {
        if !self.is_users_term(value) || usage.lists.len() == usage.receiver_lists() {
            return Ok(());
        }
        let applies = self.would_succeed(|typer| {
            let receiver = receiver.map(|ty| Expr::of(ExprKind::This, ty.clone(), name.span));
            typer.apply_found(FoundTerms { terms: vec![value], receiver }, name, usage)
        })?;
        if applies { error(name.span, Unsupported::OverloadedValue { name: name.text.clone() }) } else { Ok(()) }
    }

    fn describe_arguments(&self, usage: &Usage<'a>, lists: usize) -> Vec<OverloadArgument> {
        usage.lists.iter().take(lists).flat_map(|list| &list.args).map(|arg| self.describe_argument(arg)).collect()
    }

    fn describe_argument(&self, argument: &CallArgument<'a>) -> OverloadArgument {
        match &argument.value {
            ArgumentValue::Typed(value) => OverloadArgument::Typed(self.show(&value.ty)),
            _ => OverloadArgument::FunctionLiteral,
        }
    }
}
