//! The marks of a class, in each form that an instructor needs.

mod page;

use std::path::Path;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::json;

use super::{Assignment, Graded, Problem, Standing};

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gradebook {
    pub submissions: Vec<Graded>,
    /// For the instructor alone: they may speak of the solution.
    #[serde(skip)]
    pub warnings: Vec<String>,
    #[serde(skip)]
    title: String,
    #[serde(skip)]
    exercises: Vec<String>,
}

impl Gradebook {
    pub(super) fn new(assignment: &Assignment, submissions: Vec<Graded>, warnings: Vec<String>) -> Gradebook {
        let title = assignment.settings.title.clone().unwrap_or("Grades".into());
        let exercises = assignment.settings.exercises.iter().map(|exercise| exercise.function.clone()).collect();
        Gradebook { submissions, warnings, title, exercises }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a gradebook has only strings as keys") + "\n"
    }

    /// For a terminal: a row for each student, and a column for each exercise.
    pub fn to_table(&self) -> String {
        let short = |name: &String| name.rsplit('.').next().unwrap_or(name).to_string();
        let head = ["name".into(), "score".into()].into_iter().chain(self.exercises.iter().map(short)).collect_vec();
        let rows = self.submissions.iter().map(|graded| {
            let first = [printable(&graded.name), format!("{}/{}", graded.score, graded.max_score)];
            first.into_iter().chain(graded.exercises.iter().map(|mark| mark.status.to_string())).collect_vec()
        });
        let rows = std::iter::once(head).chain(rows).collect_vec();
        let width = |at: usize| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0);
        let widths = (0..rows[0].len()).map(width).collect_vec();
        let line = |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).join("  ");
        let undecided =
            self.submissions.iter().flat_map(|it| &it.exercises).filter(|it| it.status == Standing::Undecided);
        let table: String = rows.iter().map(|row| line(row).trim_end().to_string() + "\n").collect();
        format!(
            "{table}\nsubmissions: {}; undecided answers to look at: {}\n",
            self.submissions.len(),
            undecided.count()
        )
    }

    /// Begins with a byte order mark, without which spreadsheets garble accents.
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let head =
            ["name", "score", "max_score", "undecided"].into_iter().chain(self.exercises.iter().map(String::as_str));
        let rows = self.submissions.iter().map(|graded| {
            let undecided = graded.exercises.iter().filter(|mark| mark.status == Standing::Undecided).count();
            let first =
                [as_text(&graded.name), graded.score.to_string(), graded.max_score.to_string(), undecided.to_string()];
            first.into_iter().chain(graded.exercises.iter().map(|mark| mark.score.to_string())).collect_vec()
        });
        for row in std::iter::once(head.map(as_text).collect_vec()).chain(rows) {
            writer.write_record(row).expect("all rows have one length, and a vector takes any bytes");
        }
        format!("\u{feff}{}", String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()))
    }

    /// Writes `results.json`, `gradebook.csv`, `class.html` and `feedback/NAME.txt`.
    pub fn write_to(&self, folder: &Path) -> Result<(), Problem> {
        let feedback = folder.join("feedback");
        std::fs::create_dir_all(&feedback).map_err(|error| Problem::at(&feedback, error))?;
        let whole =
            [("results.json", self.to_json()), ("gradebook.csv", self.to_csv()), ("class.html", self.to_html())];
        let mut taken = FxHashSet::default();
        let each = self.submissions.iter().map(|it| (feedback.join(file_name(&it.name, &mut taken)), it.feedback()));
        let mut files = whole.into_iter().map(|(name, text)| (folder.join(name), text)).chain(each);
        files.try_for_each(|(path, text)| std::fs::write(&path, text).map_err(|error| Problem::at(&path, error)))
    }
}

impl Graded {
    pub fn feedback(&self) -> String {
        let marks = self.exercises.iter().map(|mark| {
            format!(
                "\n{}: {} ({}/{})\n  {}\n",
                mark.function,
                mark.status,
                mark.score,
                mark.max_score,
                printable(&mark.reason)
            )
        });
        let notes = self.notes.iter().map(|note| format!("\nnote: {}\n", printable(note)));
        format!("{}: {}/{}\n{}", printable(&self.name), self.score, self.max_score, marks.chain(notes).join(""))
    }

    /// Gradescope's `results.json`, which has no status for what is undecided.
    pub fn to_gradescope(&self) -> String {
        let tests = self.exercises.iter().zip(1..).map(|(mark, number): (_, usize)| {
            json!({
                "name": mark.function,
                "number": number.to_string(),
                "score": mark.score,
                "max_score": mark.max_score,
                "status": if mark.status == Standing::Passed { "passed" } else { "failed" },
                "output": format!("{}: {}", mark.status, mark.reason),
            })
        });
        let (output, tests) = (self.notes.join("\n"), tests.collect_vec());
        format!("{:#}\n", json!({ "score": self.score, "output": output, "output_format": "text", "tests": tests }))
    }
}

/// A terminal would obey control characters.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A spreadsheet would run a cell that looks like a formula.
fn as_text(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(char::is_whitespace);
    if is_formula { format!("'{cell}") } else { cell.into() }
}

/// Safe and distinct on any file system.
fn file_name(student: &str, taken: &mut FxHashSet<String>) -> String {
    const MAX_CHARACTERS: usize = 60;
    let safe = |it: char| if it.is_control() || r#"/\:*?"<>|"#.contains(it) { '_' } else { it };
    let stem: String = student.chars().map(safe).take(MAX_CHARACTERS).collect();
    let mut names =
        std::iter::once(format!("{stem}.txt")).chain((2..).map(|copy: usize| format!("{stem} ({copy}).txt")));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
