//! Count-Min with a fault: each row only shifts one hash, so the family is not pairwise independent.

use axprof::{Keys, Rng};
use count_min::{Counts, RowHash, Sketch};

/// Count-Min in which items that collide in one row tend to collide in all.
#[axprof::plugin(spec = "../../../specs/count-min.axspec")]
pub fn count_min_dependent_rows(
    input: &Keys,
    #[default(0.001)] epsilon: f64,
    #[default(0.01)] delta: f64,
    rng: &mut Rng,
) -> Result<Counts, String> {
    let shift = || RowHash { multiplier: 1, addend: rng.bits() };
    Ok(Sketch::new(epsilon, delta, shift)?.count(input, rng.bits()))
}
