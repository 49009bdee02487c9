//! The files that a run can write beside its report.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::common::{output_of, rendered, skip};
use super::{FERRITIC, Folder, GOOD, Run, assert_has, repository};

const NAME: &str = "a <b> & c.scala";

/// Its text means something in each of the formats.
const MARKUP: &str = "import stainless.collection._
object Marked {
  def fine(n: BigInt): BigInt = { if (n <= 0) BigInt(0) else fine(n - 1) }.ensuring(_ == 0)
  def tag(é: String): Unit = assert(é != \"]]></pre><img src=x onerror=document.title=1>{0}[a](1)\u{1}\")
  def first(xs: List[Int]): Int = xs.head
}
";

/// With a refuted program's file, and a rejected one's.
fn written(option: &str) -> Folder {
    let folder = Folder::with(&[(NAME, MARKUP), ("Broken.scala", "object Broken { def f = <nothing> }")]);
    assert_eq!(folder.ferritic(&[NAME, &format!("{option}=refuted")]).status, 1);
    assert_eq!(folder.ferritic(&["Broken.scala", "Missing.scala", &format!("{option}=rejected")]).status, 2);
    folder
}

fn schema(name: &str) -> Option<PathBuf> {
    let file = Some(repository().join("target/schemas").join(name)).filter(|file| file.exists());
    file.is_none().then(|| skip(&format!("the schema {name} is absent; .ci/run obtains it")));
    file
}

#[test]
fn sarif_meets_its_schema() {
    let folder = written("--sarif");
    let log: Value = serde_json::from_str(&folder.read("refuted")).unwrap();
    let [assertion, precondition] = &log["runs"][0]["results"].as_array().unwrap()[..] else { panic!("{log:#}") };
    assert_has(assertion["message"]["text"].as_str().unwrap(), &["{{0}}\\[a\\](1)"]);
    assert_eq!((&precondition["ruleId"], &precondition["level"]), (&json!("precondition"), &json!("error")));
    let place = json!({
        "artifactLocation": { "uri": "a%20%3Cb%3E%20%26%20c.scala" },
        "region": { "startLine": 5, "startColumn": 35, "endLine": 5, "endColumn": 42 },
    });
    assert_eq!(precondition["locations"][0]["physicalLocation"], place);
    let mut check = folder.command("check-jsonschema");
    let Some(schema) = schema("sarif.json") else { return };
    check.arg("--schemafile").arg(schema);
    output_of(check.args(["--regex-variant=python", "refuted", "rejected"])).map(|it| Run::from(it).succeeded());
}

#[test]
fn every_sarif_result_has_a_location() {
    let folder = Folder::with(&[("src/Good.scala", GOOD), ("empty/notes.txt", "")]);
    for (place, words, uri) in [
        ("", &["src", "--functions=absent"][..], "src/Good.scala"),
        ("", &["src", "--cross-check=./absent"], "src/Good.scala"),
        ("", &["Absent.scala"], "Absent.scala"),
        ("empty", &["."], "."),
    ] {
        let mut command = folder.command(FERRITIC);
        command.current_dir(folder.path(place)).args(words).arg(format!("--sarif={}", folder.path("log").display()));
        assert_eq!(command.output().unwrap().status.code(), Some(2));
        let log: Value = serde_json::from_str(&folder.read("log")).unwrap();
        let [result] = &log["runs"][0]["results"].as_array().unwrap()[..] else { panic!("{log:#}") };
        let location = &result["locations"][0]["physicalLocation"];
        assert_eq!((&location["artifactLocation"]["uri"], &location["region"]["startLine"]), (&json!(uri), &json!(1)));
    }
}

#[test]
fn junit_meets_its_schema() {
    let folder = written("--junit");
    let counts = r#"<testsuite name="a &lt;b&gt; &amp; c.scala" tests="3" failures="2" errors="0">"#;
    assert_has(&folder.read("refuted"), &[counts, r#"<testcase name="Marked.fine""#, r#"<failure type="invalid""#]);
    assert_has(&folder.read("rejected"), &[r#"<error type="rejected""#]);
    let mut check = folder.command("xmllint");
    let Some(schema) = schema("junit-10.xsd") else { return };
    check.args(["--noout", "--schema"]).arg(schema);
    output_of(check.args(["refuted", "rejected"])).map(|it| Run::from(it).succeeded());
}

#[test]
fn the_github_workflow_meets_its_schema_and_its_command_runs() {
    let (workflow, folder) = (repository().join("examples/ci/verify.yml"), Folder::with(&[("src/Good.scala", GOOD)]));
    let text = std::fs::read_to_string(&workflow).unwrap();
    let command = text.lines().find_map(|line| line.split_once("run: ferritic ")).unwrap().1;
    folder.ferritic(&command.split(' ').collect::<Vec<_>>()).succeeded();
    assert_has(&folder.read("ferritic.sarif"), &["\"results\": []"]);
    let mut check = folder.command("check-jsonschema");
    output_of(check.arg("--builtin-schema=vendor.github-workflows").arg(workflow)).map(|it| Run::from(it).succeeded());
}

#[test]
fn the_page_renders_in_chromium_with_the_source_as_text() {
    let folder = written("--html");
    assert_has(&folder.read("rejected"), &["Missing.scala", "cannot read this file"]);
    folder.write("page.html", folder.read("refuted"));
    let Some(page) = rendered(&folder.path("page.html")) else { return };
    assert!(!page.contains("<img") && !page.contains("<script") && !page.contains("http"), "{page}");
    assert_has(
        &page,
        &[
            "<title>ferritic: invalid</title>",
            r#"<div class="line valid" id="f0-3" title="#,
            r#"<div class="line invalid" id="f0-5" title="precondition: invalid, "#,
            "<mark>xs.head</mark>",
            "xs = Nil()",
            "<h3>Core term</h3><pre>def ",
            r#"<details open=""><summary><b>(Infer Fix)</b>"#,
            "<details><summary><b>(",
        ],
    );
}

#[test]
fn json_has_the_layout_of_stainless() {
    let folder = written("--json");
    let report: Value = serde_json::from_str(&folder.read("refuted")).unwrap();
    let (records, functions) = (report["verification"][0].as_array().unwrap(), &report["verification"][1]);
    assert_eq!(records[0]["status"], json!({ "Valid": {} }));
    let last = records.last().unwrap();
    assert_eq!(
        (&last["id"]["name"], &last["kind"], &last["id"]),
        (&json!("first"), &json!("precondition"), &functions[2])
    );
    assert_eq!(last["status"], json!({ "Invalid": { "reason": "counter-example: xs = Nil()" } }));
    let point = MARKUP[..MARKUP.find("xs.head").unwrap()].chars().count();
    assert_eq!(last["pos"]["begin"], json!({ "line": 5, "col": 35, "point": point, "file": folder.path(NAME) }));
    assert_eq!(folder.read("rejected").trim(), "{}");
    folder.ferritic(&["--json", NAME]);
    assert_has(&folder.read("report.json"), &["ValidFromCache"]);
}

#[test]
fn a_file_that_cannot_be_written_fails_the_run_and_a_source_is_never_taken_for_one() {
    let folder = Folder::with(&[("Good.scala", GOOD)]);
    let run = folder.ferritic(&["Good.scala", "--sarif=absent/out.sarif"]);
    assert_eq!(run.status, 2);
    assert_has(&run.err, &["cannot write absent/out.sarif"]);
    assert_eq!(folder.ferritic(&["--html", "Good.scala", "Good.scala"]).status, 2);
    assert_eq!(folder.read("Good.scala"), GOOD);
    assert_has(&folder.ferritic(&["Good.scala", "--emit=core", "--junit=out"]).err, &["out is not written"]);
}
