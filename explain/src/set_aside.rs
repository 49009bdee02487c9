//! Takes as much of a program as has no errors to the core. The frontend decides what goes with each error.

use std::time::Instant;

use ferritic_frontend::Cause;
use ferritic_source::Span;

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
