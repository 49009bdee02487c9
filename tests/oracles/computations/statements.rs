//! Blocks, assignments and loops.

use std::ops::Range;

use super::language::{Expr, Statement, Type};
use super::{Generator, is_mutable};

impl Generator<'_> {
    pub(super) fn block(&mut self, ty: Type, depth: u32) -> Expr {
        self.scoped(|generator| Expr::Block(generator.statements(depth, 1..3), Box::new(generator.expr(ty, depth))))
    }

    /// What they define stays in scope.
    pub(super) fn statements(&mut self, depth: u32, count: Range<usize>) -> Vec<Statement> {
        let mut statements = Vec::new();
        for _ in 0..self.random.usize(count) {
            match self.random.u8(..100) {
                0..40 if let Some(assignment) = self.assignment(depth) => statements.push(assignment),
                40..48 if depth > 0 => statements.extend(self.counted_loop(depth - 1)),
                48..56 if depth > 0 => {
                    let condition = self.expr(Type::Boolean, 1);
                    statements.push(Statement::When(
                        condition,
                        self.scoped(|generator| generator.statements(depth - 1, 1..3)),
                    ));
                }
                56..58 => statements.push(Statement::Assert(self.purely(Type::Boolean, 1))),
                58..61 if let Some(ty) = self.returns => {
                    statements.push(Statement::ReturnIf(self.expr(Type::Boolean, 1), self.purely(ty, 1)));
                }
                _ => {
                    let ty = self.type_where(|_| true);
                    let (value, mutable) = (self.expr(ty, depth), self.chance(if is_mutable(ty) { 15 } else { 55 }));
                    statements.push(Statement::Define { variable: self.declare(ty, mutable), value });
                }
            }
        }
        statements
    }

    fn assignment(&mut self, depth: u32) -> Option<Statement> {
        let mut targets = Vec::new();
        for variable in self.scope.clone() {
            let (read, index) = (variable.read(), self.leaf(Type::Int).binary("&", Expr::int(1)));
            targets.extend(variable.mutable.then(|| (read.clone(), variable.ty)));
            match variable.ty {
                Type::Cell => targets.push((read.field("n"), Type::Int)),
                Type::Array => targets.push((read.index(index), Type::Int)),
                Type::Pair => {
                    targets.extend(["first", "second"].map(|name| (read.clone().field(name).field("n"), Type::Int)));
                    targets.push((read.field("second"), Type::Cell));
                }
                Type::Cells => targets.extend([
                    (read.clone().index(index.clone()).field("n"), Type::Int),
                    (read.index(index), Type::Cell),
                ]),
                _ => {}
            }
        }
        if self.types.contains(&Type::Cell) && self.chance(20) {
            // scalac 2.11 cannot expand `+=` on a receiver that defines names.
            let (target, value) = (self.expr(Type::Cell, 1).field("n"), self.expr(Type::Int, depth));
            return Some(Statement::Assign { target, operator: None, value });
        }
        let (target, ty) = self.random.choice(targets)?;
        let operator =
            (matches!(ty, Type::Int | Type::Long | Type::BigInt) && self.chance(40)).then(|| self.pick(&["+", "-"]));
        Some(Statement::Assign { target, operator, value: self.expr(ty, depth) })
    }

    fn counted_loop(&mut self, depth: u32) -> [Statement; 2] {
        let value = self.leaf(Type::Int).binary("&", Expr::int(3));
        // The body may read the counter but not assign to it.
        let mut variable = self.declare(Type::Int, false);
        variable.mutable = true;
        let mut invariant = variable.read().binary(">=", Expr::int(0));
        if self.chance(15) {
            invariant = invariant.binary("&&", self.purely(Type::Boolean, 1));
        }
        let body = self.scoped(|generator| generator.statements(depth, 1..3));
        let counter = variable.name.clone();
        [Statement::Define { variable, value }, Statement::Loop { counter, body, invariant }]
    }
}
