//! Marks code as ghost, so that later passes know it from the node alone, wherever they move or copy it.
//!
//! Every node of ghost code has [`Expr::is_ghost`] set, in its local functions too, and each variable that it binds is
//! `@ghost`. `refuse::ghosts` decides which code that is.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function};
use ferritic_frontend::tree::{Annotation, Expr, FunctionId, Program, Type, VariableId};
use rustc_hash::FxHashSet;

use crate::build;

/// The outermost nodes of the ghost code in a program that has not changed since, by their addresses.
#[derive(Default)]
pub struct GhostPieces(FxHashSet<*const Expr>);

impl GhostPieces {
    pub fn add(&mut self, code: &Expr) {
        self.0.insert(std::ptr::from_ref(code));
    }

    /// Marks these pieces, and those that the frontend has marked at their outermost node.
    pub fn mark_in(self, program: &mut Program) {
        let mut marker = Marker { pieces: self, ..Marker::default() };
        for body in program.functions.iter_mut().flatten().filter_map(|function| function.body.as_mut()) {
            marker.expr(body);
        }
        for class in program.classes.iter_mut().flatten() {
            walk_class(&mut marker, class);
        }
        marker.mark_definitions(program);
    }
}

/// For code that is copied into ghost code.
pub fn mark_as_ghost(program: &mut Program, code: &mut Expr) {
    let mut marker = Marker { is_inside: true, ..Marker::default() };
    marker.expr(code);
    marker.mark_definitions(program);
}

#[derive(Default)]
struct Marker {
    pieces: GhostPieces,
    is_inside: bool,
    /// What the ghost code defines. These are in the program's tables, and are marked last.
    variables: Vec<VariableId>,
    functions: Vec<FunctionId>,
}

impl Marker {
    fn mark_definitions(mut self, program: &mut Program) {
        self.is_inside = true;
        while let Some(function) = self.functions.pop() {
            walk_function(&mut self, build::function_mut(program, function));
        }
        for variable in self.variables {
            program.variables[variable.0 as usize].annotations.add(Annotation::Ghost);
        }
    }
}

impl Rewriter for Marker {
    fn expr(&mut self, code: &mut Expr) {
        let was_inside = self.is_inside;
        self.is_inside |= code.is_ghost || self.pieces.0.contains(&std::ptr::from_ref(code));
        code.is_ghost = self.is_inside;
        walk_expr(self, code);
        self.is_inside = was_inside;
    }

    /// The code in a type never runs, and no pass asks whether it is ghost.
    fn ty(&mut self, _: &mut Type) {}

    fn binder(&mut self, variable: &mut VariableId) {
        if self.is_inside {
            self.variables.push(*variable);
        }
    }

    fn local_function(&mut self, function: FunctionId) {
        if self.is_inside {
            self.functions.push(function);
        }
    }
}
