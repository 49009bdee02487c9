//! The interpreter: its state, its bounds, and the ways into a run.
//!
//! It walks the tree by recursion, on a stack that grows as needed, and within bounds on steps, depth and memory.
//! `expressions`, `patterns`, `calls`, `construction` and `nested_objects` are Scala's control flow. `numbers`,
//! `collections`, `library`, `equality`, `hashing`, `order` and `text` are its operations. `contracts`, `invariants`,
//! `termination`, `quantifiers` and `copies` are what ferritic adds. `inputs` and `outputs` build and read values for
//! the caller.

mod calls;
mod collections;
mod construction;
mod contracts;
mod copies;
mod equality;
mod expressions;
mod hashing;
mod inputs;
mod invariants;
mod library;
mod main_program;
mod nested_objects;
mod numbers;
mod order;
mod outputs;
mod patterns;
mod quantifiers;
mod sequences;
mod termination;
mod text;

use std::rc::Rc;

use ferritic_frontend::code::Code;
use ferritic_frontend::tree::{Expr, FunctionId, Program};
use ferritic_source::{Sources, Span};

use crate::facts::Facts;
use crate::memory::live_bytes;
use crate::options::Options;
use crate::stop::{Check, Failure, Hidden, Limit, Skipped, SkippedPart, Stop};
use crate::value::{Instance, Scope, Value};
use calls::Invocation;
use construction::Statics;
use contracts::Nesting;
pub use main_program::{MainProgram, main_programs};
pub use outputs::Parts;
use termination::RepeatWatch;

/// In nodes of the tree that are being evaluated. That is some 50,000 calls, which is more than the JVM's stack holds.
const MAX_DEPTH: usize = 250_000;
const MAX_BYTES: usize = 1 << 30;
/// How many running calls a failure lists, and how many skipped parts a run does.
const MOST_LISTED: usize = 256;

/// Runs the functions of one program. Objects stay initialised from one call to the next, until it is restarted.
pub struct Interpreter<'p> {
    tree: &'p Program,
    sources: &'p Sources,
    facts: Facts<'p>,
    options: Options,
    output: Option<Output<'p>>,
    run: Run<'p>,
}

type Output<'p> = Box<dyn FnMut(&str) + 'p>;

/// All that a restart forgets.
#[derive(Default)]
struct Run<'p> {
    steps: u64,
    depth: usize,
    /// What was live on this thread when the run began.
    bytes_before: usize,
    mode: Mode,
    /// The sites of the running calls, outermost first.
    callers: Vec<Span>,
    frames: u64,
    statics: Statics<'p>,
    skipped: Vec<Skipped>,
    /// Counts the writes to variables, fields and elements.
    writes: u64,
    /// Counts the uses of state that the variables in scope do not show: in lambdas, and in objects.
    unseen_effects: u64,
    /// Whether ghost code was skipped that may have written to ghost state.
    is_ghost_state_lost: bool,
    /// The instance whose invariant is being evaluated.
    reader: Option<Rc<Instance<'p>>>,
    /// How many instances are waiting to have their invariants checked again.
    suspects: usize,
    running_calls: RepeatWatch<'p>,
    has_run_quantifier: bool,
    /// Whether a value was cast to a type parameter, and so may not be of the type that stands for it.
    has_unchecked_cast: bool,
    functions_found_equal: Option<Span>,
}

/// How the code at hand is run. Whatever changes it puts it back when it ends.
#[derive(Clone, Copy, Default)]
struct Mode {
    is_ghost: bool,
    is_in_lambda: bool,
    is_initialising: bool,
    nesting: Nesting,
}

/// Why evaluation leaves an expression without a value.
enum Unwind<'p> {
    Stop(Stop),
    Return {
        frame: u64,
        value: Value<'p>,
        site: Span,
    },
    /// The running function calls itself last, and so gives up its own frame.
    TailCall(Invocation<'p>),
}

type Step<'p, T = Value<'p>> = Result<T, Box<Unwind<'p>>>;

/// Which code a call of a method runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    /// The override that the receiver has.
    Virtual,
    /// The very method that is named, as with `super`.
    Direct,
}

impl<'p> Interpreter<'p> {
    pub fn new(code: Code<'p>, options: Options) -> Interpreter<'p> {
        let run = Run { bytes_before: live_bytes(), ..Run::default() };
        Interpreter { tree: code.tree, sources: code.sources, facts: Facts::of(code.tree), options, output: None, run }
    }

    /// Hands what the program prints to `output`. Without that, it is dropped.
    pub fn print_to(&mut self, output: impl FnMut(&str) + 'p) {
        self.output = Some(Box::new(output));
    }

    /// Starts the program afresh, with no object initialised and all its fuel.
    pub fn restart(&mut self, options: Options) {
        self.options = options;
        self.run = Run::default();
        self.run.bytes_before = live_bytes();
    }

    /// What the run has passed over so far, each part once.
    pub fn skipped(&self) -> &[Skipped] {
        &self.run.skipped
    }

    /// Where real code first found two different function objects to be equal, which the JVM need not do.
    pub fn functions_found_equal(&self) -> Option<Span> {
        self.run.functions_found_equal
    }

    pub fn has_run_quantifier(&self) -> bool {
        self.run.has_run_quantifier
    }

    /// Calls a function that is not local, or reads a `val`. `receiver` is for a method.
    pub fn call(
        &mut self,
        function: FunctionId,
        receiver: Option<Value<'p>>,
        args: Vec<Value<'p>>,
        dispatch: Dispatch,
    ) -> Result<Value<'p>, Stop> {
        let site = self.tree[function].name_span;
        let invocation = Invocation { is_entry: true, dispatch, ..Invocation::of(function, receiver, args, site) };
        self.enter(|this| this.invoke(invocation))
    }

    /// Applies a function value. A failure of its precondition is put at `site`.
    pub fn apply(&mut self, function: &Value<'p>, args: Vec<Value<'p>>, site: Span) -> Result<Value<'p>, Stop> {
        self.enter(|this| this.apply_value(function, args, site))
    }

    /// Runs something for the caller, to whom nothing but a [`Stop`] can be passed on.
    fn enter<T>(&mut self, run: impl FnOnce(&mut Self) -> Step<'p, T>) -> Result<T, Stop> {
        self.deeper(run).map_err(|unwind| match *unwind {
            Unwind::Stop(stop) => stop,
            Unwind::Return { site, .. } => Stop::Failed(self.failure(Check::LateReturn, site, site, site)),
            Unwind::TailCall(invocation) => Stop::IllTyped(invocation.site),
        })
    }

    fn spend(&mut self, steps: u64) -> Step<'p, ()> {
        self.run.steps = self.run.steps.saturating_add(steps);
        if self.run.steps > self.options.fuel { stop(Stop::Exceeded(Limit::Fuel)) } else { Ok(()) }
    }

    /// Pays for an operation that is about to allocate so many bytes.
    fn reserve(&mut self, bytes: usize) -> Step<'p, ()> {
        if (live_bytes().saturating_sub(self.run.bytes_before)).saturating_add(bytes) > MAX_BYTES {
            return stop(Stop::Exceeded(Limit::Memory));
        }
        self.spend(bytes as u64 / 64)
    }

    /// Takes one step, one level further down.
    #[inline(always)]
    fn deeper<T>(&mut self, step: impl FnOnce(&mut Self) -> Step<'p, T>) -> Step<'p, T> {
        self.spend(1)?;
        if self.run.depth == MAX_DEPTH {
            return stop(Stop::Exceeded(Limit::Depth));
        }
        self.run.depth += 1;
        let result = stacker::maybe_grow(128 << 10, 8 << 20, || step(self));
        self.run.depth -= 1;
        result
    }

    fn in_mode<T>(&mut self, mode: Mode, run: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.run.mode, mode);
        let result = run(self);
        self.run.mode = before;
        result
    }

    /// Whether the code is the embedded library's, whose own contracts are proved.
    fn is_trusted(&self, span: Span) -> bool {
        !self.options.check_library && self.sources.file(span.file).embedded
    }

    fn failure(&self, check: Check, site: Span, clause: Span, conjunct: Span) -> Failure {
        let callers = self.run.callers.iter().rev().take(MOST_LISTED).copied().collect();
        let is_nested = self.run.mode.nesting != Nesting::Outside || self.run.mode.is_initialising;
        Failure { check, site, clause, conjunct, callers, is_nested }
    }

    /// For a demand that the code at `site` makes of itself.
    fn fail<T>(&self, check: Check, site: Span) -> Step<'p, T> {
        stop(Stop::Failed(self.failure(check, site, site, site)))
    }

    /// For a value that an operation cannot take.
    fn unfit<T>(&self, value: &Value<'p>, site: Span) -> Step<'p, T> {
        if let Value::Unknown(cause) = value {
            return unrunnable(*cause, site);
        }
        if matches!(value, Value::Null) { self.fail(Check::NullPointer, site) } else { stop(Stop::IllTyped(site)) }
    }

    fn note_skipped(&mut self, part: SkippedPart, span: Span, cause: Hidden) {
        let skipped = Skipped { part, span, cause };
        let has_room = self.run.skipped.len() < MOST_LISTED || part == SkippedPart::Assumption;
        if has_room && !self.run.skipped.contains(&skipped) {
            self.run.skipped.push(skipped);
        }
    }

    fn test(&mut self, condition: &'p Expr, scope: &Scope<'p>) -> Step<'p, bool> {
        let value = self.eval(condition, scope)?;
        self.truth(&value, condition.span)
    }

    fn truth(&self, value: &Value<'p>, site: Span) -> Step<'p, bool> {
        if let Value::Boolean(truth) = value { Ok(*truth) } else { self.unfit(value, site) }
    }
}

impl Unwind<'_> {
    /// What could not be run, if that is the reason.
    fn hidden(&self) -> Option<Hidden> {
        if let Unwind::Stop(Stop::Unrunnable(cause, _)) = self { Some(*cause) } else { None }
    }

    fn is_failure(&self) -> bool {
        matches!(self, Unwind::Stop(Stop::Failed(_)))
    }
}

#[cold]
fn stop<'p, T>(stop: Stop) -> Step<'p, T> {
    Err(Box::new(Unwind::Stop(stop)))
}

fn unrunnable<'p, T>(cause: Hidden, site: Span) -> Step<'p, T> {
    stop(Stop::Unrunnable(cause, site))
}
