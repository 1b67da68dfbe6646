//! Reservoir sampling with a fault: item i replaces another with probability s/(i − 1), not s/i.

use axprof::{Keys, Rng};

/// A reservoir that slightly favours later items, which shows when it is small.
#[axprof::plugin(spec = "../../../specs/reservoir.axspec")]
pub fn reservoir_off_by_one(input: &Keys, #[default(100)] size: usize, rng: &mut Rng) -> Keys {
    reservoir::sample_keys(input, Vec::new(), size, |seen| rng.index((seen - 1).max(1)))
}
