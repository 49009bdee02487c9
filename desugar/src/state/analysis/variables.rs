//! Binds and reads variables while a body is walked, and keeps the alias table up to date as it does.
//!
//! An owner that changes gets a new *version*, which is a new `val` with the same name. Each later use of the owner, or
//! of an alias into it, reads that version.

use ferritic_frontend::tree::{Origin, Type, Variable, VariableId};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, Reference, RootBinding, TrackedValue, reference_to};
use super::shared_places::SharedPart;
use crate::errors::{StateError, StateName};
use crate::state::places::{ObjectPlace, Root};
use crate::state::plan::{Step, Value, ValueKind};

impl Analysis<'_> {
    pub(super) fn declared(&self, variable: VariableId) -> &Variable {
        self.findings.temporaries.get(variable).unwrap_or_else(|| &self.program[variable])
    }

    /// Whether the analysis has made up the root, to hold a value that has no other owner.
    pub(super) fn is_intermediate(&self, root: Root) -> bool {
        matches!(root, Root::Variable(variable) if self.findings.temporaries.get(variable).is_some())
    }

    pub(super) fn name_of(&self, root: Root) -> StateName {
        match root {
            Root::This => StateName::This,
            Root::Global => StateName::Global,
            Root::Variable(variable) if self.declared(variable).origin == Origin::Generated => StateName::Intermediate,
            Root::Variable(variable) => StateName::Variable(self.declared(variable).name.clone()),
        }
    }

    pub(super) fn refuse_alias(&mut self, written: Root, used: Root, span: Span) {
        let error = if written == used {
            StateError::SharedParts(self.name_of(written))
        } else {
            StateError::SharedObject { written: self.name_of(written), used: self.name_of(used) }
        };
        self.refuse(span, error);
    }

    pub(super) fn root_type(&self, root: Root) -> Type {
        match root {
            Root::Variable(variable) => self.declared(variable).ty.clone(),
            Root::This | Root::Global => self.walk.this.clone().unwrap_or(Type::Unit),
        }
    }

    pub(super) fn type_at(&self, place: &ObjectPlace) -> Type {
        place.steps.last().map_or_else(|| self.root_type(place.root), |(_, ty)| ty.clone())
    }

    /// A `var` that nothing assigns to is as good as a `val`.
    pub(super) fn can_change(&self, root: Root) -> bool {
        self.mutability.is_mutable(&self.root_type(root))
            || matches!(root, Root::Variable(variable) if self.walk.assigned.contains(&variable))
    }

    /// Notes that the functions around the code use a root, and gives what it stands for. A stale one is refused.
    pub(super) fn look_up(&mut self, root: Root, span: Span) -> Option<RootBinding> {
        let binding = self.walk.aliases.bindings.get(&root)?.clone();
        for frame in &mut self.walk.frames {
            if frame.entry.bindings.contains_key(&root) {
                frame.used.insert(root);
                if !self.walk.in_constant_read {
                    frame.observed.insert(root);
                }
            }
        }
        self.refuse_if_stale(root, span);
        Some(binding)
    }

    pub(super) fn refuse_if_stale(&mut self, root: Root, span: Span) {
        if let Some(&RootBinding::Stale(written)) = self.walk.aliases.bindings.get(&root) {
            self.refuse_alias(written, root, span);
        }
    }

    /// Reads the present version of a root.
    pub(super) fn current(&mut self, root: Root, span: Span) -> Value {
        let binding = self.look_up(root, span);
        self.version(root, binding.as_ref(), span)
    }

    /// Reads a root in the version that a binding of it names, or else as it was declared.
    pub(super) fn version(&self, root: Root, binding: Option<&RootBinding>, span: Span) -> Value {
        if let Some(RootBinding::Owner(Some(version))) = binding {
            return self.read_variable(*version, span);
        }
        match root {
            Root::Variable(variable) => self.read_variable(variable, span),
            Root::This | Root::Global => Value::new(ValueKind::This, self.root_type(root), span),
        }
    }

    pub(super) fn read_variable(&self, variable: VariableId, span: Span) -> Value {
        Value::new(ValueKind::Variable(variable), self.declared(variable).ty.clone(), span)
    }

    /// Gives an owner a new value, as a new version.
    pub(super) fn update(&mut self, root: Root, value: Value) {
        let version = self.new_version(root, value.span);
        self.walk.steps.push(Step::Let(version, value));
    }

    /// A version has the name and the origin of its root, so that a report shows its value as the variable's.
    pub(super) fn new_version(&mut self, root: Root, span: Span) -> VariableId {
        let (name, origin) = match root {
            Root::Variable(variable) => (self.declared(variable).name.clone(), self.declared(variable).origin),
            Root::This | Root::Global => ("this".into(), Origin::Written),
        };
        let ty = self.root_type(root);
        let version = self.findings.temporaries.add(&name, origin, ty, span);
        self.walk.aliases.bindings.insert(root, RootBinding::Owner(Some(version)));
        version
    }

    /// A value as it is at this point.
    pub(super) fn read(&mut self, value: &TrackedValue) -> Value {
        let (reference, span) = match value {
            TrackedValue::Computed(value, _) => return value.clone(),
            TrackedValue::Reference(reference, _, span) => (reference, *span),
        };
        // The last place needs no test, as one of the guards holds.
        let mut chosen: Option<Value> = None;
        for (guard, place) in reference.iter().rev() {
            let here = self.current(place.root, span).along(&place.steps);
            chosen = Some(match chosen.filter(|_| !guard.is_empty()) {
                Some(otherwise) => here.inside(|here| ValueKind::Guarded(guard.clone(), here, otherwise.into())),
                None => here,
            });
        }
        chosen.expect("a reference has a place")
    }

    pub(super) fn provenance(&self, value: &TrackedValue) -> Provenance {
        match value {
            TrackedValue::Computed(_, provenance) => provenance.clone(),
            TrackedValue::Reference(reference, ty, _) => {
                let within = reference.iter().map(|(_, place)| (place.clone(), self.mutability.kinds_in(ty))).collect();
                let whole = |(guard, original)| SharedPart { guard, path: Vec::new(), original };
                let exact = self.walk.tracks_shared_places.then(|| reference.iter().cloned().map(whole).collect());
                Provenance { within, exact, ..Provenance::default() }
            }
        }
    }

    /// A `val` for a reference becomes an alias. A `var` is always an owner, since it can be pointed elsewhere.
    pub(super) fn bind(&mut self, variable: VariableId, value: TrackedValue) {
        let is_var = self.declared(variable).mutable;
        let is_mutable = self.mutability.is_mutable(&self.declared(variable).ty);
        if is_mutable
            && !is_var
            && let TrackedValue::Reference(reference, ..) = value
        {
            self.walk.declared_owners.remove(&variable);
            self.walk.aliases.bindings.insert(Root::Variable(variable), RootBinding::Alias(reference));
            return;
        }
        let read = self.read(&value);
        self.walk.steps.push(Step::Let(variable, read));
        if is_var || is_mutable {
            self.make_owner(variable, &self.provenance(&value));
        }
    }

    /// For a variable that has its value already.
    pub(super) fn make_owner(&mut self, variable: VariableId, value: &Provenance) {
        let root = Root::Variable(variable);
        self.walk.declared_owners.insert(variable);
        self.walk.aliases.bindings.insert(root, RootBinding::Owner(Some(variable)));
        if value.is_old {
            self.walk.aliases.old_values.insert(root);
        }
        self.walk.aliases.link_new_owner(root, value);
    }

    /// The value of a use of a variable or of `this`.
    pub(super) fn variable(&mut self, root: Root, ty: Type, span: Span) -> TrackedValue {
        match self.look_up(root, span) {
            Some(RootBinding::Alias(reference)) => TrackedValue::Reference(reference, ty, span),
            Some(RootBinding::Owner(_) | RootBinding::Stale(_)) if self.mutability.is_mutable(&ty) => {
                TrackedValue::Reference(reference_to(root), ty, span)
            }
            Some(RootBinding::Owner(_) | RootBinding::Stale(_)) | None => {
                TrackedValue::fresh(Value { ty, ..self.current(root, span) })
            }
        }
    }

    /// Keeps a value in a variable while other code runs. [`Analysis::saved`] gives it back.
    pub(super) fn save(&mut self, value: TrackedValue) -> VariableId {
        if let TrackedValue::Computed(Value { kind: ValueKind::Variable(variable), ty, .. }, _) = &value
            && !self.mutability.is_mutable(ty)
            && !self.declared(*variable).mutable
        {
            return *variable;
        }
        let variable = self.findings.temporaries.intermediate(value.ty(), value.span());
        self.walk.intermediates.push(Root::Variable(variable));
        self.bind(variable, value);
        variable
    }

    pub(super) fn saved(&mut self, variable: VariableId, span: Span) -> TrackedValue {
        self.variable(Root::Variable(variable), self.declared(variable).ty.clone(), span)
    }

    /// The places of a value, which is given an owner if it has none.
    pub(super) fn reference(&mut self, value: TrackedValue) -> Reference {
        match value {
            TrackedValue::Reference(reference, ..) => reference,
            TrackedValue::Computed(..) => reference_to(Root::Variable(self.save(value))),
        }
    }

    /// The same value, as a reference.
    pub(super) fn with_owner(&mut self, value: TrackedValue) -> TrackedValue {
        let (ty, span) = (value.ty().clone(), value.span());
        TrackedValue::Reference(self.reference(value), ty, span)
    }

    /// Adds a variable that the alias table does not know of.
    pub(super) fn temporary(&mut self, name: &str, ty: &Type, span: Span) -> VariableId {
        self.findings.temporaries.add(name, Origin::Generated, ty.clone(), span)
    }

    /// Evaluates a value here, into such a variable.
    pub(super) fn in_temporary(&mut self, value: Value) -> Value {
        let (variable, span) = (self.temporary("value", &value.ty, value.span), value.span);
        self.walk.steps.push(Step::Let(variable, value));
        self.read_variable(variable, span)
    }

    /// Evaluates here something that gives states of these types with its result. Gives the result and the states.
    pub(super) fn receive(&mut self, giver: Value, states: Vec<Type>) -> (Value, Vec<Value>) {
        if states.is_empty() {
            return (giver, Vec::new());
        }
        let (ty, span) = (giver.ty.clone(), giver.span);
        let outputs = self.temporary("value", &ty, span);
        self.walk.steps.push(Step::Receive(outputs, giver));
        (Value::new(ValueKind::ResultOf(outputs), ty, span), states_among(outputs, states, span))
    }
}

/// The states among some outputs, which have these types.
pub fn states_among(outputs: VariableId, states: Vec<Type>, span: Span) -> Vec<Value> {
    states.into_iter().enumerate().map(|(at, ty)| Value::new(ValueKind::StateOf(outputs, at), ty, span)).collect()
}
