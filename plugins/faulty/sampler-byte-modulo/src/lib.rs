//! A die with a fault: it is a random byte modulo 6.

use axprof::Rng;
use sampler::Draws;

/// A sampler whose die shows 5 and 6 in 42 rolls of 256, and the others in 43.
#[axprof::plugin(spec = "../../../specs/sampler.axspec")]
pub fn sampler_byte_modulo(
    #[default(10_000)] normals: usize,
    #[default(10_000)] rolls: usize,
    #[default(10_000)] counts: usize,
    #[default(30.0)] rate: f64,
    rng: &mut Rng,
) -> Result<Draws, String> {
    let die = (0..rolls).map(|_| 1 + rng.below(256) % 6).collect();
    Ok(Draws { die, ..sampler::sampler(normals, 0, counts, rate, rng)? })
}
