//! Calls: the arguments that a callee writes to must share nothing with the others, and get their new states back.

use ferritic_frontend::tree::{Call, Expr, ExprKind as E, FunctionId, FunctionKind, Operator, Owner, Statement, Type};
use ferritic_source::Span;

use super::Threading;
use super::lambdas::Loan;
use super::members::overriders;
use super::mutability::{Cell, Cells};
use super::places::{Overlap, Place, Root, Slots, Step};
use super::store::{Binding, Origins, Value, common};
use super::summary::{Input, Summary};
use super::writes::Write;
use crate::build::{self, expr};
use ferritic_frontend::tree::walk::substitute;

impl Threading<'_> {
    pub(super) fn call(&mut self, call: &Call, code: &Expr) -> Value {
        let function = &self.source[call.function];
        let operands: Vec<&Expr> = call.receiver.as_deref().into_iter().chain(&call.args).collect();
        if let Some(intrinsic) = function.annotations.intrinsic {
            return self.primitive_call(intrinsic, call, &operands, code);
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
}
