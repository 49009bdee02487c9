//! One student's program, held against the handout.

use ferritic_systemfr::syntax::{Function, Kind, Name, Var};
use indexmap::IndexSet;

use super::Shortfall;
use super::compiled::{Compiled, means};
use super::course::Course;
use super::salvage::Salvage;
use super::statement::statement;
use crate::Standing;
use crate::link::{Linker, redefined};
use ferritic_explain::FlawFinder;
use ferritic_explain::report::{Condition, Status};
use ferritic_systemfr::graph::{Node, reach};

pub(super) struct Attempt<'a> {
    pub course: &'a Course<'a>,
    pub student: &'a Compiled,
    pub salvage: &'a Salvage,
    /// From the handout to the student's program.
    pub linker: Linker<'a>,
    /// The functions that were put in to stand for assumed statements.
    pub granted: Vec<Var>,
    flaws: FlawFinder<'a>,
}

impl<'a> Attempt<'a> {
    pub fn new(course: &'a Course, student: &'a Compiled, salvage: &'a Salvage) -> Attempt<'a> {
        let everything = Node::all(student.program()).collect();
        let linker = Linker::new(course.handout.unit(), student.unit(), &course.free, everything);
        let flaws = student.flaws(&course.options);
        Attempt { course, student, salvage, linker, granted: Vec::new(), flaws }
    }

    /// Gives the definitions of the student's own that the statement mentions.
    pub fn proves(&mut self, name: Name, forbidden: &[String]) -> Result<IndexSet<Name>, Shortfall> {
        let answers = self.answers(name)?.into_iter().map(|answer| Node::Function(answer.name));
        self.allows(&reach(self.student.program(), answers), forbidden)?;
        let (mut owed, mut roots, mut next) = (IndexSet::from([name]), Vec::new(), 0);
        while let Some(&name) = owed.get_index(next) {
            let ground = self.keeps_statement(name)?;
            roots.extend(ground.definitions);
            owed.extend(ground.free);
            next += 1;
        }
        let reached = reach(self.student.program(), roots);
        self.allows(&reached, forbidden)?;
        self.verifies(name, reached)?;
        Ok(owed.split_off(1))
    }

    /// The student's functions of a name; at least one.
    pub fn answers(&self, name: Name) -> Result<Vec<&'a Function>, Shortfall> {
        let answers = self.student.named(name);
        let is_ignored =
            self.salvage.ignored.iter().any(|outer| name == *outer || name.starts_with(&format!("{outer}.")));
        Err(Shortfall::failed(match self.why_broken(name) {
            _ if !answers.is_empty() => return Ok(answers),
            Some(error) => format!("`{name}` does not compile: {error}"),
            None if is_ignored => format!("`{name}` is marked @ignore, so nothing about it is proved"),
            None => format!("`{name}` is missing"),
        }))
    }

    /// The first error in a definition, and that in a broken one which this error names.
    pub fn why_broken(&self, name: Name) -> Option<String> {
        let broken = &self.salvage.broken;
        let at = broken.iter().position(|(other, _)| means(other, &name) || name.starts_with(&format!("{other}.")))?;
        let is_named = |other: &str| broken[at].1.contains(&format!("`{}`", other.rsplit('.').next().unwrap_or(other)));
        let cause = broken[..at]
            .iter()
            .find(|(other, _)| is_named(other))
            .map(|(other, error)| format!("; `{other}` does not compile: {error}"));
        let ignored = self
            .salvage
            .ignored
            .iter()
            .find(|other| is_named(other))
            .map(|other| format!("; `{other}` is marked @ignore"));
        Some(broken[at].1.clone() + &cause.or(ignored).unwrap_or_default())
    }

    pub fn verifies(&mut self, name: Name, reached: IndexSet<Node>) -> Result<(), Shortfall> {
        let (program, obligations) = (self.student.program(), &self.student.obligations);
        let is_checked =
            |node: &Node| obligations.of_node(*node).is_some() || node.function(program).is_some_and(|it| it.library);
        assert!(reached.iter().all(is_checked), "all that a proof stands on lies under the course's roots");
        self.flaws.flaw(reached).map_or(Ok(()), |flaw| Err(shortfall(name, flaw)))
    }

    /// The student's program with the handout's statements of some exercises in place of the student's answers, and the
    /// functions that this puts in. `None` if the exercise uses none of them.
    pub fn assuming(&self, name: Name, assumed: &[Name]) -> Option<(Compiled, Vec<Var>)> {
        let (handout, original) = (&self.course.handout, self.student.program());
        let reached = reach(original, self.answers(name).ok()?.into_iter().map(|answer| Node::Function(answer.name)));
        let used = self
            .student
            .own()
            .filter(|it| assumed.contains(&it.name.name) && reached.contains(&Node::Function(it.name)));
        let (mut program, mut granted) = (original.clone(), Vec::new());
        for answer in used {
            let [given] = handout.named(answer.name.name)[..] else { continue };
            let into = crate::link::Unit { program: &program, ..self.student.unit() };
            let mut linker = Linker::new(handout.unit(), into, &self.course.free, Node::all(&program).collect());
            let (linked, given) = linker.import(&statement(handout.program(), given), answer.span);
            program = redefined(&linked, Function { name: answer.name, library: true, ..given });
            granted.push(answer.name);
        }
        granted.first()?;
        granted.extend(
            program.functions().map(|function| function.name).filter(|name| original.function(*name).is_none()),
        );
        Some((self.student.with(program, &self.course.roots(), &self.course.options).ok()?, granted))
    }
}

fn shortfall(name: Name, flaw: Condition) -> Shortfall {
    let lead = if flaw.function == name.as_str() {
        String::new()
    } else {
        format!("it stands on `{}`, which fails: ", flaw.function)
    };
    if flaw.demand() == Kind::Unimplemented {
        return Shortfall::failed(format!(
            "{lead}the `???` in `{}` ({}) is not filled in",
            flaw.function, flaw.location
        ));
    }
    let status = if flaw.status == Status::Invalid { Standing::Failed } else { Standing::Undecided };
    let about_termination = flaw.demand().is_about_termination();
    let topic = if about_termination { "termination: " } else { "" };
    let input = flaw.counterexample.clone().filter(|_| flaw.confirmed == Some(true));
    Shortfall { status, reason: format!("{lead}{topic}{flaw}"), input, tested: None }
}
