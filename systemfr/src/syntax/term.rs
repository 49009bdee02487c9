//! Annotated terms. Evaluation is call-by-value, from left to right.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use ferritic_source::Span;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Arithmetic, BitsType, DataId, DataType, Float, Group, Overflow, Param, Primitive, Reason, Type, Var};

/// Cheap to clone. Its span takes no part in comparisons.
#[derive(Clone)]
pub struct Term(Arc<(TermKind, Span)>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    /// A local variable or a named function.
    Var(Var),
    Literal(Literal),
    Lambda(Vec<Param>, Term),
    Apply(Term, Vec<Term>),
    TypeLambda(Vec<Var>, Term),
    TypeApply(Term, Vec<Type>),
    /// `inst(t, n)`, which erases to `t`.
    Instantiate(Term, Term),
    Tuple(Vec<Term>),
    /// Counts from 0.
    Project(Term, usize),
    /// `left[sum](t)` or `right[sum](t)`.
    Inject(Side, Type, Term),
    EitherMatch(Term, Branch, Branch),
    If(Term, Term, Term),
    Succ(Term),
    /// On a `Nat`: the case for zero, and the case that binds the predecessor.
    Match(Term, Term, Branch),
    /// `rec[n => motive](on, zero, (step.var, previous) => step.body)`, where `previous` is a `() -> motive`.
    Rec {
        motive: (Var, Type),
        on: Term,
        zero: Term,
        previous: Var,
        step: Branch,
    },
    /// Local named functions, and the term in whose scope they are.
    Fix(Arc<Group>, Term),
    /// `fold[ty]` of the labelled sum's `constructor`th alternative.
    Fold {
        ty: Arc<DataType>,
        constructor: usize,
        fields: Vec<Term>,
    },
    /// The paper's `unfold` and `unfold_pos`, for a type of one constructor with one field.
    Unfold {
        positive: bool,
        folded: Term,
        branch: Branch,
    },
    /// Unfolds, and tests for a constructor.
    Is(Term, DataId, usize),
    /// Unfolds, and takes a field of a constructor; an error on any other constructor.
    Field {
        of: Term,
        data: DataId,
        constructor: usize,
        field: usize,
    },
    /// `if (scrutinee is constructor) then else otherwise`, for a constructor that fixes some type arguments.
    /// In `then`, `type_params` are the constructor's own, and the type variables in the scrutinee's type are
    /// what the constructor makes them. `otherwise` gives the type of the whole.
    TypeCase {
        scrutinee: Term,
        data: DataId,
        constructor: usize,
        type_params: Vec<Var>,
        then: Term,
        otherwise: Term,
    },
    Error(Type, Reason),
    Refl(Term, Term),
    /// With a type, the value is checked against it; that is how assertions are written.
    Let {
        var: Var,
        ty: Option<Type>,
        value: Term,
        body: Term,
    },
    Size(SizeOf, Term),
    /// The types are the element types of a collection primitive; other primitives have none.
    Primitive(Primitive, Vec<Type>, Vec<Term>),
    /// Whether the body is `true` for all values of the parameters' types, which may be empty.
    ForAll(Vec<Param>, Term),
    /// Some value of the parameter's type for which the body is `true`; the same one for the same term and captures.
    Choose(Param, Term),
    /// Whether a value belongs to a type of the same shape as its own. Only the checker writes it, as a goal.
    Member(Term, Type),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub var: Var,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(BigInt),
    /// The number itself, so negative where the type is signed and the top bit is set.
    Bits(BitsType, BigInt),
    Real(BigRational),
    Float(Float),
    String(Arc<[u16]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

/// A size counts 1 for each fold and injection and `|n|` for an integer `n`, and adds up tuples and fields.
/// Everything else counts 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SizeOf {
    /// The paper's `size`.
    Whole,
    /// Leaves out what lies where the innermost enclosing field's declared type has a type parameter, such as a
    /// list's elements.
    Spine,
}

impl Term {
    pub fn new(kind: TermKind, span: Span) -> Term {
        Term(Arc::new((kind, span)))
    }

    pub fn kind(&self) -> &TermKind {
        &self.0.0
    }

    pub fn span(&self) -> Span {
        self.0.1
    }

    /// The same for clones of one node, and different for all other nodes alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    pub fn var(var: Var, span: Span) -> Term {
        Term::new(TermKind::Var(var), span)
    }

    pub fn unit(span: Span) -> Term {
        Term::new(TermKind::Literal(Literal::Unit), span)
    }

    pub fn bool(value: bool, span: Span) -> Term {
        Term::new(TermKind::Literal(Literal::Bool(value)), span)
    }

    pub fn int(value: impl Into<BigInt>, span: Span) -> Term {
        Term::new(TermKind::Literal(Literal::Int(value.into())), span)
    }

    pub fn bits(ty: BitsType, value: impl Into<BigInt>, span: Span) -> Term {
        Term::new(TermKind::Literal(Literal::Bits(ty, value.into())), span)
    }

    /// A number of the same kind as the values of a type, which is `Nat`, `Int` or `Bits`.
    pub fn number(like: &Type, value: u8, span: Span) -> Term {
        match like.unrefined() {
            Type::Bits(bits) => Term::bits(*bits, value, span),
            _ => Term::int(value, span),
        }
    }

    pub fn primitive(primitive: Primitive, operands: Vec<Term>, span: Span) -> Term {
        Term::new(TermKind::Primitive(primitive, Vec::new(), operands), span)
    }

    pub fn binary(self, primitive: Primitive, right: Term) -> Term {
        let span = self.span();
        Term::primitive(primitive, vec![self, right], span)
    }

    pub fn negated(self) -> Term {
        let span = self.span();
        Term::primitive(Primitive::Not, vec![self], span)
    }

    pub fn and(self, right: Term) -> Term {
        match (self.as_bool(), right.as_bool()) {
            (Some(true), _) => right,
            (_, Some(true)) => self,
            _ => self.binary(Primitive::And, right),
        }
    }

    pub fn or(self, right: Term) -> Term {
        match (self.as_bool(), right.as_bool()) {
            (Some(false), _) => right,
            (_, Some(false)) => self,
            _ => self.binary(Primitive::Or, right),
        }
    }

    pub fn equals(self, right: Term) -> Term {
        self.binary(Primitive::Equal, right)
    }

    pub fn minus(self, right: Term) -> Term {
        self.binary(Primitive::Arithmetic(Arithmetic::Subtract, Overflow::Wraps), right)
    }

    pub fn project(self, component: usize) -> Term {
        let span = self.span();
        Term::new(TermKind::Project(self, component), span)
    }

    pub fn is(self, data: DataId, constructor: usize) -> Term {
        let span = self.span();
        Term::new(TermKind::Is(self, data, constructor), span)
    }

    pub fn field(self, data: DataId, constructor: usize, field: usize) -> Term {
        let span = self.span();
        Term::new(TermKind::Field { of: self, data, constructor, field }, span)
    }

    pub fn conditional(condition: Term, then: Term, otherwise: Term, span: Span) -> Term {
        Term::new(TermKind::If(condition, then, otherwise), span)
    }

    pub fn bind(var: Var, ty: Option<Type>, value: Term, body: Term) -> Term {
        let span = body.span();
        Term::new(TermKind::Let { var, ty, value, body }, span)
    }

    /// `function[types](args)`, with no type application if there are no types.
    pub fn call(function: Var, types: Vec<Type>, args: Vec<Term>, span: Span) -> Term {
        let mut callee = Term::var(function, span);
        if !types.is_empty() {
            callee = Term::new(TermKind::TypeApply(callee, types), span);
        }
        Term::new(TermKind::Apply(callee, args), span)
    }

    /// The variable and the type arguments, if this is a variable under `inst`s and a type application.
    pub fn as_callee(&self) -> Option<(Var, &[Type])> {
        match self.kind() {
            TermKind::Var(var) => Some((*var, &[])),
            TermKind::Instantiate(inner, _) => inner.as_callee(),
            TermKind::TypeApply(inner, types) => match inner.as_callee()? {
                (var, []) => Some((var, types)),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        match self.kind() {
            TermKind::Var(var) => Some(*var),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.kind() {
            TermKind::Literal(Literal::Bool(value)) => Some(*value),
            _ => None,
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.kind() == other.kind()
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind().hash(state);
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}
