//! Checks what the typed tree promises to its readers. Debug builds run it on every program.

use ferritic_source::{Located, Span};
use rustc_hash::FxHashSet;

use crate::error::{Error, TreeDefect, located};
use crate::tree::rewrite::{Rewriter, walk_class, walk_expr, walk_function, walk_pattern, walk_type};
use crate::tree::{
    Call, ClassId, Expr, ExprKind, FunctionId, Operator, Owner, Pattern, PatternKind, Program, Statement, Substitution,
    Type, VariableId,
};

pub fn find_defects(program: &Program) -> Vec<Located<Error>> {
    let mut validator =
        Validator { program, class: None, bound: FxHashSet::default(), span: Span::default(), errors: Vec::new() };
    for (id, class) in program.classes() {
        (validator.class, validator.span) = (Some(id), class.span);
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
    class: Option<ClassId>,
    bound: FxHashSet<VariableId>,
    span: Span,
    errors: Vec<Located<Error>>,
}

impl Validator<'_> {
    fn require(&mut self, holds: bool, otherwise: TreeDefect) {
        if !holds {
            self.errors.push(located(self.span, otherwise));
        }
    }

    fn same(&mut self, found: &Type, wanted: &Type) {
        if *found != wanted.undecorated() {
            self.require(false, TreeDefect::WrongType { found: found.clone(), expected: wanted.clone() });
        }
    }

    fn all_same<'t>(&mut self, found: impl ExactSizeIterator<Item = &'t Type>, wanted: &[Type]) {
        self.require(found.len() == wanted.len(), TreeDefect::OperandCount);
        found.zip(wanted).for_each(|(found, wanted)| self.same(found, wanted));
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
        self.all_same(args.iter().map(|arg| &arg.ty), &self.field_types(ty));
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
        self.all_same(call.args.iter().map(|arg| &arg.ty), &params);
        self.same(ty, &function.result.with_params(&arguments));
    }

    fn node(&mut self, Expr { kind, ty, .. }: &Expr) {
        match kind {
            ExprKind::Variable(variable) => {
                self.require(self.bound.contains(variable), TreeDefect::UnboundVariable);
                self.same(ty, &self.program[*variable].ty);
            }
            ExprKind::This => {
                self.require(matches!(ty, Type::Class(class, _) if Some(*class) == self.class), TreeDefect::WrongThis);
            }
            ExprKind::Call(call) => self.call(call, ty),
            ExprKind::Apply(function, args) => {
                let params = args.iter().map(|arg| arg.ty.clone()).collect();
                self.same(&function.ty, &Type::Function(params, Box::new(ty.clone())));
            }
            ExprKind::Lambda(params, body) => {
                let params = params.iter().map(|&param| self.program[param].ty.clone()).collect();
                self.same(ty, &Type::Function(params, Box::new(body.ty.clone())));
            }
            ExprKind::New(args) => self.constructor_arguments(ty, args),
            ExprKind::Field(receiver, class, index) => {
                self.require(matches!(receiver.ty, Type::Class(found, _) if found == *class), TreeDefect::WrongField);
                self.same(ty, self.field_types(&receiver.ty).get(*index).unwrap_or(&Type::Nothing));
            }
            ExprKind::Tuple(parts) => self.same(ty, &Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect())),
            ExprKind::Project(tuple, index) => {
                self.same(ty, tuple.ty.inner_types().nth(*index).unwrap_or(&Type::Nothing))
            }
            ExprKind::Repeated(parts) => parts.iter().for_each(|part| self.same(&part.ty, ty)),
            ExprKind::Operator(Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftRightUnsigned, operands) => {
                self.same(&operands[0].ty, ty);
            }
            ExprKind::Operator(_, operands) => {
                operands.iter().for_each(|operand| self.same(&operand.ty, &operands[0].ty))
            }
            ExprKind::Upcast(inner) => self.require(inner.ty != *ty, TreeDefect::IdleUpcast),
            ExprKind::If(condition, then, otherwise) => {
                self.all_same(
                    [&condition.ty, &then.ty, &otherwise.ty].into_iter(),
                    &[Type::Boolean, ty.clone(), ty.clone()],
                );
            }
            ExprKind::Match(_, cases) => cases.iter().for_each(|case| self.same(&case.body.ty, ty)),
            ExprKind::Block(statements, result) => {
                self.same(&result.ty, ty);
                for statement in statements {
                    if let Statement::Let(variable, value) = statement {
                        self.same(&value.ty, &self.program[*variable].ty);
                    }
                }
            }
            ExprKind::Ensuring { body, result, condition } => {
                self.all_same(
                    [&body.ty, ty, &condition.ty].into_iter(),
                    &[ty.clone(), self.program[*result].ty.clone(), Type::Boolean],
                );
            }
            ExprKind::Require(condition) | ExprKind::Assert(condition) | ExprKind::While { condition, .. } => {
                self.same(&condition.ty, &Type::Boolean);
            }
            ExprKind::Assign(target, value) => self.same(&value.ty, &target.ty),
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
        if self.errors.len() == errors {
            self.require(expr.ty == expr.ty.undecorated(), TreeDefect::RefinedExpression);
            self.node(expr);
        }
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        walk_pattern(self, pattern);
        self.span = pattern.span;
        match &pattern.kind {
            PatternKind::Bind(variable, _) => self.same(&pattern.ty, &self.program[*variable].ty),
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
            self.same(&body.ty, &function.result);
        }
    }
}
