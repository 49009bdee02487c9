//! Finds the parameter that a function tests first, such as `l` in `if l is Nil then … else …`. A recursive call is
//! worth inlining when the argument in that place is a known constructor or a literal. This is only a heuristic: a
//! wrong answer changes what is inlined, and never what is true.

use ferritic_systemfr::syntax::{Function, Primitive, Term, TermKind as K, Var};
use rustc_hash::FxHashMap;

/// Follows `body` to its first condition, and gives the place of the first parameter that is examined there.
pub fn first_tested_param(function: &Function, body: &Term) -> Option<usize> {
    let params = function.signature.params.iter().enumerate();
    let mut origins = ParamOrigins(params.map(|(at, param)| (param.var, Some(at))).collect());
    origins.of_first_test(body)
}

/// For each variable that has been passed, the parameter from which its value is computed, if any.
struct ParamOrigins(FxHashMap<Var, Option<usize>>);

impl ParamOrigins {
    fn of_first_test(&mut self, mut term: &Term) -> Option<usize> {
        loop {
            match term.kind() {
                K::Let { var, value, body, .. } => {
                    if let Some(param) = self.of_first_test(value) {
                        return Some(param);
                    }
                    self.0.insert(*var, self.of_value(value));
                    term = body;
                }
                K::Fix(_, body) => term = body,
                K::If(on, ..) | K::EitherMatch(on, ..) | K::TypeCase { scrutinee: on, .. } => return self.of_value(on),
                // These test their first operand.
                K::Primitive(Primitive::And | Primitive::Or, _, operands) => {
                    return self.of_first_test(&operands[0]).or_else(|| self.of_value(&operands[0]));
                }
                K::Var(_) | K::Literal(_) | K::Primitive(..) | K::Error(..) | K::Refl(..) | K::Size(..) => return None,
                K::Lambda(..) | K::Apply(..) | K::TypeLambda(..) | K::TypeApply(..) | K::Instantiate(..) => {
                    return None;
                }
                K::Tuple(_) | K::Project(..) | K::Inject(..) | K::Succ(_) | K::Match(..) | K::Rec { .. } => {
                    return None;
                }
                K::Fold { .. } | K::Unfold { .. } | K::Is(..) | K::Field { .. } => return None,
                K::ForAll(..) | K::Choose(..) | K::Member(..) => return None,
            }
        }
    }

    /// The first parameter from which the value of a term is computed.
    fn of_value(&self, term: &Term) -> Option<usize> {
        match term.kind() {
            K::Var(var) => *self.0.get(var)?,
            K::Is(inner, ..) | K::Project(inner, _) | K::Field { of: inner, .. } => self.of_value(inner),
            K::Apply(_, parts) | K::Tuple(parts) | K::Primitive(_, _, parts) => {
                parts.iter().find_map(|part| self.of_value(part))
            }
            K::Let { value: first, .. } | K::If(first, ..) => self.of_value(first),
            K::Literal(_) | K::Error(..) | K::Refl(..) | K::Size(..) | K::Fix(..) => None,
            K::Lambda(..) | K::TypeLambda(..) | K::TypeApply(..) | K::Instantiate(..) => None,
            K::Inject(..) | K::EitherMatch(..) | K::Succ(_) | K::Match(..) | K::Rec { .. } => None,
            K::Fold { .. } | K::Unfold { .. } | K::TypeCase { .. } => None,
            K::ForAll(..) | K::Choose(..) | K::Member(..) => None,
        }
    }
}
