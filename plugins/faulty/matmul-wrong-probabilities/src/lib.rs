//! The sampled matrix product with a fault: it draws by one distribution and rescales by another.

use axprof::{Matrix, Rng};

/// A matrix product that draws columns uniformly, but rescales as if it drew them by length.
#[axprof::plugin(spec = "../../../specs/matmul.axspec")]
pub fn matmul_wrong_probabilities(
    input: &[Matrix; 2],
    #[default(0.2)] rate: f64,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    matmul::estimate(input, rate, |cumulative| rng.index(cumulative.len()))
}
