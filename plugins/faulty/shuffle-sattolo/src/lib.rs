//! A shuffle with a fault: no item is ever swapped with itself, which is Sattolo's algorithm.

use axprof::{Keys, Rng};

/// A shuffle that gives only the orders that are one cycle.
#[axprof::plugin(spec = "../../../specs/shuffle.axspec")]
pub fn shuffle_sattolo(input: &Keys, rng: &mut Rng) -> Keys {
    shuffle::rearranged(input, |items| shuffle::swap_each(items, |place| rng.index(place)))
}
