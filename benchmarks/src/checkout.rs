//! Reads programs out of Stainless's repository, which this project does not copy.
//!
//! Files are taken from a fixed commit and not from a work tree, so any clone that holds the commit gives the same ones.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

const REPOSITORY: &str = "https://github.com/epfl-lara/stainless";

pub struct Revision {
    name: &'static str,
    commit: &'static str,
}

/// The release that the paper evaluates.
pub const PAPER: Revision = Revision { name: "v0.4.0", commit: "535d1dc8e9656e280616a30d4325e0df2d3b8768" };

/// One that has the equivalence checker's tests.
pub const RECENT: Revision = Revision { name: "a recent main", commit: "899e956527b46c4eda92c80318a1227ebf95dd09" };

/// A git clone, and the commit that is read from it.
pub struct Checkout {
    folder: PathBuf,
    commit: &'static str,
}

impl Checkout {
    /// With no clone given, the one commit is fetched into a cache folder.
    pub fn open(given: Option<PathBuf>, Revision { name, commit }: Revision) -> Result<Checkout> {
        if let Some(folder) = given {
            let problem = format!("{} is not a git clone of Stainless that holds {name} ({commit})", folder.display());
            let checkout = Checkout { folder, commit };
            checkout.find_commit().context(problem)?;
            return Ok(checkout);
        }
        let cache = dirs::cache_dir().context("there is no cache folder; give --stainless")?;
        let cached = Checkout { folder: cache.join("ferritic/stainless.git"), commit };
        if cached.find_commit().is_err() {
            eprintln!("cloning Stainless ({name}) into {}", cached.folder.display());
            std::fs::create_dir_all(&cached.folder)?;
            cached.git(&["init", "--bare"])?;
            cached
                .git(&["fetch", "--depth=1", REPOSITORY, commit])
                .context("cannot clone Stainless; give a clone with --stainless")?;
        }
        Ok(cached)
    }

    fn find_commit(&self) -> Result<()> {
        self.git(&["cat-file", "-e", self.commit]).map(drop)
    }

    /// The files under a folder of `frontends/benchmarks`, as [`Checkout::extract`] takes them.
    pub fn list(&self, folder: &str) -> Result<Vec<String>> {
        let tree = format!("{}:frontends/benchmarks/{folder}", self.commit);
        let names = String::from_utf8(self.git(&["ls-tree", "-r", "--full-tree", "--name-only", &tree])?)?;
        Ok(names.lines().map(|name| format!("{folder}/{name}")).collect())
    }

    /// Copies a file under `frontends/benchmarks` into a folder, unchanged, and gives the copy.
    pub fn extract(&self, path: &str, folder: &Path) -> Result<PathBuf> {
        let copy = folder.join(path);
        std::fs::create_dir_all(copy.parent().unwrap_or(folder))?;
        std::fs::write(&copy, self.git(&["show", &format!("{}:frontends/benchmarks/{path}", self.commit)])?)?;
        Ok(copy)
    }

    fn git(&self, words: &[&str]) -> Result<Vec<u8>> {
        let output = Command::new("git").arg("-C").arg(&self.folder).args(words).output().context("cannot run git")?;
        ensure!(output.status.success(), "git {}: {}", words[0], String::from_utf8_lossy(&output.stderr).trim());
        Ok(output.stdout)
    }
}
