//! Refuses code that could tell apart two values which the tree takes to be the same.
//!
//! On the JVM, an object in a function is a new one at each call, and an instance of an inner class belongs to one
//! outer instance. Equality and patterns see both. The tree has one class for each definition, and sees neither.

use ferritic_source::Span;

use crate::error::Unsupported;
use crate::tree::walk::nested_types;
use crate::tree::{ClassId, Expr, ExprKind, Owner, Type};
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
    pub(in crate::typer) fn outer_class(&self, class: ClassId) -> Option<ClassId> {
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

    /// Whether a parent lets an instance leave the place that defines its class.
    pub(in crate::typer) fn can_leave_scope(&mut self, class: ClassId) -> bool {
        let Some(home) = self.defining_scope(class) else { return false };
        let bases = self.classes_of(&self.symbols.own_type(class));
        bases.iter().any(|&base| self.defining_scope(base) != Some(home))
    }

    /// Checks a class that is compared by value.
    pub(in crate::typer) fn check_escape(&mut self, class: ClassId, span: Span) -> Typed<()> {
        if self.can_leave_scope(class) { self.check_told_apart(class, span) } else { Ok(()) }
    }

    /// Checks an object in a pattern. As an `Any` or a type parameter, any object can leave and come back.
    pub(in crate::typer) fn check_matched_object(&mut self, object: ClassId, subject: &Type, span: Span) -> Typed<()> {
        if self.symbols.class(object).is_nested && self.classes_of(subject).is_empty() {
            return self.check_told_apart(object, span);
        }
        self.check_escape(object, span)
    }

    /// Checks a nested class whose instances may meet those from another run of the place that defines it.
    fn check_told_apart(&mut self, class: ClassId, span: Span) -> Typed<()> {
        if self.outer_class(class).is_none() && self.symbols.class(class).is_object {
            return error(span, self.many_instances(class));
        }
        self.depend_on_outer(class, span);
        Ok(())
    }

    /// The code of an outer class takes each inner instance for its own. This notes a call or a read, in the code of
    /// `class`, that may bring it one from another outer instance.
    pub(in crate::typer) fn note_other_outer(&mut self, expr: &Expr, class: ClassId) {
        let (receiver, type_args, args) = match &expr.kind {
            ExprKind::Field(receiver, ..) => (Some(&**receiver), &[][..], &[][..]),
            ExprKind::Call(call) if self.symbols.function(call.function).owner != Owner::Local => {
                (call.receiver.as_deref(), &call.type_args[..], &call.args[..])
            }
            _ => return,
        };
        let given: Vec<&Type> = receiver.map(|it| &it.ty).into_iter().chain(type_args).collect();
        let exchanged = std::iter::once(expr).chain(args).map(|value| &value.ty);
        let mut outers = self.outer_classes_in(exchanged);
        if outers.is_empty() || receiver.is_some_and(is_this) {
            return;
        }
        // These come back out of the receiver or of generic code, and were judged on their way in.
        let passed_through = self.outer_classes_in(given.into_iter());
        outers.retain(|outer| !passed_through.contains(outer));
        let enclosing: Vec<ClassId> = self.enclosing_classes(self.symbols.class(class).body).collect();
        for outer in outers {
            let is_by_value = |inner: ClassId| self.symbols.is_case(inner) || self.symbols.class(inner).is_object;
            let inner = self.symbols.class_ids().find(|&it| is_by_value(it) && self.outer_class(it) == Some(outer));
            if let Some(inner) = inner
                && enclosing.iter().any(|&class| class == outer || self.derives_from(class, outer))
            {
                self.depend_on_outer(inner, expr.span);
            }
        }
    }

    fn outer_classes_in<'t>(&self, types: impl Iterator<Item = &'t Type>) -> Vec<ClassId> {
        let outer_of = |part: &Type| if let Type::Class(inner, _) = part { self.outer_class(*inner) } else { None };
        types.flat_map(nested_types).filter_map(outer_of).collect()
    }

    /// Refuses a function whose inferred result type lets generic code compare the local objects of two of its calls.
    pub(in crate::typer) fn check_result_scope(&mut self, result: &Type, function: Span) -> Typed<()> {
        for part in nested_types(result) {
            let &Type::Class(class, _) = part else { continue };
            let symbol = self.symbols.class(class);
            if !symbol.is_local || !function.contains(symbol.syntax.span) || self.can_leave_scope(class) {
                continue;
            }
            for object in self.symbols.class_ids() {
                if self.symbols.class(object).is_object && (object == class || self.derives_from(object, class)) {
                    let name = self.symbols.class_name(object).to_string();
                    return error(function, Unsupported::LocalObjectResult { name });
                }
            }
        }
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

fn is_this(value: &Expr) -> bool {
    if let ExprKind::Upcast(inner) = &value.kind { is_this(inner) } else { matches!(value.kind, ExprKind::This) }
}
