//! `ferritic library`: a verified program compiles against it, and computes what was proved.

use std::path::{Path, PathBuf};

use super::common::{output_of, skip};
use super::{Folder, Run, assert_has};

const DEMO_OUTPUT: &str = "Cons(1,Cons(2,Cons(3,Nil())))\n55\ntrue\ntrue\n";
const AS_MODELLED_OUTPUT: &str =
    "true\ntrue\ntrue\ntrue\ntrue\ntrue\nSet(None(), Some(-1), Some(3))Map((a,2), (b,1))\n";

/// Each main program, with what it prints. The standard input is empty.
const OUTPUTS: [(&str, &str); 3] =
    [("Demo", DEMO_OUTPUT), ("AsModelled", AS_MODELLED_OUTPUT), ("BeyondTheInterpreter", "true\n0\n")];

fn programs() -> Folder {
    Folder::with(&[("Demo.scala", include_str!("Demo.scala")), ("AsModelled.scala", include_str!("AsModelled.scala"))])
}

/// Writes the library, and gives its files and the programs'.
fn with_library(folder: &Folder) -> Vec<PathBuf> {
    folder.ferritic(&["library", "lib"]).succeeded();
    let files = walkdir::WalkDir::new(folder.path("")).into_iter().flatten().map(|entry| entry.into_path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "scala")).collect()
}

#[test]
fn the_programs_are_verified() {
    let folder = programs();
    for file in ["Demo.scala", "AsModelled.scala"] {
        folder.ferritic(&[file, "--timeout=120"]).succeeded();
    }
}

#[test]
fn the_interpreter_computes_what_was_proved() {
    assert_eq!(programs().ferritic(&["run", "AsModelled.scala"]).succeeded().out, AS_MODELLED_OUTPUT);
}

#[test]
fn scala_2_computes_what_was_proved() {
    let folder = programs();
    let mut scalac = folder.command("scalac");
    let Some(compiled) = output_of(scalac.args(["-nowarn", "-d", "all.jar"]).args(with_library(&folder))) else {
        return;
    };
    Run::from(compiled).succeeded();
    for (main, output) in OUTPUTS {
        let run = Run::from(folder.command("scala").args(["-cp", "all.jar", main]).output().unwrap());
        assert_eq!(run.succeeded().out, output);
    }
}

/// Compiles the folder's programs, and gives a way to run one.
fn with_scala_3(folder: &Folder) -> Option<impl Fn(&str) -> Run> {
    let Some(home) = std::env::var_os("FERRITIC_SCALA3") else {
        skip("FERRITIC_SCALA3 is not set");
        return None;
    };
    let jars = Path::new(&home).join("lib/*");
    let java = |class_path: &[&Path]| {
        let mut java = folder.command("java");
        java.args(["-XX:TieredStopAtLevel=1", "-cp"]).arg(std::env::join_paths(class_path).unwrap());
        java
    };
    let mut scalac = java(&[&jars]);
    scalac.args(["dotty.tools.dotc.Main", "-usejavacp", "-nowarn", "-d", "all.jar"]).args(with_library(folder));
    Run::from(scalac.output().unwrap()).succeeded();
    Some(move |main: &str| Run::from(java(&[&jars, Path::new("all.jar")]).arg(main).output().unwrap()))
}

#[test]
fn scala_3_computes_what_was_proved() {
    let folder = programs();
    let Some(run) = with_scala_3(&folder) else { return };
    for (main, output) in OUTPUTS {
        assert_eq!(run(main).succeeded().out, output);
    }
}

/// The embedded file calls the JVM's functions, so in another package it compiles as it is, with contracts that run.
#[test]
fn the_jvm_keeps_the_trusted_contracts_on_floats() {
    let embedded = include_str!("../../frontend/library/stainless/math/elementary.scala");
    let moved =
        embedded.replace("package stainless.math", "package stainless.checked\nimport stainless.math.{Pi, abs, max}");
    let folder = Folder::with(&[("checked.scala", &moved), ("Main.scala", include_str!("ElementaryContracts.scala"))]);
    let Some(run) = with_scala_3(&folder) else { return };
    assert_eq!(run("ElementaryContracts").succeeded().out, "true\n");
}

#[test]
fn only_its_own_files_are_replaced() {
    let folder = Folder::with(&[("theirs/stainless/lang/Set.scala", "// mine")]);
    (0..2).for_each(|_| _ = folder.ferritic(&["library", "ours"]).succeeded());
    assert_has(&folder.ferritic(&["library", "theirs"]).err, &["Set.scala is there already"]);
    assert_eq!(folder.read("theirs/stainless/lang/Set.scala"), "// mine");
}
