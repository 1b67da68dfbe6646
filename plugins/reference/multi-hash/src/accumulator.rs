//! The fully associative accumulator table (sections 5.2 and 5.4.1).

use axprof::Choice;
use rustc_hash::FxHashMap;

use crate::trace::Tuple;

/// Which replaceable entry gives way once no entry is empty. The paper leaves this open.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Choice)]
pub enum Replacement {
    /// The first in the table.
    First,
    /// The one with the lowest count in this interval, and of those the first.
    Coldest,
}

/// An entry is replaceable while its count is under the threshold, as only a retained one's can be.
pub(crate) struct Accumulator {
    entries: Vec<(Tuple, u32)>,
    /// Stands in for the hardware's parallel tag match. A pair hashes much faster than an array.
    slots: FxHashMap<(u64, u64), usize>,
    capacity: usize,
    threshold: u32,
    replacement: Replacement,
    /// Set once no entry is empty or replaceable, which lasts for the rest of the interval.
    closed: bool,
}

impl Accumulator {
    pub fn new(capacity: usize, threshold: u32, replacement: Replacement) -> Self {
        // Room for twice the entries keeps evictions from ever growing the map.
        let slots = FxHashMap::with_capacity_and_hasher(2 * capacity, Default::default());
        let entries = Vec::with_capacity(capacity);
        Self { entries, slots, capacity, threshold, replacement, closed: false }
    }

    /// The tuple's counter, if it has an entry.
    #[inline]
    pub fn counter(&mut self, tuple: Tuple) -> Option<&mut u32> {
        self.slots.get(&tuple.into()).map(|&slot| &mut self.entries[slot].1)
    }

    /// Gives the tuple an entry that starts at the threshold, if any is to be had.
    pub fn promote(&mut self, tuple: Tuple) -> bool {
        let entry = (tuple, self.threshold);
        if self.entries.len() < self.capacity {
            self.slots.insert(tuple.into(), self.entries.len());
            self.entries.push(entry);
        } else if let Some(slot) = self.victim() {
            let (evicted, _) = std::mem::replace(&mut self.entries[slot], entry);
            self.slots.remove(&evicted.into());
            self.slots.insert(tuple.into(), slot);
        } else {
            self.closed = true;
        }
        !self.closed
    }

    fn victim(&self) -> Option<usize> {
        if self.closed {
            return None;
        }
        let counts = self.entries.iter().map(|&(_, count)| count).zip(0..);
        let mut replaceable = counts.filter(|&(count, _)| count < self.threshold);
        let victim = match self.replacement {
            Replacement::First => replaceable.next(),
            Replacement::Coldest => replaceable.min(),
        };
        victim.map(|(_, slot)| slot)
    }

    /// The entries in use.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The entries that have reached the threshold.
    pub fn candidates(&self) -> impl Iterator<Item = (Tuple, u32)> {
        self.entries.iter().copied().filter(|&(_, count)| count >= self.threshold)
    }

    /// Empties the table. With `retaining`, the candidates stay, in order and at a count of 0.
    pub fn flush(&mut self, retaining: bool) {
        self.entries.retain_mut(|(_, count)| retaining && std::mem::take(count) >= self.threshold);
        self.slots.clear();
        self.slots.extend(self.entries.iter().map(|&(tuple, _)| tuple.into()).zip(0..));
        self.closed = false;
    }
}
