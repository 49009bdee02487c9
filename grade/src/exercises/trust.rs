//! Whether a proof stands only on what the handout grants and the exercise allows.

use ferritic_systemfr::syntax::{Function, visit_functions};
use indexmap::IndexSet;

use super::Shortfall;
use super::attempt::Attempt;
use super::compiled::means;
use super::statement::statement;
use crate::link::trust_in;
use ferritic_systemfr::graph::{Node, mentioned_by};

impl Attempt<'_> {
    pub(super) fn allows(&mut self, reached: &IndexSet<Node>, forbidden: &[String]) -> Result<(), Shortfall> {
        let student = self.student;
        for function in student.own().filter(|function| reached.contains(&Node::Function(function.name))) {
            if !self.granted.contains(&function.name) {
                self.trusts_nothing_new(function)?;
                if let Some(used) = self.forbidden_in(function, forbidden).filter(|_| !self.is_given(function)) {
                    let name = function.name.name;
                    return Err(Shortfall::failed(format!("`{name}` uses {used}, which this exercise forbids")));
                }
            }
        }
        Ok(())
    }

    fn trusts_nothing_new(&mut self, function: &Function) -> Result<(), Shortfall> {
        let Some(place) = trust_in(function) else { return Ok(()) };
        let name = function.name.name;
        let declared = self.student.assumptions.iter().find(|it| it.location.span() == Some(place)).map(|it| it.reason);
        // A handout may mark an exercise as trusted so that the rest verifies meanwhile.
        let is_owed = declared.is_some() && self.course.exercises.contains(&name);
        if !is_owed && self.linker.has_original(Node::Function(function.name)) {
            return Ok(());
        }
        let (what, place) = (declared.unwrap_or("an abstract member or law"), self.student.compilation.locate(place));
        Err(Shortfall::failed(format!(
            "it stands on trust that the handout does not grant: {what}, in `{name}` ({place})"
        )))
    }

    fn forbidden_in(&self, function: &Function, forbidden: &[String]) -> Option<String> {
        let mut inducts = false;
        visit_functions(function, |inner| inducts |= self.student.inductive.contains(&inner.span));
        if inducts && forbidden.iter().any(|name| name == "@induct") {
            return Some("@induct".into());
        }
        let (program, handout) = (self.student.program(), &self.course.handout);
        let callees = mentioned_by(program, function).into_iter().filter(|node| matches!(node, Node::Function(_)));
        // A lemma of the student's own may have the name of a forbidden one.
        let given =
            callees.filter(|it| self.student.unit().is_embedded(*it) || !handout.named(it.name(program)).is_empty());
        let mut others = given.map(|node| node.name(program)).filter(|name| *name != function.name.name);
        others.find(|name| forbidden.iter().any(|pattern| means(pattern, name))).map(|name| format!("`{name}`"))
    }

    /// Whether it is one of the handout's own lemmas or definitions, whose proof the student did not choose.
    fn is_given(&mut self, function: &Function) -> bool {
        let (name, handout) = (function.name.name, &self.course.handout);
        let own = statement(self.student.program(), function);
        !self.course.exercises.contains(&name)
            && !self.course.free.contains(&name)
            && handout
                .named(name)
                .into_iter()
                .any(|given| self.linker.are_same(&statement(handout.program(), given), &own))
    }
}
