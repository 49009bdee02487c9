//! Refuses the classes in which the JVM would run another member than `Function::overrides` tells.
//!
//! The tree relates two members when the subclass of the two is defined, by their names and parameter types. scalac
//! relates them anew in each class, and also counts setters, default arguments and the members under `@ignore`.

use crate::typer::types::{Inexact, InexactPart};
use ferritic_source::Span;

use crate::error::Unsupported;
use crate::syntax::{self, Modifier};
use crate::tree::{Annotation, ClassId, FunctionId, FunctionKind, Type};
use crate::typer::symbols::TermSymbol;
use crate::typer::{Typed, Typer, error};

/// A method, a value or a field, with the class that declares it.
#[derive(Clone, Copy)]
struct Declaration {
    owner: ClassId,
    term: TermSymbol,
}

impl Typer<'_> {
    pub(super) fn check_dispatch(&mut self, class: ClassId) -> Typed<()> {
        let span = self.symbols.class(class).syntax.name.span;
        let bases = self.classes_of(&self.symbols.own_type(class));
        for (depth, &owner) in bases.iter().enumerate() {
            let symbol = self.symbols.class(owner);
            let mut terms: Vec<TermSymbol> = symbol.functions.iter().copied().map(TermSymbol::Function).collect();
            terms.extend((0..symbol.syntax.fields().count()).map(|index| TermSymbol::Field(owner, index)));
            for term in terms {
                if term.as_function().is_some_and(|function| self.symbols.function(function).is_forwarder) {
                    continue;
                }
                let member = Declaration { owner, term };
                let name = self.symbols.term_name(term);
                if self.is_ignored(term) && matches!(name, "equals" | "canEqual") {
                    return error(span, Unsupported::IgnoredOverride { name: name.to_string() });
                }
                self.check_setters(member, &bases, span)?;
                for other in self.declarations(&bases[depth..], name) {
                    if other.term != term && !self.symbols.is_private(term) {
                        self.check_namesakes(class, member, other, span)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn declarations(&self, classes: &[ClassId], name: &str) -> Vec<Declaration> {
        let mut found = Vec::new();
        for &owner in classes {
            let terms = self.symbols.class(owner).members.terms_named(name).into_iter();
            found.extend(terms.filter(|&term| !self.symbols.is_private(term)).map(|term| Declaration { owner, term }));
        }
        found
    }

    /// `nearer` comes before `other` in the linearisation of `class`, or is in the same class.
    fn check_namesakes(&mut self, class: ClassId, nearer: Declaration, other: Declaration, span: Span) -> Typed<()> {
        let name = self.symbols.term_name(nearer.term).to_string();
        // One type may be written with a wildcard or without, and an intersection in any order.
        if self.arity(nearer.term) == self.arity(other.term) && !self.same_signature(class, nearer.term, other.term)? {
            let parts = [nearer.term, other.term].map(|term| self.inexact_in_signature(term));
            let has_other_spelling =
                |part: &&InexactPart| matches!(part.kind, Inexact::Wildcard | Inexact::Intersection);
            if let Some(part) = parts.iter().flatten().find(has_other_spelling) {
                return error(part.span, Unsupported::DecidingType { name: self.files.text(part.span).to_string() });
            }
        }
        if self.is_ignored(nearer.term) {
            let may_override = nearer.owner != other.owner && self.arity(nearer.term) == self.arity(other.term);
            if may_override && !self.is_ignored(other.term) {
                return error(span, Unsupported::IgnoredOverride { name });
            }
            return Ok(());
        }
        if !self.same_signature(class, nearer.term, other.term)? {
            return Ok(());
        }
        if self.derives_from(nearer.owner, other.owner)
            && !self.same_signature(nearer.owner, nearer.term, other.term)?
        {
            return error(span, Unsupported::MergedOverloads { name });
        }
        let (TermSymbol::Function(first), TermSymbol::Function(second)) = (nearer.term, other.term) else {
            return Ok(());
        };
        if !self.derives_from(nearer.owner, other.owner)
            && self.signature(first)?.has_defaults()
            && self.signature(second)?.has_defaults()
        {
            return error(span, Unsupported::OverridingDefault);
        }
        if self.erased_details(first)? != self.erased_details(second)? {
            return error(span, Unsupported::MergedOverloads { name });
        }
        Ok(())
    }

    fn arity(&self, term: TermSymbol) -> usize {
        let Some(function) = term.as_function() else { return 0 };
        self.symbols.function(function).syntax.params.iter().map(|list| list.params.len()).sum()
    }

    /// What tells overloads apart on the JVM though their parameters agree here: the marker traits among the types, and
    /// the classes that bound the type parameters.
    fn erased_details(&mut self, function: FunctionId) -> Typed<(Vec<String>, Vec<Option<ClassId>>)> {
        let markers = self
            .inexact_in_signature(TermSymbol::Function(function))
            .into_iter()
            .map(|part| self.files.text(part.span).to_string())
            .collect();
        let mut bounds = Vec::new();
        let signature = self.signature(function)?;
        let written = self.symbols.function(function).syntax.type_params.len();
        for &param in signature.type_params.iter().rev().take(written) {
            bounds.push(match self.bounds(param)?.1 {
                Some(Type::Class(class, _)) => Some(class),
                _ => None,
            });
        }
        Ok((markers, bounds))
    }

    /// A `var x` comes with a setter `x_=`, which may override a written one or be overridden by it.
    fn check_setters(&mut self, member: Declaration, bases: &[ClassId], span: Span) -> Typed<()> {
        if !self.symbols.modifiers(member.term).is_some_and(|modifiers| modifiers.has(Modifier::Var))
            || self.symbols.is_private(member.term)
        {
            return Ok(());
        }
        let name = format!("{}_=", self.symbols.term_name(member.term));
        for setter in self.declarations(bases, &name) {
            let implements = self.is_abstract(member.term) && self.derives_from(setter.owner, member.owner);
            if !implements && !self.is_abstract(setter.term) {
                return error(span, Unsupported::VarBesideSetter { name });
            }
        }
        Ok(())
    }

    /// The value of an ignored `val` is still computed with each instance, and could fail or write to something.
    /// Beside `@extern` members it is their representation, and is trusted with them.
    pub(super) fn check_ignored_values(&mut self, class: ClassId) -> Typed<()> {
        let functions = self.symbols.class(class).functions.clone();
        for &function in &functions {
            if self.function_annotations(function)?.has(Annotation::Extern) {
                return Ok(());
            }
        }
        for function in functions {
            let syntax = self.symbols.function(function).syntax;
            if self.is_ignored(TermSymbol::Function(function)) {
                refuse_ignored_value(syntax)?;
            }
        }
        Ok(())
    }
}

/// Refuses an `@ignore`d definition if the JVM computes its value unasked.
pub(in crate::typer) fn refuse_ignored_value(definition: &syntax::Function) -> Typed<()> {
    let is_strict = matches!(definition.kind, FunctionKind::Val | FunctionKind::Var);
    let is_inert = definition.body.as_ref().is_none_or(|body| {
        use syntax::ExprKind::{Lambda, Literal, Unsupported as Other};
        matches!(body.kind, Literal(_) | Lambda(..) | Other(Unsupported::Null | Unsupported::UninitialisedVariable))
    });
    if is_strict && !is_inert {
        return error(definition.name.span, Unsupported::IgnoredValue { name: definition.name.text.clone() });
    }
    Ok(())
}
