//! Finds the counterparts of one program's definitions in another, and copies those that have none.
//!
//! Two definitions are the same if their forms are equal, and what they mention at each place is the same in turn. A pair
//! that is met again while it is being compared is supposed to be the same, so recursion needs no special care.

use std::sync::Arc;

use ferritic_source::Span;
use ferritic_systemfr::graph::{Node, in_order, mentioned_by};
use ferritic_systemfr::syntax::{
    Body, DataId, Function, Group, Item, Name, Program, Rewriter, Signature, Term, TermKind, Type, Var,
};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::form::{ComparedForm, ProgramWithSources};
use super::renaming::Renaming;

/// Links in one direction, and remembers what it has compared. In a pair of nodes, the first is of `from`.
pub(crate) struct Linker<'a> {
    from: Side<'a>,
    into: Side<'a>,
    /// The definitions of `into` that may serve as counterparts.
    targets: IndexSet<Node>,
    /// The pairs that were found to be the same.
    same: FxHashSet<(Node, Node)>,
    /// The first of those pairs for each definition of `from`.
    counterparts: FxHashMap<Node, Node>,
    /// The ids of the data types that the last import copied.
    copied_types: FxHashMap<DataId, DataId>,
}

/// One of the two programs, with the forms that have been made of its definitions.
struct Side<'a> {
    source: ProgramWithSources<'a>,
    student_written: &'a FxHashSet<Name>,
    forms: FxHashMap<Node, Arc<ComparedForm>>,
}

/// Says that two definitions are not the same. The difference may lie in something that they mention.
pub(crate) struct Mismatch {
    /// The definition of `from` in which it lies.
    pub at: Node,
}

impl<'a> Linker<'a> {
    /// The functions that `student_written` names are the same in both programs, whatever their bodies are.
    pub fn new(
        from: ProgramWithSources<'a>,
        into: ProgramWithSources<'a>,
        student_written: &'a FxHashSet<Name>,
        targets: IndexSet<Node>,
    ) -> Linker<'a> {
        let side = |source| Side { source, student_written, forms: FxHashMap::default() };
        Linker {
            from: side(from),
            into: side(into),
            targets,
            same: FxHashSet::default(),
            counterparts: FxHashMap::default(),
            copied_types: FxHashMap::default(),
        }
    }

    /// The definition of `into` that is the same as one of `from`, and has its name.
    pub fn counterpart(&mut self, node: Node) -> Result<Node, Mismatch> {
        if let Some(known) = self.counterparts.get(&node) {
            return Ok(*known);
        }
        let name = node.name(self.from.program());
        let into = self.into.program();
        let namesakes: Vec<Node> = self.targets.iter().copied().filter(|target| target.name(into) == name).collect();
        let mut mismatch = Mismatch { at: node };
        for target in namesakes {
            match self.compare([(node, target)]) {
                Ok(()) => return Ok(target),
                // Of several overloads, one that differs only further down says more than one that differs at once.
                Err(deeper) if deeper.at != node => mismatch = deeper,
                Err(_) => {}
            }
        }
        Err(mismatch)
    }

    /// The definition of `from` that is the same as one of `into`, and has its name.
    pub fn original(&mut self, target: Node) -> Option<Node> {
        let from = self.from.program();
        let name = target.name(self.into.program());
        let mut namesakes = Node::all(from).filter(|node| node.name(from) == name);
        namesakes.find(|node| self.compare([(*node, target)]).is_ok())
    }

    /// Whether two functions are the same with nothing erased. They need not be part of their programs.
    pub fn are_same(&mut self, from: &Function, into: &Function) -> bool {
        let from = ComparedForm::verbatim(self.from.program(), from);
        let into = ComparedForm::verbatim(self.into.program(), into);
        from.pair_mentions(&into).is_some_and(|pairs| self.compare(pairs).is_ok())
    }

    /// The definitions of `from` on which the meaning of a function depends, nearest first. What only their proofs use is
    /// not among them.
    pub fn dependencies(&mut self, function: &Function) -> IndexSet<Node> {
        let mut reached: IndexSet<Node> = mentioned_by(self.from.program(), function).into_iter().collect();
        let mut next = 0;
        while let Some(&node) = reached.get_index(next) {
            reached.extend(&self.from.form(node).mentions);
            next += 1;
        }
        reached
    }

    /// Records the pairs, and all those under them, only if every one is the same.
    fn compare(&mut self, pairs: impl IntoIterator<Item = (Node, Node)>) -> Result<(), Mismatch> {
        let mut supposed: IndexSet<(Node, Node)> = pairs.into_iter().collect();
        let mut next = 0;
        while let Some(&(node, target)) = supposed.get_index(next) {
            next += 1;
            if self.same.contains(&(node, target)) {
                continue;
            }
            if !self.targets.contains(&target) {
                return Err(Mismatch { at: node });
            }
            let original = self.from.form(node);
            let other = self.into.form(target);
            supposed.extend(original.pair_mentions(&other).ok_or(Mismatch { at: node })?);
        }
        for (node, target) in supposed {
            self.same.insert((node, target));
            self.counterparts.entry(node).or_insert(target);
        }
        Ok(())
    }

    /// Gives `into` with copies of what a function of `from` reaches and `into` lacks, and that function as it reads
    /// there. The copies stand at `site`, and are not checked again.
    pub fn import(&mut self, function: &Function, site: Span) -> (Program, Function) {
        let from = self.from.program();
        let into = self.into.program();
        let copied = self.without_counterpart(function);

        // A copied function keeps its variable, which no other program has. A copied data type needs the next free id.
        let copied_data: Vec<DataId> = copied.iter().filter_map(|node| as_data(*node)).collect();
        let free_ids = (into.data_table().len() as u32..).map(DataId);
        let new_ids: FxHashMap<DataId, DataId> = copied_data.iter().copied().zip(free_ids).collect();
        let rename = |node| match node {
            _ if !copied.contains(&node) => self.counterparts.get(&node).copied().unwrap_or(node),
            Node::Data(id) => Node::Data(new_ids[&id]),
            Node::Function(_) => node,
        };
        let mut renaming = Renaming { program: from, rename, site };

        let mut data = into.data_table().to_vec();
        data.extend(copied_data.iter().map(|id| renaming.data_definition(from.data(*id))));
        let mut items = into.items().to_vec();
        for item in from.items() {
            match item {
                Item::Family(members) => {
                    if members.iter().any(|id| new_ids.contains_key(id)) {
                        items.push(Item::Family(members.iter().map(|id| renaming.data(*id)).collect()));
                    }
                }
                Item::Group(group) => {
                    let members = group.functions.iter().filter(|member| copied.contains(&Node::Function(member.name)));
                    let functions: Vec<Function> =
                        members.map(|member| Function { library: true, ..renaming.function(member) }).collect();
                    if !functions.is_empty() {
                        items.push(Item::Group(Arc::new(Group { index: group.index, functions })));
                    }
                }
            }
        }
        let function = renaming.function(function);
        self.copied_types = new_ids;
        (Program::new(data, items), function)
    }

    /// What each data type of `from` that the last import reached is in its result.
    pub fn linked_types(&self) -> FxHashMap<DataId, DataId> {
        let shared = self.counterparts.iter().filter_map(|(own, counterpart)| as_data(*own).zip(as_data(*counterpart)));
        shared.chain(self.copied_types.clone()).collect()
    }

    /// Gives `into` with some top-level functions of `from`, and their names there.
    pub fn import_named(&mut self, names: &[Var], site: Span) -> (Program, Vec<Var>) {
        let all = Term::new(TermKind::Tuple(names.iter().map(|name| Term::var(*name, site)).collect()), site);
        let mentioning_all = Function {
            name: Var::fresh("_"),
            type_params: Vec::new(),
            signature: Signature::plain(Vec::new(), Type::Top),
            erasable: Vec::new(),
            body: Body::Visible(all),
            library: true,
            span: site,
        };
        let (program, _) = self.import(&mentioning_all, site);
        let name_there = |name: &Var| {
            let was_copied = program.function(*name).is_some();
            match self.counterparts.get(&Node::Function(*name)) {
                Some(Node::Function(counterpart)) if !was_copied => *counterpart,
                _ => *name,
            }
        };
        let names = names.iter().map(name_there).collect();
        (program, names)
    }

    /// The definitions that must be copied for a function: those that it reaches without passing one that has a counterpart.
    fn without_counterpart(&mut self, function: &Function) -> IndexSet<Node> {
        let from = self.from.program();
        let mut lacking = IndexSet::new();
        let mut pending = mentioned_by(from, function);
        while let Some(node) = pending.pop() {
            if self.counterpart(node).is_err() && lacking.insert(node) {
                pending.extend(node.mentions(from));
            }
        }
        lacking
    }
}

impl<'a> Side<'a> {
    fn program(&self) -> &'a Program {
        self.source.program
    }

    fn form(&mut self, node: Node) -> Arc<ComparedForm> {
        let make = || Arc::new(ComparedForm::of_definition(self.source, node, self.student_written));
        self.forms.entry(node).or_insert_with(make).clone()
    }
}

fn as_data(node: Node) -> Option<DataId> {
    match node {
        Node::Data(id) => Some(id),
        Node::Function(_) => None,
    }
}

/// The program with another definition for a function, outside any `fix`. If that closes a cycle, the checker refuses it.
pub(crate) fn redefined(program: &Program, function: Function) -> Program {
    let without = program.map_groups(|group| {
        let others = group.functions.iter().filter(|other| other.name != function.name);
        Arc::new(Group { index: group.index, functions: others.cloned().collect() })
    });
    in_order(&without.extended([Group::alone(function)]))
}
