//! The multi-hash profiler with a fault: every table uses the same hash function.

use axprof::Rng;
use multi_hash::{Design, Intervals, Profile, Randomizer, Trace};

/// A multi-hash profiler whose tables share one hash function, and so act as one small table.
#[axprof::plugin(spec = "../../../specs/multi-hash.axspec")]
pub fn multi_hash_same_hash(
    input: &Trace,
    interval: u32,
    threshold: f64,
    tables: u32,
    counters: u32,
    rng: &mut Rng,
) -> Result<Profile, String> {
    let (intervals, shared) = (Intervals { length: interval, threshold }, Randomizer::new(rng));
    Design { intervals, tables, counters, ..Design::BEST }.profile(input.events(), || shared)
}
