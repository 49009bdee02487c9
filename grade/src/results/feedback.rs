//! Writes one student's result, as plain text or as the file that Gradescope shows them.

use serde_json::json;

use crate::marks::{Graded, Standing};

impl Graded {
    /// Each mark with its reason, and then the notes.
    pub fn feedback(&self) -> String {
        let mut text = format!("{}: {}/{}\n", printable(&self.name), self.score, self.max_score);
        for mark in &self.exercises {
            text += &format!("\n{}: {} ({}/{})\n", mark.function, mark.status, mark.score, mark.max_score);
            text += &format!("  {}\n", printable(&mark.reason));
        }
        for note in &self.notes {
            text += &format!("\nnote: {}\n", printable(note));
        }
        text
    }

    /// Gradescope's `results.json`, which has no status for what is undecided.
    pub fn to_gradescope(&self) -> String {
        let mut tests = Vec::new();
        for (at, mark) in self.exercises.iter().enumerate() {
            tests.push(json!({
                "name": mark.function,
                "number": (at + 1).to_string(),
                "score": mark.score,
                "max_score": mark.max_score,
                "status": if mark.status == Standing::Passed { "passed" } else { "failed" },
                "output": format!("{}: {}", mark.status, mark.reason),
            }));
        }
        let output = self.notes.join("\n");
        format!("{:#}\n", json!({ "score": self.score, "output": output, "output_format": "text", "tests": tests }))
    }
}

/// A terminal would obey control characters.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
