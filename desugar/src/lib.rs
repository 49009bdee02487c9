//! Translates typed Scala trees into System FR, in a series of small passes that [`desugar`] lists in order.
//!
//! The passes of `refuse` turn away programs to which the core would give another meaning than the JVM does. `erasure`
//! and `state` rewrite the tree until it has no mutation, loops or `return`, and `construction` spells out what
//! building an instance runs. `lower` then writes each hierarchy of classes as a data type and each function as a core
//! function, and `recursion` puts those in order.
//!
//! No pass makes a verification condition: a contract becomes part of a type, and the checker does the rest.

// A new form of term, type or tree node must not slip through a pass by way of a `_` arm.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod action;
mod assumption;
mod build;
mod built_values;
mod construction;
mod copy;
mod erasure;
mod errors;
mod forwarders;
mod gadts;
mod ghost_code;
mod hierarchy;
mod identity;
mod inline_calls;
mod lower;
mod occasions;
mod options;
mod origins;
mod recursion;
mod recursive_postconditions;
mod refuse;
mod sequences;
mod sizes;
mod stacked_traits;
mod state;
#[cfg(test)]
mod tests;
mod texts;

use ferritic_frontend::tree;
use ferritic_source::{Located, Sources};
use ferritic_systemfr::syntax::Program;

pub use assumption::{Assumption, AssumptionReason};
pub use built_values::{defer_postconditions, with_bare_postconditions};
pub use construction::may_run_unasked;
pub use errors::{
    Construct, DesugarError, DesugarWarning, EffectFreeCode, GhostSink, Incomparable, JvmMismatch, LoweringError,
    RecursionError, StateError, StateName, UntestableDomain,
};
use hierarchy::Hierarchies;
pub use inline_calls::check_inline_matches;
pub use lower::is_mutable_map;
pub use options::DesugarOptions;
use options::LibraryFiles;
use origins::WrittenParts;
pub use origins::{ConstructorOrigin, FunctionOrigin, Origins};

/// A core program, with what a report has to say about its translation.
#[derive(Debug)]
pub struct Desugared {
    pub program: Program,
    pub assumptions: Vec<Assumption>,
    pub warnings: Vec<Located<DesugarWarning>>,
    pub origins: Origins,
}

/// Runs all the passes. The errors are those of the first pass that finds any, in the order of the source.
pub fn desugar(
    mut scala: tree::Program,
    sources: &Sources,
    options: DesugarOptions,
) -> Result<Desugared, Vec<Located<DesugarError>>> {
    let library = LibraryFiles::new(sources, options);
    let written = WrittenParts::of(&scala);
    let mut warnings = Vec::new();

    refuse::refined_arguments(&scala, library)?;
    gadts::erase_unopened_existentials(&mut scala);
    forwarders::add_preconditions(&mut scala);
    refuse::ghosts(&mut scala, library, &mut warnings)?;
    inline_calls::expand(&mut scala, Some(library))?;
    refuse::iterables(&scala, library)?;
    refuse::char_ranges(&scala, library)?;
    sequences::merge_into_list(&mut scala, library);
    refuse::iterators(&scala, library)?;
    stacked_traits::specialise(&mut scala)?;
    let hierarchies = Hierarchies::of(&scala);
    refuse::endless_types(&scala, &hierarchies)?;
    refuse::fixed_arguments(&scala, &hierarchies)?;
    refuse::type_tests(&scala, &hierarchies, library)?;
    refuse::copies(&scala, &hierarchies)?;
    let stored = state::StoredMembers::of(&scala);
    let by_identity = refuse::comparisons(&scala, &hierarchies, &stored, library, &mut warnings)?;
    by_identity.rewrite_in(&mut scala);
    let hashing_methods = construction::check(&mut scala, library)?;
    let scala = texts::separate_addresses(scala, &hashing_methods, library)?;
    let scala = erasure::separate_erased_params(scala);
    let (mut scala, written_arguments) = state::eliminate(scala, &stored, library, &mut warnings)?;
    sizes::add_lemmas(&mut scala, library);
    construction::add_constructors(&mut scala);
    let (mut unordered, assumptions) = lower::lower(&scala, library, options)?;
    unordered.origins.note_written(&written_arguments);
    occasions::add(&mut unordered, &scala, library)?;
    let origins = written.restate(std::mem::take(&mut unordered.origins), &scala);
    let stand_in_uses = std::mem::take(&mut unordered.stand_in_uses);
    let program = recursion::order(unordered)?;
    lower::refuse_invariant_uses(&program, &stand_in_uses)?;

    Ok(Desugared { program, assumptions, warnings: errors::in_source_order(warnings), origins })
}
