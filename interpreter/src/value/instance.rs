//! Instances of classes, and the record of which class invariants a write may break.
//!
//! An invariant may read state deep inside its instance. Each object that it reads notes the instance as a watcher, so
//! that a write has only those invariants checked again that depend on it.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::{Rc, Weak};

use ferritic_frontend::tree::ClassId;

use super::{Cells, Scope, Value};
use crate::facts::{Layout, Slot};
use crate::integer::Integer;

pub struct Instance<'p> {
    pub(crate) layout: Rc<Layout<'p>>,
    /// The constructor parameters and the stored members of the class and its ancestors, as the layout places them.
    pub(crate) slots: RefCell<Cells<'p>>,
    /// Whether its constructor has ended.
    pub(crate) is_built: Cell<bool>,
    pub(crate) is_frozen: Cell<bool>,
    /// Whether something that its invariant reads was written to since the invariant was checked.
    pub(crate) is_suspect: Cell<bool>,
    pub(crate) watchers: Watchers<'p>,
    /// Of a frozen instance: its size as a measure, without and with what its type parameters hold.
    pub(crate) sizes: OnceCell<Box<[OnceCell<Integer>; 2]>>,
    /// It is kept only if the program has nested objects that run code.
    pub(crate) birth: OnceCell<Box<Birth<'p>>>,
}

/// Which instance this is, or is a copy of, and where it was made.
#[derive(Clone)]
pub struct Birth<'p> {
    /// No call and no other instance has the same.
    pub id: u64,
    /// Empty unless its class is nested.
    pub scope: Scope<'p>,
}

impl<'p> Instance<'p> {
    /// An instance whose constructor has not started.
    pub(crate) fn blank(layout: Rc<Layout<'p>>) -> Rc<Instance<'p>> {
        let initial = |slot: &Slot| if slot.is_lazy() { Value::Unforced } else { Value::default_of(slot.ty) };
        Rc::new(Instance {
            slots: Cells::new(layout.slots.iter().map(initial).collect()).into(),
            layout,
            is_built: false.into(),
            is_frozen: false.into(),
            is_suspect: false.into(),
            watchers: Watchers::default(),
            sizes: OnceCell::new(),
            birth: OnceCell::new(),
        })
    }

    pub(crate) fn class(&self) -> ClassId {
        self.layout.class
    }

    pub(crate) fn get(&self, slot: usize) -> Value<'p> {
        self.slots.borrow()[slot].clone()
    }

    pub(crate) fn set(&self, slot: usize, value: Value<'p>) {
        self.slots.borrow_mut()[slot] = value;
    }

    pub(crate) fn finish(&self) {
        self.is_built.set(true);
        self.is_frozen.set(!self.layout.has_variables && self.slots.borrow().iter().all(Value::is_frozen));
    }
}

/// The instances whose invariants have read an object.
#[derive(Default)]
pub struct Watchers<'p>(RefCell<Vec<Weak<Instance<'p>>>>);

impl<'p> Watchers<'p> {
    pub(crate) fn add(&self, watcher: &Rc<Instance<'p>>) {
        let mut watchers = self.0.borrow_mut();
        if watchers.last().is_some_and(|last| last.as_ptr() == Rc::as_ptr(watcher)) {
            return;
        }
        if watchers.len() == watchers.capacity() {
            watchers.retain(|watcher| watcher.strong_count() > 0);
            watchers.sort_unstable_by_key(Weak::as_ptr);
            watchers.dedup_by_key(|watcher| watcher.as_ptr());
            // Room for as many again keeps the tidying rare.
            let count = watchers.len();
            watchers.reserve(count);
        }
        watchers.push(Rc::downgrade(watcher));
    }

    /// Those that are still alive. Each adds itself again when its invariant is checked.
    pub(crate) fn take(&self) -> impl Iterator<Item = Rc<Instance<'p>>> + use<'p> {
        self.0.take().into_iter().filter_map(|watcher| watcher.upgrade())
    }
}
