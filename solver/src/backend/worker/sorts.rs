//! Translates sorts into Z3's. Most have a direct counterpart. Those with constructors become data types, which Z3
//! needs declared in groups, since they may be recursive together.

use super::ffi::{BaseSort, ConstructorDecls, DataSortShape, FieldSort, Made, Z3Sort};
use super::mixed::is_stored_as_circuit;
use super::translator::Translator;
use crate::backend::config::BitsEncoding;
use crate::backend::protocol::SortShape;
use crate::error::Z3Error;
use crate::formula::{Interner, Presence, Sort};

impl<'c> Translator<'c> {
    pub fn sort(&mut self, sort: Sort) -> Made<Z3Sort<'c>> {
        if let Some(known) = self.sorts.get(&sort) {
            return Ok(*known);
        }
        let context = self.context;
        let made = match **self.table.shape(sort) {
            SortShape::Bool => context.base_sort(BaseSort::Bool)?,
            SortShape::Int => context.base_sort(BaseSort::Int)?,
            SortShape::Real => context.base_sort(BaseSort::Real)?,
            SortShape::Float(ty) => context.base_sort(BaseSort::Float(ty))?,
            SortShape::String if self.string_numbers.is_some() => context.base_sort(BaseSort::Int)?,
            SortShape::String => context.base_sort(BaseSort::String)?,
            SortShape::Bits(bits) => context.base_sort(match self.bits_encoding {
                BitsEncoding::BitVectors => BaseSort::Bits(bits.width),
                BitsEncoding::Mixed if is_stored_as_circuit(bits) => BaseSort::Bits(bits.width),
                BitsEncoding::Integers | BitsEncoding::Mixed | BitsEncoding::Coarse => BaseSort::Int,
            })?,
            SortShape::Abstract | SortShape::Function | SortShape::Boxed(_) => {
                context.uninterpreted_sort(&format!("U{}", sort.index()))?
            }
            SortShape::Table { key, entry, .. } => context.table_sort(self.sort(key)?, self.sort(entry)?)?,
            SortShape::Data { .. } => {
                self.declare_data_sorts(sort)?;
                return Ok(self.sorts[&sort]);
            }
        };
        self.sorts.insert(sort, made);
        Ok(made)
    }

    pub fn constructor(&self, sort: Sort, constructor: u32) -> Made<&ConstructorDecls<'c>> {
        self.constructors[&sort][constructor as usize].as_ref().ok_or(Z3Error::AbsentConstructor)
    }

    /// Declares a sort that has constructors, together with those that its fields lead to.
    fn declare_data_sorts(&mut self, sort: Sort) -> Made<()> {
        let fields = self.undeclared_group(sort).into_iter().flat_map(|member| self.fields(member));
        for field in Vec::from_iter(fields.filter(|field| !self.table.is_data(*field))) {
            self.sort(field)?;
        }
        // The entries of a table among those fields may have been members of the group, and are declared by now.
        let group = self.undeclared_group(sort);
        let shapes: Vec<DataSortShape> = group.iter().map(|member| self.data_shape(*member, &group)).collect();
        for (member, (made, declared)) in group.into_iter().zip(self.context.data_sorts(&shapes)?) {
            let mut declared = declared.into_iter();
            let mut constructors = Vec::new();
            for constructor in self.table.constructors(member) {
                constructors.push(if constructor.presence == Presence::Absent { None } else { declared.next() });
            }
            self.constructors.insert(member, constructors);
            self.sorts.insert(member, made);
        }
        Ok(())
    }

    fn fields(&self, sort: Sort) -> impl Iterator<Item = Sort> {
        self.table.constructors(sort).iter().flat_map(|constructor| constructor.fields.iter().copied())
    }

    /// This sort, and the undeclared data types that can be reached from it field by field.
    fn undeclared_group(&self, sort: Sort) -> Interner<Sort> {
        let mut group = Interner::from_iter([sort]);
        let mut next = 0;
        while let Some(&member) = group.get_index(next) {
            let is_wanted = |field: &Sort| self.table.is_data(*field) && !self.sorts.contains_key(field);
            group.extend(self.fields(member).filter(is_wanted));
            next += 1;
        }
        group
    }

    fn data_shape(&self, sort: Sort, group: &Interner<Sort>) -> DataSortShape<'c> {
        let field_sort = |field: &Sort| match group.get_index_of(field) {
            Some(at) => FieldSort::Sibling(at),
            None => FieldSort::Declared(self.sorts[field]),
        };
        let mut constructors = Vec::new();
        for constructor in self.table.constructors(sort) {
            if constructor.presence != Presence::Absent {
                constructors.push(constructor.fields.iter().map(field_sort).collect());
            }
        }
        // Z3 insists that a data type has a value, so it gets a constructor that no run uses.
        if let SortShape::Data { is_buildable: false, .. } = **self.table.shape(sort) {
            constructors.push(Vec::new());
        }
        DataSortShape { name: format!("D{}_{}", self.number, sort.index()), constructors }
    }
}
