//! Any text is typed, desugared and checked, or gets errors that lie in its files and are the user's own.
#![no_main]

use ferritic_desugar::{DesugarOptions, desugar};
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
    let Some(tree) = compiled.program else { return };
    let options = DesugarOptions { strict_arithmetic: true, check_library: false };
    if let Ok(desugared) = desugar(tree, &sources, options) {
        ferritic_fuzz::check(&desugared.program);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    ferritic_fuzz::mutate(data, size, max_size, seed)
});
