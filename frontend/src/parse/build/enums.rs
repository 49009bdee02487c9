//! Turns an `enum` into a sealed abstract class, and a companion object that holds its cases.
//!
//! Both keep the modifier `enum`, since applying a case gives a value of the enum's type and not of the case's own.

use super::{Built, SyntaxBuilder, required};
use crate::parse::concrete::ParseNode;
use crate::syntax::{Class, ClassForm, Import, Modifier, Name, Parent, Statement, Type};
use crate::tree::Variance;

impl SyntaxBuilder<'_> {
    pub(super) fn enumeration(&mut self, node: &ParseNode, output: &mut Vec<Statement>) -> Built<()> {
        let mut class = self.class_header(node, ClassForm::Class)?.0;
        class.modifiers.keywords.extend([Modifier::Sealed, Modifier::Abstract, Modifier::Enum]);
        let mut companion = Class::new(class.modifiers.access(), ClassForm::Object, class.name.clone(), node.span);
        companion.modifiers.keywords.push(Modifier::Enum);
        let mut import = Import { path: vec![class.name.clone()], ..Import::default() };
        let body = required(node, "body")?;
        for group in body.named_children().filter(|child| child.kind == "enum_case_definitions") {
            for case in group.named_children().filter(|child| child.kind.ends_with("_enum_case")) {
                let case = self.enum_case(case, group, &class)?;
                import.selectors.push((case.name.clone(), Some(case.name.clone())));
                companion.body.push(Statement::Class(Box::new(case)));
            }
        }
        self.template(Some(body), &mut class)?;
        class.body.insert(0, Statement::Import(import));
        output.extend([class, companion].map(|class| Statement::Class(Box::new(class))));
        Ok(())
    }

    /// A case with no parent written extends the enum, and takes its type parameters if it needs them.
    fn enum_case(&mut self, node: &ParseNode, group: &ParseNode, parent: &Class) -> Built<Class> {
        let form = if node.kind == "simple_enum_case" { ClassForm::Object } else { ClassForm::Class };
        let mut case = self.class_header(node, form)?.0;
        case.modifiers = self.modifiers(group)?;
        case.modifiers.keywords.extend([Modifier::Case, Modifier::Enum]);
        let needs_parameters = case.parents.is_empty()
            || parent.type_params.iter().any(|param| self.mentions_type(node, &param.name.text));
        if form == ClassForm::Class && case.type_params.is_empty() && needs_parameters {
            case.type_params = parent.type_params.clone();
        }
        if case.parents.is_empty() {
            let args = parent.type_params.iter().map(|param| match (form, param.variance) {
                (ClassForm::Object, Variance::Covariant) => {
                    param.lower.clone().unwrap_or(Type::standard("Nothing", Vec::new(), node.span))
                }
                (ClassForm::Object, Variance::Contravariant) => {
                    param.upper.clone().unwrap_or(Type::standard("Any", Vec::new(), node.span))
                }
                _ => Type::named(Name::new(&param.name.text, case.name.span), Vec::new()),
            });
            case.parents.push(Parent { ty: Type::named(parent.name.clone(), args.collect()), args: Vec::new() });
        }
        Ok(case)
    }

    /// Whether a type of that plain name stands anywhere in `node`.
    fn mentions_type(&self, node: &ParseNode, name: &str) -> bool {
        match node.kind {
            "type_identifier" => self.name(node).is_ok_and(|written| written.text == name),
            "stable_type_identifier" => false,
            _ => node.children.iter().any(|child| self.mentions_type(child, name)),
        }
    }
}

/// Moves the cases of each enum into the companion that the user wrote, if there is one.
pub(super) fn merge_companions(statements: &mut Vec<Statement>) {
    for at in (0..statements.len()).rev() {
        let Some(generated) = as_plain_object(&statements[at]) else { continue };
        if !generated.modifiers.has(Modifier::Enum) {
            continue;
        }
        let is_written_namesake =
            |object: &Class| !object.modifiers.has(Modifier::Enum) && object.name.text == generated.name.text;
        let Some(written) = statements.iter().position(|other| as_plain_object(other).is_some_and(is_written_namesake))
        else {
            continue;
        };
        if let Ok([Statement::Class(generated), Statement::Class(written)]) = statements.get_disjoint_mut([at, written])
        {
            written.body.splice(0..0, std::mem::take(&mut generated.body));
            statements.remove(at);
        }
    }
}

fn as_plain_object(statement: &Statement) -> Option<&Class> {
    match statement {
        Statement::Class(class) if class.form == ClassForm::Object && !class.modifiers.has(Modifier::Case) => {
            Some(class)
        }
        _ => None,
    }
}
