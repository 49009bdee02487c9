//! Reads programs out of the repositories of Stainless and its case studies, which this project does not copy.
//!
//! Files are taken from a fixed commit and not from a work tree, so any clone that holds the commit gives the same ones.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// One of epfl-lara's repositories on GitHub.
#[derive(Clone, Copy)]
struct Repository {
    name: &'static str,
    /// The folder from which paths count, with its slash.
    root: &'static str,
}

const STAINLESS: Repository = Repository { name: "stainless", root: "frontends/benchmarks/" };
const BOLTS: Repository = Repository { name: "bolts", root: "" };

pub struct Revision {
    repository: Repository,
    name: &'static str,
    commit: &'static str,
}

/// The release that the paper evaluates.
pub const PAPER: Revision =
    Revision { repository: STAINLESS, name: "v0.4.0", commit: "535d1dc8e9656e280616a30d4325e0df2d3b8768" };

/// One that has the equivalence checker's tests.
pub const RECENT: Revision =
    Revision { repository: STAINLESS, name: "a recent main", commit: "899e956527b46c4eda92c80318a1227ebf95dd09" };

/// The one whose case studies `projects.tsv` lists.
pub const CASE_STUDIES: Revision =
    Revision { repository: BOLTS, name: "a recent main", commit: "80f8bbbcc3770d45e8b58796022a684fa9a81804" };

/// A git clone, and the commit that is read from it.
pub struct Checkout {
    folder: PathBuf,
    root: &'static str,
    commit: &'static str,
}

impl Checkout {
    /// With no clone given, the one commit is fetched into a cache folder.
    pub fn open(given: Option<PathBuf>, revision: Revision) -> Result<Checkout> {
        let Revision { repository: Repository { name: repository, root }, name, commit } = revision;
        if let Some(folder) = given {
            let problem = format!(
                "{} is not a git clone of epfl-lara/{repository} that holds {name} ({commit})",
                folder.display()
            );
            let checkout = Checkout { folder, root, commit };
            checkout.find_commit().context(problem)?;
            return Ok(checkout);
        }
        let cache = dirs::cache_dir().with_context(|| format!("there is no cache folder; give --{repository}"))?;
        let cached = Checkout { folder: cache.join(format!("ferritic/{repository}.git")), root, commit };
        if cached.find_commit().is_err() {
            eprintln!("cloning epfl-lara/{repository} ({name}) into {}", cached.folder.display());
            std::fs::create_dir_all(&cached.folder)?;
            cached.git(&["init", "--bare"])?;
            cached
                .git(&["fetch", "--depth=1", &format!("https://github.com/epfl-lara/{repository}"), commit])
                .with_context(|| format!("cannot clone epfl-lara/{repository}; give a clone with --{repository}"))?;
        }
        Ok(cached)
    }

    fn find_commit(&self) -> Result<()> {
        self.git(&["cat-file", "-e", self.commit]).map(drop)
    }

    /// The files under a folder, as [`Checkout::extract`] takes them.
    pub fn list(&self, folder: &str) -> Result<Vec<String>> {
        let tree = format!("{}:{}{folder}", self.commit, self.root);
        let names = String::from_utf8(self.git(&["ls-tree", "-r", "--full-tree", "--name-only", &tree])?)?;
        Ok(names.lines().map(|name| format!("{folder}/{name}")).collect())
    }

    /// Copies a file into a folder, unchanged, and gives the copy.
    pub fn extract(&self, path: &str, folder: &Path) -> Result<PathBuf> {
        let copy = folder.join(path);
        std::fs::create_dir_all(copy.parent().unwrap_or(folder))?;
        std::fs::write(&copy, self.git(&["show", &format!("{}:{}{path}", self.commit, self.root)])?)?;
        Ok(copy)
    }

    fn git(&self, words: &[&str]) -> Result<Vec<u8>> {
        let output = Command::new("git").arg("-C").arg(&self.folder).args(words).output().context("cannot run git")?;
        ensure!(output.status.success(), "git {}: {}", words[0], String::from_utf8_lossy(&output.stderr).trim());
        Ok(output.stdout)
    }
}
