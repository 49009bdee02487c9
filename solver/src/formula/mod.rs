//! Many-sorted first-order formulas, shared and simplified as they are built. They know nothing of Z3.

mod arithmetic;
mod logic;
mod sort;

use ferritic_systemfr::syntax::{FloatOp, Literal, Program, SizeOf};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use arithmetic::range;
pub use sort::{Presence, Sort, SortKind, Sorts};

/// Numbers things in the order in which they first appear.
pub type Interner<T> = IndexSet<T, FxBuildHasher>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(u32);

/// An uninterpreted function. It is overloaded: at other sorts it is another function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Literal(u32),
    /// A constant that nothing else mentions.
    Fresh(u32),
    Symbol(Symbol),
    /// Means the same as its symbol, but remembers which closure it stands for.
    Lambda(Symbol, u32),
    /// An uninterpreted function whose result is never negative.
    Size(SizeOf),
    Not,
    And,
    Or,
    If,
    Equal,
    /// The last operand is the body, and the others are the constants that it binds.
    ForAll,
    Construct(u32),
    Is(u32),
    Field(u32, u32),
    Add,
    Multiply,
    /// Euclidean on `Int`s, and truncating on `Bits`.
    Divide,
    Modulo,
    /// On `Bits` only.
    Remainder,
    ProductFits,
    Absolute,
    LessEqual,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftLeft,
    ShiftRightSigned,
    ShiftRightUnsigned,
    /// Between numeric sorts.
    Convert,
    Float(FloatOp),
    Concatenate,
    Length,
    /// `(string, from, length)`
    Substring,
    Select,
    Store,
    /// The table that has its operand at every key.
    Everywhere,
    Pointwise(Pointwise),
}

/// An operation on two sets, bags or maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pointwise {
    Union,
    Intersection,
    Difference,
}

#[derive(PartialEq, Eq, Hash)]
struct Node {
    op: Op,
    sort: Sort,
    args: Box<[Expr]>,
}

/// A [`Node`] to look up without allocating it. It hashes alike.
#[derive(Hash)]
struct NodeKey<'a> {
    op: Op,
    sort: Sort,
    args: &'a [Expr],
}

impl indexmap::Equivalent<Node> for NodeKey<'_> {
    fn equivalent(&self, node: &Node) -> bool {
        self.op == node.op && self.sort == node.sort && *self.args == *node.args
    }
}

pub struct Formulas<'p> {
    pub sorts: Sorts<'p>,
    nodes: Interner<Node>,
    literals: Interner<Literal>,
    /// Tests and selections already moved inside a conditional.
    distributed: FxHashMap<(Op, Expr), Expr>,
    /// For each expression, whether it holds a lambda.
    holders: Vec<bool>,
    /// The holders of lambdas that some formula speaks of, in the order in which it came to.
    pub escaped: Interner<Expr>,
}

impl Expr {
    pub const TRUE: Expr = Expr(0);
    pub const FALSE: Expr = Expr(1);
    pub const UNIT: Expr = Expr(2);

    pub fn of_bool(value: bool) -> Expr {
        if value { Expr::TRUE } else { Expr::FALSE }
    }

    pub fn as_bool(self) -> Option<bool> {
        (self == Expr::TRUE || self == Expr::FALSE).then_some(self == Expr::TRUE)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'p> Formulas<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut formulas = Formulas {
            sorts: Sorts::new(program),
            nodes: Interner::with_capacity_and_hasher(256, FxBuildHasher),
            literals: Interner::default(),
            distributed: FxHashMap::default(),
            holders: Vec::new(),
            escaped: Interner::default(),
        };
        for literal in [Literal::Bool(true), Literal::Bool(false), Literal::Unit] {
            formulas.literal(literal);
        }
        formulas
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The expressions made since there were this many.
    pub fn since(&self, count: usize) -> impl Iterator<Item = Expr> + use<> {
        (count as u32..self.count() as u32).map(Expr)
    }

    pub fn op(&self, expr: Expr) -> Op {
        self.nodes[expr.index()].op
    }

    pub fn args(&self, expr: Expr) -> &[Expr] {
        &self.nodes[expr.index()].args
    }

    pub fn sort(&self, expr: Expr) -> Sort {
        self.nodes[expr.index()].sort
    }

    pub fn kind(&self, expr: Expr) -> &SortKind {
        self.sorts.kind(self.sort(expr))
    }

    /// The sorts of the operands, and then of the result.
    pub fn signature(&self, expr: Expr) -> Vec<Sort> {
        self.args(expr).iter().chain([&expr]).map(|part| self.sort(*part)).collect()
    }

    /// Builds exactly this, with no simplification.
    pub fn node(&mut self, op: Op, args: &[Expr], sort: Sort) -> Expr {
        if let Some(index) = self.nodes.get_index_of(&NodeKey { op, sort, args }) {
            return Expr(index as u32);
        }
        let holds_lambda = args.iter().any(|arg| self.holds_lambda(*arg));
        let is_wrapper = matches!(op, Op::Construct(_) | Op::Lambda(..));
        if holds_lambda && !is_wrapper {
            self.escape(args);
        }
        self.holders.push(is_wrapper && (holds_lambda || matches!(op, Op::Lambda(..))));
        Expr(self.nodes.insert_full(Node { op, sort, args: args.into() }).0 as u32)
    }

    /// Whether this is a lambda, or is built around one.
    pub fn holds_lambda(&self, expr: Expr) -> bool {
        self.holders[expr.index()]
    }

    fn escape(&mut self, exprs: &[Expr]) {
        let mut open = exprs.to_vec();
        while let Some(expr) = open.pop() {
            if self.holds_lambda(expr) && self.escaped.insert(expr) {
                open.extend(self.args(expr));
            }
        }
    }

    pub fn fresh(&mut self, sort: Sort) -> Expr {
        if sort == Sort::UNIT { Expr::UNIT } else { self.constant(sort) }
    }

    /// A new one, even at the unit sort.
    pub fn constant(&mut self, sort: Sort) -> Expr {
        self.node(Op::Fresh(self.nodes.len() as u32), &[], sort)
    }

    pub fn literal(&mut self, literal: Literal) -> Expr {
        let sort = match &literal {
            Literal::Unit => return self.node(Op::Construct(0), &[], Sort::UNIT),
            Literal::Bool(_) => Sort::BOOL,
            Literal::Int(_) => Sort::INT,
            Literal::Bits(bits, _) => self.sorts.intern(SortKind::Bits(*bits)),
            Literal::Float(number) => self.sorts.intern(SortKind::Float(number.ty())),
            Literal::Real(_) => self.sorts.intern(SortKind::Real),
            Literal::String(_) => self.sorts.intern(SortKind::String),
        };
        let index = self.literals.insert_full(literal).0;
        self.node(Op::Literal(index as u32), &[], sort)
    }

    pub fn as_literal(&self, expr: Expr) -> Option<&Literal> {
        match self.op(expr) {
            Op::Literal(index) => Some(&self.literals[index as usize]),
            _ => None,
        }
    }

    /// The expressions inside these, themselves included, each once.
    pub fn parts(&self, roots: &[Expr]) -> Interner<Expr> {
        let mut parts: Interner<Expr> = roots.iter().copied().collect();
        let mut next = 0;
        while let Some(&part) = parts.get_index(next) {
            parts.extend(self.args(part));
            next += 1;
        }
        parts
    }
}
