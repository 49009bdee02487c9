//! Structural equality of values, which is what `==` means in the core.
//!
//! Sets, bags and maps are equal whatever the order of their entries. Closures are compared by their
//! [shapes](crate::lambda_shape) and what they capture, which may leave the answer open. Comparing costs fuel, since
//! values may be very large.

use super::env::{Closure, Code};
use super::machine::Machine;
use super::stop::{Hidden, Stop};
use super::value::{ArrayValue, Value};
use crate::lambda_shape::{SplitCode, is_flat, lambda_shape};
use crate::syntax::{Term, TermKind};

impl Machine<'_> {
    pub fn equal(&mut self, left: &Value, right: &Value) -> Result<bool, Stop> {
        let is_equal = self.deeper(|this| this.equal_by_form(left, right))?;
        // Two closures that capture different functions may still be one value.
        if !is_equal && self.compares_captures && matches!(left, Value::Table(_) | Value::Closure(_)) {
            return Err(Stop::Unrunnable(Hidden::FunctionEquality));
        }
        Ok(is_equal)
    }

    fn equal_by_form(&mut self, left: &Value, right: &Value) -> Result<bool, Stop> {
        match left {
            Value::Literal(left) if let Value::Literal(right) = right => Ok(left == right),
            Value::Tuple(left) if let Value::Tuple(right) = right => self.all_equal(left, right),
            Value::Inject(left_side, left) if let Value::Inject(right_side, right) = right => {
                Ok(left_side == right_side && self.equal(left, right)?)
            }
            Value::Data(_, left_constructor, left) if let Value::Data(_, right_constructor, right) = right => {
                Ok(left_constructor == right_constructor && self.all_equal(left, right)?)
            }
            Value::Set(left) if let Value::Set(right) = right => {
                Ok(left.len() == right.len() && self.is_subset(left, right)?)
            }
            Value::Bag(left) if let Value::Bag(right) = right => {
                self.equal_entries(left, right, |_, left_count, right_count| Ok(left_count == right_count))
            }
            Value::Map(left) if let Value::Map(right) = right => self.equal_entries(left, right, Self::equal),
            Value::Array(left) if let Value::Array(right) = right => self.equal_arrays(left, right),
            Value::Abstract(left) if let Value::Abstract(right) = right => Ok(left == right),
            Value::Table(left) if let Value::Table(right) = right => Ok(left.identity == right.identity),
            Value::Closure(left) if let Value::Closure(right) = right => self.equal_closures(left, right),
            // `right` has another form.
            Value::Literal(_) | Value::Tuple(_) | Value::Inject(..) | Value::Data(..) | Value::Abstract(_) => Ok(false),
            Value::Set(_) | Value::Bag(_) | Value::Map(_) | Value::Array(_) => Ok(false),
            Value::Table(_) | Value::Closure(_) => Ok(false),
        }
    }

    pub fn all_equal(&mut self, left: &[Value], right: &[Value]) -> Result<bool, Stop> {
        for (left, right) in left.iter().zip(right) {
            if !self.equal(left, right)? {
                return Ok(false);
            }
        }
        Ok(left.len() == right.len())
    }

    fn equal_entries<T>(
        &mut self,
        left: &[(Value, T)],
        right: &[(Value, T)],
        equal: impl Fn(&mut Self, &T, &T) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        for (key, value) in left {
            let Some(other) = self.entry(right, key)? else { return Ok(false) };
            if !equal(self, value, other)? {
                return Ok(false);
            }
        }
        Ok(left.len() == right.len())
    }

    /// Compares at each index that either array lists, and at one index that neither does, which stands for the rest.
    fn equal_arrays(&mut self, left: &ArrayValue, right: &ArrayValue) -> Result<bool, Stop> {
        if left.length != right.length {
            return Ok(false);
        }
        let listed = left.entries.keys().chain(right.entries.keys()).copied();
        let unlisted = (0..).find(|at| !left.entries.contains_key(at) && !right.entries.contains_key(at));
        let indices: Vec<u32> = listed.chain(unlisted).filter(|at| *at < left.length).collect();
        let elements =
            |array: &ArrayValue| -> Vec<Value> { indices.iter().filter_map(|at| array.get(*at).cloned()).collect() };
        self.all_equal(&elements(left), &elements(right))
    }

    fn equal_closures(&mut self, left: &Closure, right: &Closure) -> Result<bool, Stop> {
        let (left_code, right_code) = (self.code_as_term(&left.code), self.code_as_term(&right.code));
        let SplitCode { shape: left_shape, holes: left_holes, .. } = lambda_shape(self.program, &left_code);
        let SplitCode { shape: right_shape, holes: right_holes, .. } = lambda_shape(self.program, &right_code);
        // A run does not keep the types that a closure reads.
        if self.program.reads_types(&left_code) || self.program.reads_types(&right_code) {
            return Err(Stop::Unrunnable(Hidden::FunctionEquality));
        }
        // The code or the values that differ may be erasable arguments, which are no part of the closure.
        let has_tag = !self.captures_erasable_params(&left_holes, left)?
            && !self.captures_erasable_params(&right_holes, right)?;
        let differ = if has_tag && is_flat(&left_shape) && is_flat(&right_shape) {
            Ok(false)
        } else {
            Err(Stop::Unrunnable(Hidden::FunctionEquality))
        };
        if left_shape != right_shape {
            return differ;
        }
        let left_values = self.eval_holes(&left_holes, left)?;
        let right_values = self.eval_holes(&right_holes, right)?;
        let outer = std::mem::replace(&mut self.compares_captures, true);
        let are_equal = self.all_equal(&left_values, &right_values);
        self.compares_captures = outer;
        if are_equal? { Ok(true) } else { differ }
    }

    fn captures_erasable_params(&mut self, holes: &[Term], closure: &Closure) -> Result<bool, Stop> {
        let variables: Vec<Term> = holes.iter().filter(|hole| hole.as_var().is_some()).cloned().collect();
        Ok(self.eval_holes(&variables, closure)?.iter().any(has_erasable_params))
    }

    /// The program has not asked for these values, so a failure on the way to them is not the program's fault.
    fn eval_holes(&mut self, holes: &[Term], closure: &Closure) -> Result<Vec<Value>, Stop> {
        let values = self.eval_all(holes, &closure.env);
        if let Err(Stop::Failed(_)) = values { Err(Stop::Excluded) } else { values }
    }

    /// A term that has all that tells this code from other code. It is only compared, and need not be well typed.
    fn code_as_term(&self, code: &Code) -> Term {
        match code {
            Code::Term(term) => term.clone(),
            Code::Recursor(term, number) => Term::int(number.clone(), term.span()).equals(term.clone()),
            Code::Named { group, at, .. } => {
                let function = &group.functions[*at];
                let name = Term::var(function.name, function.span);
                let is_top_level = self.program.function(function.name).is_some();
                if is_top_level { name } else { Term::new(TermKind::Fix(group.clone(), name), function.span) }
            }
        }
    }
}

fn has_erasable_params(value: &Value) -> bool {
    matches!(value, Value::Closure(closure)
        if matches!(&closure.code, Code::Named { group, at, .. } if !group.functions[*at].erasable.is_empty()))
}
