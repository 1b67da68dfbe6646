//! A shuffle with a fault: each item is swapped with any other, not with one that is still to come.

use axprof::{Keys, Rng};

/// A shuffle whose nⁿ histories cannot divide evenly among the n! orders.
#[axprof::plugin(spec = "../../../specs/shuffle.axspec")]
pub fn shuffle_naive(input: &Keys, rng: &mut Rng) -> Keys {
    shuffle::rearranged(input, |items| {
        for place in 0..items.len() {
            items.swap(place, rng.index(items.len()));
        }
    })
}
