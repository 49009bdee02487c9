//! Writes the report in the layout of Stainless's `--json`, for scripts that were written against that.

use ferritic_solver::DoubtCause;
use indexmap::IndexSet;
use serde_json::{Value, json};

use super::words::bindings;
use crate::report::{Condition, Location, Report, Status, Verdict};

impl Report {
    /// `{"verification": [records, functions]}`; for a rejected program, `{}`.
    pub fn to_stainless_json(&self) -> String {
        if self.verdict == Verdict::Rejected {
            return "{}".into();
        }
        let functions: IndexSet<&str> = self.vcs.iter().map(|vc| vc.function.as_str()).collect();
        let identifier = |function: &str| json!({ "name": function.rsplit('.').next(), "gid": functions.get_index_of(function), "id": 0 });
        let surpluses: Vec<_> = self.sources.files().map(|(_, file)| surplus_bytes(&file.text)).collect();
        let record = |vc: &Condition| {
            let [begin, end] = [&vc.location, &self.end_of(&vc.location)].map(|place| point(place, &surpluses));
            json!({
                "id": identifier(&vc.function),
                "pos": { "kind": { "Range": {} }, "begin": begin, "end": end },
                "time": (vc.seconds * 1e3).round() as u64,
                "status": status(vc),
                "solverName": (!vc.cached).then_some("nativez3"),
                "kind": vc.kind,
                "derivedFrom": identifier(&vc.function),
                "smtId": null,
            })
        };
        let records: Vec<Value> = self.vcs.iter().map(record).collect();
        let functions: Vec<Value> = functions.iter().map(|function| identifier(function)).collect();
        format!("{:#}", json!({ "verification": [records, functions] }))
    }
}

/// The offset of each byte by which UTF-8 is longer than the JVM's UTF-16.
fn surplus_bytes(text: &str) -> Vec<usize> {
    text.char_indices().flat_map(|(at, c)| std::iter::repeat_n(at, c.len_utf8() - c.len_utf16())).collect()
}

fn point(location: &Location, surpluses: &[Vec<usize>]) -> Value {
    let offset = location.span.map_or(0, |span| {
        let start = span.start as usize;
        start - surpluses[span.file.0 as usize].partition_point(|at| *at < start)
    });
    let file = std::path::absolute(&location.file).map_or(location.file.clone(), |path| path.display().to_string());
    json!({ "line": location.line, "col": location.column, "point": offset, "file": file })
}

fn status(vc: &Condition) -> Value {
    match (vc.status, &vc.counterexample) {
        (Status::Valid, _) if vc.cached => json!({ "ValidFromCache": {} }),
        (Status::Valid, _) => json!({ "Valid": {} }),
        (_, Some(values)) => json!({ "Invalid": { "reason": format!("counter-example: {}", bindings(values)) } }),
        _ if vc.was_interrupted() => json!({ "Inconclusive": { "reason": "cancelled" } }),
        _ if matches!(vc.doubt, Some(DoubtCause::Timeout)) => json!({ "Inconclusive": { "reason": "timeout" } }),
        _ => json!({ "Inconclusive": { "reason": "unknown" } }),
    }
}
