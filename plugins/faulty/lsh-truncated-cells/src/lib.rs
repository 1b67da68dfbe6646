//! LSH with a fault: a cast rounds toward zero, where it should round down.

use axprof::{Matrix, Rng};
use lsh::{Metric, Pairs, Shape, Steps};

struct Faulty;

impl Steps for Faulty {
    fn cell(position: f64) -> i64 {
        position as i64
    }
}

/// LSH whose two cells around the origin are one.
#[axprof::plugin(spec = "../../../specs/lsh.axspec")]
pub fn lsh_truncated_cells(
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
