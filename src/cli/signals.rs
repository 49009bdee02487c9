//! Makes a run that is told to stop still print its report.
//!
//! The first signal ends the solving, so that what is known gets printed. A second ends the process.

use std::sync::atomic::{AtomicBool, Ordering};

use super::console::tell;
use super::problem::Notice;
use super::status;

pub fn report_early_when_stopped() {
    if let Err(error) = catch_signals() {
        tell(Notice::CannotCatchSignals(error));
    }
}

fn on_ctrl_c() {
    static PRESSED: AtomicBool = AtomicBool::new(false);
    if PRESSED.swap(true, Ordering::Relaxed) {
        std::process::exit(status::INTERRUPTED.into());
    }
    ferritic::interrupt();
}

/// `ctrlc` can catch SIGTERM too, but only together with SIGHUP, which `nohup` needs to stay ignored.
#[cfg(unix)]
fn catch_signals() -> std::io::Result<()> {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGINT, SIGTERM};

    /// `timeout` signals the process and then its group, which is one request to stop and not two.
    const ECHO: Duration = Duration::from_secs(1);

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        let mut first_termination = None;
        for signal in signals.forever() {
            if signal == SIGINT {
                on_ctrl_c();
            } else if first_termination.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(status::TERMINATED.into());
            } else {
                ferritic::interrupt();
            }
        }
    })?;
    Ok(())
}

#[cfg(not(unix))]
fn catch_signals() -> std::io::Result<()> {
    ctrlc::set_handler(on_ctrl_c).map_err(std::io::Error::other)
}
