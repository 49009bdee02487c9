//! Compiles the handout and the solution, and finds in them the functions that the assignment names.
//!
//! Every submission is held against the result. A fault found here is the instructor's, so it stops the grading.

use ferritic_explain::{Input, Options, compile};
use ferritic_prove::Settings;
use ferritic_systemfr::graph::{Node, reach};
use ferritic_systemfr::syntax::{Name, Program, Rewriter};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::loaded_program::{LoadedProgram, refers_to};
use super::repair::RepairedFiles;
use super::solution::prepared;
use crate::assignment::{Assignment, Exercise};
use crate::link::{ProofEraser, has_hole};
use crate::problem::{AssignmentPart, GradingProblem, Warning};

pub(super) struct CompiledAssignment<'a> {
    pub original: &'a Assignment,
    /// How a submission is compiled.
    pub options: Options,
    /// The effort that the options allow a proof.
    pub settings: Settings,
    pub handout: LoadedProgram,
    /// `None` if no exercise is compared with it, or if a student runs the grader without it.
    pub solution: Option<LoadedProgram>,
    pub exercises: Vec<ResolvedExercise<'a>>,
    /// The functions whose bodies are the student's to write, within their contracts.
    pub student_written: FxHashSet<Name>,
    /// The functions from which a submission is checked: the exercises, and all that they mention in the handout.
    pub roots: Vec<Name>,
}

/// An exercise with the qualified names of its functions. A submission is another program, so it shares only names with
/// the handout.
pub(super) struct ResolvedExercise<'a> {
    pub original: &'a Exercise,
    pub function: Name,
    /// The functions of the earlier exercises that it assumes.
    pub assumed: Vec<Name>,
    /// The function of the solution that `equivalent-to` names, if the solution is there.
    pub model: Option<Name>,
    /// The one that `norm` names.
    pub norm: Option<Name>,
}

impl<'a> CompiledAssignment<'a> {
    /// The solution's postconditions are kept only if `is_solution_verified`.
    pub fn new(original: &'a Assignment, is_solution_verified: bool) -> Result<CompiledAssignment<'a>, GradingProblem> {
        let options = original.options();
        let handout = LoadedProgram::load(&original.handout, &[], &options)
            .map_err(|report| GradingProblem::Rejected { part: AssignmentPart::Handout, report })?;
        let mut exercises = resolve_exercises(original, &handout)?;
        let student_written = student_written(original, &handout, &exercises)?;
        let prepare = |solution: &LoadedProgram| prepared(solution, &handout, &student_written, is_solution_verified);
        let solution = load_solution(original, &options, &mut exercises, prepare)?;

        let stated = exercises.iter().flat_map(|exercise| handout.functions_named(exercise.function));
        let reached = reach(handout.program(), stated.map(|function| Node::Function(function.name)));
        let roots = reached.into_iter().map(|node| node.name(handout.program())).collect();
        let settings = Settings::from(&options);
        Ok(CompiledAssignment { original, options, settings, handout, solution, exercises, student_written, roots })
    }

    pub fn is_exercise(&self, function: Name) -> bool {
        self.exercises.iter().any(|exercise| exercise.function == function)
    }

    /// A misspelt name in `forbid` would forbid nothing. This compiles the whole library, so it is done once for a class.
    pub fn check_forbidden_names(&self) -> Result<(), GradingProblem> {
        let patterns = self.original.settings.exercises.iter().flat_map(Exercise::forbidden_functions).collect_vec();
        if patterns.is_empty() {
            return Ok(());
        }
        let (compilation, library) = compile(Input::library(), &self.options);
        let library = library.map_err(|errors| GradingProblem::LibraryRejected(compilation.report(errors).into()))?;
        for pattern in patterns {
            let mut known = library.program.functions().chain(self.handout.own_functions());
            if !known.any(|function| refers_to(pattern, &function.name.name)) {
                return Err(GradingProblem::UnknownForbidden { pattern: pattern.into() });
            }
        }
        Ok(())
    }

    /// A warning if the functions that answers are compared with do not verify themselves.
    pub fn verify_solution(&self) -> Option<Warning> {
        let solution = self.solution.as_ref()?;
        let checked = solution.obligations.functions().map(|(name, _)| Node::Function(name));
        let flaw = solution.flaw_finder().flaw(reach(solution.program(), checked))?;
        Some(Warning::UnverifiedSolution(Box::new(flaw)))
    }
}

/// Their models and norms are left for [`load_solution`].
fn resolve_exercises<'a>(
    assignment: &'a Assignment,
    handout: &LoadedProgram,
) -> Result<Vec<ResolvedExercise<'a>>, GradingProblem> {
    let mut exercises: Vec<ResolvedExercise> = Vec::new();
    for original in &assignment.settings.exercises {
        let function = resolve(handout, AssignmentPart::Handout, &original.function)?;
        let assumed = exercises.iter().filter(|earlier| original.assume.contains(&earlier.original.function));
        let assumed = assumed.map(|earlier| earlier.function).collect();
        exercises.push(ResolvedExercise { original, function, assumed, model: None, norm: None });
    }
    Ok(exercises)
}

/// Those that `student-writes` lists, those with a `???` outside their proofs, and the programming exercises.
fn student_written(
    assignment: &Assignment,
    handout: &LoadedProgram,
    exercises: &[ResolvedExercise],
) -> Result<FxHashSet<Name>, GradingProblem> {
    let mut names = FxHashSet::default();
    for pattern in &assignment.settings.student_writes {
        names.insert(resolve(handout, AssignmentPart::Handout, pattern)?);
    }
    let unfinished = handout.own_functions().filter(|function| has_hole(&ProofEraser.function(function)));
    names.extend(unfinished.map(|function| function.name.name));
    let programming = exercises.iter().filter(|exercise| exercise.original.is_programming());
    names.extend(programming.map(|exercise| exercise.function));
    Ok(names)
}

/// Gives each exercise its model and its norm, and checks the solution from those.
fn load_solution(
    assignment: &Assignment,
    options: &Options,
    exercises: &mut [ResolvedExercise],
    prepare: impl FnOnce(&LoadedProgram) -> Program,
) -> Result<Option<LoadedProgram>, GradingProblem> {
    if assignment.solution.is_empty() || !assignment.settings.exercises.iter().any(Exercise::is_programming) {
        return Ok(None);
    }
    let part = AssignmentPart::Solution;
    let rejected = |report| GradingProblem::Rejected { part, report };
    // The handout's other files are added, as for a submission. But the instructor's mistakes are reported, not repaired.
    let completed = RepairedFiles::choose(&assignment.solution, &assignment.handout);
    let files = if completed.is_intact() { &completed.files } else { &assignment.solution };
    let solution = LoadedProgram::load(files, &[], options).map_err(rejected)?;

    let mut roots = Vec::new();
    let in_solution = |pattern: &String| resolve(&solution, part, pattern);
    for exercise in exercises {
        exercise.model = exercise.original.equivalent_to.as_ref().map(in_solution).transpose()?;
        exercise.norm = exercise.original.norm.as_ref().map(in_solution).transpose()?;
        roots.extend(exercise.model);
        roots.extend(exercise.norm);
    }
    if let Some(overloaded) = roots.iter().find(|name| solution.functions_named(**name).len() > 1) {
        return Err(GradingProblem::OverloadedInSolution(*overloaded));
    }
    solution.rechecked(prepare(&solution), &roots).map(Some).map_err(rejected)
}

/// The qualified name that a pattern means. One that is written out in full is never ambiguous.
fn resolve(program: &LoadedProgram, part: AssignmentPart, pattern: &str) -> Result<Name, GradingProblem> {
    let names = program.own_functions().map(|function| function.name.name);
    let meanings = names.filter(|name| refers_to(pattern, name)).unique().collect_vec();
    if let Some(exact) = meanings.iter().find(|name| **name == pattern) {
        return Ok(*exact);
    }
    match meanings[..] {
        [only] => Ok(only),
        [] => Err(GradingProblem::NoSuchFunction { part, pattern: pattern.into() }),
        _ => Err(GradingProblem::AmbiguousFunction { part, pattern: pattern.into(), meanings }),
    }
}
