//! Translates sorts into Z3's. Most have a direct counterpart. Those with constructors become data types, which Z3
//! needs declared in groups, since they may be recursive together.

use z3_sys::{Z3_mk_bool_sort, Z3_mk_int_sort, Z3_mk_real_sort, Z3_mk_string_sort};

use super::config::BitsEncoding;
use super::ffi::{BackendError, ConstructorDecls, DataSortShape, FieldSort, Made, Z3Sort};
use super::floats::FloatTerms;
use super::translator::Translator;
use crate::error::Z3Error;
use crate::formula::{Formulas, Interner, Presence, Sort, SortKind};

impl Translator {
    pub(super) fn sort(&mut self, formulas: &mut Formulas, sort: Sort) -> Made<Z3Sort> {
        if let Some(known) = self.sorts.get(&sort) {
            return Ok(*known);
        }
        let made = match formulas.sorts.kind(sort) {
            SortKind::Bool => self.context.base_sort(Z3_mk_bool_sort)?,
            SortKind::Int => self.context.base_sort(Z3_mk_int_sort)?,
            SortKind::Real => self.context.base_sort(Z3_mk_real_sort)?,
            SortKind::Float(ty) => FloatTerms(&self.context).sort(*ty)?,
            SortKind::String => self.context.base_sort(Z3_mk_string_sort)?,
            SortKind::Bits(bits) => match self.bits_encoding {
                BitsEncoding::BitVectors => self.context.bits_sort(bits.width)?,
                BitsEncoding::Integers => self.context.base_sort(Z3_mk_int_sort)?,
            },
            SortKind::Var(_) | SortKind::Top | SortKind::Function(..) | SortKind::Boxed(_) => {
                self.context.uninterpreted_sort(&format!("U{}", sort.index()))?
            }
            SortKind::Elements(_) | SortKind::Set(_) | SortKind::Bag(_) | SortKind::Map(..) => {
                let (key, entry) = formulas.sorts.table(sort).expect("these sorts are tables");
                let key = self.sort(formulas, key)?;
                let entry = self.sort(formulas, entry)?;
                self.context.table_sort(key, entry)?
            }
            SortKind::Tuple(_) | SortKind::Sum(_) | SortKind::Data(..) | SortKind::Array(_) => {
                self.declare_data_sorts(formulas, sort)?;
                return Ok(self.sorts[&sort]);
            }
        };
        self.sorts.insert(sort, made);
        Ok(made)
    }

    pub(super) fn constructor(&self, sort: Sort, constructor: u32) -> Made<&ConstructorDecls> {
        self.constructors[&sort][constructor as usize].as_ref().ok_or(BackendError::Z3(Z3Error::AbsentConstructor))
    }

    /// Declares a sort that has constructors, together with those that its fields lead to.
    fn declare_data_sorts(&mut self, formulas: &mut Formulas, sort: Sort) -> Made<()> {
        for member in self.undeclared_group(formulas, sort) {
            for field in formulas.sorts.variants(member).iter().flat_map(|variant| &variant.fields) {
                if !formulas.sorts.has_constructors(*field) {
                    self.sort(formulas, *field)?;
                }
            }
        }
        // The entries of a table among those fields may have been members of the group, and are declared by now.
        let group = self.undeclared_group(formulas, sort);
        let shapes: Vec<DataSortShape> = group.iter().map(|member| self.shape(formulas, *member, &group)).collect();
        for (member, (made, declared)) in group.into_iter().zip(self.context.data_sorts(&shapes)?) {
            let mut declared = declared.into_iter();
            let mut constructors = Vec::new();
            for variant in formulas.sorts.variants(member).iter() {
                constructors.push(if variant.presence == Presence::Absent { None } else { declared.next() });
            }
            self.constructors.insert(member, constructors);
            self.sorts.insert(member, made);
        }
        Ok(())
    }

    fn undeclared_group(&self, formulas: &mut Formulas, sort: Sort) -> Interner<Sort> {
        formulas.sorts.reachable(sort, |other| !self.sorts.contains_key(&other))
    }

    fn shape(&self, formulas: &mut Formulas, sort: Sort, group: &Interner<Sort>) -> DataSortShape {
        let field_sort = |field: &Sort| match group.get_index_of(field) {
            Some(at) => FieldSort::Sibling(at),
            None => FieldSort::Declared(self.sorts[field]),
        };
        let mut constructors = Vec::new();
        for variant in formulas.sorts.variants(sort).iter() {
            if variant.presence != Presence::Absent {
                constructors.push(variant.fields.iter().map(field_sort).collect());
            }
        }
        // Z3 insists that a data type has a value, so it gets a constructor that no run uses.
        if !formulas.sorts.is_buildable(sort) {
            constructors.push(Vec::new());
        }
        DataSortShape { name: format!("D{}_{}", self.number, sort.index()), constructors }
    }
}
