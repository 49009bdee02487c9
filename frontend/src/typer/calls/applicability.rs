//! Tells whether an overload can be applied to some arguments, by their shape, their types or a conversion.

use super::arguments::lacks_parameter_types;
use super::callees::{ListOrigin, list_origins};
use super::{ArgumentValue, Usage};
use crate::syntax::ExprKind as Syntax;
use crate::tree::{ExprKind, Type};
use crate::typer::symbols::TermSymbol;
use crate::typer::types::numeric_rank;
use crate::typer::{Typed, Typer};

/// How closely the arguments are compared with the parameters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    /// The number and names of the arguments, and the arity of function literals.
    Shape,
    /// Their types too, with numeric widening.
    Exact,
    /// With implicit conversions.
    Converted,
}

impl<'a> Typer<'a> {
    pub(super) fn tuples_arguments(&mut self, term: TermSymbol, usage: &Usage<'a>) -> bool {
        let Ok(Some(signature)) = self.term_signature(term) else { return false };
        signature.lists.iter().zip(&usage.lists).any(|(params, list)| {
            self.match_arguments(term, params, list)
                .is_ok_and(|matched| matches!(matched[..], [(_, ArgumentValue::Tupled(_))]))
        })
    }

    pub(super) fn fitting(
        &mut self,
        terms: &[TermSymbol],
        receiver: Option<&Type>,
        usage: &Usage<'a>,
        fit: Fit,
    ) -> Typed<Vec<TermSymbol>> {
        let mut fitting = Vec::new();
        for &term in terms {
            let fits = |typer: &mut Self| typer.dry_run(|typer| typer.fits(term, receiver, usage, fit));
            match self.unless_narrowed(term, usage.site.span, fits)? {
                Ok(true) => fitting.push(term),
                Err(refusal) if refusal.problem.is_final() => return Err(refusal),
                Ok(false) | Err(_) => {}
            }
        }
        Ok(fitting)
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
                if fit == Fit::Converted && self.is_users_term(term) && !self.may_fit_by_type(&source, &param, usage)?
                    || !self.argument_fits(&source, &param, fit, usage)?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// scalac judges a typed argument by its type alone. So it neither narrows a literal nor converts a tuple's parts.
    fn may_fit_by_type(&mut self, source: &ArgumentValue<'a>, param: &Type, usage: &Usage<'a>) -> Typed<bool> {
        let ArgumentValue::Typed(value) = source else { return Ok(true) };
        let shape = self.resolve_head(param);
        let is_judged_by_form = match value.kind {
            ExprKind::Tuple(_) => matches!(shape, Type::Tuple(_)),
            ExprKind::Literal(_) => numeric_rank(&shape).is_some() && !self.files.is_scala_2(value.span),
            _ => false,
        };
        Ok(!is_judged_by_form
            || self.dry_run(|typer| typer.passes_as(&value.ty, param))
            || !self.conversions_to(value, param, usage.site.scope)?.is_empty())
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
                !lacks_parameter_types(source)
                    || matches!(other, Type::Param(_) | Type::Any)
                    || self.single_method(other).is_some()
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
            (ArgumentValue::Typed(value), _) if fit == Fit::Exact => self.passes_as(&value.ty, param),
            (ArgumentValue::Typed(value), _) => {
                self.keep_if_true(|typer| typer.passes_as(&value.ty, param))
                    || match self.attempt(|typer| typer.coerce(value.clone(), param, usage.site.scope)) {
                        Err(refusal) if refusal.problem.is_final() => return Err(refusal),
                        // Discarding a value makes no overload applicable.
                        outcome => outcome.is_ok() && shape != Type::Unit,
                    }
            }
        })
    }
}
