//! The state of a run, and the reduction rule for each form of term.
//!
//! The paper takes small steps. The machine takes big ones: it evaluates a term to a value by evaluating its parts, so
//! an evaluation context is just a recursive call. Each level costs one unit of fuel, which makes every run end.

use std::sync::Arc;

use ferritic_source::Span;
use num_bigint::BigInt;
use num_traits::Zero;

use super::calls::UnmeasuredCall;
use super::env::{Code, Env};
use super::stop::{Hidden, Stop, Stuck};
use super::trace::Watch;
use super::value::Value;
use crate::stack;
use crate::syntax::{Branch, DataType, Kind, Name, Primitive, Program, Reason, Side, Term, TermKind, Var};

/// Bounds the memory that the stack takes. A run that goes deeper counts as out of fuel.
const MAX_DEPTH: usize = 60_000;

#[derive(Clone, Copy, Debug)]
pub struct EvalOptions {
    /// Roughly, the number of steps allowed.
    pub fuel: u64,
    /// Whether a recursive call fails unless its measure is smaller. If it has no measure, it fails when it repeats a
    /// call that is still running.
    pub check_measures: bool,
}

/// One run of the evaluator.
pub(super) struct Machine<'p> {
    pub program: &'p Program,
    /// The fuel that is left.
    fuel: u64,
    depth: usize,
    pub check_measures: bool,
    /// Whether a contract is being evaluated. The contracts that it passes in turn are not checked, since that would
    /// take exponential time.
    pub in_contract: bool,
    /// Whether the values that two closures capture are being compared.
    pub compares_captures: bool,
    /// Whether a membership is being tested of which the checker has shown no part.
    pub is_judging: bool,
    /// The type variables for which a counterexample may choose any type, and so chooses `Top`.
    pub free_types: Vec<Var>,
    /// The running calls of recursive functions that have no measure, the oldest first.
    pub unmeasured_calls: Vec<UnmeasuredCall>,
    /// The first opaque function that was run. A proof could not have seen what it did.
    pub first_opaque: Option<Name>,
    pub watch: Option<Watch>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, options: EvalOptions) -> Machine<'p> {
        Machine {
            program,
            fuel: options.fuel,
            depth: 0,
            check_measures: options.check_measures,
            in_contract: false,
            compares_captures: false,
            is_judging: false,
            free_types: Vec::new(),
            unmeasured_calls: Vec::new(),
            first_opaque: None,
            watch: None,
        }
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(steps).ok_or(Stop::OutOfFuel)?;
        Ok(())
    }

    /// Runs one level further down, within the bounds on fuel and depth.
    pub fn deeper<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        self.spend(1)?;
        if self.depth == MAX_DEPTH {
            return Err(Stop::OutOfFuel);
        }
        self.depth += 1;
        let result = stack::with_room(|| step(self));
        self.depth -= 1;
        result
    }

    pub fn eval(&mut self, term: &Term, env: &Env) -> Result<Value, Stop> {
        self.deeper(|this| this.step(term, env))
    }

    pub fn eval_bool(&mut self, condition: &Term, env: &Env) -> Result<bool, Stop> {
        self.eval(condition, env)?.as_bool()
    }

    pub fn eval_all(&mut self, terms: &[Term], env: &Env) -> Result<Vec<Value>, Stop> {
        terms.iter().map(|term| self.eval(term, env)).collect()
    }

    fn eval_branch(&mut self, branch: &Branch, bound: Value, env: &Env) -> Result<Value, Stop> {
        self.eval(&branch.body, &env.with(branch.var, bound))
    }

    fn step(&mut self, term: &Term, env: &Env) -> Result<Value, Stop> {
        let site = term.span();
        match term.kind() {
            TermKind::Var(var) => env.lookup(self.program, *var),
            TermKind::Literal(literal) => Ok(Value::Literal(literal.clone())),
            TermKind::Lambda(..) | TermKind::TypeLambda(..) => Ok(env.close(Code::Term(term.clone()))),
            TermKind::Apply(function, args) => {
                let function = self.eval(function, env)?;
                let args = self.eval_all(args, env)?;
                self.apply(&function, args, site)
            }
            TermKind::TypeApply(general, _) => {
                let general = self.eval(general, env)?;
                self.apply_to_types(general)
            }
            TermKind::Instantiate(general, _) => self.eval(general, env),
            TermKind::Tuple(components) => Ok(Value::Tuple(self.eval_all(components, env)?.into())),
            TermKind::Project(tuple, component) => {
                let Value::Tuple(components) = self.eval(tuple, env)? else {
                    return Err(Stop::Stuck(Stuck::Projection));
                };
                components.get(*component).cloned().ok_or(Stop::Stuck(Stuck::Projection))
            }
            TermKind::Inject(side, _, value) => Ok(Value::Inject(*side, Arc::new(self.eval(value, env)?))),
            TermKind::EitherMatch(on, left, right) => {
                let Value::Inject(side, value) = self.eval(on, env)? else {
                    return Err(Stop::Stuck(Stuck::EitherMatch));
                };
                let taken = if side == Side::Left { left } else { right };
                self.eval_branch(taken, Value::clone(&value), env)
            }
            TermKind::If(condition, then, otherwise) => {
                let taken = if self.eval_bool(condition, env)? { then } else { otherwise };
                self.eval(taken, env)
            }
            TermKind::Succ(number) => Ok(Value::int(self.eval(number, env)?.as_natural()? + 1)),
            TermKind::Match(on, zero, successor) => match self.eval(on, env)?.as_natural()? {
                number if number.is_zero() => self.eval(zero, env),
                number => self.eval_branch(successor, Value::int(number - 1), env),
            },
            TermKind::Rec { on, .. } => {
                let number = self.eval(on, env)?;
                self.recursor(term, number.as_natural()?, env)
            }
            TermKind::Fix(group, body) => self.eval(body, &env.with_functions(group)),
            TermKind::Fold { ty, constructor, fields } => {
                let fields = self.eval_all(fields, env)?;
                self.fold(ty, *constructor, fields, site)
            }
            TermKind::Unfold { folded, branch, .. } => {
                if let Value::Data(_, 0, fields) = self.eval(folded, env)?
                    && let [only] = &fields[..]
                {
                    return self.eval_branch(branch, only.clone(), env);
                }
                Err(Stop::Stuck(Stuck::Unfold))
            }
            TermKind::Is(value, data, constructor) => {
                let (actual, _) = self.eval(value, env)?.as_data(*data)?;
                Ok(Value::bool(actual == *constructor))
            }
            TermKind::Field { of, data, constructor, field } => {
                let value = self.eval(of, env)?;
                let (actual, fields) = value.as_data(*data)?;
                if actual != *constructor {
                    return Err(Stop::failed(Reason::new(Kind::Cast, site), site));
                }
                fields.get(*field).cloned().ok_or(Stop::Stuck(Stuck::Field))
            }
            TermKind::TypeCase { scrutinee, data, constructor, then, otherwise, .. } => {
                let (actual, _) = self.eval(scrutinee, env)?.as_data(*data)?;
                self.eval(if actual == *constructor { then } else { otherwise }, env)
            }
            TermKind::Error(_, reason) => Err(Stop::failed(*reason, site)),
            TermKind::Refl(..) => Ok(Value::UNIT),
            TermKind::Let { var, ty, value, body } => {
                let bound = self.eval(value, env)?;
                if let Some(ty) = ty {
                    self.check_refinements(&bound, ty, env, value.span())?;
                }
                self.eval(body, &env.with(*var, bound))
            }
            TermKind::Size(of, value) => {
                let value = self.eval(value, env)?;
                self.size(*of, &value).map(Value::int)
            }
            TermKind::Primitive(connective @ (Primitive::And | Primitive::Or), _, operands) => {
                let [left, right] = &operands[..] else { return Err(Stop::Stuck(Stuck::Connective)) };
                let deciding = *connective == Primitive::Or;
                if self.eval_bool(left, env)? == deciding {
                    return Ok(Value::bool(deciding));
                }
                self.eval_bool(right, env).map(Value::bool)
            }
            TermKind::Primitive(primitive, _, operands) => {
                let operands = self.eval_all(operands, env)?;
                self.apply_primitive(*primitive, &operands, site)
            }
            TermKind::ForAll(..) => Err(Stop::Unrunnable(Hidden::Quantifier)),
            TermKind::Choose(..) => Err(Stop::Unrunnable(Hidden::Choose)),
            TermKind::Member(value, ty) => {
                let value = self.eval(value, env)?;
                self.is_member(&value, ty, env).map(Value::bool)
            }
        }
    }

    /// Runs a `rec` term at a number, which takes the place of the term's own first operand.
    pub fn recursor(&mut self, term: &Term, number: &BigInt, env: &Env) -> Result<Value, Stop> {
        let TermKind::Rec { zero, previous, step, .. } = term.kind() else { return Err(Stop::Stuck(Stuck::Rec)) };
        if number.is_zero() {
            return self.eval(zero, env);
        }
        let delayed = env.close(Code::Recursor(term.clone(), number - 1));
        self.eval_branch(step, Value::int(number - 1), &env.with(*previous, delayed))
    }

    /// Builds a value of a data type, checking the refinements of its fields and then its invariant.
    fn fold(&mut self, ty: &DataType, constructor: usize, fields: Vec<Value>, site: Span) -> Result<Value, Stop> {
        let definition = self.program.data(ty.id);
        let mut env = Env::default();
        for (field, value) in definition.constructors[constructor].fields.iter().zip(&fields) {
            self.check_refinements(value, &field.ty, &env, site)?;
            env = env.with(field.var, value.clone());
        }
        let value = Value::Data(ty.id, constructor, fields.into());
        if !ty.bare {
            self.check_invariant(definition, &value, site)?;
        }
        Ok(value)
    }
}
