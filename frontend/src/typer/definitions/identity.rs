//! Refuses code that could tell apart two values which the tree takes to be the same.
//!
//! On the JVM, an object in a function is a new one at each call, and an instance of an inner class belongs to one
//! outer instance. Equality and patterns see both. The tree has one class for each definition, and sees neither.

use ferritic_source::Span;

use crate::error::Unsupported;
use crate::tree::{ClassId, Type};
use crate::typer::symbols::{ScopeId, ScopeKind};
use crate::typer::{Typed, Typer, error};

impl Typer<'_> {
    /// The block or the class body that defines the class anew each time that it runs.
    fn defining_scope(&self, class: ClassId) -> Option<ScopeId> {
        let symbol = self.symbols.class(class);
        if !symbol.is_nested {
            return None;
        }
        let scope = self
            .scopes
            .outwards(symbol.outer)
            .find(|&scope| !matches!(self.scopes[scope].kind, ScopeKind::Import(..)))?;
        match self.scopes[scope].kind {
            ScopeKind::Class(outer) if self.symbols.class(outer).is_object => self.defining_scope(outer),
            _ => Some(scope),
        }
    }

    /// The class, other than an object, to whose instances the inner class belongs.
    fn outer_class(&self, class: ClassId) -> Option<ClassId> {
        match self.scopes[self.defining_scope(class)?].kind {
            ScopeKind::Class(outer) => Some(outer),
            _ => None,
        }
    }

    /// Notes a use of a class in which its outer instance matters, if it has one.
    pub(in crate::typer) fn depend_on_outer(&mut self, class: ClassId, span: Span) {
        if self.outer_class(class).is_some() {
            self.late_checks.outer_dependent.push((class, span));
        }
    }

    /// A test for an inner class is exact inside its outer class, on a value whose type has that outer instance too.
    pub(in crate::typer) fn note_type_test(&mut self, tested: &Type, subject: &Type, span: Span) {
        let Type::Class(class, _) = *tested else { return };
        let Some(outer) = self.outer_class(class) else { return };
        let has_same_outer = matches!(*subject, Type::Class(base, _) if self.outer_class(base) == Some(outer));
        if !has_same_outer || !self.is_in_subclass_of(outer) {
            self.depend_on_outer(class, span);
        }
    }

    fn is_in_subclass_of(&mut self, outer: ClassId) -> bool {
        let enclosing: Vec<ClassId> = self.enclosing_classes(self.definition.scope()).collect();
        enclosing.into_iter().any(|class| class == outer || self.derives_from(class, outer))
    }

    /// Checks an operand of `==`, which may have left the block or the class that defines its type.
    pub(in crate::typer) fn check_compared(&mut self, ty: &Type, scope: ScopeId, span: Span) -> Typed<()> {
        let ty = self.constraints.follow(ty).clone();
        if let Type::Class(class, _) = ty
            && let Some(home) = self.defining_scope(class)
            && self.scopes.outwards(scope).all(|outer| outer != home)
        {
            match self.outer_class(class) {
                Some(outer) if self.is_in_subclass_of(outer) => {}
                Some(_) => self.depend_on_outer(class, span),
                None if self.symbols.is_concrete(class) && !self.symbols.class(class).is_object => {}
                None => return error(span, self.many_instances(class)),
            }
        }
        ty.inner_types().try_for_each(|part| self.check_compared(part, scope, span))
    }

    /// Checks a class that is compared or matched by value, if a parent lets it leave the place of its definition.
    pub(in crate::typer) fn check_escape(&mut self, class: ClassId, span: Span) -> Typed<()> {
        let Some(home) = self.defining_scope(class) else { return Ok(()) };
        let bases = self.classes_of(&self.symbols.own_type(class));
        if bases.iter().all(|&base| self.defining_scope(base) == Some(home)) {
            return Ok(());
        }
        if self.outer_class(class).is_none() && self.symbols.class(class).is_object {
            return error(span, self.many_instances(class));
        }
        self.depend_on_outer(class, span);
        Ok(())
    }

    fn many_instances(&self, class: ClassId) -> Unsupported {
        Unsupported::LocalObjectIdentity { name: self.symbols.class_name(class).to_string() }
    }

    /// The outer instance makes no difference where there is only one, as when one object extends the outer trait.
    pub(in crate::typer) fn check_outer_instances(&mut self) -> Typed<()> {
        let mut checked = Vec::new();
        for (class, span) in std::mem::take(&mut self.late_checks.outer_dependent) {
            let Some(outer) = self.outer_class(class).filter(|outer| !checked.contains(outer)) else { continue };
            checked.push(outer);
            let mut makers: Vec<ClassId> = self.symbols.class_ids().collect();
            makers.retain(|&maker| self.symbols.is_concrete(maker) && self.derives_from(maker, outer));
            let is_single =
                |maker: ClassId| self.symbols.class(maker).is_object && !self.symbols.class(maker).is_nested;
            if makers.len() > 1 || !makers.into_iter().all(is_single) {
                let class = self.symbols.class_name(class).to_string();
                let outer = self.symbols.class_name(outer).to_string();
                return error(span, Unsupported::OuterInstance { class, outer });
            }
        }
        Ok(())
    }
}
