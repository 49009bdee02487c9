//! A strict `val` that is read before its initialiser has run holds zero or `null`. The core has no such state, so a
//! program in which that may happen is refused.

use ferritic_frontend::tree::{
    Annotation, ClassId, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner, Pattern, PatternKind, Program,
    Statement, Type, VariableId,
};
use ferritic_source::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::{children, subexpressions};

pub fn early_reads(
    program: &Program,
    hierarchies: &Hierarchies,
    is_library: &dyn Fn(Span) -> bool,
) -> Result<(), Vec<Diagnostic>> {
    let mut namespaces: FxHashMap<u32, Vec<FunctionId>> = FxHashMap::default();
    let mut overriders: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
    for (id, function) in program.functions() {
        function.overrides.iter().for_each(|overridden| overriders.entry(*overridden).or_default().push(id));
        if let (Owner::Static { namespace }, true) = (function.owner, is_strict(function) && !is_library(function.span))
        {
            namespaces.entry(namespace).or_default().push(id);
        }
    }
    let search = Search { program, hierarchies, namespaces, overriders };
    let mut errors = Vec::new();
    for vals in search.namespaces.values() {
        errors.extend(vals.iter().filter_map(|val| search.in_namespace(*val, vals)));
    }
    for (id, _) in program.classes().filter(|(id, class)| !is_library(class.span) && hierarchies.case_of(*id).is_some())
    {
        errors.extend(search.in_instance(id));
    }
    crate::for_reports(&mut errors);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn is_strict(function: &Function) -> bool {
    matches!(function.kind, FunctionKind::Val | FunctionKind::Var) && !function.annotations.has(Annotation::Inline)
}

/// The code that an initialiser runs at once: none, if it only makes a function.
fn eager(initialiser: &Expr) -> Option<&Expr> {
    Some(initialiser).filter(|code| !matches!(code.kind, E::Lambda(..)))
}

struct Search<'p> {
    program: &'p Program,
    hierarchies: &'p Hierarchies<'p>,
    namespaces: FxHashMap<u32, Vec<FunctionId>>,
    overriders: FxHashMap<FunctionId, Vec<FunctionId>>,
}

impl<'p> Search<'p> {
    fn error(&self, read: FunctionId, initialiser: Span) -> Diagnostic {
        let message = format!(
            "this may read `{}` before it is initialised; move that earlier, or make it a `lazy val` or a `def`",
            self.program[read].name
        );
        Diagnostic::new(initialiser, message)
    }

    /// Every function that some code may run, lambdas included. `entering` is told of each namespace that is touched,
    /// and gives the functions that this runs.
    fn reached(&self, code: &'p Expr, entering: impl Fn(u32) -> &'p [FunctionId]) -> Vec<FunctionId> {
        let (mut seen, mut found, mut pending) = (FxHashSet::default(), Vec::new(), vec![code]);
        while let Some(code) = pending.pop() {
            for expr in subexpressions(self.program, code) {
                let mut run: Vec<FunctionId> = Vec::new();
                match (&expr.kind, &expr.ty) {
                    (E::Call(call), _) => {
                        run.push(call.function);
                        run.extend(self.overriders.get(&call.function).into_iter().flatten());
                        if let Owner::Static { namespace } = self.program[call.function].owner {
                            run.extend(entering(namespace));
                        }
                    }
                    (E::New(_), Type::Class(class, _)) if seen.insert(Err(*class)) => {
                        pending.extend(self.steps(*class).into_iter().map(|(_, code)| code));
                        let parents =
                            self.program[*class].linearization.iter().flat_map(|class| &self.program[*class].parents);
                        pending.extend(parents.flat_map(|parent| &parent.args));
                    }
                    _ => {}
                }
                for function in run.into_iter().filter(|function| seen.insert(Ok(*function))) {
                    found.push(function);
                    pending.extend(&self.program[function].body);
                }
            }
        }
        found
    }

    /// Touching another object initialises it, and that may come back to this one.
    fn in_namespace(&'p self, val: FunctionId, vals: &[FunctionId]) -> Option<Diagnostic> {
        let (function, span) = (&self.program[val], self.program[val].span);
        let entering = |namespace| match self.namespaces.get(&namespace) {
            Some(others) if function.owner != (Owner::Static { namespace }) => &others[..],
            _ => &[],
        };
        let reached = self.reached(eager(function.body.as_ref()?)?, entering);
        let late = reached.into_iter().find(|read| vals.contains(read) && self.program[*read].span >= span)?;
        Some(self.error(late, function.name_span))
    }

    /// What building an instance runs, in order: the initialisers, with their `val`s, and the statements.
    fn steps(&self, class: ClassId) -> Vec<(Option<FunctionId>, &'p Expr)> {
        let in_class = |class: &ClassId| {
            let class = &self.program[*class];
            let members =
                class.members.iter().filter_map(|id| Some((*id, self.program.functions[id.0 as usize].as_ref()?)));
            // A constructor parameter is set before any body runs.
            let is_parameter = |member: &Function| class.fields.iter().any(|field| field.name == member.name);
            let vals = members.filter(|(_, member)| is_strict(member) && !is_parameter(member));
            let mut steps: Vec<_> = vals.filter_map(|(id, member)| Some((Some(id), member.body.as_ref()?))).collect();
            steps.extend(class.statements.iter().map(|statement| (None, statement)));
            steps.sort_by_key(|(_, code)| code.span);
            steps
        };
        self.program[class].linearization.iter().rev().flat_map(in_class).collect()
    }

    fn in_instance(&self, class: ClassId) -> Option<Diagnostic> {
        let steps = self.steps(class);
        (0..steps.len()).find_map(|at| {
            let late: Vec<FunctionId> = steps[at..].iter().filter_map(|(val, _)| *val).collect();
            let code = eager(steps[at].1).filter(|_| !late.is_empty())?;
            let mut flow = Flow {
                search: self,
                class,
                step: code,
                late: &late,
                aliases: FxHashSet::default(),
                entered: FxHashSet::default(),
            };
            flow.follow(code, true).err().map(|read| self.error(read, code.span))
        })
    }
}

/// Follows the instance being built through the code, to tell its own `val`s from those of finished instances.
struct Flow<'a, 'p> {
    search: &'a Search<'p>,
    class: ClassId,
    step: &'p Expr,
    late: &'a [FunctionId],
    /// The variables that may hold the instance.
    aliases: FxHashSet<VariableId>,
    /// Each function, with which of its receiver and arguments may be the instance.
    entered: FxHashSet<(FunctionId, Vec<bool>)>,
}

impl<'p> Flow<'_, 'p> {
    fn is_instance(&self, expr: &Expr, this: bool) -> bool {
        match &expr.kind {
            E::This => this,
            E::Variable(variable) => self.aliases.contains(variable),
            E::Upcast(inner) | E::Cast(inner) => self.is_instance(inner, this),
            _ => false,
        }
    }

    fn alias_binders(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Bind(variable, inner) => {
                self.aliases.insert(*variable);
                self.alias_binders(inner);
            }
            PatternKind::Extractor { subject, .. } => _ = self.aliases.insert(*subject),
            _ => {}
        }
    }

    /// Fails with a late `val` that the code may read. `this` tells whether `this` is the instance.
    fn follow(&mut self, expr: &'p Expr, this: bool) -> Result<(), FunctionId> {
        let program = self.search.program;
        let mut parts = children(program, expr);
        match &expr.kind {
            // The instance goes where it cannot be followed, so any `val` that anything reads may be its own.
            _ if self.is_instance(expr, this) => return self.escape(),
            E::Field(..) | E::Operator(..) | E::Decreases(_) => parts.retain(|part| !self.is_instance(part, this)),
            E::Match(scrutinee, cases) if self.is_instance(scrutinee, this) => {
                cases.iter().for_each(|case| self.alias_binders(&case.pattern));
                parts.remove(0);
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
                let passed: Vec<bool> = parts.iter().map(|part| self.is_instance(part, this)).collect();
                parts.retain(|part| !self.is_instance(part, this));
                let on_instance = call.receiver.is_some() && passed[0];
                let targets = match (on_instance, call.is_super) {
                    (_, true) => vec![call.function],
                    (true, false) => vec![self.search.hierarchies.resolve(call.function, self.class)],
                    (false, false) => self
                        .search
                        .overriders
                        .get(&call.function)
                        .into_iter()
                        .flatten()
                        .copied()
                        .chain([call.function])
                        .collect(),
                };
                for target in targets.into_iter().filter(|_| passed.contains(&true)) {
                    self.enter(target, &passed, on_instance || this && program[target].owner == Owner::Local)?;
                }
            }
            _ => {}
        }
        parts.into_iter().try_for_each(|part| self.follow(part, this))
    }

    fn enter(&mut self, target: FunctionId, passed: &[bool], this: bool) -> Result<(), FunctionId> {
        let function = &self.search.program[target];
        if this && self.late.contains(&target) {
            return Err(target);
        }
        let args = &passed[passed.len() - function.params.len()..];
        self.aliases.extend(function.params.iter().zip(args).filter(|(_, passed)| **passed).map(|(param, _)| *param));
        match &function.body {
            Some(body) if self.entered.insert((target, passed.to_vec())) => self.follow(body, this),
            Some(_) => Ok(()),
            None => self.escape(),
        }
    }

    fn escape(&self) -> Result<(), FunctionId> {
        self.search.reached(self.step, |_| &[]).into_iter().find(|read| self.late.contains(read)).map_or(Ok(()), Err)
    }
}
