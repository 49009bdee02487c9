//! Removes mutation, loops and `return`. It takes a typed tree and gives a typed tree.
//!
//! `members` moves the state in the body of a class into fields, and `control` turns loops and `return` into local
//! functions and branches. What is left is *threading*: a variable gets a new version whenever it changes, a write
//! inside an object builds that object anew, and a function gives back the new state of what it wrote to. So
//! `def tick(c: Counter): Unit = c.n += 1` becomes a function that gives `((), Counter(c.n + 1))`.
//!
//! That is exact only if every other name for a written object is known, so the same walk follows aliases: see
//! `aliases`. What a function does to its caller's state is its `summary`, and all the functions are threaded again and
//! again until no summary grows.
//!
//! A function that is refused gets a second try, with `inlining` and `shared_places`. Those can tell more, but they
//! make larger terms for the solver.

mod aliases;
mod branches;
mod calls;
pub(crate) mod control;
mod expressions;
mod functions;
mod inlining;
mod intrinsics;
mod lambdas;
pub(crate) mod members;
pub(crate) mod mutability;
mod patterns;
mod places;
mod shared_places;
mod summary;
mod variables;
mod writes;

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::{roots, subexpressions};
use ferritic_frontend::tree::{
    ClassId, Expr, ExprKind as E, FunctionId, FunctionKind, Intrinsic, Owner, Program, Statement, Type, VariableId,
};
use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::action::Action;
use crate::build;
use crate::errors::{Errors, StateError, error_at, in_source_order};
use crate::hierarchy::{Hierarchies, class_of, input_types, own_type, with_overridden};
use aliases::AliasTable;
use functions::{BodyFrame, LocalFunction};
use mutability::{Mutability, is_writing_intrinsic};
use summary::{EffectSummary, StateInput};

/// For each function that writes to its arguments, their places, with the receiver first. It gives their new states in
/// that order, after its result.
pub type WrittenArguments = FxHashMap<FunctionId, Vec<usize>>;

pub fn eliminate(mut source: Program) -> Result<(Program, WrittenArguments), Errors> {
    let mut stored = members::storable_vars(&source);
    if stored.is_empty() && !Mutability::of(&source).has_effects(&source) {
        return Ok((source, WrittenArguments::default()));
    }
    members::vars_to_accessors(&mut source).map_err(|error| vec![error])?;
    'with_more_fields: loop {
        let mut program = source.clone();
        members::store_in_fields(&mut program, &stored).map_err(|error| vec![error])?;
        let mutability = Mutability::of(&program);
        control::remove_loops_and_returns(&mut program, &mutability).map_err(|error| vec![error])?;
        let mut retried = BTreeSet::new();
        loop {
            let failure = match thread(&program, &mutability, &retried) {
                Ok(threaded) => return Ok(threaded),
                Err(failure) => failure,
            };
            // A `val` with a mutable value becomes a field only if a refused function reads it. Otherwise it stays a
            // function, so that proofs know its value.
            let stored_before = stored.len();
            for function in &failure.refused {
                let vals = members::mutable_vals_read_by(&program, *function, &mutability);
                stored.extend(vals.into_iter().filter(|val| (val.0 as usize) < source.functions.len()));
            }
            if stored.len() > stored_before {
                continue 'with_more_fields;
            }
            if failure.refused.is_subset(&retried) {
                return Err(failure.errors);
            }
            for function in failure.refused {
                if retried.insert(function) {
                    inlining::inline_into(&mut program, function, &mutability, &failure.summaries);
                }
            }
        }
    }
}

/// Why threading a program failed, with what a second try needs.
struct ThreadingFailure {
    errors: Errors,
    /// The top-level functions that the errors are in.
    refused: BTreeSet<FunctionId>,
    summaries: Vec<EffectSummary>,
}

/// One round of threading, over all the functions of a program.
struct Threading<'a> {
    // What all the rounds share.
    source: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    mutability: &'a Mutability,
    /// The `var`s that some code assigns to.
    assigned: &'a FxHashSet<VariableId>,
    /// The functions that are having their second try.
    retried: &'a BTreeSet<FunctionId>,
    /// Indexed by function.
    summaries: &'a mut Vec<EffectSummary>,

    // What this round makes.
    /// Whether a summary has grown, so that what was threaded with the smaller one has to be thrown away.
    summary_grew: bool,
    output: Program,
    errors: Errors,
    refused: BTreeSet<FunctionId>,
    /// The functions that have been added to the output, for each intrinsic and for each member that is written to.
    intrinsics: FxHashMap<Intrinsic, FunctionId>,
    setters: FxHashMap<FunctionId, FunctionId>,

    // What holds at the code that is being threaded.
    /// The type of `this`.
    this: Type,
    /// Whether the function is on its second try, so that `shared_places` are recorded.
    tracks_shared_places: bool,
    aliases: AliasTable,
    /// The statements so far of the block being written.
    statements: Vec<Statement>,
    /// The functions and lambdas around the code, outermost first.
    frames: Vec<BodyFrame>,
    /// Whether the code is part of a Boolean that has no effects, out of which no lambda can get.
    in_pure_condition: bool,
    /// The mark of the node that is being threaded.
    in_ghost_code: bool,
    /// For a variable that is bound to a call with effects, the one that holds the new states too.
    packed_calls: FxHashMap<VariableId, VariableId>,
    local_functions: FxHashMap<FunctionId, LocalFunction>,
}

fn thread(
    source: &Program,
    mutability: &Mutability,
    retried: &BTreeSet<FunctionId>,
) -> Result<(Program, WrittenArguments), ThreadingFailure> {
    let hierarchies = &Hierarchies::of(source);
    let assigned = &assigned_variables(source);
    let mut summaries = vec![EffectSummary::default(); source.functions.len()];
    loop {
        let mut threading = Threading {
            source,
            hierarchies,
            mutability,
            assigned,
            retried,
            summaries: &mut summaries,
            summary_grew: false,
            output: with_threaded_types(source, mutability),
            errors: Vec::new(),
            refused: BTreeSet::new(),
            intrinsics: FxHashMap::default(),
            setters: FxHashMap::default(),
            this: Type::Unit,
            tracks_shared_places: false,
            aliases: AliasTable::default(),
            statements: Vec::new(),
            frames: Vec::new(),
            in_pure_condition: false,
            in_ghost_code: false,
            packed_calls: FxHashMap::default(),
            local_functions: FxHashMap::default(),
        };
        for (id, function) in source.functions() {
            if function.annotations.intrinsic.is_none() {
                threading.definition(id);
            }
        }
        for (id, _) in source.classes() {
            threading.class_body(id);
        }
        let Threading { summary_grew, output, errors, refused, .. } = threading;
        if summary_grew {
            continue;
        }
        if errors.is_empty() {
            return Ok((output, written_arguments(&summaries)));
        }
        // One mistake shows again at each later use of the same names, and is reported only at the first.
        let mut errors = in_source_order(errors);
        errors.dedup_by(|later, first| later.problem == first.problem && later.span.file == first.span.file);
        return Err(ThreadingFailure { errors, refused, summaries });
    }
}

fn written_arguments(summaries: &[EffectSummary]) -> WrittenArguments {
    let place = |input: &StateInput| if let StateInput::Argument(at) = input { Some(*at) } else { None };
    let places = summaries.iter().map(|summary| summary.writes.keys().filter_map(place).collect::<Vec<_>>());
    (0..).map(FunctionId).zip(places).filter(|(_, places)| !places.is_empty()).collect()
}

fn assigned_variables(program: &Program) -> FxHashSet<VariableId> {
    let mut assigned = FxHashSet::default();
    for root in roots(program) {
        for part in subexpressions(program, root) {
            if let Action::Assigns(Expr { kind: E::Variable(variable), .. }) = Action::of(part) {
                assigned.insert(*variable);
            }
        }
    }
    assigned
}

/// A copy of the program in which the variables and the classes have their [threaded](Mutability::threaded) types.
fn with_threaded_types(source: &Program, mutability: &Mutability) -> Program {
    let mut output = source.clone();
    for variable in &mut output.variables {
        variable.ty = mutability.threaded(&variable.ty);
    }
    for class in output.classes.iter_mut().flatten() {
        for field in &mut class.fields {
            field.ty = mutability.threaded(&field.ty);
        }
        for arg in class.parents.iter_mut().flat_map(|parent| &mut parent.type_args) {
            *arg = mutability.threaded(arg);
        }
    }
    output
}

impl Threading<'_> {
    /// Threads a function, unless it has nothing to do with state or is local. A local one is threaded with its block.
    fn definition(&mut self, id: FunctionId) {
        let function = &self.source[id];
        let inputs = input_types(self.source, id);
        let mut assumed = EffectSummary::default();
        for at in self.mutability.assumed_written(self.source, id) {
            assumed.allow_any_write(StateInput::Argument(at), self.mutability.kinds_in(&inputs[at]));
        }
        self.grow_summary(id, &assumed);
        if function.kind == FunctionKind::Var && !self.is_constructor_parameter(id) {
            self.refuse(function.name_span, StateError::StaticOrOverriddenVar);
        }
        if function.owner == Owner::Local {
            return;
        }
        let needs_threading = inputs.iter().chain([&function.result]).any(|ty| self.mutability.mentions_state(ty))
            || !self.summary(id).writes.is_empty()
            || function.body.as_ref().is_some_and(|body| self.involves_state(body));
        if !needs_threading {
            return;
        }
        let earlier_errors = self.errors.len();
        self.this = class_of(function).map_or(Type::Unit, |class| own_type(self.source, class));
        self.tracks_shared_places = self.retried.contains(&id);
        self.function(id, id);
        self.tracks_shared_places = false;
        if self.errors.len() > earlier_errors {
            self.refused.insert(id);
        }
    }

    fn class_body(&mut self, id: ClassId) {
        let class = &self.source[id];
        self.this = own_type(self.source, id);
        for (at, statement) in class.statements.iter().enumerate() {
            if self.involves_state(statement) {
                build::class_mut(&mut self.output, id).statements[at] = self.class_statement(statement);
            }
        }
        if let Some(arg) = class.parents.iter().flat_map(|parent| &parent.args).find(|arg| self.involves_state(arg)) {
            self.refuse(arg.span, StateError::StateInParentArgument);
        }
    }

    /// Whether threading may have to change the code. A local function counts, since it has a summary to be found.
    fn involves_state(&self, code: &Expr) -> bool {
        subexpressions(self.source, code).any(|part| {
            let has_effect = match Action::of(part) {
                Action::Assigns(_) | Action::Jumps => true,
                Action::Calls(call) => self.may_write(call.function),
                Action::Applies(_) | Action::Builds(..) | Action::Computes => false,
            };
            has_effect || defines_function(part) || self.mutability.mentions_state(&part.ty)
        })
    }

    fn may_write(&self, function: FunctionId) -> bool {
        is_writing_intrinsic(&self.source[function]) || !self.summary(function).writes.is_empty()
    }

    fn summary(&self, function: FunctionId) -> &EffectSummary {
        &self.summaries[function.0 as usize]
    }

    /// A method and those that it overrides must give back the same states, so they share one summary.
    fn grow_summary(&mut self, function: FunctionId, found: &EffectSummary) {
        let mut all = found.clone();
        for member in with_overridden(self.source, function) {
            all.include(self.summary(member));
        }
        for member in with_overridden(self.source, function) {
            self.summary_grew |= *self.summary(member) != all;
            self.summaries[member.0 as usize] = all.clone();
        }
    }

    fn refuse(&mut self, span: Span, error: StateError) {
        self.errors.push(error_at(span, error));
    }
}

fn defines_function(code: &Expr) -> bool {
    let E::Block(statements, _) = &code.kind else { return false };
    statements.iter().any(|statement| matches!(statement, Statement::Function(_)))
}
