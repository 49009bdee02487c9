//! Rewrites Scala 3's `extension` and `given` in terms of older forms, so that the typer has fewer to know.
//!
//! An extension method becomes a method whose first parameter is the receiver. A `given` becomes an implicit object,
//! an implicit `lazy val`, or an implicit `def` if it has parameters or is `inline`.

use super::definitions::{Clauses, add_evidence};
use ferritic_source::Located;

use super::{Built, SyntaxBuilder, last_child, refused, unexpected};
use crate::error::{SyntaxError, Unsupported};
use crate::parse::concrete::ParseNode;
use crate::syntax::{Class, ClassForm, Expr, ExprKind, Function, Modifier, Modifiers, Name, Statement, Type, TypeKind};
use crate::tree::FunctionKind;
use itertools::Itertools;

impl SyntaxBuilder<'_> {
    pub(super) fn extension(&mut self, node: &ParseNode, output: &mut Vec<Statement>) -> Built<()> {
        let Clauses { type_params, lists, evidence } = self.clauses(node)?;
        if lists.len() > 1 && lists[0].using {
            return Err(refused(node.child("parameters").unwrap_or(node), Unsupported::UsingBeforeReceiver));
        }
        if !lists.first().is_some_and(|list| !list.implicit && list.params.len() == 1) {
            return Err(Located::new(node.token.span, SyntaxError::ExtensionWithoutReceiver));
        }
        for member in node.named_children().filter(|child| !matches!(child.kind, "parameters" | "type_parameters")) {
            if member.kind == "export_declaration" {
                return Err(refused(member, Unsupported::ExportInExtension));
            }
            if !member.kind.starts_with("function_de") {
                return Err(unexpected(member));
            }
            let (mut method, own_evidence) = self.function_and_evidence(member)?;
            method.extension = Some(type_params.len());
            method.type_params.splice(0..0, type_params.clone());
            // The receiver of an operator that ends in a colon is written on the other side.
            let at = usize::from(method.name.text.ends_with(':') && !method.params.is_empty());
            method.params.splice(at..at, lists.clone());
            add_evidence(&mut method.params, evidence.iter().cloned().chain(own_evidence).collect());
            output.push(Statement::Function(Box::new(method)));
        }
        Ok(())
    }

    pub(super) fn given(&mut self, node: &ParseNode) -> Built<Statement> {
        let mut modifiers = self.modifiers(node)?;
        modifiers.keywords.extend([Modifier::Implicit, Modifier::Given]);
        let (type_params, params) = self.parameters(node)?;
        let body = node.child("with_template_body").or(node.child("template_body"));
        let is_parent = |child: &&ParseNode| {
            matches!(child.field, "return_type" | "extra" | "arguments") && !child.kind.ends_with("template_body")
        };
        let (parents, body) = self.parents(node.named_children().filter(is_parent), body)?;
        let result = parents.first().map(|parent| parent.ty.clone()).ok_or_else(|| unexpected(node))?;
        let name = match node.field("name") {
            Some(name) => self.name(name)?,
            None => Name::new(
                parents.iter().fold("given".to_string(), |name, it| format!("{name}_{}", given_words(&it.ty))),
                result.span,
            ),
        };
        let plain = type_params.is_empty() && params.is_empty();
        let value = if node.has("=") {
            Some(self.full_expression(last_child(node)?)?)
        } else if body.is_none() && parents.len() == 1 && parents[0].args.is_empty() {
            None
        } else {
            let mut class =
                Class { parents, ..Class::new(modifiers.clone(), ClassForm::Object, name.clone(), node.span) };
            self.template(body, &mut class)?;
            if plain {
                return Ok(Statement::Class(Box::new(class)));
            }
            // The given has the type of the first parent, where scalac has that of the class.
            if let Some(second) = class.parents.get(1) {
                return Err(Located::new(second.ty.span, SyntaxError::Unsupported(Unsupported::RichGiven)));
            }
            (class.modifiers, class.form) = (Modifiers::of(&[Modifier::Anonymous, Modifier::Given]), ClassForm::Class);
            Some(Expr { kind: ExprKind::Anonymous(Box::new(class)), span: node.span })
        };
        let is_cached = plain && value.is_some() && !modifiers.has(Modifier::Inline);
        let kind = if is_cached { FunctionKind::LazyVal } else { FunctionKind::Def };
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

/// `Ord_List` for `Ord[List[Int]]`, from which an anonymous given takes its name. Givens of one name hide each other.
fn given_words(ty: &Type) -> String {
    let join = |types: &[Type]| types.iter().map(outermost_words).join("_");
    match &ty.kind {
        TypeKind::Named(_, args) if !args.is_empty() => format!("{}_{}", outermost_words(ty), join(args)),
        TypeKind::Function(params, result) if !params.is_empty() => {
            format!("{}_to_{}", join(params), given_words(result))
        }
        _ => outermost_words(ty),
    }
}

fn outermost_words(ty: &Type) -> String {
    match &ty.kind {
        TypeKind::Named(path, _) => path[path.len() - 1].text.clone(),
        TypeKind::Singleton(path) => format!("{}_type", path[path.len() - 1].text),
        TypeKind::Tuple(parts) => parts.iter().map(outermost_words).join("_"),
        TypeKind::Function(..) => "Function".to_string(),
        _ => String::new(),
    }
}
