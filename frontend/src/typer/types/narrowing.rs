//! Refuses the choices that depend on what a pattern shows of a type parameter.
//!
//! Where an `Expr[T]` matches a class that extends `Expr[Int]`, scalac knows that `T` is `Int`. It uses that for some
//! choices and not for others, and learns from more patterns than the typer does. So inside such a case, no overload,
//! implicit or extension of the user's may be taken or passed over by comparing `T` with another type.

use ferritic_source::Span;

use crate::error::Unsupported;
use crate::tree::{ClassId, ExprKind, Pattern, PatternKind, Type, TypeParamId, Variance, walk};
use crate::typer::state::unknown_index;
use crate::typer::symbols::TermSymbol;
use crate::typer::{Typed, Typer, error};

impl Typer<'_> {
    /// Notes the type parameters of which the pattern may tell something, for the `case` that it starts.
    pub(in crate::typer) fn note_narrowing(&mut self, pattern: &Pattern, subject: &Type, case: Span) {
        let mut types = vec![self.constraints.apply(subject)];
        let mut narrows = false;
        for part in walk::subpatterns(pattern) {
            let ty = self.constraints.apply(match &part.kind {
                PatternKind::Equals(value) if let ExprKind::Upcast(inner) = &value.kind => &inner.ty,
                _ => &part.ty,
            });
            let is_test = !matches!(part.kind, PatternKind::Wildcard | PatternKind::Bind(..));
            narrows |= is_test && matches!(ty, Type::Class(class, _) if self.constrains_ancestor(class));
            types.push(ty);
        }
        for ty in types.iter().filter(|_| narrows).flat_map(walk::nested_types) {
            if let (&Type::Param(param), None) = (ty, unknown_index(ty)) {
                self.type_params.narrow_within(param, case);
            }
        }
    }

    /// Whether some type argument of an ancestor is other than a parameter of the class that may be anything.
    fn constrains_ancestor(&mut self, class: ClassId) -> bool {
        let Ok(ancestry) = self.ancestry(class) else { return false };
        ancestry.bases.iter().filter(|(base, _)| *base != class).any(|(base, args)| {
            args.iter().zip(self.variances(*base)).any(|(arg, variance)| match (arg, variance) {
                (Type::Nothing, Variance::Covariant) | (Type::Any, Variance::Contravariant) => false,
                (&Type::Param(param), _) => {
                    args.iter().filter(|other| *other == arg).count() > 1
                        || self.bounds(param).is_ok_and(|bounds| bounds != (None, None))
                        || !self.symbols.class(class).type_params.contains(&param)
                }
                _ => true,
            })
        })
    }

    /// Records a comparison of two different types, if what a pattern shows of one could decide it.
    pub(super) fn note_comparison(&mut self, left: &Type, right: &Type) {
        for (ty, other) in [(left, right), (right, left)] {
            if let (&Type::Param(param), None) = (ty, unknown_index(other))
                && self.type_params.is_ever_narrowed(param)
                && self.may_turn_out_as(param, other)
            {
                self.type_params.note_comparison(param);
            }
        }
    }

    fn may_turn_out_as(&mut self, param: TypeParamId, other: &Type) -> bool {
        let Some(equal) = self.type_params.known_equal(param) else { return true };
        other.contains(&|part| matches!(part, Type::Param(_)))
            || self.dry_run(|typer| typer.is_subtype(&equal, other) || typer.is_subtype(other, &equal))
    }

    /// Runs `test`, which tells whether `candidate` suits the code at `span`, and refuses an answer that is in doubt.
    pub(in crate::typer) fn unless_narrowed<T>(
        &mut self,
        candidate: TermSymbol,
        span: Span,
        test: impl FnOnce(&mut Self) -> T,
    ) -> Typed<T> {
        let before = self.type_params.comparisons().len();
        let answer = test(self);
        if self.is_users_term(candidate) {
            let compared = &self.type_params.comparisons()[before..];
            if let Some(&param) = compared.iter().find(|&&param| self.type_params.is_narrowed_at(param, span)) {
                let name = match candidate {
                    TermSymbol::Variable(variable) => &self.variables[variable].name,
                    _ => self.symbols.term_name(candidate),
                };
                return self.narrowed_choice(name, param, span);
            }
        }
        Ok(answer)
    }

    pub(in crate::typer) fn narrowed_choice<T>(&self, name: &str, param: TypeParamId, span: Span) -> Typed<T> {
        error(span, Unsupported::NarrowedType { name: name.to_string(), param: self.show(&Type::Param(param)) })
    }
}
