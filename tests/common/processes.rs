//! Finds Z3's worker processes, and does to them what a machine might. It reads Linux's `/proc`.

use std::process::Command;
use std::time::{Duration, Instant};

/// Only so that a fault ends the test. No test depends on speed.
const PATIENCE: Duration = Duration::from_secs(180);

/// A process, as the system saw it at one moment.
pub struct Process {
    pub name: String,
    /// `Z` for one that has ended and is not yet reaped.
    pub state: char,
    pub parent: u32,
    /// The time that it has run for, in hundredths of a second.
    pub ticks: u64,
}

pub fn process(id: u32) -> Option<Process> {
    let line = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    let (name, rest) = line.split_once('(')?.1.rsplit_once(") ")?;
    let fields: Vec<&str> = rest.split(' ').collect();
    let (state, parent, ticks) = (rest.chars().next()?, fields[1].parse().ok()?, fields[11].parse().ok()?);
    Some(Process { name: name.into(), state, parent, ticks })
}

pub fn has_ended(id: u32) -> bool {
    process(id).is_none_or(|process| process.state == 'Z')
}

/// The workers of a process, and those of its children.
pub fn workers_under(ancestor: u32) -> Vec<u32> {
    let is_under = |parent| parent == ancestor || process(parent).is_some_and(|parent| parent.parent == ancestor);
    let is_worker = |id: &u32| process(*id).is_some_and(|it| it.name == "ferritic-z3" && is_under(it.parent));
    let ids = std::fs::read_dir("/proc").unwrap().flatten().filter_map(|it| it.file_name().to_str()?.parse().ok());
    ids.filter(is_worker).collect()
}

/// Waits for a worker that has done more than any easy condition asks for, and so is in the middle of a hard one.
pub fn busy_worker_under(ancestor: u32) -> u32 {
    eventually(|| workers_under(ancestor).into_iter().find(|id| process(*id).is_some_and(|it| it.ticks >= 40)))
}

pub fn signal(name: &str, id: u32) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{name} {id}")]).status().unwrap().success());
}

#[track_caller]
pub fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(found) = look() {
            return found;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}
