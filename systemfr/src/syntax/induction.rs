//! The pieces of a proof by induction on one value: the values just below it, and a measure that falls on the way.
//!
//! These only build terms. Whoever uses them writes recursive calls, which the checker treats like any others.

use super::{DataDef, Primitive, Term, Type};

/// A value just below another: `n - 1` for a number `n`, or the tail of a list.
#[derive(Clone, Debug)]
pub struct SmallerValue {
    /// The condition under which there is such a value: `0 < n`, or `list is Cons`.
    pub exists: Term,
    pub value: Term,
}

/// The constructors whose fields an induction goes into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InductionCases {
    /// Every constructor. There is no induction unless each is known to build values of the type.
    All,
    /// Those that build values at every type argument. The others count as base cases.
    Uniform,
}

/// The values just below `value`, which has type `ty`: its predecessor if it is an integer, and its fields of the same
/// type if it is data. For any other type there is no induction. `definitions` are indexed by [`super::DataId`].
pub fn smaller_values(
    definitions: &[DataDef],
    value: &Term,
    ty: &Type,
    cases: InductionCases,
) -> Option<Vec<SmallerValue>> {
    if is_integer(ty) {
        let predecessor = value.clone().minus(Term::number(ty, 1, value.span()));
        return Some(vec![SmallerValue { exists: is_positive(value, ty), value: predecessor }]);
    }
    let data = ty.as_data()?;
    let mut smaller = Vec::new();
    for (case, constructor) in definitions[data.id.0 as usize].constructors.iter().enumerate() {
        if cases == InductionCases::Uniform && !constructor.is_uniform() {
            continue;
        }
        for (position, field) in constructor.fields_at(&data.args)?.iter().enumerate() {
            if field.ty.same_shape(ty) {
                let exists = value.clone().is(data.id, case);
                smaller.push(SmallerValue { exists, value: value.clone().field(data.id, case, position) });
            }
        }
    }
    Some(smaller)
}

/// The measure of an induction on an integer, `if 0 < n then n else 0`, or `None` if `ty` is not a type of integers.
pub fn integer_measure(value: &Term, ty: &Type) -> Option<Term> {
    if !is_integer(ty) {
        return None;
    }
    let zero = Term::number(ty, 0, value.span());
    Some(Term::conditional(is_positive(value, ty), value.clone(), zero, value.span()))
}

fn is_integer(ty: &Type) -> bool {
    matches!(ty.unrefined(), Type::Int | Type::Bits(_))
}

fn is_positive(value: &Term, ty: &Type) -> Term {
    Term::number(ty, 0, value.span()).binary(Primitive::Less, value.clone())
}
