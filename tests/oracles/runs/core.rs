//! Runs probes as the core program that desugaring makes of them.

use ferritic_desugar::{ConstructorOrigin, DesugarOptions, Desugared, FunctionOrigin};
use ferritic_source::Diagnostic;
use ferritic_systemfr::eval::{EvalOptions, Stop, Value, call};
use ferritic_systemfr::syntax::Literal;

use super::{OPAQUE, Outcome, applied, float, instance, sorted, string};
use crate::subject::Typed;

const OPTIONS: EvalOptions = EvalOptions { fuel: 1_000_000, check_measures: false };
const LONGEST_ARRAY: u32 = 2_000;

pub fn lower(typed: &Typed) -> Result<Desugared, Vec<Diagnostic>> {
    let options = DesugarOptions { strict_arithmetic: false, check_library: false };
    let desugared = ferritic_desugar::desugar(typed.tree.clone(), &typed.sources, options);
    desugared.map_err(|errors| errors.into_iter().map(Diagnostic::from).collect())
}

pub fn run(typed: &Typed, core: &Desugared) -> Vec<Outcome> {
    let run_one = |probe| {
        let mut origins = core.origins.functions.iter();
        let (function, _) = origins.find(|(_, origin)| **origin == FunctionOrigin::Body(probe)).expect("it is lowered");
        if core.origins.occasions.contains_key(function) {
            return Outcome::Unknown;
        }
        match call(&core.program, *function, Vec::new(), OPTIONS) {
            Ok(value) => show(typed, core, &value).map_or(Outcome::Unknown, Outcome::Value),
            // An induction adds calls that the Scala does not make.
            Err(Stop::Failed(_)) if !core.origins.inductive.is_empty() => Outcome::Unknown,
            Err(Stop::Failed(failure)) => Outcome::Failed(failure.reason.kind.name().to_string()),
            Err(Stop::Stuck(stuck)) => Outcome::Failed(format!("a term that is stuck at {stuck}")),
            Err(Stop::Excluded | Stop::Unrunnable(_) | Stop::OutOfFuel) => Outcome::Unknown,
        }
    };
    typed.probes().into_iter().map(run_one).collect()
}

fn show(typed: &Typed, core: &Desugared, value: &Value) -> Option<String> {
    let show = |part: &Value| show(typed, core, part);
    Some(match value {
        Value::Literal(Literal::Unit) => "()".to_string(),
        Value::Literal(Literal::Bool(truth)) => truth.to_string(),
        Value::Literal(Literal::Int(number) | Literal::Bits(_, number)) => number.to_string(),
        Value::Literal(Literal::Float(number)) => float(number.value()),
        Value::Literal(Literal::Real(number)) => format!("Real({}, {})", number.numer(), number.denom()),
        Value::Literal(Literal::String(units)) => string(units),
        Value::Tuple(parts) => applied("", parts.iter().map(show).collect::<Option<_>>()?),
        Value::Data(data, constructor, fields) => match core.origins.constructors.get(&(*data, *constructor))? {
            ConstructorOrigin::Instance { class, .. } => instance(&typed.tree[*class], fields, show)?,
            ConstructorOrigin::Boxed => show(&fields[0])?,
            ConstructorOrigin::UnknownSubclass(_) => return None,
        },
        Value::Array(array) if array.length <= LONGEST_ARRAY => {
            applied("Array", (0..array.length).map(|at| show(array.get(at)?)).collect::<Option<_>>()?)
        }
        Value::Set(members) => sorted("Set", members.iter().map(show).collect::<Option<_>>()?),
        Value::Bag(counts) => {
            let counted = counts.iter().map(|(member, count)| Some(format!("{} -> {count}", show(member)?)));
            sorted("Bag", counted.collect::<Option<_>>()?)
        }
        Value::Map(entries) => {
            let bound = entries.iter().map(|(key, value)| Some(format!("{} -> {}", show(key)?, show(value)?)));
            sorted("Map", bound.collect::<Option<_>>()?)
        }
        Value::Closure(_) => OPAQUE.to_string(),
        Value::Array(_) | Value::Inject(..) | Value::Abstract(_) | Value::Table(_) => return None,
    })
}
