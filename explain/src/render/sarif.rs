//! Writes the report in SARIF 2.1.0, which code-scanning services read.
//!
//! GitHub rejects a whole upload for one result with no location. So a result that has no place in the user's files
//! stands at the top of the first one.

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use super::uri::uri_of_path;
use super::words::{details, focus, headline, marks};
use crate::report::{Condition, Location, Message, Report, Status, Verdict};

/// In a SARIF message, braces make a placeholder and brackets a link.
fn text(plain: &str) -> Value {
    let escaped = plain.replace('{', "{{").replace('}', "}}").replace('[', "\\[").replace(']', "\\]");
    json!({ "text": escaped })
}

impl Report {
    /// One result for each error, warning and condition that is not valid.
    pub fn to_sarif(&self) -> String {
        let errors = self.errors.iter().map(|error| self.sarif_message("rejected", "error", error));
        let warnings = self.warnings.iter().map(|warning| self.sarif_message("warning", "warning", warning));
        let results = errors.chain(warnings).chain(self.failures().map(|vc| self.sarif_failure(vc))).collect_vec();
        let rules = results.iter().filter_map(|result| result["ruleId"].as_str()).unique();
        let rules = rules.map(|id| json!({ "id": id, "shortDescription": text(&id.replace('-', " ")) })).collect_vec();
        let run = json!({
            "tool": { "driver": { "name": "ferritic", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{ "executionSuccessful": self.verdict != Verdict::Rejected }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        });
        let schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
        format!("{:#}", json!({ "$schema": schema, "version": "2.1.0", "runs": [run] }))
    }

    fn sarif_message(&self, rule: &str, level: &str, Message { location, message, .. }: &Message) -> Value {
        let locations = [self.first_sarif_location([location])];
        json!({ "ruleId": rule, "level": level, "message": text(message), "locations": locations })
    }

    fn sarif_failure(&self, vc: &Condition) -> Value {
        let related = marks(vc).into_iter().enumerate().filter_map(|(id, (location, role))| {
            let mut related = self.sarif_location(location)?;
            related["id"] = id.into();
            related["message"] = text(&role);
            Some(related)
        });
        json!({
            "ruleId": vc.kind.replace(' ', "-"),
            "level": if vc.status == Status::Invalid { "error" } else { "warning" },
            "message": text(&format!("{}\n{}", headline(vc), details(vc))),
            "locations": [self.first_sarif_location([focus(vc), &vc.location, &vc.clause])],
            "relatedLocations": related.collect_vec(),
        })
    }

    /// The first of the places that can be pointed at. With no file at all, it is the current folder.
    fn first_sarif_location<'a>(&self, places: impl IntoIterator<Item = &'a Location>) -> Value {
        places.into_iter().find_map(|place| self.sarif_location(place)).unwrap_or_else(|| {
            let first_file = self.sources.files().find(|(_, file)| !file.embedded).map_or(".", |(_, file)| &file.name);
            physical_location(first_file, json!({ "startLine": 1 }))
        })
    }

    /// The library's files are not on disk, so nothing can point there.
    fn sarif_location(&self, start: &Location) -> Option<Value> {
        let end = self.end_of(start);
        let region = json!({ "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column });
        let exists = !start.file.is_empty() && !self.is_in_library(start);
        exists.then(|| physical_location(&start.file, region))
    }
}

fn physical_location(file: &str, region: Value) -> Value {
    json!({ "physicalLocation": { "artifactLocation": { "uri": uri_of_path(Path::new(file)) }, "region": region } })
}
