//! Guards the calls of Scala's collections, whose signatures in the library are not quite those on the JVM.
//!
//! The real classes have more overloads, and their results have more classes, such as `Range.Inclusive`.

use crate::tree::walk::nested_types;
use crate::tree::{LibraryClass, Type};
use crate::typer::Typer;
use crate::typer::symbols::TermSymbol;
use crate::typer::types::Actual;

/// The methods that have no overload with more parameters, so that scalac too makes a tuple of several arguments.
const TUPLING: [&str; 21] = [
    ":+",
    "add",
    "addOne",
    "appended",
    "apply",
    "contains",
    "excl",
    "fold",
    "foldLeft",
    "foldRight",
    "get",
    "getOrElse",
    "incl",
    "isDefinedAt",
    "prepended",
    "remove",
    "removed",
    "scanLeft",
    "scanRight",
    "toLeft",
    "toRight",
];

impl Typer<'_> {
    /// Whether it is a method of a collection or an array that may have an overload for several arguments.
    pub(super) fn may_take_several_on_jvm(&mut self, term: TermSymbol) -> bool {
        let TermSymbol::Function(function) = term else { return false };
        if self.is_users_term(term) || TUPLING.contains(&self.symbols.term_name(term)) {
            return false;
        }
        let owners: Vec<_> = self.enclosing_classes(self.symbols.function(function).outer).collect();
        owners.into_iter().any(|class| {
            self.symbols.is_library_class(class, LibraryClass::ArrayOps) || self.is_collection_class(class)
        })
    }

    /// Notes each collection in the result of a library method as inexact, unless scalac is known to have its class.
    pub(super) fn note_inexact_collections(&mut self, result: &Type) {
        use LibraryClass as C;
        for part in nested_types(result) {
            let Type::Class(class, _) = *part else { continue };
            let exact = [C::List, C::Vector, C::Option, C::Set, C::Map, C::Iterator];
            if self.is_collection_class(class) && !exact.into_iter().any(|known| self.is_a(part, known)) {
                self.note_actual(part, Actual::Below);
            }
        }
    }
}
