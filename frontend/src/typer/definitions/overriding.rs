//! Which member overrides which.

use crate::tree::{ClassId, FunctionId, Owner, Substitution, Type};

use crate::typer::symbols::{Passing, TermSymbol, depends_on_itself};
use crate::typer::{Typed, Typer};

impl<'a> Typer<'a> {
    /// Maps the type parameters of the member's class to what they are in `class`, and its own to `type_args`.
    fn member_substitution(&mut self, class: ClassId, member: TermSymbol, type_args: &[Type]) -> Typed<Substitution> {
        let own = self.term_signature(member)?.map(|signature| signature.type_params.clone()).unwrap_or_default();
        let mut substitution: Substitution = own.into_iter().zip(type_args.iter().cloned()).collect();
        if let Some(owner) = self.symbols.declaring_class(member) {
            let args = self.base_arguments(&self.symbols.own_type(class), owner).unwrap_or_default();
            substitution.extend(self.symbols.class_substitution(owner, &args));
        }
        Ok(substitution)
    }

    pub(super) fn member_result(&mut self, class: ClassId, member: TermSymbol, type_args: &[Type]) -> Typed<Type> {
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
        let own = |typer: &mut Self, term| -> Typed<Vec<Type>> {
            Ok(typer
                .term_signature(term)?
                .iter()
                .flat_map(|signature| &signature.type_params)
                .copied()
                .map(Type::Param)
                .collect())
        };
        let type_args = own(self, left)?;
        if type_args.len() != own(self, right)?.len() {
            return Ok(false);
        }
        let params = |typer: &mut Self, term| -> Typed<Vec<(usize, Type, Passing)>> {
            let (substitution, signature) =
                (typer.member_substitution(class, term, &type_args)?, typer.term_signature(term)?);
            let lists = signature.iter().flat_map(|signature| signature.lists.iter().enumerate());
            let params = lists.flat_map(|(at, list)| list.params.iter().map(move |param| (at, param)));
            Ok(params.map(|(at, param)| (at, param.ty.with_params(&substitution), param.passing)).collect())
        };
        Ok(params(self, left)? == params(self, right)?)
    }

    /// The members of `class` and its ancestors that are the same member as `term`, in linearisation order.
    pub(in crate::typer) fn implementations(
        &mut self,
        class: ClassId,
        term: TermSymbol,
    ) -> Typed<Vec<(ClassId, TermSymbol)>> {
        let (name, mut versions) = (self.symbols.term_name(term), Vec::new());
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
        Ok(self
            .implementations(class, term)?
            .into_iter()
            .filter(|(base, _)| *base != class)
            .map(|(_, term)| term)
            .collect())
    }

    pub(in crate::typer) fn overridden(&mut self, id: FunctionId) -> Typed<Vec<TermSymbol>> {
        let symbol = self.symbols.function(id);
        let Owner::Class(class) = symbol.owner else { return Ok(Vec::new()) };
        let (outer, cycle) = (symbol.outer, depends_on_itself(&symbol.syntax.name));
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
