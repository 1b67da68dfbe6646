//! MaRSOS with a fault: halving drops the older half, which shows on sorted values.

use axprof::Rng;
use marsos::{Cluster, Report, Table, Thinning, Workload};

struct OlderHalf;

impl Thinning for OlderHalf {
    fn remove_half<T>(tuples: &mut Vec<T>, rng: &mut Rng) {
        tuples.drain(..(tuples.len() + rng.index(2)) / 2);
    }
}

/// MaRSOS that halves a reservoir by dropping its older half, and so favours late tuples.
#[axprof::plugin(spec = "../../../specs/marsos.axspec")]
pub fn marsos_older_half(
    input: &Table,
    #[default(1000)] n: u32,
    #[default(0.0)] imbalance: f64,
    #[default(true)] feedback: bool,
    rng: &mut Rng,
) -> Result<Report, String> {
    let cluster = Cluster { n, imbalance, feedback, ..Cluster::default() };
    marsos::run::<OlderHalf>(input, Workload::default(), cluster, rng)
}
