//! Carries out a command: calls the library, prints what it gives, and picks the exit status.

use std::io::ErrorKind;
use std::path::PathBuf;

use clap_complete::Shell;
use ferritic::{Ended, Evaluated, Input, Stage};
use ferritic_explain::folders::Listing;
use serde_json::json;

use super::arguments::{Command, EquivalenceFlags, RunFlags, grammar, grammar_for_completion};
use super::console::{print, reject, tell};
use super::output::{Format, note_build_folders, write_report};
use super::problem::CommandProblem;
use super::{library, signals, status, watch};

/// Gives the exit status.
pub fn execute(command: Command) -> u8 {
    try_execute(command).unwrap_or_else(reject)
}

fn try_execute(command: Command) -> Result<u8, CommandProblem> {
    match command {
        Command::Verify { paths, flags, equivalence, .. } if equivalence.equivchk => {
            classify(read_scala(&paths), &equivalence, &flags)
        }
        Command::Verify { paths, flags, watch: true, .. } => {
            let Err(error) = watch::watch(&paths, &flags.options(), &flags.output);
            Err(CommandProblem::CannotWatch(error))
        }
        Command::Verify { paths, flags, .. } => Ok(verify_or_emit(read_scala(&paths), &flags)),
        Command::Core { file, flags } => Ok(verify_or_emit(Input::core_file(&file), &flags)),
        Command::Run { paths, flags } => Ok(run(read_scala(&paths), &flags)),
        Command::Eval { paths, expression, flags } => Ok(evaluate(read_scala(&paths), &expression, &flags)),
        Command::Grade(grading) => grading.run(),
        Command::Lsp { paths, flags } => match ferritic::serve_lsp(&paths, &flags.verification.options()) {
            Ok(()) => Ok(status::SUCCESS),
            Err(error) if error.kind() == ErrorKind::ConnectionAborted => Ok(status::FAILURE),
            Err(error) => Err(CommandProblem::EditorSessionFailed(error)),
        },
        Command::Library { folder } => {
            library::write(&folder)?;
            Ok(status::SUCCESS)
        }
        Command::Completions { shell } => Ok(print_completions(shell)),
        Command::Man { folder } => write_manual(folder),
    }
}

fn read_scala(paths: &[PathBuf]) -> Input {
    let listing = Listing::of(paths);
    note_build_folders(&listing.build_folders);
    Input::listed(&listing)
}

fn verify_or_emit(input: Input, flags: &RunFlags) -> u8 {
    if let Some(stage) = flags.emit {
        return emit(input, stage, flags);
    }
    signals::report_early_when_stopped();
    flags.output.verify(input, &flags.options(), || false)
}

fn emit(input: Input, stage: Stage, flags: &RunFlags) -> u8 {
    flags.output.note_unwritten_files();
    match ferritic::emit(input, stage, &flags.options()) {
        Ok(text) => {
            print(&text);
            status::SUCCESS
        }
        Err(report) => flags.output.show(&report),
    }
}

fn classify(input: Input, equivalence: &EquivalenceFlags, flags: &RunFlags) -> Result<u8, CommandProblem> {
    flags.output.note_unwritten_files();
    let classes = match ferritic::classify(input, &equivalence.comparands(), &flags.options()) {
        Ok(classes) => classes,
        Err(report) => return Ok(flags.output.show(&report)),
    };
    let json = classes.to_json() + "\n";
    match flags.output.format {
        Format::Human => print(&classes.to_text()),
        Format::Json => print(&json),
    }
    if let Some(file) = &equivalence.equivchk_output {
        write_report(file, &json)?;
    }
    Ok(if classes.all_equivalent() { status::SUCCESS } else { status::FAILURE })
}

/// The standard output is the program's own, so all that ferritic has to say goes to the standard error.
fn run(input: Input, flags: &RunFlags) -> u8 {
    let output = &flags.output;
    output.note_unwritten_files();
    let ended = ferritic::run(input, &flags.options(), print);
    let report = ended.report();
    let messages = match output.format {
        Format::Human => report.messages_to_text(output.style()),
        Format::Json => format!("{:#}", json!({ "errors": report.errors, "warnings": report.warnings })),
    };
    if !report.errors.is_empty() || !report.warnings.is_empty() {
        tell(messages.trim_end());
    }
    match ended {
        Ended::Normally(_) => status::SUCCESS,
        Ended::Failed(_) => status::FAILURE,
        Ended::NotRun(_) => status::REJECTED,
    }
}

fn evaluate(input: Input, expression: &str, flags: &RunFlags) -> u8 {
    let output = &flags.output;
    output.note_unwritten_files();
    match ferritic::evaluate(input, expression, &flags.options()) {
        Evaluated::Value(value) => {
            match output.format {
                Format::Human => print(&format!("{value}\n")),
                Format::Json => print(&format!("{:#}\n", json!({ "value": value }))),
            }
            status::SUCCESS
        }
        Evaluated::Failed(report) => {
            match output.format {
                Format::Human => print(&report.messages_to_text(output.style())),
                Format::Json => print(&format!("{:#}\n", json!({ "failure": report.errors.first() }))),
            }
            status::FAILURE
        }
        Evaluated::Rejected(report) => output.show(&report),
    }
}

fn print_completions(shell: Shell) -> u8 {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut grammar_for_completion(), "ferritic", &mut script);
    print(&String::from_utf8_lossy(&script));
    status::SUCCESS
}

fn write_manual(folder: PathBuf) -> Result<u8, CommandProblem> {
    match std::fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(grammar(), &folder)) {
        Ok(()) => Ok(status::SUCCESS),
        Err(error) => Err(CommandProblem::CannotFillFolder { folder, error }),
    }
}
