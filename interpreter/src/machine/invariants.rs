//! Checks class invariants, when an instance is built and after each write that one of them depends on.
//!
//! A write makes suspects of the instances whose invariants have read the object. A suspect is checked as soon as the
//! running code can name it. So a method of a part may break the invariant of the whole, if it mends it before it ends.

use std::collections::VecDeque;
use std::rc::Rc;

use ferritic_frontend::tree::{Annotation, Class, Expr, ExprKind, Type};
use ferritic_source::Span;

use super::contracts::{Nesting, OnTheJvm};
use super::{Interpreter, Step};
use crate::facts::unwrapped;
use crate::stop::Check;
use crate::value::{Binding, Instance, Scope, Value, Watchers};

/// How many objects are visited, from the variables in scope, in one search for suspects.
const MOST_VISITED: usize = 64;

impl<'p> Interpreter<'p> {
    /// Whether only proofs know of an invariant. Then it is owed of the finished instance, not where it stands.
    fn is_unchecked_on_jvm(&mut self, condition: &'p Expr) -> bool {
        let is_method = matches!(&unwrapped(condition).kind,
            ExprKind::Call(call) if self.tree[call.function].annotations.has(Annotation::Invariant));
        is_method || self.facts.is_ghost_clause(condition)
    }

    pub(super) fn require_in_constructor(
        &mut self,
        instance: &Rc<Instance<'p>>,
        condition: &'p Expr,
        site: Span,
    ) -> Step<'p, ()> {
        if self.is_unchecked_on_jvm(condition) {
            return Ok(());
        }
        self.check_invariant(instance, condition, OnTheJvm::Runs, site)
    }

    /// An instance with state is checked as a whole, since its constructor may have written to it after a `require`.
    pub(super) fn check_new_instance(&mut self, instance: &Rc<Instance<'p>>, site: Span) -> Step<'p, ()> {
        for &condition in &instance.layout.invariants {
            if !instance.is_frozen.get() || self.is_unchecked_on_jvm(condition) {
                self.check_invariant(instance, condition, OnTheJvm::NeverRuns, site)?;
            }
        }
        Ok(())
    }

    pub(super) fn check_invariants(&mut self, instance: &Rc<Instance<'p>>, site: Span) -> Step<'p, ()> {
        for condition in &instance.layout.invariants {
            self.check_invariant(instance, condition, OnTheJvm::NeverRuns, site)?;
        }
        Ok(())
    }

    fn check_invariant(
        &mut self,
        instance: &Rc<Instance<'p>>,
        condition: &'p Expr,
        on_jvm: OnTheJvm,
        site: Span,
    ) -> Step<'p, ()> {
        if self.run.mode.nesting > Nesting::InClause || !self.checks_demand(condition.span, site) {
            return Ok(());
        }
        let mut scope = Scope::default().with(Binding::This(Value::Instance(instance.clone())));
        let is_wrapping =
            |class: &Class| class.annotations.has(Annotation::Wrapping) && class.span.contains(condition.span);
        if instance.layout.constructors.iter().any(|constructor| is_wrapping(&self.tree[constructor.class])) {
            scope = scope.with(Binding::Wrapping);
        }
        let reader = (instance.is_built.get() && !instance.is_frozen.get()).then(|| instance.clone());
        let outer_reader = std::mem::replace(&mut self.run.reader, reader);
        let verdict = self.judge(condition, on_jvm, &scope);
        self.run.reader = outer_reader;
        self.enforce(verdict?, Check::ClassInvariant, condition.span, site)
    }

    pub(super) fn note_read(&self, watchers: &Watchers<'p>) {
        if let Some(reader) = &self.run.reader {
            watchers.add(reader);
        }
    }

    pub(super) fn count_write(&mut self) {
        self.run.writes += 1;
        self.run.unseen_effects += u64::from(self.run.mode.is_in_lambda);
    }

    pub(super) fn note_write(&mut self, watchers: &Watchers<'p>) {
        self.count_write();
        for watcher in watchers.take() {
            self.suspect(&watcher);
        }
    }

    pub(super) fn suspect(&mut self, instance: &Instance<'p>) {
        self.run.suspects += usize::from(!instance.is_suspect.replace(true));
    }

    pub(super) fn write_slot(
        &mut self,
        instance: &Rc<Instance<'p>>,
        slot: usize,
        value: Value<'p>,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p, ()> {
        let (written, ty) = (Value::Instance(instance.clone()), instance.layout.slots[slot].ty);
        if matches!(ty, Type::Refined(..)) {
            self.check_refinements(&value, ty, &Scope::default().with(Binding::This(written.clone())), site)?;
        }
        instance.set(slot, value);
        self.note_write(&instance.watchers);
        self.check_suspects(Some(written), scope, site)
    }

    /// Checks the suspects that the code can name, and `written`, if that is one.
    #[inline(always)]
    pub(super) fn check_suspects(&mut self, written: Option<Value<'p>>, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        if self.run.suspects == 0 || self.run.mode.nesting != Nesting::Outside {
            return Ok(());
        }
        self.search_for_suspects(written, scope, site)
    }

    #[inline(never)]
    fn search_for_suspects(&mut self, written: Option<Value<'p>>, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        let named = scope.bindings().filter_map(|binding| match binding {
            Binding::Variable(_, cell) | Binding::Lazy(_, cell) => Some(cell.borrow().clone()),
            Binding::This(this) => Some(this.clone()),
            Binding::Functions(_) | Binding::Frame(_) | Binding::Round(..) | Binding::Old(_) | Binding::Wrapping => {
                None
            }
        });
        let has_state = |value: &Value<'p>| !value.is_frozen();
        let mut pending: VecDeque<Value<'p>> = written.into_iter().chain(named).filter(has_state).collect();
        for _ in 0..MOST_VISITED {
            let Some(value) = pending.pop_front().filter(|_| self.run.suspects > 0) else { break };
            if let Value::Instance(instance) = &value {
                if instance.is_suspect.replace(false) {
                    self.run.suspects -= 1;
                    self.check_invariants(instance, site)?;
                }
                pending.extend(instance.slots.borrow().iter().filter(|part| has_state(part)).cloned());
            } else if let Value::Tuple(tuple) = &value {
                pending.extend(tuple.parts.iter().filter(|part| has_state(part)).cloned());
            } else if let Value::Array(array) = &value {
                let elements = (0..array.length.min(MOST_VISITED)).filter_map(|index| array.listed_at(index));
                pending.extend(elements.take_while(has_state));
            }
        }
        Ok(())
    }
}
