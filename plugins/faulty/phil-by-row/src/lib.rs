//! Fault: the sample is drawn by row, not by nonzero, so the nonzeros of short rows count too much.

use axprof::{Matrix, Rng};
use phil::Settings;
use sparse::{Base, Pattern};

/// Phil that draws a row, and then a nonzero of that row.
#[axprof::plugin(spec = "../../../specs/phil.axspec")]
pub fn phil_by_row(
    input: &Pattern,
    #[name("B")]
    #[default(12)]
    max: usize,
    #[default(3.0)] epsilon: f64,
    #[default(0.01)] delta: f64,
    #[default("1")] base: &Base,
    rng: &mut Rng,
) -> Result<Matrix, String> {
    let by_row = |pattern: &Pattern, all, rng: &mut Rng| {
        let row = match pattern {
            Pattern::Matrix(matrix) => {
                let slot = rng.index(matrix.rows.len());
                matrix.positions(slot..slot + 1)
            }
            Pattern::Tensor(_) => all,
        };
        row.start + rng.index(row.len())
    };
    Settings { max, epsilon, delta, base, processors: 1 }.estimate(input, by_row, rng)
}
