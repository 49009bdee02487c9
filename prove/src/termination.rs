//! Shows that the code which a guess would call ends, in a run that does not ask for termination.
//!
//! Without termination, a contract holds only of the calls that return. A guess makes calls that the program does not,
//! as an induction does on smaller inputs. If one of those never returned, its contract could be `false`.

use ferritic_systemfr::graph::{Node, slice};
use ferritic_systemfr::syntax::{Kind, Program, Var};

use crate::cache::ProofCache;
use crate::decider::Decider;
use crate::obligations::{Obligations, Selection};
use crate::settings::{Checks, Settings};

/// The work for each condition.
const MILLISECONDS: u64 = 400;

/// Whether a guess may call these functions. It always may if the run checks that they end.
pub fn may_be_called(program: &Program, functions: &[Var], settings: &Settings, cache: Option<&ProofCache>) -> bool {
    if settings.checks.include_termination() {
        return true;
    }
    let reached = slice(program, functions.iter().copied().map(Node::Function));
    let settings = Settings { checks: Checks::OnlyTermination, infer_measures: true, ..settings.clone() };
    let everything = Selection { selects: &|_| true, derivations: false };
    let Ok(obligations) = Obligations::of(reached, everything, &settings, cache) else { return false };
    let decider = Decider::new(&obligations.program, cache);
    let limits = settings.brief_limits(MILLISECONDS);
    obligations.vcs().all(|vc| vc.reason.kind != Kind::MeasureMissing && decider.proves(vc, &limits))
}
