//! Keeps one condition from crashing the process. The user's program sets how deep the solver recurses, so the stack
//! grows on demand, and a panic is turned into an error.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::InternalError;
use crate::tuning;

/// Runs the work on a whole condition, on a deep stack.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, InternalError> {
    let on_deep_stack =
        || stacker::maybe_grow(tuning::LEAST_STACK_FOR_CONDITION, tuning::NEW_STACK_FOR_CONDITION, work);
    catch_unwind(AssertUnwindSafe(on_deep_stack))
        .map_err(|panic| InternalError::Panic { message: panic_message(&*panic) })
}

pub fn panic_message(panic: &(dyn Any + Send)) -> Option<String> {
    let formatted = panic.downcast_ref::<String>().cloned();
    formatted.or_else(|| panic.downcast_ref::<&str>().map(|text| text.to_string()))
}

/// Runs one level of a recursion whose depth the user's program sets.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(tuning::LEAST_STACK_FOR_RECURSION, tuning::NEW_STACK_FOR_RECURSION, work)
}
