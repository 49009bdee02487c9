//! Obtains Z3: the Z3 team's own build from PyPI, or the one that `FERRITIC_Z3_DIR` names. Also digests the sources
//! that proofs rest on, so that no cached proof outlives a change to them.

#[path = "build/linking.rs"]
mod linking;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs, io};

use linking::Target;

const VERSION: &str = "5.5.0.0";
const OWN_Z3: &str = "FERRITIC_Z3_DIR";

/// Why there is no Z3 to link with.
enum NoZ3 {
    /// The folder that the user named has no absolute path.
    BadOwnFolder(io::Error),
    NoLibraryInOwnFolder(PathBuf),
    NoHomeFolder,
    CannotCreate(PathBuf, io::Error),
    NoPython,
    PipFailed {
        stderr: String,
    },
    NoLibraryInPackage,
    CannotFill(PathBuf, io::Error),
    CannotLink(PathBuf, io::Error),
}

impl fmt::Display for NoZ3 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NoZ3::BadOwnFolder(error) => write!(f, "{OWN_Z3}: {error}"),
            NoZ3::NoLibraryInOwnFolder(folder) => write!(f, "{OWN_Z3} is {}, which holds no libz3", folder.display()),
            NoZ3::NoHomeFolder => f.write_str("none of XDG_DATA_HOME, HOME and LOCALAPPDATA is set"),
            NoZ3::CannotCreate(folder, error) => write!(f, "cannot create {}: {error}", folder.display()),
            NoZ3::NoPython => f.write_str("found no python3"),
            NoZ3::PipFailed { stderr } => write!(f, "pip failed: {}", stderr.trim()),
            NoZ3::NoLibraryInPackage => f.write_str("the z3-solver package holds no libz3"),
            NoZ3::CannotLink(library, error) => write!(f, "cannot link with {}: {error}", library.display()),
            NoZ3::CannotFill(folder, error) => {
                write!(f, "cannot fill {} ({error}); delete it and build again", folder.display())
            }
        }
    }
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed={OWN_Z3}");
    let mut digest = DefaultHasher::new();
    for sources in ["src", "../systemfr/src"] {
        println!("cargo::rerun-if-changed={sources}");
        digest_sources(Path::new(sources), &mut digest).expect("the sources can be read");
    }
    println!("cargo::rustc-env=FERRITIC_SOURCES_DIGEST={:x}", digest.finish());
    match obtain_and_link() {
        Ok(instructions) => instructions.iter().for_each(|instruction| println!("cargo::{instruction}")),
        Err(problem) => {
            println!("cargo::error=cannot obtain Z3: {}", problem.to_string().replace('\n', " "));
            println!(
                "cargo::error=either install Python 3 with pip and let it fetch z3-solver=={VERSION}, \
                 or set {OWN_Z3} to a folder that holds the shared library of Z3 5.5 or later"
            );
        }
    }
}

/// Gives the instructions for cargo.
fn obtain_and_link() -> Result<Vec<String>, NoZ3> {
    let from_cargo = |name| env::var(name).expect("cargo sets it");
    let target = Target { os: from_cargo("CARGO_CFG_TARGET_OS"), arch: from_cargo("CARGO_CFG_TARGET_ARCH") };
    let library = match env::var_os(OWN_Z3) {
        Some(directory) => own_library(Path::new(&directory), &target)?,
        None => fetched_library(&target)?,
    };
    let linked = target.link_with(&library, Path::new(&from_cargo("OUT_DIR")));
    let mut instructions = linked.map_err(|error| NoZ3::CannotLink(library.clone(), error))?;
    // If the library is deleted, the next build fetches it again.
    instructions.push(format!("rerun-if-changed={}", library.display()));
    instructions.push(format!("rustc-env=FERRITIC_Z3_LIBRARY={}", library.display()));
    Ok(instructions)
}

fn digest_sources(path: &Path, digest: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        fs::read(path)?.hash(digest);
        return Ok(());
    }
    let mut entries = Vec::new();
    for entry in fs::read_dir(path)? {
        entries.push(entry?.path());
    }
    entries.sort();
    for entry in entries {
        digest_sources(&entry, digest)?;
    }
    Ok(())
}

fn library_in(directory: &Path, target: &Target) -> Option<PathBuf> {
    let paths = ["", "lib", "bin"].map(|folder| directory.join(folder).join(target.library_name()));
    paths.into_iter().find(|path| path.is_file())
}

fn own_library(directory: &Path, target: &Target) -> Result<PathBuf, NoZ3> {
    let absolute = std::path::absolute(directory).map_err(NoZ3::BadOwnFolder)?;
    library_in(&absolute, target).ok_or_else(|| NoZ3::NoLibraryInOwnFolder(directory.to_path_buf()))
}

/// An installed binary needs the library for good, so it lies neither in the build folder nor in a cache.
fn fetched_library(target: &Target) -> Result<PathBuf, NoZ3> {
    let data = data_directory()?;
    let home = data.join(format!("z3-{VERSION}-{}", env::consts::ARCH));
    if let Some(library) = library_in(&home, target) {
        return Ok(library);
    }
    let staging = data.join(format!("download-{}", std::process::id()));
    fs::create_dir_all(&staging).map_err(|error| NoZ3::CannotCreate(staging.clone(), error))?;
    // A rename is atomic, and fails harmlessly if a concurrent build got there first.
    let downloaded_and_moved = download(&staging).map(|()| fs::rename(staging.join("z3").join("lib"), &home));
    // What is left behind only wastes space.
    drop(fs::remove_dir_all(&staging));
    let moved = downloaded_and_moved?;
    library_in(&home, target).ok_or(match moved {
        Ok(()) => NoZ3::NoLibraryInPackage,
        Err(error) => NoZ3::CannotFill(home, error),
    })
}

fn data_directory() -> Result<PathBuf, NoZ3> {
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let on_unix = || absolute("XDG_DATA_HOME").or_else(|| Some(absolute("HOME")?.join(".local/share")));
    let base = if cfg!(windows) { absolute("LOCALAPPDATA") } else { on_unix() };
    Ok(base.ok_or(NoZ3::NoHomeFolder)?.join("ferritic-z3"))
}

fn download(target: &Path) -> Result<(), NoZ3> {
    let mut problem = NoZ3::NoPython;
    for python in ["python3", "python"] {
        let mut pip = Command::new(python);
        pip.args(["-m", "pip", "install", "--quiet", "--no-deps", "--only-binary=:all:", "--target"]);
        match pip.arg(target).arg(format!("z3-solver=={VERSION}")).output() {
            Ok(output) if output.status.success() => return Ok(()),
            Ok(output) => problem = NoZ3::PipFailed { stderr: String::from_utf8_lossy(&output.stderr).into_owned() },
            Err(_) => {}
        }
    }
    Err(problem)
}
