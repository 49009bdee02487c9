//! Binds and reads variables while a body is threaded, and keeps the alias table up to date as it does.
//!
//! The output has no assignments. An owner that changes gets a new *version*, which is a new `val` with the same name,
//! and each later use of the owner or of an alias into it reads that version.

use ferritic_frontend::tree::{Expr, ExprKind as E, Operator, Origin, Statement, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{GuardTest, Provenance, Reference, RootBinding, TrackedValue, reference_to};
use super::places::Root;
use super::shared_places::SharedPart;
use crate::build::{self, expr};
use crate::errors::{StateError, StateName};

impl Threading<'_> {
    pub(super) fn name_of(&self, root: Root) -> StateName {
        match root {
            Root::This => StateName::This,
            Root::Global => StateName::Global,
            Root::Variable(variable) => match self.source.variables.get(variable.0 as usize) {
                Some(declared) => StateName::Variable(declared.name.clone()),
                None => StateName::Intermediate,
            },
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
            Root::Variable(variable) => self.output[variable].ty.clone(),
            Root::This | Root::Global => self.this.clone(),
        }
    }

    /// Notes that the functions around the code use a root, and gives what it stands for. A stale one is refused.
    pub(super) fn look_up(&mut self, root: Root, span: Span) -> Option<RootBinding> {
        let binding = self.aliases.bindings.get(&root)?.clone();
        for frame in &mut self.frames {
            if frame.entry.bindings.contains_key(&root) {
                frame.used.insert(root);
            }
        }
        if let RootBinding::Stale(written) = binding {
            self.refuse_alias(written, root, span);
        }
        Some(binding)
    }

    /// Reads the present version of a root.
    pub(super) fn current(&mut self, root: Root, span: Span) -> Expr {
        if let Some(RootBinding::Owner(Some(version))) = self.look_up(root, span) {
            return build::read(&self.output, version, span);
        }
        match root {
            Root::Variable(variable) => build::read(&self.output, variable, span),
            Root::This | Root::Global => expr(E::This, self.this.clone(), span),
        }
    }

    /// Gives an owner a new value, as a new version.
    pub(super) fn update(&mut self, root: Root, value: Expr) {
        let version = self.new_version(root, value.span);
        self.statements.push(Statement::Let(version, value));
    }

    /// A version has the name and the origin of its root, so that a report shows its value as the variable's.
    pub(super) fn new_version(&mut self, root: Root, span: Span) -> VariableId {
        let (name, origin) = match root {
            Root::Variable(variable) => (self.output[variable].name.clone(), self.output[variable].origin),
            Root::This | Root::Global => ("this".into(), Origin::Written),
        };
        let ty = self.root_type(root);
        let version = build::add_val(&mut self.output, &name, origin, ty, span);
        self.aliases.bindings.insert(root, RootBinding::Owner(Some(version)));
        version
    }

    /// The code of a guard, or `None` if it always holds.
    pub(super) fn guard_condition(&self, guard: &[GuardTest], span: Span) -> Option<Expr> {
        let read = |variable| build::read(&self.output, variable, span);
        let holds = |test: &GuardTest| {
            let sides = match *test {
                GuardTest::BranchTaken(branch, number) => {
                    vec![read(branch), build::integer(number, Type::BigInt, span)]
                }
                GuardTest::SameIndex(left, right) => vec![read(left), read(right)],
            };
            build::test(Operator::Equal, sides)
        };
        guard.iter().map(holds).reduce(|all, next| build::test(Operator::And, vec![all, next]))
    }

    /// The code that gives a value as it is at this point.
    pub(super) fn read(&mut self, value: &TrackedValue) -> Expr {
        let (reference, span) = match value {
            TrackedValue::Computed(expr, _) => return expr.clone(),
            TrackedValue::Reference(reference, _, span) => (reference, *span),
        };
        // The last place needs no test, as one of the guards holds.
        let mut chosen = None;
        for (guard, place) in reference.iter().rev() {
            let root = self.current(place.root, span);
            let here = self.read_path(root, &place.steps);
            chosen = Some(match self.guard_condition(guard, span).zip(chosen) {
                Some((guard, otherwise)) => build::conditional(guard, here, otherwise),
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
                let exact = self.tracks_shared_places.then(|| reference.iter().cloned().map(whole).collect());
                Provenance { within, exact, ..Provenance::default() }
            }
        }
    }

    /// A `val` for a reference becomes an alias. A `var` is always an owner, since it can be pointed elsewhere.
    pub(super) fn bind(&mut self, variable: VariableId, value: TrackedValue) {
        let is_var = self.output[variable].mutable;
        let is_mutable = self.mutability.is_mutable(&self.output[variable].ty);
        if is_mutable
            && !is_var
            && let TrackedValue::Reference(reference, ..) = value
        {
            self.aliases.bindings.insert(Root::Variable(variable), RootBinding::Alias(reference));
            return;
        }
        let read = self.read(&value);
        self.statements.push(Statement::Let(variable, read));
        if is_var || is_mutable {
            self.make_owner(variable, &self.provenance(&value));
        }
    }

    /// For a variable that has its value already.
    pub(super) fn make_owner(&mut self, variable: VariableId, value: &Provenance) {
        let root = Root::Variable(variable);
        self.aliases.bindings.insert(root, RootBinding::Owner(Some(variable)));
        if value.is_old {
            self.aliases.old_values.insert(root);
        }
        self.aliases.link_new_owner(root, value);
    }

    /// The value of a use of a variable or of `this`.
    pub(super) fn variable(&mut self, root: Root, ty: Type, span: Span) -> TrackedValue {
        match self.look_up(root, span) {
            Some(RootBinding::Alias(reference)) => TrackedValue::Reference(reference, ty, span),
            Some(RootBinding::Owner(_) | RootBinding::Stale(_)) if self.mutability.is_mutable(&ty) => {
                TrackedValue::Reference(reference_to(root), ty, span)
            }
            Some(RootBinding::Owner(_) | RootBinding::Stale(_)) | None => {
                TrackedValue::fresh(Expr { ty, ..self.current(root, span) })
            }
        }
    }

    /// Keeps a value in a variable while other code runs. [`Threading::saved`] gives it back.
    pub(super) fn save(&mut self, value: TrackedValue) -> VariableId {
        if let TrackedValue::Computed(Expr { kind: E::Variable(variable), ty, .. }, _) = &value
            && !self.mutability.is_mutable(ty)
            && !self.output[*variable].mutable
        {
            return *variable;
        }
        let variable = build::add_temporary(&mut self.output, "value", value.ty().clone(), value.span());
        self.bind(variable, value);
        variable
    }

    pub(super) fn saved(&mut self, variable: VariableId, span: Span) -> TrackedValue {
        self.variable(Root::Variable(variable), self.output[variable].ty.clone(), span)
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

    /// Evaluates some code here, into a variable that the alias table does not know of.
    pub(super) fn in_temporary(&mut self, value: Expr) -> Expr {
        let span = value.span;
        let variable = build::add_temporary(&mut self.output, "value", value.ty.clone(), span);
        self.statements.push(Statement::Let(variable, value));
        build::read(&self.output, variable, span)
    }
}
