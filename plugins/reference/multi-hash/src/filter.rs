//! Hash tables of counters in front of an accumulator (sections 5.2 to 6.1).

use std::array::from_fn;

use crate::accumulator::Accumulator;
use crate::design::Design;
use crate::hash::{Hashes, LANES, Randomizer};
use crate::profile::Profiler;
use crate::trace::Tuple;

/// The multi-hash profiler. With one table it is the single-hash one.
///
/// It has room for `GROUPS` times [`LANES`] tables, a constant so that the loops over them unroll.
pub(crate) struct Filter<const GROUPS: usize> {
    design: Design,
    hashes: [Hashes; GROUPS],
    /// The tables end to end, and then one counter at the ceiling, which stands for unused tables.
    counters: Vec<u32>,
    /// Where each table starts.
    starts: [[u32; LANES]; GROUPS],
    accumulator: Accumulator,
    threshold: u32,
    /// Where a counter saturates.
    ceiling: u32,
}

impl<const GROUPS: usize> Filter<GROUPS> {
    /// `randomizers` has one for each table.
    pub fn new(design: Design, randomizers: &[Randomizer]) -> Self {
        let (size, threshold) = (design.table_size(), design.intervals.candidate_count());
        let (entries, ceiling) = (design.accumulator_entries() as usize, design.counter_ceiling());
        let mut groups = randomizers.chunks(LANES);
        let start = |table: usize| design.tables.min(table as u32) * size;
        Self {
            design,
            hashes: from_fn(|_| Hashes::new(groups.next().unwrap_or_default(), size)),
            counters: vec![ceiling; (size * design.tables) as usize + 1],
            starts: from_fn(|group| from_fn(|lane| start(group * LANES + lane))),
            accumulator: Accumulator::new(entries, threshold, design.replacement),
            threshold,
            ceiling,
        }
    }

    /// Updates the tuple's counter in each table, and promotes it if all have reached the threshold.
    #[inline]
    fn count(&mut self, tuple: Tuple, has_entry: bool) {
        let mut places = self.starts;
        for (places, hashes) in places.iter_mut().zip(&self.hashes) {
            places.iter_mut().zip(hashes.indices(tuple)).for_each(|(place, index)| *place += index);
        }
        let places = places.as_flattened();
        let least = update(&mut self.counters, places, self.design.conservative, self.ceiling);
        let promoted = least >= self.threshold && !has_entry && self.accumulator.promote(tuple);
        if promoted && self.design.resetting {
            let used = places.iter().take(self.design.tables as usize);
            used.for_each(|&place| self.counters[place as usize] = 0);
        }
    }
}

/// Raises the counters at `places` by one, or if `conservative` only those that tie for the least.
/// Returns the least of them afterwards.
#[inline]
pub(crate) fn update(
    counters: &mut [u32],
    places: &[u32],
    conservative: bool,
    ceiling: u32,
) -> u32 {
    let least = places.iter().fold(ceiling - 1, |least, &at| least.min(counters[at as usize]));
    let raised_below = if conservative { least + 1 } else { ceiling };
    for &place in places {
        let counter = &mut counters[place as usize];
        *counter += u32::from(*counter < raised_below);
    }
    least + 1
}

impl<const GROUPS: usize> Profiler for Filter<GROUPS> {
    #[inline]
    fn observe(&mut self, tuple: Tuple) {
        let entry = self.accumulator.counter(tuple);
        let has_entry = entry.map(|count| *count += u32::from(*count < self.ceiling)).is_some();
        if !(has_entry && self.design.shielding) {
            self.count(tuple, has_entry);
        }
    }

    fn candidates(&self) -> impl Iterator<Item = (Tuple, u32)> {
        self.accumulator.candidates()
    }

    fn start_interval(&mut self) {
        let unused = self.counters.len() - 1;
        self.counters[..unused].fill(0);
        self.accumulator.flush(self.design.retaining);
    }

    fn entries(&self) -> usize {
        self.accumulator.len()
    }
}
