//! Infers the sort of a term without evaluating it. Terms do not spell out the result type of a lambda, and its body
//! may not be evaluated until it is applied, yet the lambda needs a sort as soon as it is made.

use ferritic_systemfr::syntax::{Branch, FloatOp, Primitive, Term, TermKind, Var};

use super::env::{SymbolicBinding, SymbolicEnv};
use super::{Encoded, Encoder, NoFormula};
use crate::error::Inexpressible;
use crate::formula::{Op, Sort, SortKind};
use crate::stack::with_stack;

const ILL_SORTED: NoFormula = NoFormula::Unsupported(Inexpressible::UnknownTypeTakenApart);

/// The constant that stands for a variable of which only the sort matters. It never enters a fact.
const PLACEHOLDER: Op = Op::Fresh(u32::MAX);

impl Encoder<'_> {
    pub(super) fn infer_sort(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded<Sort> {
        with_stack(|| env.scoped(|env| self.infer_sort_in_scope(term, env)))
    }

    /// It may leave bindings in `env`.
    fn infer_sort_in_scope(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded<Sort> {
        use TermKind as K;
        if let Some(instance) = self.named_function(term, env)? {
            let instance = self.instances.get(instance);
            return Ok(self.formulas.sorts.intern(SortKind::Function(instance.params.clone(), instance.result)));
        }
        match term.kind() {
            K::Var(_) | K::Literal(_) => {
                let value = self.term(term, env)?;
                Ok(self.formulas.sort(value))
            }
            K::Lambda(params, body) => {
                let sorts: Vec<Sort> = params.iter().map(|param| self.sort_of(&param.ty, env)).collect();
                for (param, sort) in params.iter().zip(&sorts) {
                    self.bind_placeholder(param.var, *sort, env);
                }
                let result = self.infer_sort(body, env)?;
                Ok(self.formulas.sorts.intern(SortKind::Function(sorts, result)))
            }
            K::Apply(callee, _) => {
                let callee = self.infer_sort(callee, env)?;
                let SortKind::Function(_, result) = self.formulas.sorts.kind(callee) else { return Err(ILL_SORTED) };
                Ok(*result)
            }
            K::TypeLambda(..) => Ok(Sort::TOP),
            K::TypeApply(..) => Err(Inexpressible::PolymorphicValueInLambda.into()),
            K::Instantiate(general, _) => self.infer_sort(general, env),
            K::Tuple(parts) => {
                let sorts = parts.iter().map(|part| self.infer_sort(part, env)).collect::<Encoded<_>>()?;
                Ok(self.formulas.sorts.intern(SortKind::Tuple(sorts)))
            }
            K::Project(tuple, at) => self.infer_field_sort(tuple, 0, *at, env),
            K::Field { of, constructor, field, .. } => self.infer_field_sort(of, *constructor, *field, env),
            K::Inject(_, ty, _) | K::Error(ty, _) | K::Rec { motive: (_, ty), .. } => Ok(self.sort_of(ty, env)),
            K::Choose(param, _) => Ok(self.sort_of(&param.ty, env)),
            K::EitherMatch(on, left, right) => {
                let inside_left = self.infer_field_sort(on, 0, 0, env)?;
                let inside_right = self.infer_field_sort(on, 1, 0, env)?;
                let left = self.infer_branch_sort(left, inside_left, env)?;
                let right = self.infer_branch_sort(right, inside_right, env)?;
                Ok(common_sort(left, right))
            }
            K::If(_, then, otherwise) => Ok(common_sort(self.infer_sort(then, env)?, self.infer_sort(otherwise, env)?)),
            K::Match(_, zero, next) => {
                Ok(common_sort(self.infer_sort(zero, env)?, self.infer_branch_sort(next, Sort::INT, env)?))
            }
            K::Succ(_) | K::Size(..) => Ok(Sort::INT),
            K::Fix(group, body) => {
                self.bind_group(group, env);
                self.infer_sort(body, env)
            }
            K::Fold { ty, .. } => {
                let ty = self.close_data_type(ty, env);
                Ok(self.types.sort(ty))
            }
            K::Unfold { folded, branch, .. } => {
                let inside = self.infer_field_sort(folded, 0, 0, env)?;
                self.infer_branch_sort(branch, inside, env)
            }
            K::TypeCase { otherwise, .. } => self.infer_sort(otherwise, env),
            K::Refl(..) => Ok(Sort::UNIT),
            K::Is(..) | K::ForAll(..) | K::Member(..) => Ok(Sort::BOOL),
            K::Let { var, ty, value, body } => {
                let sort = match ty {
                    Some(ty) => self.sort_of(ty, env),
                    None => self.infer_sort(value, env)?,
                };
                self.bind_placeholder(*var, sort, env);
                self.infer_sort(body, env)
            }
            K::Primitive(primitive, types, operands) => {
                let sorts: Vec<Sort> = types.iter().map(|ty| self.sort_of(ty, env)).collect();
                self.primitive_sort(*primitive, &sorts, |this| this.infer_sort(&operands[0], env))
            }
        }
    }

    fn bind_placeholder(&mut self, var: Var, sort: Sort, env: &mut SymbolicEnv) {
        env.set(var, SymbolicBinding::Value(self.formulas.node(PLACEHOLDER, &[], sort)));
    }

    fn infer_branch_sort(&mut self, branch: &Branch, var_sort: Sort, env: &mut SymbolicEnv) -> Encoded<Sort> {
        env.scoped(|env| {
            self.bind_placeholder(branch.var, var_sort, env);
            self.infer_sort(&branch.body, env)
        })
    }

    fn infer_field_sort(
        &mut self,
        of: &Term,
        constructor: usize,
        field: usize,
        env: &mut SymbolicEnv,
    ) -> Encoded<Sort> {
        let owner = self.infer_sort(of, env)?;
        let variants = self.formulas.sorts.variants(owner);
        let variant = variants.get(constructor).ok_or(ILL_SORTED)?;
        let stored = *variant.fields.get(field).ok_or(ILL_SORTED)?;
        Ok(self.formulas.sorts.unboxed(stored).unwrap_or(stored))
    }

    /// The sort of a primitive's result. `type_args` are the sorts of its type arguments, and `first_operand` gives the
    /// sort of its first operand, which is asked for only if it matters.
    pub(super) fn primitive_sort(
        &mut self,
        primitive: Primitive,
        type_args: &[Sort],
        first_operand: impl FnOnce(&mut Self) -> Encoded<Sort>,
    ) -> Encoded<Sort> {
        use {FloatOp as F, Primitive as P};
        let kind = match primitive {
            P::Not | P::And | P::Or | P::Equal | P::Less | P::LessEqual | P::Meets(_) => SortKind::Bool,
            P::SetContains | P::Subset | P::MapContains => SortKind::Bool,
            P::ToInt | P::StringLength | P::StringCode | P::BagCount => SortKind::Int,
            P::CharString => SortKind::String,
            P::ToBits(bits, _) => SortKind::Bits(bits),
            P::ToReal => SortKind::Real,
            P::Float(F::Equal | F::Less | F::LessEqual | F::IsNaN | F::IsInfinite | F::IsNegative) => SortKind::Bool,
            P::Float(F::Convert(target) | F::Decode(target)) => SortKind::Float(target),
            P::Float(F::Truncate(like)) => SortKind::Bits(like.bits()),
            P::Float(F::Encode) => {
                let operand = first_operand(self)?;
                let SortKind::Float(own) = self.formulas.sorts.kind(operand) else { return Err(ILL_SORTED) };
                SortKind::Bits(own.bits())
            }
            P::Cast => return Ok(type_args[0]),
            P::Assume => return Ok(Sort::UNIT),
            P::ArrayLength => return Ok(Sort::INDEX),
            P::SetOf => SortKind::Set(type_args[0]),
            P::EmptyBag => SortKind::Bag(type_args[0]),
            P::EmptyMap => return Ok(self.formulas.sorts.map(type_args[0], type_args[1])),
            P::ArrayOf | P::ArrayFill => SortKind::Array(type_args[0]),
            P::MapGet | P::ArrayGet => {
                let collection = first_operand(self)?;
                return self.formulas.sorts.arguments(collection).pop().ok_or(ILL_SORTED);
            }
            P::Float(F::Add | F::Subtract | F::Multiply | F::Divide | F::Remainder | F::Negate | F::Absolute)
            | P::Float(F::SquareRoot | F::Floor | F::Ceiling | F::Nearest)
            | P::Arithmetic(..)
            | P::BitAnd
            | P::BitOr
            | P::BitXor
            | P::BitNot
            | P::Shift(..)
            | P::Reveal
            | P::Concatenate
            | P::Substring
            | P::SetAdd
            | P::SetRemove
            | P::SetUnion
            | P::SetIntersection
            | P::SetDifference
            | P::BagAdd
            | P::BagUnion
            | P::BagIntersection
            | P::BagDifference
            | P::MapUpdated
            | P::MapRemoved
            | P::MapUnion
            | P::ArrayUpdated => return first_operand(self),
        };
        Ok(self.formulas.sorts.intern(kind))
    }
}

/// The sort that [`Encoder::at_common_sort`] gives to values of these two.
fn common_sort(left: Sort, right: Sort) -> Sort {
    if left == right { left } else { Sort::TOP }
}
