//! Works out the ancestors, the constructor and the initialiser of a class.
//!
//! The three are separate because each needs more than the one before. Subtyping needs only the ancestors, and a call
//! of the constructor must not set off the typing of the class's body.

use std::rc::Rc;

use crate::error::{DefinitionError, Unsupported, located};
use crate::syntax::{self, ClassForm, Modifier};
use crate::tree::{Annotation, ClassId, Expr, ExprKind, Field, FunctionId, FunctionKind, Parent, Type, UsedObject};
use crate::typer::names::Container;
use crate::typer::symbols::{
    Ancestry, ClassSymbol, Initialiser, MethodSignature, PackageId, Passing, ScopeId, TermSymbol, TypeSymbol,
    depends_on_itself,
};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn ancestry(&mut self, id: ClassId) -> Typed<Rc<Ancestry<'a>>> {
        let &ClassSymbol { syntax, header, .. } = self.symbols.class(id);
        let cycle =
            || located(syntax.name.span, DefinitionError::CyclicInheritance { class: syntax.name.text.clone() });
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).ancestry,
            header,
            cycle,
            |typer| {
                let mut ancestry = Ancestry { parents: Vec::new(), bases: Vec::new() };
                for parent in &syntax.parents {
                    // No value gets this as its type, so it is not read as one that makes `Any` inexact.
                    if typer.names_marker(&parent.ty, header) {
                        continue;
                    }
                    let written = typer.plain_type(&parent.ty, header)?;
                    match typer.define_members(id, &written, parent.ty.span)? {
                        Type::Any => {}
                        Type::Class(class, args)
                            if !typer.symbols.class(class).is_object && typer.symbols.class(class).opaque.is_none() =>
                        {
                            typer.inherit(&mut ancestry, class, &args, parent)?;
                            ancestry.parents.push((Type::Class(class, args), parent));
                        }
                        other => return error(parent.ty.span, Unsupported::ParentType { ty: typer.show(&other) }),
                    }
                }
                ancestry.bases.insert(0, (id, typer.symbols.own_type(id).inner_types().cloned().collect()));
                Ok(Rc::new(ancestry))
            },
        )
    }

    /// Puts a parent and its ancestors in front of the linearisation so far, except for those that it has already.
    fn inherit(
        &mut self,
        ancestry: &mut Ancestry<'a>,
        class: ClassId,
        args: &[Type],
        parent: &syntax::Parent,
    ) -> Typed<()> {
        let substitution = self.symbols.class_substitution(class, args);
        let mut added = Vec::new();
        for (base, base_args) in &self.ancestry(class)?.bases {
            let base_args =
                base_args.iter().map(|arg| self.within_size(arg.with_params(&substitution), parent.ty.span));
            let base_args = base_args.collect::<Typed<Vec<Type>>>()?;
            match ancestry.bases.iter().find(|(known, _)| known == base) {
                None => added.push((*base, base_args)),
                Some((_, known)) if *known == base_args => {}
                Some(_) => {
                    let class = self.symbols.class_name(*base).to_string();
                    return error(parent.ty.span, Unsupported::InheritedTwice { class });
                }
            }
        }
        ancestry.bases.splice(0..0, added);
        Ok(())
    }

    pub(in crate::typer) fn derives_from(&mut self, class: ClassId, base: ClassId) -> bool {
        self.ancestry(class).is_ok_and(|ancestry| ancestry.bases.iter().any(|(known, _)| *known == base))
    }

    /// Whether a subclass is `@ignore`d, so that it has instances which the program cannot see.
    pub(in crate::typer) fn has_ignored_descendant(&mut self, parent: ClassId) -> bool {
        self.symbols.class_ids().any(|id| {
            !self.symbols.class(id).syntax.parents.is_empty()
                && !self.files.is_embedded(self.symbols.class(id).syntax.span.file)
                && self.is_ignored(TermSymbol::Constructor(id))
                && self.derives_from(id, parent)
        })
    }

    /// The same, or whether code that is never typed defines a subclass.
    pub(in crate::typer) fn has_hidden_descendant(&mut self, parent: ClassId) -> bool {
        let file = self.symbols.class(parent).syntax.span.file;
        let functions = self.symbols.function_ids().map(|id| {
            let symbol = self.symbols.function(id);
            (TermSymbol::Function(id), &symbol.syntax.inner_parents, symbol.outer)
        });
        let classes = self.symbols.class_ids().map(|id| {
            let symbol = self.symbols.class(id);
            (TermSymbol::Constructor(id), &symbol.syntax.inner_parents, symbol.body)
        });
        let holders: Vec<_> = functions
            .chain(classes)
            .filter(|(_, paths, _)| paths.first().is_some_and(|path| path[0].span.file == file))
            .collect();
        for (holder, paths, scope) in holders {
            let is_extern = holder
                .as_function()
                .is_some_and(|it| self.function_annotations(it).is_ok_and(|it| it.has(Annotation::Extern)));
            if (is_extern || self.is_ignored(holder)) && paths.iter().any(|path| self.may_name(path, parent, scope)) {
                return true;
            }
        }
        self.has_ignored_descendant(parent)
    }

    /// Whether the path may name the class from somewhere inside `scope`, where there may be further imports.
    fn may_name(&mut self, path: &[syntax::Name], class: ClassId, scope: ScopeId) -> bool {
        path[path.len() - 1].text == self.symbols.class_name(class)
            || match self.type_name(path, scope) {
                Ok((TypeSymbol::Class(named), _)) => named == class,
                Ok((TypeSymbol::Alias(_), _)) => true,
                _ => false,
            }
    }

    pub(in crate::typer) fn constructor(&mut self, id: ClassId) -> Typed<Rc<MethodSignature<'a>>> {
        let symbol = self.symbols.class(id);
        let syntax = symbol.syntax;
        let header = symbol.header;
        let own_params = symbol.type_params[symbol.inherited_params..].to_vec();
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).constructor,
            header,
            depends_on_itself(&syntax.name),
            |typer| {
                let annotations = typer.class_annotations(id)?;
                let signature = typer.parameters(&syntax.params, own_params.clone(), header, &annotations)?;
                if signature.type_params != own_params {
                    return error(syntax.name.span, Unsupported::FieldWithTypeMembers);
                }
                if let Some(param) = signature.params().find(|param| param.passing == Passing::Repeated) {
                    return error(param.syntax.name.span, Unsupported::RepeatedField);
                }
                Ok(Rc::new(signature))
            },
        )
    }

    pub(in crate::typer) fn initialiser(&mut self, id: ClassId) -> Typed<Rc<Initialiser>> {
        let &ClassSymbol { syntax, body, .. } = self.symbols.class(id);
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).initialiser,
            body,
            depends_on_itself(&syntax.name),
            |typer| {
                let constructor = typer.constructor(id)?;
                let scope = typer.field_scope(id);
                let fields = typer.fields(id, &constructor, scope)?;
                let mut parents = Vec::new();
                for (ty, parent) in &typer.ancestry(id)?.parents {
                    parents.push(typer.parent(id, ty, parent, scope)?);
                }
                Ok(Rc::new(Initialiser { parents, fields, statements: typer.class_statements(id)? }))
            },
        )
    }

    fn fields(&mut self, id: ClassId, constructor: &MethodSignature<'a>, scope: ScopeId) -> Typed<Vec<Field>> {
        // The `equals` of a case class reads its first parameter list alone.
        let compared_count = match self.symbols.class(id).syntax.params.first() {
            Some(list) if !list.implicit => list.params.len(),
            _ => 0,
        };
        let mut fields = Vec::new();
        for (index, param) in constructor.params().enumerate() {
            let variable = self.variables[param.variable].clone();
            fields.push(Field {
                name: variable.name,
                span: variable.span,
                ty: self.decorated_parameter(param, scope)?,
                mutable: param.syntax.modifiers.has(Modifier::Var),
                compared: index < compared_count,
                annotations: variable.annotations,
            });
        }
        Ok(fields)
    }

    /// The statements of the class's body, and then a `require` for each of its `@invariant` methods.
    fn class_statements(&mut self, id: ClassId) -> Typed<Vec<Expr>> {
        let mut statements = Vec::new();
        if !self.class_annotations(id)?.has(Annotation::Extern) {
            for (statement, scope) in self.symbols.class(id).statements.clone() {
                statements.push(self.infer(statement, None, scope)?);
            }
        }
        for method in self.symbols.class(id).functions.clone() {
            if self.function_annotations(method)?.has(Annotation::Invariant) {
                let site =
                    Site { scope: self.symbols.class(id).body, span: self.symbols.function(method).syntax.name.span };
                let this = self.enclosing_instance(id, site);
                let holds = self.value_of(TermSymbol::Function(method), Some(this), site)?;
                let holds = self.coerce(holds, &Type::Boolean, site.scope)?;
                statements.push(holds.wrapped(ExprKind::Require, Type::Unit));
            }
        }
        Ok(statements)
    }

    /// `def <init> = new C()`, if the class has an invariant and a default for each parameter, which must meet it.
    pub(in crate::typer) fn default_instance(&mut self, id: ClassId) -> Typed<Option<FunctionId>> {
        let symbol = self.symbols.class(id);
        let class = symbol.syntax;
        let outer = symbol.outer;
        let [list] = &class.params[..] else { return Ok(None) };
        let has_defaults = !list.params.is_empty() && list.params.iter().all(|param| param.default.is_some());
        if symbol.is_nested
            || !has_defaults
            || !self.symbols.is_concrete(id)
            || self.initialiser(id)?.statements.is_empty()
        {
            return Ok(None);
        }
        let name = syntax::Name::new("<init>", class.name.span);
        let span = class.name.span;
        let built = syntax::Parent { ty: syntax::Type::named(class.name.clone(), Vec::new()), args: Vec::new() };
        let body = Some(syntax::Expr { kind: syntax::ExprKind::New(Box::new(built)), span });
        let definition =
            syntax::Function { body, ..syntax::Function::new(class.modifiers.clone(), FunctionKind::Def, name, span) };
        let function =
            self.new_function(self.files.keep_function(definition), Container::Package(PackageId::UNNAMED), outer);
        self.symbols.function_mut(function).qualified_name =
            format!("{}.<init>", self.symbols.class(id).qualified_name);
        Ok(Some(function))
    }

    /// The scope in which a class's parameters are visible but its members are not.
    fn field_scope(&mut self, id: ClassId) -> ScopeId {
        let scope = self.scopes.add_local(self.symbols.class(id).header);
        let members = self.scopes.local_members_mut(scope);
        for (index, (list, param)) in self.symbols.class(id).syntax.fields().enumerate() {
            members.add(&param.name.text, TermSymbol::Field(id, index));
            if list.implicit || param.modifiers.has(Modifier::Implicit) {
                members.add_implicit(&param.name.text, TermSymbol::Field(id, index));
            }
        }
        scope
    }

    fn parent(&mut self, child: ClassId, ty: &Type, written: &'a syntax::Parent, scope: ScopeId) -> Typed<Parent> {
        let Type::Class(class, type_args) = ty.clone() else { unreachable!("a parent is a class") };
        self.check_parent_prefix(child, class, written)?;
        let mut parent = Parent { class, type_args, args: Vec::new() };
        if self.symbols.class(child).syntax.form == ClassForm::Trait {
            return match self.constructor(class)?.params().next() {
                Some(_) => error(written.ty.span, Unsupported::TraitExtendsParameters),
                None if written.args.is_empty() => Ok(parent),
                None => error(written.ty.span, DefinitionError::TraitPassesArguments),
            };
        }
        let built = self.construct(class, Some(ty), &written.args, None, Site { scope, span: written.ty.span })?;
        parent.args = constructor_arguments(built);
        Ok(parent)
    }
}

/// Temporaries that named or default arguments needed are defined anew around each argument.
fn constructor_arguments(built: Expr) -> Vec<Expr> {
    match built.kind {
        ExprKind::New(mut args) => {
            for used in built.used_objects {
                let at = (used.after_arguments as usize).min(args.len().saturating_sub(1));
                if let Some(arg) = args.get_mut(at) {
                    arg.use_first(&[UsedObject { after_arguments: 0, ..used }]);
                }
            }
            args
        }
        ExprKind::Block(statements, inner) => {
            let enclose = |arg: Expr| {
                let ty = arg.ty.clone();
                arg.wrapped(|arg| ExprKind::Block(statements.clone(), arg), ty)
            };
            constructor_arguments(*inner).into_iter().map(enclose).collect()
        }
        _ => Vec::new(),
    }
}
