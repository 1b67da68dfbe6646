//! Runs a profiler over a trace, interval by interval.

use std::cmp::Reverse;

use axprof::Record;

use crate::trace::Tuple;

/// A model of profiling hardware.
pub(crate) trait Profiler {
    /// Takes in one event.
    fn observe(&mut self, tuple: Tuple);

    /// The tuples that it holds to be candidates, with their counts.
    fn candidates(&self) -> impl Iterator<Item = (Tuple, u32)>;

    /// Does what happens between two intervals.
    fn start_interval(&mut self);

    /// The accumulator entries in use. Within an interval they never fall.
    fn entries(&self) -> usize {
        0
    }

    /// How often software has been called so far.
    fn interrupts(&self) -> u64 {
        0
    }
}

/// What a profiler found.
#[derive(Debug, Clone, Default, PartialEq, Eq, Record)]
pub struct Profile {
    /// The storage of the modelled hardware.
    pub hardware_bytes: u64,
    /// The whole intervals in the trace.
    pub intervals: u64,
    /// The events after the last whole interval, which are not profiled.
    pub ignored_events: usize,
    /// The most accumulator entries that were in use at once.
    pub peak_entries: usize,
    /// The interrupts of the stratified sampler.
    pub interrupts: u64,
    /// Rows of interval (from 0), the tuple's two numbers and its count, the most frequent first.
    pub candidates: Vec<[u64; 4]>,
}

impl Profile {
    /// Reading out the candidates is not charged: hardware would use them in place.
    pub(crate) fn take(
        mut profiler: impl Profiler,
        intervals: std::slice::ChunksExact<'_, Tuple>,
    ) -> Self {
        let mut profile = Self { ignored_events: intervals.remainder().len(), ..Self::default() };
        for events in intervals {
            profiler.start_interval();
            events.iter().for_each(|&tuple| profiler.observe(tuple));
            axprof::unmetered(|| profile.read_out(&profiler));
        }
        Self { interrupts: profiler.interrupts(), ..profile }
    }

    fn read_out(&mut self, profiler: &impl Profiler) {
        let (start, interval) = (self.candidates.len(), self.intervals);
        let row = |([pc, value], count): (Tuple, u32)| [interval, pc, value, count.into()];
        self.candidates.extend(profiler.candidates().map(row));
        self.candidates[start..].sort_unstable_by_key(|&row| (Reverse(row[3]), row));
        self.peak_entries = self.peak_entries.max(profiler.entries());
        self.intervals += 1;
    }
}
