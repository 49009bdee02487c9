//! Builds, tests and takes apart values that have constructors. Unlike the builders of formulas, these functions see to
//! boxed fields and to the path, and fail on a constructor whose fields are not known at the value's sort.

use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{Presence, SmtExpr, Sort};

impl Encoder<'_> {
    pub(super) fn construct(&mut self, sort: Sort, constructor: usize, mut fields: Vec<SmtExpr>) -> Encoded {
        let variants = self.formulas.sorts.variants(sort);
        let Some(variant) = variants.get(constructor).filter(|variant| variant.presence == Presence::Present) else {
            return Err(Inexpressible::SubclassFixesTypeParameter.into());
        };
        self.coerce_all(&mut fields, &variant.fields);
        Ok(self.formulas.construct(sort, constructor, &fields))
    }

    /// Whether the value's sort has this constructor. It fails if that sort has no constructors at all.
    pub(super) fn presence(&mut self, value: SmtExpr, constructor: usize) -> Encoded<Presence> {
        let variants = self.formulas.sorts.variants(self.formulas.sort(value));
        let variant = variants.get(constructor).ok_or(Inexpressible::UnknownTypeTakenApart)?;
        Ok(variant.presence)
    }

    pub(super) fn has_constructor(&mut self, value: SmtExpr, constructor: usize) -> Encoded {
        self.presence(value, constructor)?;
        Ok(self.formulas.is(value, constructor))
    }

    /// Whether a match on this value has only one case to encode here, so that unfolding on it does not branch.
    pub(super) fn has_one_possible_constructor(&mut self, value: SmtExpr) -> bool {
        self.formulas.sorts.variants(self.formulas.sort(value)).len() == 1 || self.known_constructor(value).is_some()
    }

    /// A field, out of its box if it has one. Nothing is assumed of the value's constructor.
    pub(super) fn field(&mut self, value: SmtExpr, constructor: usize, field: usize) -> SmtExpr {
        let stored = self.formulas.field(value, constructor, field);
        match self.formulas.sorts.unboxed(self.formulas.sort(stored)) {
            Some(inner) => self.coerce(stored, inner),
            None => stored,
        }
    }

    /// A field that a run reads here. The checker has shown that the value then has the constructor.
    pub(super) fn read_field(&mut self, value: SmtExpr, constructor: usize, field: usize) -> Encoded {
        let test = self.has_constructor(value, constructor)?;
        self.assume(test)?;
        match self.presence(value, constructor)? {
            Presence::Present => Ok(self.field(value, constructor, field)),
            Presence::Possible | Presence::Absent => Err(Inexpressible::SubclassFixesTypeParameter.into()),
        }
    }

    /// A match on a value, in which `each` gives the result for each constructor that the value may have.
    pub(super) fn by_constructor(
        &mut self,
        value: SmtExpr,
        mut each: impl FnMut(&mut Self, usize) -> Encoded,
    ) -> Encoded {
        let count = self.formulas.sorts.variants(self.formulas.sort(value)).len();
        let mut result = None;
        // The conditionals are built from the inside out.
        for constructor in (0..count).rev() {
            let test = self.formulas.is(value, constructor);
            let Some(case) = self.under(test, |this| each(this, constructor))? else { continue };
            result = Some(match result {
                Some(later_cases) => self.formulas.conditional(test, case, later_cases),
                None => case,
            });
        }
        match result {
            Some(result) => Ok(result),
            None => self.assume_unreachable(),
        }
    }
}
