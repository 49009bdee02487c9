//! The value of a term.

use std::rc::Rc;

use super::values::{Tag, Value};
use super::{Model, Run, Stop, TABLES, Witness};
use crate::syntax::{Constructor, Helper, Operator, Term, Type, Var};

impl Model {
    pub(super) fn value(&mut self, term: &Term) -> Run<Value> {
        self.step()?;
        Ok(match term {
            Term::Var(var) => self.lookup(*var),
            Term::Unit => Value::Unit,
            Term::Bool(value) => Value::Bool(*value),
            Term::Int(value) => Value::Int(*value),
            Term::Not(operand) => Value::Bool(!self.is_true(operand)?),
            Term::Binary(operator, left, right) => self.binary(*operator, left, right)?,
            Term::If(test, then, otherwise) => {
                let branch = if self.is_true(test)? { then } else { otherwise };
                self.value(branch)?
            }
            Term::Let(var, ty, value, body) => {
                let value = self.value_in(ty.as_ref().unwrap_or(&Type::Top), value)?;
                self.with(*var, &value, |this| this.value(body))?
            }
            Term::Pair(first, second) => Value::Pair(Rc::new([self.value(first)?, self.value(second)?])),
            Term::Project(pair, at) => {
                let Value::Pair(parts) = self.value(pair)? else { return Err(Stop::Fails) };
                parts[*at].clone()
            }
            Term::Inject(side, ty, value) => {
                let sum = Value::Side(*side, self.value(value)?.into());
                self.demand(ty, sum)?
            }
            Term::EitherMatch(sum, var, branches) => {
                let Value::Side(side, value) = self.value(sum)? else { return Err(Stop::Fails) };
                self.with(*var, &value, |this| this.value(&branches[side]))?
            }
            Term::Lambda(var, domain, body) => self.closure(*var, domain, body)?,
            Term::Apply(function, argument) => self.value(function)?.apply(&self.value(argument)?)?,
            Term::Forall(var, ty, holds) => Value::Bool(self.partition(*var, ty, holds)?[0].is_empty()),
            Term::Choose(var, ty, holds) => {
                let [_, witnesses] = self.partition(*var, ty, holds)?;
                self.choose(witnesses, || uses(*var, holds))?
            }
            Term::Fold(ty, constructor, fields) => {
                let built = Value::Data(*constructor, self.values(fields)?);
                self.demand(ty, built)?
            }
            Term::Is(value, constructor) => {
                let Value::Data(found, _) = self.value(value)? else { return Err(Stop::Fails) };
                Value::Bool(found == *constructor)
            }
            Term::Field(value, constructor, at) => field(&self.value(value)?, *constructor, *at)?,
            Term::SetOf(ty, elements) => {
                let mut elements: Vec<Value> = elements.iter().map(|it| self.value_in(ty, it)).collect::<Run<_>>()?;
                elements.sort();
                elements.dedup();
                Value::Set(elements)
            }
            Term::Contains(_, set, element) => {
                let Value::Set(elements) = self.value(set)? else { return Err(Stop::Fails) };
                Value::Bool(elements.contains(&self.value(element)?))
            }
            Term::Call(helper, types, args) => {
                let args = self.values(args)?;
                self.call(*helper, types, &args)?
            }
            Term::Unpack(tester, holder) => {
                let item = field(&self.lookup(*holder), Constructor::Pack, 0)?;
                field(&self.lookup(*tester), Constructor::Pack, 1)?.apply(&item)?
            }
            Term::Cast(ty, value) => self.value_in(ty, value)?,
            Term::Witnessed { var, domain, body, value, witness } => {
                let witness = self.value_in(domain, witness)?;
                self.with(*var, &witness, |this| this.value_in(body, value))?
            }
            Term::Error(_) => return Err(Stop::Fails),
        })
    }

    pub(super) fn is_true(&mut self, term: &Term) -> Run<bool> {
        if let Value::Bool(value) = self.value(term)? { Ok(value) } else { Err(Stop::Fails) }
    }

    pub(super) fn number(&mut self, term: &Term) -> Run<i64> {
        if let Value::Int(value) = self.value(term)? { Ok(value) } else { Err(Stop::Fails) }
    }

    fn values(&mut self, terms: &[Term]) -> Run<Vec<Value>> {
        terms.iter().map(|term| self.value(term)).collect()
    }

    fn value_in(&mut self, ty: &Type, term: &Term) -> Run<Value> {
        let value = self.value(term)?;
        self.demand(ty, value)
    }

    fn demand(&mut self, ty: &Type, value: Value) -> Run<Value> {
        if self.contains(ty, &value)? { Ok(value) } else { Err(Stop::Fails) }
    }

    pub(super) fn binary(&mut self, operator: Operator, left: &Term, right: &Term) -> Run<Value> {
        Ok(match operator {
            Operator::And => Value::Bool(self.is_true(left)? && self.is_true(right)?),
            Operator::Or => Value::Bool(self.is_true(left)? || self.is_true(right)?),
            Operator::Equal => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                Value::Bool(self.equal(&left, &right)?)
            }
            Operator::Less => Value::Bool(self.number(left)? < self.number(right)?),
            Operator::Plus => Value::Int(self.number(left)? + self.number(right)?),
            Operator::Minus => Value::Int(self.number(left)? - self.number(right)?),
        })
    }

    /// The members of a type for which a predicate is false, and those for which it is true.
    fn partition(&mut self, var: Var, ty: &Type, holds: &Term) -> Run<[Vec<Value>; 2]> {
        let mut parts = [Vec::new(), Vec::new()];
        for member in self.members(ty)? {
            parts[usize::from(self.with(var, &member, |this| this.is_true(holds))?)].push(member);
        }
        Ok(parts)
    }

    fn choose(&mut self, mut witnesses: Vec<Value>, text: impl FnOnce() -> usize) -> Run<Value> {
        let last = witnesses.len().checked_sub(1).ok_or(Stop::Fails)?;
        self.depends_on_reading |= last > 0;
        Ok(witnesses.swap_remove(match self.reading.witness {
            Witness::Least => 0,
            Witness::Greatest => last,
            Witness::ByText => text() % (last + 1),
        }))
    }

    fn closure(&mut self, var: Var, domain: &Type, body: &Term) -> Run<Value> {
        let mut results = Vec::new();
        for argument in self.members(domain)? {
            // Whether a failure counts depends on where the lambda is used.
            let result = self.with(var, &argument, |this| this.value(body)).map_err(|_| Stop::Open)?;
            results.push((argument, result));
        }
        let tag = match body {
            Term::Var(used) if *used == var => Tag::Identity,
            Term::Var(_) | Term::Unit | Term::Bool(_) | Term::Int(_) => Tag::Constant(self.value(body)?),
            Term::Apply(callee, argument)
                if let Term::Var(callee) = **callee
                    && **argument == Term::Var(var) =>
            {
                Tag::Forward(self.captured(&self.lookup(callee)))
            }
            _ => Tag::Unsettled,
        };
        Ok(self.built(tag, results))
    }

    /// What a tag shows of a captured function. It is the same for equal functions, and has finitely many values.
    fn captured(&mut self, function: &Value) -> usize {
        self.depends_on_reading = true;
        match function {
            _ if !self.reading.sees_captured_functions => 0,
            Value::Function(function) if let Tag::Table(number) = function.tag => number,
            _ => TABLES,
        }
    }

    fn built(&mut self, tag: Tag, results: Vec<(Value, Value)>) -> Value {
        let closure = Value::function(tag, results);
        self.built_closures.insert(closure.clone());
        closure
    }

    fn call(&mut self, helper: Helper, types: &[Type], args: &[Value]) -> Run<Value> {
        let ty = &types[0];
        if let Some(last) = args.last().filter(|_| helper != Helper::All) {
            self.demand(ty, last.clone())?;
        }
        Ok(match helper {
            Helper::IsEmpty => Value::Bool(self.members(ty)?.is_empty()),
            Helper::IsSingle => Value::Bool(self.members(ty)?.len() <= 1),
            Helper::All => {
                let results: Vec<Value> = self.members(ty)?.iter().map(|it| args[0].apply(it)).collect::<Run<_>>()?;
                Value::Bool(!results.contains(&Value::Bool(false)))
            }
            Helper::Pick => {
                let members = self.members(ty)?;
                self.choose(members, || 0)?
            }
            Helper::Constant => {
                let results = [false, true].map(|argument| (Value::Bool(argument), args[0].clone()));
                self.built(Tag::Constant(args[0].clone()), results.into())
            }
            Helper::Read => match &args[0] {
                Value::Data(Constructor::OfBool, fields) => fields[0].clone(),
                Value::Data(Constructor::OfBit, _) => Value::Int(1),
                _ => Value::Int(-1),
            },
            Helper::Coerce => args[1].clone(),
        })
    }
}

fn field(value: &Value, constructor: Constructor, at: usize) -> Run<Value> {
    match value {
        Value::Data(found, fields) if *found == constructor => Ok(fields[at].clone()),
        _ => Err(Stop::Fails),
    }
}

/// How often a predicate names its variable, which renaming does not change. Types may be erased, and `let`s inlined,
/// so this looks only under operators.
fn uses(var: Var, term: &Term) -> usize {
    match term {
        Term::Var(used) => usize::from(*used == var),
        Term::Not(operand) | Term::Is(operand, _) => uses(var, operand),
        Term::Binary(_, left, right) => uses(var, left) + uses(var, right),
        _ => 0,
    }
}
