//! The check that `forall` and `choose` range only over *simple* types.
//!
//! A quantifier is a term, so a function may hold one. If it could range over a type whose values can hold any such
//! function, that type would be defined in terms of itself, and Russell's paradox would prove `false`. The values of a
//! simple type form a set that is fixed before any term has a meaning; `docs/meaning.md` has the argument.

use ferritic_source::Located;

use super::error::{CheckError, PrintedType};
use crate::syntax::{Program, SubsetForm, Type};

pub(super) fn errors(program: &Program) -> Vec<Located<CheckError>> {
    let ranges = Ranges { program };
    let mut errors = Vec::new();
    for uses in program.type_uses() {
        for (ty, site) in uses.ranges.iter().filter(|(ty, _)| !ranges.is_simple(ty)) {
            errors.push(Located::new(*site, CheckError::RangeNotSimple(PrintedType::new(program, ty))));
        }
        for (var, site) in &uses.unknown_ranges {
            errors.push(Located::new(*site, CheckError::RangeNotKnown(var.name)));
        }
        // A quantifier could read off the results of a closure outside the domain on which it was checked. So that domain
        // may depend neither on a variable that erasure drops, nor on whether a function that is being defined ends.
        if program.ranges_over_functions() {
            errors.extend(uses.erased_mention.map(|site| Located::new(site, CheckError::ErasedBesideFunctionRange)));
            errors.extend(uses.function_test.map(|site| Located::new(site, CheckError::TestBesideFunctionRange)));
        }
    }
    // In `Top` one closure equals functions of several shapes, so a quantifier could find it twice and apply it to itself.
    if program.ranges_over_functions() {
        let first = program.type_uses().iter().find_map(|uses| uses.shapeless_use);
        errors.extend(first.map(|site| Located::new(site, CheckError::TopBesideFunctionRange)));
    }
    errors.dedup_by(|later, earlier| later.span == earlier.span);
    errors
}

struct Ranges<'p> {
    program: &'p Program,
}

impl Ranges<'_> {
    /// A type variable counts as simple, because each type that is put for it is a range too.
    fn is_simple(&self, ty: &Type) -> bool {
        self.program.types_within(ty).into_iter().all(|part| self.has_simple_form(part))
    }

    fn has_simple_form(&self, ty: &Type) -> bool {
        match ty {
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => true,
            Type::String | Type::Var(_) | Type::Pi(_) | Type::Sigma(_) | Type::Sum(_) => true,
            Type::Refine(_) | Type::Equal(..) | Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => true,
            Type::Top | Type::Poly(..) | Type::Forall(_) => false,
            Type::Data(data) => data.index.is_none() && self.program.polarities().is_positive(data.id),
            // Otherwise the quantifier could tell whether a function has a type, and so whether it ends.
            Type::Subset(subset) => {
                let tested =
                    if matches!(subset.form, SubsetForm::Intersection(_)) { vec![ty] } else { subset.operands() };
                !tested.into_iter().any(|ty| self.program.may_hold_function(ty))
            }
        }
    }
}
