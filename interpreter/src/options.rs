//! What a run checks, and how long it may take.
//!
//! A user's `main` is run as thoroughly as the JVM would run it, while a counterexample is run only to see one failure.

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The steps allowed. A step is one node of the tree, or a comparable piece of a larger operation.
    pub fuel: u64,
    /// Whether overflow, a narrowing that loses bits, a shift by too much and a comparison of NaN are failures.
    pub strict_arithmetic: bool,
    pub termination: Termination,
    /// Whether the functions that a contract calls have their own contracts checked, as on the JVM. That can take
    /// exponential time. Without it only their preconditions are checked.
    pub nested_contracts: bool,
    /// Whether the run goes on past an `@extern` procedure that can write to nothing, and past a `val` that cannot be
    /// computed. Whatever these would have printed is lost.
    pub skip_hidden_code: bool,
    /// Whether the embedded library is checked like the user's code. Otherwise only its preconditions are checked,
    /// where the user calls it.
    pub check_library: bool,
}

/// What is checked of recursion and loops. Each level includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Termination {
    Unchecked,
    /// Each `decreases` clause is non-negative, and gets smaller.
    Measures,
    /// No call repeats one that is still running, and no loop repeats a state. This compares states at every step.
    Repeats,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            fuel: 5_000_000,
            strict_arithmetic: true,
            termination: Termination::Unchecked,
            nested_contracts: false,
            skip_hidden_code: true,
            check_library: false,
        }
    }
}
