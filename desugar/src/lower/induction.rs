//! `@induct`: recursive calls on the parts of a parameter, which the checker treats like any others.

use ferritic_frontend::tree::{self, Annotation, FunctionId, Owner};
use ferritic_source::Diagnostic;
use ferritic_systemfr::syntax::{
    InductionCases, Rewriter, SmallerValue, Substitution, Term, Type, Var, integer_measure, smaller_values,
};

use super::Lowering;
use super::contracts::Header;
use crate::Lowered;

impl Lowering<'_> {
    /// On a function, the annotation is for its first parameter, which for a method is `this`.
    pub(super) fn induct(&mut self, id: FunctionId, name: Var, header: &mut Header, body: Term) -> Lowered<Term> {
        let function = &self.scala[id];
        let this = match function.owner {
            Owner::Class(class) => Some((tree::Type::Class(class, self.hierarchies.own_args(class)), false)),
            _ => None,
        };
        let params = function
            .params
            .iter()
            .map(|param| (self.scala[*param].ty.clone(), self.scala[*param].annotations.has(Annotation::Induct)));
        let params = this.into_iter().chain(params).enumerate();
        let chosen: Vec<_> = params
            .filter(|(at, (_, marked))| *marked || *at == 0 && function.annotations.has(Annotation::Induct))
            .collect();
        let has_measure = !header.signature.measure.is_empty();
        let mut hypotheses = Vec::new();
        for (at, (ty, _)) in chosen {
            let (param, span) = (header.signature.params[at].clone(), function.name_span);
            let value = Term::var(param.var, span);
            let Some(parts) = smaller_values(&self.data, &value, &param.ty, InductionCases::Uniform) else {
                return Err(Diagnostic::new(span, "`@induct` needs an integer or an instance of a class"));
            };
            for SmallerValue { exists, value: part } in parts {
                let mut args = header.args(span);
                args[at] = part.clone();
                let mut instance = Substitution::of_term(param.var, part.clone());
                let applies =
                    header.signature.requires.iter().fold(exists.and(param.ty.refinements_on(&part)), |all, next| {
                        all.and(instance.term(&next.holds))
                    });
                let call = Term::bind(
                    Var::fresh("_"),
                    None,
                    Term::call(name, header.type_args(), args, span),
                    Term::unit(span),
                );
                hypotheses.push(Term::conditional(applies, call, Term::unit(span), span));
            }
            if !has_measure {
                let rank = integer_measure(&value, &param.ty).unwrap_or(value);
                self.rank(rank, &ty, &mut header.signature.measure);
            }
        }
        Ok(hypotheses
            .into_iter()
            .rev()
            .fold(body, |body, hypothesis| Term::bind(Var::fresh("_"), Some(Type::Unit), hypothesis, body)))
    }
}
