//! The paper's types, with n-ary functions and tuples, named recursive types and primitive types.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::{
    DataId, FloatType, Kind, Mentions, Primitive, Requirement, Rewriter, SizeOf, Substitution, Term, TermKind, Var,
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    Bool,
    /// The integers from zero up.
    Nat,
    Int,
    Bits(BitsType),
    Real,
    Float(FloatType),
    /// A sequence of UTF-16 code units.
    String,
    Top,
    Var(Var),
    Pi(Arc<Signature>),
    /// Each component's type may mention the components before it.
    Sigma(Arc<[Param]>),
    Sum(Arc<[Type; 2]>),
    /// The intersection of the second type over all values of the parameter.
    Forall(Arc<(Param, Type)>),
    Poly(Arc<[Var]>, Arc<Type>),
    Data(Arc<DataType>),
    /// The values of the parameter's type for which the condition holds.
    Refine(Arc<(Param, Requirement)>),
    /// Holds `()` if the two terms have the same value, and nothing otherwise.
    Equal(Term, Term),
    /// Sets, bags and maps are finite.
    Set(Arc<Type>),
    Bag(Arc<Type>),
    Map(Arc<[Type; 2]>),
    /// An immutable sequence, indexed by [`BitsType::INT`].
    Array(Arc<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitsType {
    pub width: u32,
    pub signed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Param {
    pub var: Var,
    pub ty: Type,
}

/// `Π x:{x: params | requires, measure ≡ index}. result`. Each part may mention the parameters before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub params: Vec<Param>,
    pub requires: Vec<Requirement>,
    /// What ties the arguments to the index of the enclosing `fix`: its components are `Nat`s, `Int`s or `Bits`,
    /// none negative, in lexicographic order. Only the signature of a [`super::Function`] has one.
    pub measure: Vec<Term>,
    pub result: Type,
}

/// A member of a family of recursive types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataType {
    pub id: DataId,
    pub args: Vec<Type>,
    /// `Rec(n)`, whose values may be unfolded `n` times; without it, the intersection over all `n`.
    pub index: Option<Term>,
    /// The same values without the invariants of the family, at any depth.
    pub bare: bool,
}

impl BitsType {
    pub const INT: BitsType = BitsType { width: 32, signed: true };
    pub const CHAR: BitsType = BitsType { width: 16, signed: false };

    /// The one value of this type that equals `value` modulo `2^width`.
    pub fn wrap(self, value: &BigInt) -> BigInt {
        let modulus = BigInt::one() << self.width;
        let low = value & (&modulus - 1u8);
        if self.signed && low.bit((self.width - 1).into()) { low - modulus } else { low }
    }

    pub fn holds(self, value: &BigInt) -> bool {
        self.wrap(value) == *value
    }
}

impl Param {
    pub fn new(var: Var, ty: Type) -> Param {
        Param { var, ty }
    }

    pub fn unnamed(ty: Type) -> Param {
        Param { var: Var::fresh("_"), ty }
    }
}

impl Signature {
    pub fn plain(params: Vec<Param>, result: Type) -> Signature {
        Signature { params, requires: Vec::new(), measure: Vec::new(), result }
    }
}

impl Type {
    pub fn function(params: impl IntoIterator<Item = Type>, result: Type) -> Type {
        Type::Pi(Arc::new(Signature::plain(params.into_iter().map(Param::unnamed).collect(), result)))
    }

    pub fn tuple(components: impl IntoIterator<Item = Type>) -> Type {
        Type::Sigma(components.into_iter().map(Param::unnamed).collect())
    }

    /// Type variables as types, to serve as type arguments.
    pub fn vars(vars: &[Var]) -> Vec<Type> {
        vars.iter().copied().map(Type::Var).collect()
    }

    pub fn data(id: DataId, args: Vec<Type>) -> Type {
        Type::Data(Arc::new(DataType { id, args, index: None, bare: false }))
    }

    pub fn refine(var: Var, base: Type, condition: Requirement) -> Type {
        Type::Refine(Arc::new((Param::new(var, base), condition)))
    }

    /// `{x: base | size(x) < size(whole)}`
    pub fn smaller_than(base: Type, whole: &Term) -> Type {
        let (part, span) = (Var::fresh("element"), whole.span());
        let size = |of| Term::new(TermKind::Size(SizeOf::Whole, of), span);
        let smaller = size(Term::var(part, span)).binary(Primitive::Less, size(whole.clone()));
        Type::refine(part, base, Requirement::new(smaller, Kind::MeasureDecreases))
    }

    /// `∀n: Nat. Rec(n)` is written as the recursive type with no index.
    pub fn forall(param: Param, body: Type) -> Type {
        if let (Type::Nat, Type::Data(data)) = (&param.ty, &body)
            && data.index.as_ref().and_then(Term::as_var) == Some(param.var)
            && !data.args.iter().any(|arg| Mentions::of_type(arg).vars.contains(&param.var))
        {
            return Type::Data(Arc::new(DataType { index: None, ..DataType::clone(data) }));
        }
        Type::Forall(Arc::new((param, body)))
    }

    /// `τ[var ↦ term]`
    pub fn replacing(&self, var: Var, term: &Term) -> Type {
        Substitution::of_term(var, term.clone()).ty(self)
    }

    /// This type without its outermost refinements.
    pub fn unrefined(&self) -> &Type {
        match self {
            Type::Refine(refinement) => refinement.0.ty.unrefined(),
            _ => self,
        }
    }

    /// What the outermost refinements of this type say of a value: `0 < v` for `{x: Int | 0 < x}`.
    pub fn refinements_on(&self, value: &Term) -> Term {
        let Type::Refine(refinement) = self else { return Term::bool(true, value.span()) };
        let (param, requirement) = &**refinement;
        let inner = param.ty.refinements_on(value);
        inner.and(Substitution::of_term(param.var, value.clone()).term(&requirement.holds))
    }

    pub fn as_data(&self) -> Option<&DataType> {
        match self.unrefined() {
            Type::Data(data) => Some(data),
            _ => None,
        }
    }
}
