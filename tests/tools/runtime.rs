//! `ferritic library`: a verified program compiles against it, and computes what was proved.

use super::common::output_of;
use super::{Folder, Run, assert_has};

#[test]
fn a_verified_program_runs_on_the_jvm() {
    let folder = Folder::with(&[("Demo.scala", include_str!("Demo.scala"))]);
    folder.ferritic(&["Demo.scala", "--timeout=120"]).succeeded();
    folder.ferritic(&["library", "lib"]).succeeded();
    let library = walkdir::WalkDir::new(folder.path("lib")).into_iter().flatten().filter(|it| it.file_type().is_file());
    let mut scalac = folder.command("scalac");
    scalac.args(["-nowarn", "-d", "demo.jar", "Demo.scala"]).args(library.map(|file| file.into_path()));
    let Some(compiled) = output_of(&mut scalac) else { return };
    Run::from(compiled).succeeded();
    let run = Run::from(folder.command("scala").args(["-cp", "demo.jar", "Demo"]).output().unwrap());
    assert_eq!(run.succeeded().out, "Cons(1,Cons(2,Cons(3,Nil())))\n55\ntrue\ntrue\n");
}

#[test]
fn only_its_own_files_are_replaced() {
    let folder = Folder::with(&[("theirs/stainless/lang/Set.scala", "// mine")]);
    (0..2).for_each(|_| _ = folder.ferritic(&["library", "ours"]).succeeded());
    assert_has(&folder.ferritic(&["library", "theirs"]).err, &["Set.scala is there already"]);
    assert_eq!(folder.read("theirs/stainless/lang/Set.scala"), "// mine");
}
