//! Erasure: what is left of a term when everything that only guides the checker is gone.
//!
//! Every type becomes `Top`. Indices, contracts, erasable parameters and their arguments are removed. So is a `let`
//! whose variable nothing that remains uses, which is safe because a well-typed value is known to terminate. The
//! checker uses erasure to make sure that an erasable variable has no part in computing a result.

use std::sync::Arc;

use ferritic_source::Span;
use rustc_hash::FxHashMap;

use crate::syntax::{DataType, Function, Group, Program, Rewriter, Signature, Term, TermKind, Type, Var};
use crate::vc::{Context, Entry};

pub fn erase(program: &Program, term: &Term) -> Term {
    Eraser::new(program).term(term)
}

pub fn erase_program(program: &Program) -> Program {
    program.map_groups(|group| Eraser::new(program).with_group(group, |_, erased| Arc::new(erased)))
}

/// The variables that remain in a term after erasure, each with a place where it is used. The term may call the local
/// functions of the context.
pub(crate) fn uses_after_erasure(program: &Program, context: &Context, term: &Term) -> FxHashMap<Var, Span> {
    let mut eraser = Eraser::new(program);
    for entry in context.newest_first() {
        if let Entry::Functions(group) = entry {
            eraser.add_local_functions(group);
        }
    }
    eraser.term(term);
    eraser.used
}

struct Eraser<'p> {
    program: &'p Program,
    /// For each local function met so far, the positions of its erasable parameters.
    local_erasable: FxHashMap<Var, Vec<usize>>,
    /// The variables in what has been kept so far, each with the first use that was met.
    used: FxHashMap<Var, Span>,
}

impl<'p> Eraser<'p> {
    fn new(program: &'p Program) -> Eraser<'p> {
        Eraser { program, local_erasable: FxHashMap::default(), used: FxHashMap::default() }
    }

    fn add_local_functions(&mut self, group: &Group) {
        self.local_erasable.extend(group.functions.iter().map(|function| (function.name, function.erasable.clone())));
    }

    /// The positions of a callee's erasable parameters. Only a named function has any.
    fn erasable_positions(&self, callee: &Term) -> &[usize] {
        let Some((name, _)) = callee.as_callee() else { return &[] };
        if let Some(positions) = self.local_erasable.get(&name) {
            return positions;
        }
        self.program.function(name).map_or(&[], |function| &function.erasable)
    }
}

impl Rewriter for Eraser<'_> {
    fn ty(&mut self, _: &Type) -> Type {
        Type::Top
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: ty.id, args: self.types(&ty.args), index: None, bare: true }
    }

    fn function(&mut self, function: &Function) -> Function {
        let signature = Signature::plain(without(&function.signature.params, &function.erasable), Type::Top);
        self.function_parts(&Function { signature, erasable: Vec::new(), ..function.clone() })
    }

    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Var(var) => {
                self.used.entry(*var).or_insert(term.span());
                term.clone()
            }
            TermKind::Instantiate(general, _) => self.term(general),
            TermKind::Refl(..) => Term::unit(term.span()),
            TermKind::Apply(callee, args) => {
                let args = without(args, self.erasable_positions(callee));
                Term::new(TermKind::Apply(self.term(callee), self.terms(&args)), term.span())
            }
            TermKind::Let { var, value, body, .. } => {
                // The body goes first, to find out whether it still needs the variable.
                let body = self.term(body);
                if self.used.contains_key(var) { Term::bind(*var, None, self.term(value), body) } else { body }
            }
            TermKind::Fix(group, _) => {
                self.add_local_functions(group);
                self.term_parts(term)
            }
            TermKind::Literal(_)
            | TermKind::Lambda(..)
            | TermKind::TypeLambda(..)
            | TermKind::TypeApply(..)
            | TermKind::Tuple(_)
            | TermKind::Project(..)
            | TermKind::Inject(..)
            | TermKind::EitherMatch(..)
            | TermKind::If(..)
            | TermKind::Succ(_)
            | TermKind::Match(..)
            | TermKind::Rec { .. }
            | TermKind::Fold { .. }
            | TermKind::Unfold { .. }
            | TermKind::Is(..)
            | TermKind::Field { .. }
            | TermKind::TypeCase { .. }
            | TermKind::Error(..)
            | TermKind::Size(..)
            | TermKind::Primitive(..)
            | TermKind::ForAll(..)
            | TermKind::Choose(..)
            | TermKind::Member(..) => self.term_parts(term),
        }
    }
}

fn without<T: Clone>(items: &[T], positions: &[usize]) -> Vec<T> {
    items.iter().enumerate().filter(|(at, _)| !positions.contains(at)).map(|(_, item)| item.clone()).collect()
}
