//! Where the time of a run went, by function.

use ferritic_prove::Obligations;
use indexmap::IndexMap;
use serde::Serialize;

use super::condition::Condition;

/// Seconds on one worker thread, so with several their sum may exceed the run's.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct FunctionProfile {
    pub function: String,
    pub conditions: usize,
    /// How many of the conditions an earlier run had proved.
    pub cached: usize,
    pub check: f64,
    /// Of a recursive group, counted for its first function.
    pub measures: f64,
    pub solve: f64,
    /// The line of the condition that took longest.
    pub slowest_line: usize,
    #[serde(skip)]
    slowest: f64,
}

impl FunctionProfile {
    pub(crate) fn total(&self) -> f64 {
        self.check + self.measures + self.solve
    }
}

/// The slowest first.
pub(crate) fn profile_by_function(vcs: &[Condition], obligations: &Obligations) -> Vec<FunctionProfile> {
    let mut profiles: IndexMap<&str, FunctionProfile> = IndexMap::new();
    for (name, times) in obligations.times_by_function() {
        let profile = profiles.entry(name.name.as_str()).or_default();
        profile.check += times.check.as_secs_f64();
        profile.measures += times.measures.as_secs_f64();
    }
    for vc in vcs {
        let profile = profiles.entry(&vc.function).or_default();
        profile.conditions += 1;
        profile.cached += usize::from(vc.cached);
        profile.solve += vc.seconds;
        if vc.seconds >= profile.slowest {
            profile.slowest = vc.seconds;
            profile.slowest_line = vc.location.line;
        }
    }
    let named = profiles.into_iter().map(|(name, profile)| FunctionProfile { function: name.into(), ..profile });
    let mut profiles: Vec<FunctionProfile> = named.collect();
    profiles.sort_by(|left, right| right.total().total_cmp(&left.total()));
    profiles
}
