//! Handles the type arguments that scalac infers from the arguments of a JVM type, which the typer does not read.
//!
//! In `headOr(animals, Dog())` the typer sees only the `Dog`, and a proof would take every element for one. So such a
//! type argument must be written, or follow from the expected type. Only a class that just wraps the JVM value may
//! do without: it gets a placeholder, which no later call may take or give.

use ferritic_source::Span;

use super::callees::Instantiation;
use crate::error::Unsupported;
use crate::syntax::{self, TypeKind};
use crate::tree::{Type, TypeParamId};
use crate::typer::state::unknown_index;
use crate::typer::symbols::{MethodSignature, Parameter, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::types::{has_foreign_part, unread_argument};
use crate::typer::{Typed, Typer, error};

impl<'a> Typer<'a> {
    /// Solves each such type argument by the type that is `expected` of the `result`, or refuses the call.
    pub(super) fn settle_foreign_arguments(
        &mut self,
        instance: &Instantiation<'a>,
        result: &Type,
        expected: Option<&Type>,
        span: Span,
    ) -> Typed<()> {
        let signature = &instance.signature;
        let pairs = || signature.type_params.iter().copied().zip(&instance.type_args);
        let lost: Vec<(TypeParamId, &Type)> = pairs()
            .filter(|(_, arg)| unknown_index(arg).is_some())
            .filter(|(param, _)| signature.params().any(|it| self.is_lost_in(*param, it, signature.scope)))
            .collect();
        let is_used = |(param, arg)| is_taken(param, signature) || result.contains(&|part| part == arg);
        if lost.is_empty() || !pairs().any(is_used) {
            return Ok(());
        }
        let may_wrap = expected.is_none() && matches!(instance.term, TermSymbol::Constructor(_));
        // The bounds that other values give to an open type are no limit for scalac.
        let expected = expected.filter(|ty| !self.constraints.has_open_parts(ty));
        let fits = expected.is_some_and(|expected| self.is_subtype(result, expected));
        for (param, arg) in lost {
            // The widest choice covers scalac's, if only the result can show it.
            if fits
                && !is_taken(param, signature)
                && let [upper] = &self.constraints.upper_bounds(arg)[..]
            {
                self.equate(arg, upper);
            }
            if may_wrap && !is_taken(param, signature) && self.equate(arg, &unread_argument()) {
                self.note_inexact(arg);
            }
            if self.constraints.has_open_parts(arg) {
                let name = self.symbols.term_name(instance.term).to_string();
                return error(span, Unsupported::ForeignTypeArgument { name });
            }
        }
        Ok(())
    }

    /// Refuses a call whose parameters or result have the placeholder in their types.
    pub(in crate::typer) fn refuse_unread_argument(&mut self, instance: &Instantiation<'a>, span: Span) -> Typed<()> {
        let unread = unread_argument();
        if !self.late_checks.inexact_types.contains_key(&unread) {
            return Ok(());
        }
        let result = self.term_result(instance.term)?;
        for (param, arg) in &instance.substitution {
            let is_built = matches!(instance.term, TermSymbol::Constructor(_));
            let is_given = !is_built && result.contains(&|part| *part == Type::Param(*param));
            let bounds = [self.constraints.lower_bounds(arg), self.constraints.upper_bounds(arg)].concat();
            if (is_given || is_taken(*param, &instance.signature))
                && bounds.iter().chain([arg]).any(|ty| self.constraints.apply(ty).contains(&|part| *part == unread))
            {
                let name = self.symbols.term_name(instance.term).to_string();
                return error(span, Unsupported::UnreadTypeArgument { name });
            }
        }
        Ok(())
    }

    /// Whether the written type of the parameter names the type parameter inside a JVM type.
    fn is_lost_in(&mut self, type_param: TypeParamId, param: &Parameter, scope: ScopeId) -> bool {
        let written = param.syntax.ty.as_ref().filter(|_| has_foreign_part(&param.ty));
        // Each part, with whether it lies inside one that the tree may not keep.
        let mut pending = Vec::from_iter(written.map(|ty| (ty, false)));
        while let Some((ty, is_hidden)) = pending.pop() {
            let (parts, hides): (Vec<&syntax::Type>, bool) = match &ty.kind {
                TypeKind::Named(path, args) => match self.type_name(path, scope) {
                    Ok((TypeSymbol::Known(Type::Param(named)), _)) if is_hidden && named == type_param => return true,
                    Ok((TypeSymbol::Class(class), _)) => {
                        let is_ignored = self.is_ignored(TermSymbol::Constructor(class));
                        (args.iter().collect(), is_ignored || self.is_jvm_collection(path, scope))
                    }
                    _ => (args.iter().collect(), true),
                },
                TypeKind::Tuple(parts) => (parts.iter().collect(), false),
                TypeKind::Function(params, result) => (params.iter().chain([&**result]).collect(), false),
                TypeKind::ByName(inner) | TypeKind::Repeated(inner) => (vec![inner], false),
                TypeKind::Union(parts) | TypeKind::Intersection(parts) => (parts.iter().collect(), true),
                TypeKind::Wildcard(wildcard) => (wildcard.lower.iter().chain(&wildcard.upper).collect(), true),
                TypeKind::Parameter(_, inner) | TypeKind::Annotated(inner, _) | TypeKind::Refined(_, inner, _) => {
                    (vec![inner], true)
                }
                TypeKind::Singleton(_) | TypeKind::Literal(_) => continue,
                // Its parts have not been parsed.
                TypeKind::Unsupported(_) => return true,
            };
            pending.extend(parts.into_iter().map(|part| (part, is_hidden || hides)));
        }
        false
    }
}

/// Whether the type parameter stands in what is known of some parameter's type.
fn is_taken(type_param: TypeParamId, signature: &MethodSignature) -> bool {
    signature.params().any(|param| param.ty.contains(&|part| *part == Type::Param(type_param)))
}
