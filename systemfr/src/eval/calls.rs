//! Applies functions: closures, named functions, and the tables that a counterexample supposes.
//!
//! A call of a named function checks its preconditions on the way in and its postconditions on the way out. If asked,
//! it also checks that the measure falls, which is how a counterexample to termination is confirmed in finite time.

use ferritic_source::Span;
use num_bigint::BigInt;
use num_traits::Signed;

use super::env::{Code, Env};
use super::machine::Machine;
use super::stop::{Hidden, Stop, Stuck};
use super::value::{Table, Value};
use crate::syntax::{Body, Function, Kind, Param, Reason, TermKind, Type, Var};

/// A call of a recursive function that has no measure.
#[derive(Clone)]
pub(super) struct UnmeasuredCall {
    function: Var,
    /// The environment that the function closes over.
    env: Env,
    args: Vec<Value>,
}

impl Machine<'_> {
    pub fn call_top_level(&mut self, function: Var, args: Vec<Value>, site: Span) -> Result<Value, Stop> {
        let callee = Env::default().lookup(self.program, function)?;
        self.apply(&callee, args, site)
    }

    pub fn apply(&mut self, function: &Value, args: Vec<Value>, site: Span) -> Result<Value, Stop> {
        if let Value::Table(table) = function {
            return self.apply_table(table, &args);
        }
        let Value::Closure(closure) = function else { return Err(Stop::Stuck(Stuck::Application)) };
        match &closure.code {
            Code::Term(code) => {
                let TermKind::Lambda(params, body) = code.kind() else { return Err(Stop::Stuck(Stuck::Application)) };
                let env = self.bind_params(params, args, &closure.env, site)?;
                self.eval(body, &env)
            }
            Code::Recursor(term, number) => self.recursor(term, number, &closure.env),
            Code::Named { group, at, caller_measure } => {
                let function = &group.functions[*at];
                let env = self.bind_params(&function.signature.params, args.clone(), &closure.env, site)?;
                for precondition in &function.signature.requires {
                    self.check_requirement(precondition, &env, site)?;
                }
                let Some(index) = group.index else { return self.run_body(function, &env) };
                if !self.check_measures || self.in_contract {
                    return self.run_body(function, &env);
                }
                if function.signature.measure.is_empty() {
                    let call = UnmeasuredCall { function: function.name, env: closure.env.clone(), args };
                    return self.run_unmeasured(call, function, &env, site);
                }
                let measure = self.check_measure(function, caller_measure.as_deref(), &env, site)?;
                self.run_body(function, &env.with_measure(index, measure))
            }
        }
    }

    /// Types play no part in a run, so the type arguments themselves are not needed.
    pub fn apply_to_types(&mut self, general: Value) -> Result<Value, Stop> {
        let Value::Closure(closure) = &general else { return Err(Stop::Stuck(Stuck::TypeApplication)) };
        match &closure.code {
            Code::Term(code) if let TermKind::TypeLambda(_, body) = code.kind() => self.eval(body, &closure.env),
            Code::Named { .. } => Ok(general),
            Code::Term(_) | Code::Recursor(..) => Err(Stop::Stuck(Stuck::TypeApplication)),
        }
    }

    fn apply_table(&mut self, table: &Table, args: &[Value]) -> Result<Value, Stop> {
        for (row, result) in &table.rows {
            if self.all_equal(row, args)? {
                return Ok(result.clone());
            }
        }
        table.otherwise.clone().ok_or(Stop::Unrunnable(Hidden::UnsuppliedResult))
    }

    fn bind_params(&mut self, params: &[Param], args: Vec<Value>, env: &Env, site: Span) -> Result<Env, Stop> {
        if params.len() != args.len() {
            return Err(Stop::Stuck(Stuck::ArgumentCount));
        }
        let mut env = env.clone();
        for (param, arg) in params.iter().zip(args) {
            self.check_refinements(&arg, &param.ty, &env, site)?;
            env = env.with(param.var, arg);
        }
        if let Some(watch) = &mut self.watch {
            watch.record(params, &env);
        }
        Ok(env)
    }

    /// Runs a call, unless it repeats one that is still running and so would never end.
    ///
    /// This is Brent's way to find a cycle: each call is compared with just one, the running call at the last power of
    /// two. That finds every cycle, within a few rounds of it.
    fn run_unmeasured(
        &mut self,
        call: UnmeasuredCall,
        function: &Function,
        env: &Env,
        site: Span,
    ) -> Result<Value, Stop> {
        if let Some(power) = self.unmeasured_calls.len().checked_ilog2() {
            let earlier = self.unmeasured_calls[(1 << power) - 1].clone();
            let is_same_closure = earlier.function == call.function && earlier.env.is_same_as(&call.env);
            if is_same_closure && self.all_equal(&earlier.args, &call.args)? {
                return Err(Stop::failed(Reason::new(Kind::MeasureDecreases, function.span), site));
            }
        }
        self.unmeasured_calls.push(call);
        let result = self.run_body(function, env);
        self.unmeasured_calls.pop();
        result
    }

    /// Evaluates a function's measure, and checks that it is not negative and is below the caller's.
    fn check_measure(
        &mut self,
        function: &Function,
        caller_measure: Option<&[BigInt]>,
        env: &Env,
        site: Span,
    ) -> Result<Vec<BigInt>, Stop> {
        let parts = &function.signature.measure;
        let mut measure = Vec::new();
        for part in parts {
            let number = self.as_contract(|this| this.eval(part, env))?.as_number()?.clone();
            if number.is_negative() {
                return Err(Stop::failed(Reason::new(Kind::NonNegativeMeasure, part.span()), part.span()));
            }
            measure.push(number);
        }
        if caller_measure.is_some_and(|caller_measure| measure[..] >= *caller_measure) {
            return Err(Stop::failed(Reason::new(Kind::MeasureDecreases, parts[0].span()), site));
        }
        Ok(measure)
    }

    fn run_body(&mut self, function: &Function, env: &Env) -> Result<Value, Stop> {
        let body = match &function.body {
            Body::Visible(body) => body,
            Body::Opaque(body) => {
                self.first_opaque.get_or_insert(function.name.name);
                body
            }
            Body::Trusted => return self.run_trusted(function, env),
        };
        let value = self.eval(body, env)?;
        self.check_refinements(&value, &function.signature.result, env, body.span())?;
        Ok(value)
    }

    /// A function with no body cannot be run, unless it is a lemma. That can only give `()`, so what it states is
    /// tested like an assumption.
    fn run_trusted(&mut self, function: &Function, env: &Env) -> Result<Value, Stop> {
        let result = &function.signature.result;
        if *result.unrefined() != Type::Unit {
            return Err(Stop::Unrunnable(Hidden::Trusted(function.name.name)));
        }
        if self.is_member(&Value::UNIT, result, env)? { Ok(Value::UNIT) } else { Err(Stop::Excluded) }
    }
}
