//! Reservoir sampling with a fault: the first item to find it full always takes the first slot.

use axprof::{Keys, Rng};

/// A reservoir in which the first item never survives.
#[axprof::plugin(spec = "../../../specs/reservoir.axspec")]
pub fn reservoir_loses_first(input: &Keys, #[default(100)] size: usize, rng: &mut Rng) -> Keys {
    reservoir::sample_keys(input, Vec::new(), size, |seen| {
        if seen - 1 == size { 0 } else { rng.index(seen) }
    })
}
