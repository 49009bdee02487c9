//! Runs probes in ferritic's interpreter.

use ferritic_frontend::tree::{Annotation, Function, FunctionKind, Program};
use ferritic_interpreter::{
    Check, Dispatch, Hidden, Interpreter, Options, Parts, SkippedPart, Stop, Termination, Value,
};

use super::{OPAQUE, Outcome, applied, float, instance, sorted, string};
use crate::subject::Typed;

/// A larger value, such as one that holds itself, is not shown.
const MOST_PARTS: usize = 2_000;

pub struct Run {
    pub outcome: Outcome,
    pub stop: Option<Stop>,
    /// Whether a precondition or a class invariant could not be run, so that the inputs may break it.
    pub is_admitted_blindly: bool,
    /// Whether the JVM would do something else by design: run `@extern` code, compute an `@inline val` early, or compare
    /// functions by identity.
    pub departs_from_jvm: bool,
}

/// As a compiled program runs: with wrap-around, and with all the contracts that it passes.
pub fn like_the_jvm() -> Options {
    let (strict_arithmetic, nested_contracts, skip_hidden_code) = (false, true, false);
    Options { fuel: 50_000, strict_arithmetic, nested_contracts, skip_hidden_code, ..Options::default() }
}

/// With every check that the verifier makes.
pub fn like_the_verifier(strict_arithmetic: bool) -> Options {
    Options { strict_arithmetic, termination: Termination::Measures, ..like_the_jvm() }
}

/// Each probe starts afresh, with no object initialised.
pub fn run(typed: &Typed, options: Options) -> Vec<Run> {
    let mut interpreter = Interpreter::new(typed.code(), options);
    let is_inline_val = |it: &Function| it.kind == FunctionKind::Val && it.annotations.has(Annotation::Inline);
    let has_inline_val = typed.code().functions().any(|it| typed.code().is_users(it.span) && is_inline_val(it));
    let run_one = |probe| {
        interpreter.restart(options);
        let result = interpreter.call(probe, None, Vec::new(), Dispatch::Virtual);
        let outcome = match &result {
            Ok(value) => {
                let mut shower = Shower { interpreter: &mut interpreter, tree: &typed.tree, parts_left: MOST_PARTS };
                shower.show(value).map_or(Outcome::Unknown, Outcome::Value)
            }
            Err(Stop::Failed(failure)) => Outcome::Failed(format!("{:?}", failure.check)),
            Err(Stop::IllTyped(_)) => Outcome::Failed("an ill-typed value".to_string()),
            Err(_) => Outcome::Unknown,
        };
        let departs_from_jvm = has_inline_val
            || interpreter.functions_found_equal().is_some()
            || interpreter.skipped().iter().any(|skipped| matches!(skipped.cause, Hidden::Extern(_)));
        let demands = [Check::Precondition, Check::ClassInvariant].map(SkippedPart::Clause);
        let is_admitted_blindly = interpreter.skipped().iter().any(|skipped| demands.contains(&skipped.part));
        Run { outcome, is_admitted_blindly, stop: result.err(), departs_from_jvm }
    };
    typed.probes().into_iter().map(run_one).collect()
}

struct Shower<'a, 'p> {
    interpreter: &'a mut Interpreter<'p>,
    tree: &'p Program,
    parts_left: usize,
}

impl<'p> Shower<'_, 'p> {
    fn show(&mut self, value: &Value<'p>) -> Option<String> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        let Some(parts) = self.interpreter.parts_of(value).ok()? else { return atom(value) };
        let tree = self.tree;
        let mut show = |part: &Value<'p>| self.show(part);
        Some(match parts {
            Parts::Tuple(parts) => applied("", parts.iter().map(show).collect::<Option<_>>()?),
            // The JVM does not run the code that writes to a ghost field.
            Parts::Instance { class, .. }
                if tree[class].fields.iter().any(|field| field.annotations.has(Annotation::Ghost)) =>
            {
                return None;
            }
            Parts::Instance { class, parameters, .. } => instance(&tree[class], &parameters, show)?,
            Parts::Array { length, listed, rest } => {
                let element = |at| listed.iter().find(|(own, _)| *own == at).map(|(_, value)| value).or(rest.as_ref());
                applied("Array", (0..length).map(|at| show(element(at)?)).collect::<Option<_>>()?)
            }
            Parts::Set(members) => sorted("Set", members.iter().map(show).collect::<Option<_>>()?),
            Parts::Bag(counts) => {
                let counted = counts.iter().map(|(member, count)| Some(format!("{} -> {count}", show(member)?)));
                sorted("Bag", counted.collect::<Option<_>>()?)
            }
            Parts::Map(entries) => {
                let bound = entries.iter().map(|(key, value)| Some(format!("{} -> {}", show(key)?, show(value)?)));
                sorted("Map", bound.collect::<Option<_>>()?)
            }
            Parts::MutableMap { .. } => return None,
        })
    }
}

fn atom(value: &Value) -> Option<String> {
    Some(match value {
        Value::Unit => "()".to_string(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Integer(_, number) => number.to_string(),
        Value::Float(number) => float((*number).into()),
        Value::Double(number) => float(*number),
        Value::Real(number) => format!("Real({}, {})", number.numer(), number.denom()),
        Value::String(units) => string(units),
        Value::Function(_) => OPAQUE.to_string(),
        Value::Null => "null".to_string(),
        _ => return None,
    })
}
