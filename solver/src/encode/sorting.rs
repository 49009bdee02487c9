//! The sort of a term that is not evaluated, such as the body of a lambda.

use ferritic_systemfr::syntax::{Branch, FloatOp, Primitive, Term, TermKind, Var};

use super::closures::{Binding, Env};
use super::{Encoded, Encoder, Stop};
use crate::error::Unsupported;
use crate::formula::{Sort, SortKind};

const ILL_SORTED: Stop = Stop::Unsupported(Unsupported::UnknownTypeTakenApart);

impl Encoder<'_> {
    pub(super) fn infer_sort(&mut self, term: &Term, env: &mut Env) -> Encoded<Sort> {
        crate::with_stack(|| env.scoped(|env| self.infer_sort_in_scope(term, env)))
    }

    fn declare_sort(&mut self, var: Var, sort: Sort, env: &mut Env) {
        let stand_in = self.formulas.node(crate::formula::Op::Fresh(u32::MAX), &[], sort);
        env.set(var, Binding::Value(stand_in));
    }

    fn infer_branch(&mut self, branch: &Branch, sort: Sort, env: &mut Env) -> Encoded<Sort> {
        env.scoped(|env| {
            self.declare_sort(branch.var, sort, env);
            self.infer_sort(&branch.body, env)
        })
    }

    fn infer_field(&mut self, of: &Term, constructor: usize, field: usize, env: &mut Env) -> Encoded<Sort> {
        let owner = self.infer_sort(of, env)?;
        let variants = self.formulas.sorts.variants(owner);
        let stored = *variants.get(constructor).and_then(|variant| variant.fields.get(field)).ok_or(ILL_SORTED)?;
        Ok(if let SortKind::Boxed(inner) = self.formulas.sorts.kind(stored) { *inner } else { stored })
    }

    fn infer_sort_in_scope(&mut self, term: &Term, env: &mut Env) -> Encoded<Sort> {
        use TermKind as K;
        let join = |left, right| if left == right { left } else { Sort::TOP };
        if let Some(instance) = self.named(term, env)? {
            let instance = self.calls.get(instance);
            return Ok(self.formulas.sorts.intern(SortKind::Function(instance.params.clone(), instance.result)));
        }
        let kind = match term.kind() {
            K::Var(_) | K::Literal(_) => return self.term(term, env).map(|value| self.formulas.sort(value)),
            K::Lambda(params, body) => {
                let sorts: Vec<Sort> = params.iter().map(|param| self.sort_of(&param.ty, env)).collect();
                params.iter().zip(&sorts).for_each(|(param, sort)| self.declare_sort(param.var, *sort, env));
                SortKind::Function(sorts, self.infer_sort(body, env)?)
            }
            K::Apply(callee, _) => {
                let callee = self.infer_sort(callee, env)?;
                let SortKind::Function(_, result) = self.formulas.sorts.kind(callee) else { return Err(ILL_SORTED) };
                return Ok(*result);
            }
            K::TypeLambda(..) => return Ok(Sort::TOP),
            K::TypeApply(..) => return Err(Stop::Unsupported(Unsupported::PolymorphicValueInLambda)),
            K::Instantiate(general, _) => return self.infer_sort(general, env),
            K::Tuple(parts) => {
                SortKind::Tuple(parts.iter().map(|part| self.infer_sort(part, env)).collect::<Encoded<_>>()?)
            }
            K::Project(tuple, at) => return self.infer_field(tuple, 0, *at, env),
            K::Field { of, constructor, field, .. } => return self.infer_field(of, *constructor, *field, env),
            K::Inject(_, ty, _) | K::Error(ty, _) | K::Rec { motive: (_, ty), .. } => return Ok(self.sort_of(ty, env)),
            K::Choose(param, _) => return Ok(self.sort_of(&param.ty, env)),
            K::EitherMatch(on, left, right) => {
                let sides = [self.infer_field(on, 0, 0, env)?, self.infer_field(on, 1, 0, env)?];
                return Ok(join(self.infer_branch(left, sides[0], env)?, self.infer_branch(right, sides[1], env)?));
            }
            K::If(_, then, otherwise) => {
                return Ok(join(self.infer_sort(then, env)?, self.infer_sort(otherwise, env)?));
            }
            K::Match(_, zero, next) => {
                return Ok(join(self.infer_sort(zero, env)?, self.infer_branch(next, Sort::INT, env)?));
            }
            K::Succ(_) | K::Size(..) => return Ok(Sort::INT),
            K::Fix(group, body) => {
                self.bind_group(group, env);
                return self.infer_sort(body, env);
            }
            K::Fold { ty, .. } => {
                let ty = self.data_type_of(ty, env);
                return Ok(self.types.sort(ty));
            }
            K::Unfold { folded, branch, .. } => {
                let inside = self.infer_field(folded, 0, 0, env)?;
                return self.infer_branch(branch, inside, env);
            }
            K::TypeCase { otherwise, .. } => return self.infer_sort(otherwise, env),
            K::Refl(..) => return Ok(Sort::UNIT),
            K::Is(..) | K::ForAll(..) | K::Member(..) => return Ok(Sort::BOOL),
            K::Let { var, ty, value, body } => {
                let sort = match ty {
                    Some(ty) => self.sort_of(ty, env),
                    None => self.infer_sort(value, env)?,
                };
                self.declare_sort(*var, sort, env);
                return self.infer_sort(body, env);
            }
            K::Primitive(primitive, types, operands) => {
                let sorts: Vec<Sort> = types.iter().map(|ty| self.sort_of(ty, env)).collect();
                return self.primitive_sort(*primitive, &sorts, |this| this.infer_sort(&operands[0], env));
            }
        };
        Ok(self.formulas.sorts.intern(kind))
    }

    /// `types` are the element types, and `first` gives the sort of the first operand.
    pub(super) fn primitive_sort(
        &mut self,
        primitive: Primitive,
        types: &[Sort],
        first: impl FnOnce(&mut Self) -> Encoded<Sort>,
    ) -> Encoded<Sort> {
        use {FloatOp as F, Primitive as P};
        let kind = match primitive {
            P::Not | P::And | P::Or | P::Equal | P::Less | P::LessEqual | P::Meets(_) => SortKind::Bool,
            P::SetContains | P::Subset | P::MapContains => SortKind::Bool,
            P::ToInt | P::StringLength | P::BagCount => SortKind::Int,
            P::ToBits(bits, _) => SortKind::Bits(bits),
            P::ToReal => SortKind::Real,
            P::Float(F::Equal | F::Less | F::LessEqual | F::IsNaN | F::IsInfinite | F::IsNegative) => SortKind::Bool,
            P::Float(F::Convert(target) | F::Decode(target)) => SortKind::Float(target),
            P::Float(F::Truncate(like)) => SortKind::Bits(like.bits()),
            P::Float(F::Encode) => match first(self).map(|sort| self.formulas.sorts.kind(sort))? {
                SortKind::Float(own) => SortKind::Bits(own.bits()),
                _ => return Err(ILL_SORTED),
            },
            P::Float(_) => return first(self),
            P::Assume => return Ok(Sort::UNIT),
            P::ArrayLength => return Ok(Sort::INDEX),
            P::SetOf => SortKind::Set(types[0]),
            P::EmptyBag => SortKind::Bag(types[0]),
            P::EmptyMap => return Ok(self.formulas.sorts.map(types[0], types[1])),
            P::ArrayOf | P::ArrayFill => SortKind::Array(types[0]),
            P::MapGet | P::ArrayGet => {
                let collection = first(self)?;
                return self.formulas.sorts.arguments(collection).pop().ok_or(ILL_SORTED);
            }
            P::Arithmetic(..) | P::BitAnd | P::BitOr | P::BitXor | P::BitNot | P::Shift(..) => return first(self),
            P::Reveal => return first(self),
            P::Concatenate | P::Substring | P::ArrayUpdated | P::MapUpdated | P::MapRemoved | P::MapUnion => {
                return first(self);
            }
            P::SetAdd | P::SetRemove | P::SetUnion | P::SetIntersection | P::SetDifference => return first(self),
            P::BagAdd | P::BagUnion | P::BagIntersection | P::BagDifference => return first(self),
        };
        Ok(self.formulas.sorts.intern(kind))
    }
}
