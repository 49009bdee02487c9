//! Encodes `size`, on which measures are built, as a recursive function that is built in. The size of a value of a data
//! type is an uninterpreted natural number, which is unfolded one constructor at a time like any other call.

use ferritic_systemfr::syntax::{SizeOf, Type};

use super::jobs::Job;
use super::path_cache::PathQuestion;
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{Op, Presence, SmtExpr, Sort, SortKind};

impl Encoder<'_> {
    /// If the value lies in a field of a data type, `declared` is the type that the definition gives to that place. The
    /// spine of a value leaves out the places whose declared types are type parameters, such as the heads of a list.
    pub(super) fn size(&mut self, of: SizeOf, value: SmtExpr, declared: Option<&Type>) -> Encoded {
        let declared = declared.map(Type::unrefined);
        if of == SizeOf::Spine && matches!(declared, Some(Type::Var(_))) {
            return Ok(self.formulas.number(Sort::INT, 0));
        }
        if self.formulas.sort(value) == Sort::TOP
            && let Some(original) = self.before_cast(value)
        {
            return self.size(of, original, None);
        }
        let size = self.size_by_sort(of, value, declared)?;
        if declared.is_none() && self.before_cast(value).is_some_and(|top| self.formulas.sort(top) == Sort::TOP) {
            let as_top = self.as_top(value);
            let size_as_top = self.uninterpreted_size(of, as_top);
            self.assume_equal(size_as_top, size)?;
        }
        Ok(size)
    }

    fn size_by_sort(&mut self, of: SizeOf, value: SmtExpr, declared: Option<&Type>) -> Encoded {
        use SortKind as K;
        let zero = self.formulas.number(Sort::INT, 0);
        match self.formulas.kind(value) {
            K::Int => Ok(self.formulas.absolute(value)),
            K::Tuple(parts) => {
                let components = if let Some(Type::Sigma(components)) = declared { Some(components) } else { None };
                let declared = (0..parts.len()).map(|at| Some(&components?[at].ty));
                self.add_sizes_of_fields(zero, of, value, 0, declared)
            }
            K::Sum(_) => {
                let sides = if let Some(Type::Sum(sides)) = declared { Some(sides) } else { None };
                self.by_constructor(value, |this, side| {
                    let one = this.formulas.number(Sort::INT, 1);
                    this.add_sizes_of_fields(one, of, value, side, [sides.map(|sides| &sides[side])])
                })
            }
            K::Data(..) => self.size_of_data(of, value),
            K::Var(_) | K::Top => Ok(self.uninterpreted_size(of, value)),
            K::Bool | K::Real | K::Float(_) | K::String | K::Bits(_) | K::Function(..) | K::Boxed(_) => Ok(zero),
            K::Array(_) | K::Elements(_) | K::Set(_) | K::Bag(_) | K::Map(..) => Ok(zero),
        }
    }

    fn size_of_data(&mut self, of: SizeOf, value: SmtExpr) -> Encoded {
        if self.formulas.sorts.is_huge(self.formulas.sort(value)) {
            return Err(Inexpressible::GrowingTypeArguments.into());
        }
        let size = self.uninterpreted_size(of, value);
        if let Some(unfolded) = self.path_cache.get(&PathQuestion::Unfolding(size)) {
            return Ok(unfolded);
        }
        if self.has_one_possible_constructor(value) && self.may_inline() {
            return self.inlined(|this| this.unfold_size(size));
        }
        self.schedule(Job::Size(size));
        Ok(size)
    }

    fn uninterpreted_size(&mut self, of: SizeOf, value: SmtExpr) -> SmtExpr {
        let size = self.formulas.node(Op::Size(of), &[value], Sort::INT);
        let zero = self.formulas.number(Sort::INT, 0);
        // `less_equal` would simplify this to `true`, and Z3 would never hear of it.
        let is_natural = self.formulas.node(Op::LessEqual, &[zero, size], Sort::BOOL);
        self.add_fact(is_natural);
        size
    }

    /// `total` plus the sizes of a constructor's fields. `declared` has one item for each field.
    fn add_sizes_of_fields<'t>(
        &mut self,
        mut total: SmtExpr,
        of: SizeOf,
        value: SmtExpr,
        constructor: usize,
        declared: impl IntoIterator<Item = Option<&'t Type>>,
    ) -> Encoded {
        for (at, declared) in declared.into_iter().enumerate() {
            let field = self.field(value, constructor, at);
            let size = self.size(of, field, declared)?;
            total = self.formulas.add(total, size);
        }
        Ok(total)
    }

    /// Equates the size of a value of a data type with one plus the sizes of its fields, and gives that sum.
    pub(super) fn unfold_size(&mut self, size: SmtExpr) -> Encoded {
        let value = self.formulas.args(size)[0];
        let (Op::Size(of), &SortKind::Data(id, _)) = (self.formulas.op(size), self.formulas.kind(value)) else {
            unreachable!("only the sizes of data are unfolded");
        };
        let variants = self.formulas.sorts.variants(self.formulas.sort(value));
        let constructors = &self.program.data(id).constructors;
        let unfolded = self.by_constructor(value, |this, constructor| match variants[constructor].presence {
            Presence::Present => {
                let one = this.formulas.number(Sort::INT, 1);
                let declared = constructors[constructor].fields.iter().map(|field| Some(&field.ty));
                this.add_sizes_of_fields(one, of, value, constructor, declared)
            }
            // The fields are not known, so the equation says nothing in this case.
            Presence::Possible | Presence::Absent => Ok(size),
        })?;
        self.assume_equal(size, unfolded)?;
        self.path_cache.insert_if_new(PathQuestion::Unfolding(size), unfolded);
        Ok(unfolded)
    }
}
