//! Enters the definitions of a file, a class body or a block into their container, by name alone.
//!
//! No type is resolved here, so the only errors are duplicate names and misplaced statements. A local `val` is entered
//! as undefined, and gets its variable when the typer reaches its definition.

use ferritic_source::FileId;

use crate::error::{DefinitionError, Unsupported, located};
use crate::syntax::{self, ClassForm, Modifier, Name, Statement};
use crate::tree::{ClassId, FunctionId, FunctionKind, Origin, Owner, Type, TypeParamId, Variance};
use crate::typer::Typer;
use crate::typer::symbols::{
    AliasSymbol, FunctionSymbol, Lazy, Members, PackageId, ScopeId, ScopeKind, TermSymbol, TypeSymbol,
};

/// What a definition is a member of.
#[derive(Clone, Copy)]
pub enum Container {
    Package(PackageId),
    Class(ClassId),
    Block(ScopeId),
}

impl<'a> Typer<'a> {
    pub(in crate::typer) fn enter_file(&mut self, file: FileId, statements: &'a [Statement]) {
        let scope = match statements {
            // A file that lies wholly in a package does not see what is outside any package.
            [Statement::Package(..)] => ScopeId::ROOT,
            _ => self.scopes.add(ScopeId::ROOT, ScopeKind::Package(PackageId::UNNAMED, file)),
        };
        self.enter_statements(statements, Container::Package(PackageId::UNNAMED), scope);
    }

    pub(in crate::typer) fn members_mut(&mut self, container: Container) -> &mut Members<'a> {
        match container {
            Container::Package(package) => &mut self.symbols.package_mut(package).members,
            Container::Class(class) => &mut self.symbols.class_mut(class).members,
            Container::Block(scope) => self.scopes.local_members_mut(scope),
        }
    }

    /// Gives each statement's scope, which holds the imports before it, and the term that the statement defines.
    pub(in crate::typer) fn enter_statements(
        &mut self,
        statements: &'a [Statement],
        container: Container,
        mut scope: ScopeId,
    ) -> Vec<(ScopeId, Option<TermSymbol>)> {
        let mut entered = Vec::with_capacity(statements.len());
        let mut classes = Vec::new();
        for statement in statements {
            let mut term = None;
            match (statement, container) {
                (Statement::Import(import), _) => {
                    scope = self.scopes.add(scope, ScopeKind::Import(import, Lazy::Pending))
                }
                (Statement::Export(export), _) => {
                    let clause = self.scopes.add(scope, ScopeKind::Import(export, Lazy::Pending));
                    self.members_mut(container).exports.push(clause);
                }
                (Statement::Package(path, body), Container::Package(outer)) => {
                    let (package, scope) = self.enter_package(path, outer, scope);
                    self.enter_statements(body, Container::Package(package), scope);
                }
                (Statement::Class(object), Container::Package(outer)) if object.form == ClassForm::PackageObject => {
                    if let Some(parent) = object.parents.first() {
                        self.log.report(located(parent.ty.span, Unsupported::PackageObjectParent));
                    }
                    let (package, scope) = self.enter_package(std::slice::from_ref(&object.name), outer, scope);
                    self.scopes[scope].is_in_package_object = true;
                    self.enter_statements(&object.body, Container::Package(package), scope);
                }
                (Statement::Package(path, _), _) => {
                    let problem = DefinitionError::NestedPackage { name: path[0].text.clone() };
                    self.log.report(located(path[0].span, problem));
                }
                (Statement::Class(class), _) => {
                    let id = self.enter_class(class, container, scope);
                    classes.push(id);
                    term = Some(TermSymbol::Constructor(id));
                }
                (Statement::Function(value), Container::Block(_))
                    if matches!(value.kind, FunctionKind::Val | FunctionKind::Var) =>
                {
                    self.add_term(container, &value.name, TermSymbol::Undefined);
                }
                (Statement::Destructure(definition), _) => {
                    for name in definition.pattern.binders() {
                        self.add_term(container, name, TermSymbol::Undefined);
                    }
                }
                (Statement::Function(function), _) => {
                    let id = self.new_function(function, container, scope);
                    term = Some(TermSymbol::Function(id));
                    let is_implicit = function.modifiers.has(Modifier::Implicit);
                    self.add_term_or_implicit(container, &function.name, TermSymbol::Function(id), is_implicit);
                }
                (Statement::Alias(alias), Container::Class(class))
                    if alias.value.is_none() && !self.symbols.is_concrete(class) =>
                {
                    self.enter_type_member(alias, class, scope);
                }
                (Statement::Alias(alias), _) => classes.extend(self.enter_alias(alias, container, scope)),
                (Statement::Expr(expr), Container::Class(class)) => {
                    self.symbols.class_mut(class).statements.push((expr, scope))
                }
                (Statement::Expr(expr), Container::Package(_)) => {
                    self.log.report(located(expr.span, DefinitionError::TopLevelExpression));
                }
                (Statement::Expr(_), Container::Block(_)) => {}
            }
            entered.push((scope, term));
        }
        for class in classes {
            self.link_companion(class, container);
        }
        entered
    }

    fn enter_package(&mut self, path: &'a [Name], outer: PackageId, scope: ScopeId) -> (PackageId, ScopeId) {
        let outer = if outer == PackageId::UNNAMED { PackageId::ROOT } else { outer };
        let package = path.iter().fold(outer, |outer, name| {
            self.note_users_name(Container::Package(outer), name);
            self.symbols.subpackage(outer, &name.text)
        });
        (package, self.scopes.add(scope, ScopeKind::Package(package, path[0].span.file)))
    }

    /// Only methods may share a name, with each other or with one value. Their signatures are compared later.
    pub(in crate::typer) fn add_term(&mut self, container: Container, name: &'a Name, term: TermSymbol) {
        self.add_term_or_implicit(container, name, term, false);
    }

    /// Like [`Typer::add_term`], for a definition that may be implicit.
    pub(in crate::typer) fn add_term_or_implicit(
        &mut self,
        container: Container,
        name: &'a Name,
        term: TermSymbol,
        is_implicit: bool,
    ) {
        self.refuse_dollar(name);
        let is_member = matches!(term, TermSymbol::Function(_) | TermSymbol::Field(..));
        if is_member && !self.files.is_embedded(name.span.file) {
            self.symbols.count_users_definition(&name.text);
        }
        let others = self.members_mut(container).terms_named(&name.text);
        let is_method = |term: TermSymbol| {
            term.as_function().is_some_and(|id| self.symbols.function(id).syntax.kind == FunctionKind::Def)
        };
        let may_overload = !matches!(container, Container::Block(_))
            && (is_method(term) || others.iter().all(|&other| is_method(other)));
        if name.text != "_" && !others.is_empty() && !may_overload {
            return self.report_duplicate(container, name);
        }
        self.note_users_name(container, name);
        let members = self.members_mut(container);
        members.add(&name.text, term);
        if is_implicit {
            members.add_implicit(&name.text, term);
        }
    }

    /// Such a name could capture, or override, one that either compiler makes up.
    fn refuse_dollar(&mut self, name: &Name) {
        if name.origin == Origin::Written && name.text.contains('$') {
            self.log.report(located(name.span, Unsupported::DollarInName));
        }
    }

    pub(super) fn add_type(&mut self, container: Container, name: &'a Name, meaning: TypeSymbol) {
        if matches!(meaning, TypeSymbol::Class(_)) {
            self.refuse_dollar(name);
        }
        if self.members_mut(container).types.insert(&name.text, meaning).is_some() && name.text != "_" {
            self.report_duplicate(container, name);
        }
        self.note_users_name(container, name);
    }

    fn note_users_name(&mut self, container: Container, name: &'a Name) {
        if let Container::Package(package) = container
            && !self.symbols.package(package).unloaded.is_empty()
            && !self.files.is_embedded(name.span.file)
        {
            self.symbols.package_mut(package).users_names.entry(&name.text).or_insert(name.span);
        }
    }

    /// A file of the library is entered after the user's, but it is the user's definition that can be changed.
    fn report_duplicate(&mut self, container: Container, name: &Name) {
        let text = name.text.clone();
        let error = if let Container::Package(package) = container
            && self.files.is_embedded(name.span.file)
            && let Some(&users) = self.symbols.package(package).users_names.get(text.as_str())
        {
            located(users, DefinitionError::InLibrary { name: text })
        } else {
            located(name.span, DefinitionError::Duplicate { name: text })
        };
        self.log.report(error);
    }

    /// The name with those of the functions and classes around it, as in `Sort.insert`.
    pub(super) fn qualify(&self, name: &Name, scope: ScopeId) -> String {
        match (self.scopes[scope].function, self.scopes[scope].class) {
            (Some(function), _) => format!("{}.{}", self.symbols.function(function).qualified_name, name.text),
            (_, Some(class)) => format!("{}.{}", self.symbols.class(class).qualified_name, name.text),
            _ => name.text.clone(),
        }
    }

    pub(in crate::typer) fn new_function(
        &mut self,
        syntax: &'a syntax::Function,
        container: Container,
        outer: ScopeId,
    ) -> FunctionId {
        let owner = match container {
            Container::Package(_) => Owner::Static { namespace: self.scopes.top_level_object(outer).0 },
            Container::Class(class) if self.symbols.class(class).is_namespace => Owner::Static { namespace: class.0 },
            Container::Class(class) => Owner::Class(class),
            Container::Block(_) => Owner::Local,
        };
        self.symbols.add_function(FunctionSymbol {
            syntax,
            qualified_name: self.qualify(&syntax.name, outer),
            known: self.recognise_function(syntax, outer),
            outer,
            owner,
            usable_from: 0,
            is_forwarder: false,
            annotations: Lazy::Pending,
            signature: Lazy::Pending,
            result: Lazy::Pending,
            overrides: Lazy::Pending,
            body: Lazy::Pending,
        })
    }

    /// A scope that holds fresh type parameters.
    pub(in crate::typer) fn enter_type_params(
        &mut self,
        params: &'a [syntax::TypeParam],
        outer: ScopeId,
    ) -> (ScopeId, Vec<TypeParamId>) {
        let scope = self.scopes.add_local(outer);
        let mut ids = Vec::new();
        for param in params {
            let id = self.type_params.add(&param.name.text, param.variance);
            self.type_params.resolve_later(id, param, scope);
            self.add_type(Container::Block(scope), &param.name, TypeSymbol::Known(Type::Param(id)));
            ids.push(id);
        }
        (scope, ids)
    }

    /// Gives the class that stands for the alias while typing lasts, if the alias is opaque.
    fn enter_alias(&mut self, syntax: &'a syntax::Alias, container: Container, scope: ScopeId) -> Option<ClassId> {
        let id = self.symbols.add_alias(AliasSymbol { syntax, scope, expanding: false, refining: false, cached: None });
        if !syntax.modifiers.has(Modifier::Opaque) {
            self.add_type(container, &syntax.name, TypeSymbol::Alias(id));
            return None;
        }
        let modifiers = syntax::Modifiers::of(&[Modifier::Abstract]);
        let mut stand_in = syntax::Class::new(modifiers, ClassForm::Class, syntax.name.clone(), syntax.name.span);
        stand_in.type_params = syntax.type_params.clone();
        let class = self.new_class(self.files.keep_class(stand_in), container, scope);
        self.symbols.class_mut(class).opaque = Some(id);
        self.add_type(container, &syntax.name, TypeSymbol::Class(class));
        Some(class)
    }

    fn enter_type_member(&mut self, alias: &'a syntax::Alias, class: ClassId, scope: ScopeId) {
        let param = self.type_params.add(&alias.name.text, Variance::Invariant);
        self.type_params.resolve_later(param, &alias.bounds, scope);
        self.symbols.class_mut(class).type_params.push(param);
        self.add_type(Container::Class(class), &alias.name, TypeSymbol::Member(class, param));
    }
}
