//! Runs the README and the pages under `docs/`.
//!
//! A `scala` block is saved under the name of its first object. In a `console` block, each `$ ferritic …` is run, and
//! must print the lines below it, apart from times. A program that no command of its page names must be valid.
//! With `FERRITIC_BLESS` set, the pages are rewritten to say what the commands print.

use std::collections::BTreeSet;
use std::path::Path;

use regex::{Captures, Regex};

use super::{Folder, Run, repository};

fn pattern(text: &str) -> Regex {
    Regex::new(text).unwrap()
}

fn timeless(text: &str) -> String {
    let lines: Vec<&str> = text.trim_end().lines().map(str::trim_end).collect();
    pattern(r"\(\d+\.\d+ s\)").replace_all(&lines.join("\n"), "(… s)").into_owned()
}

/// The block with what its commands print, where that differs from what it shows.
fn replayed(folder: &Folder, block: &str) -> String {
    let replay = |found: &Captures| {
        let command = format!("exec 2>&1; {}", &found[1]);
        let printed = Run::from(folder.command("sh").args(["-c", &command]).output().unwrap()).out;
        let lines: String = printed.lines().map(|line| format!("{}\n", line.trim_end())).collect();
        if timeless(&printed) == timeless(&found[2]) {
            found[0].to_string()
        } else {
            format!("$ {}\n{lines}", &found[1])
        }
    };
    pattern(r"(?m)^\$ (ferritic .*)\n((?:[^$\n].*\n|\n)*)").replace_all(block, replay).into_owned()
}

fn run_page(path: &Path) {
    let (page, folder) = (std::fs::read_to_string(path).unwrap(), Folder::with(&[]));
    for example in std::fs::read_dir(repository().join("examples")).unwrap().flatten().filter(|it| it.path().is_file())
    {
        folder.write(&format!("examples/{}", example.file_name().display()), std::fs::read(example.path()).unwrap());
    }
    let run_block = |found: &Captures| {
        if &found[1] == "console" {
            return format!("```console\n{}```", replayed(&folder, &found[2]));
        }
        let object = pattern(r"\bobject (\w+)").captures(&found[2]).map(|it| it[1].to_string());
        let file = format!("{}.scala", object.unwrap_or("Snippet".into()));
        folder.write(&file, &found[2]);
        if !page.lines().any(|line| line.starts_with("$ ferritic ") && line.contains(&file)) {
            let run = folder.ferritic(&[&file, "--timeout=120"]);
            assert_eq!(run.status, 0, "{}: {}", path.display(), run.out);
        }
        found[0].to_string()
    };
    let actual = pattern(r"(?ms)^```(scala|console)\n(.*?)^```").replace_all(&page, run_block);
    if actual != page && std::env::var_os("FERRITIC_BLESS").is_some() {
        return std::fs::write(path, &*actual).unwrap();
    }
    let differing = actual.lines().zip(page.lines()).enumerate().find(|(_, (actual, shown))| actual != shown);
    assert!(actual == page, "{} is out of date at {differing:?}; FERRITIC_BLESS=1 rewrites it", path.display());
}

fn pages() -> Vec<std::path::PathBuf> {
    let docs = std::fs::read_dir(repository().join("docs")).unwrap().flatten().map(|entry| entry.path());
    docs.filter(|path| path.extension().is_some_and(|it| it == "md")).chain([repository().join("README.md")]).collect()
}

#[test]
fn each_snippet_verifies_and_each_shown_output_is_what_ferritic_prints() {
    pages().iter().for_each(|page| run_page(page));
}

/// The typing rules that a part of the page lists. It fails unless the function of each row applies its rules.
fn typing_rules_in(part: &str) -> BTreeSet<&str> {
    let mut listed = BTreeSet::new();
    for row in pattern(r"(?m)^\| ([^|]+) \| `(\w+)` \| `([\w/]+\.rs)` \|").captures_iter(part) {
        let (_, [rules, function, file]) = row.extract();
        let source = std::fs::read_to_string(repository().join("systemfr/src").join(file)).unwrap();
        let body = source.split("fn ").find(|rest| rest.starts_with(&format!("{function}(")));
        let body = body.unwrap_or_else(|| panic!("{file} has no `{function}`"));
        for rule in rules.split(", ").filter(|rule| rule.starts_with("Infer ") || rule.starts_with("Check ")) {
            assert!(body.contains(&format!("\"{rule}\"")), "`{function}` does not apply {rule}");
            listed.insert(rule);
        }
    }
    listed
}

#[test]
fn each_rule_has_the_function_that_its_page_names() {
    let (of_paper, added) = include_str!("../../docs/rules.md").split_once("\n## Derived rules").unwrap();
    let (of_paper, added) = (typing_rules_in(of_paper), typing_rules_in(added));
    assert_eq!(of_paper.len(), 44, "the paper has so many");
    assert!(of_paper.is_disjoint(&added));

    let label = pattern(r#""((?:Infer|Check) [A-Z][\w ]*)""#);
    for file in std::fs::read_dir(repository().join("systemfr/src/check")).unwrap() {
        let source = std::fs::read_to_string(file.unwrap().path()).unwrap();
        for (_, [rule]) in label.captures_iter(&source).map(|found| found.extract()) {
            assert!(of_paper.contains(rule) || added.contains(rule), "the page does not list {rule}");
        }
    }
}
