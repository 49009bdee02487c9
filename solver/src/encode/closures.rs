//! A closure is a piece of code together with what its free variables stand for. The code may be a lambda, a group of
//! local functions, a quantifier, a choice or a type. Closures are numbered, so that a job can name one and evaluate it
//! later, and so that the same code with the same captures is unfolded only once.

use std::rc::Rc;
use std::sync::Arc;

use ferritic_systemfr::syntax::{Group, Term};
use rustc_hash::FxHashMap;

use super::Encoder;
use super::code::AnalysedCode;
use super::env::{SymbolicBinding, SymbolicEnv};
use crate::formula::Interner;

/// A closure, given by its place in the [`ClosureTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClosureId(pub u32);

/// A [shape](AnalysedCode), given by its place in the [`ClosureTable`]. Equal shapes have the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeId(pub usize);

/// What tells one closure from another.
#[derive(PartialEq, Eq, Hash)]
struct ClosureKey {
    typed_shape: ShapeId,
    /// One for each free variable of the code.
    captures: Vec<SymbolicBinding>,
}

/// The closures and the shapes that one encoder has met.
#[derive(Default)]
pub struct ClosureTable {
    keys: Interner<ClosureKey>,
    /// For each closure, the first code that was met with its key.
    codes: Vec<Rc<AnalysedCode>>,
    shapes: Interner<Term>,
    /// Spares hashing a whole shape again. The code is kept so that the address is not reused.
    shapes_by_address: FxHashMap<usize, (ShapeId, Rc<AnalysedCode>)>,
}

impl ClosureTable {
    pub fn code(&self, closure: ClosureId) -> Rc<AnalysedCode> {
        self.codes[closure.0 as usize].clone()
    }

    pub fn captures(&self, closure: ClosureId) -> &[SymbolicBinding] {
        &self.keys[closure.0 as usize].captures
    }

    pub fn typed_shape(&self, closure: ClosureId) -> ShapeId {
        self.keys[closure.0 as usize].typed_shape
    }

    /// The code of a closure, and an environment in which to evaluate it.
    pub fn open(&self, closure: ClosureId) -> (Rc<AnalysedCode>, SymbolicEnv) {
        let code = self.code(closure);
        let env = code.free.iter().copied().zip(self.captures(closure).iter().copied()).collect();
        (code, env)
    }

    /// `owner` is the code that holds this shape.
    fn shape_id(&mut self, shape: &Term, owner: &Rc<AnalysedCode>) -> ShapeId {
        let (id, _) = self.shapes_by_address.entry(shape.address()).or_insert_with(|| {
            let (index, _) = self.shapes.insert_full(shape.clone());
            (ShapeId(index), owner.clone())
        });
        *id
    }
}

impl Encoder<'_> {
    /// The closure of some code in an environment.
    pub(super) fn close(&mut self, code: Rc<AnalysedCode>, env: &SymbolicEnv) -> ClosureId {
        let captures = code.free.iter().map(|var| self.lookup(*var, env)).collect();
        let typed_shape = self.closures.shape_id(&code.typed_shape, &code);
        let (index, is_new) = self.closures.keys.insert_full(ClosureKey { typed_shape, captures });
        if is_new {
            self.closures.codes.push(code);
        }
        ClosureId(index as u32)
    }

    pub(super) fn bind_group(&mut self, group: &Arc<Group>, env: &mut SymbolicEnv) {
        let closure = self.close(AnalysedCode::of_group(group), env);
        for (at, function) in group.functions.iter().enumerate() {
            env.set(function.name, SymbolicBinding::Local(closure, at));
        }
    }

    pub(super) fn erased_shape(&mut self, closure: ClosureId) -> ShapeId {
        let code = self.closures.code(closure);
        self.closures.shape_id(&code.erased(self.program).shape, &code)
    }

    /// Whether the value of a closure may depend on the refinements in the types that it mentions. That of
    /// `forall(x: T => p(x))` does, since `T` may be `Int` or `{x: Int | x > 0}`, which have one sort.
    pub(super) fn closure_depends_on_types(&self, closure: ClosureId) -> bool {
        let is_reader = |capture: &SymbolicBinding| matches!(capture, SymbolicBinding::TopLevel(name) if self.program.reads_type_args(*name));
        self.reads_types_locally(closure) || self.closures.captures(closure).iter().any(is_reader)
    }

    /// Whether it captures a local function with erasable parameters. Its shape then has arguments that erasure drops.
    pub(super) fn captures_erasable_params(&self, closure: ClosureId) -> bool {
        let has_erasable = |group, at: usize| !self.closures.code(group).group().functions[at].erasable.is_empty();
        let mut captures = self.closures.captures(closure).iter();
        captures.any(|capture| matches!(*capture, SymbolicBinding::Local(group, at) if has_erasable(group, at)))
    }

    /// Whether it may depend on types other than the type arguments that it gives to top-level functions.
    pub(super) fn reads_types_locally(&self, closure: ClosureId) -> bool {
        let is_reader = |capture: &SymbolicBinding| matches!(capture, SymbolicBinding::Local(group, _) if self.closure_depends_on_types(*group));
        self.closures.code(closure).depends_on_types || self.closures.captures(closure).iter().any(is_reader)
    }
}
