//! `ferritic library`: writes the `stainless` library as Scala that compiles, so that a verified program can be run.

use std::io;
use std::path::Path;

use ferritic::{RUNTIME_HEADER, runtime_library};

use super::problem::CommandProblem;

/// Replaces what an earlier run wrote, and nothing else. If a file of the user's is in the way, nothing is written.
pub fn write(folder: &Path) -> Result<(), CommandProblem> {
    let files: Vec<_> = runtime_library().into_iter().map(|(path, text)| (folder.join(path), text)).collect();
    for (file, _) in &files {
        if std::fs::read(file).is_ok_and(|present| !present.starts_with(RUNTIME_HEADER.as_bytes())) {
            return Err(CommandProblem::WouldOverwrite { folder: folder.into(), file: file.clone() });
        }
    }
    let write_all = || -> io::Result<()> {
        std::fs::create_dir_all(folder)?;
        for (file, text) in &files {
            std::fs::create_dir_all(file.parent().unwrap_or(folder))?;
            std::fs::write(file, text)?;
        }
        Ok(())
    };
    write_all().map_err(|error| CommandProblem::CannotFillFolder { folder: folder.into(), error })
}
