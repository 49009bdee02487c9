//! Refuses a class that fixes a type argument where Scala would find it at other arguments than the core does.
//!
//! Given `Number extends Expr[BigInt]`, the core knows that no `Expr[Any]` is a `Number`. But if `Expr` is covariant,
//! one may be. It takes an `Any` or a `Nothing` for one type to lie below another that is represented differently, so
//! a program that has neither among its type arguments is safe.

use ferritic_frontend::tree::walk::nested_types;
use ferritic_frontend::tree::{Program, Type, Variance};

use crate::errors::{Construct, Errors, unsupported};
use crate::gadts::fixed_by;
use crate::hierarchy::{Hierarchies, all_type_arguments};

pub fn fixed_arguments(program: &Program, hierarchies: &Hierarchies) -> Result<(), Errors> {
    for (id, class) in program.classes() {
        let is_seen_elsewhere = |(variance, fixed): &(Variance, Type)| may_be_seen_elsewhere(program, *variance, fixed);
        if fixed_by(program, hierarchies, id).iter().any(is_seen_elsewhere) {
            return unsupported(class.span, Construct::VarianceWithFixedArguments).map_err(|error| vec![error]);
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
