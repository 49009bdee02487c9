//! Operations on types that need no knowledge of the program.

use super::{Expr, ExprKind, Literal, Type, TypeParamId};
use ferritic_source::Span;

pub(crate) type Substitution = Vec<(TypeParamId, Type)>;

impl Type {
    pub(crate) const BYTE: Type = Type::Bits { width: 8, signed: true };
    pub(crate) const SHORT: Type = Type::Bits { width: 16, signed: true };
    pub(crate) const INT: Type = Type::Bits { width: 32, signed: true };
    pub(crate) const LONG: Type = Type::Bits { width: 64, signed: true };

    /// The types directly inside it.
    pub(crate) fn inner_types(&self) -> impl Iterator<Item = &Type> {
        let (list, last): (&[Type], _) = match self {
            Type::Class(_, parts) | Type::Tuple(parts) => (parts, None),
            Type::Function(params, result) => (params, Some(&**result)),
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => (&[], Some(&**base)),
            _ => (&[], None),
        };
        list.iter().chain(last)
    }

    pub(crate) fn inner_types_mut(&mut self) -> impl Iterator<Item = &mut Type> {
        let (list, last): (&mut [Type], _) = match self {
            Type::Class(_, parts) | Type::Tuple(parts) => (parts, None),
            Type::Function(params, result) => (params, Some(&mut **result)),
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => (&mut [], Some(&mut **base)),
            _ => (&mut [], None),
        };
        list.iter_mut().chain(last)
    }

    pub(crate) fn contains(&self, test: &dyn Fn(&Type) -> bool) -> bool {
        test(self) || self.inner_types().any(|part| part.contains(test))
    }

    pub(crate) fn node_count(&self) -> usize {
        1 + self.inner_types().map(Type::node_count).sum::<usize>()
    }

    /// The type as Scala sees it, with no indices or refinements.
    pub(crate) fn undecorated(&self) -> Type {
        fn strip(ty: &mut Type) {
            while let Type::IndexedAt(base, _) | Type::Refined(_, base, _) = ty {
                *ty = std::mem::replace(base, Type::Unit);
            }
            ty.inner_types_mut().for_each(strip);
        }
        let mut ty = self.clone();
        strip(&mut ty);
        ty
    }

    /// Does not look into the expressions of indices and refinements.
    pub(crate) fn with_params(&self, substitution: &[(TypeParamId, Type)]) -> Type {
        fn replace(ty: &mut Type, substitution: &[(TypeParamId, Type)]) {
            match substitution.iter().find(|(param, _)| *ty == Type::Param(*param)) {
                Some((_, argument)) => *ty = argument.clone(),
                None => ty.inner_types_mut().for_each(|part| replace(part, substitution)),
            }
        }
        let mut ty = self.clone();
        replace(&mut ty, substitution);
        ty
    }
}

impl Expr {
    pub(crate) fn of(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub(crate) fn unit_at(span: Span) -> Expr {
        Expr::of(ExprKind::Literal(Literal::Unit), Type::Unit, span)
    }

    pub(crate) fn boolean_at(value: bool, span: Span) -> Expr {
        Expr::of(ExprKind::Literal(Literal::Boolean(value)), Type::Boolean, span)
    }

    /// Puts it inside a node of one operand.
    pub(crate) fn wrapped(self, node: impl FnOnce(Box<Expr>) -> ExprKind, ty: Type) -> Expr {
        Expr { span: self.span, kind: node(Box::new(self)), ty }
    }

    pub(crate) fn take_out(&mut self) -> Expr {
        std::mem::replace(self, Expr::unit_at(self.span))
    }
}
