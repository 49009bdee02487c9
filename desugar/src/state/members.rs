//! State in the body of a class: it becomes a field, or a getter and a setter.

use std::collections::BTreeSet;

use ferritic_frontend::tree::rewrite::{Rewriter, walk_class, walk_expr};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, ClassKind, Expr, ExprKind as E, Field, Function, FunctionId, FunctionKind, Owner,
    Program, Statement, Type,
};
use ferritic_source::Diagnostic;
use rustc_hash::FxHashMap;

use super::mutability::Mutability;
use crate::Lowered;
use crate::build::{self, expr};
use crate::copy::Copy;
use crate::hierarchy::Hierarchies;
use ferritic_frontend::tree::walk::{subexpressions, substitute};

fn own_type(program: &Program, class: ClassId) -> Type {
    Type::Class(class, program[class].type_params.iter().copied().map(Type::Param).collect())
}

pub fn overriders(program: &Program, member: FunctionId) -> Vec<FunctionId> {
    program.functions().filter(|(_, function)| function.overrides.contains(&member)).map(|(id, _)| id).collect()
}

/// The constructor parameter that a member is.
pub fn parameter_of(program: &Program, member: FunctionId) -> Option<(ClassId, usize)> {
    let mut body = program[member].body.as_ref().filter(|_| program[member].kind != FunctionKind::Def)?;
    while let E::Upcast(inner) = &body.kind {
        body = inner;
    }
    match &body.kind {
        E::Field(receiver, class, field) if matches!(receiver.kind, E::This) => {
            (program[*class].fields[*field].name == program[member].name).then_some((*class, *field))
        }
        _ => None,
    }
}

/// Whether a member has its own initialiser, and every instance that has it is built with `new`.
fn is_storable(program: &Program, id: FunctionId) -> bool {
    let (function, Owner::Class(class)) = (&program[id], program[id].owner) else { return false };
    let mut heirs = program.classes().filter(|(_, heir)| heir.linearization.contains(&class));
    function.body.is_some()
        && parameter_of(program, id).is_none()
        && overriders(program, id).is_empty()
        && !function.annotations.has(Annotation::Inline)
        && !function.annotations.has(Annotation::Extern)
        && heirs.all(|(_, heir)| heir.kind != ClassKind::Object && !(heir.case && function.kind == FunctionKind::Val))
}

pub fn variables(program: &Program) -> BTreeSet<FunctionId> {
    program
        .functions()
        .filter(|(id, it)| it.kind == FunctionKind::Var && is_storable(program, *id))
        .map(|(id, _)| id)
        .collect()
}

/// The `val`s with mutable values that a function reads.
pub fn values_used(program: &Program, function: FunctionId, mutability: &Mutability) -> Vec<FunctionId> {
    let parts = program[function].body.iter().flat_map(|body| subexpressions(program, body));
    let called = parts.filter_map(|part| if let E::Call(call) = &part.kind { Some(call.function) } else { None });
    let holds_state =
        |id: &FunctionId| program[*id].kind == FunctionKind::Val && mutability.is_mutable(&program[*id].result);
    called.filter(|id| holds_state(id) && is_storable(program, *id)).collect()
}

/// Gives each concrete class a field for each of these members that it has, and a function that builds it.
pub fn store(program: &mut Program, stored: &BTreeSet<FunctionId>) -> Lowered<()> {
    if stored.is_empty() {
        return Ok(());
    }
    let source = program.clone();
    let hierarchies = Hierarchies::of(&source);
    stored.iter().for_each(|member| build::function_mut(program, *member).body = None);
    let mut builders = FxHashMap::default();
    for (id, class) in source.classes().filter(|(_, class)| class.kind == ClassKind::Concrete) {
        let members = class
            .linearization
            .iter()
            .rev()
            .flat_map(|owner| source[*owner].members.iter().map(move |member| (*owner, *member)));
        let members: Vec<_> = members.filter(|(_, member)| stored.contains(member)).collect();
        if !members.is_empty() {
            builders.insert(id, builder(program, (&source, &hierarchies), id, &members)?);
        }
    }
    rewrite_all(program, &|program, code| match (&mut code.kind, &code.ty) {
        (E::New(args), Type::Class(class, type_args)) if args.len() < program[*class].fields.len() => {
            let (type_args, args) = (type_args.clone(), std::mem::take(args));
            code.kind = E::Call(Call { function: builders[class], receiver: None, is_super: false, type_args, args });
        }
        _ => {}
    });
    Ok(())
}

/// Adds the fields, and gives a function from the constructor's parameters to an instance.
fn builder(
    program: &mut Program,
    (source, hierarchies): (&Program, &Hierarchies),
    id: ClassId,
    members: &[(ClassId, FunctionId)],
) -> Lowered<FunctionId> {
    let (class, ty) = (&source[id], own_type(source, id));
    let mut values: Vec<_> = class
        .fields
        .iter()
        .map(|it| build::add_named(program, &it.name, ferritic_frontend::tree::Origin::Written, it.ty.clone(), it.span))
        .collect();
    let (params, mut statements) = (values.clone(), Vec::new());
    for &(owner, member) in members {
        let (declared, span) = (&source[member], source[member].name_span);
        let (of_owner, args) =
            (source[owner].type_params.clone(), hierarchies.args_as(id, &hierarchies.own_args(id), owner));
        let (held, mut initial) =
            (substitute(&declared.result, &of_owner, &args), declared.body.clone().expect("it is storable"));
        Copy { params: of_owner, args, ..Copy::plain(program) }.expr(&mut initial);
        Rewriting {
            program,
            change: &|program, code| {
                let at = match &code.kind {
                    E::Field(this, of, at) if *of == id && is_this(this) => Some(*at),
                    E::Call(Call { function, receiver: Some(this), .. }) if is_this(this) => {
                        members.iter().position(|(_, earlier)| earlier == function).map(|at| class.fields.len() + at)
                    }
                    _ => None,
                };
                at.and_then(|at| values.get(at))
                    .into_iter()
                    .for_each(|value| *code = build::read(program, *value, code.span));
            },
        }
        .expr(&mut initial);
        if let Some(this) = subexpressions(program, &initial).find(|part| matches!(part.kind, E::This)) {
            let message = format!(
                "`{}` holds state, so its first value may use only the parameters of `{}` and earlier members that hold state",
                declared.name, class.name
            );
            return Err(Diagnostic::new(this.span, message));
        }
        let (mutable, annotations) = (declared.kind == FunctionKind::Var, declared.annotations.clone());
        let field =
            Field { name: declared.name.clone(), span, ty: held.clone(), mutable, compared: false, annotations };
        let read = expr(E::Field(expr(E::This, ty.clone(), span).into(), id, values.len()), held.clone(), span);
        let getter = Function { owner: Owner::Class(id), result: held.clone(), body: Some(read), ..declared.clone() };
        let added = match owner == id {
            true => {
                *build::function_mut(program, member) = getter;
                None
            }
            false => Some(build::add_function(
                program,
                Function { overrides: [&[member], &declared.overrides[..]].concat(), ..getter },
            )),
        };
        let changed = program.classes[id.0 as usize].as_mut().expect("it is reached");
        changed.fields.push(field);
        changed.members.extend(added);
        values.push(build::add_named(program, &declared.name, ferritic_frontend::tree::Origin::Written, held, span));
        statements.push(Statement::Let(values[values.len() - 1], initial));
    }
    let args = values.iter().map(|value| build::read(program, *value, class.span)).collect();
    let body = Some(build::block(statements, expr(E::New(args), ty.clone(), class.span)));
    let function = build::function(&format!("{}.<init>", class.qualified_name), ty, class.span);
    let owner = Owner::Static { namespace: id.0 };
    Ok(build::add_function(
        program,
        Function { owner, type_params: class.type_params.clone(), params, body, ..function },
    ))
}

fn is_this(code: &Expr) -> bool {
    match &code.kind {
        E::Upcast(inner) => is_this(inner),
        kind => matches!(kind, E::This),
    }
}

/// An abstract `var` that some class implements with methods is a getter and a setter in all of them.
pub fn accessors(program: &mut Program) -> Lowered<()> {
    let is_wanted = |(id, function): &(FunctionId, &Function)| {
        function.kind == FunctionKind::Var
            && function.overrides.is_empty()
            && overriders(program, *id).iter().any(|it| program[*it].kind == FunctionKind::Def)
    };
    let mut setters = FxHashMap::default();
    for root in program.functions().filter(is_wanted).map(|(id, _)| id).collect::<Vec<_>>() {
        let family = [vec![root], overriders(program, root)].concat();
        for getter in &family {
            setters.insert(*getter, setter(program, *getter)?);
        }
        for getter in family {
            let overrides = program[getter].overrides.iter().filter_map(|it| setters.get(it).copied()).collect();
            build::function_mut(program, setters[&getter]).overrides = overrides;
            let getter = build::function_mut(program, getter);
            getter.kind = FunctionKind::Def;
            getter.annotations.add(Annotation::Pure);
        }
    }
    if !setters.is_empty() {
        rewrite_all(program, &|_, code| {
            if let E::Assign(target, value) = &code.kind
                && let E::Call(call) = &target.kind
                && let Some(setter) = setters.get(&call.function)
            {
                code.kind = E::Call(Call { function: *setter, args: vec![Expr::clone(value)], ..call.clone() });
            }
        });
    }
    Ok(())
}

fn setter(program: &mut Program, getter: FunctionId) -> Lowered<FunctionId> {
    let declared = program[getter].clone();
    let (Owner::Class(class), name, span) = (declared.owner, format!("{}_=", declared.name), declared.name_span) else {
        unreachable!("only a member of a class is overridden")
    };
    if declared.kind == FunctionKind::Def {
        let written = program[class].members.iter().copied().find(|member| program[*member].name == name);
        return written.ok_or_else(|| {
            Diagnostic::new(span, format!("this implements a `var`, so `{name}` must be defined beside it"))
        });
    }
    let param = build::add_variable(program, &declared.name, declared.result.clone(), span);
    let body = declared
        .body
        .clone()
        .map(|field| expr(E::Assign(field.into(), build::read(program, param, span).into()), Type::Unit, span));
    let qualified_name = format!("{}_=", declared.qualified_name);
    let function = Function {
        name,
        qualified_name,
        kind: FunctionKind::Def,
        params: vec![param],
        result: Type::Unit,
        body,
        ..declared
    };
    let id = build::add_function(program, function);
    program.classes[class.0 as usize].iter_mut().for_each(|class| class.members.push(id));
    Ok(id)
}

/// Applies a change to each expression, from the outside in.
struct Rewriting<'a> {
    program: &'a mut Program,
    change: &'a dyn Fn(&Program, &mut Expr),
}

fn rewrite_all(program: &mut Program, change: &dyn Fn(&Program, &mut Expr)) {
    let outermost: Vec<_> = program.functions().filter(|(_, it)| it.owner != Owner::Local).map(|(id, _)| id).collect();
    let classes: Vec<_> = program.classes().map(|(id, class)| (id, class.clone())).collect();
    let mut rewriting = Rewriting { program, change };
    outermost.into_iter().for_each(|function| rewriting.local_function(function));
    for (id, mut class) in classes {
        walk_class(&mut rewriting, &mut class);
        rewriting.program.classes[id.0 as usize] = Some(class);
    }
}

impl Rewriter for Rewriting<'_> {
    fn expr(&mut self, code: &mut Expr) {
        (self.change)(self.program, code);
        walk_expr(self, code);
    }

    fn local_function(&mut self, id: FunctionId) {
        let mut body = build::function_mut(self.program, id).body.take();
        body.iter_mut().for_each(|body| self.expr(body));
        build::function_mut(self.program, id).body = body;
    }
}
