//! Carries definitions from one core program into another, compiled apart, so that one can be held against the other.
//!
//! Two definitions are the same if their essences are equal up to the names of variables, and what they mention at
//! each place is the same in turn. That is a bisimulation, so recursion needs no special care. A definition with no
//! counterpart is copied.

mod essence;
mod renaming;

use std::sync::{Arc, LazyLock};

use ferritic_source::{Sources, Span};
use ferritic_systemfr::graph::{Node, data_as_function, in_order, mentioned_by};
use ferritic_systemfr::syntax::{
    Body, Constructor, DataDef, DataId, Function, Group, Item, Name, Program, Rewriter, Signature, Term, TermKind,
    Type, Var, canonical,
};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use essence::{Essence, claims_its_result, has_hole, is_hole, postconditions, trust_in};
use renaming::Renaming;

/// A program with the files that it came from.
#[derive(Clone, Copy)]
pub(crate) struct Unit<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
}

impl Unit<'_> {
    pub fn is_embedded(&self, node: Node) -> bool {
        self.sources.file(node.span(self.program).file).embedded
    }
}

/// A definition with what it mentions blanked out, and those mentions in order.
struct Shape {
    /// The names that matter: a type's and its cases', and that of a function whose body does not tell what it is.
    names: Vec<Name>,
    form: Function,
    mentions: Vec<Node>,
}

pub(crate) struct Linker<'a> {
    from: Unit<'a>,
    into: Unit<'a>,
    /// The functions that are the same in both whatever their bodies are.
    free: &'a FxHashSet<Name>,
    /// What may serve as a counterpart.
    targets: IndexSet<Node>,
    same: FxHashSet<(Node, Node)>,
    counterparts: FxHashMap<Node, Node>,
    shapes: [FxHashMap<Node, Arc<Shape>>; 2],
}

impl<'a> Linker<'a> {
    pub fn new(from: Unit<'a>, into: Unit<'a>, free: &'a FxHashSet<Name>, targets: IndexSet<Node>) -> Linker<'a> {
        let (same, counterparts, shapes) = Default::default();
        Linker { from, into, free, targets, same, counterparts, shapes }
    }

    /// The same definition under the same name, or else the definition in `from` at which the two part.
    pub fn counterpart(&mut self, node: Node) -> Result<Node, Node> {
        if let Some(known) = self.counterparts.get(&node) {
            return Ok(*known);
        }
        let name = node.name(self.from.program);
        let namesakes = self.targets.iter().copied().filter(|target| target.name(self.into.program) == name);
        let mut parting = node;
        for target in namesakes.collect::<Vec<_>>() {
            match self.compare(vec![(node, target)]) {
                Ok(()) => return Ok(target),
                Err(at) if at != node => parting = at,
                Err(_) => {}
            }
        }
        Err(parting)
    }

    /// Whether a definition of `into` is the same as one of its name in `from`.
    pub fn has_original(&mut self, target: Node) -> bool {
        let (from, name) = (self.from.program, target.name(self.into.program));
        Node::all(from).filter(|node| node.name(from) == name).any(|node| self.compare(vec![(node, target)]).is_ok())
    }

    /// Whether two functions, which need not be part of their programs, are the same to the letter.
    pub fn are_same(&mut self, from: &Function, into: &Function) -> bool {
        let (from, into) = (blanked(self.from.program, from, Vec::new()), blanked(self.into.program, into, Vec::new()));
        from.form == into.form && self.compare(from.mentions.into_iter().zip(into.mentions).collect()).is_ok()
    }

    /// The definitions of `from` on which the meaning of a function depends, nearest first.
    pub fn meaning_of(&mut self, function: &Function) -> IndexSet<Node> {
        let mut reached: IndexSet<Node> = mentioned_by(self.from.program, function).into_iter().collect();
        let mut next = 0;
        while let Some(&node) = reached.get_index(next) {
            reached.extend(&self.shape(0, node).mentions);
            next += 1;
        }
        reached
    }

    fn compare(&mut self, pairs: Vec<(Node, Node)>) -> Result<(), Node> {
        let mut supposed: IndexSet<(Node, Node)> = pairs.into_iter().collect();
        let mut next = 0;
        while let Some(&(node, target)) = supposed.get_index(next) {
            next += 1;
            if self.same.contains(&(node, target)) {
                continue;
            }
            let (original, other) = (self.shape(0, node), self.shape(1, target));
            if !self.targets.contains(&target) || original.names != other.names || original.form != other.form {
                return Err(node);
            }
            supposed.extend(original.mentions.iter().copied().zip(other.mentions.iter().copied()));
        }
        for (node, target) in supposed {
            self.same.insert((node, target));
            self.counterparts.entry(node).or_insert(target);
        }
        Ok(())
    }

    fn shape(&mut self, side: usize, node: Node) -> Arc<Shape> {
        let (unit, free) = ([self.from, self.into][side], self.free);
        self.shapes[side].entry(node).or_insert_with(|| Arc::new(shape(unit, node, free))).clone()
    }

    /// `into` with copies of what a function of `from` reaches and `into` lacks, and that function as it reads there.
    /// The copies are not checked again.
    pub fn import(&mut self, function: &Function, site: Span) -> (Program, Function) {
        let from = self.from.program;
        let mut data = self.into.program.data_table().to_vec();
        let (mut copied, mut places) = (IndexSet::new(), FxHashMap::default());
        let mut wanted = mentioned_by(from, function);
        while let Some(node) = wanted.pop() {
            if self.counterpart(node).is_err() && copied.insert(node) {
                wanted.extend(node.mentions(from));
            }
        }
        let copied_data = || copied.iter().filter_map(|node| if let Node::Data(id) = node { Some(*id) } else { None });
        places.extend(copied_data().zip(data.len() as u32..).map(|(id, at)| (Node::Data(id), Node::Data(DataId(at)))));
        let rename = |node| match copied.contains(&node) {
            true => places.get(&node).copied().unwrap_or(node),
            false => self.counterparts.get(&node).copied().unwrap_or(node),
        };
        let mut renaming = Renaming { program: from, rename, site };
        for original in copied_data().map(|id| from.data(id)) {
            let constructors = original.constructors.iter().map(|case| Constructor {
                result: renaming.types(&case.result),
                fields: renaming.telescope(&case.fields),
                ..case.clone()
            });
            data.push(DataDef {
                constructors: constructors.collect(),
                invariant: original.invariant.map(|invariant| renaming.var(invariant)),
                family: renaming.data(original.family),
                span: site,
                ..original.clone()
            });
        }
        let mut items = self.into.program.items().to_vec();
        for item in from.items() {
            match item {
                Item::Family(members) if members.iter().any(|id| copied.contains(&Node::Data(*id))) => {
                    items.push(Item::Family(members.iter().map(|id| renaming.data(*id)).collect()))
                }
                Item::Family(_) => {}
                Item::Group(group) => {
                    let members = group.functions.iter().filter(|member| copied.contains(&Node::Function(member.name)));
                    let functions: Vec<_> =
                        members.map(|it| Function { library: true, ..renaming.function(it) }).collect();
                    let group = Group { index: group.index, functions };
                    items.extend((!group.functions.is_empty()).then(|| Item::Group(Arc::new(group))));
                }
            }
        }
        (Program::new(data, items), renaming.function(function))
    }

    /// `into` with some top-level functions of `from`, and their names there.
    pub fn import_named(&mut self, names: &[Var], site: Span) -> (Program, Vec<Var>) {
        let all = Term::new(TermKind::Tuple(names.iter().map(|name| Term::var(*name, site)).collect()), site);
        let (signature, body) = (Signature::plain(Vec::new(), Type::Top), Body::Visible(all));
        let (name, type_params, erasable) = (Var::fresh("_"), Vec::new(), Vec::new());
        let mention = Function { name, type_params, signature, erasable, body, library: true, span: site };
        let program = self.import(&mention, site).0;
        let renamed = |name: &Var| match self.counterparts.get(&Node::Function(*name)) {
            Some(Node::Function(counterpart)) if program.function(*name).is_none() => *counterpart,
            _ => *name,
        };
        let names = names.iter().map(renamed).collect();
        (program, names)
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

fn shape(unit: Unit, node: Node, free: &FxHashSet<Name>) -> Shape {
    let (program, name) = (unit.program, node.name(unit.program));
    let origin = Name::from(if unit.is_embedded(node) { "library" } else { "user" });
    let function = match node {
        Node::Function(name) => program.function(name).expect("a node is a definition of its program"),
        Node::Data(id) => {
            let cases = program.data(id).constructors.iter().map(|case| case.name);
            return blanked(program, &data_as_function(program.data(id)), cases.chain([name, origin]).collect());
        }
    };
    if !unit.is_embedded(node) && trust_in(function).is_some() || function.body == Body::Trusted {
        // What is trusted is the same only with all its contracts.
        return blanked(program, function, vec![name, origin]);
    }
    let mut essence = Unannotated.function(&Essence.function(function));
    let is_free = free.contains(&name) && !unit.is_embedded(node);
    if is_free {
        essence.signature.requires.clear();
        essence.body = Body::Trusted;
    }
    blanked(program, &essence, if is_free { vec![name] } else { Vec::new() })
}

fn blanked(program: &Program, function: &Function, names: Vec<Name>) -> Shape {
    static BLANK: LazyLock<Var> = LazyLock::new(|| Var::fresh("_"));
    let mut mentions = Vec::new();
    let rename = |node| {
        mentions.push(node);
        match node {
            Node::Function(_) => Node::Function(*BLANK),
            Node::Data(_) => Node::Data(DataId(0)),
        }
    };
    let form = canonical(&Renaming { program, rename, site: Span::default() }.function(function));
    Shape { names, form: Function { name: *BLANK, ..form }, mentions }
}

/// Drops what only the checker reads.
struct Unannotated;

impl Rewriter for Unannotated {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            TermKind::Let { var, value, body, .. } => Term::bind(*var, None, self.term(value), self.term(body)),
            _ => self.term_parts(term),
        }
    }

    fn function(&mut self, function: &Function) -> Function {
        Function { library: false, ..self.function_parts(function) }
    }
}
