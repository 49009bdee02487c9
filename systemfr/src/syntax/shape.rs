//! When two closures are the same value.

use super::substitute::Canonical;
use super::{DataType, Mentions, Primitive, Program, Rewriter, Substitution, Term, TermKind as K, Type, Var};

/// Tidying takes quadratic time, so a lambda of more nodes is left as it is.
const LARGEST_TIDIED: usize = 600;
/// Bounds the growth from putting a `let`'s value at each of its uses.
const LARGEST_INLINED: usize = 24;

/// Code without its type annotations and the names of its variables, and the term at each of its holes. Two closures
/// of one type are the same value if their shapes are equal and so are the values of the holes.
///
/// A hole is one occurrence of a captured variable. In a lambda with parameters, it is the largest plain term around
/// that which needs no parameter, so `x => x < limit + 1` and `x => x < 5` have one shape. There simple `let`s do not
/// count either.
pub fn lambda_shape(program: &Program, code: &Term) -> (Term, Vec<Term>) {
    let is_tidied = matches!(code.kind(), K::Lambda(params, _) if !params.is_empty()) && size(code) <= LARGEST_TIDIED;
    let mut shaper = Shaper { program, names: Canonical::default(), is_tidied, holes: Vec::new() };
    let shape = if is_tidied { shaper.term(&WithoutLets(program).term(code)) } else { shaper.term(code) };
    (shape, shaper.holes)
}

fn size(term: &Term) -> usize {
    struct Count(usize);
    impl Rewriter for Count {
        fn term(&mut self, term: &Term) -> Term {
            self.0 += 1;
            if self.0 > LARGEST_TIDIED { term.clone() } else { self.term_parts(term) }
        }
    }
    let mut count = Count(0);
    count.term(term);
    count.0
}

impl Primitive {
    /// Whether it takes and gives only numbers and Booleans, or is equality.
    pub fn is_plain(self) -> bool {
        use Primitive as P;
        matches!(self, P::Not | P::And | P::Or | P::Equal | P::Less | P::LessEqual | P::Arithmetic(..))
            || matches!(self, P::BitAnd | P::BitOr | P::BitXor | P::BitNot | P::Shift(..) | P::ToBits(..) | P::ToInt)
    }
}

/// Whether a term binds nothing, and calls only top-level functions.
fn is_plain(program: &Program, term: &Term) -> bool {
    let all = |parts: &[Term]| parts.iter().all(|part| is_plain(program, part));
    match term.kind() {
        K::Var(var) => program.function(*var).is_none(),
        K::Literal(_) => true,
        K::Project(part, _) | K::Is(part, ..) | K::Field { of: part, .. } => is_plain(program, part),
        K::Tuple(parts) | K::Fold { fields: parts, .. } => all(parts),
        K::Primitive(primitive, _, parts) => primitive.is_plain() && all(parts),
        K::Apply(callee, args) => callee.as_callee().is_some_and(|it| program.function(it.0).is_some()) && all(args),
        _ => false,
    }
}

struct WithoutLets<'p>(&'p Program);

impl Rewriter for WithoutLets<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let K::Let { var, value, body, .. } = term.kind() else { return self.term_parts(term) };
        let value = self.term(value);
        if is_plain(self.0, &value) && size(&value) <= LARGEST_INLINED {
            return self.term(&Substitution::of_term(*var, value).term(body));
        }
        let body = self.term(body);
        if Mentions::of_term(&body).vars.contains(var) { Term::bind(*var, None, value, body) } else { body }
    }

    fn ty(&mut self, ty: &Type) -> Type {
        ty.clone()
    }
}

struct Shaper<'p> {
    program: &'p Program,
    names: Canonical,
    is_tidied: bool,
    holes: Vec<Term>,
}

impl Shaper<'_> {
    fn is_hole(&self, term: &Term) -> bool {
        (self.is_tidied || term.as_var().is_some()) && is_plain(self.program, term) && {
            let Mentions { vars, type_vars, .. } = Mentions::of_term(term);
            vars.iter().chain(&type_vars).all(|var| self.names.0.get(*var).is_none())
        }
    }
}

impl Rewriter for Shaper<'_> {
    fn enter(&mut self, var: Var) -> Var {
        self.names.enter(var)
    }

    fn leave(&mut self, count: usize) {
        self.names.leave(count);
    }

    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            _ if self.is_hole(term) => {
                self.holes.push(term.clone());
                Term::var(Var::fresh("_").canonical(u32::MAX), term.span())
            }
            K::Var(_) => self.names.term(term),
            K::Instantiate(general, _) => self.term(general),
            K::Let { var, ty: Some(_), value, body } => {
                self.term_parts(&Term::bind(*var, None, value.clone(), body.clone()))
            }
            _ => self.term_parts(term),
        }
    }

    fn ty(&mut self, _: &Type) -> Type {
        Type::Top
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { id: ty.id, args: Vec::new(), index: None, bare: false }
    }
}
