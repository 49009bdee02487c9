//! Many-sorted first-order formulas: the language between the encoder and the back end. They know nothing of Z3.
//!
//! A formula is simplified as it is built, so `x && true` is `x` and the head of `Cons(a, b)` is `a`. That settles most
//! conditions before Z3 is started. This file holds the table of all formulas, `check` is the sort checker, and the
//! others hold the builders for each theory.

mod arithmetic;
mod check;
mod data;
mod linear;
mod logic;
mod op;
mod sort;
mod tables;

use ferritic_systemfr::syntax::{Literal, Program};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use crate::tuning;
pub use arithmetic::range;
pub use op::{BitShift, Bitwise, Division, Op, Pointwise, SymbolId};
pub use sort::{Presence, Sort, SortKind, Sorts};
pub use tables::MAP_ENTRY_PRESENT;

/// Numbers things in the order in which they first appear.
pub type Interner<T> = IndexSet<T, FxBuildHasher>;

/// A formula of any sort, given by its place in [`Formulas`].
///
/// Formulas that are written alike are the same `SmtExpr`, so `==` compares them in one step. They are ordered by age,
/// and so an operand always comes before the formula that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SmtExpr(u32);

impl SmtExpr {
    pub const TRUE: SmtExpr = SmtExpr(0);
    pub const FALSE: SmtExpr = SmtExpr(1);
    pub const UNIT: SmtExpr = SmtExpr(2);

    pub fn of_bool(value: bool) -> SmtExpr {
        if value { SmtExpr::TRUE } else { SmtExpr::FALSE }
    }

    pub fn as_bool(self) -> Option<bool> {
        (self == SmtExpr::TRUE || self == SmtExpr::FALSE).then_some(self == SmtExpr::TRUE)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// All the formulas that one encoder has built, each stored once. None is ever removed.
pub struct Formulas<'p> {
    pub sorts: Sorts<'p>,
    nodes: Interner<ExprNode>,
    literals: Interner<Literal>,
    /// The result of moving a test or a selection inside a conditional. Conditionals share their branches, so without
    /// this the work could be exponential.
    pushed_into_branches: FxHashMap<(Op, SmtExpr), SmtExpr>,
    /// For each formula, the answer of [`Formulas::holds_lambda`].
    holds_lambda: Vec<bool>,
    /// The lambdas that have become operands of anything but a constructor or a lambda, with the values built around
    /// them, oldest first. Only these can reach Z3, so the encoder states facts of no others.
    pub escaped: Interner<SmtExpr>,
}

#[derive(PartialEq, Eq, Hash)]
struct ExprNode {
    op: Op,
    sort: Sort,
    args: Box<[SmtExpr]>,
}

/// Stands for an [`ExprNode`] in a look-up, which then allocates nothing. The two hash alike.
#[derive(Hash)]
struct BorrowedNode<'a> {
    op: Op,
    sort: Sort,
    args: &'a [SmtExpr],
}

impl indexmap::Equivalent<ExprNode> for BorrowedNode<'_> {
    fn equivalent(&self, node: &ExprNode) -> bool {
        self.op == node.op && self.sort == node.sort && *self.args == *node.args
    }
}

impl<'p> Formulas<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut formulas = Formulas {
            sorts: Sorts::new(program),
            nodes: Interner::with_capacity_and_hasher(tuning::INITIAL_FORMULA_CAPACITY, FxBuildHasher),
            literals: Interner::default(),
            pushed_into_branches: FxHashMap::default(),
            holds_lambda: Vec::new(),
            escaped: Interner::default(),
        };
        // In this order they get the numbers of `SmtExpr::TRUE`, `SmtExpr::FALSE` and `SmtExpr::UNIT`.
        for literal in [Literal::Bool(true), Literal::Bool(false), Literal::Unit] {
            formulas.literal(literal);
        }
        formulas
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The formulas made since there were this many.
    pub fn since(&self, count: usize) -> impl Iterator<Item = SmtExpr> + use<> {
        (count as u32..self.count() as u32).map(SmtExpr)
    }

    pub fn op(&self, expr: SmtExpr) -> Op {
        self.nodes[expr.index()].op
    }

    pub fn args(&self, expr: SmtExpr) -> &[SmtExpr] {
        &self.nodes[expr.index()].args
    }

    pub fn sort(&self, expr: SmtExpr) -> Sort {
        self.nodes[expr.index()].sort
    }

    pub fn kind(&self, expr: SmtExpr) -> &SortKind {
        self.sorts.kind(self.sort(expr))
    }

    /// The sorts of the operands, and then that of the result.
    pub fn signature(&self, expr: SmtExpr) -> Vec<Sort> {
        self.args(expr).iter().chain([&expr]).map(|part| self.sort(*part)).collect()
    }

    /// The operands of two formulas, side by side.
    pub fn paired_args(&self, left: SmtExpr, right: SmtExpr) -> Vec<(SmtExpr, SmtExpr)> {
        self.args(left).iter().copied().zip(self.args(right).iter().copied()).collect()
    }

    /// The formulas inside these, themselves included, each once.
    pub fn parts(&self, roots: &[SmtExpr]) -> Interner<SmtExpr> {
        let mut parts: Interner<SmtExpr> = roots.iter().copied().collect();
        let mut next = 0;
        while let Some(&part) = parts.get_index(next) {
            parts.extend(self.args(part));
            next += 1;
        }
        parts
    }

    /// Builds exactly this, with no simplification.
    pub fn node(&mut self, op: Op, args: &[SmtExpr], sort: Sort) -> SmtExpr {
        if let Some(index) = self.nodes.get_index_of(&BorrowedNode { op, sort, args }) {
            return SmtExpr(index as u32);
        }
        let is_lambda = matches!(op, Op::Lambda(..));
        let only_wraps_operands = is_lambda || matches!(op, Op::Construct(_));
        let has_lambda_operand = args.iter().any(|arg| self.holds_lambda(*arg));
        if has_lambda_operand && !only_wraps_operands {
            self.mark_escaped(args);
        }
        self.holds_lambda.push(is_lambda || (only_wraps_operands && has_lambda_operand));
        let (index, _) = self.nodes.insert_full(ExprNode { op, sort, args: args.into() });
        SmtExpr(index as u32)
    }

    /// Whether this is a lambda, or constructors applied around one.
    pub fn holds_lambda(&self, expr: SmtExpr) -> bool {
        self.holds_lambda[expr.index()]
    }

    fn mark_escaped(&mut self, exprs: &[SmtExpr]) {
        let mut open = exprs.to_vec();
        while let Some(expr) = open.pop() {
            if self.holds_lambda(expr) && self.escaped.insert(expr) {
                open.extend(self.args(expr));
            }
        }
    }

    /// A value of which nothing is known. The unit sort has only one, so there it is that value.
    pub fn fresh(&mut self, sort: Sort) -> SmtExpr {
        if sort == Sort::UNIT { SmtExpr::UNIT } else { self.new_constant(sort) }
    }

    /// A constant that no formula mentions yet, even at the unit sort.
    pub fn new_constant(&mut self, sort: Sort) -> SmtExpr {
        self.node(Op::Fresh(self.nodes.len() as u32), &[], sort)
    }

    pub fn literal(&mut self, literal: Literal) -> SmtExpr {
        let sort = match &literal {
            Literal::Unit => return self.node(Op::Construct(0), &[], Sort::UNIT),
            Literal::Bool(_) => Sort::BOOL,
            Literal::Int(_) => Sort::INT,
            Literal::Bits(bits, _) => self.sorts.intern(SortKind::Bits(*bits)),
            Literal::Float(number) => self.sorts.intern(SortKind::Float(number.ty())),
            Literal::Real(_) => self.sorts.intern(SortKind::Real),
            Literal::String(_) => self.sorts.intern(SortKind::String),
        };
        let (index, _) = self.literals.insert_full(literal);
        self.node(Op::Literal(index as u32), &[], sort)
    }

    pub fn as_literal(&self, expr: SmtExpr) -> Option<&Literal> {
        let Op::Literal(index) = self.op(expr) else { return None };
        Some(&self.literals[index as usize])
    }

    pub fn is_literal(&self, expr: SmtExpr) -> bool {
        matches!(self.op(expr), Op::Literal(_))
    }
}
