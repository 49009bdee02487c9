//! The ancestors, constructor and initialiser of a class.

use std::rc::Rc;

use crate::error::{DefinitionError, Unsupported, located};
use crate::syntax::{self, ClassForm, Modifier};
use crate::tree::{Annotation, ClassId, Expr, ExprKind, Field, FunctionId, FunctionKind, Parent, Type};
use crate::typer::names::Container;
use crate::typer::symbols::{
    Ancestry, Initialiser, PackageId, Passing, ScopeId, Signature, TermSymbol, depends_on_itself,
};
use crate::typer::{Site, Typed, Typer, error};

impl<'a> Typer<'a> {
    pub(in crate::typer) fn ancestry(&mut self, id: ClassId) -> Typed<Rc<Ancestry<'a>>> {
        let (syntax, header) = (self.symbols.class(id).syntax, self.symbols.class(id).header);
        let cycle =
            || located(syntax.name.span, DefinitionError::CyclicInheritance { class: syntax.name.text.clone() });
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).ancestry,
            header,
            cycle,
            |typer| {
                let mut ancestry = Ancestry { parents: Vec::new(), bases: Vec::new() };
                for parent in &syntax.parents {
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

    pub(in crate::typer) fn constructor(&mut self, id: ClassId) -> Typed<Rc<Signature<'a>>> {
        let symbol = self.symbols.class(id);
        let (syntax, header) = (symbol.syntax, symbol.header);
        let own_params = symbol.type_params[symbol.inherited_params..].to_vec();
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).constructor,
            header,
            depends_on_itself(&syntax.name),
            |typer| {
                let is_extern = typer.class_annotations(id)?.has(Annotation::Extern);
                let signature = typer.parameters(&syntax.params, own_params.clone(), header, is_extern)?;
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
        let (syntax, body) = (self.symbols.class(id).syntax, self.symbols.class(id).body);
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).initialiser,
            body,
            depends_on_itself(&syntax.name),
            |typer| {
                let mut initialiser = Initialiser { parents: Vec::new(), fields: Vec::new(), statements: Vec::new() };
                let (constructor, scope) = (typer.constructor(id)?, typer.field_scope(id));
                for param in constructor.params() {
                    let variable = typer.variables[param.variable].clone();
                    let (ty, mutable) =
                        (typer.decorated_parameter(param, scope)?, param.syntax.modifiers.has(Modifier::Var));
                    let explicit = syntax.params.first().filter(|list| !list.implicit).map_or(0, |it| it.params.len());
                    initialiser.fields.push(Field {
                        compared: initialiser.fields.len() < explicit,
                        name: variable.name,
                        span: variable.span,
                        ty,
                        mutable,
                        annotations: variable.annotations,
                    });
                }
                for (ty, parent) in &typer.ancestry(id)?.parents {
                    initialiser.parents.push(typer.parent(id, ty, parent, scope)?);
                }
                if !typer.class_annotations(id)?.has(Annotation::Extern) {
                    for (statement, scope) in typer.symbols.class(id).statements.clone() {
                        initialiser.statements.push(typer.infer(statement, None, scope)?);
                    }
                }
                for method in typer.symbols.class(id).functions.clone() {
                    if typer.function_annotations(method)?.has(Annotation::Invariant) {
                        let site = Site { scope: body, span: typer.symbols.function(method).syntax.name.span };
                        let holds = typer.value_of(
                            TermSymbol::Function(method),
                            Some(typer.enclosing_instance(id, site)),
                            site,
                        )?;
                        initialiser
                            .statements
                            .push(typer.coerce(holds, &Type::Boolean, body)?.wrapped(ExprKind::Require, Type::Unit));
                    }
                }
                Ok(Rc::new(initialiser))
            },
        )
    }

    /// `def <init> = new C()`, if the class has an invariant and a default for each parameter, which must meet it.
    pub(in crate::typer) fn default_instance(&mut self, id: ClassId) -> Typed<Option<FunctionId>> {
        let symbol = self.symbols.class(id);
        let (class, outer) = (symbol.syntax, symbol.outer);
        let [list] = &class.params[..] else { return Ok(None) };
        let has_defaults = !list.params.is_empty() && list.params.iter().all(|param| param.default.is_some());
        if symbol.is_nested
            || !has_defaults
            || !self.symbols.is_concrete(id)
            || self.initialiser(id)?.statements.is_empty()
        {
            return Ok(None);
        }
        let (name, span) = (syntax::Name::new("<init>", class.name.span), class.name.span);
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
            if list.implicit {
                members.add_implicit(&param.name.text, TermSymbol::Field(id, index));
            }
        }
        scope
    }

    fn parent(&mut self, child: ClassId, ty: &Type, written: &'a syntax::Parent, scope: ScopeId) -> Typed<Parent> {
        let Type::Class(class, type_args) = ty.clone() else { unreachable!("a parent is a class") };
        let mut parent = Parent { class, type_args, args: Vec::new() };
        if self.symbols.class(child).syntax.form == ClassForm::Trait {
            return match self.constructor(class)?.params().next() {
                Some(_) => error(written.ty.span, Unsupported::TraitExtendsParameters),
                None if written.args.is_empty() => Ok(parent),
                None => error(written.ty.span, DefinitionError::TraitPassesArguments),
            };
        }
        let built = self.construct(class, Some(ty), &written.args, None, scope, written.ty.span)?;
        parent.args = constructor_arguments(built);
        Ok(parent)
    }
}

/// Temporaries that named or default arguments needed are defined anew around each argument.
fn constructor_arguments(built: Expr) -> Vec<Expr> {
    match built.kind {
        ExprKind::New(args) => args,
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
