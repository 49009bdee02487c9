//! Refuses a choice of an overload, an implicit or a conversion that an [inexact](crate::typer::types::inexact) type
//! takes part in, unless the winner is the only candidate that may suit at all.

use ferritic_source::Span;

use super::callees::{ListOrigin, list_origins};
use super::overloads::Choice;
use super::{ArgumentValue, Usage};
use crate::error::Unsupported;
use crate::syntax::Name;
use crate::tree::{Annotation, Type, Variance};
use crate::typer::names::{Candidate, Level};
use crate::typer::symbols::TermSymbol;
use crate::typer::types::has_foreign_part;
use crate::typer::{Typed, Typer, error};

impl<'a> Typer<'a> {
    /// Refuses `best` if scalac, which knows more of the types, could prefer another of the `shaped` terms.
    pub(super) fn refuse_doubtful_overload(&mut self, choice: Choice<'_, 'a>, has_unknown_rival: bool) -> Typed<()> {
        let Choice { best, shaped, receiver, name, usage } = choice;
        let own = self.dry_run(|typer| typer.typed_arguments(best, receiver, usage))?;
        // No overload is more specific than one that has the very types of its arguments.
        let is_exact = own.iter().all(|(argument, param)| argument == param && !self.is_inexact(argument));
        let foreign = || error(name.span, Unsupported::ForeignOverload { name: name.text.clone() });
        if has_unknown_rival && !is_exact {
            return foreign();
        }
        let takes_inexact = self.takes_inexact_argument(best, receiver, usage);
        for &rival in shaped.iter().filter(|&&rival| rival != best) {
            let is_doubtful = takes_inexact || self.takes_inexact_argument(rival, receiver, usage);
            for (argument, param) in self.dry_run(|typer| typer.typed_arguments(rival, receiver, usage))? {
                if !is_exact && has_foreign_part(&param) {
                    return foreign();
                }
                if self.is_function_on_jvm(&argument, &param) {
                    return error(name.span, Unsupported::PassedOver { name: name.text.clone() });
                }
                if (is_doubtful || self.is_inexact(&argument))
                    && !own.contains(&(argument.clone(), param.clone()))
                    && self.could_pass_as(&argument, &param)
                {
                    let mut params = own.iter().map(|(_, param)| param).chain([&param]);
                    let inexact = if self.is_inexact(&argument) { None } else { params.find(|it| self.is_inexact(it)) };
                    return Err(self.inexact_choice(&name.text, inexact.unwrap_or(&argument), name.span));
                }
            }
        }
        Ok(())
    }

    /// Whether a parameter's type holds an inexact type argument, of the receiver or written in the call.
    fn takes_inexact_argument(&mut self, term: TermSymbol, receiver: Option<&Type>, usage: &Usage<'a>) -> bool {
        self.dry_run(|typer| {
            let Ok(instance) = typer.instantiate_for(term, receiver, usage) else { return false };
            instance.substitution.iter().any(|(type_param, arg)| {
                typer.is_inexact(arg)
                    && instance.signature.params().any(|it| it.ty.contains(&|part| *part == Type::Param(*type_param)))
            })
        })
    }

    /// Refuses to pass over an extender that does not take the arguments, if scalac may have other types for them.
    pub(super) fn refuse_inexact_arguments(&mut self, name: &Name, usage: &Usage<'a>) -> Typed<()> {
        for argument in usage.lists.iter().flat_map(|list| &list.args) {
            self.would_succeed(|typer| {
                let own = typer.infer_argument(&argument.value, None, usage.site)?.ty;
                typer.solve_bounded_parts(&own);
                if typer.is_inexact(&own) { Err(typer.inexact_choice(&name.text, &own, name.span)) } else { Ok(()) }
            })?;
        }
        Ok(())
    }

    /// The type of each argument that has been typed, with that of its parameter in `term`.
    fn typed_arguments(
        &mut self,
        term: TermSymbol,
        receiver: Option<&Type>,
        usage: &Usage<'a>,
    ) -> Typed<Vec<(Type, Type)>> {
        let substitution = self.receiver_substitution(term, receiver);
        let Some(signature) = self.term_signature(term)? else { return Ok(Vec::new()) };
        let mut pairs = Vec::new();
        for (params, origin) in signature.lists.iter().zip(list_origins(&signature, &usage.lists).0) {
            let ListOrigin::Written(at) = origin else { continue };
            for (position, source) in self.match_arguments(term, params, &usage.lists[at])? {
                if let ArgumentValue::Typed(value) = source {
                    self.solve_bounded_parts(&value.ty);
                    let param = params.params[position].ty.with_params(&substitution);
                    pairs.push((self.constraints.apply(&value.ty), self.constraints.apply(&param)));
                }
            }
        }
        Ok(pairs)
    }

    /// Refuses to prefer the `members` to an extension, if scalac may find that they do not take the arguments.
    pub(super) fn refuse_doubtful_match(&mut self, members: &[TermSymbol], name: &Name) -> Typed<()> {
        for &member in members {
            self.refuse_inexact_signature(member)?;
            if self.term_signature(member)?.is_some_and(|it| it.params().any(|param| has_foreign_part(&param.ty))) {
                return error(name.span, Unsupported::ForeignOverload { name: name.text.clone() });
            }
        }
        Ok(())
    }

    /// Refuses the search if it is in doubt and several implicits may suit. If just one may, this gives its name, since
    /// a search that then finds nothing is in doubt too.
    pub(super) fn refuse_inexact_search(
        &mut self,
        levels: &[Level<'a>],
        wanted: &Type,
        span: Span,
    ) -> Typed<Option<&'a str>> {
        let is_doubtful = !self.inexact_limits(Some(wanted)).is_empty();
        let candidates = || levels.iter().flat_map(|level| &level.candidates);
        let mut doubtful = None;
        for candidate in candidates() {
            if self.is_users_term(candidate.implicit.terms[0])
                && (is_doubtful || self.has_inexact_type(candidate, span))
                && self.may_be_implicit_for(candidate, wanted, span)
            {
                doubtful = Some(candidate);
                break;
            }
        }
        let Some(doubtful) = doubtful else { return Ok(None) };
        if candidates().any(|it| !it.is_same_as(&doubtful.implicit) && self.may_be_implicit_for(it, wanted, span)) {
            return Err(self.inexact_choice(doubtful.name, wanted, span));
        }
        Ok(Some(doubtful.name))
    }

    fn has_inexact_type(&mut self, candidate: &Candidate, span: Span) -> bool {
        // The type that is written for an implicit is exact or refused, unless it is the JVM's or its owner's argument.
        let is_written = candidate.implicit.terms[0].as_function().is_some_and(|function| {
            self.symbols.function(function).syntax.result.is_some()
                && self.function_annotations(function).is_ok_and(|it| !it.has(Annotation::Extern))
        });
        if is_written && candidate.implicit.receiver_type().is_none_or(|owner| !self.is_inexact(owner)) {
            return false;
        }
        self.dry_run(|typer| typer.type_as_value(&candidate.implicit, span).is_some_and(|ty| typer.is_inexact(&ty)))
    }

    /// Whether the candidate has the wanted type, or is the user's and may have it for scalac.
    fn may_be_implicit_for(&mut self, candidate: &Candidate, wanted: &Type, span: Span) -> bool {
        let is_own_inexact = self.is_users_term(candidate.implicit.terms[0]) && self.has_inexact_type(candidate, span);
        self.dry_run(|typer| {
            let Some(own) = typer.type_as_value(&candidate.implicit, span) else { return false };
            if typer.is_subtype(&own, wanted) {
                return true;
            }
            if !typer.is_users_term(candidate.implicit.terms[0]) {
                return false;
            }
            let own = typer.constraints.apply(&own);
            if let Some(parts) = typer.corresponding_parts(&own, wanted) {
                let has_inexact_arguments = |typer: &Self, ty: &Type| {
                    ty.inner_types().any(|part| typer.is_inexact(part))
                        || typer.holds_guessed_argument(ty, Variance::Covariant)
                };
                return (has_inexact_arguments(typer, wanted) || is_own_inexact && has_inexact_arguments(typer, &own))
                    && parts.iter().all(|(own, wanted)| typer.could_pass_as(wanted, own));
            }
            match *wanted {
                Type::Foreign(_) => true,
                _ if matches!(own, Type::Foreign(_)) => true,
                _ if typer.is_inexact_at_top(wanted) && typer.is_subtype(wanted, &own) => true,
                _ if !is_own_inexact || !typer.is_inexact_at_top(&own) => false,
                Type::Class(class, _) => typer.may_derive_from(&own, class),
                _ => typer.could_pass_as(&own, wanted),
            }
        })
    }

    /// Refuses a conversion of the user's, if a type is inexact and scalac may use another or need none.
    pub(super) fn refuse_inexact_conversion(
        &mut self,
        levels: &[Level<'a>],
        ty: &Type,
        expected: &Type,
        span: Span,
    ) -> Typed<()> {
        if !self.is_inexact(ty) && self.inexact_limits(Some(expected)).is_empty() {
            return Ok(());
        }
        let conversions = self.possible_conversions(levels, ty, span, |typer, result| typer.may_give(result, expected));
        let needs_none = |typer: &mut Self| typer.is_inexact(ty) && typer.could_pass_as(ty, expected);
        match conversions[..] {
            [] => Ok(()),
            [_] if !needs_none(self) => Ok(()),
            [first, ..] => Err(self.inexact_choice(first.name, ty, span)),
        }
    }

    /// The user's conversions that may take a value of the type, and have a result that `suits`.
    pub(super) fn possible_conversions<'l>(
        &mut self,
        levels: &'l [Level<'a>],
        ty: &Type,
        span: Span,
        suits: impl Fn(&mut Self, &Type) -> bool,
    ) -> Vec<&'l Candidate<'a>> {
        let is_possible = |candidate: &&Candidate| {
            self.is_users_term(candidate.implicit.terms[0])
                && self.dry_run(|typer| {
                    let Some((param, result)) = typer.conversion_type(&candidate.implicit, span) else { return false };
                    let is_doubtful = typer.is_inexact(ty) || has_foreign_part(&param);
                    (typer.weakly_conforms(ty, &param) || is_doubtful && typer.could_pass_as(ty, &param))
                        && suits(typer, &result)
                })
        };
        levels.iter().flat_map(|level| &level.candidates).filter(is_possible).collect()
    }

    /// Whether the result of a conversion has the expected type, as far as that can be told.
    pub(super) fn may_give(&mut self, result: &Type, expected: &Type) -> bool {
        self.is_subtype(result, expected)
            || (has_foreign_part(result) || has_foreign_part(expected)) && self.could_pass_as(result, expected)
    }
}
