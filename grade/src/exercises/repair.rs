//! Makes a program of a submission, so that a broken answer costs only the exercises that use it.
//!
//! This chooses the files, and keeps a record of what the frontend sets aside or leaves out of them. Nothing here bears
//! on soundness: whatever is left is held against the handout like any submission.

use std::cmp::Reverse;

use ferritic_explain::report::Location;
use ferritic_explain::{LeftOut, Options, Report, compile_sparingly};
use ferritic_frontend::tree::Annotation;
use ferritic_frontend::{Definition, outline_despite_errors};
use ferritic_source::Sources;
use ferritic_systemfr::syntax::Name;

use super::loaded_program::{LoadedProgram, refers_to};
use crate::notes::{CompileError, Note, UnusableFile};
use crate::reasons::{ErrorWithCause, MissingDefinition};
use crate::text_file::{TextFile, scala_input};

/// The files that a submission is graded on, and a record of what was taken out of them.
#[derive(Default)]
pub(super) struct RepairedFiles {
    /// The student's come first, and then the handout's that they did not replace.
    pub files: Vec<TextFile>,
    pub notes: Vec<Note>,
    /// Whether any of the files is the student's.
    pub has_submitted_file: bool,
    broken: Vec<BrokenDefinition>,
    /// The qualified names of the definitions that carry `@ignore`.
    ignored: Vec<String>,
}

struct BrokenDefinition {
    /// It is qualified, unless it could not be read.
    name: String,
    error: CompileError,
}

/// A top-level name that one of the student's chosen files defines.
struct TakenName {
    /// With its package.
    name: String,
    file: String,
}

impl RepairedFiles {
    /// Takes the files that parse, one for each top-level name, and those of the handout that none of them replaces.
    pub fn choose(submitted: &[TextFile], handout: &[TextFile]) -> RepairedFiles {
        let mut repaired = RepairedFiles::default();
        let mut taken = Vec::new();
        for file in by_preference(submitted, handout) {
            repaired.add_submitted(file.clone(), &mut taken);
        }
        repaired.has_submitted_file = !repaired.files.is_empty();
        for file in handout {
            repaired.add_from_handout(file.clone(), &taken);
        }
        repaired
    }

    /// Whether nothing had to be left out.
    pub fn is_intact(&self) -> bool {
        self.broken.is_empty() && self.notes.is_empty()
    }

    /// Whether a function carries `@ignore`, or stands in something that does.
    pub fn is_ignored(&self, name: Name) -> bool {
        self.ignored.iter().any(|ignored| name == *ignored || is_member_of(&name, ignored))
    }

    /// Why a definition was taken out, if it was.
    pub fn error_in(&self, name: Name) -> Option<Box<ErrorWithCause>> {
        let holds_it = |broken: &BrokenDefinition| refers_to(&broken.name, &name) || is_member_of(&name, &broken.name);
        let broken = self.broken.iter().find(|broken| holds_it(broken))?;
        let error = broken.error.clone();
        let cause = error.missing_name.as_deref().and_then(|missing| self.why_missing(missing, &broken.name));
        Some(Box::new(ErrorWithCause { error, cause }))
    }

    fn why_missing(&self, missing: &str, user: &str) -> Option<MissingDefinition> {
        if let Some(broken) = self.broken.iter().find(|it| simple_name(&it.name) == missing && it.name != user) {
            return Some(MissingDefinition::DoesNotCompile { name: broken.name.clone(), error: broken.error.clone() });
        }
        let ignored = self.ignored.iter().find(|ignored| simple_name(ignored) == missing)?;
        Some(MissingDefinition::Ignored { name: ignored.clone() })
    }

    /// Loads what can be compiled of the files, or fails with the first error.
    pub fn load(&mut self, roots: &[Name], options: &Options) -> Result<LoadedProgram, CompileError> {
        let (compilation, core, left_out) = compile_sparingly(scala_input(&self.files), options);
        for LeftOut { name, error } in left_out {
            match name {
                Some(name) => self.broken.push(BrokenDefinition { name, error: (&error).into() }),
                None => self.notes.push(Note::LineLeftOut((&error).into())),
            }
        }
        let loaded = LoadedProgram::of(compilation, core, roots, options).map_err(|report| {
            CompileError::from(report.errors.first().expect("a program is rejected only for an error"))
        })?;
        self.note_set_aside(&loaded.compilation.report(Vec::new()));
        Ok(loaded)
    }

    fn note_set_aside(&mut self, report: &Report) {
        for entry in &report.set_aside {
            let Location { file, line, column, .. } = entry.location.clone();
            let missing_name = entry.depends_on.as_deref().map(|name| simple_name(name).to_string());
            let reason = CompileError { file, line, column, message: entry.reason.clone(), missing_name };
            let error = entry.error.as_ref().map_or(reason, CompileError::from);
            self.broken.push(BrokenDefinition { name: entry.definition.clone(), error });
        }
    }

    fn add_submitted(&mut self, file: TextFile, taken: &mut Vec<TakenName>) {
        let Some(definitions) = self.outline(&file) else { return };
        let top_level = definitions.iter().filter(|definition| definition.is_top_level);
        let names: Vec<String> = top_level.map(|top| format!("{}{}", top.package, top.name)).collect();
        if let Some(clash) = taken.iter().find(|taken| names.contains(&taken.name)) {
            let cause = UnusableFile::DefinedElsewhere { other_file: clash.file.clone(), name: clash.name.clone() };
            self.notes.push(Note::FileLeftOut { file: file.name, cause });
            return;
        }
        taken.extend(names.into_iter().map(|name| TakenName { name, file: file.name.clone() }));
        self.add(file, definitions);
    }

    fn add_from_handout(&mut self, file: TextFile, taken: &[TakenName]) {
        let Some(definitions) = self.outline(&file) else { return };
        // A student may have moved the handout's definitions into another package.
        let is_replaced = |definition: &Definition| {
            let in_a_package = format!(".{}", definition.name);
            taken.iter().any(|taken| taken.name == definition.name || taken.name.ends_with(&in_a_package))
        };
        if definitions.iter().filter(|definition| definition.is_top_level).any(is_replaced) {
            return;
        }
        self.add(file, definitions);
    }

    fn add(&mut self, file: TextFile, definitions: Vec<Definition>) {
        for definition in definitions {
            if definition.annotations.iter().any(|written| matches!(written.parse(), Ok(Annotation::Ignore))) {
                self.ignored.push(definition.name);
            }
        }
        self.files.push(file);
    }

    /// The definitions of a file. `None` if it has none that can be read, or an object that cannot.
    fn outline(&mut self, file: &TextFile) -> Option<Vec<Definition>> {
        let error = match outline_despite_errors(&file.text) {
            Ok(definitions) => {
                let mut objects = definitions.iter().filter(|it| it.is_top_level && it.is_object);
                let Some(error) = objects.find_map(|it| it.syntax_error.clone()) else { return Some(definitions) };
                error
            }
            Err(mut errors) => errors.swap_remove(0),
        };
        let mut sources = Sources::default();
        let id = sources.add(file.name.clone(), file.text.clone());
        let (line, column) = sources.file(id).position(error.span.start);
        let error = CompileError {
            file: file.name.clone(),
            line,
            column,
            message: error.problem.to_string(),
            missing_name: None,
        };
        self.notes.push(Note::FileLeftOut { file: file.name.clone(), cause: UnusableFile::DoesNotParse(error) });
        None
    }
}

/// Of two files that define one name, the first in this order is taken: one that the student changed, then one that is
/// named like the handout's, then the later upload.
fn by_preference<'f>(submitted: &'f [TextFile], handout: &[TextFile]) -> impl Iterator<Item = &'f TextFile> {
    let mut files: Vec<(usize, &TextFile)> = submitted.iter().enumerate().collect();
    files.sort_by_key(|(upload, file)| {
        let is_untouched = handout.iter().any(|given| given.text == file.text);
        let is_renamed = !handout.iter().any(|given| base_name(&given.name) == base_name(&file.name));
        (is_untouched, is_renamed, Reverse(*upload))
    });
    files.into_iter().map(|(_, file)| file)
}

/// Without folders, or the `-1` that Canvas adds to a file that is uploaded again.
fn base_name(path: &str) -> &str {
    let stem = path.rsplit('/').next().unwrap_or(path).trim_end_matches(".scala");
    match stem.rsplit_once('-') {
        Some((name, copy)) if copy.parse::<u32>().is_ok() => name,
        _ => stem,
    }
}

/// The `f` of `Lab.f`.
pub(super) fn simple_name(qualified_name: &str) -> &str {
    qualified_name.rsplit('.').next().unwrap_or(qualified_name)
}

fn is_member_of(name: &str, outer: &str) -> bool {
    name.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.'))
}
