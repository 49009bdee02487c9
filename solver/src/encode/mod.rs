//! Turns a verification condition into facts, and into an agenda of jobs that would each yield more facts.
//!
//! Terms are evaluated symbolically under a *path*: a formula that holds only if real evaluation reaches the term.
//! Every fact has the form `path ⇒ …`, so all facts hold of a real run that breaks the goal. Dropping one is sound.

mod agenda;
mod bounds;
mod calls;
mod cases;
mod closing;
mod closures;
mod code;
mod collections;
mod export;
mod holes;
mod knowledge;
mod lambdas;
mod lean;
mod matching;
mod membership;
mod primitives;
mod quantifiers;
mod size;
mod sorting;
mod terms;
mod types;
mod uses;

use ferritic_systemfr::syntax::{Program, Var};
use ferritic_systemfr::vc::{Entry, Vc};
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Halt};
use crate::error::Unsupported;
use crate::formula::{Expr, Formulas, Interner, Op, Sort, SortKind, Symbol};
use agenda::{Agenda, Cost};
pub use agenda::{Pending, Policy};
use calls::Calls;
pub use cases::Case;
pub use closing::Closing;
use closures::{Binding, Closures, Env, Part};
pub use export::{Definition, ExportStop};
use knowledge::Knowledge;
use quantifiers::Quantifiers;
use types::{Ty, Types};
use uses::Uses;

/// With more formulas than this, one condition would take hundreds of megabytes.
const MOST_FORMULAS: usize = 1_000_000;

/// Why a term has no formula.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    /// No run reaches it, which is already among the facts.
    Unreachable,
    Unsupported(Unsupported),
    Halted(Halt),
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Stop {
        Stop::Halted(halt)
    }
}

type Encoded<T = Expr> = Result<T, Stop>;

/// What an uninterpreted function stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Meaning {
    /// A named function, with its type arguments if its result may depend on them.
    Function(Vec<Part>),
    /// The same, as a value.
    FunctionValue(Symbol),
    /// A lambda, a quantifier, a choice or a branch that cannot be encoded, as a function of its captures.
    Code(Vec<Part>),
    Apply,
    /// Numbers the shape of a lambda.
    Shape,
    Capture(Symbol, usize),
    /// What stands in a hole of a lambda whose term has no value.
    Undefined,
    Member(Ty),
    /// The same value, seen at another sort.
    Cast,
    /// What arrays hold out of range.
    Padding,
    /// The elements of an array that is filled with one value.
    Filled,
}

pub struct Encoder<'p> {
    program: &'p Program,
    budget: &'p Budget,
    pub formulas: Formulas<'p>,
    pub facts: Interner<Expr>,
    /// The declared variables, in order.
    pub inputs: Vec<(Var, Expr)>,
    /// Paths on which something was left out, so that a model that takes one may be spurious.
    pub gaps: Vec<(Expr, Unsupported)>,
    path: Expr,
    /// That of the job under way.
    cost: Cost,
    /// How many terms have been evaluated.
    steps: u64,
    steps_charged: u64,
    policy: Policy,
    /// While set, evaluation only gathers these patterns, and yields no facts and no jobs.
    probe: Option<Vec<Expr>>,
    meanings: Interner<Meaning>,
    knowledge: Knowledge,
    agenda: Agenda,
    types: Types,
    closures: Closures,
    calls: Calls,
    uses: Uses,
    quantifiers: Quantifiers,
}

impl<'p> Encoder<'p> {
    pub fn new(program: &'p Program, budget: &'p Budget, policy: Policy) -> Self {
        Encoder {
            program,
            budget,
            formulas: Formulas::new(program),
            facts: Interner::default(),
            inputs: Vec::new(),
            gaps: Vec::new(),
            path: Expr::TRUE,
            cost: 0,
            steps: 0,
            steps_charged: 0,
            policy,
            probe: None,
            meanings: Interner::default(),
            knowledge: Knowledge::default(),
            agenda: Agenda::default(),
            types: Types::default(),
            closures: Closures::default(),
            calls: Calls::default(),
            uses: Uses::default(),
            quantifiers: Quantifiers::default(),
        }
    }

    /// Supposes that the context holds and the goal is false. [`Stop::Unreachable`] means that this is absurd.
    pub fn suppose_broken(&mut self, vc: &Vc, case: &Case) -> Encoded<()> {
        let mut env = Env::default();
        for entry in vc.context.entries() {
            self.renew_inlining();
            let entered = self.enter(entry, case, &mut env);
            self.tolerate(entered)?;
        }
        self.renew_inlining();
        self.deny(&vc.goal, &mut env)?;
        self.settle()
    }

    fn enter(&mut self, entry: &Entry, case: &Case, env: &mut Env) -> Encoded<()> {
        match entry {
            Entry::TypeVar(var) => {
                let sort = self.formulas.sorts.intern(SortKind::Var(*var));
                env.set(*var, Binding::Type(self.plain(sort)));
                Ok(())
            }
            Entry::Declare(var, ty) => {
                let sort = self.sort_of(ty, env);
                let value = self.input(sort, case)?;
                self.inputs.push((*var, value));
                self.offer(value);
                let assumed = self.assume_type(value, ty, env);
                env.set(*var, Binding::Value(value));
                assumed
            }
            Entry::Define(var, ty, term) => {
                let value = self.annotated(term, Some(ty), env);
                env.set(*var, value.map_or(Binding::Unknown, Binding::Value));
                value.map(|value| self.offer(value))
            }
            Entry::Assume(condition) => self.assume_term(condition, env),
            Entry::Functions(group) => {
                self.bind_group(group, env);
                Ok(())
            }
        }
    }

    fn check_budget(&mut self) -> Result<(), Halt> {
        self.budget.spend(self.steps - std::mem::replace(&mut self.steps_charged, self.steps));
        if self.formulas.count() > MOST_FORMULAS { Err(Halt::Memory) } else { self.budget.check() }
    }

    /// Lets a hypothesis that cannot be encoded go unsaid.
    fn tolerate(&mut self, outcome: Encoded<()>) -> Encoded<()> {
        match outcome {
            Err(Stop::Unsupported(what)) => {
                self.note_gap(what);
                Ok(())
            }
            _ => outcome,
        }
    }

    fn note_gap(&mut self, what: Unsupported) {
        if self.probe.is_none() {
            self.gaps.push((self.path, what));
        }
    }

    /// Records something that holds whatever evaluation reaches.
    fn state(&mut self, fact: Expr) {
        if fact != Expr::TRUE {
            self.facts.insert(fact);
        }
    }

    /// Records something that holds if evaluation gets here.
    fn assume(&mut self, fact: Expr) -> Encoded<()> {
        let fact = self.refine(fact);
        if self.probe.is_none() {
            let guarded = self.formulas.implies(self.path, fact);
            self.state(guarded);
        }
        if fact == Expr::FALSE {
            return Err(Stop::Unreachable);
        }
        self.learn(fact, true);
        Ok(())
    }

    /// Runs `inside` on the part of the path where `condition` holds. `None` if no run gets through it.
    fn under<T>(&mut self, condition: Expr, inside: impl FnOnce(&mut Self) -> Encoded<T>) -> Encoded<Option<T>> {
        let condition = self.refine(condition);
        if let Some(holds) = condition.as_bool() {
            return holds.then(|| inside(self)).transpose();
        }
        let (path, mark) = (self.path, self.knowledge.mark());
        self.path = self.formulas.and(path, condition);
        self.learn(condition, true);
        let outcome = inside(self);
        self.path = path;
        self.knowledge.forget(mark);
        match outcome {
            Err(Stop::Unreachable) => {
                self.learn(condition, false);
                Ok(None)
            }
            _ => outcome.map(Some),
        }
    }

    /// Evaluates for the value alone, and also gives the calls, applications and reads on the way.
    fn probing<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (T, Vec<Expr>) {
        let mark = self.knowledge.mark();
        self.probe = Some(Vec::new());
        let result = inside(self);
        self.knowledge.forget(mark);
        (result, self.probe.take().unwrap_or_default())
    }

    fn branch(
        &mut self,
        condition: Expr,
        env: &mut Env,
        then: impl FnOnce(&mut Self, &mut Env) -> Encoded,
        otherwise: impl FnOnce(&mut Self, &mut Env) -> Encoded,
    ) -> Encoded {
        let then = self.under(condition, |this| then(this, env))?;
        let fails = self.formulas.not(condition);
        let otherwise = self.under(fails, |this| otherwise(this, env))?;
        match (then, otherwise) {
            (Some(then), Some(otherwise)) => {
                let (then, otherwise) = self.unify(then, otherwise);
                Ok(self.formulas.conditional(condition, then, otherwise))
            }
            (Some(only), None) | (None, Some(only)) => Ok(only),
            (None, None) => self.assume(Expr::FALSE).map(|()| Expr::FALSE),
        }
    }

    /// `left && right`, where `right` is evaluated only if `left` holds.
    fn and_then(&mut self, left: Expr, right: impl FnOnce(&mut Self) -> Encoded) -> Encoded {
        let right = self.under(left, right)?.unwrap_or(Expr::FALSE);
        Ok(self.formulas.and(left, right))
    }

    fn symbol(&mut self, meaning: Meaning) -> Symbol {
        Symbol(self.meanings.insert_full(meaning).0 as u32)
    }

    fn uninterpreted(&mut self, meaning: Meaning, args: &[Expr], sort: Sort) -> Expr {
        let symbol = self.symbol(meaning);
        self.formulas.node(Op::Symbol(symbol), args, sort)
    }

    pub fn cast(&mut self) -> Op {
        Op::Symbol(self.symbol(Meaning::Cast))
    }

    /// The same value at another sort. Only boxing loses nothing.
    pub fn coerce(&mut self, value: Expr, target: Sort) -> Expr {
        let source = self.formulas.sort(value);
        if source == target {
            return value;
        }
        if target == Sort::UNIT {
            return Expr::UNIT;
        }
        let cast = self.cast();
        if self.formulas.op(value) == cast && self.formulas.sort(self.formulas.args(value)[0]) == target {
            return self.formulas.args(value)[0];
        }
        let result = self.formulas.node(cast, &[value], target);
        let boxes = |outer, inner| *self.formulas.sorts.kind(outer) == SortKind::Boxed(inner);
        if boxes(source, target) || boxes(target, source) {
            let back = self.formulas.node(cast, &[result], source);
            let restored = self.formulas.equal(back, value);
            self.state(restored);
        } else {
            self.note_gap(Unsupported::ValueAtTwoTypes);
        }
        result
    }

    fn coerce_all(&mut self, values: &mut [Expr], sorts: &[Sort]) {
        values.iter_mut().zip(sorts).for_each(|(value, sort)| *value = self.coerce(*value, *sort));
    }

    fn unify(&mut self, left: Expr, right: Expr) -> (Expr, Expr) {
        if self.formulas.sort(left) == self.formulas.sort(right) {
            return (left, right);
        }
        (self.coerce(left, Sort::TOP), self.coerce(right, Sort::TOP))
    }

    /// A field, out of its box.
    pub fn field(&mut self, value: Expr, constructor: usize, field: usize) -> Expr {
        let stored = self.formulas.field(value, constructor, field);
        match *self.formulas.kind(stored) {
            SortKind::Boxed(inner) => self.coerce(stored, inner),
            _ => stored,
        }
    }

    /// Combines what `each` gives for each constructor that the value may have.
    fn by_constructor(&mut self, value: Expr, mut each: impl FnMut(&mut Self, usize) -> Encoded) -> Encoded {
        let mut result = None;
        for constructor in (0..self.formulas.sorts.variants(self.formulas.sort(value)).len()).rev() {
            let test = self.formulas.is(value, constructor);
            if let Some(case) = self.under(test, |this| each(this, constructor))? {
                result = Some(result.map_or(case, |others| self.formulas.conditional(test, case, others)));
            }
        }
        result.map_or_else(|| self.assume(Expr::FALSE).map(|()| Expr::FALSE), Ok)
    }
}

type Table<K, V> = FxHashMap<K, V>;
