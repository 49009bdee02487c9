//! Types `value.name` and `super.name`.
//!
//! In Scala's order, the name is a member of the value's class, a built-in operation, an exported member, an extension
//! method, or a member of what an implicit conversion makes of the value.

use ferritic_source::Span;

use super::{ArgumentList, CallArgument, Usage};
use crate::error::{ExpressionError, NameError, Unsupported};
use crate::syntax::{ArgumentStyle, ClassForm, Name};
use crate::tree::{Annotation, Call, ClassId, Expr, ExprKind, FunctionId, LibraryClass, Origin, Statement, Type};
use crate::typer::expressions::{BuiltIn, add_proof, built_in, is_claim, with_statements};
use crate::typer::names::{FoundTerms, takes_one_int};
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
        if let ("because", [proof], true) = (name.text.as_str(), &usage.lists[..], is_claim(&receiver))
            && !self.is_redefined(&receiver, "because", site)
        {
            add_proof(&mut receiver, self.check_argument(&proof.as_one(), &Type::Boolean, site)?);
            return Ok(Expr { span: site.span, ..receiver });
        }
        let ty = self.widen(&receiver.ty);
        let terms = self.terms_of(&ty, &name.text, site.scope)?;
        // The only selection that the parser makes up for the library alone is that of a generator with `case`.
        if name.origin == Origin::Generated && terms.first().is_none_or(|&term| self.is_users_term(term)) {
            return error(name.span, Unsupported::CaseGenerator { ty: self.show(&ty) });
        }
        if !terms.is_empty() {
            let stand_in = Prefix::Value(Expr::of(ExprKind::Hidden, ty.clone(), receiver.span));
            self.refuse_exported_overload(&stand_in, &terms, &name.text, site)?;
            // The `==` of every value takes any operand as it is, and so comes before an overload that needs a conversion.
            if matches!(built_in(&Type::Any, &name.text), Some(BuiltIn::Equality(_))) && self.is_users_term(terms[0]) {
                return self
                    .without_conversions(name.span, |typer| typer.select_member(receiver, &ty, terms, name, usage));
            }
            return self.select_member(receiver, &ty, terms, name, usage);
        }
        if let Some(member) = built_in(&ty, &name.text) {
            return self.apply_built_in(member, receiver, name, usage);
        }
        if name.text == "apply" && matches!(ty, Type::Function(..)) {
            return self.apply_value(receiver, usage);
        }
        if let Some(exported) = self.exported(&Prefix::Value(receiver.clone()), &name.text, site)? {
            // A member that is exported from an object has no use for the receiver, which is evaluated all the same.
            let stand_in = Prefix::Value(Expr::of(ExprKind::Hidden, receiver.ty.clone(), receiver.span));
            let path = self.exported::<FoundTerms>(&stand_in, &name.text, site)?.and_then(|found| found.receiver);
            let is_dropped = !path.is_some_and(|path| starts_hidden(&path)) && !self.is_path(&receiver);
            let statements = if is_dropped { vec![Statement::Expr(receiver)] } else { Vec::new() };
            return Ok(with_statements(statements, self.apply_found(exported, name, usage)?));
        }
        if matches!(name.text.as_str(), "eq" | "ne" | "hashCode" | "getClass" | "synchronized") {
            return error(name.span, Unsupported::JvmMember { name: name.text.clone() });
        }
        let mut extenders = self.extenders(&receiver, name, site)?;
        if self.takes_own_member(&ty, name, usage) {
            // The library writes some members of the built-in types as extensions.
            extenders.retain(|extender| !self.is_users_extender(extender));
            if extenders.is_empty() && (self.has_users_extender(&receiver, name, site) || !matches!(ty, Type::String)) {
                return error(name.span, Unsupported::JvmMember { name: name.text.clone() });
            }
        }
        if extenders.is_empty() {
            return Err(self.unknown_member(&ty, name));
        }
        self.extend(extenders, receiver, name, usage)
    }

    /// Whether scalac would take a member that the type has on the JVM, and so look for no extension.
    fn takes_own_member(&mut self, ty: &Type, name: &Name, usage: &Usage<'a>) -> bool {
        if let Some(list) = usage.lists.first()
            && takes_one_int(ty, &name.text)
        {
            let argument = self.dry_run(|typer| {
                typer.infer_argument(&list.as_one(), None, usage.site).map(|value| typer.widen(&value.ty))
            });
            return argument != Ok(Type::BigInt);
        }
        self.has_jvm_member(ty, &name.text)
    }

    fn is_users_extender(&self, extender: &Extender) -> bool {
        let (Extender::Method(found) | Extender::Conversion(found)) = extender;
        self.is_users_term(found.terms[0])
    }

    /// Whether an extension or a conversion of the user's gives the receiver a member of that name.
    pub(in crate::typer) fn has_users_extender(&mut self, receiver: &Expr, name: &Name, site: Site) -> bool {
        // This spares most programs the search, which would load more of the library.
        if self.users_implicits(site).iter().all(Vec::is_empty) && self.lookup_extension(&name.text, site).is_none() {
            return false;
        }
        self.extenders(receiver, name, site)
            .is_ok_and(|extenders| extenders.iter().any(|extender| self.is_users_extender(extender)))
    }

    /// In `extension (x: T) { def a = b; def b = .. }`, the `b` in `a` means `x.b`. This gives that `x`.
    pub(super) fn shared_receiver(&mut self, found: &FoundTerms, name: &Name, site: Site) -> Typed<Option<Expr>> {
        let functions = found.terms.iter().filter_map(|term| term.as_function());
        let named: Vec<Span> = functions.filter_map(|function| self.extension_receiver(function)).collect();
        if named.is_empty() {
            return Ok(None);
        }
        let mut enclosing = self.scopes.outwards(site.scope).filter_map(|scope| self.scopes[scope].function);
        let method = enclosing.find_map(|function| Some((function, self.extension_receiver(function)?)));
        drop(enclosing);
        let Some((method, shared)) = method.filter(|(_, shared)| named.contains(shared)) else { return Ok(None) };
        let signature = self.signature(method)?;
        let Some(param) = signature.params().find(|param| param.syntax.name.span == shared) else { return Ok(None) };
        let receiver = self.value_of(TermSymbol::Variable(param.variable), None, Site { span: name.span, ..site })?;
        let ty = self.widen(&receiver.ty);
        let is_member = built_in(&ty, &name.text).is_some()
            || self.has_jvm_member(&ty, &name.text)
            || !self.terms_of(&ty, &name.text, site.scope)?.is_empty();
        Ok((!is_member).then_some(receiver))
    }

    /// The name of the parameter that follows `extension`, which all methods of that clause share.
    fn extension_receiver(&self, function: FunctionId) -> Option<Span> {
        let syntax = self.symbols.function(function).syntax;
        syntax.extension?;
        let params = syntax.params.iter().filter(|list| !list.implicit).flat_map(|list| &list.params);
        params.map(|param| param.name.span).min_by_key(|span| span.start)
    }

    pub(super) fn apply_extension(
        &mut self,
        mut found: FoundTerms,
        receiver: Expr,
        name: &Name,
        usage: &Usage<'a>,
    ) -> Typed<Expr> {
        found.terms.retain(|&term| self.symbols.is_extension(term));
        let mut usage = Usage { is_extension_call: true, ..usage.clone() };
        let list = ArgumentList {
            style: ArgumentStyle::Plain,
            span: receiver.span,
            args: vec![CallArgument::typed(receiver)],
        };
        usage.lists.insert(0, list);
        self.apply_found(found, name, &usage)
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
        // Most members of an array come from a conversion in `Predef`, so the user's own win there too.
        if self.is_array(ty)
            && !self.has_jvm_member(ty, &name.text)
            && self.has_users_extender(&receiver, name, usage.site)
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
        let stand_in = Expr::of(ExprKind::Hidden, receiver.ty.clone(), receiver.span);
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
            Extender::Method(found) => self.apply_extension(found, receiver, name, usage),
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
        let ty = self.resolve_head(&receiver.ty);
        // A repeated parameter has all the members of `Seq` on the JVM, so only `Predef` may add to them.
        if matches!(ty, Type::Class(class, _) if self.symbols.is_library_class(class, LibraryClass::Repeated))
            && name.text != "->"
        {
            return Ok(Vec::new());
        }
        let in_scope = self.lookup_extension(&name.text, site).into_iter().collect();
        let mut extenders = self.suitable_methods(in_scope, receiver);
        let mut levels = self.implicit_levels(&[&receiver.ty], site).into_iter().peekable();
        while let Some(level) = levels.next() {
            let is_implicit_scope = levels.peek().is_none();
            let mut holders = if is_implicit_scope { self.companions(&receiver.ty, site.span) } else { Vec::new() };
            for (_, given) in &level {
                let Some(ty) = self.declared_value_type(given) else { continue };
                let members = self.terms_of(&ty, &name.text, site.scope).unwrap_or_default();
                if members.into_iter().any(|term| self.symbols.is_extension(term)) {
                    self.refuse_ignored(given.terms[0], name.span)?;
                    holders.extend(self.value_of(given.terms[0], given.receiver.clone(), site).ok());
                }
            }
            let mut methods = Vec::new();
            for holder in holders {
                methods.extend(self.term_member(&Prefix::Value(holder), &name.text, site)?);
            }
            let mut found = self.suitable_methods(methods, receiver);
            let provides = |typer: &mut Self, result: &Type| typer.provides_member(result, &name.text, site.scope);
            found.extend(self.conversions(vec![level], receiver, provides, site).into_iter().map(Extender::Conversion));
            // What `Predef` gives to an array comes before the companions of its elements, and is too much to list.
            if !is_implicit_scope || !self.is_array(&ty) {
                extenders.extend(found);
            }
        }
        Ok(extenders)
    }

    /// Those of the extension methods that take the receiver, with the most specific first.
    fn suitable_methods(&mut self, mut methods: Vec<FoundTerms>, receiver: &Expr) -> Vec<Extender> {
        for found in &mut methods {
            let holder = found.receiver_type().cloned();
            found
                .terms
                .retain(|&term| self.symbols.is_extension(term) && self.extends(term, holder.as_ref(), receiver));
        }
        methods.retain(|found| !found.terms.is_empty());
        if methods.len() > 1
            && let Some(best) = self.most_specific(&methods, 1)
        {
            methods[..=best].rotate_right(1);
        }
        methods.into_iter().map(Extender::Method).collect()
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

/// Whether a chain of selections starts from a hidden value.
fn starts_hidden(path: &Expr) -> bool {
    match &path.kind {
        ExprKind::Upcast(inner) | ExprKind::Field(inner, ..) | ExprKind::Call(Call { receiver: Some(inner), .. }) => {
            starts_hidden(inner)
        }
        other => matches!(other, ExprKind::Hidden),
    }
}
