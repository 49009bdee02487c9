//! Lists the statements of files and of class bodies, which are the units that can be set aside before typing.

use std::ops::Range;

use ferritic_source::Span;
use itertools::Itertools;

use super::mentions::Mentions;
use crate::syntax::{Class, ClassForm, Function, Import, Modifier, Modifiers, Name, Statement};
use crate::tree::Origin;

/// A statement that is in no block. It is known by its position in the list, where a class comes before its members.
pub struct Member<'s> {
    pub statement: &'s Statement,
    /// The class or object around it.
    pub container: Option<usize>,
    /// What is inside it.
    pub inner: Range<usize>,
    /// The end of the statements that stand beside it.
    pub scope_end: usize,
    /// As a report shows it. What has no name takes that of its container.
    pub title: String,
    pub extent: Span,
    /// What other code has to know of it depends on these names.
    pub header: Mentions<'s>,
    /// The code of a function or of a plain statement.
    pub body: Mentions<'s>,
}

pub fn list_members<'s>(files: impl IntoIterator<Item = &'s [Statement]>) -> Vec<Member<'s>> {
    let mut members = Vec::new();
    for statements in files {
        add_members(statements, None, &mut members);
    }
    members
}

fn add_members<'s>(statements: &'s [Statement], container: Option<usize>, members: &mut Vec<Member<'s>>) {
    let mut added = Vec::new();
    for statement in statements {
        if let Statement::Package(_, inside) = statement {
            add_members(inside, container, members);
            continue;
        }
        let at = members.len();
        let outer = container.map(|it| &members[it]).filter(|it| !it.is_package_object());
        members.push(Member::new(statement, container, outer.map(|it| it.title.as_str())));
        // An enum imports its cases by a clause that is not written, so no error lies in that.
        let written = members[at].clause().and_then(|clause| clause.path.first()).map(|name| name.span);
        if written.is_some() && written == container.map(|it| members[it].place()) {
            members[at].extent.end = members[at].extent.start;
        }
        if let Statement::Class(class) = statement {
            add_members(&class.body, Some(at), members);
        }
        members[at].inner = at + 1..members.len();
        added.push(at);
    }
    for at in added {
        members[at].scope_end = members.len();
    }
}

impl<'s> Member<'s> {
    fn new(statement: &'s Statement, container: Option<usize>, outer: Option<&str>) -> Member<'s> {
        let (mut header, mut body) = (Mentions::default(), Mentions::default());
        let with_annotations = |span: Span, modifiers: &Modifiers| {
            modifiers.annotations.iter().fold(span, |span, annotation| span.to(annotation.span))
        };
        let mut extent = None;
        match statement {
            Statement::Class(class) => {
                header.class_header(class);
                extent = Some(with_annotations(class.span, &class.modifiers));
                // A member of the same name would hide an implicit one from code that names neither.
                let implicit =
                    class.fields().filter(|(list, param)| list.implicit || param.modifiers.has(Modifier::Implicit));
                header.names.extend(implicit.map(|(_, param)| param.name.text.as_str()));
            }
            Statement::Function(function) => {
                header.function_header(function);
                header.cover(function.span);
                body.parameters = function.params.iter().flat_map(|it| &it.params).map(|it| &*it.name.text).collect();
                function.body.iter().for_each(|code| body.expr(code));
                // The receiver of an extension method stands before it.
                extent = function.extension.is_none().then(|| with_annotations(function.span, &function.modifiers));
            }
            Statement::Import(import) | Statement::Export(import) => {
                header.import_header(import);
                header.has_export = matches!(statement, Statement::Export(_));
            }
            Statement::Expr(code) => body.expr(code),
            Statement::Alias(_) | Statement::Destructure(_) | Statement::Package(..) => header.statement(statement),
        }
        let extent = extent.or(header.hull).or(body.hull).unwrap_or_default();
        let mut member =
            Member { statement, container, inner: 0..0, scope_end: 0, title: String::new(), extent, header, body };
        member.title = match (member.name(), member.clause()) {
            (Some(name), _) => {
                let own = if name.origin == Origin::Written { name.text.as_str() } else { "<pattern>" };
                outer.into_iter().chain([own]).join(".")
            }
            (None, Some(clause)) => {
                let keyword = if matches!(statement, Statement::Import(_)) { "import" } else { "export" };
                format!("{keyword} {}", clause.path.iter().map(|name| &name.text).join("."))
            }
            (None, None) => outer.unwrap_or("package").to_string(),
        };
        if member.is_implicit() {
            member.header.names.extend(member.name().map(|name| name.text.as_str()));
        }
        member
    }

    pub fn name(&self) -> Option<&'s Name> {
        match self.statement {
            Statement::Class(class) => Some(&class.name),
            Statement::Function(function) => Some(&function.name),
            Statement::Alias(alias) => Some(&alias.name),
            _ => None,
        }
    }

    /// Where a report points at it.
    pub fn place(&self) -> Span {
        self.name().map_or(self.extent, |name| name.span)
    }

    pub fn class(&self) -> Option<&'s Class> {
        if let Statement::Class(class) = self.statement { Some(class) } else { None }
    }

    pub fn function(&self) -> Option<&'s Function> {
        if let Statement::Function(function) = self.statement { Some(function) } else { None }
    }

    pub fn clause(&self) -> Option<&'s Import> {
        if let Statement::Import(clause) | Statement::Export(clause) = self.statement { Some(clause) } else { None }
    }

    /// The names that an `import` or an `export` selects.
    pub fn selected(&self) -> impl Iterator<Item = &'s str> + use<'s> {
        self.clause().into_iter().flat_map(|clause| &clause.selectors).map(|(original, _)| original.text.as_str())
    }

    /// Every name that it uses, outside its members.
    pub fn names(&self) -> impl Iterator<Item = &'s str> {
        self.header.all_names().chain(self.body.all_names()).chain(self.selected())
    }

    pub fn is_implicit(&self) -> bool {
        let modifiers = self.class().map(|it| &it.modifiers).or(self.function().map(|it| &it.modifiers));
        modifiers.is_some_and(|modifiers| modifiers.has(Modifier::Implicit))
    }

    pub fn is_object(&self) -> bool {
        self.class().is_some_and(|class| matches!(class.form, ClassForm::Object | ClassForm::PackageObject))
    }

    pub fn is_package_object(&self) -> bool {
        self.class().is_some_and(|class| class.form == ClassForm::PackageObject)
    }

    /// Whether the span lies in code that can be taken away without a change to what the statement declares.
    pub fn has_in_code(&self, span: Span) -> bool {
        self.body.hull.is_some_and(|code| code.contains(span))
    }
}
