//! Places: the parts of a variable's value that a reference can stand for, such as `a.rows(i).left`.
//!
//! This module tells whether two places overlap, and whether a write can make a place stand for another object.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{ClassId, FunctionId, FunctionKind, Program, Type, VariableId};

use crate::hierarchy::{class_of, overriders, parameter_of};

/// Where a place starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    This,
    Variable(VariableId),
    /// All that the `val`s outside any function hold, which nothing may write to.
    Global,
}

/// A root, and the way from there to one of its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct ObjectPlace {
    pub root: Root,
    pub steps: PlacePath,
}

/// Each step, with the type of what it leads to.
pub type PlacePath = Vec<(PlaceStep, Type)>;

/// One step from a value into a part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlaceStep {
    Field(ClassId, usize),
    Project(usize),
    /// Of an array, at the index that a variable holds.
    Element(VariableId),
    /// Of a mutable map, at the key that a variable holds.
    Entry(VariableId),
    /// An abstract `val` or `var`, which constructor parameters implement.
    Member(FunctionId),
    /// The same object, seen at another of its classes.
    Cast,
}

/// A position in which one object can be replaced by another, in whichever object that position is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Variable,
    Field(ClassId, usize),
    /// An element of an array or an entry of a map.
    Element,
    /// Any position inside an object.
    Any,
}

pub type Slots = BTreeSet<Slot>;

/// Tests that all hold. A reference that may be one of several places has one for each.
pub type Guard = Vec<GuardTest>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GuardTest {
    /// The variable, which holds the number of the branch that ran, is this number.
    BranchTaken(VariableId, usize),
    /// Two variables hold the same index or key.
    SameIndex(VariableId, VariableId),
}

/// Whether one of two places lies within the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overlap {
    Never,
    Surely,
    /// It does not if these two variables hold different indices or keys.
    UnlessIndicesDiffer(VariableId, VariableId),
    Possibly,
}

/// How two steps from one object relate.
pub enum StepComparison {
    Same,
    Different,
    /// They are the same if these two variables hold the same index or key.
    ByIndex(VariableId, VariableId),
    Unknown,
}

/// Whether a call of this member reads a constructor parameter, whichever class the receiver has.
pub fn is_constructor_parameter(program: &Program, member: FunctionId) -> bool {
    let is_abstract_or_parameter = |id: FunctionId| program[id].body.is_none() || parameter_of(program, id).is_some();
    matches!(program[member].kind, FunctionKind::Val | FunctionKind::Var)
        && class_of(&program[member]).is_some()
        && is_abstract_or_parameter(member)
        && overriders(program, member).into_iter().all(is_abstract_or_parameter)
}

/// Whether a member gives the same value at all times. The one that reads a `var` parameter has the kind of a `val`.
pub fn is_val(program: &Program, member: FunctionId) -> bool {
    let is_var_parameter = |(class, field): (ClassId, usize)| program[class].fields[field].mutable;
    program[member].kind == FunctionKind::Val && !parameter_of(program, member).is_some_and(is_var_parameter)
}

impl PlaceStep {
    /// Whether the step may lead to another object once these slots have been written to.
    pub fn is_redirected(self, program: &Program, slots: &Slots) -> bool {
        let has = |slot| slots.contains(&slot) || slots.contains(&Slot::Any);
        match self {
            PlaceStep::Field(class, field) => program[class].fields[field].mutable && has(Slot::Field(class, field)),
            PlaceStep::Project(_) | PlaceStep::Cast => false,
            PlaceStep::Element(_) | PlaceStep::Entry(_) => has(Slot::Element),
            PlaceStep::Member(member) => !is_val(program, member) && !slots.is_empty(),
        }
    }

    pub fn compare(self, other: PlaceStep) -> StepComparison {
        if self == other {
            return StepComparison::Same;
        }
        match self {
            PlaceStep::Field(..) if matches!(other, PlaceStep::Field(..)) => StepComparison::Different,
            PlaceStep::Project(_) if matches!(other, PlaceStep::Project(_)) => StepComparison::Different,
            PlaceStep::Element(left) if let PlaceStep::Element(right) = other => StepComparison::ByIndex(left, right),
            PlaceStep::Entry(left) if let PlaceStep::Entry(right) = other => StepComparison::ByIndex(left, right),
            PlaceStep::Field(..) | PlaceStep::Project(_) | PlaceStep::Element(_) | PlaceStep::Entry(_) => {
                StepComparison::Unknown
            }
            // An abstract member may be any of the fields.
            PlaceStep::Member(_) | PlaceStep::Cast => StepComparison::Unknown,
        }
    }
}

impl ObjectPlace {
    pub fn of(root: Root) -> ObjectPlace {
        ObjectPlace { root, steps: Vec::new() }
    }

    pub fn then(&self, step: PlaceStep, ty: Type) -> ObjectPlace {
        self.then_all(&[(step, ty)])
    }

    pub fn then_all(&self, steps: &[(PlaceStep, Type)]) -> ObjectPlace {
        ObjectPlace { root: self.root, steps: [&self.steps, steps].concat() }
    }

    /// The steps that go into a part, which are all but the casts.
    pub fn selections(&self) -> impl Iterator<Item = PlaceStep> {
        self.steps.iter().map(|(step, _)| *step).filter(|step| *step != PlaceStep::Cast)
    }

    pub fn depth(&self) -> usize {
        self.selections().count()
    }

    /// Whether the place depends on a variable that holds an index or a key.
    pub fn has_index(&self) -> bool {
        self.selections().any(|step| matches!(step, PlaceStep::Element(_) | PlaceStep::Entry(_)))
    }

    /// The slot that an assignment to this place writes.
    pub fn slot(&self) -> Slot {
        match self.selections().last() {
            None => Slot::Variable,
            Some(PlaceStep::Field(class, field)) => Slot::Field(class, field),
            Some(PlaceStep::Element(_) | PlaceStep::Entry(_)) => Slot::Element,
            Some(PlaceStep::Member(_) | PlaceStep::Project(_) | PlaceStep::Cast) => Slot::Any,
        }
    }

    pub fn overlap(&self, other: &ObjectPlace) -> Overlap {
        if self.root != other.root {
            return Overlap::Never;
        }
        let mut overlap = Overlap::Surely;
        for (own, others) in self.selections().zip(other.selections()) {
            match own.compare(others) {
                StepComparison::Same => {}
                StepComparison::Different => return Overlap::Never,
                StepComparison::ByIndex(left, right) => overlap = Overlap::UnlessIndicesDiffer(left, right),
                StepComparison::Unknown if overlap == Overlap::Surely => return Overlap::Possibly,
                // Different indices further out still keep the two apart.
                StepComparison::Unknown => {}
            }
        }
        overlap
    }
}
