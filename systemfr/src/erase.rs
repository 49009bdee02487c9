//! Erasure: what is left of a term when everything that only guides the checker is gone.
//!
//! Every type becomes `Top`, except those that the code [reads](crate::syntax::Program::reads_types). Indices,
//! contracts, erasable parameters and their arguments are removed. So is a `let` whose variable nothing that remains
//! uses, which is safe because a well-typed value is known to terminate. The checker uses erasure to make sure that an
//! erasable variable has no part in computing a result, and functions are compared by what it leaves of them.

use std::sync::Arc;

use ferritic_source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{
    Body, DataType, Function, Group, Mentions, Program, Rewriter, Signature, Term, TermKind, Type, Var,
};
use crate::vc::{Context, Entry};

pub fn erase(program: &Program, term: &Term) -> Term {
    Eraser::new(program).term(term)
}

pub fn erase_program(program: &Program) -> Program {
    program.map_groups(|group| Eraser::new(program).with_group(group, |_, erased| Arc::new(erased)))
}

/// Erases all but the types, which are left as they are although they may mention variables that are gone. An erasable
/// argument leaves a proof in its place, which has no value of its own.
pub(crate) fn erase_all_but_types(program: &Program, term: &Term) -> Term {
    Eraser { keeps_types: true, ..Eraser::new(program) }.term(term)
}

/// The variables that remain in a term after erasure, each with a place where it is used. The term may call the local
/// functions of the context.
pub(crate) fn uses_after_erasure(program: &Program, context: &Context, term: &Term) -> FxHashMap<Var, Span> {
    let mut eraser = Eraser::new(program);
    for entry in context.entries() {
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
    /// The local functions met so far whose results may depend on their type arguments.
    local_readers: FxHashSet<Var>,
    keeps_types: bool,
    /// The variables in what has been kept so far, each with the first use that was met.
    used: FxHashMap<Var, Span>,
}

impl<'p> Eraser<'p> {
    fn new(program: &'p Program) -> Eraser<'p> {
        let (local_erasable, local_readers, used) = Default::default();
        Eraser { program, local_erasable, local_readers, keeps_types: false, used }
    }

    fn add_local_functions(&mut self, group: &Arc<Group>) {
        self.local_erasable.extend(group.functions.iter().map(|function| (function.name, function.erasable.clone())));
        if group.functions.iter().all(|function| function.type_params.is_empty()) {
            return;
        }
        let code = Term::new(TermKind::Fix(group.clone(), Term::unit(Span::default())), Span::default());
        let calls_reader = Mentions::of_term(&code).vars.iter().any(|callee| self.local_readers.contains(callee));
        if calls_reader || self.program.reads_types(&code) {
            self.local_readers.extend(group.functions.iter().map(|function| function.name));
        }
    }

    /// A type that the code reads stays whole, so all its variables are used.
    fn keep<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>, site: Span) {
        for var in types.into_iter().flat_map(|ty| Mentions::of_type(ty).vars) {
            self.used.entry(var).or_insert(site);
        }
    }

    fn reads_type_args(&self, general: &Term) -> bool {
        general
            .as_callee()
            .is_some_and(|(name, _)| self.local_readers.contains(&name) || self.program.reads_type_args(name))
    }

    fn arguments(&mut self, callee: &Term, args: &[Term]) -> Vec<Term> {
        let erasable = self.erasable_positions(callee).to_vec();
        let mut kept = Vec::new();
        for (at, arg) in args.iter().enumerate() {
            if !erasable.contains(&at) {
                kept.push(self.term(arg));
            } else if self.keeps_types {
                let unit = Term::unit(arg.span());
                kept.push(Term::new(TermKind::Refl(unit.clone(), unit), arg.span()));
            }
        }
        kept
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
    fn ty(&mut self, ty: &Type) -> Type {
        if self.keeps_types { ty.clone() } else { Type::Top }
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        if self.keeps_types {
            return ty.clone();
        }
        DataType { id: ty.id, args: self.types(&ty.args), index: None, bare: true }
    }

    fn function(&mut self, function: &Function) -> Function {
        // A trusted function may compute with whatever its signature mentions.
        if function.body == Body::Trusted {
            for var in Mentions::of_function(function).vars {
                self.used.entry(var).or_insert(function.span);
            }
        }
        let signature = Signature::plain(without(&function.signature.params, &function.erasable), Type::Top);
        // With the types kept, calls keep a place for each erasable argument, so the shape must say where those are.
        let erasable = if self.keeps_types { function.erasable.clone() } else { Vec::new() };
        self.function_parts(&Function { signature, erasable, ..function.clone() })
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
                Term::new(TermKind::Apply(self.term(callee), self.arguments(callee, args)), term.span())
            }
            TermKind::TypeApply(general, types) if self.reads_type_args(general) => {
                self.keep(types, term.span());
                Term::new(TermKind::TypeApply(self.term(general), types.clone()), term.span())
            }
            TermKind::ForAll(params, body) => {
                self.keep(params.iter().map(|param| &param.ty), term.span());
                Term::new(TermKind::ForAll(params.clone(), self.term(body)), term.span())
            }
            // What is chosen depends on the whole text of the choice, so nothing in it is erased.
            TermKind::Choose(..) | TermKind::Member(..) => {
                for var in Mentions::of_term(term).vars {
                    self.used.entry(var).or_insert(term.span());
                }
                term.clone()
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
            | TermKind::Primitive(..) => self.term_parts(term),
        }
    }
}

fn without<T: Clone>(items: &[T], positions: &[usize]) -> Vec<T> {
    items.iter().enumerate().filter(|(at, _)| !positions.contains(at)).map(|(_, item)| item.clone()).collect()
}
