//! Holds the interpreter and the core against the JVM, and against each other.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ferritic::{Input, Verdict};
use ferritic_interpreter::{Check, Stop};

use crate::findings::Findings;
use crate::options;
use crate::runs::interpreter::{Run, like_the_jvm};
use crate::runs::{Outcome, core, interpreter, jvm};
use crate::subject::Subject;

/// The count of the probes on which all three ways gave one value.
pub const ALL_AGREE: &str = "probes with one value in all three";

/// A panic is one more fault, so that a long run goes on after it.
pub fn compare(subject: &Subject, on_the_jvm: &jvm::Runs, findings: &mut Findings) {
    if catch_unwind(AssertUnwindSafe(|| compare_probes(subject, on_the_jvm, findings))).is_err() {
        findings.fault(&subject.name, &subject.texts().concat(), "ferritic panics");
    }
}

fn compare_probes(subject: &Subject, on_the_jvm: &jvm::Runs, findings: &mut Findings) {
    let mut subject = subject.clone();
    let (typed, lowered, refusal) = match subject.compile(core::lower) {
        Ok((typed, lowered)) => (typed, Some(lowered), None),
        Err(message) => match subject.typed() {
            Ok(typed) => (typed, None, Some(message)),
            Err(message) => return findings.refusal("the frontend", &message),
        },
    };
    match &refusal {
        Some(message) => findings.refusal("desugaring", message),
        None => findings.count("accepted"),
    }
    let in_the_core = lowered.map(|lowered| core::run(&typed, &lowered));
    for (at, (probe, run)) in subject.probes.iter().zip(interpreter::run(&typed, like_the_jvm())).enumerate() {
        let jvm = on_the_jvm.as_ref().ok().and_then(|runs| runs.get(&probe.expression));
        if jvm.is_none() {
            findings.count(if on_the_jvm.is_ok() {
                "probes that scalac refuses"
            } else {
                "probes of programs that scalac refuses"
            });
        }
        let jvm = jvm.filter(|_| !run.departs_from_jvm).unwrap_or(&Outcome::Unknown);
        let core = in_the_core.as_ref().map_or(&Outcome::Unknown, |outcomes| &outcomes[at]);
        let alone = Subject { probes: vec![probe.clone()], ..subject.clone() };
        let judged = judge_interpreter(&run, jvm).and_then(|()| judge_core(&alone, &run.outcome, jvm, core));
        match judged {
            Ok(agreement) => findings.count(agreement),
            Err(culprit) => {
                let ours = &run.outcome;
                let problem = format!("{culprit}: the JVM {jvm}, the interpreter {ours}, the core {core}");
                findings.fault(&subject.name, &alone.texts().concat(), &problem);
                break;
            }
        }
    }
}

fn judge_interpreter(run: &Run, jvm: &Outcome) -> Result<(), &'static str> {
    let agrees = match (&run.outcome, jvm) {
        (Outcome::Unknown, _) | (_, Outcome::Unknown) | (Outcome::Failed(_), Outcome::Failed(_)) => true,
        (Outcome::Value(ours), Outcome::Value(theirs)) => ours == theirs,
        (Outcome::Value(_), Outcome::Failed(_)) => false,
        (Outcome::Failed(_), Outcome::Value(_)) => run.stop.as_ref().is_some_and(may_pass_on_the_jvm),
    };
    if agrees { Ok(()) } else { Err("the interpreter differs") }
}

/// A compiled program leaves many contracts out, and has no strict check of the length for `Array.fill`.
fn may_pass_on_the_jvm(stop: &Stop) -> bool {
    let Stop::Failed(failure) = stop else { return false };
    failure.is_nested
        || matches!(
            failure.check,
            Check::Precondition
                | Check::Postcondition
                | Check::Assertion
                | Check::ClassInvariant
                | Check::LoopInvariant
                | Check::Law
                | Check::Refinement
                | Check::ArrayLength
        )
}

/// Gives what to count the probe as. The JVM and the interpreter are known not to contradict each other.
fn judge_core(alone: &Subject, ours: &Outcome, jvm: &Outcome, core: &Outcome) -> Result<&'static str, &'static str> {
    let expected = if *ours == Outcome::Unknown { jvm } else { ours };
    match (expected, core) {
        (Outcome::Unknown, _) => Ok("probes that cannot be compared"),
        (_, Outcome::Unknown) if *ours == Outcome::Unknown || *jvm == Outcome::Unknown => {
            Ok("probes that cannot be compared")
        }
        (_, Outcome::Unknown) => Ok("probes that agree, without the core"),
        (Outcome::Failed(_), Outcome::Failed(_)) => Ok("probes that fail alike"),
        _ if expected == core && ours == jvm => Ok(ALL_AGREE),
        _ if expected == core => Ok("probes that agree, without the JVM or the interpreter"),
        // The evaluator leaves out some of what the checker demands, such as the code that initialises an object.
        _ => match (verdict(alone), expected, core) {
            (Verdict::Rejected, ..) => Ok("probes that the checker refuses"),
            (Verdict::Valid, Outcome::Failed(_), _) => Err("a program that fails is proved"),
            (_, Outcome::Failed(_), _) => Ok("probes whose failure only the verifier sees"),
            _ => Err("the core differs"),
        },
    }
}

fn verdict(subject: &Subject) -> Verdict {
    let files = subject.texts().into_iter().enumerate().map(|(at, text)| (format!("File{at}.scala"), text));
    ferritic::verify(Input::scala(files), &options(false)).verdict
}
