//! What the tests need of programs other than ferritic.

use std::path::Path;
use std::process::{Command, Output};

/// Written past the harness's capture, so that the skip is seen.
pub fn skip(why: &str) {
    std::io::Write::write_all(&mut std::io::stderr(), format!("skipped: {why}\n").as_bytes()).unwrap();
}

/// `None`, and a note of the skip, if the program is not installed.
pub fn output_of(command: &mut Command) -> Option<Output> {
    command.output().inspect_err(|_| skip(&format!("{} is not installed", command.get_program().display()))).ok()
}

/// The page as Chromium has it after loading.
pub fn rendered(page: &Path) -> Option<String> {
    let (mut browser, profile) = (Command::new("chromium"), tempfile::tempdir().unwrap());
    browser.args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--dump-dom"]);
    browser.args(["--disable-component-update", "--disable-sync", "--disable-quic"]);
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
        // Chromium does not start as root otherwise.
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", profile.path().display()));
    output_of(browser.arg(page)).map(|output| String::from_utf8_lossy(&output.stdout).into_owned())
}
