//! Finds a condition in the user's code: the expression that must meet the demand, and the clause that makes it.

use ferritic_frontend::code::{Code, Contracts, Event, Route, bare};
use ferritic_frontend::tree::{Expr, ExprKind as E};
use ferritic_source::Span;
use ferritic_systemfr::syntax::Kind;
use ferritic_systemfr::vc::{Entry, Vc};

use crate::report::{Branch, BranchOutcome, Explanation, Location, Moment};

/// For the precondition of `f(x - 1)`, the route leads to that call, and the clause is the condition of `f`'s `require`.
pub(super) struct ConditionSite<'a> {
    pub code: Code<'a>,
    pub vc: &'a Vc,
    /// To the code that must meet the demand.
    pub route: Option<Route<'a>>,
    /// The Boolean expression that makes the demand, if the user wrote one.
    pub clause: Option<&'a Expr>,
}

impl<'a> ConditionSite<'a> {
    pub fn of(code: Code<'a>, vc: &'a Vc) -> ConditionSite<'a> {
        let route = if vc.reason.kind == Kind::MeasureMissing { None } else { code.route(narrowest_span(vc)) };
        ConditionSite { code, vc, route, clause: statement_of_law(code, vc).or_else(|| written_clause(code, vc)) }
    }

    /// The code that must meet the demand.
    pub fn expr(&self) -> Option<&'a Expr> {
        self.route.as_ref().map(|route| bare(route.end()))
    }

    pub fn locate(&self, span: Span) -> Location {
        Location::of(self.code.sources, span)
    }

    /// Where the clause only names a Boolean, as `holds` and `check` do, the expression at the site that gives it.
    pub fn claim(&self) -> Option<&'a Expr> {
        let E::Variable(named) = &self.clause?.kind else { return None };
        let expr = self.expr()?;
        match (self.vc.reason.kind, &expr.kind) {
            (Kind::Precondition, E::Call(call)) => {
                call.args.get(self.code.tree[call.function].params.iter().position(|param| param == named)?)
            }
            (Kind::Postcondition, _) => Some(expr),
            _ => None,
        }
    }

    /// For a condition whose site is a whole loop. It arises after a round if the loop's test is among its hypotheses.
    pub fn moment(&self) -> Option<Moment> {
        let E::While { condition, .. } = &self.expr()?.kind else { return None };
        let is_test = |entry: &Entry| matches!(entry, Entry::Assume(test) if condition.span.contains(test.span()));
        Some(if self.vc.context.newest_first().any(is_test) { Moment::AfterRound } else { Moment::BeforeLoop })
    }

    /// An explanation that says only where to look, and which branches lead there.
    pub fn path_to_it(&self) -> Explanation {
        let focus = self.expr().map_or(self.vc.site, |expr| match &expr.kind {
            E::While { condition: head, .. } | E::Match(head, _) => head.span,
            _ => expr.span,
        });
        let branch = |span: Span, outcome| Branch::new(self.locate(span), self.code.quote(span), outcome);
        let branches = self.route.iter().flat_map(Route::events).filter_map(|event| match event {
            Event::Test(condition, holds) => Some(branch(condition.span, BranchOutcome::Test(holds))),
            Event::Case { case, is_taken: true, .. } => Some(branch(case.pattern.span, BranchOutcome::Matched)),
            _ => None,
        });
        let in_loop = self.moment();
        let moment = in_loop.map(Moment::words);
        Explanation { moment, in_loop, branches: branches.collect(), ..Explanation::at(self.locate(focus)) }
    }
}

/// A `holds` covers the whole body, so the branch that fails is known only from the result that is being judged.
fn narrowest_span(vc: &Vc) -> Span {
    match vc.context.newest_first().next() {
        Some(Entry::Define(_, _, result))
            if vc.reason.kind == Kind::Postcondition && vc.site.contains(result.span()) =>
        {
            result.span()
        }
        _ => vc.site,
    }
}

fn statement_of_law<'a>(code: Code<'a>, vc: &Vc) -> Option<&'a Expr> {
    if vc.reason.kind != Kind::Law {
        return None;
    }
    let law = code.functions().find(|function| function.name_span == vc.reason.clause)?;
    Contracts::of(law).body.map(bare)
}

fn written_clause<'a>(code: Code<'a>, vc: &Vc) -> Option<&'a Expr> {
    let clause = bare(code.expr_at(vc.reason.clause)?);
    if let E::Require(condition) | E::Assert(condition) | E::Ensuring { condition, .. } = &clause.kind {
        return Some(bare(condition));
    }
    // A measure is no Boolean, and an operator such as `/` is its own site.
    let is_boolean = !vc.reason.kind.is_about_termination() && vc.reason.kind != Kind::ClassInvariant;
    (is_boolean && vc.reason.clause != vc.site).then_some(clause)
}
