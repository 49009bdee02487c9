//! What a worker is asked and what it answers, and how that is written as bytes.
//!
//! A worker first says [`Reply::Ready`]. It then reads batches of requests. Only the last request of a batch may have a
//! reply, so asserting a fact costs no trip, and an error in it shows at that solver's next check. Both ends are the
//! same executable, so the format need not stay the same from one build to the next.

use std::io::{self, Read};

use ferritic_systemfr::syntax::{BitsType, FloatType};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::config::Z3Config;
use super::evaluation::{Constant, Evaluation, Query};
use crate::error::Z3Error;
use crate::formula::{Op, Presence, SmtExpr, Sort};

/// Tells builds apart, for when the executable is replaced while it runs.
pub const BUILD: &str = env!("FERRITIC_SOURCES_DIGEST");

/// Numbers the solvers of one condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SolverId(pub u32);

/// Numbers the models of one condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ModelId(pub u32);

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    NewSolver {
        solver: SolverId,
        config: Z3Config,
        seed: u32,
    },
    Tell(SolverId, Instruction),
    Ask(SolverId, Question),
    DropSolver(SolverId),
    DropModel(ModelId),
    /// The next request is about another condition, and gets a fresh context.
    EndCondition,
}

/// What a solver is told, with no reply.
#[derive(Debug, Serialize, Deserialize)]
pub enum Instruction {
    /// Says what a sort is. Z3 hears of it only when a term needs it.
    Sort(Sort, SortShape),
    /// Says what a formula is, likewise.
    Formula(SmtExpr, Node),
    Assert(SmtExpr),
    /// Forgets the facts, but keeps their terms.
    Restart {
        seed: u32,
    },
    /// Names the function that `head` applies.
    Declare {
        head: SmtExpr,
        name: String,
        is_recursive: bool,
    },
    Define {
        head: SmtExpr,
        body: SmtExpr,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Question {
    /// If there is a model, it is kept under the number `model`.
    Check {
        assumed: Option<SmtExpr>,
        effort: u32,
        model: ModelId,
    },
    Evaluate(ModelId, Query),
    Script,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Ready {
        build: String,
    },
    Checked {
        answer: Answer,
        units: u32,
    },
    Evaluated(Evaluation),
    Script(String),
    Failed(Z3Error),
    /// The worker ends after this.
    Panicked {
        message: Option<String>,
    },
}

/// The result of one check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    /// Z3 used up the effort that the check was given.
    Exhausted,
    /// Z3 gave up early, so more effort would not help.
    Incomplete,
}

/// One formula, whose operands the solver has been told of.
#[derive(Debug, Serialize, Deserialize)]
pub struct Node {
    pub op: Op,
    pub sort: Sort,
    pub args: Vec<SmtExpr>,
    /// The value, if it is a literal.
    pub constant: Option<Box<Constant>>,
}

/// As much of a sort as Z3 and the reading of its values need.
#[derive(Debug, Serialize, Deserialize)]
pub enum SortShape {
    Bool,
    Int,
    Real,
    String,
    Float(FloatType),
    Bits(BitsType),
    /// This and the next two are uninterpreted sorts to Z3.
    Abstract,
    Function,
    /// The solver need not have been told of the sort inside.
    Boxed(Sort),
    Table {
        kind: TableKind,
        key: Sort,
        entry: Sort,
    },
    Data {
        constructors: Vec<ConstructorShape>,
        is_buildable: bool,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum TableKind {
    Elements,
    Set,
    Bag,
    Map,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ConstructorShape {
    pub presence: Presence,
    pub fields: Vec<Sort>,
}

/// Opens each batch, so that stray output on the line is not taken for a message.
const MARK: [u8; 4] = *b"Fe3\n";
const HEADER_BYTES: usize = MARK.len() + size_of::<u64>();

/// Messages that are sent together: the mark, the length of the rest, and then each message.
pub struct Batch(Vec<u8>);

impl Default for Batch {
    fn default() -> Batch {
        Batch([&MARK[..], &0u64.to_le_bytes()].concat())
    }
}

impl Batch {
    pub fn of(message: &impl Serialize) -> Batch {
        let mut batch = Batch::default();
        batch.push(message);
        batch
    }

    pub fn push(&mut self, message: &impl Serialize) {
        self.0 = postcard::to_extend(message, std::mem::take(&mut self.0)).expect("a message is plain data");
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        let length = (self.0.len() - HEADER_BYTES) as u64;
        self.0[MARK.len()..HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
        self.0
    }
}

/// Reads the messages of one batch.
pub fn read_batch<T: DeserializeOwned>(input: &mut impl Read) -> io::Result<Vec<T>> {
    let (mut mark, mut length) = ([0; MARK.len()], [0; size_of::<u64>()]);
    input.read_exact(&mut mark)?;
    if mark != MARK {
        return Err(io::ErrorKind::InvalidData.into());
    }
    input.read_exact(&mut length)?;
    let length = u64::from_le_bytes(length);
    let mut bytes = Vec::new();
    if (input.take(length).read_to_end(&mut bytes)? as u64) < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let (mut messages, mut rest) = (Vec::new(), &bytes[..]);
    while !rest.is_empty() {
        let (message, after) = postcard::take_from_bytes(rest).map_err(|_| io::ErrorKind::InvalidData)?;
        messages.push(message);
        rest = after;
    }
    Ok(messages)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_that_is_cut_short_or_follows_stray_output_gives_no_answer() {
        let read = |mut bytes: &[u8]| read_batch::<Reply>(&mut bytes).map_err(|error| error.kind());
        let bytes = Batch::of(&Reply::Checked { answer: Answer::Unsatisfiable, units: 700 }).into_bytes();
        assert!(matches!(read(&bytes).unwrap()[..], [Reply::Checked { answer: Answer::Unsatisfiable, units: 700 }]));
        for length in 0..bytes.len() {
            assert_eq!(read(&bytes[..length]).unwrap_err(), io::ErrorKind::UnexpectedEof);
        }
        assert_eq!(read(&[b"unsat\n", &bytes[..]].concat()).unwrap_err(), io::ErrorKind::InvalidData);
    }
}
