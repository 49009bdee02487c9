//! Runs a command, prints its result and gives the exit status.
//!
//! | module | job |
//! |---|---|
//! | `parsing` | takes the words of the command line to a command |
//! | `arguments`, `verification` | declare the commands and their options, with the text of `--help` |
//! | `config`, `stainless` | read `stainless.conf`; ignore or refuse the options that only Stainless has |
//! | `commands` | calls the library for each command, with `grading`, `watch` and `library` for the longer ones |
//! | `output`, `progress` | write a report in the forms that were asked for |
//! | `signals` | turns Ctrl-C and SIGTERM into an early report |
//! | `problem`, `console`, `status` | what can go wrong, where it is printed, and the exit statuses |

mod arguments;
mod commands;
mod config;
mod console;
mod grading;
mod library;
mod output;
mod parsing;
mod problem;
mod progress;
mod signals;
mod stainless;
mod status;
mod verification;
mod watch;

use problem::Notice;

/// Gives the exit status.
pub fn run() -> u8 {
    let status = match parsing::command(std::env::args_os().collect()) {
        Ok(command) => commands::execute(command),
        Err(status) => status,
    };
    // A script must not go on as if it had the result.
    if console::has_lost_output() { status.max(status::REJECTED) } else { status }
}

/// Gives the exit status.
pub fn report_panic() -> u8 {
    console::tell(Notice::Panicked);
    status::INTERNAL_FAULT
}
