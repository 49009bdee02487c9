//! The terms of the core, and short ways to build them.
//!
//! Evaluation is call-by-value, from left to right. Terms are *annotated*: they carry the types and indices that guide
//! the checker, which [`crate::erase`] removes. Each also carries the span of the source that it came from, so that a
//! report can speak of the user's code.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use ferritic_source::Span;
use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Deserialize, Serialize};

use super::{Arithmetic, BitsType, DataId, DataType, Float, Group, Overflow, Param, Primitive, Reason, Type, Var};

/// A term with its span. It is cheap to clone, and the span takes no part in comparisons.
#[derive(Clone)]
pub struct Term(Arc<TermNode>);

struct TermNode {
    kind: TermKind,
    span: Span,
}

/// The forms of term. A constructor or a field is known by its position in its definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    /// A local variable or a named function.
    Var(Var),
    Literal(Literal),
    Lambda(Vec<Param>, Term),
    Apply(Term, Vec<Term>),
    TypeLambda(Vec<Var>, Term),
    TypeApply(Term, Vec<Type>),
    /// `inst(t, n)` uses a value of a `forall` type at `n`. It erases to `t`.
    Instantiate(Term, Term),
    Tuple(Vec<Term>),
    /// A component of a tuple, counting from 0.
    Project(Term, usize),
    /// `left[sum](t)` or `right[sum](t)`.
    Inject(Side, Type, Term),
    /// On a sum: the branch for `left`, and the branch for `right`.
    EitherMatch(Term, Branch, Branch),
    If(Term, Term, Term),
    Succ(Term),
    /// On a `Nat`: the case for zero, and the case that binds the predecessor.
    Match(Term, Term, Branch),
    /// Recursion on a `Nat`: `rec[n => τ](on, zero, (step.var, previous) => step.body)`. The motive `n => τ` is the
    /// type of the result at each `n`. In the step, `step.var` is the predecessor, and `previous()` is the result for
    /// that.
    Rec {
        motive: (Var, Type),
        on: Term,
        zero: Term,
        previous: Var,
        step: Branch,
    },
    /// Local named functions, and the term in whose scope they are.
    Fix(Arc<Group>, Term),
    /// Builds a value of a data type with one of its constructors.
    Fold {
        ty: Arc<DataType>,
        constructor: usize,
        fields: Vec<Term>,
    },
    /// The paper's `unfold`, for a type of one constructor with one field. If `positive`, it is `unfold_pos`, which
    /// demands that the index is not zero.
    Unfold {
        positive: bool,
        folded: Term,
        branch: Branch,
    },
    /// Whether a value was built with a constructor.
    Is(Term, DataId, usize),
    /// A field of a value that was built with this constructor. On any other value it is an error.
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
    /// `err`, which has any type and must be proved unreachable. A failed match becomes one.
    Error(Type, Reason),
    /// The proof that two terms have the same value. It evaluates to `()`.
    Refl(Term, Term),
    /// With a type, the value is checked against it. An assertion is `let _: {_: Unit | condition} = () in …`.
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
    /// Some value of the parameter's type for which the body is `true`. The same term always chooses the same value,
    /// if its free variables have the same values.
    Choose(Param, Term),
    /// Whether a value belongs to a type. Only the checker writes it, in a goal or a hypothesis.
    Member(Term, Type),
}

/// `var => body`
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
    /// UTF-16 code units.
    String(Arc<[u16]>),
}

/// One side of a sum. As a number, it is the position of its type in [`Type::Sum`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

/// A size counts 1 for each fold and injection and `|n|` for an integer `n`, and adds up tuples and fields.
/// Everything else counts 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum SizeOf {
    /// The paper's `size`.
    Whole,
    /// Like `Whole`, but a place that a data definition declares with a type parameter counts 0. So the spine of a
    /// `List[X]` is its length plus one, whatever its elements are.
    Spine,
}

impl Term {
    pub fn new(kind: TermKind, span: Span) -> Term {
        Term(Arc::new(TermNode { kind, span }))
    }

    pub fn kind(&self) -> &TermKind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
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
        if let Type::Bits(bits) = like.unrefined() { Term::bits(*bits, value, span) } else { Term::int(value, span) }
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

    /// `self && right`, leaving out a side that is just `true`.
    pub fn and(self, right: Term) -> Term {
        if self.as_bool() == Some(true) {
            return right;
        }
        if right.as_bool() == Some(true) { self } else { self.binary(Primitive::And, right) }
    }

    /// `self || right`, leaving out a side that is just `false`.
    pub fn or(self, right: Term) -> Term {
        if self.as_bool() == Some(false) {
            return right;
        }
        if right.as_bool() == Some(false) { self } else { self.binary(Primitive::Or, right) }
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

    /// `let var: ty = value in body`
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

    /// The `f` and the type arguments of `f` or `f[A, B]`. Any `inst`s around either are passed over.
    pub fn as_callee(&self) -> Option<(Var, &[Type])> {
        if let TermKind::Instantiate(inner, _) = self.kind() {
            return inner.as_callee();
        }
        if let TermKind::TypeApply(inner, types) = self.kind() {
            let (var, earlier_types) = inner.as_callee()?;
            return earlier_types.is_empty().then_some((var, types));
        }
        Some((self.as_var()?, &[]))
    }

    pub fn as_var(&self) -> Option<Var> {
        if let TermKind::Var(var) = self.kind() { Some(*var) } else { None }
    }

    pub fn is_abstraction(&self) -> bool {
        matches!(self.kind(), TermKind::Lambda(..) | TermKind::TypeLambda(..))
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let TermKind::Literal(Literal::Bool(value)) = self.kind() { Some(*value) } else { None }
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
