//! What a program does on the JVM, with its contracts checked. Objects are shared by reference.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};

use crate::language::{Expr, Pattern, Program, SHAPES, Statement, Type};

const FUEL: usize = 20_000;

#[derive(Clone, Debug)]
pub enum Value<'p> {
    Number(Type, BigInt),
    Boolean(bool),
    Object(&'static str, Rc<RefCell<Vec<Value<'p>>>>),
    Closure(&'p str, &'p Expr, Frame<'p>),
}

/// The variables in scope, and the position of the class or function whose code is running.
#[derive(Clone, Debug, Default)]
pub struct Frame<'p> {
    variables: Vec<(&'p str, Rc<RefCell<Value<'p>>>)>,
    owner: usize,
    /// The first argument, which the measure compares with that of a recursive call.
    measure: Option<BigInt>,
}

#[derive(Debug)]
pub enum Stop<'p> {
    /// The first check that failed, by its kind in the verifier's reports, and the position of the code that owes it.
    Failed(&'static str, usize),
    /// The arguments of the entry point do not meet its precondition.
    Excluded,
    /// Out of fuel, or at a corner that strict arithmetic may or may not report.
    Unsure,
    Returned(Value<'p>),
}

type Run<'p, T = Value<'p>> = Result<T, Stop<'p>>;

/// Runs a function on closed expressions.
pub fn run<'p>(program: &'p Program, function: usize, args: &'p [Expr], strict: bool) -> Run<'p> {
    let mut machine = Machine { program, strict, fuel: FUEL };
    let args = args.iter().map(|arg| machine.expr(arg, &Frame::default())).collect::<Run<Vec<_>>>()?;
    machine.call(function, args, None)
}

impl<'p> Value<'p> {
    fn number(&self) -> (Type, &BigInt) {
        let Value::Number(ty, value) = self else { panic!("{self:?} is not a number") };
        (*ty, value)
    }

    fn is_true(&self) -> bool {
        matches!(self, Value::Boolean(true))
    }

    fn parts(&self) -> &Rc<RefCell<Vec<Value<'p>>>> {
        let Value::Object(_, parts) = self else { panic!("{self:?} is not an object") };
        parts
    }

    fn equals(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Number(_, left), Value::Number(_, right)) => left == right,
            (Value::Object(class, left), Value::Object(other, right)) => {
                class == other && left.borrow().iter().zip(&*right.borrow()).all(|(left, right)| left.equals(right))
            }
            _ => self.is_true() == other.is_true(),
        }
    }

    /// A number or a Boolean as a literal.
    pub fn literal(&self) -> Expr {
        match self {
            Value::Number(ty, value) => Expr::Number(*ty, value.clone()),
            other => Expr::Boolean(other.is_true()),
        }
    }
}

impl<'p> Frame<'p> {
    fn bind(&mut self, name: &'p str, value: Value<'p>) {
        self.variables.push((name, Rc::new(RefCell::new(value))));
    }

    fn slot(&self, name: &str) -> &Rc<RefCell<Value<'p>>> {
        &self.variables.iter().rfind(|(bound, _)| *bound == name).expect("the variable is in scope").1
    }

    fn check(&self, holds: bool, kind: &'static str) -> Run<'p, ()> {
        if holds { Ok(()) } else { Err(Stop::Failed(kind, self.owner)) }
    }
}

fn field_position(name: &str) -> usize {
    usize::from(name == "second")
}

fn wrapped(ty: Type, value: &BigInt) -> BigInt {
    let Some((least, greatest)) = ty.range() else { return value.clone() };
    let count = BigInt::from(greatest) - least + 1;
    ((value - least) % &count + &count) % &count + least
}

struct Machine<'p> {
    program: &'p Program,
    strict: bool,
    fuel: usize,
}

impl<'p> Machine<'p> {
    fn call(&mut self, index: usize, args: Vec<Value<'p>>, caller: Option<&Frame<'p>>) -> Run<'p> {
        let function = &self.program.functions[index];
        let measure = function.has_measure.then(|| args[0].number().1.clone());
        let mut frame = Frame { variables: Vec::new(), owner: self.program.areas.len() + index, measure };
        function.params.iter().zip(args).for_each(|(param, arg)| frame.bind(&param.name, arg));
        if let Some(precondition) = &function.precondition
            && !self.expr(precondition, &frame)?.is_true()
        {
            return Err(caller.map_or(Stop::Excluded, |caller| Stop::Failed("precondition", caller.owner)));
        }
        if let Some(caller) = caller.filter(|caller| caller.owner == frame.owner && function.has_measure) {
            caller.check(frame.measure < caller.measure, "measure decreases")?;
        }
        let result = match self.expr(&function.body, &frame) {
            Err(Stop::Returned(value)) => value,
            other => other?,
        };
        if let Some(postcondition) = &function.postcondition {
            frame.bind("res", result.clone());
            frame.check(self.expr(postcondition, &frame)?.is_true(), "postcondition")?;
        }
        Ok(result)
    }

    /// Runs the `area` that `class` defines or inherits.
    fn area(&mut self, class: &str, this: Value<'p>, arg: Value<'p>) -> Run<'p> {
        let owner = SHAPES.iter().position(|(name, _)| *name == class).expect("it is a shape");
        let Some(body) = &self.program.areas[owner] else {
            return self.area(SHAPES[owner].1.expect("the root defines it"), this, arg);
        };
        let mut frame = Frame { owner, ..Frame::default() };
        frame.bind("size", this.parts().borrow()[0].clone());
        frame.bind("this", this);
        frame.bind("k", arg);
        self.expr(body, &frame)
    }

    fn expr(&mut self, expr: &'p Expr, frame: &Frame<'p>) -> Run<'p> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Unsure)?;
        match expr {
            Expr::Number(ty, value) => Ok(Value::Number(*ty, value.clone())),
            Expr::Boolean(value) => Ok(Value::Boolean(*value)),
            Expr::Variable(name) => Ok(frame.slot(name).borrow().clone()),
            Expr::Unary("!", operand) => Ok(Value::Boolean(!self.expr(operand, frame)?.is_true())),
            Expr::Unary(operator, operand) => {
                let operand = self.expr(operand, frame)?;
                let (ty, value) = operand.number();
                self.fitted(
                    ty.max(Type::Int),
                    if *operator == "-" { -value } else { !value },
                    "integer overflow",
                    frame,
                )
            }
            Expr::Binary(operator, left, right) => match (*operator, self.expr(left, frame)?) {
                ("&&", decided @ Value::Boolean(false)) | ("||", decided @ Value::Boolean(true)) => Ok(decided),
                (_, left) => {
                    let right = self.expr(right, frame)?;
                    self.binary(operator, &left, &right, frame)
                }
            },
            Expr::Convert(ty, number) => {
                let value = self.expr(number, frame)?.number().1.clone();
                self.fitted(*ty, value, "narrowing conversion", frame)
            }
            Expr::If(condition, then, otherwise) => {
                let branch = if self.expr(condition, frame)?.is_true() { then } else { otherwise };
                self.expr(branch, frame)
            }
            Expr::Block(statements, result) => {
                let inner = self.statements(statements, frame)?;
                self.expr(result, &inner)
            }
            Expr::Match(scrutinee, cases) => {
                let scrutinee = self.expr(scrutinee, frame)?;
                for case in cases {
                    let mut inner = frame.clone();
                    if matches(&case.pattern, &scrutinee, &mut inner)
                        && case
                            .guard
                            .as_ref()
                            .map_or(Ok(true), |guard| self.expr(guard, &inner).map(|value| value.is_true()))?
                    {
                        return self.expr(&case.body, &inner);
                    }
                }
                Err(Stop::Failed("match exhaustiveness", frame.owner))
            }
            Expr::Build(class, args) => {
                let parts = args.iter().map(|arg| self.expr(arg, frame)).collect::<Run<_>>()?;
                Ok(Value::Object(class, Rc::new(RefCell::new(parts))))
            }
            Expr::Field(..) | Expr::Index(..) => {
                let (object, position) = self.location(expr, frame)?;
                let part = object.parts().borrow().get(position).cloned();
                part.ok_or(Stop::Failed("array index within bounds", frame.owner))
            }
            Expr::Call(callee, written) => {
                let mut args = written
                    .iter()
                    .map(|(position, arg)| Ok((position, self.expr(arg, frame)?)))
                    .collect::<Run<Vec<_>>>()?;
                args.sort_by_key(|(position, _)| **position);
                self.call(*callee, args.into_iter().map(|(_, arg)| arg).collect(), Some(frame))
            }
            Expr::Lambda(param, body) => Ok(Value::Closure(param, body, frame.clone())),
            Expr::Apply(function, arg) => {
                let Value::Closure(param, body, mut inner) = self.expr(function, frame)? else {
                    panic!("not a function")
                };
                inner.bind(param, self.expr(arg, frame)?);
                self.expr(body, &inner)
            }
            Expr::Area(shape, arg) => {
                let (shape, arg) = (self.expr(shape, frame)?, self.expr(arg, frame)?);
                let Value::Object(class, _) = shape else { panic!("not a shape") };
                self.area(class, shape, arg)
            }
            Expr::SuperArea(parent, arg) => {
                let (this, arg) = (frame.slot("this").borrow().clone(), self.expr(arg, frame)?);
                self.area(parent, this, arg)
            }
        }
    }

    /// The object and position of a field or an element.
    fn location(&mut self, expr: &'p Expr, frame: &Frame<'p>) -> Run<'p, (Value<'p>, usize)> {
        match expr {
            Expr::Field(object, name) => Ok((self.expr(object, frame)?, field_position(name))),
            Expr::Index(array, index) => {
                Ok((self.expr(array, frame)?, self.expr(index, frame)?.number().1.try_into().unwrap_or(usize::MAX)))
            }
            _ => panic!("{expr:?} is not a location"),
        }
    }

    fn fitted(&self, ty: Type, exact: BigInt, kind: &'static str, frame: &Frame<'p>) -> Run<'p> {
        let value = wrapped(ty, &exact);
        frame.check(!self.strict || value == exact, kind)?;
        Ok(Value::Number(ty, value))
    }

    fn binary(&self, operator: &str, left: &Value<'p>, right: &Value<'p>, frame: &Frame<'p>) -> Run<'p> {
        if let "==" | "!=" = operator {
            return Ok(Value::Boolean(left.equals(right) == (operator == "==")));
        }
        if let (&Value::Boolean(left), &Value::Boolean(right)) = (left, right) {
            return Ok(Value::Boolean(match operator {
                "&" | "&&" => left & right,
                "|" | "||" => left | right,
                _ => left ^ right,
            }));
        }
        let ((left_type, left), (right_type, right)) = (left.number(), right.number());
        let ty = left_type.max(right_type).max(Type::Int);
        if matches!(operator, "/" | "%" | "mod") {
            frame.check(right.sign() != Sign::NoSign, "division by zero")?;
        }
        let exact = match operator {
            "<" => return Ok(Value::Boolean(left < right)),
            "<=" => return Ok(Value::Boolean(left <= right)),
            ">" => return Ok(Value::Boolean(left > right)),
            ">=" => return Ok(Value::Boolean(left >= right)),
            "<<" | ">>" | ">>>" => return self.shift(operator, left_type.max(Type::Int), left, right, frame),
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" => left / right,
            "%" if self.strict && wrapped(ty, &(left / right)) != left / right => return Err(Stop::Unsure),
            "%" => left % right,
            "mod" => {
                frame.check(right.sign() == Sign::Plus, "positive modulus").map(|()| (left % right + right) % right)?
            }
            "&" => left & right,
            "|" => left | right,
            _ => left ^ right,
        };
        if exact.bits() > 10_000 { Err(Stop::Unsure) } else { self.fitted(ty, exact, "integer overflow", frame) }
    }

    fn shift(&self, operator: &str, ty: Type, value: &BigInt, count: &BigInt, frame: &Frame<'p>) -> Run<'p> {
        let width: u32 = if ty == Type::Long { 64 } else { 32 };
        if self.strict && *count == width.into() {
            return Err(Stop::Unsure);
        }
        let masked = count & BigInt::from(width - 1);
        frame.check(!self.strict || masked == *count, "shift semantics")?;
        let count = u32::try_from(masked).expect("it was masked");
        let shifted = match operator {
            "<<" => value << count,
            ">>" => value >> count,
            _ => (value & ((BigInt::from(1) << width) - 1)) >> count,
        };
        Ok(Value::Number(ty, wrapped(ty, &shifted)))
    }

    fn statements(&mut self, statements: &'p [Statement], outer: &Frame<'p>) -> Run<'p, Frame<'p>> {
        let mut frame = outer.clone();
        for statement in statements {
            match statement {
                Statement::Define { variable, value } => frame.bind(&variable.name, self.expr(value, &frame)?),
                Statement::Assign { target, operator, value } => self.assign(target, *operator, value, &frame)?,
                Statement::Loop { counter, body, invariant } => loop {
                    frame.check(self.expr(invariant, &frame)?.is_true(), "invariant")?;
                    let remaining = frame.slot(counter).borrow().number().1.clone();
                    if remaining.sign() != Sign::Plus {
                        break;
                    }
                    self.statements(body, &frame)?;
                    frame.slot(counter).replace(Value::Number(Type::Int, remaining - 1));
                },
                Statement::When(condition, body) => {
                    if self.expr(condition, &frame)?.is_true() {
                        self.statements(body, &frame)?;
                    }
                }
                Statement::Assert(condition) => {
                    frame.check(self.expr(condition, &frame)?.is_true(), "body assertion")?
                }
                Statement::ReturnIf(condition, value) => {
                    if self.expr(condition, &frame)?.is_true() {
                        return Err(Stop::Returned(self.expr(value, &frame)?));
                    }
                }
            }
        }
        Ok(frame)
    }

    /// The target's object and index come first, then its old value, then the right-hand side.
    fn assign(&mut self, target: &'p Expr, operator: Option<&str>, value: &'p Expr, frame: &Frame<'p>) -> Run<'p, ()> {
        let combined = |machine: &mut Self, old: Option<Value<'p>>| {
            frame.check(operator.is_none() || old.is_some(), "array index within bounds")?;
            let new = machine.expr(value, frame)?;
            frame.check(old.is_some(), "array index within bounds")?;
            operator.zip(old).map_or(Ok(new.clone()), |(operator, old)| machine.binary(operator, &old, &new, frame))
        };
        if let Expr::Variable(name) = target {
            let old = frame.slot(name).borrow().clone();
            frame.slot(name).replace(combined(self, Some(old))?);
        } else {
            let (object, position) = self.location(target, frame)?;
            let old = object.parts().borrow().get(position).cloned();
            let new = combined(self, old)?;
            object.parts().borrow_mut()[position] = new;
        }
        Ok(())
    }
}

fn matches<'p>(pattern: &'p Pattern, value: &Value<'p>, frame: &mut Frame<'p>) -> bool {
    match pattern {
        Pattern::Wildcard => true,
        Pattern::Bind(name, inner) => {
            frame.bind(name, value.clone());
            matches(inner, value, frame)
        }
        Pattern::Int(wanted) => *value.number().1 == (*wanted).into(),
        Pattern::Built(wanted, patterns) => {
            matches!(value, Value::Object(class, _) if class == wanted)
                && patterns.iter().zip(&*value.parts().borrow()).all(|(pattern, part)| matches(pattern, part, frame))
        }
        Pattern::Either(first, second) => matches(first, value, frame) || matches(second, value, frame),
    }
}
