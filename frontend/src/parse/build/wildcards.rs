//! Turns the wildcards in the parameters of a method into type parameters.
//!
//! `def size(list: List[?])` takes a list of some type, and so does `def size[T](list: List[T])`. That holds only for an
//! argument of the parameter's own class: in a `List[Box[?]]`, each element may have a type of its own.

use super::SyntaxBuilder;
use crate::syntax::{Function, Modifiers, TypeKind, TypeParam};
use crate::tree::Variance;

impl SyntaxBuilder<'_> {
    /// The new parameters come first, where a call's own type arguments do not reach. An implicit parameter keeps its
    /// wildcards, since the search for one would differ.
    pub(super) fn name_wildcards(&mut self, function: &mut Function) {
        let mut named = Vec::new();
        let params = function.params.iter_mut().filter(|list| !list.implicit).flat_map(|list| &mut list.params);
        for ty in params.filter(|param| param.default.is_none()).flat_map(|param| &mut param.ty) {
            let TypeKind::Named(_, args) = &mut ty.kind else { continue };
            for arg in args.iter_mut().filter(|arg| matches!(arg.kind, TypeKind::Wildcard)) {
                let name = self.fresh_name("?", arg.span);
                arg.kind = TypeKind::Named(vec![name.clone()], Vec::new());
                let (modifiers, variance) = (Modifiers::default(), Variance::Invariant);
                named.push(TypeParam { modifiers, name, variance, higher_kinded: false, lower: None, upper: None });
            }
        }
        function.type_params.splice(..0, named);
    }
}
