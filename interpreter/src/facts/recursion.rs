//! Which functions call each other, and which data types hold themselves inside a container.
//!
//! A measure must get smaller only at a call within one cycle of calls. The size of data leaves out what a type
//! parameter holds, unless the type recurses through it, as `Tree(children: List[Tree])` does.

use ferritic_frontend::tree::walk::{nested_types, subexpressions};
use ferritic_frontend::tree::{ClassId, ExprKind, FunctionId, Program, Type};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

use super::Facts;

impl Facts<'_> {
    /// For a function that calls another, whether that one may call it back.
    pub fn are_in_one_recursion(&mut self, caller: FunctionId, callee: FunctionId) -> bool {
        if caller == callee {
            return true;
        }
        let recursions = self.recursions.get_or_insert_with(|| recursions(self.tree));
        recursions[caller.0 as usize].is_some_and(|recursion| recursions[callee.0 as usize] == Some(recursion))
    }

    pub fn is_recursive(&mut self, function: FunctionId) -> bool {
        self.recursions.get_or_insert_with(|| recursions(self.tree))[function.0 as usize].is_some()
    }

    /// Whether the size of a value of this type counts what type parameters hold.
    pub fn has_whole_size(&mut self, ty: &Type) -> bool {
        let tree = self.tree;
        classes_in(ty).any(|class| {
            *self.recurses_through_parameter.entry(class).or_insert_with(|| recurses_through_parameter(tree, class))
        })
    }
}

/// For each function that is in a cycle of calls, the number of that cycle.
fn recursions(tree: &Program) -> Vec<Option<usize>> {
    let mut calls = Vec::new();
    for (id, function) in tree.functions() {
        calls.extend(function.overrides.iter().map(|overridden| (overridden.0, id.0)));
        for part in function.body.iter().flat_map(|body| subexpressions(tree, body)) {
            if let ExprKind::Call(call) = &part.kind {
                calls.push((id.0, call.function.0));
            }
        }
    }
    let graph = DiGraph::<(), ()>::from_edges(calls);
    let mut recursions = vec![None; tree.functions.len()];
    for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        if component.len() > 1 || graph.contains_edge(component[0], component[0]) {
            component.into_iter().for_each(|function| recursions[function.index()] = Some(number));
        }
    }
    recursions
}

fn classes_in(ty: &Type) -> impl Iterator<Item = ClassId> {
    nested_types(ty).filter_map(|part| if let Type::Class(class, _) = part { Some(*class) } else { None })
}

/// The classes that have an ancestor in common with this one.
fn relatives(tree: &Program, class: ClassId) -> impl Iterator<Item = ClassId> {
    let is_relative = move |ancestor: &ClassId| tree[class].linearization.contains(ancestor);
    tree.classes().filter(move |(_, other)| other.linearization.iter().any(is_relative)).map(|(id, _)| id)
}

/// Whether a field that the class reaches has the class among its type arguments.
fn recurses_through_parameter(tree: &Program, class: ClassId) -> bool {
    let own: Vec<ClassId> = relatives(tree, class).collect();
    let mut seen: FxHashSet<ClassId> = own.iter().copied().collect();
    let mut pending = own.clone();
    while let Some(holder) = pending.pop() {
        for part in tree[holder].fields.iter().flat_map(|field| nested_types(&field.ty)) {
            let Type::Class(held, args) = part else { continue };
            if args.iter().flat_map(classes_in).any(|argument| own.contains(&argument)) {
                return true;
            }
            if !seen.contains(held) {
                pending.extend(relatives(tree, *held).filter(|relative| seen.insert(*relative)));
            }
        }
    }
    false
}
