//! Decides which calls are encoded on the spot and not left to a job. Inlining saves a round of checks for each call
//! and lets the simplifier see through it, but it must end soon, so it is bounded in depth and in steps.

use super::Encoder;
use super::instances::FunctionInstance;
use super::path_cache::{CacheMark, PathQuestion};
use crate::formula::{SmtExpr, SortKind, SymbolId};
use crate::tuning;

/// What is being inlined, and how much more may be. The allowances are for one job, or one entry of the context.
#[derive(Default)]
pub struct InliningState {
    /// How many inlined bodies enclose the term that is being evaluated.
    depth: u32,
    /// The count of the encoder's steps at which inlining stops.
    last_step: u64,
    recursive_calls_left: u32,
    /// The calls that are being equated with their bodies, outermost first.
    open_calls: Vec<OpenCall>,
    /// Whether a dry run is inside a contract that leads to further calls. It does not follow their contracts in turn.
    pub is_in_contract: bool,
    /// Whether the condition is being written as a script, which leaves all recursion to its own definitions.
    pub is_for_script: bool,
}

/// A call whose body is being encoded.
struct OpenCall {
    symbol: SymbolId,
    first_tested_arg: Option<SmtExpr>,
    /// What was known, and the path, when it began.
    mark: CacheMark,
    path: SmtExpr,
}

impl Encoder<'_> {
    pub(super) fn reset_inlining_limits(&mut self) {
        self.inlining.last_step = self.steps + tuning::MOST_INLINED_STEPS;
        self.inlining.recursive_calls_left =
            if self.inlining.is_for_script { 0 } else { tuning::MOST_INLINED_RECURSIVE_CALLS };
    }

    pub(super) fn may_inline(&self) -> bool {
        self.inlining.depth < tuning::DEEPEST_INLINING && self.steps < self.inlining.last_step
    }

    /// Runs `inside` as one more level of inlining.
    pub(super) fn inlined<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.steps += 1;
        self.inlining.depth += 1;
        let result = inside(self);
        self.inlining.depth -= 1;
        result
    }

    /// As [`Encoder::inlined`], for a call that [`Encoder::should_unfold_at_once`] has accepted.
    pub(super) fn unfolded_at_once<T>(
        &mut self,
        instance: &FunctionInstance,
        args: &[SmtExpr],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.cost += tuning::INLINED_RECURSION_COST;
        // A descent ends with the value that is written out, so only the steps need bound it.
        let result = if self.descends(instance, args) {
            inside(self)
        } else {
            self.inlining.recursive_calls_left -= 1;
            self.inlined(inside)
        };
        self.cost -= tuning::INLINED_RECURSION_COST;
        result
    }

    /// Whether a call follows a constructed value down from the call around it. A part of a formula is older than the
    /// whole.
    fn descends(&self, instance: &FunctionInstance, args: &[SmtExpr]) -> bool {
        let innermost = self.inlining.open_calls.iter().rfind(|call| call.symbol == instance.symbol);
        let both = instance.first_tested_arg(args).zip(innermost.and_then(|call| call.first_tested_arg));
        both.is_some_and(|(part, whole)| part < whole && self.formulas.constructor_of(part).is_some())
    }

    /// Runs `inside`, which encodes the body of this call, with the call among the open ones.
    pub(super) fn with_open_call<T>(
        &mut self,
        instance: &FunctionInstance,
        args: &[SmtExpr],
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.inlining.open_calls.push(OpenCall {
            symbol: instance.symbol,
            first_tested_arg: instance.first_tested_arg(args),
            mark: self.path_cache.mark(),
            path: self.path,
        });
        let result = inside(self);
        self.inlining.open_calls.pop();
        result
    }

    /// Whether to replace a call by its body, so that its symbol does not appear at all.
    pub(super) fn should_replace_by_body(&self, instance: &FunctionInstance, args: &[SmtExpr]) -> bool {
        let Some(value_only) = instance.value_only_body() else { return false };
        if instance.is_recursive() || !self.may_inline() {
            return false;
        }
        let wants_value_only = self.body_mode.is_value_only();
        // The value of a lemma is `true`, and its body is a statement that may never be needed.
        if wants_value_only && instance.is_lemma() {
            return false;
        }
        let size = if wants_value_only { value_only.size } else { instance.group.size };
        let is_handed_lambda = args.iter().any(|arg| self.formulas.holds_lambda(*arg));
        // Only a read that sees the entries of a constant table can search them, however many there are.
        let is_constant_table = args.is_empty()
            && matches!(
                self.formulas.sorts.kind(instance.result),
                SortKind::Array(_) | SortKind::Map(..) | SortKind::Set(_)
            );
        // Recursion on a list that is written out simply runs.
        let is_constant_data = args.is_empty() && !instance.group.has_calls && !self.costs.is_focused();
        let largest =
            if self.costs.is_focused() { tuning::LARGEST_INLINED_IN_FOCUS } else { tuning::LARGEST_ALWAYS_INLINED };
        is_constant_table
            || is_constant_data
            || size <= largest
            || (is_handed_lambda && size <= tuning::LARGEST_INLINED_WITH_LAMBDA)
    }

    /// Whether to equate a call with its body here and now, as for `length(Cons(x, xs))`.
    pub(super) fn should_unfold_at_once(&self, instance: &FunctionInstance, args: &[SmtExpr]) -> bool {
        let is_small = instance.value_only_body().is_some_and(|body| body.size <= tuning::LARGEST_INLINED_WHEN_DECIDED);
        let is_allowed = self.inlining.recursive_calls_left > 0 && self.may_inline() && !self.is_dry_run();
        is_small && is_allowed && !instance.is_lemma() && self.makes_progress(instance, args)
    }

    /// Whether the call's first test is decided, in a way that the recursion cannot keep up for ever.
    fn makes_progress(&self, instance: &FunctionInstance, args: &[SmtExpr]) -> bool {
        let Some(tested) = instance.first_tested_arg(args) else { return false };
        let is_constructed = self.formulas.constructor_of(tested).is_some();
        let is_evident = is_constructed || self.formulas.is_literal(tested);
        let question = PathQuestion::Constructor(tested);
        let enclosing = || self.inlining.open_calls.iter().filter(|call| call.symbol == instance.symbol);
        let (Some(outermost), Some(innermost)) = (enclosing().next(), enclosing().next_back()) else {
            return is_evident || self.path_cache.get(&question).is_some();
        };
        if enclosing().any(|call| call.first_tested_arg == Some(tested)) {
            return false;
        }
        // What the recursion's own tests have taught does not count. A body that tests `l.tail` before it recurs on it
        // would otherwise decide the test of each next call.
        let was_known_before = self.path_cache.was_known_at(&question, outermost.mark);
        // With no undecided test since the last call, this is plain evaluation, which does not branch.
        let is_plain_evaluation = is_evident && innermost.path == self.path;
        was_known_before || self.descends(instance, args) || is_plain_evaluation
    }
}
