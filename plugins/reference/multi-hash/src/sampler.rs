//! The stratified sampler of Sastry et al., as section 4.2 describes it.

use rustc_hash::FxHashMap;

use crate::design::Design;
use crate::hash::{Hashes, Randomizer};
use crate::profile::Profiler;
use crate::trace::Tuple;

/// The reports that are buffered for one interrupt.
pub(crate) const BUFFER: u32 = 100;

/// A periodic sampler for each hash value, which reports to software. The software credits a
/// reported tuple with a whole period, and picks each interval's candidates from those sums.
pub(crate) struct Sampler {
    /// The first lane gives the index, and the second the partial tag.
    hashes: Hashes,
    strata: Vec<Stratum>,
    period: u32,
    miss_limit: u8,
    threshold: u32,
    reports: u64,
    software: FxHashMap<Tuple, u32>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Stratum {
    hits: u32,
    tag: u8,
    misses: u8,
}

impl Sampler {
    pub fn new(design: Design, randomizers: [Randomizer; 2]) -> Self {
        Self {
            hashes: Hashes::new(&randomizers, design.counters),
            strata: vec![Stratum::default(); design.counters as usize],
            period: design.sampling_period,
            miss_limit: design.miss_limit,
            threshold: design.intervals.candidate_count(),
            reports: 0,
            software: FxHashMap::default(),
        }
    }
}

impl Profiler for Sampler {
    #[inline]
    fn observe(&mut self, tuple: Tuple) {
        let [index, tag, ..] = self.hashes.indices(tuple);
        let (stratum, tag) = (&mut self.strata[index as usize], tag as u8);
        if self.miss_limit > 0 && stratum.tag != tag {
            stratum.misses += 1;
            if stratum.hits > 0 && stratum.misses < self.miss_limit {
                return;
            }
            *stratum = Stratum { tag, ..Stratum::default() };
        }
        stratum.hits += 1;
        if stratum.hits == self.period {
            (stratum.hits, stratum.misses) = (0, 0);
            self.reports += 1;
            let credited = self.software.entry(tuple).or_default();
            *credited = credited.saturating_add(self.period);
        }
    }

    fn candidates(&self) -> impl Iterator<Item = (Tuple, u32)> {
        let credited = self.software.iter().map(|(&tuple, &count)| (tuple, count));
        credited.filter(|&(_, count)| count >= self.threshold)
    }

    /// The hardware knows nothing of intervals.
    fn start_interval(&mut self) {
        self.software.clear();
    }

    fn interrupts(&self) -> u64 {
        self.reports / u64::from(BUFFER)
    }
}
