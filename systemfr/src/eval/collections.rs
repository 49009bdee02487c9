//! The operations on sets, bags and maps.
//!
//! Values have no order and no hash, since comparing two of them may take evaluation. So a collection is a plain list,
//! and finding something in it compares with each entry in turn. The collections of counterexamples are small.

use num_bigint::BigInt;
use num_traits::Signed;

use super::machine::Machine;
use super::stop::Stop;
use super::value::Value;

/// The entries of a [`Value::Bag`].
type Counts = [(Value, BigInt)];

impl Machine<'_> {
    fn position<'v>(
        &mut self,
        among: impl IntoIterator<Item = &'v Value>,
        wanted: &Value,
    ) -> Result<Option<usize>, Stop> {
        for (at, candidate) in among.into_iter().enumerate() {
            if self.equal(candidate, wanted)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    pub fn contains(&mut self, set: &[Value], element: &Value) -> Result<bool, Stop> {
        Ok(self.position(set, element)?.is_some())
    }

    pub fn is_subset(&mut self, left: &[Value], right: &[Value]) -> Result<bool, Stop> {
        for element in left {
            if !self.contains(right, element)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `more` may have an element twice.
    pub fn set_union(&mut self, set: &[Value], more: &[Value]) -> Result<Value, Stop> {
        let mut elements = set.to_vec();
        for element in more {
            if !self.contains(&elements, element)? {
                elements.push(element.clone());
            }
        }
        Ok(Value::Set(elements.into()))
    }

    pub fn set_intersection(&mut self, set: &[Value], other: &[Value]) -> Result<Value, Stop> {
        self.filter_set(set, |this, element| this.contains(other, element))
    }

    pub fn set_difference(&mut self, set: &[Value], other: &[Value]) -> Result<Value, Stop> {
        self.filter_set(set, |this, element| Ok(!this.contains(other, element)?))
    }

    fn filter_set(
        &mut self,
        set: &[Value],
        keep: impl Fn(&mut Self, &Value) -> Result<bool, Stop>,
    ) -> Result<Value, Stop> {
        let mut kept = Vec::new();
        for element in set {
            if keep(self, element)? {
                kept.push(element.clone());
            }
        }
        Ok(Value::Set(kept.into()))
    }

    /// What a map or a bag has for a key.
    pub fn entry<'v, T>(&mut self, entries: &'v [(Value, T)], key: &Value) -> Result<Option<&'v T>, Stop> {
        let found = self.position(entries.iter().map(|(key, _)| key), key)?;
        Ok(found.map(|at| &entries[at].1))
    }

    pub fn bag_count(&mut self, bag: &Counts, element: &Value) -> Result<BigInt, Stop> {
        Ok(self.entry(bag, element)?.cloned().unwrap_or_default())
    }

    /// The bag in which the count of each element is `combine` of its counts in two others, or zero if that is less.
    pub fn combine_bags(
        &mut self,
        left: &Counts,
        right: &Counts,
        combine: fn(BigInt, BigInt) -> BigInt,
    ) -> Result<Value, Stop> {
        let mut entries: Vec<(Value, BigInt)> = Vec::new();
        for (element, _) in left.iter().chain(right) {
            let count = combine(self.bag_count(left, element)?, self.bag_count(right, element)?);
            if count.is_positive() && self.entry(&entries, element)?.is_none() {
                entries.push((element.clone(), count));
            }
        }
        Ok(Value::Bag(entries.into()))
    }

    /// Where both maps have a key, the second wins.
    pub fn map_union(&mut self, first: &[(Value, Value)], second: &[(Value, Value)]) -> Result<Value, Stop> {
        let mut entries = Vec::new();
        for (key, value) in first {
            if self.entry(second, key)?.is_none() {
                entries.push((key.clone(), value.clone()));
            }
        }
        entries.extend_from_slice(second);
        Ok(Value::Map(entries.into()))
    }

    pub fn map_removed(&mut self, map: &[(Value, Value)], key: &Value) -> Result<Value, Stop> {
        let mut entries = map.to_vec();
        if let Some(at) = self.position(map.iter().map(|(key, _)| key), key)? {
            entries.remove(at);
        }
        Ok(Value::Map(entries.into()))
    }
}
