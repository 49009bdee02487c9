//! Calls of the library's primitives, some of which reach into arrays, maps and cells, or into the past.

use ferritic_frontend::tree::{
    ArrayOperation, Call, Collection, Expr, ExprKind as E, Intrinsic, MapOperation, MutableMapOperation,
    SpecialFunction, Statement, Type, VariableId,
};

use super::Threading;
use super::lambdas::Loan;
use super::mutability::Cells;
use super::places::{Place, Step};
use super::store::{Binding, Origins, Reference, Value, common};
use super::writes::Write;
use crate::build;
use ferritic_frontend::tree::walk::value_mut;

/// The variable that a call with effects has been bound to, with its states.
pub fn packed_call(statements: &[Statement], call: &Expr) -> Option<VariableId> {
    statements.iter().rev().find_map(|statement| match statement {
        Statement::Let(packed, Expr { kind: E::Call(_), span, .. }) if *span == call.span => Some(*packed),
        _ => None,
    })
}

impl Threading<'_> {
    pub(super) fn primitive_call(
        &mut self,
        intrinsic: Intrinsic,
        call: &Call,
        operands: &[&Expr],
        code: &Expr,
    ) -> Value {
        let span = code.span;
        if let (Intrinsic::Special(SpecialFunction::Old), [inner]) = (intrinsic, operands) {
            let start =
                self.frames.iter().rev().find(|frame| frame.has_own_past).map(|frame| frame.entry.bindings.clone());
            let now = self.store.clone();
            self.store.bindings.extend(start.unwrap_or_default());
            let past = self.pure(inner, "`old`");
            self.store = now;
            return Value::Made(past, Origins { is_past: true, ..Origins::default() });
        }
        if let (Intrinsic::Special(SpecialFunction::Wrapping), [Expr { kind: E::Lambda(_, body), .. }]) =
            (intrinsic, operands)
        {
            let (statements, value) = self.apart(|this| this.value(body));
            let wrapped = |this: &mut Self, value: Expr| {
                this.primitive(Intrinsic::Special(SpecialFunction::Wrapping), vec![value.clone()], value.ty, span)
            };
            for mut statement in statements {
                value_mut(&mut statement).into_iter().for_each(|value| *value = wrapped(self, value.clone()));
                self.statements.push(statement);
            }
            return if let Value::Made(made, origins) = value {
                Value::Made(wrapped(self, made), origins)
            } else {
                value
            };
        }
        if let (Intrinsic::Special(SpecialFunction::Unfold), [inner]) = (intrinsic, operands) {
            let (statements, mut call) = self.apart(|this| this.evaluated(inner));
            let earlier =
                if let E::Variable(variable) = inner.kind { self.packed.get(&variable).copied() } else { None };
            if let Some(packed) = earlier.or(packed_call(&statements, inner)) {
                call = build::read(&self.output, packed, span);
            }
            self.statements.extend(statements);
            return Value::plain(self.with_operands(code, vec![call]));
        }
        // No primitive writes through a lambda that it is given.
        let unthreaded = |operand: &&Expr| match (&operand.kind, &operand.ty) {
            (E::Lambda(params, _), _) => Type::Function(vec![Type::Unit; params.len()], Type::Unit.into()),
            (_, ty) => ty.clone(),
        };
        let (formals, mut lent): (Vec<Type>, _) = (operands.iter().map(unthreaded).collect(), Loan::default());
        let mut values = self.operands(operands, &formals, (!self.holds_function(&code.ty)).then_some(&mut lent));
        let is_array = intrinsic.operates_on() == Some(Collection::Array);
        match intrinsic {
            Intrinsic::Array(ArrayOperation::Get) | Intrinsic::MutableMap(MutableMapOperation::Get)
                if self.mutability.is_mutable(&code.ty) =>
            {
                let element = self.element(&mut values, is_array, &code.ty);
                let element = Value::Reference(element, self.mutability.threaded(&code.ty), span);
                let checked = self.read(&element);
                self.statements.push(Statement::Expr(checked));
                element
            }
            Intrinsic::Array(ArrayOperation::Update) | Intrinsic::MutableMap(MutableMapOperation::Update) => {
                let element = self.element(&mut values, is_array, &operands[2].ty);
                self.store_in(&element, &values[0], &self.mutability.cell(&operands[0].ty), code);
                Value::plain(build::unit(span))
            }
            Intrinsic::Special(SpecialFunction::Swap) => self.swap(values, operands, code),
            Intrinsic::Special(SpecialFunction::Snapshot) | Intrinsic::Special(SpecialFunction::FreshCopy) => {
                Value::plain(self.read(&values[0]))
            }
            _ => {
                let Value::Made(made, mut origins) = self.made_of(code, &values) else { unreachable!("it is made") };
                // A copy of a container is a new object that holds the same elements.
                let elements: Cells = match &code.ty {
                    Type::Class(_, args)
                        if call.receiver.is_some() && intrinsic != Intrinsic::Map(MapOperation::Get) =>
                    {
                        args.iter().flat_map(|arg| self.mutability.cells(arg)).collect()
                    }
                    ty => self.mutability.cells(ty),
                };
                origins.within.iter_mut().for_each(|(_, held)| *held = common(held, &elements));
                Value::Made(made, self.store.combined([origins, lent.returned]))
            }
        }
    }

    /// Takes a container and an index from the front of the operands.
    fn element(&mut self, values: &mut Vec<Value>, of_array: bool, ty: &Type) -> Reference {
        let container = values.remove(0);
        let container = match container {
            Value::Made(Expr { ref ty, span, .. }, _) => {
                Value::Reference(self.reference(container.clone()), ty.clone(), span)
            }
            reference => reference,
        };
        let index = self.hold(values.remove(0));
        self.stepped(
            container,
            if of_array { Step::Element(index) } else { Step::Entry(index) },
            &self.mutability.threaded(ty),
        )
    }

    /// Of two array elements, or of the contents of two cells. Each object moves, so nothing is held twice.
    fn swap(&mut self, mut values: Vec<Value>, operands: &[&Expr], code: &Expr) -> Value {
        let (Type::Class(class, args), span) = (&operands[0].ty, code.span) else {
            unreachable!("arrays and cells are classes")
        };
        let ty = self.mutability.threaded(&args[0]);
        let places = [(); 2].map(|()| match operands.len() {
            2 => self.stepped(values.remove(0), Step::Field(*class, 0), &ty),
            _ => self.element(&mut values, true, &args[0]),
        });
        let contents = places.each_ref().map(|place| {
            let read = self.read(&Value::Reference(place.clone(), ty.clone(), span));
            let sharers = place.iter().flat_map(|(_, place)| self.store.sharers(place.root));
            let within =
                sharers.map(|(root, cells)| (Place::of(root), common(&cells, &self.mutability.cells(&ty)))).collect();
            (self.named(read), Origins::loose(within, Cells::new()))
        });
        let aliases = self.store.bindings.clone();
        for (place, (value, origins)) in places.iter().zip(contents.into_iter().rev()) {
            self.note_real_write(place, (&Write::Replaces, &self.mutability.cell(&operands[0].ty)), span);
            self.write(place, value, &origins, &Write::Replaces, &self.mutability.cell(&operands[0].ty));
        }
        // An alias that was spared has moved to the other side.
        for (alias, _) in aliases
            .into_iter()
            .filter(|(root, was)| matches!((was, &self.store.bindings[root]), (Binding::Alias(_), Binding::Owner(_))))
            .collect::<Vec<_>>()
        {
            places
                .iter()
                .flatten()
                .for_each(|(_, place)| self.store.link(alias, place.root, self.mutability.cells(&ty)));
        }
        Value::plain(build::unit(span))
    }
}
