//! Builds statements, and the definitions of classes, functions and type aliases.
//!
//! Each statement is built on its own, so one run reports a syntax error in each of several statements.

use ferritic_source::Located;

use super::operators::flatten;
use super::{Built, SyntaxBuilder, enums, first_child, required, unexpected};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::Dialect;
use crate::parse::concrete::ParseNode;
use crate::parse::lexer::TokenKind;
use crate::syntax::{
    Alias, Class, ClassForm, Expr, ExprKind, Function, Modifier, Modifiers, Param, ParamList, Parent, Statement, Type,
    TypeKind, TypeParam,
};
use crate::tree::{FunctionKind, Variance};

/// The parameters of a definition, as they are written.
#[derive(Clone)]
pub(super) struct Clauses {
    pub type_params: Vec<TypeParam>,
    pub lists: Vec<ParamList>,
    /// The implicit parameters that the context bounds stand for.
    pub evidence: Vec<Param>,
}

/// The evidence goes at the start of the last list if that is implicit, and otherwise makes a list of its own.
pub(super) fn add_evidence(lists: &mut Vec<ParamList>, evidence: Vec<Param>) {
    match lists.last_mut() {
        _ if evidence.is_empty() => {}
        Some(last) if last.implicit => {
            last.params.splice(0..0, evidence);
        }
        _ => lists.push(ParamList { implicit: true, using: false, params: evidence }),
    }
}

impl SyntaxBuilder<'_> {
    pub(super) fn statements(&mut self, nodes: &[&ParseNode]) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.placeholders);
        let mut output = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            // `package p` with no braces holds all the statements after it.
            let takes_the_rest = node.kind == "package_clause" && !node.has("template_body");
            let rest = if takes_the_rest { &nodes[at + 1..] } else { &[] };
            let (built, parents) = (output.len(), self.parent_paths.len());
            if let Err(error) = self.statement(node, rest, &mut output) {
                self.errors.push(error);
            } else if let Some(unbound) = self.placeholders.first() {
                self.errors.push(Located::new(unbound.name.span, SyntaxError::UnboundPlaceholder));
            }
            for statement in &mut output[built..] {
                match statement {
                    Statement::Function(function) => function.inner_parents = self.parent_paths[parents..].to_vec(),
                    Statement::Class(class) => class.inner_parents = self.parent_paths[parents..].to_vec(),
                    _ => {}
                }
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
    pub(super) fn members(&mut self, nodes: &[&ParseNode]) -> Vec<Statement> {
        let mut output = Vec::new();
        for statement in self.statements(nodes) {
            match statement {
                Statement::Destructure(definition) => self.define_each_binder(*definition, &mut output),
                other => output.push(other),
            }
        }
        output
    }

    fn statement(&mut self, node: &ParseNode, rest: &[&ParseNode], output: &mut Vec<Statement>) -> Built<()> {
        let statement = match node.kind {
            "package_clause" => {
                let body = node.child("template_body").map(|body| body.named_children().collect::<Vec<_>>());
                self.package(required(node, "name")?, body.as_deref().unwrap_or(rest))?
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

    pub(super) fn modifiers(&mut self, node: &ParseNode) -> Built<Modifiers> {
        let mut modifiers = Modifiers::default();
        for child in &node.children {
            let keywords = match child.kind {
                "annotation" => {
                    modifiers.annotations.push(self.annotation(child)?);
                    continue;
                }
                "modifiers" => &child.children[..],
                "case" | "val" | "var" | "opaque_modifier" | "inline_modifier" => std::slice::from_ref(child),
                _ => continue,
            };
            self.add_keywords(keywords, &mut modifiers)?;
        }
        Ok(modifiers)
    }

    fn add_keywords(&self, keywords: &[ParseNode], modifiers: &mut Modifiers) -> Built<()> {
        for keyword in keywords {
            let modifier = keyword.token.symbol().parse().map_err(|_| unexpected(keyword))?;
            let qualifier = keyword.child("access_qualifier").and_then(|brackets| brackets.children.get(1));
            if let Some(qualifier) = qualifier.filter(|name| name.token.text(self.source) != "this") {
                modifiers.visible_within = Some(self.name(qualifier)?);
                if modifier == Modifier::Private {
                    continue;
                }
            } else if qualifier.is_some() && self.dialect == Dialect::Scala2 {
                modifiers.keywords.push(Modifier::ThisOnly);
            }
            modifiers.keywords.push(modifier);
        }
        Ok(())
    }

    /// The type parameters and parameter lists among the children of a definition.
    pub(super) fn parameters(&mut self, node: &ParseNode) -> Built<(Vec<TypeParam>, Vec<ParamList>)> {
        let Clauses { type_params, mut lists, evidence } = self.clauses(node)?;
        add_evidence(&mut lists, evidence);
        Ok((type_params, lists))
    }

    pub(super) fn clauses(&mut self, node: &ParseNode) -> Built<Clauses> {
        let mut type_params = Vec::new();
        let mut lists: Vec<ParamList> = Vec::new();
        let mut evidence = Vec::new();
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
        Ok(Clauses { type_params, lists, evidence })
    }

    fn parameter(&mut self, node: &ParseNode) -> Built<Param> {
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

    fn class(&mut self, node: &ParseNode, form: ClassForm) -> Built<Statement> {
        let (mut class, body) = self.class_header(node, form)?;
        self.template(body, &mut class)?;
        Ok(Statement::Class(Box::new(class)))
    }

    /// A class with no members yet, and its body.
    pub(super) fn class_header<'n, 't>(
        &mut self,
        node: &'n ParseNode<'t>,
        form: ClassForm,
    ) -> Built<(Class, Option<&'n ParseNode<'t>>)> {
        let mut class = Class::new(self.modifiers(node)?, form, self.name(required(node, "name")?)?, node.span);
        (class.type_params, class.params) = self.parameters(node)?;
        if let Some(access) = node.child("access_modifier") {
            self.add_keywords(std::slice::from_ref(access), &mut class.constructor_access)?;
        }
        if let Some(clause) = node.child("derives_clause") {
            class.derives = self.each(clause.named_children(), |builder, path| builder.path(path))?;
        }
        let written = node.child("extends_clause").into_iter().flat_map(ParseNode::named_children);
        let (parents, body) = self.parents(written, node.child("template_body"))?;
        Ok((Class { parents, ..class }, body))
    }

    /// The grammar may read `A with B { .. }` as one type, so the body can turn up among the parents.
    pub(super) fn parents<'n, 't>(
        &mut self,
        nodes: impl Iterator<Item = &'n ParseNode<'t>>,
        mut body: Option<&'n ParseNode<'t>>,
    ) -> Built<(Vec<Parent>, Option<&'n ParseNode<'t>>)> {
        let mut parts = Vec::new();
        for node in nodes {
            flatten(node, &["compound_type", "applied_constructor_type"], &mut parts);
        }
        let mut parents: Vec<Parent> = Vec::new();
        for part in parts.into_iter().filter(|part| part.named && part.token.kind != TokenKind::MoreArguments) {
            match (part.kind, parents.last_mut()) {
                ("arguments", Some(parent)) => parent.args.push(self.arguments(part)?),
                ("refinement" | "structural_type", _) if body.is_none() => body = Some(part),
                _ => parents.push(Parent { ty: self.ty(part)?, args: Vec::new() }),
            }
        }
        for parent in &parents {
            let mut ty = &parent.ty;
            while let TypeKind::Annotated(inner, _) = &ty.kind {
                ty = inner;
            }
            if let TypeKind::Named(path, _) = &ty.kind {
                self.parent_paths.push(path.clone());
            }
        }
        Ok((parents, body))
    }

    pub(super) fn template(&mut self, body: Option<&ParseNode>, class: &mut Class) -> Built<()> {
        let Some(body) = body else { return Ok(()) };
        if let Some(self_type) = body.child("self_type") {
            class.self_name = Some(self.name(first_child(self_type)?)?);
            if self_type.has(":") {
                let kind = ExprKind::Unsupported(Unsupported::SelfType);
                class.body.push(Statement::Expr(Expr { kind, span: self_type.span }));
            }
        }
        let is_case = |child: &ParseNode| body.kind == "enum_body" && child.kind == "enum_case_definitions";
        let members = body.named_children().filter(|child| child.kind != "self_type" && !is_case(child));
        class.body.extend(self.members(&members.collect::<Vec<_>>()));
        Ok(())
    }

    pub(super) fn function(&mut self, node: &ParseNode) -> Built<Function> {
        let (mut function, evidence) = self.function_and_evidence(node)?;
        add_evidence(&mut function.params, evidence);
        Ok(function)
    }

    /// A function with its written parameters alone, and those that its context bounds stand for.
    pub(super) fn function_and_evidence(&mut self, node: &ParseNode) -> Built<(Function, Vec<Param>)> {
        let name = self.name(required(node, "name")?)?;
        let mut function = Function::new(self.modifiers(node)?, FunctionKind::Def, name, node.span);
        let Clauses { type_params, lists, evidence } = self.clauses(node)?;
        (function.type_params, function.params) = (type_params, lists);
        function.result = self.optional(node.field("return_type"), Self::ty)?;
        function.body = self.optional(node.field("body"), Self::full_expression)?;
        if !node.has("=") {
            // After a result type, braces with only declarations in them refine that type.
            if let Some(result) = &mut function.result
                && let Some(body) = function.body.take()
            {
                if !matches!(&body.kind, ExprKind::Block(statements) if statements.iter().all(is_declaration)) {
                    return Err(Located::new(body.span, SyntaxError::BodyWithoutEquals));
                }
                *result =
                    Type { kind: TypeKind::Unsupported(Unsupported::StructuralType), span: result.span.to(body.span) };
            }
            // `def f() { .. }` is Scala 2's way to write a result of `Unit`.
            function.result.get_or_insert(Type::standard("Unit", Vec::new(), function.name.span));
        }
        self.name_wildcards(&mut function);
        Ok((function, evidence))
    }

    fn alias(&mut self, node: &ParseNode) -> Built<Alias> {
        let name = self.name(required(node, "name")?)?;
        let type_params = self.parameters(node)?.0;
        let mut bound = |kind| self.optional(node.child(kind), |builder, bound| builder.ty(first_child(bound)?));
        let (lower, upper) = (bound("lower_bound")?, bound("upper_bound")?);
        let modifiers = self.modifiers(node)?;
        let higher_kinded = !type_params.is_empty();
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
}

fn is_declaration(statement: &Statement) -> bool {
    match statement {
        Statement::Function(function) => function.body.is_none(),
        other => matches!(other, Statement::Alias(_)),
    }
}
