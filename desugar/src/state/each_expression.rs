//! Applies one change to each expression of some code or of a program, local functions included.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr};
use ferritic_frontend::tree::{Expr, FunctionId, Owner, Program};

use crate::build;

/// Goes from the outside in.
struct EachExpression<'a> {
    program: &'a mut Program,
    change: &'a dyn Fn(&mut Program, &mut Expr),
}

pub fn rewrite_code(program: &mut Program, code: &mut Expr, change: &dyn Fn(&mut Program, &mut Expr)) {
    EachExpression { program, change }.expr(code);
}

pub fn rewrite_all(program: &mut Program, change: &dyn Fn(&mut Program, &mut Expr)) {
    let top_level = program.functions().filter(|(_, function)| function.owner != Owner::Local);
    let functions: Vec<FunctionId> = top_level.map(|(id, _)| id).collect();
    let classes: Vec<_> = program.classes().map(|(id, class)| (id, class.clone())).collect();
    let mut rewriter = EachExpression { program, change };
    for function in functions {
        rewriter.local_function(function);
    }
    for (id, mut class) in classes {
        walk_class(&mut rewriter, &mut class);
        *build::class_mut(rewriter.program, id) = class;
    }
}

impl Rewriter for EachExpression<'_> {
    fn expr(&mut self, code: &mut Expr) {
        (self.change)(self.program, code);
        walk_expr(self, code);
    }

    fn local_function(&mut self, id: FunctionId) {
        if let Some(mut body) = build::function_mut(self.program, id).body.take() {
            self.expr(&mut body);
            build::function_mut(self.program, id).body = Some(body);
        }
    }
}
