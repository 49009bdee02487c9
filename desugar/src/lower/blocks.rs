//! Translates blocks: their local values, assertions and local functions.
//!
//! Scala lets a block call a local function before its definition, and the core does not. So a local function is bound
//! where it is written or before its first use, whichever comes first, in one group with those that call it back.

use crate::recursive_postconditions::move_into_bodies;
use std::sync::Arc;

use ferritic_frontend::tree::walk::{in_statement, subexpressions};
use ferritic_frontend::tree::{self, Expr, ExprKind as E, FunctionId, Statement};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Group, Kind, Reason, Requirement, Term, TermKind, Type, Var};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Visitable};

use super::Lowering;
use super::induction::is_inductive;
use super::terms::{asserting, var_for};
use super::types::says_more_than_scala;
use crate::errors::Fallible;

/// `let var: ty = value`, without the code that follows.
#[derive(Clone)]
pub struct LocalValue {
    pub var: Var,
    pub ty: Option<Type>,
    pub value: Term,
}

/// A lowered statement of a block, without the code that follows.
pub enum LocalDefinition {
    Value(LocalValue),
    Assertion(Requirement, Span),
    Functions(Group),
}

impl From<LocalValue> for LocalDefinition {
    fn from(value: LocalValue) -> LocalDefinition {
        LocalDefinition::Value(value)
    }
}

pub fn with_definitions(definitions: Vec<LocalDefinition>, mut body: Term) -> Term {
    for definition in definitions.into_iter().rev() {
        body = match definition {
            LocalDefinition::Value(LocalValue { var, ty, value }) => Term::bind(var, ty, value, body),
            LocalDefinition::Assertion(condition, span) => asserting(condition, span, body),
            LocalDefinition::Functions(group) => {
                let span = body.span();
                Term::new(TermKind::Fix(Arc::new(group), body), span)
            }
        };
    }
    body
}

impl Lowering<'_> {
    pub(super) fn block(&mut self, statements: &[&Statement], result: &Expr) -> Fallible<Term> {
        let mut functions = LocalFunctions::of(self.scala, statements);
        let mut definitions = Vec::new();
        for statement in statements {
            for cycle in functions.take_needed_by(self.scala, statement) {
                definitions.push(LocalDefinition::Functions(self.local_group(cycle)?));
            }
            self.statement(statement, &mut definitions)?;
        }
        Ok(with_definitions(definitions, self.expr(result)?))
    }

    fn local_group(&mut self, cycle: LocalCycle) -> Fallible<Group> {
        let names: Vec<Var> = cycle.members.iter().map(|member| self.scope.bind_local_function(*member)).collect();
        let mut functions = Vec::new();
        for (member, name) in cycle.members.iter().zip(names) {
            functions.push(self.function(*member, name)?);
        }
        // `@induct` adds recursive calls, and a function with a measure may take part in the recursion around it.
        let is_fix = cycle.is_recursive
            || is_inductive(self.scala, &self.scala[cycle.members[0]])
            || !functions[0].signature.measure.is_empty();
        let mut group = Group { index: is_fix.then(|| Var::fresh("n")), functions };
        move_into_bodies(&mut group);
        Ok(group)
    }

    fn statement(&mut self, statement: &Statement, definitions: &mut Vec<LocalDefinition>) -> Fallible<()> {
        match statement {
            Statement::Function(_) => {}
            Statement::Expr(clause @ Expr { kind: E::Require(_) | E::Assert(_) | E::Decreases(_), .. }) => {
                if let Some(condition) = self.assertion(clause)? {
                    definitions.push(LocalDefinition::Assertion(condition, clause.span));
                }
            }
            Statement::Expr(expr) => definitions.push(self.local_value(Var::fresh("_"), &expr.ty, expr)?.into()),
            Statement::Let(variable, value) => {
                let declared = &self.scala[*variable];
                let var = var_for(declared);
                definitions.push(self.local_value(var, &declared.ty, value)?.into());
                self.scope.bind_to(*variable, var);
            }
            Statement::Destructure(pattern, value) => {
                let subject = Var::fresh("subject");
                definitions.push(self.local_value(subject, &value.ty, value)?.into());
                let matched = self.pattern_outside_case(pattern, Term::var(subject, value.span), &value.ty)?;
                if matched.test.as_bool() != Some(true) {
                    let reason = Reason::new(Kind::MatchExhaustiveness, pattern.span);
                    let must_match = Requirement { holds: matched.test.clone(), reason };
                    definitions.push(LocalDefinition::Assertion(must_match, pattern.span));
                }
                definitions.extend(matched.values().map(LocalDefinition::Value));
            }
        }
        Ok(())
    }

    /// The checker's own inference keeps what Scala's types forget, such as an index. So the value is given its type
    /// only where that says more than the checker would infer, or where the checker would have to join branches.
    pub(super) fn local_value(&mut self, var: Var, declared: &tree::Type, value: &Expr) -> Fallible<LocalValue> {
        let term = self.expr(value)?;
        if matches!(term.kind(), TermKind::Apply(..)) {
            self.scope.remember_call(var, term.clone());
        }
        let ty = self.ty(declared, value.span)?;
        let builds_subclass = ty.refined_type().is_some() && matches!(term.kind(), TermKind::Fold { .. });
        let is_annotated = says_more_than_scala(declared) || needs_expected_type(&term) || builds_subclass;
        Ok(LocalValue { var, ty: is_annotated.then_some(ty), value: term })
    }
}

/// Whether a term ends in branches or in a lambda, which are better checked against a type than inferred.
fn needs_expected_type(term: &Term) -> bool {
    if let TermKind::Let { body, .. } | TermKind::Fix(_, body) = term.kind() {
        return needs_expected_type(body);
    }
    matches!(term.kind(), TermKind::If(..) | TermKind::TypeCase { .. } | TermKind::Lambda(..))
}

/// Local functions that call each other, or a single one.
struct LocalCycle {
    members: Vec<FunctionId>,
    is_recursive: bool,
}

/// The local functions of one block, and which of them are still to be bound.
struct LocalFunctions {
    /// In the order written. A function's position is its node in `calls`.
    functions: Vec<FunctionId>,
    calls: DiGraph<(), ()>,
    /// The cycles of `calls` that are not bound yet, callees first.
    unbound: Vec<Vec<NodeIndex>>,
}

impl LocalFunctions {
    fn of(program: &tree::Program, statements: &[&Statement]) -> LocalFunctions {
        let mut local = LocalFunctions { functions: Vec::new(), calls: DiGraph::new(), unbound: Vec::new() };
        for statement in statements {
            if let Statement::Function(function) = statement {
                local.functions.push(*function);
                local.calls.add_node(());
            }
        }
        for (caller, function) in local.functions.iter().enumerate() {
            for callee in local.called_by(program, &program[*function].body) {
                local.calls.update_edge(NodeIndex::new(caller), callee, ());
            }
        }
        local.unbound = kosaraju_scc(&local.calls);
        local
    }

    fn node(&self, function: FunctionId) -> Option<NodeIndex> {
        self.functions.iter().position(|local| *local == function).map(NodeIndex::new)
    }

    fn called_by<'e>(&self, program: &'e tree::Program, code: impl IntoIterator<Item = &'e Expr>) -> Vec<NodeIndex> {
        let mut callees = Vec::new();
        for part in code.into_iter().flat_map(|expr| subexpressions(program, expr)) {
            if let E::Call(call) = &part.kind {
                callees.extend(self.node(call.function));
            }
        }
        callees
    }

    /// Takes the unbound cycles that a statement defines or reaches, callees first.
    fn take_needed_by(&mut self, program: &tree::Program, statement: &Statement) -> Vec<LocalCycle> {
        if self.unbound.is_empty() {
            return Vec::new();
        }
        let wanted = if let Statement::Function(function) = statement {
            self.node(*function).into_iter().collect()
        } else {
            self.called_by(program, in_statement(program, statement))
        };
        let mut search = Dfs::from_parts(wanted, self.calls.visit_map());
        while search.next(&self.calls).is_some() {}

        let mut cycles = Vec::new();
        for mut nodes in self.unbound.extract_if(.., |nodes| search.discovered[nodes[0].index()]) {
            nodes.sort();
            let is_recursive = nodes.len() > 1 || self.calls.contains_edge(nodes[0], nodes[0]);
            let members = nodes.iter().map(|node| self.functions[node.index()]).collect();
            cycles.push(LocalCycle { members, is_recursive });
        }
        cycles
    }
}
