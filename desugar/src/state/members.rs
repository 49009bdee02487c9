//! Moves the state in the body of a class to where threading can handle it.
//!
//! Threading knows only constructor parameters. So in `class Counter { var n = 0 }`, `n` becomes a field, and each
//! `new Counter` becomes a call of a *builder*, which computes the first values. An abstract `var` that some class
//! implements with methods becomes a getter and a setter instead.

use std::collections::BTreeSet;

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr};
use ferritic_frontend::tree::walk::{subexpressions, substitute};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, ClassKind, Expr, ExprKind as E, Field, Function, FunctionId, FunctionKind, Origin,
    Owner, Program, Statement, Type, VariableId,
};
use rustc_hash::FxHashMap;

use super::mutability::Mutability;
use crate::build::{self, expr};
use crate::copy::Copier;
use crate::errors::{Fallible, StateError, error_at};
use crate::hierarchy::{Hierarchies, class_of, overriders, own_type, parameter_of, without_upcasts};

/// The `var`s in the bodies of classes that can become fields.
pub fn storable_vars(program: &Program) -> BTreeSet<FunctionId> {
    let vars = program.functions().filter(|(_, function)| function.kind == FunctionKind::Var).map(|(id, _)| id);
    vars.filter(|id| is_storable(program, *id)).collect()
}

/// The `val`s with mutable values that a function reads, and that can become fields.
pub fn mutable_vals_read_by(program: &Program, function: FunctionId, mutability: &Mutability) -> Vec<FunctionId> {
    let mut vals = Vec::new();
    for part in program[function].body.iter().flat_map(|body| subexpressions(program, body)) {
        if let E::Call(Call { function: member, .. }) = part.kind
            && program[member].kind == FunctionKind::Val
            && mutability.is_mutable(&program[member].result)
            && is_storable(program, member)
        {
            vals.push(member);
        }
    }
    vals
}

/// Whether a member has its own initialiser, and every instance that has it is built with `new`.
fn is_storable(program: &Program, id: FunctionId) -> bool {
    let member = &program[id];
    let Some(owner) = class_of(member) else { return false };
    let mut subclasses = program.classes().filter(|(_, class)| class.linearization.contains(&owner));
    member.body.is_some()
        && parameter_of(program, id).is_none()
        && overriders(program, id).is_empty()
        && !member.annotations.has(Annotation::Inline)
        && !member.annotations.has(Annotation::Extern)
        && subclasses
            .all(|(_, class)| class.kind != ClassKind::Object && !(class.case && member.kind == FunctionKind::Val))
}

/// Gives each concrete class a field for each of these members that it has, and a builder.
pub fn store_in_fields(program: &mut Program, stored: &BTreeSet<FunctionId>) -> Fallible<()> {
    if stored.is_empty() {
        return Ok(());
    }
    let source = &program.clone();
    let hierarchies = &Hierarchies::of(source);
    for member in stored {
        build::function_mut(program, *member).body = None;
    }
    let mut builders = FxHashMap::default();
    for (id, class) in source.classes().filter(|(_, class)| class.kind == ClassKind::Concrete) {
        let in_order = class.linearization.iter().rev().flat_map(|ancestor| &source[*ancestor].members);
        let members: Vec<FunctionId> = in_order.copied().filter(|member| stored.contains(member)).collect();
        if !members.is_empty() {
            let fields = NewFields { source, hierarchies, class: id, members: &members };
            builders.insert(id, fields.add_to(program)?);
        }
    }
    // The `new` in a builder has all the fields, and stays.
    rewrite_all(program, &|program, code| {
        if let E::New(args) = &mut code.kind
            && let Type::Class(class, type_args) = &code.ty
            && args.len() < program[*class].fields.len()
        {
            let (type_args, args) = (type_args.clone(), std::mem::take(args));
            code.kind = E::Call(Call { function: builders[class], receiver: None, is_super: false, type_args, args });
        }
    });
    Ok(())
}

/// The members that become fields of one concrete class.
struct NewFields<'a> {
    /// The program as it was before any class got new fields.
    source: &'a Program,
    hierarchies: &'a Hierarchies<'a>,
    class: ClassId,
    /// Its own and its ancestors', in the order in which the JVM initialises them.
    members: &'a [FunctionId],
}

impl NewFields<'_> {
    /// Adds the fields. Gives the builder, which is a function from the constructor's parameters to an instance.
    fn add_to(&self, program: &mut Program) -> Fallible<FunctionId> {
        let class = &self.source[self.class];
        // The builder has a variable for each field, old or new.
        let mut values = Vec::new();
        for field in &class.fields {
            values.push(build::add_val(program, &field.name, Origin::Written, field.ty.clone(), field.span));
        }
        let params = values.clone();
        let mut statements = Vec::new();
        for &member in self.members {
            let declared = &self.source[member];
            let owner = class_of(declared).expect("a stored member has a class");
            let owner_params = self.source[owner].type_params.clone();
            let owner_args = self.hierarchies.args_passed_to(self.class, owner);
            let ty = substitute(&declared.result, &owner_params, &owner_args);
            let mut initial = declared.body.clone().expect("a stored member has an initialiser");
            Copier::new(program).with_types(owner_params, owner_args).expr(&mut initial);
            self.read_fields_from(&values, program, &mut initial);
            if let Some(this) = subexpressions(program, &initial).find(|part| matches!(part.kind, E::This)) {
                let error =
                    StateError::InitialiserUsesThis { member: declared.name.clone(), class: class.name.clone() };
                return Err(error_at(this.span, error));
            }
            self.add_field(program, member, &ty);
            let value = build::add_val(program, &declared.name, Origin::Written, ty, declared.name_span);
            values.push(value);
            statements.push(Statement::Let(value, initial));
        }

        let ty = own_type(self.source, self.class);
        let args = values.iter().map(|value| build::read(program, *value, class.span)).collect();
        let builder = Function {
            owner: Owner::Static { namespace: self.class.0 },
            type_params: class.type_params.clone(),
            params,
            body: Some(build::block(statements, expr(E::New(args), ty.clone(), class.span))),
            ..build::function(&format!("{}.<init>", class.qualified_name), ty, class.span)
        };
        Ok(build::add_function(program, builder))
    }

    /// There is no instance yet where an initialiser runs, so it reads the builder's variables for the fields so far.
    fn read_fields_from(&self, values: &[VariableId], program: &mut Program, initial: &mut Expr) {
        let change = |program: &Program, code: &mut Expr| {
            if let Some(value) = self.field_read_by(code).and_then(|field| values.get(field)) {
                *code = build::read(program, *value, code.span);
            }
        };
        EachExpression { program, change: &change }.expr(initial);
    }

    /// The position of the old or new field of `this` that the code reads, if that is what it does.
    fn field_read_by(&self, code: &Expr) -> Option<usize> {
        let is_this = |receiver: &Expr| matches!(without_upcasts(receiver).kind, E::This);
        if let E::Field(receiver, class, field) = &code.kind {
            return (*class == self.class && is_this(receiver)).then_some(*field);
        }
        let E::Call(call) = &code.kind else { return None };
        let position = self.members.iter().position(|member| *member == call.function)?;
        call.receiver.as_deref().is_some_and(is_this).then_some(self.source[self.class].fields.len() + position)
    }

    /// Adds a field, and makes the member read it. An inherited member gets an override that does.
    fn add_field(&self, program: &mut Program, member: FunctionId, ty: &Type) {
        let declared = &self.source[member];
        let span = declared.name_span;
        let this = expr(E::This, own_type(self.source, self.class), span);
        let read = expr(E::Field(this.into(), self.class, program[self.class].fields.len()), ty.clone(), span);
        let getter =
            Function { owner: Owner::Class(self.class), result: ty.clone(), body: Some(read), ..declared.clone() };
        if declared.owner == getter.owner {
            *build::function_mut(program, member) = getter;
        } else {
            let overrides = [&[member], &declared.overrides[..]].concat();
            let getter = build::add_function(program, Function { overrides, ..getter });
            build::class_mut(program, self.class).members.push(getter);
        }
        build::class_mut(program, self.class).fields.push(Field {
            name: declared.name.clone(),
            span,
            ty: ty.clone(),
            mutable: declared.kind == FunctionKind::Var,
            compared: false,
            annotations: declared.annotations.clone(),
        });
    }
}

/// Makes an abstract `var` a getter and a setter in all classes, if any class implements it with methods.
pub fn vars_to_accessors(program: &mut Program) -> Fallible<()> {
    let mut abstract_vars = Vec::new();
    for (id, function) in program.functions() {
        if function.kind == FunctionKind::Var
            && function.overrides.is_empty()
            && overriders(program, id).iter().any(|overrider| program[*overrider].kind == FunctionKind::Def)
        {
            abstract_vars.push(id);
        }
    }
    let mut setters = FxHashMap::default();
    for var in abstract_vars {
        let getters = [vec![var], overriders(program, var)].concat();
        for getter in &getters {
            setters.insert(*getter, setter_for(program, *getter)?);
        }
        for getter in getters {
            let overrides = program[getter].overrides.iter().filter_map(|other| setters.get(other).copied()).collect();
            build::function_mut(program, setters[&getter]).overrides = overrides;
            let getter = build::function_mut(program, getter);
            getter.kind = FunctionKind::Def;
            getter.annotations.add(Annotation::Pure);
        }
    }
    if setters.is_empty() {
        return Ok(());
    }
    rewrite_all(program, &|_, code| {
        if let E::Assign(target, value) = &code.kind
            && let E::Call(call) = &target.kind
            && let Some(setter) = setters.get(&call.function)
        {
            code.kind = E::Call(Call { function: *setter, args: vec![Expr::clone(value)], ..call.clone() });
        }
    });
    Ok(())
}

/// For a `def`, the method that the user wrote under Scala's name for its setter. For a `var`, a new one.
fn setter_for(program: &mut Program, getter: FunctionId) -> Fallible<FunctionId> {
    let declared = program[getter].clone();
    let class = class_of(&declared).expect("only a member of a class is overridden");
    let name = format!("{}_=", declared.name);
    let span = declared.name_span;
    if declared.kind == FunctionKind::Def {
        let written = program[class].members.iter().copied().find(|member| program[*member].name == name);
        return written.ok_or_else(|| error_at(span, StateError::MissingSetter { setter: name }));
    }
    let param = build::add_temporary(program, &declared.name, declared.result.clone(), span);
    let value = build::read(program, param, span);
    let setter = Function {
        name,
        qualified_name: format!("{}_=", declared.qualified_name),
        kind: FunctionKind::Def,
        params: vec![param],
        result: Type::Unit,
        body: declared.body.map(|field| expr(E::Assign(field.into(), value.into()), Type::Unit, span)),
        ..declared
    };
    let id = build::add_function(program, setter);
    build::class_mut(program, class).members.push(id);
    Ok(id)
}

/// Applies a change to each expression, from the outside in.
struct EachExpression<'a> {
    program: &'a mut Program,
    change: &'a dyn Fn(&Program, &mut Expr),
}

fn rewrite_all(program: &mut Program, change: &dyn Fn(&Program, &mut Expr)) {
    let top_level = program.functions().filter(|(_, function)| function.owner != Owner::Local);
    let functions: Vec<FunctionId> = top_level.map(|(id, _)| id).collect();
    let classes: Vec<_> = program.classes().map(|(id, class)| (id, class.clone())).collect();
    let mut rewriter = EachExpression { program, change };
    for function in functions {
        rewriter.local_function(function);
    }
    for (id, mut class) in classes {
        walk_class(&mut rewriter, &mut class);
        *build::class_mut(rewriter.program, id) = class;
    }
}

impl Rewriter for EachExpression<'_> {
    fn expr(&mut self, code: &mut Expr) {
        (self.change)(self.program, code);
        walk_expr(self, code);
    }

    fn local_function(&mut self, id: FunctionId) {
        if let Some(mut body) = build::function_mut(self.program, id).body.take() {
            self.expr(&mut body);
            build::function_mut(self.program, id).body = Some(body);
        }
    }
}
