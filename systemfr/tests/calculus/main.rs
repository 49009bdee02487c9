//! Small tests of the calculus alone, with no Scala and no solver. Their programs are written in the core syntax.

mod conditions;
mod erasure;
mod evaluation;
mod substitution;
mod text;

use ferritic_source::FileId;
use ferritic_systemfr::syntax::{Function, Program};

const LIST: &str = "type List[X] = case Nil case Cons(head: X, tail: List[X])\n";

fn parse(text: &str) -> Program {
    ferritic_systemfr::text::parse(FileId(0), text).unwrap_or_else(|error| panic!("{} in\n{text}", error.problem))
}

fn last_function(program: &Program) -> &Function {
    program.functions().last().expect("the program has a function")
}
