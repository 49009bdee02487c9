//! Makes a run that is told to stop still print its report.
//!
//! The first signal ends the solving, so that what is known gets printed. A second ends the process.

use std::sync::atomic::{AtomicBool, Ordering};

use super::console::tell;
use super::problem::Notice;
use super::status;

pub fn report_early_when_stopped() {
    static PRESSED: AtomicBool = AtomicBool::new(false);
    let installed = ctrlc::set_handler(|| {
        if PRESSED.swap(true, Ordering::Relaxed) {
            std::process::exit(status::INTERRUPTED.into());
        }
        ferritic::interrupt();
    });
    if let Err(error) = installed {
        tell(Notice::CannotCatchCtrlC(error));
    }
    #[cfg(unix)]
    if let Err(error) = catch_termination() {
        tell(Notice::CannotCatchTermination(error));
    }
}

/// `ctrlc` can catch SIGTERM too, but only together with SIGHUP, which `nohup` needs to stay ignored.
#[cfg(unix)]
fn catch_termination() -> std::io::Result<()> {
    use std::time::{Duration, Instant};

    /// `timeout` signals the process and then its group, which is one request to stop and not two.
    const ECHO: Duration = Duration::from_secs(1);

    let mut signals = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        let mut first = None;
        for _ in signals.forever() {
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(status::TERMINATED.into());
            }
            ferritic::interrupt();
        }
    })?;
    Ok(())
}
