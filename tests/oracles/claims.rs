//! The verifier must not prove what the JVM refutes.
//!
//! It is driven through its command line, so that `FERRITIC_ORACLE_BINARY` can put another version under test.

use std::process::Command;

use serde_json::Value as Json;

use crate::findings::Findings;
use crate::runs::Outcome;

/// The count of the programs whose result, as the JVM gave it, was proved.
pub const PROVED: &str = "claims proved";

/// A call of a function on literals, in a generated program.
pub struct Call {
    pub name: String,
    pub source: String,
    pub function: String,
    /// Each with its type.
    pub args: Vec<(String, String)>,
    /// How to write a result as a literal, with `#` for the number or the Boolean.
    pub literal: &'static str,
}

impl Call {
    pub fn expression(&self) -> String {
        let args: Vec<&str> = self.args.iter().map(|(arg, _)| arg.as_str()).collect();
        format!("{}({})", self.function, args.join(", "))
    }

    /// The program with a function for each name and postcondition. Its arguments are unknowns that a precondition
    /// fixes, so that the solver must do the work.
    fn with_claims(&self, claims: &[(&str, String)]) -> String {
        let each = |show: &dyn Fn(usize, &str, &str) -> String, separator| {
            self.args.iter().enumerate().map(|(at, (arg, ty))| show(at, arg, ty)).collect::<Vec<_>>().join(separator)
        };
        let params = each(&|at, _, ty| format!("x{at}: {ty}"), ", ");
        let fixed = each(&|at, arg, _| format!("x{at} == {arg}"), " && ");
        let call = format!("{}({})", self.function, each(&|at, _, _| format!("x{at}"), ", "));
        let claims = claims.iter().map(|(name, postcondition)| {
            format!("def {name}({params}) = {{ require({fixed}); {call} }}.ensuring(result => {postcondition})\n")
        });
        format!("{}object Claims {{\n{}}}\n", self.source, claims.collect::<String>())
    }
}

pub fn check(call: &Call, on_the_jvm: &Outcome, findings: &mut Findings) {
    let checked = match on_the_jvm {
        Outcome::Value(value) => check_value(call, &call.literal.replace('#', value)),
        Outcome::Failed(_) => check_failure(call),
        Outcome::Unknown => return,
    };
    match checked {
        Ok(outcome) => findings.count(outcome),
        Err((source, problem)) => {
            findings.fault(&format!("{}-claim", call.name), &source, &format!("{problem}; the JVM {on_the_jvm}"));
        }
    }
}

/// What to count the program as, or else its text and the fault.
type Checked = Result<&'static str, (String, String)>;

fn check_failure(call: &Call) -> Checked {
    let source = call.with_claims(&[("ends", "true".to_string())]);
    match verify(&source, &["--fail-early"])?["verdict"].as_str() {
        Some("valid") => Err((source, "a program that fails is proved".to_string())),
        Some("rejected") => Ok("claims refused"),
        _ => Ok("claims of a program that fails, not proved"),
    }
}

fn check_value(call: &Call, value: &str) -> Checked {
    let (right, wrong) = (("right", format!("result == {value}")), ("wrong", format!("result != {value}")));
    let source = call.with_claims(&[right, wrong.clone()]);
    let report = verify(&source, &["--functions=Claims._", "--check-measures=no", "--auto-induction=false"])?;
    if report["verdict"] == "rejected" {
        return Ok("claims refused");
    }
    let [right_is_proved, wrong_is_proved] = ["Claims.right", "Claims.wrong"].map(|name| {
        let is_claim = |condition: &&Json| condition["function"] == name && condition["kind"] == "postcondition";
        conditions(&report).iter().find(is_claim).expect("a postcondition has a condition")["status"] == "valid"
    });
    if !wrong_is_proved {
        return Ok(if right_is_proved { PROVED } else { "claims not decided" });
    }
    // A proof stands on the rest of the program, so one that does not verify can have both claims proved.
    let source = call.with_claims(&[wrong]);
    if verify(&source, &["--fail-early"])?["verdict"] == "valid" {
        Err((source, "a false claim is proved".to_string()))
    } else if right_is_proved {
        Ok("claims that stand on a condition that fails")
    } else {
        Err((source, "a false claim is proved, in a program that does not verify".to_string()))
    }
}

fn conditions(report: &Json) -> &[Json] {
    report["vcs"].as_array().expect("a report lists its conditions")
}

/// Fails if the verifier crashes.
fn verify(source: &str, flags: &[&str]) -> Result<Json, (String, String)> {
    let binary = std::env::var_os("FERRITIC_ORACLE_BINARY").unwrap_or(env!("CARGO_BIN_EXE_ferritic").into());
    let file = tempfile::Builder::new().suffix(".scala").tempfile().unwrap();
    std::fs::write(file.path(), source).unwrap();
    let mut command = Command::new(binary);
    command.args(["--format=json", "--vc-cache=false", "--config-file=false", "--jobs=1", "--timeout=0.5"]);
    let output = command.arg("--strict-arithmetic=false").args(flags).arg(file.path()).output().expect("it starts");
    let text = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match serde_json::from_str(&text[0]) {
        Ok(report) if !text[0].contains("internal error") => Ok(report),
        _ => {
            let complaint = text.iter().flat_map(|text| text.lines()).find(|line| line.contains("internal error"));
            Err((source.to_string(), format!("the verifier crashes: {}", complaint.unwrap_or(text[1].trim()))))
        }
    }
}
