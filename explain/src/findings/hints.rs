//! Suggests what to try on a condition that is not decided, from what its code is like and why the solver stopped.

use ferritic_frontend::code::{Contracts, Event, Route, bare};
use ferritic_frontend::tree::{Annotation, Expr, ExprKind as E, Function, Operator, Owner, Statement, Type};
use ferritic_solver::DoubtCause;
use ferritic_systemfr::syntax::{Kind, Origin, Var};
use itertools::Itertools;

use super::site::ConditionSite;
use crate::report::UnfoldedCode;

impl<'a> ConditionSite<'a> {
    /// Of the functions that the solver unfolded, those that the user wrote or calls, by name. The others were reached
    /// through the library's contracts, and would mean nothing to the user.
    pub(super) fn users_among(&self, unfolded: &[Var]) -> Vec<UnfoldedCode> {
        let code = self.code;
        let all = code.tree.functions().map(|(_, function)| function);
        let own = all.filter(|function| code.is_users(function.span)).collect_vec();
        let own_code = own.iter().flat_map(|function| &function.body).flat_map(|body| code.subexpressions(body));
        let mut found = Vec::new();
        for function in own_code.filter_map(|part| self.callee(part)).chain(own.iter().copied()) {
            // The core has a local function under its simple name.
            let name = if function.owner == Owner::Local { &function.name } else { &function.qualified_name };
            if unfolded.iter().any(|var| var.name == **name) {
                found.push(UnfoldedCode::Function(name.clone()));
            }
        }
        if unfolded.iter().any(|var| var.origin() == Origin::Loop) {
            found.push(UnfoldedCode::Loop);
        }
        found.sort_by(|left, right| left.name().cmp(right.name()));
        found.dedup();
        found
    }

    pub(super) fn hints(&self, unfolded: &[UnfoldedCode], cause: Option<&DoubtCause>) -> Vec<String> {
        if self.vc.reason.kind == Kind::MeasureMissing {
            return self.for_missing_measure();
        }
        let demand = self.claim().or(self.clause).into_iter().chain(self.expr());
        let parts = demand.flat_map(|expr| self.code.subexpressions(expr)).collect_vec();
        let mut hints = Vec::new();
        if self.moment().is_some() || self.route.iter().flat_map(Route::events).any(is_loop) {
            hints.push("strengthen the loop's invariant: of what a loop changes, nothing else is known".into());
        }
        hints.extend(self.for_recursion(unfolded, &parts));
        if parts.iter().any(|part| is_nonlinear(part)) {
            hints.push("state each product or division of variables as a small lemma of its own".into());
        }
        hints.push("`assert` the steps of your own argument before this point, to find the one that is hard".into());
        match cause {
            Some(DoubtCause::Timeout) => hints.push("raise --timeout".into()),
            Some(DoubtCause::ResourceLimit) => hints.push("raise --resource-limit".into()),
            _ => {}
        }
        hints
    }

    /// Unfolding never ends on a recursion whose depth is not bounded. That takes induction.
    fn for_recursion(&self, unfolded: &[UnfoldedCode], parts: &[&'a Expr]) -> Option<String> {
        let unfolded =
            unfolded.iter().filter(|unfolded| **unfolded != UnfoldedCode::Loop).map(UnfoldedCode::name).collect_vec();
        let mut called = parts.iter().filter_map(|part| self.callee(part)).map(|callee| callee.qualified_name.as_str());
        let name = called.find(|name| unfolded.contains(name)).or(unfolded.first().copied())?;
        let function = self.route.as_ref()?.function?;
        let is_inductive = !self.recursive_calls(function).is_empty()
            || function.annotations.has(Annotation::Induct)
            || function.params.iter().any(|param| self.code.tree[*param].annotations.has(Annotation::Induct));
        let lemma = format!("prove a lemma about `{name}` and call it here");
        if is_inductive {
            return Some(format!("{lemma}, or strengthen the postcondition so that the recursive calls give more"));
        }
        Some(format!("{lemma}, or make `{}` recursive in the way that `{name}` is", function.name))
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
        let calls = self.recursive_calls(function);
        let mut quoted = calls.iter().map(|call| format!("`{}`", self.code.quote(call.span))).unique();
        let places = if calls.is_empty() { "each call of the cycle".into() } else { quoted.join(" and at ") };
        vec![
            format!("start the body with `decreases(m)`, for data or an integer m >= 0 that is smaller at {places}"),
            "leave termination out with --check-measures=no".into(),
        ]
    }
}

fn is_loop(event: Event) -> bool {
    match event {
        Event::Statement(Statement::Expr(expr)) => matches!(bare(expr).kind, E::While { .. }),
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
