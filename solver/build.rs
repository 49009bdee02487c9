//! Obtains Z3: the Z3 team's own build from PyPI, or the one that `FERRITIC_Z3_DIR` names. Also digests the sources
//! that proofs rest on, so that no cached proof outlives a change to them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const VERSION: &str = "5.5.0.0";
const OWN_Z3: &str = "FERRITIC_Z3_DIR";
const LIBRARY_NAMES: [&str; 3] = ["libz3.so", "libz3.dylib", "libz3.dll"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed={OWN_Z3}");
    let mut digest = DefaultHasher::new();
    for sources in ["src", "../systemfr/src"] {
        println!("cargo::rerun-if-changed={sources}");
        digest_sources(Path::new(sources), &mut digest).expect("the sources can be read");
    }
    println!("cargo::rustc-env=FERRITIC_SOURCES_DIGEST={:x}", digest.finish());
    let found = match env::var_os(OWN_Z3) {
        Some(directory) => own_library(Path::new(&directory)),
        None => fetched_library(),
    };
    match found {
        Ok(library) => {
            let directory = library.parent().expect("a file lies in a folder").display();
            // So that a deleted library is fetched again.
            println!("cargo::rerun-if-changed={}", library.display());
            println!("cargo::rustc-link-search=native={directory}");
            println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
            println!("cargo::metadata=directory={directory}");
        }
        Err(problem) => {
            println!("cargo::error=cannot obtain Z3: {}", problem.replace('\n', " "));
            println!(
                "cargo::error=either install Python 3 with pip and let it fetch z3-solver=={VERSION}, \
                 or set {OWN_Z3} to a folder that holds the shared library of Z3 5.5 or later"
            );
        }
    }
}

fn digest_sources(path: &Path, digest: &mut DefaultHasher) -> std::io::Result<()> {
    if !path.is_dir() {
        return fs::read(path).map(|text| text.hash(digest));
    }
    let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| digest_sources(entry, digest))
}

fn library_in(directory: &Path) -> Option<PathBuf> {
    let folders = ["", "lib", "bin"].map(|folder| directory.join(folder));
    folders.iter().flat_map(|folder| LIBRARY_NAMES.map(|name| folder.join(name))).find(|path| path.is_file())
}

fn own_library(directory: &Path) -> Result<PathBuf, String> {
    let absolute = std::path::absolute(directory).map_err(|error| format!("{OWN_Z3}: {error}"))?;
    library_in(&absolute).ok_or_else(|| format!("{OWN_Z3} is {}, which holds no libz3", directory.display()))
}

/// An installed binary needs the library for good, so it lies neither in the build folder nor in a cache.
fn fetched_library() -> Result<PathBuf, String> {
    let data = data_directory()?;
    let home = data.join(format!("z3-{VERSION}-{}", env::consts::ARCH));
    if let Some(library) = library_in(&home) {
        return Ok(library);
    }
    let staging = data.join(format!("download-{}", std::process::id()));
    fs::create_dir_all(&staging).map_err(|error| format!("cannot create {}: {error}", staging.display()))?;
    // A rename is atomic, and fails harmlessly if a concurrent build got there first.
    let moved = download(&staging).map(|()| fs::rename(staging.join("z3").join("lib"), &home));
    let _ = fs::remove_dir_all(&staging);
    let moved = moved?;
    library_in(&home).ok_or_else(|| match moved {
        Ok(()) => "the z3-solver package holds no libz3".to_string(),
        Err(error) => format!("cannot fill {} ({error}); delete it and build again", home.display()),
    })
}

fn data_directory() -> Result<PathBuf, String> {
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let base = absolute("XDG_DATA_HOME").or_else(|| Some(absolute("HOME")?.join(".local/share")));
    let base = base.or_else(|| absolute("LOCALAPPDATA")).ok_or("neither XDG_DATA_HOME nor HOME is set")?;
    Ok(base.join("ferritic-z3"))
}

fn download(target: &Path) -> Result<(), String> {
    let mut problem = "found no python3".to_string();
    for python in ["python3", "python"] {
        let mut pip = Command::new(python);
        pip.args(["-m", "pip", "install", "--quiet", "--no-deps", "--only-binary=:all:", "--target"]);
        match pip.arg(target).arg(format!("z3-solver=={VERSION}")).output() {
            Ok(output) if output.status.success() => return Ok(()),
            Ok(output) => problem = format!("pip failed: {}", String::from_utf8_lossy(&output.stderr).trim()),
            Err(_) => {}
        }
    }
    Err(problem)
}
