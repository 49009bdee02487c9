//! Tells the binary, the tests and the examples where to find the Z3 library that the solver's build obtained.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Ok(directory) = std::env::var("DEP_FERRITIC_Z3_DIRECTORY") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
    }
}
