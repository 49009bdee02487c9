//! Counts how many of the table's `@induct` lemmas are still proved once the annotation is gone.
//!
//! Each program is run with automatic induction and without it, since some of those lemmas need no induction at all.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use regex::Regex;

use crate::process::{self, Outcome};
use crate::suites::{AS_IN_THE_PAPER, Row};

/// Edits the rows' files, which must be copies.
pub fn run(binary: &Path, rows: &[Row]) -> Result<ExitCode> {
    let mut lemmas: usize = 0;
    let mut lost_with = 0;
    let mut lost_without = 0;
    for files in rows.iter().flat_map(|row| &row.programs) {
        let originals = files.iter().map(std::fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
        let (edited, counts): (Vec<_>, Vec<usize>) = originals.iter().map(|text| without_induct(text)).unzip();
        let removed: usize = counts.iter().sum();
        if removed == 0 {
            continue;
        }
        lemmas += removed;
        write_all(files, &edited)?;
        for function in unproved_functions(binary, files, "--auto-induction=true")? {
            println!("not proved: {function}");
            lost_with += 1;
        }
        lost_without += unproved_functions(binary, files, "--auto-induction=false")?.len();
        // Another program may share a file with this one.
        write_all(files, &originals)?;
    }
    let with = lemmas.saturating_sub(lost_with);
    let without = lemmas.saturating_sub(lost_without);
    println!("of {lemmas} lemmas, {with} are proved with automatic induction, and {without} without it");
    Ok(ExitCode::SUCCESS)
}

fn unproved_functions(binary: &Path, files: &[PathBuf], flag: &str) -> Result<BTreeSet<String>> {
    let run = process::verify(binary, &[AS_IN_THE_PAPER, "--timeout=3", flag], files)?;
    ensure!(matches!(run.verdict, Outcome::Valid | Outcome::Unknown), "{} is {}", files[0].display(), run.verdict);
    Ok(run.unproved().map(|vc| vc.function.clone()).collect())
}

fn write_all(files: &[PathBuf], texts: &[String]) -> Result<()> {
    for (file, text) in files.iter().zip(texts) {
        std::fs::write(file, text)?;
    }
    Ok(())
}

/// Removes the annotations and the comments, and counts the annotations that were outside comments.
fn without_induct(text: &str) -> (String, usize) {
    let token = Regex::new(r"(?s)/\*.*?\*/|//[^\n]*|@induct\b").expect("the pattern is well formed");
    let count = token.find_iter(text).filter(|found| found.as_str() == "@induct").count();
    (token.replace_all(text, " ").into_owned(), count)
}

#[test]
fn an_annotation_in_a_comment_does_not_count() {
    assert_eq!(without_induct("@induct def f(@induct n: Int) // @induct"), ("  def f(  n: Int)  ".into(), 2));
}
