//! Places: the parts of a variable's value that a reference can stand for, and how to read and replace them.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{
    ArrayOperation, ClassId, Expr, ExprKind as E, FunctionId, FunctionKind, Intrinsic, MutableMapOperation, Operator,
    Owner, SpecialFunction, Statement, Type, VariableId,
};
use ferritic_source::Span;

use super::Threading;
use super::members::{overriders, parameter_of};
use crate::build::{self, expr};
use ferritic_frontend::tree::walk::substitute;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    This,
    Variable(VariableId),
    /// All that a `val` outside any function holds, which nothing may write to.
    Global,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub root: Root,
    pub steps: Path,
}

/// Each step with the type of what it leads to.
pub type Path = Vec<(Step, Type)>;

/// Where another object can be put, whichever object it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Variable,
    Field(ClassId, usize),
    Element,
    /// Any slot inside an object.
    Any,
}

pub type Slots = BTreeSet<Slot>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Field(ClassId, usize),
    Project(usize),
    /// Of an array, at the index that a variable holds.
    Element(VariableId),
    Entry(VariableId),
    /// An abstract `val` or `var`, which constructor parameters implement.
    Member(FunctionId),
    /// The same object, at another of its classes.
    View,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overlap {
    Never,
    Surely,
    /// Unless the two variables hold different indices or keys.
    Unless(VariableId, VariableId),
    Possibly,
}

impl Place {
    pub fn of(root: Root) -> Place {
        Place { root, steps: Vec::new() }
    }

    pub fn then(&self, step: Step, ty: Type) -> Place {
        Place { root: self.root, steps: [&self.steps[..], &[(step, ty)]].concat() }
    }

    pub fn moves(&self) -> impl Iterator<Item = Step> {
        self.steps.iter().map(|(step, _)| *step).filter(|step| *step != Step::View)
    }

    pub fn slot(&self) -> Slot {
        match self.moves().last() {
            None => Slot::Variable,
            Some(Step::Field(class, field)) => Slot::Field(class, field),
            Some(Step::Element(_) | Step::Entry(_)) => Slot::Element,
            Some(Step::Member(_) | Step::Project(_) | Step::View) => Slot::Any,
        }
    }

    pub fn depth(&self) -> usize {
        self.moves().count()
    }

    /// Whether one of the two lies within the other.
    pub fn overlap(&self, other: &Place) -> Overlap {
        let mut overlap = if self.root == other.root { Overlap::Surely } else { Overlap::Never };
        for pair in self.moves().zip(other.moves()) {
            overlap = match (pair, overlap) {
                (_, Overlap::Never) => break,
                ((left, right), _) if left == right => overlap,
                ((Step::Field(..), Step::Field(..)) | (Step::Project(_), Step::Project(_)), _) => Overlap::Never,
                ((Step::Element(left), Step::Element(right)) | (Step::Entry(left), Step::Entry(right)), _) => {
                    Overlap::Unless(left, right)
                }
                (_, Overlap::Unless(..)) => overlap,
                _ => return Overlap::Possibly,
            };
        }
        overlap
    }
}

impl Threading<'_> {
    /// Whether the step may lead to another object once the slots have been written to.
    pub(super) fn is_redirected(&self, step: Step, slots: &Slots) -> bool {
        let has = |slot| slots.contains(&slot) || slots.contains(&Slot::Any);
        match step {
            Step::Field(class, field) => self.source[class].fields[field].mutable && has(Slot::Field(class, field)),
            Step::Project(_) | Step::View => false,
            Step::Element(_) | Step::Entry(_) => has(Slot::Element),
            Step::Member(_) => !slots.is_empty(),
        }
    }

    pub(super) fn type_at(&self, place: &Place) -> Type {
        place.steps.last().map_or_else(|| self.root_type(place.root), |(_, ty)| ty.clone())
    }

    /// A call of a primitive that lowering knows, whether or not the program's own library has it.
    pub(super) fn primitive(&mut self, intrinsic: Intrinsic, args: Vec<Expr>, ty: Type, span: Span) -> Expr {
        let function = *self.primitives.entry(intrinsic).or_insert_with(|| {
            let mut function = build::function(&intrinsic.to_string(), Type::Nothing, span);
            function.annotations.intrinsic = Some(intrinsic);
            build::add_function(&mut self.output, function)
        });
        build::call(function, None, args, ty, span)
    }

    /// An object keeps its class whatever is written to it, so this needs no proof.
    pub(super) fn viewed(&mut self, value: Expr, ty: &Type) -> Expr {
        let span = value.span;
        match (&value.ty, ty) {
            (Type::Class(from, _), Type::Class(to, _)) if !self.source[*from].linearization.contains(to) => {
                self.primitive(Intrinsic::Special(SpecialFunction::SameClass), vec![value], ty.clone(), span)
            }
            (Type::Any, to) if *to != Type::Any => {
                self.primitive(Intrinsic::Special(SpecialFunction::SameClass), vec![value], ty.clone(), span)
            }
            _ => build::upcast(value, ty),
        }
    }

    pub(super) fn take_step(&mut self, from: Expr, (step, ty): &(Step, Type)) -> Expr {
        let (ty, span) = (ty.clone(), from.span);
        match *step {
            Step::Field(class, field) => expr(E::Field(from.into(), class, field), ty, span),
            Step::Project(component) => expr(E::Project(from.into(), component), ty, span),
            Step::Element(index) => self.primitive(
                Intrinsic::Array(ArrayOperation::Get),
                vec![from, build::read(&self.output, index, span)],
                ty,
                span,
            ),
            Step::Entry(key) => self.primitive(
                Intrinsic::MutableMap(MutableMapOperation::Get),
                vec![from, build::read(&self.output, key, span)],
                ty,
                span,
            ),
            Step::Member(getter) => build::call(getter, Some(from), Vec::new(), ty, span),
            Step::View => self.viewed(from, &ty),
        }
    }

    /// `whole`, with `part` in the place that the steps lead to. Each object on the way is built anew, so its
    /// invariant is checked again.
    pub(super) fn replaced(&mut self, whole: Expr, steps: &[(Step, Type)], part: Expr) -> Expr {
        let Some((first, deeper)) = steps.split_first() else { return self.viewed(part, &whole.ty) };
        let (ty, span, mut shared) = (whole.ty.clone(), part.span, Vec::new());
        let whole = if build::is_atom(&whole) {
            Expr { span, ..whole }
        } else {
            let name = build::add_variable(&mut self.output, "part", ty.clone(), span);
            shared.push(Statement::Let(name, whole));
            build::read(&self.output, name, span)
        };
        let inner = self.take_step(whole.clone(), first);
        let part = self.replaced(inner, deeper, part);
        let rebuilt = match (first.0, &ty) {
            (Step::Field(class, changed), Type::Class(_, args)) => {
                let declared = &self.source[class];
                if self.source.classes().any(|(id, other)| id != class && other.linearization.contains(&class)) {
                    self.refuse(
                        span,
                        format!("writing inside a `{}`, which has subclasses, is not supported", declared.name),
                    );
                }
                let field = |at: usize| {
                    let ty = substitute(&self.output[class].fields[at].ty, &declared.type_params, args);
                    if at == changed { part.clone() } else { expr(E::Field(whole.clone().into(), class, at), ty, span) }
                };
                expr(E::New((0..declared.fields.len()).map(field).collect()), ty.clone(), span)
            }
            (Step::Project(changed), Type::Tuple(components)) => {
                let component = |at| if at == changed { part.clone() } else { build::project(&whole, at) };
                expr(E::Tuple((0..components.len()).map(component).collect()), ty.clone(), span)
            }
            (Step::Element(index), _) => self.primitive(
                Intrinsic::Array(ArrayOperation::Updated),
                vec![whole, build::read(&self.output, index, span), part],
                ty.clone(),
                span,
            ),
            (Step::Entry(key), _) => self.primitive(
                Intrinsic::MutableMap(MutableMapOperation::Updated),
                vec![whole, build::read(&self.output, key, span), part],
                ty.clone(),
                span,
            ),
            (Step::Member(getter), _) => build::call(self.setter(getter), Some(whole), vec![part], ty.clone(), span),
            _ => self.viewed(part, &ty),
        };
        build::block(shared, rebuilt)
    }

    /// Whether a call of this member reads a constructor parameter, whichever class the receiver has.
    pub(super) fn is_slot(&self, member: FunctionId) -> bool {
        let is_abstract_or_parameter =
            |id: FunctionId| self.source[id].body.is_none() || parameter_of(self.source, id).is_some();
        matches!(self.source[member].kind, FunctionKind::Val | FunctionKind::Var)
            && matches!(self.source[member].owner, Owner::Class(_))
            && overriders(self.source, member).into_iter().chain([member]).all(is_abstract_or_parameter)
    }

    /// A method that gives its receiver with a new value for the member.
    fn setter(&mut self, getter: FunctionId) -> FunctionId {
        if let Some(setter) = self.setters.get(&getter) {
            return *setter;
        }
        let declared = &self.source[getter];
        let (Owner::Class(class), span) = (declared.owner, declared.name_span) else {
            unreachable!("a slot is a member of a class")
        };
        let this = expr(E::This, self.mutability.inputs(self.source, getter).remove(0), span);
        let param =
            build::add_variable(&mut self.output, &declared.name, self.mutability.threaded(&declared.result), span);
        let value = build::read(&self.output, param, span);
        let mut setter = build::function(&format!("{}_=", declared.name), this.ty.clone(), span);
        (setter.qualified_name, setter.owner, setter.params) =
            (format!("{}_=", declared.qualified_name), declared.owner, vec![param]);
        setter.body = Some(match parameter_of(self.source, getter) {
            Some((own, field)) => self.replaced(this, &[(Step::Field(own, field), value.ty.clone())], value),
            None => {
                let result = build::add_variable(&mut self.output, "result", this.ty.clone(), span);
                let read_back = build::call(
                    getter,
                    Some(build::read(&self.output, result, span)),
                    Vec::new(),
                    value.ty.clone(),
                    span,
                );
                let is_set = build::test(Operator::Equal, vec![read_back, value]);
                build::ensuring(expr(E::Unimplemented, this.ty, span), result, is_set)
            }
        });
        let id = build::add_function(&mut self.output, setter);
        self.setters.insert(getter, id);
        self.output.classes[class.0 as usize].iter_mut().for_each(|class| class.members.push(id));
        for overrider in overriders(self.source, getter) {
            let overrider = self.setter(overrider);
            build::function_mut(&mut self.output, overrider).overrides.push(id);
        }
        id
    }
}
