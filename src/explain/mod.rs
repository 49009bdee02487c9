//! Says why a condition is not valid, in the user's terms.
//!
//! All text comes from the user's source, by way of the typed tree. The core supplies only values, which are matched
//! to the source by their spans, so no desugared term can show.

mod facts;
mod goal;
mod hints;
mod values;

use ferritic_frontend::tree::{Expr, ExprKind as E};
use ferritic_solver::Decision;
use ferritic_source::Span;
use ferritic_systemfr::eval::Value;
use ferritic_systemfr::syntax::{Kind, Program, Var};
use ferritic_systemfr::vc::{Entry, Vc};
use itertools::Itertools;

use crate::report::{Branch, Condition, Explanation, Report};
use crate::scala::{Code, Contracts, Event, Route, bare};

/// Adds to a condition's entry in the report, once its status and its reason are there.
pub(crate) fn failure(report: &Report, vc: &Vc, decision: &Decision, condition: &mut Condition) {
    let Decision::Undecided(doubt) = decision else { return };
    condition.unfolded = doubt.unfolded.iter().map(|function| function.name.to_string()).unique().collect();
    if let Some(scene) = Scene::of(report, vc).filter(|_| !condition.was_interrupted()) {
        let unfolding = scene.unfolding(&condition.unfolded);
        let (goal, facts, hints) = (scene.goal(), scene.facts(), scene.hints(&unfolding, &doubt.to_string()));
        condition.explanation = Some(Explanation { goal, facts, unfolding, hints, ..scene.whereabouts() });
    }
}

/// `state` has a value for each declared variable of the condition, and breaks it.
pub(crate) fn refutation(report: &Report, program: &Program, vc: &Vc, state: &[(Var, Value)], into: &mut Condition) {
    into.explanation = Scene::of(report, vc).map(|scene| {
        let mut explanation = scene.whereabouts();
        scene.add_values(program, state, &mut explanation);
        let is_input = |expression: &String, value: &String| {
            into.counterexample.as_ref().is_some_and(|inputs| inputs.get(expression) == Some(value))
        };
        explanation.values.retain(|it| !is_input(&it.expression, &it.value));
        explanation
    });
}

/// A condition, found in the user's code.
struct Scene<'a> {
    report: &'a Report,
    code: Code<'a>,
    vc: &'a Vc,
    /// To the code that must meet the demand.
    route: Option<Route<'a>>,
    /// The Boolean expression that makes the demand.
    clause: Option<&'a Expr>,
}

impl<'a> Scene<'a> {
    fn of(report: &'a Report, vc: &'a Vc) -> Option<Scene<'a>> {
        let code = report.code()?;
        // A `holds` covers the whole body, so the branch is known only from the result that is being judged.
        let site = match vc.context.newest_first().next() {
            Some(Entry::Define(_, _, result)) if vc.reason.kind == Kind::Postcondition => result.span(),
            _ => vc.site,
        };
        let route = code.route(if vc.site.contains(site) { site } else { vc.site });
        let is_written = !vc.reason.kind.is_about_termination() && vc.reason.kind != Kind::ClassInvariant;
        let clause = code.expr_at(vc.reason.clause).map(bare).and_then(|clause| match &clause.kind {
            E::Require(condition) | E::Assert(condition) | E::Ensuring { condition, .. } => Some(bare(condition)),
            _ => Some(clause).filter(|_| is_written && vc.reason.clause != vc.site),
        });
        let law = code.functions().find(|it| vc.reason.kind == Kind::Law && it.name_span == vc.reason.clause);
        let clause = law.and_then(|law| Contracts::of(law).body).map(bare).or(clause);
        Some(Scene { report, code, vc, route: route.filter(|_| vc.reason.kind != Kind::MeasureMissing), clause })
    }

    fn site(&self) -> Option<&'a Expr> {
        self.route.as_ref().map(|route| bare(route.end()))
    }

    /// Where the clause only names a Boolean, as `holds` and `check` do, the expression at the site that gives it.
    fn claim(&self) -> Option<&'a Expr> {
        let (E::Variable(named), site) = (&self.clause?.kind, self.site()?) else { return None };
        match &site.kind {
            E::Call(call) if self.vc.reason.kind == Kind::Precondition => {
                call.args.get(self.code.tree[call.function].params.iter().position(|param| param == named)?)
            }
            _ => Some(site).filter(|_| self.vc.reason.kind == Kind::Postcondition),
        }
    }

    /// For a condition whose site is a whole loop: whether it arises after a round, as opposed to before the first.
    fn follows_a_round(&self) -> Option<bool> {
        let E::While { condition, .. } = &self.site()?.kind else { return None };
        let is_test = |entry: &Entry| matches!(entry, Entry::Assume(test) if condition.span.contains(test.span()));
        Some(self.vc.context.newest_first().any(is_test))
    }

    fn whereabouts(&self) -> Explanation {
        let focus = self.site().map_or(self.vc.site, |site| match &site.kind {
            E::While { condition: head, .. } | E::Match(head, _) => head.span,
            _ => site.span,
        });
        let branch = |span: Span, outcome: &'static str| Branch {
            location: self.report.locate(span),
            expression: self.code.quote(span),
            outcome,
        };
        let events = self.route.iter().flat_map(Route::events);
        let branches = events.filter_map(|event| match event {
            Event::Test(condition, holds) => Some(branch(condition.span, if holds { "true" } else { "false" })),
            Event::Case { case, is_taken: true, .. } => Some(branch(case.pattern.span, "matched")),
            _ => None,
        });
        let moment = self.follows_a_round().map(|follows| if follows { "after a round" } else { "before the loop" });
        Explanation { moment, branches: branches.collect(), ..Explanation::at(self.report.locate(focus)) }
    }
}
