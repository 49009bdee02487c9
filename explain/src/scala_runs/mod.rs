//! Runs the user's Scala on values of the core.
//!
//! The solver and the sampler speak of core functions and core values. Desugaring's table of origins says which Scala
//! those stand for. `inputs` builds the values in the interpreter, by their constructors, and `results` reads them back.
//! `singletons` puts the object `x` itself in the place of an input for `x.type`.

mod inputs;
mod results;
mod singletons;

use ferritic_desugar::{FunctionOrigin, Origins};
use ferritic_frontend::code::Code;
use ferritic_frontend::tree::{self, Annotation, FunctionId, Owner};
use ferritic_interpreter::{Dispatch, Interpreter, Options, SkippedPart, Stop, Termination, Value};
use ferritic_source::Span;
use ferritic_systemfr::eval::Value as CoreValue;
use ferritic_systemfr::syntax::Var;

use crate::compilation::Compilation;
use crate::problem::Unbuildable;
use crate::stops::failed_check;
pub use results::{Observed, are_same};

/// Runs the functions of one Scala program, each time afresh.
pub struct ScalaRunner<'a> {
    pub(crate) code: Code<'a>,
    pub(crate) interpreter: Interpreter<'a>,
    origins: &'a Origins,
    options: Options,
    /// An `x.type` for which the last call was given `x` itself.
    singleton: Option<Span>,
}

/// Why a run of a core function's Scala gives no value.
pub(crate) enum NoValue {
    /// Desugaring made the function up.
    NoScala,
    Unbuildable(Unbuildable),
    /// A constructor of an input stopped.
    WhileBuilding(Stop),
    WhileRunning(Stop),
}

/// A call that returned.
pub(crate) struct Returned<'a> {
    result: Value<'a>,
    /// The objects that it was given, as it left them.
    args: Vec<Value<'a>>,
}

/// What a test of a function on one input shows.
pub enum TestRun {
    /// `args` are the arguments as the call left them.
    Returned {
        result: Observed,
        args: Vec<Observed>,
    },
    /// The input does not meet the function's precondition.
    NotAdmitted,
    /// With the name of the check that failed.
    Failed(String),
    TooLong,
    /// The input cannot be built, or something that matters cannot be run.
    Inconclusive,
}

impl<'a> ScalaRunner<'a> {
    /// `None` for a core program.
    pub fn of(compilation: &'a Compilation) -> Option<ScalaRunner<'a>> {
        let (code, options) = (compilation.code()?, compilation.run_options);
        Some(ScalaRunner {
            code,
            interpreter: Interpreter::new(code, options),
            origins: &compilation.origins,
            options,
            singleton: None,
        })
    }

    /// Whether the function is code that runs when an instance is built, rather than when it is called.
    pub(crate) fn runs_in_construction(&self, function: Var) -> bool {
        match self.origins.functions.get(&function) {
            Some(FunctionOrigin::Construction(_)) => true,
            Some(FunctionOrigin::Body(id)) => {
                matches!(self.code.tree[*id].kind, tree::FunctionKind::Val | tree::FunctionKind::Var)
            }
            Some(FunctionOrigin::Dispatcher(_) | FunctionOrigin::Constructor(_)) | None => false,
        }
    }

    /// Whether the core function makes the recursive calls of an induction, which the Scala does not.
    pub(crate) fn has_added_calls(&self, function: Var) -> bool {
        let Some(FunctionOrigin::Body(id)) = self.origins.functions.get(&function) else { return false };
        let (tree, function) = (self.code.tree, &self.code.tree[*id]);
        let mut annotated =
            function.params.iter().map(|param| &tree[*param].annotations).chain([&function.annotations]);
        annotated.any(|annotations| annotations.has(Annotation::Induct) || annotations.has(Annotation::TraceInduct))
    }

    pub(crate) fn is_dispatcher(&self, function: Var) -> bool {
        matches!(self.origins.functions.get(&function), Some(FunctionOrigin::Dispatcher(_)))
    }

    /// Calls the Scala that a core function stands for. Arguments beyond its own are for the function that it returns.
    pub(crate) fn call(
        &mut self,
        function: Var,
        args: &[CoreValue],
        fuel: u64,
        termination: Termination,
    ) -> Result<Returned<'a>, NoValue> {
        self.interpreter.restart(Options { fuel, termination, ..self.options });
        self.singleton = None;
        let tree = self.code.tree;
        let occasion = self.origins.occasions.get(&function);
        let args = args.iter().enumerate().filter(|(at, _)| Some(at) != occasion).map(|(_, arg)| arg.clone());
        let args = &args.collect::<Vec<_>>()[..];
        let (class, mut args) = match (*self.origins.functions.get(&function).ok_or(NoValue::NoScala)?, args) {
            (FunctionOrigin::Body(id), _) => return self.call_function(id, args, Dispatch::Direct),
            (FunctionOrigin::Dispatcher(id), _) => return self.call_function(id, args, Dispatch::Virtual),
            (FunctionOrigin::Construction(_), [this]) => {
                return Ok(Returned { result: self.input(this, &tree::Type::Any)?, args: Vec::new() });
            }
            (FunctionOrigin::Construction(class) | FunctionOrigin::Constructor(class), _) => {
                (class, self.inputs(args, tree[class].fields.iter().map(|field| &field.ty))?)
            }
        };
        self.settle_fields(class, &mut args)?;
        let result = self.interpreter.build(class, args.clone()).map_err(NoValue::WhileRunning)?;
        Ok(Returned { result, args })
    }

    fn call_function(
        &mut self,
        id: FunctionId,
        args: &[CoreValue],
        dispatch: Dispatch,
    ) -> Result<Returned<'a>, NoValue> {
        let (tree, function) = (self.code.tree, &self.code.tree[id]);
        let mut groups = vec![function.params.iter().map(|param| &tree[*param].ty).collect::<Vec<_>>()];
        let is_method = matches!(function.owner, Owner::Class(_));
        if is_method {
            groups[0].insert(0, &tree::Type::Any);
        }
        let mut result_type = &function.result;
        while groups.iter().map(Vec::len).sum::<usize>() < args.len() {
            let tree::Type::Function(params, result) = inputs::bare(result_type) else { return Err(NoValue::NoScala) };
            groups.push(params.iter().collect());
            result_type = result;
        }
        let mut args = self.inputs(args, groups.concat())?;
        let (receiver, given) = args.split_at_mut(usize::from(is_method));
        let places: Vec<Span> = function.params.iter().map(|param| tree[*param].span).collect();
        self.settle_singletons(receiver.first(), &places, given)?;
        if groups.len() > 1 {
            self.refuse_singleton(function.name_span)?;
        }
        let mut rest = args.iter().cloned();
        let receiver = if is_method { rest.next() } else { None };
        let own = rest.by_ref().take(function.params.len()).collect();
        let mut result = self.interpreter.call(id, receiver, own, dispatch).map_err(NoValue::WhileRunning)?;
        for group in &groups[1..] {
            let more = rest.by_ref().take(group.len()).collect();
            result = self.interpreter.apply(&result, more, function.name_span).map_err(NoValue::WhileRunning)?;
        }
        Ok(Returned { result, args })
    }

    /// Runs a top-level function of the core program, as the Scala that it stands for.
    pub fn test(&mut self, function: Var, args: &[CoreValue], fuel: u64) -> TestRun {
        let outcome = self.call(function, args, fuel, Termination::Unchecked);
        if self.interpreter.skipped().iter().any(|skipped| skipped.part == SkippedPart::Assumption) {
            return TestRun::Inconclusive;
        }
        match outcome {
            Ok(Returned { result, args }) => {
                let args = args.iter().map(|arg| self.observe(arg)).collect();
                TestRun::Returned { result: self.observe(&result), args }
            }
            Err(NoValue::WhileRunning(Stop::NotAdmitted(_))) => TestRun::NotAdmitted,
            Err(NoValue::WhileRunning(Stop::Failed(failure))) => {
                TestRun::Failed(failed_check(failure.check).to_string())
            }
            Err(NoValue::WhileRunning(Stop::Exceeded(_))) => TestRun::TooLong,
            Err(_) => TestRun::Inconclusive,
        }
    }
}
