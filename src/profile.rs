//! Where the time of a run went, by stage and by function.

use std::fmt::Write;

use indexmap::IndexMap;
use serde::Serialize;

use crate::Report;
use crate::verify::Obligations;

const FUNCTIONS_SHOWN: usize = 20;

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
    fn total(&self) -> f64 {
        self.check + self.measures + self.solve
    }
}

/// The slowest first.
pub(crate) fn by_function(report: &Report, obligations: &Obligations) -> Vec<FunctionProfile> {
    let mut profiles: IndexMap<&str, FunctionProfile> = IndexMap::new();
    for (name, effort) in &obligations.efforts {
        let profile = profiles.entry(name.name.as_str()).or_default();
        profile.check += effort.check.as_secs_f64();
        profile.measures += effort.measures.as_secs_f64();
    }
    for vc in &report.vcs {
        let profile = profiles.entry(&vc.function).or_default();
        profile.conditions += 1;
        profile.cached += usize::from(vc.cached);
        profile.solve += vc.seconds;
        if vc.seconds >= profile.slowest {
            (profile.slowest, profile.slowest_line) = (vc.seconds, vc.location.line);
        }
    }
    let named = profiles.into_iter().map(|(name, profile)| FunctionProfile { function: name.into(), ..profile });
    let mut profiles: Vec<FunctionProfile> = named.collect();
    profiles.sort_by(|left, right| right.total().total_cmp(&left.total()));
    profiles
}

impl Report {
    /// Two tables, in milliseconds; empty unless [`crate::Options::profile`] was set.
    pub fn profile_to_text(&self) -> String {
        let Some(profiles) = &self.profile else { return String::new() };
        let (time, mut text) = (self.seconds, String::from("stage           ms\n"));
        let stages = ["frontend", "desugar", "check", "measures", "solve"];
        for (stage, seconds) in stages.iter().zip([time.frontend, time.desugar, time.check, time.measures, time.solve])
        {
            _ = writeln!(text, "{stage:<9}{:9.1}", seconds * 1e3);
        }
        text += "\n total ms    check measures    solve   VCs cached  function (line of its slowest VC)\n";
        for it in profiles.iter().take(FUNCTIONS_SHOWN) {
            let times = [it.total(), it.check, it.measures, it.solve].map(|seconds| format!("{:9.1}", seconds * 1e3));
            let line = if it.conditions > 0 { format!(" ({})", it.slowest_line) } else { String::new() };
            _ = writeln!(text, "{}{:6}{:7}  {}{line}", times.concat(), it.conditions, it.cached, it.function);
        }
        if profiles.len() > FUNCTIONS_SHOWN {
            _ = writeln!(text, "and {} faster functions, which --format=json lists", profiles.len() - FUNCTIONS_SHOWN);
        }
        text + "\n"
    }
}
