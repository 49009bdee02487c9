//! The untyped tree, which the parser produces and the typer reads.
//!
//! It is close to the source, and its names are not resolved. Sugar that needs no types is already gone: infix
//! operators, placeholders, `for`, `enum`, `given` and context bounds.

use ferritic_source::Span;
use num_bigint::BigInt;

use crate::error::Unsupported;
use crate::tree::{FunctionKind, Origin, Variance};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Package(Vec<Name>, Vec<Statement>),
    Import(Import),
    Export(Import),
    Class(Box<Class>),
    Function(Box<Function>),
    Destructure(Box<Destructure>),
    Alias(Box<Alias>),
    Expr(Expr),
}

/// One clause of an `import` or an `export`.
#[derive(Clone, Debug, Default)]
pub struct Import {
    pub path: Vec<Name>,
    /// Each name with its new name, which is `None` if the name is hidden.
    pub selectors: Vec<(Name, Option<Name>)>,
    /// It has the selector `_` or `*`.
    pub wildcard: bool,
    /// It has the selector `given`.
    pub givens: bool,
    /// The `T` of each selector `given T`. If there are any, only givens of those types are imported.
    pub given_types: Vec<Type>,
}

#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    pub annotations: Vec<Annotation>,
    pub keywords: Vec<Modifier>,
    /// The `Q` of `private[Q]` or `protected[Q]`. The former is not among the `keywords`, since it is inherited.
    pub visible_within: Option<Name>,
}

/// A keyword that qualifies a definition. It parses from its spelling in Scala.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Modifier {
    Abstract,
    /// The class of `new T { .. }`. No keyword spells this.
    #[strum(disabled)]
    Anonymous,
    Case,
    /// The class that an `enum` becomes, its generated companion, or one of its cases.
    Enum,
    Final,
    /// The definition that a `given` becomes, which is also `Implicit`.
    Given,
    Implicit,
    Infix,
    Inline,
    Lazy,
    Opaque,
    Open,
    Override,
    Private,
    Protected,
    Sealed,
    /// The `[this]` of `private[this]` or `protected[this]` in Scala 2. Scala 3 ignores it.
    #[strum(disabled)]
    ThisOnly,
    Transparent,
    Val,
    Var,
}

#[derive(Clone, Debug)]
pub struct Annotation {
    pub path: Vec<Name>,
    pub args: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassForm {
    Class,
    Trait,
    Object,
    PackageObject,
}

/// A class, a trait or an object.
#[derive(Clone, Debug)]
pub struct Class {
    pub modifiers: Modifiers,
    pub form: ClassForm,
    pub name: Name,
    pub type_params: Vec<TypeParam>,
    pub params: Vec<ParamList>,
    /// The `private` or `protected` before the parameters.
    pub constructor_access: Modifiers,
    pub parents: Vec<Parent>,
    /// The paths after `derives`.
    pub derives: Vec<Vec<Name>>,
    /// See [`Function::inner_parents`].
    pub inner_parents: Vec<Vec<Name>>,
    /// The name that `self =>` gives to `this`.
    pub self_name: Option<Name>,
    pub body: Vec<Statement>,
    pub span: Span,
}

/// A class with the arguments of its constructor, after `extends` or `new`.
#[derive(Clone, Debug)]
pub struct Parent {
    pub ty: Type,
    pub args: Vec<Arguments>,
}

/// A `def`, or a `val` or `var` of one name.
#[derive(Clone, Debug)]
pub struct Function {
    pub modifiers: Modifiers,
    pub kind: FunctionKind,
    pub name: Name,
    /// For an extension method, how many of `type_params` stand before `def`. The receiver is its first parameter.
    pub extension: Option<usize>,
    pub type_params: Vec<TypeParam>,
    pub params: Vec<ParamList>,
    pub result: Option<Type>,
    pub body: Option<Expr>,
    /// The parents of all the classes that are defined inside it. If it is never typed, they may have unseen subclasses.
    pub inner_parents: Vec<Vec<Name>>,
    pub span: Span,
}

/// `val pattern = value`
#[derive(Clone, Debug)]
pub struct Destructure {
    pub modifiers: Modifiers,
    pub kind: FunctionKind,
    pub pattern: Pattern,
    pub value: Expr,
    pub span: Span,
}

/// A `type` definition.
#[derive(Clone, Debug)]
pub struct Alias {
    pub modifiers: Modifiers,
    pub name: Name,
    pub type_params: Vec<TypeParam>,
    /// For an abstract type member, itself as a type parameter.
    pub bounds: TypeParam,
    /// `None` for an abstract type member.
    pub value: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct TypeParam {
    pub modifiers: Modifiers,
    pub name: Name,
    pub variance: Variance,
    pub higher_kinded: bool,
    pub lower: Option<Type>,
    pub upper: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct ParamList {
    pub implicit: bool,
    /// Implicit, and given explicitly only by arguments that say `using`.
    pub using: bool,
    pub params: Vec<Param>,
}

#[derive(Clone, Debug)]
pub struct Param {
    /// Includes `val` and `var`.
    pub modifiers: Modifiers,
    pub name: Name,
    /// `None` only in a function literal.
    pub ty: Option<Type>,
    pub default: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Named(Vec<Name>, Vec<Type>),
    Singleton(Vec<Name>),
    /// The type `1` or `"on"`, with the literal as an expression.
    Literal(Box<Expr>),
    Tuple(Vec<Type>),
    Function(Vec<Type>, Box<Type>),
    /// A parameter of a dependent function type, which the rest of that type may speak of.
    Parameter(Name, Box<Type>),
    ByName(Box<Type>),
    Repeated(Box<Type>),
    Annotated(Box<Type>, Annotation),
    /// `{ v: T with p }`. With no binder, `p` speaks of the parameter or value that has this type.
    Refined(Option<Name>, Box<Type>, Box<Expr>),
    Wildcard(Box<Wildcard>),
    Union(Vec<Type>),
    Intersection(Vec<Type>),
    /// Legal Scala that only `@extern` and `@ignore` code may hold.
    Unsupported(Unsupported),
}

/// `?` or `_` as a type argument, with its bounds.
#[derive(Clone, Debug, Default)]
pub struct Wildcard {
    pub lower: Option<Type>,
    pub upper: Option<Type>,
    /// The type parameter that a method has been given for it.
    pub captured_as: Option<Name>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(Name),
    /// `this`, or `Outer.this`.
    This(Option<Name>),
    /// `super`, or `super[Parent]`.
    Super(Option<Name>),
    Select(Box<Expr>, Name),
    Apply(Box<Expr>, Arguments),
    TypeApply(Box<Expr>, Vec<Type>),
    New(Box<Parent>),
    Anonymous(Box<Class>),
    Tuple(Vec<Expr>),
    Block(Vec<Statement>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Match(Box<Expr>, Vec<Case>),
    /// `inline x match { .. }`
    InlineMatch(Box<Expr>, Vec<Case>),
    Lambda(Vec<Param>, Box<Expr>),
    /// `{ case .. }` as a function.
    Cases(Vec<Case>),
    /// `source.map(function)` in a `for`, where Scala 3.8 and later may make no such call.
    OptionalMap(MapPurpose, Box<Expr>, Arguments),
    /// `method _`
    MethodValue(Box<Expr>),
    Ascribe(Box<Expr>, Type),
    Annotated(Box<Expr>, Vec<Annotation>),
    Assign(Box<Expr>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    Return(Option<Box<Expr>>),
    /// What is thrown does not matter, since no verified code may reach it.
    Throw,
    Interpolation(Vec<Expr>),
    /// `items*` as an argument.
    Spread(Box<Expr>),
    /// Legal Scala that only `@extern` and `@ignore` code may hold.
    Unsupported(Unsupported),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapPurpose {
    /// It ends the `for`, and yields the item itself or `()`.
    Identity,
    /// It pairs each item with the values that are defined after the generator.
    Values,
}

#[derive(Clone, Debug)]
pub struct Arguments {
    pub style: ArgumentStyle,
    pub args: Vec<Argument>,
    /// Whether the call is all that a block holds. The tree has no node for such a block.
    pub fills_block: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentStyle {
    Plain,
    Using,
    /// The right operand of an infix operator.
    Infix,
    /// The left operand of an operator that ends in a colon, which is evaluated before the receiver.
    LeftOperand,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub enum Literal {
    Unit,
    Boolean(bool),
    /// Not yet checked against the range of its type, which depends on where it stands.
    Integer {
        value: BigInt,
        long: bool,
        decimal: bool,
        is_negative_zero: bool,
    },
    Float(f32),
    Double {
        value: f64,
        /// The digits rounded straight to a `Float`, for where one is expected.
        as_float: f32,
    },
    Char(u16),
    String(Vec<u16>),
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
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wildcard,
    Bind(Name, Box<Pattern>),
    Typed(Type),
    /// A literal or a stable name.
    Value(Expr),
    Extract(Expr, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Alternatives(Vec<Pattern>),
    Unsupported(Unsupported),
}

impl Name {
    pub fn new(text: impl Into<String>, span: Span) -> Name {
        Name { text: text.into(), span, origin: Origin::Written }
    }

    /// A name for a definition that the source does not have.
    pub fn generated(text: impl Into<String>, span: Span) -> Name {
        Name { text: text.into(), span, origin: Origin::Generated }
    }
}

impl Type {
    /// Whether one of its own type arguments is a wildcard that has become a type parameter.
    pub fn captures_wildcard(&self) -> bool {
        let is_captured = |arg: &Type| matches!(&arg.kind, TypeKind::Wildcard(it) if it.captured_as.is_some());
        matches!(&self.kind, TypeKind::Named(_, args) if args.iter().any(is_captured))
    }
}

impl TypeParam {
    /// Whether it was made for a wildcard in the type of a parameter.
    pub fn is_wildcard(&self) -> bool {
        self.name.origin == Origin::Generated
    }
}

impl Modifiers {
    /// Only those that say where the definition can be used.
    pub fn access(&self) -> Modifiers {
        let keywords = [Modifier::Private, Modifier::Protected].into_iter().filter(|&it| self.has(it)).collect();
        Modifiers { annotations: Vec::new(), keywords, visible_within: self.visible_within.clone() }
    }

    pub fn of(keywords: &[Modifier]) -> Modifiers {
        Modifiers { keywords: keywords.to_vec(), ..Modifiers::default() }
    }

    pub fn has(&self, keyword: Modifier) -> bool {
        self.keywords.contains(&keyword)
    }
}

impl Class {
    pub fn new(modifiers: Modifiers, form: ClassForm, name: Name, span: Span) -> Class {
        Class {
            modifiers,
            form,
            name,
            type_params: Vec::new(),
            params: Vec::new(),
            constructor_access: Modifiers::default(),
            parents: Vec::new(),
            derives: Vec::new(),
            inner_parents: Vec::new(),
            self_name: None,
            body: Vec::new(),
            span,
        }
    }

    /// The parameters of its constructor, each with its list.
    pub fn fields(&self) -> impl Iterator<Item = (&ParamList, &Param)> {
        self.params.iter().flat_map(|list| list.params.iter().map(move |param| (list, param)))
    }
}

impl Function {
    pub fn new(modifiers: Modifiers, kind: FunctionKind, name: Name, span: Span) -> Function {
        Function {
            modifiers,
            kind,
            name,
            extension: None,
            type_params: Vec::new(),
            params: Vec::new(),
            result: None,
            body: None,
            inner_parents: Vec::new(),
            span,
        }
    }
}

impl Param {
    pub fn new(name: Name, ty: Option<Type>) -> Param {
        Param { modifiers: Modifiers::default(), name, ty, default: None }
    }
}

impl Type {
    pub fn named(name: Name, args: Vec<Type>) -> Type {
        Type { span: name.span, kind: TypeKind::Named(vec![name], args) }
    }

    /// The type of that name in the package `scala`, whatever shadows it.
    pub fn standard(name: &str, args: Vec<Type>, span: Span) -> Type {
        let path = ["_root_", "scala", name].map(|text| Name::new(text, span));
        Type { kind: TypeKind::Named(path.into(), args), span }
    }
}

impl Arguments {
    pub fn positional(style: ArgumentStyle, values: Vec<Expr>) -> Arguments {
        Arguments {
            fills_block: false,
            style,
            args: values.into_iter().map(|value| Argument { name: None, value }).collect(),
        }
    }
}

impl Expr {
    pub fn name(name: Name) -> Expr {
        Expr { span: name.span, kind: ExprKind::Name(name) }
    }

    pub fn select(self, name: Name) -> Expr {
        Expr { span: self.span.to(name.span), kind: ExprKind::Select(Box::new(self), name) }
    }

    pub fn apply(self, arguments: Arguments, span: Span) -> Expr {
        Expr { span: self.span.to(span), kind: ExprKind::Apply(Box::new(self), arguments) }
    }
}

impl Pattern {
    pub fn variable(name: Name) -> Pattern {
        let span = name.span;
        Pattern { kind: PatternKind::Bind(name, Box::new(Pattern { kind: PatternKind::Wildcard, span })), span }
    }

    /// The names that it binds, from left to right.
    pub fn binders(&self) -> Vec<&Name> {
        match &self.kind {
            PatternKind::Bind(name, inner) => std::iter::once(name).chain(inner.binders()).collect(),
            PatternKind::Extract(_, parts) | PatternKind::Tuple(parts) | PatternKind::Alternatives(parts) => {
                parts.iter().flat_map(Pattern::binders).collect()
            }
            PatternKind::Wildcard | PatternKind::Typed(_) | PatternKind::Value(_) | PatternKind::Unsupported(_) => {
                Vec::new()
            }
        }
    }
}
