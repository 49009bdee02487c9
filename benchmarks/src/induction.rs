//! How many of the table's `@induct` lemmas are still proved once the annotation is gone.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use regex::Regex;

use crate::process;
use crate::suites::{AS_IN_THE_PAPER, Row};

/// Edits the rows' files, which must be copies.
pub fn run(binary: &Path, rows: &[Row]) -> Result<ExitCode> {
    let (mut lemmas, mut lost) = (0, [0; 2]);
    for files in rows.iter().flat_map(|row| &row.programs) {
        let originals = files.iter().map(std::fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
        let (texts, counts): (Vec<_>, Vec<usize>) = originals.iter().map(|text| without_induct(text)).unzip();
        if counts.iter().all(|count| *count == 0) {
            continue;
        }
        lemmas += counts.iter().sum::<usize>();
        files.iter().zip(texts).try_for_each(|(file, text)| std::fs::write(file, text))?;
        for (lost, automatic) in lost.iter_mut().zip([true, false]) {
            let flags = [AS_IN_THE_PAPER, "--timeout=3", &format!("--auto-induction={automatic}")];
            let run = process::verify(binary, &flags, files)?;
            anyhow::ensure!(["valid", "unknown"].contains(&&*run.verdict), "{} is {}", files[0].display(), run.verdict);
            let stuck: BTreeSet<_> = run.vcs.iter().filter(|vc| vc.status != "valid").map(|vc| &vc.function).collect();
            stuck.iter().filter(|_| automatic).for_each(|function| println!("not proved: {function}"));
            *lost += stuck.len();
        }
        files.iter().zip(originals).try_for_each(|(file, text)| std::fs::write(file, text))?;
    }
    let [with, without] = lost.map(|lost| lemmas.saturating_sub(lost));
    println!("of {lemmas} lemmas, {with} are proved with automatic induction, and {without} without it");
    Ok(ExitCode::SUCCESS)
}

/// With the number of annotations that were removed outside comments.
fn without_induct(text: &str) -> (String, usize) {
    let token = Regex::new(r"(?s)/\*.*?\*/|//[^\n]*|@induct\b").expect("the pattern is well formed");
    let count = token.find_iter(text).filter(|found| found.as_str() == "@induct").count();
    (token.replace_all(text, " ").into_owned(), count)
}

#[test]
fn an_annotation_in_a_comment_does_not_count() {
    assert_eq!(without_induct("@induct def f(@induct n: Int) // @induct"), ("  def f(  n: Int)  ".into(), 2));
}
