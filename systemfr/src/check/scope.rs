//! The paper's `Θ; Γ`: what is in scope at a point of the program, and what is known to hold there.
//!
//! A [`Scope`] holds the [`Context`] that a verification condition takes away with it, and tables in which the rules
//! look things up. It never changes: each method gives an extended copy, which shares nearly all of its memory.

use std::sync::Arc;

use ferritic_source::{Located, Span};
use rpds::{HashTrieMap, HashTrieSet};

use super::error::{CheckError, CheckResult};
use crate::syntax::{Function, Group, Name, Origin, Primitive, Rewriter, Term, TermKind, Type, Var};
use crate::vc::{Context, Entry};

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub context: Context,
    bindings: HashTrieMap<Var, Binding>,
    /// Each `x is C` that stands among the hypotheses, as `x` and the position of `C`. It spares a condition for
    /// reading a field of `x` right after the test.
    constructor_tests: HashTrieSet<(Term, usize)>,
    /// For the index of each enclosing `fix`, the function of that `fix` whose body is being checked.
    callers: HashTrieMap<Var, Caller>,
}

/// What a variable in scope stands for.
#[derive(Clone)]
pub(super) enum Binding {
    TypeVar,
    Value(Type),
    Function(NamedFunction),
}

/// A top-level or local function, together with the group that it is defined in.
#[derive(Clone)]
pub(super) struct NamedFunction {
    pub group: Arc<Group>,
    /// Its position in the group.
    pub at: usize,
}

/// The function of a `fix` whose body is being checked. A recursive call must have a smaller measure than it.
#[derive(Clone)]
pub(super) struct Caller {
    /// Its position in the group.
    pub at: usize,
    /// Its measure, with the type of each part.
    pub measure: Vec<(Term, Type)>,
}

/// Terms that have been typed one after the other, such as the arguments of a call.
pub(super) struct NamedValues {
    /// The scope in which they have all been evaluated.
    pub scope: Scope,
    /// A variable of that scope for the value of each.
    pub names: Vec<Term>,
}

impl NamedFunction {
    pub fn definition(&self) -> &Function {
        &self.group.functions[self.at]
    }
}

impl NamedValues {
    pub fn none(scope: &Scope) -> NamedValues {
        NamedValues { scope: scope.clone(), names: Vec::new() }
    }

    /// Adds a term that has been typed in `self.scope`, and gives the variable for its value.
    pub fn push(&mut self, name: impl Into<Name>, ty: Type, value: &Term) -> Term {
        let (scope, variable) = self.scope.name(name, ty, value);
        self.scope = scope;
        self.names.push(variable.clone());
        variable
    }

    /// Like [`NamedValues::push`], but what follows knows only the type of the term.
    pub fn push_any(&mut self, name: impl Into<Name>, ty: Type, value: &Term) -> Term {
        let var = checker_var(name);
        self.scope = self.scope.with(Entry::Declare(var, ty));
        self.names.push(Term::var(var, value.span()));
        Term::var(var, value.span())
    }
}

/// A new variable for something that the program does not name.
pub(super) fn checker_var(name: impl Into<Name>) -> Var {
    Var::with_origin(name, Origin::Checker)
}

impl Scope {
    pub fn of(context: &Context) -> Scope {
        context.entries().into_iter().fold(Scope::default(), |scope, entry| scope.with(entry.clone()))
    }

    pub fn binding(&self, var: Var) -> Option<&Binding> {
        self.bindings.get(&var)
    }

    /// The function of the group whose body this scope lies in, if the group is a `fix` and there is one.
    pub fn caller_in(&self, group: &Group) -> Option<&Caller> {
        self.callers.get(&group.index?)
    }

    /// Whether it takes no solver to see that a term was built with a constructor.
    pub fn knows_constructor(&self, term: &Term, constructor: usize) -> bool {
        if let TermKind::Fold { constructor: built, .. } = term.kind() {
            return *built == constructor;
        }
        is_path(term) && self.constructor_tests.contains(&(term.clone(), constructor))
    }

    /// The scope of the body of a function of the `fix` with this index.
    pub fn with_caller(&self, index: Var, caller: Caller) -> Scope {
        Scope { callers: self.callers.insert(index, caller), ..self.clone() }
    }

    pub fn with_type_vars(&self, vars: &[Var], site: Span) -> CheckResult<Scope> {
        let mut scope = self.clone();
        for var in vars {
            scope.ensure_unbound(*var, site)?;
            scope = scope.with(Entry::TypeVar(*var));
        }
        Ok(scope)
    }

    pub fn with_functions(&self, group: &Arc<Group>, site: Span) -> CheckResult<Scope> {
        for (at, function) in group.functions.iter().enumerate() {
            self.ensure_unbound(function.name, site)?;
            if group.functions[..at].iter().any(|earlier| earlier.name == function.name) {
                return Err(Located::new(site, CheckError::BoundTwice(function.name.name)));
            }
        }
        Ok(self.with(Entry::Functions(group.clone())))
    }

    /// `x: τ`
    pub fn declare(&self, var: Var, ty: Type, site: Span) -> CheckResult<Scope> {
        self.ensure_unbound(var, site)?;
        Ok(self.with(Entry::Declare(var, ty)))
    }

    /// `x: τ, p: x ≡ t`
    pub fn define(&self, var: Var, ty: Type, value: &Term) -> CheckResult<Scope> {
        self.ensure_unbound(var, value.span())?;
        Ok(self.with(Entry::Define(var, ty, value.clone())))
    }

    /// Like [`Scope::define`], for a scope that serves only as the context of a goal. Nothing more is typed in it, so
    /// the variable may shadow another.
    pub fn define_for_goal(&self, var: Var, ty: Type, value: &Term) -> Scope {
        Scope { context: self.context.with(Entry::Define(var, ty, value.clone())), ..self.clone() }
    }

    /// Gives a variable for the value of a term that has been typed, so that what follows knows that the term was
    /// evaluated. A term that is a variable already stands for itself.
    pub fn name(&self, name: impl Into<Name>, ty: Type, value: &Term) -> (Scope, Term) {
        if value.as_var().is_some_and(|var| matches!(self.binding(var), Some(Binding::Value(_)))) {
            return (self.clone(), value.clone());
        }
        let var = checker_var(name);
        (self.with(Entry::Define(var, ty, value.clone())), Term::var(var, value.span()))
    }

    /// `p: condition ≡ true`
    pub fn assume(&self, condition: Term) -> Scope {
        self.with(Entry::Assume(condition))
    }

    /// The same scope with every term and type in it rewritten. The rewriter must rename no term variable.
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
        for (index, caller) in &self.callers {
            let measure = caller.measure.iter().map(|(part, ty)| (rewriter.term(part), ty.clone())).collect();
            scope.callers.insert_mut(*index, Caller { at: caller.at, measure });
        }
        scope
    }

    /// Binding a variable again would change the meaning of the types that mention it.
    fn ensure_unbound(&self, var: Var, site: Span) -> CheckResult<()> {
        if self.bindings.contains_key(&var) {
            return Err(Located::new(site, CheckError::BoundTwice(var.name)));
        }
        Ok(())
    }

    fn with(&self, entry: Entry) -> Scope {
        let mut scope = self.clone();
        match &entry {
            Entry::TypeVar(var) => scope.bindings.insert_mut(*var, Binding::TypeVar),
            Entry::Declare(var, ty) | Entry::Define(var, ty, _) => {
                scope.bindings.insert_mut(*var, Binding::Value(ty.clone()))
            }
            Entry::Assume(condition) => scope.record_constructor_tests(condition),
            Entry::Functions(group) => {
                for (at, function) in group.functions.iter().enumerate() {
                    let named = NamedFunction { group: group.clone(), at };
                    scope.bindings.insert_mut(function.name, Binding::Function(named));
                }
            }
        }
        // An assertion is written `let _: {_: Unit | condition} = () in …`, and its condition holds from there on.
        if let Entry::Define(_, Type::Refine(refinement), _) = &entry
            && let (param, asserted) = &**refinement
            && param.ty == Type::Unit
        {
            scope.record_constructor_tests(&asserted.holds);
        }
        scope.context = self.context.with(entry);
        scope
    }

    fn record_constructor_tests(&mut self, hypothesis: &Term) {
        if let TermKind::Is(tested, _, constructor) = hypothesis.kind()
            && is_path(tested)
        {
            self.constructor_tests.insert_mut((tested.clone(), *constructor));
        } else if let TermKind::Primitive(Primitive::And, _, conjuncts) = hypothesis.kind() {
            for conjunct in conjuncts {
                self.record_constructor_tests(conjunct);
            }
        }
    }
}

/// Whether a term only selects a part of a variable, as `list.Cons.tail` does.
fn is_path(term: &Term) -> bool {
    if let TermKind::Field { of, .. } | TermKind::Project(of, _) = term.kind() {
        return is_path(of);
    }
    term.as_var().is_some()
}
