//! Runs a rewriter over a whole class or function of a program that the rewriter itself holds.
//!
//! The rewriter looks definitions up while it walks one of them. So that definition is taken out of the program for
//! the time of the walk, and a copy of its header stays behind.

use crate::tree::rewrite::{Rewriter, walk_class, walk_function};
use crate::tree::{ClassId, Function, FunctionId, Program, VariableId};

/// A class with its members, or a function, each with the local functions inside it.
#[derive(Clone, Copy)]
pub enum CodeUnit {
    Class(ClassId),
    Function(FunctionId),
}

pub trait ProgramRewriter: Rewriter {
    fn program(&mut self) -> &mut Program;

    fn walk(&mut self, unit: CodeUnit) {
        match unit {
            CodeUnit::Class(id) => {
                let mut class = self.program()[id].clone();
                walk_class(self, &mut class);
                for &member in &class.members {
                    self.walk(CodeUnit::Function(member));
                }
                self.program().classes[id.0 as usize] = Some(class);
            }
            CodeUnit::Function(id) => {
                let stored = self.program().functions[id.0 as usize].as_mut().expect("it is reached");
                let body = stored.body.take();
                let mut function = Function { body, ..stored.clone() };
                walk_function(self, &mut function);
                self.program().functions[id.0 as usize] = Some(function);
            }
        }
    }

    /// The type of a variable may have a refinement, which is code too.
    fn walk_variable_type(&mut self, variable: VariableId) {
        let mut ty = self.program()[variable].ty.clone();
        self.ty(&mut ty);
        self.program().variables[variable.0 as usize].ty = ty;
    }
}
