//! Z3 is a shared library, so the one that is loaded need not be the one that the build found. This module checks its
//! version, since an old Z3 can give a wrong verdict with no sign of trouble.

use std::fmt;

/// Older versions are known to give wrong answers, or number their enumerations differently.
const OLDEST_Z3: (u32, u32) = (5, 5);

/// Why the loaded Z3 cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Z3VersionError {
    TooOld { found: String },
}

impl fmt::Display for Z3VersionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Z3VersionError::TooOld { found } = self;
        let (major, minor) = OLDEST_Z3;
        write!(
            f,
            "found Z3 {found}, but need {major}.{minor} or later; build again with FERRITIC_Z3_DIR unset, \
             or set to a folder that holds a newer libz3"
        )
    }
}

impl std::error::Error for Z3VersionError {}

/// How the loaded Z3 describes its own version.
pub fn full_z3_version() -> &'static str {
    z3::full_version()
}

/// The version of the loaded Z3, or why it cannot be used.
pub fn z3_version() -> Result<String, Z3VersionError> {
    let version = full_z3_version().trim_start_matches("Z3 ");
    let mut numbers = version.split('.').map(|number| number.parse::<u32>().unwrap_or(0));
    let major = numbers.next().unwrap_or(0);
    let minor = numbers.next().unwrap_or(0);
    if (major, minor) < OLDEST_Z3 {
        return Err(Z3VersionError::TooOld { found: version.to_string() });
    }
    Ok(version.to_string())
}
