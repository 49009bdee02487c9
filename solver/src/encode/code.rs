//! What can be told of a piece of syntax once and for all. Each thread remembers it between conditions.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, DataType, Function, Group, Program, Rewriter, Term, TermKind, Type, Var, lambda_shape,
};

use super::Table;
use super::lean::Lean;
use crate::formula::Interner;

/// The memory of a thread is emptied when it holds this many pieces.
const MOST_REMEMBERED: usize = 20_000;

/// A term with free variables. A type or a group is wrapped in a term.
pub struct Code {
    pub term: Term,
    /// Variables of terms and of types, and top-level functions, in the order of first mention.
    pub free: Vec<Var>,
    /// The same for two terms that differ only in names and in indices.
    pub typed_shape: Term,
    /// Whether it holds a construct whose value depends on a type, refinements included.
    pub inspects_types: bool,
    pub size: usize,
    /// Whether it applies a function or holds a quantifier.
    pub has_calls: bool,
    erased: OnceCell<(Term, Vec<Term>)>,
    outlines: OnceCell<Vec<Outline>>,
}

/// What decides how calls of a named function are treated.
pub struct Outline {
    /// The parameter whose constructor it seems to look at first.
    pub matched: Option<usize>,
    /// `None` if proofs cannot see the body.
    pub lean: Option<Lean>,
}

impl Code {
    pub fn of_term(term: &Term) -> Rc<Code> {
        Code::remembered(term.address(), || term.clone())
    }

    pub fn of_group(group: &Arc<Group>) -> Rc<Code> {
        let span = Span::default();
        Code::remembered(Arc::as_ptr(group) as usize, || {
            Term::new(TermKind::Fix(group.clone(), Term::unit(span)), span)
        })
    }

    pub fn of_type(ty: &Type) -> Rc<Code> {
        let wrap =
            || Term::bind(placeholder(0), Some(ty.clone()), Term::unit(Span::default()), Term::unit(Span::default()));
        let address = match ty {
            Type::Refine(refinement) => Arc::as_ptr(refinement) as usize,
            Type::Pi(signature) => Arc::as_ptr(signature) as usize,
            Type::Sigma(components) => components.as_ptr() as usize,
            _ => return Rc::new(Code::new(wrap())),
        };
        Code::remembered(address, wrap)
    }

    /// The code keeps alive what is at `address`, so nothing else can come to have it.
    fn remembered(address: usize, term: impl FnOnce() -> Term) -> Rc<Code> {
        thread_local!(static KNOWN: RefCell<Table<usize, Rc<Code>>> = RefCell::default());
        KNOWN.with_borrow_mut(|known| {
            if known.len() > MOST_REMEMBERED {
                known.clear();
            }
            known.entry(address).or_insert_with(|| Rc::new(Code::new(term()))).clone()
        })
    }

    fn new(term: Term) -> Code {
        let mut survey = Survey::default();
        let typed_shape = survey.term(&term);
        let Survey { free, inspects_types, size, has_calls, .. } = survey;
        let free = free.into_iter().collect();
        Code {
            term,
            free,
            typed_shape,
            inspects_types,
            size,
            has_calls,
            erased: OnceCell::new(),
            outlines: OnceCell::new(),
        }
    }

    /// The shape by which the evaluator compares functions, and the term at each of its holes.
    pub fn erased(&self, program: &Program) -> &(Term, Vec<Term>) {
        self.erased.get_or_init(|| lambda_shape(program, &self.term))
    }

    pub fn group(&self) -> &Arc<Group> {
        match self.term.kind() {
            TermKind::Fix(group, _) => group,
            _ => unreachable!("this code was made from a group"),
        }
    }

    pub fn ty(&self) -> &Type {
        match self.term.kind() {
            TermKind::Let { ty: Some(ty), .. } => ty,
            _ => unreachable!("this code was made from a type"),
        }
    }

    pub fn outline(&self, function: usize) -> &Outline {
        let outline = |function: &Function| {
            let lean = if let Body::Visible(body) = &function.body { Some(Lean::of(body)) } else { None };
            Outline { matched: lean.as_ref().and_then(|lean| matched_param(function, &lean.term)), lean }
        };
        &self.outlines.get_or_init(|| self.group().functions.iter().map(outline).collect())[function]
    }
}

/// The variable that stands at a position in shapes. Even positions are for binders, odd ones for free variables.
fn placeholder(position: usize) -> Var {
    static SHARED: Mutex<Vec<Var>> = Mutex::new(Vec::new());
    let mut shared = SHARED.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let missing = (position + 1).saturating_sub(shared.len());
    shared.extend((0..missing).map(|_| Var::fresh("_")));
    shared[position]
}

#[derive(Default)]
struct Survey {
    bound: Table<Var, Var>,
    shadowed: Vec<(Var, Option<Var>)>,
    free: Interner<Var>,
    inspects_types: bool,
    has_calls: bool,
    size: usize,
}

impl Survey {
    fn rename(&mut self, var: Var) -> Var {
        self.bound.get(&var).copied().unwrap_or_else(|| placeholder(2 * self.free.insert_full(var).0 + 1))
    }
}

impl Rewriter for Survey {
    fn enter(&mut self, var: Var) -> Var {
        let renamed = placeholder(2 * self.shadowed.len());
        self.shadowed.push((var, self.bound.insert(var, renamed)));
        renamed
    }

    fn leave(&mut self, count: usize) {
        for (var, before) in self.shadowed.drain(self.shadowed.len() - count..).rev() {
            match before {
                Some(before) => self.bound.insert(var, before),
                None => self.bound.remove(&var),
            };
        }
    }

    fn term(&mut self, term: &Term) -> Term {
        self.size += 1;
        match term.kind() {
            TermKind::Var(var) => return Term::var(self.rename(*var), term.span()),
            TermKind::Instantiate(general, _) => return self.term(general),
            TermKind::ForAll(..) | TermKind::Choose(..) | TermKind::Member(..) => {
                (self.inspects_types, self.has_calls) = (true, true);
            }
            TermKind::Apply(..) => self.has_calls = true,
            _ => {}
        }
        crate::with_stack(|| self.term_parts(term))
    }

    fn ty(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Var(var) => Type::Var(self.rename(*var)),
            _ => self.type_parts(ty),
        }
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { args: self.types(&ty.args), index: ty.index.as_ref().map(|index| Term::unit(index.span())), ..*ty }
    }

    fn function(&mut self, function: &Function) -> Function {
        // Nothing but its signature tells one trusted function from another.
        self.inspects_types |= function.body == Body::Trusted;
        self.function_parts(function)
    }
}

/// Follows the body to its first condition, and gives the first parameter that is examined there.
fn matched_param(function: &Function, body: &Term) -> Option<usize> {
    fn mentioned(term: &Term, aliases: &Table<Var, Option<usize>>) -> Option<usize> {
        match term.kind() {
            TermKind::Var(var) => *aliases.get(var)?,
            TermKind::Is(inner, ..) | TermKind::Project(inner, _) | TermKind::Field { of: inner, .. } => {
                mentioned(inner, aliases)
            }
            TermKind::Apply(_, parts) | TermKind::Tuple(parts) | TermKind::Primitive(_, _, parts) => {
                parts.iter().find_map(|part| mentioned(part, aliases))
            }
            TermKind::Let { value: first, .. } | TermKind::If(first, ..) => mentioned(first, aliases),
            _ => None,
        }
    }
    fn search(mut term: &Term, aliases: &mut Table<Var, Option<usize>>) -> Option<usize> {
        loop {
            match term.kind() {
                TermKind::Let { var, value, body, .. } => {
                    if let Some(found) = search(value, aliases) {
                        return Some(found);
                    }
                    aliases.insert(*var, mentioned(value, aliases));
                    term = body;
                }
                TermKind::Fix(_, body) => term = body,
                TermKind::If(on, ..) | TermKind::EitherMatch(on, ..) | TermKind::TypeCase { scrutinee: on, .. } => {
                    return mentioned(on, aliases);
                }
                TermKind::Primitive(primitive, _, operands) if super::primitives::is_lazy(*primitive) => {
                    return search(&operands[0], aliases).or_else(|| mentioned(&operands[0], aliases));
                }
                _ => return None,
            }
        }
    }
    let params = function.signature.params.iter().enumerate();
    search(body, &mut params.map(|(at, param)| (param.var, Some(at))).collect())
}
