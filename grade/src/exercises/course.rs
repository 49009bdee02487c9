//! What binds every submission: the handout and the solution, with the assignment's names resolved in them.

use ferritic_systemfr::syntax::{Name, Rewriter};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::compiled::{Compiled, means};
use super::salvage::Salvage;
use crate::link::{Essence, has_hole};
use crate::{Assignment, Problem};
use ferritic_explain::{Input, Options, Report, compile};
use ferritic_systemfr::graph::{Node, reach};

pub(super) struct Course<'a> {
    pub assignment: &'a Assignment,
    pub options: Options,
    pub handout: Compiled,
    pub solution: Option<Compiled>,
    /// The function of each exercise.
    pub exercises: Vec<Name>,
    /// The definitions that are the student's to write.
    pub free: FxHashSet<Name>,
}

impl<'a> Course<'a> {
    pub fn of(assignment: &'a Assignment) -> Result<Course<'a>, Problem> {
        let (settings, options) = (&assignment.settings, assignment.options());
        let rejected = |what| {
            move |report: Box<Report>| Problem(format!("the {what} is rejected:\n{}", report.to_excerpts(false)))
        };
        let handout = Compiled::of(&assignment.handout, &[], &options).map_err(rejected("handout"))?;
        let in_handout = |pattern: &String| resolve(&handout, pattern, "handout");
        let exercises: Vec<Name> =
            settings.exercises.iter().map(|exercise| in_handout(&exercise.function)).try_collect()?;
        let mut free: FxHashSet<Name> = settings.student_writes.iter().map(in_handout).try_collect()?;
        free.extend(handout.own().filter(|it| has_hole(&Essence.function(it))).map(|function| function.name.name));
        let programs =
            settings.exercises.iter().zip(&exercises).filter(|(exercise, _)| exercise.equivalent_to.is_some());
        free.extend(programs.map(|(_, name)| *name));

        let models =
            || settings.exercises.iter().flat_map(|exercise| exercise.equivalent_to.iter().chain(&exercise.norm));
        let mut solution = None;
        if models().next().is_some() && !assignment.solution.is_empty() {
            let salvage = Salvage::of(&assignment.solution, &assignment.handout);
            // The instructor's mistakes are reported, not got round.
            let is_whole = salvage.broken.is_empty() && salvage.notes.is_empty();
            let files = if is_whole { &salvage.files } else { &assignment.solution };
            let plain = Compiled::of(files, &[], &options).map_err(rejected("solution"))?;
            let models: Vec<Name> = models().map(|pattern| resolve(&plain, pattern, "solution")).try_collect()?;
            if let Some(overloaded) = models.iter().find(|name| plain.named(**name).len() > 1) {
                return Err(Problem(format!("the solution has more than one `{overloaded}`")));
            }
            solution = Some(plain.with(plain.program().clone(), &models, &options).map_err(rejected("solution"))?);
        }
        Ok(Course { assignment, options, handout, solution, exercises, free })
    }

    /// The functions from which a submission is checked: the exercises, and what a statement of the handout may mention.
    pub fn roots(&self) -> Vec<Name> {
        let stated = self.exercises.iter().flat_map(|name| self.handout.named(*name));
        let reached = reach(self.handout.program(), stated.map(|function| Node::Function(function.name)));
        reached.into_iter().map(|node| node.name(self.handout.program())).collect()
    }

    /// What only the instructor needs to hear, and what takes too long to do for each submission.
    pub fn warnings(&self) -> Result<Vec<String>, Problem> {
        let exercises = &self.assignment.settings.exercises;
        let forbidden =
            exercises.iter().flat_map(|exercise| &exercise.forbid).filter(|name| *name != "@induct").collect_vec();
        if !forbidden.is_empty() {
            let (compilation, library) = compile(Input::library(), &self.options);
            let library = library.map_err(|errors| Problem(compilation.report(errors).to_text(false)))?;
            let known = || library.program.functions().chain(self.handout.own());
            if let Some(unknown) = forbidden.iter().find(|pattern| !known().any(|it| means(pattern, &it.name.name))) {
                return Err(Problem(format!(
                    "`forbid` names `{unknown}`, which is neither in the library nor in the handout"
                )));
            }
        }
        let Some(solution) = &self.solution else { return Ok(Vec::new()) };
        let checked = solution.obligations.functions().map(|(name, _)| Node::Function(name));
        let flaw = solution.flaws(&self.options).flaw(reach(solution.program(), checked));
        Ok(flaw.map(|flaw| format!("the solution is trusted, but {flaw}")).into_iter().collect())
    }
}

pub(super) fn resolve(program: &Compiled, pattern: &str, what: &str) -> Result<Name, Problem> {
    let names =
        program.own().map(|function| function.name.name).filter(|name| means(pattern, name)).unique().collect_vec();
    match (names.iter().find(|name| **name == pattern), &names[..]) {
        (Some(name), _) | (None, [name]) => Ok(*name),
        (None, []) => Err(Problem(format!("the {what} has no function `{pattern}`"))),
        (None, _) => Err(Problem(format!("in the {what}, `{pattern}` may mean {}", names.iter().join(" or ")))),
    }
}
