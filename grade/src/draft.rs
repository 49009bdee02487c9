//! Drafts `assignment.toml` from a handout, so that an instructor starts from a file that works.
//!
//! Each function that has a `???`, or is not proved as it stands, becomes an exercise. One with a `???` and no
//! postcondition states nothing to prove, so it becomes a programming exercise.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use ferritic_explain::{CheckedProgram, FlawFinder, Options, with_checked};
use ferritic_prove::Settings;
use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::Name;
use itertools::Itertools;

use crate::assignment::FILE_NAME;
use crate::link::{has_hole, postconditions};
use crate::problem::{FileProblem, GradingProblem, Problem};
use crate::text_file::{TextFile, scala_input};

/// A condition that takes more work than this is taken to be the student's to prove.
const PROOF_MILLISECONDS: u64 = 500;

#[derive(PartialEq)]
struct DraftExercise {
    function: Name,
    is_programming: bool,
}

/// Writes the file beside the first of the handout's files, unless there is one, and gives its path.
/// Each function that has a `???`, or is not proved as it stands, becomes an exercise.
pub fn draft(handout: &[PathBuf]) -> Result<PathBuf, Problem> {
    let folder = handout.first().and_then(|first| first.parent()).unwrap_or(Path::new(""));
    let mut files = Vec::new();
    for path in handout {
        let name = path.strip_prefix(folder).map_err(|_| Problem::at(path, FileProblem::OutsideHandoutFolder))?;
        files.push(TextFile::read(path, &name.display().to_string())?);
    }

    let mut options = Options::default();
    options.resource_limit = Settings::from(&options).brief_limits(PROOF_MILLISECONDS).resources;
    options.auto_induction = false;
    let exercises = with_checked(scala_input(&files), &options, false, |checked| exercises_in(&checked, &options))
        .map_err(|rejected| GradingProblem::CannotDraftFrom(rejected.report))?;
    if exercises.is_empty() {
        return Err(GradingProblem::NoExerciseToDraft.into());
    }

    let path = folder.join(FILE_NAME);
    let mut file = File::create_new(&path).map_err(|error| Problem::at(&path, error))?;
    file.write_all(toml_text(&files, &exercises).as_bytes()).map_err(|error| Problem::at(&path, error))?;
    Ok(path)
}

/// In the order of the source.
fn exercises_in(handout: &CheckedProgram, options: &Options) -> Vec<DraftExercise> {
    let mut flaws = FlawFinder::new(&handout.compilation, &handout.obligations, Settings::from(options));
    let own = handout.obligations.program.functions().filter(|function| !function.library);
    let mut exercises = Vec::new();
    for function in own.sorted_by_key(|function| function.span) {
        if has_hole(function) || flaws.flaw([Node::Function(function.name)]).is_some() {
            let is_programming = has_hole(function) && postconditions(function).is_empty();
            exercises.push(DraftExercise { function: function.name.name, is_programming });
        }
    }
    // The overloads of a name are one exercise.
    exercises.dedup();
    exercises
}

fn toml_text(handout: &[TextFile], exercises: &[DraftExercise]) -> String {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let mut text = format!("handout = [{}]\n", handout.iter().map(|file| quoted(&file.name)).join(", "));
    if !exercises.iter().any(|exercise| exercise.is_programming) {
        text += "# ";
    }
    text += "solution = [\"Solution.scala\"]\ntimeout = 5\n";
    for exercise in exercises {
        let function = quoted(&exercise.function);
        text += &format!("\n[[exercise]]\nfunction = {function}\n");
        if exercise.is_programming {
            text += &format!("equivalent-to = {function}\n");
        }
        text += "points = 1\n";
    }
    text
}
