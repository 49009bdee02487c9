//! What a cross-check can find and what can stop it, as data, and the one place where that is put into words.

use std::fmt;

use ferritic_source::Located;
use serde::Deserialize;

/// Why there is no reading to compare with.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("--cross-check: cannot run `{compiler}`: {error}; name a Scala 3 compiler with --cross-check=COMPILER")]
    CannotStart { compiler: String, error: std::io::Error },
    #[error("--cross-check: cannot use a temporary folder: {0}")]
    Folder(#[from] std::io::Error),
    #[error("--cross-check: the compiler was stopped after {seconds} s")]
    TooSlow { seconds: u64 },
    #[error("--cross-check: the run was stopped before the compiler had finished")]
    Cancelled,
    #[error(
        "--cross-check: the compiler cannot compile ferritic's library and plugin, which need Scala 3{}",
        said(output)
    )]
    Unsuitable { output: String },
    #[error("--cross-check: the compiler failed{}", said(output))]
    Crashed { output: String },
    #[error("--cross-check: the compiler did not say how it read the program{}", said(output))]
    NoReading { output: String },
    #[error("--cross-check: what the compiler says of the program cannot be read: {0}")]
    MalformedReading(#[from] serde_json::Error),
    #[error("--cross-check: what the compiler says does not fit this program")]
    ForeignReading,
    /// There is at least one refusal.
    #[error("scalac does not compile this program")]
    Refused(Vec<Located<Refusal>>),
}

/// One of scalac's errors.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("scalac does not compile this: {message}")]
pub struct Refusal {
    pub message: String,
}

/// A way in which the two compilers read one place differently. Each fact is given as a reader would know it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Difference {
    #[error("scalac resolves this to {scalac}, but ferritic to {ferritic}")]
    Resolution { scalac: Mention, ferritic: Mention },
    #[error("scalac uses {0} here, but ferritic does not")]
    OnlyScalac(Mention),
    #[error("ferritic uses {0} here, but scalac does not")]
    OnlyFerritic(Mention),
    #[error("scalac gives this the type `{scalac}`, but ferritic `{ferritic}`")]
    Type { scalac: String, ferritic: String },
    #[error("scalac reads {what} as {scalac}, but ferritic as {ferritic}")]
    Role { what: Mention, scalac: Role, ferritic: Role },
    #[error("scalac and ferritic give this literal different values")]
    Literal,
    #[error("scalac defines {0} here, but ferritic does not")]
    Definition(Mention),
    #[error("for scalac this overrides or extends {0}, but not for ferritic")]
    InheritsOnlyForScalac(Mention),
    #[error("for ferritic this overrides or extends {0}, but not for scalac")]
    InheritsOnlyForFerritic(Mention),
    #[error("for scalac {member} overrides {overridden} in this class, but not for ferritic")]
    MixedInOnlyForScalac { member: Mention, overridden: Mention },
    #[error("for ferritic {member} overrides {overridden} in this class, but not for scalac")]
    MixedInOnlyForFerritic { member: Mention, overridden: Mention },
    #[error("scalac and ferritic put the ancestors of this in different orders")]
    Linearization,
    #[error("scalac has the type `{scalac}` in this signature, where ferritic has `{ferritic}`")]
    Signature { scalac: String, ferritic: String },
}

/// Something that a program refers to.
#[derive(Clone, Debug, PartialEq)]
pub struct Mention {
    pub name: String,
    /// The file, line and column of a user's definition, which tell overloads apart.
    pub defined_at: Option<(String, usize, usize)>,
}

/// What an expression is to the one around it.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    Outermost,
    Receiver(Mention),
    /// It counts from 1.
    Operand(usize, Mention),
}

/// Why something that scalac resolved was not compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, thiserror::Error)]
pub enum Omission {
    #[error("in the body of an @extern definition")]
    Extern,
    #[error("in an @ignore definition")]
    Ignored,
    #[error("in the message of a contract")]
    Message,
    #[error("in the operand of a `throw`")]
    Thrown,
    #[error("in a default argument that no call uses")]
    Default,
    #[error("to what ferritic has built in")]
    BuiltIn,
    #[error("in a constant that scalac has folded")]
    Folded,
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.defined_at {
            Some((file, line, column)) => write!(f, "`{}` ({file}:{line}:{column})", self.name),
            None => write!(f, "`{}`", self.name),
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Role::Outermost => f.write_str("standing on its own"),
            Role::Receiver(of) => write!(f, "part of the receiver of {of}"),
            Role::Operand(position, of) => write!(f, "part of operand {position} of {of}"),
        }
    }
}

/// The start of a compiler's output, which may run to thousands of lines.
fn said(output: &str) -> String {
    const LINES: usize = 10;
    let lines: Vec<&str> = output.trim().lines().take(LINES).collect();
    if lines.is_empty() { String::new() } else { format!("; it said:\n{}", lines.join("\n")) }
}
