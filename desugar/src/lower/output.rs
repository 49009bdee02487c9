//! What lowering hands to `recursion`: the core definitions, with the facts that are needed to put them in order.

use ferritic_systemfr::syntax::{DataDef, DataId, Function};
use rustc_hash::FxHashSet;

use super::stand_in_uses::StandInUse;
use crate::origins::Origins;

/// The definitions of a core program, before `recursion` groups them and puts them in order.
pub struct UnorderedProgram {
    pub data: Vec<DataDef>,
    pub functions: Vec<LoweredFunction>,
    /// The constructors whose classes have an invariant.
    pub with_invariant: FxHashSet<ConstructorId>,
    /// In the tree that was lowered.
    pub origins: Origins,
    /// These are judged once the definitions are in order.
    pub stand_in_uses: Vec<StandInUse>,
}

/// A top-level function of the core.
pub struct LoweredFunction {
    pub function: Function,
    /// Zero, except for a dispatcher, whose rank is above those of all the functions that it chooses among.
    pub dispatch_rank: u32,
}

/// One constructor of one data type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId {
    pub data: DataId,
    pub constructor: usize,
}
