//! Says what a condition claims. That is Scala where Scala can say it, as in `y != 0` for `x / y`, and words elsewhere.

use ferritic_frontend::code::as_operand;
use ferritic_frontend::tree::{Expr, ExprKind as E};
use ferritic_systemfr::syntax::Kind;

use super::site::ConditionSite;

impl<'a> ConditionSite<'a> {
    pub(super) fn goal(&self) -> Option<String> {
        if let (Kind::Law, Some(statement)) = (self.vc.reason.kind, self.clause) {
            return Some(self.code.quote(statement.span));
        }
        let code = self.code;
        let site = self.expr()?;
        if let Some(claim) = self.claim() {
            return Some(code.quote(claim.span));
        }
        let whole = code.quote(site.span);
        let parts = code.children(site);
        let last = parts.last().map(|part| as_operand(code.quote(part.span)));
        Some(match (self.vc.reason.kind, self.clause, &site.kind) {
            (Kind::Precondition, Some(clause), E::Call(call)) => code.at_call(clause, call, None),
            (Kind::Postcondition, Some(clause), _) => self.of_result(clause, site),
            (_, Some(clause), _) => code.quote(clause.span),
            (Kind::DivisionByZero, ..) => format!("{} != 0", last?),
            (Kind::PositiveModulus, ..) => format!("{} > 0", last?),
            (Kind::NonNegativeMeasure, ..) => format!("{} >= 0", as_operand(whole)),
            (Kind::ArrayIndex, _, E::Call(_)) if let [array, index, ..] = parts[..] => {
                format!("0 <= {0} && {0} < {1}.length", code.quote(index.span), as_operand(code.quote(array.span)))
            }
            (Kind::MapKey, _, E::Call(_)) if let [map, key] = parts[..] => {
                format!("{}.contains({})", as_operand(code.quote(map.span)), code.quote(key.span))
            }
            (Kind::IntegerOverflow, ..) => format!("`{whole}` does not overflow"),
            (Kind::MatchExhaustiveness, _, E::Match(scrutinee, _)) => {
                format!("some case matches `{}`", code.quote(scrutinee.span))
            }
            (Kind::MeasureDecreases, _, E::While { .. }) => {
                format!("`{}` is smaller after each round", code.quote(self.vc.reason.clause))
            }
            (Kind::MeasureDecreases, ..) => format!("the measure is smaller at `{whole}`"),
            (Kind::ClassInvariant, ..) => format!("`{whole}` meets the invariant of its class"),
            (kind, ..) => format!("`{whole}` passes the check of {}", kind.name()),
        })
    }

    /// A postcondition, with the site in place of the result.
    fn of_result(&self, clause: &'a Expr, site: &'a Expr) -> String {
        let around = self.code.route(clause.span).into_iter().flat_map(|route| route.steps);
        let results = around.filter_map(|step| match step.kind {
            E::Ensuring { result, .. } => Some((result, site.span)),
            _ => None,
        });
        self.code.substituted(clause, &results.collect::<Vec<_>>(), None)
    }
}
