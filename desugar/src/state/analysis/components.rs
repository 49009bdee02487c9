//! Puts the code of a program in the order in which it is analysed: a function after all those that it calls.
//!
//! Functions that call each other form one component. So do a method and its overrides, which share a summary. A local
//! function belongs to the function around it.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{ClassId, ExprKind as E, FunctionId, Owner, Program};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashSet;

pub enum Component {
    Functions {
        members: Vec<FunctionId>,
        /// Whether any member calls a member.
        is_recursive: bool,
    },
    /// The statements of a class. They may not write to the instance, so no code waits for a summary of them.
    ClassBody(ClassId),
}

pub fn components(program: &Program) -> Vec<Component> {
    // Each function is the node of its own number. An edge says whether it is a call.
    let mut graph = DiGraph::<(), bool>::new();
    for _ in &program.functions {
        graph.add_node(());
    }
    let node = |id: FunctionId| NodeIndex::from(id.0);
    let analysed = program
        .functions()
        .filter(|(_, function)| function.owner != Owner::Local && function.annotations.intrinsic.is_none());
    let analysed: BTreeSet<FunctionId> = analysed.map(|(id, _)| id).collect();
    for &id in &analysed {
        for &overridden in program[id].overrides.iter().filter(|overridden| analysed.contains(overridden)) {
            graph.extend_with_edges([(node(id), node(overridden), false), (node(overridden), node(id), false)]);
        }
        for part in program[id].body.iter().flat_map(|body| subexpressions(program, body)) {
            if let E::Call(call) = &part.kind {
                graph.add_edge(node(id), node(call.function), true);
            }
        }
    }
    let mut components = Vec::new();
    for nodes in kosaraju_scc(&graph) {
        let members: Vec<FunctionId> = nodes.iter().map(|node| FunctionId(node.index() as u32)).collect();
        if analysed.contains(&members[0]) {
            let inside: FxHashSet<&NodeIndex> = nodes.iter().collect();
            let mut edges = nodes.iter().flat_map(|node| graph.edges(*node));
            let is_recursive = edges.any(|edge| *edge.weight() && inside.contains(&edge.target()));
            components.push(Component::Functions { members, is_recursive });
        }
    }
    components.extend(program.classes().map(|(id, _)| Component::ClassBody(id)));
    components
}
