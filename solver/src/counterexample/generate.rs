//! Makes up small values of any sort, for conditions on which running is quicker than solving. The values are
//! pseudo-random from a fixed seed, so a condition gets the same guesses at each run.

use std::collections::BTreeMap;
use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{Float, Literal, Side};
use num_bigint::BigInt;

use crate::formula::{Presence, Sort, SortKind, Sorts};
use crate::tuning;

/// The source of made-up values. A *guess* is one value for each input, and all its values share a size and a centre.
#[derive(Default)]
pub struct ValueGenerator {
    random_state: u64,
    functions_made: u32,
    /// The numbers that occur in the condition.
    pub mentioned_numbers: Vec<BigInt>,
    /// About how many constructors a value of this guess may have, and how large its numbers may be.
    size: usize,
    /// A mentioned number near which most numbers of this guess lie.
    centre: Option<BigInt>,
}

/// How large the value that is being built may be.
#[derive(Clone, Copy)]
struct SizeLimit {
    /// The constructors that it may still use freely.
    nodes: usize,
    /// The bound on its numbers.
    magnitude: usize,
    /// How many more levels it may have once `nodes` is zero.
    spare_depth: u32,
}

impl SizeLimit {
    /// The limit on each of this many parts, one level down. It is `None` if the value may go no deeper.
    fn for_each_of(self, parts: usize) -> Option<SizeLimit> {
        match self.nodes {
            0 => Some(SizeLimit { spare_depth: self.spare_depth.checked_sub(1)?, ..self }),
            nodes => Some(SizeLimit { nodes: (nodes - 1).div_ceil(parts), ..self }),
        }
    }

    fn for_element(self) -> Option<SizeLimit> {
        self.for_each_of(tuning::ELEMENT_SIZE_DIVISOR)
    }
}

/// One of the smallest values of a sort, if one is found.
pub fn simplest(sorts: &mut Sorts, sort: Sort) -> Option<Value> {
    ValueGenerator::default().value(sorts, sort)
}

impl ValueGenerator {
    /// Draws the size and the centre of the `count`th guess, counting from one.
    pub fn begin_guess(&mut self, count: u64) {
        let usual = tuning::FIRST_GUESS_SIZE + count.ilog2() as usize;
        let largest = if count.is_multiple_of(tuning::GUESSES_PER_LARGE_GUESS) { usual * usual } else { usual };
        self.size = 1 + self.below(largest);
        self.centre = None;
        if !self.mentioned_numbers.is_empty() && self.one_in(tuning::GUESSES_PER_CENTRED_GUESS) {
            let drawn = self.below(self.mentioned_numbers.len());
            self.centre = Some(self.mentioned_numbers[drawn].clone());
        }
    }

    /// A value for the current guess. It is `None` if the sort seems to have no value that is small enough.
    pub fn value(&mut self, sorts: &mut Sorts, sort: Sort) -> Option<Value> {
        let limit = SizeLimit { nodes: self.size, magnitude: self.size, spare_depth: tuning::SPARE_DEPTH };
        self.build(sorts, sort, limit)
    }

    /// A number from zero to just below `bound`. The constants are those that define SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.random_state = self.random_state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.random_state ^ (self.random_state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn up_to(&mut self, greatest: usize) -> usize {
        self.below(greatest + 1)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn build(&mut self, sorts: &mut Sorts, sort: Sort, limit: SizeLimit) -> Option<Value> {
        let magnitude = limit.magnitude;
        Some(match sorts.kind(sort).clone() {
            SortKind::Bool => Value::bool(magnitude > 0 && self.one_in(2)),
            SortKind::Int => Value::int(self.integer(magnitude)),
            SortKind::Real => Value::Literal(Literal::Real(self.integer(magnitude).into())),
            SortKind::Bits(bits) => Value::Literal(Literal::Bits(bits, bits.wrap(&self.integer(magnitude)))),
            SortKind::Float(ty) => Value::Literal(Literal::Float(Float::new(ty, self.float(magnitude)))),
            SortKind::String => {
                let length = self.up_to(magnitude.min(tuning::LONGEST_MADE_UP_STRING));
                let letter = |_| u16::from(b'a') + self.below(tuning::LETTERS_IN_MADE_UP_STRINGS) as u16;
                Value::Literal(Literal::String((0..length).map(letter).collect()))
            }
            SortKind::Var(_) | SortKind::Top => {
                Value::Abstract(self.up_to(magnitude.min(tuning::GREATEST_ABSTRACT_VALUE)) as u32)
            }
            SortKind::Boxed(inner) => self.build(sorts, inner, limit)?,
            SortKind::Function(params, result) => self.function(sorts, &params, result, limit)?,
            SortKind::Tuple(_) if sort == Sort::UNIT => Value::UNIT,
            SortKind::Tuple(_) => {
                let (_, parts) = self.constructed(sorts, sort, limit)?;
                Value::Tuple(parts.into())
            }
            SortKind::Sum(_) => {
                let (side, mut inside) = self.constructed(sorts, sort, limit)?;
                Value::Inject([Side::Left, Side::Right][side], Arc::new(inside.pop()?))
            }
            SortKind::Data(id, _) => {
                let (constructor, fields) = self.constructed(sorts, sort, limit)?;
                Value::Data(id, constructor, fields.into())
            }
            SortKind::Array(element) => {
                let length = self.up_to(limit.nodes.min(tuning::LONGEST_MADE_UP_ARRAY)) as u32;
                let mut entries = BTreeMap::new();
                for at in 0..length {
                    entries.insert(at, self.build(sorts, element, limit.for_element()?)?);
                }
                Value::Array(Arc::new(ArrayValue { length, entries, rest: None }))
            }
            // The table of an array is no value by itself.
            SortKind::Elements(_) => return None,
            SortKind::Set(element) => Value::Set(self.distinct_values(sorts, element, limit).into()),
            SortKind::Bag(element) => {
                let mut entries = Vec::new();
                for element in self.distinct_values(sorts, element, limit) {
                    let count = 1 + self.below(tuning::GREATEST_MADE_UP_COUNT);
                    entries.push((element, count.into()));
                }
                Value::Bag(entries.into())
            }
            SortKind::Map(key_sort, _) => {
                let value_sort = sorts.arguments(sort)[1];
                let mut entries = Vec::new();
                for key in self.distinct_values(sorts, key_sort, limit) {
                    entries.push((key, self.build(sorts, value_sort, limit.for_element()?)?));
                }
                Value::Map(entries.into())
            }
        })
    }

    fn integer(&mut self, magnitude: usize) -> BigInt {
        let natural = BigInt::from(self.up_to(magnitude));
        let is_exception = self.one_in(tuning::INTEGERS_PER_EXCEPTION);
        match &self.centre {
            Some(_) if is_exception => natural,
            // Going down by half as much puts the centre itself among the likeliest numbers.
            Some(centre) => centre - natural / 2 + u8::from(magnitude < tuning::SIZE_FOR_STAYING_BELOW_CENTRE),
            None if is_exception => -natural,
            None => natural,
        }
    }

    fn float(&mut self, magnitude: usize) -> f64 {
        let draw = self.below(tuning::FLOATS_PER_EDGE_CASE);
        if magnitude == 0 {
            return 0.0;
        }
        if draw == 0 {
            return tuning::EDGE_FLOATS[self.below(tuning::EDGE_FLOATS.len())];
        }
        let fraction = self.below(magnitude * tuning::FLOAT_DENOMINATOR) as f64 / tuning::FLOAT_DENOMINATOR as f64;
        if draw == 1 { -fraction } else { fraction }
    }

    /// A table of results. A function of one parameter gets a few rows, and any other is constant.
    fn function(&mut self, sorts: &mut Sorts, params: &[Sort], result: Sort, limit: SizeLimit) -> Option<Value> {
        let mut rows = Vec::new();
        let mut otherwise = None;
        if let Some(result_limit) = limit.for_element() {
            if let [param] = params {
                for arg in self.distinct_values(sorts, *param, limit) {
                    rows.push((vec![arg], self.build(sorts, result, result_limit)?));
                }
            }
            otherwise = self.build(sorts, result, result_limit);
        }
        self.functions_made += 1;
        // The functions of a model are numbered from zero up, so these cannot be taken for one of them.
        let identity = u32::MAX - self.functions_made;
        Some(Value::Table(Arc::new(Table { identity, rows, otherwise })))
    }

    /// Values that are sure to differ. Only simple ones are compared, so there is at most one of any other sort.
    fn distinct_values(&mut self, sorts: &mut Sorts, sort: Sort, limit: SizeLimit) -> Vec<Value> {
        let is_simple = sorts.arguments(sort).is_empty() && !sorts.has_constructors(sort);
        let most = if is_simple { tuning::MOST_MADE_UP_KEYS } else { 1 };
        let mut values: Vec<Value> = Vec::new();
        for _ in 0..self.up_to(limit.nodes.min(most)) {
            if let Some(limit) = limit.for_element()
                && let Some(value) = self.build(sorts, sort, limit)
                && values.iter().all(|known| evidently_differ(known, &value))
            {
                values.push(value);
            }
        }
        values
    }

    /// Picks a constructor, and gives its place and its fields.
    fn constructed(&mut self, sorts: &mut Sorts, sort: Sort, limit: SizeLimit) -> Option<(usize, Vec<Value>)> {
        let variants = sorts.variants(sort);
        let branches: Vec<usize> = (0..variants.len())
            .map(|at| {
                sorts.revealed_fields(sort, at, |_| 0).into_iter().filter(|it| sorts.has_constructors(*it)).count()
            })
            .collect();
        let mut choices: Vec<usize> =
            (0..variants.len()).filter(|at| variants[*at].presence == Presence::Present).collect();
        // The simplest come first, and are taken when no nodes are left.
        choices.sort_by_key(|at| branches[*at]);
        if limit.nodes > 0 && !choices.is_empty() {
            let draws = tuning::LEAST_CONSTRUCTOR_DRAWS + limit.nodes / tuning::NODES_PER_CONSTRUCTOR_DRAW;
            let drawn = (0..draws).map(|_| self.below(choices.len())).max().unwrap_or(0);
            choices[..=drawn].rotate_right(1);
        }
        for constructor in choices.into_iter().take(tuning::CONSTRUCTORS_TRIED) {
            let field_limit = limit.for_each_of(branches[constructor].max(1))?;
            let hidden = |count| self.below(count);
            let fields = sorts.revealed_fields(sort, constructor, hidden);
            let fields = fields.iter().map(|field| self.build(sorts, *field, field_limit));
            if let Some(fields) = fields.collect() {
                return Some((constructor, fields));
            }
        }
        None
    }
}

fn evidently_differ(left: &Value, right: &Value) -> bool {
    if let (Value::Literal(left), Value::Literal(right)) = (left, right) {
        return left != right;
    }
    matches!((left, right), (Value::Abstract(left), Value::Abstract(right)) if left != right)
}
