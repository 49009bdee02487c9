//! Finds the files that form a program with a document.
//!
//! A folder often holds many small programs that reuse each other's names. So unless the user lists the paths, a
//! document stands alone, and another file joins it only by defining a name at which there is an error.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use ferritic_explain::folders::{is_build_folder, is_hidden, is_scala, real_path};
use ferritic_explain::report::Message;
use ferritic_explain::{Analysis, Input};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use walkdir::{DirEntry, WalkDir};

use crate::client::log;
use crate::problem::SearchCutShort;

/// Of a workspace's Scala files and folders, only so many are looked at.
const MAX_ENTRIES: usize = 20_000;

/// A document with what is needed to find and read the rest of its program. It is a copy, so a run can own it.
#[derive(Clone)]
pub(crate) struct Project {
    /// The paths on the command line.
    pub listed_paths: Vec<PathBuf>,
    pub workspace_folders: Vec<PathBuf>,
    /// The editor's text of each open file, by its real path. It counts instead of the text on disk.
    pub open_files: FxHashMap<PathBuf, String>,
    /// The document's.
    pub path: Option<PathBuf>,
    pub text: String,
    /// The rest of the program, as far as it is known.
    pub other_files: Vec<PathBuf>,
}

/// Whether more files may yet join the program, if it has errors.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Files {
    Tentative,
    Final,
}

/// Files that define names at which there are errors, with those errors.
#[derive(Default)]
struct PossibleCure {
    files: Vec<PathBuf>,
    errors: Vec<Message>,
}

struct TopLevelDefinition {
    /// The parts of its package, and then its name.
    qualified_name: Vec<String>,
    file: PathBuf,
}

impl Project {
    /// Runs `verify` on more and more files, for as long as that cures errors. The files that it kept are then in
    /// `other_files`.
    pub fn verify_with_needed_files(&mut self, verify: impl Fn(Input, Files) -> Analysis) -> Analysis {
        if self.is_listed() {
            let listed = Input::scala_files(&self.listed_paths).into_files();
            self.other_files = listed.iter().map(|(name, _)| real_path(Path::new(name))).collect();
            return verify(self.input(), Files::Final);
        }
        let mut analysis = verify(self.input(), Files::Tentative);
        while let Some(cure) = self.possible_cure(&analysis) {
            let files_before = self.other_files.len();
            self.other_files.extend(cure.files);
            let larger = verify(self.input(), Files::Tentative);
            if cure.errors.iter().all(|error| larger.report.errors.contains(error)) {
                self.other_files.truncate(files_before);
                break;
            }
            analysis = larger;
        }
        if analysis.report.set_aside.is_empty() { analysis } else { verify(self.input(), Files::Final) }
    }

    /// The document is the first file.
    pub fn input(&self) -> Input {
        let name = self.path.as_ref().map_or("Untitled.scala".into(), |path| path.display().to_string());
        let mut files = vec![(name, self.text.clone())];
        for other in &self.other_files {
            if Some(other) != self.path.as_ref()
                && let Some(text) = self.text_of(other)
            {
                files.push((other.display().to_string(), text));
            }
        }
        Input::scala(files)
    }

    fn is_listed(&self) -> bool {
        let Some(path) = &self.path else { return false };
        self.listed_paths.iter().any(|listed| path.starts_with(real_path(listed)))
    }

    fn text_of(&self, path: &Path) -> Option<String> {
        if let Some(text) = self.open_files.get(path) {
            return Some(text.clone());
        }
        let (_, text) = Input::scala_files(&[path.into()]).into_files().pop()?;
        Some(text)
    }

    /// Of several files that define the same qualified name, the nearest is taken.
    fn possible_cure(&self, analysis: &Analysis) -> Option<PossibleCure> {
        let errors = analysis.report.errors.iter();
        let errors_at_names = errors.filter_map(|error| Some((error, dotted_name_at(analysis, error)?))).collect_vec();
        if errors_at_names.is_empty() {
            return None;
        }
        let first_parts = errors_at_names.iter().map(|(_, name)| name[0]).collect_vec();
        let definitions = self.definitions_in_files_with(&first_parts);

        let mut cure = PossibleCure::default();
        for (error, name) in errors_at_names {
            let meant = definitions.iter().filter(|definition| definition.may_be_meant_by(&name));
            let nearest = meant.unique_by(|definition| &definition.qualified_name).collect_vec();
            if !nearest.is_empty() {
                cure.errors.push(error.clone());
            }
            for definition in nearest {
                if !cure.files.contains(&definition.file) {
                    cure.files.push(definition.file.clone());
                }
            }
        }
        if cure.files.is_empty() { None } else { Some(cure) }
    }

    /// Parsing costs more than searching, so only the files whose text has one of the words are parsed.
    fn definitions_in_files_with(&self, words: &[&str]) -> Vec<TopLevelDefinition> {
        let mut definitions = Vec::new();
        for file in self.unused_files() {
            let Some(text) = self.text_of(&file) else { continue };
            if !words.iter().any(|word| text.contains(word)) {
                continue;
            }
            let outline = ferritic_frontend::outline_despite_errors(&text).unwrap_or_default();
            for top in outline.iter().filter(|definition| definition.is_top_level) {
                let qualified_name = format!("{}{}", top.package, top.name).split('.').map(String::from).collect();
                definitions.push(TopLevelDefinition { qualified_name, file: file.clone() });
            }
        }
        definitions
    }

    /// The Scala files beside the document and in its workspace that are not yet in the program, the nearest first.
    fn unused_files(&self) -> Vec<PathBuf> {
        let Some(path) = &self.path else { return Vec::new() };
        let Some(folder) = path.parent() else { return Vec::new() };
        let mut files = scala_files(WalkDir::new(folder).max_depth(1));
        if let Some(workspace) = self.workspace_folders.iter().find(|workspace| path.starts_with(workspace)) {
            files.extend(scala_files(WalkDir::new(workspace)));
        }
        files.retain(|file| file != path && !self.other_files.contains(file));
        files.sort_by_cached_key(|file| {
            let shared = file.components().zip(folder.components()).take_while(|(left, right)| left == right).count();
            (Reverse(shared), file.components().count(), file.clone())
        });
        files.dedup();
        files
    }
}

impl TopLevelDefinition {
    /// A written name may leave out the first parts, and may stop early or go on to a member. So `util`, `util.Tree` and
    /// `Tree.size` may all mean `lab.util.Tree`.
    fn may_be_meant_by(&self, written: &[&str]) -> bool {
        let agrees_from =
            |start: usize| self.qualified_name[start..].iter().zip(written).all(|(own, part)| own == part);
        (0..self.qualified_name.len()).any(agrees_from)
    }
}

/// By their real paths.
fn scala_files(walk: WalkDir) -> Vec<PathBuf> {
    let may_hold_sources = |entry: &DirEntry| {
        let path = entry.path();
        let is_wanted = if entry.file_type().is_dir() {
            !is_build_folder(path) && !path.ends_with("node_modules")
        } else {
            is_scala(path)
        };
        entry.depth() == 0 || is_wanted && !is_hidden(path)
    };
    let mut entries = walk.into_iter().filter_entry(may_hold_sources).flatten();
    let files = entries.by_ref().take(MAX_ENTRIES).filter(|entry| entry.path().is_file());
    let files = files.map(|entry| real_path(entry.path())).collect();
    if entries.next().is_some() {
        log(SearchCutShort { limit: MAX_ENTRIES });
    }
    files
}

/// The parts of the name that starts in the source where an error does, as in `lab.util.Tree`. There is at least one.
fn dotted_name_at<'a>(analysis: &'a Analysis, error: &Message) -> Option<Vec<&'a str>> {
    let span = error.location.span()?;
    let rest = analysis.compilation.sources.file(span.file).text.get(span.start as usize..)?;
    let written = rest.split(|character: char| !character.is_alphanumeric() && !"_.$".contains(character)).next()?;
    let parts = written.split('.').take_while(|part| !part.is_empty() && *part != "_").collect_vec();
    if parts.is_empty() { None } else { Some(parts) }
}
