//! Checks that measures get smaller, and notices a call or a round of a loop that repeats an earlier one.
//!
//! A repetition is found by Brent's method: the state at each power of two is kept, and later states are compared
//! with the last one kept. That finds every cycle, and keeps few states.

use std::cell::OnceCell;
use std::rc::Rc;

use ferritic_frontend::tree::{Expr, ExprKind, FunctionId, Owner, Statement, Type};
use ferritic_source::Span;

use super::calls::Invocation;
use super::contracts::Nesting;
use super::{Interpreter, Step, stop};
use crate::facts::{Capture, SlotKind, unwrapped};
use crate::integer::{Integer, IntegerType};
use crate::options::Termination;
use crate::stop::{Check, SkippedPart, Stop};
use crate::value::{Instance, Scope, Value};

/// A sequence of states: the running calls, or the rounds of one loop.
#[derive(Default)]
pub(super) struct RepeatWatch<'p> {
    count: u64,
    kept: Vec<KeptState<'p>>,
}

struct KeptState<'p> {
    /// Its place in the sequence, counted from 1.
    place: u64,
    code: *const Expr,
    copies: Vec<Value<'p>>,
    unseen_effects: u64,
}

impl RepeatWatch<'_> {
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Forgets the states after the first `count`.
    pub fn truncate(&mut self, count: u64) {
        self.count = count;
        while self.kept.pop_if(|state| state.place > count).is_some() {}
    }
}

/// What is remembered from one round of a loop to the next.
pub(super) struct LoopWatch<'p> {
    whole: &'p Expr,
    /// The statements of the body as far as its `decreases`, if it has one.
    up_to_measure: &'p [Statement],
    last_measure: Option<Rc<[Integer]>>,
    rounds: RepeatWatch<'p>,
}

impl<'p> LoopWatch<'p> {
    pub fn of(whole: &'p Expr, mut body: &'p Expr) -> LoopWatch<'p> {
        let mut up_to_measure: &[Statement] = &[];
        // A body whose value is dropped is a statement in a block of its own.
        while let ExprKind::Block(statements, _) = &unwrapped(body).kind {
            if let Some(position) = statements.iter().position(|statement| measure_in(statement).is_some()) {
                up_to_measure = &statements[..=position];
            }
            let [Statement::Expr(only)] = &statements[..] else { break };
            body = only;
        }
        LoopWatch { whole, up_to_measure, last_measure: None, rounds: RepeatWatch::default() }
    }
}

fn measure_in(statement: &Statement) -> Option<&[Expr]> {
    if let Statement::Expr(Expr { kind: ExprKind::Decreases(components), .. }) = statement {
        Some(components)
    } else {
        None
    }
}

impl<'p> Interpreter<'p> {
    fn checks_termination(&self, level: Termination, span: Span) -> bool {
        self.options.termination >= level && self.run.mode.nesting == Nesting::Outside && !self.is_trusted(span)
    }

    /// The measure that a call of `callee` from this scope must get below, if the call is recursive.
    pub(super) fn caller_measure(&mut self, callee: FunctionId, scope: &Scope<'p>) -> Option<Rc<[Integer]>> {
        if self.options.termination == Termination::Unchecked || self.facts.function(callee).measure.is_none() {
            return None;
        }
        // A local function recurses among those of its block, and any other function among those that are not local.
        let is_local = |function: FunctionId| self.tree[function].owner == Owner::Local;
        let caller = match scope.of_function(callee) {
            Some(outer) => {
                let inside = scope.frames().count().checked_sub(outer.frames().count() + 1)?;
                scope.frames().nth(inside)?
            }
            None => scope.frames().find(|frame| !is_local(frame.function))?,
        };
        let measure = caller.measure.get()?;
        self.facts.are_in_one_recursion(caller.function, callee).then(|| measure.clone())
    }

    /// A measure is of the state at the call, so it is passed over if it stands after a write. That of a loop is
    /// evaluated when a round begins. As in a proof, a top-level function that is not recursive has no use for one.
    #[inline(never)]
    pub(super) fn decreases(&mut self, whole: &'p Expr, components: &'p [Expr], scope: &Scope<'p>) -> Step<'p> {
        if self.checks_termination(Termination::Measures, whole.span)
            && let Some(frame) = scope.frames().next()
            && frame.writes_before == self.run.writes
            && self.facts.function(frame.function).measure.is_some_and(|measure| std::ptr::eq(measure, whole))
            && (self.tree[frame.function].owner == Owner::Local || self.facts.is_recursive(frame.function))
            && let Some(measure) = self.next_measure(components, frame.caller_measure.as_deref(), scope, frame.site)?
        {
            frame.measure.get_or_init(|| measure);
        }
        Ok(Value::Unit)
    }

    pub(super) fn begin_round(&mut self, watch: &mut LoopWatch<'p>, scope: &Scope<'p>) -> Step<'p, ()> {
        let site = watch.whole.span;
        if let Some((last, before)) = watch.up_to_measure.split_last()
            && let Some(components) = measure_in(last)
            && self.checks_termination(Termination::Measures, site)
            && !self.reads_the_round(before, components, scope)
        {
            watch.last_measure = self.next_measure(components, watch.last_measure.as_deref(), scope, site)?;
        }
        if self.checks_termination(Termination::Repeats, site) {
            let state =
                self.facts.captures(watch.whole).iter().filter_map(|capture| scope.captured(*capture)).collect();
            self.watch_for_repeat(&mut watch.rounds, watch.whole, state, site)?;
        }
        Ok(())
    }

    /// Whether a loop's measure reads a value that the round defines. It cannot be evaluated before the round then.
    fn reads_the_round(&mut self, before: &'p [Statement], components: &'p [Expr], scope: &Scope<'p>) -> bool {
        let defines_names = before.iter().any(|statement| !matches!(statement, Statement::Expr(_)));
        let is_unbound = |capture: &Capture| scope.captured(*capture).is_none();
        defines_names && components.iter().any(|component| self.facts.captures(component).iter().any(is_unbound))
    }

    /// Evaluates a measure, and holds it against the one before. `None` if it cannot be run.
    fn next_measure(
        &mut self,
        components: &'p [Expr],
        before: Option<&[Integer]>,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, Option<Rc<[Integer]>>> {
        let mut measure = Vec::new();
        for component in components {
            let value = match self.in_mode(self.ghost_clause_mode(), |this| this.eval(component, scope)) {
                Ok(value) => value,
                Err(unwind) => {
                    let Some(cause) = unwind.hidden() else { return Err(unwind) };
                    self.note_skipped(SkippedPart::Clause(Check::MeasureDecreases), component.span, cause);
                    return Ok(None);
                }
            };
            self.add_to_measure(&value, &component.ty, &mut measure)?;
            if measure.iter().any(Integer::is_negative) {
                let clause = component.span;
                return stop(Stop::Failed(self.failure(Check::NonNegativeMeasure, site, clause, clause)));
            }
        }
        let is_smaller = |before: &[Integer]| before.len() != measure.len() || measure[..] < *before;
        if let (Some(before), Some(first)) = (before, components.first())
            && !is_smaller(before)
        {
            return stop(Stop::Failed(self.failure(Check::MeasureDecreases, site, first.span, first.span)));
        }
        Ok(Some(measure.into()))
    }

    fn add_to_measure(&mut self, value: &Value<'p>, ty: &Type, measure: &mut Vec<Integer>) -> Step<'p, ()> {
        match (value, ty) {
            (Value::Integer(_, number), _) => measure.push(number.clone()),
            (Value::Tuple(tuple), Type::Tuple(types)) => {
                for (part, ty) in tuple.parts.iter().zip(types) {
                    self.deeper(|this| this.add_to_measure(part, ty, measure))?;
                }
            }
            _ => {
                let is_whole = self.facts.has_whole_size(ty);
                measure.push(self.size(value, is_whole)?);
            }
        }
        Ok(())
    }

    /// One for each instance, and the magnitude of each `BigInt`. Unless `is_whole`, what a type parameter holds is
    /// left out.
    fn size(&mut self, value: &Value<'p>, is_whole: bool) -> Step<'p, Integer> {
        if let Value::Integer(IntegerType::BigInt, number) = value {
            return Ok(number.abs());
        }
        if let Value::Tuple(tuple) = value {
            return self.total_size(tuple.parts.to_vec(), is_whole);
        }
        let Value::Instance(instance) = value else { return Ok(Integer::ZERO) };
        if !instance.is_frozen.get() {
            return self.instance_size(instance, is_whole);
        }
        let kept = &instance.sizes.get_or_init(|| Box::new([OnceCell::new(), OnceCell::new()]))[usize::from(is_whole)];
        if let Some(size) = kept.get() {
            return Ok(size.clone());
        }
        let size = self.instance_size(instance, is_whole)?;
        Ok(kept.get_or_init(|| size).clone())
    }

    fn instance_size(&mut self, instance: &Instance<'p>, is_whole: bool) -> Step<'p, Integer> {
        let parameters = self.tree[instance.class()].fields.len();
        let mut parts = Vec::new();
        for (at, slot) in instance.layout.slots.iter().enumerate() {
            if at < parameters || slot.kind == SlotKind::Variable {
                add_counted_parts(instance.get(at), slot.ty, is_whole, &mut parts);
            }
        }
        Ok(self.total_size(parts, is_whole)?.plus(&Integer::ONE))
    }

    fn total_size(&mut self, parts: Vec<Value<'p>>, is_whole: bool) -> Step<'p, Integer> {
        let mut total = Integer::ZERO;
        for part in parts {
            total = total.plus(&self.deeper(|this| this.size(&part, is_whole))?);
        }
        Ok(total)
    }

    /// Fails if a call has the same arguments and the same state around it as one that is still running.
    pub(super) fn note_call(&mut self, invocation: &Invocation<'p>, body: &'p Expr) -> Step<'p, ()> {
        if !self.checks_termination(Termination::Repeats, body.span) {
            return Ok(());
        }
        let captures = self.facts.captures(body);
        let mut state: Vec<Value<'p>> = invocation.args.iter().chain(&invocation.receiver).cloned().collect();
        state.extend(captures.iter().filter_map(|capture| invocation.outer.captured(*capture)));
        let mut running = std::mem::take(&mut self.run.running_calls);
        let outcome = self.watch_for_repeat(&mut running, body, state, invocation.site);
        self.run.running_calls = running;
        outcome
    }

    fn watch_for_repeat(
        &mut self,
        watch: &mut RepeatWatch<'p>,
        code: &'p Expr,
        state: Vec<Value<'p>>,
        site: Span,
    ) -> Step<'p, ()> {
        let unseen_effects = self.run.unseen_effects;
        if let Some(kept) = watch.kept.last()
            && std::ptr::eq(kept.code, code)
            && kept.unseen_effects == unseen_effects
        {
            match self.all_alike(&kept.copies, &state, site) {
                Ok(true) => return self.fail(Check::Repeat, site),
                Err(unwind) if unwind.hidden().is_none() => return Err(unwind),
                Ok(false) | Err(_) => {}
            }
        }
        watch.count += 1;
        if watch.count.is_power_of_two() {
            watch.kept.push(KeptState { place: watch.count, code, copies: self.copy_all(&state)?, unseen_effects });
        }
        Ok(())
    }
}

fn add_counted_parts<'p>(value: Value<'p>, declared: &Type, is_whole: bool, parts: &mut Vec<Value<'p>>) {
    match (&value, declared) {
        (_, Type::Refined(_, base, _) | Type::IndexedAt(base, _)) => add_counted_parts(value, base, is_whole, parts),
        (_, Type::Param(_)) if !is_whole => {}
        (Value::Tuple(tuple), Type::Tuple(types)) => {
            for (part, ty) in tuple.parts.iter().zip(types) {
                add_counted_parts(part.clone(), ty, is_whole, parts);
            }
        }
        _ => parts.push(value),
    }
}
