//! Removes mutation, loops and `return`. It takes a typed tree and gives a typed tree.
//!
//! A variable gets a new version whenever it changes, a write inside an object builds that object anew, and a function
//! gives back the new state of what it wrote to. So `def tick(c: Counter): Unit = c.n += 1` becomes a function that
//! gives `((), Counter(c.n + 1))`. That is exact only if every other name for a written object is known.
//!
//! The steps run once each, in this order:
//!
//! 1. `members` moves the state in the body of a class into fields, and `accessors` turns some `var`s into methods.
//! 2. `statelessness` checks the generic code that is given types with state, and `conventions` its function values.
//! 3. `late_requires` shields assertions, and `control` turns loops and `return` into local functions and branches.
//! 4. `analysis` finds each function's effects and aliases, refuses what it cannot follow, and makes a `plan`.
//! 5. `rewrite` writes the plans as code.
//! 6. `promises` checks that nothing imperative is left.

pub(crate) mod accessors;
mod analysis;
pub(crate) mod control;
mod conventions;
mod each_expression;
mod initialisers;
mod late_requires;
mod lending;
pub(crate) mod members;
pub(crate) mod mutability;
mod places;
mod plan;
mod possible_writers;
mod promises;
mod rewrite;
mod statelessness;
mod stored_members;
mod summary;

use ferritic_frontend::tree::walk::{patterns_in, roots, subexpressions, subpatterns};
use ferritic_frontend::tree::{ClassId, FunctionId, Pattern, Program, Type, TypeParamId};
use rustc_hash::FxHashMap;

use crate::errors::{Construct, Errors, Warnings, unsupported};
use crate::gadts::existentials;
use crate::hierarchy::{Hierarchies, all_type_arguments, all_types, params_in};
use crate::options::LibraryFiles;
use analysis::TypeFacts;
use lending::Lending;
use mutability::Mutability;
pub use stored_members::StoredMembers;

/// For each function that writes to its arguments, their places, with the receiver first. It gives their new states in
/// that order, after its result.
pub type WrittenArguments = FxHashMap<FunctionId, Vec<usize>>;

pub fn eliminate(
    mut program: Program,
    stored: &StoredMembers,
    library: LibraryFiles,
    warnings: &mut Warnings,
) -> Result<(Program, WrittenArguments), Errors> {
    members::store_in_fields(&mut program, stored).map_err(|error| vec![error])?;
    accessors::vars_to_accessors(&mut program).map_err(|error| vec![error])?;
    let (mutability, made_mutable) = statelessness::check(&mut program, library)?;
    refuse_state_in_existentials(&program, &mutability)?;
    if stored.is_empty() && !mutability.has_effects(&program) {
        return Ok((program, WrittenArguments::default()));
    }
    conventions::check(&program, &mutability)?;
    late_requires::keep_as_assertions(&mut program);
    control::remove_loops_and_returns(&mut program, &mutability).map_err(|error| vec![error])?;

    let before = program.clone();
    let hierarchies = &Hierarchies::of(&before);
    let mutability = &Mutability::of(&before);
    let lending = &Lending::of(&before, hierarchies, mutability);
    let analysed = analysis::analyse(&mut program, TypeFacts { hierarchies, mutability, lending });
    let (plans, written) = analysed.map_err(|errors| made_mutable.explain(&before, errors))?;
    let mut found = Warnings::new();
    let program = rewrite::rewrite(&program, hierarchies, mutability, &plans, &mut found)?;
    warnings.extend(found.into_iter().filter(|warning| !library.is_trusted(warning.span)));
    promises::check(&program)?;
    Ok((program, written))
}

/// The analysis takes an existential to hold no state, which is so if no type argument that can reach it holds any.
fn refuse_state_in_existentials(program: &Program, mutability: &Mutability) -> Result<(), Errors> {
    if existentials(program).next().is_none() || !all_type_arguments(program).any(|ty| mutability.mentions_state(ty)) {
        return Ok(());
    }
    let hierarchies = Hierarchies::of(program);
    let names_existential = |pattern: &&Pattern| {
        params_in(&pattern.ty).any(|param| program[param].existential_for.is_some())
            && matches!(pattern.ty, Type::Class(class, _) if may_be_given_state(program, &hierarchies, mutability, class))
    };
    let expressions = roots(program).flat_map(|root| subexpressions(program, root));
    let pattern = expressions.flat_map(patterns_in).flat_map(subpatterns).find(names_existential);
    pattern
        .map_or(Ok(()), |pattern| unsupported(pattern.span, Construct::ExistentialWithState))
        .map_err(|error| vec![error])
}

/// Whether some class of the hierarchy has a type argument that holds state, or one that depends on other generic code.
fn may_be_given_state(program: &Program, hierarchies: &Hierarchies, mutability: &Mutability, class: ClassId) -> bool {
    let own: Vec<TypeParamId> =
        hierarchies.classes(class).flat_map(|class| &program[class].type_params).copied().collect();
    // A local class shares the type parameters of the code around it.
    let is_own = |param: TypeParamId| {
        own.contains(&program[param].existential_for.unwrap_or(param))
            && hierarchies.classes(class).all(|class| !program[class].is_nested)
    };
    all_types(program).any(|ty| {
        matches!(ty, Type::Class(other, args) if hierarchies.leader(*other) == hierarchies.leader(class)
            && args.iter().any(|arg| mutability.mentions_state(arg) || !params_in(arg).all(is_own)))
    })
}
