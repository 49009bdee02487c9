//! The parameters, local values and pattern binders of the whole program.
//!
//! A [`VariableId`] is a position in this table, and stays valid in the finished tree. So a variable is never
//! removed, even if the reading of the code that made it is taken back.

use std::ops::{Index, IndexMut};

use ferritic_source::Span;
use rustc_hash::FxHashSet;

use crate::syntax::Name;
use crate::tree::walk::plain;
use crate::tree::{Annotations, Expr, ExprKind, Origin, Type, Variable, VariableId};

#[derive(Default)]
pub struct VariableTable {
    all: Vec<Variable>,
    /// Each of these has a type `() => T`, and is applied wherever it is used.
    by_name: FxHashSet<VariableId>,
    /// The parameters whose default arguments are being typed, outermost first.
    open_defaults: Vec<VariableId>,
}

impl VariableTable {
    /// A variable for a name that the syntax tree declares.
    pub fn declare(&mut self, name: &Name, ty: Type) -> VariableId {
        let id = self.generate(&name.text, ty, name.span);
        self[id].origin = name.origin;
        id
    }

    /// A variable that the typer makes up.
    pub fn generate(&mut self, name: &str, ty: Type, span: Span) -> VariableId {
        let id = VariableId(self.all.len() as u32);
        let annotations = Annotations::default();
        self.all.push(Variable {
            name: name.to_string(),
            origin: Origin::Generated,
            span,
            ty,
            mutable: false,
            annotations,
        });
        id
    }

    /// A use of the variable at `span`.
    pub fn read(&self, id: VariableId, span: Span) -> Expr {
        Expr::of(ExprKind::Variable(id), plain(&self[id].ty), span)
    }

    pub fn mark_by_name(&mut self, id: VariableId) {
        self.by_name.insert(id);
    }

    pub fn is_by_name(&self, id: VariableId) -> bool {
        self.by_name.contains(&id)
    }

    /// Starts on the default argument of a parameter. Gives `false`, and starts nothing, if the default needs itself.
    pub fn begin_default(&mut self, param: VariableId) -> bool {
        if self.open_defaults.contains(&param) {
            return false;
        }
        self.open_defaults.push(param);
        true
    }

    pub fn end_default(&mut self) {
        self.open_defaults.pop();
    }

    /// The table of the finished tree. A variable that the tree does not bind may still have unknowns in its type, so
    /// it gets the type `Nothing`.
    pub fn into_table(mut self, bound: &FxHashSet<VariableId>) -> Vec<Variable> {
        for (id, variable) in (0..).map(VariableId).zip(&mut self.all) {
            if !bound.contains(&id) {
                variable.ty = Type::Nothing;
            }
        }
        self.all
    }
}

impl Index<VariableId> for VariableTable {
    type Output = Variable;
    fn index(&self, id: VariableId) -> &Variable {
        &self.all[id.0 as usize]
    }
}

impl IndexMut<VariableId> for VariableTable {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.all[id.0 as usize]
    }
}
