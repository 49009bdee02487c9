//! Tells the binary and the tests where to find the Z3 library that the solver's build obtained. The crates that use the
//! solver share this script, unless they have more to do at build time. For Windows, which has no rpath, that build
//! names no folder.

fn main() {
    println!("cargo::rerun-if-env-changed=DEP_FERRITIC_Z3_DIRECTORY");
    if let Ok(directory) = std::env::var("DEP_FERRITIC_Z3_DIRECTORY") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
    }
}
