//! Digests what a condition means: its normal form, and every definition that it can reach.
//!
//! The normal form has no positions and no names of variables, so comments, layout and the order of definitions do
//! not change a digest. A change to anything that the solver could unfold does.

use std::hash::{Hash, Hasher};

use ferritic_systemfr::graph::{Node, data_as_function};
use ferritic_systemfr::syntax::{Body, Function, Numbering, Program, Rewriter, Var};
use ferritic_systemfr::vc::Vc;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use sha2::{Digest as _, Sha256};

use super::sealed_lemmas::sealed_lemmas;
use crate::normal_form::{NormalForm, holes_of};

pub(crate) type Digest = [u8; 32];

pub(crate) fn digest_of(value: impl Hash) -> Digest {
    struct Bytes(Vec<u8>);
    impl Hasher for Bytes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }

        fn finish(&self) -> u64 {
            unreachable!("only the bytes are wanted")
        }
    }
    let mut bytes = Bytes(Vec::with_capacity(1024));
    value.hash(&mut bytes);
    Sha256::digest(&bytes.0).into()
}

/// A digest for each definition of a program, of the definition and of all that it reaches.
///
/// No two definitions of one program have the same fingerprint, even if they read alike: two trusted functions of
/// one type need not be equal.
pub(crate) struct Fingerprints {
    by_node: FxHashMap<Node, Digest>,
    /// The facts of the whole program on which a proof may depend. They decide which closures are equal.
    of_whole: [bool; 3],
}

/// A definition, with a numbered hole for each definition that it mentions.
struct Form {
    digest: Digest,
    holes: Vec<Node>,
}

impl Form {
    fn new(numbered: impl Hash, numbering: Numbering) -> Form {
        Form { digest: digest_of(numbered), holes: holes_of(numbering) }
    }

    fn of_node(program: &Program, node: Node, sealed: &FxHashSet<Var>) -> Form {
        let (mut numbering, name) = (Numbering::default(), node.name(program).as_str());
        match node {
            Node::Function(function) => {
                let (group, at) = program.place(function).expect("a node is a definition of the program");
                let whole = &group.functions[at];
                // All that a sealed body decides for other proofs is how types are read and closures compared.
                let summary = sealed
                    .contains(&function)
                    .then(|| (program.features_of(function), program.reads_type_args(function)));
                let seen = if summary.is_some() { &Function { body: Body::Trusted, ..whole.clone() } } else { whole };
                let numbered = numbering.with_vars(group.index.as_slice(), |inner, _| inner.function(seen));
                Form::new((name, group.index.is_some(), summary, numbered), numbering)
            }
            Node::Data(id) => {
                let numbered = numbering.function(&data_as_function(program.data(id)));
                // A bare type and an index speak of the whole family, so its members form one cycle.
                let family = program.data(id).family;
                numbering.data.insert(family);
                let members = program.all_data().filter(|(_, data)| id == family && data.family == family);
                numbering.data.extend(members.map(|(member, _)| member));
                let place_of_family = numbering.data.get_index_of(&family);
                Form::new((name, place_of_family, program.is_ever_indexed(id), numbered), numbering)
            }
        }
    }
}

impl Fingerprints {
    pub fn of(program: &Program) -> Fingerprints {
        let nodes: Vec<Node> = Node::all(program).collect();
        let sealed = sealed_lemmas(program);
        let forms: Vec<Form> = nodes.iter().map(|node| Form::of_node(program, *node, &sealed)).collect();
        let mut graph = DiGraph::<(), ()>::new();
        let places: FxHashMap<Node, NodeIndex> = nodes.iter().map(|node| (*node, graph.add_node(()))).collect();
        for (node, form) in nodes.iter().zip(&forms) {
            graph.extend_with_edges(form.holes.iter().filter_map(|hole| Some((places[node], *places.get(hole)?))));
        }
        let mut known = Fingerprints {
            by_node: FxHashMap::default(),
            of_whole: [
                program.ranges_over_functions(),
                program.has_partial_closures(),
                program.has_recursive_closures(),
            ],
        };
        let mut lookalikes = FxHashMap::<Digest, usize>::default();
        // What a cycle mentions comes before it, so the holes that lead out of it are filled already.
        for mut cycle in kosaraju_scc(&graph) {
            cycle.sort_by_key(|member| (forms[member.index()].digest, *member));
            let ranks: FxHashMap<Node, usize> = cycle.iter().map(|member| nodes[member.index()]).zip(0..).collect();
            let members = cycle.iter().map(|member| &forms[member.index()]);
            let Some(whole) = known.of_cycle(members, &ranks) else { continue };
            let earlier_lookalikes = lookalikes.entry(whole).and_modify(|count| *count += 1).or_default();
            known
                .by_node
                .extend(ranks.into_iter().map(|(node, rank)| (node, digest_of((whole, *earlier_lookalikes, rank)))));
        }
        known
    }

    /// One digest for definitions that mention each other. `None` if one mentions something with no fingerprint.
    fn of_cycle<'f>(&self, members: impl Iterator<Item = &'f Form>, ranks: &FxHashMap<Node, usize>) -> Option<Digest> {
        #[derive(Hash)]
        enum Filling {
            Member(usize),
            Outside(Digest),
        }
        let filling = |hole: &Node| match ranks.get(hole) {
            Some(rank) => Some(Filling::Member(*rank)),
            None => self.of_node(*hole).map(Filling::Outside),
        };
        let mut filled = Vec::new();
        for form in members {
            filled.push((form.digest, form.holes.iter().map(filling).collect::<Option<Vec<_>>>()?));
        }
        Some(digest_of(filled))
    }

    pub fn of_node(&self, node: Node) -> Option<Digest> {
        self.by_node.get(&node).copied()
    }

    /// `None` if it has no normal form, or mentions something that the program does not define.
    pub fn of_condition(&self, program: &Program, vc: &Vc) -> Option<Digest> {
        let form = NormalForm::of(program, vc)?;
        let holes: Option<Vec<Digest>> = form.holes.iter().map(|hole| self.of_node(*hole)).collect();
        Some(digest_of((form.numbered, holes?, form.owner, self.of_whole)))
    }
}
