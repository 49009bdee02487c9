//! Finds what a name means in a scope, by Scala's precedence of definitions and imports.
//!
//! The search goes from the innermost scope outwards. A definition ends it at once. An import only wins if nothing of a
//! higher precedence is found further out.

use std::marker::PhantomData;

use ferritic_source::FileId;

use crate::error::{NameError, NameKind, Unsupported};
use crate::syntax::Name;
use crate::tree::{ClassId, Expr, ExprKind, Type};
use crate::typer::symbols::{PackageId, Prefix, ScopeId, ScopeKind, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer, error};

/// The overloads of a name, and the object that they are members of.
#[derive(Clone, Debug)]
pub struct FoundTerms {
    pub terms: Vec<TermSymbol>,
    pub receiver: Option<Expr>,
}

impl FoundTerms {
    pub fn receiver_type(&self) -> Option<&Type> {
        self.receiver.as_ref().map(|receiver| &receiver.ty)
    }
}

/// How a name comes to be in scope, from the weakest way to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// A member of an enclosing package that another file defines.
    OtherFile,
    Wildcard,
    Explicit,
    Definition,
}

/// Terms and types are looked up alike, in separate tables.
pub trait Namespace: Sized {
    /// Whether a member that every object has on the JVM, such as `hashCode`, can hide it.
    const CAN_BE_JVM_MEMBER: bool = false;

    /// The terms that it stands for, if it is not a type.
    fn terms(&self) -> &[TermSymbol] {
        &[]
    }

    /// Among the members of a package or a value.
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<Self>>;
    /// Among the definitions of a block or the parameters of a definition.
    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Self>;
    /// What is left of it without the terms that fail the test. A type is tested as `None`.
    fn filtered(self, is_kept: impl FnMut(Option<TermSymbol>) -> bool) -> Option<Self>;
    /// The file that defines it.
    fn file(&self, typer: &Typer) -> Option<FileId>;
}

impl Namespace for FoundTerms {
    const CAN_BE_JVM_MEMBER: bool = true;

    fn terms(&self) -> &[TermSymbol] {
        &self.terms
    }

    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundTerms>> {
        typer.term_member(prefix, name, site)
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<FoundTerms> {
        let ScopeKind::Local(members) = &typer.scopes[scope].kind else { return None };
        members.terms.get(name).map(|terms| FoundTerms { terms: terms.clone(), receiver: None })
    }

    fn filtered(mut self, mut is_kept: impl FnMut(Option<TermSymbol>) -> bool) -> Option<FoundTerms> {
        self.terms.retain(|&term| is_kept(Some(term)));
        (!self.terms.is_empty()).then_some(self)
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        match self.terms[0] {
            TermSymbol::Function(function) => Some(typer.symbols.function(function).syntax.span.file),
            TermSymbol::Object(object) => Some(typer.symbols.class(object).syntax.span.file),
            _ => None,
        }
    }
}

/// What a type name means, and the object that it is a member of.
pub type FoundType = (TypeSymbol, Option<Expr>);

impl Namespace for FoundType {
    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<FoundType>> {
        typer.type_member(prefix, name, site)
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<FoundType> {
        let ScopeKind::Local(members) = &typer.scopes[scope].kind else { return None };
        members.types.get(name).map(|meaning| (meaning.clone(), None))
    }

    fn filtered(self, mut is_kept: impl FnMut(Option<TermSymbol>) -> bool) -> Option<FoundType> {
        is_kept(None).then_some(self)
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        match self.0 {
            TypeSymbol::Class(class) => Some(typer.symbols.class(class).syntax.span.file),
            TypeSymbol::Alias(alias) => Some(typer.symbols.alias(alias).syntax.name.span.file),
            TypeSymbol::Member(..) | TypeSymbol::Known(_) | TypeSymbol::Marker(_) => None,
        }
    }
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn lookup<N: Namespace>(&mut self, name: &str, site: Site) -> Typed<Option<N>> {
        let Some((precedence, scope, found)) = self.best_binding(name, site) else { return Ok(None) };
        let found = found?;
        if !self.files.is_embedded(site.span.file) {
            if precedence <= Precedence::Wildcard || scope <= ScopeId::ROOT {
                self.refuse_hiding_import(name, scope, site)?;
            }
            if N::CAN_BE_JVM_MEMBER && scope > ScopeId::ROOT {
                self.refuse_hiding_member(name, scope, site)?;
            }
        }
        Ok(Some(found))
    }

    /// The binding that wins among those that the typer can see, with the scope that has it.
    fn best_binding<N: Namespace>(&mut self, name: &str, site: Site) -> Option<(Precedence, ScopeId, Typed<N>)> {
        let mut best: Option<(Precedence, ScopeId, Typed<N>)> = None;
        let mut next = Some(site.scope);
        while let Some(scope) = next {
            // What every file sees counts only if the file itself has nothing of that name.
            if best.is_some() && scope <= ScopeId::ROOT {
                break;
            }
            // A top-level package hides a name of `scala` or `Predef`.
            if scope == ScopeId::ROOT
                && let Some((binding, found)) = self.binding_in(ScopeId::TOP_LEVEL_PACKAGES, name, None, site)
            {
                return Some((binding, ScopeId::TOP_LEVEL_PACKAGES, found));
            }
            next = self.scopes[scope].parent;
            let to_beat = best.as_ref().map(|(binding, ..)| *binding);
            match self.binding_in::<N>(scope, name, to_beat, site) {
                Some((Precedence::Definition, found)) => return Some((Precedence::Definition, scope, found)),
                // A package inside an enclosing one yields to the imports further in, but hides all that is further out.
                Some((Precedence::OtherFile, Ok(found))) if matches!(found.terms(), [TermSymbol::Package(_), ..]) => {
                    return best.or(Some((Precedence::OtherFile, scope, Ok(found))));
                }
                Some((binding, found)) if Some(binding) > to_beat => best = Some((binding, scope, found)),
                _ => {}
            }
        }
        best
    }

    /// What one scope has under the name. An import that could not win over `to_beat` is not even resolved.
    fn binding_in<N: Namespace>(
        &mut self,
        scope: ScopeId,
        name: &str,
        to_beat: Option<Precedence>,
        site: Site,
    ) -> Option<(Precedence, Typed<N>)> {
        match self.scopes[scope].kind {
            ScopeKind::Local(_) => N::in_local(self, scope, name).map(|found| (Precedence::Definition, Ok(found))),
            ScopeKind::Class(class) => {
                // Its type parameters and the name of its `this` hide what it inherits.
                let mut own = self.scopes[scope].parent.into_iter().chain([self.symbols.class(class).header]);
                if let Some(found) = own.find_map(|scope| N::in_local(self, scope, name)) {
                    return Some((Precedence::Definition, Ok(found)));
                }
                let this = Prefix::Value(self.enclosing_instance(class, site));
                Some((Precedence::Definition, N::in_prefix(self, &this, name, site).transpose()?))
            }
            // The code of a named package does not see the names outside any package, even in its own file.
            ScopeKind::Package(PackageId::UNNAMED, _) if !self.package_path(site.scope).is_empty() => None,
            ScopeKind::Package(package, file) => {
                let prefix = Prefix::Package(package);
                let found = N::in_prefix(self, &prefix, name, site).transpose()?;
                let same_file = found.as_ref().is_ok_and(|found| match self.exported_by::<N>(&prefix, name, site) {
                    Ok(Some((clause, exported))) if exported.terms() == found.terms() => {
                        self.scopes.top_level_object(clause).1 == file
                    }
                    _ => found.file(self) == Some(file),
                });
                Some((if same_file { Precedence::Definition } else { Precedence::OtherFile }, found))
            }
            ScopeKind::Import(..) => {
                if Some(Precedence::Explicit) > to_beat
                    && let Some(found) = self.imported_by_name(scope, name, site).transpose()
                {
                    return Some((Precedence::Explicit, found));
                }
                if Some(Precedence::Wildcard) <= to_beat {
                    return None;
                }
                Some((Precedence::Wildcard, self.imported_by_wildcard(scope, name, site).transpose()?))
            }
        }
    }

    /// The package, object or stable value that a path names.
    pub(in crate::typer) fn path_prefix(&mut self, path: &[Name], scope: ScopeId) -> Typed<Prefix> {
        let Some((last, before)) = path.split_last() else { return Ok(Prefix::Package(PackageId::ROOT)) };
        let site = Site { scope, span: last.span };
        if last.text == "this" {
            return self.this(before.last(), site).map(Prefix::Value);
        }
        let found = self.path_member::<FoundTerms>(path, scope)?;
        let mut found = found.ok_or_else(|| self.unknown_path(path, NameKind::Value, scope))?;
        if before.is_empty() {
            found = self.past_constructor_proxy(found, last, scope)?;
        }
        match found.terms[..] {
            [TermSymbol::Package(package), ..] => Ok(Prefix::Package(package)),
            _ => self.stable_value(found, last, site).map(Prefix::Value),
        }
    }

    pub(in crate::typer) fn path_member<N: Namespace>(&mut self, path: &[Name], scope: ScopeId) -> Typed<Option<N>> {
        let (last, before) = path.split_last().expect("a path has a name");
        let site = Site { scope, span: last.span };
        if before.is_empty() {
            return self.lookup(&last.text, site);
        }
        let prefix = self.path_prefix(before, scope)?;
        N::in_prefix(self, &prefix, &last.text, site)
    }

    /// The instance of an enclosing class, on which its members are selected when no receiver is written.
    pub(in crate::typer) fn enclosing_instance(&self, class: ClassId, site: Site) -> Expr {
        let by_name = self.symbols.class(class).is_namespace;
        Expr::of(
            if by_name { ExprKind::New(Vec::new()) } else { ExprKind::This },
            self.symbols.own_type(class),
            site.span,
        )
    }

    pub(in crate::typer) fn this(&mut self, qualifier: Option<&Name>, site: Site) -> Typed<Expr> {
        let mut enclosing = self.enclosing_classes(site.scope);
        match enclosing.find(|&class| qualifier.is_none_or(|name| name.text == self.symbols.class_name(class))) {
            Some(class) => Ok(self.enclosing_instance(class, site)),
            None => error(site.span, NameError::NoEnclosingClass),
        }
    }

    pub(in crate::typer) fn package_path(&self, scope: ScopeId) -> &[&str] {
        self.scopes.enclosing_package(scope).map_or(&[], |(package, _)| &self.symbols.package(package).path)
    }

    pub(in crate::typer) fn enclosing_classes(&self, scope: ScopeId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(self.scopes[scope].class, |&class| self.scopes[self.symbols.class(class).outer].class)
    }
}

/// Which terms a lookup is for. Others of that name are passed over even if they are nearer.
trait TermFilter {
    fn admits(typer: &Typer, term: TermSymbol) -> bool;
}

struct Extensions;
/// All but methods with parameters.
struct Values;
struct NoProxies;

impl TermFilter for Extensions {
    fn admits(typer: &Typer, term: TermSymbol) -> bool {
        typer.symbols.is_extension(term)
    }
}

impl TermFilter for Values {
    fn admits(typer: &Typer, term: TermSymbol) -> bool {
        term.as_function().is_none_or(|id| typer.symbols.function(id).syntax.params.is_empty())
    }
}

impl TermFilter for NoProxies {
    fn admits(typer: &Typer, term: TermSymbol) -> bool {
        !typer.symbols.is_constructor_proxy(term)
    }
}

struct Only<Filter>(FoundTerms, PhantomData<Filter>);

impl<Filter: TermFilter> Only<Filter> {
    fn among(typer: &Typer, found: FoundTerms) -> Option<Self> {
        Only(found, PhantomData).filtered(|term| term.is_some_and(|term| Filter::admits(typer, term)))
    }
}

impl<Filter: TermFilter> Namespace for Only<Filter> {
    fn terms(&self) -> &[TermSymbol] {
        &self.0.terms
    }

    fn in_prefix<'a>(typer: &mut Typer<'a>, prefix: &Prefix, name: &str, site: Site) -> Typed<Option<Self>> {
        Ok(FoundTerms::in_prefix(typer, prefix, name, site)?.and_then(|found| Self::among(typer, found)))
    }

    fn in_local(typer: &Typer, scope: ScopeId, name: &str) -> Option<Self> {
        Self::among(typer, FoundTerms::in_local(typer, scope, name)?)
    }

    fn filtered(self, is_kept: impl FnMut(Option<TermSymbol>) -> bool) -> Option<Self> {
        self.0.filtered(is_kept).map(|found| Only(found, PhantomData))
    }

    fn file(&self, typer: &Typer) -> Option<FileId> {
        self.0.file(typer)
    }
}

/// The extension methods of one name in one scope.
struct ExtensionBinding {
    /// How many scopes lie between the use and this one. Imports do not count, so those side by side have one number.
    block: usize,
    precedence: Precedence,
    scope: ScopeId,
    found: FoundTerms,
}

impl Typer<'_> {
    /// The extension methods that the name means. Unlike other names, it may mean those of several imports side by side.
    pub(in crate::typer) fn visible_extensions(&mut self, name: &str, site: Site) -> Typed<Vec<FoundTerms>> {
        let bindings = self.extension_bindings(name, site)?;
        let Some(nearest) = bindings.first().map(|binding| binding.block) else { return Ok(Vec::new()) };
        let (near, far): (Vec<_>, Vec<_>) = bindings.into_iter().partition(|binding| binding.block == nearest);
        let strongest = near.iter().map(|binding| binding.precedence).max().expect("the first one is near");
        let mut visible: Vec<FoundTerms> = Vec::new();
        for ExtensionBinding { precedence, scope, found, .. } in near {
            if precedence == strongest && visible.iter().all(|known| known.terms != found.terms) {
                if precedence <= Precedence::Wildcard && !self.files.is_embedded(site.span.file) {
                    self.refuse_hiding_import(name, scope, site)?;
                }
                visible.push(found);
            }
        }
        // scalac finds the name ambiguous, and silently goes on to conversions.
        let is_other = |found: &FoundTerms| visible.iter().all(|known| known.terms != found.terms);
        if far.iter().any(|binding| binding.precedence > strongest && is_other(&binding.found)) {
            return error(site.span, Unsupported::AmbiguousExtension { name: name.to_string() });
        }
        Ok(visible)
    }

    /// Each scope that has extensions of the name, from the inside out to the first that defines one.
    fn extension_bindings(&mut self, name: &str, site: Site) -> Typed<Vec<ExtensionBinding>> {
        let mut bindings: Vec<ExtensionBinding> = Vec::new();
        let mut block = 0;
        let mut next = Some(site.scope);
        while let Some(scope) = next.filter(|&scope| scope > ScopeId::ROOT || bindings.is_empty()) {
            next = self.scopes[scope].parent;
            match self.binding_in::<Only<Extensions>>(scope, name, None, site) {
                Some((precedence, Ok(Only(found, _)))) => {
                    bindings.push(ExtensionBinding { block, precedence, scope, found });
                    if precedence == Precedence::Definition {
                        break;
                    }
                }
                Some((_, Err(refusal))) if refusal.problem.is_final() => return Err(refusal),
                _ => {}
            }
            block += usize::from(!matches!(self.scopes[scope].kind, ScopeKind::Import(..)));
        }
        Ok(bindings)
    }

    /// Looks up a name, and passes over methods with parameters.
    pub(in crate::typer) fn lookup_value(&mut self, name: &Name, scope: ScopeId) -> Typed<Option<FoundTerms>> {
        Ok(self.lookup::<Only<Values>>(&name.text, Site { scope, span: name.span })?.map(|only| only.0))
    }

    /// The name of a plain class stands for its constructor only where it is applied, and hides nothing elsewhere.
    pub(in crate::typer) fn past_constructor_proxy(
        &mut self,
        found: FoundTerms,
        name: &Name,
        scope: ScopeId,
    ) -> Typed<FoundTerms> {
        if !self.symbols.is_constructor_proxy(found.terms[0]) {
            return Ok(found);
        }
        let site = Site { scope, span: name.span };
        match self.lookup::<Only<NoProxies>>(&name.text, site)? {
            // scalac makes this exception for an object outside any package.
            Some(Only(FoundTerms { terms, .. }, _)) if self.is_outside_packages(terms[0]) => Ok(found),
            Some(Only(hidden, _)) => Ok(hidden),
            None => self.refuse_jvm_namesake(&name.text, site).map(|()| found),
        }
    }

    fn is_outside_packages(&self, term: TermSymbol) -> bool {
        let Some(outer) = term.as_object().map(|object| self.symbols.class(object).outer) else { return false };
        let is_top_level = |scope| matches!(self.scopes[scope].kind, ScopeKind::Package(..) | ScopeKind::Import(..));
        self.package_path(outer).is_empty()
            && self.scopes.outwards(outer).take_while(|&scope| scope > ScopeId::ROOT).all(is_top_level)
    }
}
