//! LSH with a fault: tuples are hashed as polynomials in 31, and so are tuples of tuples.

use axprof::{Matrix, Rng};
use lsh::{Metric, Pairs, Shape, Steps};

struct Faulty;

impl Steps for Faulty {
    /// In ((a, b), (c, d)), both b and c get the weight 31.
    fn combine(hash: u64, part: u64) -> u64 {
        hash.wrapping_mul(31).wrapping_add(part)
    }
}

/// LSH in which different tuples of cells share a bucket.
#[axprof::plugin(spec = "../../../specs/lsh.axspec")]
pub fn lsh_weak_combiner(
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
