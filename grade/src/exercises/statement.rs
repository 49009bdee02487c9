//! Checks that a student's function states what the handout's does.
//!
//! Two things must hold. Each definition that the handout's statement depends on must be unchanged in the student's
//! program. And the student's contract must be the same as the handout's, or imply it. That is shown by verifying a
//! function which has the handout's contract and only calls the student's.

use std::sync::Arc;

use ferritic_prove::first_unproved;
use ferritic_prove::guess::conditions_of;
use ferritic_source::Span;
use ferritic_systemfr::graph::{Node, mentioned_by, reach};
use ferritic_systemfr::syntax::{
    Body, Function, Group, Name, Origin, Program, Rewriter, Signature, Term, TermKind, Type, Var,
};

use super::answers::AnswerChecker;
use super::repair::simple_name;
use crate::equivalence::have_same_signature;
use crate::link::{ProofEraser, claims_its_result, is_hole, postconditions};
use crate::reasons::{DefinitionChange, DefinitionKind, NotPassed, Shadowing, StatementChange};

/// Enough work to see that one contract follows from another, and too little to spend long on one that does not.
const IMPLICATION_MILLISECONDS: u64 = 300;

/// Names that are syntax to the frontend, so that no core program mentions them. A student can still shadow one.
const CONTRACT_WORDS: [&str; 8] = ["holds", "require", "ensuring", "==>", "assert", "because", "forall", "old"];

/// What remains to be checked of a statement that the student has kept.
#[derive(Default)]
pub(super) struct StatementUses {
    /// The student's answer and what the statement mentions, all of which must be verified.
    pub definitions: Vec<Node>,
    /// The functions that it mentions and the student wrote. Each must keep the handout's contract in turn.
    pub student_written: Vec<Name>,
}

/// A function's contract, as a function. It has a body only if that is part of the statement, as under `holds`.
pub(super) fn statement_of(program: &Program, function: &Function) -> Function {
    let body = match function.body.term() {
        Some(body) if claims_its_result(function) => Body::Visible(ProofsAsTrue { program }.term(body)),
        _ => Body::Trusted,
    };
    let signature = Signature { measure: Vec::new(), ..function.signature.clone() };
    ProofEraser.function_parts(&Function { signature, body, library: false, ..function.clone() })
}

/// In the body of a `holds` lemma, puts `true` for each `???` and each call of another such lemma. So
/// `claim && ???` and `claim && lemma(x)` state the same.
struct ProofsAsTrue<'p> {
    program: &'p Program,
}

impl ProofsAsTrue<'_> {
    fn is_users_lemma(&self, callee: &Term) -> bool {
        let function = callee.as_callee().and_then(|(name, _)| self.program.function(name));
        function.is_some_and(|function| !function.library && claims_its_result(function))
    }
}

impl Rewriter for ProofsAsTrue<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let is_proof = match term.kind() {
            TermKind::Error(ty, _) => is_hole(term) && *ty == Type::Bool,
            TermKind::Apply(callee, _) => self.is_users_lemma(callee),
            _ => false,
        };
        if is_proof { Term::bool(true, term.span()) } else { self.term_parts(term) }
    }
}

impl AnswerChecker<'_> {
    /// The student's functions of this name must keep each contract that the handout has under it.
    pub(super) fn check_statement(&mut self, name: Name) -> Result<StatementUses, NotPassed> {
        let handout = &self.assignment.handout;
        let answers = self.answers(name)?;
        let mut uses = StatementUses::default();
        for given in handout.functions_named(name) {
            let in_handout = statement_of(handout.program(), given);
            uses.student_written.extend(self.check_dependencies(&in_handout)?);

            let (linked, wanted) = self.linker.import(&in_handout, answers[0].span);
            let fitting: Vec<_> = answers.iter().filter(|answer| have_same_signature(&wanted, answer)).collect();
            if fitting.is_empty() {
                return Err(self.other_statement(StatementChange::Signature(name)));
            }
            for answer in fitting {
                if !self.linker.are_same(&in_handout, &statement_of(self.student.program(), answer)) {
                    self.check_implies(&linked, answer, &wanted).map_err(|change| self.other_statement(change))?;
                }
                uses.definitions.push(Node::Function(answer.name));
            }
            uses.definitions.extend(self.students_definitions_under(&linked, &wanted));
        }
        Ok(uses)
    }

    /// Each definition that gives a statement of the handout its meaning must have a counterpart. Gives those of them
    /// that are the student's to write.
    fn check_dependencies(&mut self, statement: &Function) -> Result<Vec<Name>, NotPassed> {
        let handout = &self.assignment.handout;
        let mut student_written = Vec::new();
        for node in self.linker.dependencies(statement) {
            if handout.is_in_library(node) {
                continue;
            }
            let name = node.name(handout.program());
            if let Err(mismatch) = self.linker.counterpart(node) {
                return Err(self.other_statement(self.changed_dependency(name, mismatch.at)));
            }
            if matches!(node, Node::Function(_)) && self.assignment.student_written.contains(&name) {
                student_written.push(name);
            }
        }
        Ok(student_written)
    }

    /// What a statement reaches in the student's program, through the copies that `linked` adds to that.
    fn students_definitions_under(&self, linked: &Program, statement: &Function) -> Vec<Node> {
        let student = self.student.program();
        let is_students = |node: &Node| match node {
            Node::Function(name) => student.function(*name).is_some(),
            Node::Data(id) => (id.0 as usize) < student.data_table().len(),
        };
        reach(linked, mentioned_by(linked, statement)).into_iter().filter(is_students).collect()
    }

    /// Proves that the contract of `answer` implies the statement `wanted`.
    fn check_implies(&self, linked: &Program, answer: &Function, wanted: &Function) -> Result<(), StatementChange> {
        let name = answer.name.name;
        if promises_something(wanted) && !promises_something(&statement_of(self.student.program(), answer)) {
            return Err(StatementChange::NoPostcondition(name));
        }
        // Nothing else has this empty span, so a condition that arises there is one that the call demands.
        let call_site = Span { end: answer.span.start, ..answer.span };
        let caller = caller_of(answer, wanted, call_site);
        // Under `holds` the student's statement is the body. Anywhere else, only the contract may be used.
        let visibility = if wanted.body.term().is_some() { Body::Visible } else { Body::Opaque };
        let program = with_visibility(linked, answer.name, visibility).extended([Group::alone(caller.clone())]);

        let vcs = conditions_of(&program, [caller.name]).ok_or(StatementChange::Signature(name))?;
        let limits = self.assignment.settings.brief_limits(IMPLICATION_MILLISECONDS);
        match first_unproved(&program, &vcs, &limits) {
            None => Ok(()),
            Some(vc) if vc.site == call_site => Err(StatementChange::StrongerPrecondition(name)),
            Some(_) => Err(StatementChange::WeakerPostcondition(name)),
        }
    }

    /// `mentioned` has no counterpart, for a difference in the handout's definition `at`. A student cannot have changed
    /// the library, so a difference there is blamed on `mentioned`.
    fn changed_dependency(&self, mentioned: Name, at: Node) -> StatementChange {
        let handout = &self.assignment.handout;
        let student = self.student.program();
        let name = if handout.is_in_library(at) { mentioned } else { at.name(handout.program()) };
        let kind = match at {
            Node::Data(_) => DefinitionKind::DataType,
            Node::Function(var) if var.origin() == Origin::Invariant && var.name == name => DefinitionKind::Invariant,
            Node::Function(_) => DefinitionKind::Function,
        };
        let change = match self.files.error_in(name) {
            Some(error) => DefinitionChange::DoesNotCompile(error),
            None if Node::all(student).any(|node| node.name(student) == name) => DefinitionChange::Changed,
            None => DefinitionChange::ChangedOrRemoved,
        };
        StatementChange::Dependency { name, kind, change }
    }

    fn other_statement(&self, change: StatementChange) -> NotPassed {
        NotPassed::OtherStatement { change, shadowing: self.shadowing().map(Box::new) }
    }

    /// A statement can read just like the handout's and still mean something else, if the student has defined a name that
    /// it uses. This finds such a definition, as a hint. It has no say in the mark.
    fn shadowing(&self) -> Option<Shadowing> {
        let handout = &self.assignment.handout;
        let name_in_handout = |node: Node| node.name(handout.program());
        for node in Node::all(self.student.program()).filter(|node| !self.student.is_in_library(*node)) {
            let definition = node.name(self.student.program());
            let is_from_handout = Node::all(handout.program())
                .any(|given| name_in_handout(given) == definition && !handout.is_in_library(given));
            if is_from_handout {
                continue;
            }
            let simple = simple_name(definition.as_str());
            let is_in_use = CONTRACT_WORDS.contains(&simple)
                || Node::all(handout.program()).any(|given| simple_name(&name_in_handout(given)) == simple);
            if is_in_use {
                let place = self.student.compilation.locate(node.span(self.student.program()));
                return Some(Shadowing { simple_name: simple, definition, place });
            }
        }
        None
    }
}

/// A function with the contract `wanted`, which calls `answer` and then gives its result, or else the claim of a `holds`.
fn caller_of(answer: &Function, wanted: &Function, call_site: Span) -> Function {
    let types = wanted.type_params.iter().copied().map(Type::Var).collect();
    let args = wanted.signature.params.iter().map(|param| Term::var(param.var, call_site)).collect();
    let call = Term::call(answer.name, types, args, call_site);
    let body = match wanted.body.term() {
        Some(claim) => Term::bind(Var::fresh("_"), None, call, claim.clone()),
        None => {
            let result = Var::fresh("result");
            Term::bind(result, None, call, Term::var(result, answer.span))
        }
    };
    Function { name: wanted.name.refresh(), body: Body::Visible(body), erasable: Vec::new(), ..wanted.clone() }
}

/// Whether a statement has a postcondition other than `true`, or than `true.holds`.
fn promises_something(statement: &Function) -> bool {
    let is_true = |term: &Term| term.as_bool() == Some(true);
    let body_is_true = statement.body.term().is_some_and(is_true);
    postconditions(statement).iter().any(|postcondition| {
        let claims_only_true = body_is_true && postcondition.holds.as_var() == Some(postcondition.result);
        !is_true(postcondition.holds) && !claims_only_true
    })
}

/// The program with one function's body visible to proofs, or hidden from them.
fn with_visibility(program: &Program, name: Var, visibility: fn(Term) -> Body) -> Program {
    program.map_groups(|group| {
        let mut group = Group::clone(group);
        for function in group.functions.iter_mut().filter(|function| function.name == name) {
            if let Some(body) = function.body.term().cloned() {
                function.body = visibility(body);
            }
        }
        Arc::new(group)
    })
}
