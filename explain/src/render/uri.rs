//! Writes paths as URI references, which is how SARIF and editors name files.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A relative path stays relative.
pub fn uri_of_path(path: &Path) -> String {
    let scheme = if path.is_absolute() { "file://" } else { "" };
    let path = path.strip_prefix(".").unwrap_or(path);
    format!("{scheme}{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED))
}
