//! Tells the binary and the tests where to find the Z3 library that the solver's build obtained. Every crate that uses
//! the solver has this as its build script.

fn main() {
    println!("cargo::rerun-if-env-changed=DEP_FERRITIC_Z3_DIRECTORY");
    if let Ok(directory) = std::env::var("DEP_FERRITIC_Z3_DIRECTORY") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
    }
}
