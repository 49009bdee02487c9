//! The typed tree that a report keeps.

mod measures;

pub(crate) use ferritic_frontend::code::{Code, Contracts, Event, Route, Symbol, as_operand, bare};
use ferritic_frontend::tree::Program;
use ferritic_source::Sources;
pub(crate) use measures::measure_spellings;

use crate::threads::on_deep_stack;

/// The name of the function that a loop becomes.
pub(crate) const LOOP: &str = "while";

/// A typed tree that any thread may drop, however deep it is.
#[derive(Debug)]
pub(crate) struct Tree(Program);

impl Tree {
    pub fn copy_of(program: &Program) -> Tree {
        Tree(program.clone())
    }

    pub fn with<'a>(&'a self, sources: &'a Sources) -> Code<'a> {
        Code { tree: &self.0, sources }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        let program = std::mem::take(&mut self.0);
        on_deep_stack(|| drop(program));
    }
}
