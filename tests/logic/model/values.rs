//! Values, and when two of them are equal.

use std::rc::Rc;

use super::{Model, Run, Stop};
use crate::syntax::Constructor;

/// The derived equality serves values that hold no function. [`Model::equal`] serves all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Unit,
    Bool(bool),
    Int(i64),
    Pair(Rc<[Value; 2]>),
    Side(usize, Rc<Value>),
    /// Sorted, with no element twice.
    Set(Vec<Value>),
    Data(Constructor, Vec<Value>),
    Function(Rc<Function>),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Function {
    pub tag: Tag,
    /// Each argument in its domain, with the result.
    pub results: Vec<(Value, Value)>,
}

/// What tells apart two functions that have the same results.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tag {
    /// A function that a quantifier supposes, and that the claim does not build.
    Table(usize),
    /// `fun (x) => x`
    Identity,
    /// `fun (x) => c`
    Constant(Value),
    /// `fun (x) => g(x)`, with as much of `g` as the reading sees.
    Forward(usize),
    /// Any other lambda. Its shape depends on how code is simplified, which the meaning does not fix.
    Unsettled,
}

impl Value {
    pub fn function(tag: Tag, results: Vec<(Value, Value)>) -> Value {
        Value::Function(Rc::new(Function { tag, results }))
    }

    pub fn apply(&self, argument: &Value) -> Run<Value> {
        let Value::Function(function) = self else { return Err(Stop::Fails) };
        function.result(argument).cloned().ok_or(Stop::Fails)
    }
}

impl Function {
    pub fn result(&self, argument: &Value) -> Option<&Value> {
        self.results.iter().find(|(given, _)| given == argument).map(|(_, result)| result)
    }

    pub fn is_table(&self) -> bool {
        matches!(self.tag, Tag::Table(_))
    }
}

impl Model {
    pub(super) fn equal(&mut self, left: &Value, right: &Value) -> Run<bool> {
        match (left, right) {
            (Value::Function(left), Value::Function(right)) => self.equal_functions(left, right),
            (Value::Data(Constructor::Sink, left), Value::Data(Constructor::Sink, right)) => {
                self.equal(&left[0], &right[0])
            }
            _ => Ok(left == right),
        }
    }

    fn equal_functions(&mut self, left: &Rc<Function>, right: &Rc<Function>) -> Run<bool> {
        self.compares_functions = true;
        if Rc::ptr_eq(left, right) {
            return Ok(true);
        }
        if left.results.iter().any(|(argument, result)| right.result(argument).is_some_and(|other| other != result)) {
            return Ok(false);
        }
        let has_table = left.is_table() || right.is_table();
        let is_unsettled = left.tag == Tag::Unsettled || right.tag == Tag::Unsettled;
        // A table stands also for those that extend it to a larger domain.
        let may_extend = left.results != right.results && (has_table || matches!(left.tag, Tag::Forward(_)));
        if may_extend || (is_unsettled && !has_table) { Err(Stop::Open) } else { Ok(left.tag == right.tag) }
    }
}
