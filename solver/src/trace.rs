//! Prints each round, check and job of the search on the standard error, if `FERRITIC_TRACE` is set. It is for
//! finding out why a condition is slow or undecided.

use std::sync::LazyLock;

pub static IS_ENABLED: LazyLock<bool> = LazyLock::new(|| std::env::var_os("FERRITIC_TRACE").is_some());

/// Takes what `eprintln!` takes, and evaluates none of it unless tracing is on.
macro_rules! trace {
    ($($message:tt)*) => {
        if *$crate::trace::IS_ENABLED {
            eprintln!($($message)*);
        }
    };
}

pub(crate) use trace;
