//! Makes a program of a submission, so that a broken answer costs only the exercises that use it.
//!
//! Broken definitions are blanked out, with every position kept. Nothing here bears on soundness: whatever is left is
//! held against the handout like any submission.

use std::ops::Range;
use std::sync::LazyLock;

use ferritic_frontend::{Definition, outline};
use ferritic_source::Sources;
use regex::Regex;

use crate::File;
use ferritic_explain::Report;

/// Each round blanks what used the definitions that the last one did.
const MAX_ROUNDS: usize = 50;

#[derive(Default)]
pub(super) struct Salvage {
    pub files: Vec<File>,
    /// Each definition that was blanked, by its qualified name or else its own, with the error in it.
    pub broken: Vec<(String, String)>,
    pub notes: Vec<String>,
    /// The definitions that carry `@ignore`, or stand in one that does.
    pub ignored: Vec<String>,
}

impl Salvage {
    /// Takes the files that parse, one for each top-level name, and those of the handout that none of them replaces.
    pub fn of(submitted: &[File], handout: &[File]) -> Salvage {
        let mut salvage = Salvage::default();
        let is_handouts = |file: &&File| handout.iter().any(|given| base_name(&given.name) == base_name(&file.name));
        let is_untouched = |file: &&File| handout.iter().any(|given| given.text == file.text);
        let mut preferred: Vec<(usize, &File)> = submitted.iter().enumerate().collect();
        preferred.sort_by_key(|(at, file)| (is_untouched(file), !is_handouts(file), std::cmp::Reverse(*at)));
        let mut defined: Vec<(String, String)> = Vec::new();
        let all = preferred.into_iter().map(|(_, file)| (file, true)).chain(handout.iter().map(|file| (file, false)));
        for (file, is_submitted) in all {
            let mut file = file.clone();
            let broken_before = salvage.broken.len();
            let Some(definitions) = salvage.parsed(&mut file) else { continue };
            let top = definitions.iter().filter(|it| it.is_top_level).map(|it| (it.package.as_str(), it.name.as_str()));
            // A student may have moved the handout's definitions into another package.
            let names: Vec<String> =
                top.map(|(package, name)| format!("{}{name}", if is_submitted { package } else { "" })).collect();
            let clashes = |(known, _): &&(String, String)| {
                names.iter().any(|name| known == name || !is_submitted && known.ends_with(&format!(".{name}")))
            };
            match defined.iter().find(clashes) {
                Some((name, other)) => {
                    salvage.broken.truncate(broken_before);
                    let note = format!("{} was left out: {other} defines `{name}` too", file.name);
                    salvage.notes.extend(is_submitted.then_some(note));
                }
                None => {
                    let submitted_names = names.into_iter().filter(|_| is_submitted);
                    defined.extend(submitted_names.map(|name| (name, file.name.clone())));
                    let ignored =
                        definitions.into_iter().filter(|it| it.annotations.iter().any(|name| name == "ignore"));
                    salvage.ignored.extend(ignored.map(|it| it.name));
                    salvage.files.push(file);
                }
            }
        }
        salvage
    }

    /// Blanks what `load` finds errors in, until it finds none. Fails with the first error that cannot be got round.
    pub fn load<T>(&mut self, load: impl Fn(&[File]) -> Result<T, Box<Report>>) -> Result<T, String> {
        let mut first = None;
        for _ in 0..MAX_ROUNDS {
            let report = match load(&self.files) {
                Ok(loaded) => return Ok(loaded),
                Err(report) => report,
            };
            let before = self.files.clone();
            let outlines: Vec<_> = before.iter().map(|file| outline(&file.text).unwrap_or_default()).collect();
            for error in &report.errors {
                let message = format!("{}: {}", error.location, error.message);
                first.get_or_insert(message.clone());
                let Some(span) = error.location.span().filter(|span| (span.file.0 as usize) < before.len()) else {
                    continue;
                };
                let (file, at) = (&mut self.files[span.file.0 as usize], span.start as usize);
                let around = outlines[span.file.0 as usize].iter().rfind(|it| it.extent.contains(&at));
                match around.filter(|definition| !definition.is_object) {
                    Some(definition) => {
                        blank(&mut file.text, definition.extent.clone());
                        self.broken.push((definition.name.clone(), message));
                    }
                    None => {
                        let line = line_around(&file.text, at);
                        blank(&mut file.text, line);
                        self.notes.push(format!("a line was left out: {message}"));
                    }
                }
            }
            if self.files == before {
                break;
            }
        }
        Err(first.unwrap_or_default())
    }

    /// Where a file does not parse, its definitions are found by their layout, and parsed one by one.
    fn parsed(&mut self, file: &mut File) -> Option<Vec<Definition>> {
        let error = match outline(&file.text) {
            Ok(definitions) => return Some(definitions),
            Err(errors) => errors.into_iter().next()?,
        };
        let mut sources = Sources::default();
        let id = sources.add(file.name.clone(), file.text.clone());
        let placed = |offset: usize, message: &str| {
            let (line, column) = sources.file(id).position(offset as u32);
            format!("{}:{line}:{column}: {message}", sources.file(id).name)
        };
        for (name, extent) in definitions_by_layout(&file.text) {
            if let Some(inner) = outline(&file.text[extent.clone()]).err().and_then(|errors| errors.into_iter().next())
            {
                self.broken.push((name, placed(extent.start + inner.span.start as usize, &inner.problem.to_string())));
                blank(&mut file.text, extent);
            }
        }
        for _ in 0..MAX_ROUNDS {
            let Some(stray) = outline(&file.text).err().and_then(|errors| errors.into_iter().next()) else { break };
            let line = line_around(&file.text, stray.span.start as usize);
            // Without its brackets or its heading, the rest of the file would mean something else.
            if file.text[line.clone()].trim().is_empty() || file.text[line.clone()].contains(['{', '}', ':']) {
                break;
            }
            self.notes.push(format!(
                "a line was left out: {}",
                placed(stray.span.start as usize, &stray.problem.to_string())
            ));
            blank(&mut file.text, line);
        }
        let definitions = outline(&file.text).ok();
        let note =
            format!("{} was left out: {}", file.name, placed(error.span.start as usize, &error.problem.to_string()));
        self.notes.extend(definitions.is_none().then_some(note));
        definitions
    }
}

/// Without folders, or the `-1` that Canvas adds to a file that is uploaded again.
fn base_name(path: &str) -> &str {
    let stem = path.rsplit('/').next().unwrap_or(path).trim_end_matches(".scala");
    stem.rsplit_once('-').filter(|(_, copy)| copy.parse::<u32>().is_ok()).map_or(stem, |(name, _)| name)
}

fn blank(text: &mut String, extent: Range<usize>) {
    let blanks: String = text[extent.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(extent, &blanks);
}

fn line_around(text: &str, at: usize) -> Range<usize> {
    text[..at].rfind('\n').map_or(0, |end| end + 1)..text[at..].find('\n').map_or(text.len(), |end| at + end)
}

/// A `def` runs on while lines are indented more deeply, or begin by closing something.
fn definitions_by_layout(text: &str) -> Vec<(String, Range<usize>)> {
    static START: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?m)^(?<indent>[ \t]*)(?:@\w+\s+)*(?:[a-z]+[ \t]+)*def\s+(?<name>[^\s(\[:]+)")
            .expect("it is well formed")
    });
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(start) = START.captures_at(text, from) {
        let (whole, indent) = (start.get_match(), start["indent"].len());
        let goes_on = |line: &&str| {
            let (code, depth) = (line.trim_start(), line.len() - line.trim_start().len());
            let closes = code.starts_with(['}', ')', '.']) || code.starts_with("end ");
            code.is_empty() || depth > indent || depth == indent && closes
        };
        let first_end = line_around(text, whole.end()).end;
        from = first_end + text[first_end..].split_inclusive('\n').take_while(goes_on).map(str::len).sum::<usize>();
        found.push((start["name"].to_string(), whole.start()..from));
    }
    found
}
