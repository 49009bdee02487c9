//! Runs `forall` where its variables have few values that matter.
//!
//! A Boolean or an enumeration has few values. An integer or a member of a set has few that can make the body false,
//! if the body guards it, as `0 <= i && i < n ==> p(i)` does. Elsewhere some values are tried: one that makes the body
//! false decides the quantifier, and if there is none it cannot be run.

use ferritic_frontend::tree::{
    Class, ClassKind, Expr, ExprKind, Intrinsic, Literal, MapOperation, Operator, SetOperation, Type, VariableId,
};
use ferritic_source::Span;

use super::{Interpreter, Step, Unwind, stop, unrunnable};
use crate::facts::{Capture, unwrapped};
use crate::integer::{Integer, IntegerType};
use crate::stop::{Hidden, Stop};
use crate::value::{Scope, Value};

/// A longer range is not run to its end.
const MOST_VALUES: i64 = 1 << 20;
/// So many values are tried of a range that is too long.
const FEW_VALUES: i64 = 8;

/// A part of the body, with the value that it has whenever the body is false.
type Guard<'p> = (&'p Expr, bool);

/// `lesser + gap <= greater`, where the gap is 1 for a strict comparison.
#[derive(Clone, Copy)]
struct Comparison<'p> {
    lesser: &'p Expr,
    greater: &'p Expr,
    gap: i64,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Lower,
    Upper,
}

struct Quantifier<'p> {
    body: &'p Expr,
    guards: Vec<Guard<'p>>,
    comparisons: Vec<Comparison<'p>>,
}

/// The values to try for one variable.
struct Candidates<'p> {
    values: Box<dyn Iterator<Item = Value<'p>> + 'p>,
    /// Whether no other value can make the body false.
    is_complete: bool,
}

impl<'p> Interpreter<'p> {
    pub(super) fn for_all(&mut self, predicate: &'p Expr, scope: &Scope<'p>, site: Span) -> Step<'p, bool> {
        let ExprKind::Lambda(params, body) = &unwrapped(predicate).kind else { return stop(Stop::IllTyped(site)) };
        self.run.has_run_quantifier = true;
        let guards = guards(body);
        let comparisons = guards.iter().flat_map(|guard| comparisons(*guard)).collect();
        let mut is_complete = true;
        let holds = self.search(&Quantifier { body, guards, comparisons }, params, scope, &mut is_complete)?;
        if holds && !is_complete { unrunnable(Hidden::Quantifier, site) } else { Ok(holds) }
    }

    /// Whether the body holds for all the values that are tried for the `unbound` variables.
    fn search(
        &mut self,
        quantifier: &Quantifier<'p>,
        unbound: &'p [VariableId],
        scope: &Scope<'p>,
        is_complete: &mut bool,
    ) -> Step<'p, bool> {
        let Some((&variable, later)) = unbound.split_first() else {
            return self.test(quantifier.body, scope).or_else(|unwind| {
                *is_complete = false;
                unwind.hidden().map(|_| true).ok_or(unwind)
            });
        };
        let candidates = self.candidates(quantifier, unbound, scope)?;
        *is_complete &= candidates.is_complete;
        for value in candidates.values {
            let skipped_before = self.skipped().len();
            match self.check_argument(&value, &self.tree[variable].ty, scope, quantifier.body.span, true) {
                Err(unwind) if matches!(*unwind, Unwind::Stop(Stop::NotAdmitted(_))) => continue,
                outcome => outcome?,
            }
            if self.skipped().len() > skipped_before {
                self.run.skipped.truncate(skipped_before);
                *is_complete = false;
            } else if !self.search(quantifier, later, &scope.with_variable(variable, value), is_complete)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For the first of the unbound variables.
    fn candidates(
        &mut self,
        quantifier: &Quantifier<'p>,
        unbound: &[VariableId],
        scope: &Scope<'p>,
    ) -> Step<'p, Candidates<'p>> {
        let mut ty = &self.tree[unbound[0]].ty;
        while let Type::Refined(_, base, _) | Type::IndexedAt(base, _) = ty {
            ty = base;
        }
        let listed = match self.guarding_collection(quantifier, unbound, scope)? {
            Some(members) => Some(members),
            None => self.enumeration(ty, quantifier.body.span)?,
        };
        if let Some(values) = listed {
            return Ok(Candidates { values: Box::new(values.into_iter()), is_complete: true });
        }
        let Some(ty) = IntegerType::of(ty) else {
            return Ok(Candidates { values: Box::new(std::iter::empty()), is_complete: false });
        };
        let (least, greatest) = ty.range().unzip();
        let lower = self.bound(quantifier, unbound[0], Side::Lower, unbound, &mut Vec::new(), scope)?;
        let upper = self.bound(quantifier, unbound[0], Side::Upper, unbound, &mut Vec::new(), scope)?;
        let is_guarded = lower.is_some() && upper.is_some();
        let (lower, upper) = (tighter(Side::Lower, lower, least), tighter(Side::Upper, upper, greatest));
        let most = if is_guarded { MOST_VALUES } else { 256 };
        let count = lower.as_ref().zip(upper.as_ref()).map(|(lower, upper)| upper.minus(lower).plus(&Integer::ONE));
        let count =
            count.map(|count| count.max(Integer::ZERO)).and_then(|count| count.small()).filter(|count| *count <= most);
        let first = match count {
            Some(_) => lower,
            // As near to zero as the bounds allow.
            None => {
                let highest_start = upper.map(|upper| upper.minus(&(FEW_VALUES - 1).into()));
                tighter(Side::Lower, lower, tighter(Side::Upper, highest_start, Some((-FEW_VALUES / 2).into())))
            }
        };
        let first = first.unwrap_or(Integer::ZERO);
        let values = (0..count.unwrap_or(FEW_VALUES)).map(move |offset| Value::Integer(ty, first.plus(&offset.into())));
        Ok(Candidates { values: Box::new(values), is_complete: count.is_some() })
    }

    /// All the values of a type that has only a few.
    fn enumeration(&mut self, ty: &Type, site: Span) -> Step<'p, Option<Vec<Value<'p>>>> {
        let Type::Class(parent, _) = ty else {
            let booleans = (*ty == Type::Boolean).then(|| vec![Value::Boolean(false), Value::Boolean(true)]);
            return Ok(booleans.or((*ty == Type::Unit).then(|| vec![Value::Unit])));
        };
        let family: Vec<_> = self.tree.classes().filter(|(_, class)| class.linearization.contains(parent)).collect();
        let is_constant = |class: &Class| {
            let has_one_value = match class.kind {
                ClassKind::Trait | ClassKind::Abstract => true,
                ClassKind::Object => class.fields.is_empty(),
                ClassKind::Concrete => class.case && class.fields.is_empty(),
            };
            // A case that fixes a type argument of its parent is not a value of every instance of the type.
            let is_uniform = class
                .parents
                .iter()
                .flat_map(|it| &it.type_args)
                .all(|arg| matches!(arg, Type::Param(_) | Type::Nothing));
            has_one_value && is_uniform && class.closed && class.statements.is_empty() && class.collection().is_none()
        };
        if !family.iter().all(|(_, class)| is_constant(class)) {
            return Ok(None);
        }
        let mut values = Vec::new();
        for (id, _) in
            family.into_iter().filter(|(_, class)| matches!(class.kind, ClassKind::Object | ClassKind::Concrete))
        {
            values.push(self.instantiate(id, Vec::new(), site)?);
        }
        Ok(values.iter().all(Value::is_frozen).then_some(values))
    }

    /// The members of a set, or the keys of a map, that a guard says the first unbound variable is among.
    fn guarding_collection(
        &mut self,
        quantifier: &Quantifier<'p>,
        unbound: &[VariableId],
        scope: &Scope<'p>,
    ) -> Step<'p, Option<Vec<Value<'p>>>> {
        for (guard, _) in quantifier.guards.iter().filter(|(_, truth)| *truth) {
            if let ExprKind::Call(call) = &guard.kind
                && let Some(Intrinsic::Set(SetOperation::Contains) | Intrinsic::Map(MapOperation::Contains)) =
                    self.tree[call.function].annotations.intrinsic
                && let (Some(collection), [member]) = (&call.receiver, &call.args[..])
                && matches!(member.kind, ExprKind::Variable(read) if read == unbound[0])
                && let Some(Value::Set(table) | Value::Map(table)) = self.value_if_closed(collection, unbound, scope)?
            {
                return Ok(Some(table.entries().map(|entry| entry.key().clone()).collect()));
            }
        }
        Ok(None)
    }

    /// The tightest bound that the guards put on a variable, directly or through other unbound variables.
    fn bound(
        &mut self,
        quantifier: &Quantifier<'p>,
        variable: VariableId,
        side: Side,
        unbound: &[VariableId],
        visited: &mut Vec<VariableId>,
        scope: &Scope<'p>,
    ) -> Step<'p, Option<Integer>> {
        visited.push(variable);
        let mut best = None;
        for &Comparison { lesser, greater, gap } in &quantifier.comparisons {
            let (own, other, gap) = if side == Side::Upper { (lesser, greater, -gap) } else { (greater, lesser, gap) };
            if variable_in(own) != Some(variable) {
                continue;
            }
            let limit = match variable_in(other).filter(|next| unbound.contains(next)) {
                Some(next) if visited.contains(&next) => None,
                Some(next) => self.bound(quantifier, next, side, unbound, visited, scope)?,
                None => self.value_if_closed(other, unbound, scope)?.and_then(|value| value.as_integer().cloned()),
            };
            best = tighter(side, best, limit.map(|limit| limit.plus(&gap.into())));
        }
        Ok(best)
    }

    /// `None` if it reads an unbound variable, or fails, as it may outside the guards that come before it.
    fn value_if_closed(
        &mut self,
        expr: &'p Expr,
        unbound: &[VariableId],
        scope: &Scope<'p>,
    ) -> Step<'p, Option<Value<'p>>> {
        let captures = self.facts.captures(expr);
        if unbound.iter().any(|variable| captures.contains(&Capture::Variable(*variable))) {
            return Ok(None);
        }
        match self.eval(expr, scope) {
            Err(unwind) if unwind.is_failure() || unwind.hidden().is_some() => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

fn tighter(side: Side, one: Option<Integer>, other: Option<Integer>) -> Option<Integer> {
    let bounds = one.into_iter().chain(other);
    if side == Side::Lower { bounds.max() } else { bounds.min() }
}

/// The variable that an expression reads, as it is or as a `BigInt`.
fn variable_in(expr: &Expr) -> Option<VariableId> {
    let read = match (&expr.kind, &expr.ty) {
        (ExprKind::Convert(inner), Type::BigInt) => inner,
        _ => expr,
    };
    if let ExprKind::Variable(variable) = read.kind { Some(variable) } else { None }
}

fn guards(body: &Expr) -> Vec<Guard<'_>> {
    let is_true = |expr: &Expr| matches!(expr.kind, ExprKind::Literal(Literal::Boolean(true)));
    let mut found = Vec::new();
    let mut pending = vec![(body, false)];
    while let Some((expr, truth)) = pending.pop() {
        match (&expr.kind, truth) {
            (ExprKind::Operator(Operator::Not, operands), _) => pending.push((&operands[0], !truth)),
            (ExprKind::Operator(Operator::And, operands), true)
            | (ExprKind::Operator(Operator::Or, operands), false) => {
                pending.extend(operands.iter().map(|operand| (operand, truth)));
            }
            (ExprKind::Operator(Operator::Implies, operands), false) => {
                pending.extend([(&operands[0], true), (&operands[1], false)]);
            }
            (ExprKind::If(condition, then, otherwise), false) if is_true(otherwise) => {
                pending.extend([(&**condition, true), (&**then, false)]);
            }
            (ExprKind::If(condition, then, otherwise), false) if is_true(then) => {
                pending.extend([(&**condition, false), (&**otherwise, false)]);
            }
            _ => found.push((expr, truth)),
        }
    }
    found
}

fn comparisons<'p>((guard, truth): Guard<'p>) -> Vec<Comparison<'p>> {
    let ExprKind::Operator(operator, operands) = &guard.kind else { return Vec::new() };
    let [left, right] = &operands[..] else { return Vec::new() };
    let at_most = |lesser, greater, gap| Comparison { lesser, greater, gap };
    match (operator, truth) {
        (Operator::Less, true) | (Operator::GreaterEqual, false) => vec![at_most(left, right, 1)],
        (Operator::LessEqual, true) | (Operator::Greater, false) => vec![at_most(left, right, 0)],
        (Operator::Greater, true) | (Operator::LessEqual, false) => vec![at_most(right, left, 1)],
        (Operator::GreaterEqual, true) | (Operator::Less, false) => vec![at_most(right, left, 0)],
        (Operator::Equal, true) | (Operator::NotEqual, false) => vec![at_most(left, right, 0), at_most(right, left, 0)],
        _ => Vec::new(),
    }
}
