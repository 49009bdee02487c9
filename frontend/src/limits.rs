//! The bounds on input and on every search, which keep the frontend's time and stack finite on any file.
//!
//! Code that exceeds a bound is rejected, and the error names the bound. A comparison of types or a second reading
//! that hits its bound only fails, and the bound is named if the definition then has an error.

pub const FILE_BYTES: usize = 16 << 20;
/// Levels of the parse tree. A chain of infix operators counts one level for each operator.
pub const NESTING: usize = 20_000;
/// Expressions, definitions and aliases that are being typed inside one another, since one needs the type of the next.
pub const TYPING_DEPTH: usize = 2 * NESTING;
/// Parts of a package's name.
pub const PACKAGE_DEPTH: usize = 256;
pub const NUMBER_DIGITS: usize = 100_000;
pub const BIT_VECTOR_WIDTH: u32 = 4096;
/// Nodes in one type, with aliases expanded.
pub const TYPE_SIZE: usize = 20_000;
/// Implicit arguments nested in one another.
pub const IMPLICIT_DEPTH: usize = 32;
/// Candidates tried for one implicit argument, nested ones included.
pub const IMPLICIT_CANDIDATES: usize = 10_000;
/// Comparisons of types nested in one another.
pub const SUBTYPE_DEPTH: usize = 20_000;
/// Steps of one subtype check.
pub const SUBTYPE_STEPS: usize = 100_000;
/// Levels of type arguments that a least upper bound looks into.
pub const JOIN_DEPTH: usize = 16;
/// Calls of `apply` that are put in for one argument list.
pub const INSERTED_APPLIES: usize = 32;
/// Second readings of an expression (an operand of `==`, the body before `ensuring`) in one definition.
pub const RETRIES: usize = 1_000;
/// Beyond this many errors, each definition gets only its first.
pub const ERRORS: usize = 100;
/// Times that a program is typed anew without its broken definitions, since one error may hide another.
pub const ROUNDS_OF_ERRORS: usize = 50;
