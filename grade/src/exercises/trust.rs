//! Checks that an answer stands only on what the handout grants and the exercise allows.
//!
//! An `@extern` lemma or an `assume` would prove anything, and leaves no condition to fail. So each function under an
//! answer is searched for trust, which is accepted only in a definition that is the handout's own, unchanged.

use ferritic_systemfr::graph::{Node, mentioned_by};
use ferritic_systemfr::syntax::{Function, Name, visit_functions};
use indexmap::IndexSet;

use super::answers::AnswerChecker;
use super::loaded_program::refers_to;
use super::statement::statement_of;
use crate::assignment::{Exercise, Forbidden};
use crate::link::first_trusted;
use crate::reasons::NotPassed;

impl AnswerChecker<'_> {
    /// Looks at each of the student's functions among `reached`.
    pub(super) fn check_allowed(&mut self, reached: &IndexSet<Node>, exercise: &Exercise) -> Result<(), NotPassed> {
        let student = self.student;
        for function in student.own_functions() {
            if !reached.contains(&Node::Function(function.name)) || self.granted.contains(&function.name) {
                continue;
            }
            self.check_no_new_trust(function)?;
            if let Some(forbidden_use) = self.forbidden_use(function, exercise)
                && !self.is_given_by_handout(function)
            {
                return Err(forbidden_use);
            }
        }
        Ok(())
    }

    fn check_no_new_trust(&mut self, function: &Function) -> Result<(), NotPassed> {
        let Some(span) = first_trusted(function) else { return Ok(()) };
        let name = function.name.name;
        let assumption = self.student.assumptions.iter().find(|assumed| assumed.location.span() == Some(span));
        // A handout may mark an exercise as trusted, so that the rest verifies meanwhile. The student must take that off.
        let is_unsolved_exercise = assumption.is_some() && self.assignment.is_exercise(name);
        if !is_unsolved_exercise && self.linker.has_original(Node::Function(function.name)) {
            return Ok(());
        }
        Err(NotPassed::NewTrust {
            declared: assumption.map(|assumed| assumed.reason),
            function: name,
            place: self.student.compilation.locate(span),
        })
    }

    fn forbidden_use(&self, function: &Function, exercise: &Exercise) -> Option<NotPassed> {
        if exercise.forbid.contains(&Forbidden::Induct) && self.uses_induct(function) {
            return Some(NotPassed::ForbiddenInduct { function: function.name.name });
        }
        let callee = self.forbidden_callee(function, exercise)?;
        Some(NotPassed::ForbiddenCall { function: function.name.name, callee })
    }

    /// In the function itself, or in a local one.
    fn uses_induct(&self, function: &Function) -> bool {
        let mut found = false;
        visit_functions(function, |inner| found |= self.student.inductive.contains(&inner.span));
        found
    }

    fn forbidden_callee(&self, function: &Function, exercise: &Exercise) -> Option<Name> {
        for node in mentioned_by(self.student.program(), function) {
            let Node::Function(callee) = node else { continue };
            let name = callee.name;
            let is_listed = exercise.forbidden_functions().any(|pattern| refers_to(pattern, &name));
            if !is_listed || name == function.name.name {
                continue;
            }
            // A lemma of the student's own may have the name of a forbidden one.
            if self.student.is_in_library(node) || !self.assignment.handout.functions_named(name).is_empty() {
                return Some(name);
            }
        }
        None
    }

    /// Whether it is one of the handout's own lemmas or definitions, whose proof the student did not choose.
    fn is_given_by_handout(&mut self, function: &Function) -> bool {
        let name = function.name.name;
        if self.assignment.is_exercise(name) || self.assignment.student_written.contains(&name) {
            return false;
        }
        let handout = &self.assignment.handout;
        let statement = statement_of(self.student.program(), function);
        let mut namesakes = handout.functions_named(name).into_iter();
        namesakes.any(|given| self.linker.are_same(&statement_of(handout.program(), given), &statement))
    }
}
