//! A normal sampler with a fault: it has no tails.

use axprof::Rng;
use sampler::Draws;

/// A sampler whose normal numbers are clipped at 3.
#[axprof::plugin(spec = "../../../specs/sampler.axspec")]
pub fn sampler_clipped(
    #[default(10_000)] normals: usize,
    #[default(10_000)] rolls: usize,
    #[default(10_000)] counts: usize,
    #[default(30.0)] rate: f64,
    rng: &mut Rng,
) -> Result<Draws, String> {
    let mut draws = sampler::sampler(normals, rolls, counts, rate, rng)?;
    draws.normal.iter_mut().for_each(|normal| *normal = normal.clamp(-3.0, 3.0));
    Ok(draws)
}
