//! The URIs of a program's files. Those of the embedded library are written to disk, so that an editor can open them.

use std::path::{Path, PathBuf};

use ferritic_explain::render::uri_of_path;
use ferritic_source::{Sources, Span};
use lsp_types::{Location, Uri};

use super::text;

pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    let encoded = uri.as_str().strip_prefix("file://").map(|rest| rest.trim_start_matches("localhost"))?;
    Some(percent_encoding::percent_decode_str(encoded).decode_utf8().ok()?.as_ref().into())
}

pub(super) struct Files {
    pub library: Option<PathBuf>,
}

impl Files {
    pub fn is_library(&self, path: &Path) -> bool {
        self.library.as_ref().is_some_and(|library| path.starts_with(library))
    }

    /// The program's first file is the document, which keeps the URI that the editor gave it.
    pub fn locate(&self, sources: &Sources, document: &Uri, span: Span) -> Option<Location> {
        let file = sources.file(span.file);
        let path = match file.embedded {
            true => written(self.library.as_ref()?.join(&file.name), &file.text)?,
            false => std::path::absolute(&file.name).ok()?,
        };
        let uri = if span.file.0 == 0 { document.clone() } else { uri_of_path(&path).parse().ok()? };
        Some(Location::new(uri, text::range(&file.text, &text::bytes(span))))
    }
}

fn written(path: PathBuf, text: &str) -> Option<PathBuf> {
    if !std::fs::read(&path).is_ok_and(|present| present == text.as_bytes()) {
        std::fs::create_dir_all(path.parent()?).and_then(|()| std::fs::write(&path, text)).ok()?;
    }
    Some(path)
}
