//! The text of core programs. What the printer writes, the parser reads back as the same program.

mod lexer;
mod names;
mod parse_items;
mod parse_terms;
mod parse_types;
mod parser;
mod print_items;
mod printer;

pub use names::primitive_name;
pub use parser::parse;
pub use printer::Printer;
