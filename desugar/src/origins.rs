//! What the functions and constructors of a core program stand for in the typed tree.
//!
//! A counterexample is found in the core and confirmed by running the Scala. This table takes its function and its
//! values back by identity, so that no name has to be guessed from.

use ferritic_frontend::tree::{self, ClassId, ConstructionPart, FunctionId};
use ferritic_systemfr::syntax::{DataId, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assumption::Assumption;

/// Its ids are those of the tree that desugaring was given. What desugaring made up has no entry.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub functions: FxHashMap<Var, FunctionOrigin>,
    /// By the data type, and the place among its constructors.
    pub constructors: FxHashMap<(DataId, usize), ConstructorOrigin>,
    /// For a function whose calls are kept apart, the place of the parameter that does so. The Scala has none.
    pub occasions: FxHashMap<Var, usize>,
    /// For a function that writes to its arguments, their places. It gives their new states after its result.
    pub written: FxHashMap<Var, Vec<usize>>,
    /// The first thing that each of the user's functions takes on trust, in its own code or a local function's.
    pub trust: FxHashMap<Var, Assumption>,
    /// The functions that have `@induct`, or hold a local function that has.
    pub inductive: FxHashSet<Var>,
}

impl Origins {
    /// Fills in [`Origins::written`], from the same for the functions of the tree that was lowered.
    pub(crate) fn note_written(&mut self, written: &FxHashMap<FunctionId, Vec<usize>>) {
        for (function, origin) in &self.functions {
            if let FunctionOrigin::Body(id) | FunctionOrigin::Dispatcher(id) = origin {
                self.written.extend(written.get(id).map(|places| (*function, places.clone())));
            }
        }
    }

    /// Records that one function of the core stands for the same Scala as another.
    pub(crate) fn share(&mut self, original: Var, copy: Var) {
        fn share<T: Clone>(table: &mut FxHashMap<Var, T>, original: Var, copy: Var) {
            table.extend(table.get(&original).cloned().map(|entry| (copy, entry)));
        }
        share(&mut self.functions, original, copy);
        share(&mut self.occasions, original, copy);
        share(&mut self.written, original, copy);
        share(&mut self.trust, original, copy);
        if self.inductive.contains(&original) {
            self.inductive.insert(copy);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionOrigin {
    /// The code of a definition. It takes `this`, if that is a member of a class, and then the parameters.
    Body(FunctionId),
    /// A call of a method by dispatch, with the same parameters.
    Dispatcher(FunctionId),
    /// The first values of an instance's members. It takes the parameters of the class.
    Constructor(ClassId),
    /// Code that runs while an instance of the class is built. It takes that instance, or nothing if it is an object.
    Construction(ClassId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConstructorOrigin {
    /// Its fields are the parameters of the class, and then the values of these members.
    Instance { class: ClassId, members: Vec<FunctionId> },
    /// An instance of a subclass that the program does not contain.
    UnknownSubclass(ClassId),
    /// A value in an `Any`, which is its one field.
    Boxed,
}

/// What is kept of the tree that desugaring was given, to tell its parts from those that the passes add.
pub struct WrittenParts {
    functions: usize,
    /// How many fields each class has.
    fields: FxHashMap<ClassId, usize>,
}

impl WrittenParts {
    pub fn of(scala: &tree::Program) -> WrittenParts {
        let fields = scala.classes().map(|(id, class)| (id, class.fields.len())).collect();
        WrittenParts { functions: scala.functions.len(), fields }
    }

    fn has(&self, function: FunctionId) -> bool {
        (function.0 as usize) < self.functions
    }

    /// Takes origins in the tree that was lowered to origins in the tree that was written.
    pub fn restate(&self, mut origins: Origins, lowered: &tree::Program) -> Origins {
        origins.functions.retain(|_, origin| {
            let (FunctionOrigin::Body(id) | FunctionOrigin::Dispatcher(id)) = *origin else { return true };
            match lowered[id].construction {
                Some(ConstructionPart::FirstValues(class)) => *origin = FunctionOrigin::Constructor(class),
                Some(ConstructionPart::Body(class)) => *origin = FunctionOrigin::Construction(class),
                None => return self.has(id),
            }
            true
        });
        origins.constructors.retain(|_, origin| {
            let ConstructorOrigin::Instance { class, members } = origin else { return true };
            let Some(&parameters) = self.fields.get(class) else { return false };
            let added = &lowered[*class].fields[parameters..];
            members.extend(added.iter().filter_map(|field| self.member_behind(field, *class, lowered)));
            members.len() == added.len()
        });
        origins
    }

    /// A field that holds the state of a member stands where that member is declared.
    fn member_behind(&self, field: &tree::Field, class: ClassId, lowered: &tree::Program) -> Option<FunctionId> {
        let mut members = lowered[class].linearization.iter().rev().flat_map(|owner| &lowered[*owner].members).copied();
        let is_declared_there = |member: FunctionId| {
            lowered.functions[member.0 as usize].as_ref().is_some_and(|member| member.name_span == field.span)
        };
        members.find(|member| self.has(*member) && is_declared_there(*member))
    }
}
