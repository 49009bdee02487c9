//! Plans lambdas and other function values.
//!
//! A lambda of the core holds what it captures as that was when the lambda was made, but on the JVM it would see later
//! writes. So nothing that a lambda has captured may change for as long as the lambda can still be called.

use std::collections::BTreeSet;

use ferritic_frontend::tree::{Expr, ExprKind as E, Type};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, TrackedValue};
use super::functions::BodyInterface;
use crate::errors::StateError;
use crate::state::places::{ObjectPlace, Root};
use crate::state::plan::{Value, ValueKind};
use crate::state::summary::StateInput;

/// The lambdas that are [lent](crate::state::lending) to a call, and what they have to do with the state around them.
/// What they capture has to stay as it is only until the call ends.
#[derive(Default)]
pub struct LentLambdas {
    /// Among the operands.
    pub positions: Vec<usize>,
    /// Those of them that the callee does nothing with but apply.
    pub only_applied: Vec<usize>,
    pub captured: BTreeSet<Root>,
    /// Where the objects that they return come from. The callee may put those in its own result.
    pub returned: Provenance,
}

impl Analysis<'_> {
    /// For each parameter of a function of the type `actual`, whether its new state is given back when the function is
    /// passed for `formal`. The declared type decides, since the callee was planned for that.
    pub(super) fn given_back(&self, formal: &Type, actual: &Type) -> Vec<bool> {
        let deciding = if matches!(formal, Type::Function(..)) { formal } else { actual };
        let Type::Function(params, _) = deciding else { return Vec::new() };
        params.iter().map(|param| self.mutability.is_mutable(param)).collect()
    }

    /// A lambda may write to its mutable parameters and to nothing else. `lent` is there if the lambda is lent,
    /// with its position.
    pub(super) fn lambda(
        &mut self,
        code: &Expr,
        formal: &Type,
        lent: Option<(usize, &mut LentLambdas)>,
    ) -> TrackedValue {
        let E::Lambda(params, body) = &code.kind else { unreachable!("only a lambda is planned as one") };
        let Type::Function(_, result) = &code.ty else { unreachable!("a lambda is a function") };
        let span = code.span;
        let arguments: Vec<Root> = params.iter().copied().map(Root::Variable).collect();
        let given_back = arguments.iter().zip(self.given_back(formal, &code.ty));
        let outputs = given_back.filter_map(|(root, is_given_back)| is_given_back.then_some(*root)).collect();
        let interface = BodyInterface { arguments, outputs, result: Type::clone(result), starts_old: false };
        let (body, frame) = self.body(interface, body);
        let BodyInterface { arguments, outputs, .. } = &frame.interface;
        let found = &frame.found;

        if lent.is_none() {
            for root in frame.observed_outside() {
                if self.can_change(root) {
                    self.capture(root, span);
                }
            }
        }
        // Code that applies a function takes the result to be new, unless it is generic and only passes the result on.
        // Even then it may go on to write to an argument that it knows to be mutable.
        let returns_older_object = found.repeats || !found.returns.is_empty();
        let may_return_older_object = lent.as_ref().is_some_and(|(at, lent)| lent.only_applied.contains(at))
            && matches!(formal, Type::Function(_, declared) if !self.mutability.is_mutable(declared))
            && found.returns.iter().all(|input| !outputs.contains(&input.root(arguments)));
        let mut written = found.writes.keys().map(|input| input.root(arguments));
        if let Some(root) = written.find(|root| !outputs.contains(root)) {
            self.refuse(span, StateError::LambdaWrites(self.name_of(root)));
        } else if let Some(input) = found.captures.first() {
            self.refuse(span, StateError::LambdaCapturesState(self.name_of(input.root(arguments))));
        } else if !found.links.is_empty()
            || self.may_move_objects(&frame)
            || returns_older_object && !may_return_older_object
        {
            self.refuse(span, StateError::LambdaLeaksObject);
        } else if let Some((_, lent)) = lent {
            let kinds = self.mutability.kinds_in(result);
            for input in &found.returns {
                if let StateInput::Outer(root) = input {
                    lent.returned.within.push((ObjectPlace::of(*root), kinds.clone()));
                }
            }
            if returns_older_object {
                lent.returned.repeated.extend(kinds);
            }
            lent.captured.extend(frame.observed_outside());
        }
        TrackedValue::fresh(Value::new(ValueKind::Lambda(params.clone(), body.into()), code.ty.clone(), span))
    }

    /// A function value that is given for a type which expects other states back than its own type does.
    pub(super) fn adapted_function(&mut self, code: &Expr, formal: &Type) -> TrackedValue {
        let function = self.evaluated(code);
        let function = self.in_temporary(function);
        if self.given_back(&code.ty, &code.ty).contains(&true) {
            self.refuse(code.span, StateError::WritingFunctionValue);
        }
        let given_back = self.given_back(formal, &code.ty);
        TrackedValue::fresh(function.inside(|function| ValueKind::Adapted(function, given_back)))
    }

    /// Notes that a lambda which may be kept has captured a root. No write may follow, here or, if the lambda may be
    /// returned, in the callers. Ghost code never runs, so its lambdas may as well keep the old values.
    pub(super) fn capture(&mut self, root: Root, span: Span) {
        if self.walk.in_ghost_code {
            return;
        }
        self.walk.aliases.captured.insert(root);
        if self.walk.in_pure_condition {
            return;
        }
        let Some(frame) = self.walk.frames.last() else { return };
        let BodyInterface { result, outputs, .. } = &frame.interface;
        let may_be_returned = self.lending.may_hold_function(result);
        // A summary cannot say that a lambda is left inside a mutable object.
        let may_be_stored = may_be_returned && self.mutability.is_mutable(result)
            || outputs.iter().any(|output| self.lending.may_hold_function(&self.root_type(*output)));
        if may_be_stored {
            return self.refuse(span, StateError::LambdaCapturesState(self.name_of(root)));
        }
        if may_be_returned && let Some(frame) = self.walk.frames.last_mut() {
            frame.returns_capture = true;
            let sharers = self.walk.aliases.sharers(root).into_iter().map(|(sharer, _)| sharer);
            for holder in sharers.chain([root]).filter(|holder| *holder != Root::Global) {
                frame.found.captures.extend(frame.input(holder));
            }
        }
    }
}
