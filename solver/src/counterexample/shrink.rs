//! Makes a counterexample smaller, one change at a time, for as long as it still fails. Z3 has no taste for small
//! values, and a person sees the bug far sooner in `List(0, 0)` than in `List(7719, -38, 21238)`.

use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Value};
use ferritic_systemfr::syntax::{Float, Literal};
use num_bigint::BigInt;
use num_traits::Signed;

use super::InputValues;
use crate::tuning;

/// `still_breaks` has to reject values that miss their types, since a smaller value may miss a refinement.
pub fn shrink(inputs: InputValues, still_breaks: impl FnMut(&InputValues) -> bool) -> InputValues {
    let mut shrinker = InputShrinker { inputs, still_breaks, tries_left: tuning::MOST_SHRINKING_TRIES };
    // Shrinking one input may let an earlier one shrink further.
    loop {
        let mut has_shrunk = false;
        for at in 0..shrinker.inputs.len() {
            while shrinker.shrink_once(at) {
                has_shrunk = true;
            }
        }
        if !has_shrunk {
            return shrinker.inputs;
        }
    }
}

/// The smallest failing inputs so far.
struct InputShrinker<F> {
    inputs: InputValues,
    still_breaks: F,
    tries_left: usize,
}

impl<F: FnMut(&InputValues) -> bool> InputShrinker<F> {
    /// Replaces one input by the first smaller value with which the condition still fails, and says whether it did.
    fn shrink_once(&mut self, at: usize) -> bool {
        let current = self.inputs[at].1.clone();
        for candidate in smaller(&current, tuning::DEEPEST_SHRINKING).take(self.tries_left) {
            self.tries_left -= 1;
            self.inputs[at].1 = candidate;
            if (self.still_breaks)(&self.inputs) {
                return true;
            }
        }
        self.inputs[at].1 = current;
        false
    }
}

/// The values that are one change away from this one and smaller, the boldest changes first. They are made on demand,
/// since few are ever tried. Keys and the elements of sets are only dropped and never changed, so they stay distinct.
fn smaller(value: &Value, depth: u32) -> Box<dyn Iterator<Item = Value> + '_> {
    let Some(depth) = depth.checked_sub(1) else { return Box::new(std::iter::empty()) };
    match value {
        Value::Literal(literal) => Box::new(smaller_literals(literal).map(Value::Literal)),
        Value::Tuple(parts) => Box::new(with_one_smaller(parts, depth).map(Value::Tuple)),
        Value::Inject(side, inside) => {
            Box::new(smaller(inside, depth).map(|inside| Value::Inject(*side, Arc::new(inside))))
        }
        Value::Data(id, constructor, fields) => {
            // A field of the same data type, such as the tail of a list, may stand for the whole.
            let subtrees = fields.iter().filter(move |field| matches!(field, Value::Data(other, ..) if other == id));
            let changed = with_one_smaller(fields, depth).map(|fields| Value::Data(*id, *constructor, fields));
            Box::new(subtrees.cloned().chain(changed))
        }
        Value::Set(elements) => Box::new(without_one(elements).map(Value::Set)),
        Value::Bag(entries) => Box::new(without_one(entries).map(Value::Bag)),
        Value::Map(entries) => Box::new(without_one(entries).map(Value::Map)),
        Value::Array(array) => Box::new(smaller_arrays(array, depth).map(|array| Value::Array(Arc::new(array)))),
        Value::Abstract(_) | Value::Table(_) | Value::Closure(_) => Box::new(std::iter::empty()),
    }
}

fn smaller_literals(literal: &Literal) -> Box<dyn Iterator<Item = Literal> + '_> {
    match literal {
        Literal::Int(number) => Box::new(smaller_numbers(number).into_iter().map(Literal::Int)),
        Literal::Bits(bits, number) => {
            let fitting = smaller_numbers(number).into_iter().filter(|number| bits.holds(number));
            Box::new(fitting.map(|number| Literal::Bits(*bits, number)))
        }
        Literal::Float(number) => Box::new(shorter_floats(*number).into_iter().map(Literal::Float)),
        Literal::String(text) => Box::new(without_one(text).map(Literal::String)),
        Literal::Unit | Literal::Bool(_) | Literal::Real(_) => Box::new(std::iter::empty()),
    }
}

/// The very smallest numbers, then fractions of this one, and last its neighbour towards zero.
fn smaller_numbers(number: &BigInt) -> Vec<BigInt> {
    let sign = number.signum();
    let mut candidates = vec![0.into(), 1.into(), (-1).into()];
    candidates.extend(tuning::SHRINKING_MAGNITUDES.map(|magnitude| &sign * magnitude));
    candidates.extend(tuning::SHRINKING_DIVISORS.map(|divisor| number / divisor));
    candidates.push(number - &sign);
    candidates.retain(|candidate| candidate.magnitude() < number.magnitude());
    candidates.dedup();
    candidates
}

/// Floats that are written with fewer characters.
fn shorter_floats(number: Float) -> Vec<Float> {
    let mut texts = Vec::from(["0", "1", "-1"].map(String::from));
    texts.extend(tuning::SHRINKING_DECIMALS.map(|decimals| format!("{:.decimals$e}", number.value())));
    let mut candidates: Vec<Float> = texts.iter().filter_map(|text| Float::parse(number.ty(), text)).collect();
    candidates.retain(|candidate| candidate.to_string().len() < number.to_string().len());
    candidates
}

fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Arc<[T]>> {
    (0..items.len()).map(|at| [&items[..at], &items[at + 1..]].concat().into())
}

fn with_one_smaller(parts: &[Value], depth: u32) -> impl Iterator<Item = Arc<[Value]>> {
    (0..parts.len()).flat_map(move |at| {
        let with_part = move |part| [&parts[..at], &[part], &parts[at + 1..]].concat().into();
        smaller(&parts[at], depth).map(with_part)
    })
}

fn smaller_arrays(array: &ArrayValue, depth: u32) -> impl Iterator<Item = ArrayValue> {
    let lengths = smaller_numbers(&array.length.into()).into_iter().filter_map(|length| u32::try_from(length).ok());
    let shorter = lengths.map(|length| {
        let entries = array.entries.range(..length).map(|(at, entry)| (*at, entry.clone())).collect();
        ArrayValue { length, entries, rest: array.rest.clone() }
    });
    let with_entry = |at: u32, entry| {
        let mut array = array.clone();
        array.entries.insert(at, entry);
        array
    };
    let with_smaller_entry = array
        .entries
        .iter()
        .flat_map(move |(at, entry)| smaller(entry, depth).map(move |entry| with_entry(*at, entry)));
    let smaller_rests = array.rest.iter().flat_map(move |rest| smaller(rest, depth));
    let with_smaller_rest = smaller_rests.map(|rest| ArrayValue { rest: Some(rest), ..array.clone() });
    shorter.chain(with_smaller_entry).chain(with_smaller_rest)
}
