//! Decides which members in the bodies of classes become fields.
//!
//! Each `var` does. A `val` with a mutable value does only if something may write to that value. Otherwise it stays a
//! function of the instance, so that proofs know its value. If the search here overlooks a write, the analysis refuses
//! that write: it takes such a function to give an object that is shared with everything.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::{children, patterns_in, subexpressions, subpatterns};
use ferritic_frontend::tree::{
    Annotation, ClassKind, Expr, ExprKind as E, FunctionId, FunctionKind, Pattern, PatternKind, Program, Statement,
    Type, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::mutability::Mutability;
use super::possible_writers::PossibleWriters;
use crate::action::Action;
use crate::hierarchy::{Hierarchies, class_of, input_types, overriders, parameter_of};

#[derive(Default)]
pub struct StoredMembers(BTreeSet<FunctionId>);

impl StoredMembers {
    pub fn of(program: &Program) -> StoredMembers {
        let of_kind = |kind| {
            let members = program.functions().filter(move |(_, function)| function.kind == kind).map(|(id, _)| id);
            members.filter(|id| is_storable(program, *id))
        };
        let mut stored: BTreeSet<FunctionId> = of_kind(FunctionKind::Var).collect();
        let mut vals: Vec<FunctionId> = of_kind(FunctionKind::Val).collect();
        if !vals.is_empty() {
            let mutability = &Mutability::with_stored_vals(program, &vals);
            vals.retain(|val| mutability.is_mutable(&program[*val].result));
            stored.extend(written_among(vals, program, mutability));
        }
        StoredMembers(stored)
    }

    pub fn contains(&self, member: FunctionId) -> bool {
        self.0.contains(&member)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = FunctionId> {
        self.0.iter().copied()
    }
}

/// Whether a member has its own initialiser, and every instance that has it is built with `new`.
fn is_storable(program: &Program, id: FunctionId) -> bool {
    let member = &program[id];
    let Some(owner) = class_of(member) else { return false };
    let mut subclasses = program.classes().filter(|(_, class)| class.derives_from(owner));
    member.body.is_some()
        && parameter_of(program, id).is_none()
        && !member.annotations.has(Annotation::Inline)
        && !member.annotations.has(Annotation::Extern)
        && overriders(program, id).is_empty()
        && subclasses.all(|(_, class)| class.kind != ClassKind::Object)
}

/// A name through which mutable objects get from one piece of code to another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Carrier {
    Variable(VariableId),
    /// The result of a function, or the value of a `val`.
    Result(FunctionId),
    /// Stands for all that is written to.
    Written,
}

/// Collects where each carrier may have its objects from, in whatever order the code runs.
struct FlowSearch<'a> {
    program: &'a Program,
    mutability: &'a Mutability,
    writers: PossibleWriters<'a>,
    sources: FxHashMap<Carrier, Vec<Carrier>>,
    /// The types of the values that code which ferritic does not see may write to.
    given_to_hidden_code: FxHashSet<Type>,
}

fn written_among(mut vals: Vec<FunctionId>, program: &Program, mutability: &Mutability) -> Vec<FunctionId> {
    if vals.is_empty() {
        return vals;
    }
    let writers = PossibleWriters::of(program, mutability);
    let (sources, given_to_hidden_code) = Default::default();
    let mut search = FlowSearch { program, mutability, writers, sources, given_to_hidden_code };
    for (id, _) in program.functions() {
        search.function(id);
    }
    let mut written = FxHashSet::default();
    let mut pending = vec![Carrier::Written];
    while let Some(carrier) = pending.pop() {
        written.insert(carrier);
        pending.extend(search.sources.remove(&carrier).unwrap_or_default());
    }
    // Hidden code can also reach what the `val`s of its arguments hold.
    let hierarchies = Hierarchies::of(program);
    let mut exposed: Vec<Type> = search.given_to_hidden_code.into_iter().collect();
    let mut found: Vec<FunctionId> = vals.extract_if(.., |val| written.contains(&Carrier::Result(*val))).collect();
    let mut unreached = [&found[..], &vals[..]].concat();
    while let Some(ty) = exposed.pop() {
        let held = hierarchies.held_by(&ty);
        let is_held = |val: &mut FunctionId| {
            class_of(&program[*val]).is_some_and(|class| held.contains(&hierarchies.leader(class)))
        };
        for val in unreached.extract_if(.., is_held) {
            exposed.push(program[val].result.clone());
            found.push(val);
        }
    }
    found
}

impl FlowSearch<'_> {
    fn function(&mut self, id: FunctionId) {
        let program = self.program;
        let inputs = input_types(program, id);
        for at in self.mutability.assumed_written(program, id) {
            self.given_to_hidden_code.insert(inputs[at].clone());
        }
        for overridden in &program[id].overrides {
            self.sources.entry(Carrier::Result(*overridden)).or_default().push(Carrier::Result(id));
        }
        let Some(body) = &program[id].body else { return };
        self.flows(body, Carrier::Result(id));
        for part in subexpressions(program, body) {
            self.node(id, part);
        }
    }

    fn node(&mut self, function: FunctionId, code: &Expr) {
        let program = self.program;
        if let E::Assign(target, value) = &code.kind
            && let E::Variable(variable) = target.kind
        {
            self.flows(value, Carrier::Variable(variable));
        } else if let E::Assign(target, value) = &code.kind {
            children(program, target).into_iter().chain([&**value]).for_each(|part| self.flows(part, Carrier::Written));
        } else if self.writers.node_writes(code) {
            children(program, code).into_iter().for_each(|operand| self.flows(operand, Carrier::Written));
            if let Action::Applies(args) = Action::of(code) {
                self.given_to_hidden_code.extend(args.iter().map(|arg| arg.ty.clone()));
            }
        } else if let E::Return(value) = &code.kind {
            self.flows(value, Carrier::Result(function));
        } else if let E::Match(scrutinee, _) = &code.kind {
            patterns_in(code).into_iter().for_each(|pattern| self.flows_into_binders(scrutinee, pattern));
        } else if let E::Block(statements, _) = &code.kind {
            for statement in statements {
                match statement {
                    Statement::Let(variable, value) => self.flows(value, Carrier::Variable(*variable)),
                    Statement::Destructure(pattern, value) => self.flows_into_binders(value, pattern),
                    Statement::Function(_) | Statement::Expr(_) => {}
                }
            }
        }
    }

    fn flows_into_binders(&mut self, value: &Expr, pattern: &Pattern) {
        for part in subpatterns(pattern) {
            if let PatternKind::Bind(variable, _) = part.kind {
                self.flows(value, Carrier::Variable(variable));
            }
        }
    }

    /// Notes that the objects in the value of some code may get to a carrier.
    fn flows(&mut self, code: &Expr, to: Carrier) {
        if !self.mutability.is_mutable(&code.ty) {
            return;
        }
        if let E::Block(_, result) = &code.kind {
            return self.flows(result, to);
        }
        if let E::Variable(variable) = code.kind {
            self.sources.entry(to).or_default().push(Carrier::Variable(variable));
        } else if let E::Call(call) = &code.kind {
            self.sources.entry(to).or_default().push(Carrier::Result(call.function));
        }
        children(self.program, code).into_iter().for_each(|part| self.flows(part, to));
    }
}
