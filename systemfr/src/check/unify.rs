//! The type of a term with two branches, from the type of each: the paper's "Unification in Type Inference".
//!
//! The two types must have the same form, and the branching moves into the terms inside them. If the branches of an
//! `if c` have the types `{x: Int | 0 < x}` and `Int`, the whole has the type `{x: Int | if c then 0 < x else true}`.

use std::sync::Arc;

use ferritic_source::Span;

use super::scope::checker_var;
use crate::syntax::{
    DataType, Kind, Mentions, Param, Primitive, Requirement, Rewriter, Signature, Substitution, Term, Type, Var,
    alpha_equal,
};

/// How a term picks one of its two branches.
#[derive(Clone, Copy)]
pub(super) struct Selector<'a> {
    /// Builds the same `if` or match around two other branches.
    pub select: &'a dyn Fn(Term, Term) -> Term,
    /// The variables that it binds in the branches.
    pub binds: &'a [Var],
}

/// The type that is `left` where the selector picks its first branch, and `right` where it picks its second.
pub(super) fn unify(selector: Selector, left: &Type, right: &Type, site: Span) -> Option<Type> {
    // The result reuses the binders of `left`. They are renamed first, so that they cannot capture a variable.
    let left = Substitution::default().ty(left);
    Unifier { selector, site }.types(&left, right)
}

struct Unifier<'a> {
    selector: Selector<'a>,
    site: Span,
}

impl Unifier<'_> {
    fn select(&self, left: Term, right: Term) -> Term {
        (self.selector.select)(left, right)
    }

    fn types(&self, left: &Type, right: &Type) -> Option<Type> {
        if alpha_equal(left, right) && !Mentions::of_type(left).has_any(self.selector.binds) {
            return Some(left.clone());
        }
        if matches!(right, Type::Refine(_) | Type::Nat) {
            return self.refinements(left, right);
        }
        match left {
            Type::Refine(_) | Type::Nat => self.refinements(left, right),
            Type::Pi(left) if let Type::Pi(right) = right => self.signatures(left, right),
            Type::Sigma(left) if let Type::Sigma(right) = right => {
                let (parts, _) = self.params(left, right)?;
                Some(Type::Sigma(parts.into()))
            }
            Type::Forall(left) if let Type::Forall(right) = right => self.foralls(left, right),
            Type::Poly(left_vars, left)
                if let Type::Poly(right_vars, right) = right
                    && left_vars.len() == right_vars.len() =>
            {
                let right = Substitution::of_type_vars(right_vars, left_vars).ty(right);
                Some(Type::Poly(left_vars.clone(), Arc::new(self.types(left, &right)?)))
            }
            Type::Data(left) if let Type::Data(right) = right => self.data_types(left, right),
            Type::Equal(a, b) if let Type::Equal(c, d) = right => {
                // `a` and `c` may have different types, so the selector picks a whole equation.
                let holds = self.select(a.clone().equals(b.clone()), c.clone().equals(d.clone()));
                Some(Type::Equal(holds, Term::bool(true, self.site)))
            }
            Type::Sum(left) if let Type::Sum(right) = right => Some(Type::Sum(self.pairs(left, right)?)),
            Type::Map(left) if let Type::Map(right) = right => Some(Type::Map(self.pairs(left, right)?)),
            Type::Set(left) if let Type::Set(right) = right => Some(Type::Set(self.types(left, right)?.into())),
            Type::Bag(left) if let Type::Bag(right) = right => Some(Type::Bag(self.types(left, right)?.into())),
            Type::Array(left) if let Type::Array(right) = right => Some(Type::Array(self.types(left, right)?.into())),
            // These have no parts, so they unify only with themselves, which was tried first.
            Type::Unit | Type::Bool | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => None,
            Type::String | Type::Top | Type::Var(_) | Type::Subset(_) => None,
            // `right` has another form.
            Type::Pi(_) | Type::Sigma(_) | Type::Forall(_) | Type::Poly(..) | Type::Data(_) | Type::Equal(..) => None,
            Type::Sum(_) | Type::Map(_) | Type::Set(_) | Type::Bag(_) | Type::Array(_) => None,
        }
    }

    fn pairs(&self, left: &[Type; 2], right: &[Type; 2]) -> Option<Arc<[Type; 2]>> {
        Some(Arc::new([self.types(&left[0], &right[0])?, self.types(&left[1], &right[1])?]))
    }

    fn refinements(&self, left: &Type, right: &Type) -> Option<Type> {
        let var = checker_var("value");
        let value = Term::var(var, self.site);
        let (left_base, left_condition) = base_and_condition(left, &value);
        let (right_base, right_condition) = base_and_condition(right, &value);
        let requirement = Requirement::new(self.select(left_condition, right_condition), Kind::Refinement);
        Some(Type::refine(var, self.types(&left_base, &right_base)?, requirement))
    }

    fn signatures(&self, left: &Signature, right: &Signature) -> Option<Type> {
        let (params, mut renaming) = self.params(&left.params, &right.params)?;
        let mut requires = Vec::new();
        if !left.requires.is_empty() || !right.requires.is_empty() {
            let holds = self.select(self.precondition(left), renaming.term(&self.precondition(right)));
            requires.push(Requirement::new(holds, Kind::Precondition));
        }
        let result = self.types(&left.result, &renaming.ty(&right.result))?;
        Some(Type::Pi(Arc::new(Signature { requires, ..Signature::plain(params, result) })))
    }

    /// All the preconditions of a signature as one term.
    fn precondition(&self, signature: &Signature) -> Term {
        let conjuncts = signature.requires.iter().map(|precondition| precondition.holds.clone());
        conjuncts.fold(Term::bool(true, self.site), Term::and)
    }

    fn foralls(&self, (left_param, left): &(Param, Type), (right_param, right): &(Param, Type)) -> Option<Type> {
        let (mut params, mut renaming) =
            self.params(std::slice::from_ref(left_param), std::slice::from_ref(right_param))?;
        let body = self.types(left, &renaming.ty(right))?;
        Some(Type::Forall(Arc::new((params.remove(0), body))))
    }

    fn data_types(&self, left: &DataType, right: &DataType) -> Option<Type> {
        if left.id != right.id || left.bare != right.bare {
            return None;
        }
        let mut args = Vec::new();
        for (left, right) in left.args.iter().zip(&right.args) {
            args.push(self.types(left, right)?);
        }
        let index = match (&left.index, &right.index) {
            (None, None) => None,
            (Some(left), Some(right)) => Some(self.select(left.clone(), right.clone())),
            (Some(_), None) | (None, Some(_)) => return None,
        };
        Some(Type::Data(Arc::new(DataType { args, index, ..*left })))
    }

    /// The unified parameters keep the variables of `left`. The substitution takes the variables of `right` to those.
    fn params(&self, left: &[Param], right: &[Param]) -> Option<(Vec<Param>, Substitution)> {
        if left.len() != right.len() {
            return None;
        }
        let mut renaming = Substitution::of_params(right, left);
        let mut params = Vec::new();
        for (left, right) in left.iter().zip(right) {
            params.push(Param::new(left.var, self.types(&left.ty, &renaming.ty(&right.ty))?));
        }
        Some((params, renaming))
    }
}

/// Splits a type into one with no outer refinement, and what the refinements say of a value. `Nat` refines `Int`.
fn base_and_condition(ty: &Type, value: &Term) -> (Type, Term) {
    if let Type::Refine(refinement) = ty {
        let (param, requirement) = &**refinement;
        let (base, inner) = base_and_condition(&param.ty, value);
        return (base, inner.and(Substitution::of_term(param.var, value.clone()).term(&requirement.holds)));
    }
    if *ty == Type::Nat {
        return (Type::Int, Term::int(0, value.span()).binary(Primitive::LessEqual, value.clone()));
    }
    (ty.clone(), Term::bool(true, value.span()))
}
