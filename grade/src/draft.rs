//! Drafts `assignment.toml` from a handout.

use std::io::Write;
use std::path::{Path, PathBuf};

use ferritic_explain::{CheckedProgram, FlawFinder, Options, with_checked};
use ferritic_prove::Settings;
use ferritic_systemfr::graph::Node;
use itertools::Itertools;

use super::assignment::FILE_NAME;
use super::{File, Problem};
use crate::link::{has_hole, postconditions};

/// Writes the file beside the first of the handout's files, unless there is one, and gives its path.
/// Each function that has a `???`, or is not proved as it stands, becomes an exercise.
pub fn draft(handout: &[PathBuf]) -> Result<PathBuf, Problem> {
    let folder = handout.first().and_then(|first| first.parent()).unwrap_or(Path::new(""));
    let name = |path: &PathBuf| {
        let inside = path.strip_prefix(folder).map_err(|_| Problem::at(path, "it is not in the first file's folder"));
        inside.map(|name| name.display().to_string())
    };
    let files = handout.iter().map(|path| File::read(path, &name(path)?)).collect::<Result<Vec<_>, _>>()?;
    let mut options = Options::default();
    options.resource_limit = Settings::from(&options).brief_limits(500).resources;
    options.auto_induction = false;
    let exercises =
        with_checked(File::input(&files), &options, false, |CheckedProgram { compilation, obligations, .. }| {
            let mut flaws = FlawFinder::new(&compilation, &obligations, Settings::from(&options));
            let own = obligations.program.functions().filter(|function| !function.library);
            let open =
                own.filter(|function| has_hole(function) || flaws.flaw([Node::Function(function.name)]).is_some());
            let is_program = |function| has_hole(function) && postconditions(&function.signature.result).1.is_empty();
            let open =
                open.sorted_by_key(|function| function.span).map(|it| (it.name.name.to_string(), is_program(it)));
            open.dedup().collect::<Vec<_>>()
        });
    let exercises = exercises.map_err(|rejected| Problem(rejected.report.to_text(false)))?;
    if exercises.is_empty() {
        return Err(Problem("the handout has no `???` and verifies as it is, so there is no exercise in it".into()));
    }
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let mut text = format!("handout = [{}]\n", files.iter().map(|file| quoted(&file.name)).join(", "));
    let comment = if exercises.iter().any(|(_, is_program)| *is_program) { "" } else { "# " };
    text += &format!("{comment}solution = [\"Solution.scala\"]\ntimeout = 5\n");
    for (name, is_program) in exercises {
        let model = if is_program { format!("equivalent-to = {}\n", quoted(&name)) } else { String::new() };
        text += &format!("\n[[exercise]]\nfunction = {}\n{model}points = 1\n", quoted(&name));
    }
    let path = folder.join(FILE_NAME);
    let written = std::fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| Problem::at(&path, error)).map(|()| path)
}
