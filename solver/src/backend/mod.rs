//! The only module that knows Z3. Formulas go in, and answers and plain values come out.
//!
//! Z3 runs in worker processes, because some of its loops ignore an interrupt, and because it can crash or fill the
//! memory. Each of those then costs one condition.
//!
//! ```text
//! Solver: assert, check ─┐                                     ┌ translator → Z3
//!                        ├ Session ─ link ═ requests, replies ═┤
//! Model: evaluate ───────┘                                     └ values ← Z3's model
//! ```
//!
//! | module | job |
//! |---|---|
//! | `session` | what the rest of the crate uses: a condition's solvers and their models |
//! | `shipment` | checks the sorts of formulas, and sends a solver those that it lacks |
//! | `protocol`, `evaluation` | the messages |
//! | `pool` | starts workers, lends them out, and ends them |
//! | `entry` | turns a process into a worker |
//! | `link` | talks to one worker, and watches its limits while it waits |
//! | `worker` | the other end, and the only code that holds a handle of Z3's |
//! | `system` | what differs between operating systems |

mod config;
#[cfg(test)]
mod encoding_tests;
#[allow(unsafe_code)]
mod entry;
mod evaluation;
mod failure;
mod link;
mod pool;
mod protocol;
mod session;
mod shipment;
#[allow(unsafe_code)]
mod system;
mod version;
mod worker;

pub use config::{BitsEncoding, Engine, StringEncoding, Z3Config, has_no_integer_form};
pub use evaluation::{Access, Evaluation, ModelValue, Query, ValueId};
pub use failure::BackendError;
pub use pool::{end_process, memory_in_use, take_over_process, warm_up};
pub use session::{CheckOutcome, Model, Session, Solver};
pub use system::memory_limit;
pub use version::{Z3VersionError, full_z3_version, z3_version};
