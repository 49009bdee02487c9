//! Types `value.name` and `super.name`.
//!
//! In Scala's order, the name is a member of the value's class, a built-in operation, an exported member, an extension
//! method, or a member of what an implicit conversion makes of the value.

use super::{ArgumentList, CallArgument, Usage};
use crate::error::{ExpressionError, NameError, Unsupported};
use crate::syntax::{ArgumentStyle, ClassForm, Name};
use crate::tree::{Annotation, ClassId, Expr, ExprKind, Type};
use crate::typer::expressions::{add_proof, built_in, is_claim};
use crate::typer::names::FoundTerms;
use crate::typer::state::SuperCall;
use crate::typer::symbols::{Prefix, ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// A way to give a value a member that its type lacks.
enum Extender {
    Method(FoundTerms),
    Conversion(FoundTerms),
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn select(&mut self, mut receiver: Expr, name: &Name, usage: &Usage<'a>) -> Typed<Expr> {
        let site = usage.site;
        if let ("because", [proof], true) = (name.text.as_str(), &usage.lists[..], is_claim(&receiver)) {
            add_proof(&mut receiver, self.check_argument(&proof.as_one(), &Type::Boolean, site)?);
            return Ok(Expr { span: site.span, ..receiver });
        }
        let ty = self.widen(&receiver.ty);
        let terms = self.terms_of(&ty, &name.text, site.scope)?;
        if !terms.is_empty() {
            return self.select_member(receiver, &ty, terms, name, usage);
        }
        if let Some(member) = built_in(&ty, &name.text) {
            return self.apply_built_in(member, receiver, name, usage);
        }
        if name.text == "apply" && matches!(ty, Type::Function(..)) {
            return self.apply_value(receiver, usage);
        }
        if let Some(exported) = self.exported(&Prefix::Value(receiver.clone()), &name.text, site)? {
            return self.apply_found(exported, name, usage);
        }
        if matches!(name.text.as_str(), "eq" | "ne" | "hashCode" | "getClass" | "synchronized") {
            return error(name.span, Unsupported::JvmMember { name: name.text.clone() });
        }
        self.extended_member(receiver, name, usage)?.ok_or_else(|| self.unknown_member(&ty, name))
    }

    /// Uses one of `terms`, which are the members of that name in the receiver's type `ty`.
    fn select_member(
        &mut self,
        receiver: Expr,
        ty: &Type,
        terms: Vec<TermSymbol>,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        let extenders = if usage.lists.is_empty() {
            Vec::new()
        } else {
            self.extenders(&receiver, name, usage.site).unwrap_or_default()
        };
        // In Stainless, the trusted operations of sets and maps are extensions themselves, so the user's own win.
        if let (&[TermSymbol::Function(member)], Type::Class(class, _)) = (&terms[..], ty)
            && self.class_annotations(*class)?.intrinsic.is_some()
            && self.function_annotations(member)?.has(Annotation::Extern)
            && !self.files.is_embedded(name.span.file)
            && let Some(extended) = self.extended_member(receiver.clone(), name, usage)?
        {
            return Ok(extended);
        }
        if extenders.is_empty() {
            return self.apply_found(FoundTerms { terms, receiver: Some(receiver) }, name, usage);
        }
        // A member that does not suit the arguments gives way to an extension that does.
        let members = FoundTerms { terms, receiver: Some(receiver.clone()) };
        self.with_fallback(
            |typer| typer.apply_found(members, name, usage),
            |typer| typer.extend(extenders, receiver, name, usage),
        )
    }

    /// Whether the receiver has a member of that name, or can be given one.
    pub(super) fn has_member(&mut self, receiver: &Expr, name: &Name, site: Site) -> Typed<bool> {
        let stand_in = Expr { kind: ExprKind::Hidden, ty: receiver.ty.clone(), span: receiver.span };
        Ok(self.term_member(&Prefix::Value(stand_in), &name.text, site)?.is_some()
            || !self.extenders(receiver, name, site)?.is_empty())
    }

    pub(in crate::typer) fn extended_member(
        &mut self,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Option<Expr>> {
        let extenders = self.extenders(&receiver, name, usage.site)?;
        if extenders.is_empty() { Ok(None) } else { self.extend(extenders, receiver, name, usage).map(Some) }
    }

    /// Uses the first extender that suits the arguments.
    fn extend(&mut self, mut extenders: Vec<Extender>, receiver: Expr, name: &Name, usage: &Usage<'a>) -> Typed<Expr> {
        let first = extenders.remove(0);
        if extenders.is_empty() {
            return self.use_extender(first, receiver, name, usage);
        }
        let copy = receiver.clone();
        self.with_fallback(
            |typer| typer.use_extender(first, copy, name, usage),
            |typer| typer.extend(extenders, receiver, name, usage),
        )
    }

    fn use_extender(&mut self, extender: Extender, receiver: Expr, name: &Name, usage: &Usage<'a>) -> Typed<Expr> {
        match extender {
            Extender::Method(found) => {
                let mut usage = Usage { is_extension_call: true, ..usage.clone() };
                let list = ArgumentList {
                    style: ArgumentStyle::Plain,
                    span: receiver.span,
                    args: vec![CallArgument::typed(receiver)],
                };
                // An operator that ends in a colon takes its left operand first.
                let position = usize::from(name.text.ends_with(':') && !usage.lists.is_empty());
                usage.lists.insert(position, list);
                self.apply_found(found, name, &usage)
            }
            Extender::Conversion(conversion) => {
                let converted = self.apply_conversion(conversion, receiver, None, usage.site.scope)?;
                let ty = self.widen(&converted.ty);
                if let Some(member) = built_in(&ty, &name.text) {
                    return self.apply_built_in(member, converted, name, usage);
                }
                let terms = self.terms_of(&ty, &name.text, usage.site.scope)?;
                if terms.is_empty() {
                    return Err(self.unknown_member(&ty, name));
                }
                self.apply_found(FoundTerms { terms, receiver: Some(converted) }, name, usage)
            }
        }
    }

    /// The ways to give the receiver a member of that name, in the order in which Scala tries them.
    fn extenders(&mut self, receiver: &Expr, name: &Name, site: Site) -> Typed<Vec<Extender>> {
        let mut methods: Vec<FoundTerms> = self.lookup_extension(&name.text, site).into_iter().collect();
        let levels = self.implicit_levels(&[&receiver.ty], site);
        let mut holders = self.companions(&receiver.ty, site.span);
        for (_, given) in levels.iter().flatten() {
            let holds_extension = |typer: &mut Self| {
                let ty = typer.declared_value_type(given)?;
                typer
                    .terms_of(&ty, &name.text, site.scope)
                    .ok()?
                    .into_iter()
                    .find(|&term| typer.symbols.is_extension(term))
            };
            if holds_extension(self).is_some() {
                holders.extend(self.value_of(given.terms[0], given.receiver.clone(), site).ok());
            }
        }
        for holder in holders {
            methods.extend(self.term_member(&Prefix::Value(holder), &name.text, site)?);
        }
        let mut extenders = Vec::new();
        for mut found in methods {
            let holder = found.receiver.as_ref().map(|holder| holder.ty.clone());
            found.terms.retain(|&term| {
                self.symbols.is_extension(term)
                    && (name.text.ends_with(':') || self.extends(term, holder.as_ref(), receiver))
            });
            if !found.terms.is_empty() {
                extenders.push(Extender::Method(found));
            }
        }
        let provides = |typer: &mut Self, result: &Type| typer.provides_member(result, &name.text, site.scope);
        let conversions = self.conversions(levels, receiver, provides, site);
        extenders.extend(conversions.into_iter().map(Extender::Conversion));
        Ok(extenders)
    }

    /// Whether converting a value to `ty` would give it the member. Those that every value has, such as `==`, do not
    /// count.
    fn provides_member(&mut self, ty: &Type, name: &str, scope: ScopeId) -> bool {
        if self.constraints.is_open(ty) {
            return false;
        }
        let is_built_in = built_in(&self.resolve_head(ty), name).is_some() && built_in(&Type::Any, name).is_none();
        is_built_in || self.terms_of(ty, name, scope).is_ok_and(|terms| !terms.is_empty())
    }

    /// Whether an extension method of the object `holder` takes this receiver.
    fn extends(&mut self, method: TermSymbol, holder: Option<&Type>, receiver: &Expr) -> bool {
        self.dry_run(|typer| {
            let Ok(instance) = typer.instantiate(method, holder, Vec::new(), receiver.span) else { return true };
            let param = instance.signature.params().next().map(|param| param.ty.with_params(&instance.substitution));
            param.is_some_and(|param| typer.is_compatible(receiver, &param))
        })
    }

    pub(super) fn super_member(&mut self, parent: Option<&Name>, name: &Name, site: Site) -> Typed<FoundTerms> {
        let Some(class) = self.scopes[site.scope].class else {
            return error(site.span, ExpressionError::SuperOutsideClass);
        };
        let this = self.enclosing_instance(class, site);
        let ancestors = self.classes_of(&this.ty).split_off(1);
        let searched: Vec<ClassId> = match parent {
            None => ancestors,
            Some(parent) => match ancestors.into_iter().find(|&base| self.symbols.class_name(base) == parent.text) {
                Some(base) => self.classes_of(&self.symbols.own_type(base)),
                None => return error(parent.span, NameError::NotAParent { name: parent.text.clone() }),
            },
        };
        let mut terms: Vec<TermSymbol> = Vec::new();
        for base in searched {
            for term in self.symbols.class(base).members.terms_named(&name.text) {
                let mut hidden = self.symbols.is_private(term);
                for known in &mut terms {
                    let same = self.same_signature(class, *known, term)?;
                    if same && self.is_abstract(*known) && !self.is_abstract(term) {
                        *known = term;
                    }
                    hidden |= same;
                }
                if !hidden {
                    terms.push(term);
                }
            }
        }
        if terms.is_empty() {
            return error(name.span, NameError::NotInParents { name: name.text.clone() });
        }
        if parent.is_none() && (self.symbols.class(class).syntax.form == ClassForm::Trait) {
            for &target in &terms {
                self.symbols.add_super_call(SuperCall { in_trait: class, target, span: name.span });
            }
        }
        Ok(FoundTerms { terms, receiver: Some(this) })
    }
}
