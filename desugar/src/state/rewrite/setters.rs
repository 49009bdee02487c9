//! Writes the code that gives an instance with a new value for a member, when its class is not known.
//!
//! For most classes that is a *setter*, a method that each class overrides. But a setter is checked for every value,
//! and a class invariant may allow only some. So an instance of a class with an invariant is built anew where the
//! write is, and the setter is never called for it.

use ferritic_frontend::tree::rewrite::Rewriter;
use ferritic_frontend::tree::walk::{children_mut, plain, subexpressions};
use ferritic_frontend::tree::{ClassId, Expr, ExprKind as E, Function, FunctionId, Operator, Statement, Type};

use super::Rewriting;
use crate::build::{self, expr};
use crate::copy::Copier;
use crate::hierarchy::{ClassCase, class_of, overriders, own_type, parameter_of, without_upcasts};
use crate::state::places::is_constructor_parameter;

impl Rewriting<'_> {
    /// `whole` is a name.
    pub(super) fn with_member(&mut self, whole: Expr, getter: FunctionId, part: Expr) -> Expr {
        let whole = Expr { ty: plain(&whole.ty), ..whole };
        let Type::Class(class, _) = whole.ty else { unreachable!("only an instance has members") };
        let instances = self.hierarchies.instances(class);
        if let ([only], Some((owner, field))) = (&instances[..], parameter_of(self.source, getter))
            && (only.class, owner, only.unknown) == (class, class, false)
        {
            let part = self.at_class(part, &self.field(&whole, field).ty);
            return self.with_field(&whole, field, part);
        }
        let mut statements = Vec::new();
        let part = self.named(part, whole.span, &mut statements);
        let mut set =
            build::call(self.setter(getter), Some(whole.clone()), vec![part.clone()], whole.ty.clone(), whole.span);
        for case in instances.into_iter().filter(|case| case.unknown) {
            statements.extend(self.invariants_with(&whole, case.class, getter, &part));
        }
        for (ty, field) in self.rebuilt_in_place(&whole.ty, getter) {
            let rebuild = |this: &mut Self, instance: Expr| {
                let part = this.at_class(part.clone(), &this.field(&instance, field).ty);
                build::upcast(this.with_field(&instance, field, part), &whole.ty)
            };
            set = self.if_instance(&whole, &ty, rebuild, set);
        }
        build::block(statements, set)
    }

    fn invariants(&self, class: ClassId) -> Vec<(ClassId, Expr)> {
        let mut invariants = Vec::new();
        for &ancestor in self.source[class].linearization.iter().rev() {
            for statement in &self.source[ancestor].statements {
                if let E::Require(condition) = &statement.kind {
                    invariants.push((ancestor, Expr::clone(condition)));
                }
            }
        }
        invariants
    }

    /// The classes with an invariant that a value of the type may have, each with the field for the member. A class
    /// comes before its subclasses, since the tests are put together from the last one back.
    fn rebuilt_in_place(&self, ty: &Type, getter: FunctionId) -> Vec<(Type, usize)> {
        let Type::Class(class, args) = ty else { return Vec::new() };
        let mut cases = self.hierarchies.instances(*class);
        cases.sort_by_key(|case| self.source[case.class].linearization.len());
        let with_field = |case: ClassCase| {
            let (owner, field) = parameter_of(self.source, self.hierarchies.resolve(getter, case.class))?;
            let is_rebuilt = owner == case.class && !case.unknown && !self.invariants(owner).is_empty();
            self.hierarchies.type_as_instance(owner, *class, args).filter(|_| is_rebuilt).map(|ty| (ty, field))
        };
        cases.into_iter().filter_map(with_field).collect()
    }

    /// An instance of an unknown subclass cannot be built. So its invariants are asserted with `part` for the member,
    /// which they must read directly.
    fn invariants_with(&mut self, whole: &Expr, open: ClassId, getter: FunctionId, part: &Expr) -> Vec<Statement> {
        let Type::Class(class, args) = &whole.ty else { unreachable!("only an instance has members") };
        let span = whole.span;
        let mut assertions = Vec::new();
        for (owner, mut condition) in self.invariants(open) {
            let instance_type = self.hierarchies.type_as_instance(open, *class, args);
            self.read_member_from(&mut condition, getter, part);
            let (Some(ty @ Type::Class(_, own_args)), true) = (&instance_type, self.only_reads_members(&condition))
            else {
                self.refuse_write_inside(open, span);
                continue;
            };
            let owner_args = self.hierarchies.args_as(open, own_args, owner);
            let assert = |this: &mut Self, instance: Expr| {
                let receiver = build::upcast(instance, &Type::Class(owner, owner_args.clone()));
                let copier =
                    Copier::new(&mut this.output).with_types(this.source[owner].type_params.clone(), owner_args);
                copier.with_values(Some(receiver), Default::default()).expr(&mut condition);
                expr(E::Assert(condition.into()), Type::Unit, span)
            };
            assertions.push(Statement::Expr(self.if_instance(whole, ty, assert, build::unit(span))));
        }
        assertions
    }

    fn read_member_from(&mut self, code: &mut Expr, getter: FunctionId, part: &Expr) {
        let is_related = |one: FunctionId, other| one == other || self.source[one].overrides.contains(&other);
        if let E::Call(call) = &code.kind
            && (is_related(call.function, getter) || is_related(getter, call.function))
            && call.receiver.as_deref().is_some_and(is_this)
        {
            *code = self.at_class(part.clone(), &code.ty);
        } else {
            children_mut(code).into_iter().for_each(|inner| self.read_member_from(inner, getter, part));
        }
    }

    /// Whether the code does nothing with `this` but read its stored members.
    fn only_reads_members(&self, code: &Expr) -> bool {
        let parts = || subexpressions(self.source, code);
        let reads_member = |part: &&Expr| {
            let E::Call(call) = &part.kind else { return matches!(&part.kind, E::Field(whole, ..) if is_this(whole)) };
            call.receiver.as_deref().is_some_and(is_this) && is_constructor_parameter(self.source, call.function)
        };
        parts().filter(reads_member).count() == parts().filter(|part| matches!(part.kind, E::This)).count()
    }

    /// A method that gives its receiver with a new value for the member. Each override of the member gets one too.
    fn setter(&mut self, getter: FunctionId) -> FunctionId {
        if let Some(setter) = self.setters.get(&getter) {
            return *setter;
        }
        let declared = &self.source[getter];
        let class = class_of(declared).expect("a constructor parameter has a class");
        let span = declared.name_span;
        let this = expr(E::This, own_type(self.source, class), span);
        let param =
            build::add_temporary(&mut self.output, &declared.name, self.mutability.threaded(&declared.result), span);
        let mut clauses = Vec::new();
        for (ty, _) in self.rebuilt_in_place(&this.ty, getter) {
            let is_other = self.if_instance(&this, &ty, |_, _| build::boolean(false, span), build::boolean(true, span));
            clauses.push(Statement::Expr(expr(E::Require(is_other.into()), Type::Unit, span)));
        }
        let body = self.setter_body(getter, clauses, this.clone(), build::read(&self.output, param, span));
        let setter = Function {
            qualified_name: format!("{}_=", declared.qualified_name),
            owner: declared.owner,
            params: vec![param],
            body: Some(body),
            ..build::function(&format!("{}_=", declared.name), this.ty, span)
        };
        let id = build::add_function(&mut self.output, setter);
        self.setters.insert(getter, id);
        build::class_mut(&mut self.output, class).members.push(id);
        for overrider in overriders(self.source, getter) {
            let overrider = self.setter(overrider);
            build::function_mut(&mut self.output, overrider).overrides.push(id);
        }
        id
    }

    /// The setter of an abstract member is abstract too. It promises that the member then has the new value, and that
    /// the other `val`s stay.
    fn setter_body(&mut self, getter: FunctionId, clauses: Vec<Statement>, this: Expr, value: Expr) -> Expr {
        let span = this.span;
        if let Some((class, field)) = parameter_of(self.source, getter) {
            let has_own_field = |case: &ClassCase| {
                let stored = parameter_of(self.source, self.hierarchies.resolve(getter, case.class));
                !case.unknown && stored.is_some_and(|(owner, _)| owner == case.class)
            };
            if !self.hierarchies.instances(class).iter().all(has_own_field) {
                self.refuse_write_inside(class, span);
            }
            let value = self.at_class(value, &self.field(&this, field).ty);
            return build::block(clauses, self.with_field(&this, field, value));
        }
        let result = build::add_temporary(&mut self.output, "result", this.ty.clone(), span);
        let after = build::read(&self.output, result, span);
        let read_back = build::call(getter, Some(after.clone()), Vec::new(), value.ty.clone(), span);
        let is_set = self.same_value(read_back, value);
        let others_stay = self.constants_of_unknown_cases(&this, &after, getter);
        let holds = others_stay.into_iter().fold(is_set, |all, next| build::test(Operator::And, vec![all, next]));
        build::ensuring(build::block(clauses, expr(E::Unimplemented, this.ty, span)), result, holds)
    }
}

fn is_this(code: &Expr) -> bool {
    matches!(without_upcasts(code).kind, E::This)
}
