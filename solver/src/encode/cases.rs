//! Splits a condition on an input that has few possible values. With a literal, recursion on it simply runs.

use num_bigint::BigInt;

use super::{Encoded, Encoder};
use crate::formula::{Expr, Op, Sort};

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

    /// The least and the greatest value that the facts allow in so many words.
    fn bounds(&self, value: Expr) -> Option<(BigInt, BigInt)> {
        let formulas = &self.formulas;
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for &fact in &self.facts {
            let denied = formulas.op(fact) == Op::Not;
            let comparison = if denied { formulas.args(fact)[0] } else { fact };
            let (Op::LessEqual, &[left, right]) = (formulas.op(comparison), formulas.args(comparison)) else {
                continue;
            };
            match (formulas.as_integer(left), formulas.as_integer(right)) {
                (Some(bound), _) if right == value && denied => upper.push(bound - 1),
                (Some(bound), _) if right == value => lower.push(bound.clone()),
                (_, Some(bound)) if left == value && denied => lower.push(bound + 1),
                (_, Some(bound)) if left == value => upper.push(bound.clone()),
                _ => {}
            }
        }
        let is_discrete = formulas.sort(value) == Sort::INT || formulas.bits(formulas.sort(value)).is_some();
        lower
            .into_iter()
            .max()
            .zip(upper.into_iter().min())
            .filter(|(least, greatest)| is_discrete && least <= greatest)
    }
}
