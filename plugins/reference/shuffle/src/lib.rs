//! The shuffle of Fisher and Yates, in Durstenfeld's form.

use axprof::{Keys, Rng};

/// Puts a list in a uniformly random order.
#[axprof::plugin(spec = "../../../specs/shuffle.axspec")]
pub fn shuffle(input: &Keys, rng: &mut Rng) -> Keys {
    rearranged(input, |items| swap_each(items, |last| rng.index(last + 1)))
}

/// Swaps each item, from the last to the second, with the one at `other(place)`. Every order is as
/// likely when `other(place)` is uniform from 0 to `place`.
pub fn swap_each<T>(items: &mut [T], mut other: impl FnMut(usize) -> usize) {
    for place in (1..items.len()).rev() {
        items.swap(place, other(place));
    }
}

/// `keys` in the order that `arrange` gives their positions, so that long words cost no more.
pub fn rearranged(keys: &Keys, arrange: impl FnOnce(&mut [usize])) -> Keys {
    let mut positions: Vec<_> = (0..keys.len()).collect();
    arrange(&mut positions);
    axprof::unmetered(|| keys.select(&positions))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn all_possible_draws_give_every_order_once() {
        let order = |mut draws: usize| {
            let mut items = [0, 1, 2, 3, 4];
            swap_each(&mut items, |place| {
                let other = draws % (place + 1);
                draws /= place + 1;
                other
            });
            items
        };
        assert_eq!((0..120).map(order).collect::<BTreeSet<_>>().len(), 120);
    }
}
