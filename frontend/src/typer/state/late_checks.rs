//! What is noted while code is typed, and can be judged only when the whole program is known.

use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{ClassId, Export, Expr, FunctionId, ParentObject, Type, VariableId, Variance, WrittenArgument};
use crate::typer::boxed_numbers::NumberUnion;
use crate::typer::definitions::ImpliedSetter;
use crate::typer::types::{Actual, Intersection};

#[derive(Default)]
pub struct LateChecks {
    /// Inner classes that are used where the instance around them may be another than `this`.
    pub outer_dependent: Vec<(ClassId, Span)>,
    /// Inner classes and objects that may be built for another instance than the `this` of the class around them.
    pub foreign_prefixes: Vec<(ClassId, Span)>,
    /// Inner classes whose defaults or exports use the outer instance: to build the given class, or else directly.
    pub moved_out: Vec<(ClassId, Option<ClassId>)>,
    pub parent_objects: Vec<ParentObject>,
    /// The first number that was widened only to share a type with another, which Scala 3 may not do.
    pub guessed_widening: Option<Span>,
    /// Whether a value is tested for, or cast to, a type of numbers. That would show such a widening.
    pub tests_number_type: bool,
    /// The first `inline match` that tests for a type. The tree does not show where scalac sees an opaque one.
    pub inline_type_test: Option<Span>,
    /// The types that some value has here, and for which scalac has another. A class stands with no arguments.
    pub inexact_types: FxHashMap<Type, Vec<Actual>>,
    /// The common ancestors, with no arguments, that stand for two types of which neither lies below the other.
    pub joined_types: FxHashSet<Type>,
    /// The unknowns that were solved by the written type of a function's parameter, or that flow into one, with that type.
    pub guessed_unknowns: FxHashMap<Type, Type>,
    /// The types that are inexact only as type arguments, at places of this variance.
    pub guessed_arguments: FxHashSet<(Variance, Type)>,
    /// The intersections of unrelated classes that have been written.
    pub intersections: Vec<Intersection>,
    /// How many times a value has been made to fit in a way that scalac may not allow: by a cast to another part of an
    /// intersection, or by two widenings in a row.
    pub doubtful_coercions: usize,
    /// The unions that have been written, to which a number may be converted.
    pub number_unions: Vec<NumberUnion>,
    /// The parameters whose default arguments have been typed.
    pub typed_defaults: FxHashSet<VariableId>,
    /// The definitions that a name has reached through an `export`.
    pub exports: Vec<Export>,
    pub written_arguments: Vec<WrittenArgument>,
    /// What scalac puts in place of each `final val` that has been asked about, if it is a constant.
    pub constants: FxHashMap<FunctionId, Option<Expr>>,
    /// The abstract setters that a `var` implements.
    pub implied_setters: Vec<ImpliedSetter>,
}
