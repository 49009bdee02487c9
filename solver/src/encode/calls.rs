//! Encodes calls of named functions. A call is replaced by its body if that is small and not recursive. Any other call
//! is an uninterpreted application, and what is known of it comes in three parts, each of which can be a job: its
//! contract, the value of its body, and the proof in its body.

use ferritic_systemfr::syntax::{Body, Term, TermKind};

use super::env::SymbolicEnv;
use super::instances::{ContractKind, FunctionInstance, InstanceId};
use super::jobs::Job;
use super::path_cache::PathQuestion;
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{SmtExpr, Sort};
use crate::tuning::Cost;

/// How much of a function's body is being encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BodyMode {
    Whole,
    /// Only what decides its value. Preconditions, assertions, invariants and the contracts of inlined calls are
    /// skipped. If any has been, a [`Job::Proof`] will come back for it.
    ValueOnly {
        has_skipped: bool,
    },
}

impl BodyMode {
    const VALUE_ONLY: BodyMode = BodyMode::ValueOnly { has_skipped: false };

    pub fn is_value_only(self) -> bool {
        matches!(self, BodyMode::ValueOnly { .. })
    }
}

impl Encoder<'_> {
    /// Says whether to skip a fact that does not bear on values, and if so notes that one was skipped.
    pub(super) fn skip_if_value_only(&mut self) -> bool {
        if let BodyMode::ValueOnly { has_skipped } = &mut self.body_mode {
            *has_skipped = true;
        }
        self.body_mode.is_value_only()
    }

    /// The result of a call that a run reaches here.
    pub(super) fn call(&mut self, id: InstanceId, mut args: Vec<SmtExpr>) -> Encoded {
        let instance = self.instances.get(id);
        self.coerce_all(&mut args, &instance.params);
        let question = PathQuestion::call(id, &args, self.body_mode);
        if let Some(result) = self.path_cache.get(&question) {
            // If only its value was wanted the first time, its other facts are being skipped this time too.
            self.skip_if_value_only();
            return Ok(result);
        }
        let result = if self.should_replace_by_body(&instance, &args) {
            self.inlined(|this| this.replace_by_body(&instance, &args))?
        } else {
            self.uninterpreted_call(id, &instance, &args)?
        };
        self.path_cache.insert_if_new(question, result);
        Ok(result)
    }

    fn replace_by_body(&mut self, instance: &FunctionInstance, args: &[SmtExpr]) -> Encoded {
        let mut env = self.instance_env(instance, args);
        let result = self.enter_body(instance, &mut env)?.expect("only visible bodies are inlined");
        if instance.contract != ContractKind::Nothing && !self.skip_if_value_only() {
            self.assume_type(result, &instance.function().signature.result, &mut env)?;
        }
        Ok(result)
    }

    fn uninterpreted_call(&mut self, id: InstanceId, instance: &FunctionInstance, args: &[SmtExpr]) -> Encoded {
        let mut result = self.call_formula(instance, args);
        self.record_use(result);
        self.pair_by_lambda(instance, result);
        if !instance.telling_requirements.is_empty() {
            self.schedule(Job::Requirements(id, args.to_vec()));
        }
        let has_visible_body = instance.value_only_body().is_some();
        if instance.result == Sort::UNIT || !has_visible_body {
            // There is no value to unfold, but there may be other facts.
            if has_visible_body || !instance.function().signature.requires.is_empty() {
                self.schedule(Job::Proof(id, args.to_vec()));
            }
        } else if self.should_unfold_at_once(instance, args) {
            result = self.unfolded_at_once(instance, args, |this| this.unfold_value(id, args))?;
        } else {
            self.schedule(Job::Body(id, args.to_vec()));
        }
        self.assume_or_schedule_contract(id, instance.contract, args)?;
        Ok(if instance.result == Sort::UNIT { SmtExpr::UNIT } else { result })
    }

    fn assume_or_schedule_contract(&mut self, id: InstanceId, contract: ContractKind, args: &[SmtExpr]) -> Encoded<()> {
        // The calls in a contract are patterns too: what it says of a quantified variable may be what the rest of the
        // condition speaks of.
        let is_seeking_patterns = self.is_dry_run() && !self.inlining.is_for_script;
        match contract {
            ContractKind::Nothing => Ok(()),
            ContractKind::Simple => self.unfold_contract(id, args),
            ContractKind::Complex if is_seeking_patterns && !self.inlining.is_in_contract => {
                self.inlining.is_in_contract = true;
                let outcome = self.unfold_contract(id, args);
                self.inlining.is_in_contract = false;
                outcome
            }
            ContractKind::Complex => {
                self.schedule(Job::Contract(id, args.to_vec()));
                Ok(())
            }
        }
    }

    /// What a [`Job::Body`] for this instance costs beyond the job that led to it.
    pub(super) fn body_cost(&self, id: InstanceId) -> Cost {
        let instance = self.instances.get(id);
        if instance.is_lemma() && self.body_mode.is_value_only() {
            return self.costs.proof;
        }
        match instance.contract {
            ContractKind::Complex => self.costs.body_behind_contract,
            ContractKind::Nothing | ContractKind::Simple if instance.is_recursive() => self.costs.definition,
            ContractKind::Nothing | ContractKind::Simple => self.costs.helper,
        }
    }

    /// Assumes that the result of a call has its type.
    pub(super) fn unfold_contract(&mut self, id: InstanceId, args: &[SmtExpr]) -> Encoded<()> {
        let instance = self.instances.get(id);
        let cached = |mode| self.path_cache.get(&PathQuestion::call(id, args, mode));
        // A result that is known already, such as `Cons(x, rest)`, lets the contract simplify.
        let result = if instance.result == Sort::UNIT {
            SmtExpr::UNIT
        } else if let Some(result) = cached(BodyMode::Whole).or_else(|| cached(BodyMode::VALUE_ONLY)) {
            result
        } else {
            self.call_formula(&instance, args)
        };
        let mut env = self.instance_env(&instance, args);
        self.assume_type(result, &instance.function().signature.result, &mut env)
    }

    /// Assumes the parts of a call's precondition that speak of what the goal does.
    pub(super) fn assume_telling_requirements(&mut self, id: InstanceId, args: &[SmtExpr]) -> Encoded<()> {
        let instance = self.instances.get(id);
        let mut env = self.instance_env(&instance, args);
        let requires = &instance.function().signature.requires;
        instance.telling_requirements.iter().try_for_each(|at| self.assume_true(&requires[*at].holds, &mut env))
    }

    /// As [`Encoder::unfold_call`], for the value only. The rest of the body is left to a job.
    pub(super) fn unfold_value(&mut self, id: InstanceId, args: &[SmtExpr]) -> Encoded {
        let outer_mode = self.body_mode;
        self.body_mode = BodyMode::VALUE_ONLY;
        let result = self.unfold_call(id, args);
        let has_skipped = self.body_mode == BodyMode::ValueOnly { has_skipped: true };
        self.body_mode = outer_mode;
        if has_skipped {
            self.schedule(Job::Proof(id, args.to_vec()));
        }
        result
    }

    /// Equates a call with its body, if proofs may see that, and gives its value.
    pub(super) fn unfold_call(&mut self, id: InstanceId, args: &[SmtExpr]) -> Encoded {
        let instance = self.instances.get(id);
        let call = self.call_formula(&instance, args);
        let mut env = self.instance_env(&instance, args);
        match self.with_open_call(&instance, args, |this| this.enter_body(&instance, &mut env))? {
            Some(value) => self.assume_equal(call, value),
            None => Ok(call),
        }
    }

    /// Assumes the precondition, and gives the value of the body if proofs may see it.
    pub(super) fn enter_body(
        &mut self,
        instance: &FunctionInstance,
        env: &mut SymbolicEnv,
    ) -> Encoded<Option<SmtExpr>> {
        let function = instance.function();
        for requirement in &function.signature.requires {
            if !self.skip_if_value_only() {
                let outcome = self.assume_true(&requirement.holds, env);
                self.omit_if_unsupported(outcome)?;
            }
        }
        let (Body::Visible(whole), Some(value_only)) = (&function.body, instance.value_only_body()) else {
            return Ok(None);
        };
        let body = if value_only.is_shortened && self.skip_if_value_only() { &value_only.term } else { whole };
        let result = self.body(function, body, env)?;
        Ok(Some(self.coerce(result, instance.result)))
    }

    /// The value of a term. If it is a call, it is equated with the body even of an opaque function, and even through a
    /// function that only forwards to one.
    pub(super) fn reveal(&mut self, term: &Term, env: &mut SymbolicEnv) -> Encoded {
        let TermKind::Apply(callee, args) = term.kind() else { return self.term(term, env) };
        let Some(id) = self.named_function(callee, env)? else { return self.term(term, env) };
        let instance = self.instances.get(id);
        let mut args = self.terms(args, env)?;
        self.coerce_all(&mut args, &instance.params);
        let result = self.call(id, args.clone())?;
        if !self.may_inline() {
            self.note_omission(Inexpressible::RevealTooDeep);
            return Ok(result);
        }
        let mut body_env = self.instance_env(&instance, &args);
        let value = match &instance.function().body {
            Body::Opaque(body) => self.inlined(|this| this.body(instance.function(), body, &mut body_env))?,
            Body::Visible(body) if !instance.is_recursive() && matches!(body.kind(), TermKind::Apply(..)) => {
                self.inlined(|this| this.reveal(body, &mut body_env))?
            }
            Body::Visible(_) | Body::Trusted => result,
        };
        self.assume_equal(result, value)
    }
}
