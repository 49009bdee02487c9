//! `ferritic library`.

use std::io;
use std::path::Path;

use ferritic::{RUNTIME_HEADER, runtime_library};

/// Replaces what an earlier run wrote, and nothing else.
pub fn write(folder: &Path) -> io::Result<()> {
    let files: Vec<_> = runtime_library().into_iter().map(|(path, text)| (folder.join(path), text)).collect();
    let is_foreign = |path: &Path| std::fs::read(path).is_ok_and(|text| !text.starts_with(RUNTIME_HEADER.as_bytes()));
    if let Some((path, _)) = files.iter().find(|(path, _)| is_foreign(path)) {
        return Err(io::Error::other(format!("{} is there already, and ferritic did not write it", path.display())));
    }
    for (path, text) in files {
        std::fs::create_dir_all(path.parent().unwrap_or(folder))?;
        std::fs::write(path, text)?;
    }
    Ok(())
}
