//! Programming exercises: the answer must compute what the solution does.

use ferritic_systemfr::syntax::{Name, Program, Var};
use rustc_hash::FxHashSet;

use super::Shortfall;
use super::attempt::Attempt;
use super::compiled::Compiled;
use super::course::resolve;
use crate::Difference;
use crate::Standing;
use crate::assignment::Exercise;
use crate::equivalence::{Comparison, have_same_signature, is_norm_of};
use crate::link::{Linker, Unit};
use ferritic_systemfr::graph::{Node, reach};

impl Attempt<'_> {
    /// Gives the number of inputs tested, unless the answer is the solution itself. `stones` are programs whose
    /// functions of this name are proved to agree with the solution.
    pub(super) fn agrees(
        &mut self,
        name: Name,
        exercise: &Exercise,
        stones: &[Compiled],
    ) -> Result<Option<usize>, Shortfall> {
        let answers = self.answers(name)?;
        let Some(solution) = &self.course.solution else {
            let reason = "it is compared with the solution, which is not here".into();
            return Err(Shortfall { status: Standing::Undecided, ..Shortfall::failed(reason) });
        };
        let wanted =
            exercise.equivalent_to.iter().chain(&exercise.norm).filter_map(|it| resolve(solution, it, "solution").ok());
        let wanted: Vec<Var> = wanted.map(|name| solution.named(name)[0].name).collect();
        for answer in answers {
            let reached = reach(self.student.program(), [Node::Function(answer.name)]);
            let (program, imported) = self.joined(self.student.program(), &[answer.name], solution, &wanted);
            let Some(model) = program.function(imported[0]).filter(|model| have_same_signature(model, answer)) else {
                continue;
            };
            let norm = imported.get(1).copied();
            if norm.and_then(|norm| program.function(norm)).is_some_and(|norm| !is_norm_of(norm, model)) {
                let reason = "the assignment's `norm` does not fit the solution's function".into();
                return Err(Shortfall { status: Standing::Undecided, ..Shortfall::failed(reason) });
            }
            self.allows(&reached, &exercise.forbid)?;
            let options = &self.course.options;
            let comparison = Comparison {
                program: &program,
                domain: model,
                model: model.name,
                candidate: answer.name,
                norm,
                options,
            };
            // Tests come first, since their message says the most; but an unfilled hole is better named as one.
            let tested = match comparison.test(&[]) {
                Err(difference) if !crate::link::has_hole(answer) => return Err(wrong(difference)),
                tested => tested,
            };
            self.verifies(name, reached)?;
            let tested = tested.map_err(wrong)?;
            if comparison.prove().map_err(wrong)? || stones.iter().any(|stone| self.steps_on(stone, name, comparison)) {
                return Ok((model.name != answer.name).then_some(tested));
            }
            let reason =
                format!("it agrees with the solution on the {tested} inputs tested, but is not proved to on all");
            return Err(Shortfall { status: Standing::Undecided, reason, input: None, tested: Some(tested) });
        }
        Err(Shortfall::failed(format!(
            "`{name}` has another signature than in the handout, or a data type in it was changed"
        )))
    }

    fn steps_on(&self, stone: &Compiled, name: Name, comparison: Comparison) -> bool {
        let [function] = stone.named(name)[..] else { return false };
        let sides = [comparison.model, comparison.candidate];
        let (program, imported) = self.joined(comparison.program, &sides, stone, &[function.name]);
        program.function(imported[0]).is_some_and(|model| {
            have_same_signature(comparison.domain, model)
                && Comparison { program: &program, model: model.name, ..comparison }.prove() == Ok(true)
        })
    }

    /// Adds another program's functions. They share only what `verified` reach, since the rest may have false contracts.
    fn joined(&self, program: &Program, verified: &[Var], other: &Compiled, wanted: &[Var]) -> (Program, Vec<Var>) {
        let site = Node::Function(verified[0]).span(program);
        let (shared, free) = (reach(program, verified.iter().copied().map(Node::Function)), FxHashSet::default());
        Linker::new(other.unit(), Unit { program, ..self.student.unit() }, &free, shared).import_named(wanted, site)
    }
}

fn wrong(difference: Difference) -> Shortfall {
    Shortfall { input: Some(difference.input.clone()), ..Shortfall::failed(format!("a wrong answer: {difference}")) }
}
