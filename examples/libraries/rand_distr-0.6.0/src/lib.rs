use rand::SeedableRng;
use rand::rngs::StdRng;
use rand_distr::{Distribution, Hypergeometric};

/// Draws from the crate's hypergeometric sampler.
#[axprof::plugin]
pub fn hypergeometric(
    population: u64,
    successes: u64,
    draws: u64,
    seed: u64,
) -> Result<Vec<u64>, String> {
    let law = Hypergeometric::new(population, successes, draws).map_err(|it| it.to_string())?;
    Ok(law.sample_iter(StdRng::seed_from_u64(seed)).take(1000).collect())
}
