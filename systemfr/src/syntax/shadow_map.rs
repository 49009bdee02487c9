//! A map from variables that follows a walk in and out of binders.
//!
//! Entering a binder shadows whatever its variable meant, and leaving it brings that back. Substitution, free variables
//! and the normal forms all keep one while they walk a term.

use rustc_hash::FxHashMap;

use super::Var;

#[derive(Clone, Debug)]
pub(super) struct ShadowMap<T> {
    entries: FxHashMap<Var, T>,
    /// For each binder that has been entered and not left, its variable and the entry that it shadows.
    shadowed: Vec<(Var, Option<T>)>,
}

impl<T> Default for ShadowMap<T> {
    fn default() -> Self {
        ShadowMap { entries: FxHashMap::default(), shadowed: Vec::new() }
    }
}

impl<T> ShadowMap<T> {
    pub fn get(&self, var: Var) -> Option<&T> {
        self.entries.get(&var)
    }

    pub fn contains(&self, var: Var) -> bool {
        self.entries.contains_key(&var)
    }

    /// Adds an entry that belongs to no binder, and so is never left.
    pub fn insert(&mut self, var: Var, value: T) {
        self.entries.insert(var, value);
    }

    /// How many binders have been entered and not left.
    pub fn depth(&self) -> u32 {
        self.shadowed.len() as u32
    }

    pub fn enter(&mut self, var: Var, value: T) {
        let before = self.entries.insert(var, value);
        self.shadowed.push((var, before));
    }

    /// Leaves the last `count` binders.
    pub fn leave(&mut self, count: usize) {
        for (var, before) in self.shadowed.drain(self.shadowed.len() - count..).rev() {
            match before {
                Some(before) => self.entries.insert(var, before),
                None => self.entries.remove(&var),
            };
        }
    }
}
