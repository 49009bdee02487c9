//! `@induct`: recursive calls on the parts of a parameter, which the checker treats like any others.

use ferritic_frontend::tree::{self, FunctionId, Owner};
use ferritic_source::Diagnostic;
use ferritic_systemfr::syntax::{Primitive, Rewriter, Substitution, Term, Type, Var};

use super::Lowering;
use super::contracts::Header;
use super::dispatch::refinements_on;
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
            .map(|param| (self.scala[*param].ty.clone(), self.scala[*param].annotations.has("induct")));
        let params = this.into_iter().chain(params).enumerate();
        let chosen: Vec<_> =
            params.filter(|(at, (_, marked))| *marked || *at == 0 && function.annotations.has("induct")).collect();
        let has_measure = !header.signature.measure.is_empty();
        let mut hypotheses = Vec::new();
        for (at, (ty, _)) in chosen {
            let (param, span) = (header.signature.params[at].clone(), function.name_span);
            let value = Term::var(param.var, span);
            let Some(parts) = self.smaller(&value, &param.ty) else {
                return Err(Diagnostic::new(span, "`@induct` needs an integer or an instance of a class"));
            };
            for (exists, part) in parts {
                let mut args = header.args(span);
                args[at] = part.clone();
                let mut instance = Substitution::of_term(param.var, part.clone());
                let applies =
                    header.signature.requires.iter().fold(exists.and(refinements_on(&part, &param.ty)), |all, next| {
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
                let rank = match zero_of(&param.ty, &value) {
                    Some(zero) => {
                        Term::conditional(zero.clone().binary(Primitive::Less, value.clone()), value, zero, span)
                    }
                    None => value,
                };
                self.rank(rank, &ty, &mut header.signature.measure);
            }
        }
        Ok(hypotheses
            .into_iter()
            .rev()
            .fold(body, |body, hypothesis| Term::bind(Var::fresh("_"), Some(Type::Unit), hypothesis, body)))
    }

    /// The values just below one, each with the condition under which it exists.
    fn smaller(&self, value: &Term, ty: &Type) -> Option<Vec<(Term, Term)>> {
        if let Some(zero) = zero_of(ty, value) {
            let below = value.clone().minus(Term::number(ty, 1, value.span()));
            return Some(vec![(zero.binary(Primitive::Less, value.clone()), below)]);
        }
        let data = ty.as_data()?;
        let constructors = self.data[data.id.0 as usize]
            .constructors
            .iter()
            .enumerate()
            .filter(|(_, constructor)| constructor.is_uniform());
        let parts = constructors.flat_map(|(at, constructor)| {
            let fields = Substitution::of_types(&constructor.type_params, &data.args).telescope(&constructor.fields);
            let recursive = fields.into_iter().enumerate().filter(|(_, field)| field.ty.same_shape(ty));
            recursive.map(move |(field, _)| (value.clone().is(data.id, at), value.clone().field(data.id, at, field)))
        });
        Some(parts.collect())
    }
}

fn zero_of(ty: &Type, near: &Term) -> Option<Term> {
    matches!(ty.unrefined(), Type::Int | Type::Bits(_)).then(|| Term::number(ty, 0, near.span()))
}
