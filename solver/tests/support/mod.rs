//! Takes core text to verification conditions, so that the solver is tested with no Scala in between.

use ferritic_source::FileId;
use ferritic_systemfr::check::{CheckOptions, Checker};
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::text;
use ferritic_systemfr::vc::Vc;

pub fn parse(source: &str) -> Program {
    text::parse(FileId(0), source).unwrap_or_else(|error| {
        let rest = source[error.span.start as usize..].lines().next().unwrap_or("");
        panic!("{} at `{rest}`", error.problem)
    })
}

/// The name of each top-level function, and its conditions.
pub fn conditions(program: &Program) -> Vec<(String, Vec<Vc>)> {
    let checker =
        Checker::new(program, CheckOptions { termination: true, derivation: false }).expect("it is well scoped");
    let mut all = Vec::new();
    for group in program.groups() {
        for (at, function) in group.functions.iter().enumerate() {
            let name = function.name.name.to_string();
            let checked = checker.function(group, at).unwrap_or_else(|error| panic!("{name}: {}", error.problem));
            all.push((name, checked.vcs));
        }
    }
    all
}
