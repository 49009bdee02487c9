//! Relates two calls that differ only in a lambda, where the function does nothing with that lambda but apply it.
//!
//! Lambdas of different shapes are different values, so nothing else says that `l.forall(x => !p(x))`, with
//! `y => y > 0` for `p`, is `l.forall(x => !(x > 0))`. But the runs of two such calls are alike until the lambdas first
//! give different results. So if the calls differ, there is an argument at which both lambdas are applied, and differ.

use ferritic_systemfr::syntax::{Function, Mentions, Rewriter, Term, TermKind as K, Type, Var};
use rustc_hash::FxHashMap;

use super::accesses::Occurrence;
use super::instances::{FunctionInstance, InstanceId};
use super::jobs::Job;
use super::{Encoded, Encoder};
use crate::formula::{SmtExpr, SortKind};
use crate::stack::with_stack;

/// The calls that have been met with a lambda for a parameter that is only applied, each with that lambda.
#[derive(Default)]
pub struct CallsWithLambdas(FxHashMap<CallWithHole, Vec<(SmtExpr, Occurrence)>>);

#[derive(PartialEq, Eq, Hash)]
struct CallWithHole {
    instance: InstanceId,
    before: Vec<SmtExpr>,
    after: Vec<SmtExpr>,
}

impl Encoder<'_> {
    /// Pairs a call that a run reaches here with the earlier ones that differ from it in one lambda.
    ///
    /// One of the two lambdas must capture a function. Others have shapes that show most of what they do, and pairing
    /// them all would cost many proofs more than it gains.
    pub(super) fn pair_by_lambda(&mut self, id: InstanceId, instance: &FunctionInstance, args: &[SmtExpr]) {
        let Some(summary) = instance.body_summary().filter(|_| !self.is_dry_run()) else { return };
        for &place in &summary.only_applied_params {
            let lambda = args[place];
            if self.closure_of_lambda(lambda).is_none() {
                continue;
            }
            let call = self.call_formula(instance, args);
            let call = self.occurrence(call);
            let key = CallWithHole { instance: id, before: args[..place].to_vec(), after: args[place + 1..].to_vec() };
            let known = self.calls_with_lambdas.0.entry(key).or_default();
            if known.iter().any(|(other, met)| *other == lambda && [SmtExpr::TRUE, call.path].contains(&met.path)) {
                continue;
            }
            let earlier = known.clone();
            known.push((lambda, call));
            for (other, met) in earlier {
                let is_same = self.formulas.equal(lambda, other) == SmtExpr::TRUE;
                if is_same || !self.captures_function(lambda) && !self.captures_function(other) {
                    continue;
                }
                let agree = self.formulas.equal(call.expr, met.expr);
                let differ = self.formulas.not(agree);
                let blocker = self.formulas.all([call.path, met.path, differ]);
                self.schedule_at(Job::Differ(other, lambda), blocker, call.cost.max(met.cost));
            }
        }
    }

    fn captures_function(&self, lambda: SmtExpr) -> bool {
        self.formulas.args(lambda).iter().any(|capture| matches!(self.formulas.kind(*capture), SortKind::Function(..)))
    }

    /// Assumes that the run applies both lambdas to some arguments, and gets different results.
    pub(super) fn assume_lambdas_differ(&mut self, left: SmtExpr, right: SmtExpr) -> Encoded<()> {
        let SortKind::Function(params, _) = self.formulas.kind(left).clone() else { return Ok(()) };
        let args: Vec<SmtExpr> = params.into_iter().map(|sort| self.formulas.fresh(sort)).collect();
        let (left, right) = (self.apply(left, args.clone())?, self.apply(right, args)?);
        let agree = self.equal(left, right)?;
        let differ = self.formulas.not(agree);
        self.assume(differ)
    }
}

/// The places of the parameters that `body` only applies, or passes to the function itself in the same place.
pub fn only_applied_params(function: &Function, body: &Term) -> Vec<usize> {
    let params = function.signature.params.iter().enumerate();
    let functions = params.filter(|(_, param)| matches!(param.ty.unrefined(), Type::Pi(_)));
    let only_applied = functions.filter(|&(place, param)| {
        let mut uses = OtherUses { function: function.name, param: param.var, place, are_found: false };
        uses.term(body);
        !uses.are_found
    });
    only_applied.map(|(place, _)| place).collect()
}

/// Looks for a use of a parameter that might tell apart two functions with the same results.
struct OtherUses {
    function: Var,
    param: Var,
    place: usize,
    are_found: bool,
}

impl OtherUses {
    fn application(&mut self, callee: &Term, args: &[Term]) {
        let is_param = |term: &Term| term.as_var() == Some(self.param);
        let own_types = callee.as_callee().and_then(|(name, types)| (name == self.function).then_some(types));
        let passed_on = own_types.and(args.get(self.place)).is_some_and(is_param).then_some(self.place);
        if let Some(types) = own_types {
            self.types(types);
        } else if !is_param(callee) {
            self.term(callee);
        }
        for (_, arg) in args.iter().enumerate().filter(|(place, _)| Some(*place) != passed_on) {
            self.term(arg);
        }
    }
}

impl Rewriter for OtherUses {
    fn term(&mut self, term: &Term) -> Term {
        with_stack(|| match term.kind() {
            K::Apply(callee, args) => self.application(callee, args),
            // A closure would hold the parameter, and the others apply it to values that no run has.
            K::Var(_)
            | K::Lambda(..)
            | K::TypeLambda(..)
            | K::Fix(..)
            | K::Rec { .. }
            | K::ForAll(..)
            | K::Choose(..)
            | K::Member(..)
            | K::Refl(..)
            | K::Instantiate(..) => self.are_found |= Mentions::of_term(term).vars.contains(&self.param),
            K::Literal(_)
            | K::TypeApply(..)
            | K::Let { .. }
            | K::Tuple(_)
            | K::Project(..)
            | K::Inject(..)
            | K::EitherMatch(..)
            | K::If(..)
            | K::Succ(_)
            | K::Match(..)
            | K::Fold { .. }
            | K::Unfold { .. }
            | K::Is(..)
            | K::Field { .. }
            | K::TypeCase { .. }
            | K::Error(..)
            | K::Size(..)
            | K::Primitive(..) => drop(self.term_parts(term)),
        });
        term.clone()
    }

    fn ty(&mut self, ty: &Type) -> Type {
        self.are_found |= Mentions::of_type(ty).vars.contains(&self.param);
        ty.clone()
    }
}
