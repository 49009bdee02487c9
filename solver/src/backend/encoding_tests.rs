//! An encoding of bit-vectors may lose meaning, but must add none. So whatever is true of some numbers has a model.

use fastrand::Rng;
use ferritic_systemfr::syntax::{BitsType, Program};

use super::{BitsEncoding, CheckOutcome, Engine, Session, StringEncoding, Z3Config};
use crate::budget::Budget;
use crate::formula::{BitShift, Bitwise, Division, Formulas, SmtExpr, Sort, SortKind, range};
use crate::limits::Limits;

const ENCODINGS: [BitsEncoding; 4] =
    [BitsEncoding::BitVectors, BitsEncoding::Integers, BitsEncoding::Mixed, BitsEncoding::Coarse];

/// A formula over unknowns, and the same one over their values, which folds to a literal.
type Twins = [SmtExpr; 2];

struct Generator<'p> {
    formulas: Formulas<'p>,
    random: Rng,
    /// That each unknown has its value.
    facts: Vec<SmtExpr>,
}

impl Generator<'_> {
    fn any_type(&mut self) -> BitsType {
        BitsType { width: self.random.choice([4, 8, 8, 16, 32, 64]).unwrap(), signed: self.random.u8(..4) > 0 }
    }

    fn sort(&mut self, bits: BitsType) -> Sort {
        self.formulas.sorts.intern(SortKind::Bits(bits))
    }

    fn constant(&mut self, bits: BitsType) -> SmtExpr {
        let (least, greatest) = range(bits);
        let values = [least, greatest, (-1).into(), self.random.u8(..9).into(), self.random.i64(..).into()];
        let (sort, value) = (self.sort(bits), self.random.choice(values).unwrap());
        self.formulas.number(sort, value)
    }

    fn number(&mut self, bits: BitsType, depth: u32) -> Twins {
        let sort = self.sort(bits);
        if depth == 0 {
            let value = self.constant(bits);
            let leaf = if self.random.u8(..3) == 0 { value } else { self.formulas.fresh(sort) };
            self.facts.push(self.formulas.equal(leaf, value));
            return [leaf, value];
        }
        let (choice, other_type) = (self.random.u8(..10), self.any_type());
        let left = self.number(if choice == 0 { other_type } else { bits }, depth - 1);
        let right_depth = self.random.u32(..depth);
        let (right, constant) = (self.number(bits, right_depth), self.constant(bits));
        let divisor = self.formulas.number(sort, self.random.u8(1..8));
        let counts = self.formulas.number(sort, bits.width - 1);
        let bitwise = self.random.choice([Bitwise::And, Bitwise::Or, Bitwise::Xor]).unwrap();
        let division = self.random.choice([Division::Quotient, Division::Remainder, Division::Modulo]).unwrap();
        let down = if bits.signed && self.random.bool() { BitShift::RightSigned } else { BitShift::RightUnsigned };
        let direction = if self.random.bool() { BitShift::Left } else { down };
        [0, 1].map(|side| {
            let (formulas, left, right) = (&mut self.formulas, left[side], right[side]);
            match choice {
                0 => formulas.convert(left, sort),
                1 => formulas.add(left, right),
                2 => formulas.subtract(left, right),
                3 => formulas.multiply(constant, left),
                4 => formulas.divide(division, left, divisor),
                5 | 6 => formulas.bitwise(bitwise, left, right),
                7 | 8 => {
                    let count = formulas.bitwise(Bitwise::And, right, counts);
                    formulas.shift(direction, left, count)
                }
                _ => {
                    let is_less = formulas.less(left, right);
                    formulas.conditional(is_less, left, constant)
                }
            }
        })
    }
}

#[test]
fn what_is_true_of_some_numbers_is_never_unsatisfiable() {
    let (program, mut models) = (Program::default(), 0);
    for seed in 0..300 {
        let mut generator =
            Generator { formulas: Formulas::new(&program), random: Rng::with_seed(seed), facts: Vec::new() };
        let bits = generator.any_type();
        let [term, value] = generator.number(bits, 3);
        let Generator { mut formulas, mut facts, .. } = generator;
        assert!(formulas.is_literal(value));
        facts.extend([formulas.equal(term, value), formulas.less_equal(term, value)]);
        let budget = Budget::new(&Limits::default());
        let session = Session::new(&budget);
        for bits in ENCODINGS {
            let strings = StringEncoding::Numbers;
            let mut solver =
                session.solver(Z3Config { engine: Engine::OldArithmetic, bits, strings, extensional: false }, 0);
            facts.iter().for_each(|fact| solver.assert(&mut formulas, *fact).unwrap());
            let outcome = solver.check(&mut formulas, SmtExpr::TRUE, 100_000).unwrap();
            assert!(!matches!(outcome, CheckOutcome::Unsatisfiable), "seed {seed} under {bits:?}");
            models += usize::from(matches!(outcome, CheckOutcome::Satisfiable(_)));
        }
    }
    assert!(models > 1_000, "{models} models");
}
