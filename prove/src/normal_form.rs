//! Tells when two conditions say the same, so that a proof of one can serve for the other.

use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Numbering, Rewriter, Term};
use ferritic_systemfr::vc::Vc;

/// Equal for two conditions of one program just if they differ only in positions and in the names that they bind.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct NormalForm {
    /// The condition, with a numbered hole for each top-level definition that it mentions.
    pub numbered: Term,
    pub holes: Vec<Node>,
}

impl NormalForm {
    /// `None` if the condition has a local function with no body. Its name then matters, since a callee may or may not
    /// hold the very same function.
    pub fn of(vc: &Vc) -> Option<NormalForm> {
        let mut numbering = Numbering::default();
        let numbered = numbering.term(&vc.as_term());
        (!numbering.has_trusted_function).then(|| NormalForm { numbered, holes: holes_of(numbering) })
    }
}

/// What the numbers in a normal form stand for: the functions, and then the data types.
pub(crate) fn holes_of(numbering: Numbering) -> Vec<Node> {
    numbering.vars.into_iter().map(Node::Function).chain(numbering.data.into_iter().map(Node::Data)).collect()
}
