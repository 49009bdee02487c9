//! Z3: formulas go in, and verdicts and values come out.

#[allow(unsafe_code)]
mod ffi;
mod floats;
mod integers;
mod lower;
mod watchdog;

pub use ffi::{Answer, Ast, Engine, Failure, Model, Solver};
pub use integers::is_bitwise;
pub use lower::{Backend, Session};

/// Older versions are known to give wrong answers, or number their enumerations differently.
const OLDEST_Z3: (u32, u32) = (5, 5);

/// The version of the loaded Z3, or why it cannot be used.
pub fn z3_version() -> Result<String, String> {
    let version = z3::full_version().trim_start_matches("Z3 ");
    let mut numbers = version.split('.').map(|number| number.parse::<u32>().unwrap_or(0));
    if (numbers.next().unwrap_or(0), numbers.next().unwrap_or(0)) < OLDEST_Z3 {
        let (major, minor) = OLDEST_Z3;
        return Err(format!(
            "found Z3 {version}, but need {major}.{minor} or later; build again with FERRITIC_Z3_DIR unset, \
             or set to a folder that holds a newer libz3"
        ));
    }
    Ok(version.to_string())
}
