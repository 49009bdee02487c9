//! The sort checker: whether a formula's operator fits the sorts of its operands and of its result. The builders trust
//! the encoder, and a formula that does not fit could mean something else to Z3 than it was meant to.

use ferritic_systemfr::syntax::{FloatOp, FloatType};

use super::{Division, Formulas, Op, Pointwise, SmtExpr, Sort, SortKind};
use crate::error::InternalError;

impl Formulas<'_> {
    /// Looks only at the top of the formula.
    pub fn check_sorts(&mut self, expr: SmtExpr) -> Result<(), InternalError> {
        if self.fits(expr) { Ok(()) } else { Err(self.ill_sorted(expr)) }
    }

    /// Only what is true or false can be asserted or assumed.
    pub fn check_is_claim(&self, expr: SmtExpr) -> Result<(), InternalError> {
        if self.sort(expr) == Sort::BOOL { Ok(()) } else { Err(self.ill_sorted(expr)) }
    }

    fn ill_sorted(&self, expr: SmtExpr) -> InternalError {
        let sorts = self.signature(expr).into_iter().map(|sort| format!("{:?}", self.sorts.kind(sort)));
        InternalError::IllSorted { operator: format!("{:?}", self.op(expr)), signature: sorts.collect() }
    }

    fn fits(&mut self, expr: SmtExpr) -> bool {
        use SortKind as K;
        let signature = self.signature(expr);
        let (args, result) = (&signature[..signature.len() - 1], self.sort(expr));
        // This is the result's sort if there is no operand.
        let first = signature[0];
        let is_bits = self.bits(first).is_some();
        let is_number = is_bits || matches!(self.sorts.kind(first), K::Int | K::Real);
        let is_string = *self.sorts.kind(first) == K::String;
        let is_uniform = signature.iter().all(|sort| *sort == result);
        let is_closed_on = |count: usize| args.len() == count && is_uniform;
        let is_comparison = signature == [first, first, Sort::BOOL];
        match self.op(expr) {
            Op::Literal(_) | Op::Fresh(_) => args.is_empty(),
            Op::Symbol(_) | Op::Lambda(..) => true,
            Op::Size(_) => signature == [first, Sort::INT],
            Op::Not => signature == [Sort::BOOL; 2],
            Op::And | Op::Or => !args.is_empty() && is_uniform && result == Sort::BOOL,
            Op::If => args == [Sort::BOOL, result, result],
            Op::Equal => is_comparison,
            Op::ForAll => {
                let is_constant = |var: &SmtExpr| self.args(*var).is_empty() && !self.op(*var).is_interpreted();
                let Some((_, vars @ [_, ..])) = self.args(expr).split_last() else { return false };
                signature.ends_with(&[Sort::BOOL; 2]) && vars.iter().all(is_constant)
            }
            Op::Construct(at) => self.sorts.variants(result).get(at as usize).is_some_and(|it| it.fields == args),
            Op::Is(at) => signature == [first, Sort::BOOL] && (at as usize) < self.sorts.variants(first).len(),
            Op::Field(at, field) => {
                let variants = self.sorts.variants(first);
                let declared = variants.get(at as usize).and_then(|variant| variant.fields.get(field as usize));
                args.len() == 1 && declared == Some(&result)
            }
            Op::Add => is_number && !args.is_empty() && is_uniform,
            Op::Multiply | Op::Division(Division::Quotient) => is_number && is_closed_on(2),
            Op::Division(Division::Modulo) => (is_bits || first == Sort::INT) && is_closed_on(2),
            Op::Division(Division::Remainder) | Op::Bitwise(_) | Op::Shift(_) => is_bits && is_closed_on(2),
            Op::ProductFits => is_bits && is_comparison,
            Op::Absolute => signature == [Sort::INT; 2],
            Op::LessEqual => is_number && is_comparison,
            Op::BitNot => is_bits && is_closed_on(1),
            Op::Convert => {
                let kinds = (self.sorts.kind(first), self.sorts.kind(result));
                args.len() == 1 && matches!(kinds, (K::Bits(_), K::Bits(_) | K::Int) | (K::Int, K::Bits(_) | K::Real))
            }
            Op::Float(operation) => self.fits_floats(operation, &signature),
            Op::Concatenate => is_string && is_closed_on(2),
            Op::Length => is_string && signature == [first, Sort::INT],
            Op::Substring => is_string && signature == [first, Sort::INT, Sort::INT, first],
            Op::ToCode => is_string && signature == [first, Sort::INT],
            Op::FromCode => args == [Sort::INT] && matches!(self.sorts.kind(result), K::String),
            Op::Select => self.sorts.table(first).is_some_and(|(key, entry)| signature == [first, key, entry]),
            Op::Store => self.sorts.table(result).is_some_and(|(key, entry)| args == [result, key, entry]),
            Op::ConstantTable => self.sorts.table(result).is_some_and(|(_, entry)| args == [entry]),
            Op::Pointwise(operation) => {
                let kind = self.sorts.kind(result);
                let is_union_of_maps = matches!(kind, K::Map(..)) && operation == Pointwise::Union;
                is_closed_on(2) && (matches!(kind, K::Set(_) | K::Bag(_)) || is_union_of_maps)
            }
        }
    }

    fn fits_floats(&self, operation: FloatOp, signature: &[Sort]) -> bool {
        use {FloatOp as F, SortKind as K};
        let (first, kinds) = (signature[0], Vec::from_iter(signature.iter().map(|sort| self.sorts.kind(*sort))));
        let on_floats = |expected: &[Sort]| matches!(kinds[0], K::Float(_)) && signature == expected;
        let is_as_wide = |kind: &SortKind, ty: FloatType| *kind == K::Bits(ty.bits());
        match operation {
            F::Add | F::Subtract | F::Multiply | F::Divide | F::Remainder => on_floats(&[first; 3]),
            F::Negate | F::Absolute | F::SquareRoot | F::Floor | F::Ceiling | F::Nearest => on_floats(&[first; 2]),
            F::Equal | F::Less | F::LessEqual => on_floats(&[first, first, Sort::BOOL]),
            F::IsNaN | F::IsInfinite | F::IsNegative => on_floats(&[first, Sort::BOOL]),
            F::Convert(target) => matches!(kinds[..], [K::Float(_) | K::Bits(_), K::Float(ty)] if *ty == target),
            F::Truncate(like) => matches!(kinds[..], [K::Float(_), result] if is_as_wide(result, like)),
            F::Encode => matches!(kinds[..], [K::Float(ty), result] if is_as_wide(result, *ty)),
            F::Decode(target) => matches!(kinds[..], [bits, K::Float(ty)] if *ty == target && is_as_wide(bits, target)),
        }
    }
}

#[cfg(test)]
mod tests {
    use ferritic_systemfr::syntax::{BitsType, Program};

    use super::*;
    use crate::formula::Bitwise;

    #[test]
    fn each_operator_takes_its_own_sorts_and_no_near_miss() {
        let program = Program::default();
        let formulas = &mut Formulas::new(&program);
        let (bool, int, bits) = (Sort::BOOL, Sort::INT, Sort::INDEX);
        let [real, string, float, unsigned, set, pair] = [
            SortKind::Real,
            SortKind::String,
            SortKind::Float(FloatType::F32),
            SortKind::Bits(BitsType { width: 32, signed: false }),
            SortKind::Set(int),
            SortKind::Tuple(vec![int, bool]),
        ]
        .map(|kind| formulas.sorts.intern(kind));
        let map = formulas.sorts.map(int, int);
        let cases: &[(Op, &[Sort], &[Sort])] = &[
            (Op::Not, &[bool, bool], &[int, bool]),
            (Op::And, &[bool, bool, bool], &[int, int, int]),
            (Op::If, &[bool, int, int, int], &[bool, int, real, real]),
            (Op::Equal, &[bits, bits, bool], &[bits, unsigned, bool]),
            (Op::ForAll, &[int, bool, bool], &[bool, bool]),
            (Op::Construct(0), &[int, bool, pair], &[bool, int, pair]),
            (Op::Is(0), &[pair, bool], &[int, bool]),
            (Op::Field(0, 1), &[pair, bool], &[pair, int]),
            (Op::Add, &[real, real, real, real], &[real, int, real]),
            (Op::Multiply, &[int, int, int], &[int, int]),
            (Op::Division(Division::Modulo), &[int, int, int], &[real, real, real]),
            (Op::Division(Division::Remainder), &[bits, bits, bits], &[int, int, int]),
            (Op::LessEqual, &[real, real, bool], &[float, float, bool]),
            (Op::Bitwise(Bitwise::Or), &[bits, bits, bits], &[bits, bits, unsigned]),
            (Op::Convert, &[int, real], &[bits, real]),
            (Op::Float(FloatOp::Less), &[float, float, bool], &[real, real, bool]),
            (Op::Float(FloatOp::Encode), &[float, bits], &[float, unsigned]),
            (Op::Substring, &[string, int, int, string], &[string, bits, bits, string]),
            (Op::Select, &[set, int, bool], &[set, real, bool]),
            (Op::Store, &[set, int, bool, set], &[set, int, int, set]),
            (Op::ConstantTable, &[bool, set], &[int, set]),
            (Op::Pointwise(Pointwise::Difference), &[set, set, set], &[map, map, map]),
        ];
        let mut is_accepted = |op, signature: &[Sort]| {
            let (result, operands) = signature.split_last().unwrap();
            let operands: Vec<SmtExpr> = operands.iter().map(|sort| formulas.fresh(*sort)).collect();
            let expr = formulas.node(op, &operands, *result);
            formulas.check_sorts(expr).is_ok()
        };
        for &(op, right, wrong) in cases {
            assert!(is_accepted(op, right) && !is_accepted(op, wrong), "{op:?}");
        }
    }
}
