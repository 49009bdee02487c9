//! Unions, literal types and singleton types, which the tree holds as refinements of a wider type.
//!
//! Scala's typing sees only the wider type, so each is noted as [inexact](super::inexact). The refinement is kept where
//! a type is declared, and is then proved like any other.

use std::sync::Arc;

use ferritic_source::Span;

use super::{Decorations, Inexact};
use crate::error::Unsupported;
use crate::syntax::{self, TypeKind};
use crate::tree::{Embedded, Expr, ExprKind, Pattern, PatternKind, SingletonHolder, Type};
use crate::typer::boxed_numbers::NumberUnion;
use crate::typer::expressions::{is_number, matches_pattern};
use crate::typer::symbols::{Prefix, ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// `A | B` is the common ancestor of the choices, refined to the values of those.
    pub(super) fn union(&mut self, choices: &'a [syntax::Type], site: Site, decorations: Decorations) -> Typed<Type> {
        let mut types = Vec::new();
        let mut pending: Vec<&syntax::Type> = choices.iter().rev().collect();
        while let Some(choice) = pending.pop() {
            if let TypeKind::Union(inner) = &choice.kind {
                pending.extend(inner.iter().rev());
                continue;
            }
            types.push(self.plain_type(choice, site.scope)?);
        }
        let mut joined = self.join_union(&types);
        if matches!(decorations, Decorations::Keep(_)) {
            let pattern = self.any_choice(choices, &joined, site)?;
            joined = self.matching(pattern, site.span);
        }
        if types.iter().any(is_number) {
            let variable = if let Type::Refined(variable, ..) = joined { Some(variable) } else { None };
            let text = self.files.text(site.span).to_string();
            self.late_checks.number_unions.push(NumberUnion { variable, choices: types, text });
        }
        Ok(joined)
    }

    fn any_choice(&mut self, choices: &'a [syntax::Type], subject: &Type, site: Site) -> Typed<Pattern> {
        let mut patterns = Vec::new();
        for choice in choices {
            patterns.push(match &choice.kind {
                TypeKind::Union(inner) => self.any_choice(inner, subject, site)?,
                TypeKind::Literal(literal) => {
                    let value = self.literal_of_type(literal, site.scope)?;
                    equal_to(self.upcast(value, subject))
                }
                _ => self.typed_pattern(choice, None, subject, site)?,
            });
        }
        Ok(Pattern { kind: PatternKind::Alternatives(patterns), ty: subject.clone(), span: site.span })
    }

    /// The type of just this value. Nothing more is known of one whose `==` may differ from its identity.
    pub(super) fn singleton(&mut self, value: Expr, decorations: Decorations) -> Type {
        if !matches!(value.ty, Type::Class(class, _) if self.symbols.class(class).is_object) {
            self.note_inexact(&value.ty);
        }
        if !matches!(decorations, Decorations::Keep(_)) || !is_known_by_equality(&value.ty) {
            return value.ty;
        }
        let span = value.span;
        self.matching(equal_to(value), span)
    }

    /// Those parameters of a function or a constructor, and its result, for which the tree allows other objects than
    /// the one that their type names.
    pub(in crate::typer) fn singleton_holders(&mut self, term: TermSymbol) -> Vec<SingletonHolder> {
        let Ok(Some(signature)) = self.term_signature(term) else { return Vec::new() };
        let params = signature.params().map(|param| (self.variables[param.variable].span, &param.syntax.ty));
        let function = term.as_function().map(|function| self.symbols.function(function).syntax);
        let declared: Vec<_> = params.chain(function.map(|function| (function.name.span, &function.result))).collect();
        let mut holders = Vec::new();
        for (span, ty) in declared {
            let Some(ty) = ty else { continue };
            let mut parts = self.inexact_parts(ty, signature.scope).into_iter();
            let Some(part) = parts.find(|part| part.kind == Inexact::Singleton { is_by_identity: true }) else {
                continue;
            };
            let value = match &ty.kind {
                TypeKind::Singleton(path) if let Ok(Prefix::Value(value)) = self.path_prefix(path, signature.scope) => {
                    Some(value)
                }
                _ => None,
            };
            holders.push(SingletonHolder { span, written: part.span, value });
        }
        holders
    }

    pub(in crate::typer) fn literal_of_type(&mut self, literal: &'a syntax::Expr, scope: ScopeId) -> Typed<Expr> {
        let value = self.infer(literal, None, scope)?;
        if is_known_by_equality(&value.ty) { Ok(value) } else { error(literal.span, Unsupported::LiteralType) }
    }

    /// The pattern's type, refined to the values that match.
    fn matching(&mut self, pattern: Pattern, span: Span) -> Type {
        self.matching_all(pattern.ty.clone(), vec![pattern], span)
    }

    pub(super) fn matching_all(&mut self, base: Type, patterns: Vec<Pattern>, span: Span) -> Type {
        let variable = self.variables.generate("value", base.clone(), span);
        let tests = patterns.into_iter().map(|it| matches_pattern(self.variables.read(variable, span), it, span));
        let both = |first, second| {
            let otherwise = Box::new(Expr::boolean_at(false, span));
            Expr::of(ExprKind::If(Box::new(first), Box::new(second), otherwise), Type::Boolean, span)
        };
        let all = tests.reduce(both).unwrap_or_else(|| Expr::boolean_at(true, span));
        Type::Refined(variable, Box::new(base), Embedded(Arc::new(all)))
    }
}

fn equal_to(value: Expr) -> Pattern {
    Pattern { ty: value.ty.clone(), span: value.span, kind: PatternKind::Equals(Box::new(value)) }
}

pub(super) fn is_known_by_equality(ty: &Type) -> bool {
    matches!(ty, Type::Boolean | Type::Char | Type::Bits { .. } | Type::BigInt | Type::String)
}
