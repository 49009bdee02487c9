//! Finds the things of this checkout that a suite needs: its own programs, and a release build of ferritic.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::{Deserializer, Value};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate lies in the workspace")
}

/// The ferritic that the user named, or else this checkout's, which is built first.
pub fn binary(given: Option<PathBuf>) -> Result<PathBuf> {
    if let Some(binary) = given {
        return Ok(binary);
    }
    let output = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--package", "ferritic", "--message-format=json-render-diagnostics"])
        .current_dir(root())
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo; give --binary instead")?;
    ensure!(output.status.success(), "ferritic does not build");
    let messages = Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
    let executables = messages.filter_map(|message| message["executable"].as_str().map(PathBuf::from));
    executables.last().context("cargo built no binary")
}
