//! Writes the values and the patterns of a plan as expressions and patterns of the tree.

use ferritic_frontend::tree::{
    Call, Case, Expr, ExprKind as E, Pattern, PatternKind, SpecialFunction, Type, VariableId,
};

use super::Rewriting;
use crate::build::{self, expr};
use crate::state::plan::{Operation, PlannedCase, PlannedPattern, Value, ValueKind};

impl Rewriting<'_> {
    pub(super) fn value(&mut self, value: &Value) -> Expr {
        let (ty, span) = (self.mutability.threaded(&value.ty), value.span);
        match &value.kind {
            ValueKind::Operation(operation, operands) => {
                let operands = self.values(operands);
                self.operation(operation, operands, ty, value)
            }
            ValueKind::Variable(variable) => expr(E::Variable(*variable), ty, span),
            ValueKind::This => expr(E::This, ty, span),
            ValueKind::Part(whole, step) => {
                let whole = self.value(whole);
                Expr { span, ..self.read_step(whole, *step, &ty) }
            }
            ValueKind::Guarded(guard, then, otherwise) => {
                let condition = self.guard_condition(guard, span).unwrap_or_else(|| build::boolean(true, span));
                build::conditional(condition, self.value(then), self.value(otherwise))
            }
            ValueKind::Block(steps, result) => self.block(steps, result),
            ValueKind::If(condition, then, otherwise) => {
                Expr { span, ..build::conditional(self.value(condition), self.value(then), self.value(otherwise)) }
            }
            ValueKind::Match(scrutinee, cases) => {
                let scrutinee = self.value(scrutinee);
                let cases: Vec<Case> = cases.iter().map(|case| self.case(case)).collect();
                let ty = cases.first().map_or(ty, |case| case.body.ty.clone());
                expr(E::Match(scrutinee.into(), cases), ty, span)
            }
            ValueKind::Lambda(params, body) => {
                let body = self.value(body);
                Expr { span, ..self.lambda(params.clone(), body) }
            }
            ValueKind::Adapted(function, given_back) => {
                let function = self.value(function);
                self.adapted(function, given_back)
            }
            ValueKind::WithStates(result, states) => build::packed(self.value(result), self.values(states)),
            ValueKind::GivingStates(giver, states) => {
                Expr { ty: build::packed_type(ty, self.threaded(states)), ..self.value(giver) }
            }
            ValueKind::Postcondition(body, outputs, holds) => {
                let body = self.value(body);
                self.set_type(*outputs, body.ty.clone());
                build::ensuring(body, *outputs, self.value(holds))
            }
            ValueKind::Outputs(outputs) => build::read(&self.output, *outputs, span),
            ValueKind::ResultOf(_) if ty == Type::Unit => build::unit(span),
            ValueKind::ResultOf(outputs) => build::project(&build::read(&self.output, *outputs, span), 0),
            ValueKind::StateOf(outputs, at) => build::project(&build::read(&self.output, *outputs, span), at + 1),
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<Expr> {
        values.iter().map(|value| self.value(value)).collect()
    }

    fn operation(&mut self, operation: &Operation, mut operands: Vec<Expr>, ty: Type, whole: &Value) -> Expr {
        let mut first = || Box::new(operands.remove(0));
        let kind = match operation {
            Operation::Literal(literal) => E::Literal(literal.clone()),
            Operation::Call { function, has_receiver, is_super, type_args } => E::Call(Call {
                function: self.local_functions.get(function).copied().unwrap_or(*function),
                receiver: has_receiver.then(first),
                is_super: *is_super,
                type_args: self.threaded(type_args),
                args: operands,
            }),
            Operation::Apply => E::Apply(first(), operands),
            Operation::New => E::New(operands),
            Operation::Tuple => E::Tuple(operands),
            Operation::Repeated => E::Repeated(operands),
            Operation::Operator(operator) => E::Operator(*operator, operands),
            Operation::Convert => E::Convert(first()),
            Operation::Upcast => E::Upcast(first()),
            Operation::Cast => E::Cast(first()),
            Operation::Require => E::Require(first()),
            Operation::Assert => E::Assert(first()),
            Operation::Decreases => E::Decreases(operands),
            Operation::Throw => E::Throw,
            Operation::Unimplemented => E::Unimplemented,
            Operation::Hidden => E::Hidden,
            Operation::Wrapping => return self.special_call(SpecialFunction::Wrapping, *first(), &ty, whole.span),
        };
        expr(kind, ty, whole.span)
    }

    fn lambda(&self, params: Vec<VariableId>, body: Expr) -> Expr {
        let types = params.iter().map(|param| self.output[*param].ty.clone()).collect();
        let (ty, span) = (Type::Function(types, body.ty.clone().into()), body.span);
        expr(E::Lambda(params, body.into()), ty, span)
    }

    /// A lambda that applies the function, and gives back the arguments with a flag as they came.
    fn adapted(&mut self, function: Expr, given_back: &[bool]) -> Expr {
        let Type::Function(types, result) = function.ty.clone() else { unreachable!("only a function is adapted") };
        let span = function.span;
        let params: Vec<_> =
            types.into_iter().map(|ty| build::add_temporary(&mut self.output, "argument", ty, span)).collect();
        let args: Vec<Expr> = params.iter().map(|param| build::read(&self.output, *param, span)).collect();
        let unchanged = args.iter().zip(given_back).filter(|(_, flag)| **flag).map(|(arg, _)| arg.clone()).collect();
        self.lambda(params, build::packed(expr(E::Apply(function.into(), args), *result, span), unchanged))
    }

    fn case(&mut self, case: &PlannedCase) -> Case {
        let pattern = self.pattern(&case.pattern);
        Case { pattern, guard: case.guard.as_ref().map(|guard| self.value(guard)), body: self.value(&case.body) }
    }

    pub(super) fn pattern(&mut self, planned: &PlannedPattern) -> Pattern {
        let mut pattern = planned.source.clone();
        let mut values = self.values(&planned.values).into_iter();
        self.fill_pattern(&mut pattern, &mut || values.next().expect("each expression of a pattern has a plan"));
        pattern
    }

    fn fill_pattern(&self, pattern: &mut Pattern, next: &mut impl FnMut() -> Expr) {
        pattern.ty = self.mutability.threaded(&pattern.ty);
        match &mut pattern.kind {
            PatternKind::Wildcard | PatternKind::TypeTest => {}
            PatternKind::Bind(_, inner) => self.fill_pattern(inner, next),
            PatternKind::Constructor(parts) | PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) => {
                parts.iter_mut().for_each(|part| self.fill_pattern(part, next))
            }
            PatternKind::Equals(value) => **value = next(),
            PatternKind::Extractor { call, succeeded, parts, .. } => {
                (**call, **succeeded) = (next(), next());
                for (value, part) in parts {
                    *value = next();
                    self.fill_pattern(part, next);
                }
            }
        }
    }
}
