//! Reservoir sampling with a fault: the slot is drawn below the size, not below the count.

use axprof::{Keys, Rng};

/// A reservoir in which every item replaces one, so that it holds mostly the last items.
#[axprof::plugin(spec = "../../../specs/reservoir.axspec")]
pub fn reservoir_always_replaces(input: &Keys, #[default(100)] size: usize, rng: &mut Rng) -> Keys {
    reservoir::sample_keys(input, Vec::new(), size, |_| rng.index(size.max(1)))
}
