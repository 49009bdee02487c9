//! `--watch`: verifies again whenever the program's text changes.
//!
//! An event of the file system only prompts a new reading of the files. The run is cancelled and started again just if
//! their text differs. The proof cache spares what an edit does not affect.

use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ferritic::{Cancellation, Input, Options};
use notify::{Event, EventKind, RecursiveMode, Watcher};

use super::console::{print, tell};
use super::output::OutputFlags;
use super::problem::Notice;

/// An editor may save in several steps, with the file empty or absent in between. So the files are read only after
/// this long with no event.
const QUIET_TIME: Duration = Duration::from_millis(40);
/// A log that is written all the time must not hold a run back.
const LONGEST_WAIT: Duration = Duration::from_millis(500);

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

/// Returns only if the files cannot be watched.
pub fn watch(paths: &[PathBuf], options: &Options, output: &OutputFlags) -> notify::Result<Infallible> {
    let (sender, changes) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let is_only_a_read = event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_)));
        if !is_only_a_read {
            // The receiver lives for as long as anything is watched.
            let _ = sender.send(());
        }
    })?;
    watch_folders(&mut watcher, paths)?;

    let mut input = Input::scala_files(paths);
    loop {
        let mut options = options.clone();
        options.cancellation = Cancellation::default();
        let being_verified = input.clone();
        std::thread::scope(|scope| {
            scope.spawn(|| verify_once(being_verified.clone(), &options, output));
            while input == being_verified {
                await_change(&changes);
                // A folder that was replaced has lost its watch. If it is gone again, its parent will tell of its return.
                let _ = watch_folders(&mut watcher, paths);
                input = Input::scala_files(paths);
            }
            options.cancellation.cancel();
        });
    }
}

/// A panic costs this run, and the next edit gets another.
fn verify_once(input: Input, options: &Options, output: &OutputFlags) {
    if output.is_interactive() {
        print(CLEAR_SCREEN);
    }
    let is_stale = || options.cancellation.is_cancelled();
    if catch_unwind(AssertUnwindSafe(|| output.verify(input, options, is_stale))).is_err() {
        tell(Notice::Panicked);
    }
    if !is_stale() {
        tell(Notice::Watching);
    }
}

/// Each path is watched through its parent, since saving by a rename replaces the file itself. A folder is also watched
/// with all that is under it.
fn watch_folders(watcher: &mut impl Watcher, paths: &[PathBuf]) -> notify::Result<()> {
    // A link changes when either it or its target does.
    let both_ends = paths.iter().flat_map(|path| [std::path::absolute(path), path.canonicalize()]);
    let paths: Vec<PathBuf> = both_ends.flatten().collect();
    let folders: Vec<&PathBuf> = paths.iter().filter(|path| path.is_dir()).collect();
    for path in &paths {
        let Some(parent) = path.ancestors().skip(1).find(|ancestor| ancestor.is_dir()) else { continue };
        if !folders.iter().any(|folder| parent.starts_with(folder)) {
            watcher.watch(parent, RecursiveMode::NonRecursive)?;
        }
    }
    for folder in folders {
        watcher.watch(folder, RecursiveMode::Recursive)?;
    }
    Ok(())
}

fn await_change(changes: &Receiver<()>) {
    changes.recv().expect("the watcher outlives the loop");
    let start = Instant::now();
    while changes.recv_timeout(QUIET_TIME).is_ok() && start.elapsed() < LONGEST_WAIT {}
}
