//! Stores the result of each finished job, so that a run can resume and shards can be merged.
//!
//! A result lies at `progress/BUILD/JOB.json`. `JOB` is a digest of the assignment and the submission, and `BUILD` one of
//! the verifier's sources and Z3's version. So a result is found only for the same input and by the same verifier. What
//! another release or build stored is left in place and never read, since it may rest on a fault that has been mended.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::exercises::ResultPart;
use crate::problem::Problem;

/// Made by `build.rs`. The package's version would not do, since the verifier changes between releases too.
const VERIFIER_DIGEST: &str = env!("FERRITIC_VERIFIER_DIGEST");

/// Enough digits to tell builds apart, and few enough to keep paths short.
const DIGITS_OF_A_BUILD: usize = 16;

/// The stored results in one output folder. It need not exist yet.
pub(super) struct ProgressFolder {
    /// `progress`, which holds the results of all builds.
    all_builds: PathBuf,
    /// `progress/BUILD`, for this build.
    this_build: PathBuf,
}

impl ProgressFolder {
    pub fn inside(output_folder: &Path, z3_version: &str) -> ProgressFolder {
        let all_builds = output_folder.join("progress");
        let build = digest(&format!("{VERIFIER_DIGEST} {z3_version}"));
        ProgressFolder { this_build: all_builds.join(&build[..DIGITS_OF_A_BUILD]), all_builds }
    }

    /// A damaged file counts as none.
    pub fn load(&self, job: &str) -> Option<Vec<ResultPart>> {
        let bytes = std::fs::read(self.file_of(job)).ok()?;
        serde_json::from_slice(&bytes).ok()
    }

    /// The file appears whole or not at all, so a run that is killed leaves no half of a result.
    pub fn store(&self, job: &str, parts: &[ResultPart]) -> Result<(), Problem> {
        let path = self.file_of(job);
        let write = || -> io::Result<()> {
            std::fs::create_dir_all(&self.this_build)?;
            let mut file = NamedTempFile::new_in(&self.this_build)?;
            file.write_all(serde_json::json!(parts).to_string().as_bytes())?;
            file.persist(&path)?;
            Ok(())
        };
        write().map_err(|error| Problem::at(&path, error))
    }

    /// Any other entry in `progress` counts, since release 0.1 put its files straight there. Hidden ones, which a file
    /// manager may leave, do not.
    pub fn has_results_of_other_builds(&self) -> bool {
        let Ok(entries) = std::fs::read_dir(&self.all_builds) else { return false };
        entries.flatten().any(|entry| {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            !is_hidden && entry.path() != self.this_build
        })
    }

    fn file_of(&self, job: &str) -> PathBuf {
        self.this_build.join(digest(job) + ".json")
    }
}

/// In hexadecimal.
fn digest(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}
