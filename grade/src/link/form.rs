//! Puts a definition into a form in which it can be compared with one of another program.
//!
//! Variables are numbered, positions are dropped, and each mention of another definition is replaced by a blank and
//! listed apart. So `def f(x) = g(x) + 1` and `def f(y) = h(y) + 1` have one form, and are the same just if `g` and `h` are.

use std::sync::LazyLock;

use ferritic_source::{Sources, Span};
use ferritic_systemfr::graph::{Node, data_as_function};
use ferritic_systemfr::syntax::{Body, DataId, Function, Name, Program, Rewriter, Var, canonical};
use rustc_hash::FxHashSet;

use super::erasing::{AnnotationEraser, ProofEraser};
use super::queries::first_trusted;
use super::renaming::Renaming;

/// A program with the files that it came from, which tell the library's definitions from the user's.
#[derive(Clone, Copy)]
pub(crate) struct ProgramWithSources<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
}

/// A definition with blanks for what it mentions.
pub(super) struct ComparedForm {
    identity: Identity,
    /// A data type is written as a function too.
    blanked: Function,
    /// What stood in the blanks, in order.
    pub mentions: Vec<Node>,
}

/// What two definitions must share besides their form, where the form does not tell what they are.
#[derive(PartialEq)]
enum Identity {
    /// A function is known by what it computes, whatever it is called.
    FormAlone,
    /// A function whose body is the student's to write.
    StudentWritten {
        name: Name,
    },
    /// A function that takes something on trust. Two with one contract may still give different results.
    Trusted {
        name: Name,
        author: Author,
    },
    Data {
        name: Name,
        constructors: Vec<Name>,
        author: Author,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Author {
    Library,
    User,
}

impl ProgramWithSources<'_> {
    pub fn is_in_library(&self, node: Node) -> bool {
        self.sources.file(node.span(self.program).file).embedded
    }
}

impl ComparedForm {
    /// Of a definition of the program. Only the signature counts of a function that is among `student_written`.
    pub fn of_definition(source: ProgramWithSources, node: Node, student_written: &FxHashSet<Name>) -> ComparedForm {
        let program = source.program;
        let name = node.name(program);
        let author = if source.is_in_library(node) { Author::Library } else { Author::User };
        let function = match node {
            Node::Function(var) => program.function(var).expect("a node is a definition of its program"),
            Node::Data(id) => {
                let data = program.data(id);
                let constructors = data.constructors.iter().map(|constructor| constructor.name).collect();
                let identity = Identity::Data { name, constructors, author };
                return ComparedForm::new(program, &data_as_function(data), identity);
            }
        };

        // Nothing is erased from what is trusted, since no proof would catch a contract that was added to it.
        if function.body == Body::Trusted || (author == Author::User && first_trusted(function).is_some()) {
            return ComparedForm::new(program, function, Identity::Trusted { name, author });
        }
        let mut erased = AnnotationEraser.function(&ProofEraser.function(function));
        if author == Author::User && student_written.contains(&name) {
            erased.signature.requires.clear();
            erased.body = Body::Trusted;
            return ComparedForm::new(program, &erased, Identity::StudentWritten { name });
        }
        ComparedForm::new(program, &erased, Identity::FormAlone)
    }

    /// Of a function just as it is written. It need not be part of the program.
    pub fn verbatim(program: &Program, function: &Function) -> ComparedForm {
        ComparedForm::new(program, function, Identity::FormAlone)
    }

    fn new(program: &Program, function: &Function, identity: Identity) -> ComparedForm {
        static BLANK: LazyLock<Var> = LazyLock::new(|| Var::fresh("_"));
        let mut mentions = Vec::new();
        let rename = |node| {
            mentions.push(node);
            match node {
                Node::Function(_) => Node::Function(*BLANK),
                Node::Data(_) => Node::Data(DataId(0)),
            }
        };
        let numbered = canonical(&Renaming { program, rename, site: Span::default() }.function(function));
        ComparedForm { identity, blanked: Function { name: *BLANK, ..numbered }, mentions }
    }

    /// If the two are equal but for what they mention: the pairs of definitions that must be the same in turn.
    pub fn pair_mentions(&self, other: &ComparedForm) -> Option<impl Iterator<Item = (Node, Node)>> {
        let is_equal = self.identity == other.identity && self.blanked == other.blanked;
        is_equal.then(|| self.mentions.iter().copied().zip(other.mentions.iter().copied()))
    }
}
