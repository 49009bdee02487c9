//! The text of core programs, whose syntax `docs/core.md` describes.
//!
//! What the printer writes, the parser reads back as the same program. That lets the tests check a desugared Scala
//! program again from its text alone, and lets the calculus be used and tested with no Scala at all. The printer also
//! writes verification conditions and derivations, which are only for reading.

mod error;
mod lexer;
mod parse_items;
mod parse_subsets;
mod parse_terms;
mod parse_types;
mod parser;
mod print_items;
mod print_terms;
mod print_types;
mod printer;
mod spelling;
mod unique_names;

pub use error::{ExpectedSyntax, ParseError};
pub use parser::parse;
pub use printer::Printer;
pub use spelling::primitive_name;
