//! Reads the table's programs out of Stainless's repository.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

const REPOSITORY: &str = "https://github.com/epfl-lara/stainless";

/// Release v0.4.0, which the paper evaluates.
const COMMIT: &str = "535d1dc8e9656e280616a30d4325e0df2d3b8768";

pub struct Checkout(PathBuf);

impl Checkout {
    pub fn open(given: Option<PathBuf>) -> Result<Checkout> {
        if let Some(folder) = given {
            let checkout = Checkout(folder);
            let problem =
                || format!("{} is not a git clone of Stainless that holds v0.4.0 ({COMMIT})", checkout.0.display());
            return checkout.find_commit().with_context(problem).map(|()| checkout);
        }
        let cached = Checkout(
            dirs::cache_dir().context("there is no cache folder; give --stainless")?.join("ferritic/stainless.git"),
        );
        if cached.find_commit().is_err() {
            eprintln!("cloning Stainless v0.4.0 into {}", cached.0.display());
            std::fs::create_dir_all(&cached.0)?;
            cached.git(&["init", "--bare"])?;
            cached
                .git(&["fetch", "--depth=1", REPOSITORY, COMMIT])
                .context("cannot clone Stainless; give a clone with --stainless")?;
        }
        Ok(cached)
    }

    fn find_commit(&self) -> Result<()> {
        self.git(&["cat-file", "-e", COMMIT]).map(drop)
    }

    /// Copies a file under `frontends/benchmarks` into a folder, unchanged, and gives the copy.
    pub fn extract(&self, path: &str, folder: &Path) -> Result<PathBuf> {
        let copy = folder.join(path);
        std::fs::create_dir_all(copy.parent().unwrap_or(folder))?;
        std::fs::write(&copy, self.git(&["show", &format!("{COMMIT}:frontends/benchmarks/{path}")])?)?;
        Ok(copy)
    }

    fn git(&self, words: &[&str]) -> Result<Vec<u8>> {
        let output = Command::new("git").arg("-C").arg(&self.0).args(words).output().context("cannot run git")?;
        ensure!(output.status.success(), "git {}: {}", words[0], String::from_utf8_lossy(&output.stderr).trim());
        Ok(output.stdout)
    }
}
