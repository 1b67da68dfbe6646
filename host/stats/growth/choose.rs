//! Which slices of an axis are worth their chains.

use std::collections::BTreeMap;

use super::constants::{LEAST_SHARE_OF_CONSTANT, MOST_BENT, REAL_FACTOR};
use super::slice::Slice;
use super::{Axis, Sweep};

/// A slice to examine.
pub(super) struct Chosen {
    pub slice: Slice,
    /// If the slice has no term: the one that differs from it by having the largest formula.
    pub largest: Option<Slice>,
    /// Whether the given values already show that nothing grows.
    pub is_flat: bool,
    /// How far its level rises on the given values.
    pub bend: f64,
}

/// A bound holds if it holds where cost is highest for the formula's value. Of slices that differ only
/// in parameters of the formula, that one stands for all. Other parameters may choose an algorithm, so
/// each text value gets its own slice, and so do those that bend upwards more.
pub(super) fn choose(sweep: &Sweep<'_>, mut slices: Vec<Slice>) -> Vec<Chosen> {
    slices.retain(|slice| slice.term.is_some() || may_grow(slice));
    let is_lacking = |(_, axis): (usize, &Axis)| !axis.in_formula || !axis.numeric;
    let has_few_values = |index: usize| {
        let mut values: Vec<_> = sweep.points.iter().map(|it| it.at[index].to_bits()).collect();
        values.sort_unstable();
        values.dedup();
        values.len() < 3
    };
    let is_choice = |(index, axis): (usize, &Axis)| !axis.numeric || has_few_values(index);

    let stand_in = |peers: Vec<Slice>| {
        let slice = peers.iter().max_by(|a, b| level(a).total_cmp(&level(b)))?.clone();
        let largest = peers.into_iter().max_by(|a, b| formula(a).total_cmp(&formula(b)));
        let largest = largest.filter(|it| it.term.is_none() && formula(it) > formula(&slice));
        let is_flat = !sweep.is_memory && is_flat(&slice);
        Some(Chosen { bend: bend(&slice, sweep.resolution), slice, largest, is_flat })
    };
    let stand_ins = groups(sweep, slices, |it| it, is_lacking).filter_map(stand_in).collect();
    let few = |mut alike: Vec<Chosen>| {
        alike.sort_by(|a, b| level(&a.slice).total_cmp(&level(&b.slice)));
        let costliest = alike.pop();
        alike.retain(|it| costliest.as_ref().is_some_and(|main| it.bend > 1.5 * main.bend));
        alike.sort_by(|a, b| b.bend.total_cmp(&a.bend));
        alike.into_iter().take(MOST_BENT).chain(costliest)
    };
    groups(sweep, stand_ins, |it: &Chosen| &it.slice, is_choice).flat_map(few).collect()
}

/// The `items` whose slices have the same term, and the same values on the axes that are `fixed`.
fn groups<T>(
    sweep: &Sweep<'_>,
    items: Vec<T>,
    slice: impl Fn(&T) -> &Slice,
    fixed: impl Fn((usize, &Axis)) -> bool,
) -> std::vec::IntoIter<Vec<T>> {
    let fixed: Vec<usize> =
        sweep.axes.iter().enumerate().filter(|it| fixed(*it)).map(|it| it.0).collect();
    let mut groups: BTreeMap<_, Vec<T>> = BTreeMap::new();
    for item in items {
        let values: Vec<_> =
            fixed.iter().map(|&axis| slice(&item).top().at[axis].to_bits()).collect();
        groups.entry((slice(&item).term, values)).or_default().push(item);
    }
    groups.into_values().collect::<Vec<_>>().into_iter()
}

/// Whether a slice with no term needs to be judged.
fn may_grow(slice: &Slice) -> bool {
    let (low, top) = (slice.points[0].cost, slice.top().cost);
    if slice.whole { top >= low / REAL_FACTOR } else { top > REAL_FACTOR * low }
}

fn is_flat(slice: &Slice) -> bool {
    let first = &slice.points[0];
    let slack = if slice.is_constant { 0.0 } else { slice.least_rise(first.cost) / 2.0 };
    let is_near = |it: &super::Point| {
        (it.cost - first.cost).abs() + 3.0 * (it.noise() + first.noise()).sqrt() <= slack
    };
    slice.term.is_none() && slice.points.iter().all(is_near)
}

fn formula(slice: &Slice) -> f64 {
    slice.top().terms.iter().map(|term| term.abs()).sum()
}

/// The cost for each unit of the formula.
fn level(slice: &Slice) -> f64 {
    match slice.term {
        Some(_) => slice.slope(0, slice.points.len() - 1, 0.0).value,
        None => slice.top().cost / formula(slice).max(f64::MIN_POSITIVE),
    }
}

/// The share of the last level that is a rise, or 0 if that is slight or could be noise.
fn bend(slice: &Slice, resolution: f64) -> f64 {
    let (rise, level, least) = match slice.term {
        Some(_) => {
            let [early, late] = slice.halves(resolution);
            (late.minus(early), late.value, 0.02)
        }
        None => {
            let rise = slice.slope(0, slice.points.len() - 1, resolution);
            (rise, slice.top().cost, LEAST_SHARE_OF_CONSTANT)
        }
    };
    Some(rise.value / level).filter(|&it| rise.is_positive(2.0) && it > least).unwrap_or(0.0)
}
