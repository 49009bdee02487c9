//! What can be asked of a model, and the answer. One [`Query`] holds all that a round wants to know, since each
//! question by itself would be a trip to the worker and back.

use ferritic_systemfr::syntax::{BitsType, Float, FloatType, Literal};
use serde::{Deserialize, Serialize};

use crate::formula::{Op, SmtExpr};

/// The questions to one model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Query {
    /// Groups of Boolean formulas. They are evaluated in order, as far as the first group in which some may hold.
    pub groups: Vec<Vec<SmtExpr>>,
    /// The formulas whose values are wanted.
    pub wanted: Vec<SmtExpr>,
    /// Z3's functions and tables are infinite, so each is read only where one of these, on a path that the model
    /// takes, uses something of its sort.
    pub accesses: Vec<Access>,
    /// The operator that takes a value out of its box.
    pub unbox: Op,
}

/// An application of a function or a read of a table. Its first operand is that function or table.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Access {
    pub expr: SmtExpr,
    pub path: SmtExpr,
}

/// The answers to a [`Query`].
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Evaluation {
    /// The formulas of that first group which are true, or of which the model cannot tell. Each is given by its place
    /// among those of all the groups.
    pub holding: Vec<usize>,
    /// One for each wanted formula. It is `None` for what the language has no value for, such as an irrational number.
    pub wanted: Vec<Option<ValueId>>,
    /// Values can be very deep, so they lie side by side.
    values: Vec<ModelValue>,
}

/// A value, given by its place in an [`Evaluation`].
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct ValueId(usize);

/// What a model gives for a formula.
#[derive(Debug, Serialize, Deserialize)]
pub enum ModelValue {
    Constant(Constant),
    /// An element of an uninterpreted sort. Two of one sort are equal if their numbers are.
    Element(u32),
    /// The place of the constructor, and the fields.
    Constructed(usize, Vec<ValueId>),
    /// Keys, each with the entry there.
    Table(Vec<(ValueId, ValueId)>),
    /// Its number as an element, and lists of arguments, each with the result.
    Function(u32, Vec<(Vec<ValueId>, ValueId)>),
    /// The content, if some formula opens boxes of this sort.
    Boxed(Option<ValueId>),
}

/// A literal, with its numbers in decimal, which is how Z3 takes and gives them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Constant {
    Bool(bool),
    Int(String),
    /// The number stands for its remainder by two to the width.
    Bits(BitsType, String),
    /// Such as `-3` or `7/2`.
    Real(String),
    /// The type and the bit pattern.
    Float(FloatType, i64),
    String(Vec<u16>),
}

impl Evaluation {
    pub fn value(&self, id: ValueId) -> &ModelValue {
        &self.values[id.0]
    }

    pub(super) fn add(&mut self, value: ModelValue) -> ValueId {
        self.values.push(value);
        ValueId(self.values.len() - 1)
    }
}

impl Constant {
    /// `None` for the unit value, which is a tuple to Z3.
    pub(super) fn of(literal: &Literal) -> Option<Constant> {
        Some(match literal {
            Literal::Unit => return None,
            Literal::Bool(value) => Constant::Bool(*value),
            Literal::Int(value) => Constant::Int(value.to_string()),
            Literal::Bits(bits, value) => Constant::Bits(*bits, value.to_string()),
            Literal::Real(value) => Constant::Real(value.to_string()),
            Literal::Float(number) => Constant::Float(number.ty(), number.encode()),
            Literal::String(units) => Constant::String(units.to_vec()),
        })
    }

    /// `None` if the text is no number of its kind.
    pub fn to_literal(&self) -> Option<Literal> {
        Some(match self {
            Constant::Bool(value) => Literal::Bool(*value),
            Constant::Int(digits) => Literal::Int(digits.parse().ok()?),
            Constant::Bits(bits, digits) => Literal::Bits(*bits, bits.wrap(&digits.parse().ok()?)),
            Constant::Real(digits) => Literal::Real(digits.parse().ok()?),
            Constant::Float(ty, pattern) => Literal::Float(Float::decode(*ty, *pattern)),
            Constant::String(units) => Literal::String(units[..].into()),
        })
    }
}
