//! Types Scala files and prints the errors: `typecheck [--tree] [--each | --library] FILE..`
//!
//! `--tree` also prints the user's functions, and `--each` takes every file as a program of its own.

use std::process::ExitCode;

use ferritic_frontend::{compile, compile_library, decode};
use ferritic_source::{Diagnostic, Sources};

fn main() -> ExitCode {
    let run = std::thread::Builder::new().stack_size(1 << 30).spawn(run).expect("a thread can be started");
    if run.join().unwrap_or(false) { ExitCode::SUCCESS } else { ExitCode::from(2) }
}

fn run() -> bool {
    let (flags, paths): (Vec<String>, Vec<String>) = std::env::args().skip(1).partition(|arg| arg.starts_with("--"));
    let has = |flag: &str| flags.iter().any(|given| given == flag);
    let programs: Vec<&[String]> = if has("--each") { paths.chunks(1).collect() } else { vec![&paths] };
    programs.into_iter().filter(|paths| !check(paths, has("--library"), has("--tree"))).count() == 0
}

fn check(paths: &[String], library: bool, tree: bool) -> bool {
    let mut sources = Sources::default();
    for path in paths {
        match std::fs::read(path)
            .map_err(|error| error.to_string())
            .and_then(|bytes| decode(&bytes).map_err(|error| error.to_string()))
        {
            Ok(text) => drop(sources.add(path, text)),
            Err(message) => {
                println!("{path}: {message}");
                return false;
            }
        }
    }
    let compiled = if library { compile_library(&mut sources) } else { compile(&mut sources) };
    let errors = compiled.errors.iter().cloned().map(Diagnostic::from);
    let warnings = compiled.warnings.iter().cloned().map(Diagnostic::from);
    for diagnostic in errors.chain(warnings) {
        let file = sources.file(diagnostic.span.file);
        let (line, column) = file.position(diagnostic.span.start);
        println!("{}:{line}:{column}: {}", file.name, diagnostic.message);
    }
    if let Some(program) = compiled.program.as_ref().filter(|_| tree) {
        for (_, function) in
            program.functions().filter(|(_, function)| library || !sources.file(function.span.file).embedded)
        {
            let body = function.body.as_ref().map_or(String::new(), |body| format!(" = {}", program.print(body)));
            println!("{}: {}{body}", function.qualified_name, program.print_type(&function.result));
        }
    }
    compiled.errors.is_empty()
}
