//! The design space.

use axprof::Choice;
use generators::within;

use crate::accumulator::Replacement;
use crate::filter::Filter;
use crate::hash::{LANES, LARGEST_TABLE, Randomizer};
use crate::profile::Profile;
use crate::sampler::{BUFFER, Sampler};
use crate::trace::{Intervals, Tuple};

/// The profiler, or one of its baselines.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Choice)]
pub enum Architecture {
    /// As the other parameters describe it.
    MultiHash,
    /// One table with resetting and retaining, whatever those three parameters say.
    BestSingleHash,
    /// The stratified sampler, which needs software.
    Stratified,
}

/// One point in the design space. The fields are the plugin's parameters of the same names.
#[derive(Debug, Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub struct Design {
    pub architecture: Architecture,
    pub intervals: Intervals,
    pub tables: u32,
    pub counters: u32,
    pub counter_bytes: u32,
    pub entries: u32,
    pub tag_bytes: u32,
    pub replacement: Replacement,
    pub conservative: bool,
    pub shielding: bool,
    pub retaining: bool,
    pub resetting: bool,
    pub sampling_period: u32,
    pub miss_limit: u8,
}

impl Design {
    /// The paper's best.
    pub const BEST: Self = Self {
        architecture: Architecture::MultiHash,
        intervals: Intervals::SHORT,
        tables: 4,
        counters: 2048,
        counter_bytes: 3,
        entries: 0,
        tag_bytes: 7,
        replacement: Replacement::First,
        conservative: true,
        shielding: true,
        retaining: true,
        resetting: false,
        sampling_period: 16,
        miss_limit: 0,
    };

    /// Profiles `events`. `randomizer` is called once for each hash function.
    pub fn profile(
        self,
        events: &[Tuple],
        mut randomizer: impl FnMut() -> Randomizer,
    ) -> Result<Profile, String> {
        let design = match self.architecture {
            Architecture::MultiHash => self,
            Architecture::BestSingleHash => {
                Self { tables: 1, resetting: true, retaining: true, ..self }
            }
            Architecture::Stratified => Self { tables: 1, ..self },
        };
        let intervals = design.intervals.of(events)?;
        design.validate()?;
        let profile = if design.architecture == Architecture::Stratified {
            Profile::take(Sampler::new(design, [randomizer(), randomizer()]), intervals)
        } else {
            let randomizers: Vec<_> = (0..design.tables).map(|_| randomizer()).collect();
            match randomizers.len().div_ceil(LANES) {
                1 => Profile::take(Filter::<1>::new(design, &randomizers), intervals),
                2 => Profile::take(Filter::<2>::new(design, &randomizers), intervals),
                _ => Profile::take(Filter::<4>::new(design, &randomizers), intervals),
            }
        };
        Ok(Profile { hardware_bytes: design.hardware_bytes(), ..profile })
    }

    fn validate(&self) -> Result<(), String> {
        within("tables", self.tables, 1..=16)?;
        within("counters", self.counters, self.tables..=self.tables * LARGEST_TABLE)?;
        within("counter_bytes", self.counter_bytes, 1..=4)?;
        within("entries", self.entries, 0..=100_000)?;
        within("tag_bytes", self.tag_bytes, 1..=16)?;
        let (needed, ceiling) = (self.intervals.candidate_count(), self.counter_ceiling());
        match self.architecture {
            Architecture::Stratified => {
                within("sampling_period", self.sampling_period, 1..=ceiling)
            }
            _ if needed > ceiling => Err(format!(
                "a candidate occurs {needed} times, but counters stop at {ceiling}; \
                 raise `counter_bytes`"
            )),
            _ => Ok(()),
        }
    }

    pub(crate) fn table_size(&self) -> u32 {
        self.counters / self.tables
    }

    pub(crate) fn accumulator_entries(&self) -> u32 {
        if self.entries == 0 { self.intervals.most_candidates() } else { self.entries }
    }

    pub(crate) fn counter_ceiling(&self) -> u32 {
        u32::MAX >> (32 - 8 * self.counter_bytes)
    }

    /// As in section 7, the hardwired random tables are not counted.
    fn hardware_bytes(&self) -> u64 {
        let (per_counter, tuples) = match self.architecture {
            Architecture::Stratified => {
                let tag_and_misses = if self.miss_limit > 0 { 2 } else { 0 };
                (self.counter_bytes + tag_and_misses, BUFFER * self.tag_bytes)
            }
            _ => (
                self.counter_bytes,
                self.accumulator_entries() * (self.tag_bytes + self.counter_bytes),
            ),
        };
        (self.table_size() * self.tables * per_counter + tuples).into()
    }
}
