//! The part of Scala that programs are generated in.

use num_bigint::BigInt;

/// Every program starts with these classes.
pub const PRELUDE: &str = "\
sealed abstract class Tree
case object Empty extends Tree
case class Leaf(value: Int) extends Tree
case class Node(left: Tree, label: Int, right: Tree) extends Tree
case class Cell(var n: Int)
case class Pair(first: Cell, var second: Cell)
";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Byte,
    Short,
    Char,
    Int,
    Long,
    BigInt,
    Boolean,
    Tree,
    Cell,
    Pair,
    /// `Array[Int]`
    Array,
    /// `Array[Cell]`
    Cells,
    /// `Int => Int`
    Function,
    /// The root of the program's own hierarchy.
    Shape,
}

/// The program's own classes, each with its parent. Those with no child are case classes with a field `size`.
pub const SHAPES: [(&str, Option<&str>); 5] = [
    ("Shape", None),
    ("Round", Some("Shape")),
    ("Disc", Some("Round")),
    ("Ring", Some("Round")),
    ("Square", Some("Shape")),
];

impl Type {
    pub const NUMBERS: [Type; 6] = [Type::Byte, Type::Short, Type::Char, Type::Int, Type::Long, Type::BigInt];

    /// The least and greatest value of a type that has them.
    pub fn range(self) -> Option<(i64, i64)> {
        match self {
            Type::Byte => Some((i8::MIN.into(), i8::MAX.into())),
            Type::Short => Some((i16::MIN.into(), i16::MAX.into())),
            Type::Char => Some((0, u16::MAX.into())),
            Type::Int => Some((i32::MIN.into(), i32::MAX.into())),
            Type::Long => Some((i64::MIN, i64::MAX)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Number(Type, BigInt),
    Boolean(bool),
    Variable(String),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    Convert(Type, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Block(Vec<Statement>, Box<Expr>),
    Match(Box<Expr>, Vec<Case>),
    /// A case class, `Empty` or `Array`.
    Build(&'static str, Vec<Expr>),
    Field(Box<Expr>, &'static str),
    Index(Box<Expr>, Box<Expr>),
    /// The arguments in the order written, each with the position of its parameter.
    Call(usize, Vec<(usize, Expr)>),
    Lambda(String, Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    /// `shape.area(k)`
    Area(Box<Expr>, Box<Expr>),
    /// `super.area(k)`
    SuperArea(Box<Expr>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Define {
        variable: Variable,
        value: Expr,
    },
    /// `target = value`, or `target += value` and its like.
    Assign {
        target: Expr,
        operator: Option<&'static str>,
        value: Expr,
    },
    /// Runs while the counter is positive, and takes one from it in each round.
    Loop {
        counter: String,
        body: Vec<Statement>,
        invariant: Expr,
    },
    When(Expr, Vec<Statement>),
    Assert(Expr),
    ReturnIf(Expr, Expr),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Bind(String, Box<Pattern>),
    Int(i32),
    Built(&'static str, Vec<Pattern>),
    Either(Box<Pattern>, Box<Pattern>),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub mutable: bool,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    pub params: Vec<Variable>,
    pub result: Type,
    pub precondition: Option<Expr>,
    /// It says `decreases` of its first parameter.
    pub has_measure: bool,
    pub body: Expr,
    /// Speaks of `res`.
    pub postcondition: Option<Expr>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The body of `area(k: Int)` in each of [`SHAPES`] that defines it. Empty if the program has no hierarchy.
    pub areas: Vec<Option<Expr>>,
    /// Each calls only itself and earlier ones.
    pub functions: Vec<Function>,
    /// It has mutable objects, or a lambda that may see a variable.
    pub shares_state: bool,
}

impl Expr {
    pub fn int(value: i32) -> Expr {
        Expr::Number(Type::Int, value.into())
    }

    pub fn binary(self, operator: &'static str, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(self), Box::new(right))
    }

    pub fn field(self, name: &'static str) -> Expr {
        Expr::Field(Box::new(self), name)
    }

    pub fn index(self, index: Expr) -> Expr {
        Expr::Index(Box::new(self), Box::new(index))
    }

    pub fn to(self, ty: Type) -> Expr {
        Expr::Convert(ty, Box::new(self))
    }
}

impl Variable {
    pub fn read(&self) -> Expr {
        Expr::Variable(self.name.clone())
    }
}
