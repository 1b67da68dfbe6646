//! LSH with a fault: the random offset is a whole number, where it should be a real.

use axprof::{Matrix, Rng};
use lsh::{Metric, Pairs, Shape, Steps};

struct Faulty;

impl Steps for Faulty {
    fn offset(width: f64, rng: &mut Rng) -> f64 {
        (width * rng.real()).floor()
    }
}

/// LSH whose cells start only at whole numbers.
#[axprof::plugin(spec = "../../../specs/lsh.axspec")]
pub fn lsh_whole_offsets(
    input: &Matrix,
    #[default("l1")] metric: Metric,
    #[default(2)] k: usize,
    #[default(2)] l: usize,
    #[default(10.0)] w: f64,
    #[default(10)] queries: usize,
    rng: &mut Rng,
) -> Result<Pairs, String> {
    lsh::search::<Faulty>(input, metric, w, Shape { k, l, queries }, rng)
}
