//! The ways in which Z3 can be set up for a check. Each is hopeless on some facts that another finds easy, so the
//! search tries several. No choice here makes a proof unsound, but some may give a model that is no model of the facts.

/// One way to set Z3 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Z3Config {
    pub engine: Engine,
    pub bits: BitsEncoding,
    /// Whether Z3 knows that tables with the same entries are equal. Checks are much cheaper without it, and the
    /// encoder says so itself wherever the program compares two collections.
    pub extensional: bool,
}

/// Which of Z3's solvers does the check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// The incremental core, which keeps what it has learnt from one check to the next.
    Incremental,
    /// The same with Z3's older solver for arithmetic, which has other strengths.
    OldArithmetic,
    /// Z3's own choice of tactics, for one check with no assumptions.
    Tactics,
    /// The incremental core, kept apart from the others because it is given quantifiers.
    Quantifiers,
}

/// What a bit-vector becomes in Z3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitsEncoding {
    /// A bit-vector of Z3's, which is exact.
    BitVectors,
    /// An integer within a range. Floats, most bitwise operations and quantifiers then lose their meaning.
    Integers,
}
