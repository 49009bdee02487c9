//! How a process becomes a worker.
//!
//! The program that uses this crate need not be ferritic, and no `ferritic` need be installed. Forking would not do
//! either: Windows cannot, and another thread may hold a lock that the copy needs. So the running executable is started
//! again with [`PARENT`] set. The system calls [`enter`] before `main`, which in that process is never reached.
//!
//! ferritic's own `main` has one thread as it begins, and on Linux it does [`fork`] its first workers then.

use std::io::{self, Read};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering};

use super::system::{self, Process, WorkerLine};
use super::worker;

/// What a worker is called in a list of processes.
pub const WORKER_NAME: &str = "ferritic-z3";

/// The variable that makes a process a worker. It holds the id of the parent.
const PARENT: &str = "FERRITIC_Z3_WORKER_OF";

static WAS_CALLED: AtomicBool = AtomicBool::new(false);

// SAFETY: each of these sections is a list of functions that need no arguments. The numbers and letters put this one
// ahead of the program's own.
#[used]
#[cfg_attr(all(unix, not(target_vendor = "apple")), unsafe(link_section = ".init_array.00200"))]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs"))]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCT"))]
static ENTRY: extern "C" fn() = enter;

extern "C" fn enter() {
    WAS_CALLED.store(true, Ordering::Relaxed);
    let Some(parent) = std::env::var_os(PARENT) else { return };
    let parent = parent.to_str().and_then(|id| id.parse().ok());
    if parent.is_some_and(|parent| system::become_worker(parent, WORKER_NAME))
        && let Ok(line) = WorkerLine::inherited()
    {
        serve(line);
    }
    system::exit_now(1)
}

/// Makes a copy of this process, which serves the line once a byte has come over it. `None` where that is not safe.
pub fn fork(line: WorkerLine) -> Option<Process> {
    let parent = std::process::id();
    system::fork(move || {
        if system::become_worker(parent, WORKER_NAME) && line.halves().0.read_exact(&mut [0]).is_ok() {
            serve(line);
        }
    })
}

fn serve(line: WorkerLine) {
    system::suit_heap_to_z3();
    worker::serve(line);
}

/// Whether starting the executable again is sure to lead to [`enter`]. It is not if this crate lies in a shared library
/// that the program has loaded, and then it would be the program itself that ran a second time.
pub fn is_reachable() -> bool {
    let entry = *std::hint::black_box(&ENTRY);
    WAS_CALLED.load(Ordering::Relaxed) && system::is_in_executable(entry as usize)
}

pub fn command() -> io::Result<Command> {
    let mut command = system::own_executable(WORKER_NAME)?;
    command.env(PARENT, std::process::id().to_string());
    Ok(command)
}
