//! Tries an induction that the user did not ask for, on a lemma that is stuck.
//!
//! The guess is a recursive copy of the lemma, which first calls itself on smaller inputs and then goes on as the lemma
//! does. For `def zero(xs: List) = (xs ++ Nil() == xs).holds` it is
//!
//! ```text
//! def copy(xs: List) = { decreases(xs); if (xs is Cons) copy(xs.tail); xs ++ Nil() == xs }.holds
//! ```
//!
//! Once the copy is accepted, termination included, it is a lemma like any other. The stuck condition is then proved
//! with the same calls of it, the hypotheses, as hints. The checker checks that step, so nothing rests on the copy
//! being a faithful one.

mod recursion_pattern;
mod schemes;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use ferritic_systemfr::syntax::{Function, Group, Term, Var};
use ferritic_systemfr::vc::Vc;
use rustc_hash::FxHashMap;

use crate::decider::Decider;
use crate::guess::{self, Accepted, Allowance, Edit};
use crate::measures;
use crate::settings::Settings;
use crate::termination::may_be_called;
use schemes::Candidate;

pub use schemes::InductionScheme;

/// One pass over all the candidate inductions for a lemma.
struct Round {
    /// It starts when the direct proof has taken this much work.
    after_units: u64,
    /// The work for each condition of a candidate.
    milliseconds: u64,
}

/// Most lemmas that need induction yield to a quick round, so that comes long before the direct proof's limit.
const ROUNDS: [Round; 2] =
    [Round { after_units: 200_000, milliseconds: 40 }, Round { after_units: 2_000_000, milliseconds: 400 }];

/// An induction whose copy of the lemma was accepted.
struct Found {
    scheme: InductionScheme,
    copy: Accepted,
    hypotheses: Vec<Term>,
}

/// What each round found for one lemma, once it has been made. The lemma's conditions share it.
type RoundResults = [OnceLock<Option<Found>>; ROUNDS.len()];

/// The lemmas of a program: the user's functions that are not recursive already.
#[derive(Default)]
pub(crate) struct Inductions(FxHashMap<Var, RoundResults>);

/// The rounds of induction that one condition has yet to ask for.
pub(crate) struct PendingRounds<'a> {
    decider: &'a Decider<'a>,
    settings: &'a Settings,
    vc: &'a Vc,
    lemma: &'a Function,
    results: &'a RoundResults,
    next_round: usize,
    /// The end of the condition's own time.
    deadline: Option<Instant>,
}

impl Inductions {
    pub fn of(decider: &Decider) -> Inductions {
        let groups = decider.program.groups().filter(|group| group.index.is_none());
        let lemmas = groups.flat_map(|group| &group.functions).filter(|function| !function.library);
        Inductions(lemmas.map(|lemma| (lemma.name, RoundResults::default())).collect())
    }

    /// `None` if the condition is not a lemma's.
    pub fn rounds_for<'a>(
        &'a self,
        vc: &'a Vc,
        decider: &'a Decider,
        settings: &'a Settings,
    ) -> Option<PendingRounds<'a>> {
        let results = self.0.get(&vc.function)?;
        let lemma = decider.program.function(vc.function)?;
        let deadline = settings.limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Some(PendingRounds { decider, settings, vc, lemma, results, next_round: 0, deadline })
    }
}

impl PendingRounds<'_> {
    /// Makes the rounds that are left, until one proves the condition.
    pub fn make_all(&mut self) -> Option<InductionScheme> {
        self.make_due(u64::MAX)
    }

    /// Makes the rounds that are due once the direct proof has taken this much work, until one proves the condition.
    pub fn make_due(&mut self, spent: u64) -> Option<InductionScheme> {
        while let Some(round) = ROUNDS.get(self.next_round).filter(|round| round.after_units <= spent) {
            let limits = self.settings.brief_limits(round.milliseconds);
            let allowance = Allowance { limits, deadline: self.deadline, cache: self.decider.cache() };
            // A round must not fork: while it waited, its thread could take up a condition that waits for the round.
            let found = self.results[self.next_round].get_or_init(|| self.first_accepted(&allowance));
            self.next_round += 1;
            if let Some(Found { scheme, copy, hypotheses }) = found
                && copy.proves(self.vc, hypotheses, &allowance)
                && may_be_called(self.decider.program, &[self.lemma.name], self.settings, self.decider.cache())
            {
                return Some(scheme.clone());
            }
        }
        None
    }

    fn first_accepted(&self, allowance: &Allowance) -> Option<Found> {
        for Candidate { scheme, copy, hypotheses } in schemes::candidates(self.decider.program, self.lemma) {
            if allowance.is_spent() {
                break;
            }
            if let Ok(copy) = guess::accept(self.decider.program, &self.edits_for(copy), allowance) {
                return Some(Found { scheme, copy, hypotheses });
            }
        }
        None
    }

    /// Adds the copy. If it follows a recursion with no measure, one is looked for, which may take more edits.
    fn edits_for(&self, copy: Group) -> Vec<Edit> {
        let (name, has_measure) = (copy.functions[0].name, !copy.functions[0].signature.measure.is_empty());
        let add = |group| Edit::Add { group, before: Some(self.lemma.name) };
        let unmeasured = vec![add(Arc::new(copy))];
        if has_measure {
            return unmeasured;
        }
        let program = guess::apply_to_slice(self.decider.program, &unmeasured);
        let inferred = measures::infer(&Decider::new(&program, self.decider.cache()), &[name], self.settings);
        let edits = inferred.edits.into_iter().map(|edit| match edit {
            Edit::Annotate(measured_copy) => add(measured_copy),
            Edit::Add { .. } | Edit::Strengthen(_) => edit,
        });
        edits.collect()
    }
}
