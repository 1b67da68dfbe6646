//! The multi-hash hardware profiler, which finds the most frequent events of each interval of a
//! program's run. See docs/papers/multi-hash.md.

mod accumulator;
mod design;
mod filter;
mod generate;
mod hash;
mod profile;
mod sampler;
#[cfg(test)]
mod tests;
mod trace;

use axprof::Rng;

pub use accumulator::Replacement;
pub use design::{Architecture, Design};
pub use hash::Randomizer;
pub use profile::Profile;
pub use trace::{Intervals, Trace, Tuple};

axprof::export_generators!(generate::profile_events);

/// Finds the frequent events in each interval of a trace, as the multi-hash hardware profiler would.
#[axprof::plugin(spec = "../../../specs/multi-hash.axspec")]
#[allow(clippy::too_many_arguments)]
pub fn multi_hash(
    input: &Trace,
    /// multi-hash, or a baseline: best-single-hash or stratified.
    #[default(Design::BEST.architecture)]
    architecture: Architecture,
    /// The events in an interval.
    #[default(Design::BEST.intervals.length)]
    interval: u32,
    /// The percentage of an interval that makes a tuple a candidate.
    #[default(Design::BEST.intervals.threshold)]
    threshold: f64,
    /// The hash tables, from 1 to 16.
    #[default(Design::BEST.tables)]
    tables: u32,
    /// The counters of all hash tables together.
    #[default(Design::BEST.counters)]
    counters: u32,
    /// The width of every counter, from 1 to 4. Counters saturate.
    #[default(Design::BEST.counter_bytes)]
    counter_bytes: u32,
    /// The size of the accumulator table; 0 is 100 / threshold.
    #[default(Design::BEST.entries)]
    entries: u32,
    /// The bytes that a stored tuple adds to hardware_bytes. The model compares all 16.
    #[default(Design::BEST.tag_bytes)]
    tag_bytes: u32,
    /// Which retained entry gives way once none is empty: first or coldest.
    #[default(Design::BEST.replacement)]
    replacement: Replacement,
    /// Whether only the least of a tuple's counters are raised.
    #[default(Design::BEST.conservative)]
    conservative: bool,
    /// Whether a tuple in the accumulator stays out of the hash tables.
    #[default(Design::BEST.shielding)]
    shielding: bool,
    /// Whether an interval's candidates stay in the accumulator for the next.
    #[default(Design::BEST.retaining)]
    retaining: bool,
    /// Whether a tuple's counters are cleared when it is promoted.
    #[default(Design::BEST.resetting)]
    resetting: bool,
    /// The count at which the stratified sampler reports a tuple.
    #[default(Design::BEST.sampling_period)]
    sampling_period: u32,
    /// The misses at which the stratified sampler replaces a partial tag; 0 is no tags.
    #[default(Design::BEST.miss_limit)]
    miss_limit: u8,
    rng: &mut Rng,
) -> Result<Profile, String> {
    let design = Design {
        architecture,
        intervals: Intervals { length: interval, threshold },
        tables,
        counters,
        counter_bytes,
        entries,
        tag_bytes,
        replacement,
        conservative,
        shielding,
        retaining,
        resetting,
        sampling_period,
        miss_limit,
    };
    design.profile(input.events(), || Randomizer::new(rng))
}
