//! Refuses a class that fixes a type argument where Scala would find it at other arguments than the core does.
//!
//! Given `Number extends Expr[BigInt]`, the core knows that no `Expr[Any]` is a `Number`. But if `Expr` is covariant,
//! one may be. It takes an `Any` or a `Nothing` for one type to lie below another that is represented differently, so
//! a program that has neither among its type arguments is safe.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{Program, Type, Variance};

use crate::erasure::erased_params;
use crate::errors::{Construct, Errors, unsupported};
use crate::gadts::{fixed_by, hidden_params, is_in_gadt};
use crate::hierarchy::{Hierarchies, all_type_arguments, params_in};

pub fn fixed_arguments(program: &Program, hierarchies: &Hierarchies) -> Result<(), Errors> {
    for (id, class) in program.classes() {
        let is_seen_elsewhere = |(variance, fixed): &(Variance, Type)| may_be_seen_elsewhere(program, *variance, fixed);
        if fixed_by(program, hierarchies, id).iter().any(is_seen_elsewhere) {
            return unsupported(class.span, Construct::VarianceWithFixedArguments).map_err(|error| vec![error]);
        }
        if !hidden_params(program, hierarchies, id).is_empty() {
            continue;
        }
        // An erased parameter is lowered as `Any`, whatever it stands for.
        let erased = erased_params(program, hierarchies, id);
        for field in class.fields.iter().filter(|field| params_in(&field.ty).any(|param| erased.contains(&param))) {
            if hierarchies.held_by(&field.ty).into_iter().any(|held| is_in_gadt(program, hierarchies, held)) {
                return unsupported(field.span, Construct::ErasedFixedArgument).map_err(|error| vec![error]);
            }
        }
    }
    Ok(())
}

fn may_be_seen_elsewhere(program: &Program, variance: Variance, fixed: &Type) -> bool {
    let extremes: &[Type] = match variance {
        Variance::Invariant => return false,
        _ if nested_types(fixed).count() > 1 || matches!(fixed, Type::Param(_)) => &[Type::Any, Type::Nothing],
        Variance::Covariant => &[Type::Any],
        Variance::Contravariant => &[Type::Nothing],
    };
    let has_extreme = |ty: &Type| nested_types(ty).any(|part| extremes.contains(part));
    has_extreme(fixed) || all_type_arguments(program).any(has_extreme)
}
