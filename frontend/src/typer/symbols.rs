//! What the typer records about each definition and scope.
//!
//! A symbol starts with little more than its syntax. Its other parts are [`Lazy`]: each is worked out when it is first
//! asked for, and remembers its result or its error. Asking for a part that is being worked out reveals a cycle.

use std::rc::Rc;

use ferritic_source::{FileId, Located, Span};
use rustc_hash::FxHashMap;

use super::Typed;
use crate::error::{DefinitionError, Error, located};
use crate::syntax;
use crate::tree::{
    Annotations, ClassId, Expr, FunctionId, LibraryClass, LibraryFunction, Owner, Type, TypeParamId, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PackageId(pub usize);
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub struct ScopeId(pub usize);
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AliasId(pub usize);

impl PackageId {
    /// Holds the top-level packages.
    pub const ROOT: PackageId = PackageId(0);
    /// Holds what the user defines outside any package.
    pub const UNNAMED: PackageId = PackageId(1);
    pub const SCALA: PackageId = PackageId(2);
}

impl ScopeId {
    /// The outermost scope.
    pub const TOP_LEVEL_PACKAGES: ScopeId = ScopeId(0);
    /// The innermost of the scopes that every file sees.
    pub const ROOT: ScopeId = ScopeId(2);
}

/// What a name stands for in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermSymbol {
    Function(FunctionId),
    Variable(VariableId),
    /// A local value whose definition has not been reached yet.
    Undefined,
    Field(ClassId, usize),
    Object(ClassId),
    Package(PackageId),
    Constructor(ClassId),
    /// The `copy` method of a case class.
    Copy(ClassId),
    /// The name that a class gives to its `this`.
    This(ClassId),
}

impl TermSymbol {
    pub fn as_function(self) -> Option<FunctionId> {
        if let TermSymbol::Function(function) = self { Some(function) } else { None }
    }

    pub fn as_object(self) -> Option<ClassId> {
        if let TermSymbol::Object(object) = self { Some(object) } else { None }
    }
}

/// What a name stands for in a type.
#[derive(Clone, Debug, PartialEq)]
pub enum TypeSymbol {
    Class(ClassId),
    Alias(AliasId),
    /// An abstract type member, which is a hidden type parameter of its class.
    Member(ClassId, TypeParamId),
    Known(Type),
    /// A class of the JVM above many others, such as `Product`. The tree has `Any` for it.
    Marker(MarkerTrait),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkerTrait {
    /// Every value passes a test for it, since numbers are boxed.
    OfAllValues,
    OfSomeValues,
    AnyVal,
}

/// The names that one package, class or block defines. Terms and types are separate, and only terms are overloaded.
#[derive(Default)]
pub struct Members<'a> {
    pub terms: FxHashMap<&'a str, Vec<TermSymbol>>,
    pub types: FxHashMap<&'a str, TypeSymbol>,
    /// Those of the terms that are implicit, in the order written.
    pub implicits: Vec<(&'a str, TermSymbol)>,
    /// Its `export` clauses, as scopes.
    pub exports: Vec<ScopeId>,
}

#[derive(Default)]
pub struct Package<'a> {
    pub path: Vec<&'a str>,
    pub members: Members<'a>,
    /// The library files of this package that are not parsed yet.
    pub unloaded: Vec<usize>,
    /// Where the user first defines each name that one of those files may define too.
    pub users_names: FxHashMap<&'a str, Span>,
}

/// Something that is worked out once, when it is first asked for.
#[derive(Default)]
pub enum Lazy<T> {
    #[default]
    Pending,
    Running,
    Done(Typed<T>),
}

/// What a selection starts from.
#[derive(Clone, Debug)]
pub enum Prefix {
    Package(PackageId),
    Value(Expr),
}

pub enum ScopeKind<'a> {
    /// A package clause in a file. Definitions from that same file take precedence over imports.
    Package(PackageId, FileId),
    Class(ClassId),
    /// A block, or the parameters of a definition.
    Local(Members<'a>),
    /// An import or export clause, with what its path leads to.
    Import(&'a syntax::Import, Lazy<Prefix>),
}

/// One level of names, inside its `parent`.
pub struct LexicalScope<'a> {
    pub parent: Option<ScopeId>,
    pub kind: ScopeKind<'a>,
    /// The innermost enclosing class or object.
    pub class: Option<ClassId>,
    /// The innermost enclosing function inside that class.
    pub function: Option<FunctionId>,
    /// Whether the innermost enclosing package is opened by its package object.
    pub is_in_package_object: bool,
}

/// A class, a trait or an object.
pub struct ClassSymbol<'a> {
    pub syntax: &'a syntax::Class,
    pub qualified_name: String,
    pub known: Option<LibraryClass>,
    /// Where it is defined.
    pub outer: ScopeId,
    /// `outer` with its type parameters.
    pub header: ScopeId,
    /// The scope of its members, before any import in its body.
    pub body: ScopeId,
    pub is_object: bool,
    /// An object whose members need no receiver.
    pub is_namespace: bool,
    /// Inside a class or a block, whose values it may capture.
    pub is_nested: bool,
    /// Inside a block, at any depth.
    pub is_local: bool,
    pub companion: Option<ClassId>,
    /// Set if it is no real class, but stands for this opaque type until typing is over.
    pub opaque: Option<AliasId>,
    /// Those of the enclosing definitions, then its own, then its abstract type members.
    pub type_params: Vec<TypeParamId>,
    /// How many of `type_params` belong to the enclosing definitions.
    pub inherited_params: usize,
    pub members: Members<'a>,
    /// Its methods and values, unless it is a namespace.
    pub functions: Vec<FunctionId>,
    /// The statements of its body that are not definitions, each with its scope.
    pub statements: Vec<(&'a syntax::Expr, ScopeId)>,
    pub annotations: Lazy<Rc<Annotations>>,
    pub ancestry: Lazy<Rc<Ancestry<'a>>>,
    pub constructor: Lazy<Rc<MethodSignature<'a>>>,
    pub forwarders: Lazy<()>,
    pub initialiser: Lazy<Rc<Initialiser>>,
}

/// The classes that a class inherits from.
pub struct Ancestry<'a> {
    /// Each with its syntax. Those that mean `Any`, such as `Serializable`, are left out.
    pub parents: Vec<(Type, &'a syntax::Parent)>,
    /// The class itself and its ancestors in linearisation order, with their type arguments.
    pub bases: Vec<(ClassId, Vec<Type>)>,
}

/// The typed code of a class outside its members.
pub struct Initialiser {
    pub parents: Vec<crate::tree::Parent>,
    pub fields: Vec<crate::tree::Field>,
    pub statements: Vec<Expr>,
}

/// A `def`, or a `val` or `var` that is not local.
pub struct FunctionSymbol<'a> {
    pub syntax: &'a syntax::Function,
    pub qualified_name: String,
    pub known: Option<LibraryFunction>,
    pub outer: ScopeId,
    pub owner: Owner,
    /// For a local function, the end of the last local value before it. Scala forbids a use before that.
    pub usable_from: u32,
    /// Generated, and absent from its class's table of names.
    pub is_forwarder: bool,
    pub annotations: Lazy<Rc<Annotations>>,
    pub signature: Lazy<Rc<MethodSignature<'a>>>,
    pub result: Lazy<Type>,
    pub overrides: Lazy<Vec<TermSymbol>>,
    pub body: Lazy<Rc<Option<Expr>>>,
}

/// The type parameters and parameter lists of a function or a constructor.
pub struct MethodSignature<'a> {
    pub type_params: Vec<TypeParamId>,
    pub lists: Vec<ParameterList<'a>>,
    /// The scope that holds the type parameters.
    pub header: ScopeId,
    /// The scope that holds the parameters too, in which the body is typed.
    pub scope: ScopeId,
}

pub struct ParameterList<'a> {
    pub syntax: &'a syntax::ParamList,
    pub params: Vec<Parameter<'a>>,
}

pub struct Parameter<'a> {
    pub syntax: &'a syntax::Param,
    pub variable: VariableId,
    /// Without the `=>` or `*` that `passing` records, and without indices and refinements.
    pub ty: Type,
    pub passing: Passing,
}

/// How a parameter takes its argument: as `T`, as `=> T` or as `T*`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    ByName,
    Repeated,
}

pub struct AliasSymbol<'a> {
    pub syntax: &'a syntax::Alias,
    pub scope: ScopeId,
    /// Its right-hand side is being read, so meeting it again is a cycle.
    pub expanding: bool,
    /// The same, for the second reading that keeps refinements.
    pub refining: bool,
    /// The expansion of an alias with no parameters.
    pub cached: Option<Type>,
}

impl<'a> MethodSignature<'a> {
    pub fn params(&self) -> impl Iterator<Item = &Parameter<'a>> {
        self.lists.iter().flat_map(|list| &list.params)
    }

    pub fn has_defaults(&self) -> bool {
        self.params().any(|param| param.syntax.default.is_some())
    }
}

impl<'a> Members<'a> {
    pub fn add(&mut self, name: &'a str, term: TermSymbol) {
        self.terms.entry(name).or_default().push(term);
    }

    /// Makes a term a candidate in the search for implicits.
    pub fn add_implicit(&mut self, name: &'a str, term: TermSymbol) {
        self.implicits.push((name, term));
    }

    /// The overloads of the name, if any.
    pub fn terms_named(&self, name: &str) -> Vec<TermSymbol> {
        self.terms.get(name).cloned().unwrap_or_default()
    }
}

/// The usual error for a cycle in [`Lazy`] work.
pub fn depends_on_itself(name: &syntax::Name) -> impl FnOnce() -> Located<Error> {
    || located(name.span, DefinitionError::Cyclic { name: name.text.clone() })
}
