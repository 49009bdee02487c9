//! Takes as much of a program as has no errors to the core. The frontend decides what goes with each error.

use std::time::Instant;

use ferritic_frontend::{Cause, Compiled, Omissions};
use ferritic_source::{Sources, Span};

use crate::compilation::{Compilation, CoreProgram, compile, desugar, of_typed, read};
use crate::input::{Input, Language};
use crate::options::Options;
use crate::problem::SetAsideReason;
use crate::report::{Message, SetAside};

/// Desugaring stops at the first pass that refuses something, and some passes at their first refusal.
pub(crate) const MAX_ROUNDS: usize = 100;

/// Like [`compile`], but the definitions with errors are set aside, and the compilation's report lists them. `refused`
/// holds the errors that a later stage has found in the same input.
pub fn compile_despite_errors(
    input: Input,
    options: &Options,
    refused: &[Message],
) -> (Compilation, Result<CoreProgram, Vec<Message>>) {
    if input.language != Language::Scala {
        return compile(input, options);
    }
    let mut sources = match read(input) {
        Ok(sources) => sources,
        Err(errors) => return (Compilation::of(Default::default()), Err(errors)),
    };
    let start = Instant::now();
    let (typed, mut omissions) = ferritic_frontend::compile_despite_errors(&mut sources, options.scala);
    desugar_despite_errors(sources, typed, &mut omissions, start, options, refused)
}

/// Code that is taken as never written.
pub struct LeftOut {
    /// That of a definition.
    pub name: Option<String>,
    pub error: Message,
}

/// Like [`compile_despite_errors`], but only methods are set aside. Where an error would cost more, what holds it is
/// left out, so a name in the rest may mean something else than it was meant to. If that leads to no program, the errors
/// are the first ones, since later ones may come from what was left out.
pub fn compile_sparingly(
    input: Input,
    options: &Options,
) -> (Compilation, Result<CoreProgram, Vec<Message>>, Vec<LeftOut>) {
    let mut blamed: Vec<Message> = Vec::new();
    let mut first = None;
    for _ in 0..MAX_ROUNDS {
        let mut sources = match read(input.clone()) {
            Ok(sources) => sources,
            Err(errors) => return (Compilation::of(Default::default()), Err(errors), Vec::new()),
        };
        let start = Instant::now();
        let places: Vec<Span> = blamed.iter().filter_map(|error| error.location.span).collect();
        let (typed, mut omissions) = ferritic_frontend::compile_leaving_out(&mut sources, options.scala, &places);
        let (compilation, core) = desugar_despite_errors(sources, typed, &mut omissions, start, options, &[]);
        if core.is_ok() && compilation.set_aside.iter().all(|entry| entry.is_method) {
            let with_error = |code: ferritic_frontend::LeftOut| {
                let error = blamed.iter().chain(&compilation.errors).find(|it| it.location.span == Some(code.error))?;
                Some(LeftOut { name: code.name, error: error.clone() })
            };
            let left_out = omissions.left_out.into_iter().filter_map(with_error).collect();
            return (compilation, core, left_out);
        }
        let errors = core.err().unwrap_or_else(|| compilation.errors.clone());
        let is_new = |error: &&Message| error.location.span.is_some_and(|span| !places.contains(&span));
        // A method that is only set aside still keeps its name from meaning something else.
        let is_of_method = |error: &Message| {
            let mut methods = compilation.set_aside.iter().filter(|entry| entry.is_method);
            methods.any(|entry| entry.error.as_ref().is_some_and(|own| own.location.span == error.location.span))
        };
        let (of_methods, others): (Vec<Message>, Vec<Message>) =
            errors.iter().filter(is_new).cloned().partition(is_of_method);
        let more = if others.is_empty() { of_methods } else { others };
        first.get_or_insert((compilation, errors));
        if more.is_empty() {
            break;
        }
        blamed.extend(more);
    }
    let (compilation, errors) = first.expect("there is at least one round");
    (compilation, Err(errors), Vec::new())
}

/// `start` is when the frontend began.
fn desugar_despite_errors(
    sources: Sources,
    typed: Compiled,
    omissions: &mut Omissions,
    start: Instant,
    options: &Options,
    refused: &[Message],
) -> (Compilation, Result<CoreProgram, Vec<Message>>) {
    let (mut compilation, mut errors) = of_typed(sources, typed, start, Language::Scala, options);
    let mut refused = refused.to_vec();
    for _ in 0..MAX_ROUNDS {
        let Some(tree) = &mut compilation.tree else { break };
        let places: Option<Vec<Span>> = refused.iter().map(|error| error.location.span).collect();
        let is_pruned =
            refused.is_empty() || places.is_some_and(|it| omissions.refuse(tree, &compilation.sources, &it));
        errors.append(&mut refused);
        errors.sort_by_key(|error| error.location.span);
        if !is_pruned {
            break;
        }
        let scala = tree.clone();
        match desugar(&mut compilation, scala, options) {
            Ok(core) => {
                compilation.set_aside =
                    omissions.set_aside.iter().map(|it| worded(it, &compilation, &errors)).collect();
                compilation.errors = errors;
                return (compilation, Ok(core));
            }
            Err(found) => refused = found,
        }
    }
    errors.append(&mut refused);
    (compilation, Err(errors))
}

fn worded(entry: &ferritic_frontend::SetAside, compilation: &Compilation, errors: &[Message]) -> SetAside {
    let (reason, depends_on, error) = match &entry.cause {
        Cause::Error(span) => {
            let error = errors.iter().find(|error| error.location.span == Some(*span));
            (SetAsideReason::HasError, None, error.cloned())
        }
        Cause::Uses(name) => (SetAsideReason::Uses(name), Some(name.clone()), None),
        Cause::MayUse(name) => (SetAsideReason::MayUse(name), Some(name.clone()), None),
    };
    SetAside {
        definition: entry.name.clone(),
        reason: reason.to_string(),
        depends_on,
        location: compilation.locate(entry.place),
        extent: entry.extent,
        is_method: entry.is_method,
        error,
    }
}
