//! `assignment.toml`, and the files that it names.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ferritic_explain::{Measures, Options};
use serde::{Deserialize, Serialize};

use super::{File, Problem};

pub(super) const FILE_NAME: &str = "assignment.toml";

/// The solver's work that a second of `timeout` stands for; a little less than a quiet machine does in one.
const UNITS_PER_SECOND: f64 = 2_000_000.0;
/// The clock ends a condition only if the machine is this many times slower than that.
const CLOCK_ALLOWANCE: f64 = 20.0;
const MAX_SECONDS: f64 = 86_400.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assignment {
    pub(super) settings: Settings,
    pub(super) handout: Vec<File>,
    pub(super) solution: Vec<File>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Settings {
    pub title: Option<String>,
    pub handout: Vec<PathBuf>,
    #[serde(default)]
    pub solution: Vec<PathBuf>,
    #[serde(default = "default::<5>")]
    pub timeout: f64,
    /// For a whole submission.
    #[serde(default = "default::<480>")]
    pub max_seconds: f64,
    #[serde(default = "default::<700>")]
    pub max_megabytes: f64,
    #[serde(default = "yes")]
    pub strict_arithmetic: bool,
    #[serde(default = "yes")]
    pub infer_measures: bool,
    #[serde(default)]
    pub auto_induction: bool,
    #[serde(default)]
    pub student_writes: Vec<String>,
    #[serde(rename = "exercise")]
    pub exercises: Vec<Exercise>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Exercise {
    pub function: String,
    #[serde(default = "default::<1>")]
    pub points: f64,
    pub equivalent_to: Option<String>,
    pub norm: Option<String>,
    #[serde(default)]
    pub assume: Vec<String>,
    #[serde(default)]
    pub forbid: Vec<String>,
}

fn default<const VALUE: u32>() -> f64 {
    VALUE.into()
}

fn yes() -> bool {
    true
}

impl Assignment {
    /// From a folder that holds `assignment.toml`, or from that file.
    pub fn read(path: &Path) -> Result<Assignment, Problem> {
        Assignment::read_with(path, true)
    }

    /// As students have it: the solution's files may be absent.
    pub fn read_as_student(path: &Path) -> Result<Assignment, Problem> {
        Assignment::read_with(path, false)
    }

    fn read_with(path: &Path, needs_solution: bool) -> Result<Assignment, Problem> {
        let file = if path.is_dir() { path.join(FILE_NAME) } else { path.into() };
        let folder = file.parent().unwrap_or(path);
        let text = File::read(&file, FILE_NAME)?.text;
        let settings: Settings = toml::from_str(&text).map_err(|error| Problem::at(&file, error))?;
        settings.validate().map_err(|problem| Problem::at(&file, problem))?;
        let read = |paths: &[PathBuf]| -> Result<Vec<File>, Problem> {
            paths.iter().map(|path| File::read(&folder.join(path), &path.display().to_string())).collect()
        };
        let has_solution = needs_solution || settings.solution.iter().all(|path| folder.join(path).exists());
        let solution = if has_solution { read(&settings.solution)? } else { Vec::new() };
        Ok(Assignment { handout: read(&settings.handout)?, solution, settings })
    }

    pub(super) fn max_score(&self) -> f64 {
        super::total(self.settings.exercises.iter().map(|exercise| exercise.points))
    }

    /// Nothing in a submission has a say in these.
    pub(super) fn options(&self) -> Options {
        let settings = &self.settings;
        let mut options = Options::default();
        options.timeout = Some(Duration::from_secs_f64(settings.timeout.max(1.0) * CLOCK_ALLOWANCE));
        options.resource_limit = Some((settings.timeout * UNITS_PER_SECOND).ceil() as u64);
        options.strict_arithmetic = settings.strict_arithmetic;
        options.infer_measures = if settings.infer_measures { Measures::Yes } else { Measures::No };
        options.jobs = Some(1);
        options.auto_induction = settings.auto_induction;
        options
    }
}

impl Settings {
    fn validate(&self) -> Result<(), String> {
        let limits =
            [("timeout", self.timeout), ("max-seconds", self.max_seconds), ("max-megabytes", self.max_megabytes)];
        if let Some((key, _)) = limits.iter().find(|(_, value)| !(*value > 0.0 && *value <= MAX_SECONDS)) {
            return Err(format!("`{key}` must be above 0, and at most {MAX_SECONDS}"));
        }
        if self.handout.is_empty() || self.exercises.is_empty() {
            return Err("there must be a `handout` file and an `[[exercise]]`".into());
        }
        for (at, exercise) in self.exercises.iter().enumerate() {
            let is_earlier = |name: &String| self.exercises[..at].iter().any(|earlier| earlier.function == *name);
            let problem = if !(exercise.points.is_finite() && exercise.points >= 0.0) {
                "its `points` must not be negative".into()
            } else if exercise.equivalent_to.is_some() && self.solution.is_empty() {
                "`equivalent-to` needs a `solution`".into()
            } else if exercise.norm.is_some() && exercise.equivalent_to.is_none() {
                "`norm` needs `equivalent-to`".into()
            } else if let Some(name) = exercise.assume.iter().find(|name| !is_earlier(name)) {
                format!("it assumes `{name}`, which is not an earlier exercise")
            } else {
                continue;
            };
            return Err(format!("exercise {} (`{}`): {problem}", at + 1, exercise.function));
        }
        Ok(())
    }
}
