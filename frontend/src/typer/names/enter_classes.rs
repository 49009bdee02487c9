//! Enters a class, a trait or an object, with its type parameters, its fields and its members.
//!
//! This is where the typer decides whether an object is only a namespace, and which type parameters an inner class
//! takes from the definitions around it. It also pairs each class with its companion.

use super::Container;
use crate::syntax::{self, ClassForm, Modifier, Statement};
use crate::tree::{ClassId, Type, TypeParamId};
use crate::typer::Typer;
use crate::typer::symbols::{ClassSymbol, Lazy, Members, ScopeId, ScopeKind, TermSymbol, TypeSymbol};

impl<'a> Typer<'a> {
    /// Makes the class, and adds its name to the container.
    pub(super) fn enter_class(&mut self, syntax: &'a syntax::Class, container: Container, outer: ScopeId) -> ClassId {
        let id = self.new_class(syntax, container, outer);
        let is_implicit = syntax.modifiers.has(Modifier::Implicit);
        if self.symbols.class(id).is_object {
            self.add_term_or_implicit(container, &syntax.name, TermSymbol::Object(id), is_implicit);
        } else {
            self.add_type(container, &syntax.name, TypeSymbol::Class(id));
            if is_implicit {
                self.members_mut(container).add_implicit(&syntax.name.text, TermSymbol::Constructor(id));
            }
        }
        id
    }

    /// Makes the class and enters its members, but gives it no name in the container.
    pub(in crate::typer) fn new_class(
        &mut self,
        syntax: &'a syntax::Class,
        container: Container,
        outer: ScopeId,
    ) -> ClassId {
        let enclosing = self.scopes[outer].class.map(|class| self.symbols.class(class));
        let is_local = matches!(container, Container::Block(_)) || enclosing.is_some_and(|class| class.is_local);
        let is_nested = is_local || enclosing.is_some_and(|class| class.is_nested || !class.is_object);
        let is_object = matches!(syntax.form, ClassForm::Object | ClassForm::PackageObject);
        // The values of a nested object may use what is around it, and only an instance can hold that.
        let has_values = syntax.body.iter().any(|member| !matches!(member, Statement::Class(_) | Statement::Alias(_)));
        // With no parent, that is `toString`, `hashCode` or `equals`, which the JVM calls on the instance.
        let overrides = |member: &Statement| match member {
            Statement::Function(function) => function.modifiers.has(Modifier::Override),
            Statement::Destructure(values) => values.modifiers.has(Modifier::Override),
            _ => false,
        };
        let needs_instance = !syntax.parents.is_empty()
            || syntax.modifiers.has(Modifier::Case)
            || is_nested && has_values
            || syntax.body.iter().any(overrides);

        let mut type_params = self.enclosing_type_params(outer);
        let inherited_params = type_params.len();
        let (header, own_params) = self.enter_type_params(&syntax.type_params, outer);
        type_params.extend(own_params);

        let id = self.symbols.next_class_id();
        // The arguments for the parents do not see the name that the class gives to its `this`.
        let mut around_body = header;
        if let Some(name) = &syntax.self_name
            && !matches!(name.text.as_str(), "_" | "this")
        {
            around_body = self.scopes.add_local(header);
            self.add_term(Container::Block(around_body), name, TermSymbol::This(id));
        }
        let body = self.scopes.add(around_body, ScopeKind::Class(id));
        self.symbols.add_class(ClassSymbol {
            syntax,
            qualified_name: self.qualify(&syntax.name, outer),
            known: self.recognise_class(syntax, outer),
            outer,
            header,
            body,
            is_object,
            is_namespace: is_object && !needs_instance,
            is_nested,
            is_local,
            companion: None,
            opaque: None,
            type_params,
            inherited_params,
            members: Members::default(),
            functions: Vec::new(),
            statements: Vec::new(),
            annotations: Lazy::Pending,
            ancestry: Lazy::Pending,
            constructor: Lazy::Pending,
            forwarders: Lazy::Pending,
            initialiser: Lazy::Pending,
        });

        for (index, (list, param)) in syntax.fields().enumerate() {
            let is_implicit = list.implicit || param.modifiers.has(Modifier::Implicit);
            self.add_term_or_implicit(Container::Class(id), &param.name, TermSymbol::Field(id, index), is_implicit);
        }
        self.enter_statements(&syntax.body, Container::Class(id), body);
        id
    }

    /// The type parameters of all the definitions around the scope, in the order of their declarations.
    fn enclosing_type_params(&self, scope: ScopeId) -> Vec<TypeParamId> {
        let mut params = Vec::new();
        for scope in self.scopes.outwards(scope) {
            match &self.scopes[scope].kind {
                ScopeKind::Class(class) => params.extend(&self.symbols.class(*class).type_params),
                ScopeKind::Local(members) => {
                    for meaning in members.types.values() {
                        if let TypeSymbol::Known(Type::Param(param)) = meaning {
                            params.push(*param);
                        }
                    }
                }
                ScopeKind::Package(..) | ScopeKind::Import(..) => {}
            }
        }
        params.sort();
        params.dedup();
        params
    }

    /// Links a class to the object of its name. If there is none, and `C(..)` may build the class, it makes one.
    pub(super) fn link_companion(&mut self, class: ClassId, container: Container) {
        let symbol = self.symbols.class(class);
        if symbol.is_object {
            return;
        }
        let syntax = symbol.syntax;
        let outer = symbol.outer;
        let namesakes = self.members_mut(container).terms_named(&syntax.name.text);
        let written = namesakes.iter().find_map(|term| term.as_object());
        let is_applied = self.symbols.is_case(class)
            || syntax.modifiers.has(Modifier::Implicit)
            || !self.files.is_embedded(syntax.span.file);
        let object = match written {
            Some(object) => object,
            None if namesakes.is_empty() && self.symbols.is_concrete(class) && is_applied => {
                let modifiers = syntax.modifiers.access();
                let name = syntax::Name::generated(&syntax.name.text, syntax.name.span);
                let object = syntax::Class::new(modifiers, ClassForm::Object, name, syntax.span);
                self.enter_class(self.files.keep_class(object), container, outer)
            }
            None => return,
        };
        self.symbols.class_mut(class).companion = Some(object);
        self.symbols.class_mut(object).companion = Some(class);
    }
}
