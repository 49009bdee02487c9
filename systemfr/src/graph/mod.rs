//! A program as a graph of its definitions, with an edge from each to those that it mentions.
//!
//! A proof stands on all that its definition reaches in this graph, and on nothing else. The proof cache, guesses and
//! grading all use that to work on a part of a program instead of the whole.

mod order;

use std::sync::Arc;

use ferritic_source::Span;
use indexmap::IndexSet;

use crate::syntax::{
    Body, DataDef, DataId, Function, Item, Mentions, Name, Param, Program, Signature, Term, Type, Var,
};

pub use order::in_order;

/// A top-level definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Function(Var),
    Data(DataId),
}

impl Node {
    /// The data types of a program, and then its functions.
    pub fn all(program: &Program) -> impl Iterator<Item = Node> {
        let data = program.all_data().map(|(id, _)| Node::Data(id));
        data.chain(program.functions().map(|function| Node::Function(function.name)))
    }

    pub fn function(self, program: &Program) -> Option<&Function> {
        match self {
            Node::Function(name) => program.function(name),
            Node::Data(_) => None,
        }
    }

    pub fn name(self, program: &Program) -> Name {
        match self {
            Node::Function(name) => name.name,
            Node::Data(id) => program.data(id).name,
        }
    }

    pub fn span(self, program: &Program) -> Span {
        match self {
            Node::Function(name) => program.function(name).map(|function| function.span).unwrap_or_default(),
            Node::Data(id) => program.data(id).span,
        }
    }

    /// The definitions that this one mentions. A data type mentions its invariant.
    pub fn mentions(self, program: &Program) -> Vec<Node> {
        match self {
            Node::Function(name) => program.function(name).map_or(Vec::new(), |found| mentioned_by(program, found)),
            Node::Data(id) => mentioned_by(program, &data_as_function(program.data(id))),
        }
    }

    /// The place of the item that defines it.
    fn item(self, program: &Program) -> Option<usize> {
        match self {
            Node::Function(name) => program.item_of_function(name),
            Node::Data(id) => program.item_of_data(id),
        }
    }
}

/// A function that mentions all that a data type does, so that both can be walked and compared alike. It has a
/// parameter for each constructor, and the invariant as its body. It is not well typed.
pub fn data_as_function(data: &DataDef) -> Function {
    let constructors = data.constructors.iter().map(|constructor| {
        let parts = [Type::tuple(constructor.result.clone()), Type::Sigma(constructor.declared_fields().into())];
        Param::unnamed(Type::Poly(constructor.declared_params().into(), Arc::new(Type::tuple(parts))))
    });
    Function {
        name: Var::fresh(data.name),
        type_params: data.type_params.clone(),
        signature: Signature::plain(constructors.collect(), Type::Top),
        erasable: Vec::new(),
        body: data.invariant.map_or(Body::Trusted, |invariant| Body::Visible(Term::var(invariant, data.span))),
        library: false,
        span: data.span,
    }
}

/// The definitions of the program that a function mentions. The function itself need not be one of them.
pub fn mentioned_by(program: &Program, function: &Function) -> Vec<Node> {
    let mentions = Mentions::of_function(function);
    let functions = mentions.vars.into_iter().filter(|var| program.function(*var).is_some()).map(Node::Function);
    functions.chain(mentions.data.into_iter().map(|(id, _)| Node::Data(id))).collect()
}

/// The roots and all that they stand on, nearest first.
pub fn reach(program: &Program, roots: impl IntoIterator<Item = Node>) -> IndexSet<Node> {
    let mut reached: IndexSet<Node> = roots.into_iter().collect();
    let mut next = 0;
    while let Some(&node) = reached.get_index(next) {
        reached.extend(node.mentions(program));
        next += 1;
    }
    reached
}

/// The smallest program that has the roots: the items that they reach, whole and in their old order. The work is in
/// proportion to the result, however large the rest of the program is.
pub fn slice(program: &Program, roots: impl IntoIterator<Item = Node>) -> Program {
    let mut places: IndexSet<usize> = roots.into_iter().filter_map(|root| root.item(program)).collect();
    let mut next = 0;
    while let Some(&place) = places.get_index(next) {
        for member in members(&program.items()[place]) {
            places.extend(member.mentions(program).into_iter().filter_map(|node| node.item(program)));
        }
        next += 1;
    }
    places.sort_unstable();
    program.with_items(places.into_iter().map(|place| program.items()[place].clone()).collect())
}

fn members(item: &Item) -> Vec<Node> {
    match item {
        Item::Family(members) => members.iter().copied().map(Node::Data).collect(),
        Item::Group(group) => group.functions.iter().map(|function| Node::Function(function.name)).collect(),
    }
}

#[cfg(test)]
mod tests {
    use ferritic_source::FileId;

    use super::*;

    const PROGRAM: &str = "
        type Box = case Box(content: Int)
        type Other = case Other(content: Int)
        def open(box: Box): Int = box.Box.content
        def unrelated(other: Other): Int = 0
        def twice(box: Box): Int = open(box) + open(box)
    ";

    fn names(program: &Program) -> Vec<String> {
        Node::all(program).map(|node| node.name(program).to_string()).collect()
    }

    #[test]
    fn a_slice_has_only_what_its_roots_reach() {
        let program = crate::text::parse(FileId(0), PROGRAM).unwrap();
        let twice = program.functions().last().unwrap().name;
        assert_eq!(names(&slice(&program, [Node::Function(twice)])), ["Box", "open", "twice"]);
    }

    #[test]
    fn ordering_puts_a_definition_after_what_it_mentions() {
        let program = crate::text::parse(FileId(0), PROGRAM).unwrap();
        let reversed = program.with_items(program.items().iter().rev().cloned().collect());
        let functions: Vec<_> = in_order(&reversed).functions().map(|function| function.name.name).collect();
        assert_eq!(functions, ["open", "twice", "unrelated"]);
    }
}
