//! Finds the instance of a local or inner object that some code means.
//!
//! The JVM has one for each run of the block that defines it, or for each instance of the class. The tree tells
//! neither, and has no captures for an object that it does not name, such as a companion. Both are found in the scope
//! of the use. Inside a nested class that scope goes on where the instance was made.

use ferritic_frontend::tree::{ClassId, Expr, ExprKind, Type};
use ferritic_source::Span;

use super::{Interpreter, Step};
use crate::value::{Binding, Birth, Instance, Scope, Value};

impl<'p> Interpreter<'p> {
    /// Starts one run of a lambda or one round of a loop, which has its own local objects.
    pub(super) fn in_new_round(&mut self, code: Span, scope: &Scope<'p>) -> Scope<'p> {
        if self.facts.nested_objects.is_empty() {
            return scope.clone();
        }
        self.run.frames += 1;
        scope.with(Binding::Round(code, self.run.frames))
    }

    pub(super) fn note_birth(&mut self, instance: &Instance<'p>, scope: &Scope<'p>) {
        if !self.facts.nested_objects.is_empty() {
            self.run.frames += 1;
            let scope = if self.tree[instance.class()].is_nested { scope.clone() } else { Scope::default() };
            instance.birth.get_or_init(|| Box::new(Birth { id: self.run.frames, scope }));
        }
    }

    /// The number of the call, the round or the instance to which the object belongs, if it runs code.
    pub(super) fn owner_of(&self, object: ClassId, scope: &Scope<'p>) -> Option<u64> {
        if !self.facts.nested_objects.runs_code(object) {
            return None;
        }
        let (tree, defined) = (self.tree, self.tree[object].span);
        let owner = |binding: &Binding<'p>| {
            let (code, id) = match binding {
                Binding::Frame(frame) => (tree[frame.function].span, frame.id),
                Binding::Round(code, id) => (*code, *id),
                Binding::This(Value::Instance(this)) if this.class() != object => {
                    let mut classes = tree[this.class()].linearization.iter().map(|class| tree[*class].span);
                    // The cases of an enum stand in it, but belong to what is around it.
                    let holds_it = |class: &Span| class.contains(defined) && !tree[object].is_enum_value;
                    (classes.find(holds_it)?, this.birth.get()?.id)
                }
                Binding::This(_) | Binding::Variable(..) | Binding::Lazy(..) | Binding::Functions(_) => return None,
                Binding::Old(_) | Binding::Wrapping => return None,
            };
            code.contains(defined).then_some((code.end - code.start, id))
        };
        let innermost = |scope: &Scope<'p>| scope.bindings().filter_map(owner).min_by_key(|(length, _)| *length);
        outwards(scope).find_map(innermost).map(|(_, id)| id)
    }

    /// Initialises the nested objects through which the code gets at a nested class or object.
    pub(super) fn use_holders(&mut self, id: ClassId, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        let class = &self.tree[id];
        if !class.is_nested || self.facts.nested_objects.is_empty() {
            return Ok(());
        }
        for &holder in class.initialised_first.iter().rev().filter(|holder| Some(**holder) != class.companion) {
            self.use_nested_object(holder, scope, site)?;
        }
        self.use_enum_values(id.0, scope, site)
    }

    pub(super) fn use_nested_object(&mut self, object: u32, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        self.use_enum_values(object, scope, site)?;
        self.initialise_nested(ClassId(object), scope, site)
    }

    fn use_enum_values(&mut self, holder: u32, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        let cases = self.facts.nested_objects.enum_values(holder);
        cases.into_iter().try_for_each(|case| self.initialise_nested(case, scope, site))
    }

    /// A run that starts inside a nested class does not have the code around that, which may have used the object.
    fn initialise_nested(&mut self, object: ClassId, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        if !self.facts.nested_objects.runs_code(object) {
            return Ok(());
        }
        let mut captured = Vec::new();
        for capture in &self.tree[object].captured {
            let Some(around) = outwards(scope).find(|around| self.has_capture(around, capture)) else { return Ok(()) };
            captured.push(self.eval(capture, around)?);
        }
        self.object(object, captured, scope, site).map(drop)
    }

    fn has_capture(&self, scope: &Scope<'p>, capture: &Expr) -> bool {
        match (&capture.kind, &capture.ty, scope.this()) {
            (ExprKind::Variable(variable), ..) => scope.variable(*variable).is_some(),
            (ExprKind::This, Type::Class(class, _), Some(Value::Instance(this))) => {
                self.tree[this.class()].derives_from(*class)
            }
            (ExprKind::Lambda(_, body), ..) => {
                matches!(&body.kind, ExprKind::Call(call) if scope.of_function(call.function).is_some())
            }
            _ => false,
        }
    }
}

/// The scope, then that in which its `this` was made, and so on.
fn outwards<'s, 'p>(scope: &'s Scope<'p>) -> impl Iterator<Item = &'s Scope<'p>> {
    std::iter::successors(Some(scope), |scope| {
        let Value::Instance(this) = scope.this()? else { return None };
        Some(&this.birth.get()?.scope)
    })
}
