//! Evaluates operands into variables ahead of a call.
//!
//! That keeps Scala's order of evaluation where the tree has the operands in another order, and evaluates an operand
//! once where the tree uses it twice. So `f(b = x(), a = y())` becomes `{ val p = x(); val q = y(); f(q, p) }`.

use super::arguments::Operands;
use super::callees::Instantiation;
use crate::tree::{Annotation, Expr, ExprKind, Statement, Type, VariableId};
use crate::typer::Typer;
use crate::typer::symbols::Parameter;

impl<'a> Typer<'a> {
    /// Whether evaluating it has no effect, cannot fail, and gives the same value at any time.
    pub(super) fn is_stable(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Literal(_) | ExprKind::This | ExprKind::Lambda(..) => true,
            ExprKind::Variable(variable) => !self.variables[*variable].mutable,
            ExprKind::New(args)
                if args.is_empty()
                    && let Type::Class(class, _) = value.ty =>
            {
                let symbol = self.symbols.class(class);
                // Building one of the user's classes runs the code of its parents too.
                symbol.is_object || self.symbols.is_case(class) && self.files.is_embedded(symbol.syntax.span.file)
            }
            ExprKind::Upcast(inner) => self.is_stable(inner),
            _ => false,
        }
    }

    /// Whether it only reads variables and fields, so that leaving it out changes nothing.
    pub(super) fn is_path(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Field(inner, ..) | ExprKind::Upcast(inner) => self.is_path(inner),
            ExprKind::Variable(_) => true,
            _ => self.is_stable(value),
        }
    }

    /// Evaluates a value now, into a variable that takes its place. A stable value needs none.
    pub(in crate::typer) fn bind_to_temporary(
        &mut self,
        value: &mut Expr,
        statements: &mut Vec<Statement>,
    ) -> Option<VariableId> {
        if self.is_stable(value) {
            return None;
        }
        let variable = self.variables.generate("operand", value.ty.clone(), value.span);
        let read = self.variables.read(variable, value.span);
        statements.push(Statement::Let(variable, std::mem::replace(value, read)));
        Some(variable)
    }

    /// The temporary of a `@ghost` or `@erasable` parameter gets the same annotation.
    pub(super) fn bind_argument(&mut self, param: &Parameter<'a>, value: &mut Expr, statements: &mut Vec<Statement>) {
        let parts = match &mut value.kind {
            ExprKind::Repeated(parts) => parts,
            _ => std::slice::from_mut(value),
        };
        for part in parts {
            let Some(temporary) = self.bind_to_temporary(part, statements) else { continue };
            let declared = self.variables[param.variable].annotations.clone();
            self.variables[temporary].annotations.inherit(&declared, &[Annotation::Ghost, Annotation::Erasable]);
        }
    }

    /// Makes the receiver and all the arguments so far stable.
    pub(super) fn bind_operands(&mut self, instance: &Instantiation<'a>, operands: &mut Operands) {
        if let Some(receiver) = &mut operands.receiver {
            self.bind_to_temporary(receiver, &mut operands.statements);
        }
        for (param, arg) in instance.signature.params().zip(&mut operands.args) {
            self.bind_argument(param, arg, &mut operands.statements);
        }
    }
}
