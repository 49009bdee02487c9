//! Intersections of traits, which the tree holds as the first trait, refined to the instances of the others.
//!
//! Scala's typing then sees only the first. So where a value of that trait is used as one of the others, it is cast. The
//! cast is proved like any other, from the refinement.

use ferritic_source::Span;

use super::{Actual, Decorations, Inexact};
use crate::error::Unsupported;
use crate::syntax::{self, Name, TypeKind};
use crate::tree::{ClassId, Expr, ExprKind, Pattern, PatternKind, Type};
use crate::typer::expressions::built_in;
use crate::typer::symbols::{ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// An intersection that the program writes, of classes of which none extends another.
pub struct Intersection {
    pub parts: Vec<ClassId>,
    pub span: Span,
}

impl<'a> Typer<'a> {
    pub(super) fn intersection(
        &mut self,
        written: &'a syntax::Type,
        scope: ScopeId,
        decorations: Decorations<'a>,
    ) -> Typed<Type> {
        let span = written.span;
        let lowest = self.lowest_parts(written, scope)?;
        if let [(only, _)] = lowest[..] {
            return self.written_type(only, scope, decorations);
        }
        let mut parts = Vec::new();
        for (part, ty) in &lowest {
            let is_plain = self.inexact_parts(part, scope).is_empty()
                && self.written_type(part, scope, decorations).is_ok_and(|decorated| decorated == *ty);
            match ty {
                Type::Class(class, args) if args.is_empty() && is_plain => parts.push(*class),
                _ => return error(span, Unsupported::UnrelatedIntersection),
            }
        }
        let first = lowest[0].1.clone();
        for (_, part) in &lowest {
            parts.iter().for_each(|&other| self.note_actual(part, Actual::Meet(other)));
        }
        if self.late_checks.intersections.iter().all(|known| known.parts != parts) {
            self.late_checks.intersections.push(Intersection { parts, span });
        }
        if !matches!(decorations, Decorations::Keep(_)) {
            return Ok(first);
        }
        let tests = lowest[1..].iter().map(|(_, ty)| Pattern { kind: PatternKind::TypeTest, ty: ty.clone(), span });
        Ok(self.matching_all(first, tests.collect(), span))
    }

    /// The parts of an intersection, each with its type, but for those that another lies below.
    pub(super) fn lowest_parts(
        &mut self,
        written: &'a syntax::Type,
        scope: ScopeId,
    ) -> Typed<Vec<(&'a syntax::Type, Type)>> {
        let mut lowest: Vec<(&syntax::Type, Type)> = Vec::new();
        let mut pending = vec![written];
        while let Some(part) = pending.pop() {
            if let TypeKind::Intersection(parts) = &part.kind {
                pending.extend(parts.iter().rev());
                continue;
            }
            let ty = self.plain_type(part, scope)?;
            // A part that says more than its type here could not be dropped for one that lies below that type.
            let is_wider_here =
                |kind| matches!(kind, Inexact::Union | Inexact::Singleton { .. } | Inexact::Intersection);
            if matches!(part.kind, TypeKind::Refined(..) | TypeKind::Annotated(..))
                || self.inexact_parts(part, scope).into_iter().any(|inexact| is_wider_here(inexact.kind))
            {
                return error(part.span, Unsupported::UnrelatedIntersection);
            }
            if !lowest.iter().any(|(_, kept)| self.is_subtype(kept, &ty)) {
                lowest.retain(|(_, kept)| !self.is_subtype(&ty, kept));
                lowest.push((part, ty));
            }
        }
        Ok(lowest)
    }

    /// The other parts of each intersection that the tree holds as this type.
    fn other_parts(&mut self, ty: &Type) -> Vec<Type> {
        if self.late_checks.intersections.is_empty() {
            return Vec::new();
        }
        let Type::Class(class, _) = self.widen(ty) else { return Vec::new() };
        let held_as_class = self.late_checks.intersections.iter().filter(|known| known.parts[0] == class);
        let mut others: Vec<ClassId> = held_as_class.flat_map(|known| &known.parts[1..]).copied().collect();
        others.sort_by_key(|class| class.0);
        others.dedup();
        others.into_iter().map(|class| Type::Class(class, Vec::new())).collect()
    }

    /// The value as the part of an intersection that lies below `expected`, if there is one.
    pub(super) fn as_part_below(&mut self, value: &Expr, expected: &Type) -> Option<Expr> {
        let part = self.other_parts(&value.ty).into_iter().find(|part| self.is_subtype(part, expected))?;
        Some(self.cast_to_part(value.clone(), part))
    }

    /// The receiver as the part of an intersection that alone has members of this name, if there is one. `own` are the
    /// members of the receiver's own type. A name that could mean different members in different parts is refused.
    pub(in crate::typer) fn as_part_with_member(
        &mut self,
        receiver: &Expr,
        own: &[TermSymbol],
        name: &Name,
        site: Site,
    ) -> Typed<Option<Expr>> {
        let mut found = None;
        for part in self.other_parts(&receiver.ty) {
            let members = self.terms_of(&part, &name.text, site.scope)?;
            if members.iter().all(|&member| self.is_dispatched_alike(member, own, name)) {
                continue;
            }
            let has_rival = !own.is_empty()
                || found.is_some()
                || self.has_jvm_member(&receiver.ty, &name.text)
                || built_in(&receiver.ty, &name.text).is_some()
                || !self.extenders(receiver, name, site)?.is_empty();
            if has_rival {
                return Err(self.inexact_choice(&name.text, &receiver.ty, name.span));
            }
            found = Some(self.cast_to_part(receiver.clone(), part));
        }
        Ok(found)
    }

    /// Whether a call runs the same code, at the same type, through this member as through the receiver's own.
    fn is_dispatched_alike(&mut self, member: TermSymbol, own: &[TermSymbol], name: &Name) -> bool {
        if own.contains(&member) {
            return true;
        }
        // An override may name its parameters otherwise, or give them other defaults.
        let Some(function) = member.as_function() else { return false };
        let overridden = self.overridden(function).unwrap_or_default();
        let takes_nothing = self.symbols.function(function).syntax.params.iter().all(|list| list.params.is_empty());
        if own.is_empty() {
            return takes_nothing && matches!(name.text.as_str(), "toString" | "hashCode");
        }
        own.iter().any(|&term| {
            let overrides = term.as_function().map(|it| self.overridden(it).unwrap_or_default()).unwrap_or_default();
            overrides.contains(&member)
                || takes_nothing
                    && overridden.contains(&term)
                    && self.term_result(term).ok() == self.term_result(member).ok()
        })
    }

    /// Whether another part of an intersection that is held as the receiver's type has a member of this name.
    pub(in crate::typer) fn other_part_has_member(&mut self, receiver: &Expr, name: &Name, site: Site) -> bool {
        let parts = self.other_parts(&receiver.ty);
        parts.iter().any(|part| self.terms_of(part, &name.text, site.scope).is_ok_and(|terms| !terms.is_empty()))
    }

    /// Refuses a search for an implicit whose type mentions a part of an intersection, or an ancestor of one. scalac
    /// would see more candidates for it, and more companions.
    pub(in crate::typer) fn refuse_search_for_part(&mut self, wanted: &Type, span: Span) -> Typed<()> {
        let parts: Vec<ClassId> = self.late_checks.intersections.iter().flat_map(|it| &it.parts).copied().collect();
        for part in parts {
            let ancestors = self.classes_of(&Type::Class(part, Vec::new()));
            if wanted.contains(&|ty| matches!(ty, Type::Class(class, _) if ancestors.contains(class))) {
                return error(span, Unsupported::ImplicitOfIntersection { ty: self.show(wanted) });
            }
        }
        Ok(())
    }

    fn cast_to_part(&mut self, value: Expr, part: Type) -> Expr {
        self.late_checks.doubtful_coercions += 1;
        let (own, span) = (self.widen(&value.ty), value.span);
        Expr::of(ExprKind::Cast(Box::new(self.upcast(value, &own))), part, span)
    }
}
