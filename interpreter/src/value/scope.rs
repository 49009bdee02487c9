//! What the names in a piece of code stand for.
//!
//! A scope is a persistent list, innermost binding first. A lambda keeps the scope in which it was made, and so shares
//! each `var` with the code around it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use ferritic_frontend::tree::{FunctionId, Statement, VariableId};
use ferritic_source::Span;

use super::Value;
use super::release::release;
use crate::facts::Capture;
use crate::integer::Integer;
use crate::memory::Allocation;

#[derive(Clone, Default)]
pub struct Scope<'p>(Option<Rc<Node<'p>>>);

struct Node<'p> {
    binding: Binding<'p>,
    outer: Scope<'p>,
    _allocation: Allocation,
}

pub enum Binding<'p> {
    Variable(VariableId, RefCell<Value<'p>>),
    This(Value<'p>),
    /// A local `lazy val`.
    Lazy(FunctionId, RefCell<Value<'p>>),
    /// The local functions among the statements of a block. They see all that is bound outside this.
    Functions(&'p [Statement]),
    /// The start of the body of a function.
    Frame(Box<Frame>),
    /// The start of one run of a lambda or one round of a loop, with a number as in [`Frame::id`]. It is bound only if
    /// the program has nested objects that run code.
    Round(Span, u64),
    /// Copies of what the function's `old` expressions read, from the time of the call.
    Old(Vec<(Capture, Value<'p>)>),
    /// The start of code in which arithmetic wraps around.
    Wrapping,
}

/// One call of a function.
pub struct Frame {
    /// Tells it from every other call of the run, so that a `return` finds it.
    pub id: u64,
    pub function: FunctionId,
    /// The call.
    pub site: Span,
    /// Whether the run was asked to make this call, so that its preconditions are assumptions.
    pub is_entry: bool,
    /// The measure of the call in the same recursion from which this one was made.
    pub caller_measure: Option<Rc<[Integer]>>,
    /// Set when the body reaches its `decreases`.
    pub measure: OnceCell<Rc<[Integer]>>,
    /// How many writes the run had made before this call.
    pub writes_before: u64,
}

impl<'p> Scope<'p> {
    pub fn with(&self, binding: Binding<'p>) -> Scope<'p> {
        Scope(Some(Rc::new(Node { binding, outer: self.clone(), _allocation: Allocation::of(0) })))
    }

    pub fn with_variable(&self, variable: VariableId, value: Value<'p>) -> Scope<'p> {
        self.with(Binding::Variable(variable, value.into()))
    }

    /// Hides what a name stands for with another value.
    pub fn with_captured(&self, capture: Capture, value: Value<'p>) -> Scope<'p> {
        match capture {
            Capture::Variable(variable) => self.with_variable(variable, value),
            Capture::This => self.with(Binding::This(value)),
        }
    }

    fn nodes(&self) -> impl Iterator<Item = &Rc<Node<'p>>> {
        std::iter::successors(self.0.as_ref(), |node| node.outer.0.as_ref())
    }

    pub fn bindings(&self) -> impl Iterator<Item = &Binding<'p>> {
        self.nodes().map(|node| &node.binding)
    }

    pub fn variable(&self, wanted: VariableId) -> Option<&RefCell<Value<'p>>> {
        self.bindings().find_map(|binding| {
            if let Binding::Variable(variable, cell) = binding { (*variable == wanted).then_some(cell) } else { None }
        })
    }

    pub fn lazy(&self, wanted: FunctionId) -> Option<&RefCell<Value<'p>>> {
        self.bindings().find_map(|binding| {
            if let Binding::Lazy(function, cell) = binding { (*function == wanted).then_some(cell) } else { None }
        })
    }

    pub fn this(&self) -> Option<&Value<'p>> {
        self.bindings().find_map(|binding| if let Binding::This(this) = binding { Some(this) } else { None })
    }

    pub fn captured(&self, capture: Capture) -> Option<Value<'p>> {
        match capture {
            Capture::Variable(variable) => self.variable(variable).map(|cell| cell.borrow().clone()),
            Capture::This => self.this().cloned(),
        }
    }

    /// The calls of the functions around the code, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.bindings().filter_map(|binding| if let Binding::Frame(frame) = binding { Some(&**frame) } else { None })
    }

    /// The scope that the body of a local function sees.
    pub fn of_function(&self, function: FunctionId) -> Option<Scope<'p>> {
        let is_it = |statement: &Statement| matches!(statement, Statement::Function(defined) if *defined == function);
        let defines_it =
            |node: &&Rc<Node<'p>>| matches!(node.binding, Binding::Functions(block) if block.iter().any(is_it));
        self.nodes().find(defines_it).map(|node| Scope(Some(node.clone())))
    }

    pub(super) fn hand_over(&mut self, pending: &mut Vec<Value<'p>>) {
        let mut next = self.0.take();
        while let Some(Node { binding, mut outer, .. }) = next.and_then(Rc::into_inner) {
            next = outer.0.take();
            let mut add = |value: Value<'p>| pending.extend(value.address().map(|_| value));
            match binding {
                Binding::Variable(_, cell) | Binding::Lazy(_, cell) => add(cell.into_inner()),
                Binding::This(this) => add(this),
                Binding::Old(copies) => copies.into_iter().for_each(|(_, copy)| add(copy)),
                Binding::Functions(_) | Binding::Frame(_) | Binding::Round(..) | Binding::Wrapping => {}
            }
        }
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        if self.0.as_ref().is_some_and(|node| Rc::strong_count(node) == 1) {
            let mut pending = Vec::new();
            self.hand_over(&mut pending);
            release(pending);
        }
    }
}
