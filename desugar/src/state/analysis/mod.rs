//! Works out what each function does to its caller's state, and which object each name in it stands for.
//!
//! The functions are taken one cycle of calls at a time, callees first. A walk over a body follows its aliases (see
//! `aliases`), grows the function's summary and makes its [plan](super::plan). The walks of one cycle are repeated
//! until no summary grows, and the plans of the last round are kept. The output tree is not touched here.
//!
//! There are two precisions. The fine one copies callees in (`inlining`) and repeats a write in all the places that are
//! known to hold the object (`shared_places`). That makes larger terms for the solver, and checks the invariants of
//! holders that are never used again, so it is used only for a function that the coarse one refuses.

mod aliases;
mod branches;
mod calls;
mod components;
mod constant_reads;
mod copied_contracts;
mod displaced;
mod expressions;
mod functions;
mod ghost_writes;
mod inlining;
mod intrinsics;
mod lambdas;
mod patterns;
mod shared_places;
mod temporaries;
mod variables;
mod writes;

use std::cell::Cell;
use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{
    ClassId, Expr, ExprKind as E, FunctionId, FunctionKind, LibraryClass, Program, Statement, Type, VariableId,
};
use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::WrittenArguments;
use super::lending::Lending;
use super::mutability::{Mutability, is_writing_intrinsic};
use super::places::{Root, is_constructor_parameter};
use super::plan::{Plans, Step};
use super::summary::{EffectSummary, StateInput, Summaries};
use crate::action::Action;
use crate::errors::{AliasLimit, Errors, StateError, error_at, in_source_order};
use crate::hierarchy::{Hierarchies, class_of, input_types, own_type, with_overridden};
use aliases::AliasTable;
use components::{Component, components};
pub use constant_reads::measured_array;
use functions::BodyFrame;
use temporaries::Temporaries;

/// What is known of the program's types and function values before the analysis starts.
#[derive(Clone, Copy)]
pub struct TypeFacts<'a> {
    pub hierarchies: &'a Hierarchies<'a>,
    pub mutability: &'a Mutability,
    pub lending: &'a Lending,
}

/// Adds to the program the variables that the plans mention.
pub fn analyse(program: &mut Program, facts: TypeFacts) -> Result<(Plans, WrittenArguments), Errors> {
    let mut summaries = Summaries::default();
    let mut all = Findings::default();
    for component in components(program) {
        let mut found = analyse_component(program, facts, &mut summaries, &component, &FxHashMap::default());
        if !found.refused.is_empty() {
            let mut fine = FxHashMap::default();
            for function in &found.refused {
                fine.insert(*function, inlining::inline_into(program, *function, facts.mutability, &summaries));
            }
            for function in &found.summarised {
                summaries.remove(function);
            }
            found = analyse_component(program, facts, &mut summaries, &component, &fine);
        }
        program.variables.extend(found.temporaries.into_variables());
        all.plans.functions.extend(found.plans.functions);
        all.plans.class_statements.extend(found.plans.class_statements);
        all.errors.extend(found.errors);
    }
    if all.errors.is_empty() {
        return Ok((all.plans, written_arguments(&summaries)));
    }
    // One mistake shows again at each later use of the same names, and is reported only at the first.
    let mut errors = in_source_order(all.errors);
    errors.dedup_by(|later, first| later.problem == first.problem && later.span.file == first.span.file);
    Err(errors)
}

fn written_arguments(summaries: &Summaries) -> WrittenArguments {
    let place = |input: &StateInput| if let StateInput::Argument(at) = input { Some(*at) } else { None };
    let places =
        summaries.iter().map(|(id, summary)| (*id, summary.writes.keys().filter_map(place).collect::<Vec<_>>()));
    places.filter(|(_, places)| !places.is_empty()).collect()
}

/// What the analysis of a component has made.
#[derive(Default)]
struct Findings {
    plans: Plans,
    temporaries: Temporaries,
    errors: Errors,
    /// The functions that the errors are in.
    refused: BTreeSet<FunctionId>,
    /// The functions whose summaries have grown, local ones included.
    summarised: FxHashSet<FunctionId>,
}

/// The walks over the code of one component.
struct Analysis<'a> {
    program: &'a Program,
    mutability: &'a Mutability,
    lending: &'a Lending,
    hierarchies: &'a Hierarchies<'a>,
    summaries: &'a mut Summaries,
    /// Whether a summary has grown in this round, so that the plans that rest on the smaller one are wrong.
    summary_grew: bool,
    findings: Findings,
    /// What holds in the function that is being walked.
    walk: Walk,
}

/// The state of one walk over a function that is not local, or over a statement of a class.
#[derive(Default)]
struct Walk {
    /// The type of `this`, if there is one.
    this: Option<Type>,
    /// Whether the precision is the fine one, so that `shared_places` are recorded.
    tracks_shared_places: bool,
    /// What has made that precision coarser after all.
    limit_hit: Cell<Option<AliasLimit>>,
    /// Whether the function computes the first values of an instance's members.
    in_initialiser: bool,
    /// The `var`s that some code assigns to.
    assigned: FxHashSet<VariableId>,
    aliases: AliasTable,
    /// The steps so far of the block being planned.
    steps: Vec<Step>,
    /// The functions and lambdas around the code, outermost first.
    frames: Vec<BodyFrame>,
    /// Whether the code is part of a Boolean that has no effects, out of which no lambda can get.
    in_pure_condition: bool,
    /// The mark of the node that is being walked.
    in_ghost_code: bool,
    /// Whether the code is part of a read of something that never changes.
    in_constant_read: bool,
    /// The variables that were owners from the start, and so are their own first versions.
    declared_owners: FxHashSet<VariableId>,
    /// The roots that have been made to hold intermediate values, in order.
    intermediates: Vec<Root>,
    /// For a variable that is bound to a call with effects, the one that names all the outputs of that call.
    outputs_of: FxHashMap<VariableId, VariableId>,
    /// The alias table at the definition of each local function in scope, once the walk has got there.
    local_functions: FxHashMap<FunctionId, Option<AliasTable>>,
}

/// The functions in `fine` are analysed at the fine precision. Each has the limit that was hit in preparing it.
fn analyse_component(
    program: &Program,
    facts: TypeFacts,
    summaries: &mut Summaries,
    component: &Component,
    fine: &FxHashMap<FunctionId, Option<AliasLimit>>,
) -> Findings {
    let TypeFacts { hierarchies, mutability, lending } = facts;
    let findings = Findings { temporaries: Temporaries::after(program), ..Findings::default() };
    let walk = Walk::default();
    let mut analysis =
        Analysis { program, mutability, lending, hierarchies, summaries, summary_grew: true, findings, walk };
    while std::mem::take(&mut analysis.summary_grew) {
        let Findings { mut temporaries, summarised, .. } = analysis.findings;
        temporaries.start_round();
        analysis.findings = Findings { temporaries, summarised, ..Findings::default() };
        match component {
            Component::Functions { members, is_recursive } => {
                for member in members {
                    analysis.definition(*member, *is_recursive, fine.get(member));
                }
            }
            Component::ClassBody(class) => analysis.class_body(*class),
        }
    }
    analysis.findings
}

impl Analysis<'_> {
    /// Plans a function that is not local, unless it has nothing to do with state.
    fn definition(&mut self, id: FunctionId, is_recursive: bool, fine: Option<&Option<AliasLimit>>) {
        let function = &self.program[id];
        self.assume_declared_effects(id);
        if function.kind == FunctionKind::Var && !is_constructor_parameter(self.program, id) {
            self.refuse(function.name_span, StateError::StaticOrOverriddenVar);
        }
        let inputs = input_types(self.program, id);
        let needs_plan = inputs.iter().chain([&function.result]).any(|ty| self.mutability.mentions_state(ty))
            || self.may_write(id)
            || function.body.as_ref().is_some_and(|body| self.involves_state(body));
        if !needs_plan {
            return;
        }
        let earlier_errors = self.findings.errors.len();
        self.start_walk(class_of(function), function.body.as_ref());
        self.walk.tracks_shared_places = fine.is_some();
        self.walk.limit_hit.set(fine.copied().flatten());
        self.walk.in_initialiser = function.construction.is_some();
        let plan = self.function(id, is_recursive);
        self.walk.limit_hit.take();
        self.findings.plans.functions.push((id, plan));
        if self.findings.errors.len() > earlier_errors {
            self.findings.refused.insert(id);
        }
    }

    fn class_body(&mut self, id: ClassId) {
        let class = &self.program[id];
        for (at, statement) in class.statements.iter().enumerate() {
            if self.involves_state(statement) {
                self.start_walk(Some(id), Some(statement));
                let plan = self.class_statement(statement);
                self.findings.plans.class_statements.push((id, at, plan));
            }
        }
        let mut args = class.parents.iter().flat_map(|parent| &parent.args);
        if let Some(arg) = args.find(|arg| !self.is_constant_parameter(arg) && self.involves_state(arg)) {
            self.refuse(arg.span, StateError::StateInParentArgument);
        }
    }

    /// Whether the code just reads a parameter of its class that no write can affect, though the instance has state.
    fn is_constant_parameter(&self, code: &Expr) -> bool {
        let E::Field(receiver, class, at) = &code.kind else { return false };
        let field = &self.program[*class].fields[*at];
        let is_tag = matches!(field.ty, Type::Class(tag, _) if self.program[tag].known == Some(LibraryClass::ClassTag));
        matches!(receiver.kind, E::This) && !field.mutable && (is_tag || !self.mutability.mentions_state(&field.ty))
    }

    fn start_walk(&mut self, class: Option<ClassId>, code: Option<&Expr>) {
        self.walk = Walk { this: class.map(|class| own_type(self.program, class)), ..Walk::default() };
        for part in code.into_iter().flat_map(|code| subexpressions(self.program, code)) {
            if let Action::Assigns(Expr { kind: E::Variable(variable), .. }) = Action::of(part) {
                self.walk.assigned.insert(*variable);
            }
        }
    }

    /// Whether the code may have to be rewritten. A local function counts, since it has a summary to be found.
    fn involves_state(&self, code: &Expr) -> bool {
        subexpressions(self.program, code).any(|part| {
            let has_effect = match Action::of(part) {
                Action::Assigns(_) | Action::Jumps => true,
                Action::Calls(call) => self.may_write(call.function),
                Action::Applies(_) | Action::Builds(..) | Action::Computes => false,
            };
            has_effect || defines_function(part) || self.mutability.mentions_state(&part.ty)
        })
    }

    fn may_write(&self, function: FunctionId) -> bool {
        is_writing_intrinsic(&self.program[function])
            || self.summaries.get(&function).is_some_and(|summary| !summary.writes.is_empty())
    }

    fn summary(&self, function: FunctionId) -> EffectSummary {
        self.summaries.get(&function).cloned().unwrap_or_default()
    }

    /// A call of a method may run any override, and all must give back the same states. So they share one summary.
    fn grow_summary(&mut self, function: FunctionId, found: &EffectSummary) {
        let mut all = found.clone();
        for member in with_overridden(self.program, function) {
            all.include(&self.summary(member));
        }
        for member in with_overridden(self.program, function) {
            if self.summary(member) != all {
                self.summary_grew = true;
                self.findings.summarised.insert(member);
                self.summaries.insert(member, all.clone());
            }
        }
    }

    fn refuse(&mut self, span: Span, error: StateError) {
        let error = match self.walk.limit_hit.get() {
            Some(limit) => StateError::AfterLimit(Box::new(error), limit),
            None => error,
        };
        self.findings.errors.push(error_at(span, error));
    }
}

fn defines_function(code: &Expr) -> bool {
    let E::Block(statements, _) = &code.kind else { return false };
    statements.iter().any(|statement| matches!(statement, Statement::Function(_)))
}
