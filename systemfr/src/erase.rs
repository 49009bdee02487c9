//! Erasure: what is left of a term when everything that only guides the checker is gone.

use std::sync::Arc;

use ferritic_source::Span;
use rustc_hash::FxHashMap;

use crate::syntax::{DataType, Function, Group, Program, Rewriter, Signature, Term, TermKind, Type, Var};

/// Every type becomes `Top`. Indices, contracts, erasable parameters and their arguments go, and so does a `let`
/// whose variable nothing that remains uses: its value is known to terminate.
pub fn erase(program: &Program, term: &Term) -> Term {
    Eraser::new(program).term(term)
}

pub fn erase_program(program: &Program) -> Program {
    program.map_groups(|group| Eraser::new(program).with_group(group, |_, erased| Arc::new(erased)))
}

/// Where each variable is first used by what remains of a function's body. `local` are the groups in scope.
pub(crate) fn computed_uses<'a>(
    program: &Program,
    local: impl Iterator<Item = &'a Arc<Group>>,
    body: &Term,
) -> FxHashMap<Var, Span> {
    let mut eraser = Eraser::new(program);
    local.for_each(|group| eraser.learn(group));
    eraser.term(body);
    eraser.used
}

struct Eraser<'p> {
    program: &'p Program,
    local_erasable: FxHashMap<Var, Vec<usize>>,
    used: FxHashMap<Var, Span>,
}

fn without<T: Clone>(items: &[T], positions: &[usize]) -> Vec<T> {
    items.iter().enumerate().filter(|(at, _)| !positions.contains(at)).map(|(_, item)| item.clone()).collect()
}

impl<'p> Eraser<'p> {
    fn new(program: &'p Program) -> Eraser<'p> {
        Eraser { program, local_erasable: FxHashMap::default(), used: FxHashMap::default() }
    }

    fn learn(&mut self, group: &Group) {
        self.local_erasable.extend(group.functions.iter().map(|function| (function.name, function.erasable.clone())));
    }

    fn erasable(&self, callee: &Term) -> &[usize] {
        let positions = callee.as_callee().and_then(|(name, _)| {
            self.local_erasable.get(&name).or_else(|| self.program.function(name).map(|function| &function.erasable))
        });
        positions.map_or(&[], Vec::as_slice)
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
                let args = without(args, self.erasable(callee));
                Term::new(TermKind::Apply(self.term(callee), self.terms(&args)), term.span())
            }
            TermKind::Let { var, value, body, .. } => {
                let body = self.term(body);
                if self.used.contains_key(var) { Term::bind(*var, None, self.term(value), body) } else { body }
            }
            TermKind::Fix(group, _) => {
                self.learn(group);
                self.term_parts(term)
            }
            _ => self.term_parts(term),
        }
    }
}
