//! Prints a stage of the pipeline instead of verifying.

use ferritic_systemfr::text::Printer;
use ferritic_systemfr::vc::Vc;

use crate::verify::with_obligations;
use crate::{Input, Options, Report};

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
    with_obligations(input, options, stage == Stage::Derivation, |report, obligations, _| {
        let mut printer = Printer::new(&obligations.program);
        let title = |vc: &Vc| {
            let site = report.locate(vc.site);
            format!("{} in {} at {}:{}:{}", vc.reason.kind.name(), vc.function.name, site.file, site.line, site.column)
                .replace(['\n', '\r'], " ")
        };
        let script = |vc: &Vc| match ferritic_solver::smt_lib(&obligations.program, vc) {
            Ok(script) => format!("; {}\n{script}\n(reset)\n\n", title(vc)),
            Err(why) => format!("; {}\n; left out: {}\n\n", title(vc), why.to_string().replace(['\n', '\r'], " ")),
        };
        match stage {
            Stage::Core => printer.program(),
            Stage::Vcs => obligations.vcs().map(|vc| format!("{}\n{}\n", title(vc), printer.vc(vc))).collect(),
            Stage::Derivation => obligations
                .functions
                .iter()
                .map(|(_, checked)| printer.derivation(&checked.derivation) + "\n")
                .collect(),
            Stage::Smt => obligations.vcs().map(script).collect(),
        }
    })
}
