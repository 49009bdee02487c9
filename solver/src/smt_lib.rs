//! Writes a condition as an SMT-LIB script of its own, so that it can be handed to another tool. Functions are defined
//! with `define-funs-rec`, and the solver that reads the script does the unfolding.

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::backend::{BackendError, BitsEncoding, Engine, Session, StringEncoding, Z3Config};
use crate::budget::Budget;
use crate::encode::{Encoder, ExportStop, ScriptDefinition};
use crate::error::SmtLibError;
use crate::formula::{Op, SmtExpr};
use crate::limits::Limits;
use crate::tuning;

const HEADER: &str = "; unsat means that the condition holds, provided that the functions defined here terminate.\n";

/// A solver with this configuration prints its facts as it was given them.
const PRINTING: Z3Config = Z3Config {
    engine: Engine::Tactics,
    bits: BitsEncoding::BitVectors,
    strings: StringEncoding::Sequences,
    extensional: true,
};

pub fn script(program: &Program, vc: &Vc) -> Result<String, SmtLibError> {
    let budget = Budget::new(&Limits { resources: Some(tuning::SMT_LIB_RESOURCES), ..Limits::default() });
    let mut encoder = Encoder::new(program, &budget, tuning::USUAL_COSTS);
    match encoder.export(vc) {
        Ok(definitions) => {
            print(&mut encoder, &definitions, &budget).map_err(|error| SmtLibError::Unfinished(error.into()))
        }
        Err(ExportStop::Unreachable) => Ok(format!("{HEADER}(assert false)\n(check-sat)\n")),
        Err(ExportStop::Failed(error)) => Err(error),
    }
}

fn print(encoder: &mut Encoder, definitions: &[ScriptDefinition], budget: &Budget) -> Result<String, BackendError> {
    let session = Session::new(budget);
    let mut solver = session.solver(PRINTING, 0);
    let formulas = &mut encoder.formulas;
    for &(var, input) in &encoder.inputs {
        if matches!(formulas.op(input), Op::Fresh(_)) {
            solver.declare(formulas, input, symbol(&var.name, input), false)?;
        }
    }
    // The definitions may call each other, so all are declared before any is given its body.
    for definition in definitions {
        let name = symbol(&definition.name, definition.head);
        solver.declare(formulas, definition.head, name, definition.body.is_some())?;
    }
    for definition in definitions {
        if let Some(body) = definition.body {
            solver.define(formulas, definition.head, body)?;
        }
    }
    for fact in &encoder.facts {
        solver.assert(formulas, *fact)?;
    }
    Ok(format!("{HEADER}{}(check-sat)\n", standardise(solver.script()?, definitions)))
}

/// A symbol that needs no quoting, and that neither the standard nor another expression has.
fn symbol(name: &str, expr: SmtExpr) -> String {
    let plain = |character: char| if character.is_ascii_alphanumeric() || character == '.' { character } else { '_' };
    format!("${}${}", name.chars().map(plain).collect::<String>(), expr.index())
}

/// Mends two things that other solvers reject: Z3 writes a recursive function `f` as `(_ f 0)`, and it may declare a
/// sort after a data type that holds it.
fn standardise(mut script: String, definitions: &[ScriptDefinition]) -> String {
    for definition in definitions {
        let name = symbol(&definition.name, definition.head);
        script = script.replace(&format!("(_ {name} 0)"), &name);
    }
    let lines = script.split_inclusive('\n');
    let (sorts, rest): (String, String) = lines.partition(|line| line.starts_with("(declare-sort "));
    sorts + &rest
}
