//! Encodes a verification condition itself: each entry of its context in order, and then the negation of its goal.
//! Everything else that the encoder does is reached from here, at once or by a job.

use ferritic_systemfr::vc::{Entry, Vc};

use super::env::{SymbolicBinding, SymbolicEnv};
use super::relevance::Relevance;
use super::{Encoded, Encoder, InputCase};
use crate::formula::{Sort, SortKind};
use crate::tuning;

impl Encoder<'_> {
    /// Supposes that the context holds and the goal is false. If that is absurd on its face, the result is
    /// [`NoFormula::Unreachable`](super::NoFormula::Unreachable), and the condition is proved.
    pub fn suppose_broken(&mut self, vc: &Vc, case: &InputCase) -> Encoded<()> {
        self.features = self.program.features_of(vc.function);
        self.positive_index = self.features.indices.then(|| (vc.function, self.formulas.number(Sort::INT, 1)));
        if self.costs.is_focused() {
            self.relevance = Relevance::to_goal(&vc.goal);
        }
        let mut env = SymbolicEnv::default();
        let entries = vc.context.entries();
        let count = entries.len();
        for (at, entry) in entries.into_iter().enumerate() {
            let is_recent = count - at <= tuning::RECENT_ENTRIES;
            self.relevance.current = if is_recent { 1 } else { tuning::DISTANCE_OF_CONTEXT };
            self.reset_inlining_limits();
            let outcome = self.context_entry(entry, case, &mut env);
            self.omit_if_unsupported(outcome)?;
        }
        self.reset_inlining_limits();
        self.relevance.current = 0;
        self.assume_false(&vc.goal, &mut env)?;
        self.schedule_new_pairs()
    }

    /// Binds the entry's variable even if it fails, since later entries are still encoded.
    fn context_entry(&mut self, entry: &Entry, case: &InputCase, env: &mut SymbolicEnv) -> Encoded<()> {
        match entry {
            Entry::TypeVar(var) => {
                let sort = self.formulas.sorts.intern(SortKind::Var(*var));
                // A field at the index zero, or a `forall` over nothing, has the sort of a type without being in it.
                let has_outsiders = self.features.indices || self.features.forall_types;
                let ty = if has_outsiders { self.unknown_type(sort) } else { self.plain_type(sort) };
                env.set(*var, SymbolicBinding::Type(ty));
                Ok(())
            }
            Entry::Declare(var, ty) => {
                let sort = self.sort_of(ty, env);
                let value = self.next_input(sort, case)?;
                self.inputs.push((*var, value));
                self.offer_to_quantifiers(value);
                self.note_declared_type(*var, ty, env);
                let outcome = self.assume_type(value, ty, env);
                // An object is then one formula, whether it is written as `this` or by its name.
                let constant =
                    self.known_constructor(value).and_then(|known| self.formulas.without_fields(sort, known));
                let value = constant.or_else(|| self.formulas.only_value(sort)).unwrap_or(value);
                env.set(*var, SymbolicBinding::Value(value));
                outcome
            }
            Entry::Define(var, ty, term) => {
                let value = self.annotated_term(term, Some(ty), env);
                env.set(*var, value.map_or(SymbolicBinding::Unknown, SymbolicBinding::Value));
                self.offer_to_quantifiers(value?);
                Ok(())
            }
            Entry::Assume(condition) => self.assume_true(condition, env),
            Entry::Functions(group) => {
                self.bind_group(group, env);
                Ok(())
            }
        }
    }
}
