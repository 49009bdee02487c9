//! Lists the rows of the three tables: the paper's, which `paper-table.tsv` describes, the case studies of
//! `projects.tsv`, and the project's own programs.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::checkout::Checkout;

/// Stainless v0.4.0 did not check for overflow unless asked.
pub const AS_IN_THE_PAPER: &str = "--strict-arithmetic=false";

/// Their own CI allows up to three times as long.
const PATIENCE_WITH_PROJECTS: &str = "--timeout=60";

/// One row of a table. The paper sums some rows over several programs.
pub struct Row {
    pub name: String,
    /// Each is the files of one run.
    pub programs: Vec<Vec<PathBuf>>,
    /// The options that ferritic is given.
    pub flags: Vec<String>,
    pub paper: Option<PaperFigures>,
}

/// What the paper reports for a row.
#[derive(Clone, Copy)]
pub struct PaperFigures {
    pub lines: usize,
    pub vcs: usize,
    pub seconds: f64,
}

/// A line of `paper-table.tsv`. Spaces part its programs, and `+` the files of one.
#[derive(Deserialize)]
struct ListedRow {
    row: String,
    lines: usize,
    vcs: usize,
    seconds: f64,
    programs: String,
}

/// A line of `projects.tsv`. Spaces part its options, and its files.
#[derive(Deserialize)]
struct ListedProject {
    row: String,
    flags: String,
    files: String,
}

fn listed<T: DeserializeOwned>(table: &str) -> Result<Vec<T>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_reader(table.as_bytes());
    Ok(reader.deserialize().collect::<Result<_, _>>()?)
}

fn listed_rows() -> Result<Vec<ListedRow>> {
    listed(include_str!("../paper-table.tsv"))
}

/// The case studies that the CI of epfl-lara/bolts verifies. They are copied into `scratch`.
pub fn case_studies(checkout: &Checkout, scratch: &Path) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for ListedProject { row: name, flags, files } in listed(include_str!("../projects.tsv"))? {
        let files = files.split(' ').map(|path| checkout.extract(path, scratch)).collect::<Result<_>>()?;
        let flags = flags.split_whitespace().chain([PATIENCE_WITH_PROJECTS]).map(String::from).collect();
        rows.push(Row { name, programs: vec![files], flags, paper: None });
    }
    Ok(rows)
}

/// The programs are copied into `scratch`.
pub fn paper_table(checkout: &Checkout, scratch: &Path) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for ListedRow { row: name, lines, vcs, seconds, programs: listed } in listed_rows()? {
        let mut programs = Vec::new();
        for program in listed.split(' ') {
            programs.push(program.split('+').map(|path| checkout.extract(path, scratch)).collect::<Result<_>>()?);
        }
        rows.push(Row {
            name,
            programs,
            flags: vec![AS_IN_THE_PAPER.into()],
            paper: Some(PaperFigures { lines, vcs, seconds }),
        });
    }
    Ok(rows)
}

/// A row for each Scala file under the folder.
pub fn own_programs(folder: &Path) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "scala") {
            let name = path.strip_prefix(folder)?.with_extension("").display().to_string();
            rows.push(Row { name, programs: vec![vec![path]], flags: Vec::new(), paper: None });
        }
    }
    Ok(rows)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_listed_rows_add_up_to_the_papers_totals() {
        let rows = super::listed_rows().unwrap();
        assert_eq!(rows.len(), 111);
        assert_eq!(rows.iter().map(|row| row.lines).sum::<usize>(), 13_842);
        assert_eq!(rows.iter().map(|row| row.vcs).sum::<usize>(), 5_815);
        assert_eq!(rows.iter().map(|row| row.programs.split(' ').count()).sum::<usize>(), 219);
    }
}
