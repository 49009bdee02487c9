//! Converts between the files of a program and the editor's URIs.
//!
//! The library is embedded in the binary, where an editor cannot open it. So a file of it is written to the cache folder
//! when something first points into it.

use std::io;
use std::path::{Path, PathBuf};

use ferritic_explain::folders::real_path;
use ferritic_explain::render::{path_of_uri, uri_of_path};
use ferritic_source::{FileId, Sources, Span};
use lsp_types::{Location, Uri};

use crate::{text, uris};

/// The document that is being verified is the first file of its program.
pub(crate) const DOCUMENT: FileId = FileId(0);

/// With links resolved. `None` unless it is a `file:` URI.
pub(crate) fn real_path_of(uri: &str) -> Option<PathBuf> {
    Some(real_path(&path_of_uri(&uris::as_written(uri))?))
}

/// Gives the editor's location for a span of any file of a program.
pub(crate) struct FileLocator {
    /// Where the library's files are written. `None` if there is no cache folder.
    library_folder: Option<PathBuf>,
}

impl FileLocator {
    pub fn new(cache_folder: Option<&Path>) -> FileLocator {
        let library_folder = cache_folder.and_then(|cache| std::path::absolute(real_path(cache).join("library")).ok());
        FileLocator { library_folder }
    }

    pub fn is_in_library(&self, path: &Path) -> bool {
        self.library_folder.as_ref().is_some_and(|folder| path.starts_with(folder))
    }

    /// The document keeps the URI that the editor gave it.
    pub fn locate(&self, sources: &Sources, document: &Uri, span: Span) -> Option<Location> {
        let file = sources.file(span.file);
        let uri = if span.file == DOCUMENT {
            document.clone()
        } else if file.embedded {
            let path = self.library_folder.as_ref()?.join(&file.name);
            write_unless_present(&path, &file.text).ok()?;
            uri_of_path(&path).parse().ok()?
        } else {
            uri_of_path(&std::path::absolute(&file.name).ok()?).parse().ok()?
        };
        Some(Location::new(uri, text::range(&file.text, &text::bytes(span))))
    }
}

/// Writing the same text again would make the editor reload the file.
fn write_unless_present(path: &Path, text: &str) -> io::Result<()> {
    if std::fs::read(path).is_ok_and(|present| present == text.as_bytes()) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)?;
    }
    std::fs::write(path, text)
}
