//! Enters the files of the embedded library as names in them are needed, and finds its known definitions.
//!
//! Most programs use a few of the library's files, and parsing the rest would take longer than verifying them.
//! A known definition is marked with its [`LibraryClass`] or [`LibraryFunction`] when it is entered.

use strum::VariantArray;

use super::Container;
use crate::error::from_syntax;
use crate::library;
use crate::syntax::{self, ClassForm};
use crate::tree::{ClassId, FunctionId, LibraryClass, LibraryFunction, LibraryPath, Type};
use crate::typer::Typer;
use crate::typer::symbols::{Members, PackageId, ScopeId, ScopeKind, TermSymbol};

impl<'a> Typer<'a> {
    /// Makes the members of `Predef` visible in every file.
    pub(in crate::typer) fn import_predef(&mut self) {
        let predef = self.library_class(LibraryClass::Predef);
        self.scopes[ScopeId::ROOT].kind = ScopeKind::Class(predef);
    }

    /// The members of a package, with every library file entered that could define `name` in it.
    pub(in crate::typer) fn open_package(&mut self, package: PackageId, name: &str) -> &Members<'a> {
        let may_define = |&file: &usize| library::FILES[file].may_define(name);
        while let Some(position) = self.symbols.package(package).unloaded.iter().position(may_define) {
            let file = self.symbols.package_mut(package).unloaded.remove(position);
            self.enter_library_file(file);
        }
        &self.symbols.package(package).members
    }

    /// `index` is a position in [`library::FILES`].
    pub(in crate::typer) fn enter_library_file(&mut self, index: usize) {
        match self.files.parse_library_file(index) {
            Ok(statements) => {
                self.enter_statements(statements, Container::Package(PackageId::ROOT), ScopeId::ROOT);
            }
            Err(errors) => {
                for error in errors {
                    self.log.report(from_syntax(error));
                }
            }
        }
    }

    /// Which of the known classes is being entered in `scope`, if any.
    pub(super) fn recognise_class(&self, class: &syntax::Class, scope: ScopeId) -> Option<LibraryClass> {
        if !self.files.is_embedded(class.span.file) {
            return None;
        }
        let qualified_name = self.qualify(&class.name, scope);
        let is_object = class.form == ClassForm::Object;
        let mut candidates = LibraryClass::VARIANTS.iter().copied();
        candidates.find(|known| known.is_object() == is_object && self.is_at(known.path(), &qualified_name, scope))
    }

    /// Which of the known functions is being entered in `scope`, if any.
    pub(super) fn recognise_function(&self, function: &syntax::Function, scope: ScopeId) -> Option<LibraryFunction> {
        if !self.files.is_embedded(function.span.file) {
            return None;
        }
        let qualified_name = self.qualify(&function.name, scope);
        let known = LibraryFunction::VARIANTS.iter().copied().find(|it| self.is_at(it.path(), &qualified_name, scope));
        // Of the overloads of `Array.fill`, it is the primitive.
        known.filter(|&known| known != LibraryFunction::ArrayFill || function.body.is_none())
    }

    fn is_at(&self, path: LibraryPath, qualified_name: &str, scope: ScopeId) -> bool {
        path.qualified_name == qualified_name && path.package == self.package_path(scope)
    }

    pub(in crate::typer) fn library_class(&mut self, known: LibraryClass) -> ClassId {
        self.load_path(known.path());
        self.symbols.known_class(known).expect("the library defines each known class")
    }

    /// A known class with one type argument.
    pub(in crate::typer) fn library_type(&mut self, known: LibraryClass, argument: &Type) -> Type {
        Type::Class(self.library_class(known), vec![argument.clone()])
    }

    /// Whether it is one of Scala's collections, or `Option`.
    pub(in crate::typer) fn is_collection_class(&mut self, class: ClassId) -> bool {
        self.is_jvm_class(class) && self.is_a(&self.symbols.own_type(class), LibraryClass::IterableOnce)
    }

    pub(in crate::typer) fn library_function(&mut self, known: LibraryFunction) -> FunctionId {
        self.load_path(known.path());
        self.symbols.known_function(known).expect("the library defines each known function")
    }

    /// The library's companion of a built-in type, such as `scala.Int`.
    pub(in crate::typer) fn built_in_companion(&mut self, name: &str) -> Option<ClassId> {
        let terms = self.open_package(PackageId::SCALA, name).terms_named(name);
        let mut objects = terms.into_iter().filter_map(TermSymbol::as_object);
        objects.find(|&object| self.files.is_embedded(self.symbols.class(object).syntax.span.file))
    }

    fn load_path(&mut self, path: LibraryPath) {
        let package = self.symbols.package_at(path.package);
        let top_level_name = path.qualified_name.split('.').next().unwrap_or_default();
        self.open_package(package, top_level_name);
    }
}

#[cfg(test)]
mod tests {
    use ferritic_source::Sources;
    use strum::VariantArray;
    use typed_arena::Arena;

    use crate::tree::{LibraryClass, LibraryFunction};
    use crate::typer::Typer;
    use crate::typer::state::{Roots, SourceFiles};

    #[test]
    fn each_known_definition_is_in_the_library_once() {
        let mut sources = Sources::default();
        let arena = Arena::new();
        let mut typer = Typer::new(SourceFiles::new(&mut sources, &arena, Roots::UserCode, Vec::new()));
        for &known in LibraryClass::VARIANTS {
            let found = typer.library_class(known);
            let marked = typer.symbols.class_ids().filter(|&id| typer.symbols.class(id).known == Some(known));
            assert_eq!(marked.collect::<Vec<_>>(), [found], "{known:?}");
        }
        for &known in LibraryFunction::VARIANTS {
            let found = typer.library_function(known);
            let marked = typer.symbols.function_ids().filter(|&id| typer.symbols.function(id).known == Some(known));
            let overloads =
                if matches!(known, LibraryFunction::Println | LibraryFunction::StdOutPrintln) { 2 } else { 1 };
            let marked: Vec<_> = marked.collect();
            assert!(marked.contains(&found) && marked.len() == overloads, "{known:?}: {marked:?}");
        }
    }
}
