//! Types patterns such as `List(a, b, rest*)`, `Seq()` and `Array(a, b)`, and tests of a collection's class.
//!
//! Proofs know a `Seq` only by its elements. So whether one is a `List` is asked of the library, which gives an unknown
//! answer, and any other test that the class of a collection would decide is refused.

use ferritic_source::Span;

use crate::error::Unsupported;
use crate::syntax::{self, Name, PatternKind as Syntax};
use crate::tree::{Expr, ExprKind, LibraryClass, Literal, Pattern, PatternKind, Type};
use crate::typer::calls::CallArgument;
use crate::typer::names::Container;
use crate::typer::symbols::{ScopeId, TermSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    /// `None` unless the extractor is the companion of a sequence or of `Array`.
    pub(super) fn sequence_pattern(
        &mut self,
        extractor: &Expr,
        parts: &'a [syntax::Pattern],
        subject: &Type,
        site: Site,
        binders: ScopeId,
    ) -> Typed<Option<Pattern>> {
        let Type::Class(object, _) = extractor.ty else { return Ok(None) };
        let symbol = self.symbols.class(object);
        let Some(class) = symbol.companion.filter(|_| symbol.is_object && self.is_jvm_class(object)) else {
            return Ok(None);
        };
        let own = self.symbols.own_type(class);
        let is_sequence = self.is_a(&own, LibraryClass::Seq) || self.is_a(&own, LibraryClass::MutableCollection);
        let has_positions = is_sequence && self.has_jvm_member(&own, "indexOf") || self.is_array(&own);
        if self.symbols.is_case(class) || !has_positions {
            return Ok(None);
        }
        if self.classes_of(subject).contains(&class) {
            return self.elements_pattern(parts, subject, site, binders).map(Some);
        }
        if self.symbols.is_library_class(class, LibraryClass::List) && self.is_other_sequence(subject) {
            return self
                .if_list(subject, site, |typer, list| typer.elements_pattern(parts, list, site, binders))
                .map(Some);
        }
        error(site.span, Unsupported::CollectionTest { subject: self.show(subject), tested: self.show(&own) })
    }

    pub(super) fn elements_pattern(
        &mut self,
        parts: &'a [syntax::Pattern],
        subject: &Type,
        site: Site,
        binders: ScopeId,
    ) -> Typed<Pattern> {
        let (fixed, rest) = match parts.split_last().and_then(|(last, fixed)| Some((fixed, rest_binder(last)?))) {
            Some((fixed, name)) => (fixed, Some(name)),
            None => (parts, None),
        };
        let span = site.span;
        let inside = self.inside_list(site);
        let [whole, result] = ["subject", "sequence"].map(|name| self.variables.generate(name, subject.clone(), span));
        let list = self.call_method(self.variables.read(result, span), "toList", None, inside)?;
        let element = self.resolve_head(&list.ty).inner_types().next().cloned().expect("a list has a type argument");
        let mut cells = match rest {
            Some(_) => Pattern { kind: PatternKind::Wildcard, ty: list.ty.clone(), span },
            None => {
                let ty = Type::Class(self.library_class(LibraryClass::Nil), Vec::new());
                Pattern { kind: PatternKind::Constructor(Vec::new()), ty, span }
            }
        };
        let heads = fixed.iter().map(|part| self.pattern(part, &element, site.scope, binders));
        for head in heads.collect::<Typed<Vec<_>>>()?.into_iter().rev() {
            let ty = self.library_type(LibraryClass::Cons, &element);
            cells = Pattern { kind: PatternKind::Constructor(vec![head, cells]), ty, span };
        }
        let mut matched = vec![(list, cells)];
        if let Some(Some(name)) = rest {
            let count = Expr::of(ExprKind::Literal(Literal::Integer(fixed.len().into())), Type::INT, span);
            let sequence = self.call_method(self.variables.read(result, span), "toSeq", None, inside)?;
            let left = self.call_method(sequence, "drop", Some(vec![CallArgument::typed(count)]), inside)?;
            let ty = self.repeated(element);
            let variable = self.variables.declare(name, ty.clone());
            self.add_term(Container::Block(binders), name, TermSymbol::Variable(variable));
            let anything = Box::new(Pattern { kind: PatternKind::Wildcard, ty: ty.clone(), span });
            matched.push((self.upcast(left, &ty), Pattern { kind: PatternKind::Bind(variable, anything), ty, span }));
        } else if self.is_a(subject, LibraryClass::List) {
            return Ok(matched.remove(0).1);
        }
        let (call, succeeded) = (Box::new(self.variables.read(whole, span)), Box::new(Expr::boolean_at(true, span)));
        let kind = PatternKind::Extractor { subject: whole, call, result, succeeded, parts: matched };
        Ok(Pattern { kind, ty: subject.clone(), span })
    }

    /// Whether it is a sequence that is not known to be a `List`.
    pub(super) fn is_other_sequence(&mut self, ty: &Type) -> bool {
        self.is_a(ty, LibraryClass::Seq) && !self.is_a(ty, LibraryClass::List)
    }

    /// Matches a sequence that is a `List`, and that matches the pattern which `inner` makes for a list.
    pub(super) fn if_list(
        &mut self,
        subject: &Type,
        site: Site,
        inner: impl FnOnce(&mut Self, &Type) -> Typed<Pattern>,
    ) -> Typed<Pattern> {
        let (span, inside) = (site.span, self.inside_list(site));
        let [whole, result] = ["subject", "sequence"].map(|name| self.variables.generate(name, subject.clone(), span));
        let list = self.call_method(self.variables.read(result, span), "toList", None, inside)?;
        let succeeded = Box::new(self.call_method(self.variables.read(result, span), "isList", None, inside)?);
        let pattern = inner(self, &list.ty)?;
        let call = Box::new(self.variables.read(whole, span));
        let kind = PatternKind::Extractor { subject: whole, call, result, succeeded, parts: vec![(list, pattern)] };
        Ok(Pattern { kind, ty: subject.clone(), span })
    }

    /// A site that sees the library's private members, and none of the user's extensions.
    fn inside_list(&mut self, site: Site) -> Site {
        let list = self.library_class(LibraryClass::List);
        Site { scope: self.symbols.class(list).body, ..site }
    }

    /// A test tells the cases of a `List` or an `Option` apart, but not the classes of collections.
    pub(super) fn refuse_collection_test(&mut self, tested: &Type, subject: &Type, span: Span) -> Typed<()> {
        let Some(&class) = self.classes_of(tested).first() else {
            return Ok(());
        };
        let is_of_cases = [LibraryClass::List, LibraryClass::Option].into_iter().any(|known| self.is_a(subject, known));
        let is_of_option = self.is_a(tested, LibraryClass::Option) && !self.is_a(subject, LibraryClass::IterableOnce);
        if !self.is_collection_class(class) || is_of_cases || is_of_option || self.classes_of(subject).contains(&class)
        {
            return Ok(());
        }
        error(span, Unsupported::CollectionTest { subject: self.show(subject), tested: self.show(tested) })
    }
}

/// For `_*`, the name that it binds, if any.
fn rest_binder(pattern: &syntax::Pattern) -> Option<Option<&Name>> {
    match &pattern.kind {
        Syntax::Unsupported(Unsupported::SequencePattern) => Some(None),
        Syntax::Bind(name, inner) => rest_binder(inner).map(|_| Some(name)),
        _ => None,
    }
}
