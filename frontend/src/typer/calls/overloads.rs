//! Chooses among methods of one name: by shape, then by the types of the arguments, then the most specific.

use super::arguments::lacks_parameter_types;
use super::callees::{ListOrigin, list_origins};
use super::{Argument, ArgumentValue, Usage};
use crate::error::{CallError, OverloadArgument};
use crate::syntax::{ExprKind as Syntax, Name};
use crate::tree::{Expr, ExprKind, Type};
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Passing, TermSymbol};
use crate::typer::{Typed, Typer, error};

#[derive(Clone, Copy, PartialEq)]
enum Fit {
    /// The number and names of the arguments, and the arity of function literals.
    Shape,
    /// Their types too, with numeric widening.
    Exact,
    /// With implicit conversions.
    Converted,
}

impl<'a> Typer<'a> {
    /// Also gives the use with the arguments that had to be typed for the choice.
    pub(super) fn resolve_overload(
        &mut self,
        found: &FoundTerms,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<(TermSymbol, Usage<'a>)> {
        let receiver = found.receiver.as_ref().map(|receiver| &receiver.ty);
        let mut terms = found.terms.clone();
        terms.retain(|&term| !self.is_ignored(term));
        let mut parameterless = None;
        for &term in &terms {
            if self.term_signature(term)?.is_none_or(|signature| {
                signature.lists.iter().skip(usize::from(usage.extends)).all(|list| list.syntax.implicit)
            }) {
                parameterless.get_or_insert(term);
            }
        }
        let mut question = usage.clone();
        if usage.lists.len() == usize::from(usage.extends) {
            match (parameterless, self.expected_function(usage.expected.as_ref())) {
                (Some(term), None) if !usage.extends => return Ok((term, question)),
                (None, Some((params, _))) => {
                    let args = params.into_iter().map(|ty| Argument::typed(Expr::of(ExprKind::Hidden, ty, name.span)));
                    question.lists.extend(Usage::of(args.collect(), usage.site).lists);
                }
                _ => {}
            }
        }
        let shaped = self.fitting(&terms, receiver, &question, Fit::Shape);
        match (&shaped[..], parameterless) {
            ([only], _) => return Ok((*only, usage.clone())),
            ([], Some(term)) => return Ok((term, usage.clone())),
            ([], None) => {
                return error(name.span, CallError::NoOverloadOfShape { method: name.text.clone() });
            }
            _ => {}
        }
        for arg in question.lists.iter_mut().take(1 + usize::from(usage.extends)).flat_map(|list| &mut list.args) {
            if matches!(arg.source, ArgumentValue::Written(_)) && !lacks_parameter_types(&arg.source) {
                arg.source = ArgumentValue::Typed(self.infer_source(&arg.source, None, usage.site)?);
            }
        }
        let mut applicable = self.fitting(&shaped, receiver, &question, Fit::Exact);
        if applicable.is_empty() {
            applicable = self.fitting(&shaped, receiver, &question, Fit::Converted);
        }
        // Several arguments are a tuple only if no overload takes them one by one.
        let mut untupled = applicable.clone();
        untupled.retain(|&term| !self.tuples_arguments(term, &question));
        if !untupled.is_empty() {
            applicable = untupled;
        }
        let candidates: Vec<FoundTerms> =
            applicable.iter().map(|&term| FoundTerms { terms: vec![term], receiver: found.receiver.clone() }).collect();
        let Some(best) = self.most_specific(&candidates, 1 + usize::from(usage.extends)) else {
            let lists = question.lists.iter().take(1 + usize::from(usage.extends));
            let arguments = lists.flat_map(|list| &list.args).map(|arg| match &arg.source {
                ArgumentValue::Typed(value) => OverloadArgument::Typed(self.show(&value.ty)),
                _ => OverloadArgument::FunctionLiteral,
            });
            let (method, arguments) = (name.text.clone(), arguments.collect());
            if applicable.is_empty() {
                return error(name.span, CallError::NoOverload { method, arguments });
            }
            return error(name.span, CallError::AmbiguousOverload { method, arguments });
        };
        question.lists.truncate(usage.lists.len());
        Ok((applicable[best], question))
    }

    fn tuples_arguments(&mut self, term: TermSymbol, usage: &Usage<'a>) -> bool {
        let Ok(Some(signature)) = self.term_signature(term) else { return false };
        signature.lists.iter().zip(&usage.lists).any(|(params, list)| {
            self.match_arguments(term, params, list)
                .is_ok_and(|matched| matches!(matched[..], [(_, ArgumentValue::Tupled(_))]))
        })
    }

    fn fitting(
        &mut self,
        terms: &[TermSymbol],
        receiver: Option<&Type>,
        usage: &Usage<'a>,
        fit: Fit,
    ) -> Vec<TermSymbol> {
        let mut fitting = terms.to_vec();
        fitting.retain(|&term| self.dry_run(|typer| typer.fits(term, receiver, usage, fit).unwrap_or(false)));
        fitting
    }

    fn fits(&mut self, term: TermSymbol, receiver: Option<&Type>, usage: &Usage<'a>, fit: Fit) -> Typed<bool> {
        let instance = self.instantiate_for(term, receiver, usage)?;
        let (supplies, used) = list_origins(&instance.signature, &usage.lists);
        let chosen_lists = usage.lists.len().min(1 + usize::from(usage.extends));
        if used < chosen_lists || used == usize::from(usage.extends) && supplies.contains(&ListOrigin::Missing) {
            return Ok(false);
        }
        for (params, supply) in instance.signature.lists.iter().zip(supplies) {
            let ListOrigin::Written(at) = supply else { continue };
            for (position, source) in self.match_arguments(term, params, &usage.lists[at])? {
                let param = params.params[position].ty.with_params(&instance.substitution);
                if !self.source_fits(&source, &param, fit, usage)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn source_fits(&mut self, source: &ArgumentValue<'a>, param: &Type, fit: Fit, usage: &Usage<'a>) -> Typed<bool> {
        let shape = self.resolve_head(param);
        Ok(match (source, &shape) {
            (ArgumentValue::Written(expr), Type::Function(wanted, _)) => match &expr.kind {
                Syntax::Lambda(params, _) => {
                    params.len() == wanted.len()
                        || matches!(&wanted[..], [Type::Tuple(parts)] if parts.len() == params.len())
                }
                _ => true,
            },
            (ArgumentValue::Written(_), other) => {
                !lacks_parameter_types(source) || matches!(other, Type::Param(_) | Type::Any)
            }
            (ArgumentValue::Tupled(parts), Type::Tuple(types)) => {
                for (part, ty) in parts.iter().zip(types) {
                    if !self.source_fits(part, ty, fit, usage)? {
                        return Ok(false);
                    }
                }
                true
            }
            (ArgumentValue::Tupled(_), _) => fit == Fit::Shape || fit == Fit::Converted,
            (ArgumentValue::Typed(_), _) if fit == Fit::Shape => true,
            (ArgumentValue::Typed(value), _) if fit == Fit::Exact => match shape {
                Type::BigInt => self.is_subtype(&value.ty, param),
                _ => self.weakly_conforms(&value.ty, param),
            },
            (ArgumentValue::Typed(value), _) => {
                self.attempt(|typer| typer.coerce(value.clone(), param, usage.site.scope)).is_ok()
            }
        })
    }

    /// The candidate that is more specific than every other, judged on its first `lists` parameter lists.
    pub(super) fn most_specific(&mut self, candidates: &[FoundTerms], lists: usize) -> Option<usize> {
        let score = |typer: &mut Self, left: &FoundTerms, right: &FoundTerms| {
            let owners =
                typer.symbols.declaring_class(left.terms[0]).zip(typer.symbols.declaring_class(right.terms[0]));
            let derives = owners.is_some_and(|(left, right)| left != right && typer.derives_from(left, right));
            u8::from(derives) + u8::from(typer.dry_run(|typer| typer.as_specific(left, right, lists).unwrap_or(false)))
        };
        let mut best: Vec<usize> = (0..candidates.len()).collect();
        let beats = |typer: &mut Self, left: usize, right: usize| {
            score(typer, &candidates[left], &candidates[right]) > score(typer, &candidates[right], &candidates[left])
        };
        best.retain(|&at| (0..candidates.len()).all(|other| other == at || !beats(self, other, at)));
        if best.len() > 1 {
            // Among equals, one that needs no default or repeated arguments wins.
            best.retain(|&at| {
                let signature = self.term_signature(candidates[at].terms[0]).ok().flatten();
                signature.is_none_or(|signature| {
                    signature.params().all(|param| param.syntax.default.is_none() && param.passing != Passing::Repeated)
                })
            });
        }
        best.pop().filter(|_| best.is_empty())
    }

    /// Whether `right` could be used wherever `left` can. With no lists to compare, their results decide.
    fn as_specific(&mut self, left: &FoundTerms, right: &FoundTerms, lists: usize) -> Typed<bool> {
        let span = ferritic_source::Span::default();
        let outline = |typer: &mut Self, found: &FoundTerms, rigid: bool| -> Typed<Vec<Type>> {
            let (term, receiver) = (found.terms[0], found.receiver.as_ref().map(|receiver| &receiver.ty));
            let signature = typer.term_signature(term)?;
            let substitution = match signature {
                Some(_) if !rigid => typer.instantiate(term, receiver, Vec::new(), span)?.substitution,
                _ => typer.receiver_substitution(term, receiver),
            };
            let params =
                signature.iter().flat_map(|signature| signature.lists.iter().take(lists)).flat_map(|list| &list.params);
            let types = if lists == 0 {
                vec![typer.term_result(term)?]
            } else {
                params.map(|param| param.ty.clone()).collect()
            };
            Ok(types.iter().map(|ty| ty.with_params(&substitution)).collect())
        };
        let (narrow, wide) = (outline(self, left, true)?, outline(self, right, false)?);
        Ok(narrow.iter().zip(&wide).all(|(narrow, wide)| self.weakly_conforms(narrow, wide)))
    }
}
