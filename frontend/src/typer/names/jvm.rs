//! Knows the names that exist on the JVM but not in the embedded library.
//!
//! Such a name still takes part in scalac's resolution. `BigInt` has a `gcd`, so an extension of that name is never
//! used, and `import java.lang.Integer._` hides an outer `signum`. Where one could win, the use is refused.

use std::sync::LazyLock;

use crate::error::Unsupported;
use crate::library;
use crate::syntax::{Import, Modifier};
use crate::tree::{ClassId, Collection, Expr, Intrinsic, LibraryClass, Type};
use crate::typer::expressions::{built_in, selector_position};
use crate::typer::symbols::{Lazy, Prefix, ScopeId, ScopeKind};
use crate::typer::{Site, Typed, Typer, error};

const OF_ANY: &str = "## getClass hashCode nn";
const OF_ANY_REF: &str = "eq ne notify notifyAll synchronized wait";
const OF_PRODUCT: &str =
    "canEqual productArity productElement productElementName productElementNames productIterator productPrefix";
const OF_BIG_INT: &str = "& &~ /% << >> ^ | abs bigInteger bitCount bitLength byteValue charValue clearBit compare \
    compareTo doubleValue flipBit floatValue gcd intValue isProbablePrime isValidByte isValidChar isValidDouble \
    isValidFloat isValidInt isValidLong isValidShort isWhole longValue lowestSetBit max min modInverse modPow pow \
    setBit shortValue sign signum testBit to toByteArray unary_~ underlying until";
/// The members of `BigInt` that take one `Int`.
const OF_BIG_INT_WITH_INT: &str = "<< >> clearBit flipBit isProbablePrime pow setBit testBit";
const OF_STRING: &str = "charAt chars codePointAt codePointBefore codePointCount codePoints compareTo \
    compareToIgnoreCase concat contains contentEquals describeConstable endsWith equalsIgnoreCase formatted getBytes \
    getChars indent indexOf intern isBlank isEmpty lastIndexOf length lines matches offsetByCodePoints regionMatches \
    repeat replace replaceAll replaceFirst resolveConstantDesc split startsWith strip stripIndent stripLeading \
    stripTrailing subSequence substring toCharArray toLowerCase toUpperCase transform translateEscapes trim";
const OF_TUPLE: &str =
    "*: ++ :* apply copy drop head init last map reverse size splitAt tail take toArray toIArray toList zip";
const OF_CONVERSION: &str = "andThen compose convert";
const OF_ARRAY: &str = "apply clone length update";
const OF_THROWABLE: &str = "addSuppressed fillInStackTrace getCause getLocalizedMessage getMessage getStackTrace \
    getSuppressed initCause printStackTrace setStackTrace";

/// The terms of `scala` and `Predef` that a class may be named like.
const OF_EVERY_FILE: &str = "#:: +: :+ :: BigDecimal CanEqual Console Either Equiv Fractional Function IArray IndexedSeq \
    Integral Iterable Iterator LazyList Left List Manifest Map Nil NoManifest None NonEmptyTuple Numeric Option Ordered \
    Ordering PartialFunction Proxy Range Responder Right Selectable Seq Set Some Specializable Stream StringBuilder \
    StringContext Symbol Traversable Tuple Unit ValueOf Vector";

/// The packages and objects on record that have implicits.
const WITH_IMPLICITS: [&str; 3] = ["scala.concurrent.duration", "scala.jdk.CollectionConverters", "scala.math.BigInt"];

/// Each line has a package or an object, and then its members.
const IMPORTS: &str = include_str!("jvm_imports.txt");

/// Each line has a class of Scala's library, and then its members.
const MEMBERS: &str = include_str!("jvm_members.txt");

fn lists(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

/// The members that scalac gives a case class or an enum, whatever its parents define. `canEqual` is modelled.
pub fn product_members() -> impl Iterator<Item = &'static str> {
    OF_PRODUCT.split(' ').filter(|&name| name != "canEqual")
}

pub fn takes_one_int(ty: &Type, name: &str) -> bool {
    *ty == Type::BigInt && lists(OF_BIG_INT_WITH_INT, name)
}

/// The members of the package or object, if they are on record. The path may start inside `scala` or `java.lang`.
fn members_of(path: &str) -> Option<&'static str> {
    static RECORDS: LazyLock<Vec<(&str, &str)>> =
        LazyLock::new(|| IMPORTS.lines().filter_map(|line| line.split_once(' ')).collect());
    let is_at_path = |full: &str| matches!(full.strip_suffix(path), Some("" | "scala." | "java.lang." | "scala.math."));
    RECORDS.iter().find(|(full, _)| is_at_path(full)).map(|(_, members)| *members)
}

/// Whether the package or object at the path is known to have the member on the JVM.
pub fn is_on_record(path: &str, name: &str) -> bool {
    members_of(path).is_some_and(|members| lists(members, name))
}

/// Whether the class of Scala's library has the member, apart from those that a recorded parent has.
pub(super) fn class_has(class: &str, name: &str) -> bool {
    MEMBERS.lines().filter_map(|line| line.strip_prefix(class)?.strip_prefix(' ')).any(|members| lists(members, name))
}

/// Whether a wildcard import brings in a name that the typer cannot see.
#[derive(PartialEq)]
enum UnseenName {
    Absent,
    Possible,
    Present,
}

impl Typer<'_> {
    /// Whether the type has a member of that name on the JVM, apart from the built-in operations and what the
    /// program defines. What `Predef` adds by conversions, such as `max` on an `Int`, is no member.
    pub(in crate::typer) fn has_jvm_member(&mut self, ty: &Type, name: &str) -> bool {
        let is_own = match ty {
            Type::BigInt => lists(OF_BIG_INT, name),
            Type::String => lists(OF_STRING, name),
            Type::Tuple(parts) => {
                lists(OF_TUPLE, name) || lists(OF_PRODUCT, name) || parts.len() == 2 && name == "swap"
            }
            Type::Function(params, _) if params.len() == 1 => lists("andThen compose", name),
            Type::Function(params, _) => !params.is_empty() && lists("curried tupled", name),
            Type::Class(..) if self.is_array(ty) => lists(OF_ARRAY, name),
            Type::Class(..) => self.classes_of(ty).into_iter().any(|class| self.passes_on_member(class, name)),
            _ => return lists(OF_ANY, name),
        };
        is_own || lists(OF_ANY, name) || lists(OF_ANY_REF, name)
    }

    /// Whether a value of the type may have such a member, where the tree does not tell for sure.
    pub(in crate::typer) fn may_have_jvm_member(&mut self, ty: &Type, name: &str, scope: ScopeId) -> bool {
        let Type::Class(class, _) = *ty else {
            // It may have been written as `AnyRef` or `Product`.
            return matches!(ty, Type::Any | Type::Param(_)) && (lists(OF_ANY_REF, name) || lists(OF_PRODUCT, name));
        };
        let symbol = self.symbols.class(class);
        if symbol.is_object && matches!(self.package_path(symbol.outer), ["scala" | "java", ..]) {
            return true;
        }
        if name == "unapply" && symbol.is_object && symbol.companion.is_some_and(|class| self.symbols.is_case(class)) {
            return true;
        }
        let getters = name.strip_suffix("_=").and_then(|getter| self.terms_of(ty, getter, scope).ok());
        getters.into_iter().flatten().any(|term| self.symbols.modifiers(term).is_some_and(|it| it.has(Modifier::Var)))
    }

    pub(in crate::typer) fn is_array(&mut self, ty: &Type) -> bool {
        let Type::Class(class, _) = *ty else { return false };
        let array = Some(Intrinsic::Collection(Collection::Array));
        self.class_annotations(class).is_ok_and(|annotations| annotations.intrinsic == array)
    }

    /// Whether scalac generates the member for the class, or the class has it from a parent on the JVM.
    fn passes_on_member(&self, class: ClassId, name: &str) -> bool {
        let symbol = self.symbols.class(class);
        if self.is_jvm_class(class) {
            let package = if self.package_path(symbol.outer).ends_with(&["mutable"]) { "mutable." } else { "" };
            let form = if symbol.is_object { "$" } else { "" };
            if class_has(&format!("{package}{}{form}", symbol.qualified_name), name) {
                return true;
            }
        }
        let is_enum = |class: ClassId| self.symbols.class(class).syntax.modifiers.has(Modifier::Enum);
        if self.symbols.is_case(class) {
            let fields = symbol.syntax.params.first().map_or(0, |list| list.params.len());
            return lists(OF_PRODUCT, name) || selector_position(name).is_some_and(|position| position < fields);
        }
        match (symbol.known, symbol.companion) {
            (Some(LibraryClass::Throwable), _) => lists(OF_THROWABLE, name),
            (Some(LibraryClass::Conversion), _) => lists(OF_CONVERSION, name),
            (_, Some(companion)) if symbol.is_object && is_enum(companion) => lists("fromOrdinal valueOf values", name),
            (_, Some(companion)) if symbol.is_object && self.symbols.is_case(companion) => name == "fromProduct",
            _ if is_enum(class) => name == "ordinal" || lists(OF_PRODUCT, name),
            _ if self.is_jvm_class(class) => false,
            _ => !symbol.syntax.parents.is_empty() && lists(OF_PRODUCT, name),
        }
    }

    /// Refuses a name that was found in the scope `found`, if a class in between has a member of that name on the JVM.
    pub(super) fn refuse_hiding_member(&mut self, name: &str, found: ScopeId, site: Site) -> Typed<()> {
        let mut next = Some(site.scope);
        while let Some(scope) = next.filter(|&scope| scope != found) {
            next = self.scopes[scope].parent;
            let ScopeKind::Class(class) = self.scopes[scope].kind else { continue };
            if lists("clone equals finalize toString", name) || self.has_jvm_member(&self.symbols.own_type(class), name)
            {
                return error(site.span, Unsupported::JvmMember { name: name.to_string() });
            }
        }
        Ok(())
    }

    /// Refuses a name that is weakly bound in the scope `found`, if an import from the JVM further in may hide it.
    ///
    /// Imports side by side do not hide each other: scalac rejects a name that two of them have. The names that every
    /// file sees, such as `Int`, are taken to be hidden only by an import that is known to have them.
    pub(super) fn refuse_hiding_import(&mut self, name: &str, found: ScopeId, site: Site) -> Typed<()> {
        let mut hiding = None;
        let mut next = Some(site.scope);
        while let Some(scope) = next.filter(|&scope| scope != found) {
            next = self.scopes[scope].parent;
            let ScopeKind::Import(import, _) = self.scopes[scope].kind else { continue };
            if !import.wildcard || import.selectors.iter().any(|(original, _)| original.text == name) {
                continue;
            }
            let is_import = |outer: ScopeId| matches!(self.scopes[outer].kind, ScopeKind::Import(..));
            if self.scopes.outwards(scope).take_while(|&outer| outer >= found).all(is_import) {
                break;
            }
            match self.unseen_name(scope, import, name, site) {
                UnseenName::Present => hiding = Some(import),
                UnseenName::Possible if found > ScopeId::ROOT => hiding = Some(import),
                UnseenName::Possible | UnseenName::Absent => {}
            }
        }
        match hiding {
            Some(import) => {
                error(site.span, Unsupported::HiddenByImport { name: name.to_string(), path: written_path(import) })
            }
            None => Ok(()),
        }
    }

    /// Refuses a name that the typer finds nowhere but as a constructor proxy, if the JVM has a term of that name.
    pub(super) fn refuse_jvm_namesake(&mut self, name: &str, site: Site) -> Typed<()> {
        if lists(OF_EVERY_FILE, name) || members_of("java.lang").is_some_and(|members| lists(members, name)) {
            return error(site.span, Unsupported::ClassNameAsValue { name: name.to_string() });
        }
        self.refuse_hiding_import(name, ScopeId::ROOT, site)
    }

    /// Refuses a name that the wildcard of an export may take from an object of the JVM.
    pub(super) fn refuse_unseen_export(
        &mut self,
        clause: ScopeId,
        export: &Import,
        name: &str,
        site: Site,
    ) -> Typed<()> {
        let is_from_jvm = matches!(
            self.import_prefix(clause, site.span),
            Ok(Prefix::Value(Expr { ty: Type::Class(class, _), .. })) if self.is_jvm_class(class)
        );
        if is_from_jvm && self.unseen_name(clause, export, name, site) != UnseenName::Absent {
            return error(
                site.span,
                Unsupported::HiddenByImport { name: name.to_string(), path: written_path(export) },
            );
        }
        Ok(())
    }

    /// Whether the class stands for one of Scala or Java, of whose members the library has only some.
    pub(in crate::typer) fn is_jvm_class(&self, class: ClassId) -> bool {
        let symbol = self.symbols.class(class);
        self.files.is_embedded(symbol.syntax.span.file)
            && matches!(self.package_path(symbol.outer), ["scala" | "java", ..])
    }

    /// Whether the import may bring in implicits that the library lacks. Java has none.
    pub(super) fn may_import_unseen_implicits(&mut self, clause: ScopeId, import: &Import, site: Site) -> bool {
        if self.files.is_embedded(site.span.file) {
            return false;
        }
        let path = written_path(import);
        let is_at = |full: &str| matches!(full.strip_suffix(&path), Some("" | "scala." | "scala.math."));
        match self.import_prefix(clause, site.span) {
            Ok(Prefix::Value(Expr { ty: Type::Class(class, _), .. }))
                if !self.files.is_embedded(self.symbols.class(class).syntax.span.file) =>
            {
                false
            }
            _ if WITH_IMPLICITS.into_iter().any(is_at) => true,
            Ok(_) => false,
            Err(_) => {
                members_of(&path).is_none()
                    && !path
                        .split('.')
                        .any(|part| matches!(part, "java" | "javax" | "stainless" | "language" | "annotation"))
            }
        }
    }

    fn unseen_name(&mut self, clause: ScopeId, import: &Import, name: &str, site: Site) -> UnseenName {
        let ScopeKind::Import(_, Lazy::Done(prefix)) = &self.scopes[clause].kind else { return UnseenName::Absent };
        let prefix = prefix.clone().ok();
        let is_from_jvm = match &prefix {
            Some(Prefix::Package(package)) => {
                let path = &self.symbols.package(*package).path[..];
                matches!(path, ["scala" | "java", ..])
                    && library::FILES.iter().any(|file| file.package.starts_with(path))
            }
            Some(Prefix::Value(_)) | None => true,
        };
        let path = match &prefix {
            Some(Prefix::Package(package)) => self.symbols.package(*package).path.join("."),
            Some(Prefix::Value(value)) => match value.ty {
                Type::Class(class, _) if self.is_jvm_class(class) => {
                    let symbol = self.symbols.class(class);
                    let full = format!("{}.{}", self.package_path(symbol.outer).join("."), symbol.qualified_name);
                    // The library has some objects of other packages in `scala`.
                    if members_of(&full).is_some() { full } else { symbol.qualified_name.clone() }
                }
                _ => {
                    let ty = self.widen(&value.ty);
                    let is_member = built_in(&ty, name).is_some() || self.has_jvm_member(&ty, name);
                    let is_unseen = is_member && !self.defines(&Prefix::Value(value.clone()), name, site);
                    return if is_unseen { UnseenName::Present } else { UnseenName::Absent };
                }
            },
            None => written_path(import),
        };
        match members_of(&path) {
            Some(members) if !lists(members, name) => UnseenName::Absent,
            Some(_) if prefix.as_ref().is_some_and(|prefix| self.defines(prefix, name, site)) => UnseenName::Absent,
            Some(_) => UnseenName::Present,
            None if !is_from_jvm || path.starts_with("stainless.") => UnseenName::Absent,
            // It is the object behind a package, which may define even a name that every file sees.
            None if path.ends_with(".package") => UnseenName::Present,
            None => UnseenName::Possible,
        }
    }
}

pub fn written_path(import: &Import) -> String {
    let names = import.path.iter().map(|name| name.text.as_str()).filter(|&name| name != "_root_");
    names.collect::<Vec<_>>().join(".")
}
