//! Checks that a typed tree keeps the rules that its documentation states, above all that types agree exactly.
//!
//! Desugaring relies on those rules and does not check them again. Debug builds, and so all the tests, run this on
//! every program, so that a slip in the typer shows up here and not as a strange verdict.

use ferritic_source::{Located, Span};
use rustc_hash::FxHashSet;

use crate::error::{Error, TreeDefect, located};
use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_pattern, walk_type};
use crate::tree::walk::plain;
use crate::tree::{
    Call, ClassId, Expr, ExprKind, FunctionId, Operator, Owner, Pattern, PatternKind, Program, Statement, Substitution,
    Type, VariableId,
};

pub fn find_defects(program: &Program) -> Vec<Located<Error>> {
    let mut validator =
        Validator { program, class: None, bound: FxHashSet::default(), span: Span::default(), errors: Vec::new() };
    for (id, class) in program.classes() {
        validator.class = Some(id);
        validator.span = class.span;
        walk_class(&mut validator, &mut class.clone());
        for parent in &class.parents {
            validator.constructor_arguments(&Type::Class(parent.class, parent.type_args.clone()), &parent.args);
        }
        let reached = class.members.iter().all(|member| program.functions[member.0 as usize].is_some());
        validator.require(reached, TreeDefect::UnreachedMember);
    }
    for (id, function) in program.functions().filter(|(_, function)| function.owner != Owner::Local) {
        validator.class = if let Owner::Class(class) = function.owner { Some(class) } else { None };
        validator.bound.clear();
        validator.local_function(id);
    }
    validator.errors
}

struct Validator<'p> {
    program: &'p Program,
    /// The class whose `this` is in scope.
    class: Option<ClassId>,
    /// The variables that the current definition has bound so far.
    bound: FxHashSet<VariableId>,
    /// Where the next defect is reported.
    span: Span,
    errors: Vec<Located<Error>>,
}

impl Validator<'_> {
    fn require(&mut self, holds: bool, otherwise: TreeDefect) {
        if !holds {
            self.errors.push(located(self.span, otherwise));
        }
    }

    fn expect_type(&mut self, found: &Type, wanted: &Type) {
        if *found != plain(wanted) {
            self.require(false, TreeDefect::WrongType { found: found.clone(), expected: wanted.clone() });
        }
    }

    fn expect_types<'t>(&mut self, found: impl ExactSizeIterator<Item = &'t Type>, wanted: &[Type]) {
        self.require(found.len() == wanted.len(), TreeDefect::OperandCount);
        for (found, wanted) in found.zip(wanted) {
            self.expect_type(found, wanted);
        }
    }

    fn class_arguments(&self, ty: &Type) -> Substitution {
        let Type::Class(class, args) = ty else { return Vec::new() };
        self.program[*class].type_params.iter().copied().zip(args.iter().cloned()).collect()
    }

    fn field_types(&self, ty: &Type) -> Vec<Type> {
        let Type::Class(class, _) = ty else { return Vec::new() };
        let arguments = self.class_arguments(ty);
        self.program[*class].fields.iter().map(|field| field.ty.with_params(&arguments)).collect()
    }

    fn constructor_arguments(&mut self, ty: &Type, args: &[Expr]) {
        self.expect_types(args.iter().map(|arg| &arg.ty), &self.field_types(ty));
    }

    fn call(&mut self, call: &Call, ty: &Type) {
        let Some(function) = &self.program.functions[call.function.0 as usize] else {
            return self.require(false, TreeDefect::UnreachedFunction);
        };
        let receiver = call.receiver.as_ref().map(|receiver| &receiver.ty);
        let fits = match (function.owner, receiver) {
            (Owner::Class(owner), Some(Type::Class(class, _))) => owner == *class,
            (owner, receiver) => !matches!(owner, Owner::Class(_)) && receiver.is_none(),
        };
        self.require(fits, TreeDefect::WrongReceiver);
        self.require(function.type_params.len() == call.type_args.len(), TreeDefect::TypeArgumentCount);
        let mut arguments = receiver.map(|ty| self.class_arguments(ty)).unwrap_or_default();
        arguments.extend(function.type_params.iter().copied().zip(call.type_args.iter().cloned()));
        let params: Vec<Type> =
            function.params.iter().map(|&param| self.program[param].ty.with_params(&arguments)).collect();
        self.expect_types(call.args.iter().map(|arg| &arg.ty), &params);
        self.expect_type(ty, &function.result.with_params(&arguments));
    }

    /// Checks one expression against its direct parts.
    fn node(&mut self, Expr { kind, ty, .. }: &Expr) {
        match kind {
            ExprKind::Variable(variable) => {
                self.require(self.bound.contains(variable), TreeDefect::UnboundVariable);
                self.expect_type(ty, &self.program[*variable].ty);
            }
            ExprKind::This => {
                self.require(matches!(ty, Type::Class(class, _) if Some(*class) == self.class), TreeDefect::WrongThis);
            }
            ExprKind::Call(call) => self.call(call, ty),
            ExprKind::Apply(function, args) => {
                let params = args.iter().map(|arg| arg.ty.clone()).collect();
                self.expect_type(&function.ty, &Type::Function(params, Box::new(ty.clone())));
            }
            ExprKind::Lambda(params, body) => {
                let params = params.iter().map(|&param| self.program[param].ty.clone()).collect();
                self.expect_type(ty, &Type::Function(params, Box::new(body.ty.clone())));
            }
            ExprKind::New(args) => self.constructor_arguments(ty, args),
            ExprKind::Field(receiver, class, index) => {
                self.require(matches!(receiver.ty, Type::Class(found, _) if found == *class), TreeDefect::WrongField);
                self.expect_type(ty, self.field_types(&receiver.ty).get(*index).unwrap_or(&Type::Nothing));
            }
            ExprKind::Tuple(parts) => {
                self.expect_type(ty, &Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect()))
            }
            ExprKind::Project(tuple, index) => {
                self.expect_type(ty, tuple.ty.inner_types().nth(*index).unwrap_or(&Type::Nothing))
            }
            ExprKind::Repeated(parts) => {
                for part in parts.iter() {
                    self.expect_type(&part.ty, ty);
                }
            }
            ExprKind::Operator(Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftRightUnsigned, operands) => {
                self.expect_type(&operands[0].ty, ty);
            }
            ExprKind::Operator(_, operands) => {
                for operand in operands.iter() {
                    self.expect_type(&operand.ty, &operands[0].ty);
                }
            }
            ExprKind::Upcast(inner) => self.require(inner.ty != *ty, TreeDefect::IdleUpcast),
            ExprKind::If(condition, then, otherwise) => {
                self.expect_types(
                    [&condition.ty, &then.ty, &otherwise.ty].into_iter(),
                    &[Type::Boolean, ty.clone(), ty.clone()],
                );
            }
            ExprKind::Match(_, cases) => {
                for case in cases.iter() {
                    self.expect_type(&case.body.ty, ty);
                }
            }
            ExprKind::Block(statements, result) => {
                self.expect_type(&result.ty, ty);
                for statement in statements {
                    if let Statement::Let(variable, value) = statement {
                        self.expect_type(&value.ty, &self.program[*variable].ty);
                    }
                }
            }
            ExprKind::Ensuring { body, result, condition } => {
                self.expect_types(
                    [&body.ty, ty, &condition.ty].into_iter(),
                    &[ty.clone(), self.program[*result].ty.clone(), Type::Boolean],
                );
            }
            ExprKind::Require(condition) | ExprKind::Assert(condition) | ExprKind::While { condition, .. } => {
                self.expect_type(&condition.ty, &Type::Boolean);
            }
            ExprKind::Assign(target, value) => self.expect_type(&value.ty, &target.ty),
            ExprKind::Literal(_) | ExprKind::Convert(_) | ExprKind::Cast(_) | ExprKind::Decreases(_) => {}
            ExprKind::Return(_) | ExprKind::Throw | ExprKind::Unimplemented | ExprKind::Hidden => {}
        }
    }
}

impl Rewriter for Validator<'_> {
    fn expr(&mut self, expr: &mut Expr) {
        let errors = self.errors.len();
        self.span = expr.span;
        walk_expr(self, expr);
        self.span = expr.span;
        // A defect in a part would only be reported again for the whole.
        if self.errors.len() == errors {
            self.require(expr.ty.is_plain(), TreeDefect::RefinedExpression);
            self.node(expr);
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        walk_pattern(self, pattern);
        self.span = pattern.span;
        match &pattern.kind {
            PatternKind::Bind(variable, _) => self.expect_type(&pattern.ty, &self.program[*variable].ty),
            PatternKind::Constructor(parts) => {
                self.require(parts.len() == self.field_types(&pattern.ty).len(), TreeDefect::PatternLacksField);
            }
            _ => {}
        }
    }

    fn ty(&mut self, ty: &mut Type) {
        match ty {
            Type::Param(param) => {
                self.require((param.0 as usize) < self.program.type_params.len(), TreeDefect::UnknownType)
            }
            Type::Class(class, args) => {
                let arity = self.program.classes[class.0 as usize].as_ref().map(|class| class.type_params.len());
                self.require(arity == Some(args.len()), TreeDefect::IncompleteClass);
            }
            _ => {}
        }
        walk_type(self, ty);
    }

    fn binder(&mut self, &mut variable: &mut VariableId) {
        self.bound.insert(variable);
        self.ty(&mut self.program[variable].ty.clone());
    }

    fn local_function(&mut self, id: FunctionId) {
        let mut function = self.program[id].clone();
        self.span = function.name_span;
        walk_function(self, &mut function);
        self.span = function.name_span;
        if let Some(body) = &function.body {
            self.expect_type(&body.ty, &function.result);
        }
    }
}
