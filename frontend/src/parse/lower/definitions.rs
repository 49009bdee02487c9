//! Statements and definitions.

use ferritic_source::Located;

use super::{Lowered, Lowering, enums, first_child, last_child, required, unexpected};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::concrete::Node;
use crate::syntax::{
    Alias, Case, Class, ClassForm, Destructure, Expr, ExprKind, Function, Import, Literal, Modifiers, Name, Param,
    ParamList, Parent, Statement, Type, TypeKind, TypeParam,
};
use crate::tree::{FunctionKind, Variance};

impl Lowering<'_> {
    pub(super) fn statements(&mut self, nodes: &[&Node]) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.placeholders);
        let mut output = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            let takes_the_rest = node.kind == "package_clause" && !node.has("template_body");
            let rest = if takes_the_rest { &nodes[at + 1..] } else { &[] };
            if let Err(error) = self.statement(node, rest, &mut output) {
                self.errors.push(error);
            } else if let Some(unbound) = self.placeholders.first() {
                self.errors.push(Located::new(unbound.name.span, SyntaxError::UnboundPlaceholder));
            }
            self.placeholders.clear();
            if takes_the_rest {
                break;
            }
        }
        self.placeholders = outer;
        enums::merge_companions(&mut output);
        output
    }

    /// The statements of a class or a package, where a pattern definition defines members.
    pub(super) fn members(&mut self, nodes: &[&Node]) -> Vec<Statement> {
        let mut output = Vec::new();
        for statement in self.statements(nodes) {
            match statement {
                Statement::Destructure(definition) => self.define_each_binder(*definition, &mut output),
                other => output.push(other),
            }
        }
        output
    }

    fn statement(&mut self, node: &Node, rest: &[&Node], output: &mut Vec<Statement>) -> Lowered<()> {
        let statement = match node.kind {
            "package_clause" => {
                let body = node.child("template_body").map(|body| body.named_children().collect::<Vec<_>>());
                Statement::Package(self.path(required(node, "name")?)?, self.members(body.as_deref().unwrap_or(rest)))
            }
            "import_declaration" | "export_declaration" => {
                for clause in node.children[1..].split(|child| child.kind == ",") {
                    let import = self.import(clause)?;
                    output.push(if node.has("import") { Statement::Import(import) } else { Statement::Export(import) });
                }
                return Ok(());
            }
            "class_definition" => self.class(node, ClassForm::Class)?,
            "trait_definition" => self.class(node, ClassForm::Trait)?,
            "object_definition" => self.class(node, ClassForm::Object)?,
            "package_object" => self.class(node, ClassForm::PackageObject)?,
            "enum_definition" => return self.enumeration(node, output),
            "function_definition" | "function_declaration" => Statement::Function(Box::new(self.function(node)?)),
            "val_definition" | "val_declaration" | "var_definition" | "var_declaration" => {
                return self.values(node, output);
            }
            "type_definition" => Statement::Alias(Box::new(self.alias(node)?)),
            "extension_definition" => return self.extension(node, output),
            "given_definition" => self.given(node)?,
            _ => Statement::Expr(self.full_expression(node)?),
        };
        output.push(statement);
        Ok(())
    }

    fn import(&mut self, clause: &[Node]) -> Lowered<Import> {
        let mut import = Import { path: Vec::new(), selectors: Vec::new(), wildcard: false, givens: false };
        let mut parts = clause.iter().filter(|part| part.kind != ".").peekable();
        while let Some(part) = parts.next() {
            match part.kind {
                "namespace_selectors" => self.selectors(&part.children[1..part.children.len() - 1], &mut import)?,
                "given" => return Ok(Import { givens: true, ..import }),
                _ if parts.peek().is_some() => import.path.push(self.name(part)?),
                _ => self.selectors(std::slice::from_ref(part), &mut import)?,
            }
        }
        Ok(import)
    }

    fn selectors(&mut self, nodes: &[Node], import: &mut Import) -> Lowered<()> {
        for selector in nodes.split(|node| node.kind == ",").filter_map(|group| group.first()) {
            match (selector.kind, selector.token.text(self.source)) {
                (_, "given") => import.givens = true,
                ("arrow_renamed_identifier" | "as_renamed_identifier", _) => {
                    let alias = Some(self.name(last_child(selector)?)?).filter(|alias| alias.text != "_");
                    import.selectors.push((self.name(first_child(selector)?)?, alias));
                }
                (_, "_" | "*") => import.wildcard = true,
                _ => import.selectors.push((self.name(selector)?, Some(self.name(selector)?))),
            }
        }
        Ok(())
    }

    pub(super) fn modifiers(&mut self, node: &Node) -> Lowered<Modifiers> {
        let mut modifiers = Modifiers::default();
        for child in &node.children {
            match child.kind {
                "annotation" => modifiers.annotations.push(self.annotation(child)?),
                "modifiers" => {
                    // `private[scope]` does not stop inheritance or overriding, which is all that `private` decides here.
                    let plain = child.children.iter().filter(|modifier| !modifier.has("access_qualifier"));
                    modifiers.keywords.extend(plain.map(|modifier| modifier.token.symbol()));
                }
                "case" | "val" | "var" | "opaque_modifier" | "inline_modifier" => {
                    modifiers.keywords.push(child.token.symbol())
                }
                _ => {}
            }
        }
        Ok(modifiers)
    }

    /// The type parameters and parameter lists among the children of a definition.
    fn parameters(&mut self, node: &Node) -> Lowered<(Vec<TypeParam>, Vec<ParamList>)> {
        let (mut type_params, mut lists, mut evidence) = (Vec::new(), Vec::<ParamList>::new(), Vec::new());
        for child in node.named_children() {
            match child.kind {
                "type_parameters" => type_params.extend(self.type_parameters(child, &mut evidence)?),
                "parameters" | "class_parameters" | "given_conditional" => {
                    let implicit = child.has("implicit") || child.has("using") || child.kind == "given_conditional";
                    lists.push(ParamList {
                        implicit,
                        using: implicit && !child.has("implicit"),
                        params: self.each(child.named_children(), Self::parameter)?,
                    });
                }
                _ => {}
            }
        }
        match lists.last_mut() {
            _ if evidence.is_empty() => {}
            Some(last) if last.implicit => drop(last.params.splice(0..0, evidence)),
            _ => lists.push(ParamList { implicit: true, using: false, params: evidence }),
        }
        Ok((type_params, lists))
    }

    fn parameter(&mut self, node: &Node) -> Lowered<Param> {
        if !matches!(node.kind, "parameter" | "class_parameter") {
            return Ok(Param::new(self.fresh_name("evidence", node.span), Some(self.ty(node)?)));
        }
        let name = self.name(required(node, "name")?)?;
        let mut written = node.children.iter().skip_while(|child| child.kind != ":");
        let Some(ty) = written.nth(1) else {
            // `(using Context)` reads as a class parameter with no type.
            return Ok(Param::new(self.fresh_name("evidence", node.span), Some(Type::named(name, Vec::new()))));
        };
        let default = self.optional(node.field("default_value"), Self::full_expression)?;
        Ok(Param { modifiers: self.modifiers(node)?, name, ty: Some(self.ty(ty)?), default })
    }

    fn class(&mut self, node: &Node, form: ClassForm) -> Lowered<Statement> {
        let (mut class, body) = self.class_header(node, form)?;
        self.template(body, &mut class)?;
        Ok(Statement::Class(Box::new(class)))
    }

    /// A class with no members yet, and its body.
    pub(super) fn class_header<'n, 't>(
        &mut self,
        node: &'n Node<'t>,
        form: ClassForm,
    ) -> Lowered<(Class, Option<&'n Node<'t>>)> {
        let mut class = Class::new(self.modifiers(node)?, form, self.name(required(node, "name")?)?, node.span);
        (class.type_params, class.params) = self.parameters(node)?;
        let written = node.child("extends_clause").into_iter().flat_map(Node::named_children);
        let (parents, body) = self.parents(written, node.child("template_body"))?;
        Ok((Class { parents, ..class }, body))
    }

    /// The grammar may read `A with B { .. }` as one type, so the body can turn up among the parents.
    pub(super) fn parents<'n, 't>(
        &mut self,
        nodes: impl Iterator<Item = &'n Node<'t>>,
        mut body: Option<&'n Node<'t>>,
    ) -> Lowered<(Vec<Parent>, Option<&'n Node<'t>>)> {
        let mut parts = Vec::new();
        nodes.for_each(|node| {
            super::operators::flatten(node, &["compound_type", "applied_constructor_type"], &mut parts)
        });
        let mut parents: Vec<Parent> = Vec::new();
        for part in parts.into_iter().filter(|part| part.named) {
            match (part.kind, parents.last_mut()) {
                ("arguments", Some(parent)) => parent.args.push(self.arguments(part)?),
                ("refinement" | "structural_type", _) if body.is_none() => body = Some(part),
                _ => parents.push(Parent { ty: self.ty(part)?, args: Vec::new() }),
            }
        }
        Ok((parents, body))
    }

    pub(super) fn template(&mut self, body: Option<&Node>, class: &mut Class) -> Lowered<()> {
        let Some(body) = body else { return Ok(()) };
        if let Some(self_type) = body.child("self_type") {
            class.self_name = Some(self.name(first_child(self_type)?)?);
            if self_type.has(":") {
                let kind = ExprKind::Unsupported(Unsupported::SelfType);
                class.body.push(Statement::Expr(Expr { kind, span: self_type.span }));
            }
        }
        let is_case = |child: &Node| body.kind == "enum_body" && child.kind == "enum_case_definitions";
        let members = body.named_children().filter(|child| child.kind != "self_type" && !is_case(child));
        class.body.extend(self.members(&members.collect::<Vec<_>>()));
        Ok(())
    }

    fn function(&mut self, node: &Node) -> Lowered<Function> {
        let name = self.name(required(node, "name")?)?;
        let mut function = Function::new(self.modifiers(node)?, FunctionKind::Def, name, node.span);
        (function.type_params, function.params) = self.parameters(node)?;
        function.result = self.optional(node.field("return_type"), Self::ty)?;
        function.body = self.optional(node.field("body"), Self::full_expression)?;
        if !node.has("=") {
            if let Some(body) = function.body.as_ref().filter(|_| function.result.is_some()) {
                return Err(Located::new(body.span, SyntaxError::BodyWithoutEquals));
            }
            function.result.get_or_insert(Type::standard("Unit", Vec::new(), function.name.span));
        }
        Ok(function)
    }

    fn values(&mut self, node: &Node, output: &mut Vec<Statement>) -> Lowered<()> {
        let modifiers = self.modifiers(node)?;
        let kind = match modifiers.has("var") {
            true => FunctionKind::Var,
            false if modifiers.has("lazy") => FunctionKind::LazyVal,
            false => FunctionKind::Val,
        };
        let mut result = self.optional(node.field("type"), Self::ty)?;
        let body = match node.field("value") {
            Some(value) if value.kind == "wildcard" => {
                Some(Expr { kind: ExprKind::Unsupported(Unsupported::UninitialisedVariable), span: value.span })
            }
            value => self.optional(value, Self::full_expression)?,
        };
        let mut pattern = node.field("pattern");
        // `val (x: T) = ..` defines one name.
        if let Some([only]) = pattern.map(|tuple| tuple.named_children().collect::<Vec<_>>()).as_deref()
            && only.kind == "typed_pattern"
            && result.is_none()
        {
            (pattern, result) = (only.field("pattern"), self.optional(only.field("type"), Self::ty)?);
        }
        let names = match (pattern, &body) {
            (Some(list), _) if list.kind == "identifiers" => list.named_children().collect(),
            (Some(name), _) if matches!(name.kind, "identifier" | "operator_identifier" | "wildcard") => vec![name],
            (Some(pattern), Some(value)) => {
                let value = match result {
                    Some(ty) => Expr { span: value.span, kind: ExprKind::Ascribe(Box::new(value.clone()), ty) },
                    None => value.clone(),
                };
                let pattern = self.pattern(pattern)?;
                let definition = Destructure { modifiers, kind, pattern, value, span: node.span };
                if kind == FunctionKind::Val && !definition.modifiers.has("implicit") {
                    output.push(Statement::Destructure(Box::new(definition)));
                } else {
                    self.define_each_binder(definition, output);
                }
                return Ok(());
            }
            _ => node.fields("name").collect::<Vec<_>>(),
        };
        let definition =
            Function { result, body, ..Function::new(modifiers, kind, Name::new("", node.span), node.span) };
        for (name, definition) in names.iter().zip(std::iter::repeat_n(definition, names.len())) {
            output.push(Statement::Function(Box::new(Function { name: self.name(name)?, ..definition })));
        }
        Ok(())
    }

    /// `val p = e` as `val all = e match { case p => (a, b) }; val a = all._1; val b = all._2`.
    fn define_each_binder(
        &mut self,
        Destructure { modifiers, kind, pattern, value, span }: Destructure,
        output: &mut Vec<Statement>,
    ) {
        let mut define = |name: Name, kind, body| {
            let span = name.span;
            let function = Function { body: Some(body), ..Function::new(modifiers.clone(), kind, name, span) };
            output.push(Statement::Function(Box::new(function)));
        };
        let names: Vec<Name> = pattern.binders().into_iter().cloned().collect();
        let unit = Expr { kind: ExprKind::Literal(Literal::Unit), span };
        let parts = names.iter().cloned().map(Expr::name).chain([unit.clone(), unit]).take(names.len().max(2));
        let case = Case { pattern, guard: None, body: Expr { kind: ExprKind::Tuple(parts.collect()), span } };
        let all = self.fresh_name("matched", span);
        let matched = Expr { kind: ExprKind::Match(Box::new(value), vec![case]), span };
        define(all.clone(), if kind == FunctionKind::Var { FunctionKind::Val } else { kind }, matched);
        for (number, name) in (1..).zip(names) {
            let part = Expr::name(all.clone()).select(Name::new(format!("_{number}"), name.span));
            define(name, kind, part);
        }
    }

    fn alias(&mut self, node: &Node) -> Lowered<Alias> {
        let (name, type_params) = (self.name(required(node, "name")?)?, self.parameters(node)?.0);
        let mut bound = |kind| self.optional(node.child(kind), |lowering, bound| lowering.ty(first_child(bound)?));
        let (lower, upper) = (bound("lower_bound")?, bound("upper_bound")?);
        let (modifiers, higher_kinded) = (self.modifiers(node)?, !type_params.is_empty());
        let bounds = TypeParam {
            modifiers: modifiers.clone(),
            name: name.clone(),
            variance: Variance::Invariant,
            higher_kinded,
            lower,
            upper,
        };
        Ok(Alias { modifiers, name, type_params, bounds, value: self.optional(node.field("type"), Self::ty)? })
    }

    fn extension(&mut self, node: &Node, output: &mut Vec<Statement>) -> Lowered<()> {
        let (type_params, lists) = self.parameters(node)?;
        if !lists.first().is_some_and(|list| !list.implicit && list.params.len() == 1) {
            return Err(Located::new(node.token.span, SyntaxError::ExtensionWithoutReceiver));
        }
        for member in node.named_children().filter(|child| !matches!(child.kind, "parameters" | "type_parameters")) {
            if !member.kind.starts_with("function_de") {
                return Err(unexpected(member));
            }
            let mut method = self.function(member)?;
            method.extension = Some(type_params.len());
            method.type_params.splice(0..0, type_params.clone());
            method.params.splice(0..0, lists.clone());
            // The receiver of an operator that ends in a colon is written on the other side.
            if method.name.text.ends_with(':') && method.params.len() > lists.len() {
                method.params.swap(0, lists.len());
            }
            output.push(Statement::Function(Box::new(method)));
        }
        Ok(())
    }

    fn given(&mut self, node: &Node) -> Lowered<Statement> {
        let mut modifiers = self.modifiers(node)?;
        modifiers.keywords.extend(["implicit", "given"]);
        let (type_params, params) = self.parameters(node)?;
        let body = node.child("with_template_body").or(node.child("template_body"));
        let is_parent = |child: &&Node| {
            matches!(child.field, "return_type" | "extra" | "arguments") && !child.kind.ends_with("template_body")
        };
        let (parents, body) = self.parents(node.named_children().filter(is_parent), body)?;
        let result = parents.first().map(|parent| parent.ty.clone()).ok_or_else(|| unexpected(node))?;
        let name = match node.field("name") {
            Some(name) => self.name(name)?,
            None => Name::new(format!("given{}", type_words(&result)), result.span),
        };
        let plain = type_params.is_empty() && params.is_empty();
        let value = if node.has("=") {
            Some(self.full_expression(last_child(node)?)?)
        } else if body.is_none() {
            None
        } else {
            let mut class =
                Class { parents, ..Class::new(modifiers.clone(), ClassForm::Object, name.clone(), node.span) };
            self.template(body, &mut class)?;
            if plain {
                return Ok(Statement::Class(Box::new(class)));
            }
            (class.modifiers, class.form) = (Modifiers::of(&["anonymous"]), ClassForm::Class);
            Some(Expr { kind: ExprKind::Anonymous(Box::new(class)), span: node.span })
        };
        let kind = if plain && value.is_some() { FunctionKind::LazyVal } else { FunctionKind::Def };
        let function = Function::new(modifiers, kind, name, node.span);
        Ok(Statement::Function(Box::new(Function {
            type_params,
            params,
            result: Some(result),
            body: value,
            ..function
        })))
    }
}

/// `_Ord_Int` for `Ord[Int]`, from which an anonymous given takes its name.
fn type_words(ty: &Type) -> String {
    match &ty.kind {
        TypeKind::Named(path, args) => {
            path.last().map(|name| format!("_{}", name.text)).into_iter().chain(args.iter().map(type_words)).collect()
        }
        TypeKind::Tuple(parts) => parts.iter().map(type_words).collect(),
        TypeKind::Function(params, result) => params.iter().chain([&**result]).map(type_words).collect(),
        _ => String::new(),
    }
}
