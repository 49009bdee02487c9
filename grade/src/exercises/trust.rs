//! Checks that an answer stands only on what the handout grants and the exercise allows.
//!
//! An `@extern` lemma or an `assume` would prove anything, and leaves no condition to fail. So each function under an
//! answer is searched for trust, which is accepted only in a definition that is the handout's own, unchanged.

use ferritic_systemfr::graph::{Node, mentioned_by};
use ferritic_systemfr::syntax::{Body, Function, Var};
use indexmap::IndexSet;

use super::answers::AnswerChecker;
use super::loaded_program::refers_to;
use crate::assignment::{Exercise, Forbidden};
use crate::reasons::NotPassed;

impl AnswerChecker<'_> {
    /// Looks at each of the student's functions among `reached`.
    pub(super) fn check_allowed(&mut self, reached: &IndexSet<Node>, exercise: &Exercise) -> Result<(), NotPassed> {
        let student = self.student;
        for function in student.own_functions() {
            if reached.contains(&Node::Function(function.name)) && !self.granted.contains(&function.name) {
                self.check_no_new_trust(function)?;
                self.check_nothing_forbidden(function, exercise)?;
            }
        }
        Ok(())
    }

    /// What stands in for a subclass outside the program is trusted too, though nothing declares that.
    fn check_no_new_trust(&mut self, function: &Function) -> Result<(), NotPassed> {
        let compilation = &self.student.compilation;
        let declared = compilation.declared_trust(function.name);
        if declared.is_none() && !function.library && function.body != Body::Trusted {
            return Ok(());
        }
        // A handout may mark an exercise as trusted, so that the rest verifies meanwhile. The student must take that off.
        let is_unsolved_exercise = declared.is_some() && self.assignment.is_exercise(function.name.name);
        if !is_unsolved_exercise && self.linker.original(Node::Function(function.name)).is_some() {
            return Ok(());
        }
        Err(NotPassed::NewTrust {
            declared: declared.as_ref().map(|assumed| assumed.reason),
            function: function.name.name,
            place: declared.map_or_else(|| compilation.locate(function.span), |assumed| assumed.location),
        })
    }

    /// One of the handout's own definitions may use what it uses there, and no more.
    fn check_nothing_forbidden(&mut self, function: &Function, exercise: &Exercise) -> Result<(), NotPassed> {
        let (handout, name) = (&self.assignment.handout, function.name.name);
        if exercise.forbid.contains(&Forbidden::Induct)
            && self.student.compilation.asks_for_induction(function.name)
            && !self.given_as(function).is_some_and(|given| handout.compilation.asks_for_induction(given))
        {
            return Err(NotPassed::ForbiddenInduct { function: name });
        }
        for callee in mentioned_by(self.student.program(), function) {
            if !self.is_forbidden(callee, function, exercise) {
                continue;
            }
            let used_there = self.given_as(function).map(|given| Node::Function(given).mentions(handout.program()));
            let mut used_there = used_there.into_iter().flatten();
            if !used_there.any(|used| self.linker.counterpart(used).is_ok_and(|own| own == callee)) {
                return Err(NotPassed::ForbiddenCall { function: name, callee: callee.name(self.student.program()) });
            }
        }
        Ok(())
    }

    /// The exercise lists names. A function of the student's own is not meant, even if it has such a name.
    fn is_forbidden(&self, callee: Node, caller: &Function, exercise: &Exercise) -> bool {
        let Node::Function(Var { name, .. }) = callee else { return false };
        let is_handouts = || name != caller.name.name && !self.assignment.handout.functions_named(name).is_empty();
        exercise.forbidden_functions().any(|pattern| refers_to(pattern, &name))
            && (self.student.is_in_library(callee) || is_handouts())
    }

    /// The handout's function that this one is, apart from its proof, unless it is the student's to write.
    fn given_as(&mut self, function: &Function) -> Option<Var> {
        let name = function.name.name;
        if self.assignment.is_exercise(name) || self.assignment.student_written.contains(&name) {
            return None;
        }
        let given = self.linker.original(Node::Function(function.name))?;
        given.function(self.assignment.handout.program()).map(|given| given.name)
    }
}
