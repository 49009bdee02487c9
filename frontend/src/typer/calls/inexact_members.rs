//! Refuses a selection or an import that may mean something else at the type that scalac has for the receiver.
//!
//! The name is looked up again in each class that the [inexact](crate::typer::types::inexact) type may be. Each must
//! give the same members, or overrides that are called in the same way.

use super::Usage;
use crate::error::Unsupported;
use crate::syntax::{Import, Modifier, Name};
use crate::tree::{ClassId, Expr, ExprKind, Type};
use crate::typer::expressions::built_in;
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Prefix, TermSymbol};
use crate::typer::types::{Actual, has_foreign_part};
use crate::typer::{Site, Typed, Typer, error};

/// A name, with what it means in the type that the tree has.
struct Selection<'s> {
    ty: &'s Type,
    name: &'s str,
    members: &'s [TermSymbol],
    names_arguments: bool,
    site: Site,
}

impl<'a> Typer<'a> {
    /// `members` are those that the receiver has under the name.
    pub(super) fn refuse_inexact_selection(
        &mut self,
        receiver: &Expr,
        members: &[TermSymbol],
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<()> {
        let site = usage.site;
        self.refuse_other_members(receiver, members, name, usage)?;
        if let Some(ty) = self.inexact_receiver(receiver)
            && self.may_have_other_extender(receiver, &ty, members, name, site)
        {
            return Err(self.inexact_choice(&name.text, &ty, name.span));
        }
        // Outside its block, scalac knows an instance of a local class only by the parents.
        for &member in members {
            let Some(owner) = self.symbols.declaring_class(member).map(|class| self.symbols.class(class)) else {
                continue;
            };
            if !owner.is_local || self.scopes.outwards(site.scope).any(|scope| scope == owner.outer) {
                continue;
            }
            let is_inherited =
                member.as_function().is_some_and(|it| self.overridden(it).is_ok_and(|it| !it.is_empty()));
            if !is_inherited && (members.len() > 1 || self.has_users_extender(receiver, name, site)) {
                return error(name.span, Unsupported::MemberOfLocalClass { name: name.text.clone() });
            }
        }
        Ok(())
    }

    /// Refuses the selection if the receiver may have other members than these under the name.
    pub(super) fn refuse_other_members(
        &mut self,
        receiver: &Expr,
        members: &[TermSymbol],
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<()> {
        let Some(ty) = self.inexact_receiver(receiver) else { return Ok(()) };
        let names_arguments = usage.lists.iter().flat_map(|list| &list.args).any(|arg| arg.name.is_some());
        let selection = Selection { ty: &ty, name: &name.text, members, names_arguments, site: usage.site };
        // A name that means nothing here gets the ordinary error.
        if self.may_have_other_members(&receiver.ty, &selection)
            && (!members.is_empty() || self.is_found_past_members(receiver, &ty, name, usage.site))
        {
            return Err(self.inexact_choice(&name.text, &ty, name.span));
        }
        Ok(())
    }

    /// Refuses to read the name as syntax, such as `+=` or `ensuring`, if scalac may have a method for it.
    pub(in crate::typer) fn refuse_inexact_syntax(&mut self, receiver: &Expr, name: &Name, site: Site) -> Typed<()> {
        let Some(ty) = self.inexact_receiver(receiver) else { return Ok(()) };
        let selection = Selection { ty: &ty, name: &name.text, members: &[], names_arguments: false, site };
        if self.may_have_other_members(&receiver.ty, &selection)
            || self.symbols.users_definitions(&name.text) > 0 && self.extends_some_type(name, site)
        {
            return Err(self.inexact_choice(&name.text, &ty, name.span));
        }
        Ok(())
    }

    /// Refuses an import or an export from a value of which scalac may take other members.
    pub(in crate::typer) fn refuse_inexact_import(&mut self, value: &Expr, import: &Import, site: Site) -> Typed<()> {
        let Some(ty @ Type::Class(base, _)) = self.inexact_receiver(value) else { return Ok(()) };
        let mut names: Vec<&str> = import.selectors.iter().map(|(name, _)| name.text.as_str()).collect();
        let takes_all = import.wildcard || import.givens;
        let mut differs = false;
        if takes_all && self.is_inexact_at_top(&ty) {
            let inherited = self.classes_of(&ty);
            for class in self.classes_within(base) {
                for owner in self.classes_of(&self.symbols.own_type(class)) {
                    if !inherited.contains(&owner) {
                        let members = &self.symbols.class(owner).members;
                        differs |=
                            self.symbols.is_case(owner) || !members.types.is_empty() || !members.exports.is_empty();
                        names.extend(members.terms.keys());
                    }
                }
            }
        }
        names.sort_unstable();
        names.dedup();
        for name in names {
            let members = self.terms_of(&ty, name, site.scope)?;
            let selection = Selection { ty: &ty, name, members: &members, names_arguments: true, site };
            differs |= self.may_have_other_members(&value.ty, &selection);
        }
        if differs {
            return Err(self.inexact_choice(if takes_all { "*" } else { self.files.text(site.span) }, &ty, site.span));
        }
        Ok(())
    }

    /// The type whose members the receiver has, if scalac may have another.
    fn inexact_receiver(&mut self, receiver: &Expr) -> Option<Type> {
        let ty = self.widen(&receiver.ty);
        let is_inexact = self.is_inexact(&receiver.ty) || self.is_inexact(&ty);
        (is_inexact && !matches!(receiver.kind, ExprKind::This)).then(|| self.constraints.apply(&ty))
    }

    fn is_found_past_members(&mut self, receiver: &Expr, ty: &Type, name: &Name, site: Site) -> bool {
        built_in(ty, &name.text).is_some()
            || self.exported_terms(ty, &name.text, site).is_none_or(|terms| !terms.is_empty())
            || !self.extenders(receiver, name, site).is_ok_and(|extenders| extenders.is_empty())
    }

    /// Whether an extension or a conversion of the user's competes for the name with something else.
    fn may_have_other_extender(
        &mut self,
        receiver: &Expr,
        ty: &Type,
        members: &[TermSymbol],
        name: &Name,
        site: Site,
    ) -> bool {
        if self.has_users_extender(receiver, name, site) {
            // These may be a built-in type or one of the JVM, whose members are not listed.
            let has_any_member = members.is_empty() && has_foreign_part(ty)
                || matches!(ty, Type::Any | Type::Param(_))
                    && [&receiver.ty, ty].iter().any(|it| self.actual_types(it).contains(&Actual::Below));
            if has_any_member || !members.is_empty() || self.symbols.users_definitions(&name.text) > 1 {
                return true;
            }
        } else if !self.extends_some_type(name, site) {
            return false;
        }
        let any_receiver = Expr::of(ExprKind::Hidden, Type::Nothing, receiver.span);
        let (Ok(own), Ok(all)) = (self.extenders(receiver, name, site), self.extenders(&any_receiver, name, site))
        else {
            return true;
        };
        let Some(first) = own.terms().next() else { return false };
        own.terms().chain(all.terms()).any(|term| term != first)
    }

    /// Whether an extension or a conversion of the user's that is in scope gives any type the name.
    fn extends_some_type(&mut self, name: &Name, site: Site) -> bool {
        self.has_users_extender(&Expr::of(ExprKind::Hidden, Type::Nothing, name.span), name, site)
    }

    /// Whether the name has other members in some class that scalac may have for `own`, the receiver's type.
    fn may_have_other_members(&mut self, own: &Type, selection: &Selection) -> bool {
        let actuals = [self.actual_types(own), self.actual_types(selection.ty)].concat();
        let within = match *selection.ty {
            _ if actuals.is_empty() => return false,
            Type::Class(base, _) if self.is_method_of_collection(base, selection) => return false,
            Type::Class(base, _) => self.classes_within(base),
            // Every class lies below these, and has what it inherits from one that is listed too.
            Type::Any | Type::Param(_) => {
                let may_declare = |&class: &ClassId| {
                    let members = &self.symbols.class(class).members;
                    members.terms_named(selection.name).iter().any(|&term| !self.symbols.is_extension(term))
                        || !members.exports.is_empty()
                };
                self.symbols.class_ids().filter(may_declare).collect()
            }
            _ => Vec::new(),
        };
        let ancestors = if actuals.contains(&Actual::Above) { self.classes_of(selection.ty) } else { Vec::new() };
        within.into_iter().any(|class| self.selects_alike_in(class, selection) != Ok(true))
            || ancestors.iter().any(|&ancestor| self.selects_alike_above(ancestors[0], ancestor, selection) != Ok(true))
    }

    /// Such a method does the same in each class of Scala's collections that lies below `base`.
    fn is_method_of_collection(&mut self, base: ClassId, &Selection { ty, name, members, .. }: &Selection) -> bool {
        self.is_collection_class(base)
            && (!members.is_empty() || built_in(ty, name).is_some() || self.has_jvm_member(ty, name))
    }

    /// Whether the subclass adds nothing under the name. An override with a narrower result makes that inexact.
    fn selects_alike_in(&mut self, class: ClassId, selection: &Selection) -> Typed<bool> {
        let &Selection { ty, name, members, site, .. } = selection;
        let below = self.symbols.own_type(class);
        let (own, theirs) = (self.exported_terms(ty, name, site), self.exported_terms(&below, name, site));
        if !own.zip(theirs).is_some_and(|(own, theirs)| theirs.iter().all(|term| own.contains(term)))
            || members.is_empty() && self.has_jvm_member(&below, name) && !self.has_jvm_member(ty, name)
        {
            return Ok(false);
        }
        for namesake in self.terms_of(&below, name, site.scope)? {
            if members.contains(&namesake) || self.overrides_jvm_member(namesake) && self.has_jvm_member(ty, name) {
                continue;
            }
            let mut is_overridden =
                |&member: &TermSymbol| self.is_called_alike(class, member, namesake, selection) == Ok(true);
            let Some(member) = members.iter().copied().find(&mut is_overridden) else { return Ok(false) };
            let type_params = self.term_signature(namesake)?.map_or(Vec::new(), |it| it.type_params.clone());
            let type_args: Vec<Type> = type_params.into_iter().map(Type::Param).collect();
            let promised = self.member_result(class, member, &type_args)?;
            // The result of an ignored override cannot be worked out.
            if promised.contains(&|part| matches!(part, Type::Any | Type::Class(..) | Type::Param(_)))
                && (self.is_ignored(namesake) || self.member_result(class, namesake, &type_args)? != promised)
            {
                let substitution = self.receiver_substitution(member, Some(ty));
                let result = self.term_result(member)?.with_params(&substitution);
                self.note_inexact(&result);
            }
        }
        Ok(true)
    }

    /// Whether an ancestor of `class` has all of the members or none.
    fn selects_alike_above(&mut self, class: ClassId, ancestor: ClassId, selection: &Selection) -> Typed<bool> {
        let theirs = self.terms_of(&self.symbols.own_type(ancestor), selection.name, selection.site.scope)?;
        let is_inherited = |&member: &TermSymbol| {
            theirs.iter().any(|&it| it == member || self.is_called_alike(class, it, member, selection) == Ok(true))
        };
        Ok(theirs.is_empty() || selection.members.iter().all(is_inherited))
    }

    /// Whether `nearer` overrides `member` in the class, and takes part in the same calls and searches.
    fn is_called_alike(
        &mut self,
        class: ClassId,
        member: TermSymbol,
        nearer: TermSymbol,
        selection: &Selection,
    ) -> Typed<bool> {
        let is_implicit = |term| self.symbols.modifiers(term).is_some_and(|it| it.has(Modifier::Implicit));
        if is_implicit(member) != is_implicit(nearer) || !self.same_parameters(class, member, nearer)? {
            return Ok(false);
        }
        let (Some(own), Some(theirs)) = (self.term_signature(member)?, self.term_signature(nearer)?) else {
            return Ok(true);
        };
        Ok(own.params().zip(theirs.params()).all(|(own, theirs)| {
            (own.syntax.default.is_some() || theirs.syntax.default.is_none())
                && (!selection.names_arguments || own.syntax.name.text == theirs.syntax.name.text)
        }))
    }

    /// Whether the term is marked as an override of something that the tree does not list, such as `toString`.
    fn overrides_jvm_member(&mut self, term: TermSymbol) -> bool {
        self.symbols.modifiers(term).is_some_and(|it| it.has(Modifier::Override))
            && term.as_function().is_some_and(|function| {
                self.overridden(function).is_ok_and(|all| all.into_iter().all(|it| self.overrides_jvm_member(it)))
            })
    }

    /// What the type exports under the name. `None` if that cannot be told.
    fn exported_terms(&mut self, ty: &Type, name: &str, site: Site) -> Option<Vec<TermSymbol>> {
        let stand_in = Prefix::Value(Expr::of(ExprKind::Hidden, ty.clone(), site.span));
        Some(self.exported::<FoundTerms>(&stand_in, name, site).ok()?.map_or(Vec::new(), |found| found.terms))
    }
}
