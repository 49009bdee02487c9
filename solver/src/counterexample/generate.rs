//! Makes up small values, for conditions on which running is quicker than solving.

use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Table, Value};
use ferritic_systemfr::syntax::{Float, Literal, Side};
use num_bigint::BigInt;

use crate::formula::{Presence, Sort, SortKind, Sorts};

/// How deep a value may be beyond its size, to reach constructors with no recursive fields.
const SPARE_DEPTH: u32 = 6;

/// Pseudo-random, and the same at each run.
#[derive(Default)]
pub struct Generator {
    state: u64,
    functions: u32,
    /// Numbers that the condition mentions.
    pub notable: Vec<BigInt>,
    size: usize,
    /// One of them, near which the numbers of this guess lie.
    theme: Option<BigInt>,
}

/// One of the least values of a sort, if one is found.
pub fn simplest(sorts: &mut Sorts, sort: Sort) -> Option<Value> {
    Generator::default().value(sorts, sort)
}

impl Generator {
    /// SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    /// Sets the style of the `count`th guess. Later ones may be larger, and some crowd around a notable number.
    pub fn begin(&mut self, count: u64) {
        let largest = 2 + count.ilog2() as usize;
        self.size = 1 + self.below(if count.is_multiple_of(8) { largest * largest } else { largest });
        self.theme = None;
        if !self.notable.is_empty() && self.below(3) == 0 {
            let drawn = self.below(self.notable.len());
            self.theme = Some(self.notable[drawn].clone());
        }
    }

    /// A value of about as many constructors, at most, as the size of the guess.
    pub fn value(&mut self, sorts: &mut Sorts, sort: Sort) -> Option<Value> {
        self.build(sorts, sort, Room { nodes: self.size, magnitude: self.size, depth: SPARE_DEPTH })
    }

    fn integer(&mut self, magnitude: usize) -> BigInt {
        let (natural, draw) = (BigInt::from(self.below(magnitude + 1)), self.below(5));
        match &self.theme {
            Some(theme) if draw > 0 => theme - natural / 2 + u8::from(magnitude < 8),
            None if draw == 0 => -natural,
            _ => natural,
        }
    }

    /// Mostly tenths, which binary fractions cannot hold.
    fn float(&mut self, magnitude: usize) -> f64 {
        const EDGES: [f64; 8] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -0.0, 1e-320, 1e-45, 3e38, 1e308];
        match self.below(4) {
            _ if magnitude == 0 => 0.0,
            0 => EDGES[self.below(EDGES.len())],
            1 => -(self.below(magnitude * 10) as f64) / 10.0,
            _ => self.below(magnitude * 10) as f64 / 10.0,
        }
    }

    /// Values that differ, as far as their descriptions tell.
    fn distinct(&mut self, sorts: &mut Sorts, sort: Sort, room: Room) -> Vec<Value> {
        let mut values: Vec<Value> = Vec::new();
        let is_flat = sorts.arguments(sort).is_empty() && !sorts.has_constructors(sort);
        for _ in 0..self.below(room.nodes.min(if is_flat { 4 } else { 1 }) + 1) {
            let same = |left: &Value, right: &Value| match (left, right) {
                (Value::Literal(left), Value::Literal(right)) => left == right,
                (Value::Abstract(left), Value::Abstract(right)) => left == right,
                _ => true,
            };
            let value = room.share(2).and_then(|room| self.build(sorts, sort, room));
            let value = value.filter(|value| !values.iter().any(|known| same(known, value)));
            values.extend(value);
        }
        values
    }

    fn build(&mut self, sorts: &mut Sorts, sort: Sort, room: Room) -> Option<Value> {
        Some(match sorts.kind(sort).clone() {
            SortKind::Bool => Value::bool(room.magnitude > 0 && self.below(2) == 0),
            SortKind::Int => Value::int(self.integer(room.magnitude)),
            SortKind::Real => Value::Literal(Literal::Real(self.integer(room.magnitude).into())),
            SortKind::Bits(bits) => Value::Literal(Literal::Bits(bits, bits.wrap(&self.integer(room.magnitude)))),
            SortKind::Float(ty) => Value::Literal(Literal::Float(Float::new(ty, self.float(room.magnitude)))),
            SortKind::String => {
                let length = self.below(room.magnitude.min(3) + 1);
                Value::Literal(Literal::String((0..length).map(|_| u16::from(b'a') + self.below(2) as u16).collect()))
            }
            SortKind::Var(_) | SortKind::Top => Value::Abstract(self.below(room.magnitude.min(3) + 1) as u32),
            SortKind::Boxed(inner) => self.build(sorts, inner, room)?,
            SortKind::Function(params, result) => {
                let inner = room.share(2);
                let mut rows = Vec::new();
                if let ([param], Some(inner)) = (&params[..], inner) {
                    for arg in self.distinct(sorts, *param, room) {
                        rows.push((vec![arg], self.build(sorts, result, inner)?));
                    }
                }
                let otherwise = inner.and_then(|inner| self.build(sorts, result, inner));
                self.functions += 1;
                // Far from the identities that a model gives.
                Value::Table(Arc::new(Table { identity: u32::MAX - self.functions, rows, otherwise }))
            }
            SortKind::Tuple(_) if sort == Sort::UNIT => Value::UNIT,
            SortKind::Tuple(_) => Value::Tuple(self.constructed(sorts, sort, room)?.1.into()),
            SortKind::Sum(_) => {
                let (side, mut inside) = self.constructed(sorts, sort, room)?;
                Value::Inject([Side::Left, Side::Right][side], Arc::new(inside.pop()?))
            }
            SortKind::Data(id, _) => {
                self.constructed(sorts, sort, room).map(|(at, fields)| Value::Data(id, at, fields.into()))?
            }
            SortKind::Array(element) => {
                let length = self.below(room.nodes.min(5) + 1) as u32;
                let entries = (0..length).map(|at| Some((at, self.build(sorts, element, room.share(2)?)?)));
                Value::Array(Arc::new(ArrayValue { length, entries: entries.collect::<Option<_>>()?, rest: None }))
            }
            SortKind::Elements(_) => return None,
            SortKind::Set(element) => Value::Set(self.distinct(sorts, element, room).into()),
            SortKind::Bag(element) => {
                let elements = self.distinct(sorts, element, room);
                Value::Bag(elements.into_iter().map(|element| (element, (1 + self.below(2)).into())).collect())
            }
            SortKind::Map(key, _) => {
                let (keys, value) = (self.distinct(sorts, key, room), sorts.arguments(sort)[1]);
                let entries = keys.into_iter().map(|key| Some((key, self.build(sorts, value, room.share(2)?)?)));
                Value::Map(entries.collect::<Option<_>>()?)
            }
        })
    }

    fn constructed(&mut self, sorts: &mut Sorts, sort: Sort, room: Room) -> Option<(usize, Vec<Value>)> {
        let variants = sorts.variants(sort);
        let branches = |at: usize| variants[at].fields.iter().filter(|field| sorts.has_constructors(**field)).count();
        let mut choices: Vec<(usize, usize)> = (0..variants.len())
            .filter(|at| variants[*at].presence == Presence::Present)
            .map(|at| (at, branches(at)))
            .collect();
        choices.sort_by_key(|choice| choice.1);
        if room.nodes > 0 && !choices.is_empty() {
            // The best of several draws, so that values tend to use their room.
            let drawn = (0..2 + room.nodes / 4).map(|_| self.below(choices.len())).max().unwrap_or(0);
            choices[..=drawn].rotate_right(1);
        }
        choices.into_iter().take(2).find_map(|(at, branches)| {
            let room = room.share(branches.max(1))?;
            let fields = variants[at].fields.iter().map(|field| self.build(sorts, *field, room));
            Some((at, fields.collect::<Option<_>>()?))
        })
    }
}

#[derive(Clone, Copy)]
struct Room {
    nodes: usize,
    magnitude: usize,
    depth: u32,
}

impl Room {
    /// The room of each of several parts.
    fn share(self, parts: usize) -> Option<Room> {
        match self.nodes {
            0 => Some(Room { depth: self.depth.checked_sub(1)?, ..self }),
            nodes => Some(Room { nodes: (nodes - 1).div_ceil(parts), ..self }),
        }
    }
}
