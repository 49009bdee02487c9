//! The typed tree, which the frontend produces and every later stage reads.
//!
//! Names are resolved, and every type argument, implicit argument, default argument, conversion and upcast is explicit.
//! Sugar that needs no knowledge of contracts or state is gone: `for`, placeholders, eta-expansion, by-name arguments,
//! `copy`, `enum`, string interpolation, `x += 1` and `a(i) = v`.
//!
//! Definitions live in the tables of a [`Program`] and refer to each other by id. [`walk`] lists the parts of a node,
//! and [`rewrite`] visits a whole tree with its types and binders. Neither has a wildcard arm, so a new kind of node
//! does not compile until each walk says what its parts are.

#![deny(clippy::wildcard_enum_match_arm)]

mod annotations;
mod build;
mod intrinsics;
mod known;
mod print;

pub mod rewrite;
pub(crate) mod type_text;
mod types;
pub mod walk;

use std::ops::Index;
use std::sync::Arc;

pub use annotations::{Annotation, Annotations};
use ferritic_source::{FileId, Span};
pub use intrinsics::{
    ArrayOperation, BagOperation, Collection, FloatOperation, Intrinsic, MapOperation, MutableMapOperation,
    SetOperation, SpecialFunction, StringOperation, SyntaxForm,
};
pub use known::{HELD_AS_SEQ, LibraryClass, LibraryFunction, LibraryPath};
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

pub(crate) use types::Substitution;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(pub u32);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub u32);
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeParamId(pub u32);

/// All of the user's definitions, and those of the library that they reach. Reaching a class reaches its
/// parents, its subclasses and their initialisers; reaching a method reaches what it overrides and what
/// overrides it.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// `None` stands for a library definition that nothing reaches.
    pub classes: Vec<Option<Class>>,
    pub functions: Vec<Option<Function>>,
    pub variables: Vec<Variable>,
    pub type_params: Vec<TypeParam>,
    pub exports: Vec<Export>,
    pub super_targets: Vec<SuperTarget>,
    pub parent_objects: Vec<ParentObject>,
    /// The inner classes that may be built for another outer instance than the one at hand, each with such a place.
    pub foreign_prefixes: Vec<(ClassId, Span)>,
    /// The functions that may be called by code which was set aside for its errors.
    pub called_from_outside: Vec<FunctionId>,
    pub written_arguments: Vec<WrittenArgument>,
    /// The user's functions that have no written result type.
    pub inferred_results: FxHashSet<FunctionId>,
    pub scala_2_files: Vec<FileId>,
    pub singleton_holders: Vec<SingletonHolder>,
}

/// A parameter or a member whose written type mentions an `x.type` that the tree holds as the type of `x`.
#[derive(Clone, Debug)]
pub struct SingletonHolder {
    /// That of the variable or the field, or the name of the function.
    pub span: Span,
    /// Where the `x.type` is written.
    pub written: Span,
    /// The path `x`, if `x.type` is the whole type.
    pub value: Option<Expr>,
}

/// An object that the JVM initialises for an expression which does not name it, or at another time than its place says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UsedObject {
    /// As in [`Owner::Static`].
    pub namespace: u32,
    pub file: FileId,
    /// How many arguments of the call or the `New` are evaluated first.
    pub after_arguments: u32,
}

/// A type that the user wrote for a type parameter in a call or a `new`, or a refined one in a parent or a bound.
#[derive(Clone, Debug)]
pub struct WrittenArgument {
    pub param: TypeParamId,
    pub span: Span,
    /// The bases of the refinements that the tree has left out of it.
    pub refined: Vec<Type>,
    /// The class that passes it to a parent.
    pub child: Option<ClassId>,
    /// The call that it is written in, if that stands for syntax and so is not in the tree, as with `summon`.
    pub replaced_call: Option<Span>,
}

/// An object that the JVM uses to call the constructor of a parent: its prefix, or the companion with its defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParentObject {
    pub child: ClassId,
    /// As in [`Owner::Static`].
    pub namespace: u32,
    pub file: FileId,
}

/// In an instance of `class`, a `super` call of `named` in the code of `in_trait` runs `meant`, which is mixed in
/// between the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SuperTarget {
    pub class: ClassId,
    pub in_trait: ClassId,
    pub named: FunctionId,
    pub meant: FunctionId,
}

/// A definition that the program may use through an `export`. The tree has the definition itself there, where the JVM
/// calls a forwarder, and so initialises the object that has the clause. An inner class that is named through an object
/// which inherits it counts too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Export {
    pub target: Exported,
    /// As in [`Owner::Static`].
    pub namespace: u32,
    pub file: FileId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exported {
    Function(FunctionId),
    Class(ClassId),
}

/// A class, a trait, or an object that has an instance.
#[derive(Clone, Debug)]
pub struct Class {
    pub name: String,
    /// With the enclosing objects and classes, without packages: `Sort.Tree`.
    pub qualified_name: String,
    pub span: Span,
    /// Set only on the embedded library's own definition.
    pub known: Option<LibraryClass>,
    pub kind: ClassKind,
    /// A case class, case object or enum case: it has structural equality and is built without `new`.
    pub case: bool,
    /// No subclass can exist outside the program: sealed, final, an enum, a case class, an object or a local class.
    pub closed: bool,
    /// Defined in a block or in a class that is no object, and so anew each time that this runs.
    pub is_nested: bool,
    /// A case of an enum that has no parameters. On the JVM it is a `val` of the enum's companion.
    pub is_enum_value: bool,
    /// It extends `AnyVal`. Its hash is that of its field, and its methods are in its companion.
    pub is_value_class: bool,
    /// A nested class or object with an ancestor from further out, as which it can leave the place that defines it.
    pub can_leave_scope: bool,
    /// The class, other than an object, to whose instances an inner class or object belongs.
    pub outer_class: Option<ClassId>,
    /// Whether using it may call a member of one of the objects that are `initialised_first`.
    pub is_used_through_object: bool,
    /// The objects that the JVM initialises before it builds or matches an instance, numbered as in [`Owner::Static`]:
    /// what holds a case of an enum or an implicit class, the nested objects around it, and its companion.
    pub initialised_first: Vec<u32>,
    /// The object of a class, if one is written.
    pub companion: Option<u32>,
    /// For a nested object, what gives each of its fields in the code that defines it.
    pub captured: Vec<Expr>,
    pub annotations: Annotations,
    /// A local class starts with the type parameters of the enclosing definitions that it mentions.
    pub type_params: Vec<TypeParamId>,
    /// In the order written; `AnyRef`, `Product`, `Serializable` and the like are left out.
    pub parents: Vec<Parent>,
    /// This class, then its ancestors, in Scala's linearisation order.
    pub linearization: Vec<ClassId>,
    /// The constructor's parameters. A local or inner class starts with the values that it captures.
    pub fields: Vec<Field>,
    /// Its own methods and the `val`s of its body, in the order written.
    pub members: Vec<FunctionId>,
    /// The names of the members under `@ignore`, which the JVM may still find by name.
    pub ignored_members: Vec<(String, Span)>,
    /// The statements of its body that are not definitions (`require` above all), in the order written.
    pub statements: Vec<Expr>,
}

impl Class {
    /// A `require` in the body of an object is checked when the object is made, and is no invariant. What is known of
    /// the values that a local object captures is one, and comes from the code around it.
    pub fn is_invariant(&self, statement: &Expr) -> bool {
        matches!(statement.kind, ExprKind::Require(_))
            && (self.kind != ClassKind::Object || !self.span.contains(statement.span))
    }

    /// A sealed class with no parents and no members, which is to have this id.
    pub fn empty(id: ClassId, name: &str, kind: ClassKind, span: Span) -> Class {
        Class {
            name: name.into(),
            qualified_name: name.into(),
            span,
            known: None,
            kind,
            case: false,
            closed: true,
            is_nested: false,
            is_enum_value: false,
            is_value_class: false,
            can_leave_scope: false,
            outer_class: None,
            is_used_through_object: false,
            initialised_first: Vec::new(),
            companion: None,
            captured: Vec::new(),
            annotations: Annotations::default(),
            type_params: Vec::new(),
            parents: Vec::new(),
            linearization: vec![id],
            fields: Vec::new(),
            members: Vec::new(),
            ignored_members: Vec::new(),
            statements: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Trait,
    Abstract,
    Concrete,
    /// A case object, an object with a parent, or an object used as a value. Any other object is only a
    /// namespace: its members are [`Owner::Static`] and it has a class only if its body has `statements`.
    Object,
}

#[derive(Clone, Debug)]
pub struct Parent {
    pub class: ClassId,
    pub type_args: Vec<Type>,
    /// Arguments of the parent's constructor. They read this class's parameters as `Field(This, ..)`.
    pub args: Vec<Expr>,
}

/// A parameter of a constructor, whether or not it is declared as a `val`.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub mutable: bool,
    /// Whether a case class's `equals` reads it, which it does not if it is implicit or captured.
    pub compared: bool,
    pub annotations: Annotations,
}

/// A `def`, or a `val` that is not local. A constructor parameter that overrides a member of a parent also
/// gets a [`FunctionKind::Val`] member whose body reads the field, so that dispatch deals with functions alone.
#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// With the enclosing objects, classes and functions, without packages: `Sort.insert`.
    pub qualified_name: String,
    /// The whole definition.
    pub span: Span,
    pub name_span: Span,
    /// Set only on the embedded library's own definition.
    pub known: Option<LibraryFunction>,
    /// Set by desugaring, on the local function that a `while` becomes.
    pub loop_kind: Option<LoopKind>,
    /// Set by desugaring, on a function that it writes for a part of building an instance.
    pub construction: Option<ConstructionPart>,
    pub kind: FunctionKind,
    pub owner: Owner,
    pub annotations: Annotations,
    /// `final`, `private`, or a member of a class that cannot be extended.
    pub is_final: bool,
    pub is_private: bool,
    /// Of a `final val` with a constant type, what scalac puts in place of each use: literals, operators and other such.
    pub constant: Option<Box<Expr>>,
    /// It has the modifier `inline`, so scalac puts its code in place of each call. An `@inline` changes nothing there.
    pub is_inlined: bool,
    /// Only the function's own. A method also sees those of its class.
    pub type_params: Vec<TypeParamId>,
    /// All parameter lists, joined. A by-name parameter has a type `() => T`, and each use applies it.
    pub params: Vec<VariableId>,
    pub result: Type,
    /// `None` if abstract or primitive. Under `@extern` only the contracts are kept, around [`ExprKind::Hidden`].
    pub body: Option<Expr>,
    /// Every member of an ancestor that this one overrides, nearest first.
    pub overrides: Vec<FunctionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    Def,
    Val,
    LazyVal,
    /// A `var` declared in the body of a class, trait or object.
    Var,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopKind {
    /// The code after the loop goes on when the function ends.
    Plain,
    /// The loop holds a `return`, so its function gives the result of the function around it.
    Returning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructionPart {
    /// It takes the parameters of the class, and gives the first values of the members that hold state.
    FirstValues(ClassId),
    /// A method that runs code from the body of the class, or computes an argument for a parent.
    Body(ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// A member of a namespace object or a package; `namespace` tells which members are initialised together.
    Static {
        namespace: u32,
    },
    Class(ClassId),
    /// Defined by a [`Statement::Function`].
    Local,
}

/// A parameter, a local `val` or `var`, or a name that a pattern binds.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub origin: Origin,
    pub span: Span,
    pub ty: Type,
    pub mutable: bool,
    pub annotations: Annotations,
}

/// Where a variable's name comes from. A report shows only the variables that the user can see in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// The source declares it under this name.
    Written,
    /// A stage made it up, for instance to hold an operand or to stand for the `_` of `_ + 1`.
    Generated,
}

#[derive(Clone, Debug)]
pub struct TypeParam {
    pub name: String,
    pub variance: Variance,
    pub lower: Option<Type>,
    pub upper: Option<Type>,
    pub annotations: Annotations,
    /// For an *existential*, the parameter of a class that it stands for. The pattern of a case binds it, as a type
    /// argument of that class which the subject's type does not show.
    pub existential_for: Option<TypeParamId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Variance {
    Invariant,
    Covariant,
    Contravariant,
}

/// Aliases are expanded. `Set`, `Bag`, `Map` and `Array` are classes marked `@primitive`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Nothing,
    Any,
    Unit,
    Boolean,
    BigInt,
    /// `Byte`, `Short`, `Int` and `Long` are signed.
    Bits {
        width: u32,
        signed: bool,
    },
    Char,
    Float,
    Double,
    Real,
    String,
    Class(ClassId, Vec<Type>),
    Param(TypeParamId),
    Tuple(Vec<Type>),
    Function(Vec<Type>, Box<Type>),
    /// `T @indexedAt(n)`. Scala's typing ignores the index, so this is found only in types that the user wrote
    /// (of a parameter, result, field or `val`), never in [`Expr::ty`].
    IndexedAt(Box<Type>, Embedded),
    /// `{ v: T with p }`; like an index, it is found only in types that the user wrote.
    Refined(VariableId, Box<Type>, Embedded),
    /// A type that only `@extern` code can look into, by its source text.
    Foreign(String),
}

/// An expression inside a type, compared by identity.
#[derive(Clone, Debug)]
pub struct Embedded(pub Arc<Expr>);

impl PartialEq for Embedded {
    fn eq(&self, other: &Embedded) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Embedded {}

impl std::hash::Hash for Embedded {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.span.hash(state);
    }
}

/// An expression with its type, and the source text that it comes from.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// Whether it exists only for proofs. The frontend sets this on the condition of a contract from `StaticChecks`,
    /// and desugaring on every node of ghost code.
    pub is_ghost: bool,
    /// The user's objects that the JVM initialises for it, in order: a companion for its `apply` or its defaults, what
    /// holds an implicit class or an `export`, and the object of a call whose arguments scalac evaluates ahead.
    pub used_objects: Box<[UsedObject]>,
    /// On a `Match`, whether scalac chooses its case where the function around it is expanded.
    pub is_inline_match: bool,
    /// Whether scalac may know less of it than the tree shows, as of the `dog` in `(dog: Animal)`.
    pub is_retyped: bool,
}

impl Expr {
    /// Whether a call of `Array.fill` is written `new Array(n)`. Its element is then made up, and stands at the call.
    pub fn is_new_array(&self) -> bool {
        matches!(&self.kind, ExprKind::Call(call) if call.args.last().is_some_and(|element| element.span == self.span))
    }

    /// Whether it is `???`, apart from its contracts. As a body, that declares a method abstract.
    pub fn is_unimplemented(&self) -> bool {
        let is_contract = |statement: &Statement| {
            matches!(statement, Statement::Expr(Expr { kind: ExprKind::Require(_) | ExprKind::Decreases(_), .. }))
        };
        if let ExprKind::Upcast(inner) | ExprKind::Ensuring { body: inner, .. } = &self.kind {
            return inner.is_unimplemented();
        }
        if let ExprKind::Block(statements, result) = &self.kind {
            return result.is_unimplemented() && statements.iter().all(is_contract);
        }
        matches!(self.kind, ExprKind::Unimplemented)
    }
}

/// Wherever an expression meets an expected type (argument, receiver, branch, body, initialiser, operand of `==`),
/// its `ty` is exactly that type, through [`ExprKind::Upcast`] if need be.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// A parameter, local or pattern binder. Reading a local `lazy val` is a `Call` of a local function instead.
    Variable(VariableId),
    This,
    /// Operands are evaluated from left to right; named arguments out of order go through a `Block`.
    Call(Call),
    Apply(Box<Expr>, Vec<Expr>),
    Lambda(Vec<VariableId>, Box<Expr>),
    /// An instance of the class in `ty`, or the one value of an object.
    New(Vec<Expr>),
    /// A constructor parameter of the class, which is the receiver's static class.
    Field(Box<Expr>, ClassId, usize),
    Tuple(Vec<Expr>),
    /// Counts from 0.
    Project(Box<Expr>, usize),
    /// The repeated arguments of a primitive such as `List(..)`; `ty` is the element type.
    Repeated(Vec<Expr>),
    /// The operands have one type, except that a shift count is an `Int` or a `Long`.
    Operator(Operator, Vec<Expr>),
    /// A numeric conversion to `ty`, written or implicit.
    Convert(Box<Expr>),
    Upcast(Box<Expr>),
    /// `asInstanceOf[ty]`. An `isInstanceOf` is a `Match`.
    Cast(Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Match(Box<Expr>, Vec<Case>),
    Block(Vec<Statement>, Box<Expr>),
    /// `body.ensuring(result => condition)`; `holds` and `ensuring(condition)` make up a `result`.
    Ensuring {
        body: Box<Expr>,
        result: VariableId,
        condition: Box<Expr>,
    },
    /// `require`, `assert` and `decreases` have type `Unit`; their messages are typed and then dropped.
    Require(Box<Expr>),
    Assert(Box<Expr>),
    /// The components of the measure: `decreases(a, b)` and `decreases((a, b))` are the same.
    Decreases(Vec<Expr>),
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
        invariants: Vec<Expr>,
        /// `(while ..).opaque`: the code after the loop knows only its invariants.
        opaque: bool,
    },
    /// The target is a `Variable`, a `Field`, or a `Call` of a [`FunctionKind::Var`].
    Assign(Box<Expr>, Box<Expr>),
    Return(Box<Expr>),
    Throw,
    /// `???`
    Unimplemented,
    /// The code of an `@extern` definition.
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// For a method, the member that the receiver's static class has under that name.
    pub function: FunctionId,
    /// Has the type of the class that declares `function`, through an upcast if need be.
    pub receiver: Option<Box<Expr>>,
    /// `super.m(..)`: no dispatch, except as [`Program::super_target`] says.
    pub is_super: bool,
    pub type_args: Vec<Type>,
    pub args: Vec<Expr>,
}

/// Its type is that of the expression; a `Char` is an `Integer`.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Unit,
    Boolean(bool),
    Integer(BigInt),
    Floating(f64),
    /// UTF-16 code units, as on the JVM.
    String(Vec<u16>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Also joins strings.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// `BigInt`'s `mod`.
    Modulo,
    Negate,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    Not,
    And,
    Or,
    Implies,
    /// These three are also the strict operators on `Boolean`.
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// A local `val` or `var`.
    Let(VariableId, Expr),
    /// `val pattern = value`
    Destructure(Pattern, Expr),
    /// A local `def` or `lazy val`, where it is written. It is in scope in the whole block.
    Function(FunctionId),
    Expr(Expr),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    /// The type of a value that has matched, which may be narrower than the scrutinee's.
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Bind(VariableId, Box<Pattern>),
    /// `_: ty`
    TypeTest,
    /// The case class or case object in `ty`, with a pattern for each of its `fields`.
    Constructor(Vec<Pattern>),
    Tuple(Vec<Pattern>),
    /// A literal or a stable name, compared with `==`.
    Equals(Box<Expr>),
    Alternatives(Vec<Pattern>),
    /// A custom `unapply`: bind `subject` to the scrutinee and `result` to `call`; the pattern fails unless
    /// `succeeded`; each part is an expression over `result`, with the pattern that it must match.
    Extractor {
        subject: VariableId,
        call: Box<Expr>,
        result: VariableId,
        succeeded: Box<Expr>,
        parts: Vec<(Expr, Pattern)>,
    },
}

impl Class {
    /// Whether `ancestor` is this class or one of its ancestors.
    pub fn derives_from(&self, ancestor: ClassId) -> bool {
        self.linearization.contains(&ancestor)
    }

    /// Which of the library's primitive collections it is, if any.
    pub fn collection(&self) -> Option<Collection> {
        if let Some(Intrinsic::Collection(collection)) = self.annotations.intrinsic { Some(collection) } else { None }
    }
}

impl Program {
    /// The type of `this` in the class.
    pub fn own_type(&self, class: ClassId) -> Type {
        Type::Class(class, self[class].type_params.iter().copied().map(Type::Param).collect())
    }

    /// What a `super` call of `named` in the code of `caller` runs, in an instance of `class`.
    pub fn super_target(&self, class: ClassId, caller: ClassId, named: FunctionId) -> FunctionId {
        let applies = |it: &&SuperTarget| (it.class, it.in_trait, it.named) == (class, caller, named);
        self.super_targets.iter().find(applies).map_or(named, |target| target.meant)
    }

    /// Whether the body of the class waits until `main` is called, as that of an `App` does in Scala 2.
    pub fn is_delayed(&self, class: ClassId) -> bool {
        let class = &self[class];
        class.kind != ClassKind::Trait
            && self.scala_2_files.contains(&class.span.file)
            && class.linearization.iter().any(|ancestor| self[*ancestor].known == Some(LibraryClass::App))
    }

    /// The classes that are reached.
    pub fn classes(&self) -> impl Iterator<Item = (ClassId, &Class)> {
        (0..).zip(&self.classes).filter_map(|(id, class)| Some((ClassId(id), class.as_ref()?)))
    }

    /// The functions that are reached, local ones included.
    pub fn functions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        (0..).zip(&self.functions).filter_map(|(id, function)| Some((FunctionId(id), function.as_ref()?)))
    }
}

impl Index<ClassId> for Program {
    type Output = Class;
    fn index(&self, id: ClassId) -> &Class {
        self.classes[id.0 as usize].as_ref().expect("a class that the tree mentions is reached")
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;
    fn index(&self, id: FunctionId) -> &Function {
        self.functions[id.0 as usize].as_ref().expect("a function that the tree mentions is reached")
    }
}

impl Index<VariableId> for Program {
    type Output = Variable;
    fn index(&self, id: VariableId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

impl Index<TypeParamId> for Program {
    type Output = TypeParam;
    fn index(&self, id: TypeParamId) -> &TypeParam {
        &self.type_params[id.0 as usize]
    }
}
