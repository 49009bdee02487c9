//! Finds the Scala files that the user's paths stand for.
//!
//! A real folder holds more than its program: the lock files of editors, the `._` files of macOS, broken links, and a
//! build tool's own code. Those are left out. A path that the user names never is.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use crate::problem::PathProblem;

/// What sbt, Mill, Maven, Gradle and Scala CLI are configured by. So is any file that ends in `.sbt`.
const BUILD_FILES: [&str; 7] =
    ["build.sc", "build.mill", "build.mill.scala", "pom.xml", "build.gradle", "build.gradle.kts", "project.scala"];

/// Beside a build file, these hold what the build has made, and the code of the build itself.
const BUILD_FOLDERS: [&str; 2] = ["target", "project"];

/// What was found under some paths.
#[derive(Debug, Default)]
pub struct Listing {
    /// Each once, however many paths or links lead to it.
    pub files: Vec<PathBuf>,
    /// The folders that were looked through.
    pub folders: Vec<PathBuf>,
    /// The folders that were left out as a build tool's own.
    pub build_folders: Vec<PathBuf>,
    pub(crate) problems: Vec<(PathBuf, PathProblem)>,
}

impl Listing {
    pub fn of(paths: &[PathBuf]) -> Listing {
        let mut listing = Listing::default();
        for path in paths {
            if path.is_dir() { listing.add_folder(path) } else { listing.files.push(path.clone()) }
        }
        let mut seen = FxHashSet::default();
        listing.files.retain(|file| seen.insert(real_path(file)));
        // A build folder that is also named has not been left out.
        seen.extend(paths.iter().map(|path| real_path(path)));
        listing.build_folders.retain(|folder| seen.insert(real_path(folder)));
        listing
    }

    fn add_folder(&mut self, root: &Path) {
        let files_before = self.files.len();
        let real_root = real_path(root);
        let mut visited = FxHashSet::default();
        let is_wanted = |entry: &DirEntry| {
            let is_folder = entry.file_type().is_dir();
            if entry.depth() > 0 {
                if is_hidden(entry.path()) || is_folder && leads_back_up(entry, &real_root) {
                    return false;
                }
                if is_folder && is_build_folder(entry.path()) {
                    self.build_folders.push(entry.path().into());
                    return false;
                }
            }
            // Links may lead to one folder in exponentially many ways.
            !is_folder || visited.insert(real_path(entry.path()))
        };
        for entry in WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => self.folders.push(entry.into_path()),
                // Reading a pipe or a device might never end.
                Ok(entry) if entry.file_type().is_file() && is_scala(entry.path()) => {
                    self.files.push(entry.into_path())
                }
                Ok(_) => {}
                Err(error) if hides_no_source(&error) => {}
                Err(error) => {
                    let problem = PathProblem::UnreadableEntry { error: error.to_string() };
                    self.problems.push((error.path().unwrap_or(root).into(), problem));
                }
            }
        }
        if self.files.len() == files_before {
            self.problems.push((root.into(), PathProblem::NoScalaFile));
        }
    }
}

pub fn is_scala(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "scala")
}

/// That covers `.#A.scala` and `._A.scala`. The other files that editors leave do not end in `.scala`.
pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A folder of such a name with no build file beside it is a package like any other.
pub fn is_build_folder(folder: &Path) -> bool {
    let is_build_file = |file: &Path| {
        let is_named_so = BUILD_FILES.iter().any(|name| file.ends_with(name))
            || file.extension().is_some_and(|extension| extension == "sbt");
        is_named_so && !is_hidden(file) && file.is_file()
    };
    let has_build_file = |parent: &Path| {
        parent.read_dir().is_ok_and(|entries| entries.flatten().any(|entry| is_build_file(&entry.path())))
    };
    BUILD_FOLDERS.iter().any(|name| folder.ends_with(name)) && folder.parent().is_some_and(has_build_file)
}

/// With links resolved, so that one file has one path. A file that does not exist keeps the path that it has.
pub fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// A link to a folder around itself is a loop too, and following it would take in all that lies beside the program.
fn leads_back_up(folder: &DirEntry, real_root: &Path) -> bool {
    if !folder.path_is_symlink() {
        return false;
    }
    let target = real_path(folder.path());
    real_root.starts_with(&target) || folder.path().parent().is_some_and(|at| real_path(at).starts_with(&target))
}

/// Whether the error is about something hidden, a link that leads nowhere or in a circle, or a file that has just gone.
fn hides_no_source(error: &walkdir::Error) -> bool {
    let Some(cause) = error.io_error().map(std::io::Error::kind) else { return error.loop_ancestor().is_some() };
    let Some(path) = error.path().filter(|_| error.depth() > 0) else { return false };
    let is_broken_link = path.is_symlink() && cause != ErrorKind::PermissionDenied && !path.exists();
    is_hidden(path) || is_broken_link || cause == ErrorKind::NotFound
}
