//! What the typer knows of each definition and scope.

use std::rc::Rc;

use ferritic_source::{FileId, Located};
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
    pub const ROOT: PackageId = PackageId(0);
    /// Holds what the user defines outside any package.
    pub const UNNAMED: PackageId = PackageId(1);
    pub const SCALA: PackageId = PackageId(2);
}

impl ScopeId {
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
#[derive(Clone, Debug)]
pub enum TypeSymbol {
    Class(ClassId),
    Alias(AliasId),
    /// An abstract type member, which is a hidden type parameter of its class.
    Member(ClassId, TypeParamId),
    Known(Type),
}

#[derive(Default)]
pub struct Members<'a> {
    pub terms: FxHashMap<&'a str, Vec<TermSymbol>>,
    pub types: FxHashMap<&'a str, TypeSymbol>,
    pub implicits: Vec<(&'a str, TermSymbol)>,
    /// Its `export` clauses, as scopes.
    pub exports: Vec<ScopeId>,
}

pub struct Package<'a> {
    pub path: Vec<&'a str>,
    pub members: Members<'a>,
    /// The library files of this package that are not parsed yet.
    pub unloaded: Vec<usize>,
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
    Package(PackageId, FileId),
    Class(ClassId),
    Local(Members<'a>),
    Import(&'a syntax::Import, Lazy<Prefix>),
}

pub struct Scope<'a> {
    pub parent: Option<ScopeId>,
    pub kind: ScopeKind<'a>,
    /// The innermost enclosing class or object.
    pub class: Option<ClassId>,
    /// The innermost enclosing function inside that class.
    pub function: Option<FunctionId>,
}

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
    pub is_local: bool,
    pub companion: Option<ClassId>,
    /// It only stands for this opaque type, until typing is over.
    pub opaque: Option<AliasId>,
    /// Those of the enclosing definitions, then its own, then its abstract type members.
    pub type_params: Vec<TypeParamId>,
    pub inherited_params: usize,
    pub members: Members<'a>,
    pub functions: Vec<FunctionId>,
    pub statements: Vec<(&'a syntax::Expr, ScopeId)>,
    pub annotations: Lazy<Rc<Annotations>>,
    pub ancestry: Lazy<Rc<Ancestry<'a>>>,
    pub constructor: Lazy<Rc<Signature<'a>>>,
    pub forwarders: Lazy<()>,
    pub initialiser: Lazy<Rc<Initialiser>>,
}

pub struct Ancestry<'a> {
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
    pub signature: Lazy<Rc<Signature<'a>>>,
    pub result: Lazy<Type>,
    pub overrides: Lazy<Vec<TermSymbol>>,
    pub body: Lazy<Rc<Option<Expr>>>,
}

pub struct Signature<'a> {
    pub type_params: Vec<TypeParamId>,
    pub lists: Vec<ParameterList<'a>>,
    /// Holds the type parameters.
    pub header: ScopeId,
    /// Holds the parameters too.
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    ByName,
    Repeated,
}

pub struct AliasSymbol<'a> {
    pub syntax: &'a syntax::Alias,
    pub scope: ScopeId,
    pub expanding: bool,
    /// Its refinements are being typed.
    pub refining: bool,

    /// The expansion of an alias with no parameters.
    pub cached: Option<Type>,
}

impl<'a> Signature<'a> {
    pub fn params(&self) -> impl Iterator<Item = &Parameter<'a>> {
        self.lists.iter().flat_map(|list| &list.params)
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

pub fn depends_on_itself(name: &syntax::Name) -> impl FnOnce() -> Located<Error> {
    || located(name.span, DefinitionError::Cyclic { name: name.text.clone() })
}
