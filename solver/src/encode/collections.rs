//! Sets, bags, maps and arrays, as total tables. What holds of all their entries is stated at each read.

use ferritic_systemfr::syntax::Primitive;
use num_traits::ToPrimitive;

use super::membership::Mode;
use super::types::{Ty, TyKind};
use super::uses::Interest;
use super::{Encoded, Encoder, Meaning, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Op, Pointwise, Sort, SortKind};

/// A filled array of at most this known length is written out.
const LONGEST_WRITTEN_OUT: usize = 16;

const NOT_A_COLLECTION: Stop = Stop::Unsupported(Unsupported::UnknownTypeAsCollection);

impl Encoder<'_> {
    pub(super) fn collection(&mut self, primitive: Primitive, args: &[Expr], sort: Sort) -> Encoded {
        use Primitive as P;
        let zero = self.formulas.number(Sort::INT, 0);
        Ok(match primitive {
            P::EmptyBag | P::EmptyMap => self.formulas.empty(sort),
            P::SetOf => {
                let empty = self.formulas.empty(sort);
                args.iter().try_fold(empty, |set, element| self.write(set, *element, Expr::TRUE))?
            }
            P::SetAdd | P::SetRemove => self.write(args[0], args[1], Expr::of_bool(primitive == P::SetAdd))?,
            P::SetContains | P::BagCount => self.read(args[0], args[1])?,
            P::SetUnion | P::BagUnion | P::MapUnion => self.combine(Pointwise::Union, args),
            P::SetIntersection | P::BagIntersection => self.combine(Pointwise::Intersection, args),
            P::SetDifference | P::BagDifference => self.combine(Pointwise::Difference, args),
            P::Subset => {
                let outside = self.combine(Pointwise::Difference, args);
                let empty = self.formulas.empty(self.formulas.sort(outside));
                self.equal(outside, empty)?
            }
            P::BagAdd => {
                let (before, natural) = (self.read(args[0], args[1])?, self.formulas.is_natural(args[2]));
                let added = self.formulas.conditional(natural, args[2], zero);
                let after = self.formulas.add(before, added);
                self.write(args[0], args[1], after)?
            }
            P::MapUpdated | P::MapRemoved => {
                let (_, entry) = self.formulas.sorts.table(sort).ok_or(NOT_A_COLLECTION)?;
                let side = usize::from(primitive == P::MapUpdated);
                let inside = self.formulas.sorts.arguments(entry)[side];
                let value = self.coerce(args.get(2).copied().unwrap_or(Expr::UNIT), inside);
                let entry = self.formulas.construct(entry, side, &[value]);
                self.write(args[0], args[1], entry)?
            }
            P::MapContains => {
                let entry = self.read(args[0], args[1])?;
                self.formulas.is(entry, 1)
            }
            P::MapGet => {
                let entry = self.read(args[0], args[1])?;
                self.field(entry, 1, 0)
            }
            P::ArrayOf => self.array_of(sort, args)?,
            P::ArrayFill => self.array_fill(sort, args[0], args[1])?,
            P::ArrayLength => self.length(args[0])?,
            P::ArrayGet => {
                let elements = self.field(args[0], 0, 1);
                self.read(elements, args[1])?
            }
            P::ArrayUpdated => {
                let (length, elements) = (self.length(args[0])?, self.field(args[0], 0, 1));
                let elements = self.write(elements, args[1], args[2])?;
                self.formulas.construct(sort, 0, &[length, elements])
            }
            _ => unreachable!("{primitive:?} is no operation on collections"),
        })
    }

    fn read(&mut self, table: Expr, key: Expr) -> Encoded {
        let (key_sort, entry_sort) = self.formulas.sorts.table(self.formulas.sort(table)).ok_or(NOT_A_COLLECTION)?;
        let key = self.coerce(key, key_sort);
        self.note_table(table);
        let read = self.formulas.node(Op::Select, &[table, key], entry_sort);
        self.record_use(read);
        Ok(self.formulas.select(table, key))
    }

    fn write(&mut self, table: Expr, key: Expr, entry: Expr) -> Encoded {
        let (key_sort, entry_sort) = self.formulas.sorts.table(self.formulas.sort(table)).ok_or(NOT_A_COLLECTION)?;
        let (key, entry) = (self.coerce(key, key_sort), self.coerce(entry, entry_sort));
        let written = self.formulas.store(table, key, entry);
        let read = self.formulas.node(Op::Select, &[written, key], entry_sort);
        self.record_use(read);
        Ok(written)
    }

    fn combine(&mut self, operation: Pointwise, args: &[Expr]) -> Expr {
        let right = self.coerce(args[1], self.formulas.sort(args[0]));
        self.note_table(args[0]);
        self.note_table(right);
        self.formulas.pointwise(operation, args[0], right)
    }

    /// A table of integers is a bag only if none is negative.
    fn note_table(&mut self, table: Expr) {
        let derived = matches!(self.formulas.op(table), Op::Everywhere | Op::Store | Op::Pointwise(_));
        if matches!(self.formulas.kind(table), SortKind::Bag(_)) && !derived {
            self.watch(Interest::Counts, table, Expr::TRUE);
        }
    }

    /// Collections that differ do so at some key, which counts as read.
    pub(super) fn distinguish(&mut self, mut left: Expr, mut right: Expr, same: Expr) -> Encoded<()> {
        let (mut counts, mut excuse) = (Expr::TRUE, Expr::FALSE);
        let key_sort = self.formulas.sorts.table(self.formulas.sort(left)).map_or(Sort::INDEX, |table| table.0);
        let key = *self.uses.witnesses.entry(same).or_insert_with(|| self.formulas.fresh(key_sort));
        if matches!(self.formulas.kind(left), SortKind::Array(_)) {
            let lengths = (self.length(left)?, self.length(right)?);
            let same_length = self.formulas.equal(lengths.0, lengths.1);
            (counts, excuse) = (self.is_index(left, key)?, self.formulas.not(same_length));
            (left, right) = (self.field(left, 0, 1), self.field(right, 0, 1));
        }
        let entries = (self.read(left, key)?, self.read(right, key)?);
        let same = self.formulas.equal(entries.0, entries.1);
        let differ = self.formulas.not(same);
        let witnessed = self.formulas.and(counts, differ);
        let fact = self.formulas.or(excuse, witnessed);
        self.assume(fact)
    }

    fn length(&mut self, array: Expr) -> Encoded {
        let SortKind::Array(_) = self.formulas.kind(array) else { return Err(NOT_A_COLLECTION) };
        let length = self.field(array, 0, 0);
        let natural = self.formulas.is_natural(length);
        self.assume(natural).map(|()| length)
    }

    pub(super) fn is_index(&mut self, array: Expr, index: Expr) -> Encoded {
        let (zero, length) = (self.formulas.number(Sort::INDEX, 0), self.length(array)?);
        Ok(self.formulas.in_range(zero, index, length))
    }

    /// The sorts of an array's table and of its elements.
    fn array_parts(&mut self, array: Sort) -> (Sort, Sort) {
        (self.formulas.sorts.variants(array)[0].fields[1], self.formulas.sorts.arguments(array)[0])
    }

    fn array_of(&mut self, sort: Sort, elements: &[Expr]) -> Encoded {
        let (table_sort, element_sort) = self.array_parts(sort);
        let padding = self.uninterpreted(Meaning::Padding, &[], element_sort);
        let mut table = self.formulas.node(Op::Everywhere, &[padding], table_sort);
        for (at, element) in elements.iter().enumerate() {
            let at = self.formulas.number(Sort::INDEX, at);
            table = self.write(table, at, *element)?;
        }
        let length = self.formulas.number(Sort::INDEX, elements.len());
        Ok(self.formulas.construct(sort, 0, &[length, table]))
    }

    fn array_fill(&mut self, sort: Sort, length: Expr, element: Expr) -> Encoded {
        let known = self.formulas.as_integer(length).and_then(ToPrimitive::to_usize);
        if let Some(length) = known.filter(|length| *length <= LONGEST_WRITTEN_OUT) {
            return self.array_of(sort, &vec![element; length]);
        }
        let (table_sort, element_sort) = self.array_parts(sort);
        let element = self.coerce(element, element_sort);
        let table = self.uninterpreted(Meaning::Filled, &[length, element], table_sort);
        self.watch(Interest::Filled, table, Expr::TRUE);
        Ok(self.formulas.construct(sort, 0, &[length, table]))
    }

    pub(super) fn state_filled(&mut self, table: Expr, index: Expr) {
        let (length, element) = (self.formulas.args(table)[0], self.formulas.args(table)[1]);
        let zero = self.formulas.number(Sort::INDEX, 0);
        let (in_range, entry) = (self.formulas.in_range(zero, index, length), self.formulas.select(table, index));
        let same = self.formulas.equal(entry, element);
        let fact = self.formulas.implies(in_range, same);
        self.state(fact);
    }

    pub(super) fn assume_element(&mut self, ty: Ty, collection: Expr, key: Expr) -> Encoded<()> {
        self.element_fits(Mode::Assumed, ty, collection, key).map(drop)
    }

    /// Whether what a collection has at a new key, of which nothing is known, fits its type.
    pub(super) fn some_element_fits(&mut self, collection: Expr, ty: Ty) -> Encoded {
        let table = self.table_of(collection);
        let (key_sort, _) = self.formulas.sorts.table(self.formulas.sort(table)).ok_or(NOT_A_COLLECTION)?;
        let key = self.formulas.fresh(key_sort);
        self.read(table, key)?;
        self.element_fits(Mode::Tested, ty, collection, key)
    }

    pub(super) fn table_of(&mut self, collection: Expr) -> Expr {
        match self.formulas.kind(collection) {
            SortKind::Array(_) => self.field(collection, 0, 1),
            _ => collection,
        }
    }

    fn element_fits(&mut self, mode: Mode, ty: Ty, collection: Expr, key: Expr) -> Encoded {
        let TyKind::Composite(types) = self.types.kind(ty).clone() else { return Err(NOT_A_COLLECTION) };
        let table = self.table_of(collection);
        let entry = self.formulas.select(table, key);
        let (present, values) = match self.formulas.kind(collection) {
            SortKind::Array(_) => (self.is_index(collection, key)?, vec![entry]),
            SortKind::Map(..) => (self.formulas.is(entry, 1), vec![key, self.field(entry, 1, 0)]),
            SortKind::Bag(_) => {
                let zero = self.formulas.number(Sort::INT, 0);
                (self.formulas.less(zero, entry), vec![key])
            }
            _ => (entry, vec![key]),
        };
        let fits = self.under(present, |this| this.all_members(mode, &types, |_, at| values[at]))?;
        Ok(self.formulas.implies(present, fits.unwrap_or(Expr::TRUE)))
    }
}
