use axprof::Rng;

/// Estimates the mean of a list from a sample.
#[axprof::plugin]
pub fn sampled_mean(
    input: &[f64],
    /// How many items to draw.
    #[default(100)]
    samples: u32,
    rng: &mut Rng,
) -> f64 {
    let draws = (0..samples).map(|_| input[rng.index(input.len())]);
    draws.sum::<f64>() / f64::from(samples)
}
