//! Makes a counterexample smaller, one change at a time, for as long as it still fails.

use std::sync::Arc;

use ferritic_systemfr::eval::{ArrayValue, Value};
use ferritic_systemfr::syntax::{Float, Literal};
use num_bigint::BigInt;
use num_traits::Signed;

use super::Inputs;

const MOST_ATTEMPTS: usize = 400;
/// How far down a value changes are tried.
const DEEPEST_CHANGE: u32 = 24;

/// `still_breaks` also rejects values of the wrong type.
pub fn shrink(mut inputs: Inputs, mut still_breaks: impl FnMut(&Inputs) -> bool) -> Inputs {
    let mut attempts = 0;
    let mut improved = true;
    while std::mem::take(&mut improved) {
        for at in 0..inputs.len() {
            'value: loop {
                let current = inputs[at].1.clone();
                for candidate in smaller(&current, DEEPEST_CHANGE) {
                    attempts += 1;
                    if attempts > MOST_ATTEMPTS {
                        break;
                    }
                    inputs[at].1 = candidate;
                    if still_breaks(&inputs) {
                        improved = true;
                        continue 'value;
                    }
                }
                inputs[at].1 = current;
                break;
            }
        }
    }
    inputs
}

type Candidates<'a, T = Value> = Box<dyn Iterator<Item = T> + 'a>;

fn smaller_numbers(number: &BigInt) -> impl Iterator<Item = BigInt> + use<> {
    let sign = number.signum();
    let mut all = vec![0.into(), 1.into(), (-1).into(), &sign * 2, &sign * 3, number / 256, number / 2, number - &sign];
    all.retain(|candidate| candidate.magnitude() < number.magnitude());
    all.dedup();
    all.into_iter()
}

/// Numbers that are written with fewer characters.
fn shorter_floats(number: Float) -> impl Iterator<Item = Float> {
    let rounded = [0, 2, 6].map(|digits| format!("{:.digits$e}", number.value()));
    let texts = ["0", "1", "-1"].map(String::from).into_iter().chain(rounded);
    let candidates = texts.filter_map(move |text| Float::parse(number.ty(), &text));
    candidates.filter(move |candidate| candidate.to_string().len() < number.to_string().len())
}

fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|at| [&items[..at], &items[at + 1..]].concat())
}

fn with_one_smaller(parts: &[Value], depth: u32) -> impl Iterator<Item = Arc<[Value]>> {
    (0..parts.len()).flat_map(move |at| {
        smaller(&parts[at], depth).map(move |part| [&parts[..at], &[part], &parts[at + 1..]].concat().into())
    })
}

/// Keys and elements of sets stay as they are, so that they stay distinct.
fn smaller(value: &Value, depth: u32) -> Candidates<'_> {
    let Some(depth) = depth.checked_sub(1) else { return Box::new(std::iter::empty()) };
    match value {
        Value::Literal(Literal::Int(number)) => Box::new(smaller_numbers(number).map(Value::int)),
        Value::Literal(Literal::Bits(bits, number)) => {
            let fitting = smaller_numbers(number).filter(|number| bits.holds(number));
            Box::new(fitting.map(|number| Value::Literal(Literal::Bits(*bits, number))))
        }
        Value::Literal(Literal::Float(number)) => {
            Box::new(shorter_floats(*number).map(|number| Value::Literal(Literal::Float(number))))
        }
        Value::Literal(Literal::String(text)) => {
            Box::new(without_one(text).map(|text| Value::Literal(Literal::String(text.into()))))
        }
        Value::Tuple(parts) => Box::new(with_one_smaller(parts, depth).map(Value::Tuple)),
        Value::Inject(side, inside) => {
            Box::new(smaller(inside, depth).map(|inside| Value::Inject(*side, Arc::new(inside))))
        }
        Value::Data(id, constructor, fields) => {
            let parts = fields.iter().filter(move |field| matches!(field, Value::Data(other, ..) if other == id));
            Box::new(
                parts
                    .cloned()
                    .chain(with_one_smaller(fields, depth).map(|fields| Value::Data(*id, *constructor, fields))),
            )
        }
        Value::Set(elements) => Box::new(without_one(elements).map(|elements| Value::Set(elements.into()))),
        Value::Bag(entries) => Box::new(without_one(entries).map(|entries| Value::Bag(entries.into()))),
        Value::Map(entries) => Box::new(without_one(entries).map(|entries| Value::Map(entries.into()))),
        Value::Array(array) => Box::new(smaller_arrays(array, depth).map(|array| Value::Array(Arc::new(array)))),
        Value::Literal(_) | Value::Abstract(_) | Value::Table(_) | Value::Closure(_) => Box::new(std::iter::empty()),
    }
}

fn smaller_arrays(array: &ArrayValue, depth: u32) -> impl Iterator<Item = ArrayValue> {
    let shorter = smaller_numbers(&array.length.into()).filter_map(|length| u32::try_from(length).ok()).map(|length| {
        let entries = array.entries.range(..length).map(|(at, entry)| (*at, entry.clone())).collect();
        ArrayValue { length, entries, rest: array.rest.clone() }
    });
    let simpler = array.entries.iter().flat_map(move |(at, entry)| {
        smaller(entry, depth).map(|entry| {
            let mut array = array.clone();
            array.entries.insert(*at, entry);
            array
        })
    });
    let simpler_rest = array.rest.iter().flat_map(move |rest| smaller(rest, depth));
    shorter.chain(simpler).chain(simpler_rest.map(|rest| ArrayValue { rest: Some(rest), ..array.clone() }))
}
