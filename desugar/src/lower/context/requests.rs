//! The top-level functions of the core program: what each is for, its name, and which are still to be defined.
//!
//! One Scala definition can give several functions. A method that may be overridden has a body, a dispatcher, and
//! perhaps a stand-in for overrides outside the program. So a function is known by its [`FunctionRole`].

use std::collections::VecDeque;

use ferritic_frontend::tree::{ClassId, FunctionId, Program};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Origin, Type, Var, alpha_equal};
use rustc_hash::FxHashMap;

use crate::origins::FunctionOrigin;

/// What a top-level core function stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FunctionRole {
    /// The code that the user wrote.
    Body(FunctionId),
    /// Chooses among a method's overrides.
    Dispatcher(FunctionId),
    /// The override in a subclass that the program does not contain.
    UnknownOverride(FunctionId),
    /// Reads a constructor parameter of a class that has subclasses.
    Accessor(ClassId, usize),
    /// That parameter in a subclass that the program does not contain.
    UnknownField(ClassId, usize),
    /// The `require`s of one class.
    ClassInvariant(ClassId),
    /// The `require`s of all the classes of a hierarchy, by its leader.
    DataInvariant(ClassId),
    /// Which values of an open class's unknown case exist. There may be none, if its contracts cannot be kept.
    UnknownCaseExists(ClassId),
    /// Builds an object, which has to meet the invariants that it inherits.
    ObjectInstance(ClassId),
    /// Rebuilds a value at other type arguments. The span is where that was first needed.
    Conversion(DataConversion, Span),
    /// Takes a value of any type into `Any`.
    Box,
}

/// From one instance of a data type to another, as from `List[Int]` to `List[Any]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataConversion {
    pub from: Type,
    pub to: Type,
}

/// The functions that have been asked for, and the queue of those that have no definition yet.
pub struct Requests<'a> {
    scala: &'a Program,
    names: FxHashMap<FunctionRole, Var>,
    undefined: VecDeque<(FunctionRole, Var)>,
}

impl<'a> Requests<'a> {
    pub fn new(scala: &'a Program) -> Requests<'a> {
        Requests { scala, names: FxHashMap::default(), undefined: VecDeque::new() }
    }

    /// Gives the name of the function, which will be defined later if it is new.
    pub fn request(&mut self, role: FunctionRole) -> Var {
        if let Some(name) = self.names.get(&role) {
            return *name;
        }
        let name = self.new_name(&role);
        self.names.insert(role.clone(), name);
        self.undefined.push_back((role, name));
        name
    }

    /// One function serves all the places that convert between the same two types, up to their bound variables.
    pub fn request_conversion(&mut self, wanted: DataConversion, site: Span) -> Var {
        for (role, name) in &self.names {
            if let FunctionRole::Conversion(known, _) = role
                && alpha_equal(&known.from, &wanted.from)
                && alpha_equal(&known.to, &wanted.to)
            {
                return *name;
            }
        }
        self.request(FunctionRole::Conversion(wanted, site))
    }

    /// Takes the oldest request that has not been taken yet.
    pub fn next_undefined(&mut self) -> Option<(FunctionRole, Var)> {
        self.undefined.pop_front()
    }

    /// Of the functions that stand for code which a program can run.
    pub fn origins(&self) -> FxHashMap<Var, FunctionOrigin> {
        let origin = |role: &FunctionRole| match *role {
            FunctionRole::Body(id) => Some(FunctionOrigin::Body(id)),
            FunctionRole::Dispatcher(id) => Some(FunctionOrigin::Dispatcher(id)),
            FunctionRole::Accessor(class, _)
            | FunctionRole::ClassInvariant(class)
            | FunctionRole::DataInvariant(class)
            | FunctionRole::ObjectInstance(class) => Some(FunctionOrigin::Construction(class)),
            FunctionRole::UnknownOverride(_)
            | FunctionRole::UnknownField(..)
            | FunctionRole::UnknownCaseExists(_)
            | FunctionRole::Conversion(..)
            | FunctionRole::Box => None,
        };
        self.names.iter().filter_map(|(role, name)| Some((*name, origin(role)?))).collect()
    }

    fn new_name(&self, role: &FunctionRole) -> Var {
        let scala = self.scala;
        match *role {
            FunctionRole::Body(id) | FunctionRole::Dispatcher(id) | FunctionRole::UnknownOverride(id) => {
                Var::written(scala[id].qualified_name.as_str())
            }
            FunctionRole::Accessor(class, field) | FunctionRole::UnknownField(class, field) => {
                Var::written(format!("{}.{}", scala[class].qualified_name, scala[class].fields[field].name))
            }
            FunctionRole::ObjectInstance(class) => Var::written(scala[class].qualified_name.as_str()),
            FunctionRole::ClassInvariant(class) | FunctionRole::DataInvariant(class) => {
                Var::with_origin(format!("{}.invariant", scala[class].qualified_name), Origin::Invariant)
            }
            FunctionRole::UnknownCaseExists(class) => Var::fresh(format!("unknown[{}]", scala[class].name)),
            FunctionRole::Conversion(..) => Var::fresh("upcast"),
            FunctionRole::Box => Var::fresh("asInstanceOf[Any]"),
        }
    }
}
