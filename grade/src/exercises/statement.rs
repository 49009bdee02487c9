//! Whether a student's function states what the handout's does.

use std::sync::Arc;

use ferritic_prove::Settings;
use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, Function, Group, Name, Origin, Program, Rewriter, Signature, Term, TermKind, Type, Var,
};

use super::Shortfall;
use super::attempt::Attempt;
use crate::equivalence::have_same_signature;
use crate::link::{Essence, claims_its_result, is_hole, postconditions};
use ferritic_prove::first_unproved;
use ferritic_prove::guess::conditions_of;
use ferritic_systemfr::graph::{Node, mentioned_by, reach};

/// Enough to see that one contract follows from another, and too little to spend long on one that does not.
const MILLISECONDS: u64 = 300;

/// Names that are syntax to the frontend, so that no core program mentions them.
const SYNTAX: [&str; 8] = ["holds", "require", "ensuring", "==>", "assert", "because", "forall", "old"];

/// What else a statement stands on.
#[derive(Default)]
pub(super) struct Ground {
    pub definitions: Vec<Node>,
    /// Those that it mentions and the student wrote, which must meet their own contracts.
    pub free: Vec<Name>,
}

/// A function's contract, as a function. It has a body only if that is part of the statement, as under `holds`.
pub(super) fn statement(program: &Program, function: &Function) -> Function {
    /// Takes proofs to be `true`: holes, and calls of lemmas.
    struct Claim<'p>(&'p Program);
    impl Rewriter for Claim<'_> {
        fn term(&mut self, term: &Term) -> Term {
            let is_proof = match term.kind() {
                TermKind::Error(ty, _) => is_hole(term) && *ty == Type::Bool,
                TermKind::Apply(callee, _) => callee
                    .as_callee()
                    .and_then(|(name, _)| self.0.function(name))
                    .is_some_and(|callee| !callee.library && claims_its_result(callee)),
                _ => false,
            };
            if is_proof { Term::bool(true, term.span()) } else { self.term_parts(term) }
        }
    }
    let claim = function.body.term().filter(|_| claims_its_result(function));
    let body = claim.map_or(Body::Trusted, |body| Body::Visible(Claim(program).term(body)));
    let signature = Signature { measure: Vec::new(), ..function.signature.clone() };
    Essence.function_parts(&Function { signature, body, library: false, ..function.clone() })
}

impl Attempt<'_> {
    /// The student's function of this name must keep each contract that the handout has under it.
    pub(super) fn keeps_statement(&mut self, name: Name) -> Result<Ground, Shortfall> {
        let (handout, mut ground) = (&self.course.handout, Ground::default());
        let answers = self.answers(name)?;
        for given in handout.named(name) {
            let given = statement(handout.program(), given);
            let meaning = self.linker.meaning_of(&given);
            for node in meaning.into_iter().filter(|node| !handout.unit().is_embedded(*node)) {
                let name = node.name(handout.program());
                self.linker.counterpart(node).map_err(|at| self.changed(name, at))?;
                ground.free.extend(self.course.free.get(&name).filter(|_| matches!(node, Node::Function(_))));
            }
            let (program, wanted) = self.linker.import(&given, answers[0].span);
            let fitting: Vec<_> = answers.iter().filter(|answer| have_same_signature(&wanted, answer)).collect();
            if fitting.is_empty() {
                return Err(self.differs(format!("`{name}` has another signature than in the handout")));
            }
            for answer in fitting {
                if !self.linker.are_same(&given, &statement(self.student.program(), answer)) {
                    self.implies(&program, answer, &wanted)?;
                }
                ground.definitions.push(Node::Function(answer.name));
            }
            ground.definitions.extend(self.used_of_students(&program, &wanted));
        }
        Ok(ground)
    }

    /// What a statement reaches in the student's program, through the copies that `program` adds to it.
    fn used_of_students(&self, program: &Program, statement: &Function) -> Vec<Node> {
        let student = self.student.program();
        let is_students = |node: &Node| match node {
            Node::Function(name) => student.function(*name).is_some(),
            Node::Data(id) => (id.0 as usize) < student.data_table().len(),
        };
        reach(program, mentioned_by(program, statement)).into_iter().filter(is_students).collect()
    }

    /// Checks a function that has the handout's contract, and only calls the student's.
    fn implies(&self, program: &Program, answer: &Function, wanted: &Function) -> Result<(), Shortfall> {
        let name = answer.name.name;
        if says_something(wanted) && !says_something(&statement(self.student.program(), answer)) {
            return Err(self.differs(format!("the postcondition of `{name}` is missing, or is just `true`")));
        }
        let site = Span { end: answer.span.start, ..answer.span };
        let args = wanted.signature.params.iter().map(|param| Term::var(param.var, site)).collect();
        let call = Term::call(answer.name, wanted.type_params.iter().copied().map(Type::Var).collect(), args, site);
        let call = Term::new(call.kind().clone(), site);
        let body = match wanted.body.term() {
            Some(claim) => Term::bind(Var::fresh("_"), None, call, claim.clone()),
            None => {
                let result = Var::fresh("result");
                Term::bind(result, None, call, Term::var(result, answer.span))
            }
        };
        let caller =
            Function { name: wanted.name.refresh(), body: Body::Visible(body), erasable: Vec::new(), ..wanted.clone() };
        let reveals = wanted.body.term().is_some();
        let program = showing(program, answer.name, reveals).extended([Group::alone(caller.clone())]);
        let Some(vcs) = conditions_of(&program, [caller.name]) else {
            return Err(self.differs(format!("`{name}` has another signature than in the handout")));
        };
        match first_unproved(&program, &vcs, &Settings::from(&self.course.options).brief_limits(MILLISECONDS)) {
            None => Ok(()),
            Some(vc) if vc.site == site => Err(self.differs(format!(
                "`{name}` has a stronger precondition than in the handout, or a narrower type for a parameter"
            ))),
            Some(_) => Err(self.differs(format!(
                "`{name}` has a weaker postcondition than in the handout: the handout's statement does not follow from it"
            ))),
        }
    }

    fn changed(&self, mentioned: Name, at: Node) -> Shortfall {
        let handout = &self.course.handout;
        let name = if handout.unit().is_embedded(at) { mentioned } else { at.name(handout.program()) };
        let what = match at {
            Node::Data(_) => "data type, or its invariant,",
            Node::Function(function) if function.origin() == Origin::Invariant && function.name == name => "invariant",
            Node::Function(_) => "definition",
        };
        let is_there = Node::all(self.student.program()).any(|node| node.name(self.student.program()) == name);
        let fate = match self.why_broken(name) {
            Some(error) => format!("does not compile: {error}"),
            None if is_there => "was changed".into(),
            None => "was changed or removed".into(),
        };
        self.differs(format!("the statement depends on `{name}`, and that {what} {fate}"))
    }

    /// Where the text looks like the handout's, a name of the student's own is the likely cause.
    fn differs(&self, reason: String) -> Shortfall {
        let last = |name: Name| name.as_str().rsplit('.').next().unwrap_or_default();
        let (handout, student) = (self.course.handout.program(), self.student.program());
        let in_use = |name: Name| {
            SYNTAX.contains(&last(name)) || Node::all(handout).any(|it| last(it.name(handout)) == last(name))
        };
        let is_given = |name: Name| {
            Node::all(handout).any(|it| it.name(handout) == name && !self.course.handout.unit().is_embedded(it))
        };
        let own = Node::all(student).filter(|node| !self.student.unit().is_embedded(*node));
        let shadow = own.filter(|it| !is_given(it.name(student))).find(|it| in_use(it.name(student))).map(|node| {
            let (name, place) = (node.name(student), self.student.compilation.locate(node.span(student)));
            format!("; `{}` may be shadowed by `{name}` ({place})", last(name))
        });
        Shortfall::failed(reason + &shadow.unwrap_or_default())
    }
}

fn says_something(statement: &Function) -> bool {
    let is_true = |term: &Term| term.as_bool() == Some(true);
    let conditions = postconditions(&statement.signature.result).1;
    let says = |(result, condition): &(Var, &ferritic_systemfr::syntax::Requirement)| {
        let is_empty_claim = condition.holds.as_var() == Some(*result) && statement.body.term().is_some_and(is_true);
        !is_true(&condition.holds) && !is_empty_claim
    };
    conditions.iter().any(says)
}

/// The program with one function's body visible to proofs, or hidden from them.
fn showing(program: &Program, name: Var, visible: bool) -> Program {
    program.map_groups(|group| {
        let mut group = Group::clone(group);
        for function in group.functions.iter_mut().filter(|function| function.name == name) {
            if let Some(body) = function.body.term().cloned() {
                function.body = if visible { Body::Visible(body) } else { Body::Opaque(body) };
            }
        }
        Arc::new(group)
    })
}
