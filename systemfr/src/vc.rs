//! Verification conditions: what the checker gives and the solver takes.
//!
//! A condition is a goal in a context, as in `x: Int, assume 0 < x ⊢ x != 0`. It is the paper's boxed premise, and the
//! whole of the interface between the two: the solver sees no typing rule, and the checker no formula.

use std::sync::Arc;

use ferritic_source::Span;

use crate::syntax::{Group, Param, Reason, Term, TermKind, Type, Var};

/// The claim that `goal` evaluates to `true` for all values of the context's variables.
///
/// The checker types every term before it enters a context or a goal, and yields the conditions for that first. So a
/// solver may assume that evaluating the context and the goal ends and meets no error:
///
/// - each call that evaluation *reaches*, at any depth, meets its signature and equals its body;
/// - each primitive that it reaches has its demands met;
/// - it reaches no `err`.
///
/// The solver may assume nothing of a term that evaluation does not reach, such as a call in a branch not taken.
#[derive(Clone, Debug)]
pub struct Vc {
    /// The top-level function in which it arose.
    pub function: Var,
    pub reason: Reason,
    /// The term that must meet the demand.
    pub site: Span,
    pub context: Context,
    pub goal: Term,
}

impl Vc {
    /// One closed term that binds what the context binds, for walks that treat the two alike. It is not well typed.
    pub fn as_term(&self) -> Term {
        let mut term = Term::new(TermKind::Tuple(vec![self.goal.clone()]), self.site);
        for entry in self.context.newest_first() {
            let kind = match entry.clone() {
                Entry::TypeVar(var) => TermKind::TypeLambda(vec![var], term),
                Entry::Declare(var, ty) => TermKind::Lambda(vec![Param::new(var, ty)], term),
                Entry::Define(var, ty, value) => TermKind::Let { var, ty: Some(ty), value, body: term },
                Entry::Assume(condition) => TermKind::If(condition, term, Term::unit(self.site)),
                Entry::Functions(group) => TermKind::Fix(group, term),
            };
            term = Term::new(kind, self.site);
        }
        term
    }
}

/// One thing that a context binds or knows. It may mention what the entries before it bind.
#[derive(Clone, Debug)]
pub enum Entry {
    /// Any type, the empty one included.
    TypeVar(Var),
    /// Any value of the type.
    Declare(Var, Type),
    /// The value of the term, which is known to have the type.
    Define(Var, Type, Term),
    /// The term evaluates to `true`.
    Assume(Term),
    /// Local named functions, which close over the entries before them.
    Functions(Arc<Group>),
}

/// A list of entries that never changes. A branch extends its own copy, so what it learns cannot leak out, and
/// conditions share the entries that they have in common. A later entry may shadow the variable of an earlier one.
#[derive(Clone, Debug, Default)]
pub struct Context(Option<Arc<ContextNode>>);

#[derive(Debug)]
struct ContextNode {
    entry: Entry,
    earlier: Context,
}

impl Context {
    #[must_use]
    pub fn with(&self, entry: Entry) -> Context {
        Context(Some(Arc::new(ContextNode { entry, earlier: self.clone() })))
    }

    pub fn newest_first(&self) -> impl Iterator<Item = &Entry> {
        std::iter::successors(self.0.as_deref(), |node| node.earlier.0.as_deref()).map(|node| &node.entry)
    }

    /// Oldest first. An entry that two contexts share has the same address in both.
    pub fn entries(&self) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = self.newest_first().collect();
        entries.reverse();
        entries
    }

    /// The variables that a counterexample gives values to, oldest first.
    pub fn declared(&self) -> Vec<(Var, &Type)> {
        let mut declared = Vec::new();
        for entry in self.entries() {
            if let Entry::Declare(var, ty) = entry {
                declared.push((*var, ty));
            }
        }
        declared
    }
}
