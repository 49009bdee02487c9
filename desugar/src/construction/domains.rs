//! Refuses a `PartialFunction` whose `pre` would be another test on the JVM than in the core.
//!
//! The core evaluates the function's precondition. The JVM can only apply the function, and see whether a `require` or
//! a match fails. The two agree if nothing but that very precondition runs before the failure. A program that uses
//! `pre` in ghost code alone never runs it, and needs none of this.

use ferritic_frontend::tree::walk::{children, patterns_in, subpatterns};
use ferritic_frontend::tree::{Annotation, Expr, ExprKind as E, Intrinsic, PatternKind, SpecialFunction, Type};

use super::opening::Opening;
use super::steps::Constructions;
use crate::action::{called_with_variables, unwrapped};
use crate::errors::{Errors, JvmMismatch, UntestableDomain, error_at};
use crate::hierarchy::class_of;
use crate::options::LibraryFiles;

/// The position of `pre` among the fields of `~>`.
const PRE: usize = 0;

pub fn refusals(constructions: &Constructions, nodes: &[&Expr], library: LibraryFiles) -> Errors {
    let program = constructions.program;
    let mut errors = Vec::new();
    for node in nodes {
        if let E::Call(call) = &node.kind
            && program[call.function].annotations.intrinsic == Some(Intrinsic::Special(SpecialFunction::Partial))
            && let E::Lambda(_, body) = &unwrapped(&call.args[0]).kind
            && let Some(problem) = problem_with(constructions, body, library)
        {
            errors.push(error_at(node.span, JvmMismatch::Domain(problem)));
        }
    }
    let is_partial =
        |ty: &Type| matches!(ty, Type::Class(class, _) if program[*class].annotations.has(Annotation::PartialFunction));
    let reads_pre = |node: &&Expr| {
        let mut patterns = patterns_in(node).into_iter().flat_map(subpatterns);
        matches!(&node.kind, E::Field(function, _, PRE) if is_partial(&function.ty))
            || patterns.any(|pattern| matches!(pattern.kind, PatternKind::Constructor(_)) && is_partial(&pattern.ty))
    };
    if !errors.is_empty() && nodes.iter().any(reads_pre) { errors } else { Vec::new() }
}

fn problem_with(constructions: &Constructions, body: &Expr, library: LibraryFiles) -> Option<UntestableDomain> {
    let program = constructions.program;
    let mut opening = Opening::of(body);
    if let Some(call) = called_with_variables(body) {
        let callee = &program[call.function];
        opening = Opening::of_function(callee);
        let is_open = !callee.is_final && class_of(callee).is_some_and(|class| !program[class].closed);
        if !opening.requires.is_empty() && !call.is_super && (is_open || constructions.callees(call).count() > 1) {
            return Some(UntestableDomain::Overridden { method: callee.name.clone() });
        }
    }
    let never_runs = |require: &&Expr| {
        children(program, require).iter().any(|condition| condition.is_ghost) || library.contain(require.span)
    };
    if opening.requires.iter().any(never_runs) {
        return Some(UntestableDomain::NeverRun);
    }
    opening.computes_early.then_some(UntestableDomain::AfterDefinition)
}
