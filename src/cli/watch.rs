//! `--watch`: verifies again whenever the program's text changes. The cache spares what an edit does not affect.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ferritic::{Cancellation, Input, Options};
use notify::{EventKind, RecursiveMode, Watcher};

use super::output::{Output, print, tell};

/// An editor may save in several steps, with the file empty or absent in between.
const QUIET: Duration = Duration::from_millis(40);
/// A log that is written all the time must not hold a run back.
const LONGEST_WAIT: Duration = Duration::from_millis(500);

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

/// Returns only if the files cannot be watched.
pub fn watch(paths: &[PathBuf], options: &Options, output: &Output) -> notify::Result<u8> {
    let (sender, changes) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        // Reading the files is an event too.
        if !event.is_ok_and(|event| matches!(event.kind, EventKind::Access(_))) {
            _ = sender.send(());
        }
    })?;
    let mut renew = || folders(paths).into_iter().try_for_each(|(folder, depth)| watcher.watch(&folder, depth));
    renew()?;
    let mut input = Input::scala_files(paths);
    loop {
        let mut options = options.clone();
        options.cancellation = Cancellation::default();
        let current = input.clone();
        std::thread::scope(|scope| {
            scope.spawn(|| run(current.clone(), &options, output));
            while input == current {
                await_change(&changes);
                // A folder that was replaced has lost its watch. One that is gone again is seen from its parent.
                _ = renew();
                input = Input::scala_files(paths);
            }
            options.cancellation.cancel();
        });
    }
}

fn run(input: Input, options: &Options, output: &Output) {
    if output.is_interactive() {
        print(CLEAR_SCREEN);
    }
    let is_stale = || options.cancellation.is_cancelled();
    let run = std::panic::AssertUnwindSafe(|| output.verify(input, options, is_stale));
    if std::panic::catch_unwind(run).is_err() {
        tell(super::FAULT);
    }
    if !is_stale() {
        tell("watching for changes; Ctrl-C ends this");
    }
}

/// Files are watched through their folders, since saving by a rename replaces the file itself.
fn folders(paths: &[PathBuf]) -> Vec<(PathBuf, RecursiveMode)> {
    let both_ends = paths.iter().flat_map(|path| [std::path::absolute(path), path.canonicalize()]);
    let paths: Vec<PathBuf> = both_ends.flatten().collect();
    let trees: Vec<&PathBuf> = paths.iter().filter(|path| path.is_dir()).collect();
    let parents = paths.iter().filter_map(|path| path.ancestors().skip(1).find(|folder| folder.is_dir()));
    let parents = parents.filter(|parent: &&Path| !trees.iter().any(|tree| parent.starts_with(tree)));
    let flat = parents.map(|parent| (parent.to_path_buf(), RecursiveMode::NonRecursive));
    flat.chain(trees.iter().map(|tree| (tree.to_path_buf(), RecursiveMode::Recursive))).collect()
}

fn await_change(changes: &Receiver<()>) {
    changes.recv().expect("the watcher outlives the loop");
    let start = Instant::now();
    while changes.recv_timeout(QUIET).is_ok() && start.elapsed() < LONGEST_WAIT {}
}
