//! What a run may be asked to do.

use std::path::PathBuf;
use std::time::Duration;

use ferritic_solver::{Cancellation, Limits};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// For each verification condition.
    pub timeout: Option<Duration>,
    /// A budget of solver work for each verification condition, which unlike a timeout is the same on any machine.
    pub resource_limit: Option<u64>,
    pub seed: u32,
    pub strict_arithmetic: bool,
    pub check_measures: Measures,
    pub infer_measures: Measures,
    /// The functions to verify, by the ends of their qualified names; all of them if empty.
    pub functions: Vec<String>,
    /// Worker threads; one for each core if `None`.
    pub jobs: Option<usize>,
    /// Whether to try induction on a lemma that is stuck.
    pub auto_induction: bool,
    /// Whether the first condition that is not proved leaves the rest `unknown`.
    pub fail_early: bool,
    /// Whether the first condition that is refuted leaves the rest `unknown`.
    pub fail_invalid: bool,
    /// The folder in which proofs are kept between runs, such as [`crate::default_cache_folder`]; by default, none.
    pub cache: Option<PathBuf>,
    /// Whether to fill [`crate::Report::profile`].
    pub profile: bool,
    /// Cancelling it makes the run leave its remaining conditions `unknown` and return.
    pub cancellation: Cancellation,
    /// The conditions nearest to this offset in the first file are decided first.
    pub(crate) cursor: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Measures {
    #[value(alias = "true")]
    Yes,
    #[value(alias = "false")]
    No,
    /// Termination, and nothing else.
    Only,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            timeout: Some(Duration::from_secs(10)),
            resource_limit: None,
            seed: 0,
            strict_arithmetic: true,
            check_measures: Measures::Yes,
            infer_measures: Measures::Yes,
            functions: Vec::new(),
            jobs: None,
            auto_induction: true,
            fail_early: false,
            fail_invalid: false,
            cache: None,
            profile: false,
            cancellation: Cancellation::default(),
            cursor: None,
        }
    }
}

impl Options {
    pub(crate) fn checks_termination(&self) -> bool {
        self.check_measures != Measures::No
    }

    pub(crate) fn checks_only_termination(&self) -> bool {
        self.check_measures == Measures::Only || self.checks_termination() && self.infer_measures == Measures::Only
    }

    pub(crate) fn limits(&self) -> Limits {
        let cancellation = self.cancellation.clone();
        Limits { timeout: self.timeout, resources: self.resource_limit, seed: self.seed, cancellation }
    }

    /// For a question that is given up after about this many milliseconds of work. The bound is on the work and not on
    /// the clock, so that the machine's load does not change the answer.
    pub(crate) fn brief_limits(&self, milliseconds: u64) -> Limits {
        const UNITS_PER_MILLISECOND: u64 = 2_000;
        let brief = milliseconds * UNITS_PER_MILLISECOND;
        Limits { resources: Some(self.resource_limit.map_or(brief, |limit| limit.min(brief))), ..self.limits() }
    }

    /// A final `_` stands for any rest of a name, as in `Sort._`.
    pub(crate) fn selects(pattern: &str, name: &str) -> bool {
        let tails = std::iter::once(name).chain(name.match_indices('.').map(|(dot, _)| &name[dot + 1..]));
        let mut tails = tails.filter(|tail| !tail.is_empty());
        match pattern.strip_suffix('_').filter(|prefix| prefix.is_empty() || prefix.ends_with('.')) {
            Some(prefix) => tails.any(|tail| tail.starts_with(prefix)),
            None => tails.any(|tail| tail == pattern),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_selects_whole_parts_of_a_name() {
        assert!(Options::selects("insert", "Sort.insert"));
        assert!(Options::selects("Sort._", "Sort.List.size"));
        assert!(!Options::selects("sert", "Sort.insert"));
        assert!(!Options::selects("Sort", "Sort.insert"));
    }
}
