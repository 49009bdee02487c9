//! The marks of a whole class, and their forms as JSON, as a table for the terminal, and as CSV.

use itertools::Itertools;
use serde::Serialize;

use super::feedback::printable;
use crate::assignment::Assignment;
use crate::marks::{Graded, Standing};
use crate::problem::Warning;

/// The results of all the submissions that were graded.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Gradebook {
    pub submissions: Vec<Graded>,
    /// For the instructor alone: they may speak of the solution.
    #[serde(skip)]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(super) title: String,
    /// The function of each exercise, as the assignment names it.
    #[serde(skip)]
    pub(super) exercises: Vec<String>,
}

impl Gradebook {
    pub(crate) fn new(assignment: &Assignment, submissions: Vec<Graded>, warnings: &[Warning]) -> Gradebook {
        Gradebook {
            submissions,
            warnings: warnings.iter().map(ToString::to_string).collect(),
            title: assignment.settings.title.clone().unwrap_or("Grades".into()),
            exercises: assignment.settings.exercises.iter().map(|exercise| exercise.function.clone()).collect(),
        }
    }

    /// What `results.json` holds.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a gradebook has only strings as keys") + "\n"
    }

    /// For a terminal: a row for each student, and a column for each exercise.
    pub fn to_table(&self) -> String {
        let mut header = vec!["name".to_string(), "score".to_string()];
        header.extend(self.exercises.iter().map(|name| name.rsplit('.').next().unwrap_or(name).to_string()));
        let mut rows = vec![header];
        for graded in &self.submissions {
            let mut row = vec![printable(&graded.name), format!("{}/{}", graded.score, graded.max_score)];
            row.extend(graded.exercises.iter().map(|mark| mark.status.to_string()));
            rows.push(row);
        }
        let submissions = self.submissions.len();
        let undecided: usize = self.submissions.iter().map(|graded| graded.count(Standing::Undecided)).sum();
        format!("{}\nsubmissions: {submissions}; undecided answers to look at: {undecided}\n", aligned(&rows))
    }

    /// Begins with a byte order mark, without which spreadsheets garble accents.
    pub fn to_csv(&self) -> String {
        let mut header = ["name", "score", "max_score", "undecided"].map(String::from).to_vec();
        header.extend(self.exercises.iter().map(|name| spreadsheet_text(name)));
        let mut rows = vec![header];
        for graded in &self.submissions {
            let mut row = vec![
                spreadsheet_text(&graded.name),
                graded.score.to_string(),
                graded.max_score.to_string(),
                graded.count(Standing::Undecided).to_string(),
            ];
            row.extend(graded.exercises.iter().map(|mark| mark.score.to_string()));
            rows.push(row);
        }
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in rows {
            writer.write_record(row).expect("all rows have one length, and a vector takes any bytes");
        }
        let bytes = writer.into_inner().unwrap_or_default();
        format!("\u{feff}{}", String::from_utf8_lossy(&bytes))
    }
}

/// Pads each column to its widest cell. There is at least one row.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = (0..rows[0].len()).map(width).collect_vec();
    let mut text = String::new();
    for row in rows {
        let line = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).join("  ");
        text += line.trim_end();
        text += "\n";
    }
    text
}

/// A spreadsheet would run a cell that looks like a formula.
fn spreadsheet_text(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(char::is_whitespace);
    if is_formula { format!("'{cell}") } else { cell.into() }
}
