//! The lean form of a body: what decides its value, without the assertions and the calls of lemmas in it.

use ferritic_systemfr::syntax::{Mentions, Rewriter, Term, TermKind, Type, Var};
use rustc_hash::FxHashSet;

pub struct Lean {
    pub term: Term,
    /// Whether it lacks something that the body has.
    pub is_partial: bool,
    pub size: usize,
}

impl Lean {
    pub fn of(body: &Term) -> Lean {
        let mut trimmer = Trimmer::default();
        let term = trimmer.term(body);
        Lean { term, is_partial: trimmer.trimmed, size: trimmer.size }
    }
}

#[derive(Default)]
struct Trimmer {
    used: FxHashSet<Var>,
    trimmed: bool,
    size: usize,
}

impl Trimmer {
    fn keep(&mut self, mentions: Mentions) {
        self.size += mentions.vars.len();
        self.used.extend(mentions.vars);
    }
}

impl Rewriter for Trimmer {
    fn term(&mut self, term: &Term) -> Term {
        self.size += 1;
        crate::with_stack(|| match term.kind() {
            // These are told apart by their shapes, which must stay as they are.
            TermKind::Var(_)
            | TermKind::Lambda(..)
            | TermKind::TypeLambda(..)
            | TermKind::ForAll(..)
            | TermKind::Choose(..)
            | TermKind::Rec { .. }
            | TermKind::TypeCase { .. } => {
                self.keep(Mentions::of_term(term));
                term.clone()
            }
            TermKind::Fix(group, body) => {
                group.functions.iter().for_each(|function| self.keep(Mentions::of_function(function)));
                Term::new(TermKind::Fix(group.clone(), self.term(body)), term.span())
            }
            TermKind::Let { var, ty, value, body } => {
                let body = self.term(body);
                let is_used = self.used.contains(var);
                self.trimmed |= !is_used || matches!(ty, Some(Type::Refine(_)));
                match is_used {
                    true => Term::bind(*var, ty.as_ref().map(|ty| self.ty(ty.unrefined())), self.term(value), body),
                    false => body,
                }
            }
            _ => self.term_parts(term),
        })
    }

    fn ty(&mut self, ty: &Type) -> Type {
        self.used.extend(Mentions::of_type(ty).vars);
        ty.clone()
    }
}
