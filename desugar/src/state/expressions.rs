//! Threads the state through an expression: its effects become statements, in order, and its value is given back.

use ferritic_frontend::tree::{Expr, ExprKind as E, FunctionKind, Operator, Statement, Type, VariableId};

use super::Threading;
use super::lambdas::Loan;
use super::mutability::{Cells, is_update};
use super::places::{Place, Root, Step};
use super::primitives::packed_call;
use super::store::{Reference, Value};
use super::writes::Write;
use crate::build::{self, expr};
use ferritic_frontend::tree::walk::{children, operands_mut, preorder};

impl Threading<'_> {
    /// Runs with the statements that it makes kept apart.
    pub(super) fn apart<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (Vec<Statement>, T) {
        let outer = std::mem::take(&mut self.statements);
        let result = inside(self);
        (std::mem::replace(&mut self.statements, outer), result)
    }

    pub(super) fn evaluated(&mut self, code: &Expr) -> Expr {
        let value = self.value(code);
        self.read(&value)
    }

    /// Code that may change only what it makes itself.
    pub(super) fn pure(&mut self, code: &Expr, what: &str) -> Expr {
        let before = self.store.clone();
        let was_enclosed = self.is_enclosed;
        self.is_enclosed |= code.ty == Type::Boolean;
        let (statements, result) = self.apart(|this| this.evaluated(code));
        self.is_enclosed = was_enclosed;
        if let Some(root) = self.changed(&before, &self.store).first() {
            self.refuse(code.span, format!("{what} must not have effects, but this changes {}", self.name_of(*root)));
        }
        self.store = before;
        build::block(statements, result)
    }

    pub(super) fn value(&mut self, code: &Expr) -> Value {
        let (ty, span) = (self.mutability.threaded(&code.ty), code.span);
        let plain = |kind| Value::plain(expr(kind, ty.clone(), span));
        match &code.kind {
            E::Literal(_) | E::Throw | E::Unimplemented | E::Hidden => plain(code.kind.clone()),
            E::Variable(variable) => self.variable(Root::Variable(*variable), ty, span),
            E::This => self.variable(Root::This, ty, span),
            E::Call(call) => self.call(call, code),
            E::Apply(function, args) => self.apply(function, args, code),
            E::Lambda(..) => self.lambda(code, &code.ty, None),
            E::Field(receiver, class, field) => self.step(receiver, Step::Field(*class, *field), code),
            E::Project(tuple, component) => self.step(tuple, Step::Project(*component), code),
            E::Upcast(inner) | E::Cast(inner) => match self.value(inner) {
                Value::Made(inner, origins) => Value::Made(self.with_operands(code, vec![inner]), origins),
                reference => {
                    if matches!(code.kind, E::Cast(_)) {
                        let read = self.read(&reference);
                        self.statements.push(Statement::Expr(self.with_operands(code, vec![read])));
                    }
                    self.further(reference, Step::View, code)
                }
            },
            E::Operator(operator @ (Operator::And | Operator::Or | Operator::Implies), operands) => {
                self.connective(*operator, operands, code)
            }
            E::New(parts) | E::Tuple(parts) | E::Repeated(parts) | E::Operator(_, parts) => {
                let formals: Vec<Type> = match (&code.kind, &code.ty) {
                    (E::New(_), Type::Class(class, _)) => {
                        self.source[*class].fields.iter().map(|field| field.ty.clone()).collect()
                    }
                    _ => parts.iter().map(|part| part.ty.clone()).collect(),
                };
                let values = self.operands(&parts.iter().collect::<Vec<_>>(), &formals, None);
                self.made_of(code, &values)
            }
            E::Convert(inner) => {
                let inner = self.value(inner);
                self.made_of(code, &[inner])
            }
            E::If(..) | E::Match(..) => self.branching(code),
            E::Block(statements, result) => {
                self.run(statements);
                self.value(result)
            }
            E::Ensuring { body, result, condition } => {
                let value = self.value(body);
                self.bind(*result, value);
                let holds = self.pure(condition, "a postcondition");
                let nothing = build::add_variable(&mut self.output, "_", Type::Unit, span);
                self.statements.push(Statement::Expr(build::ensuring(build::unit(body.span), nothing, holds)));
                self.held(*result, span)
            }
            E::Require(condition) => plain(E::Require(self.pure(condition, "a precondition").into())),
            E::Assert(condition) => plain(E::Assert(self.pure(condition, "an assertion").into())),
            E::Decreases(parts) => plain(E::Decreases(parts.iter().map(|part| self.pure(part, "a measure")).collect())),
            E::Assign(target, value) => {
                self.assign(target, value, code);
                Value::plain(build::unit(span))
            }
            E::While { .. } | E::Return(_) => {
                self.refuse(span, "a loop or a `return` outside a function is not supported".into());
                plain(E::Throw)
            }
        }
    }

    /// The same form of expression, on other operands.
    pub(super) fn with_operands(&self, code: &Expr, operands: Vec<Expr>) -> Expr {
        let mut code = Expr { ty: self.mutability.threaded(&code.ty), ..code.clone() };
        operands_mut(&mut code).into_iter().zip(operands).for_each(|(slot, operand)| *slot = operand);
        if let E::Call(call) = &mut code.kind {
            call.type_args = call.type_args.iter().map(|arg| self.mutability.threaded(arg)).collect();
        }
        code
    }

    /// An expression whose value holds those of its operands, if it is mutable.
    pub(super) fn made_of(&mut self, code: &Expr, operands: &[Value]) -> Value {
        let read = operands.iter().map(|operand| self.read(operand)).collect();
        let held =
            operands.iter().filter(|_| self.mutability.is_mutable(&code.ty)).map(|operand| self.origins(operand));
        let (made, mut origins) = (self.with_operands(code, read), self.store.combined(held.clone()));
        if let (E::New(parts) | E::Tuple(parts), true) = (&made.kind, self.is_exact) {
            let step =
                |at| if let Type::Class(class, _) = made.ty { Step::Field(class, at) } else { Step::Project(at) };
            let paths = parts
                .iter()
                .enumerate()
                .map(|(at, part)| vec![(Step::View, made.ty.clone()), (step(at), part.ty.clone())]);
            origins.exact = self.parts_of(paths.zip(held));
        }
        Value::Made(made, origins)
    }

    /// Evaluates from left to right. `formals` are the declared types that the operands are given for. With
    /// `lent`, a lambda among them does not outlive the call, and what it may return is added there.
    pub(super) fn operands(&mut self, codes: &[&Expr], formals: &[Type], mut lent: Option<&mut Loan>) -> Vec<Value> {
        let effectful = codes.iter().rposition(|code| self.may_make_statements(code));
        let mut values = Vec::new();
        for (at, (code, formal)) in codes.iter().zip(formals).enumerate() {
            let value = match (&code.kind, &code.ty) {
                (E::Lambda(..), _) => {
                    let is_lent = matches!(formal, Type::Function(..)) && effectful.is_none_or(|last| last < at);
                    self.lambda(code, formal, lent.as_deref_mut().filter(|_| is_lent))
                }
                (_, Type::Function(..)) if self.threads(formal, &code.ty) != self.threads(&code.ty, &code.ty) => {
                    self.expanded(code, formal)
                }
                _ => self.value(code),
            };
            values.push(match value {
                value if effectful.is_some_and(|last| at < last) && !matches!(code.kind, E::Lambda(..)) => {
                    Err(self.hold(value))
                }
                value => Ok(value),
            });
        }
        values
            .into_iter()
            .zip(codes)
            .map(|(value, code)| value.unwrap_or_else(|held| self.held(held, code.span)))
            .collect()
    }

    fn may_make_statements(&self, code: &Expr) -> bool {
        let mut parts = preorder(code, |part| match part.kind {
            E::Lambda(..) => Vec::new(),
            _ => children(self.source, part),
        });
        parts.any(|part| match &part.kind {
            E::Block(..) | E::Assign(..) | E::Ensuring { .. } | E::Apply(..) => true,
            E::Call(call) => is_update(&self.source[call.function]) || !self.summary(call.function).writes.is_empty(),
            _ => false,
        })
    }

    pub(super) fn step(&mut self, from: &Expr, step: Step, code: &Expr) -> Value {
        let from = self.value(from);
        self.further(from, step, code)
    }

    /// One step into a value.
    pub(super) fn further(&mut self, from: Value, step: Step, code: &Expr) -> Value {
        let (ty, span) = (self.mutability.threaded(&code.ty), code.span);
        let is_placed = !matches!(&from, Value::Made(_, origins) if origins.exact.is_none() || origins.is_fresh());
        if self.mutability.is_mutable(&ty) && is_placed {
            return Value::Reference(self.stepped(from, step, &ty), ty, span);
        }
        let (whole, origins) =
            (Expr { span, ..self.read(&from) }, self.origins(&from).narrowed(&self.mutability.cells(&ty)));
        Value::Made(self.take_step(whole, &(step, ty)), origins)
    }

    pub(super) fn stepped(&mut self, from: Value, step: Step, ty: &Type) -> Reference {
        self.reference(from).into_iter().map(|(guard, place)| (guard, place.then(step, ty.clone()))).collect()
    }

    fn connective(&mut self, operator: Operator, operands: &[Expr], code: &Expr) -> Value {
        if self.may_make_statements(&operands[1]) {
            let (left, right, decided) =
                (operands[0].clone(), operands[1].clone(), build::boolean(operator != Operator::And, code.span));
            return self.branching(&if operator == Operator::Or {
                build::conditional(left, decided, right)
            } else {
                build::conditional(left, right, decided)
            });
        }
        let both = vec![self.evaluated(&operands[0]), self.pure(&operands[1], "this operand")];
        Value::plain(expr(E::Operator(operator, both), Type::Boolean, code.span))
    }

    fn assign(&mut self, target: &Expr, source: &Expr, code: &Expr) {
        let (receiver, step) = match &target.kind {
            E::Variable(variable) => {
                let value = self.value(source);
                let place = vec![(Vec::new(), Place::of(Root::Variable(*variable)))];
                return self.store_in(&place, &value, &Cells::new(), code);
            }
            E::Field(receiver, class, field) => (receiver, Step::Field(*class, *field)),
            E::Call(call)
                if self.source[call.function].kind == FunctionKind::Var
                    && self.is_slot(call.function)
                    && let Some(receiver) = &call.receiver =>
            {
                (receiver, Step::Member(call.function))
            }
            _ => {
                return self.refuse(
                    code.span,
                    "assigning to a `var` of an object, or to one that is overridden, is not supported".into(),
                );
            }
        };
        let mut values = self.operands(&[receiver, source], &[receiver.ty.clone(), source.ty.clone()], None);
        let place = self.stepped(values.remove(0), step, &self.mutability.threaded(&target.ty));
        self.store_in(&place, &values[0], &self.mutability.cell(&receiver.ty), code);
    }

    pub(super) fn store_in(&mut self, target: &Reference, value: &Value, cells: &Cells, code: &Expr) {
        let (read, origins) = (self.read(value), self.origins(value));
        self.note_real_write(target, (&Write::Replaces, cells), code.span);
        if target.iter().any(|(_, place)| self.store.past.contains(&place.root)) {
            self.refuse(code.span, "`old` gives a value from the past, which cannot be written to".into());
        }
        // The write is checked where the assignment stands, and the value where it is written.
        let read = if build::is_atom(&read) { read } else { self.named(read) };
        self.write(target, Expr { span: code.span, ..read }, &origins, &Write::Replaces, cells);
    }

    pub(super) fn run(&mut self, statements: &[Statement]) {
        self.declare_functions(statements);
        for statement in statements {
            let first_intermediate = VariableId(self.output.variables.len() as u32);
            match statement {
                Statement::Let(variable, value) => {
                    let (first, made) = (self.statements.len(), self.value(value));
                    self.packed.extend(packed_call(&self.statements[first..], value).map(|packed| (*variable, packed)));
                    self.bind(*variable, made);
                }
                Statement::Destructure(pattern, value) => {
                    let subject = self.subject(value);
                    let (read, pattern) = (self.read(&subject), self.pattern(pattern, &subject));
                    self.statements.push(Statement::Destructure(pattern, read));
                }
                Statement::Function(function) => self.local_function(*function),
                Statement::Expr(code) => match self.value(code) {
                    Value::Made(made, _) if !build::is_atom(&made) || matches!(made.kind, E::Lambda(..)) => {
                        self.statements.push(Statement::Expr(made))
                    }
                    _ => {}
                },
            }
            self.store.forget_intermediates(first_intermediate);
        }
    }
}
