//! The worker's copy of the formulas and the sorts that one solver has been told of, under the parent's numbers.

use std::rc::Rc;

use ferritic_systemfr::syntax::BitsType;
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::backend::evaluation::Constant;
use crate::backend::protocol::{ConstructorShape, Node, SortShape};
use crate::formula::{Op, SmtExpr, Sort};

#[derive(Default)]
pub struct FormulaTable {
    nodes: Vec<Option<Node>>,
    shapes: FxHashMap<Sort, Rc<SortShape>>,
}

impl FormulaTable {
    pub fn add_sort(&mut self, sort: Sort, shape: SortShape) {
        self.shapes.insert(sort, Rc::new(shape));
    }

    pub fn add_formula(&mut self, expr: SmtExpr, node: Node) {
        self.nodes.resize_with(self.count().max(expr.index() + 1), || None);
        self.nodes[expr.index()] = Some(node);
    }

    /// It is above the number of every formula here.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, expr: SmtExpr) -> &Node {
        self.nodes[expr.index()].as_ref().expect("a formula is sent before it is used")
    }

    pub fn shape(&self, sort: Sort) -> &Rc<SortShape> {
        &self.shapes[&sort]
    }

    /// The sorts of the operands, and then that of the result.
    pub fn signature(&self, expr: SmtExpr) -> Vec<Sort> {
        self.node(expr).args.iter().chain([&expr]).map(|part| self.node(*part).sort).collect()
    }

    pub fn bits(&self, sort: Sort) -> Option<BitsType> {
        let SortShape::Bits(bits) = **self.shape(sort) else { return None };
        Some(bits)
    }

    /// A sort that is no data type has none.
    pub fn constructors(&self, sort: Sort) -> &[ConstructorShape] {
        let SortShape::Data { constructors, .. } = &**self.shape(sort) else { return &[] };
        constructors
    }

    pub fn is_data(&self, sort: Sort) -> bool {
        matches!(**self.shape(sort), SortShape::Data { .. })
    }

    /// The number, if this is a literal bit-vector.
    pub fn as_bits(&self, expr: SmtExpr) -> Option<BigInt> {
        let Constant::Bits(_, digits) = self.node(expr).constant.as_deref()? else { return None };
        digits.parse().ok()
    }

    /// The terms with their factors, if this is a sum of bit-vectors or a constant multiple of one.
    pub fn as_sum(&self, expr: SmtExpr) -> Option<Vec<(BigInt, SmtExpr)>> {
        let Node { op: Op::Add, args, .. } = self.node(expr) else { return Some(vec![self.as_multiple(expr)?]) };
        Some(args.iter().map(|term| self.as_multiple(*term).unwrap_or((1.into(), *term))).collect())
    }

    /// The factor and the other operand, if this is a product of bit-vectors whose first operand is a literal.
    fn as_multiple(&self, expr: SmtExpr) -> Option<(BigInt, SmtExpr)> {
        let Node { op: Op::Multiply, args, .. } = self.node(expr) else { return None };
        Some((self.as_bits(args[0])?, args[1]))
    }
}
