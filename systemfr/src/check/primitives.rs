//! The types of the primitives. What one demands of its operands is a refinement of them.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};

use super::scope::Scope;
use super::{Typed, Typing};
use crate::syntax::{Arithmetic, BitsType, FloatOp, Overflow, Param, Primitive, Reason, Substitution, Term, Type};

impl Typing<'_> {
    pub(super) fn infer_primitive(
        &mut self,
        scope: &Scope,
        primitive: Primitive,
        types: &[Type],
        operands: &[Term],
        site: Span,
    ) -> Typed<Type> {
        self.rule("Infer Primitive");
        if let (Primitive::And | Primitive::Or, [], [left, right]) = (primitive, types, operands) {
            let [yes, no] = self.if_premises(scope, left)?;
            return self
                .check(if primitive == Primitive::And { &yes } else { &no }, right, &Type::Bool)
                .map(|()| Type::Bool);
        }
        self.well_formed_args(scope, types.len(), types, site)?;
        let ((inner, names), result) = match signature(primitive, types, operands.len()) {
            Some((params, result)) if params.len() == operands.len() => {
                let params: Vec<Param> = params.into_iter().map(Param::unnamed).collect();
                (self.check_in_order(scope, operands, &params, &mut Substitution::default())?, result)
            }
            _ => {
                let (inner, names, found) = self.infer_in_order(scope, operands)?;
                let shapes: Vec<&Type> = found.iter().map(Type::unrefined).collect();
                let result = overloaded(primitive, &shapes).filter(|_| types.is_empty()).ok_or_else(|| {
                    let found: Vec<String> = shapes.iter().map(|ty| self.show(ty)).collect();
                    let name = crate::text::primitive_name(primitive);
                    Diagnostic::new(site, format!("`{name}` does not apply to ({})", found.join(", ")))
                })?;
                ((inner, names), result)
            }
        };
        primitive.demands().fold(inner, |inner, demand| {
            let met = Term::primitive(Primitive::Meets(demand), names.clone(), site);
            self.require(&inner, met.clone(), Reason::new(demand.kind(), site), site);
            inner.assume(met)
        });
        Ok(result)
    }
}

/// For a primitive whose operand types follow from its type arguments.
fn signature(primitive: Primitive, types: &[Type], count: usize) -> Option<(Vec<Type>, Type)> {
    use Primitive as P;
    const INDEX: Type = Type::Bits(BitsType::INT);
    Some(match types {
        [] => match primitive {
            P::Not => (vec![Type::Bool], Type::Bool),
            P::Assume => (vec![Type::Bool], Type::Unit),
            P::ToReal => (vec![Type::Int], Type::Real),
            P::Concatenate => (vec![Type::String; 2], Type::String),
            P::StringLength => (vec![Type::String], Type::Nat),
            P::Substring => (vec![Type::String, Type::Int, Type::Int], Type::String),
            _ => return None,
        },
        [element] => {
            let [set, bag, array] = [Type::Set, Type::Bag, Type::Array].map(|of| of(Arc::new(element.clone())));
            let element = element.clone();
            match primitive {
                P::SetOf => (vec![element; count], set),
                P::SetAdd | P::SetRemove => (vec![set.clone(), element], set),
                P::SetContains => (vec![set, element], Type::Bool),
                P::SetUnion | P::SetIntersection | P::SetDifference => (vec![set.clone(); 2], set),
                P::Subset => (vec![set; 2], Type::Bool),
                P::EmptyBag => (vec![], bag),
                P::BagAdd => (vec![bag.clone(), element, Type::Int], bag),
                P::BagCount => (vec![bag, element], Type::Nat),
                P::BagUnion | P::BagIntersection | P::BagDifference => (vec![bag.clone(); 2], bag),
                P::ArrayOf => (vec![element; count], array),
                P::ArrayFill => (vec![INDEX, element], array),
                P::ArrayLength => (vec![array], INDEX),
                P::ArrayGet => (vec![array, INDEX], element),
                P::ArrayUpdated => (vec![array.clone(), INDEX, element], array),
                _ => return None,
            }
        }
        [key, value] => {
            let (map, key, value) = (Type::Map(Arc::new([key.clone(), value.clone()])), key.clone(), value.clone());
            match primitive {
                P::EmptyMap => (vec![], map),
                P::MapUpdated => (vec![map.clone(), key, value], map),
                P::MapRemoved => (vec![map.clone(), key], map),
                P::MapContains => (vec![map, key], Type::Bool),
                P::MapGet => (vec![map, key], value),
                P::MapUnion => (vec![map.clone(); 2], map),
                _ => return None,
            }
        }
        _ => return None,
    })
}

/// The result type of a primitive that serves several types of operand.
fn overloaded(primitive: Primitive, operands: &[&Type]) -> Option<Type> {
    use Primitive as P;
    let first = match operands.first()? {
        Type::Nat => &Type::Int,
        first => *first,
    };
    let alike = |count| operands.len() == count && operands.iter().all(|other| first.same_shape(other));
    let (bits, number) = (matches!(first, Type::Bits(_)), matches!(first, Type::Int | Type::Real | Type::Bits(_)));
    match primitive {
        P::Equal if alike(2) && is_comparable(first) => Some(Type::Bool),
        P::Less | P::LessEqual if number && alike(2) => Some(Type::Bool),
        P::Arithmetic(Arithmetic::Remainder | Arithmetic::Modulo, _) if *first == Type::Real => None,
        P::Arithmetic(operation, overflow) if number && (bits || overflow == Overflow::Wraps) => {
            alike(if operation == Arithmetic::Negate { 1 } else { 2 }).then(|| first.clone())
        }
        P::BitAnd | P::BitOr | P::BitXor if bits && alike(2) => Some(first.clone()),
        P::BitNot if bits && alike(1) => Some(first.clone()),
        P::Shift(..) if matches!(operands, [Type::Bits(_), Type::Bits(_)]) => Some(first.clone()),
        P::ToBits(target, _) if (bits || *first == Type::Int) && alike(1) => Some(Type::Bits(target)),
        P::Reveal if alike(1) => Some(first.clone()),
        P::ToInt if bits && alike(1) => Some(Type::Int),
        P::Float(operation) => on_floats(operation, operands),
        _ => None,
    }
}

fn on_floats(operation: FloatOp, operands: &[&Type]) -> Option<Type> {
    use FloatOp as F;
    Some(match (operation, operands) {
        (F::Convert(target), [Type::Bits(BitsType { width: ..=64, .. }) | Type::Float(_)]) => Type::Float(target),
        (F::Decode(target), [Type::Bits(pattern)]) if *pattern == target.bits() => Type::Float(target),
        (F::Truncate(like), [Type::Float(_)]) => Type::Bits(like.bits()),
        (F::Encode, [Type::Float(own)]) => Type::Bits(own.bits()),
        (F::IsNaN | F::IsInfinite | F::IsNegative, [Type::Float(_)]) => Type::Bool,
        (F::Negate | F::Absolute | F::SquareRoot | F::Floor | F::Ceiling | F::Nearest, [Type::Float(own)]) => {
            Type::Float(*own)
        }
        (_, [Type::Float(own), Type::Float(other)]) if own == other => match operation {
            F::Add | F::Subtract | F::Multiply | F::Divide | F::Remainder => Type::Float(*own),
            F::Equal | F::Less | F::LessEqual => Type::Bool,
            _ => return None,
        },
        _ => return None,
    })
}

/// The solver knows nothing of how values of `Top` or of a polymorphic type compare.
pub(super) fn is_comparable(ty: &Type) -> bool {
    !matches!(ty.unrefined(), Type::Top | Type::Poly(..) | Type::Forall(_))
        && ty.paired_parts(ty).is_some_and(|parts| parts.iter().all(|(part, _)| is_comparable(part)))
}
