//! One table of cases goes through both the evaluator and Z3, which must agree on every result and every demand.

use ferritic_solver::{Decision, Limits, decide};
use ferritic_source::Span;
use ferritic_systemfr::eval::{EvalOptions, Value, evaluate};
use ferritic_systemfr::syntax::{
    Arithmetic, BitsType, Float, FloatOp, FloatType, Kind, Literal, Overflow, Primitive, Program, Reason, Shift, Term,
    TermKind, Type, Var,
};
use ferritic_systemfr::vc::{Context, Entry, Vc};
use num_bigint::BigInt;
use num_rational::BigRational;

const BYTE: BitsType = BitsType { width: 8, signed: true };
const LONG: BitsType = BitsType { width: 64, signed: true };
const ODD: BitsType = BitsType { width: 5, signed: true };
const WIDTHS: [BitsType; 4] = [ODD, BitsType::CHAR, BitsType::INT, LONG];

fn samples(bits: BitsType) -> Vec<Literal> {
    let half = BigInt::from(1) << (bits.width - 1);
    let numbers = [0.into(), 1.into(), (-1).into(), 7.into(), (-3).into(), bits.width.into(), &half - 1, half];
    numbers.iter().map(|number| Literal::Bits(bits, bits.wrap(number))).collect()
}

fn integers() -> Vec<Literal> {
    [0, 1, -1, 2, -2, 7, -7, 128, -129, 1_i64 << 40].map(|number| Literal::Int(number.into())).into()
}

fn literal(literal: &Literal) -> Term {
    Term::new(TermKind::Literal(literal.clone()), Span::default())
}

/// A variable with this value, pinned down in a way that only Z3 sees through.
fn disguise(value: &Literal, context: &mut Context) -> Term {
    let ty = match value {
        Literal::Int(_) => Type::Int,
        Literal::Bits(bits, _) => Type::Bits(*bits),
        Literal::Float(number) => Type::Float(number.ty()),
        Literal::Real(_) => Type::Real,
        _ => Type::String,
    };
    let [operand, twin] = [(); 2].map(|()| declare(&ty, context));
    *context = context.with(Entry::Assume(operand.clone().equals(twin.clone()).and(twin.equals(literal(value)))));
    operand
}

fn declare(ty: &Type, context: &mut Context) -> Term {
    let var = Var::fresh("operand");
    *context = context.with(Entry::Declare(var, ty.clone()));
    Term::var(var, Span::default())
}

/// Bit-vectors go to Z3 as integers, unless something like this is among the facts.
fn bitwise_context() -> Context {
    let mut context = Context::default();
    let [left, right] = [(); 2].map(|()| declare(&Type::Bits(BYTE), &mut context));
    context.with(Entry::Assume(left.clone().binary(Primitive::BitXor, right).equals(left)))
}

fn run(primitive: Primitive, operands: &[Literal]) -> Option<Literal> {
    let term = Term::primitive(primitive, operands.iter().map(literal).collect(), Span::default());
    match evaluate(&Program::default(), &term, EvalOptions { fuel: 1_000, check_measures: false }) {
        Ok(Value::Literal(result)) => Some(result),
        _ => None,
    }
}

/// Each case is tried with every choice of which operands are literals, since the encoder treats those apart.
fn agree(primitive: Primitive, cases: &[Vec<Literal>]) {
    let span = Span::default();
    let mut compared = 0;
    let all = (1 << cases[0].len()) - 1;
    let variants = (0..=all).map(|disguised| (disguised, Context::default())).chain([(all, bitwise_context())]);
    for (disguised, start) in variants {
        for cases in cases.chunks(16) {
            let (mut context, mut goal) = (start.clone(), Term::bool(true, span));
            for operands in cases {
                let operand =
                    |(at, value)| if disguised >> at & 1 == 1 { disguise(value, &mut context) } else { literal(value) };
                let terms: Vec<Term> = operands.iter().enumerate().map(operand).collect();
                for primitive in primitive.demands().map(Primitive::Meets).chain([primitive]) {
                    let Some(expected) = run(primitive, operands) else { continue };
                    goal = goal.and(Term::primitive(primitive, terms.clone(), span).equals(literal(&expected)));
                    compared += 1;
                }
            }
            let decision = |goal| {
                let (function, reason) = (Var::fresh("case"), Reason::new(Kind::Assertion, span));
                let vc = Vc { function, reason, site: span, context: context.clone(), goal };
                decide(&Program::default(), &vc, &Limits { resources: Some(50_000_000), ..Limits::default() })
            };
            let proof = decision(goal.clone());
            assert!(matches!(proof, Decision::Proved(_)), "{proof:?} for {primitive:?} on {cases:?}");
            // A demand that is wrongly encoded as false would make any goal hold.
            let refutation = decision(goal.negated());
            assert!(matches!(refutation, Decision::Refuted { .. }), "{refutation:?} for {primitive:?} on {cases:?}");
        }
    }
    assert!(compared >= cases.len());
}

fn singles(values: &[Literal]) -> Vec<Vec<Literal>> {
    values.iter().map(|value| vec![value.clone()]).collect()
}

fn pairs(left: &[Literal], right: &[Literal]) -> Vec<Vec<Literal>> {
    left.iter().flat_map(|left| right.iter().map(|right| vec![left.clone(), right.clone()])).collect()
}

fn agree_on_arithmetic(values: &[Literal], overflow: Overflow, operations: &[Arithmetic]) {
    agree(Primitive::Arithmetic(Arithmetic::Negate, overflow), &singles(values));
    for operation in operations {
        agree(Primitive::Arithmetic(*operation, overflow), &pairs(values, values));
    }
}

const FIELD: [Arithmetic; 4] = [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply, Arithmetic::Divide];
const RESIDUES: [Arithmetic; 2] = [Arithmetic::Remainder, Arithmetic::Modulo];

#[test]
fn unbounded_numbers() {
    let reals = [(0, 1), (2, 1), (-7, 2), (1, 3)];
    let reals = reals.map(|(over, under)| Literal::Real(BigRational::new(over.into(), under.into())));
    agree_on_arithmetic(&integers(), Overflow::Wraps, &[&FIELD[..], &RESIDUES].concat());
    agree_on_arithmetic(&reals, Overflow::Wraps, &FIELD);
    for comparison in [Primitive::Less, Primitive::LessEqual, Primitive::Equal] {
        agree(comparison, &pairs(&integers(), &integers()));
        agree(comparison, &pairs(&reals, &reals));
    }
}

#[test]
fn bounded_numbers() {
    for values in WIDTHS.map(samples) {
        agree_on_arithmetic(&values, Overflow::Wraps, &[&FIELD[..], &RESIDUES].concat());
        agree_on_arithmetic(&values, Overflow::Fails, &FIELD);
        agree(Primitive::BitNot, &singles(&values));
        for primitive in [Primitive::Less, Primitive::LessEqual, Primitive::BitAnd, Primitive::BitOr, Primitive::BitXor]
        {
            agree(primitive, &pairs(&values, &values));
        }
    }
}

#[test]
fn shifts() {
    for (value, count) in
        [(BitsType::INT, LONG), (LONG, BitsType::INT), (BitsType::CHAR, BYTE), (ODD, BYTE), (LONG, ODD)]
    {
        for direction in [Shift::Left, Shift::Right, Shift::RightUnsigned] {
            for overflow in [Overflow::Wraps, Overflow::Fails] {
                agree(Primitive::Shift(direction, overflow), &pairs(&samples(value)[2..], &samples(count)));
            }
        }
    }
}

#[test]
fn conversions() {
    agree(Primitive::ToReal, &singles(&integers()));
    for target in WIDTHS {
        agree(Primitive::ToInt, &singles(&samples(target)));
        for source in WIDTHS.map(samples).into_iter().chain([integers()]) {
            agree(Primitive::ToBits(target, Overflow::Wraps), &singles(&source));
            agree(Primitive::ToBits(target, Overflow::Fails), &singles(&source));
        }
    }
}

#[test]
fn strings() {
    let texts = ["", "ab", "é\\u{41}", "😀\0"].map(|text| Literal::String(text.encode_utf16().collect()));
    agree(Primitive::Concatenate, &pairs(&texts, &texts));
    agree(Primitive::StringLength, &singles(&texts));
    let units = [0, 65, 0xd83d, 0xffff];
    agree(Primitive::StringCode, &singles(&[&texts[..], &units.map(|it| Literal::String([it].into()))].concat()));
    agree(Primitive::CharString, &singles(&units.map(|it| Literal::Bits(BitsType::CHAR, it.into()))));
    let bounds = pairs(&integers()[..4], &integers()[..4]);
    let ranges =
        texts.iter().flat_map(|text| bounds.iter().map(|bounds| [std::slice::from_ref(text), bounds].concat()));
    agree(Primitive::Substring, &ranges.collect::<Vec<_>>());
}

#[test]
fn floats() {
    use FloatOp as F;
    const TYPES: [FloatType; 2] = [FloatType::F32, FloatType::F64];
    let edges = [f64::NAN, f64::NEG_INFINITY, -0.0, 0.1, 2.5, 1e-42, 0.0, -3.5, 2147483648.0, -1e19, 1e300];
    for ty in TYPES {
        let values = edges.map(|number| Literal::Float(Float::new(ty, number)));
        let tests = [F::IsNaN, F::IsInfinite, F::IsNegative];
        let same_type = [F::Negate, F::Absolute, F::SquareRoot, F::Floor, F::Ceiling, F::Nearest];
        let conversions = TYPES.into_iter().flat_map(|target| [F::Convert(target), F::Truncate(target)]);
        for operation in tests.into_iter().chain(same_type).chain(conversions).chain([F::Encode]) {
            agree(Primitive::Float(operation), &singles(&values));
        }
        for operation in [F::Add, F::Subtract, F::Multiply, F::Divide, F::Equal, F::Less, F::LessEqual] {
            agree(Primitive::Float(operation), &pairs(&values[..4], &values[3..7]));
        }
        agree(Primitive::Float(F::Decode(ty)), &singles(&samples(ty.bits())));
        for bits in [BitsType::CHAR, BitsType::INT, LONG] {
            agree(Primitive::Float(F::Convert(ty)), &singles(&samples(bits)));
        }
    }
}
