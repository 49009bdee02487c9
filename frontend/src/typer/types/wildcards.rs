//! Finds the type that a wildcard stands for, outside a pattern.
//!
//! Under variance it is just its bound: `Option[?]` and `Option[Any]` are one type if `Option` is covariant. Otherwise it
//! is existential. Among the parameters of a method, "for some type" becomes "for each type", which is a type parameter.

use ferritic_source::Span;

use super::Decorations;
use crate::error::Unsupported;
use crate::syntax::{Name, Wildcard};
use crate::tree::{FunctionId, Type, Variance};
use crate::typer::symbols::{ScopeId, TypeSymbol};
use crate::typer::{Typed, Typer, error};

impl<'a> Typer<'a> {
    /// The wildcard is the argument at this position of the type that `applied` names.
    pub(super) fn wildcard_argument(
        &mut self,
        wildcard: &'a Wildcard,
        (applied, position): (&[Name], usize),
        scope: ScopeId,
        decorations: Decorations<'a>,
        span: Span,
    ) -> Typed<Type> {
        // An alias may use its parameter twice, or inside another type.
        let Ok((TypeSymbol::Class(class), _)) = self.type_name(applied, scope) else {
            return error(span, Unsupported::WildcardType);
        };
        let declared = self.symbols.class(class).syntax.type_params.get(position);
        let Some(declared) = declared.filter(|param| param.lower.is_none() && param.upper.is_none()) else {
            return error(span, Unsupported::WildcardType);
        };
        let (bound, widest) = match (declared.variance, &wildcard.captured_as) {
            (Variance::Covariant, _) => (&wildcard.upper, Type::Any),
            (Variance::Contravariant, _) => (&wildcard.lower, Type::Nothing),
            (Variance::Invariant, None) => return error(span, Unsupported::WildcardType),
            (Variance::Invariant, Some(name)) => {
                let captured = self.named_type(std::slice::from_ref(name), Vec::new(), scope, decorations)?;
                // scalac widens such a type to its bound in some places, and not in others.
                self.note_inexact(&captured);
                return Ok(captured);
            }
        };
        bound.as_ref().map_or(Ok(widest), |bound| self.written_type(bound, scope, decorations))
    }

    /// A caller would learn what the wildcard stands for, which scalac does not tell it.
    pub(in crate::typer) fn refuse_wildcard_in_result(&mut self, function: FunctionId, inferred: &Type) -> Typed<()> {
        let (syntax, signature) = (self.symbols.function(function).syntax, self.signature(function)?);
        let params = syntax.type_params.iter().rev().zip(signature.type_params.iter().rev());
        for (_, &param) in params.filter(|(written, _)| written.is_wildcard()) {
            if self.constraints.apply(inferred).contains(&|part| *part == Type::Param(param)) {
                return error(syntax.name.span, Unsupported::WildcardInResult);
            }
        }
        Ok(())
    }
}
