//! Breaks one definition of a program at a time, and checks that what is not set aside means what it did.

mod common;

use std::collections::BTreeMap;

use common::{compiled, on_large_stack, programs};
use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{ExprKind, Owner, Program};
use ferritic_frontend::{compile_despite_errors, outline, outline_despite_errors};
use ferritic_source::{Sources, Span};

/// Of all the ways to break a definition, one in this many is tried.
const STRIDE: usize = 11;

/// The body of each of the user's functions, by its line and name, with the line of each function that it calls.
fn meanings(program: &Program, sources: &Sources) -> BTreeMap<(usize, String), Vec<String>> {
    let line = |span: Span| sources.file(span.file).position(span.start).0;
    let mut meanings: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for (_, function) in program.functions().filter(|(_, it)| it.owner != Owner::Local) {
        let Some(body) = function.body.as_ref().filter(|_| !sources.file(function.span.file).embedded) else {
            continue;
        };
        let callees = subexpressions(program, body).filter_map(|node| {
            let ExprKind::Call(call) = &node.kind else { return None };
            Some((&program[call.function].qualified_name, line(program[call.function].name_span)))
        });
        // A made-up name has a number, which depends on the rest of the file.
        let meaning = format!("{} {:?}", program.print(body), callees.collect::<Vec<_>>());
        if !meaning.contains('$') {
            meanings.entry((line(function.name_span), function.qualified_name.clone())).or_default().push(meaning);
        }
    }
    meanings
}

/// The text with an error in the heading of a definition, a syntax error at its end, or a type error in its body. No
/// line moves.
fn broken_versions(text: &str, program: &Program, sources: &Sources) -> Vec<String> {
    let inserted = |at: usize, fault: &str| format!("{}{fault}{}", &text[..at], &text[at..]);
    let mut versions = Vec::new();
    for definition in outline(text).unwrap() {
        versions.push(inserted(definition.extent.start, "@Missing "));
        versions.push(inserted(definition.extent.end, " ,, "));
    }
    for (_, function) in program.functions().filter(|(_, it)| !sources.file(it.span.file).embedded) {
        versions.extend(function.body.as_ref().map(|_| inserted(function.span.end as usize, ".missing")));
    }
    versions
}

#[test]
fn the_rest_of_a_program_keeps_its_meaning() {
    on_large_stack(|| {
        let (mut tried, mut compared) = (0, 0);
        for (path, text) in programs(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/scala/resolution")) {
            let (whole, sources) = compiled(&text);
            let Some(whole) = whole.program.filter(|_| text.contains("expect: valid")) else { continue };
            let expected = meanings(&whole, &sources);
            for broken in broken_versions(&text, &whole, &sources) {
                tried += 1;
                if tried % STRIDE != 0 {
                    continue;
                }
                let mut sources = Sources::default();
                sources.add("Test.scala", broken.clone());
                let (rest, omissions) = compile_despite_errors(&mut sources, None);
                let Some(program) = rest.program.filter(|_| !rest.errors.is_empty()) else { continue };
                assert!(!omissions.set_aside.is_empty(), "{broken}");
                for (function, meanings) in meanings(&program, &sources) {
                    let is_kept = |meaning| expected.get(&function).is_some_and(|all| all.contains(meaning));
                    assert!(meanings.iter().all(is_kept), "{}: {function:?} is {meanings:?}\n{broken}", path.display());
                    compared += 1;
                }
            }
        }
        assert!(compared > 100, "only {compared} functions were left to compare");
    });
}

#[test]
fn half_typed_text_gets_positions_that_lie_in_it() {
    on_large_stack(|| {
        for (_, text) in programs(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/scala/syntax")) {
            for (at, character) in text.char_indices().skip(40).step_by(53) {
                let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
                let typed = ["", "(", "}", "\"é", "\n", "=", " def "][at % 7];
                let broken = if at % 5 == 0 { before.to_string() } else { format!("{before}{typed}{after}") };
                for definition in outline_despite_errors(&broken).unwrap_or_default() {
                    assert!(broken.get(definition.extent).is_some(), "{broken}");
                }
                let mut sources = Sources::default();
                let file = sources.add("Test.scala", broken.clone());
                let (rest, omissions) = compile_despite_errors(&mut sources, None);
                assert_eq!(
                    omissions.set_aside.is_empty(),
                    rest.program.is_none() || rest.errors.is_empty(),
                    "{broken}"
                );
                let spans = rest.errors.iter().map(|error| error.span);
                for span in spans.chain(omissions.set_aside.iter().map(|it| it.place)).filter(|it| it.file == file) {
                    assert!(broken.get(span.start as usize..span.end as usize).is_some(), "{broken}");
                }
            }
        }
    });
}

#[test]
fn thousands_of_syntax_errors_take_linear_time() {
    on_large_stack(|| {
        let seconds = |count: usize| {
            let broken: String = (0..count).map(|at| format!("  def f{at}(x: Int): Int = (x, , 1)\n")).collect();
            let start = std::time::Instant::now();
            assert!(outline(&format!("object Many {{\n{broken}}}\n")).is_err());
            start.elapsed().as_secs_f64()
        };
        // Quadratic time would give a ratio of 64.
        let (few, many) = (seconds(500), seconds(4000));
        assert!(many < 30.0 * few, "{few} s, and {many} s for eight times as many");
    });
}
