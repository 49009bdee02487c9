//! An `enum` to a sealed class, and a companion object that holds its cases.

use super::{Lowered, Lowering, required};
use crate::parse::concrete::Node;
use crate::syntax::{Class, ClassForm, Import, Modifiers, Parent, Statement, Type};
use crate::tree::Variance;

impl Lowering<'_> {
    pub(super) fn enumeration(&mut self, node: &Node, output: &mut Vec<Statement>) -> Lowered<()> {
        let mut class = self.class_header(node, ClassForm::Class)?.0;
        class.modifiers.keywords.extend(["sealed", "abstract", "enum"]);
        let mut companion = Class::new(Modifiers::of(&["enum"]), ClassForm::Object, class.name.clone(), node.span);
        let mut import =
            Import { path: vec![class.name.clone()], selectors: Vec::new(), wildcard: false, givens: false };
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

    fn enum_case(&mut self, node: &Node, group: &Node, parent: &Class) -> Lowered<Class> {
        let form = if node.kind == "simple_enum_case" { ClassForm::Object } else { ClassForm::Class };
        let mut case = self.class_header(node, form)?.0;
        case.modifiers = self.modifiers(group)?;
        case.modifiers.keywords.extend(["case", "enum"]);
        let mentions = |name: &str| {
            self.source[node.span.start as usize..node.span.end as usize]
                .split(|character: char| !character.is_alphanumeric() && character != '_')
                .any(|word| word == name)
        };
        let needs_parameters =
            case.parents.is_empty() || parent.type_params.iter().any(|param| mentions(&param.name.text));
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
                _ => Type::named(crate::syntax::Name::new(&param.name.text, case.name.span), Vec::new()),
            });
            case.parents.push(Parent { ty: Type::named(parent.name.clone(), args.collect()), args: Vec::new() });
        }
        Ok(case)
    }
}

/// Moves the cases of each enum into the companion that the user wrote, if there is one.
pub(super) fn merge_companions(statements: &mut Vec<Statement>) {
    let object = |statement: &Statement, generated: bool| match statement {
        Statement::Class(class) if class.form == ClassForm::Object && !class.modifiers.has("case") => {
            (class.modifiers.has("enum") == generated).then(|| class.name.text.clone())
        }
        _ => None,
    };
    for at in (0..statements.len()).rev() {
        let Some(name) = object(&statements[at], true) else { continue };
        let Some(written) = statements.iter().position(|other| object(other, false).as_ref() == Some(&name)) else {
            continue;
        };
        if let Ok([Statement::Class(generated), Statement::Class(written)]) = statements.get_disjoint_mut([at, written])
        {
            written.body.splice(0..0, std::mem::take(&mut generated.body));
            statements.remove(at);
        }
    }
}
