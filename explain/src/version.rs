//! Names this release for `--version` and for editors. Answers depend on Z3 too, so its version is part of the name.

/// Such as `0.1.0 (Z3 5.5.0)`.
pub fn version() -> String {
    let (_, z3) = ferritic_solver::identity();
    format!("{} (Z3 {})", env!("CARGO_PKG_VERSION"), z3.trim_start_matches("Z3 "))
}
