//! The types of the core: the paper's, with n-ary functions and tuples, named recursive types and primitive types.
//!
//! A type is a set of values, and may contain terms: `{x: Int | 0 < x}` holds the integers for which that term
//! evaluates to `true`. Contracts are types of this kind, so checking a type is what verifies a program.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;
use serde::{Deserialize, Serialize};

use super::{
    DataId, FloatType, Kind, Mentions, Primitive, Requirement, Rewriter, SizeOf, Subset, SubsetForm, Substitution,
    Term, TermKind, Var,
};

/// `==` tells bound variables apart. To compare types, use [`super::alpha_equal`] or [`Type::same_shape`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    Bool,
    /// The integers from zero up.
    Nat,
    /// The unbounded integers.
    Int,
    /// Machine integers.
    Bits(BitsType),
    /// Exact fractions.
    Real,
    Float(FloatType),
    /// A sequence of UTF-16 code units.
    String,
    /// All values.
    Top,
    Var(Var),
    /// A function.
    Pi(Arc<Signature>),
    /// A tuple. Each component's type may mention the components before it.
    Sigma(Arc<[Param]>),
    Sum(Arc<[Type; 2]>),
    /// The intersection of the second type over all values of the parameter.
    Forall(Arc<(Param, Type)>),
    /// `∀X. τ`, over types.
    Poly(Arc<[Var]>, Arc<Type>),
    Data(Arc<DataType>),
    /// The values of the parameter's type for which the requirement holds.
    Refine(Arc<(Param, Requirement)>),
    /// `⊥`, a singleton, an intersection, a union, a `∃`, a refinement by type or a judgement.
    Subset(Arc<Subset>),
    /// Holds `()` if the two terms have the same value, and nothing otherwise.
    Equal(Term, Term),
    /// Sets, bags and maps are finite.
    Set(Arc<Type>),
    Bag(Arc<Type>),
    /// From the first type to the second.
    Map(Arc<[Type; 2]>),
    /// An immutable sequence, indexed by [`BitsType::INT`].
    Array(Arc<Type>),
}

/// Integers of a fixed number of bits, in two's complement if they are signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct BitsType {
    pub width: u32,
    pub signed: bool,
}

/// A variable with its type: a parameter, a field, or a component of a tuple type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Param {
    pub var: Var,
    pub ty: Type,
}

/// The type of a function. Each part may mention the parameters before it.
///
/// In the paper's terms it is `Π x:{x: params | requires && measure ≡ index}. result`. A postcondition is a refinement
/// of `result`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub params: Vec<Param>,
    pub requires: Vec<Requirement>,
    /// The value that must fall at each recursive call, or nothing. Its parts are `Nat`s, `Int`s or `Bits`, none of
    /// them negative, and are compared lexicographically. Only the signature of a [`super::Function`] has one.
    pub measure: Vec<Term>,
    pub result: Type,
}

/// A data type at some type arguments, such as `List[Int]`. [`super::DataDef`] is its definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataType {
    pub id: DataId,
    pub args: Vec<Type>,
    /// With an index `n` this is the paper's `Rec(n)`, whose values may be unfolded `n` times. With none, it is the
    /// intersection over all `n`, whose values may be unfolded without end.
    pub index: Option<Term>,
    /// Whether the values are free to break the invariants of the family, at any depth. An invariant takes a bare
    /// value, since it could otherwise assume itself.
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

    /// Whether a number is in the range of this type.
    pub fn holds(self, value: &BigInt) -> bool {
        self.wrap(value) == *value
    }
}

impl Param {
    pub fn new(var: Var, ty: Type) -> Param {
        Param { var, ty }
    }

    /// A parameter that nothing mentions.
    pub fn unnamed(ty: Type) -> Param {
        Param { var: Var::fresh("_"), ty }
    }

    pub(crate) fn is_unnamed(&self) -> bool {
        self.var.name == "_"
    }
}

impl Signature {
    /// A signature with no preconditions and no measure.
    pub fn plain(params: Vec<Param>, result: Type) -> Signature {
        Signature { params, requires: Vec::new(), measure: Vec::new(), result }
    }

    /// Whether the parameters, the preconditions or the measure mention a variable.
    pub fn domain_mentions(&self, var: Var) -> bool {
        let domain = Signature { result: Type::Unit, ..self.clone() };
        Mentions::of_type(&Type::Pi(Arc::new(domain))).has_any(&[var])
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

    pub fn refine(var: Var, base: Type, requirement: Requirement) -> Type {
        Type::Refine(Arc::new((Param::new(var, base), requirement)))
    }

    /// `{x: base | size(x) < size(whole)}`
    pub fn smaller_than(base: Type, whole: &Term) -> Type {
        let (part, span) = (Var::fresh("element"), whole.span());
        let size = |of| Term::new(TermKind::Size(SizeOf::Whole, of), span);
        let smaller = size(Term::var(part, span)).binary(Primitive::Less, size(whole.clone()));
        Type::refine(part, base, Requirement::new(smaller, Kind::MeasureDecreases))
    }

    /// `∀param. body`. The special case `∀n: Nat. D at (n)` becomes just `D`, which means the same.
    pub fn forall(param: Param, body: Type) -> Type {
        if let Type::Data(data) = &body
            && param.ty == Type::Nat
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

    /// This type without its outermost refinements. A [`Subset`] counts as a refinement of its base.
    pub fn unrefined(&self) -> &Type {
        self.refined_type().map_or(self, Type::unrefined)
    }

    /// The type of which this one is a refinement or a [`Subset`].
    pub fn refined_type(&self) -> Option<&Type> {
        if let Type::Refine(refinement) = self { Some(&refinement.0.ty) } else { Some(&self.as_subset()?.base) }
    }

    /// The types of which this one is directly made, leaving out those inside terms. The `Top` that is the base of a
    /// union, a `∃` or `⊥` is none of them, since it brings in no values.
    pub fn direct_parts(&self) -> Vec<&Type> {
        match self {
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => Vec::new(),
            Type::String | Type::Top | Type::Var(_) | Type::Equal(..) => Vec::new(),
            Type::Pi(signature) => signature.params.iter().map(|param| &param.ty).chain([&signature.result]).collect(),
            Type::Sigma(parts) => parts.iter().map(|part| &part.ty).collect(),
            Type::Sum(parts) | Type::Map(parts) => parts.iter().collect(),
            Type::Forall(forall) => vec![&forall.0.ty, &forall.1],
            Type::Poly(_, inner) | Type::Set(inner) | Type::Bag(inner) | Type::Array(inner) => vec![inner],
            Type::Data(data) => data.args.iter().collect(),
            Type::Refine(refinement) => vec![&refinement.0.ty],
            Type::Subset(subset) => {
                let is_implied =
                    matches!(subset.form, SubsetForm::Bottom | SubsetForm::Union(_) | SubsetForm::Exists(..));
                (!is_implied).then_some(&subset.base).into_iter().chain(subset.operands()).collect()
            }
        }
    }

    /// What the outermost refinements of this type say of a value: `0 < v` for `{x: Int | 0 < x}`.
    pub fn refinements_on(&self, value: &Term) -> Term {
        let Type::Refine(refinement) = self else { return Term::bool(true, value.span()) };
        let (param, requirement) = &**refinement;
        let inner = param.ty.refinements_on(value);
        inner.and(Substitution::of_term(param.var, value.clone()).term(&requirement.holds))
    }

    /// The data type that this type is, or refines.
    pub fn as_data(&self) -> Option<&DataType> {
        if let Type::Data(data) = self.unrefined() { Some(data) } else { None }
    }
}
