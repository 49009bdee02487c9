//! Translates each bit-vector as an integer where it is counted with, and as a circuit where it is masked. Code that packs
//! bits into an array does both, and is hopeless in either translation alone.
//!
//! A byte is stored as a circuit, and anything wider as an integer. The two forms of a byte are tied exactly. Those of a
//! wider value are tied only by two uninterpreted functions, so a proof still holds, but a model may be spurious.

use ferritic_systemfr::syntax::BitsType;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use z3::ast::{BV, Dynamic, Int};

use super::ffi::{BaseSort, Decl, Made, typed};
use super::integers::IntegerTerms;
use super::ranges::Range;
use super::translator::Translator;
use crate::backend::config::has_integer_form;
use crate::formula::{Op, SmtExpr};
use crate::stack::with_stack;
use crate::tuning;

/// The forms of the bit-vectors that have been asked for.
#[derive(Default)]
pub struct Forms<'c> {
    pub numbers: FxHashMap<SmtExpr, Dynamic>,
    circuits: FxHashMap<SmtExpr, Dynamic>,
    natures: FxHashMap<SmtExpr, Nature>,
    conversions: FxHashMap<BitsType, Conversions<'c>>,
}

/// The form in which a bit-vector keeps its meaning. An operation has the greatest nature among its operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nature {
    Either,
    Number,
    Circuit,
}

/// They stand for the circuit of an integer that is in range, and for the integer of a circuit.
#[derive(Clone, Copy)]
struct Conversions<'c> {
    to_circuit: Decl<'c>,
    to_number: Decl<'c>,
}

pub fn is_stored_as_circuit(bits: BitsType) -> bool {
    bits.width <= tuning::WIDEST_STORED_CIRCUIT
}

/// Whether an operator only hands on a bit-vector, in the form in which it is stored.
fn hands_on(op: Op) -> bool {
    matches!(op, Op::Fresh(_) | Op::Symbol(_) | Op::Size(_) | Op::Field(..) | Op::Select | Op::Float(_))
}

impl<'c> Translator<'c> {
    /// The term for a formula, at the sort that [`Translator::sort`] gives it.
    pub fn lower_mixed(&mut self, expr: SmtExpr) -> Made {
        self.sort(self.table.node(expr).sort)?;
        let node = self.table.node(expr);
        let (op, operands) = (node.op, node.args.clone());
        if let Some(bits) = self.table.bits(node.sort)
            && !hands_on(op)
        {
            return if is_stored_as_circuit(bits) { self.circuit(expr) } else { self.number(expr) };
        }
        let is_on_bits = operands.first().is_some_and(|first| self.bits_of(*first).is_some());
        if is_on_bits && matches!(op, Op::Equal | Op::LessEqual) && self.nature_of_all(&operands) != Nature::Number {
            let circuits = self.each(&operands, Self::circuit)?;
            return self.lower_on_circuits(expr, &circuits);
        }
        let reads_numbers = matches!(op, Op::Equal | Op::LessEqual | Op::ProductFits | Op::Convert);
        let args = self.each(&operands, if reads_numbers { Self::number } else { Self::term })?;
        self.lower_with_integers(expr, &args)
    }

    fn bits_of(&self, expr: SmtExpr) -> Option<BitsType> {
        self.table.bits(self.table.node(expr).sort)
    }

    fn each(&mut self, operands: &[SmtExpr], form: fn(&mut Self, SmtExpr) -> Made) -> Made<Vec<Dynamic>> {
        with_stack(|| operands.iter().map(|operand| form(self, *operand)).collect())
    }

    fn keeps_meaning_on_integers(&self, expr: SmtExpr) -> bool {
        let node = self.table.node(expr);
        has_integer_form(node.op, |at| self.table.as_bits(node.args[at]))
    }

    fn nature_of_all(&mut self, operands: &[SmtExpr]) -> Nature {
        with_stack(|| operands.iter().map(|operand| self.nature(*operand)).max().unwrap_or(Nature::Either))
    }

    fn nature(&mut self, expr: SmtExpr) -> Nature {
        let Some(bits) = self.bits_of(expr) else { return Nature::Number };
        if let Some(known) = self.forms.natures.get(&expr) {
            return *known;
        }
        let node = self.table.node(expr);
        let (op, operands) = (node.op, node.args.clone());
        let nature = if hands_on(op) && is_stored_as_circuit(bits) {
            Nature::Either
        } else if matches!(op, Op::Bitwise(_) | Op::Shift(_)) && !self.keeps_meaning_on_integers(expr) {
            Nature::Circuit
        } else if matches!(op, Op::Literal(_) | Op::Bitwise(_) | Op::BitNot | Op::Convert) {
            self.nature_of_all(&operands)
        } else if matches!(op, Op::Shift(_)) {
            self.nature(operands[0])
        } else if op == Op::If {
            self.nature_of_all(&operands[1..])
        } else {
            Nature::Number
        };
        self.forms.natures.insert(expr, nature);
        nature
    }

    /// The integer for a bit-vector. Any other formula has only one term.
    fn number(&mut self, expr: SmtExpr) -> Made {
        let Some(bits) = self.bits_of(expr) else { return self.term(expr) };
        if let Some(known) = self.forms.numbers.get(&expr) {
            return Ok(known.clone());
        }
        let node = self.table.node(expr);
        let (op, operands) = (node.op, node.args.clone());
        let number = if let Some(value) = self.table.as_bits(expr) {
            self.ranges.note(&self.table, expr, bits);
            IntegerTerms { context: self.context, bits }.constant(&value)?.into()
        } else if hands_on(op) && !is_stored_as_circuit(bits) {
            self.term(expr)?
        } else if hands_on(op) || !self.keeps_meaning_on_integers(expr) {
            let circuit = self.circuit(expr)?;
            self.number_of_circuit(&typed(&circuit)?, bits)?
        } else {
            let args = self.each(&operands, Self::number)?;
            self.lower_with_integers(expr, &args)?
        };
        self.forms.numbers.insert(expr, number.clone());
        Ok(number)
    }

    /// The circuit for a bit-vector. Any other formula has only one term.
    fn circuit(&mut self, expr: SmtExpr) -> Made {
        let Some(bits) = self.bits_of(expr) else { return self.term(expr) };
        if let Some(known) = self.forms.circuits.get(&expr) {
            return Ok(known.clone());
        }
        let node = self.table.node(expr);
        let (op, operands) = (node.op, node.args.clone());
        let circuit = if let Some(value) = self.table.as_bits(expr) {
            self.constant_circuit(&value, bits)?.into()
        } else if hands_on(op) && is_stored_as_circuit(bits) {
            self.term(expr)?
        } else if self.is_made_of_circuits(expr, op, &operands) {
            let args = self.each(&operands, Self::circuit)?;
            self.lower_on_circuits(expr, &args)?
        } else {
            let number = self.number(expr)?;
            self.circuit_of_number(&typed(&number)?, &self.ranges.of(expr, bits), bits)?
        };
        self.forms.circuits.insert(expr, circuit.clone());
        Ok(circuit)
    }

    /// Whether the circuit for a bit-vector is best built from those of its operands, and not from its own integer.
    fn is_made_of_circuits(&mut self, expr: SmtExpr, op: Op, operands: &[SmtExpr]) -> bool {
        if op == Op::Add {
            return operands.iter().all(|operand| self.nature(*operand) != Nature::Number);
        }
        matches!(op, Op::If | Op::Shift(_) | Op::BitNot)
            || matches!(op, Op::Bitwise(_) | Op::Convert) && self.nature(expr) != Nature::Number
            || op == Op::Convert && self.bits_of(operands[0]).is_some_and(is_stored_as_circuit)
    }

    fn constant_circuit(&self, value: &BigInt, bits: BitsType) -> Made<BV> {
        let pattern = BitsType { signed: false, ..bits }.wrap(value);
        self.context.numeral(&pattern.to_string(), self.context.base_sort(BaseSort::Bits(bits.width))?)
    }

    fn circuit_of_number(&mut self, number: &Int, range: &Range, bits: BitsType) -> Made {
        let integers = IntegerTerms { context: self.context, bits };
        // The count of a shift has few values, and one test for each ties it exactly.
        if let Some(last) = (&range.greatest - &range.least).to_u32().filter(|last| *last < tuning::MOST_LISTED_VALUES)
        {
            let mut circuit = self.constant_circuit(&range.greatest, bits)?;
            for value in (0..last).map(|offset| &range.least + offset) {
                circuit = number.eq(integers.constant(&value)?).ite(&self.constant_circuit(&value, bits)?, &circuit);
            }
            return Ok(circuit.into());
        }
        if is_stored_as_circuit(bits) {
            return Ok(BV::from_int(number, bits.width).into());
        }
        let Conversions { to_circuit, to_number } = self.conversions(bits)?;
        let circuit = self.context.apply(to_circuit, &[number.clone().into()])?;
        let back: Int = typed(&self.context.apply(to_number, std::slice::from_ref(&circuit))?)?;
        self.side_facts.push(back.eq(number));
        self.tie_zero_and_sign(number, &typed(&circuit)?, bits)?;
        Ok(circuit)
    }

    fn number_of_circuit(&mut self, circuit: &BV, bits: BitsType) -> Made {
        if is_stored_as_circuit(bits) {
            return Ok(Int::from_bv(circuit, bits.signed).into());
        }
        let Conversions { to_circuit, to_number } = self.conversions(bits)?;
        let number = self.context.apply(to_number, &[circuit.clone().into()])?;
        let back: BV = typed(&self.context.apply(to_circuit, std::slice::from_ref(&number))?)?;
        self.side_facts.push(back.eq(circuit));
        self.side_facts.push(IntegerTerms { context: self.context, bits }.in_range(&typed(&number)?)?);
        self.tie_zero_and_sign(&typed(&number)?, circuit, bits)?;
        Ok(number)
    }

    fn tie_zero_and_sign(&mut self, number: &Int, circuit: &BV, bits: BitsType) -> Made<()> {
        let zero = IntegerTerms { context: self.context, bits }.constant(&BigInt::ZERO)?;
        let zeros = self.constant_circuit(&BigInt::ZERO, bits)?;
        self.side_facts.push(number.eq(&zero).iff(circuit.eq(&zeros)));
        if bits.signed {
            self.side_facts.push(number.lt(&zero).iff(circuit.bvslt(&zeros)));
        }
        Ok(())
    }

    fn conversions(&mut self, bits: BitsType) -> Made<Conversions<'c>> {
        if let Some(known) = self.forms.conversions.get(&bits) {
            return Ok(*known);
        }
        let context = self.context;
        let (number, circuit) = (context.base_sort(BaseSort::Int)?, context.base_sort(BaseSort::Bits(bits.width))?);
        let sign = if bits.signed { "signed" } else { "unsigned" };
        let conversions = Conversions {
            to_circuit: context.named_function(&format!("circuit of {sign}"), &[number], circuit)?,
            to_number: context.named_function(&format!("number of {sign}"), &[circuit], number)?,
        };
        self.forms.conversions.insert(bits, conversions);
        Ok(conversions)
    }
}
