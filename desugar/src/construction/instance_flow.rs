//! Follows an instance through one step of its own construction, to tell its members from those of finished instances.
//!
//! It knows `this`, and the variables and parameters that are bound to it. Where the instance goes anywhere else, it
//! has *escaped*, and `early_reads` has to assume that any receiver may be the instance.

use ferritic_frontend::tree::walk::{children, patterns_in, subpatterns};
use ferritic_frontend::tree::{
    Annotation, Call, ClassId, ClassKind, Exported, Expr, ExprKind as E, FunctionId, Owner, Pattern, PatternKind,
    Program, Statement, Type, VariableId,
};
use rustc_hash::FxHashSet;

use super::steps::{Constructions, ObjectId, Step};
use crate::action::operands;
use crate::hierarchy::Hierarchies;

/// Something that holds zero, `false` or `null` until a step sets it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Value(FunctionId),
    Parameter(ClassId, usize),
    /// The name of an object, or of a case of an enum.
    Object(ClassId),
}

/// Why the instance was not followed to the end of a step.
pub enum FlowStop {
    ReadsUnset(Slot),
    Escapes,
}

/// Whether `this`, in the code at hand, may be the instance that is being built.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ThisObject {
    Instance,
    Other,
}

pub fn follow_instance(
    constructions: &Constructions,
    hierarchies: &Hierarchies,
    class: ClassId,
    unset: &FxHashSet<Slot>,
    step: &Expr,
) -> Result<(), FlowStop> {
    let (aliases, entered) = Default::default();
    InstanceFlow { constructions, hierarchies, class, unset, aliases, entered }.follow(step, ThisObject::Instance)
}

/// The classes and objects that the patterns of a node evaluate. A test for the type of an object compares with it.
pub fn named_in_patterns(program: &Program, node: &Expr) -> Vec<ClassId> {
    let named = |pattern: &Pattern| {
        let Type::Class(class, _) = pattern.ty else { return None };
        let is_object_test = matches!(pattern.kind, PatternKind::TypeTest) && program[class].kind == ClassKind::Object;
        (is_object_test || matches!(pattern.kind, PatternKind::Constructor(_))).then_some(class)
    };
    patterns_in(node).into_iter().flat_map(subpatterns).filter_map(named).collect()
}

struct InstanceFlow<'a> {
    constructions: &'a Constructions<'a>,
    hierarchies: &'a Hierarchies<'a>,
    class: ClassId,
    unset: &'a FxHashSet<Slot>,
    /// The variables that may hold the instance.
    aliases: FxHashSet<VariableId>,
    /// Each function that has been followed, with which of its parameters may be the instance.
    entered: FxHashSet<(FunctionId, ThisObject, Vec<bool>)>,
}

impl InstanceFlow<'_> {
    fn is_instance(&self, expr: &Expr, this: ThisObject) -> bool {
        if let E::Upcast(inner) | E::Cast(inner) = &expr.kind {
            return self.is_instance(inner, this);
        }
        if let E::Variable(variable) = &expr.kind {
            return self.aliases.contains(variable);
        }
        matches!(expr.kind, E::This) && this == ThisObject::Instance
    }

    fn read(&self, slot: Slot) -> Result<(), FlowStop> {
        if self.unset.contains(&slot) { Err(FlowStop::ReadsUnset(slot)) } else { Ok(()) }
    }

    /// Notes the variables that a pattern binds to the whole of its subject, which is the instance.
    fn add_aliases(&mut self, pattern: &Pattern) {
        match &pattern.kind {
            PatternKind::Bind(variable, inner) => {
                self.aliases.insert(*variable);
                self.add_aliases(inner);
            }
            PatternKind::Extractor { subject, .. } => {
                self.aliases.insert(*subject);
            }
            PatternKind::Alternatives(patterns) => patterns.iter().for_each(|pattern| self.add_aliases(pattern)),
            PatternKind::Wildcard | PatternKind::TypeTest | PatternKind::Equals(_) => {}
            PatternKind::Constructor(_) | PatternKind::Tuple(_) => {}
        }
    }

    fn follow(&mut self, expr: &Expr, this: ThisObject) -> Result<(), FlowStop> {
        // A use of the instance that is understood is taken out of `parts` below, so this is one that is not.
        if self.is_instance(expr, this) {
            return Err(FlowStop::Escapes);
        }
        if self.runs_nested_object(expr) {
            return Err(FlowStop::Escapes);
        }
        let mut parts = children(self.constructions.program, expr);
        match &expr.kind {
            E::Field(receiver, class, field) => {
                if self.is_instance(receiver, this) {
                    return self.read(Slot::Parameter(*class, *field));
                }
            }
            // These look only at the parameters of the instance's own class, which are set first.
            E::Operator(..) | E::Decreases(_) => parts.retain(|part| !self.is_instance(part, this)),
            E::Match(scrutinee, cases) => {
                if self.is_instance(scrutinee, this) {
                    cases.iter().for_each(|case| self.add_aliases(&case.pattern));
                    parts.remove(0);
                }
            }
            E::Block(statements, _) => {
                for statement in statements {
                    if let Statement::Let(variable, value) = statement
                        && self.is_instance(value, this)
                    {
                        self.aliases.insert(*variable);
                        parts.retain(|part| !std::ptr::eq(*part, value));
                    }
                }
            }
            E::Call(call) => {
                parts.retain(|part| !self.is_instance(part, this));
                self.follow_call(call, this)?;
            }
            E::Literal(_) | E::Variable(_) | E::This | E::Apply(..) | E::Lambda(..) | E::New(_) | E::Tuple(_) => {}
            E::Project(..) | E::Repeated(_) | E::Convert(_) | E::Upcast(_) | E::Cast(_) | E::If(..) => {}
            E::Ensuring { .. } | E::Require(_) | E::Assert(_) | E::While { .. } | E::Assign(..) | E::Return(_) => {}
            E::Throw | E::Unimplemented | E::Hidden => {}
        }
        parts.into_iter().try_for_each(|part| self.follow(part, this))
    }

    /// A nested object may have captured the instance, though the node that initialises it does not show that.
    fn runs_nested_object(&self, expr: &Expr) -> bool {
        let constructions = self.constructions;
        let program = constructions.program;
        let mut classes = named_in_patterns(program, expr);
        let matched = classes.iter().filter(|id| program[**id].kind == ClassKind::Object && program[**id].is_nested);
        let mut objects: Vec<ObjectId> = matched.map(|id| ObjectId::of(program, *id)).collect();
        if let (E::New(_), Type::Class(built, _)) = (&expr.kind, &expr.ty) {
            classes.push(*built);
        }
        for id in classes.into_iter().filter(|id| program[*id].is_nested) {
            let (first, file) = (&program[id].initialised_first, program[id].span.file);
            objects.extend(first.iter().map(|&namespace| ObjectId { namespace, file }));
            objects.extend(constructions.objects_for_parents(id).filter(|object| object.is_nested(program)));
            let is_used = |class: ClassId| class == id || first.contains(&class.0);
            let exports =
                program.exports.iter().filter(|it| matches!(it.target, Exported::Class(class) if is_used(class)));
            let exporters = exports.map(|it| ObjectId { namespace: it.namespace, file: it.file });
            objects.extend(exporters.filter(|object| object.is_nested(program)));
        }
        let mut steps = objects.into_iter().flat_map(|object| constructions.steps_of_object(object));
        steps.any(|step| matches!(step, Step::EnumValue(_) | Step::Use(_)) || constructions.code_of(step).is_some())
    }

    /// Goes into each function that a call may run, if it is given the instance.
    fn follow_call(&mut self, call: &Call, this: ThisObject) -> Result<(), FlowStop> {
        let mut passed: Vec<bool> = operands(call).map(|operand| self.is_instance(operand, this)).collect();
        let is_on_instance = call.receiver.is_some() && passed.remove(0);
        if is_on_instance {
            let own = if call.is_super { call.function } else { self.hierarchies.resolve(call.function, self.class) };
            self.read(Slot::Value(own))?;
            self.enter(own, &passed, ThisObject::Instance)?;
        }
        if !passed.contains(&true) {
            return Ok(());
        }
        // A receiver that may be the instance may also be something else.
        for callee in self.constructions.callees(call) {
            let is_local = self.constructions.program[callee].owner == Owner::Local;
            if !self.hierarchies.is_abstract(callee) {
                self.enter(callee, &passed, if is_local { this } else { ThisObject::Other })?;
            }
        }
        Ok(())
    }

    fn enter(&mut self, callee: FunctionId, passed: &[bool], this: ThisObject) -> Result<(), FlowStop> {
        let function = &self.constructions.program[callee];
        let Some(body) = function.body.as_ref().filter(|_| !function.annotations.has(Annotation::Extern)) else {
            return Err(FlowStop::Escapes);
        };
        let params = function.params.iter().zip(passed);
        self.aliases.extend(params.filter(|(_, is_instance)| **is_instance).map(|(param, _)| *param));
        if self.entered.insert((callee, this, passed.to_vec())) { self.follow(body, this) } else { Ok(()) }
    }
}
