//! Splits a condition on an input that has few possible values. With a literal, recursion on it simply runs.

use num_bigint::BigInt;

use super::knowledge::End;
use super::{Encoded, Encoder};
use crate::formula::{Expr, Sort};

const MOST_CASES: u32 = 70;

/// A part of a condition. Inputs are given by their places among the declared variables.
#[derive(Clone, Debug)]
pub enum Case {
    Whole,
    Equal { input: usize, value: BigInt },
    Outside { input: usize, least: BigInt, greatest: BigInt },
}

impl Encoder<'_> {
    /// The value of the next input.
    pub(super) fn input(&mut self, sort: Sort, case: &Case) -> Encoded {
        match case {
            Case::Equal { input, value } if *input == self.inputs.len() => {
                Ok(self.formulas.number(sort, value.clone()))
            }
            Case::Outside { input, least, greatest } if *input == self.inputs.len() => {
                let [least, greatest] = [least, greatest].map(|bound| self.formulas.number(sort, bound.clone()));
                let value = self.formulas.fresh(sort);
                let (below, above) = (self.formulas.less(value, least), self.formulas.less(greatest, value));
                let outside = self.formulas.or(below, above);
                self.assume(outside).map(|()| value)
            }
            _ => Ok(self.formulas.fresh(sort)),
        }
    }

    /// Cases that cover everything, whether or not the bounds that suggest them are right.
    pub fn cases(&self) -> Option<Vec<Case>> {
        let ranges =
            self.inputs.iter().enumerate().filter_map(|(input, (_, value))| Some((input, self.bounds(*value)?)));
        let (input, (least, greatest)) = ranges.min_by_key(|(_, (least, greatest))| greatest - least)?;
        let count = u32::try_from(&greatest - &least).ok().filter(|count| *count < MOST_CASES)?;
        let mut cases: Vec<Case> = (0..=count).rev().map(|step| Case::Equal { input, value: &least + step }).collect();
        cases.push(Case::Outside { input, least, greatest });
        Some(cases)
    }

    fn bounds(&self, value: Expr) -> Option<(BigInt, BigInt)> {
        Some((self.bound(value, End::Lower)?.clone(), self.bound(value, End::Upper)?.clone()))
    }
}
