//! Finds the members that Scala adds to numbers, strings, arrays and options by converting them to a wrapper.
//!
//! The library has them as extension methods, in an object for each type. That object is loaded only for a name that
//! the wrapper has on the JVM, and only where no extension or conversion of the program comes first.

use super::FoundTerms;
use super::jvm::class_has;
use crate::tree::{Expr, ExprKind, LibraryClass, Type};
use crate::typer::symbols::Prefix;
use crate::typer::{Site, Typed, Typer};

impl Typer<'_> {
    /// Whether the type has the member on the JVM through a standard conversion.
    pub(in crate::typer) fn is_added_on_jvm(&mut self, ty: &Type, name: &str) -> bool {
        self.wrapper_of(ty).is_some_and(|(_, classes)| classes.iter().any(|class| class_has(class, name)))
    }

    /// The extension methods that stand for such a member, or for one of `String` or `BigInt` itself.
    pub(in crate::typer) fn wrapper_member(&mut self, ty: &Type, name: &str, site: Site) -> Typed<Option<FoundTerms>> {
        let is_real = self.is_added_on_jvm(ty, name) || self.has_jvm_member(ty, name);
        let Some((object, _)) = self.wrapper_of(ty).filter(|_| is_real) else { return Ok(None) };
        let object = self.library_class(object);
        let holder = Expr::of(ExprKind::New(Vec::new()), self.symbols.own_type(object), site.span);
        self.term_member(&Prefix::Value(holder), name, site)
    }

    /// The library's object for a type, and the classes of the JVM whose members the type gains.
    fn wrapper_of(&mut self, ty: &Type) -> Option<(LibraryClass, &'static [&'static str])> {
        Some(match *ty {
            Type::INT => (LibraryClass::RichInt, &["RichInt"]),
            Type::LONG => (LibraryClass::RichLong, &["RichLong"]),
            Type::Char => (LibraryClass::RichChar, &["RichChar"]),
            Type::Double => (LibraryClass::RichDouble, &["RichDouble"]),
            Type::Boolean => (LibraryClass::RichBoolean, &["RichBoolean"]),
            Type::BigInt => (LibraryClass::RichBigInt, &[]),
            Type::String => (LibraryClass::StringOps, &["StringOps", "Iterable", "Seq"]),
            Type::Class(..) if self.is_array(ty) => (LibraryClass::ArrayOps, &["ArrayOps"]),
            Type::Class(..) if self.is_a(ty, LibraryClass::Option) => (LibraryClass::OptionOps, &["Iterable"]),
            _ => return None,
        })
    }

    /// Whether the value is a collection that Scala takes for a function of that shape, as the library does not.
    pub(in crate::typer) fn is_function_on_jvm(&mut self, value: &Type, param: &Type) -> bool {
        matches!(self.resolve_head(param), Type::Function(taken, _) if taken.len() == 1)
            && self.is_a(value, LibraryClass::Iterable)
            && self.has_jvm_member(value, "andThen")
    }

    /// Whether the type's class is the known one, or extends it.
    pub(in crate::typer) fn is_a(&mut self, ty: &Type, known: LibraryClass) -> bool {
        self.classes_of(ty).into_iter().any(|class| self.symbols.is_library_class(class, known))
    }
}
