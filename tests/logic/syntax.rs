//! The claims, as a tree of the oracle's own. `text` says how each form is written in the core.

/// Variables are numbered. A binder that nothing uses has the number 0.
pub type Var = usize;

/// A function that meets its signature on all arguments, or so it says.
#[derive(Clone, Debug)]
pub struct Claim {
    /// The index of a `fix` around the function.
    pub index: Option<Var>,
    pub params: Vec<(Var, Type)>,
    pub requires: Option<Term>,
    pub result: Type,
    pub body: Term,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Unit,
    Bool,
    Int,
    Nat,
    Top,
    /// The integers from one to the other, inclusive.
    Between(i64, i64),
    Pair(Var, Box<Type>, Box<Type>),
    Sum(Box<Type>, Box<Type>),
    Function(Var, Box<Type>, Box<Type>),
    Set(Box<Type>),
    Data(Data, Vec<Type>),
    /// A list of Booleans, at an index.
    Chain(Box<Term>),
    Refine(Var, Box<Type>, Box<Term>),
    Equal(Box<Term>, Box<Term>),
    Forall(Var, Box<Type>, Box<Type>),
    Bottom,
    Singleton(Box<Type>, Box<Term>),
    Intersection(Box<Type>, Box<Type>),
    Union(Box<Type>, Box<Type>),
    Exists(Var, Box<Type>, Box<Type>),
    Where(Var, Box<Type>, Box<Type>),
    Judgement(Box<Term>, Box<Type>),
    Complement(Box<Type>),
    If(Box<Term>, Box<Type>, Box<Type>),
    IfInhabited(Box<Type>, Box<Type>, Box<Type>),
    Match(Box<Term>, Box<Type>, Var, Box<Type>),
    Image(Box<Term>, Box<Type>, Box<Type>),
    Preimage(Box<Term>, Box<Type>, Box<Type>),
}

/// The data types of the prelude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Data {
    /// Covariant.
    Opt,
    /// Has its parameter to the left of an arrow.
    Sink,
    /// Has an invariant that quantifies over its parameter.
    Only,
    /// Each constructor fixes the argument.
    Tag,
    /// Has a value if its two arguments are equal.
    Same,
    /// Hides a type.
    Pack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constructor {
    No,
    Yes,
    Sink,
    Only,
    OfBool,
    OfBit,
    OfInt,
    Refl,
    Pack,
    End,
    Link,
}

/// The functions of the prelude.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Helper {
    IsEmpty,
    IsSingle,
    All,
    Pick,
    Constant,
    Read,
    Coerce,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    And,
    Or,
    Equal,
    Less,
    Plus,
    Minus,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(Var),
    Unit,
    Bool(bool),
    Int(i64),
    Not(Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
    If(Box<Term>, Box<Term>, Box<Term>),
    Let(Var, Option<Type>, Box<Term>, Box<Term>),
    Pair(Box<Term>, Box<Term>),
    Project(Box<Term>, usize),
    /// Side 0 is the left.
    Inject(usize, Type, Box<Term>),
    EitherMatch(Box<Term>, Var, Box<[Term; 2]>),
    Lambda(Var, Type, Box<Term>),
    Apply(Box<Term>, Box<Term>),
    Forall(Var, Type, Box<Term>),
    Choose(Var, Type, Box<Term>),
    Fold(Type, Constructor, Vec<Term>),
    Is(Box<Term>, Constructor),
    Field(Box<Term>, Constructor, usize),
    SetOf(Type, Vec<Term>),
    Contains(Type, Box<Term>, Box<Term>),
    Call(Helper, Vec<Type>, Vec<Term>),
    /// The test of one `Pack` on the item of another, or of the same.
    Unpack(Var, Var),
    Cast(Type, Box<Term>),
    /// A value of `exists var: domain. body`, with its witness.
    Witnessed {
        var: Var,
        domain: Type,
        body: Type,
        value: Box<Term>,
        witness: Box<Term>,
    },
    Error(Type),
}

impl Type {
    pub const BIT: Type = Type::Between(0, 1);

    pub fn function(domain: Type, result: Type) -> Type {
        Type::Function(0, domain.into(), result.into())
    }

    /// What an argument of a data type refines.
    pub fn shape(&self) -> Type {
        match self {
            Type::Nat | Type::Between(..) => Type::Int,
            Type::Refine(_, base, _) | Type::Singleton(base, _) | Type::Union(base, _) => base.shape(),
            Type::Data(Data::Opt, args) => Type::Data(Data::Opt, vec![args[0].shape()]),
            _ => self.clone(),
        }
    }
}

impl Term {
    pub fn binary(self, operator: Operator, right: Term) -> Term {
        Term::Binary(operator, self.into(), right.into())
    }

    pub fn negated(self) -> Term {
        Term::Not(self.into())
    }
}

impl Constructor {
    /// The argument of the `Tag` that it builds.
    pub fn fixed_argument(self) -> Option<Type> {
        match self {
            Constructor::OfBool => Some(Type::Bool),
            Constructor::OfBit => Some(Type::BIT),
            Constructor::OfInt => Some(Type::Int),
            _ => None,
        }
    }
}
