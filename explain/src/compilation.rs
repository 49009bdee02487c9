//! Takes the user's files as far as a core program, and keeps what is needed to speak of them afterwards.

use std::sync::Arc;
use std::time::Instant;

use ferritic_desugar::{Assumption, AssumptionReason, Origins};
use ferritic_frontend::code::Code;
use ferritic_frontend::error::Error as FrontendError;
use ferritic_frontend::{Compiled, tree};
use ferritic_prove::Settings;
use ferritic_prove::threads::on_deep_stack;
use ferritic_source::{Diagnostic, FileId, Located, Sources, Span};
use ferritic_systemfr::syntax::{Body, Function, Name, Primitive, Program, Rewriter, Term, TermKind};

use crate::deferral::with_refuted_deferred;
use crate::input::{Input, Language};
use crate::options::Options;
use crate::report::{Assumed, Location, Message, Report, Seconds, SetAside};

/// A program as the user wrote it. Explanations and the language server read it long after desugaring.
#[derive(Debug)]
pub struct Compilation {
    pub sources: Arc<Sources>,
    /// The typed tree from before desugaring, if the program is Scala and could be typed.
    pub(crate) tree: Option<tree::Program>,
    /// How the interpreter must run the tree for its arithmetic and its checks to be those that are verified.
    pub(crate) run_options: ferritic_interpreter::Options,
    /// What the parts of the core program stand for in the tree.
    pub(crate) origins: Origins,
    /// Those of the frontend.
    warnings: Vec<Message>,
    /// The errors of the definitions that are `set_aside`.
    pub(crate) errors: Vec<Message>,
    pub(crate) set_aside: Vec<SetAside>,
    seconds: Seconds,
}

/// What the calculus is given, and what the way there had to say.
pub struct CoreProgram {
    pub program: Program,
    pub assumptions: Vec<Assumed>,
    pub warnings: Vec<Message>,
}

/// The core program, or else the errors that keep there from being one. It needs a deep stack.
pub fn compile(input: Input, options: &Options) -> (Compilation, Result<CoreProgram, Vec<Message>>) {
    let language = input.language;
    match read(input) {
        Err(errors) => (Compilation::of(Sources::default()), Err(errors)),
        Ok(sources) if language == Language::Core => read_core(sources),
        Ok(sources) => compile_scala(sources, language, options),
    }
}

/// Types a Scala program and goes no further. It has a [`Compilation::code`] unless there are errors.
pub(crate) fn compile_to_tree(input: Input, options: &Options) -> (Compilation, Vec<Message>) {
    let language = input.language;
    match read(input) {
        Err(errors) => (Compilation::of(Sources::default()), errors),
        Ok(sources) => type_scala(sources, language, options),
    }
}

pub(crate) fn read(input: Input) -> Result<Sources, Vec<Message>> {
    if !input.unreadable.is_empty() {
        return Err(input.unreadable.iter().map(|(path, problem)| Message::about_path(path, problem)).collect());
    }
    let mut sources = Sources::default();
    for (name, text) in input.files {
        sources.add(name, text);
    }
    Ok(sources)
}

fn type_scala(mut sources: Sources, language: Language, options: &Options) -> (Compilation, Vec<Message>) {
    let start = Instant::now();
    let typed = if language == Language::Library {
        ferritic_frontend::compile_library(&mut sources)
    } else {
        ferritic_frontend::compile_in(&mut sources, options.scala)
    };
    of_typed(sources, typed, start, language, options)
}

/// With the frontend's errors. `start` is when the frontend began.
pub(crate) fn of_typed(
    sources: Sources,
    typed: Compiled,
    start: Instant,
    language: Language,
    options: &Options,
) -> (Compilation, Vec<Message>) {
    let mut compilation = Compilation::of(sources);
    compilation.seconds.frontend = start.elapsed().as_secs_f64();
    compilation.warnings = compilation.messages(typed.warnings);
    compilation.tree = typed.program;
    compilation.run_options.check_library = language == Language::Library;
    compilation.run_options.strict_arithmetic = options.strict_arithmetic;
    let errors = compilation.frontend_errors(typed.errors);
    (compilation, errors)
}

fn compile_scala(
    sources: Sources,
    language: Language,
    options: &Options,
) -> (Compilation, Result<CoreProgram, Vec<Message>>) {
    let (mut compilation, errors) = type_scala(sources, language, options);
    let Some(scala) = compilation.tree.clone() else { return (compilation, Err(errors)) };
    let core = desugar(&mut compilation, scala, options);
    (compilation, core)
}

pub(crate) fn desugar(
    compilation: &mut Compilation,
    scala: tree::Program,
    options: &Options,
) -> Result<CoreProgram, Vec<Message>> {
    let start = Instant::now();
    let check_library = compilation.run_options.check_library;
    let settings = Settings::from(options);
    let options = ferritic_desugar::DesugarOptions { strict_arithmetic: options.strict_arithmetic, check_library };
    let mut desugared = ferritic_desugar::desugar(scala, &compilation.sources, options);
    if let Ok(desugared) = &mut desugared {
        compilation.origins = std::mem::take(&mut desugared.origins);
        let program = std::mem::take(&mut desugared.program);
        desugared.program = with_refuted_deferred(program, &mut compilation.origins, &settings);
    }
    compilation.seconds.desugar += start.elapsed().as_secs_f64();
    match desugared {
        Ok(desugared) => Ok(CoreProgram {
            program: desugared.program,
            assumptions: desugared.assumptions.into_iter().map(|assumption| compilation.assumed(assumption)).collect(),
            warnings: compilation.messages(desugared.warnings),
        }),
        Err(errors) => Err(compilation.messages(errors)),
    }
}

fn read_core(sources: Sources) -> (Compilation, Result<CoreProgram, Vec<Message>>) {
    let start = Instant::now();
    let mut compilation = Compilation::of(sources);
    let core = match ferritic_systemfr::text::parse(FileId(0), &compilation.sources.file(FileId(0)).text) {
        Ok(program) => {
            let mut finder = TrustFinder { compilation: &compilation, enclosing: Name::default(), found: Vec::new() };
            for function in program.functions() {
                finder.function(function);
            }
            Ok(CoreProgram { program, assumptions: finder.found, warnings: Vec::new() })
        }
        Err(error) => Err(compilation.messages([error])),
    };
    compilation.seconds.frontend = start.elapsed().as_secs_f64();
    (compilation, core)
}

/// Lists what a core text takes on trust.
struct TrustFinder<'a> {
    compilation: &'a Compilation,
    enclosing: Name,
    found: Vec<Assumed>,
}

impl TrustFinder<'_> {
    fn note(&mut self, reason: AssumptionReason, span: Span) {
        let location = self.compilation.locate(span);
        self.found.push(Assumed { function: self.enclosing.to_string(), reason: reason.name(), location });
    }
}

impl Rewriter for TrustFinder<'_> {
    fn function(&mut self, function: &Function) -> Function {
        let outer = std::mem::replace(&mut self.enclosing, function.name.name);
        if function.body == Body::Trusted {
            self.note(AssumptionReason::CoreTrusted, function.span);
        } else if function.library {
            self.note(AssumptionReason::CoreLibrary, function.span);
        }
        let function = self.function_parts(function);
        self.enclosing = outer;
        function
    }

    fn term(&mut self, term: &Term) -> Term {
        if let TermKind::Primitive(Primitive::Assume, ..) = term.kind() {
            self.note(AssumptionReason::Assume, term.span());
        }
        self.term_parts(term)
    }
}

impl Compilation {
    pub(crate) fn of(sources: Sources) -> Compilation {
        Compilation {
            sources: Arc::new(sources),
            tree: None,
            run_options: Default::default(),
            origins: Origins::default(),
            warnings: Vec::new(),
            errors: Vec::new(),
            set_aside: Vec::new(),
            seconds: Seconds::default(),
        }
    }

    /// `None` for a core program, and for Scala that could not be typed.
    pub fn code(&self) -> Option<Code<'_>> {
        Some(Code { tree: self.tree.as_ref()?, sources: &self.sources })
    }

    pub fn locate(&self, span: Span) -> Location {
        Location::of(&self.sources, span)
    }

    pub(crate) fn assumed(&self, Assumption { function, reason, span }: Assumption) -> Assumed {
        Assumed { function, reason: reason.name(), location: self.locate(span) }
    }

    /// Errors or warnings in words, in the order of their positions and each once.
    pub fn messages(&self, problems: impl IntoIterator<Item = impl Into<Diagnostic>>) -> Vec<Message> {
        let mut diagnostics: Vec<Diagnostic> = problems.into_iter().map(Into::into).collect();
        diagnostics.sort();
        diagnostics.dedup();
        diagnostics.into_iter().map(|found| Message::new(self.locate(found.span), found.message)).collect()
    }

    /// They are in order already.
    fn frontend_errors(&self, errors: Vec<Located<FrontendError>>) -> Vec<Message> {
        let message = |error: Located<FrontendError>| Message {
            missing_name: error.problem.missing_name().map(String::from),
            ..Message::new(self.locate(error.span), error.problem.to_string())
        };
        errors.into_iter().map(message).collect()
    }

    /// A report with the frontend's warnings and these errors. With no errors it is the start of any other report.
    pub fn report(&self, errors: Vec<Message>) -> Report {
        let blank = Report::about(self.sources.clone());
        // After further errors nothing is verified, and so nothing counts as set aside.
        let set_aside = if errors.is_empty() { self.set_aside.clone() } else { Vec::new() };
        let errors = [self.errors.clone(), errors].concat();
        Report { errors, set_aside, warnings: self.warnings.clone(), seconds: self.seconds, ..blank }
    }
}

/// Dropping a tree recurses as deeply as the tree goes, and the last owner may be a thread with a small stack.
impl Drop for Compilation {
    fn drop(&mut self) {
        if let Some(tree) = self.tree.take() {
            on_deep_stack(|| drop(tree));
        }
    }
}
