//! What a run needs to know about the program, worked out when it is first needed and then kept.
//!
//! Nothing here depends on values, so one [`Facts`] serves many runs of the same program.

mod captures;
mod clauses;
mod ghost;
mod layout;
mod nested;
mod recursion;
mod shape;

use std::rc::Rc;

use ferritic_frontend::tree::{ClassId, Expr, FunctionId, Program};
use rustc_hash::FxHashMap;

pub use captures::Capture;
pub use clauses::{FunctionFacts, is_abstract, unwrapped};
pub use layout::{Initialiser, Layout, Slot, SlotKind, initialisers, parameter_behind, storage};
pub use nested::NestedObjects;
pub use shape::paired_captures;

pub struct Facts<'p> {
    tree: &'p Program,
    /// By [`FunctionId`].
    functions: Vec<Option<Rc<FunctionFacts<'p>>>>,
    /// By [`ClassId`].
    layouts: Vec<Option<Rc<Layout<'p>>>>,
    /// What a class runs for a method.
    implementations: FxHashMap<(ClassId, FunctionId), FunctionId>,
    captures: FxHashMap<*const Expr, Rc<[Capture]>>,
    uses_ghosts: FxHashMap<*const Expr, bool>,
    /// Whether anything is marked `@ghost`. If not, no statement is ghost code.
    has_ghosts: bool,
    /// By [`FunctionId`]: a number that the functions of one cycle of calls share.
    recursions: Option<Vec<Option<usize>>>,
    recurses_through_parameter: FxHashMap<ClassId, bool>,
    pub nested_objects: NestedObjects,
}

impl<'p> Facts<'p> {
    pub fn of(tree: &'p Program) -> Facts<'p> {
        Facts {
            tree,
            functions: vec![None; tree.functions.len()],
            layouts: vec![None; tree.classes.len()],
            implementations: FxHashMap::default(),
            captures: FxHashMap::default(),
            uses_ghosts: FxHashMap::default(),
            has_ghosts: ghost::has_ghosts(tree),
            recursions: None,
            recurses_through_parameter: FxHashMap::default(),
            nested_objects: NestedObjects::of(tree),
        }
    }
}
