//! Reads `assignment.toml`, and the handout and the solution that it names.
//!
//! Only what can be seen in that file is checked here. The names of functions are resolved later, in `exercises`, once
//! the handout is compiled.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ferritic_explain::{Measures, Options};
use serde::{Deserialize, Serialize};

use crate::marks::total;
use crate::problem::{ExerciseProblem, FileProblem, Problem};
use crate::text_file::TextFile;

pub(crate) const FILE_NAME: &str = "assignment.toml";

/// The solver's work that a second of `timeout` stands for. A quiet machine does a little more than this in a second.
const UNITS_PER_SECOND: f64 = 2_000_000.0;
/// A condition is bounded by work, so that load changes no grade. The clock ends it only on a machine that is this many
/// times too slow.
const CLOCK_ALLOWANCE: f64 = 20.0;
/// The most that any limit may be. In seconds it is a day.
const HIGHEST_LIMIT: f64 = 86_400.0;

/// All that the instructor provides: the settings, and the texts of the files that they name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assignment {
    pub(crate) settings: AssignmentSettings,
    pub(crate) handout: Vec<TextFile>,
    /// Empty if there is none, or if a student runs the grader without it.
    pub(crate) solution: Vec<TextFile>,
}

/// The keys of `assignment.toml`, which `docs/grading.md` describes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct AssignmentSettings {
    pub title: Option<String>,
    pub handout: Vec<PathBuf>,
    #[serde(default)]
    pub solution: Vec<PathBuf>,
    /// Seconds for each condition.
    #[serde(default = "number::<5>")]
    pub timeout: f64,
    /// For a whole submission.
    #[serde(default = "number::<480>")]
    pub max_seconds: f64,
    #[serde(default = "number::<700>")]
    pub max_megabytes: f64,
    #[serde(default = "yes")]
    pub strict_arithmetic: bool,
    #[serde(default = "yes")]
    pub infer_measures: bool,
    #[serde(default)]
    pub auto_induction: bool,
    /// The definitions that a student may rewrite although they have no `???`.
    #[serde(default)]
    pub student_writes: Vec<String>,
    #[serde(rename = "exercise")]
    pub exercises: Vec<Exercise>,
}

/// One `[[exercise]]`. It is a programming exercise if it has `equivalent_to`, and else a proof exercise.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Exercise {
    /// A function of the handout.
    pub function: String,
    #[serde(default = "number::<1>")]
    pub points: f64,
    /// The function of the solution with which the answer must agree.
    pub equivalent_to: Option<String>,
    /// A function of the solution that takes the arguments and a result, and gives what is compared.
    pub norm: Option<String>,
    /// Earlier exercises whose statements the proof may use, whether or not the student proved them.
    #[serde(default)]
    pub assume: Vec<String>,
    #[serde(default)]
    pub forbid: Vec<Forbidden>,
}

/// An entry of `forbid`: something that the student's own code may not use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub(crate) enum Forbidden {
    Induct,
    /// A function of the library or of the handout.
    Function(String),
}

impl Assignment {
    /// From a folder that holds `assignment.toml`, or from that file.
    pub fn read(path: &Path) -> Result<Assignment, Problem> {
        let (settings, folder) = AssignmentSettings::read(path)?;
        let solution = read_files(&folder, &settings.solution)?;
        Ok(Assignment { handout: read_files(&folder, &settings.handout)?, solution, settings })
    }

    /// As students have it: the solution's files may be absent.
    pub fn read_as_student(path: &Path) -> Result<Assignment, Problem> {
        let (settings, folder) = AssignmentSettings::read(path)?;
        let has_solution = settings.solution.iter().all(|file| folder.join(file).exists());
        let solution = if has_solution { read_files(&folder, &settings.solution)? } else { Vec::new() };
        Ok(Assignment { handout: read_files(&folder, &settings.handout)?, solution, settings })
    }

    pub(crate) fn max_score(&self) -> f64 {
        total(self.settings.exercises.iter().map(|exercise| exercise.points))
    }

    /// The options under which every submission is verified. Nothing in a submission has a say in them.
    pub(crate) fn options(&self) -> Options {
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

fn read_files(folder: &Path, files: &[PathBuf]) -> Result<Vec<TextFile>, Problem> {
    files.iter().map(|file| TextFile::read(&folder.join(file), &file.display().to_string())).collect()
}

impl AssignmentSettings {
    /// Also gives the folder from which the settings' paths start.
    fn read(path: &Path) -> Result<(AssignmentSettings, PathBuf), Problem> {
        let file = if path.is_dir() { path.join(FILE_NAME) } else { path.into() };
        let text = TextFile::read(&file, FILE_NAME)?.text;
        let settings: AssignmentSettings = toml::from_str(&text).map_err(|error| Problem::at(&file, error))?;
        settings.validate().map_err(|problem| Problem::at(&file, problem))?;
        Ok((settings, file.parent().unwrap_or(path).into()))
    }

    fn validate(&self) -> Result<(), FileProblem> {
        let limits =
            [("timeout", self.timeout), ("max-seconds", self.max_seconds), ("max-megabytes", self.max_megabytes)];
        for (key, value) in limits {
            let is_in_range = value > 0.0 && value <= HIGHEST_LIMIT;
            if !is_in_range {
                return Err(FileProblem::LimitOutOfRange { key, most: HIGHEST_LIMIT });
            }
        }
        if self.handout.is_empty() || self.exercises.is_empty() {
            return Err(FileProblem::NothingToGrade);
        }
        for (at, exercise) in self.exercises.iter().enumerate() {
            if let Err(problem) = self.validate_exercise(exercise, &self.exercises[..at]) {
                return Err(FileProblem::InExercise { number: at + 1, function: exercise.function.clone(), problem });
            }
        }
        Ok(())
    }

    fn validate_exercise(&self, exercise: &Exercise, earlier: &[Exercise]) -> Result<(), ExerciseProblem> {
        if !exercise.points.is_finite() || exercise.points < 0.0 {
            return Err(ExerciseProblem::NegativePoints);
        }
        if exercise.is_programming() && self.solution.is_empty() {
            return Err(ExerciseProblem::ModelWithoutSolution);
        }
        if exercise.norm.is_some() && !exercise.is_programming() {
            return Err(ExerciseProblem::NormWithoutModel);
        }
        for assumed in &exercise.assume {
            if !earlier.iter().any(|other| other.function == *assumed) {
                return Err(ExerciseProblem::AssumesNoEarlierExercise { function: assumed.clone() });
            }
        }
        Ok(())
    }
}

impl Exercise {
    pub fn is_programming(&self) -> bool {
        self.equivalent_to.is_some()
    }

    /// The entries of `forbid` that name functions.
    pub fn forbidden_functions(&self) -> impl Iterator<Item = &str> {
        self.forbid.iter().filter_map(|forbidden| match forbidden {
            Forbidden::Induct => None,
            Forbidden::Function(pattern) => Some(pattern.as_str()),
        })
    }
}

impl Forbidden {
    const INDUCT: &str = "@induct";
}

impl From<String> for Forbidden {
    fn from(entry: String) -> Forbidden {
        if entry == Forbidden::INDUCT { Forbidden::Induct } else { Forbidden::Function(entry) }
    }
}

impl From<Forbidden> for String {
    fn from(forbidden: Forbidden) -> String {
        match forbidden {
            Forbidden::Induct => Forbidden::INDUCT.into(),
            Forbidden::Function(pattern) => pattern,
        }
    }
}

/// Serde takes a default only as the name of a function.
fn number<const VALUE: u32>() -> f64 {
    VALUE.into()
}

fn yes() -> bool {
    true
}
