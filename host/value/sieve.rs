//! The distinct items of a long list of whole numbers that seldom repeat, with no index of them all.
//!
//! Each item marks one of many 2-bit cells. An item that has its cell to itself occurs once, so only
//! the few others need a table. The cells take a quarter of an index's memory, and no access to them
//! waits for another.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::index::hash_of;
use super::{List, NumberSlice, Packing};

/// A shorter list's index stays in the processor's cache.
const LEAST_ITEMS: usize = 2048;

/// With at least this many, about one distinct item in 16 shares its cell.
const CELLS_PER_ITEM: usize = 16;

/// The lower bit of each cell, which says that an item fell there. The upper says that another did.
const MARKED: u64 = 0x5555_5555_5555_5555;

impl List {
    /// The distinct items in order of first appearance, or `None` if an index is the better way.
    pub(crate) fn sifted_uniques(&self) -> Option<Self> {
        let Packing::Numbers(NumberSlice::Ints(items)) = self.packing() else { return None };
        if items.len() < LEAST_ITEMS {
            return None;
        }
        let bits = (items.len() * CELLS_PER_ITEM).next_power_of_two().ilog2();
        // Multiply-shift hashing (Dietzfelbinger et al.). No result depends on the random factor.
        let factor = hash_of(bits) | 1;
        let cell = |item: i64| {
            let cell = ((item as u64).wrapping_mul(factor) >> (64 - bits)) as usize;
            (cell / 32, 1_u64 << (cell % 32 * 2))
        };

        let mut words = vec![0_u64; 1 << (bits - 5)];
        for (word, bit) in items.iter().map(|&item| cell(item)) {
            words[word] |= (words[word] & bit) << 1 | bit;
        }
        let marked: usize = words.iter().map(|word| (word & MARKED).count_ones() as usize).sum();
        if marked < items.len() / 4 * 3 {
            return None;
        }

        // Overwriting the position of an item that is alone beats a branch that cannot be predicted.
        let (mut shared, mut count) = (vec![0_u32; 2 * (items.len() - marked) + 1], 0);
        for (position, (word, bit)) in items.iter().map(|&item| cell(item)).enumerate() {
            shared[count] = position as u32;
            count += usize::from(words[word] & bit << 1 != 0);
        }
        shared.truncate(count);
        let mut seen = HashSet::with_capacity_and_hasher(count, RandomState::default());
        shared.retain(|&position| !seen.insert(items[position as usize]));
        if shared.is_empty() {
            return Some(self.clone());
        }
        let mut repeats = shared.into_iter().peekable();
        Some(self.select((0..items.len()).filter(|&at| repeats.next_if_eq(&(at as u32)).is_none())))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::value::Numbers;

    #[test]
    fn the_sieve_keeps_the_first_of_each_item() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for choices in [20_000, 1_000_000, u64::MAX] {
            let mut pick = || ChaCha8Rng::seed_from_u64(random.random_range(0..choices)).random();
            let items: Vec<i64> = (0..5000).map(|_| pick()).collect();
            let mut seen = HashSet::new();
            let firsts = items.iter().copied().filter(|&item| seen.insert(item)).collect();
            let sifted = List::from(Numbers::Ints(items)).sifted_uniques();
            assert!(sifted == Some(Numbers::Ints(firsts).into()), "{choices}");
        }
    }
}
