//! Resolves what the declaration of a type says: the right-hand side of an alias, and the bounds of a parameter.
//!
//! Both are read when they are first needed, and both can be cyclic, as in `type A = List[A]` or `[A <: A]`.

use ferritic_source::Span;

use super::{Decorations, Inexact};
use crate::error::{TypeError, Unsupported};
use crate::tree::walk::plain;
use crate::tree::{Annotation, Intrinsic, Type, TypeParamId};
use crate::typer::names::Container;
use crate::typer::symbols::{AliasId, ScopeId, TypeSymbol};
use crate::typer::{Typed, Typer, error};
use crate::{limits, syntax};

impl<'a> Typer<'a> {
    /// An alias is read anew with its parameters bound to the arguments, which serves refinements too.
    pub(in crate::typer) fn expand(
        &mut self,
        alias: AliasId,
        args: Vec<Type>,
        decorations: Decorations<'a>,
        span: Span,
    ) -> Typed<Type> {
        let symbol = self.symbols.alias(alias);
        let syntax = symbol.syntax;
        let outer = symbol.scope;
        let keeps = matches!(decorations, Decorations::Keep(_));
        if !keeps && let Some(cached) = &symbol.cached {
            return Ok(cached.clone());
        }
        if symbol.expanding || keeps && symbol.refining {
            return error(syntax.name.span, TypeError::CyclicAlias { name: syntax.name.text.clone() });
        }
        if keeps {
            self.expand(alias, args.iter().map(plain).collect(), Decorations::Drop, span)?;
        }
        let annotations = self.resolve_annotations(&syntax.modifiers, outer)?;
        let Some(value) = &syntax.value else {
            return match annotations.intrinsic {
                Some(Intrinsic::Real) => Ok(Type::Real),
                _ => error(syntax.name.span, TypeError::UndefinedAlias { name: syntax.name.text.clone() }),
            };
        };
        let scope = self.scopes.add_local(outer);
        let bound =
            syntax.type_params.iter().zip(args).map(|(param, arg)| (param.name.text.as_str(), TypeSymbol::Known(arg)));
        self.members_mut(Container::Block(scope)).types.extend(bound);
        let mark = |typer: &mut Self, busy| {
            let symbol = typer.symbols.alias_mut(alias);
            if keeps {
                symbol.refining = busy;
            } else {
                symbol.expanding = busy;
            }
        };
        mark(self, true);
        let decorations = if keeps { Decorations::Keep(None) } else { Decorations::Drop };
        let is_extern = annotations.has(Annotation::Extern);
        let ty = self.deeper(span, |typer| typer.type_or_foreign(value, scope, decorations, is_extern));
        mark(self, false);
        let ty = self.within_size(ty?, span)?;
        if syntax.type_params.is_empty() && !keeps && !self.constraints.has_open_parts(&ty) {
            self.symbols.alias_mut(alias).cached = Some(ty.clone());
        }
        Ok(ty)
    }

    /// Aliases and inheritance can double a type at each step, so its size is limited.
    pub(in crate::typer) fn within_size(&self, ty: Type, span: Span) -> Typed<Type> {
        if ty.node_count() > limits::TYPE_SIZE {
            return error(span, TypeError::TooLarge);
        }
        Ok(ty)
    }

    /// The lower and upper bound of a type parameter.
    pub(in crate::typer) fn bounds(&mut self, id: TypeParamId) -> Typed<(Option<Type>, Option<Type>)> {
        if let Some((syntax, scope)) = self.type_params.take_unresolved(id) {
            let resolved = self.independently(scope, |typer| typer.resolve_type_param(id, syntax, scope));
            if let Err(error) = resolved {
                self.type_params.resolve_later(id, syntax, scope);
                return Err(error);
            }
        }
        Ok(self.type_params.get(id).map_or((None, None), |param| (param.lower.clone(), param.upper.clone())))
    }

    fn resolve_type_param(&mut self, id: TypeParamId, syntax: &'a syntax::TypeParam, scope: ScopeId) -> Typed<()> {
        if syntax.higher_kinded {
            return error(syntax.name.span, Unsupported::HigherKindedParameter);
        }
        let lower =
            syntax.lower.as_ref().map(|ty| self.plain_type(ty, scope)).transpose()?.filter(|ty| *ty != Type::Nothing);
        let upper =
            syntax.upper.as_ref().map(|ty| self.plain_type(ty, scope)).transpose()?.filter(|ty| *ty != Type::Any);
        // The tree keeps no refinement in a bound, so a counterexample could lie outside it.
        for part in syntax.upper.iter().flat_map(|bound| self.inexact_parts(bound, scope)).collect::<Vec<_>>() {
            if matches!(part.kind, Inexact::Singleton { .. } | Inexact::Union | Inexact::Intersection) {
                return error(part.span, Unsupported::SubsetAsBound);
            }
        }
        for (mut bound, is_upper) in [(lower.clone(), false), (upper.clone(), true)] {
            while let Some(Type::Param(next)) = bound {
                if next == id {
                    return error(syntax.name.span, TypeError::CyclicBound { param: syntax.name.text.clone() });
                }
                let (lower, upper) = self.bounds(next)?;
                bound = if is_upper { upper } else { lower };
            }
        }
        let annotations = self.resolve_annotations(&syntax.modifiers, scope)?;
        let param = &mut self.type_params[id];
        param.lower = lower;
        param.upper = upper;
        param.annotations = annotations;
        Ok(())
    }
}
