//! Runs a command, prints its result and gives the exit status.

mod arguments;
mod grading;
mod verification;

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Parser;
use ferritic::{Evaluated, Input, Report, Verdict};

use arguments::{Arguments, Command, Equivalence, Flags, Format};

/// The shell's convention for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

pub fn run() -> u8 {
    let words = arguments::words();
    let command = match Arguments::try_parse_from(&words) {
        Ok(arguments) => arguments.command,
        Err(error) => {
            let wants_json = words.iter().any(|word| word == "--format=json")
                || words.windows(2).any(|pair| pair == ["--format", "json"]);
            if wants_json && error.use_stderr() {
                print(&(Report::bad_usage(error.to_string().trim()).to_json() + "\n"));
            }
            _ = error.print();
            return if error.use_stderr() { Verdict::Rejected.exit_status() } else { 0 };
        }
    };
    match command {
        Command::Verify { paths, flags, equivalence } if equivalence.equivchk => {
            classify(Input::scala_files(&paths), &equivalence, &flags)
        }
        Command::Verify { paths, flags, .. } => verify(Input::scala_files(&paths), &flags),
        Command::Grade(grading) => grading.run(),
        Command::Core { file, flags } => verify(Input::core_file(&file), &flags),
        Command::Eval { paths, expression, flags } => evaluate(Input::scala_files(&paths), &expression, &flags),
    }
}

/// A reader that has gone away is no fault.
fn print(text: &str) {
    let mut out = std::io::stdout().lock();
    if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
        && error.kind() != std::io::ErrorKind::BrokenPipe
    {
        eprintln!("ferritic: cannot write the result: {error}");
    }
}

fn has_colour() -> bool {
    std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn show(report: &Report, flags: &Flags) -> u8 {
    if flags.format == Format::Json {
        print(&(report.to_json() + "\n"));
    } else {
        for inferred in report.measures.iter().filter(|_| flags.show_measures) {
            print(&format!("measure of `{}`: {}\n", inferred.function, inferred.measure));
        }
        print(&(report.profile_to_text() + &report.to_text(has_colour())));
    }
    report.verdict.exit_status()
}

fn verify(input: Input, flags: &Flags) -> u8 {
    let Some(stage) = flags.emit else {
        report_early_on_ctrl_c();
        return show(&ferritic::verify(input, &flags.options()), flags);
    };
    match ferritic::emit(input, stage, &flags.options()) {
        Ok(text) => print(&text),
        Err(report) => return show(&report, flags),
    }
    0
}

fn classify(input: Input, equivalence: &Equivalence, flags: &Flags) -> u8 {
    let classes = match ferritic::classify(input, &equivalence.comparands(), &flags.options()) {
        Ok(classes) => classes,
        Err(report) => return show(&report, flags),
    };
    let json = classes.to_json() + "\n";
    print(&if flags.format == Format::Json { json.clone() } else { classes.to_text() });
    if let Some(file) = &equivalence.equivchk_output
        && let Err(error) = std::fs::write(file, json)
    {
        eprintln!("ferritic: cannot write {}: {error}", file.display());
        return Verdict::Rejected.exit_status();
    }
    u8::from(!classes.all_equivalent())
}

/// The first Ctrl-C ends the solving, so that what is known gets printed. A second ends the process.
fn report_early_on_ctrl_c() {
    static PRESSED: AtomicBool = AtomicBool::new(false);
    let handled = ctrlc::set_handler(|| match PRESSED.swap(true, Ordering::Relaxed) {
        true => std::process::exit(INTERRUPTED),
        false => ferritic::interrupt(),
    });
    if let Err(error) = handled {
        eprintln!("ferritic: Ctrl-C will end the run with no report: {error}");
    }
}

fn evaluate(input: Input, expression: &str, flags: &Flags) -> u8 {
    let json = |value: serde_json::Value| print(&format!("{value:#}\n"));
    match (ferritic::evaluate(input, expression, &flags.options()), flags.format) {
        (Evaluated::Value(value), Format::Human) => print(&(value + "\n")),
        (Evaluated::Value(value), Format::Json) => json(serde_json::json!({ "value": value })),
        (Evaluated::Failed(report), format) => {
            match format {
                Format::Human => print(&report.to_excerpts(has_colour())),
                Format::Json => json(serde_json::json!({ "failure": report.errors.first() })),
            }
            return Verdict::Invalid.exit_status();
        }
        (Evaluated::Rejected(report), _) => return show(&report, flags),
    }
    0
}
