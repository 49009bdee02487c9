//! Converts between paths and the URIs by which SARIF and editors name files.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A relative path stays relative.
pub fn uri_of_path(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path);
    if path.as_os_str().is_empty() {
        return ".".into();
    }
    if cfg!(windows) {
        return uri_of_windows_path(&path.to_string_lossy());
    }
    let scheme = if path.is_absolute() { "file://" } else { "" };
    format!("{scheme}{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED))
}

/// `None` unless it is a `file:` URI that this system can open. Characters that should be escaped need not be.
pub fn path_of_uri(uri: &str) -> Option<PathBuf> {
    let (host, path) = host_and_path(uri)?;
    if cfg!(windows) { Some(windows_path(host, &path).into()) } else { host.is_empty().then(|| path.into()) }
}

/// The host is empty for this machine. The path is decoded, and starts with a slash.
fn host_and_path(uri: &str) -> Option<(&str, String)> {
    let (_, rest) = uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let (host, path) = match rest.strip_prefix("//") {
        // Some editors write `file://C:/a`, with the drive where the host belongs.
        Some(path) if has_drive(path) => ("", path),
        Some(rest) => rest.split_once('/').unwrap_or((rest, "")),
        None => ("", rest.trim_start_matches('/')),
    };
    let path = percent_decode_str(path).decode_utf8().ok()?;
    Some((if host == "localhost" { "" } else { host }, format!("/{path}")))
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

fn windows_path(host: &str, path: &str) -> String {
    let path = match path.strip_prefix('/') {
        _ if !host.is_empty() => format!("//{host}{path}"),
        Some(from_drive) if has_drive(from_drive) => from_drive.into(),
        _ => path.into(),
    };
    path.replace('/', "\\")
}

fn uri_of_windows_path(path: &str) -> String {
    let escaped = |path: &str| percent_encode(path.replace('\\', "/").as_bytes(), ESCAPED).to_string();
    // A path whose links were resolved starts with `\\?\`.
    let plain = path.strip_prefix(r"\\?\").unwrap_or(path);
    match path.strip_prefix(r"\\?\UNC\").or_else(|| plain.strip_prefix(r"\\")) {
        Some(from_host) => format!("file://{}", escaped(from_host)),
        None if has_drive(plain) => format!("file:///{}{}", &plain[..2], escaped(&plain[2..])),
        None => escaped(plain),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_drive_gives_the_same_windows_path() {
        let path = |uri| host_and_path(uri).map(|(host, path)| windows_path(host, &path));
        for uri in ["file:///C:/a%20b/Ü", "file:///C%3A/a b/%C3%9C", "file:/C:/a b/Ü", r"FILE://C:\a b\Ü"] {
            assert_eq!(path(uri).unwrap(), r"C:\a b\Ü", "{uri}");
        }
        assert_eq!(path("file://server/share/A").unwrap(), r"\\server\share\A");
        assert_eq!(path("untitled:Untitled-1"), None);
    }

    #[test]
    fn a_windows_path_has_slashes_in_a_uri() {
        for (path, uri) in [
            (r"C:\a b\A", "file:///C:/a%20b/A"),
            (r"\\?\C:\A", "file:///C:/A"),
            (r"\\server\share\A", "file://server/share/A"),
            (r"\\?\UNC\server\share\A", "file://server/share/A"),
            (r"src\A.scala", "src/A.scala"),
        ] {
            assert_eq!(uri_of_windows_path(path), uri);
        }
    }
}
