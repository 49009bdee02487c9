//! What an instance of a class stores, in which order it is initialised, and which code a method runs on it.
//!
//! As on the JVM, each class of the linearisation has slots of its own. So an overridden `val` is still initialised,
//! and reading it goes to the override's slot by dispatch.

use std::rc::Rc;

use ferritic_frontend::tree::{
    Annotation, ClassId, ClassKind, Expr, ExprKind, FunctionId, FunctionKind, Owner, Parent, Program, Type,
};
use rustc_hash::FxHashMap;

use super::{Facts, is_abstract, unwrapped};

pub struct Layout<'p> {
    pub class: ClassId,
    /// The class's own constructor parameters come first.
    pub slots: Vec<Slot<'p>>,
    pub has_variables: bool,
    /// For the class and each ancestor, in the order of the linearisation.
    pub constructors: Vec<Constructor<'p>>,
    member_slots: FxHashMap<FunctionId, usize>,
    /// The conditions of the `require`s of the class and its ancestors, outermost ancestor first.
    pub invariants: Vec<&'p Expr>,
    /// The methods of the program that the JVM calls unasked.
    pub equals: Option<FunctionId>,
    pub can_equal: Option<FunctionId>,
    pub hash_code: Option<FunctionId>,
    pub to_string: Option<FunctionId>,
    /// The class itself or its nearest ancestor that is a case class.
    pub case_class: Option<ClassId>,
}

pub struct Slot<'p> {
    pub kind: SlotKind,
    pub ty: &'p Type,
    pub is_ghost: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SlotKind {
    Value,
    Variable,
    Lazy,
}

/// What one class of the linearisation does to an instance.
pub struct Constructor<'p> {
    pub class: ClassId,
    /// The slot of its first parameter.
    pub first_slot: usize,
    /// The constructors that it runs first, by their position in the layout, each with the arguments that it is given.
    pub parents: Vec<(usize, &'p [Expr])>,
    pub initialisers: Vec<Initialiser<'p>>,
}

/// A step in the body of a class or an object.
#[derive(Clone, Copy)]
pub enum Initialiser<'p> {
    Member(FunctionId),
    Statement(&'p Expr),
}

impl Slot<'_> {
    pub fn is_lazy(&self) -> bool {
        self.kind == SlotKind::Lazy
    }
}

impl<'p> Facts<'p> {
    pub fn layout(&mut self, class: ClassId) -> Rc<Layout<'p>> {
        self.layouts[class.0 as usize].get_or_insert_with(|| Rc::new(Layout::of(self.tree, class))).clone()
    }

    /// The first version of a method in the linearisation that has code, or else the first that has none.
    pub fn implementation(&mut self, class: ClassId, method: FunctionId) -> FunctionId {
        let tree = self.tree;
        *self.implementations.entry((class, method)).or_insert_with(|| {
            let is_version = |member: &FunctionId| *member == method || tree[*member].overrides.contains(&method);
            let mut versions = members(tree, class).filter(is_version).peekable();
            let nearest = versions.peek().copied().unwrap_or(method);
            versions.find(|version| !is_abstract(tree, *version)).unwrap_or(nearest)
        })
    }

    /// The method `x_=` that goes with a method `x` which implements a `var`.
    pub fn setter(&self, class: ClassId, getter: FunctionId) -> Option<FunctionId> {
        jvm_method(self.tree, class, &format!("{}_=", self.tree[getter].name), |params| params.len() == 1)
    }
}

impl<'p> Layout<'p> {
    fn of(tree: &'p Program, class: ClassId) -> Layout<'p> {
        let linearization = &tree[class].linearization;
        let takes_any = |params: &[&Type]| params == [&Type::Any];
        let takes_nothing = |params: &[&Type]| params.is_empty();
        let mut layout = Layout {
            class,
            slots: Vec::new(),
            has_variables: false,
            constructors: Vec::new(),
            member_slots: FxHashMap::default(),
            invariants: Vec::new(),
            equals: jvm_method(tree, class, "equals", takes_any),
            can_equal: jvm_method(tree, class, "canEqual", takes_any),
            hash_code: jvm_method(tree, class, "hashCode", takes_nothing),
            to_string: jvm_method(tree, class, "toString", takes_nothing),
            case_class: linearization.iter().copied().find(|ancestor| tree[*ancestor].case),
        };
        for &ancestor in linearization {
            layout.add_constructor(tree, ancestor);
        }
        layout.has_variables = layout.slots.iter().any(|slot| slot.kind == SlotKind::Variable);
        for ancestor in linearization.iter().rev().filter(|ancestor| tree[**ancestor].kind != ClassKind::Object) {
            for statement in &tree[*ancestor].statements {
                if let ExprKind::Require(condition) = &statement.kind {
                    layout.invariants.push(condition);
                }
            }
        }
        layout
    }

    fn add_constructor(&mut self, tree: &'p Program, id: ClassId) {
        let class = &tree[id];
        let first_slot = self.slots.len();
        for field in &class.fields {
            let kind = if field.mutable { SlotKind::Variable } else { SlotKind::Value };
            self.slots.push(Slot { kind, ty: &field.ty, is_ghost: field.annotations.has(Annotation::Ghost) });
        }
        for &member in &class.members {
            if let Some(kind) = storage(tree, member) {
                let is_ghost = tree[member].annotations.has(Annotation::Ghost);
                self.member_slots.insert(member, self.slots.len());
                self.slots.push(Slot { kind, ty: &tree[member].result, is_ghost });
            }
        }
        let order = &tree[self.class].linearization;
        let mut parents = Vec::new();
        // A trait leaves its ancestors to the class that mixes it in.
        if class.kind != ClassKind::Trait {
            for parent in initialised_parents(tree, id) {
                let written = class.parents.iter().find(|written: &&Parent| written.class == parent);
                let args = written.map_or(&[][..], |written| &written.args);
                parents.extend(order.iter().position(|ancestor| *ancestor == parent).map(|position| (position, args)));
            }
        }
        let initialisers = initialisers(tree, &class.members, &class.statements);
        self.constructors.push(Constructor { class: id, first_slot, parents, initialisers });
    }

    pub fn field_slot(&self, class: ClassId, index: usize) -> Option<usize> {
        let constructor = self.constructors.iter().find(|constructor| constructor.class == class)?;
        Some(constructor.first_slot + index)
    }

    /// `None` for a member that is computed at each use.
    pub fn member_slot(&self, member: FunctionId) -> Option<usize> {
        self.member_slots.get(&member).copied()
    }

    /// The `val`s and `var`s in the bodies of the class and its ancestors, with their slots.
    pub fn stored_members(&self) -> impl Iterator<Item = (FunctionId, usize)> {
        let steps = self.constructors.iter().rev().flat_map(|constructor| &constructor.initialisers);
        steps.filter_map(|step| match step {
            Initialiser::Member(member) => Some((*member, self.member_slot(*member)?)),
            Initialiser::Statement(_) => None,
        })
    }
}

/// The superclass, and then the traits that it does not have, in the reverse of the linearisation.
fn initialised_parents(tree: &Program, class: ClassId) -> Vec<ClassId> {
    let ancestors = tree[class].linearization.get(1..).unwrap_or_default();
    let superclass = ancestors.iter().copied().find(|ancestor| tree[*ancestor].kind != ClassKind::Trait);
    let inherited = superclass.map_or(&[][..], |superclass| &tree[superclass].linearization);
    let mixins = ancestors.iter().rev().copied().filter(|ancestor| !inherited.contains(ancestor));
    superclass.into_iter().chain(mixins).collect()
}

/// The strict members and the statements of a body, in the order written.
pub fn initialisers<'p>(tree: &'p Program, members: &[FunctionId], statements: &'p [Expr]) -> Vec<Initialiser<'p>> {
    let is_strict = |member: &FunctionId| storage(tree, *member).is_some_and(|kind| kind != SlotKind::Lazy);
    let members = members.iter().copied().filter(is_strict).map(Initialiser::Member);
    let mut steps: Vec<Initialiser> = members.chain(statements.iter().map(Initialiser::Statement)).collect();
    steps.sort_by_key(|step| match step {
        Initialiser::Member(member) => tree[*member].span.start,
        Initialiser::Statement(statement) => statement.span.start,
    });
    steps
}

/// How a member is stored, if it is.
pub fn storage(tree: &Program, member: FunctionId) -> Option<SlotKind> {
    let kind = match tree[member].kind {
        FunctionKind::Def => return None,
        FunctionKind::Val if tree[member].annotations.has(Annotation::Inline) => return None,
        FunctionKind::Val => SlotKind::Value,
        FunctionKind::Var => SlotKind::Variable,
        FunctionKind::LazyVal => SlotKind::Lazy,
    };
    (!is_abstract(tree, member) && parameter_behind(tree, member).is_none()).then_some(kind)
}

/// The constructor parameter that a member stands for, so that it can override a member of a parent.
pub fn parameter_behind(tree: &Program, member: FunctionId) -> Option<(ClassId, usize)> {
    let function = &tree[member];
    let ExprKind::Field(receiver, class, index) = &unwrapped(function.body.as_ref()?).kind else { return None };
    let is_parameter = matches!(unwrapped(receiver).kind, ExprKind::This)
        && matches!(function.owner, Owner::Class(_))
        && function.params.is_empty()
        && tree[*class].fields[*index].name == function.name;
    is_parameter.then_some((*class, *index))
}

fn members(tree: &Program, class: ClassId) -> impl Iterator<Item = FunctionId> {
    tree[class].linearization.iter().flat_map(|ancestor| &tree[*ancestor].members).copied()
}

/// The JVM finds a method by its name and the types of its parameters.
fn jvm_method(tree: &Program, class: ClassId, name: &str, takes: impl Fn(&[&Type]) -> bool) -> Option<FunctionId> {
    members(tree, class).find(|member| {
        let function = &tree[*member];
        let params = || function.params.iter().map(|param| &tree[*param].ty).collect::<Vec<_>>();
        function.name == name && takes(&params()) && !is_abstract(tree, *member)
    })
}
