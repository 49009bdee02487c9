//! The invariants of classes.
//!
//! The `require`s of a class become one Boolean function. The invariant of the data type calls, for each constructor,
//! those of its class and of all the ancestors.

use ferritic_frontend::tree::{self, Class, ClassId, ExprKind as E, Program};
use ferritic_source::Span;
use ferritic_systemfr::syntax::{Body, Function, Kind, Param, Requirement, Signature, Term, Type, Var};

use super::Lowering;
use super::context::FunctionRole;
use super::contracts::FunctionHeader;
use super::dispatch::CaseBranch;
use crate::errors::Fallible;

/// Those among a class and its ancestors that have an invariant, in the order in which the JVM checks them.
pub fn classes_with_invariants(scala: &Program, class: ClassId) -> Vec<ClassId> {
    let has_invariant = |class: &Class| class.statements.iter().any(|statement| class.is_invariant(statement));
    scala[class].linearization.iter().rev().copied().filter(|ancestor| has_invariant(&scala[*ancestor])).collect()
}

impl Lowering<'_> {
    /// The `require`s of one class. They may count on the invariants of its ancestors, which are checked first.
    pub(super) fn class_invariant(&mut self, class: ClassId, name: Var) -> Fallible<Function> {
        let span = self.scala[class].span;
        let mut header = self.member_header(class, Type::Bool)?;
        for ancestor in classes_with_invariants(self.scala, class) {
            if ancestor != class {
                let types = self.types(&self.hierarchies.args_passed_to(class, ancestor), span)?;
                let inherited = self.requests.request(FunctionRole::ClassInvariant(ancestor));
                let holds = Term::call(inherited, types, header.args(span), span);
                header.signature.requires.push(Requirement::new(holds, Kind::ClassInvariant));
            }
        }
        let mut body = Term::bool(true, span);
        for statement in &self.scala[class].statements {
            if let E::Require(condition) = &statement.kind {
                body = body.and(self.expr(condition)?);
            }
        }
        Ok(Function { library: self.library.is_trusted(span), ..header.with_body(name, Body::Visible(body), span) })
    }

    pub(super) fn data_invariant(&mut self, leader: ClassId, name: Var) -> Fallible<Function> {
        let span = self.scala[leader].span;
        let header = self.predicate_header(leader)?;
        let body = self.by_case(leader, &header, |this, branch| this.invariant_of_case(&header, branch, span))?;
        Ok(Function { library: self.library.is_trusted(span), ..header.with_body(name, Body::Visible(body), span) })
    }

    fn invariant_of_case(&mut self, header: &FunctionHeader, mut branch: CaseBranch, span: Span) -> Fallible<Term> {
        let mut holds = Term::bool(true, span);
        if branch.case.unknown {
            let exists = self.requests.request(FunctionRole::UnknownCaseExists(branch.case.class));
            holds = Term::call(exists, header.type_args(), header.args(span), span);
        }
        for class in classes_with_invariants(self.scala, branch.case.class) {
            let (types, receiver) = self.as_instance_of(class, header, &mut branch, span)?;
            let invariant = self.requests.request(FunctionRole::ClassInvariant(class));
            holds = holds.and(Term::call(invariant, types, vec![receiver], span));
        }
        Ok(holds)
    }

    /// Nothing is known of this predicate, so no proof can assume that an unknown subclass has an instance.
    pub(super) fn unknown_case_exists(&mut self, class: ClassId, name: Var) -> Fallible<Function> {
        Ok(self.predicate_header(class)?.trusted(name, self.scala[class].span))
    }

    /// The header of a predicate on all the values of a class's data type.
    fn predicate_header(&mut self, class: ClassId) -> Fallible<FunctionHeader> {
        let id = self.data_id(class)?;
        let type_params: Vec<Var> = self.data[id].type_params.iter().map(|param| param.refresh()).collect();
        let this =
            Param::new(Var::written("this"), Type::data(id, type_params.iter().copied().map(Type::Var).collect()));
        Ok(FunctionHeader::new(type_params, Signature::plain(vec![this], Type::Bool)))
    }

    /// Builds an object once, so that its inherited invariants are checked even if the program never uses it.
    pub(super) fn object_instance(&mut self, object: ClassId, name: Var) -> Fallible<Function> {
        let span = self.scala[object].span;
        let new = crate::build::expr(E::New(Vec::new()), tree::Type::Class(object, Vec::new()), span);
        let header = FunctionHeader::new(Vec::new(), Signature::plain(Vec::new(), self.type_of(&new)?));
        Ok(header.with_body(name, Body::Visible(self.expr(&new)?), span))
    }
}
