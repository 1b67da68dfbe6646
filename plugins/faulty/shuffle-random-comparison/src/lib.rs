//! A shuffle with a fault: it sorts, with a coin for each comparison.

use axprof::{Keys, Rng};

/// A binary insertion sort by a random comparison.
#[axprof::plugin(spec = "../../../specs/shuffle.axspec")]
pub fn shuffle_random_comparison(input: &Keys, rng: &mut Rng) -> Keys {
    shuffle::rearranged(input, |items| {
        for next in 1..items.len() {
            let (mut low, mut high) = (0, next);
            while low < high {
                let middle = low.midpoint(high);
                if rng.chance(0.5) { high = middle } else { low = middle + 1 }
            }
            items[low..=next].rotate_right(1);
        }
    })
}
