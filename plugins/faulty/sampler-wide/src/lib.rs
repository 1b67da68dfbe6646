//! A normal sampler with a fault: its deviation is 1.03.

use axprof::Rng;
use sampler::Draws;

/// A sampler whose normal numbers are 3% too large.
#[axprof::plugin(spec = "../../../specs/sampler.axspec")]
pub fn sampler_wide(
    #[default(10_000)] normals: usize,
    #[default(10_000)] rolls: usize,
    #[default(10_000)] counts: usize,
    #[default(30.0)] rate: f64,
    rng: &mut Rng,
) -> Result<Draws, String> {
    let mut draws = sampler::sampler(normals, rolls, counts, rate, rng)?;
    draws.normal.iter_mut().for_each(|normal| *normal *= 1.03);
    Ok(draws)
}
