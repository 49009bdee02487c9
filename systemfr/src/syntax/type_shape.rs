//! The *shape* of a type: what is left of it without its refinements, indices and invariants.
//!
//! `List[Nat] at (n)` and `List[{x: Int | x != 0}]` both have the shape of `List[Int]`. Values of types of one shape
//! are represented alike, so they can be compared, and a condition can say whether a value of one is also in the other.

use super::{Param, Type, alpha_equal};

impl Type {
    pub fn same_shape(&self, other: &Type) -> bool {
        self.paired_parts(other).is_some_and(|parts| parts.into_iter().all(|(left, right)| left.same_shape(right)))
    }

    /// If the outermost forms of two shapes agree, the types directly inside them, side by side. For `Map[A, B]` and
    /// `Map[C, D]` these are `(A, C)` and `(B, D)`.
    pub fn paired_parts<'a>(&'a self, other: &'a Type) -> Option<Vec<(&'a Type, &'a Type)>> {
        let (this, other) = (self.unrefined(), other.unrefined());
        match this {
            Type::Nat | Type::Int => matches!(other, Type::Nat | Type::Int).then(Vec::new),
            Type::Unit | Type::Equal(..) => matches!(other, Type::Unit | Type::Equal(..)).then(Vec::new),
            Type::Pi(left) if let Type::Pi(right) = other => {
                let mut parts = paired_params(&left.params, &right.params)?;
                parts.push((&left.result, &right.result));
                Some(parts)
            }
            Type::Sigma(left) if let Type::Sigma(right) = other => paired_params(left, right),
            Type::Sum(left) if let Type::Sum(right) = other => Some(left.iter().zip(right.iter()).collect()),
            Type::Map(left) if let Type::Map(right) = other => Some(left.iter().zip(right.iter()).collect()),
            Type::Data(left) if let Type::Data(right) = other => {
                (left.id == right.id).then(|| left.args.iter().zip(&right.args).collect())
            }
            Type::Set(left) if let Type::Set(right) = other => Some(vec![(left, right)]),
            Type::Bag(left) if let Type::Bag(right) = other => Some(vec![(left, right)]),
            Type::Array(left) if let Type::Array(right) = other => Some(vec![(left, right)]),
            // `other` has another form.
            Type::Pi(_) | Type::Sigma(_) | Type::Sum(_) | Type::Map(_) | Type::Data(_) => None,
            Type::Set(_) | Type::Bag(_) | Type::Array(_) => None,
            // These are not taken apart: each has the shape of itself alone.
            Type::Bool
            | Type::Bits(_)
            | Type::Real
            | Type::Float(_)
            | Type::String
            | Type::Top
            | Type::Var(_)
            | Type::Forall(_)
            | Type::Poly(..)
            | Type::Refine(_)
            | Type::Subset(_) => alpha_equal(this, other).then(Vec::new),
        }
    }
}

fn paired_params<'a>(left: &'a [Param], right: &'a [Param]) -> Option<Vec<(&'a Type, &'a Type)>> {
    if left.len() != right.len() {
        return None;
    }
    Some(left.iter().zip(right).map(|(left, right)| (&left.ty, &right.ty)).collect())
}
