//! Any text gets a typed tree, or errors that lie in its files and are the user's own.
#![no_main]

use ferritic_frontend::error::Error;
use ferritic_source::Sources;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut sources = Sources::default();
    sources.add("Fuzzed.scala", text);
    let compiled = ferritic_frontend::compile(&mut sources);
    assert_eq!(compiled.program.is_some(), compiled.errors.is_empty());
    for error in compiled.errors {
        assert!(!matches!(error.problem, Error::Internal(_)), "{}", error.problem);
        let text = &sources.file(error.span.file).text;
        assert!(text.get(error.span.start as usize..error.span.end as usize).is_some(), "{error:?}");
    }
});
