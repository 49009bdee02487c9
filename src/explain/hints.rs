//! What to try on a condition that is not decided.

use ferritic_frontend::tree::{Annotation, Expr, ExprKind as E, Function, Operator, Owner, Statement, Type};
use ferritic_systemfr::syntax::Kind;
use itertools::Itertools;

use super::Scene;
use crate::scala::{Contracts, Event, LOOP, Route, bare};

impl<'a> Scene<'a> {
    /// Of what the solver unfolded, what the user wrote or calls, by name. The rest comes from the library's contracts.
    pub(super) fn unfolding(&self, unfolded: &[String]) -> Vec<String> {
        let code = self.code;
        let own = code.tree.functions().map(|(_, function)| function).filter(|it| code.is_users(it.span)).collect_vec();
        let parts = own.iter().flat_map(|function| &function.body).flat_map(|body| code.subexpressions(body));
        let known = parts.filter_map(|part| self.callee(part)).chain(own.iter().copied());
        // The core has a local function under its simple name.
        let names = known.map(|it| if it.owner == Owner::Local { &it.name } else { &it.qualified_name });
        let loops = unfolded.iter().filter(|name| *name == LOOP);
        names.filter(|name| unfolded.contains(name)).chain(loops).sorted().dedup().cloned().collect()
    }

    pub(super) fn hints(&self, unfolding: &[String], reason: &str) -> Vec<String> {
        if self.vc.reason.kind == Kind::MeasureMissing {
            return self.for_missing_measure();
        }
        let demand = self.claim().or(self.clause).into_iter().chain(self.site());
        let parts = demand.flat_map(|expr| self.code.subexpressions(expr)).collect_vec();
        let events = self.route.iter().flat_map(Route::events).collect_vec();
        let mut hints = Vec::new();
        if self.follows_a_round().is_some() || events.iter().any(is_loop) {
            hints.push("strengthen the loop's invariant: of what a loop changes, nothing else is known".into());
        }
        hints.extend(self.for_recursion(unfolding, &parts));
        if parts.iter().any(|part| is_nonlinear(part)) {
            hints.push("state each product or division of variables as a small lemma of its own".into());
        }
        hints.push("`assert` the steps of your own argument before this point, to find the one that is hard".into());
        let limits = [("timeout", "raise --timeout"), ("resource", "raise --resource-limit")];
        hints.extend(limits.iter().filter(|(cause, _)| reason.starts_with(cause)).map(|(_, hint)| hint.to_string()));
        hints
    }

    /// Unfolding never ends on a recursion whose depth is not bounded; that takes induction.
    fn for_recursion(&self, unfolding: &[String], parts: &[&'a Expr]) -> Option<String> {
        let called = parts.iter().filter_map(|part| self.callee(part));
        let mut unfolded = called.filter(|callee| unfolding.contains(&callee.qualified_name));
        let name =
            unfolded.next().map(|callee| &callee.qualified_name).or(unfolding.iter().find(|name| *name != LOOP))?;
        let function = self.route.as_ref()?.function?;
        let is_inductive = !self.recursive_calls(function).is_empty()
            || function.annotations.has(Annotation::Induct)
            || function.params.iter().any(|param| self.code.tree[*param].annotations.has(Annotation::Induct));
        let lemma = format!("prove a lemma about `{name}` and call it here");
        Some(match is_inductive {
            true => format!("{lemma}, or strengthen the postcondition so that the recursive calls give more"),
            false => format!("{lemma}, or make `{}` recursive in the way that `{name}` is", function.name),
        })
    }

    fn callee(&self, expr: &Expr) -> Option<&'a Function> {
        if let E::Call(call) = &expr.kind { Some(&self.code.tree[call.function]) } else { None }
    }

    fn recursive_calls(&self, function: &'a Function) -> Vec<&'a Expr> {
        let parts = Contracts::of(function).body.into_iter().flat_map(|body| self.code.subexpressions(body));
        parts.filter(|part| self.callee(part).is_some_and(|callee| std::ptr::eq(callee, function))).collect()
    }

    fn for_missing_measure(&self) -> Vec<String> {
        let mut functions = self.code.tree.functions().map(|(_, function)| function);
        let Some(function) = functions.find(|function| function.name_span == self.vc.site) else {
            return vec!["start the loop's body with `decreases(m)`, for an m >= 0 that each round lowers".into()];
        };
        let calls = self.recursive_calls(function).into_iter().map(|call| format!("`{}`", self.code.quote(call.span)));
        let calls = Some(calls.unique().join(" and at ")).filter(|calls| !calls.is_empty());
        let calls = calls.unwrap_or("each call of the cycle".into());
        vec![
            format!("start the body with `decreases(m)`, for data or an integer m >= 0 that is smaller at {calls}"),
            "leave termination out with --check-measures=no".into(),
        ]
    }
}

fn is_loop(event: &Event) -> bool {
    match event {
        Event::Statement(Statement::Expr(expr)) => {
            matches!(bare(expr).kind, E::While { .. })
        }
        _ => matches!(event, Event::Round(_)),
    }
}

fn is_nonlinear(expr: &Expr) -> bool {
    let varies = |operand: &Expr| match &bare(operand).kind {
        E::Convert(inner) => !matches!(inner.kind, E::Literal(_)),
        other => !matches!(other, E::Literal(_)),
    };
    match &expr.kind {
        _ if !matches!(expr.ty, Type::BigInt | Type::Bits { .. } | Type::Real) => false,
        E::Operator(Operator::Multiply, operands) => operands.iter().all(varies),
        E::Operator(Operator::Divide | Operator::Remainder | Operator::Modulo, operands) => varies(&operands[1]),
        _ => false,
    }
}
