//! The form in which the two compilers' readings of a program are compared.

use ferritic_source::Span;
use serde::Deserialize;

use crate::error::Omission;

/// What one compiler made of the user's files.
#[derive(Debug, Default)]
pub struct Outline {
    /// A node comes after its parent.
    pub nodes: Vec<Node>,
    pub definitions: Vec<Definition>,
    pub mixins: Vec<Mixin>,
}

/// In a concrete class, an inherited member overrides one of an ancestor that its own class does not extend.
#[derive(Debug)]
pub struct Mixin {
    pub class: Span,
    pub member: (Target, String),
    pub overridden: (Target, String),
}

/// A reference, written or not, or else a literal or a control structure, which give references their context.
#[derive(Debug)]
pub struct Node {
    pub target: Target,
    /// For messages: qualified, and with the parameters of an overloaded method.
    pub name: String,
    /// scalac's is that of a name and ours that of a whole expression, so ours contains its partner's.
    pub span: Span,
    /// The type of the value, after all arguments.
    pub result: Shape,
    /// The types of the parameters of a library method, where they are needed to tell overloads apart.
    pub params: Option<Vec<Shape>>,
    pub parent: Parent,
    pub need: Need,
    /// Whether the receiver's class chooses among overriding methods, so that it does not matter which one is named.
    pub is_dispatched: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// A definition in the user's files, by the span that the typed tree has for it.
    User(Span),
    /// One there that the typed tree lacks, by the place of its name.
    Missing(Span),
    /// A definition of the `stainless` library, by its full name. Its text differs between the two sides.
    Library(String),
    /// A definition of Scala or Java, by its last name, as the typed tree has operators and stand-ins for those.
    BuiltIn(String),
    Keyword(String),
    /// An integer in decimal, a floating-point number by its bits as a `Double`, or a string by its code units.
    Literal(String),
}

/// What it means if a node has no partner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    /// The compilers differ.
    Required,
    /// The report lists it as not compared.
    Reported(Omission),
    /// Nothing: it comes from this compiler's way of desugaring.
    Optional,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Parent {
    Nothing,
    /// Desugaring has taken it from its place, for instance into a temporary.
    Moved,
    /// The index of a node, and which of its operands holds this one. A receiver is operand 0.
    Operand(usize, usize),
}

/// A class, or a function or a value that has a name.
#[derive(Debug)]
pub struct Definition {
    pub target: Target,
    pub name: String,
    pub is_class: bool,
    /// What a member overrides, or the ancestors of a class in the order of its linearisation; each with its name.
    pub inherits: Vec<(Target, String)>,
    pub params: Vec<Shape>,
    pub result: Shape,
}

/// As much of a type as both compilers must agree on.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// It agrees with every type.
    Unknown,
    /// One of [`PRIMITIVES`].
    Primitive(&'static str),
    Class {
        target: Target,
        name: String,
        args: Vec<Shape>,
    },
}

/// The types whose values are not told apart by a class of the program or the library.
pub const PRIMITIVES: [&str; 10] =
    ["Boolean", "Byte", "Short", "Char", "Int", "Long", "Float", "Double", "BigInt", "String"];

impl Shape {
    /// The names of the first parts in which two types differ.
    pub fn clash<'a>(&'a self, other: &'a Shape) -> Option<(&'a str, &'a str)> {
        match (self, other) {
            (Shape::Unknown, _) | (_, Shape::Unknown) => None,
            (Shape::Class { target, args, .. }, Shape::Class { target: other_target, args: other_args, .. })
                if target == other_target =>
            {
                // A local class of ours starts with the type parameters of the definitions around it.
                args.iter().rev().zip(other_args.iter().rev()).find_map(|(arg, other_arg)| arg.clash(other_arg))
            }
            _ if self == other => None,
            _ => Some((self.name(), other.name())),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Shape::Unknown => "_",
            Shape::Primitive(name) => name,
            Shape::Class { name, .. } => name,
        }
    }
}

/// `f(Int, _)`
pub fn with_params(name: &str, params: &[Shape]) -> String {
    format!("{name}({})", params.iter().map(Shape::name).collect::<Vec<_>>().join(", "))
}
