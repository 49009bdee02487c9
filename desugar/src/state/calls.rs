//! Calls: the arguments that a callee writes to must share nothing with the others, and get their new states back.

use ferritic_frontend::tree::{
    Call, Expr, ExprKind as E, FunctionId, FunctionKind, Operator, Owner, Statement, Type, VariableId,
};
use ferritic_source::Span;

use super::Threading;
use super::lambdas::Loan;
use super::members::overriders;
use super::mutability::{Cell, Cells};
use super::places::{Overlap, Place, Root, Slots, Step};
use super::store::{Binding, Origins, Reference, Value, common};
use super::summary::{Input, Summary};
use super::writes::Write;
use crate::build::{self, expr};
use crate::walk::{substitute, value_mut};

/// The variable that a call with effects has been bound to, with its states.
pub fn packed_call(statements: &[Statement], call: &Expr) -> Option<VariableId> {
    statements.iter().rev().find_map(|statement| match statement {
        Statement::Let(packed, Expr { kind: E::Call(_), span, .. }) if *span == call.span => Some(*packed),
        _ => None,
    })
}

impl Threading<'_> {
    pub(super) fn call(&mut self, call: &Call, code: &Expr) -> Value {
        let function = &self.source[call.function];
        let operands: Vec<&Expr> = call.receiver.as_deref().into_iter().chain(&call.args).collect();
        if let Some(name) = &function.annotations.primitive {
            return self.primitive_call(name, call, &operands, code);
        }
        if let Some(receiver) = call.receiver.as_ref().filter(|_| self.is_slot(call.function) && !call.is_super) {
            return self.step(receiver, Step::Member(call.function), code);
        }
        let (mut summary, mut lent) = (self.summary(call.function).clone(), Loan::default());
        let formals = self.mutability.inputs(self.source, call.function);
        // Generic code cannot put a lambda in a value of a type parameter.
        let may_keep = self.holds_function(&function.result)
            || summary.writes.keys().any(|input| match *input {
                Input::Argument(at) => self.holds_function(&formals[at]),
                Input::Outer(root) => self.holds_function(&self.root_type(root)),
            });
        let values = self.operands(&operands, &formals, (!may_keep).then_some(&mut lent));
        if let Some(path) = self.accessed(call).filter(|_| self.mutability.is_mutable(&code.ty)) {
            // The call is kept for its contracts.
            let reference = self.reference(values[0].clone());
            let receiver = Value::Reference(reference, self.mutability.threaded(&operands[0].ty), code.span);
            let checked = self.made_of(code, std::slice::from_ref(&receiver));
            let checked = self.read(&checked);
            self.statements.push(Statement::Expr(checked));
            return self.along(receiver, &path, operands[0], code);
        }
        self.through_type_parameters(call, &operands, &mut summary);
        if function.kind != FunctionKind::Def {
            summary.returns.insert(Input::Outer(Root::Global));
        }
        let (mut passed, mut callee) = (Vec::new(), call.function);
        if function.owner == Owner::Local {
            (callee, passed) = self.close_over(call.function, &summary, code.span);
        }
        // The lambdas see their captures as they are now, so the callee must leave those alone.
        if let Some(root) = lent.captured.iter().find(|root| summary.writes.contains_key(&Input::Outer(**root))) {
            self.refuse(
                code.span,
                format!("this call changes {}, which a lambda among its arguments captures", self.name_of(*root)),
            );
        }
        summary.uses.extend(&lent.captured);
        let result = self.with_effects(values, &summary, code, |this, read| {
            let mut made = this.with_operands(code, read);
            if let E::Call(made) = &mut made.kind {
                made.function = callee;
                made.args.extend(passed);
            }
            made
        });
        match result {
            Value::Made(made, origins) => Value::Made(made, self.store.combined([origins, lent.returned])),
            reference => reference,
        }
    }

    /// The fields that a method with no parameters does nothing but follow from its receiver.
    fn accessed(&self, call: &Call) -> Option<Vec<Step>> {
        let function = &self.source[call.function];
        let is_static = function.params.is_empty()
            && !self.mutability.is_open(call.function)
            && overriders(self.source, call.function).is_empty();
        let mut code = function
            .body
            .as_ref()
            .filter(|_| is_static && call.receiver.is_some() && function.kind == FunctionKind::Def)?;
        let mut steps = Vec::new();
        loop {
            code = match &code.kind {
                E::This => return Some(steps),
                E::Field(inner, class, field) => {
                    steps.insert(0, Step::Field(*class, *field));
                    inner
                }
                E::Block(statements, inner)
                    if statements.iter().all(|it| matches!(it, Statement::Expr(Expr { kind: E::Require(_), .. }))) =>
                {
                    inner
                }
                _ => return None,
            };
        }
    }

    fn along(&mut self, from: Value, steps: &[Step], receiver: &Expr, code: &Expr) -> Value {
        let (mut value, mut ty) = (from, self.mutability.threaded(&receiver.ty));
        for step in steps {
            if let (Step::Field(class, field), Type::Class(_, args)) = (step, &ty) {
                ty = substitute(&self.output[*class].fields[*field].ty, &self.output[*class].type_params, args);
            }
            value = Value::Reference(self.stepped(value, *step, &ty), ty.clone(), code.span);
        }
        value
    }

    /// A function takes a type parameter that is not `@mutable` to hold no state, so it may copy such values anywhere.
    fn through_type_parameters(&self, call: &Call, operands: &[&Expr], summary: &mut Summary) {
        let function = &self.source[call.function];
        let of_class = match call.receiver.as_ref().map(|receiver| &receiver.ty) {
            Some(Type::Class(class, args)) => self.source[*class].type_params.iter().zip(args).collect(),
            _ => Vec::new(),
        };
        let mut instances = of_class.into_iter().chain(function.type_params.iter().zip(&call.type_args));
        if instances
            .any(|(param, arg)| self.mutability.is_mutable(arg) && !self.mutability.is_mutable(&Type::Param(*param)))
        {
            let inputs = || (0..operands.len()).map(Input::Argument);
            summary.returns.extend(inputs());
            summary.repeats = true;
            summary.links.extend(summary.writes.keys().flat_map(|written| inputs().map(|other| (*written, other))));
        }
    }

    /// Gives the threaded copy of a local function, and the state to pass to it. Its body was threaded for the store
    /// at its definition, so the store here must be one that this covers.
    fn close_over(&mut self, id: FunctionId, summary: &Summary, span: Span) -> (FunctionId, Vec<Expr>) {
        let Some((copy, at_definition)) = self.locals.get(&id).cloned() else { return (id, Vec::new()) };
        let mut found = Summary::default();
        for root in &summary.uses {
            let (now, then) = (self.look_up(*root, span), at_definition.as_ref().map(|store| store.bindings.get(root)));
            match (&now, then) {
                (now, Some(then)) if now.as_ref() == then => {}
                (Some(Binding::Owner(_)), None | Some(Some(Binding::Owner(_)))) => _ = found.passed.insert(*root),
                (Some(Binding::Stale(_)), _) => {}
                _ => self.refuse(span, format!("{} may stand for another object here than where the function is defined; that is not supported", self.name_of(*root))),
            }
        }
        self.learn(id, &found);
        (copy, summary.passed.iter().map(|root| self.current(*root, span)).collect())
    }

    pub(super) fn apply(&mut self, function: &Expr, args: &[Expr], code: &Expr) -> Value {
        let declared = match &function.kind {
            E::Field(_, class, field) => &self.source[*class].fields[*field].ty,
            E::Call(call) => &self.source[call.function].result,
            _ => &function.ty,
        };
        let mut summary = Summary::default();
        for (at, (arg, threaded)) in args.iter().zip(self.threads(declared, &function.ty)).enumerate() {
            if threaded {
                summary.allow_all(Input::Argument(at + 1), self.mutability.cells(&arg.ty));
            }
        }
        let operands: Vec<&Expr> = std::iter::once(function).chain(args).collect();
        let values =
            self.operands(&operands, &operands.iter().map(|operand| operand.ty.clone()).collect::<Vec<_>>(), None);
        self.with_effects(values, &summary, code, |this, read| this.with_operands(code, read))
    }

    fn with_effects(
        &mut self,
        mut values: Vec<Value>,
        summary: &Summary,
        code: &Expr,
        make: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> Value {
        let span = code.span;
        for (at, value) in values.iter_mut().enumerate() {
            let is_linked = summary.links.iter().any(|(left, right)| [left, right].contains(&&Input::Argument(at)));
            if let Value::Made(made, _) = value.clone()
                && (is_linked
                    || summary.captures.contains(&Input::Argument(at))
                    || summary.writes.contains_key(&Input::Argument(at)))
                && self.mutability.is_mutable(&made.ty)
            {
                *value = Value::Reference(self.reference(value.clone()), made.ty, made.span);
            }
        }
        let given = |this: &Self, input: &Input| match *input {
            Input::Argument(at) => values[at].clone(),
            Input::Outer(Root::Global) => {
                Value::Reference(vec![(Vec::new(), Place::of(Root::Global))], code.ty.clone(), span)
            }
            Input::Outer(root) => Value::Reference(vec![(Vec::new(), Place::of(root))], this.root_type(root), span),
        };
        let owners =
            summary.uses.iter().filter(|root| matches!(self.store.bindings.get(root), Some(Binding::Owner(_))));
        let inputs: Vec<Input> =
            (0..values.len()).map(Input::Argument).chain(owners.copied().map(Input::Outer)).collect();
        let mut written = Vec::new();
        for (input, cells) in &summary.writes {
            let value = given(self, input);
            let ty = match &value {
                Value::Made(Expr { ty, .. }, _) | Value::Reference(_, ty, _) => ty.clone(),
            };
            let cells = if cells.iter().any(|cell| matches!(cell, Cell::Param(_))) {
                self.mutability.cells(&ty)
            } else {
                cells.clone()
            };
            for other in inputs.iter().filter(|other| *other != input) {
                self.require_apart(&self.origins(&value), &self.origins(&given(self, other)), &cells, span);
            }
            if let (Value::Reference(reference, ..), true) = (&value, summary.real.contains(input)) {
                self.note_real_write(reference, (&summary.effect_on(*input), &cells), span);
            }
            written.push((value, ty, cells, summary.effect_on(*input)));
        }
        let read = values.iter().map(|value| self.read(value)).collect();
        let mut made = make(self, read);
        made.ty = build::packed_type(made.ty, written.iter().map(|(_, ty, ..)| ty.clone()).collect());
        let result = self.unpack(made, written.len(), |this, at, state| {
            if let (Value::Reference(reference, ..), _, cells, how) = &written[at] {
                this.write(reference, state, &Origins::default(), how, cells);
            }
        });
        let moved = self.moved(&written);
        for (left, right) in &summary.links {
            let [left, right] = [left, right].map(|input| self.origins(&given(self, input)));
            for (holder, held) in [(&left, &right), (&right, &left)] {
                for (place, cells) in &holder.within {
                    let within = held.within.iter().map(|(from, more)| {
                        (from.clone(), if from.root == Root::Global { cells.clone() } else { common(cells, more) })
                    });
                    self.store.absorb(place.root, &Origins::loose(within.collect(), Cells::new()));
                }
            }
        }
        for input in &summary.captures {
            self.origins(&given(self, input)).within.into_iter().for_each(|(place, _)| self.capture(place.root, span));
        }
        let cells = self.mutability.cells(&code.ty);
        let mut origins = self.store.combined(summary.returns.iter().map(|input| self.origins(&given(self, input))));
        origins.repeated.extend(cells.iter().filter(|_| summary.repeats));
        origins.within.extend(moved);
        Value::Made(result, origins.narrowed(&cells))
    }

    /// A callee may move an object from one input into another, or into its result, and then no two of them share it.
    /// Its other holders do. Links them to the inputs, and gives them for the result.
    fn moved(&mut self, written: &[(Value, Type, Cells, Write)]) -> Vec<(Place, Cells)> {
        let mut moved = Vec::new();
        for (from, (value, .., how)) in written.iter().enumerate() {
            if *how == Write::Changes(Slots::new()) {
                continue;
            }
            let sharers = self.origins(value).within.into_iter().flat_map(|(place, cells)| {
                self.store.sharers(place.root).into_iter().map(move |(other, shared)| (other, common(&cells, &shared)))
            });
            let is_live =
                |root: &Root| *root == Root::Global || matches!(self.store.bindings.get(root), Some(Binding::Owner(_)));
            for (holder, shared) in sharers.filter(|(root, _)| is_live(root)).collect::<Vec<_>>() {
                for (_, (target, ..)) in written.iter().enumerate().filter(|(to, _)| *to != from) {
                    for (place, cells) in self.origins(target).within {
                        self.store.link(holder, place.root, common(&shared, &cells));
                    }
                }
                moved.push((Place::of(holder), shared));
            }
        }
        moved
    }

    /// Two elements of one array are apart if their indices differ, which is left to be proved.
    fn require_apart(&mut self, written: &Origins, other: &Origins, cells: &Cells, span: Span) {
        for (left, right) in written.within.iter().flat_map(|left| other.within.iter().map(move |right| (left, right)))
        {
            match left.0.overlap(&right.0) {
                _ if self.store.in_common(left, right).is_disjoint(cells) => {}
                Overlap::Unless(first, second) if written.within.len() == 1 && other.within.len() == 1 => {
                    let differ = build::test(
                        Operator::NotEqual,
                        [first, second].map(|index| build::read(&self.output, index, span)).into(),
                    );
                    self.statements.push(Statement::Expr(expr(E::Assert(differ.into()), Type::Unit, span)));
                }
                _ => {
                    let (first, second) = (self.name_of(left.0.root), self.name_of(right.0.root));
                    self.refuse(span, format!("this call writes to an object that it may get twice, through {first} and {second}; that is not supported"));
                }
            }
        }
    }

    fn primitive_call(&mut self, name: &str, call: &Call, operands: &[&Expr], code: &Expr) -> Value {
        let span = code.span;
        if let ("old", [inner]) = (name, operands) {
            let start =
                self.frames.iter().rev().find(|frame| frame.has_own_past).map(|frame| frame.entry.bindings.clone());
            let now = self.store.clone();
            self.store.bindings.extend(start.unwrap_or_default());
            let past = self.pure(inner, "`old`");
            self.store = now;
            return Value::Made(past, Origins { is_past: true, ..Origins::default() });
        }
        if let ("wrapping", [Expr { kind: E::Lambda(_, body), .. }]) = (name, operands) {
            let (statements, value) = self.apart(|this| this.value(body));
            let wrapped =
                |this: &mut Self, value: Expr| this.primitive("wrapping", vec![value.clone()], value.ty, span);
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
        if let ("unfold", [inner]) = (name, operands) {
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
        match name {
            "array.get" | "mutableMap.get" if self.mutability.is_mutable(&code.ty) => {
                let element = self.element(&mut values, name.starts_with("array"), &code.ty);
                let element = Value::Reference(element, self.mutability.threaded(&code.ty), span);
                let checked = self.read(&element);
                self.statements.push(Statement::Expr(checked));
                element
            }
            "array.update" | "mutableMap.update" => {
                let element = self.element(&mut values, name.starts_with("array"), &operands[2].ty);
                self.store_in(&element, &values[0], &self.mutability.cell(&operands[0].ty), code);
                Value::plain(build::unit(span))
            }
            "swap" => self.swap(values, operands, code),
            "snapshot" | "freshCopy" => Value::plain(self.read(&values[0])),
            _ => {
                let Value::Made(made, mut origins) = self.made_of(code, &values) else { unreachable!("it is made") };
                // A copy of a container is a new object that holds the same elements.
                let elements: Cells = match &code.ty {
                    Type::Class(_, args) if call.receiver.is_some() && name != "map.get" => {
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
