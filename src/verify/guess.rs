//! Checking what ferritic itself wrote into a program: a measure, a bound or a proof.

use ferritic_systemfr::check::{self, Checked, Checker};
use ferritic_systemfr::syntax::{Program, Var};

/// Whatever the run's options say, a guess must end. `None` if it made the program ill formed.
pub(crate) fn checker_of(program: &Program) -> Option<Checker<'_>> {
    Checker::new(program, check::CheckOptions { termination: true, derivation: false }).ok()
}

/// `None` if the top-level function is ill typed.
pub(crate) fn check_guess(program: &Program, name: Var) -> Option<Checked> {
    let (group, at) = program.place(name)?;
    checker_of(program)?.function(group, at).ok()
}
