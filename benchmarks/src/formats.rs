//! Writes the measured rows as a table, in Markdown, CSV and LaTeX.
//!
//! The cells are worked out once, so the three forms always agree. The paper's columns are there only if the rows have its
//! figures, and the range of the times only if they were repeated.

use anyhow::Result;

use crate::measure::MeasuredRow;
use crate::statistics::Spread;
use crate::suites::PaperFigures;

/// Each stage's key in the JSON report, and what a reader calls it.
const STAGES: [(&str, &str); 5] = [
    ("frontend", "parsing and typing"),
    ("desugar", "desugaring"),
    ("check", "the checker"),
    ("measures", "measure inference"),
    ("solve", "the solver"),
];

pub struct Table {
    header: Vec<String>,
    body: Vec<Vec<String>>,
    total: Vec<String>,
}

impl Table {
    /// There must be at least one row.
    pub fn of(results: &[MeasuredRow]) -> Table {
        let mut header = vec!["row"];
        if results.iter().all(|row| row.paper.is_some()) {
            header.extend(["paper lines", "paper VCs", "paper s"]);
        }
        header.extend(["lines", "VCs", "s"]);
        if results[0].seconds.len() > 1 {
            header.extend(["least s", "most s"]);
        }
        header.push("verdict");

        let mut body = Vec::new();
        for row in results {
            let figures = figure_cells(row.paper, row.lines, row.vcs, &row.seconds);
            body.push([vec![row.name.clone()], figures, vec![row.verdict.to_string()]].concat());
        }
        Table { header: header.into_iter().map(String::from).collect(), body, total: total_cells(results) }
    }

    fn rows(&self) -> impl Iterator<Item = &Vec<String>> {
        std::iter::once(&self.header).chain(&self.body).chain([&self.total])
    }

    /// The names are aligned to the left, and the rest to the right.
    pub fn markdown(&self) -> String {
        let escaped = |row: &Vec<String>| row.iter().map(|cell| cell.replace('|', "\\|")).collect();
        let mut rows: Vec<Vec<String>> = self.rows().map(escaped).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();

        let mut rule = Vec::new();
        for (column, width) in widths.iter().enumerate() {
            let dashes = "-".repeat(width.max(&2) - 1);
            rule.push(dashes + if column == 0 { "-" } else { ":" });
        }
        rows.insert(1, rule);

        let mut text = String::new();
        for row in &rows {
            for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
                text += &if column == 0 { format!("| {cell:width$} ") } else { format!("| {cell:>width$} ") };
            }
            text += "|\n";
        }
        text
    }

    pub fn csv(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in self.rows() {
            writer.write_record(row.iter().map(|cell| spreadsheet_text(cell)))?;
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    }

    /// For the `longtable` package.
    pub fn latex(&self) -> String {
        let columns = "r".repeat(self.header.len() - 1);
        let header = latex_row(&self.header);
        let body: String = self.body.iter().map(|row| latex_row(row)).collect();
        let total = latex_row(&self.total);
        format!(
            "\\begin{{longtable}}{{l{columns}}}\n{header}\\hline\n\\endhead\n{body}\\hline\n{total}\\end{{longtable}}\n"
        )
    }
}

/// The cells between a row's name and its verdict.
fn figure_cells(paper: Option<PaperFigures>, lines: usize, vcs: usize, seconds: &[f64]) -> Vec<String> {
    let mut cells = Vec::new();
    if let Some(paper) = paper {
        cells.extend([paper.lines.to_string(), paper.vcs.to_string(), format!("{:.2}", paper.seconds)]);
    }
    let Spread { least, median, most } = Spread::of(seconds);
    cells.extend([lines.to_string(), vcs.to_string(), format!("{median:.2}")]);
    if seconds.len() > 1 {
        cells.extend([format!("{least:.2}"), format!("{most:.2}")]);
    }
    cells
}

/// Each repetition is summed by itself, so the range is that of whole runs of the table.
fn total_cells(results: &[MeasuredRow]) -> Vec<String> {
    let papers: Option<Vec<PaperFigures>> = results.iter().map(|row| row.paper).collect();
    let paper = papers.map(|papers| PaperFigures {
        lines: papers.iter().map(|paper| paper.lines).sum(),
        vcs: papers.iter().map(|paper| paper.vcs).sum(),
        seconds: papers.iter().map(|paper| paper.seconds).sum(),
    });
    let lines = results.iter().map(|row| row.lines).sum();
    let vcs = results.iter().map(|row| row.vcs).sum();
    let whole_table = |repetition: usize| results.iter().map(|row| row.seconds[repetition]).sum();
    let seconds: Vec<f64> = (0..results[0].seconds.len()).map(whole_table).collect();
    let valid = results.iter().filter(|row| row.is_valid()).count();
    [vec!["total".into()], figure_cells(paper, lines, vcs, &seconds), vec![format!("{valid}/{}", results.len())]]
        .concat()
}

/// A spreadsheet would run a name that starts like a formula.
fn spreadsheet_text(cell: &str) -> String {
    if cell.starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell.into() }
}

fn latex_row(cells: &[String]) -> String {
    let escaped = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' | '^' | '~' => format!("\\char{}{{}}", u32::from(character)),
        _ => character.into(),
    };
    let cells: Vec<String> = cells.iter().map(|cell| cell.chars().map(escaped).collect()).collect();
    cells.join(" & ") + " \\\\\n"
}

/// A sentence with the share of the wall-clock time that each stage took.
pub fn time_by_stage(results: &[MeasuredRow]) -> String {
    let whole: f64 = results.iter().flat_map(|row| &row.seconds).sum();
    let mut shares = Vec::new();
    let mut rest = 100.0;
    for (key, stage) in STAGES {
        let seconds: f64 = results.iter().filter_map(|row| row.stage_seconds.get(key)).sum();
        // An empty sum is -0, which would be printed with its sign.
        let share = (100.0 * seconds / whole).abs();
        shares.push(format!("{stage} {share:.0}%"));
        rest -= share;
    }
    format!("Time by stage: {}, start-up and reports {rest:.0}%.", shares.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::Outcome;

    fn table() -> Table {
        let row = |name: &str, verdict| MeasuredRow {
            name: name.into(),
            paper: None,
            lines: 10,
            vcs: 3,
            seconds: vec![1.0, 3.0],
            stage_seconds: [].into(),
            verdict,
        };
        Table::of(&[row("=a|b_c", Outcome::Valid), row("d", Outcome::Unknown)])
    }

    #[test]
    fn the_total_counts_valid_rows_and_spreads_over_repetitions() {
        assert_eq!(table().csv().unwrap().lines().last(), Some("total,20,6,4.00,2.00,6.00,1/2"));
    }

    #[test]
    fn a_name_stays_text_in_each_format() {
        assert!(table().csv().unwrap().contains("\n'=a|b_c,"));
        assert!(table().markdown().contains("| =a\\|b_c |"));
        assert!(table().latex().contains("=a|b\\_c &"));
    }
}
