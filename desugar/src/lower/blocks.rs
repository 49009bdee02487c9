//! Blocks: local values, and local functions in groups that call each other.

use std::sync::Arc;

use ferritic_frontend::tree::{self, Expr, ExprKind, FunctionId, Statement};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Group, Kind, Origin, Reason, Requirement, Term, TermKind, Type, Var};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Lowering;
use super::expressions::asserting;
use crate::Lowered;
use ferritic_frontend::tree::walk::{in_statement, nested_types, subexpressions};

pub enum Binding {
    Value(Var, Option<Type>, Term),
    Assertion(Requirement, Span),
    Functions(Group),
}

pub fn bound(bindings: Vec<Binding>, body: Term) -> Term {
    bindings.into_iter().rev().fold(body, |body, binding| match binding {
        Binding::Value(var, ty, value) => Term::bind(var, ty, value, body),
        Binding::Assertion(condition, span) => asserting(condition, span, body),
        Binding::Functions(group) => {
            let span = body.span();
            Term::new(TermKind::Fix(Arc::new(group), body), span)
        }
    })
}

fn local_name(function: &tree::Function) -> Var {
    let origin = if function.loop_kind.is_some() { Origin::Loop } else { Origin::Written };
    Var::with_origin(function.name.as_str(), origin)
}

/// Whether inferring the type of a term would have to join branches.
fn needs_annotation(term: &Term) -> bool {
    match term.kind() {
        TermKind::Let { body, .. } | TermKind::Fix(_, body) => needs_annotation(body),
        TermKind::If(..) | TermKind::TypeCase { .. } | TermKind::Lambda(..) => true,
        _ => false,
    }
}

/// The local functions of one block, in groups, with the groups that each calls.
struct LocalGroups {
    functions: Vec<FunctionId>,
    calls: DiGraph<(), ()>,
    /// Callees first; a group is emptied when it has been bound.
    groups: Vec<Vec<NodeIndex>>,
}

impl LocalGroups {
    fn of(program: &tree::Program, statements: &[&Statement]) -> LocalGroups {
        let defined = statements.iter().filter_map(|statement| match statement {
            Statement::Function(function) => Some(*function),
            _ => None,
        });
        let mut local = LocalGroups { functions: defined.collect(), calls: DiGraph::new(), groups: Vec::new() };
        local.functions.iter().for_each(|_| _ = local.calls.add_node(()));
        for (caller, function) in local.functions.iter().enumerate() {
            for callee in local.called_by(program, program[*function].body.iter().collect()) {
                local.calls.update_edge(NodeIndex::new(caller), callee, ());
            }
        }
        local.groups = kosaraju_scc(&local.calls);
        local
    }

    fn node(&self, function: FunctionId) -> Option<NodeIndex> {
        self.functions.iter().position(|local| *local == function).map(NodeIndex::new)
    }

    fn called_by(&self, program: &tree::Program, code: Vec<&Expr>) -> Vec<NodeIndex> {
        if self.functions.is_empty() {
            return Vec::new();
        }
        let calls =
            code.into_iter().flat_map(|expr| subexpressions(program, expr)).filter_map(|expr| match &expr.kind {
                ExprKind::Call(call) => self.node(call.function),
                _ => None,
            });
        calls.collect()
    }

    /// The groups not yet bound that these functions need, callees first, each with whether it is recursive.
    fn take(&mut self, wanted: Vec<NodeIndex>) -> Vec<(Vec<FunctionId>, bool)> {
        let mut search = petgraph::visit::Dfs::from_parts(wanted, petgraph::visit::Visitable::visit_map(&self.calls));
        while search.next(&self.calls).is_some() {}
        let needed =
            self.groups.iter_mut().filter(|group| group.first().is_some_and(|first| search.discovered[first.index()]));
        let groups = needed.map(std::mem::take).map(|mut group| {
            group.sort();
            let recursive = group.len() > 1 || self.calls.contains_edge(group[0], group[0]);
            (group.iter().map(|node| self.functions[node.index()]).collect(), recursive)
        });
        groups.collect()
    }
}

impl Lowering<'_> {
    /// A local function is bound where it is written, or before its first use if that comes earlier.
    pub(super) fn block(
        &mut self,
        statements: &[&Statement],
        result: impl FnOnce(&mut Self) -> Lowered<Term>,
    ) -> Lowered<Term> {
        let mut local = LocalGroups::of(self.scala, statements);
        let mut bindings = Vec::new();
        for statement in statements {
            let wanted = match statement {
                Statement::Function(function) => local.node(*function).into_iter().collect(),
                _ => local.called_by(self.scala, in_statement(self.scala, statement)),
            };
            self.bind_functions(local.take(wanted), &mut bindings)?;
            self.statement(statement, &mut bindings)?;
        }
        Ok(bound(bindings, result(self)?))
    }

    fn bind_functions(&mut self, groups: Vec<(Vec<FunctionId>, bool)>, bindings: &mut Vec<Binding>) -> Lowered<()> {
        for (members, recursive) in groups {
            let recursive = recursive || crate::is_inductive(self.scala, &self.scala[members[0]]);
            let names: Vec<Var> = members.iter().map(|member| local_name(&self.scala[*member])).collect();
            self.local_functions.extend(members.iter().copied().zip(names.iter().copied()));
            let functions = members.iter().zip(names).map(|(member, name)| self.function(*member, name));
            let functions: Vec<_> = functions.collect::<Lowered<_>>()?;
            // One with a measure may take part in the recursion of the function around it.
            let is_fix = recursive || !functions[0].signature.measure.is_empty();
            let group = Group { index: is_fix.then(|| Var::fresh("n")), functions };
            bindings.push(Binding::Functions(group));
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement, bindings: &mut Vec<Binding>) -> Lowered<()> {
        match statement {
            Statement::Function(_) => {}
            Statement::Expr(
                clause @ Expr { kind: ExprKind::Require(_) | ExprKind::Assert(_) | ExprKind::Decreases(_), .. },
            ) => {
                bindings.extend(self.assertion(clause)?.map(|condition| Binding::Assertion(condition, clause.span)));
            }
            Statement::Expr(expr) => bindings.push(self.value(Var::fresh("_"), &expr.ty, expr)?),
            Statement::Let(variable, value) => {
                let var = super::var_for(&self.scala[*variable]);
                bindings.push(self.value(var, &self.scala[*variable].ty, value)?);
                self.variables.insert(*variable, var);
            }
            Statement::Destructure(pattern, value) => {
                let subject = Var::fresh("subject");
                bindings.push(self.value(subject, &value.ty, value)?);
                let matched = self.pattern(pattern, Term::var(subject, value.span), &value.ty)?;
                if matched.test.as_bool() != Some(true) {
                    let reason = Reason::new(Kind::MatchExhaustiveness, pattern.span);
                    bindings.push(Binding::Assertion(Requirement { holds: matched.test, reason }, pattern.span));
                }
                bindings.extend(matched.bindings.into_iter().map(|(var, ty, part)| Binding::Value(var, ty, part)));
            }
        }
        Ok(())
    }

    /// The checker's own inference keeps what Scala's types forget, such as an index, so a type is given only where
    /// the user wrote more than Scala sees or the checker would have to join branches.
    pub(super) fn value(&mut self, var: Var, ty: &tree::Type, value: &Expr) -> Lowered<Binding> {
        let term = self.expr(value)?;
        if matches!(term.kind(), TermKind::Apply(..)) {
            self.calls.insert(var, term.clone());
        }
        let is_precise =
            nested_types(ty).any(|part| matches!(part, tree::Type::IndexedAt(..) | tree::Type::Refined(..)));
        let ty = self.ty(ty, value.span)?;
        let annotated = is_precise
            || needs_annotation(&term)
            || matches!(ty, Type::Refine(_)) && matches!(term.kind(), TermKind::Fold { .. });
        Ok(Binding::Value(var, annotated.then_some(ty), term))
    }
}
