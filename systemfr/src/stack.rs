//! Room on the call stack for walks over deeply nested terms.
//!
//! The parser, the printer, the checker and the evaluator all recurse once for each level of a term, and a long block
//! of `let`s is thousands of levels deep. They move to a new piece of stack when the current one runs low.

/// More than any of those walks uses between two calls of [`with_room`].
const LEAST_FREE_BYTES: usize = 256 << 10;
const NEW_STACK_BYTES: usize = 16 << 20;

pub(crate) fn with_room<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(LEAST_FREE_BYTES, NEW_STACK_BYTES, walk)
}
