//! Finds the members of packages, objects and classes, with those that they inherit.
//!
//! It leaves out what is private to another class and what a nearer member overrides. It also adds the `apply` and
//! `copy` that Scala generates for a class.

use super::FoundTerms;
use super::lookup::{FoundType, Namespace};
use crate::error::Unsupported;
use crate::library::ANY_NAME;
use crate::syntax::Modifier;
use crate::tree::{ClassId, Expr, ExprKind, Type};
use crate::typer::symbols::{Lazy, Prefix, ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// What a member is selected from.
#[derive(Clone, Copy, PartialEq)]
enum Instance {
    This,
    Other,
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn term_member(
        &mut self,
        prefix: &Prefix,
        name: &str,
        site: Site,
    ) -> Typed<Option<FoundTerms>> {
        let (terms, receiver) = match prefix {
            Prefix::Package(package) => {
                let mut terms = self.open_package(*package, name).terms_named(name);
                terms.retain(|&term| self.sees_top_level_term(term, *package, site));
                (terms, None)
            }
            Prefix::Value(value) => (self.members_of_value(value, name, site.scope)?, Some(value)),
        };
        if terms.is_empty() {
            return self.exported(prefix, name, site);
        }
        self.refuse_exported_overload(prefix, &terms, name, site)?;
        Ok(Some(FoundTerms { terms, receiver: receiver.cloned() }))
    }

    pub(super) fn type_member(&mut self, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundType>> {
        let found = match prefix {
            Prefix::Package(package) => {
                let meaning = self.open_package(*package, name).types.get(name).cloned();
                meaning
                    .filter(|it| self.is_visible_from(self.type_modifiers(it), *package, site.scope))
                    .map(|it| (it, None))
                    .filter(|it| {
                        !self.is_in_library(site) || it.file(self).is_none_or(|file| self.files.is_embedded(file))
                    })
            }
            Prefix::Value(value) => {
                let classes = self.classes_of(&value.ty);
                let meaning = classes.iter().find_map(|&owner| {
                    let meaning = self.symbols.class(owner).members.types.get(name)?.clone();
                    self.is_type_accessible(&meaning, owner, classes[0], site.scope).then_some(meaning)
                });
                let bit_vector =
                    || classes.first().and_then(|&class| self.bit_vector_type(class, name)).map(TypeSymbol::Known);
                meaning.or_else(bit_vector).map(|meaning| (meaning, Some(value.clone())))
            }
        };
        if found.is_some() { Ok(found) } else { self.exported(prefix, name, site) }
    }

    /// The class of a type and its ancestors. While its parents are being resolved, a class has none.
    pub(in crate::typer) fn classes_of(&mut self, ty: &Type) -> Vec<ClassId> {
        let Type::Class(class, _) = self.widen(ty) else { return Vec::new() };
        if matches!(self.symbols.class(class).ancestry, Lazy::Running) {
            return vec![class];
        }
        self.ancestry(class).map_or(vec![class], |ancestry| ancestry.bases.iter().map(|(base, _)| *base).collect())
    }

    /// The members of that name that code in `scope` may use, without those that others override.
    pub(in crate::typer) fn terms_of(&mut self, ty: &Type, name: &str, scope: ScopeId) -> Typed<Vec<TermSymbol>> {
        self.terms_on(ty, Instance::Other, name, scope)
    }

    /// The same for a value, which has more members if it is `this`.
    pub(in crate::typer) fn members_of_value(
        &mut self,
        value: &Expr,
        name: &str,
        scope: ScopeId,
    ) -> Typed<Vec<TermSymbol>> {
        // For scalac the type may be `this.type`, which has the parameter, or a class, which has not.
        if let &Type::Class(class, _) = self.constraints.follow(&value.ty)
            && !matches!(value.kind, ExprKind::This)
            && self.may_end_in_this(value, class)
            && self.symbols.class(class).members.terms_named(name).iter().any(|&it| self.symbols.is_plain_parameter(it))
        {
            return error(value.span, Unsupported::ParameterOfWidenedThis { name: name.to_string() });
        }
        let instance = if matches!(value.kind, ExprKind::This) { Instance::This } else { Instance::Other };
        self.terms_on(&value.ty, instance, name, scope)
    }

    fn may_end_in_this(&self, value: &Expr, class: ClassId) -> bool {
        match &value.kind {
            ExprKind::This => self.is_own_instance(class, value),
            ExprKind::Upcast(last) | ExprKind::Block(_, last) => self.may_end_in_this(last, class),
            ExprKind::If(_, yes, no) => self.may_end_in_this(yes, class) || self.may_end_in_this(no, class),
            ExprKind::Match(_, cases) => cases.iter().any(|case| self.may_end_in_this(&case.body, class)),
            _ => false,
        }
    }

    fn terms_on(&mut self, ty: &Type, instance: Instance, name: &str, scope: ScopeId) -> Typed<Vec<TermSymbol>> {
        let classes = self.classes_of(ty);
        let Some(&class) = classes.first() else { return Ok(Vec::new()) };
        let mut terms: Vec<TermSymbol> = Vec::new();
        for &base in &classes {
            let from_subclasses = terms.len();
            for term in self.symbols.class(base).members.terms_named(name) {
                if !self.is_accessible(term, base, class, scope)
                    || instance == Instance::Other && self.needs_this(term, base, scope)
                    || self.is_needless_proxy(term, base, name)
                {
                    continue;
                }
                let mut overridden = false;
                for &nearer in &terms[..from_subclasses] {
                    overridden |= self.same_signature(class, nearer, term)?;
                }
                if !overridden {
                    terms.push(term);
                }
            }
        }
        terms.extend(self.generated_member(class, name, &terms, scope)?);
        Ok(terms)
    }

    /// Whether the member of `owner` can be selected only from `this`. Inside an object, its name stands for that.
    fn needs_this(&self, term: TermSymbol, owner: ClassId, scope: ScopeId) -> bool {
        let is_in_object =
            || self.symbols.class(owner).is_object && self.enclosing_classes(scope).any(|it| it == owner);
        self.symbols.is_plain_parameter(term)
            || self.symbols.modifiers(term).is_some_and(|it| it.has(Modifier::ThisOnly)) && !is_in_object()
    }

    /// scalac makes no constructor proxy in a class that inherits a term of the same name.
    fn is_needless_proxy(&mut self, term: TermSymbol, owner: ClassId, name: &str) -> bool {
        self.symbols.is_constructor_proxy(term)
            && self.symbols.class(owner).members.implicits.iter().all(|&(implicit, _)| implicit != name)
            && self.classes_of(&self.symbols.own_type(owner)).into_iter().any(|base| {
                let namesakes = self.symbols.class(base).members.terms_named(name);
                namesakes.into_iter().any(|namesake| !self.symbols.is_constructor_proxy(namesake))
            })
    }

    /// The `apply` of a companion or the `copy` of a case class, unless one of the `written` members replaces it.
    fn generated_member(
        &mut self,
        class: ClassId,
        name: &str,
        written: &[TermSymbol],
        scope: ScopeId,
    ) -> Typed<Option<TermSymbol>> {
        let symbol = self.symbols.class(class);
        let (built, generated) = match (name, symbol.companion) {
            ("apply", Some(built)) if symbol.is_object && self.symbols.is_concrete(built) => {
                (built, TermSymbol::Constructor(built))
            }
            ("copy", _) if !symbol.is_object && self.symbols.is_case(class) => (class, TermSymbol::Copy(class)),
            _ => return Ok(None),
        };
        let own = symbol.members.terms_named(name);
        if !self.can_construct(built, scope) {
            return Ok(None);
        }
        // In Scala 2, any member of that name replaces `copy`.
        if name == "copy" && self.files.is_scala_2(self.symbols.class(class).syntax.span) {
            let bases = self.classes_of(&self.symbols.own_type(class));
            let mut namesakes = bases.iter().flat_map(|&base| self.symbols.class(base).members.terms_named(name));
            if !own.is_empty() || namesakes.any(|term| !self.symbols.is_private(term)) {
                return Ok(None);
            }
        }
        for &term in own.iter().chain(written) {
            // Only one overload may have defaults, and `copy` has them.
            let clashes = name == "copy" && self.term_signature(term)?.is_none_or(|signature| signature.has_defaults());
            if !self.symbols.is_case(built) || clashes || self.same_signature(class, term, generated)? {
                return Ok(None);
            }
        }
        Ok(Some(generated))
    }

    /// Whether one of the first classes of a linearisation overrides the term, with a member that need not be implicit.
    fn is_overridden_in(&mut self, nearer: &[ClassId], name: &str, term: TermSymbol) -> bool {
        let namesakes: Vec<TermSymbol> =
            nearer.iter().flat_map(|&class| self.symbols.class(class).members.terms_named(name)).collect();
        namesakes.into_iter().any(|namesake| self.same_signature(nearer[0], namesake, term).unwrap_or(true))
    }

    /// The implicit members of a package or a value, each with its name.
    pub(in crate::typer) fn implicit_members(&mut self, prefix: &Prefix, site: Site) -> Vec<(&'a str, FoundTerms)> {
        let mut found = Vec::new();
        match prefix {
            Prefix::Package(package) => {
                for (name, term) in self.open_package(*package, ANY_NAME).implicits.clone() {
                    if self.sees_top_level_term(term, *package, site) {
                        found.push((name, FoundTerms { terms: vec![term], receiver: None }));
                    }
                }
            }
            Prefix::Value(value) => {
                let classes = self.classes_of(&value.ty);
                for (depth, &class) in classes.iter().enumerate() {
                    for (name, term) in self.symbols.class(class).members.implicits.clone() {
                        let is_out_of_reach =
                            self.needs_this(term, class, site.scope) && !matches!(value.kind, ExprKind::This);
                        if !is_out_of_reach
                            && !self.is_overridden_in(&classes[..depth], name, term)
                            && self.is_accessible(term, class, classes[0], site.scope)
                        {
                            found.push((name, FoundTerms { terms: vec![term], receiver: Some(value.clone()) }));
                        }
                    }
                }
            }
        }
        found.extend(self.exported_implicits(prefix, site));
        found
    }
}
