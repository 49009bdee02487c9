//! The statements in the body of a class: its invariant, and whatever else building an instance runs.

use ferritic_frontend::tree::{self, ClassId, Expr, ExprKind};
use ferritic_systemfr::syntax::{Body, Function, Kind, Param, Requirement, Signature, Term, Type, Var};

use super::blocks::bound;
use super::contracts::Header;
use super::{Lowering, Role};
use crate::Lowered;

impl Lowering<'_> {
    /// For a function of `this` alone.
    pub(super) fn member_header(&mut self, class: ClassId, result: Type) -> Lowered<Header> {
        let (type_params, this) = self.receiver(class, self.scala[class].span)?;
        Ok(Header { type_params, signature: Signature::plain(vec![this], result), erasable: Vec::new() })
    }

    /// The class and its ancestors that have an invariant, in the order in which the JVM checks them.
    pub(super) fn guards(&self, class: ClassId) -> Vec<ClassId> {
        let has_invariant = |class: &ClassId| {
            self.scala[*class].statements.iter().any(|statement| self.is_invariant(*class, statement))
        };
        self.scala[class].linearization.iter().rev().copied().filter(has_invariant).collect()
    }

    /// It may count on the invariants of the class's ancestors.
    pub(super) fn class_invariant(&mut self, class: ClassId, name: Var) -> Lowered<Function> {
        let (declared, mut header) = (&self.scala[class], self.member_header(class, Type::Bool)?);
        let span = declared.span;
        for ancestor in self.guards(class).into_iter().filter(|ancestor| *ancestor != class) {
            let types =
                self.types(&self.hierarchies.args_as(class, &self.hierarchies.own_args(class), ancestor), span)?;
            let holds = Term::call(self.request(Role::ClassInvariant(ancestor)), types, header.args(span), span);
            header.signature.requires.push(Requirement::new(holds, Kind::ClassInvariant));
        }
        let mut body = Term::bool(true, span);
        for statement in &declared.statements {
            if let ExprKind::Require(condition) = &statement.kind {
                body = body.and(self.expr(condition)?);
            }
        }
        Ok(header.with_body(name, Body::Visible(body), (self.is_library)(span), span))
    }

    /// For a predicate on all the values of a class's data type.
    fn predicate_header(&mut self, class: ClassId) -> Lowered<Header> {
        let id = self.data_id(class)?;
        let type_params: Vec<Var> = self.data[id.0 as usize].type_params.iter().map(|param| param.refresh()).collect();
        let this =
            Param::new(Var::written("this"), Type::data(id, type_params.iter().copied().map(Type::Var).collect()));
        Ok(Header { type_params, signature: Signature::plain(vec![this], Type::Bool), erasable: Vec::new() })
    }

    pub(super) fn existence(&mut self, class: ClassId, name: Var) -> Lowered<Function> {
        Ok(self.predicate_header(class)?.with_body(name, Body::Trusted, true, self.scala[class].span))
    }

    pub(super) fn instance(&mut self, object: ClassId, name: Var) -> Lowered<Function> {
        let span = self.scala[object].span;
        let new = Expr { kind: ExprKind::New(Vec::new()), ty: tree::Type::Class(object, Vec::new()), span };
        let header = Header {
            type_params: Vec::new(),
            signature: Signature::plain(Vec::new(), self.type_of(&new)?),
            erasable: Vec::new(),
        };
        Ok(header.with_body(name, Body::Visible(self.expr(&new)?), false, span))
    }

    pub(super) fn data_invariant(&mut self, leader: ClassId, name: Var) -> Lowered<Function> {
        let (header, span) = (self.predicate_header(leader)?, self.scala[leader].span);
        let body = self.by_case(leader, &header, |this, mut branch| {
            let exists = match branch.case.unknown {
                true => Term::call(
                    this.request(Role::Existence(branch.case.class)),
                    header.type_args(),
                    header.args(span),
                    span,
                ),
                false => Term::bool(true, span),
            };
            this.guards(branch.case.class).into_iter().try_fold(exists, |all, guard| {
                let (types, receiver) = this.as_instance_of(guard, &header, &mut branch, span)?;
                Ok(all.and(Term::call(this.request(Role::ClassInvariant(guard)), types, vec![receiver], span)))
            })
        })?;
        Ok(header.with_body(name, Body::Visible(body), (self.is_library)(span), span))
    }

    pub(super) fn initialiser(&mut self, class: ClassId, name: Var) -> Lowered<Function> {
        let (declared, header) = (&self.scala[class], self.member_header(class, Type::Unit)?);
        let mut bindings = Vec::new();
        for statement in
            declared.statements.iter().filter(|statement| !self.is_invariant(class, statement)).collect::<Vec<_>>()
        {
            bindings.push(self.value(Var::fresh("_"), &statement.ty, statement)?);
        }
        Ok(header.with_body(name, Body::Visible(bound(bindings, Term::unit(declared.span))), false, declared.span))
    }
}
