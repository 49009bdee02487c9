//! Puts the items of a program back in an order that the checker accepts, after definitions were added or changed.

use super::{Node, data_as_function};
use crate::syntax::{Body, DataId, Function, Item, Mentions, Program};

/// Moves each item after those that it mentions, and drops empty groups. If the items form a cycle, the result is in
/// some order that the checker refuses.
pub fn in_order(program: &Program) -> Program {
    let mut sorting = Sorting { program, visited: vec![false; program.items().len()], sorted: Vec::new() };
    for place in 0..program.items().len() {
        sorting.visit(place);
    }
    program.with_items(sorting.sorted)
}

/// A depth-first walk, which lists an item when it leaves it.
struct Sorting<'p> {
    program: &'p Program,
    visited: Vec<bool>,
    sorted: Vec<Item>,
}

impl Sorting<'_> {
    fn visit(&mut self, place: usize) {
        if std::mem::replace(&mut self.visited[place], true) {
            return;
        }
        let program = self.program;
        let item = &program.items()[place];
        let definitions = match item {
            Item::Group(group) => group.functions.clone(),
            Item::Family(members) => {
                // An invariant comes after its type, whose bare values it takes.
                let bare = |id: &DataId| Function { body: Body::Trusted, ..data_as_function(program.data(*id)) };
                members.iter().map(bare).collect()
            }
        };
        for definition in &definitions {
            for earlier in self.needed_by(definition, place) {
                self.visit(earlier);
            }
        }
        if !definitions.is_empty() {
            self.sorted.push(item.clone());
        }
    }

    /// The items that must come before a definition. A type that is not bare needs its invariant too.
    fn needed_by(&self, definition: &Function, own_place: usize) -> Vec<usize> {
        let mentions = Mentions::of_function(definition);
        let mut needed: Vec<Node> = mentions.data.iter().map(|(id, _)| Node::Data(*id)).collect();
        needed.extend(mentions.vars.iter().copied().map(Node::Function));
        for &(id, bare) in &mentions.data {
            if !bare && self.program.item_of_data(id) != Some(own_place) {
                needed.extend(self.program.data(id).invariant.map(Node::Function));
            }
        }
        needed.into_iter().filter_map(|node| node.item(self.program)).collect()
    }
}
