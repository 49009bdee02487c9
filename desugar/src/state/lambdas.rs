//! Threads lambdas and other function values.
//!
//! A lambda of the core holds what it captures as that was when the lambda was made, but on the JVM it would see later
//! writes. So nothing that a lambda has captured may change for as long as the lambda can still be called.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{Collection, Expr, ExprKind as E, Type};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{Provenance, TrackedValue};
use super::functions::BodyInterface;
use super::places::{ObjectPlace, Root};
use super::summary::StateInput;
use crate::build::{self, expr};
use crate::errors::StateError;

/// What the lambdas among the arguments of a call have to do with the state around them. These are lambdas that cannot
/// outlive the call, so what they capture has to stay as it is only until the call ends.
#[derive(Default)]
pub struct LambdaArguments {
    pub captured: BTreeSet<Root>,
    /// Where the objects that they return come from. The callee may put those in its own result.
    pub returned: Provenance,
}

impl Threading<'_> {
    /// For each parameter of a function of the type `actual`, whether its new state is given back when the function is
    /// passed for `formal`. The declared type decides, since the callee was threaded for that.
    pub(super) fn threaded_params(&self, formal: &Type, actual: &Type) -> Vec<bool> {
        let deciding = if matches!(formal, Type::Function(..)) { formal } else { actual };
        let Type::Function(params, _) = deciding else { return Vec::new() };
        params.iter().map(|param| self.mutability.is_mutable(param)).collect()
    }

    /// A lambda may write to its mutable parameters and to nothing else. `of_call` is there if the lambda is given to a
    /// call that it does not outlive.
    pub(super) fn lambda(&mut self, code: &Expr, formal: &Type, of_call: Option<&mut LambdaArguments>) -> TrackedValue {
        let E::Lambda(params, body) = &code.kind else { unreachable!("only a lambda is threaded as one") };
        let Type::Function(_, result) = &code.ty else { unreachable!("a lambda is a function") };
        let span = code.span;
        let arguments: Vec<Root> = params.iter().copied().map(Root::Variable).collect();
        let outputs = selected(&arguments, &self.threaded_params(formal, &code.ty));
        let interface =
            BodyInterface { arguments, outputs, result: self.mutability.threaded(result), starts_old: false };
        let (body, frame) = self.body(interface, body);
        let BodyInterface { arguments, outputs, .. } = &frame.interface;
        let found = &frame.found;

        if of_call.is_none() && !code.is_ghost {
            for &root in &found.uses {
                if self.can_change(root) {
                    self.capture(root, span);
                }
            }
        }
        // Code that applies a function takes the result to be new, unless it is generic and only passes the result on.
        let returns_older_object = found.repeats || !found.returns.is_empty();
        let may_return_older_object =
            of_call.is_some() && matches!(formal, Type::Function(_, declared) if !self.mutability.is_mutable(declared));
        let mut written = found.writes.keys().map(|input| input.root(arguments));
        if let Some(root) = written.find(|root| !outputs.contains(root)) {
            self.refuse(span, StateError::LambdaWrites(self.name_of(root)));
        } else if let Some(input) = found.captures.first() {
            self.refuse(span, StateError::LambdaCapturesState(self.name_of(input.root(arguments))));
        } else if !found.links.is_empty() || returns_older_object && !may_return_older_object {
            self.refuse(span, StateError::LambdaLeaksObject);
        } else if let Some(of_call) = of_call {
            let kinds = self.mutability.kinds_in(result);
            for input in &found.returns {
                if let StateInput::Outer(root) = input {
                    of_call.returned.within.push((ObjectPlace::of(*root), kinds.clone()));
                }
            }
            if returns_older_object {
                of_call.returned.repeated.extend(kinds);
            }
            of_call.captured.extend(&found.uses);
        }
        let param_types = params.iter().map(|param| self.output[*param].ty.clone()).collect();
        let ty = Type::Function(param_types, body.ty.clone().into());
        TrackedValue::fresh(expr(E::Lambda(params.clone(), body.into()), ty, span))
    }

    /// Wraps a function value that is given for a type which expects other states back than its own type does.
    pub(super) fn adapted_function(&mut self, code: &Expr, formal: &Type) -> TrackedValue {
        let Type::Function(param_types, result) = &code.ty else { unreachable!("only a function is adapted") };
        let span = code.span;
        let function = self.evaluated(code);
        let function = self.in_temporary(function);
        if self.threaded_params(&code.ty, &code.ty).contains(&true) {
            self.refuse(span, StateError::WritingFunctionValue);
        }
        let mut params = Vec::new();
        for ty in param_types {
            params.push(build::add_temporary(&mut self.output, "argument", self.mutability.threaded(ty), span));
        }
        let args: Vec<Expr> = params.iter().map(|param| build::read(&self.output, *param, span)).collect();
        let unchanged = selected(&args, &self.threaded_params(formal, &code.ty));
        let applied = expr(E::Apply(function.into(), args), self.mutability.threaded(result), span);
        let body = build::packed(applied, unchanged);
        let ty = Type::Function(param_types.clone(), body.ty.clone().into());
        TrackedValue::fresh(expr(E::Lambda(params, body.into()), ty, span))
    }

    /// Whether a value of the type could keep a lambda alive.
    pub(super) fn holds_function(&self, ty: &Type) -> bool {
        self.hierarchies.types_held_by(ty).into_iter().any(|part| match part {
            Type::Function(..) | Type::Any => true,
            // A mutable map keeps the function that gives its default.
            Type::Class(class, _) => self.source[*class].collection() == Some(Collection::MutableMap),
            Type::Nothing | Type::Unit | Type::Boolean | Type::BigInt | Type::Bits { .. } | Type::Char => false,
            Type::Float | Type::Double | Type::Real | Type::String | Type::Foreign(_) | Type::Param(_) => false,
            // What these hold is in the list too.
            Type::Tuple(_) | Type::IndexedAt(..) | Type::Refined(..) => false,
        })
    }

    /// Notes that a lambda which may be kept has captured a root. No write may follow, here or, if the lambda may be
    /// returned, in the callers. Ghost code never runs, so its lambdas may as well keep the old values.
    pub(super) fn capture(&mut self, root: Root, span: Span) {
        if self.in_ghost_code {
            return;
        }
        self.aliases.captured.insert(root);
        if self.in_pure_condition {
            return;
        }
        let Some(BodyInterface { result, outputs, .. }) = self.frames.last().map(|frame| &frame.interface) else {
            return;
        };
        let may_be_returned = self.holds_function(result);
        // A summary cannot say that a lambda is left inside a mutable object.
        let may_be_stored = may_be_returned && self.mutability.is_mutable(result)
            || outputs.iter().any(|output| self.holds_function(&self.root_type(*output)));
        if may_be_stored {
            return self.refuse(span, StateError::LambdaCapturesState(self.name_of(root)));
        }
        if may_be_returned && let Some(frame) = self.frames.last_mut() {
            let sharers = self.aliases.sharers(root).into_iter().map(|(sharer, _)| sharer);
            for holder in sharers.chain([root]).filter(|holder| *holder != Root::Global) {
                frame.found.captures.extend(frame.input(holder));
            }
        }
    }
}

/// The items whose flags are set.
fn selected<T: Clone>(items: &[T], flags: &[bool]) -> Vec<T> {
    items.iter().zip(flags).filter(|(_, flag)| **flag).map(|(item, _)| item.clone()).collect()
}
