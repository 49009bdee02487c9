//! That the terms inside a type evaluate. The paper leaves this to its verification conditions; checking it apart
//! lets the solver assume it, and names the fault.

use std::ops::Range;

use ferritic_source::{Diagnostic, Span};

use super::scope::{Binding, Scope};
use super::{Typed, Typing};
use crate::syntax::{DataId, DataType, Kind, Mentions, Param, Requirement, Signature, Type};

impl Typing<'_> {
    pub(super) fn well_formed(&mut self, scope: &Scope, ty: &Type, site: Span) -> Typed<()> {
        match ty {
            Type::Unit
            | Type::Bool
            | Type::Nat
            | Type::Int
            | Type::Bits(_)
            | Type::Float(_)
            | Type::Real
            | Type::String
            | Type::Top => Ok(()),
            Type::Var(var) => match scope.binding(*var) {
                Some(Binding::TypeVar) => Ok(()),
                _ => Err(Diagnostic::new(site, format!("the type `{}` is not in scope", var.name))),
            },
            Type::Pi(signature) if !signature.measure.is_empty() => {
                Err(Diagnostic::new(site, "only a named function has a measure"))
            }
            Type::Pi(signature) => {
                let inner = self.declare_domain(scope, signature, site)?;
                self.well_formed(&inner, &signature.result, site)
            }
            Type::Sigma(parts) => self.declare_all(scope, parts, site).map(drop),
            Type::Sum(parts) | Type::Map(parts) => self.well_formed_args(scope, 2, &parts[..], site),
            Type::Set(element) | Type::Bag(element) | Type::Array(element) => self.well_formed(scope, element, site),
            Type::Forall(all) => {
                let inner = self.declare_all(scope, std::slice::from_ref(&all.0), site)?;
                self.well_formed(&inner, &all.1, site)
            }
            Type::Poly(vars, body) => self.well_formed(&scope.with_type_vars(vars, site)?, body, site),
            Type::Data(data) => self.well_formed_instance(scope, data, site),
            Type::Refine(refinement) => {
                let inner = self.declare_all(scope, std::slice::from_ref(&refinement.0), site)?;
                self.check(&inner, &refinement.1.holds, &Type::Bool)
            }
            Type::Equal(left, right) => self.check(scope, &left.clone().equals(right.clone()), &Type::Bool),
        }
    }

    fn well_formed_instance(&mut self, scope: &Scope, ty: &DataType, site: Span) -> Typed<()> {
        let definition = self.program.data(ty.id);
        self.well_formed_args(scope, definition.type_params.len(), &ty.args, site)?;
        let Some(index) = &ty.index else { return Ok(()) };
        if self.polarities.has_invariants(ty.id) {
            return Err(Diagnostic::new(
                index.span(),
                format!("`{}` has an invariant, so it cannot have an index", definition.name),
            ));
        }
        let found = self.infer(scope, index)?;
        if !found.same_shape(&Type::Nat) {
            return self.mismatch(index.span(), "a natural number", &found);
        }
        self.check_natural(scope, index, &found, Kind::TypeIndex);
        Ok(())
    }

    pub(super) fn well_formed_args(&mut self, scope: &Scope, count: usize, types: &[Type], site: Span) -> Typed<()> {
        if types.len() != count {
            return Err(Diagnostic::new(
                site,
                format!("this takes {count} type arguments, but is given {}", types.len()),
            ));
        }
        types.iter().try_for_each(|ty| self.well_formed(scope, ty, site))
    }

    pub(super) fn declare_all(&mut self, scope: &Scope, params: &[Param], site: Span) -> Typed<Scope> {
        params.iter().try_fold(scope.clone(), |scope, param| {
            self.well_formed(&scope, &param.ty, site)?;
            scope.declare(param.var, param.ty.clone(), site)
        })
    }

    /// The scope in which a function's arguments meet its signature.
    pub(super) fn declare_domain(&mut self, scope: &Scope, signature: &Signature, site: Span) -> Typed<Scope> {
        stages(signature).into_iter().try_fold(scope.clone(), |scope, (params, condition)| {
            let scope = self.declare_all(&scope, &signature.params[params], site)?;
            let Some(condition) = condition else { return Ok(scope) };
            self.check(&scope, &condition.holds, &Type::Bool).map(|()| scope.assume(condition.holds.clone()))
        })
    }

    pub(super) fn well_formed_data(&mut self, id: DataId) -> Typed<()> {
        let definition = self.program.data(id);
        for constructor in &definition.constructors {
            let scope = Scope::default().with_type_vars(&constructor.type_params, definition.span)?;
            self.well_formed_args(&scope, definition.type_params.len(), &constructor.result, definition.span)?;
            self.declare_all(&scope, &constructor.fields, definition.span)?;
        }
        Ok(())
    }
}

/// The order in which parameters and preconditions are typed: each stage has some parameters, then a precondition.
///
/// The parameters come first, unless one has an index, which may be a natural number only by a precondition. Then
/// each precondition comes as soon as the parameters that it uses have.
pub(super) fn stages(signature: &Signature) -> Vec<(Range<usize>, Option<&Requirement>)> {
    let params = &signature.params;
    let indexed = params.iter().any(|param| param.ty.as_data().is_some_and(|data| data.index.is_some()));
    let mut typed = 0;
    let stage = |condition: Option<&'_ Requirement>| match condition.filter(|_| indexed) {
        Some(condition) => {
            let mentions = Mentions::of_term(&condition.holds);
            params.iter().rposition(|param| mentions.vars.contains(&param.var)).map_or(0, |last| last + 1)
        }
        None => params.len(),
    };
    let conditions = signature.requires.iter().map(Some).chain([None]);
    let staged = conditions.map(|condition| {
        let from = typed;
        typed = stage(condition).max(from);
        (from..typed, condition)
    });
    staged.collect()
}
