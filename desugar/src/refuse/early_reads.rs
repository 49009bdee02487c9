//! Refuses a strict `val` that may be read before its initialiser has run.
//!
//! In `object A { val x = y + 1; val y = 2 }` the JVM reads `y` as zero. The core has no such state: a `val` is a
//! function there, and `x` would be proved to be 3. The `val`s of objects and those of instances are checked apart.

use ferritic_frontend::tree::walk::{children, subexpressions};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner, Pattern, PatternKind,
    Program, Statement, VariableId,
};
use ferritic_source::{Located, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::action::{Action, operands};
use crate::errors::{DesugarError, Errors, JvmMismatch, error_at, unless_errors};
use crate::hierarchy::{Hierarchies, own_members, parameter_of};
use crate::options::LibraryFiles;

pub fn early_reads(program: &Program, hierarchies: &Hierarchies, library: LibraryFiles) -> Result<(), Errors> {
    let order = InitialisationOrder::of(program, hierarchies, library);
    let mut errors = Vec::new();
    for vals in order.namespaces.values() {
        errors.extend(vals.iter().filter_map(|val| order.early_read_in_namespace(*val, vals)));
    }
    for (id, class) in program.classes() {
        if !library.is_trusted(class.span) && hierarchies.constructor_of(id).is_some() {
            errors.extend(order.early_read_in_instance(id));
        }
    }
    unless_errors(errors, ())
}

fn is_strict(function: &Function) -> bool {
    matches!(function.kind, FunctionKind::Val | FunctionKind::Var) && !function.annotations.has(Annotation::Inline)
}

/// An initialiser that only makes a function runs none of its code yet.
fn runs_at_once(initialiser: &Expr) -> bool {
    !matches!(initialiser.kind, E::Lambda(..))
}

/// Answers what runs when an object or an instance is initialised, and in which order.
struct InitialisationOrder<'p> {
    program: &'p Program,
    hierarchies: &'p Hierarchies<'p>,
    /// The user's strict `val`s in each object or package.
    namespaces: FxHashMap<u32, Vec<FunctionId>>,
    overriders: FxHashMap<FunctionId, Vec<FunctionId>>,
}

/// One piece of code that building an instance runs.
struct ConstructionStep<'p> {
    /// The `val` that it initialises, unless it is a statement.
    val: Option<FunctionId>,
    code: &'p Expr,
}

impl<'p> InitialisationOrder<'p> {
    fn of(program: &'p Program, hierarchies: &'p Hierarchies<'p>, library: LibraryFiles) -> InitialisationOrder<'p> {
        let mut namespaces: FxHashMap<u32, Vec<FunctionId>> = FxHashMap::default();
        let mut overriders: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
        for (id, function) in program.functions() {
            for overridden in &function.overrides {
                overriders.entry(*overridden).or_default().push(id);
            }
            if let Owner::Static { namespace } = function.owner
                && is_strict(function)
                && !library.is_trusted(function.span)
            {
                namespaces.entry(namespace).or_default().push(id);
            }
        }
        InitialisationOrder { program, hierarchies, namespaces, overriders }
    }

    fn error(&self, read: FunctionId, initialiser: Span) -> Located<DesugarError> {
        error_at(initialiser, JvmMismatch::EarlyRead { value: self.program[read].name.clone() })
    }

    fn overriders(&self, function: FunctionId) -> &[FunctionId] {
        self.overriders.get(&function).map_or(&[], Vec::as_slice)
    }

    /// Every function that some code may run, those in its lambdas included. `initialised_by` gives the `val`s that are
    /// computed when a namespace is first touched.
    fn reached_from(&self, code: &'p Expr, initialised_by: impl Fn(u32) -> &'p [FunctionId]) -> Vec<FunctionId> {
        let mut seen_functions = FxHashSet::default();
        let mut seen_classes = FxHashSet::default();
        let mut found = Vec::new();
        let mut pending = vec![code];
        while let Some(code) = pending.pop() {
            for expr in subexpressions(self.program, code) {
                match Action::of(expr) {
                    Action::Calls(call) => {
                        let mut may_run = [&[call.function], self.overriders(call.function)].concat();
                        if let Owner::Static { namespace } = self.program[call.function].owner {
                            may_run.extend(initialised_by(namespace));
                        }
                        for function in may_run {
                            if seen_functions.insert(function) {
                                found.push(function);
                                pending.extend(&self.program[function].body);
                            }
                        }
                    }
                    Action::Builds(class, _) => {
                        if seen_classes.insert(class) {
                            pending.extend(self.construction(class).into_iter().map(|step| step.code));
                            pending.extend(self.parent_arguments(class));
                        }
                    }
                    // A lambda's code is counted where the lambda is made.
                    Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => {}
                }
            }
        }
        found
    }

    fn parent_arguments(&self, class: ClassId) -> impl Iterator<Item = &'p Expr> {
        let program = self.program;
        let parents = program[class].linearization.iter().flat_map(|ancestor| &program[*ancestor].parents);
        parents.flat_map(|parent| &parent.args)
    }

    /// `vals` are all those of the namespace of `val`, which are initialised in the order written.
    fn early_read_in_namespace(&'p self, val: FunctionId, vals: &[FunctionId]) -> Option<Located<DesugarError>> {
        let function = &self.program[val];
        let code = function.body.as_ref().filter(|code| runs_at_once(code))?;
        // Touching another object initialises it, and that may come back to this one.
        let initialised_by = |namespace| match self.namespaces.get(&namespace) {
            Some(others) if function.owner != (Owner::Static { namespace }) => &others[..],
            Some(_) | None => &[],
        };
        let is_unset = |read: &FunctionId| vals.contains(read) && self.program[*read].span >= function.span;
        let read = self.reached_from(code, initialised_by).into_iter().find(is_unset)?;
        Some(self.error(read, function.name_span))
    }

    /// What building an instance runs, in order: the body of each ancestor, and last that of the class itself.
    fn construction(&self, class: ClassId) -> Vec<ConstructionStep<'p>> {
        let mut steps = Vec::new();
        for &ancestor in self.program[class].linearization.iter().rev() {
            let first = steps.len();
            for (id, member) in own_members(self.program, ancestor) {
                // A constructor parameter is set before any body runs.
                if let Some(code) = &member.body
                    && is_strict(member)
                    && parameter_of(self.program, id).is_none()
                {
                    steps.push(ConstructionStep { val: Some(id), code });
                }
            }
            steps.extend(self.program[ancestor].statements.iter().map(|code| ConstructionStep { val: None, code }));
            steps[first..].sort_by_key(|step| step.code.span);
        }
        steps
    }

    fn early_read_in_instance(&self, class: ClassId) -> Option<Located<DesugarError>> {
        let steps = self.construction(class);
        for (at, step) in steps.iter().enumerate() {
            let unset: Vec<FunctionId> = steps[at..].iter().filter_map(|later| later.val).collect();
            if unset.is_empty() || !runs_at_once(step.code) {
                continue;
            }
            let mut flow = InstanceFlow {
                order: self,
                class,
                step: step.code,
                unset: &unset,
                aliases: FxHashSet::default(),
                entered: FxHashSet::default(),
            };
            if let Err(read) = flow.follow(step.code, ThisObject::Instance) {
                return Some(self.error(read, step.code.span));
            }
        }
        None
    }
}

/// What `this` refers to in the code being followed.
#[derive(Clone, Copy, PartialEq)]
enum ThisObject {
    /// The instance that is being built.
    Instance,
    Other,
}

/// Follows the instance being built through one step, to tell its own `val`s from those of finished instances.
/// Each method fails with an unset `val` that the code may read.
struct InstanceFlow<'a, 'p> {
    order: &'a InitialisationOrder<'p>,
    class: ClassId,
    step: &'p Expr,
    /// The instance's `val`s that this step or a later one initialises.
    unset: &'a [FunctionId],
    /// The variables that may hold the instance.
    aliases: FxHashSet<VariableId>,
    /// Each function that has been followed, with which of its operands were the instance.
    entered: FxHashSet<(FunctionId, Vec<bool>)>,
}

impl<'p> InstanceFlow<'_, 'p> {
    fn is_instance(&self, expr: &Expr, this: ThisObject) -> bool {
        if let E::Upcast(inner) | E::Cast(inner) = &expr.kind {
            return self.is_instance(inner, this);
        }
        if let E::Variable(variable) = &expr.kind {
            return self.aliases.contains(variable);
        }
        matches!(expr.kind, E::This) && this == ThisObject::Instance
    }

    /// Notes the variables that a pattern binds to the whole of its subject, which is the instance.
    fn add_aliases(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Bind(variable, inner) => {
                self.aliases.insert(*variable);
                self.add_aliases(inner);
            }
            PatternKind::Extractor { subject, .. } => {
                self.aliases.insert(*subject);
            }
            PatternKind::Wildcard | PatternKind::TypeTest | PatternKind::Equals(_) => {}
            PatternKind::Constructor(_) | PatternKind::Tuple(_) | PatternKind::Alternatives(_) => {}
        }
    }

    fn follow(&mut self, expr: &'p Expr, this: ThisObject) -> Result<(), FunctionId> {
        // A use of the instance that is understood is taken out of `parts` below, so this is one that is not.
        if self.is_instance(expr, this) {
            return self.lose_track();
        }
        let mut parts = children(self.order.program, expr);
        match &expr.kind {
            // These look at constructor parameters alone.
            E::Field(..) | E::Operator(..) | E::Decreases(_) => parts.retain(|part| !self.is_instance(part, this)),
            E::Match(scrutinee, cases) => {
                if self.is_instance(scrutinee, this) {
                    for case in cases {
                        self.add_aliases(&case.pattern);
                    }
                    parts.remove(0);
                }
            }
            E::Block(statements, _) => {
                for statement in statements {
                    if let Statement::Let(variable, value) = statement
                        && self.is_instance(value, this)
                    {
                        self.aliases.insert(*variable);
                        parts.retain(|part| !std::ptr::eq(*part, value));
                    }
                }
            }
            E::Call(call) => {
                parts.retain(|part| !self.is_instance(part, this));
                self.follow_call(call, this)?;
            }
            E::Literal(_) | E::Variable(_) | E::This | E::Apply(..) | E::Lambda(..) | E::New(_) | E::Tuple(_) => {}
            E::Project(..) | E::Repeated(_) | E::Convert(_) | E::Upcast(_) | E::Cast(_) | E::If(..) => {}
            E::Ensuring { .. } | E::Require(_) | E::Assert(_) | E::While { .. } | E::Assign(..) | E::Return(_) => {}
            E::Throw | E::Unimplemented | E::Hidden => {}
        }
        parts.into_iter().try_for_each(|part| self.follow(part, this))
    }

    /// Goes into each function that a call may run, if it is given the instance.
    fn follow_call(&mut self, call: &Call, this: ThisObject) -> Result<(), FunctionId> {
        let passed: Vec<bool> = operands(call).map(|operand| self.is_instance(operand, this)).collect();
        if !passed.contains(&true) {
            return Ok(());
        }
        let is_on_instance = call.receiver.is_some() && passed[0];
        let targets = if call.is_super {
            vec![call.function]
        } else if is_on_instance {
            vec![self.order.hierarchies.resolve(call.function, self.class)]
        } else {
            [self.order.overriders(call.function), &[call.function]].concat()
        };
        for target in targets {
            let this_there = if is_on_instance {
                ThisObject::Instance
            } else if self.order.program[target].owner == Owner::Local {
                this
            } else {
                ThisObject::Other
            };
            self.enter(target, &passed, this_there)?;
        }
        Ok(())
    }

    fn enter(&mut self, target: FunctionId, passed: &[bool], this: ThisObject) -> Result<(), FunctionId> {
        if this == ThisObject::Instance && self.unset.contains(&target) {
            return Err(target);
        }
        let function = &self.order.program[target];
        let for_params = &passed[passed.len() - function.params.len()..];
        for (param, is_instance) in function.params.iter().zip(for_params) {
            if *is_instance {
                self.aliases.insert(*param);
            }
        }
        let Some(body) = &function.body else { return self.lose_track() };
        if self.entered.insert((target, passed.to_vec())) { self.follow(body, this) } else { Ok(()) }
    }

    /// The instance goes where it cannot be followed, so any `val` that the step may read may be its own.
    fn lose_track(&self) -> Result<(), FunctionId> {
        let reached = self.order.reached_from(self.step, |_| &[]);
        match reached.into_iter().find(|read| self.unset.contains(read)) {
            Some(read) => Err(read),
            None => Ok(()),
        }
    }
}
