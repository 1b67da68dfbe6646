//! Reservoir sampling: Algorithm R in Vitter (1985).

use axprof::{Keys, Rng};

/// Keeps a uniform sample of a stream, in one pass.
#[axprof::plugin(spec = "../../../specs/reservoir.axspec")]
pub fn reservoir(
    input: &Keys,
    /// How many items to keep.
    #[default(100)]
    size: usize,
    /// Whether memory is taken only for items that come, rather than for `size` at the start.
    #[default(true)]
    lazy: bool,
    rng: &mut Rng,
) -> Keys {
    let room = if lazy { Vec::new() } else { Vec::with_capacity(size) };
    sample_keys(input, room, size, |seen| rng.index(seen))
}

/// Fills the empty `reservoir` with the first `size` items. Item number i after those, counting
/// from 1, replaces the one at position `slot(i)`, if there is one. The sample is uniform when
/// `slot(i)` is uniform below i.
pub fn sample<T>(
    mut stream: impl Iterator<Item = T>,
    mut reservoir: Vec<T>,
    size: usize,
    mut slot: impl FnMut(usize) -> usize,
) -> Vec<T> {
    reservoir.extend(stream.by_ref().take(size));
    for (item, seen) in stream.zip(reservoir.len() + 1..) {
        if let Some(kept) = reservoir.get_mut(slot(seen)) {
            *kept = item;
        }
    }
    reservoir
}

/// A [`sample`] of keys. The reservoir holds their positions, so long words cost no more.
pub fn sample_keys(
    keys: &Keys,
    room: Vec<usize>,
    size: usize,
    slot: impl FnMut(usize) -> usize,
) -> Keys {
    let positions = sample(0..keys.len(), room, size, slot);
    axprof::unmetered(|| keys.select(&positions))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn all_possible_draws_give_every_subset_equally_often() {
        let mut subsets = BTreeMap::new();
        for mut draws in 0..3 * 4 * 5 {
            let mut kept = sample(0..5, Vec::new(), 2, |seen| {
                let slot = draws % seen;
                draws /= seen;
                slot
            });
            kept.sort_unstable();
            *subsets.entry(kept).or_insert(0) += 1;
        }
        assert_eq!(subsets.into_values().collect::<Vec<_>>(), [6; 10]);
    }

    #[test]
    fn a_reservoir_of_one_keeps_the_first_of_two_half_of_the_time() {
        let keys = Keys::from_iter(["a", "b"]);
        let is_first =
            |&seed: &u64| reservoir(&keys, 1, false, &mut Rng::new(seed)) == keys.select(&[0]);
        assert!((0..10_000).filter(is_first).count().abs_diff(5_000) < 200);
    }

    #[test]
    fn a_short_stream_is_kept_whole() {
        let keys: Keys = (0..5).collect();
        assert_eq!(reservoir(&keys, usize::MAX, true, &mut Rng::new(1)), keys);
        assert!(reservoir(&keys, 0, true, &mut Rng::new(1)).is_empty());
    }
}
