//! When two closures are the same value.

use super::substitute::Canonical;
use super::{Body, DataType, Mentions, Primitive, Program, Rewriter, Substitution, Term, TermKind as K, Type, Var};

/// Tidying takes quadratic time, so a lambda of more nodes is left as it is.
const LARGEST_TIDIED: usize = 600;
/// Bounds the growth from putting a `let`'s value at each of its uses.
const LARGEST_INLINED: usize = 24;
const LARGEST_WRITTEN_OUT: usize = 40;
const MOST_WRITTEN_OUT: usize = 12;

/// Code without its type annotations and the names of its variables, and the term at each of its holes. Two closures
/// of one type are the same value if their shapes are equal and so are the values of the holes.
///
/// A hole is one occurrence of a captured variable. In a lambda with parameters, it is the largest plain term around
/// that which needs no parameter, so `x => x < limit + 1` and `x => x < 5` have one shape. There simple `let`s and
/// small functions count as if they were written out.
pub fn lambda_shape(program: &Program, code: &Term) -> (Term, Vec<Term>) {
    let is_tidied = matches!(code.kind(), K::Lambda(params, _) if !params.is_empty()) && size(code) <= LARGEST_TIDIED;
    let mut shaper = Shaper { program, names: Canonical::default(), is_tidied, holes: Vec::new() };
    let mut tidier = Tidier { program, bound: Vec::new(), calls_left: MOST_WRITTEN_OUT };
    let shape = if is_tidied { shaper.term(&tidier.term(code)) } else { shaper.term(code) };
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

/// Writes out simple `let`s, and the small functions that are applied to what the lambda binds.
struct Tidier<'p> {
    program: &'p Program,
    bound: Vec<Var>,
    calls_left: usize,
}

impl Tidier<'_> {
    fn written_out(&mut self, call: &Term) -> Option<Term> {
        let K::Apply(callee, args) = call.kind() else { return None };
        let (name, types) = callee.as_callee()?;
        let function = self.program.place(name).filter(|it| it.0.index.is_none()).map(|(it, at)| &it.functions[at])?;
        let Body::Visible(body) = &function.body else { return None };
        let is_hole =
            is_plain(self.program, call) && Mentions::of_term(call).vars.iter().all(|it| !self.bound.contains(it));
        (!is_hole && size(body) <= LARGEST_WRITTEN_OUT).then_some(())?;
        self.calls_left = self.calls_left.checked_sub(1)?;
        Substitution::of_types(&function.type_params, types).with_params(&function.signature.params, |inner, params| {
            let bindings = params.iter().zip(args);
            Some(bindings.rfold(inner.term(body), |rest, (param, arg)| Term::bind(param.var, None, arg.clone(), rest)))
        })
    }
}

impl Rewriter for Tidier<'_> {
    fn enter(&mut self, var: Var) -> Var {
        self.bound.push(var);
        var
    }

    fn leave(&mut self, count: usize) {
        self.bound.truncate(self.bound.len() - count);
    }

    fn term(&mut self, term: &Term) -> Term {
        if let Some(body) = self.written_out(term) {
            return self.term(&body);
        }
        let K::Let { var, value, body, .. } = term.kind() else { return self.term_parts(term) };
        if !Mentions::of_term(body).vars.contains(var) {
            return self.term(body);
        }
        let value = self.term(value);
        if is_plain(self.program, &value) && size(&value) <= LARGEST_INLINED {
            return self.term(&Substitution::of_term(*var, value).term(body));
        }
        let body = self.with_vars(&[*var], |this, _| this.term(body));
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
