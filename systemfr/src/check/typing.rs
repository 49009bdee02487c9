//! The state that the typing rules share while they check one part of a program.
//!
//! Every rule is a method of [`Typing`]. This module has what they all use: a way to yield a verification condition,
//! a way to record a step of the derivation, and a way to refuse a term.

use ferritic_source::{Located, Span};

use super::error::{CheckError, CheckResult, ExpectedType, PrintedType};
use super::scope::Scope;
use super::{CheckOptions, Checked};
use crate::derivation::{Judgement, Step};
use crate::stack;
use crate::syntax::{Polarities, Program, Reason, Term, Type, Var};
use crate::vc::Vc;

/// One run of the rules. What is known at a point of the program is not here but in a [`Scope`], which the rules pass
/// down, so that what one branch learns cannot reach another.
pub(super) struct Typing<'c> {
    pub program: &'c Program,
    pub options: CheckOptions,
    pub polarities: &'c Polarities,
    /// The top-level function under which the conditions are reported.
    function: Var,
    /// How many rules have begun and not yet ended.
    depth: usize,
    /// Whether a field of a `fold` is being checked for the index zero, where an abstraction is not looked into.
    pub is_at_index_zero: bool,
    /// The indices, by address, that are shown to be natural only after the preconditions of their signature.
    pub postponed_indices: Vec<usize>,
    /// What the rules have yielded so far.
    pub checked: Checked,
}

impl<'c> Typing<'c> {
    pub fn new(program: &'c Program, options: CheckOptions, function: Var) -> Typing<'c> {
        Typing {
            program,
            options,
            polarities: program.polarities(),
            function,
            depth: 0,
            is_at_index_zero: false,
            postponed_indices: Vec::new(),
            checked: Checked::default(),
        }
    }

    /// Yields the condition that `goal` holds in the scope. The paper draws such a premise in a box.
    pub fn require(&mut self, scope: &Scope, goal: Term, reason: Reason, site: Span) {
        self.derive(|| Judgement::Condition(goal.clone()), |this| this.rule(reason.kind.name()));
        self.checked.vcs.push(Vc { function: self.function, reason, site, context: scope.context.clone(), goal });
    }

    /// Runs rules and drops what they yield. This is for typing a term a second time only to learn its type, when its
    /// conditions were yielded where it was written.
    pub fn without_conditions<T>(&mut self, rules: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::take(&mut self.checked);
        let result = rules(self);
        self.checked = before;
        result
    }

    /// Runs rules with [`Typing::is_at_index_zero`] set or cleared.
    pub fn at_index_zero<T>(&mut self, is_at_zero: bool, rules: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_at_index_zero, is_at_zero);
        let result = rules(self);
        self.is_at_index_zero = before;
        result
    }

    /// Runs a rule as one step of the derivation. The rule gives the step its label by calling [`Typing::rule`].
    pub fn derive<T>(&mut self, judgement: impl FnOnce() -> Judgement, rule: impl FnOnce(&mut Self) -> T) -> T {
        if self.options.derivation {
            self.checked.derivation.push(Step { depth: self.depth, rule: "", judgement: judgement() });
        }
        self.depth += 1;
        let result = stack::with_room(|| rule(self));
        self.depth -= 1;
        result
    }

    /// Records a step whose premises are the steps from a position on, for a rule that is seen to apply only afterwards.
    pub fn conclude_from(&mut self, first_premise: usize, rule: &'static str, judgement: impl FnOnce() -> Judgement) {
        if self.options.derivation {
            self.checked.derivation[first_premise..].iter_mut().for_each(|premise| premise.depth += 1);
            self.checked.derivation.insert(first_premise, Step { depth: self.depth, rule, judgement: judgement() });
        }
    }

    /// Labels the current step with the name of a rule.
    pub fn rule(&mut self, name: &'static str) {
        if let Some(step) = self.current_step() {
            step.rule = name;
        }
    }

    /// Completes the current step with the type that it inferred.
    pub fn record_inferred(&mut self, ty: &Type) {
        if let Some(Step { judgement: Judgement::Infer(_, inferred), .. }) = self.current_step() {
            *inferred = Some(ty.clone());
        }
    }

    /// The step of the innermost rule that is running, if a derivation is being recorded.
    fn current_step(&mut self) -> Option<&mut Step> {
        self.checked.derivation.iter_mut().rev().find(|step| step.depth + 1 == self.depth)
    }

    /// Refuses the term at `site`, whose type is not what the rule needs.
    pub fn mismatch<T>(&self, site: Span, expected: ExpectedType, found: &Type) -> CheckResult<T> {
        Err(Located::new(site, CheckError::Mismatch { expected, found: self.printed(found) }))
    }

    pub fn printed(&self, ty: &Type) -> PrintedType {
        PrintedType::new(self.program, ty)
    }
}
