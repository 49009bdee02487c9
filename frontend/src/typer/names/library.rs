//! Recognises and finds the library's definitions that the typer or a later stage knows by identity.

use strum::VariantArray;

use crate::syntax::{self, ClassForm};
use crate::tree::{ClassId, FunctionId, LibraryClass, LibraryFunction, LibraryPath};
use crate::typer::Typer;
use crate::typer::symbols::{PackageId, ScopeId, Term};

impl Typer<'_> {
    /// Which of the known classes is being entered in `scope`, if any.
    pub(super) fn recognise_class(&self, class: &syntax::Class, scope: ScopeId) -> Option<LibraryClass> {
        if !self.is_embedded(class.span.file) {
            return None;
        }
        let qualified_name = self.qualify(&class.name, scope);
        let is_object = class.form == ClassForm::Object;
        let mut candidates = LibraryClass::VARIANTS.iter().copied();
        candidates.find(|known| known.is_object() == is_object && self.is_at(known.path(), &qualified_name, scope))
    }

    /// Which of the known functions is being entered in `scope`, if any.
    pub(super) fn recognise_function(&self, function: &syntax::Function, scope: ScopeId) -> Option<LibraryFunction> {
        if !self.is_embedded(function.span.file) {
            return None;
        }
        let qualified_name = self.qualify(&function.name, scope);
        LibraryFunction::VARIANTS.iter().copied().find(|known| self.is_at(known.path(), &qualified_name, scope))
    }

    fn is_at(&self, path: LibraryPath, qualified_name: &str, scope: ScopeId) -> bool {
        path.qualified_name == qualified_name && path.package == self.package_path(scope)
    }

    pub(in crate::typer) fn is_library_class(&self, class: ClassId, known: LibraryClass) -> bool {
        self.class(class).known == Some(known)
    }

    pub(in crate::typer) fn library_class(&mut self, known: LibraryClass) -> ClassId {
        self.load_path(known.path());
        let position = self.classes.iter().position(|class| class.known == Some(known));
        ClassId(position.expect("the library defines each known class") as u32)
    }

    pub(in crate::typer) fn library_function(&mut self, known: LibraryFunction) -> FunctionId {
        self.load_path(known.path());
        let position = self.functions.iter().position(|function| function.known == Some(known));
        FunctionId(position.expect("the library defines each known function") as u32)
    }

    /// The library's companion of a built-in type, such as `scala.Int`.
    pub(in crate::typer) fn built_in_companion(&mut self, name: &str) -> Option<ClassId> {
        let terms = self.open_package(PackageId::SCALA, name).terms.get(name)?.clone();
        terms.into_iter().find_map(|term| match term {
            Term::Object(object) if self.is_embedded(self.class(object).syntax.span.file) => Some(object),
            _ => None,
        })
    }

    fn load_path(&mut self, path: LibraryPath) {
        let package = path.package.iter().fold(PackageId::ROOT, |outer, name| self.subpackage(outer, name));
        let top_level_name = path.qualified_name.split('.').next().unwrap_or_default();
        self.open_package(package, top_level_name);
    }
}
