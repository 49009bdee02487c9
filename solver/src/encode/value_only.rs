//! Cuts a function's body down to what decides its value. Assertions and calls of lemmas are `let`s whose variables go
//! unused, and in a verified program they can be most of a body. Their facts are rarely needed by a caller, so a call
//! is first unfolded without them.

use ferritic_systemfr::syntax::{Mentions, Rewriter, Term, TermKind, Type, Var};
use rustc_hash::FxHashSet;

use crate::stack::with_stack;

/// A body without its unused `let`s, and without the refinements on the others. It has the same value.
pub struct ValueOnlyBody {
    pub term: Term,
    /// Whether anything was removed.
    pub is_shortened: bool,
    /// About how many nodes it has.
    pub size: usize,
}

impl ValueOnlyBody {
    pub fn of(body: &Term) -> ValueOnlyBody {
        let mut remover = UnusedLetRemover::default();
        let term = remover.term(body);
        ValueOnlyBody { term, is_shortened: remover.has_removed, size: remover.size }
    }
}

/// It visits the body of a `let` before its value, and so knows by then whether the variable is used.
#[derive(Default)]
struct UnusedLetRemover {
    used: FxHashSet<Var>,
    has_removed: bool,
    size: usize,
}

impl UnusedLetRemover {
    /// Accounts for code that is kept as it is.
    fn keep(&mut self, mentions: Mentions) {
        self.size += mentions.vars.len();
        self.used.extend(mentions.vars);
    }
}

impl Rewriter for UnusedLetRemover {
    fn term(&mut self, term: &Term) -> Term {
        use TermKind as K;
        self.size += 1;
        with_stack(|| match term.kind() {
            // Apart from variables, these get their symbols from their shapes, which must be those in the whole body.
            K::Var(_)
            | K::Lambda(..)
            | K::TypeLambda(..)
            | K::ForAll(..)
            | K::Choose(..)
            | K::Rec { .. }
            | K::TypeCase { .. } => {
                self.keep(Mentions::of_term(term));
                term.clone()
            }
            K::Fix(group, body) => {
                for function in &group.functions {
                    self.keep(Mentions::of_function(function));
                }
                Term::new(K::Fix(group.clone(), self.term(body)), term.span())
            }
            K::Let { var, ty, value, body } => {
                let body = self.term(body);
                if !self.used.contains(var) {
                    self.has_removed = true;
                    return body;
                }
                self.has_removed |= matches!(ty, Some(Type::Refine(_)));
                let ty = ty.as_ref().map(|ty| self.ty(ty.unrefined()));
                Term::bind(*var, ty, self.term(value), body)
            }
            K::Literal(_)
            | K::Apply(..)
            | K::TypeApply(..)
            | K::Instantiate(..)
            | K::Tuple(_)
            | K::Project(..)
            | K::Inject(..)
            | K::EitherMatch(..)
            | K::If(..)
            | K::Succ(_)
            | K::Match(..)
            | K::Fold { .. }
            | K::Unfold { .. }
            | K::Is(..)
            | K::Field { .. }
            | K::Error(..)
            | K::Refl(..)
            | K::Size(..)
            | K::Primitive(..)
            | K::Member(..) => self.term_parts(term),
        })
    }

    fn ty(&mut self, ty: &Type) -> Type {
        self.used.extend(Mentions::of_type(ty).vars);
        ty.clone()
    }
}
