//! A shuffle with a fault: it only cuts the deck.

use axprof::{Keys, Rng};

/// A shuffle that puts each item in each place equally often, and keeps all neighbours together.
#[axprof::plugin(spec = "../../../specs/shuffle.axspec")]
pub fn shuffle_rotation(input: &Keys, rng: &mut Rng) -> Keys {
    shuffle::rearranged(input, |items| items.rotate_left(rng.index(items.len().max(1))))
}
