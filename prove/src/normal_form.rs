//! Tells when two conditions say the same, so that a proof of one can serve for the other.

use ferritic_systemfr::graph::Node;
use ferritic_systemfr::syntax::{Features, Numbering, Program, Rewriter, Term};
use ferritic_systemfr::vc::Vc;

/// Equal for two conditions of one program just if they differ only in positions and in the names that they bind.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct NormalForm {
    /// The condition, with a numbered hole for each top-level definition that it mentions.
    pub numbered: Term,
    pub holes: Vec<Node>,
    pub owner: Owner,
}

/// What the solver reads of the function that a condition belongs to.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Owner {
    features: Features,
    /// Where there are indices, the holes for the functions of its own `fix`. Only others may be read at the index one.
    holes_in_group: Vec<usize>,
}

impl NormalForm {
    /// `None` if the condition has a local function with no body. Its name then matters, since a callee may or may not
    /// hold the very same function.
    pub fn of(program: &Program, vc: &Vc) -> Option<NormalForm> {
        let mut numbering = Numbering::default();
        let numbered = numbering.term(&vc.as_term());
        if numbering.has_trusted_function {
            return None;
        }
        let features = program.features_of(vc.function);
        let group = program.place(vc.function).map(|(group, _)| &group.functions).filter(|_| features.indices);
        let places = group.into_iter().flatten().filter_map(|function| numbering.vars.get_index_of(&function.name));
        let owner = Owner { features, holes_in_group: places.collect() };
        Some(NormalForm { numbered, holes: holes_of(numbering), owner })
    }
}

/// What the numbers in a normal form stand for: the functions, and then the data types.
pub(crate) fn holes_of(numbering: Numbering) -> Vec<Node> {
    numbering.vars.into_iter().map(Node::Function).chain(numbering.data.into_iter().map(Node::Data)).collect()
}
