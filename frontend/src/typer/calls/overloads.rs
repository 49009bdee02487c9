//! Chooses among the methods that share a name.
//!
//! As in Scala, the candidates are narrowed by the shape of the arguments, then by their types, and then to the most
//! specific. Shape comes first because a function literal cannot be typed until its overload is known.

use ferritic_source::Span;

use super::arguments::lacks_parameter_types;
use super::callees::{ListOrigin, list_origins};
use super::{ArgumentValue, CallArgument, Usage};
use crate::error::{CallError, OverloadArgument};
use crate::syntax::{ExprKind as Syntax, Name};
use crate::tree::{Expr, ExprKind, Substitution, Type};
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Parameter, Passing, TermSymbol};
use crate::typer::{Typed, Typer, error};

/// How closely the arguments are compared with the parameters.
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
    /// The overload that the usage means, and the usage with the arguments that had to be typed for the choice.
    pub(in crate::typer) fn resolve_overload(
        &mut self,
        found: &FoundTerms,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<(TermSymbol, Usage<'a>)> {
        let receiver = found.receiver_type();
        let mut terms = found.terms.clone();
        // An ignored overload competes too, unless only the JVM knows its parameter types.
        terms.retain(|&term| !self.is_ignored(term) || self.term_signature(term).is_ok());
        let parameterless = self.first_parameterless(&terms, usage)?;

        let mut trial = usage.clone();
        if usage.lists.len() == usage.receiver_lists() {
            match (parameterless, self.expected_function(usage.expected.as_ref())) {
                (Some(term), None) if !usage.is_extension_call => return Ok((term, trial)),
                // The method is to become a function, whose parameter types stand in for arguments.
                (None, Some((params, _))) => {
                    let args =
                        params.into_iter().map(|ty| CallArgument::typed(Expr::of(ExprKind::Hidden, ty, name.span)));
                    trial.lists.extend(Usage::of(args.collect(), usage.site).lists);
                }
                _ => {}
            }
        }

        let shaped = self.fitting(&terms, receiver, &trial, Fit::Shape);
        match (&shaped[..], parameterless) {
            ([only], _) => return Ok((*only, usage.clone())),
            ([], Some(term)) => return Ok((term, usage.clone())),
            ([], None) => return error(name.span, CallError::NoOverloadOfShape { method: name.text.clone() }),
            _ => {}
        }

        for &term in &shaped {
            self.refuse_marker_traits(term)?;
        }
        // Only the first written list decides, together with the receiver of an extension.
        let deciding_lists = usage.receiver_lists() + 1;
        for arg in trial.lists.iter_mut().take(deciding_lists).flat_map(|list| &mut list.args) {
            if matches!(arg.value, ArgumentValue::Written(_)) && !lacks_parameter_types(&arg.value) {
                arg.value = ArgumentValue::Typed(self.infer_argument(&arg.value, None, usage.site)?);
            }
        }
        let applicable = self.applicable(&shaped, receiver, &trial);
        let candidates: Vec<FoundTerms> =
            applicable.iter().map(|&term| FoundTerms { terms: vec![term], receiver: found.receiver.clone() }).collect();
        let Some(best) = self.most_specific(&candidates, deciding_lists) else {
            let method = name.text.clone();
            let args = trial.lists.iter().take(deciding_lists).flat_map(|list| &list.args);
            let arguments = args.map(|arg| self.describe_argument(arg)).collect();
            if applicable.is_empty() {
                return error(name.span, CallError::NoOverload { method, arguments });
            }
            return error(name.span, CallError::AmbiguousOverload { method, arguments });
        };
        trial.lists.truncate(usage.lists.len());
        Ok((applicable[best], trial))
    }

    /// The first of the terms that needs no written arguments.
    fn first_parameterless(&mut self, terms: &[TermSymbol], usage: &Usage<'a>) -> Typed<Option<TermSymbol>> {
        let mut first = None;
        for &term in terms {
            let is_parameterless = match self.term_signature(term)? {
                Some(signature) => signature.lists.iter().skip(usage.receiver_lists()).all(|list| list.syntax.implicit),
                None => true,
            };
            if is_parameterless && first.is_none() {
                first = Some(term);
            }
        }
        Ok(first)
    }

    /// The terms that suit the types of the arguments. Conversions and tupling count only if nothing suits without.
    fn applicable(&mut self, terms: &[TermSymbol], receiver: Option<&Type>, usage: &Usage<'a>) -> Vec<TermSymbol> {
        let mut applicable = self.fitting(terms, receiver, usage, Fit::Exact);
        if applicable.is_empty() {
            applicable = self.fitting(terms, receiver, usage, Fit::Converted);
        }
        let mut untupled = applicable.clone();
        untupled.retain(|&term| !self.tuples_arguments(term, usage));
        if untupled.is_empty() { applicable } else { untupled }
    }

    fn describe_argument(&self, argument: &CallArgument<'a>) -> OverloadArgument {
        match &argument.value {
            ArgumentValue::Typed(value) => OverloadArgument::Typed(self.show(&value.ty)),
            _ => OverloadArgument::FunctionLiteral,
        }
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
        let (origins, used) = list_origins(&instance.signature, &usage.lists);
        let chosen_lists = usage.lists.len().min(1 + usage.receiver_lists());
        if used < chosen_lists || used == usage.receiver_lists() && origins.contains(&ListOrigin::Missing) {
            return Ok(false);
        }
        for (params, origin) in instance.signature.lists.iter().zip(origins) {
            let ListOrigin::Written(at) = origin else { continue };
            for (position, source) in self.match_arguments(term, params, &usage.lists[at])? {
                let param = params.params[position].ty.with_params(&instance.substitution);
                if !self.argument_fits(&source, &param, fit, usage)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn argument_fits(&mut self, source: &ArgumentValue<'a>, param: &Type, fit: Fit, usage: &Usage<'a>) -> Typed<bool> {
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
                    if !self.argument_fits(part, ty, fit, usage)? {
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
        // A candidate gets a point for being as specific as the other, and a point for being defined in a subclass.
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
        if let [only] = best[..] { Some(only) } else { None }
    }

    /// Whether `right` could be used wherever `left` can. With no lists to compare, their results decide.
    fn as_specific(&mut self, left: &FoundTerms, right: &FoundTerms, lists: usize) -> Typed<bool> {
        // The type parameters of `left` stay fixed, while those of `right` may be chosen to suit.
        let left_receiver = left.receiver_type();
        let fixed = self.receiver_substitution(left.terms[0], left_receiver);
        let narrow = self.compared_types(left.terms[0], lists, &fixed)?;

        let right_receiver = right.receiver_type();
        let flexible = match self.term_signature(right.terms[0])? {
            Some(_) => self.instantiate(right.terms[0], right_receiver, Vec::new(), Span::default())?.substitution,
            None => self.receiver_substitution(right.terms[0], right_receiver),
        };
        let wide = self.compared_types(right.terms[0], lists, &flexible)?;
        if lists == 0 {
            return Ok(self.weakly_conforms(&narrow[0], &wide[0]));
        }
        let (Some(given), Some(taken)) = (self.term_signature(left.terms[0])?, self.term_signature(right.terms[0])?)
        else {
            return Ok(true);
        };
        let given: Vec<&Parameter> = given.lists.iter().take(lists).flat_map(|list| &list.params).collect();
        let taken: Vec<&Parameter> = taken.lists.iter().take(lists).flat_map(|list| &list.params).collect();
        if !accepts_count(&taken, &given) {
            return Ok(false);
        }
        // A repeated parameter takes all the arguments that are left.
        let wide = wide.iter().chain(wide.last().into_iter().cycle());
        Ok(narrow.iter().zip(wide).all(|(narrow, wide)| self.weakly_conforms(narrow, wide)))
    }

    /// The parameter types of the term's first `lists` lists, or its result type if `lists` is 0.
    fn compared_types(&mut self, term: TermSymbol, lists: usize, substitution: &Substitution) -> Typed<Vec<Type>> {
        let signature = self.term_signature(term)?;
        if lists == 0 {
            return Ok(vec![self.term_result(term)?.with_params(substitution)]);
        }
        let Some(signature) = signature else { return Ok(Vec::new()) };
        let params = signature.lists.iter().take(lists).flat_map(|list| &list.params);
        Ok(params.map(|param| param.ty.with_params(substitution)).collect())
    }
}

/// Whether a method with the parameters `taken` can be passed one argument for each of `given`.
fn accepts_count(taken: &[&Parameter], given: &[&Parameter]) -> bool {
    let repeats = |params: &[&Parameter]| params.last().is_some_and(|param| param.passing == Passing::Repeated);
    if !repeats(taken) && (repeats(given) || given.len() > taken.len()) {
        return false;
    }
    taken.iter().skip(given.len()).all(|param| param.syntax.default.is_some() || param.passing == Passing::Repeated)
}
