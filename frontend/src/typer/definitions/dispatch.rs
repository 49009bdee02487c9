//! Refuses the classes in which the JVM would run another member than `Function::overrides` tells.
//!
//! The tree relates two members when the subclass of the two is defined, by their names and parameter types. scalac
//! relates them anew in each class, and also counts setters, default arguments and the members under `@ignore`.

use crate::typer::types::{Inexact, InexactPart};
use ferritic_source::Span;

use crate::error::Unsupported;
use crate::syntax::{self, Modifier};
use crate::tree::{Annotation, ClassId, FunctionId, FunctionKind, Substitution, Type, TypeParamId};
use crate::typer::symbols::{Parameter, TermSymbol};
use crate::typer::{Typed, Typer, error};

/// A method, a value or a field, with the class that declares it.
#[derive(Clone, Copy)]
struct Declaration {
    owner: ClassId,
    term: TermSymbol,
}

/// What tells overloads apart on the JVM though their parameters agree here.
#[derive(PartialEq)]
struct ErasedDetails {
    /// The marker traits among the types of the parameters.
    markers: Vec<String>,
    bounds: Vec<Type>,
    /// The tree passes these by name.
    inline_params: Vec<bool>,
    /// Empty if it has none.
    target_name: String,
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
                |part: &&InexactPart| matches!(part.kind, Inexact::Wildcard | Inexact::Intersection | Inexact::Hashed);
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
            if nearer.owner != other.owner
                && !self.is_ignored(other.term)
                && self.same_revealed_signature(class, [nearer.term, other.term])?
            {
                return error(span, Unsupported::MergedOverloads { name });
            }
            return Ok(());
        }
        let is_mixed_in = !self.derives_from(nearer.owner, other.owner);
        if !is_mixed_in && !self.same_signature(nearer.owner, nearer.term, other.term)? {
            return error(span, Unsupported::MergedOverloads { name });
        }
        // A read of a constructor parameter is not dispatched.
        if is_mixed_in && matches!(other.term, TermSymbol::Field(..)) && !self.is_abstract(nearer.term) {
            return error(span, Unsupported::OverridingFieldOrObject);
        }
        let (TermSymbol::Function(first), TermSymbol::Function(second)) = (nearer.term, other.term) else {
            return Ok(());
        };
        if is_mixed_in && self.signature(first)?.has_defaults() && self.signature(second)?.has_defaults() {
            return error(span, Unsupported::OverridingDefault);
        }
        if self.erased_details(class, first)? != self.erased_details(class, second)? {
            return error(span, Unsupported::MergedOverloads { name });
        }
        if is_mixed_in && !self.is_settled_below(class, nearer, other)? {
            self.check_override_is_written(first, second, span)?;
        }
        Ok(())
    }

    /// Whether a subclass of both owners overrides the two members, which then do not conflict.
    fn is_settled_below(&mut self, class: ClassId, nearer: Declaration, other: Declaration) -> Typed<bool> {
        let versions = self.versions_of(class, nearer.term)?;
        Ok(versions
            .into_iter()
            .any(|(it, _)| self.derives_from(it, nearer.owner) && self.derives_from(it, other.owner)))
    }

    fn arity(&self, term: TermSymbol) -> usize {
        let Some(function) = term.as_function() else { return 0 };
        self.symbols.function(function).syntax.params.iter().map(|list| list.params.len()).sum()
    }

    fn erased_details(&mut self, class: ClassId, function: FunctionId) -> Typed<ErasedDetails> {
        let markers = self
            .inexact_in_signature(TermSymbol::Function(function))
            .into_iter()
            .map(|part| self.files.text(part.span).to_string())
            .collect();
        let mut bounds = Vec::new();
        let signature = self.signature(function)?;
        let syntax = self.symbols.function(function).syntax;
        let substitution = self.member_substitution(class, TermSymbol::Function(function), &[])?;
        for &param in signature.type_params.iter().rev().take(syntax.type_params.len()) {
            bounds.push(self.erased_bound(param, &substitution)?);
        }
        let is_inline = |param: &Parameter| param.syntax.modifiers.has(Modifier::Inline);
        let inline_params = signature.params().map(is_inline).collect();
        let names = syntax.modifiers.annotations.iter().filter(|it| it.path[it.path.len() - 1].text == "targetName");
        let target_name = names.flat_map(|it| &it.args).map(|arg| self.files.text(arg.span)).collect();
        Ok(ErasedDetails { markers, bounds, inline_params, target_name })
    }

    /// The first upper bound that is no type parameter, without its type arguments.
    fn erased_bound(&mut self, param: TypeParamId, substitution: &Substitution) -> Typed<Type> {
        let mut seen = Vec::new();
        let mut bound = Type::Param(param);
        while let Type::Param(param) = bound {
            let upper = if seen.contains(&param) { None } else { self.bounds(param)?.1 };
            seen.push(param);
            bound = upper.map_or(Type::Any, |upper| upper.with_params(substitution));
        }
        for part in bound.inner_types_mut() {
            *part = Type::Any;
        }
        Ok(bound)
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
