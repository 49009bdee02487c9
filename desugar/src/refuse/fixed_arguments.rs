//! Refuses a class that fixes a type argument where Scala would find it at other arguments than the core does.
//!
//! Given `Number extends Expr[BigInt]`, the core knows that no `Expr[Any]` is a `Number`. But if `Expr` is covariant,
//! one may be. It takes an `Any` or a `Nothing` for one type to lie below another that is represented differently, so
//! a program that has neither among its type arguments is safe.

use ferritic_frontend::tree::walk::{nested_types, roots, subexpressions};
use ferritic_frontend::tree::{ClassId, ExprKind as E, Program, Type, Variance};

use crate::erasure::erased_params;
use crate::errors::{Construct, Errors, unsupported};
use crate::hierarchy::{Hierarchies, is_at_every_argument, params_in};

pub fn fixed_arguments(program: &Program, hierarchies: &Hierarchies) -> Result<(), Errors> {
    for (id, class) in program.classes() {
        let is_seen_elsewhere = |(variance, fixed): &(Variance, Type)| may_be_seen_elsewhere(program, *variance, fixed);
        if fixed_by(program, hierarchies, id).iter().any(is_seen_elsewhere) {
            return unsupported(class.span, Construct::VarianceWithFixedArguments).map_err(|error| vec![error]);
        }
        // An erased parameter is lowered as `Any`, whatever it stands for.
        let erased = erased_params(program, hierarchies, id);
        let fixes =
            |leader: ClassId| hierarchies.classes(leader).any(|it| !fixed_by(program, hierarchies, it).is_empty());
        for field in class.fields.iter().filter(|field| params_in(&field.ty).any(|param| erased.contains(&param))) {
            if hierarchies.held_by(&field.ty).into_iter().any(fixes) {
                return unsupported(field.span, Construct::ErasedFixedArgument).map_err(|error| vec![error]);
            }
        }
    }
    Ok(())
}

/// The arguments of its root that a class fixes, each with the variance of its parameter.
fn fixed_by(program: &Program, hierarchies: &Hierarchies, class: ClassId) -> Vec<(Variance, Type)> {
    let root = hierarchies.root(class);
    let passed = hierarchies.args_passed_to(class, root);
    let mut fixed = Vec::new();
    for (at, (arg, param)) in passed.iter().zip(&program[root].type_params).enumerate() {
        let variance = program[*param].variance;
        let is_free = matches!(arg, Type::Param(_)) && !passed[..at].contains(arg);
        if !is_free && !is_at_every_argument(variance, arg) {
            fixed.push((variance, arg.clone()));
        }
    }
    fixed
}

fn may_be_seen_elsewhere(program: &Program, variance: Variance, fixed: &Type) -> bool {
    let extremes: &[Type] = match variance {
        Variance::Invariant => return false,
        _ if nested_types(fixed).count() > 1 || matches!(fixed, Type::Param(_)) => &[Type::Any, Type::Nothing],
        Variance::Covariant => &[Type::Any],
        Variance::Contravariant => &[Type::Nothing],
    };
    let has_extreme = |ty: &Type| nested_types(ty).any(|part| extremes.contains(part));
    has_extreme(fixed) || type_arguments(program).any(has_extreme)
}

/// Every type that the program gives to a class or to a function as an argument.
fn type_arguments(program: &Program) -> impl Iterator<Item = &Type> {
    let expressions = || roots(program).flat_map(|root| subexpressions(program, root));
    let of_calls =
        expressions().flat_map(|expr| if let E::Call(call) = &expr.kind { &call.type_args[..] } else { &[] });
    let fields = program.classes().flat_map(|(_, class)| &class.fields).map(|field| &field.ty);
    let results = program.functions().map(|(_, function)| &function.result);
    let variables = program.variables.iter().map(|variable| &variable.ty);
    let types = expressions().map(|expr| &expr.ty).chain(fields).chain(results).chain(variables);
    let of_classes =
        types.flat_map(nested_types).flat_map(|ty| if let Type::Class(_, args) = ty { &args[..] } else { &[] });
    of_calls.chain(of_classes)
}
