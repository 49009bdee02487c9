//! When two closures are the same value.
//!
//! Whether two functions agree on all arguments cannot be decided, so `==` on functions looks at their erased code. The
//! code is split into a *shape* and *holes*. `x => x < limit + 1` and `y => y < 5` have the one shape `x => x < □`, so
//! they are equal where `limit` is 4. The evaluator and the solver both rely on just these facts:
//!
//! - Closures are equal if their shapes and the values at their holes are, and they
//!   [read](Program::reads_types) the same types.
//! - [Flat](is_flat) closures that read no types differ if their shapes differ, or if those values differ other than
//!   inside a function. That leaves out a closure over a local function with erasable parameters, whose holes may be
//!   arguments that erasure drops.
//!
//! Nothing follows from a difference between two functions that are captured. If it did, each predicate on functions
//! would have a function of its own, and Russell's paradox would prove `false`.

use crate::erase::erase_all_but_types;
use crate::syntax::{
    Body, Canonical, DataType, Mentions, Primitive, Program, Rewriter, Substitution, Term, TermKind as K, Type, Var,
};

/// Inlining takes quadratic time, so a lambda of more nodes than this is left as it is.
const MAX_SIMPLIFIED_SIZE: usize = 600;
/// The value of a `let` is copied to each of its uses, so only a small one is inlined.
const MAX_INLINED_VALUE_SIZE: usize = 24;
/// These two bound the growth from inlining calls: the nodes in one body, and the calls in one lambda.
const MAX_INLINED_BODY_SIZE: usize = 40;
const MAX_INLINED_CALLS: usize = 12;

/// A closure's code, split into the parts by which it is compared.
pub struct SplitCode {
    /// It has no types and no names of variables.
    pub shape: Term,
    /// The terms that were taken out of the code, in order. For `x => x < limit + 1` there is one, `limit + 1`.
    pub holes: Vec<Term>,
    /// The type arguments in the shape that their top-level functions read, in order. It is `None` if one of them
    /// mentions something that the code binds.
    pub read_types: Option<Vec<Type>>,
}

/// In general a hole is one occurrence of a captured variable. A flat lambda that has parameters and is not too large is
/// simplified, so that more of the lambdas that mean the same are equal: its simple `let`s and its calls of small
/// functions are inlined, and a hole is any largest term that binds nothing and uses nothing that the lambda binds.
/// `is_plain` says which forms such a term may have.
pub fn lambda_shape(program: &Program, code: &Term) -> SplitCode {
    let mut code = erase_all_but_types(program, code);
    let has_params = matches!(code.kind(), K::Lambda(params, _) if !params.is_empty());
    let is_simplified = has_params && is_flat(&code) && node_count(&code) <= MAX_SIMPLIFIED_SIZE;
    if is_simplified {
        code = Inliner { program, bound: Vec::new(), calls_left: MAX_INLINED_CALLS }.term(&code);
    }
    let mut finder = HoleFinder {
        program,
        canonical: Canonical::default(),
        is_simplified,
        holes: Vec::new(),
        read_types: Some(Vec::new()),
    };
    let shape = finder.term(&code);
    SplitCode { shape, holes: finder.holes, read_types: finder.read_types }
}

/// Whether erased code, or its shape, is a lambda or a name that makes no closures of its own.
///
/// Equal closures must give equal results. Simplifying would change the code of a closure inside another, and so could
/// change its shape. Such code is left as it is, and nothing is concluded from its shape being another.
pub fn is_flat(code: &Term) -> bool {
    if let K::Lambda(_, body) = code.kind() { !makes_closures(body) } else { code.as_var().is_some() }
}

fn makes_closures(term: &Term) -> bool {
    let mut found = false;
    visit_values(term, &mut |part| found |= part.is_abstraction() || matches!(part.kind(), K::Fix(..) | K::Rec { .. }));
    found
}

/// Visits the parts of a term that do not lie in a type, which must have no say in a shape.
fn visit_values(term: &Term, on_part: &mut dyn FnMut(&Term)) {
    struct Values<'v>(&'v mut dyn FnMut(&Term));
    impl Rewriter for Values<'_> {
        fn term(&mut self, term: &Term) -> Term {
            self.0(term);
            self.term_parts(term)
        }

        fn ty(&mut self, ty: &Type) -> Type {
            ty.clone()
        }

        fn data_type(&mut self, ty: &DataType) -> DataType {
            ty.clone()
        }
    }
    Values(on_part).term(term);
}

/// Whether a term uses a variable that is accepted, other than in a type that no function reads.
fn uses_any(program: &Program, term: &Term, accept: impl Fn(Var) -> bool) -> bool {
    let mut found = false;
    visit_values(term, &mut |part| {
        found |= part.as_var().is_some_and(&accept);
        found |= read_type_args(program, part).iter().any(|ty| mentions_any(ty, &accept));
    });
    found
}

/// The type arguments in the outermost form of a term, if it gives them to a top-level function that reads them.
fn read_type_args<'t>(program: &Program, term: &'t Term) -> &'t [Type] {
    let K::TypeApply(general, types) = term.kind() else { return &[] };
    if general.as_callee().is_some_and(|(name, _)| program.reads_type_args(name)) { types } else { &[] }
}

fn mentions_any(ty: &Type, accept: impl Fn(Var) -> bool) -> bool {
    let mentions = Mentions::of_type(ty);
    mentions.vars.iter().chain(&mentions.type_vars).any(|var| accept(*var))
}

fn node_count(term: &Term) -> usize {
    let mut nodes = 0;
    visit_values(term, &mut |_| nodes += 1);
    nodes
}

impl Primitive {
    /// Whether it is equality, a connective, a comparison, an operation on integers or reals, or one that enlarges a set.
    pub fn is_plain(self) -> bool {
        use Primitive as P;
        matches!(self, P::Not | P::And | P::Or | P::Equal | P::Less | P::LessEqual | P::Arithmetic(..))
            || matches!(self, P::BitAnd | P::BitOr | P::BitXor | P::BitNot | P::Shift(..) | P::ToBits(..) | P::ToInt)
            || matches!(self, P::SetOf | P::SetAdd | P::SetUnion)
    }
}

/// Whether a term is made only of local variables, literals, tuples, data, plain primitives and calls of top-level
/// functions. In particular it binds nothing. A function that calls itself from a lambda, or may apply a partial closure,
/// is left out. It could lead back to the function being defined, under a test which comparing the lambda would skip.
fn is_plain(program: &Program, term: &Term) -> bool {
    let all_plain = |parts: &[Term]| parts.iter().all(|part| is_plain(program, part));
    match term.kind() {
        K::Var(var) => program.function(*var).is_none(),
        K::Literal(_) => true,
        K::Project(part, _) | K::Is(part, ..) | K::Field { of: part, .. } => is_plain(program, part),
        K::Tuple(parts) | K::Fold { fields: parts, .. } => all_plain(parts),
        K::Primitive(primitive, _, operands) => primitive.is_plain() && all_plain(operands),
        K::Apply(callee, args) => {
            let is_defined_here = |name: Var| {
                program.place(name).is_some_and(|(group, _)| {
                    let features = program.features_of(name);
                    let may_apply_partial = features.applied_values && program.has_partial_closures();
                    !may_apply_partial && (group.index.is_none() || !features.recursive_closures)
                })
            };
            callee.as_callee().is_some_and(|(name, _)| is_defined_here(name)) && all_plain(args)
        }
        K::Lambda(..) | K::TypeLambda(..) | K::TypeApply(..) | K::Instantiate(..) | K::Inject(..) => false,
        K::EitherMatch(..) | K::If(..) | K::Succ(_) | K::Match(..) | K::Rec { .. } | K::Fix(..) => false,
        K::Unfold { .. } | K::TypeCase { .. } | K::Error(..) | K::Refl(..) | K::Let { .. } | K::Size(..) => false,
        K::ForAll(..) | K::Choose(..) | K::Member(..) => false,
    }
}

/// Inlines the simple `let`s of a lambda, and its calls of small functions that are not recursive.
struct Inliner<'p> {
    program: &'p Program,
    /// What the lambda binds at the current point of the walk.
    bound: Vec<Var>,
    calls_left: usize,
}

impl Inliner<'_> {
    /// `let params = args in body`, if the term is a call that should be inlined.
    fn inlined_call(&mut self, call: &Term) -> Option<Term> {
        let K::Apply(callee, args) = call.kind() else { return None };
        let (name, types) = callee.as_callee()?;
        let (group, at) = self.program.place(name)?;
        let function = &group.functions[at];
        let Body::Visible(body) = &function.body else { return None };
        if group.index.is_some() {
            return None;
        }
        let will_be_hole =
            is_plain(self.program, call) && !uses_any(self.program, call, |var| self.bound.contains(&var));
        // A shape has no types, so only its name tells a function that reads them from others of the same shape.
        if will_be_hole || self.program.reads_types(body) {
            return None;
        }
        let body = &erase_all_but_types(self.program, body);
        if node_count(body) > MAX_INLINED_BODY_SIZE || makes_closures(body) {
            return None;
        }
        self.calls_left = self.calls_left.checked_sub(1)?;
        let mut instance = Substitution::of_types(&function.type_params, types);
        Some(instance.with_params(&function.signature.params, |instance, params| {
            let mut inlined = instance.term(body);
            for (param, arg) in params.iter().zip(args).rev() {
                inlined = Term::bind(param.var, None, arg.clone(), inlined);
            }
            inlined
        }))
    }

    /// Drops a `let` that is not used, and inlines one whose value is plain and small.
    fn simplified_let(&mut self, var: Var, value: &Term, body: &Term) -> Term {
        if !uses_any(self.program, body, |used| used == var) {
            return self.term(body);
        }
        let value = self.term(value);
        if is_plain(self.program, &value) && node_count(&value) <= MAX_INLINED_VALUE_SIZE {
            return self.term(&Substitution::of_term(var, value).term(body));
        }
        // Simplifying the body may drop the last use of the variable.
        let body = self.with_vars(&[var], |this, _| this.term(body));
        if uses_any(self.program, &body, |used| used == var) { Term::bind(var, None, value, body) } else { body }
    }
}

impl Rewriter for Inliner<'_> {
    fn enter(&mut self, var: Var) -> Var {
        self.bound.push(var);
        var
    }

    fn leave(&mut self, count: usize) {
        self.bound.truncate(self.bound.len() - count);
    }

    fn term(&mut self, term: &Term) -> Term {
        if let Some(inlined) = self.inlined_call(term) {
            return self.term(&inlined);
        }
        if let K::Let { var, value, body, .. } = term.kind() {
            return self.simplified_let(*var, value, body);
        }
        self.term_parts(term)
    }

    fn ty(&mut self, ty: &Type) -> Type {
        ty.clone()
    }
}

/// Rewrites code to its shape, and collects the terms at its holes.
struct HoleFinder<'p> {
    program: &'p Program,
    canonical: Canonical,
    /// Whether a hole may be more than a variable.
    is_simplified: bool,
    holes: Vec<Term>,
    read_types: Option<Vec<Type>>,
}

impl HoleFinder<'_> {
    fn note_read_type(&mut self, ty: &Type) {
        if mentions_any(ty, |var| self.canonical.binds(var)) {
            self.read_types = None;
        } else if let Some(types) = &mut self.read_types {
            types.push(ty.clone());
        }
    }

    fn is_hole(&self, term: &Term) -> bool {
        let may_be_hole = self.is_simplified || term.as_var().is_some();
        if !may_be_hole || !is_plain(self.program, term) {
            return false;
        }
        !uses_any(self.program, term, |var| self.canonical.binds(var))
    }
}

impl Rewriter for HoleFinder<'_> {
    fn enter(&mut self, var: Var) -> Var {
        self.canonical.enter(var)
    }

    fn leave(&mut self, count: usize) {
        self.canonical.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        if self.is_hole(term) {
            self.holes.push(term.clone());
            // Every hole is the same variable, which no binder has.
            return Term::var(Var::fresh("_").canonical(u32::MAX), term.span());
        }
        if term.as_var().is_some() {
            return self.canonical.term(term);
        }
        read_type_args(self.program, term).iter().for_each(|ty| self.note_read_type(ty));
        self.term_parts(term)
    }

    fn ty(&mut self, _: &Type) -> Type {
        Type::Top
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: ty.id, args: Vec::new(), index: None, bare: false }
    }
}
