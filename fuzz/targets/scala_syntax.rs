//! Any text passes through the lexer, the layout pass and the parser, to definitions or to errors that lie in it.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match ferritic_frontend::outline(text) {
        Ok(definitions) => {
            for definition in definitions {
                assert!(text.get(definition.extent.clone()).is_some(), "{definition:?}");
            }
        }
        Err(errors) => {
            assert!(!errors.is_empty());
            for error in errors {
                assert!(text.get(error.span.start as usize..error.span.end as usize).is_some(), "{error:?}");
            }
        }
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    ferritic_fuzz::mutate(data, size, max_size, seed)
});
