//! What every measurement of speed is given: the programs to run, and a folder to work in.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::checkout::{self, Checkout};
use crate::suites::paper_table;

pub struct Setup<'a> {
    /// The ferritic that is measured.
    pub binary: &'a Path,
    /// A clone of Stainless, if the user has one.
    pub stainless: Option<PathBuf>,
    /// Z3's own program.
    pub z3: PathBuf,
    pub scratch: &'a Path,
}

impl Setup<'_> {
    /// It is opened only by the measurements that need it, so the others work with no network.
    pub(super) fn checkout(&self) -> Result<Checkout> {
        Checkout::open(self.stainless.clone(), checkout::PAPER)
    }

    /// The files of each program of the paper's table.
    pub(super) fn table_programs(&self) -> Result<Vec<Vec<PathBuf>>> {
        let rows = paper_table(&self.checkout()?, self.scratch)?;
        Ok(rows.into_iter().flat_map(|row| row.programs).collect())
    }
}
