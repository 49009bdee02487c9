//! Places: the parts of a variable's value that a reference can stand for, such as `a.rows(i).left`.
//!
//! This module tells whether two places overlap. It also writes the code that reads a place, and the code that gives a
//! copy of the whole value with something else in that place.

use std::collections::BTreeSet;

use ferritic_frontend::tree::walk::substitute;
use ferritic_frontend::tree::{
    ArrayOperation, ClassId, Expr, ExprKind as E, Function, FunctionId, FunctionKind, Intrinsic, MutableMapOperation,
    Operator, SpecialFunction, Statement, Type, VariableId,
};
use ferritic_source::Span;

use super::Threading;
use crate::build::{self, expr};
use crate::errors::StateError;
use crate::hierarchy::{class_of, overriders, own_type, parameter_of};

/// Where a place starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    This,
    Variable(VariableId),
    /// All that the `val`s outside any function hold, which nothing may write to.
    Global,
}

/// A root, and the way from there to one of its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct ObjectPlace {
    pub root: Root,
    pub steps: PlacePath,
}

/// Each step, with the type of what it leads to.
pub type PlacePath = Vec<(PlaceStep, Type)>;

/// One step from a value into a part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlaceStep {
    Field(ClassId, usize),
    Project(usize),
    /// Of an array, at the index that a variable holds.
    Element(VariableId),
    /// Of a mutable map, at the key that a variable holds.
    Entry(VariableId),
    /// An abstract `val` or `var`, which constructor parameters implement.
    Member(FunctionId),
    /// The same object, seen at another of its classes.
    Cast,
}

/// A position in which one object can be replaced by another, in whichever object that position is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Variable,
    Field(ClassId, usize),
    /// An element of an array or an entry of a map.
    Element,
    /// Any position inside an object.
    Any,
}

pub type Slots = BTreeSet<Slot>;

/// Whether one of two places lies within the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overlap {
    Never,
    Surely,
    /// It does not if these two variables hold different indices or keys.
    UnlessIndicesDiffer(VariableId, VariableId),
    Possibly,
}

/// How two steps from one object relate.
pub enum StepComparison {
    Same,
    Different,
    /// They are the same if these two variables hold the same index or key.
    ByIndex(VariableId, VariableId),
    Unknown,
}

impl PlaceStep {
    pub fn compare(self, other: PlaceStep) -> StepComparison {
        if self == other {
            return StepComparison::Same;
        }
        match self {
            PlaceStep::Field(..) if matches!(other, PlaceStep::Field(..)) => StepComparison::Different,
            PlaceStep::Project(_) if matches!(other, PlaceStep::Project(_)) => StepComparison::Different,
            PlaceStep::Element(left) if let PlaceStep::Element(right) = other => StepComparison::ByIndex(left, right),
            PlaceStep::Entry(left) if let PlaceStep::Entry(right) = other => StepComparison::ByIndex(left, right),
            PlaceStep::Field(..) | PlaceStep::Project(_) | PlaceStep::Element(_) | PlaceStep::Entry(_) => {
                StepComparison::Unknown
            }
            // An abstract member may be any of the fields.
            PlaceStep::Member(_) | PlaceStep::Cast => StepComparison::Unknown,
        }
    }
}

impl ObjectPlace {
    pub fn of(root: Root) -> ObjectPlace {
        ObjectPlace { root, steps: Vec::new() }
    }

    pub fn then(&self, step: PlaceStep, ty: Type) -> ObjectPlace {
        self.then_all(&[(step, ty)])
    }

    pub fn then_all(&self, steps: &[(PlaceStep, Type)]) -> ObjectPlace {
        ObjectPlace { root: self.root, steps: [&self.steps, steps].concat() }
    }

    /// The steps that go into a part, which are all but the casts.
    pub fn selections(&self) -> impl Iterator<Item = PlaceStep> {
        self.steps.iter().map(|(step, _)| *step).filter(|step| *step != PlaceStep::Cast)
    }

    pub fn depth(&self) -> usize {
        self.selections().count()
    }

    /// Whether the place depends on a variable that holds an index or a key.
    pub fn has_index(&self) -> bool {
        self.selections().any(|step| matches!(step, PlaceStep::Element(_) | PlaceStep::Entry(_)))
    }

    /// The slot that an assignment to this place writes.
    pub fn slot(&self) -> Slot {
        match self.selections().last() {
            None => Slot::Variable,
            Some(PlaceStep::Field(class, field)) => Slot::Field(class, field),
            Some(PlaceStep::Element(_) | PlaceStep::Entry(_)) => Slot::Element,
            Some(PlaceStep::Member(_) | PlaceStep::Project(_) | PlaceStep::Cast) => Slot::Any,
        }
    }

    pub fn overlap(&self, other: &ObjectPlace) -> Overlap {
        if self.root != other.root {
            return Overlap::Never;
        }
        let mut overlap = Overlap::Surely;
        for (own, others) in self.selections().zip(other.selections()) {
            match own.compare(others) {
                StepComparison::Same => {}
                StepComparison::Different => return Overlap::Never,
                StepComparison::ByIndex(left, right) => overlap = Overlap::UnlessIndicesDiffer(left, right),
                StepComparison::Unknown if overlap == Overlap::Surely => return Overlap::Possibly,
                // Different indices further out still keep the two apart.
                StepComparison::Unknown => {}
            }
        }
        overlap
    }
}

impl Threading<'_> {
    /// Whether the step may lead to another object once these slots have been written to.
    pub(super) fn is_redirected(&self, step: PlaceStep, slots: &Slots) -> bool {
        let has = |slot| slots.contains(&slot) || slots.contains(&Slot::Any);
        match step {
            PlaceStep::Field(class, field) => {
                self.source[class].fields[field].mutable && has(Slot::Field(class, field))
            }
            PlaceStep::Project(_) | PlaceStep::Cast => false,
            PlaceStep::Element(_) | PlaceStep::Entry(_) => has(Slot::Element),
            PlaceStep::Member(_) => !slots.is_empty(),
        }
    }

    pub(super) fn type_at(&self, place: &ObjectPlace) -> Type {
        place.steps.last().map_or_else(|| self.root_type(place.root), |(_, ty)| ty.clone())
    }

    /// A call of an intrinsic, whether or not the program has reached the library's declaration of it.
    pub(super) fn call_of_intrinsic(&mut self, intrinsic: Intrinsic, args: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        let function = *self.intrinsics.entry(intrinsic).or_insert_with(|| {
            let mut function = build::function(&intrinsic.to_string(), Type::Nothing, span);
            function.annotations.intrinsic = Some(intrinsic);
            build::add_function(&mut self.output, function)
        });
        build::call(function, None, args, ty.clone(), span)
    }

    /// An object at another of its classes. It keeps its class whatever is written to it, so a downcast needs no proof.
    pub(super) fn at_class(&mut self, value: Expr, ty: &Type) -> Expr {
        let is_downcast = if let Type::Class(from, _) = value.ty {
            matches!(ty, Type::Class(to, _) if !self.source[from].linearization.contains(to))
        } else {
            value.ty == Type::Any && *ty != Type::Any
        };
        if !is_downcast {
            return build::upcast(value, ty);
        }
        let span = value.span;
        self.call_of_intrinsic(Intrinsic::Special(SpecialFunction::SameClass), vec![value], ty, span)
    }

    pub(super) fn read_path(&mut self, mut value: Expr, path: &[(PlaceStep, Type)]) -> Expr {
        for (step, ty) in path {
            value = self.read_step(value, *step, ty);
        }
        value
    }

    /// The part of `whole` that a step leads to, which has the type `ty`.
    pub(super) fn read_step(&mut self, whole: Expr, step: PlaceStep, ty: &Type) -> Expr {
        let span = whole.span;
        match step {
            PlaceStep::Field(class, field) => expr(E::Field(whole.into(), class, field), ty.clone(), span),
            PlaceStep::Project(component) => expr(E::Project(whole.into(), component), ty.clone(), span),
            PlaceStep::Element(index) => {
                let args = vec![whole, build::read(&self.output, index, span)];
                self.call_of_intrinsic(Intrinsic::Array(ArrayOperation::Get), args, ty, span)
            }
            PlaceStep::Entry(key) => {
                let args = vec![whole, build::read(&self.output, key, span)];
                self.call_of_intrinsic(Intrinsic::MutableMap(MutableMapOperation::Get), args, ty, span)
            }
            PlaceStep::Member(getter) => build::call(getter, Some(whole), Vec::new(), ty.clone(), span),
            PlaceStep::Cast => self.at_class(whole, ty),
        }
    }

    /// `whole`, with `part` in the place that the path leads to. Each object on the way is built anew, so its
    /// invariant is checked again.
    pub(super) fn replaced(&mut self, whole: Expr, path: &[(PlaceStep, Type)], part: Expr) -> Expr {
        let Some(((step, step_type), deeper)) = path.split_first() else { return self.at_class(part, &whole.ty) };
        let span = part.span;
        let mut statements = Vec::new();
        let whole = if build::is_atom(&whole) {
            Expr { span, ..whole }
        } else {
            let variable = build::add_temporary(&mut self.output, "part", whole.ty.clone(), span);
            statements.push(Statement::Let(variable, whole));
            build::read(&self.output, variable, span)
        };
        let old_part = self.read_step(whole.clone(), *step, step_type);
        let new_part = self.replaced(old_part, deeper, part);
        build::block(statements, self.replaced_at_step(whole, *step, new_part))
    }

    fn replaced_at_step(&mut self, whole: Expr, step: PlaceStep, part: Expr) -> Expr {
        let (ty, span) = (whole.ty.clone(), whole.span);
        match step {
            PlaceStep::Field(class, changed) if let Type::Class(_, args) = &ty => {
                let declared = &self.source[class];
                // Building it anew would forget which subclass the object has.
                if self.source.classes().any(|(id, other)| id != class && other.linearization.contains(&class)) {
                    self.refuse(span, StateError::WriteInsideExtendedClass { class: declared.name.clone() });
                }
                let mut fields = Vec::new();
                for (at, field) in self.output[class].fields.iter().enumerate() {
                    let field_type = substitute(&field.ty, &declared.type_params, args);
                    fields.push(expr(E::Field(whole.clone().into(), class, at), field_type, span));
                }
                fields[changed] = part;
                expr(E::New(fields), ty, span)
            }
            PlaceStep::Project(changed) if let Type::Tuple(types) = &ty => {
                let mut components: Vec<Expr> = (0..types.len()).map(|at| build::project(&whole, at)).collect();
                components[changed] = part;
                expr(E::Tuple(components), ty, span)
            }
            PlaceStep::Element(index) => {
                let args = vec![whole, build::read(&self.output, index, span), part];
                self.call_of_intrinsic(Intrinsic::Array(ArrayOperation::Updated), args, &ty, span)
            }
            PlaceStep::Entry(key) => {
                let args = vec![whole, build::read(&self.output, key, span), part];
                self.call_of_intrinsic(Intrinsic::MutableMap(MutableMapOperation::Updated), args, &ty, span)
            }
            PlaceStep::Member(getter) => build::call(self.setter(getter), Some(whole), vec![part], ty, span),
            PlaceStep::Cast | PlaceStep::Field(..) | PlaceStep::Project(_) => self.at_class(part, &ty),
        }
    }

    /// Whether a call of this member reads a constructor parameter, whichever class the receiver has.
    pub(super) fn is_constructor_parameter(&self, member: FunctionId) -> bool {
        let is_abstract_or_parameter =
            |id: FunctionId| self.source[id].body.is_none() || parameter_of(self.source, id).is_some();
        matches!(self.source[member].kind, FunctionKind::Val | FunctionKind::Var)
            && class_of(&self.source[member]).is_some()
            && is_abstract_or_parameter(member)
            && overriders(self.source, member).into_iter().all(is_abstract_or_parameter)
    }

    /// A method that gives its receiver with a new value for such a member. Each override of the member gets one too.
    fn setter(&mut self, getter: FunctionId) -> FunctionId {
        if let Some(setter) = self.setters.get(&getter) {
            return *setter;
        }
        let declared = &self.source[getter];
        let class = class_of(declared).expect("a constructor parameter has a class");
        let span = declared.name_span;
        let this = expr(E::This, own_type(self.source, class), span);
        let param =
            build::add_temporary(&mut self.output, &declared.name, self.mutability.threaded(&declared.result), span);
        let setter = Function {
            qualified_name: format!("{}_=", declared.qualified_name),
            owner: declared.owner,
            params: vec![param],
            body: Some(self.setter_body(getter, this.clone(), build::read(&self.output, param, span))),
            ..build::function(&format!("{}_=", declared.name), this.ty, span)
        };
        let id = build::add_function(&mut self.output, setter);
        self.setters.insert(getter, id);
        build::class_mut(&mut self.output, class).members.push(id);
        for overrider in overriders(self.source, getter) {
            let overrider = self.setter(overrider);
            build::function_mut(&mut self.output, overrider).overrides.push(id);
        }
        id
    }

    /// The setter of an abstract member is abstract too, and promises that the member then has the new value.
    fn setter_body(&mut self, getter: FunctionId, this: Expr, value: Expr) -> Expr {
        if let Some((class, field)) = parameter_of(self.source, getter) {
            return self.replaced(this, &[(PlaceStep::Field(class, field), value.ty.clone())], value);
        }
        let span = this.span;
        let result = build::add_temporary(&mut self.output, "result", this.ty.clone(), span);
        let receiver = build::read(&self.output, result, span);
        let read_back = build::call(getter, Some(receiver), Vec::new(), value.ty.clone(), span);
        let is_set = build::test(Operator::Equal, vec![read_back, value]);
        build::ensuring(expr(E::Unimplemented, this.ty, span), result, is_set)
    }
}
