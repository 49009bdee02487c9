//! Types the patterns that call a custom `unapply`.
//!
//! Such a pattern is spelt out as its call, its test for success and an expression for its content. So later stages
//! need not know that `unapply` may give a Boolean, a tuple, or anything with `isEmpty` and `get`.

use super::operators::matches_pattern;
use crate::error::{PatternError, Unsupported};
use crate::syntax;
use crate::tree::{ClassId, Expr, ExprKind, Pattern, PatternKind, Type, VariableId};
use crate::typer::calls::{CallArgument, Usage};
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{MethodSignature, ScopeId, TermSymbol};
use crate::typer::types::Preference;
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// The overload that suits the static type of the subject. `companion` is the class of the extractor's name.
    pub(super) fn choose_unapply(
        &mut self,
        found: &FoundTerms,
        companion: Option<ClassId>,
        subject: &Type,
        site: Site,
    ) -> Typed<TermSymbol> {
        if let Some(class) = companion.filter(|&class| self.symbols.is_case(class)) {
            let mut replaces_generated = false;
            for &term in &found.terms {
                let param = self.term_signature(term)?.and_then(|signature| subject_type(&signature).cloned());
                replaces_generated |= matches!(param, Some(Type::Class(taken, _)) if taken == class);
            }
            if !replaces_generated {
                return error(site.span, Unsupported::OverloadedCaseExtractor);
            }
        }
        if let [only] = found.terms[..] {
            return Ok(only);
        }
        let usage = Usage::of(vec![CallArgument::typed(Expr::of(ExprKind::Hidden, subject.clone(), site.span))], site);
        Ok(self.resolve_overload(found, &syntax::Name::new("unapply", site.span), &usage)?.0)
    }

    pub(super) fn custom_extractor(
        &mut self,
        object: Expr,
        unapply: TermSymbol,
        parts: &'a [syntax::Pattern],
        subject: &Type,
        site: Site,
        binders: ScopeId,
    ) -> Typed<Pattern> {
        let span = site.span;
        let instance = self.instantiate(unapply, Some(&object.ty), Vec::new(), span)?;
        let Some(param) = subject_type(&instance.signature).map(|ty| ty.with_params(&instance.substitution)) else {
            return error(span, PatternError::UnapplyWithoutParameter);
        };
        let ty = if self.is_subtype(subject, &param) { subject.clone() } else { self.narrow(&param, subject, span)? };
        let variable = self.variables.generate("subject", ty.clone(), span);
        let call = self.call_method(
            object,
            "unapply",
            Some(vec![CallArgument::typed(self.variables.read(variable, span))]),
            site,
        )?;
        let outcome = self.solve(&call.ty, Preference::Lower);
        self.refuse_inexact_signature(unapply)?;
        // scalac matches the fields of a product in preference to its `get`, which for `Some` is the same.
        if let Type::Class(class, _) = self.widen(&outcome)
            && !self.files.is_embedded(self.symbols.class(class).syntax.span.file)
        {
            let fields = self.symbols.class(class).syntax.params.first().filter(|_| self.symbols.is_case(class));
            if fields.is_some_and(|fields| fields.params.len() == parts.len())
                || !self.terms_of(&outcome, "_1", site.scope)?.is_empty()
            {
                return error(span, Unsupported::ProductExtractor);
            }
        }
        let result = self.variables.generate("extracted", outcome, span);
        let (succeeded, content) = self.extraction(result, site)?;
        let parts = match (content, parts) {
            (None, []) => Vec::new(),
            (Some(content), [only]) => vec![(self.pattern(only, &content.ty, site.scope, binders)?, content)],
            (Some(content), [_, _, ..]) => vec![(self.tuple_pattern(parts, &content.ty, site, binders)?, content)],
            _ => return error(span, PatternError::ExtractedCount { found: parts.len() }),
        };
        let parts = parts.into_iter().map(|(pattern, content)| (content, pattern)).collect();
        let kind = PatternKind::Extractor {
            subject: variable,
            call: Box::new(call),
            result,
            succeeded: Box::new(succeeded),
            parts,
        };
        Ok(self.after_type_test(Pattern { kind, ty, span }, subject))
    }

    /// Whether the result of an `unapply` means success, and what it then holds.
    fn extraction(&mut self, result: VariableId, site: Site) -> Typed<(Expr, Option<Expr>)> {
        let value = self.variables.read(result, site.span);
        match value.ty {
            Type::Boolean => Ok((value, None)),
            Type::Tuple(_) => Ok((Expr::boolean_at(true, site.span), Some(value))),
            _ => {
                let is_empty = self.call_method(value.clone(), "isEmpty", None, site)?;
                let succeeded = self.call_method(is_empty, "unary_!", None, site)?;
                Ok((
                    self.coerce(succeeded, &Type::Boolean, site.scope)?,
                    Some(self.call_method(value, "get", None, site)?),
                ))
            }
        }
    }

    /// Makes an extractor of a narrower type than the subject's fail on other values.
    pub(super) fn after_type_test(&mut self, extractor: Pattern, subject: &Type) -> Pattern {
        let ty = extractor.ty.clone();
        let span = extractor.span;
        if self.constraints.agree(&ty, subject) {
            return extractor;
        }
        let [outer, result] = ["subject", "tested"].map(|name| self.variables.generate(name, subject.clone(), span));
        let succeeded = matches_pattern(
            self.variables.read(result, span),
            Pattern { kind: PatternKind::TypeTest, ty: ty.clone(), span },
            span,
        );
        let narrow = self.variables.read(result, span).wrapped(ExprKind::Cast, ty.clone());
        let call = Box::new(self.variables.read(outer, span));
        let succeeded = Box::new(succeeded);
        Pattern {
            kind: PatternKind::Extractor { subject: outer, call, result, succeeded, parts: vec![(narrow, extractor)] },
            ty,
            span,
        }
    }
}

/// The type of the parameter of an `unapply` that takes the subject. A `using` clause may come before it.
fn subject_type<'s>(unapply: &'s MethodSignature) -> Option<&'s Type> {
    Some(&unapply.lists.iter().find(|list| !list.syntax.implicit)?.params.first()?.ty)
}
