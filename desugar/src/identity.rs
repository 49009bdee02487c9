//! Models an `==` that the JVM decides by identity, as it does on arrays and plain classes.
//!
//! The core has no addresses. It knows that one object is alike to itself, so such a comparison is false where the
//! structural one is. Where that is true, the answer is left to a call of which nothing is known, and which `occasions`
//! keeps apart from all others.

use ferritic_frontend::tree::rewrite::{Rewriter, walk_expr, walk_function};
use ferritic_frontend::tree::walk::{children, preorder};
use ferritic_frontend::tree::{
    Annotation, Expr, ExprKind as E, Function, FunctionId, LibraryFunction, Operator, Program, Type,
};
use rustc_hash::FxHashSet;

use crate::action::unwrapped;
use crate::build;

/// Some `==` and `!=` of a program that has not changed since, by their addresses.
#[derive(Debug, Default)]
pub struct IdentityTests(FxHashSet<*const Expr>);

impl IdentityTests {
    /// The comparisons whose answer the function only computes with. In a contract or a loop's condition an unknown
    /// answer could never be proved, and in a lambda it could not differ from call to call.
    pub fn possible_in(program: &Program, function: &Function) -> IdentityTests {
        let is_contract = function.annotations.has(Annotation::Law) || function.annotations.has(Annotation::Invariant);
        let bodies = function.body.iter().filter(|_| !is_contract);
        let nodes = bodies.flat_map(|body| preorder(body, |part| computing_parts(program, part)));
        let is_comparison = |node: &&Expr| matches!(node.kind, E::Operator(Operator::Equal | Operator::NotEqual, _));
        IdentityTests(nodes.filter(is_comparison).map(std::ptr::from_ref).collect())
    }

    pub fn contains(&self, comparison: &Expr) -> bool {
        self.0.contains(&std::ptr::from_ref(comparison))
    }

    pub fn add(&mut self, comparison: &Expr) {
        self.0.insert(std::ptr::from_ref(comparison));
    }

    pub fn rewrite_in(self, program: &mut Program) {
        if self.0.is_empty() {
            return;
        }
        let answer = unknown_answer(program).expect("the frontend adds it with each comparison of objects");
        let mut rewriter = AskIfAlike { tests: self, answer };
        for function in program.functions.iter_mut().flatten() {
            walk_function(&mut rewriter, function);
        }
    }
}

fn unknown_answer(program: &Program) -> Option<FunctionId> {
    program.functions().find(|(_, it)| it.known == Some(LibraryFunction::AreSameObjects)).map(|(id, _)| id)
}

fn computing_parts<'p>(program: &'p Program, code: &'p Expr) -> Vec<&'p Expr> {
    if let E::Ensuring { body, .. } | E::While { body, .. } = &code.kind {
        return vec![body];
    }
    let is_left_out = matches!(code.kind, E::Lambda(..) | E::Require(_) | E::Assert(_) | E::Decreases(_));
    if is_left_out { Vec::new() } else { children(program, code) }
}

struct AskIfAlike {
    tests: IdentityTests,
    answer: FunctionId,
}

impl Rewriter for AskIfAlike {
    fn expr(&mut self, code: &mut Expr) {
        walk_expr(self, code);
        let (E::Operator(operator, sides), true) = (&code.kind, self.tests.contains(code)) else { return };
        if matches!((&unwrapped(&sides[0]).kind, &unwrapped(&sides[1]).kind), (E::Variable(a), E::Variable(b)) if a == b)
        {
            return;
        }
        let span = code.span;
        let are_same = build::call(self.answer, None, Vec::new(), Type::Boolean, span);
        let (connective, answer) = if *operator == Operator::Equal {
            (Operator::And, are_same)
        } else {
            (Operator::Or, build::test(Operator::Not, vec![are_same]))
        };
        let structural = std::mem::replace(code, build::unit(span));
        *code = Expr { span, ..build::test(connective, vec![structural, answer]) };
    }

    fn ty(&mut self, _: &mut Type) {}
}
