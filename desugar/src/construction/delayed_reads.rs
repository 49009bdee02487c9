//! Refuses code that may read a `val` of an `App` in Scala 2 before `main` has set it.
//!
//! There the body of an `App` does not run when its object is first used, but when its `main` is called. So in
//! `object A extends App { val x = 1 }`, code outside `A` reads `A.x` as zero.

use ferritic_frontend::tree::walk::{roots, subexpressions};
use ferritic_frontend::tree::{ClassId, ClassKind, Expr, FunctionId, Owner};
use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::instance_flow::named_in_patterns;
use super::steps::{Constructions, ObjectId, Step};
use crate::action::Action;
use crate::errors::{Errors, JvmMismatch, error_at};
use crate::hierarchy::own_members;

pub fn refusals(constructions: &Constructions) -> Errors {
    let program = constructions.program;
    let mut errors = Vec::new();
    for (app, class) in program.classes().filter(|(id, _)| program.is_delayed(*id)) {
        let steps = constructions.own_steps(app).into_iter();
        let mut values: Vec<FunctionId> =
            steps.filter_map(|step| if let Step::Value(value) = step { Some(value) } else { None }).collect();
        values.retain(|value| program[*value].constant.is_none());
        let Some(&first) = values.first() else { continue };
        // Nothing in the program can call the `main` of an instance, and a trait of a subclass does not wait for it.
        let read = if class.kind == ClassKind::Object {
            Search { constructions, app, values, seen: FxHashSet::default(), pending: Vec::new() }.read_from_outside()
        } else {
            Some((program[first].name_span, first))
        };
        let refusal = |(span, value): (Span, FunctionId)| {
            error_at(span, JvmMismatch::DelayedRead { value: program[value].name.clone() })
        };
        errors.extend(read.map(refusal));
    }
    errors
}

struct Search<'p> {
    constructions: &'p Constructions<'p>,
    app: ClassId,
    values: Vec<FunctionId>,
    seen: FxHashSet<*const Expr>,
    pending: Vec<&'p Expr>,
}

impl<'p> Search<'p> {
    /// A place outside the object that uses something inside it, and a value that it may so read.
    fn read_from_outside(mut self) -> Option<(Span, FunctionId)> {
        let program = self.constructions.program;
        let inside = program[self.app].span;
        for (id, class) in program.classes().filter(|(_, class)| !inside.contains(class.span)) {
            if class.linearization.iter().any(|ancestor| inside.contains(program[*ancestor].span))
                && let Some(value) = self.enter_class(id).or_else(|| self.follow())
            {
                return Some((class.span, value));
            }
        }
        let outside = roots(program).filter(|root| !inside.contains(root.span));
        for node in outside.flat_map(|root| subexpressions(program, root)) {
            let leads_inside = self.classes_used(node).iter().any(|class| inside.contains(program[*class].span))
                || matches!(Action::of(node), Action::Calls(call) if inside.contains(program[call.function].span));
            if leads_inside && let Some(value) = self.node(node).or_else(|| self.follow()) {
                return Some((node.span, value));
            }
        }
        None
    }

    fn follow(&mut self) -> Option<FunctionId> {
        let program = self.constructions.program;
        while let Some(code) = self.pending.pop() {
            if self.seen.insert(code)
                && let Some(value) = subexpressions(program, code).find_map(|node| self.node(node))
            {
                return Some(value);
            }
        }
        None
    }

    fn classes_used(&self, node: &Expr) -> Vec<ClassId> {
        let mut classes = named_in_patterns(self.constructions.program, node);
        if let Action::Builds(class, _) = Action::of(node) {
            classes.push(class);
        }
        classes
    }

    fn node(&mut self, node: &'p Expr) -> Option<FunctionId> {
        let constructions = self.constructions;
        let read = self.classes_used(node).into_iter().find_map(|class| self.enter_class(class));
        let Action::Calls(call) = Action::of(node) else { return read };
        if let Some(object) = ObjectId::around(constructions.program, call.function) {
            self.add(constructions.steps_of_object(object));
        }
        read.or_else(|| constructions.callees(call).find_map(|callee| self.enter(callee)))
    }

    /// Whoever has an instance may call what it overrides, with no call that names the class.
    fn enter_class(&mut self, id: ClassId) -> Option<FunctionId> {
        let constructions = self.constructions;
        let program = constructions.program;
        if id != self.app {
            self.add(constructions.steps(id));
        }
        for &namespace in program[id].initialised_first.iter().filter(|namespace| **namespace != self.app.0) {
            let steps = constructions.steps_of_object(ObjectId { namespace, file: program[id].span.file });
            self.pending.extend(steps.into_iter().filter_map(|step| constructions.code_of(step)));
        }
        let members = program[id].linearization.iter().flat_map(|class| own_members(program, *class));
        let mut reachable = members.filter(|(_, member)| {
            !member.overrides.is_empty() || matches!(member.name.as_str(), "toString" | "hashCode" | "equals")
        });
        reachable.find_map(|(member, _)| self.enter(member))
    }

    fn enter(&mut self, function: FunctionId) -> Option<FunctionId> {
        let declared = &self.constructions.program[function];
        if declared.owner != Owner::Local {
            self.pending.extend(&declared.body);
        }
        self.values.contains(&function).then_some(function)
    }

    fn add(&mut self, steps: Vec<Step<'p>>) {
        let constructions = self.constructions;
        self.pending.extend(steps.into_iter().filter_map(|step| constructions.code_of(step)));
    }
}
