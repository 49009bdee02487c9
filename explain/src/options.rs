//! What a run may be asked to do, as a user of the library or of the command line says it.

use std::path::PathBuf;
use std::time::Duration;

use ferritic_frontend::Dialect;
use ferritic_prove::{Checks, Settings, StopAt};
use ferritic_solver::{Cancellation, Limits};

/// Start from [`Options::default`], which is what the command line does with no options, less the cache.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// For each verification condition.
    pub timeout: Option<Duration>,
    /// A budget of solver work for each verification condition, which unlike a timeout is the same on any machine.
    pub resource_limit: Option<u64>,
    /// Z3's random seed.
    pub seed: u32,
    /// The dialect of every file. If `None`, each file is read as Scala 3 unless it only makes sense as Scala 2.
    pub scala: Option<Dialect>,
    /// Whether overflow, a shift by too much and a narrowing that loses bits are failures.
    pub strict_arithmetic: bool,
    /// Whether termination is checked.
    pub check_measures: Measures,
    /// Whether a measure is looked for where `decreases` is missing.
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
    /// Whether a definition with an error is set aside, with all that may depend on it, so that the rest is verified.
    /// The verdict is `rejected` all the same. Only verifying heeds it, and not with a `cross_check`.
    pub keep_going: bool,
    /// The folder in which proofs are kept between runs, such as `default_cache_folder()`; by default, none.
    pub cache: Option<PathBuf>,
    /// The Scala 3 compiler that must confirm how the program is read, as a path or a name in `PATH`; by default, none.
    /// Only verifying, printing a stage and comparing functions run it.
    pub cross_check: Option<PathBuf>,
    /// Whether to fill [`crate::Report::profile`].
    pub profile: bool,
    /// Cancelling it makes the run leave its remaining conditions `unknown` and return.
    pub cancellation: Cancellation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Measures {
    #[value(aliases = ["true", "on", ""])]
    Yes,
    #[value(aliases = ["false", "off"])]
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
            scala: None,
            strict_arithmetic: true,
            check_measures: Measures::Yes,
            infer_measures: Measures::Yes,
            functions: Vec::new(),
            jobs: None,
            auto_induction: true,
            fail_early: false,
            fail_invalid: false,
            keep_going: false,
            cache: None,
            cross_check: None,
            profile: false,
            cancellation: Cancellation::default(),
        }
    }
}

impl From<&Options> for Settings {
    fn from(options: &Options) -> Settings {
        let checks = match (options.check_measures, options.infer_measures) {
            (Measures::No, _) => Checks::AllButTermination,
            (Measures::Only, _) | (_, Measures::Only) => Checks::OnlyTermination,
            (Measures::Yes, Measures::Yes | Measures::No) => Checks::Everything,
        };
        let stop_at = match (options.fail_early, options.fail_invalid) {
            (true, _) => StopAt::Unproved,
            (false, true) => StopAt::Refuted,
            (false, false) => StopAt::Nothing,
        };
        let limits = Limits {
            timeout: options.timeout,
            resources: options.resource_limit,
            memory: None,
            seed: options.seed,
            cancellation: options.cancellation.clone(),
        };
        let infer_measures = options.infer_measures != Measures::No;
        Settings { limits, checks, infer_measures, auto_induction: options.auto_induction, stop_at }
    }
}

/// Whether a pattern that the user gave means a qualified name. It may leave out the first parts of the name, and a
/// final `_` stands for any rest of it, as in `Sort._`.
pub fn selects(pattern: &str, name: &str) -> bool {
    let after_dots = name.match_indices('.').map(|(dot, _)| &name[dot + 1..]);
    let mut tails = std::iter::once(name).chain(after_dots).filter(|tail| !tail.is_empty());
    match pattern.strip_suffix('_').filter(|prefix| prefix.is_empty() || prefix.ends_with('.')) {
        Some(prefix) => tails.any(|tail| tail.starts_with(prefix)),
        None => tails.any(|tail| tail == pattern),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_selects_whole_parts_of_a_name() {
        assert!(selects("insert", "Sort.insert"));
        assert!(selects("Sort._", "Sort.List.size"));
        assert!(!selects("sert", "Sort.insert"));
        assert!(!selects("Sort", "Sort.insert"));
    }
}
