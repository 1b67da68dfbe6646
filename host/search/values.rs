//! The configurations between and at the edges of the spec's.

use indexmap::IndexSet;

use crate::model::{Dimension, Grid, ParamsKey};
use crate::value::{Params, Scalar};

/// A range of up to this many whole numbers is tried in full.
const FEW: i64 = 64;

/// An input of fewer items leaves a search nothing to arrange.
const LEAST_USEFUL_SIZE: f64 = 8.0;

/// How many evenly spread values a wider range gets, besides its likely edges.
const SPREAD: i32 = 12;

/// The values of `dimension` from least to most, or as they are if they are not numbers.
pub(super) fn ascending(dimension: &Dimension) -> Vec<Scalar> {
    let mut values = dimension.values.clone();
    values.sort_by(|a, b| a.to_f64().unwrap_or(0.0).total_cmp(&b.to_f64().unwrap_or(0.0)));
    values
}

/// Configurations of the spec that differ as much as they can, the smallest first. Each parameter that is
/// among `sizes` takes its least useful value and then its greatest, while the others go through their ends, or
/// through all their values if those are not numbers.
pub(super) fn corners(grid: &Grid, sizes: &[&str]) -> Vec<Params> {
    let ends = |dimension: &Dimension| match &ascending(dimension)[..] {
        [first, .., last] if first.to_f64().is_some() => vec![first.clone(), last.clone()],
        all => all.to_vec(),
    };
    let rounds = grid.0.values().map(|it| ends(it).len()).max().unwrap_or(1).min(4);
    let corner = |(large, round): (usize, usize)| -> Params {
        let value = |(name, dimension): (&String, &Dimension)| {
            let mut ends = ends(dimension);
            let is_size = sizes.contains(&name.as_str());
            let useful =
                ascending(dimension).into_iter().find(|it| it.to_f64() >= Some(LEAST_USEFUL_SIZE));
            if let Some(useful) = useful.filter(|_| is_size) {
                ends[0] = useful;
            }
            (name.clone(), ends[(if is_size { large } else { round }) % ends.len()].clone())
        };
        grid.0.iter().map(value).collect()
    };
    distinct((0..2).flat_map(|large| (0..rounds).map(move |round| (large, round))).map(corner))
}

/// Each of `corners` with one parameter at a value that the spec does not list, but lies within its range.
/// Values that are all powers of two may have to be, unless `is_assumed` says that the spec settles it.
pub(super) fn between(
    grid: &Grid,
    corners: &[Params],
    is_assumed: impl Fn(&str) -> bool,
) -> Vec<Params> {
    let inner: Vec<_> =
        grid.0.iter().map(|(name, it)| (name, inner_values(it, is_assumed(name)))).collect();
    let most = inner.iter().map(|(_, values)| values.len()).max().unwrap_or(0);
    let at = |corner: &Params, place: usize| {
        let changed = |(name, values): &(&String, Vec<Scalar>)| {
            let mut params = corner.clone();
            params.insert((*name).clone(), values.get(place)?.clone());
            Some(params)
        };
        inner.iter().filter_map(changed).collect::<Vec<_>>()
    };
    distinct(corners.iter().flat_map(|corner| (0..most).flat_map(move |place| at(corner, place))))
}

fn distinct(all: impl Iterator<Item = Params>) -> Vec<Params> {
    let mut seen = IndexSet::new();
    all.filter(|params| seen.insert(ParamsKey::of(params))).collect()
}

fn inner_values(dimension: &Dimension, is_assumed: bool) -> Vec<Scalar> {
    let listed = ascending(dimension);
    let Some(numbers) = listed.iter().map(Scalar::to_f64).collect::<Option<Vec<_>>>() else {
        return Vec::new();
    };
    let (low, high) = (numbers[0], numbers[numbers.len() - 1]);
    let spread = (1..SPREAD).map(|step| f64::from(step) / f64::from(SPREAD)).map(|share| {
        if low > 0.0 { low * (high / low).powf(share) } else { low + (high - low) * share }
    });
    let wholes: Option<Vec<i64>> = listed
        .iter()
        .map(|it| if let Scalar::Int(whole) = it { Some(*whole) } else { None })
        .collect();
    let Some(wholes) = wholes else {
        let rounded = spread.filter_map(|value| format!("{value:.2e}").parse().ok());
        return rounded
            .filter(|it| (low..=high).contains(it) && !numbers.contains(it))
            .map(Scalar::number)
            .collect();
    };
    let (range, powers) = (wholes[0]..=wholes[wholes.len() - 1], (0..62).map(|bits| 1i64 << bits));
    let beside = |whole: i64| [whole, whole.saturating_add(1), whole.saturating_sub(1)];
    let all: IndexSet<i64> =
        if !is_assumed && wholes.iter().all(|&it| it > 0 && it.count_ones() == 1) && high > 4.0 {
            powers.collect()
        } else if high - low <= FEW as f64 {
            range.clone().collect()
        } else {
            let tens = (1..18).map(|digits| 10i64.pow(digits));
            let edges = [*range.start(), *range.end()]
                .into_iter()
                .chain(powers)
                .chain(tens)
                .chain(wholes.iter().copied());
            edges.flat_map(beside).chain(spread.map(|it| it as i64 | 1)).collect()
        };
    all.into_iter()
        .filter(|it| range.contains(it) && !wholes.contains(it))
        .map(Scalar::Int)
        .collect()
}
