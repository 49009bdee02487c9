//! Resolves written annotations, and passes some on from a definition to those inside it.
//!
//! An annotation that is not known is an error, since it might change what a definition means. The exceptions are the
//! user's own annotation classes and some of the JVM's, which are only hints. Others may be macros or add members.

use std::rc::Rc;

use ferritic_source::Span;

use crate::error::{Error, NameError, NameKind, Unsupported};
use crate::syntax::{self, ExprKind, Literal, Modifier, Modifiers, Name};
use crate::tree::{Annotation, Annotations, ClassId, FunctionId, FunctionKind, Intrinsic, LibraryClass, Owner};
use crate::typer::symbols::{
    ClassSymbol, FunctionSymbol, ScopeId, ScopeKind, TermSymbol, TypeSymbol, depends_on_itself,
};
use crate::typer::{Typed, Typer, error};

/// Annotations that a definition also takes from the class, object or function around it.
const INHERITED: [Annotation; 5] =
    [Annotation::Ignore, Annotation::Library, Annotation::DropVcs, Annotation::Wrapping, Annotation::Ghost];

/// The annotations of the JVM that the library lacks and that change no meaning, by package.
const HINTS: [(&str, &[&str]); 5] = [
    ("java.lang", &["Deprecated", "FunctionalInterface", "Override", "SafeVarargs", "SuppressWarnings"]),
    ("scala", &["deprecatedInheritance", "deprecatedOverriding"]),
    (
        "scala.annotation",
        &[
            "constructorOnly",
            "implicitAmbiguous",
            "migration",
            "publicInBinary",
            "showAsInfix",
            "strictfp",
            "unspecialized",
            "varargs",
        ],
    ),
    ("scala.annotation.meta", &["field", "getter", "param", "setter"]),
    ("scala.annotation.unchecked", &["uncheckedVariance"]),
];

impl<'a> Typer<'a> {
    /// What the annotation means to verification, or `None` if it is only a hint for scalac.
    pub(in crate::typer) fn resolve_annotation(
        &mut self,
        annotation: &syntax::Annotation,
        scope: ScopeId,
    ) -> Typed<Option<Annotation>> {
        let written = &annotation.path[annotation.path.len() - 1];
        let meaning = match self.type_name(&annotation.path, scope) {
            Ok((meaning, _)) => meaning,
            Err(_) if self.is_hint(&annotation.path, scope) => return Ok(None),
            Err(mut unknown) => {
                if let Error::Name(NameError::Unknown { kind: kind @ NameKind::Type, .. }) = &mut unknown.problem {
                    *kind = NameKind::Annotation;
                }
                return Err(unknown);
            }
        };
        if let TypeSymbol::Class(class) = meaning
            && !self.files.is_embedded(self.symbols.class(class).syntax.span.file)
            && self
                .classes_of(&self.symbols.own_type(class))
                .into_iter()
                .any(|base| self.symbols.is_library_class(base, LibraryClass::Annotation))
        {
            return Ok(None);
        }
        if let TypeSymbol::Class(class) = meaning
            && self.files.is_embedded(self.symbols.class(class).syntax.span.file)
        {
            let name = self.symbols.class_name(class);
            let is_top_level = self.scopes[self.symbols.class(class).outer].class.is_none();
            match self.package_path(self.symbols.class(class).outer) {
                ["stainless", "annotation"] if !is_top_level => return Ok(None),
                ["stainless", "annotation"] if let Ok(known) = name.parse() => return Ok(Some(known)),
                ["scala"] if name == "main" => return Ok(Some(Annotation::Main)),
                ["scala", ..] if name == "static" => return error(annotation.span, Unsupported::StaticMember),
                ["scala", ..] if name == "targetName" && !annotation.args.iter().all(is_plain_name) => {
                    return error(annotation.span, Unsupported::TargetName);
                }
                ["scala", ..] => return Ok((name == "inline").then_some(Annotation::Inline)),
                _ => {}
            }
        }
        error(annotation.span, NameError::NotAnAnnotation { name: written.text.clone() })
    }

    /// A path that cannot be resolved, with that of the import which names its first part.
    pub(in crate::typer) fn full_path<'p>(&'p self, path: &'p [Name], scope: ScopeId) -> Vec<&'p str> {
        let mut imports = self.scopes.outwards(scope).filter_map(|scope| match self.scopes[scope].kind {
            ScopeKind::Import(import, _) => Some(import),
            _ => None,
        });
        let start = imports.find_map(|import| imported_path(import, &path[0])).unwrap_or_else(|| vec![&path[0]]);
        start.into_iter().chain(&path[1..]).map(|name| name.text.as_str()).collect()
    }

    /// Whether a name that cannot be resolved is among the [`HINTS`].
    fn is_hint(&self, path: &[Name], scope: ScopeId) -> bool {
        let mut names = self.full_path(path, scope);
        names.retain(|&name| name != "_root_");
        let name = names.pop().unwrap_or_default();
        let written = names.join(".");
        HINTS.iter().any(|(package, hints)| {
            hints.contains(&name)
                && matches!(package.strip_suffix(&written), Some("" | "scala" | "scala." | "java.lang"))
        })
    }

    pub(in crate::typer) fn resolve_annotations(
        &mut self,
        modifiers: &Modifiers,
        scope: ScopeId,
    ) -> Typed<Annotations> {
        let mut resolved = Annotations::default();
        let mut unknown = None;
        for annotation in &modifiers.annotations {
            if annotation.path[0].text == "primitive"
                && self.files.is_embedded(annotation.span.file)
                && let Some(ExprKind::Literal(Literal::String(name))) = annotation.args.first().map(|arg| &arg.kind)
            {
                let name = String::from_utf16_lossy(name);
                let Ok(intrinsic) = name.parse() else {
                    return error(annotation.span, NameError::UnknownIntrinsic { name });
                };
                resolved.intrinsic = Some(intrinsic);
                continue;
            }
            match self.resolve_annotation(annotation, scope) {
                Ok(Some(known)) => resolved.add(known),
                Ok(None) => {}
                Err(error) => unknown = unknown.or(Some(error)),
            }
        }
        if modifiers.has(Modifier::Inline) {
            resolved.add(Annotation::Inline);
        }
        match unknown {
            // An ignored definition may have any annotation.
            Some(error) if !resolved.has(Annotation::Ignore) => Err(error),
            _ => Ok(resolved),
        }
    }

    fn definition_annotations(&mut self, modifiers: &Modifiers, outer: ScopeId) -> Typed<Rc<Annotations>> {
        let around = match (self.scopes[outer].function, self.scopes[outer].class) {
            (Some(function), _) => self.function_annotations(function)?,
            (_, Some(class)) => self.class_annotations(class)?,
            _ => Rc::default(),
        };
        if around.has(Annotation::Ignore) {
            return Ok(around);
        }
        let mut annotations = self.resolve_annotations(modifiers, outer)?;
        annotations.inherit(&around, &INHERITED);
        let is_member = self.scopes[outer].function.is_none();
        if is_member {
            annotations.inherit(&around, &[Annotation::Extern]);
        }
        Ok(Rc::new(annotations))
    }

    pub(in crate::typer) fn function_annotations(&mut self, id: FunctionId) -> Typed<Rc<Annotations>> {
        let &FunctionSymbol { syntax, outer, owner, .. } = self.symbols.function(id);
        self.compute_once(
            |typer| &mut typer.symbols.function_mut(id).annotations,
            outer,
            depends_on_itself(&syntax.name),
            |typer| {
                let mut annotations = typer.definition_annotations(&syntax.modifiers, outer)?;
                let is_inline = syntax.kind == FunctionKind::Def && syntax.modifiers.has(Modifier::Inline);
                // In an ignored object, it has that object's annotations and none of its own.
                let has_own_ignore = annotations.has(Annotation::Ignore) && annotations.has(Annotation::Inline);
                // The JVM calls these of a case class unasked, and they need no `override`.
                let is_called_unasked = syntax.name.text == "canEqual" || syntax.name.text.starts_with("product");
                let has_known_calls = match owner {
                    Owner::Static { .. } => true,
                    Owner::Class(_) => {
                        syntax.body.is_some() && !syntax.modifiers.has(Modifier::Override) && !is_called_unasked
                    }
                    Owner::Local => false,
                };
                if is_inline && has_known_calls && (has_own_ignore || typer.files.is_embedded(syntax.span.file)) {
                    let annotations = Rc::make_mut(&mut annotations);
                    annotations.remove(Annotation::Ignore);
                    annotations.add(Annotation::Expanded);
                }
                Ok(annotations)
            },
        )
    }

    pub(in crate::typer) fn class_annotations(&mut self, id: ClassId) -> Typed<Rc<Annotations>> {
        let &ClassSymbol { syntax, outer, .. } = self.symbols.class(id);
        self.compute_once(
            |typer| &mut typer.symbols.class_mut(id).annotations,
            outer,
            depends_on_itself(&syntax.name),
            |typer| typer.definition_annotations(&syntax.modifiers, outer),
        )
    }

    pub(in crate::typer) fn is_ignored(&mut self, term: TermSymbol) -> bool {
        let annotations = match term {
            TermSymbol::Function(function) => self.function_annotations(function),
            TermSymbol::Object(class) | TermSymbol::Constructor(class) => self.class_annotations(class),
            _ => return false,
        };
        annotations.is_ok_and(|annotations| annotations.has(Annotation::Ignore))
    }

    pub(in crate::typer) fn refuse_ignored(&mut self, term: TermSymbol, span: Span) -> Typed<()> {
        if self.is_ignored(term) {
            return error(span, NameError::Ignored { name: self.symbols.term_name(term).to_string() });
        }
        Ok(())
    }

    pub(in crate::typer) fn intrinsic(&mut self, term: TermSymbol) -> Option<Intrinsic> {
        let TermSymbol::Function(function) = term else { return None };
        self.function_annotations(function).ok()?.intrinsic
    }

    /// A library definition that never reaches the tree: an annotation, or a declaration that stands for syntax.
    pub(in crate::typer) fn is_syntax_only(&mut self, term: TermSymbol) -> bool {
        let (annotations, outer) = match term {
            TermSymbol::Function(function) => {
                (self.function_annotations(function), self.symbols.function(function).outer)
            }
            TermSymbol::Constructor(class) => (self.class_annotations(class), self.symbols.class(class).outer),
            _ => return false,
        };

        matches!(self.package_path(outer), ["scala" | "stainless", "annotation", ..])
            || annotations.is_ok_and(|found| matches!(found.intrinsic, Some(Intrinsic::Marker | Intrinsic::Syntax(_))))
    }
}

/// Whether it is a string that cannot be a name which scalac makes up, and so override a generated member.
fn is_plain_name(name: &syntax::Expr) -> bool {
    matches!(&name.kind, ExprKind::Literal(Literal::String(units)) if !units.contains(&u16::from(b'$')))
}

/// The path for which `name` stands, if the import names it.
fn imported_path<'i>(import: &'i syntax::Import, name: &Name) -> Option<Vec<&'i Name>> {
    let is_named = |renamed: &Option<Name>| renamed.as_ref().is_some_and(|renamed| renamed.text == name.text);
    let (original, _) = import.selectors.iter().find(|(_, renamed)| is_named(renamed))?;
    Some(import.path.iter().chain([original]).collect())
}
