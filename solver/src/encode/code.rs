//! Works out what can be told of a piece of syntax with no environment: its free variables, its size and its shapes.
//! The same functions come up in condition after condition, so each thread caches the results between them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use ferritic_source::Span;
use ferritic_systemfr::lambda_shape::{SplitCode, lambda_shape};
use ferritic_systemfr::syntax::{Body, DataType, Function, Group, Program, Rewriter, Term, TermKind, Type, Var};
use rustc_hash::FxHashMap;

use super::first_test::first_tested_param;
use super::value_only::ValueOnlyBody;
use crate::formula::Interner;
use crate::stack::with_stack;
use crate::tuning;

/// A term, a type or a group of functions that may have free variables, with what has been worked out about it.
///
/// A *shape* is the code with its variables renamed in a standard way, so that `x => x + a` and `y => y + b` have the
/// same one. The typed shape keeps the annotations, and tells closures apart, since the facts in a body depend on them.
/// The erased shape drops them, and tells values apart, since no run can see them.
pub struct AnalysedCode {
    /// The code itself. A type is wrapped in a `let`, and a group in a `fix`.
    pub term: Term,
    /// The variables of terms and of types, and the top-level functions, in the order of their first mention.
    pub free: Vec<Var>,
    /// It is the same for two pieces of code that differ only in names, and in indices other than those of folds.
    pub typed_shape: Term,
    /// Whether it holds a construct whose value depends on a type, refinements included.
    pub depends_on_types: bool,
    /// Whether it applies a function, or holds a quantifier, a choice or a test of membership.
    pub has_calls: bool,
    /// Whether it holds a data type with an index, which the typed shape does not keep.
    pub has_index: bool,
    /// How many terms it is made of.
    pub size: usize,
    erased: OnceCell<SplitCode>,
    /// For a group, one for each function. It is `None` if proofs cannot see that function's body.
    bodies: OnceCell<Vec<Option<BodySummary>>>,
}

/// What decides how the calls of a named function are treated.
pub struct BodySummary {
    pub value_only: ValueOnlyBody,
    /// The place of the parameter that it seems to test first.
    pub first_tested_param: Option<usize>,
}

impl AnalysedCode {
    pub fn of_term(term: &Term) -> Rc<AnalysedCode> {
        AnalysedCode::cached(term.address(), || term.clone())
    }

    pub fn of_group(group: &Arc<Group>) -> Rc<AnalysedCode> {
        let span = Span::default();
        let wrap = || Term::new(TermKind::Fix(group.clone(), Term::unit(span)), span);
        AnalysedCode::cached(Arc::as_ptr(group) as usize, wrap)
    }

    pub fn of_type(ty: &Type) -> Rc<AnalysedCode> {
        let unit = || Term::unit(Span::default());
        let wrap = || Term::bind(bound_placeholder(0), Some(ty.clone()), unit(), unit());
        match address_of_type(ty) {
            Some(address) => AnalysedCode::cached(address, wrap),
            None => Rc::new(AnalysedCode::new(wrap())),
        }
    }

    /// The code keeps alive what is at `address`, so nothing else can come to have that address.
    fn cached(address: usize, term: impl FnOnce() -> Term) -> Rc<AnalysedCode> {
        thread_local!(static CACHE: RefCell<FxHashMap<usize, Rc<AnalysedCode>>> = RefCell::default());
        CACHE.with_borrow_mut(|cache| {
            if cache.len() > tuning::MOST_CACHED_CODE {
                cache.clear();
            }
            cache.entry(address).or_insert_with(|| Rc::new(AnalysedCode::new(term()))).clone()
        })
    }

    fn new(term: Term) -> AnalysedCode {
        let mut analyser = CodeAnalyser::default();
        let typed_shape = analyser.term(&term);
        AnalysedCode {
            term,
            free: analyser.free.into_iter().collect(),
            typed_shape,
            depends_on_types: analyser.depends_on_types,
            has_calls: analyser.has_calls,
            has_index: analyser.has_index,
            size: analyser.size,
            erased: OnceCell::new(),
            bodies: OnceCell::new(),
        }
    }

    pub fn erased(&self, program: &Program) -> &SplitCode {
        self.erased.get_or_init(|| lambda_shape(program, &self.term))
    }

    pub fn group(&self) -> &Arc<Group> {
        let TermKind::Fix(group, _) = self.term.kind() else { unreachable!("this code was made from a group") };
        group
    }

    pub fn ty(&self) -> &Type {
        let TermKind::Let { ty: Some(ty), .. } = self.term.kind() else {
            unreachable!("this code was made from a type")
        };
        ty
    }

    /// For the function at this place in the group. It is `None` if proofs cannot see the body.
    pub fn body_summary(&self, at: usize) -> Option<&BodySummary> {
        let summaries = self.bodies.get_or_init(|| self.group().functions.iter().map(summarise).collect());
        summaries[at].as_ref()
    }
}

fn summarise(function: &Function) -> Option<BodySummary> {
    let Body::Visible(body) = &function.body else { return None };
    let value_only = ValueOnlyBody::of(body);
    Some(BodySummary { first_tested_param: first_tested_param(function, &value_only.term), value_only })
}

/// The address that the clones of a type share, for the kinds of type that are closed often.
fn address_of_type(ty: &Type) -> Option<usize> {
    match ty {
        Type::Refine(refinement) => Some(Arc::as_ptr(refinement) as usize),
        Type::Pi(signature) => Some(Arc::as_ptr(signature) as usize),
        Type::Subset(subset) => Some(Arc::as_ptr(subset) as usize),
        Type::Sigma(components) => Some(components.as_ptr() as usize),
        Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => None,
        Type::String | Type::Top | Type::Var(_) | Type::Sum(_) | Type::Forall(_) | Type::Poly(..) => None,
        Type::Data(_) | Type::Equal(..) | Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => None,
    }
}

/// The variable that shapes have for a binder under this many others.
fn bound_placeholder(depth: usize) -> Var {
    placeholder(2 * depth)
}

/// The variable that shapes have for the free variable at this place.
fn free_placeholder(at: usize) -> Var {
    placeholder(2 * at + 1)
}

/// The same variable for the same position, on any thread.
fn placeholder(position: usize) -> Var {
    static PLACEHOLDERS: Mutex<Vec<Var>> = Mutex::new(Vec::new());
    let mut placeholders = PLACEHOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
    while placeholders.len() <= position {
        placeholders.push(Var::fresh("_"));
    }
    placeholders[position]
}

/// Rewrites code to its typed shape, and gathers the other fields of [`AnalysedCode`] on the way.
#[derive(Default)]
struct CodeAnalyser {
    /// The placeholder for each bound variable in scope.
    bound: FxHashMap<Var, Var>,
    /// For each enclosing binder, its variable and the placeholder that it hides.
    binders: Vec<(Var, Option<Var>)>,
    free: Interner<Var>,
    depends_on_types: bool,
    has_calls: bool,
    has_index: bool,
    size: usize,
}

impl CodeAnalyser {
    fn rename(&mut self, var: Var) -> Var {
        if let Some(placeholder) = self.bound.get(&var) {
            return *placeholder;
        }
        let (at, _) = self.free.insert_full(var);
        free_placeholder(at)
    }
}

impl Rewriter for CodeAnalyser {
    fn enter(&mut self, var: Var) -> Var {
        let placeholder = bound_placeholder(self.binders.len());
        let hidden = self.bound.insert(var, placeholder);
        self.binders.push((var, hidden));
        placeholder
    }

    fn leave(&mut self, count: usize) {
        for (var, hidden) in self.binders.drain(self.binders.len() - count..).rev() {
            match hidden {
                Some(hidden) => self.bound.insert(var, hidden),
                None => self.bound.remove(&var),
            };
        }
    }

    fn term(&mut self, term: &Term) -> Term {
        use TermKind as K;
        self.size += 1;
        self.depends_on_types |= term.reads_its_types();
        match term.kind() {
            K::Var(var) => return Term::var(self.rename(*var), term.span()),
            K::Instantiate(general, _) => return self.term(general),
            // This index tells whether the lambdas in the fields were checked, so the shape keeps it.
            K::Fold { ty, .. } if let Some(index) = &ty.index => {
                let parts = vec![self.term(index), with_stack(|| self.term_parts(term))];
                return Term::new(K::Tuple(parts), term.span());
            }
            K::Apply(..) | K::ForAll(..) | K::Choose(..) | K::Member(..) => self.has_calls = true,
            K::Literal(_) | K::Lambda(..) | K::TypeLambda(..) | K::TypeApply(..) | K::Fix(..) | K::Let { .. } => {}
            K::Tuple(_) | K::Project(..) | K::Inject(..) | K::EitherMatch(..) | K::If(..) => {}
            K::Succ(_) | K::Match(..) | K::Rec { .. } | K::Error(..) | K::Refl(..) | K::Size(..) | K::Primitive(..) => {
            }
            K::Fold { .. } | K::Unfold { .. } | K::Is(..) | K::Field { .. } | K::TypeCase { .. } => {}
        }
        with_stack(|| self.term_parts(term))
    }

    fn ty(&mut self, ty: &Type) -> Type {
        if let Type::Var(var) = ty { Type::Var(self.rename(*var)) } else { self.type_parts(ty) }
    }

    /// Keeps only whether there is an index, since the encoder has no value for one.
    fn data_type(&mut self, ty: &DataType) -> DataType {
        self.has_index |= ty.index.is_some();
        let index = ty.index.as_ref().map(|index| Term::unit(index.span()));
        DataType { args: self.types(&ty.args), index, ..*ty }
    }

    fn function(&mut self, function: &Function) -> Function {
        // Nothing but its signature tells one trusted function from another.
        self.depends_on_types |= function.body == Body::Trusted;
        self.function_parts(function)
    }
}
