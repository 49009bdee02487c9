//! Digests all that a grade rests on, so that no stored grade outlives a change to the verifier.
//!
//! That is each library crate beside this one, the embedded Scala library, and the versions of the dependencies. The
//! crates are found and not listed, so that a new one cannot be forgotten.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The parts of a crate that go into its build. Its tests and examples do not.
const PARTS_OF_A_CRATE: [&str; 4] = ["Cargo.toml", "build.rs", "library", "src"];

fn main() -> io::Result<()> {
    // As in the workspace's own build script, the tests must find the Z3 that the solver's build obtained.
    println!("cargo::rerun-if-env-changed=DEP_FERRITIC_Z3_DIRECTORY");
    if let Ok(directory) = env::var("DEP_FERRITIC_Z3_DIRECTORY") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
    }

    let workspace = Path::new("..");
    let mut sources = vec![workspace.join("Cargo.toml"), workspace.join("Cargo.lock")];
    for folder in sorted_entries(workspace)? {
        if folder.join("src/lib.rs").is_file() {
            sources.extend(PARTS_OF_A_CRATE.map(|part| folder.join(part)));
        }
    }
    let mut digest = DefaultHasher::new();
    for path in sources.iter().filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
        add_to_digest(path, &mut digest)?;
    }
    println!("cargo::rustc-env=FERRITIC_VERIFIER_DIGEST={:016x}", digest.finish());
    Ok(())
}

fn add_to_digest(path: &Path, digest: &mut DefaultHasher) -> io::Result<()> {
    path.hash(digest);
    if path.is_dir() {
        for entry in sorted_entries(path)? {
            add_to_digest(&entry, digest)?;
        }
    } else {
        fs::read(path)?.hash(digest);
    }
    Ok(())
}

/// Hidden entries, such as an editor's swap files, are no part of a build.
fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
