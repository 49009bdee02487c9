//! The options that say what is verified, and with how much effort.
//!
//! Each sets a field of the library's [`Options`]. The defaults are the library's, except that the proof cache is on.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args};
use ferritic::{Dialect, Measures, Options};

use super::problem::SecondsProblem;

/// Each worker reserves address space for a deep stack.
const MAX_JOBS: usize = 256;

#[derive(Args, Clone)]
pub struct VerificationFlags {
    /// Seconds for each verification condition; 0 means no limit
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Solver work for each verification condition, which is the same on any machine
    #[arg(long, value_name = "UNITS")]
    resource_limit: Option<u64>,
    /// Z3's random seed
    #[arg(long, default_value_t = 0)]
    seed: u32,
    /// The dialect of Scala [default: 3, or 2 for a file that only makes sense so]
    #[arg(long, value_name = "VERSION", value_parser = PossibleValuesParser::new(["2", "3"]).try_map(|version| version.parse::<Dialect>()))]
    scala: Option<Dialect>,
    /// Check overflow, shifts and narrowing; without it numbers wrap around as on the JVM
    #[arg(long, value_name = "BOOL", default_value = "true", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    strict_arithmetic: bool,
    /// Check termination; `no` is partial correctness
    #[arg(long, value_name = "WHEN", default_value = "yes", num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    check_measures: Measures,
    /// Find a measure where `decreases` is missing
    #[arg(long, value_name = "WHEN", default_value = "yes", num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    infer_measures: Measures,
    /// Try induction on a lemma that is stuck
    #[arg(long, value_name = "BOOL", default_value = "true", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    auto_induction: bool,
    /// Verify only these functions; `Sort._` means all of `Sort`
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    functions: Vec<String>,
    /// Stop at the first condition that is not proved
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    fail_early: bool,
    /// Stop at the first condition that is refuted
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    fail_invalid: bool,
    /// After an error, still verify what does not depend on it; the verdict stays `rejected`
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    keep_going: bool,
    /// Reuse proofs from earlier runs
    #[arg(long, value_name = "BOOL", default_value = "true", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    vc_cache: bool,
    /// Where proofs are kept [default: $FERRITIC_CACHE_DIR, or ~/.cache/ferritic]
    #[arg(long, value_name = "DIR")]
    cache_dir: Option<PathBuf>,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Show where the time goes, by stage and by function
    #[arg(long, value_name = "BOOL", default_value = "false", action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    profile: bool,
}

/// A time of more than a century is cut to that, so that adding it to the clock cannot overflow.
fn seconds(text: &str) -> Result<Duration, SecondsProblem> {
    let seconds: f64 = text.parse()?;
    if seconds.is_nan() {
        return Err(SecondsProblem::Negative);
    }
    Duration::try_from_secs_f64(seconds.min(u32::MAX.into())).map_err(|_| SecondsProblem::Negative)
}

impl VerificationFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.timeout = if self.timeout.is_zero() { None } else { Some(self.timeout) };
        options.resource_limit = self.resource_limit;
        options.seed = self.seed;
        options.scala = self.scala;
        options.strict_arithmetic = self.strict_arithmetic;
        options.check_measures = self.check_measures;
        options.infer_measures = self.infer_measures;
        options.auto_induction = self.auto_induction;
        options.functions = self.functions.iter().filter(|name| !name.is_empty()).cloned().collect();
        options.fail_early = self.fail_early;
        options.fail_invalid = self.fail_invalid;
        options.keep_going = self.keep_going;
        if self.vc_cache {
            options.cache = self.cache_dir.clone().or_else(ferritic::default_cache_folder);
        }
        options.jobs = self.jobs.map(|jobs| jobs.get().min(MAX_JOBS));
        options.profile = self.profile;
        options
    }
}
