//! A normal sampler with a fault: it adds twelve uniform numbers.

use axprof::Rng;
use sampler::Draws;

/// A sampler whose normal numbers have the right mean and variance, and tails that are too light.
#[axprof::plugin(spec = "../../../specs/sampler.axspec")]
pub fn sampler_twelve_uniforms(
    #[default(10_000)] normals: usize,
    #[default(10_000)] rolls: usize,
    #[default(10_000)] counts: usize,
    #[default(30.0)] rate: f64,
    rng: &mut Rng,
) -> Result<Draws, String> {
    let normal = (0..normals).map(|_| (0..12).map(|_| rng.real()).sum::<f64>() - 6.0).collect();
    Ok(Draws { normal, ..sampler::sampler(0, rolls, counts, rate, rng)? })
}
