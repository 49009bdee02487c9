//! A condition as a script of its own, in which the solver that reads it does the unfolding.

use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::vc::Vc;

use crate::Limits;
use crate::backend::{Backend, Engine, Failure};
use crate::budget::Budget;
use crate::encode::{Definition, Encoder, ExportStop, Policy};
use crate::error::SmtLibError;
use crate::formula::{Expr, Op};

const HEADER: &str = "; unsat means that the condition holds, provided that the functions defined here terminate.\n";

/// Bounds the encoding, which polymorphic recursion could keep going.
const RESOURCES: u64 = 5_000_000;

pub fn script(program: &Program, vc: &Vc) -> Result<String, SmtLibError> {
    let budget = Budget::new(&Limits { resources: Some(RESOURCES), ..Limits::default() });
    let mut encoder = Encoder::new(program, &budget, Policy::USUAL);
    match encoder.export(vc) {
        Ok(definitions) => print(&mut encoder, &definitions).map_err(|failure| SmtLibError::Unfinished(failure.into())),
        Err(ExportStop::Unreachable) => Ok(format!("{HEADER}(assert false)\n(check-sat)\n")),
        Err(ExportStop::Failed(error)) => Err(error),
    }
}

/// A symbol that needs no quoting, and that neither the standard nor another expression has.
fn symbol(name: &str, expr: Expr) -> String {
    let plain = |character: char| if character.is_ascii_alphanumeric() || character == '.' { character } else { '_' };
    format!("${}${}", name.chars().map(plain).collect::<String>(), expr.index())
}

fn print(encoder: &mut Encoder, definitions: &[Definition]) -> Result<String, Failure> {
    let (mut session, formulas) = (Backend::default().session(false)?, &mut encoder.formulas);
    for (var, input) in &encoder.inputs {
        if matches!(formulas.op(*input), Op::Fresh(_)) {
            session.name(formulas, *input, &symbol(&var.name, *input), false)?;
        }
    }
    for definition in definitions {
        session.name(
            formulas,
            definition.head,
            &symbol(&definition.name, definition.head),
            definition.body.is_some(),
        )?;
    }
    for definition in definitions {
        if let Some(body) = definition.body {
            session.define(formulas, definition.head, body)?;
        }
    }
    // This kind of solver prints its facts as it was given them.
    let solver = session.solver(Engine::Tactics, true, 0)?;
    for fact in &encoder.facts {
        solver.assert(session.term(formulas, *fact)?)?;
    }
    Ok(format!("{HEADER}{}(check-sat)\n", standardise(solver.script(), definitions)))
}

/// Z3 writes a recursive function as an indexed symbol, and may declare a sort after a data type that holds it.
fn standardise(mut script: String, definitions: &[Definition]) -> String {
    for name in definitions.iter().map(|definition| symbol(&definition.name, definition.head)) {
        script = script.replace(&format!("(_ {name} 0)"), &name);
    }
    let (sorts, rest): (Vec<&str>, Vec<&str>) =
        script.split_inclusive('\n').partition(|line| line.starts_with("(declare-sort "));
    [sorts, rest].concat().concat()
}
