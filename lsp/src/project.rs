//! Which files form a program with a document.
//!
//! A folder often holds many small programs that reuse each other's names. So unless the user lists the paths, a
//! document stands alone, and another file joins it only by defining a name that is not found.

use std::path::{Path, PathBuf};

use ferritic_explain::report::Message;
use ferritic_explain::{Analysis, Input};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Of a workspace's files and folders, so many are looked at.
const MOST_ENTRIES: usize = 20_000;

#[derive(Clone)]
pub(super) struct Project {
    /// The paths on the command line.
    pub listed: Vec<PathBuf>,
    pub roots: Vec<PathBuf>,
    /// The editor's text of each open file, by its real path.
    pub open: FxHashMap<PathBuf, String>,
    pub path: Option<PathBuf>,
    pub text: String,
    /// The other files that the last run needed.
    pub companions: Vec<PathBuf>,
}

pub(super) fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Project {
    /// Runs `verify` on more and more files, for as long as that cures errors. The document is the first file.
    pub fn settle(&mut self, verify: impl Fn(Input) -> Analysis) -> Analysis {
        let is_listed = self.path.as_ref().is_some_and(|path| self.listed.iter().any(|it| path.starts_with(real(it))));
        if is_listed {
            self.companions =
                Input::scala_files(&self.listed).into_files().iter().map(|(name, _)| real(name.as_ref())).collect();
        }
        let mut analysis = verify(self.input());
        while !is_listed && let Some((cured, more)) = self.definers(&analysis) {
            let known = self.companions.len();
            self.companions.extend(more);
            let larger = verify(self.input());
            if cured.iter().all(|error| larger.report.errors.contains(error)) {
                self.companions.truncate(known);
                break;
            }
            analysis = larger;
        }
        analysis
    }

    pub fn input(&self) -> Input {
        let name = self.path.as_ref().map_or("Untitled.scala".into(), |path| path.display().to_string());
        let others = self.companions.iter().filter(|other| Some(*other) != self.path.as_ref());
        let others = others.filter_map(|path| Some((path.display().to_string(), self.text_of(path)?)));
        Input::scala(std::iter::once((name, self.text.clone())).chain(others))
    }

    fn text_of(&self, path: &PathBuf) -> Option<String> {
        self.open
            .get(path)
            .cloned()
            .or_else(|| Some(Input::scala_files(std::slice::from_ref(path)).into_files().pop()?.1))
    }

    /// The errors that stand on a name which other files define, and those files.
    fn definers(&self, analysis: &Analysis) -> Option<(Vec<Message>, Vec<PathBuf>)> {
        let wanted = analysis
            .report
            .errors
            .iter()
            .filter_map(|error| Some((error, dotted_name_at(analysis, error)?)))
            .collect_vec();
        let neighbours = if wanted.is_empty() { Vec::new() } else { self.neighbours() };
        let mut defined: Vec<(Vec<String>, &PathBuf)> = Vec::new();
        for path in &neighbours {
            let text = self.text_of(path).filter(|text| wanted.iter().any(|(_, name)| text.contains(name[0])));
            let outline = text.and_then(|text| ferritic_frontend::outline(&text).ok()).unwrap_or_default();
            for top in outline.iter().filter(|definition| definition.is_top_level) {
                defined.push((format!("{}{}", top.package, top.name).split('.').map(String::from).collect(), path));
            }
        }
        let (mut cured, mut files) = (Vec::new(), Vec::new());
        for (error, name) in wanted {
            let agrees = |full: &[String]| full.iter().zip(&name).all(|(part, written)| part == written);
            let matching = defined.iter().filter(|(full, _)| (0..full.len()).any(|from| agrees(&full[from..])));
            let nearest = matching.unique_by(|(full, _)| full).map(|(_, path)| PathBuf::clone(path)).collect_vec();
            cured.extend((!nearest.is_empty()).then(|| error.clone()));
            files.extend(nearest);
        }
        (!files.is_empty()).then(|| (cured, files.into_iter().unique().collect()))
    }

    /// The Scala files of the workspace that are not yet in the program, the nearest first.
    fn neighbours(&self) -> Vec<PathBuf> {
        let Some((path, folder)) = self.path.as_ref().and_then(|path| Some((path, path.parent()?))) else {
            return Vec::new();
        };
        let root = self.roots.iter().find(|root| path.starts_with(root));
        let is_source = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0 || !name.starts_with('.') && !["target", "node_modules"].contains(&&*name)
        };
        let siblings = walkdir::WalkDir::new(folder).max_depth(1);
        let walks = std::iter::once(siblings).chain(root.map(walkdir::WalkDir::new));
        let entries = walks.flat_map(|walk| walk.into_iter().filter_entry(is_source).flatten().take(MOST_ENTRIES));
        let files = entries.map(|it| it.into_path()).filter(|it| it.extension().is_some_and(|it| it == "scala"));
        let shared = |other: &PathBuf| other.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
        let new = files.filter(|file| file.is_file()).map(|file| real(&file));
        let new = new.filter(|file| file != path && !self.companions.contains(file)).unique();
        new.sorted_by_key(|file| (std::cmp::Reverse(shared(file)), file.components().count(), file.clone())).collect()
    }
}

/// The parts of the name that starts where an error does, as in `lab.util.Tree`.
fn dotted_name_at<'r>(analysis: &'r Analysis, error: &Message) -> Option<Vec<&'r str>> {
    let span = error.location.span()?;
    let rest = analysis.compilation.sources.file(span.file).text.get(span.start as usize..)?;
    let written = rest.split(|it: char| !it.is_alphanumeric() && !"_.$".contains(it)).next()?;
    Some(written.split('.').take_while(|part| !part.is_empty() && *part != "_").collect_vec())
        .filter(|it| !it.is_empty())
}
