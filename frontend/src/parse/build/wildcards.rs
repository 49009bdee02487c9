//! Reads the bounds of wildcards, and gives a method a type parameter for each wildcard in its parameters.
//!
//! `def size(list: List[?])` takes a list of some type, and so does `def size[T](list: List[T])`. That holds only for an
//! argument of the parameter's own class: in a `List[Box[?]]`, each element may have a type of its own.

use super::{Built, SyntaxBuilder};
use crate::error::Unsupported;
use crate::parse::concrete::ParseNode;
use crate::syntax::{Function, Modifiers, TypeKind, TypeParam, Wildcard};
use crate::tree::Variance;

impl SyntaxBuilder<'_> {
    /// The grammar reads `? >: A <: B` as a chain of infix types.
    pub(super) fn bounded_wildcard(&mut self, chain: &[&ParseNode]) -> Built<TypeKind> {
        let mut wildcard = Wildcard::default();
        let mut is_understood = matches!(self.ty(chain[0])?.kind, TypeKind::Wildcard(_));
        for pair in chain[1..].chunks_exact(2) {
            match pair[0].token.text(self.source) {
                ">:" if wildcard.lower.is_none() && wildcard.upper.is_none() => {
                    wildcard.lower = Some(self.ty(pair[1])?)
                }
                "<:" if wildcard.upper.is_none() => wildcard.upper = Some(self.ty(pair[1])?),
                _ => is_understood = false,
            }
        }
        Ok(if is_understood {
            TypeKind::Wildcard(Box::new(wildcard))
        } else {
            TypeKind::Unsupported(Unsupported::BoundedWildcard)
        })
    }

    /// The new parameters come first, where a call's own type arguments do not reach. An implicit parameter keeps its
    /// wildcards, since the search for one would differ.
    pub(super) fn name_wildcards(&mut self, function: &mut Function) {
        let mut named = Vec::new();
        let params = function.params.iter_mut().filter(|list| !list.implicit).flat_map(|list| &mut list.params);
        for ty in params.filter(|param| param.default.is_none()).flat_map(|param| &mut param.ty) {
            let TypeKind::Named(_, args) = &mut ty.kind else { continue };
            for arg in args {
                let TypeKind::Wildcard(wildcard) = &mut arg.kind else { continue };
                let name = self.fresh_name("?", arg.span);
                wildcard.captured_as = Some(name.clone());
                let (lower, upper) = (wildcard.lower.clone(), wildcard.upper.clone());
                let (modifiers, variance) = (Modifiers::default(), Variance::Invariant);
                named.push(TypeParam { modifiers, name, variance, higher_kinded: false, lower, upper });
            }
        }
        function.type_params.splice(..0, named);
    }
}
