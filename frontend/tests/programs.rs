//! Whole programs. A debug build also validates each typed tree.

mod common;

use common::{errors, programs};
use ferritic_frontend::compile_library;
use ferritic_frontend::tree::LibraryFunction;
use ferritic_source::Sources;

#[test]
fn valid_scala_is_accepted_whatever_its_line_ends_and_indentation() {
    for (path, text) in programs("accepted") {
        for variant in [text.clone(), text.replace('\n', "\r\n"), text.replace("  ", "\t")] {
            assert_eq!(errors(&variant), [], "{}", path.display());
        }
    }
}

/// A line that must be reported ends in `// error: ` and a part of the message.
#[test]
fn errors_are_reported_on_the_marked_lines_and_no_others() {
    for (path, text) in programs("rejected") {
        let marks =
            (1..).zip(text.lines()).filter_map(|(number, line)| Some((number, line.split_once("// error: ")?.1)));
        let (marks, found): (Vec<(usize, &str)>, _) = (marks.collect(), errors(&text));
        let agree = |(line, message): &(usize, String), (number, part): &(usize, &str)| {
            line == number && message.contains(part)
        };
        let missing: Vec<_> = marks.iter().filter(|mark| !found.iter().any(|error| agree(error, mark))).collect();
        let extra: Vec<_> = found.iter().filter(|error| !marks.iter().any(|mark| agree(error, mark))).collect();
        assert!(missing.is_empty() && extra.is_empty(), "{}\nmissing: {missing:#?}\nextra: {extra:#?}", path.display());
    }
}

#[test]
fn the_whole_library_is_well_typed() {
    assert_eq!(compile_library(&mut Sources::default()).errors, []);
}

#[test]
fn only_the_library_that_is_used_is_loaded() {
    let (compiled, sources) = common::compiled("import stainless.collection._\ndef f(xs: List[Int]) = xs.isEmpty");
    let program = compiled.program.unwrap();
    assert!(sources.files().all(|(_, file)| !file.name.contains("ListMap")));
    assert!(program.functions().any(|(_, function)| function.name == "isEmpty"));
    assert!(program.functions().all(|(_, function)| function.name != "reverse"));
}

#[test]
fn files_see_each_other_and_imports_hide_other_files() {
    let mut sources = Sources::default();
    sources.add("A.scala", "package p\nobject Near { def value = 1 }\ndef value = true");
    sources.add("B.scala", "package p\nimport Near._\ndef subject: Int = value");
    assert_eq!(ferritic_frontend::compile(&mut sources).errors, []);
}

#[test]
fn a_misspelt_import_of_the_library_is_a_warning() {
    let (compiled, _) = common::compiled("import stainless.colection._\nimport java.util._\nobject A");
    let [warning] = &compiled.warnings[..] else { panic!("{:?}", compiled.warnings) };
    assert!(warning.problem.to_string().ends_with("did you mean `collection`?") && compiled.program.is_some());
}

#[test]
fn a_missing_import_is_reported_once_and_as_data() {
    let (compiled, _) =
        common::compiled("def f(n: BigInt): Unit = decreases(n)\ndef g(n: BigInt): Unit = decreases(n)");
    let [error] = &compiled.errors[..] else { panic!("{:?}", compiled.errors) };
    assert_eq!(error.problem.missing_name(), Some("decreases"));
    assert_eq!(error.problem.to_string(), "unknown name `decreases`; add `import stainless.lang._`");
}

#[test]
fn only_the_definitions_of_the_library_are_known_by_identity() {
    let text = "package scala.reflect\nclass ClassTag\npackage stainless.proof { def check(b: Boolean) = b }";
    let program = common::compiled(text).0.program.unwrap();
    assert!(program.classes().all(|(_, class)| class.known.is_none()));
    assert!(program.functions().all(|(_, function)| function.known.is_none()));

    let program = common::compiled("def f = stainless.proof.check(true)").0.program.unwrap();
    assert!(program.functions().any(|(_, function)| function.known == Some(LibraryFunction::Check)));
}
