//! Keeps the findings of each finished job, so that a run can resume and shards can be merged.

use std::io::Write;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::Problem;
use crate::exercises::Finding;

/// Named by a digest of the job and of the verifier, so that no stale result is ever found.
fn place(folder: &Path, job: &str) -> PathBuf {
    let verifier = format!("{} {:?}", env!("CARGO_PKG_VERSION"), ferritic_solver::z3_version());
    let digest = Sha256::new().chain_update(verifier).chain_update(job).finalize();
    folder.join("progress").join(digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>() + ".json")
}

/// A damaged file counts as none.
pub(super) fn recall(folder: &Path, job: &str) -> Option<Vec<Finding>> {
    serde_json::from_slice(&std::fs::read(place(folder, job)).ok()?).ok()
}

pub(super) fn keep(folder: &Path, job: &str, findings: &[Finding]) -> Result<(), Problem> {
    let path = place(folder, job);
    let write = |parent: &Path| -> std::io::Result<()> {
        std::fs::create_dir_all(parent)?;
        let mut file = tempfile::NamedTempFile::new_in(parent)?;
        file.write_all(serde_json::json!(findings).to_string().as_bytes())?;
        Ok(file.persist(&path).map(drop)?)
    };
    write(path.parent().unwrap_or(folder)).map_err(|error| Problem::at(&path, error))
}
