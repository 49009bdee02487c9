//! Builds instances, and initialises each object when it is first used.
//!
//! The order is the JVM's. A constructor stores its parameters, runs the constructors of its superclass and its
//! traits, and then its own body from top to bottom. Until its turn comes a field holds zero, `false` or `null`.

use std::rc::Rc;

use ferritic_frontend::tree::{
    Annotation, ClassId, ClassKind, Expr, ExprKind, FunctionId, FunctionKind, Origin, Owner, Statement, Type,
    UsedObject,
};
use ferritic_source::{FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Invocation;
use super::expressions::known;
use super::{Interpreter, Mode, Step, stop};
use crate::facts::{FunctionFacts, Initialiser, initialisers};
use crate::stop::{SkippedPart, Stop};
use crate::value::{Binding, Instance, Scope, Value};

/// The state of the program's objects.
#[derive(Default)]
pub(super) struct Statics<'p> {
    /// The namespaces whose initialisation has begun. The top-level definitions of each file are one of their own.
    started: FxHashSet<(u32, FileId)>,
    members: FxHashMap<FunctionId, Value<'p>>,
    constants: FxHashMap<FunctionId, Value<'p>>,
    /// By class, and for a nested object by its owner or else by what it captures.
    objects: FxHashMap<(ClassId, Vec<Identity>), Value<'p>>,
    /// The bodies that wait for `main`, each by its instance and its position in the linearisation.
    delayed: Vec<(Rc<Instance<'p>>, usize)>,
}

/// Tells a captured value from the others. The object keeps the value alive, so its address stays taken.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Address(*const ()),
    Literal(String),
    /// The call, the round or the instance to which a nested object belongs.
    Owner(u64),
}

impl<'p> Interpreter<'p> {
    #[inline(never)]
    pub(super) fn eval_new(&mut self, whole: &'p Expr, args: &'p [Expr], scope: &Scope<'p>) -> Step<'p> {
        let Type::Class(class, _) = whole.ty else { return stop(Stop::IllTyped(whole.span)) };
        self.use_holders(class, scope, whole.span)?;
        let mut values = Vec::with_capacity(args.len());
        for (field, arg) in self.tree[class].fields.iter().zip(args) {
            values.push(self.eval_for(&field.annotations, arg, scope)?);
            self.use_objects(whole, values.len(), scope)?;
        }
        self.instantiate_in(class, values, scope, whole.span)
    }

    /// Initialises the objects that an expression uses once so many of its arguments have their values.
    #[inline(always)]
    pub(super) fn use_objects(&mut self, whole: &Expr, arguments: usize, scope: &Scope<'p>) -> Step<'p, ()> {
        for &UsedObject { namespace, file, after_arguments } in &whole.used_objects {
            if after_arguments as usize == arguments {
                self.use_object(namespace, file, scope, whole.span)?;
            }
        }
        Ok(())
    }

    pub(super) fn use_companion(&mut self, class: ClassId, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        let class = &self.tree[class];
        class.companion.map_or(Ok(()), |companion| self.use_object(companion, class.span.file, scope, site))
    }

    #[inline(never)]
    fn use_object(&mut self, object: u32, file: FileId, scope: &Scope<'p>, site: Span) -> Step<'p, ()> {
        if !self.has_instance(object) {
            self.initialise_namespace(object, file)
        } else if self.tree[ClassId(object)].is_nested {
            self.use_holders(ClassId(object), scope, site)?;
            self.use_nested_object(object, scope, site)
        } else {
            self.object(ClassId(object), Vec::new(), scope, site).map(drop)
        }
    }

    /// Named arguments out of order go through temporaries. The tree defines those around each argument of a parent,
    /// and the JVM computes them once.
    fn parent_arguments(&mut self, class: ClassId, args: &'p [Expr], mut scope: Scope<'p>) -> Step<'p, Vec<Value<'p>>> {
        let tree = self.tree;
        let temporary = |statement: &Statement| match statement {
            Statement::Let(variable, _) => (tree[*variable].origin == Origin::Generated).then_some(*variable),
            Statement::Destructure(..) | Statement::Function(_) | Statement::Expr(_) => None,
        };
        let mut values = Vec::with_capacity(args.len());
        for (field, mut arg) in tree[class].fields.iter().zip(args) {
            while let ExprKind::Block(statements, result) = &arg.kind
                && statements.iter().all(|statement| temporary(statement).is_some())
            {
                for statement in statements {
                    if temporary(statement).is_some_and(|variable| scope.variable(variable).is_none()) {
                        self.execute(statement, statements, &mut scope)?;
                    }
                }
                arg = result;
            }
            values.push(self.eval_for(&field.annotations, arg, &scope)?);
        }
        Ok(values)
    }

    /// A new instance of a class, or the one instance of an object.
    pub(super) fn instantiate(&mut self, class: ClassId, args: Vec<Value<'p>>, site: Span) -> Step<'p> {
        self.instantiate_in(class, args, &Scope::default(), site)
    }

    fn instantiate_in(&mut self, class: ClassId, args: Vec<Value<'p>>, scope: &Scope<'p>, site: Span) -> Step<'p> {
        if self.tree[class].kind == ClassKind::Object {
            return self.object(class, args, scope, site);
        }
        let instance = Instance::blank(self.facts.layout(class));
        self.note_birth(&instance, scope);
        self.construct(&instance, args, site)?;
        Ok(Value::Instance(instance))
    }

    /// An object that is used while it is being initialised is seen half built.
    pub(super) fn object(
        &mut self,
        class: ClassId,
        captured: Vec<Value<'p>>,
        scope: &Scope<'p>,
        site: Span,
    ) -> Step<'p> {
        if let Some(companion) = self.holder_of_enum_value(class) {
            self.initialise_namespace(companion, self.tree[class].span.file)?;
        }
        let identity = |value: &Value<'p>| {
            value.address().map_or_else(|| Identity::Literal(self.to_scala(value)), Identity::Address)
        };
        let mut key = (class, captured.iter().map(identity).collect());
        // One that was given to the run has no owner.
        if let Some(owner) = self.owner_of(class, scope).filter(|_| !self.run.statics.objects.contains_key(&key)) {
            key.1 = vec![Identity::Owner(owner)];
        }
        if let Some(object) = self.run.statics.objects.get(&key).cloned() {
            self.run.unseen_effects += u64::from(!object.is_frozen());
            return Ok(object);
        }
        let (instance, span) = (Instance::blank(self.facts.layout(class)), self.tree[class].span);
        self.run.statics.objects.insert(key, Value::Instance(instance.clone()));
        self.note_birth(&instance, scope);
        if self.is_namespace(class) {
            instance.finish();
            self.initialise_namespace(class.0, span.file)?;
        } else {
            let site = if self.is_trusted(span) { site } else { span };
            self.in_mode(Mode::default(), |this| this.construct(&instance, captured, site))?;
        }
        Ok(Value::Instance(instance))
    }

    /// The namespace whose initialisation builds this case of an enum, along with the other cases.
    fn holder_of_enum_value(&self, class: ClassId) -> Option<u32> {
        let case = &self.tree[class];
        let &holder = case.initialised_first.first().filter(|_| case.is_enum_value && !case.is_nested)?;
        (!self.has_instance(holder)).then_some(holder)
    }

    /// Whether an object, numbered as in [`Owner::Static`], is built as an instance of its class.
    fn has_instance(&self, object: u32) -> bool {
        self.tree.classes.get(object as usize).is_some_and(Option::is_some) && !self.is_namespace(ClassId(object))
    }

    /// Whether the members of an object are static functions, so that its instance holds nothing.
    fn is_namespace(&self, class: ClassId) -> bool {
        let object = &self.tree[class];
        let is_bare = object.members.is_empty() && object.parents.is_empty() && object.fields.is_empty();
        is_bare && !object.case && !self.facts.nested_objects.runs_code(class)
    }

    fn construct(&mut self, instance: &Rc<Instance<'p>>, args: Vec<Value<'p>>, site: Span) -> Step<'p, ()> {
        self.reserve(0)?;
        self.run.callers.push(site);
        let mode = Mode { is_initialising: true, ..self.run.mode };
        let outcome = self.in_mode(mode, |this| this.run_constructor(instance, 0, args, site));
        self.run.callers.pop();
        outcome?;
        instance.finish();
        self.check_new_instance(instance, site)
    }

    /// Runs the constructor of the class at a position of the instance's linearisation.
    fn run_constructor(
        &mut self,
        instance: &Rc<Instance<'p>>,
        position: usize,
        args: Vec<Value<'p>>,
        site: Span,
    ) -> Step<'p, ()> {
        let layout = &instance.layout;
        let constructor = &layout.constructors[position];
        let class = &self.tree[constructor.class];
        let scope = self.scope_in_constructor(instance, constructor.class);
        for ((slot, field), arg) in (constructor.first_slot..).zip(&class.fields).zip(args) {
            self.check_refinements(&arg, &field.ty, &scope, site)?;
            instance.set(slot, arg);
        }
        for &(parent, args) in &constructor.parents {
            let args = self.parent_arguments(layout.constructors[parent].class, args, scope.clone())?;
            self.deeper(|this| this.run_constructor(instance, parent, args, site))?;
        }
        if self.tree.is_delayed(constructor.class) {
            self.run.statics.delayed.push((instance.clone(), position));
            return Ok(());
        }
        self.run_class_body(instance, position, site)
    }

    fn scope_in_constructor(&self, instance: &Rc<Instance<'p>>, class: ClassId) -> Scope<'p> {
        let scope = Scope::default().with(Binding::This(Value::Instance(instance.clone())));
        if self.tree[class].annotations.has(Annotation::Wrapping) { scope.with(Binding::Wrapping) } else { scope }
    }

    /// Does what the `main` of an `App` does in Scala 2.
    pub(super) fn run_delayed_bodies(&mut self, app: &Rc<Instance<'p>>, site: Span) -> Step<'p, ()> {
        let waiting = self.run.statics.delayed.extract_if(.., |(instance, _)| Rc::ptr_eq(instance, app));
        for (_, position) in waiting.collect::<Vec<_>>() {
            app.is_built.set(false);
            app.is_frozen.set(false);
            let mode = Mode { is_initialising: true, ..self.run.mode };
            self.in_mode(mode, |this| this.run_class_body(app, position, site))?;
            app.finish();
        }
        Ok(())
    }

    fn run_class_body(&mut self, instance: &Rc<Instance<'p>>, position: usize, site: Span) -> Step<'p, ()> {
        let layout = &instance.layout;
        let constructor = &layout.constructors[position];
        let class = &self.tree[constructor.class];
        let scope = self.scope_in_constructor(instance, constructor.class);
        for step in &constructor.initialisers {
            match *step {
                Initialiser::Member(member) => {
                    let value = self.first_value(member, Some(Value::Instance(instance.clone())))?;
                    if let Some(slot) = layout.member_slot(member) {
                        instance.set(slot, value);
                    }
                }
                Initialiser::Statement(statement @ Expr { kind: ExprKind::Require(condition), .. })
                    if class.is_invariant(statement) =>
                {
                    self.require_in_constructor(instance, condition, site)?;
                }
                Initialiser::Statement(statement) => drop(self.eval_statement(statement, &scope)?),
            }
        }
        Ok(())
    }

    /// Runs the initialiser of a `val` or a `var`.
    fn first_value(&mut self, member: FunctionId, receiver: Option<Value<'p>>) -> Step<'p> {
        let (declared, facts) = (&self.tree[member], self.facts.function(member));
        let invocation = Invocation::of(member, receiver, Vec::new(), declared.name_span);
        if declared.annotations.has(Annotation::Ghost) {
            return self.as_ghost(declared.span, |this| this.run_function(invocation, &facts));
        }
        self.run_function(invocation, &facts).or_else(|unwind| match unwind.hidden() {
            Some(cause) if self.options.skip_hidden_code => {
                self.note_skipped(SkippedPart::Code, declared.name_span, cause);
                Ok(Value::Unknown(cause))
            }
            Some(_) | None => Err(unwind),
        })
    }

    /// Initialises the object that a static function is a member of, unless that has begun.
    pub(super) fn initialise_owner(&mut self, function: FunctionId) -> Step<'p, ()> {
        let function = &self.tree[function];
        match function.owner {
            Owner::Static { namespace } => self.initialise_namespace(namespace, function.span.file),
            Owner::Class(_) | Owner::Local => Ok(()),
        }
    }

    #[inline(never)]
    fn initialise_namespace(&mut self, namespace: u32, file: FileId) -> Step<'p, ()> {
        if !self.run.statics.started.insert((namespace, file)) {
            return Ok(());
        }
        let tree = self.tree;
        let own = tree.functions().filter(|(_, it)| it.owner == Owner::Static { namespace } && it.span.file == file);
        let members: Vec<FunctionId> = own.map(|(id, _)| id).collect();
        let class = tree.classes.get(namespace as usize).and_then(Option::as_ref);
        let mut scope = Scope::default();
        if class.is_some_and(|class| class.annotations.has(Annotation::Wrapping)) {
            scope = scope.with(Binding::Wrapping);
        }
        for (id, case) in tree.classes() {
            if self.holder_of_enum_value(id) == Some(namespace) {
                self.object(id, Vec::new(), &Scope::default(), case.span)?;
            }
        }
        self.in_mode(Mode { is_initialising: true, ..Mode::default() }, |this| {
            for step in initialisers(tree, &members, class.map_or(&[], |class| &class.statements)) {
                match step {
                    Initialiser::Member(member) => {
                        let value = this.deeper(|this| this.first_value(member, None))?;
                        this.run.statics.members.insert(member, value);
                    }
                    Initialiser::Statement(statement) => drop(this.eval_statement(statement, &scope)?),
                }
            }
            Ok(())
        })
    }

    pub(super) fn read_static(&mut self, invocation: Invocation<'p>, facts: &FunctionFacts<'p>) -> Step<'p> {
        let (member, site) = (invocation.function, invocation.site);
        let declared = &self.tree[member];
        let value = match self.run.statics.members.get(&member) {
            Some(value) => value.clone(),
            None if declared.kind == FunctionKind::LazyVal => {
                let value = self.run_function(invocation, facts)?;
                self.run.statics.members.insert(member, value.clone());
                value
            }
            None => Value::default_of(&declared.result),
        };
        self.run.unseen_effects += u64::from(!value.is_frozen());
        known(value, site)
    }

    /// The value that scalac has put in place of a `final val`.
    #[inline(never)]
    pub(super) fn read_constant(&mut self, member: FunctionId, constant: &'p Expr) -> Step<'p> {
        if let Some(value) = self.run.statics.constants.get(&member) {
            return Ok(value.clone());
        }
        let mut scope = Scope::default();
        if self.tree[member].annotations.has(Annotation::Wrapping) {
            scope = scope.with(Binding::Wrapping);
        }
        let value = self.eval(constant, &scope)?;
        self.run.statics.constants.insert(member, value.clone());
        Ok(value)
    }

    pub(super) fn write_static(&mut self, member: FunctionId, value: Value<'p>) -> Step<'p, ()> {
        self.run.statics.members.insert(member, value);
        self.run.unseen_effects += 1;
        self.count_write();
        Ok(())
    }
}
