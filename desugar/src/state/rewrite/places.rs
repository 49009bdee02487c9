//! Writes the code that reads a place, and the code that gives a copy of a value with something else in a place.

use ferritic_frontend::tree::walk::substitute;
use ferritic_frontend::tree::{
    ArrayOperation, Case, ClassId, Expr, ExprKind as E, Intrinsic, MutableMapOperation, Operator, Pattern, PatternKind,
    SpecialFunction, Statement, Type,
};
use ferritic_source::Span;

use super::Rewriting;
use crate::build::{self, expr};
use crate::errors::{StateError, error_at};
use crate::state::places::{Guard, GuardTest, PlaceStep};

impl Rewriting<'_> {
    /// `None` for a guard that always holds.
    pub(super) fn guard_condition(&self, guard: &Guard, span: Span) -> Option<Expr> {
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
        build::all(guard.iter().map(holds))
    }

    /// An object at another of its classes. It keeps its class whatever is written to it, so a downcast needs no proof.
    pub(super) fn at_class(&mut self, value: Expr, ty: &Type) -> Expr {
        let is_downcast = if let Type::Class(from, _) = value.ty {
            matches!(ty, Type::Class(to, _) if !self.source[from].derives_from(*to))
        } else {
            value.ty == Type::Any && *ty != Type::Any
        };
        if !is_downcast {
            return build::upcast(value, ty);
        }
        let span = value.span;
        self.special_call(SpecialFunction::SameClass, value, ty, span)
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

    /// A field of an instance whose type has that very class.
    pub(super) fn field(&self, whole: &Expr, field: usize) -> Expr {
        let Type::Class(class, args) = &whole.ty else { unreachable!("only an instance has fields") };
        let ty = substitute(&self.output[*class].fields[field].ty, &self.output[*class].type_params, args);
        expr(E::Field(whole.clone().into(), *class, field), ty, whole.span)
    }

    /// Code that can be used several times for the value. A definition that it needs is added to the statements.
    pub(super) fn named(&mut self, value: Expr, span: Span, statements: &mut Vec<Statement>) -> Expr {
        if build::is_atom(&value) {
            return Expr { span, ..value };
        }
        let variable = build::add_temporary(&mut self.output, "part", value.ty.clone(), span);
        statements.push(Statement::Let(variable, value));
        build::read(&self.output, variable, span)
    }

    /// `whole`, with `part` in the place that the path leads to. Each object on the way is built anew, so its
    /// invariant is checked again.
    pub(super) fn replaced(&mut self, whole: Expr, path: &[(PlaceStep, Type)], part: Expr) -> Expr {
        let Some(((step, step_type), deeper)) = path.split_first() else { return self.at_class(part, &whole.ty) };
        let mut statements = Vec::new();
        let whole = self.named(whole, part.span, &mut statements);
        let old_part = self.read_step(whole.clone(), *step, step_type);
        let new_part = self.replaced(old_part, deeper, part);
        build::block(statements, self.replaced_at_step(whole, *step, new_part))
    }

    fn replaced_at_step(&mut self, whole: Expr, step: PlaceStep, part: Expr) -> Expr {
        let (ty, span) = (whole.ty.clone(), whole.span);
        match step {
            PlaceStep::Field(class, changed) if matches!(ty, Type::Class(..)) => {
                // Building it anew would forget which subclass the object has.
                if self.hierarchies.instances(class).iter().any(|case| case.class != class || case.unknown) {
                    self.refuse_write_inside(class, span);
                }
                self.with_field(&whole, changed, part)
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
            PlaceStep::Member(getter) => self.with_member(whole, getter, part),
            PlaceStep::Cast | PlaceStep::Field(..) | PlaceStep::Project(_) => self.at_class(part, &ty),
        }
    }

    pub(super) fn refuse_write_inside(&mut self, class: ClassId, span: Span) {
        let class = self.source[class].name.clone();
        self.errors.push(error_at(span, StateError::WriteInsideExtendedClass { class }));
    }

    /// A new instance of the class in the type of `whole`, which differs from that in one field.
    pub(super) fn with_field(&self, whole: &Expr, changed: usize, part: Expr) -> Expr {
        let Type::Class(class, _) = whole.ty else { unreachable!("only an instance has fields") };
        let mut fields: Vec<Expr> = (0..self.output[class].fields.len()).map(|at| self.field(whole, at)).collect();
        fields[changed] = part;
        expr(E::New(fields), whole.ty.clone(), whole.span)
    }

    /// `value match { case instance: ty => then(instance); case _ => otherwise }`
    pub(super) fn if_instance(
        &mut self,
        value: &Expr,
        ty: &Type,
        then: impl FnOnce(&mut Self, Expr) -> Expr,
        otherwise: Expr,
    ) -> Expr {
        let span = value.span;
        let instance = build::add_temporary(&mut self.output, "instance", ty.clone(), span);
        let test = Pattern { kind: PatternKind::TypeTest, ty: ty.clone(), span };
        let pattern = Pattern { kind: PatternKind::Bind(instance, test.into()), ty: ty.clone(), span };
        let matched = Case { pattern, guard: None, body: then(self, build::read(&self.output, instance, span)) };
        let pattern = Pattern { kind: PatternKind::Wildcard, ty: value.ty.clone(), span };
        let result = otherwise.ty.clone();
        expr(
            E::Match(value.clone().into(), vec![matched, Case { pattern, guard: None, body: otherwise }]),
            result,
            span,
        )
    }
}
