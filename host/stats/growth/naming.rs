//! Names for growth: the law that fits a slice best. A name never decides a verdict.

use super::curve::{Curve, Sample};
use super::fit::least_squares;
use super::rise::PLATEAU;
use super::slice::{Scale, Slice, lines};
use super::{Axis, Point};

/// size^power × (log size)^logs × base^size.
#[derive(Clone, Copy, Debug)]
struct Law {
    power: f64,
    logs: i32,
    base: f64,
}

const fn law(power: f64, logs: i32, base: f64) -> Law {
    Law { power, logs, base }
}

/// The laws that algorithms usually follow, each with the factor by which its squared error counts
/// against it. Laws with any other power or base have the factor [`UNUSUAL`].
const USUAL: [(Law, f64); 14] = [
    (law(1.0, 0, 1.0), 1.0),
    (law(0.0, 1, 1.0), 1.0),
    (law(2.0, 0, 1.0), 1.0),
    (law(0.0, 0, 2.0), 1.2),
    (law(1.0, 1, 1.0), 2.0),
    (law(0.5, 0, 1.0), 2.0),
    (law(3.0, 0, 1.0), 2.0),
    (law(1.5, 0, 1.0), 3.0),
    (law(0.0, 0, 4.0), 3.0),
    (law(0.0, 2, 1.0), 5.0),
    (law(1.0, 2, 1.0), 5.0),
    (law(2.0, 1, 1.0), 5.0),
    (law(1.0, 0, 2.0), 5.0),
    (law(4.0, 0, 1.0), 5.0),
];
const UNUSUAL: f64 = 8.0;

impl Law {
    fn all() -> impl Iterator<Item = (Self, f64)> {
        let powers = (1..=60).map(|tenths| law(f64::from(tenths) / 10.0, 0, 1.0));
        let bases = (11..=50).map(|tenths| law(0.0, 0, f64::from(tenths) / 10.0));
        USUAL.into_iter().chain(powers.chain(bases).map(|law| (law, UNUSUAL)))
    }

    fn at(self, size: f64) -> f64 {
        size.powf(self.power) * size.ln().powi(self.logs) * self.base.powf(size)
    }

    fn name(self, axis: &str, scale: Scale) -> String {
        let (size, operand) = match scale {
            Scale::Up(_) => (axis.to_owned(), format!(" {axis}")),
            Scale::Down => (format!("1/{axis}"), format!("(1/{axis})")),
        };
        let power = if self.power == 1.0 { size } else { format!("{size}^{:.1}", self.power) };
        let log = if self.logs == 1 { "log".to_owned() } else { format!("log^{}", self.logs) };
        let factors = [
            (self.power > 0.0).then_some(power),
            (self.logs > 0).then(|| format!("{log}{operand}")),
            (self.base > 1.0).then(|| format!("{}^{}", self.base, operand.trim_start())),
        ];
        factors.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

/// For each numeric axis with three values or more, its name and the growth that fits best, such as
/// `n log n`, `n^1.5`, `1/epsilon`, `constant` or `bounded` (it grows, then stops).
///
/// It is read from the slice in which cost changes most, with no more measurements.
pub fn best_growth(axes: &[Axis], points: &[Point]) -> Vec<(String, String)> {
    let describe = |(index, axis): (usize, &Axis)| {
        let change = |line: &[Point]| line[line.len() - 1].cost - line[0].cost;
        let lines = lines(points, index).into_iter().filter(|line| line.len() >= 3);
        let mut line = lines.max_by(|a, b| change(a).abs().total_cmp(&change(b).abs()))?;
        line.iter_mut().for_each(|point| point.terms.clear());
        let falling = change(&line) < 0.0;
        let upward = Slice::upward(line.clone(), index);
        let slice = if falling { Slice::downward(line, index) } else { Some(upward) };
        let growth = slice.map_or("bounded".to_owned(), |slice| plain_growth(&slice, &axis.name));
        Some((axis.name.clone(), growth))
    };
    axes.iter().enumerate().filter(|(_, axis)| axis.numeric).filter_map(describe).collect()
}

fn plain_growth(slice: &Slice, axis: &str) -> String {
    let curve = slice.curve(1.0);
    let last = curve.last();
    let whole = curve.step(0, last);
    if !whole.is_positive(4.0) || whole.value < (0.01 * curve.samples[0].cost).min(1000.0) {
        return "constant".to_owned();
    }
    let top = curve.back(last, PLATEAU).filter(|&from| from > 0);
    if top.is_some_and(|from| curve.step(from, last).rate().value < 0.3 * whole.rate().value) {
        return "bounded".to_owned();
    }
    best_law(&curve).map_or("bounded".to_owned(), |law| law.name(axis, slice.scale))
}

/// The growth of a slice that exceeds the formula.
pub(super) fn excess_growth(slice: &Slice, axis: &str, resolution: f64) -> String {
    best_law(&slice.curve(resolution))
        .map_or_else(|| format!("a steeper function of {axis}"), |law| law.name(axis, slice.scale))
}

/// The growth of the formula along a slice: a usual law if its term follows one, else the term.
pub(super) fn allowed_growth(slice: &Slice, axis: &str, terms: &[String]) -> String {
    let Some(term) = slice.term else { return "no growth".to_owned() };
    let samples = slice.curve(1.0).samples;
    let values: Vec<f64> = samples.iter().map(|s| s.term).collect();
    let weights: Vec<f64> = values.iter().map(|value| (value.abs() + 1e-9).recip()).collect();
    let exact = USUAL.iter().find(|(law, _)| {
        let column = samples.iter().map(|s| law.at(s.size)).collect();
        let solution = least_squares(&[column], &values, &weights);
        solution.residual < 1e-14 * solution.total
    });
    exact.map_or_else(|| terms[term].clone(), |(law, _)| law.name(axis, slice.scale))
}

/// The law that best explains cost beside a constant and the term, of those that outgrow the term.
fn best_law(curve: &Curve) -> Option<Law> {
    let (samples, last) = (&curve.samples, curve.last());
    let column = |of: &dyn Fn(&Sample) -> f64| samples.iter().map(of).collect::<Vec<f64>>();
    // Errors count in proportion to the cost above start-up, so that small sizes have a say.
    let above = |sample: &Sample| (sample.cost - samples[0].cost).abs();
    let floor = above(&samples[last.div_ceil(4)]).max(1e-6 * above(&samples[last]));
    let weights =
        column(&|s| (0.001 * (above(s) + floor) + s.noise.sqrt() + curve.resolution).recip());
    let (costs, terms) = (column(&|s| s.cost), column(&|s| s.term));
    // Errors that noise explains favour no law.
    let expected: f64 = samples.iter().zip(&weights).map(|(s, w)| s.noise * w * w / 4.0).sum();

    let (middle, top) = (samples[last / 2], samples[last]);
    let outgrows = |law: &Law| {
        !curve.has_term || law.at(top.size) * middle.term > 1.001 * law.at(middle.size) * top.term
    };
    let scored = Law::all().filter(|(law, _)| outgrows(law)).filter_map(|(law, penalty)| {
        let solution =
            least_squares(&[column(&|s| law.at(s.size)), terms.clone()], &costs, &weights);
        (solution.coefficients[0] > 0.0)
            .then_some((law, (solution.residual + expected + 0.01) * penalty))
    });
    scored.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(law, _)| law)
}
