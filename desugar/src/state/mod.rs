//! Removes mutation, loops and `return`, from a typed tree to a typed tree.
//!
//! Each variable gets a new name whenever it changes, and a write inside an object builds the object anew. That is
//! exact as long as every other name for the object is known, so the same walk follows aliases: see `store`. What a
//! function does to its caller's state is its `summary`; all functions are threaded until no summary grows.
//!
//! A function that is refused gets a second try, with `expansion` and `mirrors`, which know more and cost the prover
//! more.

mod branches;
mod calls;
mod control;
mod expansion;
mod expressions;
mod functions;
mod lambdas;
mod members;
mod mirrors;
mod mutability;
mod places;
mod primitives;
mod store;
mod summary;
mod writes;

use std::collections::BTreeSet;

use ferritic_frontend::tree::{
    Expr, ExprKind as E, FunctionId, FunctionKind, Intrinsic, Owner, Program, Statement, Type, VariableId,
};
use ferritic_source::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::hierarchy::Hierarchies;
use crate::refuse::GhostCode;
use ferritic_frontend::tree::walk::subexpressions;
use functions::Frame;
use mutability::{Mutability, is_update};
use store::Store;
use summary::{Input, Summary};

struct Threading<'a> {
    source: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    mutability: &'a Mutability,
    ghost_code: &'a GhostCode,
    assigned: &'a FxHashSet<VariableId>,
    summaries: &'a mut Vec<Summary>,
    /// Whether a summary has grown, so that what was threaded with the smaller one is to be thrown away.
    grown: bool,
    output: Program,
    /// The functions that have a second try, and whether the present one is among them.
    retried: &'a BTreeSet<FunctionId>,
    is_exact: bool,
    refused: BTreeSet<FunctionId>,
    errors: Vec<Diagnostic>,
    primitives: FxHashMap<Intrinsic, FunctionId>,
    setters: FxHashMap<FunctionId, FunctionId>,

    this: Type,
    store: Store,
    /// The statements so far of the block being written.
    statements: Vec<Statement>,
    frames: Vec<Frame>,
    /// Whether the code is part of a Boolean that has no effects, which no lambda can leave.
    is_enclosed: bool,
    /// For a variable that is bound to a call with effects, the one that holds the states too.
    packed: FxHashMap<VariableId, VariableId>,
    /// The threaded copy of each local function, and the store at its definition once that is reached.
    locals: FxHashMap<FunctionId, (FunctionId, Option<Store>)>,
}

pub fn eliminate(mut source: Program, ghost_code: &GhostCode) -> Result<Program, Vec<Diagnostic>> {
    let mut stored = members::variables(&source);
    if stored.is_empty() && !Mutability::of(&source).is_used(&source) {
        return Ok(source);
    }
    members::accessors(&mut source).map_err(|error| vec![error])?;
    'anew: loop {
        let mut program = source.clone();
        members::store(&mut program, &stored).map_err(|error| vec![error])?;
        let (mutability, mut retried) = (Mutability::of(&program), BTreeSet::new());
        control::remove(&mut program, &mutability).map_err(|error| vec![error])?;
        loop {
            let refusal = match thread(&program, &mutability, ghost_code, &retried) {
                Ok(threaded) => return Ok(threaded),
                Err(refusal) => refusal,
            };
            // A `val` that is only read stays a function, so that proofs know its value.
            let values = refusal.functions.iter().flat_map(|id| members::values_used(&program, *id, &mutability));
            if values.filter(|value| (value.0 as usize) < source.functions.len() && stored.insert(*value)).count() > 0 {
                continue 'anew;
            }
            if refusal.functions.is_subset(&retried) {
                return Err(refusal.errors);
            }
            for function in refusal.functions.into_iter().filter(|function| retried.insert(*function)) {
                expansion::expand(&mut program, function, &mutability, &refusal.summaries);
            }
        }
    }
}

struct Refusal {
    errors: Vec<Diagnostic>,
    functions: BTreeSet<FunctionId>,
    summaries: Vec<Summary>,
}

fn thread(
    source: &Program,
    mutability: &Mutability,
    ghost_code: &GhostCode,
    retried: &BTreeSet<FunctionId>,
) -> Result<Program, Refusal> {
    let hierarchies = &Hierarchies::of(source);
    let code = source
        .functions()
        .filter_map(|(_, function)| function.body.as_ref())
        .flat_map(|body| subexpressions(source, body));
    let assigned = code.filter_map(|part| match &part.kind {
        E::Assign(target, _) if let E::Variable(variable) = target.kind => Some(variable),
        _ => None,
    });
    let (assigned, mut summaries) = (&assigned.collect(), vec![Summary::default(); source.functions.len()]);
    loop {
        let mut threading = Threading {
            source,
            hierarchies,
            mutability,
            ghost_code,
            assigned,
            summaries: &mut summaries,
            grown: false,
            output: with_threaded_types(source, mutability),
            retried,
            is_exact: false,
            refused: BTreeSet::new(),
            errors: Vec::new(),
            primitives: FxHashMap::default(),
            setters: FxHashMap::default(),
            this: Type::Unit,
            store: Store::default(),
            statements: Vec::new(),
            frames: Vec::new(),
            is_enclosed: false,
            packed: FxHashMap::default(),
            locals: FxHashMap::default(),
        };
        threading.program();
        if !threading.grown {
            let Threading { output, mut errors, refused: functions, .. } = threading;
            crate::for_reports(&mut errors);
            // One mistake shows at each later use of the same names.
            errors.dedup_by(|later, first| later.message == first.message && later.span.file == first.span.file);
            return if errors.is_empty() { Ok(output) } else { Err(Refusal { errors, functions, summaries }) };
        }
    }
}

fn with_threaded_types(source: &Program, mutability: &Mutability) -> Program {
    let mut output = source.clone();
    let in_classes = output.classes.iter_mut().flatten().flat_map(|class| {
        class
            .fields
            .iter_mut()
            .map(|field| &mut field.ty)
            .chain(class.parents.iter_mut().flat_map(|parent| &mut parent.type_args))
    });
    output
        .variables
        .iter_mut()
        .map(|variable| &mut variable.ty)
        .chain(in_classes)
        .for_each(|ty| *ty = mutability.threaded(ty));
    output
}

impl Threading<'_> {
    fn program(&mut self) {
        let (source, mutability) = (self.source, self.mutability);
        for (id, function) in source.functions().filter(|(_, function)| function.annotations.intrinsic.is_none()) {
            let (inputs, mut unseen) = (mutability.inputs(source, id), Summary::default());
            for at in mutability.assumed_written(source, id) {
                unseen.allow_all(Input::Argument(at), mutability.cells(&inputs[at]));
            }
            self.learn(id, &unseen);
            if function.kind == FunctionKind::Var && !self.is_slot(id) {
                self.refuse(
                    function.name_span,
                    "a `var` in an object, or one that is overridden, is not supported; keep the state in a class and pass that"
                        .into(),
                );
            }
            let has_state = inputs.iter().chain([&function.result]).any(|ty| mutability.concerns(ty))
                || !self.summary(id).writes.is_empty();
            if function.owner != Owner::Local
                && (has_state || function.body.as_ref().is_some_and(|body| self.concerns(body)))
            {
                self.this = if matches!(function.owner, Owner::Class(_)) { inputs[0].clone() } else { Type::Unit };
                let errors = self.errors.len();
                self.is_exact = self.retried.contains(&id);
                self.function(id, id);
                self.is_exact = false;
                self.refused.extend((self.errors.len() > errors).then_some(id));
            }
        }
        for (id, class) in source.classes() {
            self.this = Type::Class(id, self.hierarchies.own_args(id));
            let threaded = |this: &mut Self, code: &Expr| {
                if this.concerns(code) { this.in_class_body(code) } else { code.clone() }
            };
            let statements = class.statements.iter().map(|statement| threaded(self, statement)).collect();
            self.output.classes[id.0 as usize].iter_mut().for_each(|class| class.statements = Vec::clone(&statements));
            if let Some(arg) = class.parents.iter().flat_map(|parent| &parent.args).find(|arg| self.concerns(arg)) {
                self.refuse(
                    arg.span,
                    "passing an argument that involves mutable state to a parent class is not supported".into(),
                );
            }
        }
    }

    fn concerns(&self, code: &Expr) -> bool {
        subexpressions(self.source, code).any(|part| match &part.kind {
            E::Assign(..) | E::While { .. } | E::Return(_) => true,
            E::Call(call)
                if is_update(&self.source[call.function]) || !self.summary(call.function).writes.is_empty() =>
            {
                true
            }
            E::Block(statements, _) if statements.iter().any(|it| matches!(it, Statement::Function(_))) => true,
            _ => self.mutability.concerns(&part.ty),
        })
    }

    fn summary(&self, function: FunctionId) -> &Summary {
        &self.summaries[function.0 as usize]
    }

    /// A method and those that it overrides must thread the same states.
    fn learn(&mut self, function: FunctionId, found: &Summary) {
        let mut all = found.clone();
        let family = || self.source[function].overrides.iter().chain([&function]).map(|member| member.0 as usize);
        family().for_each(|member| all.include(&self.summaries[member]));
        for member in family() {
            self.grown |= self.summaries[member] != all;
            self.summaries[member] = all.clone();
        }
    }

    fn refuse(&mut self, span: Span, message: String) {
        self.errors.push(Diagnostic::new(span, message));
    }
}
