//! Short ways for the frontend to make expressions, and to replace one in place.
//!
//! They check nothing: the caller gives the type, and `validate` finds any that is wrong.

use ferritic_source::Span;

use super::{Call, Expr, ExprKind, FunctionId, Literal, Type, UsedObject};

impl Expr {
    pub(crate) fn of(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr {
            kind,
            ty,
            span,
            is_ghost: false,
            used_objects: Box::default(),
            is_inline_match: false,
            is_retyped: false,
        }
    }

    pub(crate) fn unit_at(span: Span) -> Expr {
        Expr::of(ExprKind::Literal(Literal::Unit), Type::Unit, span)
    }

    pub(crate) fn boolean_at(value: bool, span: Span) -> Expr {
        Expr::of(ExprKind::Literal(Literal::Boolean(value)), Type::Boolean, span)
    }

    /// Puts it inside a node of one operand.
    pub(crate) fn wrapped(self, node: impl FnOnce(Box<Expr>) -> ExprKind, ty: Type) -> Expr {
        let span = self.span;
        Expr::of(node(Box::new(self)), ty, span)
    }

    /// Sets [`Expr::is_retyped`], also on the parts that stay when upcasts are merged or a by-name argument is used.
    pub(crate) fn mark_as_retyped(&mut self) {
        self.is_retyped = true;
        if let ExprKind::Upcast(inner) | ExprKind::Lambda(_, inner) = &mut self.kind {
            inner.mark_as_retyped();
        }
    }

    /// Has these objects initialised before any that it uses itself. An upcast or a conversion may yet be taken away.
    pub(crate) fn use_first(&mut self, objects: &[UsedObject]) {
        if let ExprKind::Upcast(inner) | ExprKind::Convert(inner) = &mut self.kind {
            return inner.use_first(objects);
        }
        self.used_objects = [objects, &self.used_objects].concat().into();
    }

    /// Moves it out of a tree, and leaves `()` there until something is put back.
    pub(crate) fn take_out(&mut self) -> Expr {
        std::mem::replace(self, Expr::unit_at(self.span))
    }
}

impl Call {
    /// A call of a function that has no receiver.
    pub(crate) fn of(function: FunctionId, type_args: Vec<Type>, args: Vec<Expr>) -> Call {
        Call { function, receiver: None, is_super: false, type_args, args }
    }
}
