//! A file that is held in memory, so that it can be sent to a worker process and digested with the rest of a job.

use std::path::Path;

use ferritic_explain::Input;
use serde::{Deserialize, Serialize};

use crate::problem::{FileProblem, Problem};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TextFile {
    /// What messages call it. It does not say where the file lies on the instructor's machine.
    pub name: String,
    pub text: String,
}

impl TextFile {
    pub fn read(path: &Path, name: &str) -> Result<TextFile, Problem> {
        let bytes = std::fs::read(path).map_err(|error| Problem::at(path, error))?;
        let text = ferritic_frontend::decode(&bytes).map_err(|error| Problem::at(path, FileProblem::NotText(error)))?;
        Ok(TextFile { name: name.into(), text })
    }
}

/// The files as one Scala program. The id of each is its place in the slice.
pub(crate) fn scala_input(files: &[TextFile]) -> Input {
    Input::scala(files.iter().map(|file| (file.name.as_str(), file.text.as_str())))
}
