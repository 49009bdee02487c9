//! Operations on types that need no knowledge of the program.
//!
//! [`Type::inner_types`] and its mutable twin alone know where a type has other types inside it. Searching,
//! substituting and stripping are built on them.

use super::walk::nested_types;
use super::{Expr, ExprKind, Literal, Type, TypeParamId};

/// Type parameters, each with the type that takes its place.
pub(crate) type Substitution = Vec<(TypeParamId, Type)>;

impl Type {
    pub(crate) const BYTE: Type = Type::Bits { width: 8, signed: true };
    pub(crate) const SHORT: Type = Type::Bits { width: 16, signed: true };
    pub(crate) const INT: Type = Type::Bits { width: 32, signed: true };
    pub(crate) const LONG: Type = Type::Bits { width: 64, signed: true };

    /// The types directly inside it, without those in the expression of an index or a refinement.
    pub fn inner_types(&self) -> impl Iterator<Item = &Type> {
        let (list, last): (&[Type], _) = match self {
            Type::Class(_, parts) | Type::Tuple(parts) => (parts, None),
            Type::Function(params, result) => (params, Some(&**result)),
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => (&[], Some(&**base)),
            Type::Nothing
            | Type::Any
            | Type::Unit
            | Type::Boolean
            | Type::BigInt
            | Type::Bits { .. }
            | Type::Char
            | Type::Float
            | Type::Double
            | Type::Real
            | Type::String
            | Type::Param(_)
            | Type::Foreign(_) => (&[], None),
        };
        list.iter().chain(last)
    }

    pub fn inner_types_mut(&mut self) -> impl Iterator<Item = &mut Type> {
        let (list, last): (&mut [Type], _) = match self {
            Type::Class(_, parts) | Type::Tuple(parts) => (parts, None),
            Type::Function(params, result) => (params, Some(&mut **result)),
            Type::IndexedAt(base, _) | Type::Refined(_, base, _) => (&mut [], Some(&mut **base)),
            Type::Nothing
            | Type::Any
            | Type::Unit
            | Type::Boolean
            | Type::BigInt
            | Type::Bits { .. }
            | Type::Char
            | Type::Float
            | Type::Double
            | Type::Real
            | Type::String
            | Type::Param(_)
            | Type::Foreign(_) => (&mut [], None),
        };
        list.iter_mut().chain(last)
    }

    /// Whether the type itself, or a type at any depth inside it, passes the test.
    pub(crate) fn contains(&self, test: &dyn Fn(&Type) -> bool) -> bool {
        test(self) || self.inner_types().any(|part| part.contains(test))
    }

    /// The plain types that are refined or indexed anywhere in it. A refinement that only names a parameter is none.
    pub fn refined_bases(&self) -> Vec<Type> {
        let is_true = |code: &Expr| matches!(code.kind, ExprKind::Literal(Literal::Boolean(true)));
        let narrows = |part: &&Type| {
            matches!(part, Type::IndexedAt(..)) || matches!(part, Type::Refined(_, _, holds) if !is_true(&holds.0))
        };
        nested_types(self).filter(narrows).map(plain).collect()
    }

    /// Whether it has no index and no refinement anywhere.
    pub fn is_plain(&self) -> bool {
        !self.contains(&|part| matches!(part, Type::IndexedAt(..) | Type::Refined(..)))
    }

    pub(crate) fn node_count(&self) -> usize {
        1 + self.inner_types().map(Type::node_count).sum::<usize>()
    }

    /// Like [`substitute`], for parameters that are paired with their arguments already.
    pub(crate) fn with_params(&self, substitution: &[(TypeParamId, Type)]) -> Type {
        let mut ty = self.clone();
        ty.replace_params(&|param| substitution.iter().find(|(known, _)| *known == param).map(|(_, arg)| arg));
        ty
    }

    fn replace_params<'t>(&mut self, argument_for: &impl Fn(TypeParamId) -> Option<&'t Type>) {
        if let Type::Param(param) = *self
            && let Some(argument) = argument_for(param)
        {
            *self = argument.clone();
            return;
        }
        for part in self.inner_types_mut() {
            part.replace_params(argument_for);
        }
    }

    fn make_plain(&mut self) {
        while let Type::IndexedAt(base, _) | Type::Refined(_, base, _) = self {
            *self = std::mem::replace(base, Type::Unit);
        }
        for part in self.inner_types_mut() {
            part.make_plain();
        }
    }
}

/// Puts each of `args` in the place of the parameter at its position. The expressions of indices and refinements are
/// left as they are.
pub fn substitute(ty: &Type, params: &[TypeParamId], args: &[Type]) -> Type {
    let mut ty = ty.clone();
    ty.replace_params(&|param| args.get(params.iter().position(|&known| known == param)?));
    ty
}

/// The type as Scala's own typing sees it, with no indices or refinements.
pub fn plain(ty: &Type) -> Type {
    let mut ty = ty.clone();
    ty.make_plain();
    ty
}
