//! `--watch`: verifies again whenever the program's text changes.
//!
//! An event of the file system only prompts a new reading of the files. The run is cancelled and started again just if
//! their text differs. The proof cache spares what an edit does not affect.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ferritic::{Cancellation, Input, Options};
use ferritic_explain::folders::Listing;
use notify::{Event, EventKind, RecursiveMode, Watcher};

use super::console::{print, tell};
use super::output::{OutputFlags, note_build_folders};
use super::problem::{CommandProblem, Notice};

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
    let mut listing = list_and_watch(&mut watcher, paths)?;
    let mut input = Input::listed(&listing);
    loop {
        let mut options = options.clone();
        options.cancellation = Cancellation::default();
        options.keep_going = true;
        let (being_verified, build_folders) = (input.clone(), listing.build_folders.clone());
        std::thread::scope(|scope| {
            scope.spawn(|| verify_once(being_verified.clone(), &build_folders, &options, output));
            while input == being_verified {
                await_change(&changes);
                // The folders that are watched already can still tell of changes.
                listing = list_and_watch(&mut watcher, paths).unwrap_or_else(|error| {
                    tell(CommandProblem::CannotWatch(error));
                    Listing::of(paths)
                });
                input = Input::listed(&listing);
            }
            options.cancellation.cancel();
        });
    }
}

/// A panic costs this run, and the next edit gets another.
fn verify_once(input: Input, build_folders: &[PathBuf], options: &Options, output: &OutputFlags) {
    if output.is_interactive() {
        print(CLEAR_SCREEN);
    }
    note_build_folders(build_folders);
    let is_stale = || options.cancellation.is_cancelled();
    if catch_unwind(AssertUnwindSafe(|| output.verify(input, options, is_stale))).is_err() {
        tell(Notice::Panicked);
    }
    if !is_stale() {
        tell(Notice::Watching);
    }
}

/// A folder that was replaced has lost its watch, so all are watched afresh. A file may come into a new folder before
/// its watch begins, so the paths are listed again until there is no new one.
fn list_and_watch(watcher: &mut impl Watcher, paths: &[PathBuf]) -> notify::Result<Listing> {
    let mut watched = BTreeSet::new();
    loop {
        let listing = Listing::of(paths);
        let mut is_complete = true;
        for folder in folders_to_watch(paths, &listing) {
            if watched.insert(folder.clone()) {
                is_complete = false;
                match watcher.watch(&folder, RecursiveMode::NonRecursive) {
                    // If it has gone or may not be read, its parent will tell when that changes.
                    Err(_) if folder.read_dir().is_err() => {}
                    outcome => outcome?,
                }
            }
        }
        if is_complete {
            return Ok(listing);
        }
    }
}

/// Each path is watched through its parent, since saving by a rename replaces the file itself. A link changes when
/// either it or its target does. The folders that the listing leaves out are not watched, however large they are.
fn folders_to_watch(paths: &[PathBuf], listing: &Listing) -> BTreeSet<PathBuf> {
    let links = listing.files.iter().filter(|file| file.is_symlink());
    let both_ends = paths.iter().chain(links).flat_map(|path| [std::path::absolute(path), path.canonicalize()]);
    let parent = |path: PathBuf| path.ancestors().skip(1).find(|ancestor| ancestor.is_dir()).map(Path::to_path_buf);
    let folders = both_ends.flatten().filter_map(parent).chain(listing.folders.iter().cloned());
    folders.filter_map(|folder| folder.canonicalize().ok()).collect()
}

fn await_change(changes: &Receiver<()>) {
    changes.recv().expect("the watcher outlives the loop");
    let start = Instant::now();
    while changes.recv_timeout(QUIET_TIME).is_ok() && start.elapsed() < LONGEST_WAIT {}
}
