//! Puts definitions in order. Functions that call each other become one `fix`, and types that mention each other one
//! family. A function that an invariant reaches is typed on the bare data, so that no invariant leans on itself.

use std::sync::Arc;

use ferritic_source::Diagnostic;
use ferritic_systemfr::syntax::{
    DataDef, DataId, DataType, Function, Group, Item, Mentions, Program, Rewriter, Term, TermKind, Type, Var,
};
use petgraph::algo::{has_path_connecting, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lowered;

type Case = (DataId, usize);

pub struct Definitions {
    pub data: Vec<DataDef>,
    pub functions: Vec<Definition>,
    /// The cases whose classes have an invariant.
    pub guarded: FxHashSet<Case>,
    /// The strict `val`s and the statements that building each case runs.
    pub computed: Vec<(Case, Var)>,
}

pub struct Definition {
    pub function: Function,
    /// Breaks ties in favour of a dispatcher, which passes its arguments on unchanged.
    pub dispatch_rank: u32,
}

pub fn order(definitions: Definitions) -> Lowered<Program> {
    let Definitions { mut data, functions, guarded, computed } = definitions;
    let places: FxHashMap<Var, usize> =
        functions.iter().enumerate().map(|(at, definition)| (definition.function.name, at)).collect();
    let data_node = |id: DataId| NodeIndex::new(functions.len() + id.0 as usize);
    let (mut calls, mut uses) = (graph(functions.len()), graph(functions.len() + data.len()));
    let mut link = |from: NodeIndex, mentions: Mentions| {
        for callee in mentions.vars.iter().filter_map(|var| places.get(var)).copied().map(NodeIndex::new) {
            uses.add_edge(from, callee, ());
            if from.index() < functions.len() {
                calls.add_edge(from, callee, ());
            }
        }
        mentions.data.iter().for_each(|(id, _)| _ = uses.add_edge(from, data_node(*id), ()));
    };
    for (at, definition) in functions.iter().enumerate() {
        link(NodeIndex::new(at), Mentions::of_function(&definition.function));
    }
    for (id, definition) in (0..).map(DataId).zip(&data) {
        let parts = definition
            .constructors
            .iter()
            .flat_map(|c| c.result.iter().cloned().chain([Type::Sigma(c.fields[..].into())]));
        let mut mentions = Mentions::of_type(&Type::tuple(parts));
        mentions.vars.extend(definition.invariant);
        link(data_node(id), mentions);
    }
    refuse_endless_construction(&functions, &places, &computed, &calls)?;

    let groups = kosaraju_scc(&calls);
    let group_of: FxHashMap<NodeIndex, usize> =
        groups.iter().enumerate().flat_map(|(at, group)| group.iter().map(move |node| (*node, at))).collect();
    let mut items = Vec::new();
    for mut component in kosaraju_scc(&uses) {
        component.sort();
        let (members, types) = component.split_at(component.partition_point(|node| node.index() < functions.len()));
        let family: Vec<DataId> = types.iter().map(|node| DataId((node.index() - functions.len()) as u32)).collect();
        family.iter().for_each(|id| data[id.0 as usize].family = family[0]);
        let mut inside: Vec<usize> = members.iter().map(|node| group_of[node]).collect();
        crate::for_reports(&mut inside);
        if !family.is_empty() {
            items.push(Item::Family(family.clone()));
        }
        for members in inside.into_iter().map(|at| &groups[at]) {
            let recursive = members.len() > 1 || calls.contains_edge(members[0], members[0]);
            let mut group = group(members.iter().map(|node| &functions[node.index()]).collect(), recursive);
            if !family.is_empty() {
                let mut bare = Bare { family: &family, guarded: &guarded, refused: None };
                group = bare.with_group(&group, |_, group| group);
                bare.refused.map_or(Ok(()), Err)?;
            }
            items.push(Item::Group(Arc::new(group)));
        }
    }
    Ok(Program::new(data, items))
}

fn graph(nodes: usize) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph
}

fn group(mut members: Vec<&Definition>, recursive: bool) -> Group {
    members.sort_by_key(|member| (member.function.span, member.dispatch_rank));
    let longest = members.iter().map(|member| member.function.signature.measure.len()).max().unwrap_or(0);
    let dispatches = members.iter().any(|member| member.dispatch_rank > 0);
    let measured = |member: &&Definition| {
        let mut function = member.function.clone();
        let (measure, span) = (&mut function.signature.measure, function.span);
        if !recursive {
            measure.clear();
        } else if dispatches && !measure.is_empty() {
            measure.resize(longest, Term::int(0, span));
            measure.push(Term::int(member.dispatch_rank, span));
        }
        function
    };
    Group { index: recursive.then(|| Var::fresh("n")), functions: members.iter().map(measured).collect() }
}

/// Gives the cases that a function builds to `visit`.
struct Folds<F>(F);

impl<F: FnMut(Case)> Rewriter for Folds<F> {
    fn term(&mut self, term: &Term) -> Term {
        if let TermKind::Fold { ty, constructor, .. } = term.kind() {
            self.0((ty.id, *constructor));
        }
        self.term_parts(term)
    }
}

/// A `val` is lowered as a function, which is run only when read. On the JVM, building an instance runs it.
fn refuse_endless_construction(
    functions: &[Definition],
    places: &FxHashMap<Var, usize>,
    computed: &[(Case, Var)],
    calls: &DiGraph<(), ()>,
) -> Lowered<()> {
    if computed.is_empty() {
        return Ok(());
    }
    let (mut runs, mut builds) = (calls.clone(), Vec::new());
    for (builder, definition) in functions.iter().enumerate() {
        let vals = |built: Case| {
            computed.iter().filter(move |(case, _)| *case == built).map(|(_, val)| NodeIndex::new(places[val]))
        };
        Folds(|built| builds.extend(vals(built).map(|val| (NodeIndex::new(builder), val))))
            .function(&definition.function);
    }
    crate::for_reports(&mut builds);
    runs.extend_with_edges(&builds);
    match builds.iter().find(|(builder, val)| has_path_connecting(&runs, *val, *builder, None)) {
        Some((_, val)) => {
            let val = &functions[val.index()].function;
            let message = format!(
                "building an instance runs `{}`, which builds another; make it a `lazy val` or a `def`",
                val.name.name
            );
            Err(Diagnostic::new(val.span, message))
        }
        None => Ok(()),
    }
}

struct Bare<'a> {
    family: &'a [DataId],
    guarded: &'a FxHashSet<Case>,
    refused: Option<Diagnostic>,
}

impl Rewriter for Bare<'_> {
    fn data_type(&mut self, ty: &DataType) -> DataType {
        DataType { bare: self.family.contains(&ty.id), ..self.data_type_parts(ty) }
    }

    fn term(&mut self, term: &Term) -> Term {
        if let TermKind::Fold { ty, constructor, .. } = term.kind()
            && self.family.contains(&ty.id)
            && self.guarded.contains(&(ty.id, *constructor))
        {
            let message =
                "the invariant of this class leads here, so building an instance would check the invariant again";
            self.refused.get_or_insert(Diagnostic::new(term.span(), message));
        }
        self.term_parts(term)
    }
}
