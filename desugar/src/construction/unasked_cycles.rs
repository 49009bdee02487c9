//! Refuses a recursion through an unasked call, unless it goes down into the parts of a value.
//!
//! The core does not see such a call, so no measure is asked of it. `override def toString = s"($left + $right)"` ends
//! all the same, as each call gets a proper part of what the one before had. A cycle is accepted if none of its calls
//! passes anything but its function's own inputs and their parts, and it cannot go round an unasked call without
//! taking a part. The cycles that are left have only written calls, and their measures are checked as usual.

use ferritic_frontend::tree::walk::{nested_types, preorder};
use ferritic_frontend::tree::{
    Call, ClassId, ClassKind, Expr, ExprKind as E, FunctionId, Owner, Pattern, PatternKind, Program, Statement, Type,
    VariableId,
};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::steps::Constructions;
use super::stored_lambdas::StoredLambdas;
use super::unasked::UnaskedCalls;
use crate::action::{Action, operands, parts_that_run};
use crate::errors::{Errors, JvmMismatch, error_at};
use crate::hierarchy::class_of;
use crate::options::LibraryFiles;

/// A piece of code that can call others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Caller {
    Function(FunctionId),
    Construction(ClassId),
    /// What subclasses give for a parameter, which may hold lambdas.
    Parameter(ClassId, usize),
    StoredLambdas,
}

/// How a value compares with the largest input of the function that has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Size {
    Smaller,
    NoLarger,
    Unknown,
}

struct CallEdge {
    from: Caller,
    to: Caller,
    /// That of its largest operand.
    size: Size,
    is_unasked: bool,
}

pub fn refusals(
    constructions: &Constructions,
    unasked: &UnaskedCalls,
    stored: &StoredLambdas,
    library: LibraryFiles,
) -> Errors {
    let mut pending: Vec<Caller> = unasked.methods().into_iter().map(Caller::Function).collect();
    let mut seen: FxHashSet<Caller> = pending.iter().copied().collect();
    let mut edges = Vec::new();
    while let Some(caller) = pending.pop() {
        let (sizes, found) = Default::default();
        let found = CallFinder { constructions, unasked, stored, library, caller, sizes, found }.calls();
        pending.extend(found.iter().map(|edge| edge.to).filter(|callee| seen.insert(*callee)));
        edges.extend(found);
    }

    let cycle_of = cycles(edges.iter());
    let in_cycles: Vec<&CallEdge> = edges.iter().filter(|edge| cycle_of[&edge.from] == cycle_of[&edge.to]).collect();
    let growing: FxHashSet<usize> =
        in_cycles.iter().filter(|edge| edge.size == Size::Unknown).map(|edge| cycle_of[&edge.to]).collect();
    let level_cycle_of = cycles(edges.iter().filter(|edge| edge.size == Size::NoLarger));
    let mut errors = Vec::new();
    for edge in in_cycles.into_iter().filter(|edge| edge.is_unasked) {
        let stays_level = edge.size == Size::NoLarger && level_cycle_of[&edge.from] == level_cycle_of[&edge.to];
        if let Caller::Function(method) = edge.to
            && (stays_level || growing.contains(&cycle_of[&edge.to]))
        {
            let method = &constructions.program[method];
            errors.push(error_at(method.name_span, JvmMismatch::UnaskedRecursion { method: method.name.clone() }));
        }
    }
    errors
}

/// Two callers have the same number if each leads to the other.
fn cycles<'e>(edges: impl Iterator<Item = &'e CallEdge>) -> FxHashMap<Caller, usize> {
    let mut graph = DiGraph::<Caller, ()>::new();
    let mut nodes = FxHashMap::default();
    for edge in edges {
        let [from, to] = [edge.from, edge.to].map(|it| *nodes.entry(it).or_insert_with(|| graph.add_node(it)));
        graph.add_edge(from, to, ());
    }
    let mut numbers = FxHashMap::default();
    for (number, cycle) in kosaraju_scc(&graph).into_iter().enumerate() {
        numbers.extend(cycle.into_iter().map(|node| (graph[node], number)));
    }
    numbers
}

/// Finds the calls that one caller makes, those of its lambdas and local functions included.
struct CallFinder<'a> {
    constructions: &'a Constructions<'a>,
    unasked: &'a UnaskedCalls,
    stored: &'a StoredLambdas<'a>,
    library: LibraryFiles<'a>,
    caller: Caller,
    sizes: FxHashMap<VariableId, Size>,
    found: Vec<CallEdge>,
}

impl CallFinder<'_> {
    fn calls(mut self) -> Vec<CallEdge> {
        let constructions = self.constructions;
        let program = constructions.program;
        let code: Vec<&Expr> = match self.caller {
            Caller::Function(function) => {
                self.sizes.extend(program[function].params.iter().map(|param| (*param, Size::NoLarger)));
                program[function].body.iter().collect()
            }
            Caller::Construction(class) => {
                constructions.steps(class).into_iter().filter_map(|step| constructions.code_of(step)).collect()
            }
            Caller::Parameter(class, field) => constructions.arguments_for(class, field).to_vec(),
            Caller::StoredLambdas => self.stored.lambdas.clone(),
        };
        for code in code {
            let is_library = self.library.contain(code.span);
            for node in preorder(code, |part| parts_that_run(program, part, is_library)).filter(|it| !it.is_ghost) {
                self.bind_variables(node);
                self.add_calls(node);
            }
        }
        self.found
    }

    fn add(&mut self, to: Caller, size: Size, is_unasked: bool) {
        self.found.push(CallEdge { from: self.caller, to, size, is_unasked });
    }

    fn add_calls(&mut self, node: &Expr) {
        let constructions = self.constructions;
        let program = constructions.program;
        if let E::Field(_, class, field) = node.kind {
            self.add(Caller::Parameter(class, field), Size::Unknown, false);
        }
        if self.stored.may_come_from(node) {
            self.add(Caller::StoredLambdas, Size::Unknown, false);
        }
        match Action::of(node) {
            Action::Calls(call) if program[call.function].owner != Owner::Local => {
                // A lambda's calls count where it is made. But the library may print or hash what it returns.
                let data = operands(call).filter(|operand| !matches!(operand.ty, Type::Function(..)));
                let size = self.largest(data);
                constructions.callees(call).for_each(|callee| self.add(Caller::Function(callee), size, false));
                let size = self.largest(operands(call));
                self.unasked.at(node).iter().for_each(|method| self.add(Caller::Function(*method), size, true));
            }
            Action::Builds(class, _) if program[class].kind != ClassKind::Object => {
                self.add(Caller::Construction(class), Size::Unknown, false);
            }
            Action::Calls(_) | Action::Builds(..) | Action::Applies(_) | Action::Assigns(_) => {}
            Action::Jumps | Action::Computes => {}
        }
    }

    fn largest<'e>(&self, operands: impl Iterator<Item = &'e Expr>) -> Size {
        let has_parts =
            |ty: &Type| nested_types(ty).any(|part| matches!(part, Type::Class(..) | Type::Param(_) | Type::Any));
        let measured = operands.filter(|operand| !operand.is_ghost && has_parts(&operand.ty));
        measured.map(|operand| self.size(operand)).max().unwrap_or(Size::NoLarger)
    }

    fn size(&self, value: &Expr) -> Size {
        if let E::Upcast(inner) | E::Cast(inner) = &value.kind {
            return self.size(inner);
        }
        if let E::Field(whole, ..) | E::Project(whole, _) = &value.kind {
            return part_of(self.size(whole));
        }
        if let E::Variable(variable) = value.kind {
            return self.sizes.get(&variable).copied().unwrap_or(Size::Unknown);
        }
        if matches!(value.kind, E::This) { Size::NoLarger } else { Size::Unknown }
    }

    /// A node comes before its parts, so the variables that it binds are known before they are used.
    fn bind_variables(&mut self, node: &Expr) {
        let program = self.constructions.program;
        if let E::Match(scrutinee, cases) = &node.kind {
            let size = self.size(scrutinee);
            cases.iter().for_each(|case| self.bind_pattern(&case.pattern, size));
        } else if let E::Block(statements, _) = &node.kind {
            for statement in statements {
                match statement {
                    Statement::Let(variable, value) if !program[*variable].mutable => {
                        self.sizes.insert(*variable, self.size(value));
                    }
                    Statement::Destructure(pattern, value) => self.bind_pattern(pattern, self.size(value)),
                    Statement::Let(..) | Statement::Function(_) | Statement::Expr(_) => {}
                }
            }
        } else if let E::Call(call) = &node.kind
            && let Some(receiver) = &call.receiver
        {
            let size = part_of(self.size(receiver));
            self.sizes.extend(element_params(program, call, self.library).into_iter().map(|param| (param, size)));
        }
    }

    fn bind_pattern(&mut self, pattern: &Pattern, size: Size) {
        match &pattern.kind {
            PatternKind::Bind(variable, inner) => {
                if !self.constructions.program[*variable].mutable {
                    self.sizes.insert(*variable, size);
                }
                self.bind_pattern(inner, size);
            }
            PatternKind::Constructor(parts) | PatternKind::Tuple(parts) => {
                parts.iter().for_each(|part| self.bind_pattern(part, part_of(size)));
            }
            PatternKind::Wildcard | PatternKind::TypeTest | PatternKind::Equals(_) => {}
            PatternKind::Alternatives(_) | PatternKind::Extractor { .. } => {}
        }
    }
}

fn part_of(whole: Size) -> Size {
    if whole == Size::Unknown { Size::Unknown } else { Size::Smaller }
}

/// The `x` in `items.map(x => ..)`. If no argument can give a container of the library another element, then what the
/// container passes to a lambda as an element is a part of the container.
fn element_params(program: &Program, call: &Call, library: LibraryFiles) -> Vec<VariableId> {
    let callee = &program[call.function];
    let Some(class) = class_of(callee).filter(|class| library.contain(callee.span) && program[*class].closed) else {
        return Vec::new();
    };
    let is_element = |ty: &Type| matches!(ty, Type::Param(param) if program[class].type_params.contains(param));
    let makes_values = |ty: &Type| nested_types(ty).any(|part| matches!(part, Type::Function(..)));
    let mut params = Vec::new();
    if program[class].fields.iter().any(|field| makes_values(&field.ty)) {
        return params;
    }
    for (arg, formal) in call.args.iter().zip(&callee.params) {
        let mut given = &program[*formal].ty;
        if let Type::Function(formals, result) = given {
            given = result;
            if let E::Lambda(own, _) = &arg.kind {
                params.extend(own.iter().zip(formals).filter(|(_, ty)| is_element(ty)).map(|(param, _)| *param));
            }
        }
        if nested_types(given).any(is_element) {
            return Vec::new();
        }
    }
    params
}
