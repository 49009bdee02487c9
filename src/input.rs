//! Reads the user's files, and takes them as far as a core program.

use std::path::{Path, PathBuf};
use std::time::Instant;

use ferritic_desugar::{Assumption, AssumptionReason, Desugared};
use ferritic_source::{FileId, Sources};
use ferritic_systemfr::syntax::{Body, Function, Primitive, Program, Rewriter, Term, TermKind};
use rustc_hash::FxHashSet;

use crate::Options;
use crate::report::{Location, Message, Report};
use crate::scala::Tree;

/// Low enough that every offset fits in a span. The frontend has a lower limit of its own.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// The files of one program.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub(crate) files: Vec<(String, String)>,
    language: Language,
    unreadable: Vec<Message>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Language {
    Scala,
    /// The embedded library, as if it were the user's.
    Library,
    Core,
}

impl Input {
    /// Pairs of a name and a text.
    pub fn scala<N: Into<String>, T: Into<String>>(files: impl IntoIterator<Item = (N, T)>) -> Input {
        let files = files.into_iter().map(|(name, text)| (name.into(), text.into())).collect();
        Input { files, language: Language::Scala, unreadable: Vec::new() }
    }

    /// A program in the text syntax of System FR.
    pub fn core(name: impl Into<String>, text: impl Into<String>) -> Input {
        Input { language: Language::Core, ..Input::scala([(name, text)]) }
    }

    /// The embedded `stainless` library itself.
    pub fn library() -> Input {
        Input { files: Vec::new(), language: Language::Library, unreadable: Vec::new() }
    }

    /// A folder stands for the `.scala` files under it. What cannot be read makes the program `rejected`.
    pub fn scala_files(paths: &[PathBuf]) -> Input {
        let mut input = Input { files: Vec::new(), language: Language::Scala, unreadable: Vec::new() };
        let mut seen = FxHashSet::default();
        for path in paths {
            let found = if path.is_dir() { input.scala_files_under(path) } else { vec![path.clone()] };
            for file in
                found.into_iter().filter(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())))
            {
                input.read(&file);
            }
        }
        input
    }

    /// As [`Input::core`]. A file that cannot be read makes the program `rejected`.
    pub fn core_file(path: &Path) -> Input {
        let mut input = Input { language: Language::Core, ..Input::scala_files(&[]) };
        input.read(path);
        input
    }

    fn scala_files_under(&mut self, folder: &Path) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for entry in walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry)
                    if entry.path().extension().is_some_and(|it| it == "scala") && !entry.file_type().is_dir() =>
                {
                    found.push(entry.into_path())
                }
                Ok(_) => {}
                Err(error) => self.refuse(error.path().unwrap_or(folder), format!("cannot read this: {error}")),
            }
        }
        if found.is_empty() {
            self.refuse(folder, "this folder holds no .scala file".into());
        }
        found
    }

    fn read(&mut self, path: &Path) {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| std::io::Read::read_to_end(&mut std::io::Read::take(file, MAX_FILE_BYTES), &mut bytes));
        let text = match read {
            Ok(length) if length as u64 == MAX_FILE_BYTES => {
                Err(format!("a file must be smaller than {} MiB", MAX_FILE_BYTES >> 20))
            }
            Ok(_) => ferritic_frontend::decode(&bytes).map_err(|error| error.to_string()),
            Err(error) => Err(format!("cannot read this file: {error}")),
        };
        match text {
            Ok(text) => self.files.push((path.display().to_string(), text)),
            Err(problem) => self.refuse(path, problem),
        }
    }

    fn refuse(&mut self, path: &Path, message: String) {
        self.unreadable.push(Message { location: Location::whole_file(path.display().to_string()), message });
    }

    pub(crate) fn with_files(&self, files: Vec<(String, String)>) -> Input {
        Input { files, language: self.language, unreadable: self.unreadable.clone() }
    }

    /// Starts a report. Fails with that of a rejection.
    pub(crate) fn load(self, options: &Options) -> Result<(Report, Desugared), Box<Report>> {
        let mut sources = Sources::default();
        self.files.into_iter().for_each(|(name, text)| _ = sources.add(name, text));
        if !self.unreadable.is_empty() {
            return Err(Report::rejected(self.unreadable).into());
        }
        let start = Instant::now();
        let (mut warnings, mut parsed, mut tree) = (Vec::new(), None, None);
        let loaded = if self.language == Language::Core {
            let program = ferritic_systemfr::text::parse(FileId(0), &sources.file(FileId(0)).text);
            program.map(with_its_trust).map_err(|error| vec![error.into()])
        } else {
            let check_library = self.language == Language::Library;
            let compiled = if check_library {
                ferritic_frontend::compile_library(&mut sources)
            } else {
                ferritic_frontend::compile(&mut sources)
            };
            (warnings, parsed) = (compiled.warnings.into_iter().map(Into::into).collect(), Some(start.elapsed()));
            tree = compiled.program.as_ref().map(|program| Tree::copy_of(program).into());
            let options = ferritic_desugar::Options { strict_arithmetic: options.strict_arithmetic, check_library };
            compiled
                .program
                .ok_or_else(|| compiled.errors.into_iter().map(Into::into).collect())
                .and_then(|scala| ferritic_desugar::desugar(scala, &sources, options))
        };
        let mut report = Report { tree, ..Report::about(sources) };
        report.seconds.frontend = parsed.unwrap_or(start.elapsed()).as_secs_f64();
        report.seconds.desugar = (start.elapsed().as_secs_f64() - report.seconds.frontend).max(0.0);
        report.warn(&warnings);
        match loaded {
            Ok(desugared) => Ok((report, desugared)),
            Err(errors) => Err(report.reject(&errors)),
        }
    }
}

/// Lists what a core program takes on trust.
fn with_its_trust(program: Program) -> Desugared {
    struct Trust(Vec<Assumption>, String);
    impl Rewriter for Trust {
        fn function(&mut self, function: &Function) -> Function {
            let name = function.name.name.to_string();
            let reason = if function.body == Body::Trusted {
                Some(AssumptionReason::CoreTrusted)
            } else {
                function.library.then_some(AssumptionReason::CoreLibrary)
            };
            self.0.extend(reason.map(|reason| Assumption { span: function.span, function: name.clone(), reason }));
            let outer = std::mem::replace(&mut self.1, name);
            let function = self.function_parts(function);
            self.1 = outer;
            function
        }

        fn term(&mut self, term: &Term) -> Term {
            if let TermKind::Primitive(Primitive::Assume, ..) = term.kind() {
                self.0.push(Assumption {
                    span: term.span(),
                    function: self.1.clone(),
                    reason: AssumptionReason::Assume,
                });
            }
            self.term_parts(term)
        }
    }
    let mut trust = Trust(Vec::new(), String::new());
    program.functions().for_each(|function| _ = trust.function(function));
    Desugared { program, assumptions: trust.0, warnings: Vec::new(), inductive: Vec::new() }
}
