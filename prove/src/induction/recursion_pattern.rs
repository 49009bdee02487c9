//! Takes from a function's body the part that decides where, and on what, it calls itself.
//!
//! An induction along the function supposes its lemma at just those places. For `if (n > 0) n * f(n - 1) else 1` the
//! pattern is `if (n > 0) step(n - 1)`.

use ferritic_systemfr::syntax::{Function, Mentions, Primitive, Program, Rewriter, Term, TermKind as K, Type, Var};

use crate::guess::steps::{after, instance, precondition, when};

/// How many other members of a group a cycle may pass through.
const MAX_DETOUR: usize = 2;

/// A term that takes a step for each recursive call that this call makes, and does as little else as it can.
pub(super) fn at_recursive_calls(
    program: &Program,
    function: &Function,
    types: &[Type],
    args: &[Term],
    step: &dyn Fn(&[Term]) -> Term,
) -> Option<Term> {
    let steps = Pattern { program, followed: function.name, step, open: Vec::new() }.body(function, types, args)?;
    Some(when(precondition(function, types, args), steps))
}

struct Pattern<'a> {
    program: &'a Program,
    /// The function whose recursion is followed.
    followed: Var,
    step: &'a dyn Fn(&[Term]) -> Term,
    /// The functions whose bodies are being followed.
    open: Vec<Var>,
}

impl Pattern<'_> {
    fn body(&mut self, function: &Function, types: &[Type], args: &[Term]) -> Option<Term> {
        let body = instance(function, types, args).term(function.body.term()?);
        self.open.push(function.name);
        let steps = self.steps(&body);
        self.open.pop();
        steps
    }

    /// `None` if the term makes no recursive call.
    fn steps(&mut self, term: &Term) -> Option<Term> {
        let site = term.span();
        let unit = || Term::unit(site);
        let steps = match term.kind() {
            K::If(condition, then, otherwise) => {
                let (first, then, otherwise) = (self.steps(condition), self.steps(then), self.steps(otherwise));
                let branches = (then.is_some() || otherwise.is_some()).then(|| {
                    Term::conditional(
                        condition.clone(),
                        then.unwrap_or_else(unit),
                        otherwise.unwrap_or_else(unit),
                        site,
                    )
                });
                vec![first, branches]
            }
            K::Primitive(lazy @ (Primitive::And | Primitive::Or), _, operands) => {
                let goes_on = if *lazy == Primitive::And { operands[0].clone() } else { operands[0].clone().negated() };
                vec![self.steps(&operands[0]), self.steps(&operands[1]).map(|steps| when(goes_on, steps))]
            }
            K::Let { var, ty, value, body } => {
                let bound = |rest: Term| match Mentions::of_term(&rest).vars.contains(var) {
                    true => Term::bind(*var, ty.clone(), value.clone(), rest),
                    false => rest,
                };
                vec![self.steps(value), self.steps(body).map(bound)]
            }
            K::Apply(callee, args) => {
                let mut steps: Vec<_> = args.iter().chain([callee]).map(|part| self.steps(part)).collect();
                steps.push(callee.as_callee().and_then(|(name, types)| self.call(name, types, args)));
                steps
            }
            K::Primitive(_, _, parts) | K::Tuple(parts) | K::Fold { fields: parts, .. } => {
                parts.iter().map(|part| self.steps(part)).collect()
            }
            K::Project(part, _) | K::Is(part, ..) | K::Field { of: part, .. } => vec![self.steps(part)],
            _ => return None,
        };
        let steps: Vec<Term> = steps.into_iter().flatten().collect();
        (!steps.is_empty()).then(|| after(steps, unit()))
    }

    fn call(&mut self, callee: Var, types: &[Type], args: &[Term]) -> Option<Term> {
        if callee == self.followed {
            return Some((self.step)(args));
        }
        let member = self.program.place(self.followed)?.0.functions.iter().find(|member| member.name == callee)?;
        if self.open.len() > MAX_DETOUR || self.open.contains(&callee) {
            return None;
        }
        self.body(member, types, args)
    }
}
