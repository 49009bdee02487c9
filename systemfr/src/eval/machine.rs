//! The reduction rules, in big steps over environments.

use std::sync::Arc;

use ferritic_source::Span;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{EvalOptions, Failure, Hidden, Stop, Value};
use crate::syntax::{
    Body, Branch, DataType, Function, Group, Kind, Name, Param, Primitive, Program, Reason, Requirement, Side, Term,
    TermKind, Type, Var,
};

const MAX_DEPTH: usize = 60_000;

pub(super) struct Machine<'p> {
    pub program: &'p Program,
    options: EvalOptions,
    depth: usize,
    /// Contracts are not checked while one is being evaluated: that would take exponential time.
    in_contract: bool,
    /// The running calls of recursive functions that have no measure.
    unmeasured: Vec<(Var, Env, Vec<Value>)>,
    /// The first opaque function that was run.
    pub opaque: Option<Name>,
    /// A last parameter, and the scopes in which it has been bound.
    pub watched: Option<(Var, Vec<Env>)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Env(Option<Arc<(Binding, Env)>>);

#[derive(Debug)]
enum Binding {
    Value(Var, Value),
    Unknown(Var, Hidden),
    Functions(Arc<Group>),
    /// The measure of the running call of the group with this index.
    Measure(Var, Vec<BigInt>),
}

#[derive(Debug)]
pub struct Closure {
    pub(super) code: Code,
    pub(super) env: Env,
}

#[derive(Debug)]
pub(super) enum Code {
    /// A lambda or a type abstraction.
    Term(Term),
    /// `below` is what its measure must stay under, if it was named from inside its own group.
    Named { group: Arc<Group>, at: usize, below: Option<Vec<BigInt>> },
    /// The delayed `rec` term at a number.
    Recursor(Term, BigInt),
}

impl Env {
    fn push(&self, binding: Binding) -> Env {
        Env(Some(Arc::new((binding, self.clone()))))
    }

    pub fn with(&self, var: Var, value: Value) -> Env {
        self.push(Binding::Value(var, value))
    }

    pub fn without(&self, var: Var, why: Hidden) -> Env {
        self.push(Binding::Unknown(var, why))
    }

    pub fn with_functions(&self, group: &Arc<Group>) -> Env {
        self.push(Binding::Functions(group.clone()))
    }

    fn nodes(&self) -> impl Iterator<Item = &Arc<(Binding, Env)>> {
        std::iter::successors(self.0.as_ref(), |node| node.1.0.as_ref())
    }
}

fn closure(code: Code, env: &Env) -> Value {
    Value::Closure(Arc::new(Closure { code, env: env.clone() }))
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, options: EvalOptions) -> Machine<'p> {
        Machine { program, options, depth: 0, in_contract: false, unmeasured: Vec::new(), opaque: None, watched: None }
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.options.fuel = self.options.fuel.checked_sub(steps).ok_or(Stop::OutOfFuel)?;
        Ok(())
    }

    /// Runs one level further down, within the bounds on fuel and depth.
    pub fn deeper<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        self.spend(1)?;
        if self.depth == MAX_DEPTH {
            return Err(Stop::OutOfFuel);
        }
        self.depth += 1;
        let result = stacker::maybe_grow(128 << 10, 8 << 20, || step(self));
        self.depth -= 1;
        result
    }

    pub fn lookup(&self, var: Var, env: &Env) -> Result<Value, Stop> {
        let named = |group: &Arc<Group>, at, scope: Env| {
            let below = env.nodes().find_map(|node| match &node.0 {
                Binding::Measure(index, measure) if Some(*index) == group.index => Some(measure.clone()),
                _ => None,
            });
            Ok(closure(Code::Named { group: group.clone(), at, below }, &scope))
        };
        for node in env.nodes() {
            match &node.0 {
                Binding::Value(bound, value) if *bound == var => return Ok(value.clone()),
                Binding::Unknown(bound, why) if *bound == var => return Err(Stop::Unrunnable(*why)),
                Binding::Functions(group) => {
                    if let Some(at) = group.functions.iter().position(|function| function.name == var) {
                        return named(group, at, Env(Some(node.clone())));
                    }
                }
                _ => {}
            }
        }
        match self.program.place(var) {
            Some((group, at)) => named(group, at, Env::default()),
            None => Err(Stop::Unrunnable(Hidden::Unsupplied(var.name))),
        }
    }

    pub fn test(&mut self, condition: &Term, env: &Env) -> Result<bool, Stop> {
        self.eval(condition, env)?.as_bool()
    }

    pub fn eval(&mut self, term: &Term, env: &Env) -> Result<Value, Stop> {
        self.deeper(|this| this.step(term, env))
    }

    fn eval_all(&mut self, terms: &[Term], env: &Env) -> Result<Vec<Value>, Stop> {
        terms.iter().map(|term| self.eval(term, env)).collect()
    }

    fn enter(&mut self, branch: &Branch, value: Value, env: &Env) -> Result<Value, Stop> {
        self.eval(&branch.body, &env.with(branch.var, value))
    }

    fn step(&mut self, term: &Term, env: &Env) -> Result<Value, Stop> {
        match term.kind() {
            TermKind::Var(var) => self.lookup(*var, env),
            TermKind::Literal(literal) => Ok(Value::Literal(literal.clone())),
            TermKind::Lambda(..) | TermKind::TypeLambda(..) => Ok(closure(Code::Term(term.clone()), env)),
            TermKind::Apply(function, args) => {
                let (function, args) = (self.eval(function, env)?, self.eval_all(args, env)?);
                self.apply(&function, args, term.span())
            }
            TermKind::TypeApply(general, _) => {
                let general = self.eval(general, env)?;
                let Value::Closure(closure) = &general else { return Err(Stop::Stuck("a type application")) };
                match &closure.code {
                    Code::Term(code) if let TermKind::TypeLambda(_, body) = code.kind() => {
                        self.eval(body, &closure.env)
                    }
                    Code::Named { .. } => Ok(general),
                    Code::Term(_) | Code::Recursor(..) => Err(Stop::Stuck("a type application")),
                }
            }
            TermKind::Instantiate(general, _) => self.eval(general, env),
            TermKind::Tuple(components) => Ok(Value::Tuple(self.eval_all(components, env)?.into())),
            TermKind::Project(tuple, component) => match self.eval(tuple, env)? {
                Value::Tuple(components) if *component < components.len() => Ok(components[*component].clone()),
                _ => Err(Stop::Stuck("a projection")),
            },
            TermKind::Inject(side, _, value) => Ok(Value::Inject(*side, Arc::new(self.eval(value, env)?))),
            TermKind::EitherMatch(on, left, right) => match self.eval(on, env)? {
                Value::Inject(side, value) => {
                    self.enter(if side == Side::Left { left } else { right }, (*value).clone(), env)
                }
                _ => Err(Stop::Stuck("either_match")),
            },
            TermKind::If(condition, then, otherwise) => {
                let taken = if self.test(condition, env)? { then } else { otherwise };
                self.eval(taken, env)
            }
            TermKind::Succ(number) => Ok(Value::int(self.eval(number, env)?.as_natural()? + 1)),
            TermKind::Match(on, zero, successor) => match self.eval(on, env)?.as_natural()? {
                number if number.is_zero() => self.eval(zero, env),
                number => self.enter(successor, Value::int(number - 1), env),
            },
            TermKind::Rec { on, .. } => {
                let number = self.eval(on, env)?;
                self.recursor(term, number.as_natural()?, env)
            }
            TermKind::Fix(group, body) => self.eval(body, &env.with_functions(group)),
            TermKind::Fold { ty, constructor, fields } => {
                let fields = self.eval_all(fields, env)?;
                self.fold(ty, *constructor, fields, term.span())
            }
            TermKind::Unfold { folded, branch, .. } => match self.eval(folded, env)? {
                Value::Data(_, 0, fields) if fields.len() == 1 => self.enter(branch, fields[0].clone(), env),
                _ => Err(Stop::Stuck("unfold")),
            },
            TermKind::Is(value, data, constructor) => {
                Ok(Value::bool(self.eval(value, env)?.as_data(*data)?.0 == *constructor))
            }
            TermKind::Field { of, data, constructor, field } => match self.eval(of, env)?.as_data(*data)? {
                (actual, fields) if actual == *constructor => fields.get(*field).cloned().ok_or(Stop::Stuck("a field")),
                _ => Err(Stop::failed(Reason::new(Kind::Cast, term.span()), term.span())),
            },
            TermKind::TypeCase { scrutinee, data, constructor, then, otherwise, .. } => {
                let matches = self.eval(scrutinee, env)?.as_data(*data)?.0 == *constructor;
                self.eval(if matches { then } else { otherwise }, env)
            }
            TermKind::Error(_, reason) => Err(Stop::failed(*reason, term.span())),
            TermKind::Refl(..) => Ok(Value::UNIT),
            TermKind::Let { var, ty, value, body } => {
                let bound = self.eval(value, env)?;
                if let Some(ty) = ty {
                    self.check_contract(&bound, ty, env, value.span())?;
                }
                self.eval(body, &env.with(*var, bound))
            }
            TermKind::Size(of, value) => {
                let value = self.eval(value, env)?;
                self.size(*of, &value).map(Value::int)
            }
            TermKind::Primitive(primitive @ (Primitive::And | Primitive::Or), _, operands) => {
                let [left, right] = &operands[..] else { return Err(Stop::Stuck("a connective")) };
                match self.test(left, env)? {
                    decided if decided == (*primitive == Primitive::Or) => Ok(Value::bool(decided)),
                    _ => self.test(right, env).map(Value::bool),
                }
            }
            TermKind::Primitive(primitive, _, operands) => {
                let operands = self.eval_all(operands, env)?;
                for demand in primitive.demands() {
                    if !self.meets(demand, &operands)? {
                        return Err(Stop::failed(Reason::new(demand.kind(), term.span()), term.span()));
                    }
                }
                self.primitive(*primitive, &operands)
            }
            TermKind::ForAll(..) => Err(Stop::Unrunnable(Hidden::Quantifier)),
            TermKind::Choose(..) => Err(Stop::Unrunnable(Hidden::Choose)),
            TermKind::Member(value, ty) => {
                let value = self.eval(value, env)?;
                self.is_member(&value, ty, env).map(Value::bool)
            }
        }
    }

    fn recursor(&mut self, term: &Term, number: &BigInt, env: &Env) -> Result<Value, Stop> {
        let TermKind::Rec { zero, previous, step, .. } = term.kind() else { return Err(Stop::Stuck("rec")) };
        if number.is_zero() {
            return self.eval(zero, env);
        }
        let delayed = closure(Code::Recursor(term.clone(), number - 1), env);
        self.enter(step, Value::int(number - 1), &env.with(*previous, delayed))
    }

    fn fold(&mut self, ty: &DataType, constructor: usize, fields: Vec<Value>, site: Span) -> Result<Value, Stop> {
        let definition = self.program.data(ty.id);
        let mut env = Env::default();
        for (field, value) in definition.constructors[constructor].fields.iter().zip(&fields) {
            self.check_contract(value, &field.ty, &env, site)?;
            env = env.with(field.var, value.clone());
        }
        let value = Value::Data(ty.id, constructor, fields.into());
        if let Some(invariant) = definition.invariant.filter(|_| !ty.bare) {
            let this = invariant.refresh();
            let holds = Term::call(invariant, Vec::new(), vec![Term::var(this, site)], site);
            let condition = Requirement { holds, reason: Reason::new(Kind::ClassInvariant, definition.span) };
            self.demand(&condition, &Env::default().with(this, value.clone()), site)?;
        }
        Ok(value)
    }

    pub fn apply(&mut self, function: &Value, args: Vec<Value>, site: Span) -> Result<Value, Stop> {
        let closure = match function {
            Value::Closure(closure) => closure,
            Value::Table(table) => {
                for (row, result) in &table.rows {
                    if self.all_same(row, &args)? {
                        return Ok(result.clone());
                    }
                }
                return table.otherwise.clone().ok_or(Stop::Unrunnable(Hidden::UnsuppliedResult));
            }
            _ => return Err(Stop::Stuck("an application")),
        };
        match &closure.code {
            Code::Term(code) => match code.kind() {
                TermKind::Lambda(params, body) => {
                    let env = self.bind(params, args, &closure.env, site)?;
                    self.eval(body, &env)
                }
                _ => Err(Stop::Stuck("an application")),
            },
            Code::Recursor(term, number) => self.recursor(term, number, &closure.env),
            Code::Named { group, at, below } => {
                let function = &group.functions[*at];
                let mut env = self.bind(&function.signature.params, args.clone(), &closure.env, site)?;
                for condition in &function.signature.requires {
                    self.demand(condition, &env, site)?;
                }
                match group.index.filter(|_| self.options.check_measures && !self.in_contract) {
                    Some(_) if function.signature.measure.is_empty() => {
                        self.watch_for_loop((function.name, closure.env.clone(), args), function.span, site)?;
                        let result = self.run_body(function, &env);
                        self.unmeasured.pop();
                        return result;
                    }
                    Some(index) => {
                        env = env.push(Binding::Measure(index, self.measure(function, below.as_deref(), &env, site)?))
                    }
                    None => {}
                }
                self.run_body(function, &env)
            }
        }
    }

    /// A call that repeats a running one never ends. Comparing with the one at the last power of two finds every
    /// such cycle.
    fn watch_for_loop(&mut self, call: (Var, Env, Vec<Value>), clause: Span, site: Span) -> Result<(), Stop> {
        if let Some(power) = self.unmeasured.len().checked_ilog2() {
            let (name, env, args) = self.unmeasured[(1 << power) - 1].clone();
            let same_scope = env.0.as_ref().map(Arc::as_ptr) == call.1.0.as_ref().map(Arc::as_ptr);
            if name == call.0 && same_scope && self.all_same(&args, &call.2)? {
                return Err(Stop::failed(Reason::new(Kind::MeasureDecreases, clause), site));
            }
        }
        self.unmeasured.push(call);
        Ok(())
    }

    fn bind(&mut self, params: &[Param], args: Vec<Value>, env: &Env, site: Span) -> Result<Env, Stop> {
        if params.len() != args.len() {
            return Err(Stop::Stuck("a wrong number of arguments"));
        }
        let bound = params.iter().zip(args).try_fold(env.clone(), |env, (param, arg)| {
            self.check_contract(&arg, &param.ty, &env, site)?;
            Ok(env.with(param.var, arg))
        });
        bound.inspect(|env| self.note_scope(params.last().map(|param| param.var), env))
    }

    fn measure(
        &mut self,
        function: &Function,
        below: Option<&[BigInt]>,
        env: &Env,
        site: Span,
    ) -> Result<Vec<BigInt>, Stop> {
        let mut measure = Vec::new();
        for component in &function.signature.measure {
            let value = self.as_contract(|this| this.eval(component, env))?.as_number()?.clone();
            if value.is_negative() {
                return Err(Stop::failed(Reason::new(Kind::NonNegativeMeasure, component.span()), component.span()));
            }
            measure.push(value);
        }
        match (function.signature.measure.first(), below) {
            (Some(first), Some(below)) if measure[..] >= *below => {
                Err(Stop::failed(Reason::new(Kind::MeasureDecreases, first.span()), site))
            }
            _ => Ok(measure),
        }
    }

    fn run_body(&mut self, function: &Function, env: &Env) -> Result<Value, Stop> {
        let result = &function.signature.result;
        let Some(body) = function.body.term() else {
            // A trusted lemma can only return `()`, so its statement can be tested.
            return match result.unrefined() {
                Type::Unit if self.is_member(&Value::UNIT, result, env)? => Ok(Value::UNIT),
                Type::Unit => Err(Stop::Excluded),
                _ => Err(Stop::Unrunnable(Hidden::Trusted(function.name.name))),
            };
        };
        if matches!(function.body, Body::Opaque(_)) {
            self.opaque.get_or_insert(function.name.name);
        }
        let value = self.eval(body, env)?;
        self.check_contract(&value, result, env, body.span())?;
        Ok(value)
    }

    fn as_contract<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.in_contract, true);
        let result = run(self);
        self.in_contract = before;
        result
    }

    /// Checks the outermost refinements of a type.
    pub fn check_contract(&mut self, value: &Value, ty: &Type, env: &Env, site: Span) -> Result<(), Stop> {
        let Type::Refine(refinement) = ty else { return Ok(()) };
        let (param, condition) = &**refinement;
        self.check_contract(value, &param.ty, env, site)?;
        self.demand(condition, &env.with(param.var, value.clone()), site)
    }

    /// A contract that cannot be run is passed over: the values do not depend on it.
    fn demand(&mut self, condition: &Requirement, env: &Env, site: Span) -> Result<(), Stop> {
        if self.in_contract {
            return Ok(());
        }
        match self.as_contract(|this| this.false_conjunct(&condition.holds, env)) {
            Ok(Some(conjunct)) => Err(Stop::Failed(Failure { reason: condition.reason, site, conjunct })),
            Ok(None) | Err(Stop::Unrunnable(_)) => Ok(()),
            Err(stop) => Err(stop),
        }
    }

    fn false_conjunct(&mut self, condition: &Term, env: &Env) -> Result<Option<Span>, Stop> {
        match condition.kind() {
            TermKind::Primitive(Primitive::And, _, operands) => {
                operands.iter().find_map(|operand| self.false_conjunct(operand, env).transpose()).transpose()
            }
            _ => Ok((!self.test(condition, env)?).then(|| condition.span())),
        }
    }
}

impl Stop {
    fn failed(reason: Reason, site: Span) -> Stop {
        Stop::Failed(Failure { reason, site, conjunct: reason.clause })
    }
}
