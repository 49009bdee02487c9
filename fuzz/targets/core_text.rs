//! Any text is an error that lies in it, or a core program that reads back as it is printed and that can be checked.
#![no_main]

use ferritic_source::FileId;
use ferritic_systemfr::check::{CheckOptions, Checker};
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::text::{Printer, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match parse(FileId(0), text) {
        Ok(program) => {
            read_back(&program);
            check(&program);
        }
        Err(error) => assert!(text.get(error.span.start as usize..error.span.end as usize).is_some(), "{error:?}"),
    }
});

fn read_back(program: &Program) {
    let printed = Printer::new(program).program();
    let reread = parse(FileId(0), &printed).unwrap_or_else(|error| panic!("{} in\n{printed}", error.problem));
    assert_eq!(Printer::new(&reread).program(), printed);
}

/// The program need not be well typed, so only a panic counts.
fn check(program: &Program) {
    let Ok(checker) = Checker::new(program, CheckOptions { termination: true, derivation: false }) else { return };
    for group in program.groups() {
        for at in 0..group.functions.len() {
            drop(checker.function(group, at));
        }
    }
    for (id, _) in program.all_data() {
        drop(checker.data(id));
    }
}
