//! Refuses a class that fixes a type argument where Scala would find it at other arguments than the core does.
//!
//! Given `Number extends Expr[BigInt]`, the core knows that no `Expr[Any]` is a `Number`. But if `Expr` is covariant,
//! one may be. It takes an `Any` or a `Nothing` for one type to lie below another that is represented differently, so
//! a program that has neither among its type arguments is safe. So is one that gives that very parameter of the root
//! only types which hold neither, nor a type parameter that could stand for one.

use ferritic_frontend::tree::walk::{nested_types, patterns_in, roots, subexpressions, subpatterns, substitute};
use ferritic_frontend::tree::{ClassId, Program, Type, Variance};

use crate::errors::{Construct, Errors, unsupported};
use crate::gadts::fixed_positions;
use crate::hierarchy::{Hierarchies, all_type_arguments, all_types};

pub fn fixed_arguments(program: &Program, hierarchies: &Hierarchies) -> Result<(), Errors> {
    for (id, class) in program.classes() {
        let root = hierarchies.root(id);
        let is_seen_elsewhere =
            |(at, fixed): &(usize, Type)| may_be_seen_elsewhere(program, hierarchies, (root, *at), fixed);
        if fixed_positions(program, hierarchies, id).iter().any(is_seen_elsewhere) {
            return unsupported(class.span, Construct::VarianceWithFixedArguments).map_err(|error| vec![error]);
        }
    }
    Ok(())
}

fn may_be_seen_elsewhere(
    program: &Program,
    hierarchies: &Hierarchies,
    (root, at): (ClassId, usize),
    fixed: &Type,
) -> bool {
    let param = program[root].type_params[at];
    let extremes: &[Type] = match program[param].variance {
        Variance::Invariant => return false,
        _ if nested_types(fixed).count() > 1 || matches!(fixed, Type::Param(_)) => &[Type::Any, Type::Nothing],
        Variance::Covariant => &[Type::Any],
        Variance::Contravariant => &[Type::Nothing],
    };
    let has_extreme = |ty: &Type| nested_types(ty).any(|part| extremes.contains(part));
    if has_extreme(fixed) {
        return true;
    }
    // In the root's own code, the parameter stands for what the others give.
    let may_be_extreme = |arg: &Type| {
        *arg != Type::Param(param) && (has_extreme(arg) || nested_types(arg).any(|part| matches!(part, Type::Param(_))))
    };
    let may_give_extreme = |ty: &Type| {
        let Type::Class(class, args) = ty else { return false };
        program[*class].derives_from(root)
            && may_be_extreme(&substitute(
                &hierarchies.args_passed_to(*class, root)[at],
                &program[*class].type_params,
                args,
            ))
    };
    all_type_arguments(program).any(has_extreme) && types_of_values(program).any(|ty| may_give_extreme(&ty))
}

/// With the types in [`all_types`], those that a call, a parent, a bound or a pattern gives to values.
fn types_of_values(program: &Program) -> impl Iterator<Item = Type> {
    let parents = || program.classes().flat_map(|(_, class)| &class.parents);
    let bounds = program.type_params.iter().flat_map(|param| param.lower.iter().chain(&param.upper));
    let nodes = roots(program).flat_map(|root| subexpressions(program, root));
    let patterns = nodes.flat_map(patterns_in).flat_map(subpatterns).map(|pattern| &pattern.ty);
    let others = all_type_arguments(program).chain(parents().flat_map(|parent| &parent.type_args));
    let written = all_types(program).chain(others.chain(bounds).chain(patterns).flat_map(nested_types));
    let is_reached = |ty: &&Type| !matches!(ty, Type::Class(class, _) if program.classes[class.0 as usize].is_none());
    written
        .filter(is_reached)
        .cloned()
        .chain(parents().map(|parent| Type::Class(parent.class, parent.type_args.clone())))
}
