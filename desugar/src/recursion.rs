//! Puts the lowered definitions in the order that the checker needs, where each mentions only earlier ones.
//!
//! Functions that call each other become one `fix`, and data types that mention each other become one family. A
//! function that a class invariant reaches is typed on the *bare* data, which has no invariant, so that no invariant
//! is assumed in order to define itself.

use crate::recursive_postconditions::move_into_bodies;
use std::collections::BTreeSet;
use std::sync::Arc;

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    DataDef, DataId, DataType, Group, Item, Mentions, Program, Rewriter, Term, TermKind, Type, Var,
};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::errors::{Errors, RecursionError, error_at};
use crate::lower::{ConstructorId, LoweredFunction, UnorderedProgram};

pub fn order(program: UnorderedProgram) -> Result<Program, Errors> {
    let dependencies = Dependencies::of(&program);
    let UnorderedProgram { mut data, functions, with_invariant, .. } = program;

    // Both lists of components come out with what is used before what uses it.
    let cycles = kosaraju_scc(&dependencies.calls);
    let mut cycle_of = FxHashMap::default();
    for (at, cycle) in cycles.iter().enumerate() {
        cycle_of.extend(cycle.iter().map(|node| (*node, at)));
    }
    let mut items = Vec::new();
    for mut component in kosaraju_scc(&dependencies.uses) {
        component.sort();
        let family: Vec<DataId> = component.iter().filter_map(|node| dependencies.data_at(*node)).collect();
        for id in &family {
            data[id.0 as usize].family = family[0];
        }
        if !family.is_empty() {
            items.push(Item::Family(family.clone()));
        }
        let cycles_here: BTreeSet<usize> = component.iter().filter_map(|node| cycle_of.get(node).copied()).collect();
        for cycle in cycles_here.into_iter().map(|at| &cycles[at]) {
            let members: Vec<&LoweredFunction> = cycle.iter().map(|node| &functions[node.index()]).collect();
            let is_recursive = cycle.len() > 1 || dependencies.calls.contains_edge(cycle[0], cycle[0]);
            let mut group = if is_recursive { recursive_group(members) } else { plain_group(members[0]) };
            if !family.is_empty() {
                group = on_bare_data(&group, &family, &with_invariant)?;
            }
            items.push(Item::Group(Arc::new(group)));
        }
    }
    Ok(Program::new(data, items))
}

/// Which definitions mention which. The nodes are the functions in their order, and then the data types in theirs.
struct Dependencies {
    function_nodes: FxHashMap<Var, NodeIndex>,
    /// Among the functions alone.
    calls: DiGraph<(), ()>,
    /// Among functions and data types. A data type uses its invariant.
    uses: DiGraph<(), ()>,
}

impl Dependencies {
    fn of(program: &UnorderedProgram) -> Dependencies {
        let mut graphs =
            Dependencies { function_nodes: FxHashMap::default(), calls: DiGraph::new(), uses: DiGraph::new() };
        for lowered in &program.functions {
            graphs.calls.add_node(());
            graphs.function_nodes.insert(lowered.function.name, graphs.uses.add_node(()));
        }
        let data_nodes: Vec<NodeIndex> = program.data.iter().map(|_| graphs.uses.add_node(())).collect();
        let of_functions = program.functions.iter().map(|lowered| Mentions::of_function(&lowered.function));
        let of_data = program.data.iter().map(mentions_of_data);
        for (at, mentions) in of_functions.chain(of_data).enumerate() {
            let from = NodeIndex::new(at);
            for var in &mentions.vars {
                let Some(&callee) = graphs.function_nodes.get(var) else { continue };
                graphs.uses.add_edge(from, callee, ());
                if at < program.functions.len() {
                    graphs.calls.add_edge(from, callee, ());
                }
            }
            for (id, _) in &mentions.data {
                graphs.uses.add_edge(from, data_nodes[id.0 as usize], ());
            }
        }
        graphs
    }

    fn data_at(&self, node: NodeIndex) -> Option<DataId> {
        let position = node.index().checked_sub(self.calls.node_count())?;
        Some(DataId(position as u32))
    }
}

fn mentions_of_data(definition: &DataDef) -> Mentions {
    let mut parts = Vec::new();
    for constructor in &definition.constructors {
        parts.extend(constructor.result.iter().cloned());
        parts.push(Type::Sigma(constructor.declared_fields().into()));
    }
    let mut mentions = Mentions::of_type(&Type::tuple(parts));
    mentions.vars.extend(definition.invariant);
    mentions
}

/// A function that is not recursive has no use for a measure.
fn plain_group(member: &LoweredFunction) -> Group {
    let mut function = member.function.clone();
    function.signature.measure.clear();
    Group { index: None, functions: vec![function] }
}

/// A dispatcher passes its arguments on unchanged, so no measure of them decreases. In a group that has one, each
/// measure ends with the function's dispatch rank, which does.
fn recursive_group(mut members: Vec<&LoweredFunction>) -> Group {
    members.sort_by_key(|member| (member.function.span, member.dispatch_rank));
    let longest = members.iter().map(|member| member.function.signature.measure.len()).max().unwrap_or(0);
    let has_dispatcher = members.iter().any(|member| member.dispatch_rank > 0);
    let mut functions = Vec::new();
    for member in members {
        let mut function = member.function.clone();
        let measure = &mut function.signature.measure;
        if has_dispatcher && !measure.is_empty() {
            measure.resize(longest, Term::int(0, function.span));
            measure.push(Term::int(member.dispatch_rank, function.span));
        }
        functions.push(function);
    }
    let mut group = Group { index: Some(Var::fresh("n")), functions };
    move_into_bodies(&mut group);
    group
}

/// Retypes a group that the invariants of a family reach.
fn on_bare_data(group: &Group, family: &[DataId], with_invariant: &FxHashSet<ConstructorId>) -> Result<Group, Errors> {
    let mut rewriter = MakeBare { family, with_invariant, first_instance: None };
    let group = rewriter.with_group(group, |_, group| group);
    match rewriter.first_instance {
        Some(span) => Err(vec![error_at(span, RecursionError::InvariantBuildsInstance)]),
        None => Ok(group),
    }
}

/// Makes each mention of a family's types bare.
struct MakeBare<'a> {
    family: &'a [DataId],
    with_invariant: &'a FxHashSet<ConstructorId>,
    /// Where the code first builds a value of the family that has an invariant to check.
    first_instance: Option<Span>,
}

impl Rewriter for MakeBare<'_> {
    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { bare: self.family.contains(&ty.id), ..self.data_type_parts(ty) }
    }

    fn term(&mut self, term: &Term) -> Term {
        if let TermKind::Fold { ty, constructor, .. } = term.kind()
            && self.family.contains(&ty.id)
            && self.with_invariant.contains(&ConstructorId { data: ty.id, constructor: *constructor })
        {
            self.first_instance.get_or_insert(term.span());
        }
        self.term_parts(term)
    }
}
