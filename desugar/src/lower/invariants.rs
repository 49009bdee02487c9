//! The statements in the body of a class: its invariant, and whatever else building an instance runs.

use ferritic_frontend::tree::{ClassId, ExprKind};
use ferritic_systemfr::syntax::{Body, Condition, Function, Kind, Param, Signature, Term, Type, Var};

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
    fn guards(&self, class: ClassId) -> Vec<ClassId> {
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
            header.signature.requires.push(Condition::new(holds, Kind::ClassInvariant));
        }
        let mut body = Term::bool(true, span);
        for statement in &declared.statements {
            if let ExprKind::Require(condition) = &statement.kind {
                body = body.and(self.expr(condition)?);
            }
        }
        Ok(header.with_body(name, Body::Visible(body), (self.is_library)(span), span))
    }

    pub(super) fn data_invariant(&mut self, leader: ClassId, name: Var) -> Lowered<Function> {
        let id = self.data_id(leader)?;
        let (data, span) = (&self.data[id.0 as usize], self.scala[leader].span);
        let type_params: Vec<Var> = data.type_params.iter().map(|param| param.refresh()).collect();
        let this = Param::new(Var::fresh("this"), Type::data(id, type_params.iter().copied().map(Type::Var).collect()));
        let header = Header { type_params, signature: Signature::plain(vec![this], Type::Bool), erasable: Vec::new() };
        let body = self.by_case(leader, &header, |this, mut branch| {
            this.guards(branch.case.class).into_iter().try_fold(Term::bool(true, span), |all, guard| {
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
