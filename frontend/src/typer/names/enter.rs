//! Enters definitions into their scopes by name, without looking at what they say.

use ferritic_source::FileId;

use crate::error::{DefinitionError, located};
use crate::library::{self, ANY_NAME};
use crate::parse;
use crate::syntax::{self, ClassForm, Name, Statement};
use crate::tree::{
    Annotations, ClassId, FunctionId, FunctionKind, LibraryClass, Owner, Type, TypeParam, TypeParamId, Variance,
};
use crate::typer::Typer;
use crate::typer::symbols::{
    AliasId, AliasSymbol, ClassSymbol, FunctionSymbol, Lazy, Members, Package, PackageId, Scope, ScopeId, ScopeKind,
    Term, TypeName,
};

/// What a definition is a member of.
#[derive(Clone, Copy)]
pub enum Container {
    Package(PackageId),
    Class(ClassId),
    Block(ScopeId),
}

const BUILT_IN_TYPES: [(&str, Type); 19] = [
    ("Any", Type::Any),
    ("AnyRef", Type::Any),
    ("AnyVal", Type::Any),
    ("Object", Type::Any),
    ("Product", Type::Any),
    ("Serializable", Type::Any),
    ("Matchable", Type::Any),
    ("Nothing", Type::Nothing),
    ("Unit", Type::Unit),
    ("Boolean", Type::Boolean),
    ("Byte", Type::BYTE),
    ("Short", Type::SHORT),
    ("Int", Type::INT),
    ("Long", Type::LONG),
    ("Char", Type::Char),
    ("Float", Type::Float),
    ("Double", Type::Double),
    ("BigInt", Type::BigInt),
    ("String", Type::String),
];

impl<'a> Typer<'a> {
    pub(in crate::typer) fn enter_root(&mut self) {
        let empty = || Package { path: Vec::new(), members: Members::default(), unloaded: Vec::new() };
        self.packages.extend([empty(), empty()]);
        self.subpackage(PackageId::ROOT, "scala");
        self.packages[PackageId::ROOT.0].members.add("_root_", Term::Package(PackageId::ROOT), false);
        let built_in = BUILT_IN_TYPES.map(|(name, ty)| (name, TypeName::Known(ty)));
        self.packages[PackageId::SCALA.0].members.types.extend(built_in);
        for (index, file) in library::FILES.iter().enumerate() {
            let package = file.package.iter().fold(PackageId::ROOT, |outer, name| self.subpackage(outer, name));
            self.packages[package.0].unloaded.push(index);
        }
        let no_file = FileId(u32::MAX);
        let kind = ScopeKind::Package(PackageId::ROOT, no_file);
        self.scopes.push(Scope { parent: None, kind, class: None, function: None });
        let scala = self.new_scope(ScopeId(0), ScopeKind::Package(PackageId::SCALA, no_file));
        self.new_scope(scala, ScopeKind::Local(Members::default()));
        let predef = self.library_class(LibraryClass::Predef);
        self.scopes[ScopeId::ROOT.0].kind = ScopeKind::Class(predef);
    }

    pub(super) fn subpackage(&mut self, outer: PackageId, name: &'a str) -> PackageId {
        let known = self.packages[outer.0].members.terms.get(name).into_iter().flatten();
        if let Some(Term::Package(package)) = known.copied().find(|term| matches!(term, Term::Package(_))) {
            return package;
        }
        let (package, path) = (PackageId(self.packages.len()), [&self.packages[outer.0].path[..], &[name]].concat());
        self.packages.push(Package { path, members: Members::default(), unloaded: Vec::new() });
        self.packages[outer.0].members.add(name, Term::Package(package), false);
        package
    }

    /// The members of a package, with every library file parsed that could define `name` in it.
    pub(in crate::typer) fn open_package(&mut self, package: PackageId, name: &str) -> &Members<'a> {
        let defines =
            |&file: &usize| library::FILES[file].names.iter().any(|&known| known == name || known == ANY_NAME);
        while let Some(at) = self.packages[package.0].unloaded.iter().position(defines) {
            let file = self.packages[package.0].unloaded.remove(at);
            self.load(file);
        }
        &self.packages[package.0].members
    }

    pub(in crate::typer) fn load(&mut self, index: usize) {
        if std::mem::replace(&mut self.loaded[index], true) {
            return;
        }
        let file = &library::FILES[index];
        let known =
            self.sources.files().find(|(_, source)| source.embedded && source.name == file.path).map(|(id, _)| id);
        let id = known.unwrap_or_else(|| self.sources.add_embedded(file.path, file.text));
        match parse::parse_library(id, file.text, &mut self.library_bodies) {
            Ok(statements) => {
                let statements = self.arena.alloc(statements);
                self.enter_statements(statements, Container::Package(PackageId::ROOT), ScopeId::ROOT);
            }
            Err(errors) => self.errors.extend(errors.into_iter().map(|error| located(error.span, error.problem))),
        }
    }

    pub(in crate::typer) fn enter_file(&mut self, file: FileId, statements: &'a [Statement]) {
        let scope = self.new_scope(ScopeId::ROOT, ScopeKind::Package(PackageId::UNNAMED, file));
        self.enter_statements(statements, Container::Package(PackageId::UNNAMED), scope);
    }

    pub(in crate::typer) fn new_scope(&mut self, parent: ScopeId, kind: ScopeKind<'a>) -> ScopeId {
        let (class, function) = match kind {
            ScopeKind::Class(class) => (Some(class), None),
            _ => (self.scopes[parent.0].class, self.scopes[parent.0].function),
        };
        self.scopes.push(Scope { parent: Some(parent), kind, class, function });
        ScopeId(self.scopes.len() - 1)
    }

    pub(in crate::typer) fn local_scope(&mut self, parent: ScopeId) -> ScopeId {
        self.new_scope(parent, ScopeKind::Local(Members::default()))
    }

    pub(in crate::typer) fn members_mut(&mut self, container: Container) -> &mut Members<'a> {
        match container {
            Container::Package(package) => &mut self.packages[package.0].members,
            Container::Class(class) => &mut self.class_mut(class).members,
            Container::Block(scope) => match &mut self.scopes[scope.0].kind {
                ScopeKind::Local(members) => members,
                _ => unreachable!("a block has a local scope"),
            },
        }
    }

    /// Gives each statement's scope, which holds the imports before it, and the term that the statement defines.
    pub(in crate::typer) fn enter_statements(
        &mut self,
        statements: &'a [Statement],
        container: Container,
        mut scope: ScopeId,
    ) -> Vec<(ScopeId, Option<Term>)> {
        let mut entered = Vec::with_capacity(statements.len());
        let mut classes = Vec::new();
        for statement in statements {
            let mut term = None;
            match (statement, container) {
                (Statement::Import(import), _) => {
                    scope = self.new_scope(scope, ScopeKind::Import(import, Lazy::Pending))
                }
                (Statement::Export(export), _) => {
                    let clause = self.new_scope(scope, ScopeKind::Import(export, Lazy::Pending));
                    self.members_mut(container).exports.push(clause);
                }
                (Statement::Package(path, body), Container::Package(outer)) => {
                    self.enter_package(path, body, outer, scope)
                }
                (Statement::Class(object), Container::Package(outer)) if object.form == ClassForm::PackageObject => {
                    self.enter_package(std::slice::from_ref(&object.name), &object.body, outer, scope);
                }
                (Statement::Package(path, _), _) => self
                    .errors
                    .push(located(path[0].span, DefinitionError::NestedPackage { name: path[0].text.clone() })),
                (Statement::Class(class), _) => {
                    classes.push(self.enter_class(class, container, scope));
                    term = classes.last().copied().map(Term::Constructor);
                }
                (Statement::Function(value), Container::Block(_))
                    if matches!(value.kind, FunctionKind::Val | FunctionKind::Var) =>
                {
                    self.add_term(container, &value.name, Term::Undefined, false);
                }
                (Statement::Destructure(definition), _) => {
                    for name in definition.pattern.binders() {
                        self.add_term(container, name, Term::Undefined, false);
                    }
                }
                (Statement::Function(function), _) => {
                    let id = self.new_function(function, container, scope);
                    term = Some(Term::Function(id));
                    self.add_term(container, &function.name, Term::Function(id), function.modifiers.has("implicit"));
                }
                (Statement::Alias(alias), Container::Class(class))
                    if alias.value.is_none() && !self.is_concrete(class) =>
                {
                    self.enter_type_member(alias, class, scope);
                }
                (Statement::Alias(alias), _) => classes.extend(self.enter_alias(alias, container, scope)),
                (Statement::Expr(expr), Container::Class(class)) => {
                    self.class_mut(class).statements.push((expr, scope))
                }
                (Statement::Expr(expr), Container::Package(_)) => {
                    self.errors.push(located(expr.span, DefinitionError::TopLevelExpression));
                }
                (Statement::Expr(_), Container::Block(_)) => {}
            }
            entered.push((scope, term));
        }
        classes.into_iter().for_each(|class| self.link_companion(class, container));
        entered
    }

    fn enter_package(&mut self, path: &'a [Name], body: &'a [Statement], outer: PackageId, scope: ScopeId) {
        let outer = if outer == PackageId::UNNAMED { PackageId::ROOT } else { outer };
        let package = path.iter().fold(outer, |outer, name| self.subpackage(outer, &name.text));
        let scope = self.new_scope(scope, ScopeKind::Package(package, path[0].span.file));
        self.enter_statements(body, Container::Package(package), scope);
    }

    /// Only methods may share a name, with each other or with one value. Their signatures are compared later.
    pub(in crate::typer) fn add_term(&mut self, container: Container, name: &'a Name, term: Term, implicit: bool) {
        let others = self.members_mut(container).terms.get(name.text.as_str()).cloned().unwrap_or_default();
        let is_method =
            |term: Term| matches!(term, Term::Function(id) if self.function(id).syntax.kind == FunctionKind::Def);
        let overloads = !matches!(container, Container::Block(_))
            && (is_method(term) || others.iter().all(|&other| is_method(other)));
        if name.text != "_" && !others.is_empty() && !overloads {
            return self.errors.push(located(name.span, DefinitionError::Duplicate { name: name.text.clone() }));
        }
        self.members_mut(container).add(&name.text, term, implicit);
    }

    fn add_type(&mut self, container: Container, name: &'a Name, meaning: TypeName) {
        if self.members_mut(container).types.insert(&name.text, meaning).is_some() && name.text != "_" {
            self.errors.push(located(name.span, DefinitionError::Duplicate { name: name.text.clone() }));
        }
    }

    pub(super) fn qualify(&self, name: &Name, scope: ScopeId) -> String {
        match (self.scopes[scope.0].function, self.scopes[scope.0].class) {
            (Some(function), _) => format!("{}.{}", self.function(function).qualified_name, name.text),
            (_, Some(class)) => format!("{}.{}", self.class(class).qualified_name, name.text),
            _ => name.text.clone(),
        }
    }

    pub(in crate::typer) fn new_function(
        &mut self,
        syntax: &'a syntax::Function,
        container: Container,
        outer: ScopeId,
    ) -> FunctionId {
        let id = FunctionId(self.functions.len() as u32);
        let owner = match container {
            Container::Package(package) => Owner::Static { namespace: u32::MAX - package.0 as u32 },
            Container::Class(class) if self.class(class).is_namespace => Owner::Static { namespace: class.0 },
            Container::Class(class) => Owner::Class(class),
            Container::Block(_) => Owner::Local,
        };
        if let Owner::Class(class) = owner {
            self.class_mut(class).functions.push(id);
        }
        self.functions.push(FunctionSymbol {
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
        });
        id
    }

    /// A scope that holds fresh type parameters.
    pub(in crate::typer) fn enter_type_params(
        &mut self,
        params: &'a [syntax::TypeParam],
        outer: ScopeId,
    ) -> (ScopeId, Vec<TypeParamId>) {
        let scope = self.local_scope(outer);
        let mut ids = Vec::new();
        for param in params {
            let id = self.new_type_param(&param.name.text, param.variance);
            self.unresolved_params.insert(id, (param, scope));
            self.add_type(Container::Block(scope), &param.name, TypeName::Known(Type::Param(id)));
            ids.push(id);
        }
        (scope, ids)
    }

    /// Gives the class that stands for an opaque alias.
    fn enter_alias(&mut self, syntax: &'a syntax::Alias, container: Container, scope: ScopeId) -> Option<ClassId> {
        let id = AliasId(self.aliases.len());
        let stand_in = syntax.modifiers.has("opaque").then(|| {
            let mut class = syntax::Class::new(
                syntax::Modifiers::of(&["abstract"]),
                ClassForm::Class,
                syntax.name.clone(),
                syntax.name.span,
            );
            class.type_params = syntax.type_params.clone();
            let class = self.new_class(self.generated_class(class), container, scope);
            self.class_mut(class).opaque = Some(id);
            class
        });
        self.aliases.push(AliasSymbol { syntax, scope, expanding: false, refining: false, cached: None });
        self.add_type(container, &syntax.name, stand_in.map_or(TypeName::Alias(id), TypeName::Class));
        stand_in
    }

    fn enter_type_member(&mut self, alias: &'a syntax::Alias, class: ClassId, scope: ScopeId) {
        let param = self.new_type_param(&alias.name.text, Variance::Invariant);
        self.unresolved_params.insert(param, (&alias.bounds, scope));
        self.class_mut(class).type_params.push(param);
        self.add_type(Container::Class(class), &alias.name, TypeName::Member(class, param));
    }

    pub(in crate::typer) fn new_type_param(&mut self, name: &str, variance: Variance) -> TypeParamId {
        let (name, annotations) = (name.to_string(), Annotations::default());
        self.type_params.push(TypeParam { name, variance, lower: None, upper: None, annotations });
        TypeParamId(self.type_params.len() as u32 - 1)
    }

    pub(in crate::typer) fn generated_function(&self, function: syntax::Function) -> &'a syntax::Function {
        match &self.arena.alloc(vec![Statement::Function(Box::new(function))])[0] {
            Statement::Function(function) => function,
            _ => unreachable!("it was just made"),
        }
    }

    pub(in crate::typer) fn generated_class(&self, class: syntax::Class) -> &'a syntax::Class {
        match &self.arena.alloc(vec![Statement::Class(Box::new(class))])[0] {
            Statement::Class(class) => class,
            _ => unreachable!("it was just made"),
        }
    }

    fn enter_class(&mut self, syntax: &'a syntax::Class, container: Container, outer: ScopeId) -> ClassId {
        let id = self.new_class(syntax, container, outer);
        let implicit = syntax.modifiers.has("implicit");
        if self.class(id).is_object {
            self.add_term(container, &syntax.name, Term::Object(id), implicit);
        } else {
            self.add_type(container, &syntax.name, TypeName::Class(id));
            if implicit {
                self.members_mut(container).implicits.push((&syntax.name.text, Term::Constructor(id)));
            }
        }
        id
    }

    pub(in crate::typer) fn new_class(
        &mut self,
        syntax: &'a syntax::Class,
        container: Container,
        outer: ScopeId,
    ) -> ClassId {
        let id = ClassId(self.classes.len() as u32);
        let enclosing = self.scopes[outer.0].class.map(|class| self.class(class));
        let is_local = matches!(container, Container::Block(_)) || enclosing.is_some_and(|class| class.is_local);
        let is_nested = is_local || enclosing.is_some_and(|class| class.is_nested || !class.is_object);
        let is_object = matches!(syntax.form, ClassForm::Object | ClassForm::PackageObject);
        let has_values = syntax.body.iter().any(|member| !matches!(member, Statement::Class(_) | Statement::Alias(_)));
        let is_namespace =
            is_object && syntax.parents.is_empty() && !syntax.modifiers.has("case") && !(is_nested && has_values);
        let mut type_params = self.enclosing_type_params(outer);
        let inherited_params = type_params.len();
        let (header, own) = self.enter_type_params(&syntax.type_params, outer);
        type_params.extend(own);
        let body = self.new_scope(header, ScopeKind::Class(id));
        self.classes.push(ClassSymbol {
            syntax,
            qualified_name: self.qualify(&syntax.name, outer),
            known: self.recognise_class(syntax, outer),
            outer,
            header,
            body,
            is_object,
            is_namespace,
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
        if is_local {
            self.local_classes.push(id);
        }
        if let Some(name) = syntax.self_name.as_ref().filter(|name| !matches!(name.text.as_str(), "_" | "this")) {
            self.add_term(Container::Block(header), name, Term::This(id), false);
        }
        let fields = syntax.params.iter().flat_map(|list| list.params.iter().map(move |param| (list.implicit, param)));
        for (index, (implicit, param)) in fields.enumerate() {
            self.add_term(
                Container::Class(id),
                &param.name,
                Term::Field(id, index),
                implicit || param.modifiers.has("implicit"),
            );
        }
        self.enter_statements(&syntax.body, Container::Class(id), body);
        id
    }

    fn enclosing_type_params(&self, scope: ScopeId) -> Vec<TypeParamId> {
        let scopes = std::iter::successors(Some(scope), |scope| self.scopes[scope.0].parent);
        let mut params = Vec::new();
        for scope in scopes {
            if let ScopeKind::Class(class) = self.scopes[scope.0].kind {
                params.extend(self.classes.get(class.0 as usize).into_iter().flat_map(|class| &class.type_params));
            }
            if let ScopeKind::Local(members) = &self.scopes[scope.0].kind {
                params.extend(members.types.values().filter_map(|name| match name {
                    TypeName::Known(Type::Param(param)) => Some(*param),
                    _ => None,
                }));
            }
        }
        params.sort();
        params.dedup();
        params
    }

    /// Links a class to the object of its name, which is made if the class can be built and has none.
    fn link_companion(&mut self, class: ClassId, container: Container) {
        let symbol = self.class(class);
        if symbol.is_object {
            return;
        }
        let (syntax, outer) = (symbol.syntax, symbol.outer);
        let terms = self.members_mut(container).terms.get(syntax.name.text.as_str()).cloned().unwrap_or_default();
        let object = match terms
            .iter()
            .find_map(|term| if let Term::Object(object) = term { Some(*object) } else { None })
        {
            Some(object) => object,
            None if terms.is_empty()
                && self.is_concrete(class)
                && (self.is_case(class) || syntax.modifiers.has("implicit") || !self.is_embedded(syntax.span.file)) =>
            {
                let object = syntax::Class::new(
                    syntax::Modifiers::default(),
                    ClassForm::Object,
                    syntax.name.clone(),
                    syntax.span,
                );
                self.enter_class(self.generated_class(object), container, outer)
            }
            None => return,
        };
        self.class_mut(class).companion = Some(object);
        self.class_mut(object).companion = Some(class);
    }

    pub(in crate::typer) fn is_concrete(&self, class: ClassId) -> bool {
        let syntax = self.class(class).syntax;
        syntax.form != ClassForm::Trait && !syntax.modifiers.has("abstract")
    }
}
