//! The paper's `Θ; Γ`: a context, with what rules need to look things up in it.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};
use rpds::{HashTrieMap, HashTrieSet};

use super::{Typed, checker_var};
use crate::syntax::{Group, Primitive, Rewriter, Term, TermKind, Type, Var};
use crate::vc::{Context, Entry};

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub context: Context,
    bindings: HashTrieMap<Var, Binding>,
    /// The constructor tests that are among the hypotheses, word for word.
    tests: HashTrieSet<(Term, usize)>,
    /// The component being checked of each enclosing `fix`, by its index.
    open: HashTrieMap<Var, Open>,
}

#[derive(Clone)]
pub(super) enum Binding {
    TypeVar,
    Value(Type),
    Function(Arc<Group>, usize),
}

#[derive(Clone)]
pub(super) struct Open {
    pub at: usize,
    /// What the index stands for, with the type of each part.
    pub measure: Vec<(Term, Type)>,
}

/// Whether a term only names a part of a variable.
pub(super) fn is_path(term: &Term) -> bool {
    match term.kind() {
        TermKind::Var(_) => true,
        TermKind::Field { of, .. } | TermKind::Project(of, _) => is_path(of),
        _ => false,
    }
}

impl Scope {
    pub fn of(context: &Context) -> Scope {
        context.entries().into_iter().fold(Scope::default(), |scope, entry| scope.with(entry.clone()))
    }

    pub fn binding(&self, var: Var) -> Option<&Binding> {
        self.bindings.get(&var)
    }

    pub fn open(&self, group: &Group) -> Option<&Open> {
        self.open.get(&group.index?)
    }

    pub fn opening(&self, index: Var, open: Open) -> Scope {
        Scope { open: self.open.insert(index, open), ..self.clone() }
    }

    pub fn knows_constructor(&self, term: &Term, constructor: usize) -> bool {
        match term.kind() {
            TermKind::Fold { constructor: built, .. } => *built == constructor,
            _ => is_path(term) && self.tests.contains(&(term.clone(), constructor)),
        }
    }

    fn with(&self, entry: Entry) -> Scope {
        let mut scope = self.clone();
        match &entry {
            Entry::TypeVar(var) => scope.bindings.insert_mut(*var, Binding::TypeVar),
            Entry::Declare(var, ty) | Entry::Define(var, ty, _) => {
                scope.bindings.insert_mut(*var, Binding::Value(ty.clone()))
            }
            Entry::Assume(condition) => scope.learn_tests(condition),
            Entry::Functions(group) => {
                for (at, function) in group.functions.iter().enumerate() {
                    scope.bindings.insert_mut(function.name, Binding::Function(group.clone(), at));
                }
            }
        }
        if let Entry::Define(_, Type::Refine(assertion), _) = &entry
            && assertion.0.ty == Type::Unit
        {
            scope.learn_tests(&assertion.1.holds);
        }
        scope.context = self.context.with(entry);
        scope
    }

    fn learn_tests(&mut self, condition: &Term) {
        match condition.kind() {
            TermKind::Is(term, _, constructor) if is_path(term) => self.tests.insert_mut((term.clone(), *constructor)),
            TermKind::Primitive(Primitive::And, _, operands) => {
                operands.iter().for_each(|operand| self.learn_tests(operand))
            }
            _ => {}
        }
    }

    /// Binding a variable again would change the meaning of the types that mention it.
    fn unbound(&self, var: Var, site: Span) -> Typed<&Scope> {
        match self.bindings.contains_key(&var) {
            true => Err(Diagnostic::new(site, format!("`{}` is bound twice", var.name))),
            false => Ok(self),
        }
    }

    pub fn with_type_vars(&self, vars: &[Var], site: Span) -> Typed<Scope> {
        vars.iter().try_fold(self.clone(), |scope, var| Ok(scope.unbound(*var, site)?.with(Entry::TypeVar(*var))))
    }

    pub fn declare(&self, var: Var, ty: Type, site: Span) -> Typed<Scope> {
        Ok(self.unbound(var, site)?.with(Entry::Declare(var, ty)))
    }

    /// `x: τ, p: x ≡ t`
    pub fn define(&self, var: Var, ty: Type, value: &Term) -> Typed<Scope> {
        Ok(self.unbound(var, value.span())?.with(Entry::Define(var, ty, value.clone())))
    }

    /// A variable for the value of a term that has been typed, so that what follows knows that it was evaluated.
    pub fn name(&self, like: &str, ty: Type, value: &Term) -> (Scope, Term) {
        if value.as_var().is_some_and(|var| matches!(self.binding(var), Some(Binding::Value(_)))) {
            return (self.clone(), value.clone());
        }
        let var = checker_var(like);
        (self.with(Entry::Define(var, ty, value.clone())), Term::var(var, value.span()))
    }

    /// The context for a goal about one value. Nothing more is typed in it, so the variable may shadow another.
    pub fn about(&self, var: Var, ty: Type, value: &Term) -> Scope {
        Scope { context: self.context.with(Entry::Define(var, ty, value.clone())), ..self.clone() }
    }

    /// `p: condition ≡ true`
    pub fn assume(&self, condition: Term) -> Scope {
        self.with(Entry::Assume(condition))
    }

    pub fn with_functions(&self, group: &Arc<Group>, site: Span) -> Typed<Scope> {
        for (at, function) in group.functions.iter().enumerate() {
            self.unbound(function.name, site)?;
            if group.functions[..at].iter().any(|earlier| earlier.name == function.name) {
                return Err(Diagnostic::new(site, format!("`{}` is bound twice", function.name.name)));
            }
        }
        Ok(self.with(Entry::Functions(group.clone())))
    }

    /// The same scope under a rewriter that renames nothing.
    pub fn rewritten(&self, rewriter: &mut impl Rewriter) -> Scope {
        let mut scope = Scope::default();
        for entry in self.context.entries() {
            scope = scope.with(match entry {
                Entry::TypeVar(_) => entry.clone(),
                Entry::Declare(var, ty) => Entry::Declare(*var, rewriter.ty(ty)),
                Entry::Define(var, ty, value) => Entry::Define(*var, rewriter.ty(ty), rewriter.term(value)),
                Entry::Assume(condition) => Entry::Assume(rewriter.term(condition)),
                Entry::Functions(group) => Entry::Functions(rewriter.with_group(group, |_, group| Arc::new(group))),
            });
        }
        for (index, open) in &self.open {
            let measure = open.measure.iter().map(|(part, ty)| (rewriter.term(part), ty.clone())).collect();
            scope.open.insert_mut(*index, Open { at: open.at, measure });
        }
        scope
    }
}
