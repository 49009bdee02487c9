//! Checks preconditions, postconditions, assertions, loop invariants, laws and refinements, and runs ghost code.
//!
//! A clause that cannot be run is noted and passed over, since no value depends on it. The embedded library's own
//! clauses are proved, so of those only a precondition is checked, and only where the user's code makes the call.

use ferritic_frontend::tree::{Annotation, Annotations, Expr, ExprKind, FunctionId, Operator, Statement, Type};
use ferritic_source::Span;

use super::calls::{Invocation, returned_to};
use super::{Dispatch, Interpreter, Mode, Step, Unwind, stop};
use crate::facts::{FunctionFacts, unwrapped};
use crate::stop::{Check, Hidden, SkippedPart, Stop};
use crate::value::{Binding, Scope, Value};

/// How far the code at hand is inside a clause. The further in, the less is checked, or checking would multiply.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nesting {
    #[default]
    Outside,
    /// In the text of a clause, where everything is still checked.
    InClause,
    /// In a function that a clause calls, where only its preconditions are checked.
    InCallee,
    Deeper,
}

impl Nesting {
    pub fn in_callee(self) -> Nesting {
        match self {
            Nesting::Outside => Nesting::Outside,
            Nesting::InClause => Nesting::InCallee,
            Nesting::InCallee | Nesting::Deeper => Nesting::Deeper,
        }
    }

    pub fn in_clause(self) -> Nesting {
        if self <= Nesting::InClause { Nesting::InClause } else { Nesting::Deeper }
    }
}

/// What evaluating a clause shows.
pub(super) enum Verdict {
    Holds,
    /// With its first conjunct that is false.
    False(Span),
    Unrunnable(Hidden),
}

/// Whether a compiled program evaluates a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnTheJvm {
    /// Unless it is ghost code.
    Runs,
    NeverRuns,
}

impl<'p> Interpreter<'p> {
    /// Whether the clauses at a position, other than preconditions, are checked now.
    pub(super) fn checks_clauses(&self, span: Span) -> bool {
        self.run.mode.nesting <= Nesting::InClause && !self.is_trusted(span)
    }

    /// Whether a clause is checked now that the code at `site` must meet.
    pub(super) fn checks_demand(&self, clause: Span, site: Span) -> bool {
        self.run.mode.nesting <= Nesting::InCallee && !(self.is_trusted(clause) && self.is_trusted(site))
    }

    pub(super) fn ghost_clause_mode(&self) -> Mode {
        Mode { is_ghost: true, nesting: self.run.mode.nesting.in_clause(), ..self.run.mode }
    }

    pub(super) fn judge(&mut self, condition: &'p Expr, on_jvm: OnTheJvm, scope: &Scope<'p>) -> Step<'p, Verdict> {
        let is_real = on_jvm == OnTheJvm::Runs && !self.facts.is_ghost_clause(condition);
        let mode = match is_real {
            true if self.options.nested_contracts && !self.run.mode.is_ghost => self.run.mode,
            true => Mode { nesting: self.run.mode.nesting.in_clause(), ..self.run.mode },
            false => self.ghost_clause_mode(),
        };
        self.in_mode(mode, |this| this.judge_conjuncts(condition, scope))
    }

    /// A conjunct that cannot be run does not hide a later one that is false. It may guard it, though, so a failure
    /// inside a later one says nothing.
    fn judge_conjuncts(&mut self, condition: &'p Expr, scope: &Scope<'p>) -> Step<'p, Verdict> {
        let mut verdict = Verdict::Holds;
        let mut pending = vec![condition];
        while let Some(conjunct) = pending.pop() {
            if let ExprKind::Operator(Operator::And, operands) = &conjunct.kind {
                pending.extend(operands.iter().rev());
                continue;
            }
            match self.test(conjunct, scope) {
                Ok(true) => {}
                Ok(false) => return Ok(Verdict::False(conjunct.span)),
                Err(unwind) => match unwind.hidden() {
                    Some(cause) => verdict = Verdict::Unrunnable(cause),
                    None if unwind.is_failure() && matches!(verdict, Verdict::Unrunnable(_)) => break,
                    None => return Err(unwind),
                },
            }
        }
        Ok(verdict)
    }

    /// Fails at `site` if the verdict on `clause` is that it is false.
    pub(super) fn enforce(&mut self, verdict: Verdict, check: Check, clause: Span, site: Span) -> Step<'p, ()> {
        match verdict {
            Verdict::Holds => {}
            Verdict::False(conjunct) => return stop(Stop::Failed(self.failure(check, site, clause, conjunct))),
            Verdict::Unrunnable(cause) => self.note_skipped(SkippedPart::Clause(check), clause, cause),
        }
        Ok(())
    }

    /// For a demand on the arguments that the run was given.
    fn admit(&mut self, verdict: Verdict, check: Check, clause: Span, site: Span) -> Step<'p, ()> {
        match verdict {
            Verdict::Holds => {}
            Verdict::False(conjunct) => return stop(Stop::NotAdmitted(self.failure(check, site, clause, conjunct))),
            Verdict::Unrunnable(cause) => self.note_skipped(SkippedPart::Assumption, clause, cause),
        }
        Ok(())
    }

    pub(super) fn assume(&mut self, condition: &'p Expr, scope: &Scope<'p>) -> Step<'p, ()> {
        match self.judge(condition, OnTheJvm::Runs, scope)? {
            Verdict::Holds => {}
            Verdict::False(conjunct) => return stop(Stop::FalseAssumption(conjunct)),
            Verdict::Unrunnable(cause) => self.note_skipped(SkippedPart::Assumption, condition.span, cause),
        }
        Ok(())
    }

    /// A precondition is the caller's to meet. Any other `require` is an assertion.
    #[inline(never)]
    pub(super) fn require(&mut self, whole: &'p Expr, condition: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let is_precondition =
            |function: &FunctionFacts| function.preconditions.iter().any(|it| std::ptr::eq(*it, whole));
        let frame = scope.frames().next().filter(|frame| is_precondition(&self.facts.function(frame.function)));
        let (site, is_entry) = frame.map_or((whole.span, false), |frame| (frame.site, frame.is_entry));
        if is_entry {
            let verdict = self.judge(condition, OnTheJvm::Runs, scope)?;
            self.admit(verdict, Check::Precondition, condition.span, site)?;
        } else if self.checks_demand(whole.span, site) {
            let verdict = self.judge(condition, OnTheJvm::Runs, scope)?;
            self.enforce(verdict, Check::Precondition, condition.span, site)?;
        }
        Ok(Value::Unit)
    }

    #[inline(never)]
    pub(super) fn assert(&mut self, condition: &'p Expr, scope: &Scope<'p>, site: Span) -> Step<'p> {
        if self.checks_clauses(site) {
            let verdict = self.judge(condition, OnTheJvm::Runs, scope)?;
            self.enforce(verdict, Check::Assertion, condition.span, site)?;
        }
        Ok(Value::Unit)
    }

    /// A function's postcondition also holds of what it gives by `return`.
    #[inline(never)]
    pub(super) fn ensuring(&mut self, whole: &'p Expr, body: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let outcome = self.eval(body, scope);
        if !self.checks_clauses(whole.span) {
            return outcome;
        }
        match &outcome {
            Ok(result) => self.check_postcondition(whole, result.clone(), scope, body.span)?,
            Err(unwind) => {
                if let Some(frame) = scope.frames().next()
                    && let (Some(result), Unwind::Return { site, .. }) = (returned_to(frame.id, unwind), &**unwind)
                    && self.facts.function(frame.function).postconditions.iter().any(|it| std::ptr::eq(*it, whole))
                {
                    self.check_postcondition(whole, result, scope, *site)?;
                }
            }
        }
        outcome
    }

    #[inline(never)]
    fn check_postcondition(
        &mut self,
        whole: &'p Expr,
        value: Value<'p>,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, ()> {
        let ExprKind::Ensuring { result, condition, .. } = &whole.kind else { return Ok(()) };
        let scope = scope.with_variable(*result, value);
        let is_extern = |function: FunctionId| self.tree[function].annotations.has(Annotation::Extern);
        if scope.frames().next().is_some_and(|frame| is_extern(frame.function)) {
            return match self.judge(condition, OnTheJvm::Runs, &scope)? {
                Verdict::False(conjunct) => stop(Stop::FalseAssumption(conjunct)),
                Verdict::Holds | Verdict::Unrunnable(_) => Ok(()),
            };
        }
        let verdict = self.judge(condition, OnTheJvm::Runs, &scope)?;
        self.enforce(verdict, Check::Postcondition, condition.span, site)
    }

    /// `old(operand)`
    pub(super) fn old(&mut self, operand: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        let mut earlier = scope.clone();
        let copies = scope.bindings().find_map(|it| if let Binding::Old(copies) = it { Some(copies) } else { None });
        for (capture, copy) in copies.into_iter().flatten() {
            earlier = earlier.with_captured(*capture, copy.clone());
        }
        self.eval(operand, &earlier)
    }

    /// Evaluates a loop's condition. The invariants are owed once the loop is entered, after whatever the condition writes.
    pub(super) fn test_loop(
        &mut self,
        condition: &'p Expr,
        invariants: &'p [Expr],
        is_entered: bool,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, bool> {
        let writes_before = self.run.writes;
        let outcome = self.test(condition, scope);
        // A condition may count on the invariants, so where both fail, the invariant is to blame.
        let is_owed = match &outcome {
            Ok(goes_on) => is_entered || *goes_on,
            Err(unwind) => is_entered && unwind.is_failure() && self.run.writes == writes_before,
        };
        if is_owed && self.checks_clauses(site) {
            for invariant in invariants {
                let verdict = self.judge(invariant, OnTheJvm::NeverRuns, scope)?;
                self.enforce(verdict, Check::LoopInvariant, invariant.span, site)?;
            }
        }
        outcome
    }

    /// Checks the refinements of a type, and of the parts of a tuple.
    pub(super) fn check_refinements(
        &mut self,
        value: &Value<'p>,
        ty: &'p Type,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, ()> {
        self.check_argument(value, ty, scope, site, false)
    }

    /// As [`Self::check_refinements`]. `is_entry` says that the value was given to the run.
    #[inline(never)]
    pub(super) fn check_argument(
        &mut self,
        value: &Value<'p>,
        ty: &'p Type,
        scope: &Scope<'p>,
        site: Span,
        is_entry: bool,
    ) -> Step<'p, ()> {
        match (ty, value) {
            (Type::Refined(variable, base, condition), _) => {
                self.check_argument(value, base, scope, site, is_entry)?;
                let clause = condition.0.span;
                if !self.checks_demand(clause, site) {
                    return Ok(());
                }
                let verdict =
                    self.judge(&condition.0, OnTheJvm::NeverRuns, &scope.with_variable(*variable, value.clone()))?;
                let conclude = if is_entry { Self::admit } else { Self::enforce };
                conclude(self, verdict, Check::Refinement, clause, site)
            }
            (Type::IndexedAt(base, _), _) => self.check_argument(value, base, scope, site, is_entry),
            (Type::Tuple(types), Value::Tuple(tuple)) => {
                for (part, ty) in tuple.parts.iter().zip(types) {
                    self.deeper(|this| this.check_argument(part, ty, scope, site, is_entry))?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Runs a method under the contracts of `declared`, through which it was called, and under its laws.
    #[inline(never)]
    pub(super) fn run_override(
        &mut self,
        declared: FunctionId,
        mut invocation: Invocation<'p>,
        facts: &FunctionFacts<'p>,
    ) -> Step<'p> {
        let target = invocation.function;
        // A proof of a law that states no precondition has the law's.
        let inherited = facts.laws.first().copied().filter(|_| facts.preconditions.is_empty());
        let mut postconditions = Vec::new();
        if let Some(contract) = Some(declared).filter(|declared| *declared != target).or(inherited) {
            postconditions = self.enter_contracts(Invocation { function: contract, ..invocation.clone() })?;
            invocation.is_entry = false;
        }
        let result = self.run_member(invocation.clone(), facts)?;
        let site = self.tree[target].name_span;
        for (whole, scope) in postconditions.iter().rev() {
            if self.checks_clauses(site) || self.checks_clauses(whole.span) {
                self.check_postcondition(whole, result.clone(), scope, site)?;
            }
        }
        if self.run.mode.nesting <= Nesting::InClause {
            self.check_laws(&invocation, facts, &result)?;
        }
        Ok(result)
    }

    /// Runs what opens the body of a method, as far as its last clause. Gives its postconditions with their scopes.
    fn enter_contracts(&mut self, invocation: Invocation<'p>) -> Step<'p, Vec<(&'p Expr, Scope<'p>)>> {
        let facts = self.facts.function(invocation.function);
        let mut clauses_left = facts.preconditions.len() + facts.postconditions.len();
        let mut postconditions = Vec::new();
        if clauses_left == 0 || self.run.mode.nesting > Nesting::InCallee {
            return Ok(postconditions);
        }
        let mut next = self.tree[invocation.function].body.as_ref();
        let (_, mut scope) = self.open_frame(invocation, &facts)?;
        while let Some(expr) = next.take().map(unwrapped).filter(|_| clauses_left > 0) {
            if let ExprKind::Ensuring { body, .. } = &expr.kind {
                postconditions.push((expr, scope.clone()));
                clauses_left -= 1;
                next = Some(body);
            } else if let ExprKind::Block(statements, result) = &expr.kind {
                scope = self.open_block(statements, &scope);
                for statement in statements {
                    match statement {
                        _ if clauses_left == 0 => return Ok(postconditions),
                        Statement::Expr(Expr { kind: ExprKind::Decreases(_), .. }) => continue,
                        Statement::Expr(Expr { kind: ExprKind::Require(_), .. }) => clauses_left -= 1,
                        Statement::Expr(_) => return Ok(postconditions),
                        Statement::Let(..) | Statement::Destructure(..) | Statement::Function(_) => {}
                    }
                    let mode = Mode { is_ghost: true, ..self.run.mode };
                    self.in_mode(mode, |this| this.execute(statement, statements, &mut scope))?;
                }
                next = Some(result);
            } else if matches!(expr.kind, ExprKind::Require(_)) {
                self.eval(expr, &scope)?;
            }
        }
        Ok(postconditions)
    }

    /// A law that is called by dispatch is true, and so is the statement of each law that the method overrides.
    fn check_laws(
        &mut self,
        invocation: &Invocation<'p>,
        facts: &FunctionFacts<'p>,
        result: &Value<'p>,
    ) -> Step<'p, ()> {
        let (target, site) = (invocation.function, self.tree[invocation.function].name_span);
        let is_claimed = self.tree[target].annotations.has(Annotation::Law) && invocation.dispatch == Dispatch::Virtual;
        for law in facts.laws.iter().copied().chain(is_claimed.then_some(target)) {
            let clause = self.tree[law].name_span;
            let mut statement = Ok(result.clone());
            if law != target && matches!(result, Value::Boolean(true)) {
                let stated = Invocation { function: law, is_entry: false, ..invocation.clone() };
                let (mode, facts) = (self.ghost_clause_mode(), self.facts.function(law));
                statement = self.in_mode(mode, |this| this.run_member(stated, &facts));
            }
            let verdict = match statement {
                Ok(Value::Boolean(false)) => Verdict::False(clause),
                Ok(_) => Verdict::Holds,
                Err(unwind) => Verdict::Unrunnable(unwind.hidden().ok_or(unwind)?),
            };
            self.enforce(verdict, Check::Law, clause, site)?;
        }
        Ok(())
    }

    /// Evaluates the value of a variable, a parameter or a field that has these annotations.
    pub(super) fn eval_for(&mut self, holder: &Annotations, value: &'p Expr, scope: &Scope<'p>) -> Step<'p> {
        if holder.has(Annotation::Ghost) || holder.has(Annotation::Erasable) {
            self.as_ghost(value.span, |this| this.eval(value, scope))
        } else {
            self.eval(value, scope)
        }
    }

    /// Runs ghost code. If it cannot be run, its value is unknown, and so is all ghost state from here on.
    #[inline(never)]
    pub(super) fn as_ghost(&mut self, span: Span, run: impl FnOnce(&mut Self) -> Step<'p>) -> Step<'p> {
        self.in_mode(Mode { is_ghost: true, ..self.run.mode }, run).or_else(|unwind| {
            let Some(cause) = unwind.hidden() else { return Err(unwind) };
            self.note_skipped(SkippedPart::Code, span, cause);
            self.run.is_ghost_state_lost = true;
            Ok(Value::Unknown(cause))
        })
    }
}
