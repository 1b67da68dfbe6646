//! Slices: points that differ on one axis only, in the order in which that axis is judged.

use std::collections::BTreeMap;

use super::constants::{LEAST_SHARE_OF_CONSTANT, LEAST_UNITS};
use super::{Point, Sweep};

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
    /// Whether the axis takes whole values only.
    pub whole: bool,
    /// Whether the term has a logarithm of the size as a factor.
    pub has_logarithm: bool,
    is_exponential: bool,
    /// Whether the formula has no parameter at all.
    pub is_constant: bool,
    /// At least three, by ascending size.
    pub points: Vec<Point>,
}

/// A difference of costs for each unit of a term.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub value: f64,
    /// Its variance from run to run.
    noise: f64,
    /// The most that the meter's resolution can add to it.
    slack: f64,
}

impl Slope {
    pub fn minus(self, other: Self) -> Self {
        let (noise, slack) = (self.noise + other.noise, self.slack + other.slack);
        Self { value: self.value - other.value, noise, slack }
    }

    pub fn over(self, divisor: f64) -> Self {
        let (noise, slack) = (self.noise / (divisor * divisor), self.slack / divisor.abs());
        Self { value: self.value / divisor, noise, slack }
    }

    /// How far from its value it may be, at `z` standard errors.
    pub fn margin(self, z: f64) -> f64 {
        z * self.noise.sqrt() + self.slack
    }

    pub fn is_positive(self, z: f64) -> bool {
        self.value > self.margin(z)
    }
}

impl Slice {
    /// One of [`lines`], judged towards large values.
    pub fn upward(sweep: &Sweep<'_>, mut line: Vec<Point>, axis: usize) -> Self {
        if line.iter().filter(|point| point.at[axis] > 0.0).count() >= 3 {
            line.retain(|point| point.at[axis] > 0.0);
        }
        let (first, second) = (line[0].at[axis], line[1].at[axis]);
        let shift = if first > 0.0 { 0.0 } else { second - 2.0 * first };
        Self::new(sweep, line, axis, Scale::Up(shift))
    }

    /// One of [`lines`], judged towards zero, unless it gets there.
    pub fn downward(sweep: &Sweep<'_>, mut line: Vec<Point>, axis: usize) -> Option<Self> {
        let positive = line[0].at[axis] > 0.0;
        line.reverse();
        positive.then(|| Self::new(sweep, line, axis, Scale::Down))
    }

    fn new(sweep: &Sweep<'_>, mut points: Vec<Point>, axis: usize, scale: Scale) -> Self {
        // Where the whole formula has stopped growing, as `min(n, s)` does, so must the cost.
        let top = &points[points.len() - 1];
        let level = points.iter().rev().take_while(|point| point.terms == top.terms).count();
        if level >= 3 {
            points.drain(..points.len() - level);
        }
        let pace = if any_wavers(&points) { pace_over_halves } else { pace_at_the_top };
        let (term, whole) = (fastest(&points, pace), sweep.axes[axis].whole);
        let is_constant = !sweep.axes.iter().any(|axis| axis.in_formula);
        let mut slice = Self {
            axis,
            scale,
            term,
            whole,
            has_logarithm: false,
            is_exponential: false,
            is_constant,
            points,
        };
        if let Some((text, [early, late])) = term.map(|it| &sweep.terms[it]).zip(slice.powers()) {
            let is_smooth = !text.contains("ceil(") && !text.contains("floor(");
            slice.has_logarithm = text.contains("log") && is_smooth && late < 0.999 * early;
            // A term that reads a random output may look exponential over a few values.
            let may_be =
                ["^", "exp(", "pow(", "factorial(", "choose("].iter().any(|it| text.contains(it));
            slice.is_exponential = whole && may_be && late > 1.1 * early;
        }
        slice
    }

    /// The power of the size that the term follows between the first two points, and the last two.
    fn powers(&self) -> Option<[f64; 2]> {
        let term = self.term?;
        Some([0, self.points.len() - 2].map(|from| {
            let [low, high] = [from, from + 1].map(|place| &self.points[place]);
            (high.terms[term] / low.terms[term].max(0.0)).ln()
                / (self.size(high) / self.size(low)).ln()
        }))
    }

    /// If the term is exponential in a whole axis, the units in which it doubles.
    pub fn doubling_units(&self) -> Option<f64> {
        let term = self.term.filter(|_| self.is_exponential)?;
        let doublings = (self.top().terms[term] / self.points[0].terms[term]).log2();
        let units = ((self.top_size() - self.low_size()) / doublings - 1e-9).ceil();
        (1.0..=4.0).contains(&units).then_some(units)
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

    pub fn size(&self, point: &Point) -> f64 {
        self.scale.size(point.at[self.axis])
    }

    pub fn low_size(&self) -> f64 {
        self.size(&self.points[0])
    }

    pub fn top_size(&self) -> f64 {
        self.size(self.top())
    }

    /// The configuration of this slice that has this `size`. A real value keeps four digits.
    pub fn at(&self, size: f64) -> Vec<f64> {
        if let Some(given) = self.points.iter().find(|point| self.size(point) == size) {
            return given.at.clone();
        }
        let (mut at, value) = (self.top().at.clone(), self.scale.value(size));
        at[self.axis] =
            if self.whole { value } else { format!("{value:.3e}").parse().unwrap_or(value) };
        at
    }

    /// The standard deviation between runs as a share of the cost, on average over the points.
    pub fn variation(&self) -> f64 {
        let squares = self.points.iter().map(|point| point.variance / point.cost.max(1.0).powi(2));
        (squares.sum::<f64>() / self.points.len() as f64).sqrt()
    }

    /// The least rise over the range that counts in a `whole` cost, if the slice has no term.
    pub fn least_rise(&self, whole: f64) -> f64 {
        (LEAST_SHARE_OF_CONSTANT * whole).min(if self.is_constant { LEAST_UNITS } else { f64::MAX })
    }

    /// The points in ascending order of the axis.
    pub fn ascending(&self) -> Vec<Point> {
        let mut points = self.points.clone();
        points.sort_by(|a, b| a.at[self.axis].total_cmp(&b.at[self.axis]));
        points
    }

    /// The rise of the cost between two points, for each unit of the term if there is one.
    pub fn slope(&self, from: usize, to: usize, resolution: f64) -> Slope {
        let (low, high) = (&self.points[from], &self.points[to]);
        let noise = low.noise() + high.noise();
        let rise = Slope { value: high.cost - low.cost, noise, slack: resolution };
        self.term.map_or(rise, |term| rise.over(high.terms[term] - low.terms[term]))
    }

    /// The slopes over the first and the second half of the points.
    pub fn halves(&self, resolution: f64) -> [Slope; 2] {
        let (middle, last) = (self.points.len() / 2, self.points.len() - 1);
        [self.slope(0, middle, resolution), self.slope(middle, last, resolution)]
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
