//! Finds the `val`s that scalac replaces by their values, so that reading one initialises nothing.
//!
//! Those are the `final` and `inline` ones with a constant type. That type is a written literal, or is inferred from
//! code that scalac folds: operators and conversions on literals and on other values of constant type.

use super::Typer;
use crate::syntax::{Modifier, TypeKind};
use crate::tree::{Call, Expr, ExprKind, FunctionId, FunctionKind, Operator, Owner, Type};

impl Typer<'_> {
    pub(super) fn constant(&mut self, id: FunctionId) -> Option<Expr> {
        let symbol = self.symbols.function(id);
        let syntax = symbol.syntax;
        let is_value = syntax.kind == FunctionKind::Val
            || syntax.kind == FunctionKind::LazyVal && !self.files.is_scala_2(syntax.span);
        let is_fixed = syntax.modifiers.has(Modifier::Final) || syntax.modifiers.has(Modifier::Inline);
        if !is_value || !is_fixed || symbol.owner == Owner::Local {
            return None;
        }
        if let Some(known) = self.late_checks.constants.get(&id) {
            return known.clone();
        }
        self.late_checks.constants.insert(id, None);
        let constant = match syntax.result {
            Some(_) => self.written_constant(id),
            None => self.body(id).ok().and_then(|body| self.folded((*body).as_ref()?)),
        };
        self.late_checks.constants.insert(id, constant.clone());
        constant
    }

    /// The literal that is written as the type of a `val`.
    fn written_constant(&mut self, id: FunctionId) -> Option<Expr> {
        let symbol = self.symbols.function(id);
        let (syntax, scope) = (symbol.syntax, symbol.outer);
        let TypeKind::Literal(literal) = &syntax.result.as_ref()?.kind else { return None };
        self.literal_of_type(literal, scope).ok().filter(|_| syntax.kind == FunctionKind::Val)
    }

    /// Only the part of the code that gives its value, if scalac works that out as it compiles.
    fn folded(&mut self, code: &Expr) -> Option<Expr> {
        let ty = self.constraints.follow(&code.ty).clone();
        // No literal is a `Byte` or a `Short`, and no conversion to those is folded.
        let has_literals = matches!(ty, Type::Boolean | Type::Char | Type::Float | Type::Double | Type::String)
            || matches!(ty, Type::Bits { width: 32 | 64, signed: true });
        if !has_literals {
            return None;
        }
        let kind = match &code.kind {
            ExprKind::Literal(_) => code.kind.clone(),
            ExprKind::Block(_, result) if !self.files.is_scala_2(code.span) => return self.folded(result),
            ExprKind::Convert(inner) => ExprKind::Convert(Box::new(self.folded_operand(inner)?)),
            ExprKind::Operator(operator, operands) if *operator != Operator::Implies => {
                let operands = operands.iter().map(|operand| self.folded_operand(operand));
                ExprKind::Operator(*operator, operands.collect::<Option<_>>()?)
            }
            ExprKind::Call(call) if self.constant(call.function).is_some() => {
                ExprKind::Call(Call::of(call.function, Vec::new(), Vec::new()))
            }
            ExprKind::Call(call) => return self.written_constant(call.function),
            _ => return None,
        };
        Some(Expr::of(kind, ty, code.span))
    }

    /// `(1: Int)` is no constant, but `(1: Int) + 1` is.
    fn folded_operand(&mut self, operand: &Expr) -> Option<Expr> {
        match &operand.kind {
            ExprKind::Upcast(inner) if self.constraints.agree(&inner.ty, &operand.ty) => self.folded_operand(inner),
            _ => self.folded(operand),
        }
    }
}
