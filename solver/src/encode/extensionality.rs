//! Relates two calls that differ only in a lambda, where the function does nothing with that lambda but apply it.
//!
//! Lambdas of different shapes are different values, so nothing else says that `l.forall(x => !p(x))`, with
//! `y => y > 0` for `p`, is `l.forall(x => !(x > 0))`. But the runs of two such calls are alike until the lambdas first
//! give different results. So if the calls differ, there is an argument at which both lambdas are applied, and differ.

use ferritic_systemfr::syntax::{Body, DataType, Mentions, Program, Rewriter, Term, TermKind as K, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::env::SymbolicBinding;
use super::instances::FunctionInstance;
use super::jobs::Job;
use super::membership::MembershipMode;
use super::{Encoded, Encoder};
use crate::formula::{SmtExpr, Sort, SortKind, SymbolId};
use crate::stack::with_stack;
use crate::tuning;

/// For each function and each parameter of it that has been handed a lambda, those calls. It is
/// `None` if the function does more than apply that parameter.
#[derive(Default)]
pub struct CallsWithLambdas(FxHashMap<(SymbolId, usize), Option<Vec<ReachedCall>>>);

/// A call, and the path to it.
type ReachedCall = (SmtExpr, SmtExpr);

impl Encoder<'_> {
    /// Notes a call that a run reaches here, and pairs it with the earlier ones that have another lambda.
    pub(super) fn pair_by_lambda(&mut self, instance: &FunctionInstance, call: SmtExpr) {
        let SymbolicBinding::TopLevel(name) = instance.binding else { return };
        if self.program.keeps_closures_apart() || self.is_dry_run() || instance.result == Sort::UNIT {
            return;
        }
        for at in 0..self.formulas.args(call).len() {
            let arg = self.formulas.args(call)[at];
            if self.closure_of_lambda(arg).is_none() || !matches!(self.formulas.kind(arg), SortKind::Function(..)) {
                continue;
            }
            let first = || only_applies(self.program, name, at, &mut FxHashSet::default()).then(Vec::new);
            let Some(calls) = self.calls_with_lambdas.0.entry((instance.symbol, at)).or_insert_with(first) else {
                continue;
            };
            if calls.len() < tuning::MOST_PAIRED_CALLS {
                let earlier = calls.clone();
                calls.push((call, self.path));
                earlier.into_iter().for_each(|(other, path)| self.pair_calls([other, call], at, path));
            }
        }
    }

    /// The first call is reached on `path`, and the second here.
    fn pair_calls(&mut self, [first, second]: [SmtExpr; 2], at: usize, path: SmtExpr) {
        let mut args = self.formulas.paired_args(first, second);
        let (one, other) = args.remove(at);
        // Pairing all lambdas costs many easy proofs more than it gains. One that captures no function shows most of what
        // it does in its shape.
        let is_promising = args.iter().all(|(left, right)| left == right)
            && (self.captures_function(one) || self.captures_function(other));
        let formulas = &mut self.formulas;
        if one == other
            || formulas.signature(first) != formulas.signature(second)
            || !is_promising && !self.costs.is_focused()
        {
            return;
        }
        let same_result = formulas.equal(first, second);
        let mut conditions = vec![path, self.path, formulas.not(same_result)];
        conditions.extend(args.into_iter().map(|(left, right)| formulas.equal(left, right)));
        let have_parted = formulas.all(conditions);
        self.schedule_at(Job::Differ(one.min(other), one.max(other)), have_parted, self.cost);
    }

    fn captures_function(&self, lambda: SmtExpr) -> bool {
        self.formulas.args(lambda).iter().any(|capture| matches!(self.formulas.kind(*capture), SortKind::Function(..)))
    }

    /// Assumes that a run applies both lambdas to the same operands, with different results.
    pub(super) fn assume_lambdas_differ(&mut self, one: SmtExpr, other: SmtExpr) -> Encoded<()> {
        let SortKind::Function(sorts, _) = self.formulas.kind(one).clone() else { unreachable!("it is a function") };
        let operands: Vec<SmtExpr> = sorts.into_iter().map(|sort| self.formulas.fresh(sort)).collect();
        let mut results = Vec::new();
        for lambda in [one, other] {
            let (code, mut env) = self.closures.open(self.closure_of_lambda(lambda).expect("only lambdas are paired"));
            let K::Lambda(params, _) = code.term.kind() else { unreachable!("it has a function sort") };
            let in_domain = self.fit_params(MembershipMode::Assumed, &operands, params, &[], &mut env)?;
            self.assume(in_domain)?;
            results.push(self.apply(lambda, operands.clone())?);
        }
        let agree = self.equal(results[0], results[1])?;
        let disagree = self.formulas.not(agree);
        self.assume(disagree)
    }
}

/// Whether a top-level function does nothing with the parameter at this place but apply it, or hand it to another such
/// parameter. `assumed` holds the parameters that have been met, of which the same is being asked.
fn only_applies(program: &Program, name: Var, at: usize, assumed: &mut FxHashSet<(Var, usize)>) -> bool {
    let Some(function) = program.function(name) else { return false };
    let (Body::Visible(body) | Body::Opaque(body)) = &function.body else { return false };
    // No result depends on what a lemma does with a function, and the cache may not know its body.
    if *function.signature.result.unrefined() == Type::Unit || !assumed.insert((name, at)) {
        return true;
    }
    let mut uses = OtherUses { program, param: function.signature.params[at].var, assumed, found: false };
    uses.term(body);
    !uses.found
}

/// Looks for a use of a parameter that could see more of it than its results.
struct OtherUses<'a> {
    program: &'a Program,
    param: Var,
    assumed: &'a mut FxHashSet<(Var, usize)>,
    found: bool,
}

impl OtherUses<'_> {
    fn application(&mut self, callee: &Term, args: &[Term]) {
        if callee.as_var() != Some(self.param) {
            self.term(callee);
        }
        for (at, arg) in args.iter().enumerate() {
            match callee.as_callee() {
                Some((name, _)) if arg.as_var() == Some(self.param) => {
                    self.found |= !only_applies(self.program, name, at, self.assumed);
                }
                Some(_) | None => _ = self.term(arg),
            }
        }
    }
}

impl Rewriter for OtherUses<'_> {
    fn term(&mut self, term: &Term) -> Term {
        with_stack(|| match term.kind() {
            K::Apply(callee, args) => self.application(callee, args),
            // A closure keeps what it captures, and these types may be read.
            K::Var(_) | K::Lambda(..) | K::TypeLambda(..) | K::Fix(..) | K::Rec { .. } | K::TypeApply(..) => {
                self.found |= Mentions::of_term(term).has_any(&[self.param]);
            }
            K::ForAll(..) | K::Choose(..) | K::Member(..) | K::TypeCase { .. } | K::Instantiate(..) => {
                self.found |= Mentions::of_term(term).has_any(&[self.param]);
            }
            K::Literal(_) | K::Let { .. } | K::Tuple(_) | K::Project(..) | K::Inject(..) | K::EitherMatch(..) => {
                self.term_parts(term);
            }
            K::If(..) | K::Succ(_) | K::Match(..) | K::Error(..) | K::Refl(..) | K::Size(..) | K::Primitive(..) => {
                self.term_parts(term);
            }
            K::Fold { .. } | K::Unfold { .. } | K::Is(..) | K::Field { .. } => _ = self.term_parts(term),
        });
        term.clone()
    }

    /// Erasure drops every other type.
    fn ty(&mut self, ty: &Type) -> Type {
        ty.clone()
    }

    fn data_type(&mut self, ty: &DataType) -> DataType {
        ty.clone()
    }
}
