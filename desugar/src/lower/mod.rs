//! Writes a tree that has no state in the core: the user's definitions, and those of the library that they reach.
//!
//! Lowering works on demand. Code that calls a function *requests* it and gets its name, and [`lower`] goes on defining
//! what has been requested until nothing is left. A data type is defined when it is first mentioned.
//!
//! `context` holds what is remembered along the way. Each of the other modules translates one feature of Scala.

mod any;
mod blocks;
mod bounds;
mod carried_bounds;
mod casts;
mod classes;
mod clauses;
mod collections;
mod context;
mod contracts;
mod conversions;
mod dispatch;
mod expressions;
mod fields;
mod floats;
mod induction;
mod intrinsics;
mod invariants;
mod laws;
mod operators;
mod output;
mod patterns;
mod refinements;
mod revealed;
mod stand_in_uses;
mod terms;
mod type_cases;
mod types;

use ferritic_frontend::tree::{self, ClassId, ClassKind, Owner};
use ferritic_systemfr::syntax::{Function, Var};

use crate::assumption::Assumption;
use crate::errors::{Errors, Fallible, unless_errors};
use crate::hierarchy::{Hierarchies, own_members};
use crate::options::{DesugarOptions, LibraryFiles};
use crate::origins::Origins;
use carried_bounds::CarriedBounds;
use clauses::HoistedClauses;
pub use clauses::SignatureClauses;
pub use collections::is_mutable_map;
use context::{Assumptions, ChoiceLabels, DataTypes, FunctionRole, NamesInScope, Requests, TypeParams};
use invariants::classes_with_invariants;
use laws::is_law;
use operators::ArithmeticMode;
pub use output::{ConstructorId, LoweredFunction, UnorderedProgram};
use refinements::LambdaRefinements;
use stand_in_uses::StandInUse;
pub use stand_in_uses::refuse_invariant_uses;
use type_cases::KnownCases;

/// The state of one translation. Each part has its own methods, and the methods of this type combine them.
struct Lowering<'a> {
    scala: &'a tree::Program,
    hierarchies: &'a Hierarchies<'a>,
    library: LibraryFiles<'a>,

    // What has been found out about the whole program so far.
    data: DataTypes,
    requests: Requests<'a>,
    type_params: TypeParams<'a>,
    carried: CarriedBounds,
    stand_in_uses: Vec<StandInUse>,
    assumptions: Assumptions<'a>,
    choices: ChoiceLabels,
    hoisted: HoistedClauses,
    lambda_refinements: LambdaRefinements,

    // What holds at the code that is being lowered.
    scope: NamesInScope<'a>,
    arithmetic: ArithmeticMode,
    known_cases: KnownCases,
    /// Whether the definition has `@induct` anywhere so far.
    has_met_induction: bool,
}

pub fn lower(
    scala: &tree::Program,
    library: LibraryFiles,
    options: DesugarOptions,
) -> Result<(UnorderedProgram, Vec<Assumption>), Errors> {
    let hierarchies = &Hierarchies::of(scala);
    let mut lowering = Lowering {
        scala,
        hierarchies,
        library,
        data: DataTypes::default(),
        requests: Requests::new(scala),
        type_params: TypeParams::new(scala, hierarchies),
        carried: CarriedBounds::default(),
        stand_in_uses: Vec::new(),
        assumptions: Assumptions::new(library),
        choices: ChoiceLabels::default(),
        hoisted: HoistedClauses::default(),
        lambda_refinements: LambdaRefinements::default(),
        scope: NamesInScope::new(scala),
        arithmetic: ArithmeticMode::new(options),
        known_cases: KnownCases::default(),
        has_met_induction: false,
    };

    // Everything that the user wrote is checked, whether or not anything uses it.
    let mut errors = Vec::new();
    lowering.find_carried_bounds();
    lowering.request_users_functions();
    for (id, class) in scala.classes() {
        if !library.is_trusted(class.span) && class.annotations.intrinsic.is_none() {
            errors.extend(lowering.data_id(id).err());
            lowering.request_duties_of_class(id);
        }
    }

    let mut functions = Vec::new();
    let mut noted = Origins::default();
    lowering.assumptions.first_new = None;
    while let Some((role, name)) = lowering.requests.next_undefined() {
        match lowering.define(&role, name) {
            Ok(function) => functions.push(LoweredFunction { function, dispatch_rank: lowering.dispatch_rank(&role) }),
            Err(error) => errors.push(error),
        }
        noted.trust.extend(lowering.assumptions.first_new.take().map(|assumption| (name, assumption)));
        noted.inductive.extend(std::mem::take(&mut lowering.has_met_induction).then_some(name));
    }
    errors.extend(revealed::refuse_hidden_loops(&lowering.data).err());
    let bound_writer = lowering.bound_writer();
    let mut program = lowering.data.into_program(functions, &lowering.requests);
    errors.extend(bound_writer.and_then(|writer| writer.write_into(&mut program).err()));
    program.stand_in_uses = lowering.stand_in_uses;
    program.origins = Origins { trust: noted.trust, inductive: noted.inductive, ..program.origins };
    unless_errors(errors, (program, lowering.assumptions.into_sorted()))
}

impl Lowering<'_> {
    fn request_users_functions(&mut self) {
        for (id, function) in self.scala.functions() {
            let is_lowered_elsewhere = function.owner == Owner::Local
                || function.annotations.intrinsic.is_some()
                || function.annotations.has(tree::Annotation::Expanded);
            if is_lowered_elsewhere || self.library.is_trusted(function.span) {
                continue;
            }
            if !self.hierarchies.is_abstract(id) {
                self.requests.request(FunctionRole::Body(id));
            }
            // It is the dispatcher of an overridden method that holds the override to that method's contracts.
            for method in std::iter::once(&id).chain(&function.overrides) {
                self.callee(*method);
            }
        }
    }

    /// Requests the functions whose checking shows that a class can be built and keeps what its ancestors promise.
    fn request_duties_of_class(&mut self, id: ClassId) {
        let scala = self.scala;
        let class = &scala[id];
        // `captured_objects` has written a function that builds any other object.
        let is_plain_object =
            class.kind == ClassKind::Object && class.fields.is_empty() && class.type_params.is_empty();
        if is_plain_object && !classes_with_invariants(scala, id).is_empty() {
            self.requests.request(FunctionRole::ObjectInstance(id));
        }
        for &ancestor in class.linearization.iter().skip(1) {
            for field in 0..scala[ancestor].fields.len() {
                self.requests.request(FunctionRole::Accessor(ancestor, field));
            }
            for (member, function) in own_members(scala, ancestor) {
                if is_law(function) || self.hierarchies.is_abstract(member) {
                    self.callee(member);
                }
            }
        }
    }

    fn define(&mut self, role: &FunctionRole, name: Var) -> Fallible<Function> {
        self.scope.start_definition(name);
        match *role {
            FunctionRole::Body(id) => self.function(id, name),
            FunctionRole::Dispatcher(method) => self.dispatcher(method, name),
            FunctionRole::UnknownOverride(method) => self.unknown_override(method, name),
            FunctionRole::Accessor(class, field) => self.accessor(class, field, name),
            FunctionRole::UnknownField(class, field) => self.unknown_field(class, field, name),
            FunctionRole::ClassInvariant(class) => self.class_invariant(class, name),
            FunctionRole::DataInvariant(leader) => self.data_invariant(leader, name),
            FunctionRole::UnknownCaseExists(class) => self.unknown_case_exists(class, name),
            FunctionRole::ObjectInstance(class) => self.object_instance(class, name),
            FunctionRole::Conversion(ref conversion, site) => self.conversion_function(conversion, name, site),
            FunctionRole::Box => self.boxing_function(name),
        }
    }
}
