//! The types of the primitive operations.
//!
//! A primitive is typed as a function whose operands are refined: `/` takes a divisor in `{y | y != 0}`. Those
//! refinements are its [demands](Primitive::demands), and each yields a condition. Most primitives have one signature,
//! given their type arguments. The rest, such as `+` and `==`, are overloaded, and take their type from their operands.

use std::sync::Arc;

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult};
use super::scope::{NamedValues, Scope};
use super::typing::Typing;
use crate::syntax::{Arithmetic, BitsType, FloatOp, Overflow, Param, Primitive, Reason, Substitution, Term, Type};

/// How a primitive gets its type.
enum PrimitiveType {
    /// The operands are checked against these types.
    Fixed { operands: Vec<Type>, result: Type },
    /// The types of the operands are inferred.
    Overloaded(Box<ResultForOperands>),
}

/// Gives the type of the result for the types of the operands, if the primitive applies to them.
type ResultForOperands = dyn Fn(&[Type]) -> Option<Type>;

impl Typing<'_> {
    /// ```text
    /// op: τ₁ → τ₂, with the demand p    t ⇓ τ₁    ⊢ p(t)
    /// ──────────────────────────────────────────────────
    /// op(t) ⇑ τ₂
    /// ```
    pub(super) fn infer_primitive(
        &mut self,
        scope: &Scope,
        primitive: Primitive,
        types: &[Type],
        operands: &[Term],
        site: Span,
    ) -> CheckResult<Type> {
        self.rule("Infer Primitive");
        if matches!(primitive, Primitive::And | Primitive::Or)
            && types.is_empty()
            && let [left, right] = operands
        {
            // The second operand is evaluated only if the first does not decide, so it may rely on that.
            let [if_true, if_false] = self.if_premises(scope, left)?;
            let undecided = if primitive == Primitive::And { if_true } else { if_false };
            self.check(&undecided, right, &Type::Bool)?;
            return Ok(Type::Bool);
        }
        self.all_well_formed(scope, types, site)?;
        let (NamedValues { mut scope, names }, result) = self.type_operands(scope, primitive, types, operands, site)?;
        for demand in primitive.demands() {
            let is_met = Term::primitive(Primitive::Meets(demand), names.clone(), site);
            self.require(&scope, is_met.clone(), Reason::new(demand.kind(), site), site);
            scope = scope.assume(is_met);
        }
        Ok(result)
    }

    /// Types the operands, and gives them with the type of the result.
    fn type_operands(
        &mut self,
        scope: &Scope,
        primitive: Primitive,
        types: &[Type],
        operands: &[Term],
        site: Span,
    ) -> CheckResult<(NamedValues, Type)> {
        let overloaded = match type_of(primitive, types, operands.len()) {
            Some(PrimitiveType::Fixed { operands: expected, result }) if expected.len() == operands.len() => {
                let params: Vec<Param> = expected.into_iter().map(Param::unnamed).collect();
                return Ok((self.check_in_order(scope, operands, &params, &mut Substitution::default())?, result));
            }
            Some(PrimitiveType::Overloaded(result_for)) if types.is_empty() => Some(result_for),
            Some(PrimitiveType::Fixed { .. } | PrimitiveType::Overloaded(_)) | None => None,
        };
        let (values, found) = self.infer_in_order(scope, operands)?;
        let found: Vec<Type> = found.iter().map(|ty| ty.unrefined().clone()).collect();
        match overloaded.and_then(|result_for| result_for(&found)) {
            Some(result) => Ok((values, result)),
            None => {
                let operands = found.iter().map(|ty| self.printed(ty)).collect();
                Err(Located::new(site, CheckError::PrimitiveDoesNotApply { primitive, operands }))
            }
        }
    }
}

/// The type of a primitive at some type arguments, or `None` if it does not take that many. `count` is the number of
/// operands, which matters to those that take any number.
fn type_of(primitive: Primitive, types: &[Type], count: usize) -> Option<PrimitiveType> {
    use Primitive as P;
    const INDEX: Type = Type::Bits(BitsType::INT);
    let fixed = |operands, result| Some(PrimitiveType::Fixed { operands, result });
    let monomorphic = |operands, result| if types.is_empty() { fixed(operands, result) } else { None };
    let element = || if let [element] = types { Some(element.clone()) } else { None };
    let set = || Some(Type::Set(Arc::new(element()?)));
    let bag = || Some(Type::Bag(Arc::new(element()?)));
    let array = || Some(Type::Array(Arc::new(element()?)));
    let key = || types.first().cloned();
    let value = || types.get(1).cloned();
    let map = || if let [key, value] = types { Some(Type::Map(Arc::new([key.clone(), value.clone()]))) } else { None };
    match primitive {
        // The connectives and the cast have rules of their own, and only the checker writes `Meets`, in a goal.
        P::And | P::Or | P::Cast | P::Meets(_) => None,
        P::Not => monomorphic(vec![Type::Bool], Type::Bool),
        P::Assume => monomorphic(vec![Type::Bool], Type::Unit),
        P::Reveal => overloaded(|operands| common_type(operands, 1)),
        P::Equal => overloaded(|operands| common_type(operands, 2).filter(is_comparable).and(Some(Type::Bool))),
        P::Less | P::LessEqual => {
            overloaded(|operands| common_type(operands, 2).filter(is_number).and(Some(Type::Bool)))
        }
        P::Arithmetic(operation, overflow) => {
            overloaded(move |operands| arithmetic_type(operation, overflow, operands))
        }
        P::BitAnd | P::BitOr | P::BitXor => overloaded(|operands| common_type(operands, 2).filter(is_bits)),
        P::BitNot => overloaded(|operands| common_type(operands, 1).filter(is_bits)),
        P::Shift(..) => {
            overloaded(|operands| matches!(operands, [Type::Bits(_), Type::Bits(_)]).then(|| operands[0].clone()))
        }
        P::ToBits(target, _) => overloaded(move |operands| {
            matches!(operands, [Type::Nat | Type::Int | Type::Bits(_)]).then_some(Type::Bits(target))
        }),
        P::ToInt => overloaded(|operands| matches!(operands, [Type::Bits(_)]).then_some(Type::Int)),
        P::ToReal => monomorphic(vec![Type::Int], Type::Real),
        P::Float(operation) => overloaded(move |operands| float_operation_type(operation, operands)),

        P::Concatenate => monomorphic(vec![Type::String; 2], Type::String),
        P::StringLength => monomorphic(vec![Type::String], Type::Nat),
        P::StringCode => monomorphic(vec![Type::String], Type::Int),
        P::CharString => monomorphic(vec![Type::Bits(crate::syntax::BitsType::CHAR)], Type::String),
        P::Substring => monomorphic(vec![Type::String, Type::Int, Type::Int], Type::String),

        P::SetOf => fixed(vec![element()?; count], set()?),
        P::SetAdd | P::SetRemove => fixed(vec![set()?, element()?], set()?),
        P::SetContains => fixed(vec![set()?, element()?], Type::Bool),
        P::SetUnion | P::SetIntersection | P::SetDifference => fixed(vec![set()?; 2], set()?),
        P::Subset => fixed(vec![set()?; 2], Type::Bool),

        P::EmptyBag => fixed(vec![], bag()?),
        P::BagAdd => fixed(vec![bag()?, element()?, Type::Int], bag()?),
        P::BagCount => fixed(vec![bag()?, element()?], Type::Nat),
        P::BagUnion | P::BagIntersection | P::BagDifference => fixed(vec![bag()?; 2], bag()?),

        P::EmptyMap => fixed(vec![], map()?),
        P::MapUpdated => fixed(vec![map()?, key()?, value()?], map()?),
        P::MapRemoved => fixed(vec![map()?, key()?], map()?),
        P::MapContains => fixed(vec![map()?, key()?], Type::Bool),
        P::MapGet => fixed(vec![map()?, key()?], value()?),
        P::MapUnion => fixed(vec![map()?; 2], map()?),

        P::ArrayOf => fixed(vec![element()?; count], array()?),
        P::ArrayFill => fixed(vec![INDEX, element()?], array()?),
        P::ArrayLength => fixed(vec![array()?], INDEX),
        P::ArrayGet => fixed(vec![array()?, INDEX], element()?),
        P::ArrayUpdated => fixed(vec![array()?, INDEX, element()?], array()?),
    }
}

fn overloaded(result_for: impl Fn(&[Type]) -> Option<Type> + 'static) -> Option<PrimitiveType> {
    Some(PrimitiveType::Overloaded(Box::new(result_for)))
}

/// The type of the first operand, if there are `count` operands and all have its shape. A `Nat` counts as an `Int`.
fn common_type(operands: &[Type], count: usize) -> Option<Type> {
    let first = operands.first()?;
    if operands.len() != count || !operands.iter().all(|other| first.same_shape(other)) {
        return None;
    }
    Some(if *first == Type::Nat { Type::Int } else { first.clone() })
}

fn is_bits(ty: &Type) -> bool {
    matches!(ty, Type::Bits(_))
}

fn is_number(ty: &Type) -> bool {
    matches!(ty, Type::Int | Type::Real | Type::Bits(_))
}

/// The solver knows nothing of how values of `Top` or of a polymorphic type compare, wherever they lie in a value.
fn is_comparable(ty: &Type) -> bool {
    if matches!(ty.unrefined(), Type::Top | Type::Poly(..) | Type::Forall(_)) {
        return false;
    }
    // Pairing a type with itself lists its parts.
    ty.paired_parts(ty).is_some_and(|parts| parts.iter().all(|(part, _)| is_comparable(part)))
}

fn arithmetic_type(operation: Arithmetic, overflow: Overflow, operands: &[Type]) -> Option<Type> {
    let count = if operation == Arithmetic::Negate { 1 } else { 2 };
    let ty = common_type(operands, count).filter(is_number)?;
    if ty == Type::Real && matches!(operation, Arithmetic::Remainder | Arithmetic::Modulo) {
        return None;
    }
    if overflow == Overflow::Fails && !is_bits(&ty) {
        return None;
    }
    Some(ty)
}

fn float_operation_type(operation: FloatOp, operands: &[Type]) -> Option<Type> {
    use FloatOp as F;
    let float_operands = |count| if let Type::Float(ty) = common_type(operands, count)? { Some(ty) } else { None };
    match operation {
        F::Add | F::Subtract | F::Multiply | F::Divide | F::Remainder => float_operands(2).map(Type::Float),
        F::Equal | F::Less | F::LessEqual => float_operands(2).and(Some(Type::Bool)),
        F::Negate | F::Absolute | F::SquareRoot | F::Floor | F::Ceiling | F::Nearest => {
            float_operands(1).map(Type::Float)
        }
        F::IsNaN | F::IsInfinite | F::IsNegative => float_operands(1).and(Some(Type::Bool)),
        F::Truncate(like) => float_operands(1).and(Some(Type::Bits(like.bits()))),
        F::Encode => float_operands(1).map(|ty| Type::Bits(ty.bits())),
        F::Decode(target) => (operands == [Type::Bits(target.bits())]).then_some(Type::Float(target)),
        F::Convert(target) => {
            let converts = matches!(operands, [Type::Bits(BitsType { width: ..=64, .. }) | Type::Float(_)]);
            converts.then_some(Type::Float(target))
        }
    }
}
