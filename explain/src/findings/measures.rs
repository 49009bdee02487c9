//! Writes an inferred measure as the arguments of a `decreases` clause, so that the user can read it and paste it in.

use ferritic_frontend::code::{Code, as_operand};
use ferritic_frontend::tree::Owner;
use ferritic_prove::Obligations;
use ferritic_systemfr::syntax::{
    Arithmetic, Function, Literal, Param, Primitive, Program, Rewriter, SizeOf, Substitution, Term, TermKind as K,
    Type, Var,
};
use ferritic_systemfr::text::Printer;
use itertools::Itertools;

use crate::compilation::Compilation;
use crate::report::InferredMeasure;

/// How to write the distance `if (low <= high) high - low + 1 else 0`, which inference makes total.
#[derive(Clone, Copy, PartialEq)]
enum Distance {
    /// `high - low`
    Gap,
    /// `high - low + 1`
    GapAndOne,
    /// With the `if`.
    Exact,
}

pub(crate) fn inferred_measures(compilation: &Compilation, obligations: &Obligations) -> Vec<InferredMeasure> {
    if obligations.measured.is_empty() {
        return Vec::new();
    }
    let program = &obligations.program;
    let mut printer = Printer::new(program);
    let entry = |function: &Function| {
        printer.forget_locals();
        let spellings = compilation.code().map_or(Vec::new(), |code| spellings(program, code, function));
        InferredMeasure {
            function: function.name.name.to_string(),
            measure: function.signature.measure.iter().map(|part| printer.term(part)).join(", "),
            scala: spellings.last().cloned(),
            location: compilation.locate(function.span),
            spellings,
        }
    };
    obligations.measured.iter().map(entry).collect()
}

/// The last is the measure itself. Those before it are what a person would write, and may be wrong.
fn spellings(program: &Program, code: Code, function: &Function) -> Vec<String> {
    let spelling = |distance| {
        let speller = Speller { program, code, params: &function.signature.params, distance };
        let parts = function.signature.measure.iter().map(|part| speller.component(part));
        Some(parts.collect::<Option<Vec<_>>>()?.join(", "))
    };
    let all: Option<Vec<_>> = [Distance::Gap, Distance::GapAndOne, Distance::Exact].map(spelling).into_iter().collect();
    all.unwrap_or_default().into_iter().dedup().collect()
}

/// Each method gives `None` for a term that Scala cannot say.
struct Speller<'a> {
    program: &'a Program,
    code: Code<'a>,
    params: &'a [Param],
    distance: Distance,
}

impl Speller<'_> {
    /// In a `decreases`, data stands for its size.
    fn component(&self, term: &Term) -> Option<String> {
        match term.kind() {
            K::Size(_, of) if !self.is_integer(of) => self.term(of),
            _ => self.term(term),
        }
    }

    fn is_integer(&self, term: &Term) -> bool {
        let is_integer = |ty: &Type| matches!(ty.unrefined(), Type::Int | Type::Nat);
        let declared = |var: Var| self.params.iter().any(|param| param.var == var && is_integer(&param.ty));
        match term.kind() {
            K::Field { data, constructor, field, .. } => {
                is_integer(&self.program.data(*data).constructors[*constructor].fields[*field].ty)
            }
            _ => term.as_var().is_some_and(declared),
        }
    }

    fn operand(&self, term: &Term) -> Option<String> {
        self.term(term).map(as_operand)
    }

    fn term(&self, term: &Term) -> Option<String> {
        Some(match term.kind() {
            K::Var(var) => var.name.to_string(),
            K::Literal(Literal::Int(number) | Literal::Bits(_, number)) => number.to_string(),
            K::Project(tuple, at) => format!("{}._{}", self.operand(tuple)?, at + 1),
            K::Field { of, data, constructor, field } => {
                let name = self.program.data(*data).constructors[*constructor].fields[*field].var.name;
                format!("{}.{name}", self.operand(of)?)
            }
            K::Size(SizeOf::Whole, of) if self.is_integer(of) => {
                format!("if ({0} < 0) -{0} else {0}", self.operand(of)?)
            }
            K::Size(_, of) => format!("{}.size", self.operand(of)?),
            K::Let { var, value, body, .. } => self.term(&Substitution::of_term(*var, value.clone()).term(body))?,
            K::If(_, then, _) if let (Some(gap), Distance::Gap) = (gap_of(then), self.distance) => self.term(gap)?,
            K::If(_, then, _) if gap_of(then).is_some() && self.distance == Distance::GapAndOne => self.term(then)?,
            K::If(test, then, otherwise) => {
                format!("if ({}) {} else {}", self.term(test)?, self.branch(then)?, self.branch(otherwise)?)
            }
            K::Primitive(primitive, _, operands) => {
                self.primitive(*primitive, operands).or_else(|| self.written(term))?
            }
            K::Apply(callee, args) => self.call(callee, args).or_else(|| self.written(term))?,
            _ => self.written(term)?,
        })
    }

    fn call(&self, callee: &Term, args: &[Term]) -> Option<String> {
        let name = callee.as_callee()?.0.name;
        let function = self.code.functions().find(|function| function.qualified_name == *name)?;
        let (callee, args) = match (function.owner, args) {
            (Owner::Class(_), [receiver, args @ ..]) => {
                (format!("{}.{}", self.operand(receiver)?, function.name), args)
            }
            _ => (function.qualified_name.clone(), args),
        };
        let args = args.iter().map(|arg| self.term(arg)).collect::<Option<Vec<_>>>()?;
        Some(if args.is_empty() { callee } else { format!("{callee}({})", args.join(", ")) })
    }

    fn branch(&self, term: &Term) -> Option<String> {
        match term.kind() {
            K::Literal(Literal::Int(number)) => Some(format!("BigInt({number})")),
            K::Literal(Literal::Bits(bits, number)) if bits.width > 32 => Some(format!("{number}L")),
            _ => self.term(term),
        }
    }

    fn primitive(&self, primitive: Primitive, operands: &[Term]) -> Option<String> {
        let symbol = match (primitive, operands) {
            (Primitive::ToBits(..), [number]) if self.distance != Distance::Exact => return self.term(number),
            (Primitive::ToBits(bits, _), [number]) if bits.width <= 64 => {
                return Some(format!("{}.toLong", self.operand(number)?));
            }
            (Primitive::ToBits(..) | Primitive::ToInt, [number]) => {
                return Some(format!("BigInt({})", self.term(number)?));
            }
            (Primitive::StringLength, [text]) => return Some(format!("{}.bigLength()", self.operand(text)?)),
            (Primitive::LessEqual, [low, high]) => return Some(format!("{} <= {}", self.term(low)?, self.term(high)?)),
            (Primitive::Arithmetic(Arithmetic::Add, _), _) => "+",
            (Primitive::Arithmetic(Arithmetic::Subtract, _), _) => "-",
            _ => return None,
        };
        let left = self.term(operands.first()?)?;
        let left = if left.starts_with("if ") { as_operand(left) } else { left };
        Some(format!("{left} {symbol} {}", self.operand(operands.get(1)?)?))
    }

    /// For a term that was taken from the user's code.
    fn written(&self, term: &Term) -> Option<String> {
        self.code.expr_at(term.span()).map(|expr| self.code.quote(expr.span)).filter(|text| !text.ends_with("..."))
    }
}

fn gap_of(distance: &Term) -> Option<&Term> {
    match distance.kind() {
        K::Primitive(Primitive::Arithmetic(Arithmetic::Add, _), _, operands) => operands.first(),
        _ => None,
    }
}
