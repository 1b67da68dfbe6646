//! A Poisson sampler with a fault: it rounds a normal number.

use axprof::Rng;
use sampler::Draws;

/// A sampler whose counts have about the right mean and variance, and no skew.
#[axprof::plugin(spec = "../../../specs/sampler.axspec")]
pub fn sampler_rounded_normal(
    #[default(10_000)] normals: usize,
    #[default(10_000)] rolls: usize,
    #[default(10_000)] counts: usize,
    #[default(30.0)] rate: f64,
    rng: &mut Rng,
) -> Result<Draws, String> {
    let poisson = (0..counts).map(|_| (rate + rate.sqrt() * rng.normal()).round() as u64).collect();
    Ok(Draws { poisson, ..sampler::sampler(normals, rolls, 0, rate, rng)? })
}
