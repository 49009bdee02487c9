//! The packages, classes, functions and type aliases that have been entered, and what their syntax alone tells.
//!
//! Nothing here resolves a name or infers a type, so no method can fail or set off the typing of a definition.

use ferritic_source::Span;
use rustc_hash::FxHashMap;

use crate::library;
use crate::syntax::{self, ClassForm, Modifier, Modifiers};
use crate::tree::{ClassId, FunctionId, LibraryClass, LibraryFunction, Origin, Owner, Substitution, Type};
use crate::typer::symbols::{
    AliasId, AliasSymbol, ClassSymbol, FunctionSymbol, MarkerTrait, Package, PackageId, TermSymbol, TypeSymbol,
};

/// The names in the package `scala` that stand for a type of the tree, and so have no class in the library.
const BUILT_IN_TYPES: [(&str, Type); 13] = [
    ("Any", Type::Any),
    ("Nothing", Type::Nothing),
    ("Unit", Type::Unit),
    ("Boolean", Type::Boolean),
    ("Byte", Type::BYTE),
    ("Short", Type::SHORT),
    ("Int", Type::INT),
    ("Long", Type::LONG),
    ("Char", Type::Char),
    ("Float", Type::Float),
    ("Double", Type::Double),
    ("BigInt", Type::BigInt),
    ("String", Type::String),
];

const MARKER_TRAITS: [(&str, MarkerTrait); 6] = [
    ("AnyRef", MarkerTrait::OfAllValues),
    ("Object", MarkerTrait::OfAllValues),
    ("Matchable", MarkerTrait::OfAllValues),
    ("AnyVal", MarkerTrait::AnyVal),
    ("Product", MarkerTrait::OfSomeValues),
    ("Serializable", MarkerTrait::OfSomeValues),
];

/// An id is a position in one of these lists. Class and function ids stay valid in the finished tree, so no symbol is
/// ever removed.
pub struct SymbolTable<'a> {
    packages: Vec<Package<'a>>,
    classes: Vec<ClassSymbol<'a>>,
    functions: Vec<FunctionSymbol<'a>>,
    aliases: Vec<AliasSymbol<'a>>,
    known_classes: FxHashMap<LibraryClass, ClassId>,
    known_functions: FxHashMap<LibraryFunction, FunctionId>,
    /// The classes defined in blocks, without those of a reading that was taken back.
    local_classes: Vec<ClassId>,
    super_calls: Vec<SuperCall>,
    /// How many functions and fields the user has defined under each name.
    users_definitions: FxHashMap<&'a str, usize>,
}

/// A use of `super` in a trait. What it means depends on the class that mixes the trait in, so it is checked when
/// all classes are known.
#[derive(Clone, Copy)]
pub struct SuperCall {
    pub in_trait: ClassId,
    /// The member that it was taken to mean.
    pub target: TermSymbol,
    /// `super[Parent]` means the same in every class.
    pub names_parent: bool,
    pub span: Span,
}

impl<'a> SymbolTable<'a> {
    /// A table of the built-in types and the library's packages, with no library file parsed.
    pub fn new() -> SymbolTable<'a> {
        let unnamed = || Package::default();
        let mut table = SymbolTable {
            packages: vec![unnamed(), unnamed()],
            classes: Vec::new(),
            functions: Vec::new(),
            aliases: Vec::new(),
            known_classes: FxHashMap::default(),
            known_functions: FxHashMap::default(),
            local_classes: Vec::new(),
            super_calls: Vec::new(),
            users_definitions: FxHashMap::default(),
        };
        let scala = table.subpackage(PackageId::ROOT, "scala");
        table.package_mut(PackageId::ROOT).members.add("_root_", TermSymbol::Package(PackageId::ROOT));
        table.package_mut(scala).members.types.extend(BUILT_IN_TYPES.map(|(name, ty)| (name, TypeSymbol::Known(ty))));
        table.package_mut(scala).members.types.extend(MARKER_TRAITS.map(|(name, it)| (name, TypeSymbol::Marker(it))));
        for (index, file) in library::FILES.iter().enumerate() {
            let package = table.package_at(file.package);
            table.package_mut(package).unloaded.push(index);
        }
        table
    }

    pub fn package(&self, id: PackageId) -> &Package<'a> {
        &self.packages[id.0]
    }

    pub fn package_mut(&mut self, id: PackageId) -> &mut Package<'a> {
        &mut self.packages[id.0]
    }

    pub fn packages(&self) -> &[Package<'a>] {
        &self.packages
    }

    /// The package with this full path, which is made if it does not exist.
    pub fn package_at(&mut self, path: &[&'a str]) -> PackageId {
        path.iter().fold(PackageId::ROOT, |outer, name| self.subpackage(outer, name))
    }

    /// The package of that name in `outer`, which is made if it does not exist.
    pub fn subpackage(&mut self, outer: PackageId, name: &'a str) -> PackageId {
        for term in self.package(outer).members.terms_named(name) {
            if let TermSymbol::Package(package) = term {
                return package;
            }
        }
        let package = PackageId(self.packages.len());
        let path = [&self.package(outer).path[..], &[name]].concat();
        self.packages.push(Package { path, ..Package::default() });
        self.package_mut(outer).members.add(name, TermSymbol::Package(package));
        package
    }

    pub fn add_alias(&mut self, alias: AliasSymbol<'a>) -> AliasId {
        self.aliases.push(alias);
        AliasId(self.aliases.len() - 1)
    }

    pub fn alias(&self, id: AliasId) -> &AliasSymbol<'a> {
        &self.aliases[id.0]
    }

    pub fn alias_mut(&mut self, id: AliasId) -> &mut AliasSymbol<'a> {
        &mut self.aliases[id.0]
    }

    pub fn alias_count(&self) -> usize {
        self.aliases.len()
    }

    /// The id that the next class will get, which the scope of its body needs before the class can be added.
    pub fn next_class_id(&self) -> ClassId {
        ClassId(self.classes.len() as u32)
    }

    pub fn add_class(&mut self, class: ClassSymbol<'a>) {
        if class.is_local {
            self.local_classes.push(self.next_class_id());
        }
        if let Some(known) = class.known {
            self.known_classes.insert(known, self.next_class_id());
        }
        self.classes.push(class);
    }

    /// Adds the function, and lists it among the members of its class.
    pub fn add_function(&mut self, function: FunctionSymbol<'a>) -> FunctionId {
        let id = FunctionId(self.functions.len() as u32);
        if let Owner::Class(class) = function.owner {
            self.class_mut(class).functions.push(id);
        }
        if let Some(known) = function.known {
            self.known_functions.insert(known, id);
        }
        self.functions.push(function);
        id
    }

    /// `None` until its file is entered.
    pub fn known_class(&self, known: LibraryClass) -> Option<ClassId> {
        self.known_classes.get(&known).copied()
    }

    /// `None` until its file is entered.
    pub fn known_function(&self, known: LibraryFunction) -> Option<FunctionId> {
        self.known_functions.get(&known).copied()
    }

    /// The classes that exist at the time of the call.
    pub fn class_ids(&self) -> impl DoubleEndedIterator<Item = ClassId> + ExactSizeIterator + use<> {
        (0..self.classes.len() as u32).map(ClassId)
    }

    /// The functions that exist at the time of the call.
    pub fn function_ids(&self) -> impl DoubleEndedIterator<Item = FunctionId> + ExactSizeIterator + use<> {
        (0..self.functions.len() as u32).map(FunctionId)
    }

    pub fn count_users_definition(&mut self, name: &'a str) {
        *self.users_definitions.entry(name).or_default() += 1;
    }

    pub fn users_definitions(&self, name: &str) -> usize {
        self.users_definitions.get(name).copied().unwrap_or(0)
    }

    pub fn local_classes(&self) -> &[ClassId] {
        &self.local_classes
    }

    /// Leaves all but the first `count` local classes out of the program, since the code that defined them is dropped.
    pub fn keep_local_classes(&mut self, count: usize) {
        self.local_classes.truncate(count);
    }

    pub fn add_super_call(&mut self, call: SuperCall) {
        self.super_calls.push(call);
    }

    pub fn super_calls(&self) -> &[SuperCall] {
        &self.super_calls
    }

    pub fn class(&self, id: ClassId) -> &ClassSymbol<'a> {
        &self.classes[id.0 as usize]
    }

    pub fn class_mut(&mut self, id: ClassId) -> &mut ClassSymbol<'a> {
        &mut self.classes[id.0 as usize]
    }

    pub fn function(&self, id: FunctionId) -> &FunctionSymbol<'a> {
        &self.functions[id.0 as usize]
    }

    pub fn function_mut(&mut self, id: FunctionId) -> &mut FunctionSymbol<'a> {
        &mut self.functions[id.0 as usize]
    }

    pub fn class_name(&self, id: ClassId) -> &'a str {
        &self.class(id).syntax.name.text
    }

    /// The type of `this` in the class.
    pub fn own_type(&self, id: ClassId) -> Type {
        Type::Class(id, self.class(id).type_params.iter().copied().map(Type::Param).collect())
    }

    pub fn field_syntax(&self, class: ClassId, index: usize) -> &'a syntax::Param {
        let (_, param) = self.class(class).syntax.fields().nth(index).expect("a field is a constructor parameter");
        param
    }

    pub fn class_substitution(&self, class: ClassId, args: &[Type]) -> Substitution {
        self.class(class).type_params.iter().copied().zip(args.iter().cloned()).collect()
    }

    pub fn is_library_class(&self, class: ClassId, known: LibraryClass) -> bool {
        self.class(class).known == Some(known)
    }

    pub fn is_case(&self, class: ClassId) -> bool {
        self.class(class).syntax.modifiers.has(Modifier::Case)
    }

    pub fn is_enum_case(&self, class: ClassId) -> bool {
        self.is_case(class) && self.class(class).syntax.modifiers.has(Modifier::Enum)
    }

    pub fn is_concrete(&self, class: ClassId) -> bool {
        let syntax = self.class(class).syntax;
        syntax.form != ClassForm::Trait && !syntax.modifiers.has(Modifier::Abstract)
    }

    pub fn is_final(&self, class: ClassId) -> bool {
        let symbol = self.class(class);
        symbol.is_object
            || [Modifier::Final, Modifier::Case, Modifier::Anonymous, Modifier::Implicit]
                .into_iter()
                .any(|keyword| symbol.syntax.modifiers.has(keyword))
    }

    pub fn term_name(&self, term: TermSymbol) -> &'a str {
        match term {
            TermSymbol::Function(function) => &self.function(function).syntax.name.text,
            TermSymbol::Field(class, index) => &self.field_syntax(class, index).name.text,
            TermSymbol::Object(class) | TermSymbol::Constructor(class) => self.class_name(class),
            TermSymbol::Copy(_) => "copy",
            TermSymbol::Variable(_) | TermSymbol::Undefined | TermSymbol::Package(_) | TermSymbol::This(_) => {
                "this value"
            }
        }
    }

    pub fn modifiers(&self, term: TermSymbol) -> Option<&'a Modifiers> {
        match term {
            TermSymbol::Function(function) => Some(&self.function(function).syntax.modifiers),
            TermSymbol::Field(class, index) => Some(&self.field_syntax(class, index).modifiers),
            TermSymbol::Object(class) | TermSymbol::Constructor(class) => Some(&self.class(class).syntax.modifiers),
            _ => None,
        }
    }

    pub fn declaring_class(&self, term: TermSymbol) -> Option<ClassId> {
        match term {
            TermSymbol::Function(function) => match self.function(function).owner {
                Owner::Class(class) => Some(class),
                Owner::Static { .. } | Owner::Local => None,
            },
            TermSymbol::Field(class, _) | TermSymbol::Copy(class) => Some(class),
            _ => None,
        }
    }

    pub fn is_extension(&self, term: TermSymbol) -> bool {
        matches!(term, TermSymbol::Function(function) if self.function(function).syntax.extension.is_some())
    }

    /// Whether it is the object that was made up so that a plain class can be built without `new`.
    pub fn is_constructor_proxy(&self, term: TermSymbol) -> bool {
        term.as_object().map(|object| self.class(object)).is_some_and(|object| {
            object.syntax.name.origin == Origin::Generated && object.companion.is_some_and(|class| !self.is_case(class))
        })
    }

    pub fn is_given(&self, term: TermSymbol) -> bool {
        match term {
            TermSymbol::Function(function) => self.function(function).syntax.modifiers.has(Modifier::Given),
            TermSymbol::Object(object) => self.class(object).syntax.modifiers.has(Modifier::Given),
            TermSymbol::Field(class, index) => {
                let lists = self.class(class).syntax.params.iter();
                lists.flat_map(|list| list.params.iter().map(|_| list.using)).nth(index) == Some(true)
            }
            _ => false,
        }
    }

    /// A constructor parameter is private unless it is a `val`, a `var`, or in the first list of a case class.
    pub fn is_private(&self, term: TermSymbol) -> bool {
        let Some(modifiers) = self.modifiers(term) else { return false };
        modifiers.has(Modifier::Private) || self.is_plain_parameter(term)
    }

    /// Whether it is a constructor parameter that only its own instance can read.
    pub fn is_plain_parameter(&self, term: TermSymbol) -> bool {
        let TermSymbol::Field(class, index) = term else { return false };
        let modifiers = &self.field_syntax(class, index).modifiers;
        let is_case_field = self.is_case(class) && index < self.class(class).syntax.params[0].params.len();
        !is_case_field && !modifiers.has(Modifier::Val) && !modifiers.has(Modifier::Var)
    }
}
