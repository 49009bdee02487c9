//! The changes to a core program that a guess can propose, and how they are made.

use std::sync::Arc;

use ferritic_systemfr::graph::{Node, mentioned_by, slice};
use ferritic_systemfr::syntax::{Function, Group, Item, Mentions, Program, Requirement, Rewriter, Type, Var};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub enum Edit {
    /// New functions, such as a lemma with its proof. They stand just before the function `before`, or else last. An
    /// item mentions only earlier ones, so a lemma that is to help a function cannot lean on that function.
    Add { group: Arc<Group>, before: Option<Var> },
    /// The same functions with other annotations, such as measures. It takes the place of the top-level group that has
    /// the same first function.
    Annotate(Arc<Group>),
    /// One more clause in a contract.
    Strengthen(Clause),
}

/// A precondition or a postcondition that the user did not write. Evaluating it must not be able to fail.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The top-level function that is, or holds, the one whose contract grows.
    pub owner: Var,
    pub function: Var,
    /// The name of the result, in a postcondition. Only a local function may be given a precondition, since all its
    /// callers lie in the owner.
    pub result: Option<Var>,
    pub requirement: Requirement,
}

impl Edit {
    /// The definitions that it changes, stands beside or mentions.
    fn touches(&self, program: &Program) -> Vec<Node> {
        let mentioned_in = |group: &Group| -> Vec<Node> {
            group.functions.iter().flat_map(|function| mentioned_by(program, function)).collect()
        };
        let (place, mut touched) = match self {
            Edit::Add { group, before } => (*before, mentioned_in(group)),
            Edit::Annotate(group) => (Some(group.functions[0].name), mentioned_in(group)),
            Edit::Strengthen(clause) => {
                let mentions = Mentions::of_term(&clause.requirement.holds);
                let data = mentions.data.into_iter().map(|(id, _)| Node::Data(id));
                (Some(clause.owner), mentions.vars.into_iter().map(Node::Function).chain(data).collect())
            }
        };
        touched.extend(place.map(Node::Function));
        touched
    }
}

/// The edits made to the slice of the program that they touch, at a cost that does not depend on the rest.
pub(crate) fn apply_to_slice(program: &Program, edits: &[Edit]) -> Program {
    apply(&slice(program, edits.iter().flat_map(|edit| edit.touches(program))), edits)
}

/// The program with the edits made. Nothing is checked.
pub fn apply(program: &Program, edits: &[Edit]) -> Program {
    let mut added: FxHashMap<Option<Var>, Vec<Item>> = FxHashMap::default();
    let mut annotated: FxHashMap<Var, &Arc<Group>> = FxHashMap::default();
    let mut clauses: FxHashMap<Var, Vec<&Clause>> = FxHashMap::default();
    for edit in edits {
        match edit {
            Edit::Add { group, before } => added.entry(*before).or_default().push(Item::Group(group.clone())),
            Edit::Annotate(group) => drop(annotated.insert(group.functions[0].name, group)),
            Edit::Strengthen(clause) => clauses.entry(clause.owner).or_default().push(clause),
        }
    }
    let mut items = Vec::new();
    for item in program.items() {
        let Item::Group(group) = item else {
            items.push(item.clone());
            continue;
        };
        let mut own_clauses = Vec::new();
        for function in &group.functions {
            items.extend(added.remove(&Some(function.name)).unwrap_or_default());
            own_clauses.extend(clauses.remove(&function.name).unwrap_or_default());
        }
        let replacement = group.functions.first().and_then(|first| annotated.get(&first.name).copied());
        items.push(Item::Group(strengthened(replacement.unwrap_or(group), &own_clauses)));
    }
    items.extend(added.remove(&None).unwrap_or_default());
    program.with_items(items)
}

fn strengthened(group: &Arc<Group>, clauses: &[&Clause]) -> Arc<Group> {
    if clauses.is_empty() {
        return group.clone();
    }
    ClauseWriter(clauses).with_group(group, |_, group| Arc::new(group))
}

struct ClauseWriter<'c>(&'c [&'c Clause]);

impl Rewriter for ClauseWriter<'_> {
    fn function(&mut self, function: &Function) -> Function {
        let mut function = self.function_parts(function);
        let signature = &mut function.signature;
        for clause in self.0.iter().filter(|clause| clause.function == function.name) {
            let requirement = clause.requirement.clone();
            match clause.result {
                Some(result) => signature.result = Type::refine(result, signature.result.clone(), requirement),
                None => signature.requires.push(requirement),
            }
        }
        function
    }
}
