//! Gives a value a member that its type lacks, by an extension method or an implicit conversion.
//!
//! An extension that is visible by its name comes first. After it, conversions and the extensions inside implicits and
//! companions are ranked together, as any implicits are.

use std::cell::Cell;

use ferritic_source::Span;

use super::ranking::Search;
use super::{ArgumentList, CallArgument, Usage};
use crate::error::{Unsupported, WantedImplicit};
use crate::syntax::{ArgumentStyle, Name};
use crate::tree::{Expr, ExprKind, FunctionId, Type};
use crate::typer::expressions::built_in;
use crate::typer::names::{Candidate, FoundTerms, Level};
use crate::typer::symbols::{Prefix, ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// The ways to give a value one member, by level.
#[derive(Default)]
pub struct Extenders<'a>(Vec<Level<'a>>);

impl Extenders<'_> {
    pub fn is_empty(&self) -> bool {
        self.terms().next().is_none()
    }

    /// The extension method or the conversion of each.
    pub fn terms(&self) -> impl Iterator<Item = TermSymbol> {
        self.0.iter().flat_map(|level| &level.candidates).map(Self::term_of)
    }

    pub fn retain(&mut self, is_kept: impl Fn(TermSymbol) -> bool) {
        for level in &mut self.0 {
            level.candidates.retain(|candidate| is_kept(Self::term_of(candidate)));
        }
    }

    fn term_of(candidate: &Candidate) -> TermSymbol {
        candidate.extension.as_ref().unwrap_or(&candidate.implicit).terms[0]
    }
}

impl<'a> Typer<'a> {
    /// Whether an extension or a conversion of the user's gives the receiver a member of that name, or may.
    pub(in crate::typer) fn has_users_extender(&mut self, receiver: &Expr, name: &Name, site: Site) -> bool {
        // This spares most programs the search, which would load more of the library.
        if self.symbols.users_definitions(&name.text) == 0
            && self.users_implicits(site).iter().all(|level| level.candidates.is_empty())
            && self.visible_extensions(&name.text, site).is_ok_and(|found| found.is_empty())
        {
            return false;
        }
        self.extenders(receiver, name, site)
            .map_or(true, |extenders| extenders.terms().any(|term| self.is_users_term(term)))
    }

    pub(in crate::typer) fn extended_member(
        &mut self,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Option<Expr>> {
        let extenders = self.extenders(&receiver, name, usage.site)?;
        if extenders.is_empty() {
            return Ok(None);
        }
        self.extend_past_member(&extenders, receiver, name, usage).map(Some)
    }

    /// Like [`Typer::extend`], for a receiver whose own member does not suit the arguments.
    pub(super) fn extend_past_member(
        &mut self,
        extenders: &Extenders<'a>,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        self.refuse_extender_of_arguments(extenders, &receiver, name, usage)?;
        self.extend(extenders, receiver, name, usage)
    }

    /// Uses the best extender that suits the arguments. There must be some.
    pub(super) fn extend(
        &mut self,
        extenders: &Extenders<'a>,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let mut candidates = extenders.0.iter().flat_map(|level| &level.candidates);
        if let (Some(only), None) = (candidates.next(), candidates.next()) {
            return self.use_extender(only, receiver, name, usage);
        }
        let is_retry = Cell::new(false);
        let search = Search {
            wanted: &|_| WantedImplicit::Member(name.text.clone()),
            apply: &|typer, extender| {
                if is_retry.replace(true) && !typer.definition.may_retry() {
                    return error(name.span, Unsupported::TooManyReadings);
                }
                let extend = |typer: &mut Self| typer.use_extender(extender, receiver.clone(), name, usage);
                let outcome = typer.unless_narrowed(Extenders::term_of(extender), name.span, extend)?;
                if outcome.as_ref().is_err_and(|it| !it.problem.is_final())
                    && typer.is_users_term(Extenders::term_of(extender))
                {
                    typer.refuse_inexact_arguments(name, usage)?;
                }
                outcome
            },
            unranked: self.unranked_in_scala_2(&extenders.0, name.span),
            site: Site { span: name.span, ..usage.site },
        };
        self.use_best(&extenders.0, &search).expect("there is an extender")
    }

    fn use_extender(
        &mut self,
        extender: &Candidate<'a>,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        if let Some(methods) = &extender.extension {
            self.refuse_ignored(extender.implicit.terms[0], name.span)?;
            if self.is_users_term(methods.terms[0]) {
                self.definition.count_choice();
            }
            let mut methods = methods.clone();
            if !self.symbols.is_extension(extender.implicit.terms[0]) {
                // The holder's own type arguments are inferred along with those of the method.
                methods.receiver = Some(self.holder(&extender.implicit, methods.terms[0], &receiver, usage.site)?);
            }
            return self.apply_extension(methods, receiver, name, usage);
        }
        let converted = self.apply_conversion(extender, receiver, None, usage.site.scope)?;
        let ty = self.widen(&converted.ty);
        if !self.provides_member(&ty, &name.text, usage.site.scope) {
            return Err(self.unknown_member(&ty, name));
        }
        let terms = self.terms_of(&ty, &name.text, usage.site.scope)?;
        if terms.is_empty() {
            return self.select(converted, name, usage);
        }
        if self.is_users_term(extender.implicit.terms[0]) {
            self.refuse_other_members(&converted, &terms, name, usage)?;
        }
        self.apply_found(FoundTerms { terms, receiver: Some(converted) }, name, usage)
    }

    /// The implicit as a value, at the type arguments with which its extension `method` takes the receiver.
    fn holder(&mut self, implicit: &FoundTerms, method: TermSymbol, receiver: &Expr, site: Site) -> Typed<Expr> {
        let term = implicit.terms[0];
        let (TermSymbol::Function(_), Some(ty)) = (term, self.declared_value_type(implicit)) else {
            return self.value_of(term, implicit.receiver.clone(), site);
        };
        if let Some(param) = self.receiver_parameter(method, Some(&ty), receiver.span) {
            self.is_subtype(&receiver.ty, &param);
        }
        self.call(term, implicit.receiver.clone(), &Usage { expected: Some(ty), ..Usage::bare(site) })
    }

    pub(super) fn apply_extension(
        &mut self,
        found: FoundTerms,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let mut usage = Usage { is_extension_call: true, ..usage.clone() };
        let list = ArgumentList {
            style: ArgumentStyle::Plain,
            span: receiver.span,
            args: vec![CallArgument::typed(receiver)],
        };
        usage.lists.insert(0, list);
        self.apply_found(found, name, &usage)
    }

    pub(in crate::typer) fn extenders(&mut self, receiver: &Expr, name: &Name, site: Site) -> Typed<Extenders<'a>> {
        let ty = self.resolve_head(&receiver.ty);
        let mut levels = self.implicit_levels(&[&receiver.ty], site);
        let companions = levels.last_mut().expect("the companions have a level");
        let replaces_predef = self.imports_from_predef(site);
        // What `Predef` adds comes before the companions. For an array that is too much to list.
        let is_added = self.is_array(&ty) || matches!(name.text.as_str(), "ensuring" | "formatted");
        if is_added && !replaces_predef {
            companions.candidates.clear();
        } else {
            for companion in self.companions(&receiver.ty, site.span) {
                let Some(found) = self.term_member(&Prefix::Value(companion), &name.text, site)? else { continue };
                for &term in found.terms.iter().filter(|&&term| self.symbols.is_extension(term)) {
                    let method = FoundTerms { terms: vec![term], receiver: found.receiver.clone() };
                    if companions.candidates.iter().all(|known| known.implicit.terms != method.terms) {
                        companions.candidates.push(self.as_candidate(method));
                    }
                }
            }
        }
        let mut levels =
            self.eligible(levels, name.span, |typer, candidate| typer.is_extender(candidate, receiver, name, site))?;
        let is_from_companion = |it: &Candidate| it.source.is_none() && self.is_users_term(it.implicit.terms[0]);
        if replaces_predef
            && (is_added || name.text == "->")
            && levels.iter().flat_map(|level| &level.candidates).any(is_from_companion)
        {
            return error(name.span, Unsupported::ReplacedPredef { name: name.text.clone() });
        }

        let mut visible = Level::default();
        for mut found in self.visible_extensions(&name.text, site)? {
            let holder = found.receiver_type().cloned();
            for term in std::mem::take(&mut found.terms) {
                let extends = |typer: &mut Self| typer.extends(term, holder.as_ref(), receiver, site.scope);
                found.terms.extend(self.unless_narrowed(term, name.span, extends)?.then_some(term));
            }
            if !found.terms.is_empty() {
                visible.candidates.push(self.as_candidate(found));
            }
        }
        levels.insert(0, visible);
        self.refuse_replaceable_conversions(&levels, name.span)?;
        Ok(Extenders(levels))
    }

    fn as_candidate(&self, methods: FoundTerms) -> Candidate<'a> {
        let name = self.symbols.term_name(methods.terms[0]);
        Candidate { name, implicit: methods.clone(), source: None, extension: Some(methods) }
    }

    /// Whether the candidate gives the receiver the member. If it holds extensions that do, they are recorded in it.
    fn is_extender(&mut self, candidate: &mut Candidate<'a>, receiver: &Expr, name: &Name, site: Site) -> Typed<bool> {
        if let Some(method) = &candidate.extension {
            return self.found_method_extends(method.terms[0], method.receiver_type(), receiver);
        }
        let terms = self.dry_run(|typer| -> Typed<Vec<TermSymbol>> {
            let mut terms = Vec::new();
            let Some(ty) = typer.declared_value_type(&candidate.implicit) else { return Ok(terms) };
            for term in typer.terms_of(&ty, &name.text, site.scope).unwrap_or_default() {
                if typer.symbols.is_extension(term) && typer.found_method_extends(term, Some(&ty), receiver)? {
                    terms.push(term);
                }
            }
            Ok(terms)
        })?;
        if terms.is_empty() {
            return self.converts(&candidate.implicit, receiver, |typer, result| {
                typer.provides_member(result, &name.text, site.scope)
            });
        }
        // To compare two such methods, only the type of the holder is needed.
        let holder = self.declared_value_type(&candidate.implicit).map(|ty| Expr::of(ExprKind::Hidden, ty, site.span));
        candidate.extension = Some(FoundTerms { terms, receiver: holder });
        Ok(true)
    }

    /// Whether converting a value to `ty` would give it the member. Those that every value has, such as `==`, do not
    /// count.
    fn provides_member(&mut self, ty: &Type, name: &str, scope: ScopeId) -> bool {
        if self.constraints.is_open(ty) {
            return false;
        }
        let head = self.resolve_head(ty);
        let is_built_in = built_in(&head, name).is_some() || self.has_jvm_member(&head, name);
        is_built_in && built_in(&Type::Any, name).is_none() && !self.has_jvm_member(&Type::Any, name)
            || self.terms_of(ty, name, scope).is_ok_and(|terms| !terms.is_empty())
    }

    /// Whether an extension method of `holder`, which is visible by its name, takes this receiver or a conversion of it.
    fn extends(&mut self, method: TermSymbol, holder: Option<&Type>, receiver: &Expr, scope: ScopeId) -> bool {
        self.dry_run(|typer| {
            let Some(param) = typer.receiver_parameter(method, holder, receiver.span) else { return true };
            // The receiver is adapted like any argument: it may be discarded, or implement a method.
            let is_adapted = param == Type::Unit
                || matches!(receiver.kind, ExprKind::Lambda(..)) && typer.passes_as(&receiver.ty, &param);
            typer.is_compatible(receiver, &param)
                || is_adapted && typer.is_users_term(method)
                || typer.is_users_term(method)
                    && !typer.conversions_to(receiver, &param, scope).is_ok_and(|found| found.is_empty())
        })
    }

    /// Whether an extension method of `holder`, which an implicit search has found, takes this receiver.
    fn found_method_extends(&mut self, method: TermSymbol, holder: Option<&Type>, receiver: &Expr) -> Typed<bool> {
        self.dry_run(|typer| match typer.receiver_parameter(method, holder, receiver.span) {
            None => Ok(true),
            Some(param) if typer.is_users_term(method) => typer.takes_value(method, receiver, |_| Some(param)),
            Some(param) => Ok(typer.is_compatible(receiver, &param)),
        })
    }

    /// Where a member does not suit its arguments, scalac looks for an extender in their companions too. This refuses
    /// one that is not among the `known`.
    fn refuse_extender_of_arguments(
        &mut self,
        known: &Extenders<'a>,
        receiver: &Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<()> {
        if self.symbols.users_definitions(&name.text) < 2 {
            return Ok(());
        }
        for argument in usage.lists.iter().take(1).flat_map(|list| &list.args) {
            self.would_succeed(|typer| {
                let ty = typer.infer_argument(&argument.value, None, usage.site)?.ty;
                let companions = typer.implicit_levels(&[&ty], usage.site).pop().unwrap_or_default();
                for mut candidate in companions.candidates {
                    if typer.is_users_term(candidate.implicit.terms[0])
                        && typer.is_extender(&mut candidate, receiver, name, usage.site)?
                        && known.terms().all(|term| term != Extenders::term_of(&candidate))
                    {
                        return error(name.span, Unsupported::ExtenderOfArgument { name: name.text.clone() });
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn receiver_parameter(&mut self, method: TermSymbol, holder: Option<&Type>, span: Span) -> Option<Type> {
        let instance = self.instantiate(method, holder, Vec::new(), span).ok()?;
        Some(instance.signature.params().next()?.ty.with_params(&instance.substitution))
    }

    /// In `extension (x: T) { def a = b; def b = .. }`, the `b` in `a` means `x.b`. This gives that `x`.
    pub(super) fn shared_receiver(&mut self, found: &FoundTerms, name: &Name, site: Site) -> Typed<Option<Expr>> {
        let functions = found.terms.iter().filter_map(|term| term.as_function());
        let named: Vec<Span> = functions.filter_map(|function| self.extension_receiver(function)).collect();
        if named.is_empty() {
            return Ok(None);
        }
        let mut enclosing = self.scopes.outwards(site.scope).filter_map(|scope| self.scopes[scope].function);
        let method = enclosing.find_map(|function| Some((function, self.extension_receiver(function)?)));
        drop(enclosing);
        let Some((method, shared)) = method.filter(|(_, shared)| named.contains(shared)) else { return Ok(None) };
        let signature = self.signature(method)?;
        let Some(param) = signature.params().find(|param| param.syntax.name.span == shared) else { return Ok(None) };
        self.value_of(TermSymbol::Variable(param.variable), None, Site { span: name.span, ..site }).map(Some)
    }

    /// The name of the parameter that follows `extension`, which all methods of that clause share.
    fn extension_receiver(&self, function: FunctionId) -> Option<Span> {
        let syntax = self.symbols.function(function).syntax;
        syntax.extension?;
        let params = syntax.params.iter().filter(|list| !list.implicit).flat_map(|list| &list.params);
        params.map(|param| param.name.span).min_by_key(|span| span.start)
    }
}
