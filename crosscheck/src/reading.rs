//! How scalac read a program, as the plugin writes it in JSON.
//!
//! Offsets count UTF-16 code units, as the JVM does. A symbol is known by its index in [`Reading::symbols`].

use serde::Deserialize;

use crate::error::Omission;
use crate::outline::Parent;

/// All that the plugin found in one run of the compiler.
#[derive(Debug, Deserialize)]
pub struct Reading {
    /// The compiler's, such as `3.4.2`.
    pub version: String,
    pub(crate) files: Vec<File>,
    pub(crate) symbols: Vec<Symbol>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct File {
    pub name: String,
    pub nodes: Vec<Node>,
    pub definitions: Vec<Definition>,
    pub mixins: Vec<Mixin>,
}

/// The symbols of an [`outline::Mixin`](crate::outline::Mixin).
#[derive(Debug, Deserialize)]
pub(crate) struct Mixin {
    pub class: usize,
    pub member: usize,
    pub overridden: usize,
}

/// A definition that the program mentions, wherever it is.
#[derive(Debug, Deserialize)]
pub(crate) struct Symbol {
    pub package: String,
    /// The names of the definitions around it, and then its own.
    pub path: Vec<String>,
    /// The file and the offset of its name, if the program defines it.
    pub place: Option<(String, usize)>,
    /// An object counts as a class.
    pub is_class: bool,
    /// The types of its parameters, if it is one of several library methods with that name.
    pub overload: Option<Vec<Option<Type>>>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Node {
    pub what: What,
    /// That of the name, if the source has one.
    pub span: Option<(usize, usize)>,
    pub result: Option<Type>,
    /// Its index is among the nodes of the same file.
    pub parent: Parent,
    /// Whether another compiler could do without it, as with the object before an imported name.
    pub is_implied: bool,
    pub unread: Option<Omission>,
}

#[derive(Debug, Deserialize)]
pub(crate) enum What {
    Symbol(usize),
    Keyword(String),
    Literal(String),
}

#[derive(Debug, Deserialize)]
pub(crate) struct Definition {
    pub symbol: usize,
    /// What a member overrides, or the ancestors of a class in the order of its linearisation.
    pub inherits: Vec<usize>,
    pub params: Vec<Option<Type>>,
    /// Only if it is written.
    pub result: Option<Type>,
    pub unread: Option<Omission>,
}

/// A class with its type arguments. `None` stands for any other type.
#[derive(Debug, Deserialize)]
pub(crate) struct Type {
    pub class: usize,
    pub args: Vec<Option<Type>>,
}
