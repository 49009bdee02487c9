//! Encodes sets, bags, maps and arrays as tables. What holds of all the entries of one, such as that they have the type
//! of its elements, would need a quantifier. It is stated instead at each key that is read; see `accesses`.

use ferritic_systemfr::syntax::Primitive;
use num_traits::ToPrimitive;

use super::accesses::{AccessRule, FirstSearch};
use super::membership::MembershipMode;
use super::symbols::SymbolMeaning;
use super::types::{ClosedType, ClosedTypeKind};
use super::{Encoded, Encoder, NoFormula};
use crate::error::Inexpressible;
use crate::formula::{MAP_ENTRY_PRESENT, Op, Pointwise, SmtExpr, Sort, SortKind};
use crate::tuning;

const NOT_A_COLLECTION: NoFormula = NoFormula::Unsupported(Inexpressible::UnknownTypeAsCollection);

/// The places of the fields of an array's one constructor.
const LENGTH_FIELD: usize = 0;
const ELEMENTS_FIELD: usize = 1;

impl Encoder<'_> {
    /// The value of a primitive on collections, given that its demands are met. `sort` is that of the result.
    pub(super) fn collection_primitive(&mut self, primitive: Primitive, args: &[SmtExpr], sort: Sort) -> Encoded {
        use Primitive as P;
        let zero = self.formulas.number(Sort::INT, 0);
        Ok(match primitive {
            P::EmptyBag | P::EmptyMap => self.formulas.empty(sort),
            P::SetOf => {
                let mut set = self.formulas.empty(sort);
                for element in args {
                    set = self.write(set, *element, SmtExpr::TRUE)?;
                }
                set
            }
            P::SetAdd => self.write(args[0], args[1], SmtExpr::TRUE)?,
            P::SetRemove => self.write(args[0], args[1], SmtExpr::FALSE)?,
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
                let before = self.read(args[0], args[1])?;
                let is_natural = self.formulas.is_natural(args[2]);
                let added = self.formulas.conditional(is_natural, args[2], zero);
                let after = self.formulas.add(before, added);
                self.write(args[0], args[1], after)?
            }
            P::MapUpdated => {
                let (_, entry_sort) = self.table_sorts(sort)?;
                let value_sort = self.formulas.sorts.arguments(entry_sort)[MAP_ENTRY_PRESENT];
                let value = self.coerce(args[2], value_sort);
                let entry = self.formulas.construct(entry_sort, MAP_ENTRY_PRESENT, &[value]);
                self.write(args[0], args[1], entry)?
            }
            P::MapRemoved => {
                let (_, entry_sort) = self.table_sorts(sort)?;
                let entry = self.formulas.absent_entry(entry_sort);
                self.write(args[0], args[1], entry)?
            }
            P::MapContains => {
                let entry = self.read(args[0], args[1])?;
                self.formulas.is(entry, MAP_ENTRY_PRESENT)
            }
            P::MapGet => {
                let entry = self.read(args[0], args[1])?;
                self.field(entry, MAP_ENTRY_PRESENT, 0)
            }
            P::ArrayOf => self.array_of(sort, args)?,
            P::ArrayFill => self.array_fill(sort, args[0], args[1])?,
            P::ArrayLength => self.array_length(args[0])?,
            P::ArrayGet => {
                let elements = self.array_elements(args[0]);
                self.read(elements, args[1])?
            }
            P::ArrayUpdated => {
                let length = self.array_length(args[0])?;
                let elements = self.array_elements(args[0]);
                let updated = self.write(elements, args[1], args[2])?;
                self.formulas.construct(sort, 0, &[length, updated])
            }
            P::Not
            | P::And
            | P::Or
            | P::Equal
            | P::Less
            | P::LessEqual
            | P::Arithmetic(..)
            | P::BitAnd
            | P::BitOr
            | P::BitXor
            | P::BitNot
            | P::Shift(..)
            | P::ToBits(..)
            | P::ToInt
            | P::ToReal
            | P::Float(_)
            | P::Assume
            | P::Reveal
            | P::Cast
            | P::Meets(_)
            | P::Concatenate
            | P::StringLength
            | P::StringCode
            | P::CharString
            | P::Substring => unreachable!("{primitive:?} is no operation on collections"),
        })
    }

    /// The sorts of the keys and of the entries.
    fn table_sorts(&self, table: Sort) -> Encoded<(Sort, Sort)> {
        self.formulas.sorts.table(table).ok_or(NOT_A_COLLECTION)
    }

    /// The table of an array's elements. Any other value is given back as it is.
    pub(super) fn table_of(&mut self, value: SmtExpr) -> SmtExpr {
        if let SortKind::Array(_) = self.formulas.kind(value) { self.array_elements(value) } else { value }
    }

    fn read(&mut self, table: SmtExpr, key: SmtExpr) -> Encoded {
        let (key_sort, entry_sort) = self.table_sorts(self.formulas.sort(table))?;
        let key = self.coerce(key, key_sort);
        self.add_rule_if_bag(table);
        // The read is recorded as it is written, since simplifying it may lose the key.
        let read = self.formulas.node(Op::Select, &[table, key], entry_sort);
        self.record_use(read);
        let Some(entry) = self.formulas.select_searched(table, key) else {
            return Ok(self.formulas.select(table, key));
        };
        if !self.is_dry_run() && !self.inlining.is_for_script {
            self.relate_searches(table, key, entry);
        }
        Ok(entry)
    }

    /// From two searches alone, Z3 would go through all the entries to see that equal keys have the same one. So each
    /// is equated with a read of a constant that stands for the table. A lone search needs no such fact.
    fn relate_searches(&mut self, table: SmtExpr, key: SmtExpr, entry: SmtExpr) {
        let sort = self.formulas.sort(table);
        let first = || FirstSearch { stand_in: self.formulas.fresh(sort), key, entry };
        let first = *self.accesses.first_searches.entry(table).or_insert_with(first);
        if first.key != key {
            for (key, entry) in [(first.key, first.entry), (key, entry)] {
                let in_stand_in = self.formulas.select(first.stand_in, key);
                let is_same = self.formulas.equal(in_stand_in, entry);
                self.add_fact(is_same);
            }
        }
    }

    /// A key that is written counts as read, so that rules and quantifiers are applied to it.
    fn write(&mut self, table: SmtExpr, key: SmtExpr, entry: SmtExpr) -> Encoded {
        let (key_sort, entry_sort) = self.table_sorts(self.formulas.sort(table))?;
        let key = self.coerce(key, key_sort);
        let entry = self.coerce(entry, entry_sort);
        let written = self.formulas.store(table, key, entry);
        let read = self.formulas.node(Op::Select, &[written, key], entry_sort);
        self.record_use(read);
        Ok(written)
    }

    fn combine(&mut self, operation: Pointwise, args: &[SmtExpr]) -> SmtExpr {
        let left = args[0];
        let right = self.coerce(args[1], self.formulas.sort(left));
        self.add_rule_if_bag(left);
        self.add_rule_if_bag(right);
        self.formulas.pointwise(operation, left, right)
    }

    /// To Z3 a bag is any table of integers, so it has to be told that none is negative. For a bag that is computed
    /// from others, that follows.
    fn add_rule_if_bag(&mut self, table: SmtExpr) {
        let is_computed = matches!(self.formulas.op(table), Op::ConstantTable | Op::Store | Op::Pointwise(_));
        if matches!(self.formulas.kind(table), SortKind::Bag(_)) && !is_computed {
            self.add_rule(AccessRule::IsBag, table, SmtExpr::TRUE);
        }
    }

    pub(super) fn state_count_is_natural(&mut self, bag: SmtExpr, key: SmtExpr) {
        let count = self.formulas.select(bag, key);
        let is_natural = self.formulas.is_natural(count);
        self.add_fact(is_natural);
    }

    /// Assumes that two collections, whose `equation` is false here, differ at some key. Arrays may differ in length
    /// instead. The key counts as read.
    pub(super) fn assume_collections_differ(
        &mut self,
        left: SmtExpr,
        right: SmtExpr,
        equation: SmtExpr,
    ) -> Encoded<()> {
        let key_sort = self.formulas.sorts.table(self.formulas.sort(left)).map_or(Sort::INDEX, |(key, _)| key);
        let key = *self.accesses.differing_keys.entry(equation).or_insert_with(|| self.formulas.fresh(key_sort));
        let mut key_is_in_range = SmtExpr::TRUE;
        let mut lengths_differ = SmtExpr::FALSE;
        if let SortKind::Array(_) = self.formulas.kind(left) {
            let left_length = self.array_length(left)?;
            let right_length = self.array_length(right)?;
            let same_length = self.formulas.equal(left_length, right_length);
            key_is_in_range = self.is_index_of(left, key)?;
            lengths_differ = self.formulas.not(same_length);
        }
        let left_table = self.table_of(left);
        let right_table = self.table_of(right);
        let left_entry = self.read(left_table, key)?;
        let right_entry = self.read(right_table, key)?;
        let same_entry = self.formulas.equal(left_entry, right_entry);
        let entries_differ = self.formulas.not(same_entry);
        let differ_at_key = self.formulas.and(key_is_in_range, entries_differ);
        let differ = self.formulas.or(lengths_differ, differ_at_key);
        self.assume(differ)
    }

    fn array_length(&mut self, array: SmtExpr) -> Encoded {
        let SortKind::Array(_) = self.formulas.kind(array) else { return Err(NOT_A_COLLECTION) };
        let length = self.field(array, 0, LENGTH_FIELD);
        let is_natural = self.formulas.is_natural(length);
        self.assume(is_natural)?;
        Ok(length)
    }

    fn array_elements(&mut self, array: SmtExpr) -> SmtExpr {
        self.field(array, 0, ELEMENTS_FIELD)
    }

    pub(super) fn is_index_of(&mut self, array: SmtExpr, index: SmtExpr) -> Encoded {
        let zero = self.formulas.number(Sort::INDEX, 0);
        let length = self.array_length(array)?;
        Ok(self.formulas.in_range(zero, index, length))
    }

    /// The sort of an array's table, and that of its elements.
    fn array_sorts(&mut self, array: Sort) -> (Sort, Sort) {
        let table = self.formulas.sorts.variants(array)[0].fields[ELEMENTS_FIELD];
        (table, self.formulas.sorts.arguments(array)[0])
    }

    fn array_of(&mut self, sort: Sort, elements: &[SmtExpr]) -> Encoded {
        let (table_sort, element_sort) = self.array_sorts(sort);
        let padding = self.uninterpreted(SymbolMeaning::ArrayPadding, &[], element_sort);
        let mut table = self.formulas.node(Op::ConstantTable, &[padding], table_sort);
        for (at, element) in elements.iter().enumerate() {
            let index = self.formulas.number(Sort::INDEX, at);
            table = self.write(table, index, *element)?;
        }
        let length = self.formulas.number(Sort::INDEX, elements.len());
        Ok(self.formulas.construct(sort, 0, &[length, table]))
    }

    /// A constant table would not do, since an array's table must hold the padding out of range.
    fn array_fill(&mut self, sort: Sort, length: SmtExpr, element: SmtExpr) -> Encoded {
        if let Some(length) = self.formulas.as_integer(length).and_then(ToPrimitive::to_usize)
            && length <= tuning::LONGEST_WRITTEN_OUT_ARRAY
        {
            return self.array_of(sort, &vec![element; length]);
        }
        let (table_sort, element_sort) = self.array_sorts(sort);
        let element = self.coerce(element, element_sort);
        let table = self.uninterpreted(SymbolMeaning::FilledTable, &[length, element], table_sort);
        self.add_rule(AccessRule::IsFilled, table, SmtExpr::TRUE);
        Ok(self.formulas.construct(sort, 0, &[length, table]))
    }

    /// States what the table of a filled array holds at one index.
    pub(super) fn state_filled_at(&mut self, table: SmtExpr, index: SmtExpr) {
        let &[length, element] = self.formulas.args(table) else { unreachable!("it is the table of a filled array") };
        let zero = self.formulas.number(Sort::INDEX, 0);
        let in_range = self.formulas.in_range(zero, index, length);
        let entry = self.formulas.select(table, index);
        let is_element = self.formulas.equal(entry, element);
        let fact = self.formulas.implies(in_range, is_element);
        self.add_fact(fact);
    }

    /// Assumes what the type of a collection says of one key.
    pub(super) fn assume_element_type(&mut self, ty: ClosedType, collection: SmtExpr, key: SmtExpr) -> Encoded<()> {
        self.element_fits(MembershipMode::Assumed, ty, collection, key).map(drop)
    }

    /// Whether a collection meets its type at a new key, of which nothing is known.
    pub(super) fn fits_at_fresh_key(&mut self, collection: SmtExpr, ty: ClosedType) -> Encoded {
        let table = self.table_of(collection);
        let (key_sort, _) = self.table_sorts(self.formulas.sort(table))?;
        let key = self.formulas.fresh(key_sort);
        self.read(table, key)?;
        self.element_fits(MembershipMode::Tested, ty, collection, key)
    }

    /// That if the collection has this key, what it holds there has the types that `ty` gives.
    fn element_fits(&mut self, mode: MembershipMode, ty: ClosedType, collection: SmtExpr, key: SmtExpr) -> Encoded {
        use SortKind as K;
        let ClosedTypeKind::Composite(types) = self.types.kind(ty).clone() else { return Err(NOT_A_COLLECTION) };
        let table = self.table_of(collection);
        let entry = self.formulas.select(table, key);
        let (has_key, held) = match self.formulas.kind(collection) {
            K::Set(_) => (entry, vec![key]),
            K::Bag(_) => {
                let zero = self.formulas.number(Sort::INT, 0);
                (self.formulas.less(zero, entry), vec![key])
            }
            K::Map(..) => {
                let has_key = self.formulas.is(entry, MAP_ENTRY_PRESENT);
                (has_key, vec![key, self.field(entry, MAP_ENTRY_PRESENT, 0)])
            }
            K::Array(_) => (self.is_index_of(collection, key)?, vec![entry]),
            K::Bool | K::Int | K::Real | K::Float(_) | K::String | K::Bits(_) => return Err(NOT_A_COLLECTION),
            K::Var(_) | K::Top | K::Function(..) | K::Boxed(_) => return Err(NOT_A_COLLECTION),
            K::Tuple(_) | K::Sum(_) | K::Data(..) | K::Elements(_) => return Err(NOT_A_COLLECTION),
        };
        self.implies_then(has_key, |this| this.all_have_types(mode, &types, |_, at| held[at]))
    }
}
