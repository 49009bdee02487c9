//! Has scalac confirm how a program was read, and puts the outcome into the report.

use std::path::Path;
use std::time::Instant;

use ferritic_crosscheck::{Failure, Launcher, Scalac, compare};
use ferritic_solver::Cancellation;

use crate::compilation::Compilation;
use crate::report::{CrossCheck, Message, NotCompared, Report};

/// Each difference, and whatever keeps the check from running, becomes an error. A core program has no Scala to check.
pub fn cross_check(compilation: &Compilation, compiler: &Path, cancellation: &Cancellation, report: &mut Report) {
    let Some(code) = compilation.code() else { return };
    let start = Instant::now();
    let launcher = Launcher { program: compiler, is_cancelled: &|| cancellation.is_cancelled() };
    let outcome = Scalac::prepare(launcher).and_then(|mut scalac| {
        let reading = scalac.read(code.sources)?;
        Ok((compare(code.tree, code.sources, &reading)?, reading.version))
    });
    match outcome {
        Ok((comparison, version)) => {
            let mut not_compared = Vec::new();
            for omitted in comparison.omissions {
                let (reason, name) = omitted.problem;
                not_compared.push(NotCompared {
                    name,
                    reason: reason.to_string(),
                    location: compilation.locate(omitted.span),
                });
            }
            report.errors.extend(compilation.messages(comparison.differences));
            report.cross_check = Some(CrossCheck {
                version,
                references: comparison.references,
                definitions: comparison.definitions,
                not_compared,
                seconds: start.elapsed().as_secs_f64(),
            });
        }
        Err(Failure::Refused(refusals)) => report.errors.extend(compilation.messages(refusals)),
        Err(failure) => report.errors.push(Message::about_path(Path::new(""), failure)),
    }
}
