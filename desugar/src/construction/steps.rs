//! The steps that the JVM takes to build an instance or to initialise an object, in its order.
//!
//! A class sets its own parameters, and then builds its superclass and the traits that this lacks, each right after
//! computing its arguments. Last it runs its own body from top to bottom. An object does the same when it is first
//! used, and the companion of an enum first builds the cases that have no parameters.

use ferritic_frontend::tree::{
    Annotation, Call, Class, ClassId, ClassKind, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Owner,
    Program,
};
use ferritic_source::FileId;
use rustc_hash::FxHashMap;

use crate::hierarchy::{class_of, own_members, parameter_of};

/// One thing that a construction does.
#[derive(Clone, Copy)]
pub enum Step<'p> {
    /// Uses an object on the way to the constructor of an ancestor. These come first, which is as early as they may.
    Use(ObjectId),
    /// Computes an argument for the next [`Step::Parent`].
    Argument(&'p Expr),
    /// Sets the parameters of an ancestor, and takes that one's steps.
    Parent(ClassId),
    /// Makes an object known under its name, which stands for `null` until then.
    Publish(ClassId),
    /// Builds a case of an enum, and makes it known under its name.
    EnumValue(ClassId),
    /// Computes and stores a `val` or a `var`.
    Value(FunctionId),
    /// A `require` is one too.
    Statement(&'p Expr),
}

/// What is initialised as one: an object, or the definitions that one file has outside any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId {
    /// As in [`Owner::Static`].
    pub namespace: u32,
    pub file: FileId,
}

/// Answers what the constructions of one program consist of.
pub struct Constructions<'p> {
    pub program: &'p Program,
    static_values: FxHashMap<ObjectId, Vec<FunctionId>>,
    /// By the companion of their enum.
    enum_values: FxHashMap<ObjectId, Vec<ClassId>>,
    /// What the subclasses give for each parameter of a class.
    arguments: FxHashMap<(ClassId, usize), Vec<&'p Expr>>,
    overriders: FxHashMap<FunctionId, Vec<FunctionId>>,
}

impl ObjectId {
    pub fn of(program: &Program, object: ClassId) -> ObjectId {
        ObjectId { namespace: object.0, file: program[object].span.file }
    }

    /// The object that a call of the function initialises first.
    pub fn around(program: &Program, function: FunctionId) -> Option<ObjectId> {
        let Owner::Static { namespace } = program[function].owner else { return None };
        Some(ObjectId { namespace, file: program[function].span.file })
    }

    /// Whether it is defined in a class or a block, or is the companion of a class that is.
    pub fn is_nested(self, program: &Program) -> bool {
        let mut nested = program.classes().filter(|(_, class)| class.is_nested);
        nested.any(|(id, class)| id.0 == self.namespace || class.initialised_first.contains(&self.namespace))
    }

    /// An object that is only a namespace for definitions may have none.
    pub fn class(self, program: &Program) -> Option<ClassId> {
        program.classes.get(self.namespace as usize)?.as_ref().map(|_| ClassId(self.namespace))
    }
}

impl<'p> Constructions<'p> {
    pub fn of(program: &'p Program) -> Constructions<'p> {
        let mut all = Constructions {
            program,
            static_values: FxHashMap::default(),
            enum_values: FxHashMap::default(),
            arguments: FxHashMap::default(),
            overriders: FxHashMap::default(),
        };
        for (id, function) in program.functions() {
            for overridden in &function.overrides {
                all.overriders.entry(*overridden).or_default().push(id);
            }
            if let Some(object) = ObjectId::around(program, id).filter(|_| is_initialised(program, id)) {
                all.static_values.entry(object).or_default().push(id);
            }
        }
        for (id, class) in program.classes() {
            if let Some(&namespace) = class.initialised_first.first().filter(|_| class.is_enum_value) {
                all.enum_values.entry(ObjectId { namespace, file: class.span.file }).or_default().push(id);
            }
            for parent in &class.parents {
                for (at, arg) in parent.args.iter().enumerate() {
                    all.arguments.entry((parent.class, at)).or_default().push(arg);
                }
            }
        }
        all
    }

    /// The objects that may have something to initialise. A case of an enum is only an instance in its companion.
    pub fn objects(&self) -> Vec<ObjectId> {
        let with_class =
            self.program.classes().filter(|(_, class)| class.kind == ClassKind::Object && !class.is_enum_value);
        let mut objects: Vec<ObjectId> = with_class.map(|(id, _)| ObjectId::of(self.program, id)).collect();
        objects.extend(self.static_values.keys().chain(self.enum_values.keys()));
        objects.sort();
        objects.dedup();
        objects
    }

    /// The steps of the class itself. A trait leaves its ancestors to the class that mixes it in.
    pub fn own_steps(&self, id: ClassId) -> Vec<Step<'p>> {
        let program = self.program;
        let class = &program[id];
        let mut steps = Vec::new();
        let is_object = class.kind == ClassKind::Object && !class.is_enum_value;
        if class.kind != ClassKind::Trait {
            let ancestors = &class.linearization[1..];
            let superclass = ancestors.iter().copied().find(|ancestor| program[*ancestor].kind != ClassKind::Trait);
            steps.extend(superclass.into_iter().flat_map(|parent| steps_for_parent(class, parent)));
            if is_object && !class.is_nested {
                steps.push(Step::Publish(id));
            }
            let is_built = |other: ClassId| superclass.is_some_and(|parent| program[parent].derives_from(other));
            let mixins = ancestors.iter().rev().filter(|ancestor| !is_built(**ancestor));
            steps.extend(mixins.flat_map(|mixin| steps_for_parent(class, *mixin)));
        }
        steps.extend(self.body(ObjectId::of(program, id)));
        // An object in a class or a block is a `lazy val`, which has no value until it is complete.
        if is_object && class.is_nested {
            steps.push(Step::Publish(id));
        }
        steps
    }

    fn body(&self, object: ObjectId) -> Vec<Step<'p>> {
        let program = self.program;
        let mut values = self.static_values.get(&object).cloned().unwrap_or_default();
        let mut statements: &[Expr] = &[];
        if let Some(class) = object.class(program) {
            values.extend(own_members(program, class).map(|(id, _)| id).filter(|id| is_initialised(program, *id)));
            statements = &program[class].statements;
        }
        let mut written: Vec<_> = values.into_iter().map(|id| (program[id].span.start, Step::Value(id))).collect();
        written.extend(statements.iter().map(|code| (code.span.start, Step::Statement(code))));
        written.sort_by_key(|(position, _)| *position);
        let cases = self.enum_values.get(&object).into_iter().flatten().copied().map(Step::EnumValue);
        cases.chain(written.into_iter().map(|(_, step)| step)).collect()
    }

    /// All the steps for an instance: each [`Step::Parent`] is followed by those of that ancestor.
    pub fn steps(&self, class: ClassId) -> Vec<Step<'p>> {
        let mut steps: Vec<Step> = self.objects_for_parents(class).map(Step::Use).collect();
        let mut pending: Vec<Step> = self.own_steps(class).into_iter().rev().collect();
        while let Some(step) = pending.pop() {
            steps.push(step);
            if let Step::Parent(ancestor) = step {
                pending.extend(self.own_steps(ancestor).into_iter().rev());
            }
        }
        steps
    }

    /// The objects that the calls of the constructors of its ancestors use.
    pub fn objects_for_parents(&self, class: ClassId) -> impl Iterator<Item = ObjectId> {
        let used = self.program.parent_objects.iter().filter(move |it| self.program[class].derives_from(it.child));
        used.map(|it| ObjectId { namespace: it.namespace, file: it.file })
    }

    pub fn steps_of_object(&self, object: ObjectId) -> Vec<Step<'p>> {
        object.class(self.program).map_or_else(|| self.body(object), |class| self.steps(class))
    }

    /// The code that a step runs itself. One that only makes a function runs none: that waits until the value is read.
    pub fn code_of(&self, step: Step<'p>) -> Option<&'p Expr> {
        let code = match step {
            Step::Argument(code) | Step::Statement(code) => code,
            Step::Value(member) => self.program[member].body.as_ref()?,
            Step::Use(_) | Step::Parent(_) | Step::Publish(_) | Step::EnumValue(_) => return None,
        };
        (!matches!(code.kind, E::Lambda(..))).then_some(code)
    }

    /// What the subclasses of a class give for one of its parameters.
    pub fn arguments_for(&self, class: ClassId, field: usize) -> &[&'p Expr] {
        self.arguments.get(&(class, field)).map_or(&[], Vec::as_slice)
    }

    /// The functions that a call may run.
    pub fn callees(&self, call: &Call) -> impl Iterator<Item = FunctionId> {
        let overriders = self.overriders.get(&call.function).filter(|_| !call.is_super);
        std::iter::once(call.function).chain(overriders.into_iter().flatten().copied())
    }
}

fn steps_for_parent(class: &Class, ancestor: ClassId) -> impl Iterator<Item = Step<'_>> {
    let written = class.parents.iter().filter(move |parent| parent.class == ancestor);
    written.flat_map(|parent| &parent.args).map(Step::Argument).chain([Step::Parent(ancestor)])
}

/// An `@inline val` of a class is.
pub fn is_trusted_as_def(member: &Function) -> bool {
    member.kind == FunctionKind::Val && class_of(member).is_some() && member.annotations.has(Annotation::Inline)
}

/// Whether it is a `val` or a `var` that a step computes.
fn is_initialised(program: &Program, id: FunctionId) -> bool {
    let member = &program[id];
    matches!(member.kind, FunctionKind::Val | FunctionKind::Var)
        && member.body.is_some()
        && !is_trusted_as_def(member)
        && parameter_of(program, id).is_none()
}
