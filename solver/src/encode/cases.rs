//! Splits a condition on an input that has few possible values, such as `n` under `0 <= n && n < 32`, or under
//! `n == 7 || n == 15 || …`. In each case the input is a literal, so recursion on it simply runs.

use num_bigint::BigInt;

use super::bounds::BoundSide;
use super::{Encoded, Encoder};
use crate::formula::{Op, Sort};
use crate::tuning;

/// A part of a condition. `input` is a place among the declared variables.
#[derive(Clone, Debug)]
pub enum InputCase {
    Whole,
    Equal { input: usize, value: BigInt },
    Outside { input: usize, least: BigInt, greatest: BigInt },
    NoneOf { input: usize, values: Vec<BigInt> },
}

/// The bounds that the facts seem to put on one input.
struct InputRange<'a> {
    input: usize,
    least: &'a BigInt,
    greatest: &'a BigInt,
}

impl Encoder<'_> {
    /// The value of the next declared variable, in this case of the condition.
    pub(super) fn next_input(&mut self, sort: Sort, case: &InputCase) -> Encoded {
        let next = self.inputs.len();
        match case {
            InputCase::Equal { input, value } if *input == next => Ok(self.formulas.number(sort, value.clone())),
            InputCase::Outside { input, least, greatest } if *input == next => {
                let least = self.formulas.number(sort, least.clone());
                let greatest = self.formulas.number(sort, greatest.clone());
                let value = self.formulas.fresh(sort);
                let is_below = self.formulas.less(value, least);
                let is_above = self.formulas.less(greatest, value);
                let is_outside = self.formulas.or(is_below, is_above);
                self.assume(is_outside)?;
                Ok(value)
            }
            InputCase::NoneOf { input, values } if *input == next => {
                let value = self.formulas.fresh(sort);
                for listed in values {
                    let listed = self.formulas.number(sort, listed.clone());
                    let is_listed = self.formulas.equal(value, listed);
                    let is_other = self.formulas.not(is_listed);
                    self.assume(is_other)?;
                }
                Ok(value)
            }
            InputCase::Whole | InputCase::Equal { .. } | InputCase::Outside { .. } | InputCase::NoneOf { .. } => {
                Ok(self.formulas.fresh(sort))
            }
        }
    }

    /// One case is always for all other values, so the proof does not rest on the input being chosen well.
    pub fn split_into_cases(&self) -> Option<Vec<InputCase>> {
        self.split_by_range().or_else(|| (0..self.inputs.len()).find_map(|input| self.split_by_list(input)))
    }

    /// The cases for an input that is tested for being each of many numbers.
    fn split_by_list(&self, input: usize) -> Option<Vec<InputCase>> {
        let (_, value) = self.inputs[input];
        let formulas = &self.formulas;
        let equations =
            formulas.since(0).filter(|it| formulas.op(*it) == Op::Equal && formulas.args(*it).contains(&value));
        let sides = equations.flat_map(|equation| formulas.args(equation));
        let values: Vec<BigInt> = sides.filter_map(|side| formulas.as_integer(*side).cloned()).collect();
        (tuning::FEWEST_LISTED_CASES..=tuning::MOST_CASES as usize).contains(&values.len()).then(|| {
            let listed = values.iter().rev().map(|value| InputCase::Equal { input, value: value.clone() });
            listed.chain([InputCase::NoneOf { input, values: values.clone() }]).collect()
        })
    }

    /// The cases for the input with the smallest range, if that is small enough.
    fn split_by_range(&self) -> Option<Vec<InputCase>> {
        let ranges = (0..self.inputs.len()).filter_map(|input| self.range_of_input(input));
        let InputRange { input, least, greatest } = ranges.min_by_key(|range| range.greatest - range.least)?;
        let last_offset = u32::try_from(greatest - least).ok()?;
        if last_offset >= tuning::MOST_CASES {
            return None;
        }
        // The search takes cases from the end, and so begins with the outside and goes on from the least value.
        let offsets = (0..=last_offset).rev();
        let mut cases: Vec<_> = offsets.map(|offset| InputCase::Equal { input, value: least + offset }).collect();
        cases.push(InputCase::Outside { input, least: least.clone(), greatest: greatest.clone() });
        Some(cases)
    }

    fn range_of_input(&self, input: usize) -> Option<InputRange<'_>> {
        let (_, value) = self.inputs[input];
        let least = self.known_bound(value, BoundSide::Lower)?;
        let greatest = self.known_bound(value, BoundSide::Upper)?;
        Some(InputRange { input, least, greatest })
    }
}
