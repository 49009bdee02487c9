//! A program as a graph of its definitions.

use std::sync::Arc;

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Body, DataDef, DataId, Function, Group, Item, Mentions, Name, Param, Program, Signature, Term, Type, Var,
};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Function(Var),
    Data(DataId),
}

impl Node {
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
}

/// A function that says all that a data type does, so that both can be walked and compared alike.
pub(crate) fn as_function(data: &DataDef) -> Function {
    let cases = data.constructors.iter().map(|case| {
        let parts = [Type::tuple(case.result.clone()), Type::Sigma(case.fields[..].into())];
        Param::unnamed(Type::Poly(case.type_params[..].into(), Arc::new(Type::tuple(parts))))
    });
    Function {
        name: Var::fresh(data.name),
        type_params: data.type_params.clone(),
        signature: Signature::plain(cases.collect(), Type::Top),
        erasable: Vec::new(),
        body: data.invariant.map_or(Body::Trusted, |invariant| Body::Visible(Term::var(invariant, data.span))),
        library: false,
        span: data.span,
    }
}

pub(crate) fn mentioned_by(program: &Program, function: &Function) -> Vec<Node> {
    let mentions = Mentions::of_function(function);
    let functions = mentions.vars.into_iter().filter(|var| program.function(*var).is_some()).map(Node::Function);
    functions.chain(mentions.data.into_iter().map(|(id, _)| Node::Data(id))).collect()
}

/// The roots and all that they stand on, nearest first.
pub(crate) fn reach(program: &Program, roots: impl IntoIterator<Item = Node>) -> IndexSet<Node> {
    let mut reached: IndexSet<Node> = roots.into_iter().collect();
    let mut next = 0;
    while let Some(&node) = reached.get_index(next) {
        reached.extend(match node {
            Node::Function(name) => program.function(name).map(|it| mentioned_by(program, it)).unwrap_or_default(),
            Node::Data(id) => mentioned_by(program, &as_function(program.data(id))),
        });
        next += 1;
    }
    reached
}

pub(super) fn data_of(program: &Program) -> Vec<DataDef> {
    program.all_data().map(|(_, data)| data.clone()).collect()
}

pub(crate) fn alone(function: Function) -> Group {
    Group { index: None, functions: vec![function] }
}

/// The program with more groups at its end.
pub(crate) fn extended(program: &Program, groups: impl IntoIterator<Item = Group>) -> Program {
    let added = groups.into_iter().map(|group| Item::Group(Arc::new(group)));
    Program::new(data_of(program), program.items().iter().cloned().chain(added).collect())
}

/// The program with another definition for a function, outside any `fix`. If that closes a cycle, the checker refuses it.
pub(crate) fn redefined(program: &Program, function: Function) -> Program {
    let without = program.map_groups(|group| {
        let others = group.functions.iter().filter(|other| other.name != function.name);
        Arc::new(Group { index: group.index, functions: others.cloned().collect() })
    });
    in_order(&extended(&without, [alone(function)]))
}

/// Moves each item after those that it mentions.
pub(crate) fn in_order(program: &Program) -> Program {
    struct Sorting<'p> {
        program: &'p Program,
        places: FxHashMap<Node, usize>,
        visited: Vec<bool>,
        sorted: Vec<Item>,
    }
    impl Sorting<'_> {
        fn visit(&mut self, at: usize) {
            if std::mem::replace(&mut self.visited[at], true) {
                return;
            }
            let (program, item) = (self.program, &self.program.items()[at]);
            let definitions = match item {
                Item::Group(group) => group.functions.clone(),
                Item::Family(members) => {
                    let bare = |id: &DataId| Function { body: Body::Trusted, ..as_function(program.data(*id)) };
                    members.iter().map(bare).collect()
                }
            };
            for mentions in definitions.iter().map(Mentions::of_function) {
                let guarded = mentions.data.iter().filter(|(id, bare)| !bare && self.places[&Node::Data(*id)] != at);
                let invariants = guarded.filter_map(|(id, _)| program.data(*id).invariant);
                let functions = mentions.vars.iter().copied().chain(invariants).map(Node::Function);
                let needed = mentions.data.iter().map(|(id, _)| Node::Data(*id)).chain(functions);
                let needed: Vec<usize> = needed.filter_map(|node| self.places.get(&node).copied()).collect();
                needed.into_iter().for_each(|earlier| self.visit(earlier));
            }
            self.sorted.extend((!definitions.is_empty()).then(|| item.clone()));
        }
    }
    let mut places = FxHashMap::default();
    for (at, item) in program.items().iter().enumerate() {
        match item {
            Item::Family(members) => places.extend(members.iter().map(|id| (Node::Data(*id), at))),
            Item::Group(group) => places.extend(group.functions.iter().map(|it| (Node::Function(it.name), at))),
        }
    }
    let mut sorting = Sorting { program, places, visited: vec![false; program.items().len()], sorted: Vec::new() };
    (0..program.items().len()).for_each(|at| sorting.visit(at));
    Program::new(data_of(program), sorting.sorted)
}
