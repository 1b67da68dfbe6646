//! Slices: points that differ on one axis only, in the order in which that axis is judged.

use std::collections::BTreeMap;
use std::f64::consts::GOLDEN_RATIO;

use super::Point;
use super::curve::{Curve, Sample};

/// The mean ratio of neighbours in a dense slice, and its fewest and most steps.
const DENSE_RATIO: f64 = 1.3;
const DENSE_STEPS: (f64, f64) = (16.0, 64.0);

/// A term that wavers counts as growing only if it rises by this share between a slice's halves.
const LEAST_RANDOM_PACE: f64 = 0.1;

/// How the values of an axis map to a positive size, which grows in the direction being judged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    /// The value plus a shift, which is zero unless the axis reaches zero or below.
    Up(f64),
    /// The reciprocal, as for an error bound.
    Down,
}

impl Scale {
    fn size(self, value: f64) -> f64 {
        match self {
            Self::Up(shift) => value + shift,
            Self::Down => value.recip(),
        }
    }

    fn value(self, size: f64) -> f64 {
        match self {
            Self::Up(shift) => size - shift,
            Self::Down => size.recip(),
        }
    }
}

/// The grid's lines along `axis` that have two points or more, each in ascending order.
pub(super) fn lines(points: &[Point], axis: usize) -> Vec<Vec<Point>> {
    let mut lines: BTreeMap<Vec<u64>, Vec<Point>> = BTreeMap::new();
    for point in points.iter().filter(|point| point.is_finite()) {
        let mut others: Vec<u64> = point.at.iter().map(|value| value.to_bits()).collect();
        others.remove(axis);
        lines.entry(others).or_default().push(point.clone());
    }
    for line in lines.values_mut() {
        line.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));
        line.dedup_by(|a, b| a.at[axis] == b.at[axis]);
    }
    lines.into_values().filter(|line| line.len() >= 2).collect()
}

#[derive(Clone, Debug)]
pub(super) struct Slice {
    pub axis: usize,
    pub scale: Scale,
    /// The term that grows fastest along the slice, if any grows.
    pub term: Option<usize>,
    /// At least two, by ascending size.
    pub points: Vec<Point>,
}

impl Slice {
    /// One of [`lines`], judged towards large values.
    pub fn upward(line: Vec<Point>, axis: usize) -> Self {
        let (first, second) = (line[0].at[axis], line[1].at[axis]);
        let shift = if first > 0.0 { 0.0 } else { second - 2.0 * first };
        Self::new(line, axis, Scale::Up(shift))
    }

    /// One of [`lines`], judged towards zero, unless it gets there.
    pub fn downward(mut line: Vec<Point>, axis: usize) -> Option<Self> {
        let positive = line[0].at[axis] > 0.0;
        line.reverse();
        positive.then(|| Self::new(line, axis, Scale::Down))
    }

    fn new(mut points: Vec<Point>, axis: usize, scale: Scale) -> Self {
        // Where the whole formula has stopped growing, as `min(n, s)` does, so must the cost.
        let top = &points[points.len() - 1];
        let level = points.iter().rev().take_while(|point| point.terms == top.terms).count();
        if level >= 3 {
            points.drain(..points.len() - level);
        }
        let pace = if any_wavers(&points) { pace_over_halves } else { pace_at_the_top };
        Self { axis, scale, term: fastest(&points, pace), points }
    }

    /// The point of the largest size.
    pub fn top(&self) -> &Point {
        &self.points[self.points.len() - 1]
    }

    /// The most by which a term is larger at the top of this slice than at the top of `other`.
    pub fn formula_over(&self, other: &Self) -> f64 {
        let ratios = self.top().terms.iter().zip(&other.top().terms).map(|(a, b)| a / b);
        ratios.filter(|ratio| ratio.is_finite()).fold(0.0, f64::max)
    }

    /// The same slice, as measured at `points`.
    pub fn with_points(&self, mut points: Vec<Point>) -> Self {
        points.sort_by(|a, b| self.size(a).total_cmp(&self.size(b)));
        points.dedup_by(|a, b| a.at == b.at);
        // A few points may have misled about a random term.
        let term = if any_wavers(&points) { fastest(&points, pace_over_halves) } else { self.term };
        Self { points, term, ..*self }
    }

    fn size(&self, point: &Point) -> f64 {
        self.scale.size(point.at[self.axis])
    }

    pub fn curve(&self, resolution: f64) -> Curve {
        let mut samples: Vec<Sample> = Vec::new();
        for point in &self.points {
            let term = self.term.map_or(0.0, |term| point.terms[term]);
            // A slope needs the term to move, and one such as `ceil(log(n))` has flat stretches.
            if self.term.is_none() || samples.last().is_none_or(|last| term > last.term) {
                let size = self.size(point);
                samples.push(Sample { size, term, cost: point.cost, noise: point.noise() });
            }
        }
        Curve { samples, has_term: self.term.is_some(), resolution }
    }

    /// Configurations from one end of the slice to the other, about evenly spaced in ratio. Given values
    /// stand in for those near them.
    pub fn ladder(&self, whole: bool) -> Vec<Vec<f64>> {
        let (low, high) = (self.size(&self.points[0]).log2(), self.size(self.top()).log2());
        let octaves = high - low;
        let mut steps = (octaves / DENSE_RATIO.log2()).ceil().clamp(DENSE_STEPS.0, DENSE_STEPS.1);
        if octaves >= 1.0 && self.points.iter().all(|p| self.size(p).log2().fract() == 0.0) {
            // The plugin may accept powers of two only: land on each of them.
            steps = (steps / octaves).ceil() * octaves;
        }
        let step = octaves / steps;
        let rung = |index: usize| {
            let even = low + step * index as f64;
            // Even spacing would beat against a staircase and draw a smooth, false curve.
            let fixed = index == 0 || index == steps as usize || (even - even.round()).abs() < 1e-9;
            let jitter = if fixed { 0.0 } else { (index as f64 * GOLDEN_RATIO).fract() - 0.5 };
            let wanted = even + 0.6 * step * jitter;
            let distance = |point: &Point| (self.size(point).log2() - even).abs();
            let nearest = self.points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            if let Some(given) = nearest.filter(|point| distance(point) < step / 3.0) {
                return given.at.clone();
            }
            let value = self.scale.value(wanted.exp2());
            let mut at = self.top().at.clone();
            at[self.axis] = if whole { value.round() } else { shortened(value, step / 20.0) };
            at
        };
        let mut ladder: Vec<Vec<f64>> = (0..=steps as usize).map(rung).collect();
        ladder.dedup();
        ladder
    }
}

/// The term with the highest `pace`, which is a relative rise, or `None` for one that does not grow.
fn fastest(points: &[Point], pace: fn(&[f64]) -> Option<f64>) -> Option<usize> {
    let paces = (0..points[0].terms.len()).filter_map(|at| Some((at, pace(&values(points, at))?)));
    paces.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(term, _)| term)
}

fn values(points: &[Point], term: usize) -> Vec<f64> {
    points.iter().map(|point| point.terms[term]).collect()
}

/// Whether a term goes both up and down, as one does that reads a random input or output.
fn any_wavers(points: &[Point]) -> bool {
    let mut terms = (0..points[0].terms.len()).map(|term| values(points, term));
    terms.any(|values| !values.is_sorted() && !values.iter().rev().is_sorted())
}

fn pace_at_the_top(values: &[f64]) -> Option<f64> {
    let top = *values.last()?;
    let below = *values.iter().rev().find(|&&value| value != top)?;
    (top > below).then(|| (top - below) / top.abs())
}

fn pace_over_halves(values: &[f64]) -> Option<f64> {
    let half = values.len() / 2;
    let [lower, upper] =
        [&values[..half], &values[values.len() - half..]].map(|it| it.iter().sum::<f64>());
    let pace = (upper - lower) / upper.abs();
    (pace > if values.is_sorted() { 0.0 } else { LEAST_RANDOM_PACE }).then_some(pace)
}

/// The shortest decimal within a relative `error` of `value`, for evidence that is easy to read.
fn shortened(value: f64, error: f64) -> f64 {
    (0..17)
        .filter_map(|digits| format!("{value:.digits$e}").parse().ok())
        .find(|short: &f64| (short - value).abs() <= error * value.abs())
        .unwrap_or(value)
}
