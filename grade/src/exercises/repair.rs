//! Makes a program of a submission, so that a broken answer costs only the exercises that use it.
//!
//! The frontend sets a broken method aside with its users. For a broken value, class, import or stray line it would set
//! aside a whole object, so those are replaced by spaces, which keeps every other position as the student sees it.
//! Nothing here bears on soundness: whatever is left is held against the handout like any submission.

use std::cmp::Reverse;
use std::ops::Range;

use ferritic_explain::report::{Location, Message};
use ferritic_explain::{Options, Report};
use ferritic_frontend::error::SyntaxError;
use ferritic_frontend::tree::Annotation;
use ferritic_frontend::{Definition, StrayError, outline_despite_errors};
use ferritic_source::{Located, Sources};
use ferritic_systemfr::syntax::Name;

use super::loaded_program::{LoadedProgram, refers_to};
use crate::notes::{CompileError, Note, UnusableFile};
use crate::reasons::{ErrorWithCause, MissingDefinition};
use crate::text_file::TextFile;

/// Taking one definition out breaks those that use it, which the next round takes out. This bounds the rounds.
const MAX_ROUNDS: usize = 50;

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
    /// It is qualified, unless its file did not parse.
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

    /// Loads the files without the methods that the frontend sets aside. Where that would cost more than methods, it
    /// takes out what has errors and tries again. If that leads nowhere, it fails with the very first error, since the
    /// later ones may come from the repairs.
    pub fn load(&mut self, roots: &[Name], options: &Options) -> Result<LoadedProgram, CompileError> {
        let mut options = options.clone();
        options.keep_going = true;
        let mut first_error = None;
        for _ in 0..MAX_ROUNDS {
            let report = match LoadedProgram::load(&self.files, roots, &options) {
                Ok(loaded) => match loaded.compilation.report(Vec::new()) {
                    report if report.set_aside.iter().any(|entry| !entry.is_method) => report,
                    report => {
                        self.note_set_aside(&report);
                        return Ok(loaded);
                    }
                },
                Err(report) => *report,
            };
            first_error = first_error.or_else(|| report.errors.first().map(CompileError::from));
            let before = self.files.clone();
            let outlines: Vec<_> =
                before.iter().map(|it| outline_despite_errors(&it.text).unwrap_or_default()).collect();
            for error in &report.errors {
                self.take_out(error, &outlines);
            }
            if self.files == before {
                break;
            }
        }
        Err(first_error.expect("a program is rejected only for an error"))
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

    /// Takes out the innermost definition around an error. An object is often the whole file, so it loses only the line.
    fn take_out(&mut self, error: &Message, outlines: &[Vec<Definition>]) {
        let Some(span) = error.location.span() else { return };
        // The library's files come after these.
        let Some(file) = self.files.get_mut(span.file.0 as usize) else { return };
        let offset = span.start as usize;
        match outlines[span.file.0 as usize].iter().rfind(|definition| definition.extent.contains(&offset)) {
            Some(definition) if !definition.is_object => {
                blank(&mut file.text, definition.extent.clone());
                self.broken.push(BrokenDefinition { name: definition.name.clone(), error: error.into() });
            }
            _ => {
                let line = line_around(&file.text, offset);
                blank(&mut file.text, line);
                self.notes.push(Note::LineLeftOut(error.into()));
            }
        }
    }

    fn add_submitted(&mut self, mut file: TextFile, taken: &mut Vec<TakenName>) {
        let broken_before = self.broken.len();
        let Some(definitions) = self.parse(&mut file) else { return };
        let top_level = definitions.iter().filter(|definition| definition.is_top_level);
        let names: Vec<String> = top_level.map(|top| format!("{}{}", top.package, top.name)).collect();
        if let Some(clash) = taken.iter().find(|taken| names.contains(&taken.name)) {
            self.broken.truncate(broken_before);
            let cause = UnusableFile::DefinedElsewhere { other_file: clash.file.clone(), name: clash.name.clone() };
            self.notes.push(Note::FileLeftOut { file: file.name, cause });
            return;
        }
        taken.extend(names.into_iter().map(|name| TakenName { name, file: file.name.clone() }));
        self.add(file, definitions);
    }

    fn add_from_handout(&mut self, mut file: TextFile, taken: &[TakenName]) {
        let broken_before = self.broken.len();
        let Some(definitions) = self.parse(&mut file) else { return };
        // A student may have moved the handout's definitions into another package.
        let is_replaced = |definition: &Definition| {
            let in_a_package = format!(".{}", definition.name);
            taken.iter().any(|taken| taken.name == definition.name || taken.name.ends_with(&in_a_package))
        };
        if definitions.iter().filter(|definition| definition.is_top_level).any(is_replaced) {
            self.broken.truncate(broken_before);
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

    /// The definitions of a file, once the errors that would cost more than one definition are taken out of it. `None` if
    /// that cannot be done.
    fn parse(&mut self, file: &mut TextFile) -> Option<Vec<Definition>> {
        let mut original = Sources::default();
        let id = original.add(file.name.clone(), file.text.clone());
        let in_file = |error: &Located<SyntaxError>| {
            let source = original.file(id);
            let (line, column) = source.position(error.span.start);
            let message = error.problem.to_string();
            CompileError { file: source.name.clone(), line, column, message, missing_name: None }
        };
        let mut first_error = None;
        for _ in 0..MAX_ROUNDS {
            let StrayError { error, extent, method_name } = match outline_despite_errors(&file.text) {
                Ok(definitions) => {
                    let objects = definitions.iter().filter(|it| it.is_top_level && it.is_object);
                    let Some(error) = objects.filter_map(|it| it.syntax_error.as_ref()).next() else {
                        return Some(definitions);
                    };
                    first_error.get_or_insert(in_file(error));
                    break;
                }
                Err(stray) => stray,
            };
            first_error.get_or_insert(in_file(&error));
            if let (Some(name), Some(extent)) = (method_name, extent) {
                self.broken.push(BrokenDefinition { name, error: in_file(&error) });
                blank(&mut file.text, extent);
                continue;
            }
            let line = line_around(&file.text, error.span.start as usize);
            let code = file.text[line.clone()].trim();
            // Without its brackets or its heading, the rest of the file would mean something else.
            if code.is_empty() || code.contains(['{', '}', ':']) {
                break;
            }
            self.notes.push(Note::LineLeftOut(in_file(&error)));
            blank(&mut file.text, line);
        }
        self.notes.push(Note::FileLeftOut { file: file.name.clone(), cause: UnusableFile::DoesNotParse(first_error?) });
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

/// Puts a space for each byte but the line breaks.
fn blank(text: &mut String, extent: Range<usize>) {
    let blanks: String = text[extent.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(extent, &blanks);
}

fn line_around(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |line_break| line_break + 1);
    let end = text[offset..].find('\n').map_or(text.len(), |length| offset + length);
    start..end
}
