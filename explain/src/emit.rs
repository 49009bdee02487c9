//! Prints a stage of the pipeline instead of verifying, for those who want to see what is proved and how.

use ferritic_systemfr::text::Printer;
use ferritic_systemfr::vc::Vc;

use crate::checked::{CheckedProgram, with_checked};
use crate::input::Input;
use crate::options::Options;
use crate::report::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Stage {
    /// The whole System FR program, which `ferritic core` reads.
    Core,
    /// The verification conditions.
    Vcs,
    /// The typing rules applied, by the paper's names.
    Derivation,
    /// Each verification condition as an SMT-LIB script.
    Smt,
}

/// Fails with the report of a rejection.
pub fn emit(input: Input, stage: Stage, options: &Options) -> Result<String, Box<Report>> {
    let options = &Options { keep_going: false, ..options.clone() };
    let printed = with_checked(input, options, stage == Stage::Derivation, |checked| print(&checked, stage));
    printed.map_err(|rejected| rejected.report)
}

fn print(checked: &CheckedProgram, stage: Stage) -> String {
    let obligations = &checked.obligations;
    let mut printer = Printer::new(&obligations.program);
    let title = |vc: &Vc| {
        let site = checked.compilation.locate(vc.site);
        on_one_line(&format!("{} in {} at {site}", vc.reason.kind.name(), vc.function.name))
    };
    let script = |vc: &Vc| match ferritic_solver::smt_lib(&obligations.program, vc) {
        Ok(script) => format!("; {}\n{script}\n(reset)\n\n", title(vc)),
        Err(why) => format!("; {}\n; left out: {}\n\n", title(vc), on_one_line(&why.to_string())),
    };
    match stage {
        Stage::Core => printer.program(),
        Stage::Vcs => obligations.vcs().map(|vc| format!("{}\n{}\n", title(vc), printer.vc(vc))).collect(),
        Stage::Derivation => {
            obligations.functions().map(|(_, function)| printer.derivation(&function.derivation) + "\n").collect()
        }
        Stage::Smt => obligations.vcs().map(script).collect(),
    }
}

/// A line break in a name would end an SMT-LIB comment, and turn the rest into a command.
fn on_one_line(text: &str) -> String {
    text.replace(['\n', '\r'], " ")
}
