//! Judges the prefix of an inner class or object, such as the `o` of `new o.Inner`, which the tree does not keep.
//!
//! An inner class gets its outer instance from the code that builds it: the `this` of the class that defines it. Any
//! other prefix is *foreign*. That is harmless if the class uses nothing around it, which `captures` decides. Where the
//! prefix is an object, the JVM initialises it, and the program records that.

use ferritic_source::Span;

use crate::error::{NameError, Unsupported};
use crate::syntax::{self, TypeKind};
use crate::tree::walk::nested_types;
use crate::tree::{ClassId, Export, Exported, Expr, ExprKind, Origin, ParentObject, Type};
use crate::typer::symbols::{ScopeId, TermSymbol, TypeSymbol};
use crate::typer::{Site, Typed, Typer, error};

impl Typer<'_> {
    /// The class or object of which this one is a member.
    fn holding_class(&self, inner: ClassId) -> Option<ClassId> {
        self.scopes[self.symbols.class(inner).outer].class
    }

    /// Whether the value is the instance of `class` that the code in that class has at hand.
    pub(in crate::typer) fn is_own_instance(&self, class: ClassId, value: &Expr) -> bool {
        matches!(self.constraints.follow(&value.ty), Type::Class(own, _) if *own == class)
            && (self.symbols.class(class).is_object || matches!(value.kind, ExprKind::This))
    }

    fn is_foreign(&self, inner: ClassId, prefix: &Expr) -> bool {
        self.symbols.class(inner).is_nested
            && self.holding_class(inner).is_some_and(|it| !self.is_own_instance(it, prefix))
    }

    pub(in crate::typer) fn note_foreign(&mut self, inner: ClassId, span: Span) {
        self.late_checks.foreign_prefixes.push((inner, span));
    }

    /// A pattern names a class or an object, but builds nothing.
    pub(in crate::typer) fn excuse_prefixes_in(&mut self, pattern: Span) {
        self.late_checks.foreign_prefixes.retain(|&(_, span)| !pattern.contains(span));
    }

    /// Checks the prefix under which an object is used, or a class is built.
    pub(in crate::typer) fn check_prefix(&mut self, inner: ClassId, prefix: Option<&Expr>, site: Site) -> Typed<()> {
        if let Some(object) = self.inheriting_object(inner, prefix, site)? {
            self.note_use_through(object, inner);
        }
        Ok(())
    }

    /// Notes the prefix if it is foreign, and gives it if it is an object that the JVM gets at by name.
    fn inheriting_object(&mut self, inner: ClassId, prefix: Option<&Expr>, site: Site) -> Typed<Option<ClassId>> {
        let Some(prefix) = prefix else { return Ok(None) };
        let named = match (&prefix.kind, &prefix.ty) {
            (ExprKind::This, &Type::Class(class, _)) => class,
            (ExprKind::New(_), &Type::Class(class, _)) if self.symbols.class(class).is_object => class,
            _ => {
                let name = self.symbols.class_name(inner).to_string();
                return error(site.span, NameError::InnerDefinitionOutsideClass { name });
            }
        };
        if !self.is_foreign(inner, prefix) {
            return Ok(None);
        }
        self.note_foreign(inner, site.span);
        let is_by_value = self.symbols.is_case(inner) || self.symbols.class(inner).is_object;
        if is_by_value && matches!(prefix.kind, ExprKind::New(_)) && !self.symbols.class(named).is_nested {
            self.depend_on_outer(inner, site.span);
        }
        Ok((self.symbols.class(named).is_object && self.scopes[site.scope].class != Some(named)).then_some(named))
    }

    /// To the JVM, a class that an object inherits is like one that it exports.
    fn note_use_through(&mut self, object: ClassId, inner: ClassId) {
        let file = self.symbols.class(object).syntax.span.file;
        for class in std::iter::once(inner).chain(self.symbols.class(inner).companion) {
            let export = Export { target: Exported::Class(class), namespace: object.0, file };
            if !self.late_checks.exports.contains(&export) {
                self.late_checks.exports.push(export);
            }
        }
    }

    /// Checks a `new` of a class that is not named, as through an alias. It may have any prefix.
    pub(in crate::typer) fn check_unknown_prefix(&mut self, class: ClassId, span: Span) {
        for object in self.possible_prefixes(class, span) {
            self.note_use_through(object, class);
        }
    }

    /// The objects that may stand before a class whose prefix is not known, and so counts as foreign.
    fn possible_prefixes(&mut self, class: ClassId, span: Span) -> Vec<ClassId> {
        let Some(outer) = self.outer_class(class) else { return Vec::new() };
        self.note_foreign(class, span);
        self.objects_below(&[outer])
    }

    /// Checks the prefix of a parent, and records the objects that the JVM uses to call its constructor.
    pub(super) fn check_parent_prefix(
        &mut self,
        child: ClassId,
        parent: ClassId,
        written: &syntax::Parent,
    ) -> Typed<()> {
        let site = Site { scope: self.symbols.class(child).header, span: written.ty.span };
        let mut objects = Vec::new();
        if self.symbols.class(parent).is_nested {
            if let TypeKind::Named(path, _) = &written.ty.kind
                && let (TypeSymbol::Class(_), prefix) = self.type_name(path, site.scope)?
            {
                objects.extend(self.inheriting_object(parent, prefix.as_ref(), site)?);
            } else {
                objects = self.possible_prefixes(parent, site.span);
            }
            let around_child: Vec<ClassId> = self.enclosing_classes(site.scope).collect();
            let holders = self.enclosing_classes(self.symbols.class(parent).outer);
            objects.extend(holders.take_while(|it| self.symbols.class(*it).is_object && !around_child.contains(it)));
        }
        if may_use_default(self.symbols.class(parent).syntax, written) {
            objects.extend(self.symbols.class(parent).companion);
        }
        for object in objects {
            let file = self.symbols.class(object).syntax.span.file;
            self.late_checks.parent_objects.push(ParentObject { child, namespace: object.0, file });
        }
        Ok(())
    }

    /// Checks a call of a constructor or of `copy` on a receiver. An implicit class has its prefix there.
    pub(in crate::typer) fn check_builder(&mut self, term: TermSymbol, receiver: &Expr, site: Site) -> Typed<()> {
        let (TermSymbol::Constructor(class) | TermSymbol::Copy(class)) = term else { return Ok(()) };
        let Some(outer) = self.outer_class(class) else { return Ok(()) };
        if term == TermSymbol::Copy(class) {
            // In a subclass, the instance may be that one's own.
            let enclosing: Vec<ClassId> = self.enclosing_classes(site.scope).collect();
            if enclosing.into_iter().any(|it| it != outer && self.derives_from(it, outer)) {
                self.note_foreign(class, site.span);
            }
        } else if self.classes_of(&receiver.ty).first().copied() != self.symbols.class(class).companion
            && self.is_foreign(class, receiver)
        {
            self.note_foreign(class, site.span);
            if let Type::Class(object, _) = receiver.ty
                && self.symbols.class(object).is_object
                && self.scopes[site.scope].class != Some(object)
            {
                self.note_use_through(object, class);
            }
        }
        Ok(())
    }

    /// Checks a written type. A `copy`, or an implicit of the companion, takes its prefix from the type of a value.
    pub(in crate::typer) fn check_type_prefix(&mut self, class: ClassId, prefix: Option<&Expr>, span: Span) {
        if prefix.is_some_and(|prefix| self.is_foreign(class, prefix)) {
            self.note_foreign_type(class, span);
        }
    }

    /// The same for what an alias stands for. One that is defined inside the outer class has been checked there.
    pub(in crate::typer) fn check_alias_prefix(&mut self, ty: &Type, home: ScopeId, prefix: Option<&Expr>, span: Span) {
        let is_own = prefix.zip(self.scopes[home].class).is_none_or(|(prefix, it)| self.is_own_instance(it, prefix));
        for part in nested_types(ty) {
            if let Type::Class(class, _) = *part
                && let Some(outer) = self.outer_class(class)
                && !(is_own && self.enclosing_classes(home).any(|it| it == outer))
            {
                self.note_foreign_type(class, span);
            }
        }
    }

    /// Code outside the outer class has no instance at hand, and so builds nothing that needs one.
    fn note_foreign_type(&mut self, class: ClassId, span: Span) {
        let is_written = |object: ClassId| self.symbols.class(object).syntax.name.origin == Origin::Written;
        if self.outer_class(class).is_some_and(|outer| self.symbols.class(outer).syntax.span.contains(span))
            && (self.symbols.is_case(class) || self.symbols.class(class).companion.is_some_and(is_written))
        {
            self.note_foreign(class, span);
        }
    }

    /// Checks one node of code from the class `owner` that runs for `receiver` at another place: a default argument, or
    /// the path of an `export`. Of the instances around the code, only the `this` of `owner` is replaced there.
    pub(in crate::typer) fn check_moved(&mut self, node: &Expr, owner: ClassId, receiver: Option<&Expr>, span: Span) {
        let Type::Class(class, _) = *self.constraints.follow(&node.ty) else { return };
        let symbol = self.symbols.class(class);
        let needed = match node.kind {
            ExprKind::New(_) if symbol.is_nested => Some(class),
            ExprKind::This if class != owner && (symbol.is_nested || !symbol.is_object) => None,
            _ => return,
        };
        if needed.is_some() && self.enclosing_classes(symbol.outer).any(|it| it == owner) {
            if receiver.is_some_and(|receiver| !self.is_own_instance(owner, receiver)) {
                self.note_foreign(class, span);
            }
        } else if self.outer_class(owner).is_some() {
            match (receiver.is_none_or(has_checked_prefix), needed) {
                (true, _) => self.late_checks.moved_out.push((owner, needed)),
                (false, Some(class)) => self.note_foreign(class, span),
                (false, None) => self.depend_on_outer(owner, span),
            }
        }
    }

    /// Each class that may be built under a foreign prefix, with a place where it is.
    pub(in crate::typer) fn classes_under_foreign_prefixes(&mut self) -> Typed<Vec<(ClassId, Span)>> {
        let mut pending = std::mem::take(&mut self.late_checks.foreign_prefixes);
        pending.reverse();
        let mut found: Vec<(ClassId, Span)> = Vec::new();
        while let Some((class, span)) = pending.pop() {
            if found.iter().any(|&(known, _)| known == class) {
                continue;
            }
            found.push((class, span));
            // The companion and the members of an object are reached through it, under no further prefix.
            let symbol = self.symbols.class(class);
            let members =
                self.symbols.class_ids().filter(|&it| symbol.is_object && self.holding_class(it) == Some(class));
            pending.extend(members.chain(symbol.companion).map(|it| (it, span)));
            for &(_, needed) in self.late_checks.moved_out.iter().filter(|(owner, _)| *owner == class) {
                match needed {
                    Some(needed) => pending.push((needed, span)),
                    None => return error(span, Unsupported::ForeignPrefix { class: symbol.syntax.name.text.clone() }),
                }
            }
        }
        Ok(found)
    }
}

/// Whether the instance is built right here or is `this`, so that its own prefix has been judged.
fn has_checked_prefix(instance: &Expr) -> bool {
    match &instance.kind {
        ExprKind::Upcast(inner) => has_checked_prefix(inner),
        other => matches!(other, ExprKind::This | ExprKind::New(_)),
    }
}

/// Whether a list of the constructor has a default, and is given fewer arguments than it has parameters.
fn may_use_default(class: &syntax::Class, written: &syntax::Parent) -> bool {
    class.params.iter().enumerate().any(|(at, list)| {
        let is_aligned = class.params[..at].iter().all(|earlier| !earlier.implicit);
        let is_complete = is_aligned && written.args.get(at).is_some_and(|it| it.args.len() == list.params.len());
        !is_complete && list.params.iter().any(|param| param.default.is_some())
    })
}
