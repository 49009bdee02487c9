//! Reads the user's files. What cannot be read is kept as a problem, so that it ends in a report like any other error.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::folders::Listing;
use crate::problem::PathProblem;

/// Low enough that every offset fits in a span. The frontend has a lower limit of its own.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// The files of one program.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    /// Pairs of a name and a text.
    pub(crate) files: Vec<(String, String)>,
    pub(crate) language: Language,
    pub(crate) unreadable: Vec<(PathBuf, PathProblem)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Language {
    Scala,
    /// The embedded library, as if it were the user's.
    Library,
    Core,
}

impl Input {
    /// Pairs of a name and a text.
    pub fn scala<N: Into<String>, T: Into<String>>(files: impl IntoIterator<Item = (N, T)>) -> Input {
        let files = files.into_iter().map(|(name, text)| (name.into(), text.into())).collect();
        Input { files, ..Input::empty(Language::Scala) }
    }

    /// A program in the text syntax of System FR.
    pub fn core(name: impl Into<String>, text: impl Into<String>) -> Input {
        Input { files: vec![(name.into(), text.into())], ..Input::empty(Language::Core) }
    }

    /// The embedded `stainless` library itself.
    pub fn library() -> Input {
        Input::empty(Language::Library)
    }

    /// A folder stands for the `.scala` files under it, less hidden ones and a build tool's own. What cannot be read
    /// makes the program `rejected`.
    pub fn scala_files(paths: &[PathBuf]) -> Input {
        Input::listed(&Listing::of(paths))
    }

    #[doc(hidden)]
    pub fn listed(listing: &Listing) -> Input {
        let mut input = Input { unreadable: listing.problems.clone(), ..Input::empty(Language::Scala) };
        for file in &listing.files {
            input.read(file);
        }
        input
    }

    /// As [`Input::core`]. A file that cannot be read makes the program `rejected`.
    pub fn core_file(path: &Path) -> Input {
        let mut input = Input::empty(Language::Core);
        input.read(path);
        input
    }

    /// The name and the text of each file that could be read.
    #[doc(hidden)]
    pub fn into_files(self) -> Vec<(String, String)> {
        self.files
    }

    fn empty(language: Language) -> Input {
        Input { files: Vec::new(), language, unreadable: Vec::new() }
    }

    fn read(&mut self, path: &Path) {
        match text_of(path) {
            Ok(text) => self.files.push((path.display().to_string(), text)),
            Err(problem) => self.unreadable.push((path.into(), problem)),
        }
    }
}

fn text_of(path: &Path) -> Result<String, PathProblem> {
    let mut bytes = Vec::new();
    let length = std::fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes))
        .map_err(|error| PathProblem::UnreadableFile { error: error.to_string() })?;
    if length as u64 == MAX_FILE_BYTES {
        return Err(PathProblem::TooLarge { limit_in_mib: MAX_FILE_BYTES >> 20 });
    }
    ferritic_frontend::decode(&bytes).map_err(PathProblem::NotText)
}
