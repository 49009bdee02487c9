//! The three ways to run a probe. Each writes a value in the same notation, so that results compare as text.
//!
//! An integer or a character is its number, a float its bits as a `Double`, and a string its code units. An instance
//! of a case class is its name and the fields that `equals` reads. The members of a set or a map are sorted as text.

pub mod core;
pub mod interpreter;
pub mod jvm;

use std::fmt;

use ferritic_frontend::tree::Class;

/// A function, or an instance of a class that is no case class.
const OPAQUE: &str = "<object>";

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Value(String),
    Failed(String),
    /// The run reached a limit, or something that cannot be run or shown.
    Unknown,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Value(value) => write!(f, "gives {value}"),
            Outcome::Failed(check) => write!(f, "fails with {check}"),
            Outcome::Unknown => write!(f, "cannot tell"),
        }
    }
}

fn applied(name: &str, parts: Vec<String>) -> String {
    format!("{name}({})", parts.join(", "))
}

fn sorted(name: &str, mut parts: Vec<String>) -> String {
    parts.sort();
    applied(name, parts)
}

fn float(number: f64) -> String {
    if number.is_nan() { "NaN".to_string() } else { format!("{:x}d", number.to_bits()) }
}

fn string(units: &[u16]) -> String {
    applied("String", units.iter().map(u16::to_string).collect())
}

/// `fields` starts with the parameters of the class.
fn instance<V>(class: &Class, fields: &[V], show: impl FnMut(&V) -> Option<String>) -> Option<String> {
    if !class.case {
        return Some(OPAQUE.to_string());
    }
    let compared = class.fields.iter().zip(fields).filter(|(field, _)| field.compared).map(|(_, value)| value);
    Some(applied(&class.name, compared.map(show).collect::<Option<_>>()?))
}
