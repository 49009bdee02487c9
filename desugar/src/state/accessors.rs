//! Turns an abstract `var` that some class implements with methods into a getter and a setter.
//!
//! It runs after `members`, so each `var` that can be modelled has no body or reads a field of the same name.

use ferritic_frontend::tree::{
    Annotation, Call, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Program, Type,
};
use rustc_hash::FxHashMap;

use super::each_expression::rewrite_all;
use super::places::is_val;
use crate::build::{self, expr};
use crate::errors::{Fallible, StateError, error_at};
use crate::hierarchy::{class_of, overriders, parameter_of};

/// Makes an abstract `var` a getter and a setter in all classes, if any class implements it with methods.
pub fn vars_to_accessors(program: &mut Program) -> Fallible<()> {
    let mut abstract_vars = Vec::new();
    for (id, function) in program.functions() {
        if function.kind == FunctionKind::Var
            && function.overrides.is_empty()
            && overriders(program, id).iter().any(|overrider| only_reads(program, *overrider))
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
            let overridden: Vec<_> =
                program[getter].overrides.iter().filter_map(|id| setters.get(id)).copied().collect();
            // A subclass may override a written setter alone.
            for setter in [vec![setters[&getter]], overriders(program, setters[&getter])].concat() {
                let overrides = &mut build::function_mut(program, setter).overrides;
                let missing: Vec<_> = overridden.iter().filter(|id| !overrides.contains(id)).collect();
                overrides.extend(missing);
            }
            if program[getter].kind == FunctionKind::Def || !only_reads(program, getter) {
                let getter = build::function_mut(program, getter);
                getter.kind = FunctionKind::Def;
                getter.annotations.add(Annotation::Pure);
            }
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

/// For a `def` or a `val`, the method that the user wrote under Scala's name for its setter. For a `var`, a new one.
fn setter_for(program: &mut Program, getter: FunctionId) -> Fallible<FunctionId> {
    let declared = program[getter].clone();
    let class = class_of(&declared).expect("only a member of a class is overridden");
    let name = format!("{}_=", declared.name);
    let span = declared.name_span;
    if only_reads(program, getter) {
        let written = program[class].members.iter().copied().find(|member| program[*member].name == name);
        return written.ok_or_else(|| error_at(span, StateError::MissingSetter { setter: name }));
    }
    if declared.body.is_some() && parameter_of(program, getter).is_none() {
        return Err(error_at(span, StateError::StaticOrOverriddenVar));
    }
    let param = build::add_temporary(program, &declared.name, declared.result.clone(), span);
    let value = build::read(program, param, span);
    let setter = Function {
        name,
        qualified_name: format!("{}_=", declared.qualified_name),
        kind: FunctionKind::Def,
        params: vec![param],
        overrides: Vec::new(),
        result: Type::Unit,
        body: declared.body.map(|field| expr(E::Assign(field.into(), value.into()), Type::Unit, span)),
        ..declared
    };
    let id = build::add_function(program, setter);
    build::class_mut(program, class).members.push(id);
    Ok(id)
}

/// Whether the member is a `def` or a `val`, which comes with no setter.
fn only_reads(program: &Program, member: FunctionId) -> bool {
    matches!(program[member].kind, FunctionKind::Def | FunctionKind::LazyVal) || is_val(program, member)
}
