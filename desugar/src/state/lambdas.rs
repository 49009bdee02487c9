//! Function values. One holds its captures as they were when it was made, which must be how they stay while it lives.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{Collection, Expr, ExprKind as E, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::places::{Place, Root};
use super::store::{Origins, Value};
use super::summary::Input;
use crate::build::{self, expr};
use ferritic_frontend::tree::walk::nested_types;

/// What the lambdas that are given to a call have to do with the state around them.
#[derive(Default)]
pub struct Loan {
    pub captured: BTreeSet<Root>,
    pub returned: Origins,
}

impl Threading<'_> {
    /// For each parameter of a function type, whether its state is threaded when it is given for `formal`.
    pub(super) fn threads(&self, formal: &Type, actual: &Type) -> Vec<bool> {
        match (formal, actual) {
            (Type::Function(params, _), _) | (_, Type::Function(params, _)) => {
                params.iter().map(|param| self.mutability.is_mutable(param)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// A lambda may write to its mutable parameters and to nothing else. It is `lent` if it is given to a call that
    /// it does not outlive.
    pub(super) fn lambda(&mut self, code: &Expr, formal: &Type, lent: Option<&mut Loan>) -> Value {
        let (E::Lambda(params, body), Type::Function(_, result)) = (&code.kind, &code.ty) else {
            unreachable!("a lambda is a function")
        };
        let (arguments, span): (Vec<Root>, _) = (params.iter().copied().map(Root::Variable).collect(), code.span);
        let outputs: Vec<Root> = arguments
            .iter()
            .zip(self.threads(formal, &code.ty))
            .filter(|(_, threaded)| *threaded)
            .map(|(root, _)| *root)
            .collect();
        let (body, frame) =
            self.framed(arguments.clone(), outputs.clone(), self.mutability.threaded(result), false, body);
        let root_of = |input: &Input| match *input {
            Input::Argument(at) => arguments[at],
            Input::Outer(root) => root,
        };
        if lent.is_none() {
            let changing: Vec<Root> = frame.found.uses.iter().copied().filter(|root| self.can_change(*root)).collect();
            changing.into_iter().for_each(|root| self.capture(root, span));
        }
        let is_generic = matches!(formal, Type::Function(_, result) if !self.mutability.is_mutable(result));
        if let Some(root) = frame.found.writes.keys().map(root_of).find(|root| !outputs.contains(root)) {
            self.refuse(span, format!("a lambda that changes {} is not supported here", self.name_of(root)));
        } else if let Some(input) = frame.found.captures.first() {
            self.refuse_capture(root_of(input), span);
        } else if !frame.found.links.is_empty()
            || (frame.found.repeats || !frame.found.returns.is_empty()) && !(lent.is_some() && is_generic)
        {
            self.refuse(
                span,
                "a lambda that returns or stores a mutable object which is not new is not supported".into(),
            );
        } else if let Some(lent) = lent {
            let cells = self.mutability.cells(result);
            let outer = frame.found.returns.iter().filter(|input| matches!(input, Input::Outer(_)));
            lent.returned.within.extend(outer.map(|input| (Place::of(root_of(input)), cells.clone())));
            if frame.found.repeats || !frame.found.returns.is_empty() {
                lent.returned.repeated.extend(cells);
            }
            lent.captured.extend(&frame.found.uses);
        }
        let ty =
            Type::Function(params.iter().map(|param| self.output[*param].ty.clone()).collect(), body.ty.clone().into());
        Value::plain(expr(E::Lambda(params.clone(), body.into()), ty, span))
    }

    /// A function value that is given where states are threaded in another way than its type says.
    pub(super) fn expanded(&mut self, code: &Expr, formal: &Type) -> Value {
        let (Type::Function(types, result), span) = (&code.ty, code.span) else {
            unreachable!("only a function is expanded")
        };
        let function = self.evaluated(code);
        let function = self.named(function);
        if self.threads(&code.ty, &code.ty).contains(&true) {
            self.refuse(span, "a function that may change its argument is not supported here; pass a lambda".into());
        }
        let params: Vec<VariableId> = types
            .iter()
            .map(|ty| build::add_variable(&mut self.output, "argument", self.mutability.threaded(ty), span))
            .collect();
        let args: Vec<Expr> = params.iter().map(|param| build::read(&self.output, *param, span)).collect();
        let states = args
            .iter()
            .zip(self.threads(formal, &code.ty))
            .filter(|(_, threaded)| *threaded)
            .map(|(arg, _)| arg.clone())
            .collect();
        let body = build::packed(expr(E::Apply(function.into(), args), self.mutability.threaded(result), span), states);
        let ty = Type::Function(types.clone(), body.ty.clone().into());
        Value::plain(expr(E::Lambda(params, body.into()), ty, span))
    }

    /// Whether a value of the type could keep a lambda alive.
    pub(super) fn holds_function(&self, ty: &Type) -> bool {
        let held = self.hierarchies.held_by(ty);
        let fields = held.iter().flat_map(|leader| self.hierarchies.field_types(*leader));
        fields.chain([ty]).flat_map(nested_types).any(|part| match part {
            // It keeps the function that gives its default.
            Type::Class(class, _) => self.source[*class].collection() == Some(Collection::MutableMap),
            _ => matches!(part, Type::Function(..) | Type::Any),
        })
    }

    /// For a lambda that may be kept: no write may follow, here or, if it is returned, in the callers. Ghost code never
    /// runs, so its lambdas may as well keep the old values.
    pub(super) fn capture(&mut self, root: Root, span: Span) {
        if self.ghost_code.around(span).is_some() {
            return;
        }
        self.store.captured.insert(root);
        let Some(frame) = self.frames.last().filter(|_| !self.is_enclosed) else { return };
        let is_returned = self.holds_function(&frame.result);
        if is_returned && self.mutability.is_mutable(&frame.result)
            || frame.outputs.iter().any(|output| self.holds_function(&self.root_type(*output)))
        {
            return self.refuse_capture(root, span);
        }
        let holders = self.store.sharers(root).into_iter().map(|(holder, _)| holder).chain([root]);
        let inputs: Vec<Input> = holders
            .filter_map(|holder| frame.input(holder).filter(|_| is_returned && holder != Root::Global))
            .collect();
        self.frames.last_mut().into_iter().for_each(|frame| frame.found.captures.extend(&inputs));
    }

    fn refuse_capture(&mut self, root: Root, span: Span) {
        let name = self.name_of(root);
        self.refuse(span, format!("a lambda here captures {name}, which can change while the lambda is kept; copy what it needs into a `val`"));
    }
}
