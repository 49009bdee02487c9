//! Lists the names that a piece of syntax uses, without resolving any.

use ferritic_source::Span;

use crate::syntax::{
    Alias, Arguments, Case, Class, Expr, ExprKind, Function, Import, Modifiers, Name, Param, ParamList, Pattern,
    PatternKind, Statement, Type, TypeKind, TypeParam,
};

#[derive(Default)]
pub struct Mentions<'s> {
    /// Of terms and of types alike, but for the `selections`. The names that the syntax only defines are not among them.
    pub names: Vec<&'s str>,
    /// The names that it selects from something, each with the last name in that, such as `this`, if it ends in one.
    pub selections: Vec<(Option<&'s str>, &'s str)>,
    /// Those of the `names` and `selections` from which nothing is selected in turn, and any such `this`.
    pub values: Vec<&'s str>,
    /// The simple names of the parents of the classes that it defines.
    pub parents: Vec<&'s str>,
    /// Each name that an alias or a renaming selector introduces, with a name that it may stand for.
    pub synonyms: Vec<(&'s str, &'s str)>,
    /// Whether it has an `export` clause, after which a member can be selected from something else than its owner.
    pub has_export: bool,
    /// Covers all that was visited.
    pub hull: Option<Span>,
    /// The parameters around the code. Where such a name stands alone, it means no member.
    pub parameters: Vec<&'s str>,
}

/// What the names that can stand for one another share: `x = 1` may call `x_=`, `a += b` `+`, and `-a` `unary_-`.
pub fn stem(name: &str) -> &str {
    let name = name.strip_prefix("unary_").unwrap_or(name);
    name.strip_suffix("_=").unwrap_or(name).trim_end_matches('=')
}

impl<'s> Mentions<'s> {
    pub fn cover(&mut self, span: Span) {
        self.hull = Some(self.hull.map_or(span, |hull| hull.to(span)));
    }

    pub fn path(&mut self, path: &'s [Name]) {
        for name in path {
            self.cover(name.span);
            self.names.push(&name.text);
        }
        self.values.extend(path.last().map(|name| name.text.as_str()));
    }

    pub fn function_header(&mut self, function: &'s Function) {
        self.modifiers(&function.modifiers);
        self.clauses(&function.type_params, &function.params);
        self.types(&function.result);
    }

    pub fn class_header(&mut self, class: &'s Class) {
        self.modifiers(&class.modifiers);
        self.clauses(&class.type_params, &class.params);
        class.derives.iter().for_each(|path| self.path(path));
        for parent in &class.parents {
            self.parents.extend(heads(&parent.ty));
            self.ty(&parent.ty);
            parent.args.iter().for_each(|list| self.arguments(list));
        }
    }

    pub fn alias(&mut self, alias: &'s Alias) {
        self.cover(alias.name.span);
        self.modifiers(&alias.modifiers);
        self.clauses(&alias.type_params, &[]);
        self.clauses(std::slice::from_ref(&alias.bounds), &[]);
        self.types(&alias.value);
        self.synonyms.extend(alias.value.iter().flat_map(heads).map(|head| (alias.name.text.as_str(), head)));
    }

    /// All of a clause but the members that it selects.
    pub fn import_header(&mut self, import: &'s Import) {
        self.path(&import.path);
        self.values.truncate(self.values.len() - import.path.len().min(1));
        self.types(&import.given_types);
        for (original, renamed) in &import.selectors {
            self.cover(original.span);
            if let Some(renamed) = renamed.as_ref().filter(|renamed| renamed.text != original.text) {
                self.cover(renamed.span);
                self.synonyms.push((&renamed.text, &original.text));
            }
        }
    }

    pub fn statement(&mut self, statement: &'s Statement) {
        match statement {
            Statement::Package(_, statements) => statements.iter().for_each(|it| self.statement(it)),
            Statement::Import(import) | Statement::Export(import) => {
                self.import_header(import);
                self.has_export |= matches!(statement, Statement::Export(_));
                self.names.extend(import.selectors.iter().map(|(original, _)| original.text.as_str()));
            }
            Statement::Class(class) => self.class(class),
            Statement::Function(function) => {
                self.function_header(function);
                self.exprs(&function.body);
            }
            Statement::Destructure(definition) => {
                self.modifiers(&definition.modifiers);
                self.pattern(&definition.pattern);
                self.expr(&definition.value);
            }
            Statement::Alias(alias) => self.alias(alias),
            Statement::Expr(expr) => self.expr(expr),
        }
    }

    pub fn expr(&mut self, expr: &'s Expr) {
        self.cover(expr.span);
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Throw | ExprKind::Unsupported(_) => {}
            ExprKind::Super(_) => {}
            ExprKind::This(_) | ExprKind::Name(_) | ExprKind::Select(..) => {
                let last = self.qualifier(expr);
                self.values.extend(last);
            }
            ExprKind::Apply(function, list) => {
                self.expr(function);
                self.arguments(list);
            }
            ExprKind::OptionalMap(_, source, list) => {
                self.names.push("map");
                self.expr(source);
                self.arguments(list);
            }
            ExprKind::TypeApply(function, types) => {
                self.expr(function);
                self.types(types);
            }
            ExprKind::New(built) => {
                self.ty(&built.ty);
                built.args.iter().for_each(|list| self.arguments(list));
            }
            ExprKind::Anonymous(class) => self.class(class),
            ExprKind::Tuple(parts) | ExprKind::Interpolation(parts) => self.exprs(parts),
            ExprKind::Block(statements) => statements.iter().for_each(|it| self.statement(it)),
            ExprKind::If(condition, then, otherwise) => {
                self.exprs([&**condition, &**then].into_iter().chain(otherwise.as_deref()))
            }
            ExprKind::Match(subject, cases) | ExprKind::InlineMatch(subject, cases) => {
                self.expr(subject);
                self.cases(cases);
            }
            ExprKind::Lambda(params, body) => {
                params.iter().for_each(|param| self.param(param));
                self.expr(body);
            }
            ExprKind::Cases(cases) => self.cases(cases),
            ExprKind::MethodValue(inner) | ExprKind::Spread(inner) => self.expr(inner),
            ExprKind::Ascribe(inner, ty) => {
                self.expr(inner);
                self.ty(ty);
            }
            ExprKind::Annotated(inner, annotations) => {
                self.expr(inner);
                annotations.iter().for_each(|annotation| self.path(&annotation.path));
            }
            ExprKind::Assign(left, right) | ExprKind::While(left, right) => self.exprs([&**left, &**right]),
            ExprKind::Return(value) => self.exprs(value.as_deref()),
        }
    }

    /// Visits what something is selected from, and gives its last name.
    fn qualifier(&mut self, expr: &'s Expr) -> Option<&'s str> {
        match &expr.kind {
            ExprKind::This(_) => Some("this"),
            ExprKind::Name(name) if self.parameters.contains(&name.text.as_str()) => None,
            ExprKind::Name(name) => {
                self.names.push(&name.text);
                Some(&name.text)
            }
            ExprKind::Select(receiver, name) => {
                let before = self.qualifier(receiver);
                self.selections.push((before, &name.text));
                Some(&name.text)
            }
            _ => {
                self.expr(expr);
                None
            }
        }
    }

    pub fn all_names(&self) -> impl Iterator<Item = &'s str> {
        self.names.iter().copied().chain(self.selections.iter().map(|(_, name)| *name))
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'s Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn class(&mut self, class: &'s Class) {
        self.class_header(class);
        class.body.iter().for_each(|member| self.statement(member));
    }

    fn modifiers(&mut self, modifiers: &'s Modifiers) {
        for annotation in &modifiers.annotations {
            self.cover(annotation.span);
            self.path(&annotation.path);
            self.exprs(&annotation.args);
        }
    }

    fn clauses(&mut self, type_params: &'s [TypeParam], lists: &'s [ParamList]) {
        for param in type_params {
            self.modifiers(&param.modifiers);
            self.types(param.lower.iter().chain(&param.upper));
        }
        lists.iter().flat_map(|list| &list.params).for_each(|param| self.param(param));
    }

    fn param(&mut self, param: &'s Param) {
        self.cover(param.name.span);
        self.modifiers(&param.modifiers);
        self.types(&param.ty);
        self.exprs(&param.default);
    }

    fn arguments(&mut self, list: &'s Arguments) {
        for argument in &list.args {
            // It may be an assignment.
            self.path(argument.name.as_slice());
            self.expr(&argument.value);
        }
    }

    fn cases(&mut self, cases: &'s [Case]) {
        for case in cases {
            self.pattern(&case.pattern);
            self.exprs(case.guard.iter().chain([&case.body]));
        }
    }

    fn pattern(&mut self, pattern: &'s Pattern) {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Unsupported(_) => {}
            PatternKind::Bind(_, inner) => self.pattern(inner),
            PatternKind::Typed(ty) => self.ty(ty),
            PatternKind::Value(value) => self.expr(value),
            PatternKind::Extract(extractor, parts) => {
                self.expr(extractor);
                parts.iter().for_each(|part| self.pattern(part));
            }
            PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) => {
                parts.iter().for_each(|part| self.pattern(part))
            }
        }
    }

    fn types(&mut self, types: impl IntoIterator<Item = &'s Type>) {
        types.into_iter().for_each(|ty| self.ty(ty));
    }

    fn ty(&mut self, ty: &'s Type) {
        self.cover(ty.span);
        match &ty.kind {
            TypeKind::Literal(_) | TypeKind::Unsupported(_) => {}
            TypeKind::Named(path, args) => {
                self.path(path);
                self.types(args);
            }
            TypeKind::Singleton(path) => self.path(path),
            TypeKind::Tuple(parts) | TypeKind::Union(parts) | TypeKind::Intersection(parts) => self.types(parts),
            TypeKind::Function(params, result) => self.types(params.iter().chain([&**result])),
            TypeKind::Parameter(_, inner) | TypeKind::ByName(inner) | TypeKind::Repeated(inner) => self.ty(inner),
            TypeKind::Annotated(inner, annotation) => {
                self.ty(inner);
                self.path(&annotation.path);
                self.exprs(&annotation.args);
            }
            TypeKind::Refined(_, inner, predicate) => {
                self.ty(inner);
                self.expr(predicate);
            }
            TypeKind::Wildcard(wildcard) => self.types(wildcard.lower.iter().chain(&wildcard.upper)),
        }
    }
}

/// The simple names of the classes that something extends if it extends this type.
fn heads(ty: &Type) -> Vec<&str> {
    match &ty.kind {
        TypeKind::Named(path, _) => Vec::from_iter(path.last().map(|name| name.text.as_str())),
        TypeKind::Intersection(parts) => parts.iter().flat_map(heads).collect(),
        TypeKind::Annotated(inner, _) | TypeKind::Refined(_, inner, _) => heads(inner),
        _ => Vec::new(),
    }
}
