//! MaRSOS with a fault: reservoirs are merged without first being brought to one rate.

use axprof::Rng;
use marsos::{Cluster, Measured, Report, Reservoir, Table, Thinning, Workload};

struct MixedRates;

impl Thinning for MixedRates {
    /// The reservoir takes on the common rate, but keeps all its tuples.
    fn align<V: Measured>(reservoir: &mut Reservoir<V>, rate: f64, _: &mut Rng) {
        reservoir.rate = rate;
    }
}

/// MaRSOS that merges reservoirs of different rates, and so favours lightly loaded mappers.
#[axprof::plugin(spec = "../../../specs/marsos.axspec")]
pub fn marsos_mixed_rates(
    input: &Table,
    #[default(1000)] n: u32,
    #[default(0.0)] imbalance: f64,
    #[default(true)] feedback: bool,
    rng: &mut Rng,
) -> Result<Report, String> {
    let cluster = Cluster { n, imbalance, feedback, ..Cluster::default() };
    marsos::run::<MixedRates>(input, Workload::default(), cluster, rng)
}
