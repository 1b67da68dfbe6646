//! A sketch that starts as a map of the registers in use, and switches to the array when it fills.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};

use axprof::Keys;

use crate::{Sketch, estimate_from, register_and_rank, register_count};

/// An entry of the map takes at most about this many bytes, where the array takes one.
const ENTRY_BYTES: usize = 32;

/// The same estimate as [`Sketch::estimate`], in less time and memory when there are few items.
pub fn estimate(keys: &Keys, k: u32, seed: u64) -> Result<f64, String> {
    let most_entries = register_count(k)? / ENTRY_BYTES;
    let mut ranks = HashMap::<usize, u8, BuildHasherDefault<DefaultHasher>>::default();
    for position in 0..keys.len() {
        if ranks.len() >= most_entries {
            let mut sketch = Sketch::new(k)?;
            ranks.into_iter().for_each(|(register, rank)| sketch.registers[register] = rank);
            keys.for_each_hash(position..keys.len(), seed, |hash| sketch.insert(hash));
            return Ok(sketch.estimate());
        }
        let (register, rank) = register_and_rank(keys.hash(position, seed), k);
        let highest = ranks.entry(register).or_insert(0);
        *highest = rank.max(*highest);
    }
    Ok(estimate_from(ranks.into_values(), k))
}
