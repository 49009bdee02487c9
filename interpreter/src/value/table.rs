//! The immutable table behind sets, bags and maps. A changed copy shares all but a few nodes with the original.
//!
//! Like Scala's own collections, a table of up to four entries is a list that is searched with `==` alone, and a larger
//! one also uses hash codes. That shows where a class overrides only one of `equals` and `hashCode`.

use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::{Cells, Value};

const MOST_WITHOUT_HASHING: usize = 4;

/// A key and its value.
#[derive(Clone)]
pub struct Entry<'p>(Rc<Cells<'p>>);

impl<'p> Entry<'p> {
    pub fn new(key: Value<'p>, value: Value<'p>) -> Entry<'p> {
        Entry(Rc::new(Cells::new(vec![key, value])))
    }

    pub fn key(&self) -> &Value<'p> {
        &self.0[0]
    }

    pub fn value(&self) -> &Value<'p> {
        &self.0[1]
    }
}

#[derive(Clone, Default)]
pub struct Table<'p> {
    /// By the hash codes of the keys. Without hashing, all entries are under 0, in the order in which they were added.
    buckets: RedBlackTreeMap<i32, Vec<Entry<'p>>>,
    count: usize,
    is_hashed: bool,
    has_held_state: bool,
}

impl<'p> Table<'p> {
    pub(crate) fn hashed() -> Table<'p> {
        Table { is_hashed: true, ..Table::default() }
    }

    pub(crate) fn cleared(&self) -> Table<'p> {
        Table { is_hashed: self.is_hashed, ..Table::default() }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn is_hashed(&self) -> bool {
        self.is_hashed
    }

    pub(crate) fn needs_hashing(&self) -> bool {
        !self.is_hashed && self.count > MOST_WITHOUT_HASHING
    }

    pub(crate) fn is_frozen(&self) -> bool {
        !self.has_held_state
    }

    pub(crate) fn bucket(&self, hash: i32) -> &[Entry<'p>] {
        self.buckets.get(&hash).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry<'p>> {
        self.buckets.values().flatten()
    }

    /// Each entry with its hash code and its position in that bucket.
    pub(crate) fn placed_entries(&self) -> impl Iterator<Item = (i32, usize, &Entry<'p>)> {
        self.buckets.iter().flat_map(|(hash, bucket)| bucket.iter().enumerate().map(|(at, entry)| (*hash, at, entry)))
    }

    /// Puts an entry at a position of a bucket, or at its end.
    pub(crate) fn put(&mut self, hash: i32, position: Option<usize>, entry: Entry<'p>) {
        self.has_held_state |= !entry.key().is_frozen() || !entry.value().is_frozen();
        let mut bucket = self.bucket(hash).to_vec();
        match position {
            Some(position) => bucket[position] = entry,
            None => {
                bucket.push(entry);
                self.count += 1;
            }
        }
        self.buckets.insert_mut(hash, bucket);
    }

    pub(crate) fn remove(&mut self, hash: i32, position: usize) {
        let mut bucket = self.bucket(hash).to_vec();
        bucket.remove(position);
        self.count -= 1;
        if bucket.is_empty() {
            self.buckets.remove_mut(&hash);
        } else {
            self.buckets.insert_mut(hash, bucket);
        }
    }

    /// Which nodes other tables share cannot be seen from here, so a large table drops its entries itself. Tables that
    /// are nested in large tables are then dropped by recursion, on a stack that grows.
    pub(super) fn hand_over(self, pending: &mut Vec<Value<'p>>) {
        if self.is_hashed {
            stacker::maybe_grow(64 << 10, 1 << 20, || drop(self));
        } else {
            pending.extend(self.entries().flat_map(|entry| entry.0.iter().cloned()));
        }
    }
}
