//! Control of order and spacing, which the generators share.

use std::cmp::Ordering;

use axprof::Rng;

use crate::within;

/// How sorted a list is: 1 is ascending, 0 is random and −1 is descending. In between, the list is
/// sorted and then each item, with probability 1 − |order|, joins in a shuffle.
#[derive(Clone, Copy)]
pub struct Order(f64);

impl Order {
    pub fn new(order: f64) -> Result<Self, String> {
        within("order", order, -1.0..=1.0).map(|()| Self(order))
    }

    /// Whether there is nothing to do to items that were drawn in random order.
    pub fn is_random(self) -> bool {
        self.0 == 0.0
    }

    /// Arranges items that are in random order.
    pub fn sort<T>(self, items: &mut [T], compare: impl Fn(&T, &T) -> Ordering, rng: &mut Rng) {
        if !self.is_random() {
            items.sort_unstable_by(compare);
            self.unsort(items, rng);
        }
    }

    /// Arranges items that are in ascending order.
    pub fn unsort<T>(self, items: &mut [T], rng: &mut Rng) {
        if self.is_random() {
            return rng.shuffle(items);
        }
        if self.0 < 0.0 {
            items.reverse();
        }
        if self.0.abs() < 1.0 {
            let loose: Vec<_> = (0..items.len()).filter(|_| !rng.chance(self.0.abs())).collect();
            for last in (1..loose.len()).rev() {
                items.swap(loose[last], loose[rng.index(last + 1)]);
            }
        }
    }
}

/// Puts whole numbers, drawn in random order, in `order`, and multiplies them by `spacing`.
pub fn whole_numbers(
    mut items: Vec<i64>,
    order: f64,
    spacing: i64,
    rng: &mut Rng,
) -> Result<Vec<i64>, String> {
    within("spacing", spacing, 1..=i64::MAX)?;
    if spacing > 1 {
        let fitting = i64::MIN / spacing..=i64::MAX / spacing;
        if !items.iter().all(|item| fitting.contains(item)) {
            return Err(format!("`spacing` is {spacing}, which takes a number past 64 bits"));
        }
        items.iter_mut().for_each(|item| *item *= spacing);
    }
    Order::new(order)?.sort(&mut items, i64::cmp, rng);
    Ok(items)
}
