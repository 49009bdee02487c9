//! Moves a postcondition that calls its own function, or one that leads back to it, into the function's body.
//!
//! The type of a `fix` may not mention its components. In the body such a call is an ordinary recursive one, whose
//! measure has to be smaller, so the postcondition cannot prove itself. A caller learns it by unfolding the call.

use ferritic_systemfr::syntax::{
    Body, Function, Group, Kind, Mentions, Primitive, Requirement, Rewriter, Substitution, Term, TermKind, Type, Var,
};

/// A trusted function has no body to take its postcondition, so the checker refuses that one as circular.
pub fn move_into_bodies(group: &mut Group) {
    let members: Vec<Var> = group.functions.iter().map(|function| function.name).collect();
    for function in &mut group.functions {
        move_into_body(function, &members);
    }
}

/// An `@opaque` function becomes visible, or its callers would not learn the postcondition.
fn move_into_body(function: &mut Function, members: &[Var]) {
    let Some(body) = function.body.term() else { return };
    let Some(weaker) = before_recursion(&function.signature.result, members) else { return };
    // The copy gets binders of its own.
    let whole = std::mem::replace(&mut function.signature.result, Substitution::default().ty(&weaker));
    let result = Var::fresh("result");
    function.body = Body::Visible(Term::bind(result, Some(whole), body.clone(), Term::var(result, body.span())));
}

/// The type with only those postconditions that come before the first call of a member, or `None` if none calls one.
/// A later one may need the earlier ones in order to be defined.
fn before_recursion(result: &Type, members: &[Var]) -> Option<Type> {
    let Type::Refine(refinement) = result else { return None };
    let (value, requirement) = &**refinement;
    let is_postcondition = matches!(requirement.reason.kind, Kind::Postcondition | Kind::LoopInvariant);
    if let Some(base) = before_recursion(&value.ty, members) {
        return Some(if is_postcondition { base } else { Type::refine(value.var, base, requirement.clone()) });
    }
    if !is_postcondition || !Mentions::of_term(&requirement.holds).has_any(members) {
        return None;
    }
    Some(match leading_conjuncts(&requirement.holds, members) {
        Some(holds) => Type::refine(value.var, value.ty.clone(), Requirement { holds, reason: requirement.reason }),
        None => value.ty.clone(),
    })
}

/// The operands of `&&` up to the first that mentions a member, if there are any.
fn leading_conjuncts(condition: &Term, members: &[Var]) -> Option<Term> {
    if !Mentions::of_term(condition).has_any(members) {
        return Some(condition.clone());
    }
    let TermKind::Primitive(Primitive::And, _, operands) = condition.kind() else { return None };
    if Mentions::of_term(&operands[0]).has_any(members) {
        return leading_conjuncts(&operands[0], members);
    }
    Some(leading_conjuncts(&operands[1], members).into_iter().fold(operands[0].clone(), Term::and))
}
