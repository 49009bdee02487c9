//! Decides which member overrides which.
//!
//! Two members of related classes are the same member if they have one name and the same parameter types, once the type
//! arguments that the subclass gives to its ancestors are put in.

use crate::tree::{ClassId, FunctionId, Owner, Substitution, Type, TypeParamId};
use crate::typer::symbols::{Passing, TermSymbol, depends_on_itself};
use crate::typer::{Typed, Typer};

/// What two parameters must have in common for one member to override the other.
#[derive(PartialEq)]
struct ParameterShape {
    /// The position of its list.
    list: usize,
    ty: Type,
    passing: Passing,
}

impl<'a> Typer<'a> {
    /// Maps the type parameters of the member's class to what they are in `class`, and its own to `type_args`.
    pub(super) fn member_substitution(
        &mut self,
        class: ClassId,
        member: TermSymbol,
        type_args: &[Type],
    ) -> Typed<Substitution> {
        let own = self.own_type_params(member)?;
        let mut substitution: Substitution = own.into_iter().zip(type_args.iter().cloned()).collect();
        if let Some(owner) = self.symbols.declaring_class(member) {
            let args = self.base_arguments(&self.symbols.own_type(class), owner).unwrap_or_default();
            substitution.extend(self.symbols.class_substitution(owner, &args));
        }
        Ok(substitution)
    }

    pub(in crate::typer) fn member_result(
        &mut self,
        class: ClassId,
        member: TermSymbol,
        type_args: &[Type],
    ) -> Typed<Type> {
        Ok(self.term_result(member)?.with_params(&self.member_substitution(class, member, type_args)?))
    }

    /// Whether two members, as seen from `class`, take the same parameters.
    pub(in crate::typer) fn same_signature(
        &mut self,
        class: ClassId,
        left: TermSymbol,
        right: TermSymbol,
    ) -> Typed<bool> {
        if self.is_ignored(left) || self.is_ignored(right) {
            return Ok(false);
        }
        self.same_parameters(class, left, right)
    }

    /// The same, even if one is `@ignore`d.
    pub(in crate::typer) fn same_parameters(
        &mut self,
        class: ClassId,
        left: TermSymbol,
        right: TermSymbol,
    ) -> Typed<bool> {
        let left_params = self.own_type_params(left)?;
        if left_params.len() != self.own_type_params(right)?.len() {
            return Ok(false);
        }
        // Both are read with the left one's type parameters, so that the names of those do not matter.
        let type_args: Vec<Type> = left_params.into_iter().map(Type::Param).collect();
        if self.parameter_shapes(class, left, &type_args)? != self.parameter_shapes(class, right, &type_args)? {
            return Ok(false);
        }
        self.refuse_foreign_namesakes(left, right)?;
        Ok(true)
    }

    /// The same where the definitions of opaque types are known, as they are to the class that holds those.
    pub(super) fn same_revealed_signature(&mut self, class: ClassId, members: [TermSymbol; 2]) -> Typed<bool> {
        let type_args: Vec<Type> = self.own_type_params(members[0])?.into_iter().map(Type::Param).collect();
        if type_args.len() != self.own_type_params(members[1])?.len() {
            return Ok(false);
        }
        let mut left = self.parameter_shapes(class, members[0], &type_args)?;
        let mut right = self.parameter_shapes(class, members[1], &type_args)?;
        for shape in left.iter_mut().chain(&mut right) {
            self.reveal_all(&mut shape.ty)?;
        }
        Ok(left == right)
    }

    fn reveal_all(&mut self, ty: &mut Type) -> Typed<()> {
        // A cyclic opaque type has been reported before any class is checked.
        while !self.log.has_errors()
            && let Some(revealed) = self.reveal(ty)
        {
            *ty = revealed?;
        }
        ty.inner_types_mut().try_for_each(|part| self.reveal_all(part))
    }

    fn own_type_params(&mut self, member: TermSymbol) -> Typed<Vec<TypeParamId>> {
        Ok(self.term_signature(member)?.map(|signature| signature.type_params.clone()).unwrap_or_default())
    }

    fn parameter_shapes(
        &mut self,
        class: ClassId,
        member: TermSymbol,
        type_args: &[Type],
    ) -> Typed<Vec<ParameterShape>> {
        let substitution = self.member_substitution(class, member, type_args)?;
        let Some(signature) = self.term_signature(member)? else { return Ok(Vec::new()) };
        let mut shapes = Vec::new();
        for (list, params) in signature.lists.iter().enumerate() {
            for param in &params.params {
                shapes.push(ParameterShape { list, ty: param.ty.with_params(&substitution), passing: param.passing });
            }
        }
        Ok(shapes)
    }

    /// The members of `class` and its ancestors that are the same member as `term`, in linearisation order.
    pub(in crate::typer) fn versions_of(
        &mut self,
        class: ClassId,
        term: TermSymbol,
    ) -> Typed<Vec<(ClassId, TermSymbol)>> {
        let name = self.symbols.term_name(term);
        let mut versions = Vec::new();
        for (base, _) in &self.ancestry(class)?.bases {
            for other in self.symbols.class(*base).members.terms_named(name) {
                if !self.symbols.is_private(other) && (other == term || self.same_signature(class, term, other)?) {
                    versions.push((*base, other));
                }
            }
        }
        Ok(versions)
    }

    pub(super) fn overridden_by(&mut self, class: ClassId, term: TermSymbol) -> Typed<Vec<TermSymbol>> {
        if self.symbols.is_private(term) {
            return Ok(Vec::new());
        }
        // A collection repeats an inherited method only to refine its types, so there is nothing to dispatch.
        let only_implements = self.is_collection_class(class);
        let mut versions = self.versions_of(class, term)?;
        versions.retain(|&(base, version)| base != class && (!only_implements || self.is_abstract(version)));
        Ok(versions.into_iter().map(|(_, term)| term).collect())
    }

    /// The members of ancestors that the function overrides, nearest first.
    pub(in crate::typer) fn overridden(&mut self, id: FunctionId) -> Typed<Vec<TermSymbol>> {
        let symbol = self.symbols.function(id);
        let Owner::Class(class) = symbol.owner else { return Ok(Vec::new()) };
        let outer = symbol.outer;
        let cycle = depends_on_itself(&symbol.syntax.name);
        self.compute_once(
            |typer| &mut typer.symbols.function_mut(id).overrides,
            outer,
            cycle,
            |typer| typer.overridden_by(class, TermSymbol::Function(id)),
        )
    }

    pub(in crate::typer) fn is_abstract(&mut self, term: TermSymbol) -> bool {
        matches!(term, TermSymbol::Function(function) if self.symbols.function(function).syntax.body.is_none())
            && self.intrinsic(term).is_none()
    }
}
