//! Refuses a step of a construction that may read what only it or a later step sets.
//!
//! In `object A { val x = y + 1; val y = 2 }` the JVM reads `y` as zero. The core has no such state: a `val` is a
//! function there, and `x` would be proved to be 3. So this goes through the steps of each class and each object, with
//! the slots that are still unset, and looks at all the code that each step may run.

use ferritic_frontend::tree::walk::subexpressions;
use ferritic_frontend::tree::{
    Call, ClassId, ClassKind, Exported, Expr, ExprKind as E, FunctionId, Owner, Program, Type,
};
use ferritic_source::Span;
use rustc_hash::FxHashSet;

use super::instance_flow::{FlowStop, Slot, ThisObject, follow_instance, named_in_patterns};
use super::steps::{Constructions, ObjectId, Step};
use super::stored_lambdas::StoredLambdas;
use super::unasked::UnaskedCalls;
use crate::action::Action;
use crate::errors::{Errors, JvmMismatch, error_at};
use crate::hierarchy::{Hierarchies, without_upcasts};
use crate::options::LibraryFiles;

pub fn refusals(
    constructions: &Constructions,
    hierarchies: &Hierarchies,
    unasked: &UnaskedCalls,
    stored: &StoredLambdas,
    library: LibraryFiles,
) -> Errors {
    let program = constructions.program;
    let search = |class, object| ReadSearch {
        constructions,
        hierarchies,
        unasked,
        stored,
        class,
        object,
        unset: FxHashSet::default(),
        has_escaped: false,
        seen: FxHashSet::default(),
        pending: Vec::new(),
        used: Vec::new(),
    };
    let mut errors = Vec::new();
    for (id, class) in program.classes().filter(|(_, class)| !library.is_trusted(class.span)) {
        if class.kind == ClassKind::Concrete || class.is_enum_value {
            errors.extend(search(Some(id), None).refusals(&constructions.steps(id)));
        }
    }
    for object in constructions.objects() {
        if !library.is_trusted(Span { file: object.file, ..Span::default() }) {
            errors.extend(search(object.class(program), Some(object)).refusals(&constructions.steps_of_object(object)));
        }
    }
    errors
}

fn slots_set_by(program: &Program, step: Step) -> Vec<Slot> {
    match step {
        Step::Value(member) => vec![Slot::Value(member)],
        Step::Publish(object) | Step::EnumValue(object) => vec![Slot::Object(object)],
        Step::Parent(class) => (0..program[class].fields.len()).map(|field| Slot::Parameter(class, field)).collect(),
        Step::Use(_) | Step::Argument(_) | Step::Statement(_) => Vec::new(),
    }
}

fn mismatch(program: &Program, slot: Slot) -> JvmMismatch {
    match slot {
        Slot::Value(member) => JvmMismatch::EarlyRead { value: program[member].name.clone() },
        Slot::Parameter(class, field) => JvmMismatch::EarlyRead { value: program[class].fields[field].name.clone() },
        Slot::Object(object) => JvmMismatch::EarlyUse { object: program[object].name.clone() },
    }
}

/// Something that has code to run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Runnable {
    Function(FunctionId, ThisObject),
    Instance(ClassId),
    Object(ObjectId),
    /// The functions that subclasses give for this parameter.
    Parameter(ClassId, usize),
    StoredLambdas,
}

/// Searches the code that the steps of one construction may run. A lambda's code counts where the lambda is made.
struct ReadSearch<'a> {
    constructions: &'a Constructions<'a>,
    hierarchies: &'a Hierarchies<'a>,
    unasked: &'a UnaskedCalls,
    stored: &'a StoredLambdas<'a>,
    /// What is being built. An object that is only a namespace may have no class.
    class: Option<ClassId>,
    object: Option<ObjectId>,
    unset: FxHashSet<Slot>,
    /// Whether other code than the steps' own may have the instance.
    has_escaped: bool,
    /// This lasts from step to step, since code that reads nothing unset does not do so later either.
    seen: FxHashSet<Runnable>,
    pending: Vec<(&'a Expr, ThisObject)>,
    /// The objects of the [`Step::Use`]s that are still to be looked at.
    used: Vec<ObjectId>,
}

impl<'a> ReadSearch<'a> {
    fn refusals(mut self, steps: &[Step<'a>]) -> Errors {
        let program = self.constructions.program;
        self.unset = steps.iter().flat_map(|step| slots_set_by(program, *step)).collect();
        let mut errors = Vec::new();
        for &step in steps {
            if self.unset.is_empty() {
                break;
            }
            if let Err((slot, span)) = self.step(step) {
                errors.push(error_at(span, mismatch(program, slot)));
                self.seen.clear();
                self.pending.clear();
                self.used.clear();
            }
            for slot in slots_set_by(program, step) {
                self.unset.remove(&slot);
            }
        }
        errors
    }

    fn step(&mut self, step: Step<'a>) -> Result<(), (Slot, Span)> {
        let program = self.constructions.program;
        if let Step::EnumValue(case) = step {
            return self.search(|this| this.run(Runnable::Instance(case))).map_err(|slot| (slot, program[case].span));
        }
        // No other code can have the instance yet, unless it has a name.
        if let (Step::Use(used), Some(class), Some(_)) = (step, self.class, self.object) {
            return self.search(|this| this.used.push(used)).map_err(|slot| (slot, program[class].span));
        }
        let Some(code) = self.constructions.code_of(step) else { return Ok(()) };
        let span = if let Step::Value(member) = step { program[member].name_span } else { code.span };
        let flow = self.class.map(|it| follow_instance(self.constructions, self.hierarchies, it, &self.unset, code));
        match flow {
            Some(Err(FlowStop::ReadsUnset(slot))) => return Err((slot, span)),
            Some(Err(FlowStop::Escapes)) => self.escape(),
            // No other code can have the instance, unless it has a name.
            Some(Ok(())) | None if self.object.is_none() => return Ok(()),
            Some(Ok(())) | None => {}
        }
        self.search(|this| this.pending.push((code, ThisObject::Instance))).map_err(|slot| (slot, span))
    }

    /// What has been seen so far was taken not to have the instance.
    fn escape(&mut self) {
        if !std::mem::replace(&mut self.has_escaped, true) {
            self.seen.clear();
            self.pending.clear();
        }
    }

    fn search(&mut self, start: impl Fn(&mut Self)) -> Result<(), Slot> {
        let had_escaped = self.has_escaped;
        start(self);
        loop {
            if let Some(object) = self.used.pop() {
                self.run(Runnable::Object(object));
                self.through_exports(Exported::Class(ClassId(object.namespace)))?;
                self.read(Slot::Object(ClassId(object.namespace)))?;
            } else if let Some((code, this)) = self.pending.pop() {
                for node in subexpressions(self.constructions.program, code) {
                    self.node(node, this)?;
                }
            } else {
                break;
            }
        }
        if self.has_escaped == had_escaped {
            return Ok(());
        }
        self.seen.clear();
        self.search(start)
    }

    fn read(&self, slot: Slot) -> Result<(), Slot> {
        if self.unset.contains(&slot) { Err(slot) } else { Ok(()) }
    }

    fn node(&mut self, node: &'a Expr, this: ThisObject) -> Result<(), Slot> {
        for class in named_in_patterns(self.constructions.program, node) {
            self.mention(class, this)?;
        }
        for &method in self.unasked.at(node) {
            self.enter(method, ThisObject::Instance)?;
        }
        if let E::Field(receiver, class, field) = &node.kind {
            if self.has_escaped && self.this_for(receiver, this) == ThisObject::Instance {
                self.read(Slot::Parameter(*class, *field))?;
            }
            self.run(Runnable::Parameter(*class, *field));
            self.through_exports(Exported::Class(*class))?;
        }
        if self.has_escaped && self.may_hold_older_values() && self.stored.may_come_from(node) {
            self.run(Runnable::StoredLambdas);
        }
        match Action::of(node) {
            Action::Calls(call) => self.call(call, this),
            Action::Builds(class, _) => {
                if self.constructions.program[class].kind != ClassKind::Object {
                    self.run(Runnable::Instance(class));
                } else if self.object.is_some() && self.class == Some(class) {
                    self.escape();
                }
                self.mention(class, this)
            }
            Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => Ok(()),
        }
    }

    /// All that an object at the top can reach is made by code that the search sees.
    fn may_hold_older_values(&self) -> bool {
        self.object.is_none() || self.class.is_some_and(|class| self.constructions.program[class].is_nested)
    }

    /// Building or matching an instance initialises the companion, and naming an object initialises the object.
    fn mention(&mut self, id: ClassId, this: ThisObject) -> Result<(), Slot> {
        let program = self.constructions.program;
        let class = &program[id];
        self.through_exports(Exported::Class(id))?;
        for &namespace in &class.initialised_first {
            self.run(Runnable::Object(ObjectId { namespace, file: class.span.file }));
            if class.is_nested {
                self.through_exports(Exported::Class(ClassId(namespace)))?;
            }
            // A plain `new` needs no companion, and a nested object's own code gets at its classes through `this`.
            let is_named = if class.is_nested { this == ThisObject::Other } else { class.is_used_through_object };
            if is_named {
                self.read(Slot::Object(ClassId(namespace)))?;
            }
        }
        if class.kind == ClassKind::Object && !class.is_enum_value {
            self.run(Runnable::Object(ObjectId::of(program, id)));
        }
        self.read(Slot::Object(id))
    }

    /// The tree does not tell which uses go through an `export`, so each counts as naming the objects that have one.
    fn through_exports(&mut self, used: Exported) -> Result<(), Slot> {
        for export in self.constructions.program.exports.iter().filter(|export| export.target == used) {
            self.run(Runnable::Object(ObjectId { namespace: export.namespace, file: export.file }));
            self.read(Slot::Object(ClassId(export.namespace)))?;
        }
        Ok(())
    }

    fn call(&mut self, call: &'a Call, this: ThisObject) -> Result<(), Slot> {
        let program = self.constructions.program;
        // A local function's body is a part of its block.
        if program[call.function].owner == Owner::Local {
            return Ok(());
        }
        self.through_exports(Exported::Function(call.function))?;
        let Some(receiver) = &call.receiver else {
            if let Some(object) = ObjectId::around(program, call.function) {
                self.run(Runnable::Object(object));
                self.through_exports(Exported::Class(ClassId(object.namespace)))?;
            }
            self.read(Slot::Value(call.function))?;
            return self.enter(call.function, ThisObject::Other);
        };
        let this_there = self.this_for(receiver, this);
        let built = without_upcasts(receiver);
        if let (Action::Builds(class, _), false) = (Action::of(built), call.is_super) {
            return self.enter(self.hierarchies.resolve(call.function, class), this_there);
        }
        let own = self.class.filter(|_| !call.is_super).map(|class| self.hierarchies.resolve(call.function, class));
        for callee in self.constructions.callees(call) {
            self.enter(callee, if own.is_none_or(|own| own == callee) { this_there } else { ThisObject::Other })?;
        }
        Ok(())
    }

    /// What `this` is in a method that is called on the receiver.
    fn this_for(&self, receiver: &Expr, this: ThisObject) -> ThisObject {
        let Some(class) = self.class else { return ThisObject::Other };
        let receiver = without_upcasts(receiver);
        let is_other = match Action::of(receiver) {
            Action::Builds(built, _) => self.object.is_none() || built != class,
            Action::Calls(_) | Action::Applies(_) | Action::Assigns(_) | Action::Jumps | Action::Computes => {
                matches!(receiver.kind, E::This) && this == ThisObject::Other
                    || matches!(receiver.ty, Type::Class(declared, _) if !self.hierarchies.extends(class, declared))
            }
        };
        if is_other { ThisObject::Other } else { ThisObject::Instance }
    }

    fn enter(&mut self, function: FunctionId, this: ThisObject) -> Result<(), Slot> {
        if self.has_escaped && this == ThisObject::Instance {
            self.read(Slot::Value(function))?;
        }
        // A `val` that is set is not computed again, but its value may hold the lambdas that its initialiser made.
        self.run(Runnable::Function(function, this));
        Ok(())
    }

    fn run(&mut self, runnable: Runnable) {
        if !self.seen.insert(runnable) {
            return;
        }
        let constructions = self.constructions;
        let program = constructions.program;
        let steps = match runnable {
            Runnable::Function(function, this) => {
                return self.pending.extend(program[function].body.iter().map(|body| (body, this)));
            }
            Runnable::Parameter(class, field) => {
                let given = constructions.arguments_for(class, field).iter();
                let lambdas = given.filter(|arg| matches!(arg.kind, E::Lambda(..)));
                return self.pending.extend(lambdas.map(|arg| (*arg, ThisObject::Instance)));
            }
            Runnable::StoredLambdas => {
                return self.pending.extend(self.stored.lambdas.iter().map(|lambda| (*lambda, ThisObject::Other)));
            }
            Runnable::Instance(class) => constructions.steps(class),
            // An object is initialised only once. One at the top cannot get at an instance that has no name.
            Runnable::Object(object) if self.object.map_or_else(|| !object.is_nested(program), |own| own == object) => {
                return;
            }
            Runnable::Object(object) => constructions.steps_of_object(object),
        };
        for step in steps {
            if let Step::EnumValue(case) = step {
                self.run(Runnable::Instance(case));
            } else if let Step::Use(object) = step {
                self.used.push(object);
            }
            self.pending.extend(constructions.code_of(step).map(|code| (code, ThisObject::Other)));
        }
    }
}
