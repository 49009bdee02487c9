//! Any text is an error that lies in it, or a core program that reads back as it is printed and that can be checked.
#![no_main]

use ferritic_source::FileId;
use ferritic_systemfr::syntax::Program;
use ferritic_systemfr::text::{Printer, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match parse(FileId(0), text) {
        Ok(program) => {
            read_back(&program);
            ferritic_fuzz::check(&program);
        }
        Err(error) => assert!(text.get(error.span.start as usize..error.span.end as usize).is_some(), "{error:?}"),
    }
});

fn read_back(program: &Program) {
    let printed = Printer::new(program).program();
    let reread = parse(FileId(0), &printed).unwrap_or_else(|error| panic!("{} in\n{printed}", error.problem));
    assert_eq!(Printer::new(&reread).program(), printed);
}

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    ferritic_fuzz::mutate(data, size, max_size, seed)
});
