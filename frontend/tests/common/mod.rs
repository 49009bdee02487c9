//! Compiles text as the command line does, on a stack of the size that it gives.
#![allow(dead_code, reason = "each test binary uses a part")]

use std::path::{Path, PathBuf};

use ferritic_frontend::{Compiled, compile};
use ferritic_source::Sources;

pub fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(1 << 30).spawn(test).expect("a thread can be started");
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

pub fn compiled(text: &str) -> (Compiled, Sources) {
    let mut sources = Sources::default();
    sources.add("Test.scala", text);
    (compile(&mut sources), sources)
}

/// Each error with its line.
pub fn errors(text: &str) -> Vec<(usize, String)> {
    let (compiled, sources) = compiled(text);
    assert_eq!(compiled.program.is_some(), compiled.errors.is_empty());
    let line = |span: ferritic_source::Span| sources.file(span.file).position(span.start).0;
    compiled.errors.into_iter().map(|error| (line(error.span), error.problem.to_string())).collect()
}

/// The typed body of the function `subject`.
pub fn body_of_subject(text: &str) -> String {
    let (compiled, _) = compiled(text);
    let program = compiled.program.unwrap_or_else(|| panic!("{text}\n{:?}", compiled.errors));
    let (_, subject) = program.functions().find(|(_, function)| function.name == "subject").expect("it is defined");
    program.print(subject.body.as_ref().expect("it has a body"))
}

/// The Scala files under a folder, with their text. A relative path starts in `tests/programs`.
pub fn programs(folder: impl AsRef<Path>) -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs").join(folder);
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => programs(path),
        Some(extension) if extension == "scala" => vec![(path.clone(), std::fs::read_to_string(path).unwrap())],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(read).collect()
}
