//! Runs a command, prints its result and gives the exit status.

mod arguments;
mod config;
mod grading;
mod library;
mod output;
mod progress;
mod stainless;
mod verification;
mod watch;

use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::FromArgMatches;
use ferritic::{Evaluated, Input, Report, Verdict};
use itertools::Itertools;

use arguments::{Arguments, Command, Equivalence, Flags, grammar};
use output::{Format, print, save};

pub use output::tell;

pub const FAULT: &str = "ferritic: this is a fault in ferritic, not in your program; nothing was verified";

/// The shell's convention for a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

pub fn run() -> u8 {
    let words = arguments::words();
    let wants_json =
        words.iter().any(|word| word == "--format=json") || words.windows(2).any(|pair| pair == ["--format", "json"]);
    match parse(words) {
        Ok(command) => execute(command),
        Err(error) => {
            if wants_json && error.use_stderr() {
                print(&(Report::bad_usage(error.to_string().trim()).to_json() + "\n"));
            }
            _ = error.print();
            if error.use_stderr() { Verdict::Rejected.exit_status() } else { 0 }
        }
    }
}

fn parse(mut words: Vec<OsString>) -> Result<Command, clap::Error> {
    let grammar = grammar();
    // Grading has no `--config-file`, so no file near a submission can loosen it.
    let is_configurable = |it: &&clap::Command| it.get_arguments().any(|arg| arg.get_long() == Some("config-file"));
    if let Some(subcommand) = words.get(1).and_then(|name| grammar.find_subcommand(name)).filter(is_configurable) {
        let refuse = |problem| clap::Error::raw(clap::error::ErrorKind::InvalidValue, format!("{problem}\n"));
        let mut ignored = stainless::remove_ignored(&mut words).map_err(refuse)?;
        if let Some(config) = config::defaults(subcommand, &words).map_err(refuse)? {
            if !config.words.is_empty() {
                let options = config.words.iter().map(|word| word.display()).join(" ");
                tell(&format!("note: from {}: {options}", config.file.display()));
            }
            ignored.extend(config.ignored);
            words.splice(2..2, config.words);
        }
        if !ignored.is_empty() {
            tell(&format!("note: ignored, since only Stainless needs it: --{}", ignored.iter().unique().join(", --")));
        }
    }
    Ok(Arguments::from_arg_matches(&grammar.try_get_matches_from(words)?)?.command)
}

fn or_tell(outcome: Result<u8, String>) -> u8 {
    outcome.inspect_err(|problem| tell(&format!("error: {problem}"))).unwrap_or(Verdict::Rejected.exit_status())
}

fn fill(folder: &Path, write: impl FnOnce(&Path) -> std::io::Result<()>) -> u8 {
    let written = std::fs::create_dir_all(folder).and_then(|()| write(folder));
    or_tell(written.map(|()| 0).map_err(|error| format!("cannot write to {}: {error}", folder.display())))
}

fn execute(command: Command) -> u8 {
    match command {
        Command::Verify { paths, flags, equivalence, .. } if equivalence.equivchk => {
            classify(Input::scala_files(&paths), &equivalence, &flags)
        }
        Command::Verify { paths, flags, watch: true, .. } => or_tell(
            watch::watch(&paths, &flags.options(), &flags.output).map_err(|error| format!("cannot watch: {error}")),
        ),
        Command::Verify { paths, flags, .. } => verify(Input::scala_files(&paths), &flags),
        Command::Grade(grading) => grading.run(),
        Command::Core { file, flags } => verify(Input::core_file(&file), &flags),
        Command::Eval { paths, expression, flags } => evaluate(Input::scala_files(&paths), &expression, &flags),
        Command::Lsp { paths, settings } => {
            let served = ferritic::serve_lsp(&paths, &settings.verification.options());
            or_tell(served.map(|()| 0).map_err(|error| error.to_string()))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::grammar_with_default(), "ferritic", &mut script);
            print(&String::from_utf8_lossy(&script));
            0
        }
        Command::Library { folder } => fill(&folder, library::write),
        Command::Man { folder } => fill(&folder, |folder| clap_mangen::generate_to(grammar(), folder)),
    }
}

fn verify(input: Input, flags: &Flags) -> u8 {
    let Some(stage) = flags.emit else {
        report_early_on_ctrl_c();
        return flags.output.verify(input, &flags.options(), || false);
    };
    flags.output.decline_files();
    match ferritic::emit(input, stage, &flags.options()) {
        Ok(text) => print(&text),
        Err(report) => return flags.output.show(&report),
    }
    0
}

fn classify(input: Input, equivalence: &Equivalence, flags: &Flags) -> u8 {
    flags.output.decline_files();
    let classes = match ferritic::classify(input, &equivalence.comparands(), &flags.options()) {
        Ok(classes) => classes,
        Err(report) => return flags.output.show(&report),
    };
    let json = classes.to_json() + "\n";
    print(&if flags.output.format == Format::Json { json.clone() } else { classes.to_text() });
    if equivalence.equivchk_output.as_ref().is_some_and(|file| !save(file, &json)) {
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
        tell(&format!("ferritic: Ctrl-C will end the run with no report: {error}"));
    }
}

fn evaluate(input: Input, expression: &str, flags: &Flags) -> u8 {
    flags.output.decline_files();
    let json = |value: serde_json::Value| print(&format!("{value:#}\n"));
    match (ferritic::evaluate(input, expression, &flags.options()), flags.output.format) {
        (Evaluated::Value(value), Format::Human) => print(&(value + "\n")),
        (Evaluated::Value(value), Format::Json) => json(serde_json::json!({ "value": value })),
        (Evaluated::Failed(report), format) => {
            match format {
                Format::Human => print(&report.messages_to_text(flags.output.style())),
                Format::Json => json(serde_json::json!({ "failure": report.errors.first() })),
            }
            return Verdict::Invalid.exit_status();
        }
        (Evaluated::Rejected(report), _) => return flags.output.show(&report),
    }
    0
}
