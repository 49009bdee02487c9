//! Scala source to a typed tree.

pub mod tree;
