//! Names for growth: the law that fits a slice best. A name never decides a verdict.

use super::fit::least_squares;
use super::ladder::Ladder;
use super::series::centred;
use super::slice::{Scale, Slice, lines};
use super::{Axis, Part, Point, Sweep};

/// An unrequested law is given only if it explains each step of the cost to within this share.
const STEP_TOLERANCE: f64 = 0.15;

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

/// For each numeric axis with three values or more, its name and the growth that fits, such as
/// `n log n`, `n^1.5`, `1/epsilon`, `constant` or `bounded` (it grows, then stops). An axis whose cost
/// follows none of them is left out.
///
/// It is read from the slice in which cost changes most, with no more measurements.
pub fn best_growth(axes: &[Axis], points: &[Point]) -> Vec<(String, String)> {
    let (step, resolution, alpha, budget) = (1.0, 1.0, 0.0, 0.0);
    let sweep =
        Sweep { axes, terms: &[], points, is_memory: false, step, resolution, alpha, budget };
    let describe = |(index, axis): (usize, &Axis)| {
        let change = |line: &[Point]| line[line.len() - 1].cost - line[0].cost;
        let lines = lines(points, index).into_iter().filter(|line| line.len() >= 3);
        let mut line = lines.max_by(|a, b| change(a).abs().total_cmp(&change(b).abs()))?;
        line.iter_mut().for_each(|point| point.terms.clear());
        let slice = match change(&line) < 0.0 {
            true => Slice::downward(&sweep, line, index)?,
            false => Slice::upward(&sweep, line, index),
        };
        Some((axis.name.clone(), plain_growth(&slice, &axis.name)?))
    };
    axes.iter().enumerate().filter(|(_, axis)| axis.numeric).filter_map(describe).collect()
}

fn plain_growth(slice: &Slice, axis: &str) -> Option<String> {
    let last = slice.points.len() - 1;
    let steps: Vec<_> = (0..last).map(|from| slice.slope(from, from + 1, 1.0)).collect();
    let slight = (0.01 * slice.points[0].cost).min(1000.0);
    let is_still = |from: usize| {
        let rises = (from + 1..=last).map(|to| slice.slope(from, to, 1.0));
        rises.into_iter().all(|rise| rise.value.abs() <= rise.margin(4.0).max(slight))
    };
    if is_still(0) {
        return Some("constant".into());
    }
    // A table that doubles stands still over any shorter stretch.
    let far = slice.points.iter().rposition(|point| 2.5 * slice.size(point) <= slice.top_size());
    if far.is_some_and(is_still) {
        return Some("bounded".into());
    }
    let misfit = |law: Law| {
        let at = |place: usize| law.at(slice.size(&slice.points[place]));
        let factor = slice.slope(0, last, 0.0).value / (at(last) - at(0));
        let of_step = |(from, step): (usize, &super::slice::Slope)| {
            let expected = factor * (at(from + 1) - at(from));
            (step.value - expected).abs() / (STEP_TOLERANCE * expected + step.margin(3.0))
        };
        let misfits: Vec<f64> = steps.iter().enumerate().map(of_step).collect();
        misfits
            .iter()
            .all(|&it| (0.0..=1.0).contains(&it))
            .then(|| misfits.iter().map(|it| it * it).sum::<f64>())
    };
    // Some power or base fits any three points.
    let laws = Law::all().filter(|&(_, penalty)| penalty < UNUSUAL || last >= 3);
    let scored = laws.filter_map(|(law, penalty)| Some((law, (misfit(law)? + 0.01) * penalty)));
    scored.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(law, _)| law.name(axis, slice.scale))
}

/// The law that best explains the levels of a `part`, of those that outgrow the term.
pub(super) fn excess_growth(
    ladder: &Ladder<'_>,
    part: Part,
    axis: &str,
    sweep: &Sweep<'_>,
) -> String {
    let step = if part == Part::Whole { sweep.step } else { 1.0 };
    let levels = centred(&ladder.levels(&ladder.costs(part)));
    let [.., before, top] = &ladder.chains[0].1[..] else { return String::new() };
    let outgrows =
        |law: &Law| law.at(top.size) * before.term > 1.001 * law.at(before.size) * top.term;
    // Errors that the meter's step explains favour no law.
    let blur = ladder.levels(
        &ladder.table(|rung| if rung.size > ladder.chains[0].1[0].size { step } else { 0.0 }),
    );
    let blur = blur.iter().flatten().map(|level| level * level).sum::<f64>();
    let scored = Law::all().filter(|(law, _)| outgrows(law)).filter_map(|(law, penalty)| {
        let column = centred(&ladder.levels(&ladder.table(|rung| law.at(rung.size))));
        let solution = least_squares(&[column], &levels, &vec![1.0; levels.len()]);
        let misfit = (solution.residual + blur) / solution.total + 1e-4;
        (solution.coefficients[0] > 0.0)
            .then(|| (law, misfit * penalty.powf(10.0 / levels.len() as f64)))
    });
    let best = scored.min_by(|a, b| a.1.total_cmp(&b.1));
    // Memory that emerges from under an earlier peak looks steeper than it is.
    let costs = &ladder.costs(part)[0];
    let emerges = sweep.is_memory && matches!(costs[..], [.., a, b, _, _] if b <= a + step);
    best.filter(|(law, _)| !emerges || law.power <= 1.0 && law.base == 1.0).map_or_else(
        || format!("a steeper function of {axis}"),
        |(law, _)| law.name(axis, ladder.plan.slice.scale),
    )
}

/// The growth of the formula along a slice: a usual law if its term follows one, else the term.
pub(super) fn allowed_growth(slice: &Slice, axis: &str, terms: &[String]) -> String {
    let Some(term) = slice.term else { return "no growth".to_owned() };
    let values: Vec<f64> = slice.points.iter().map(|point| point.terms[term]).collect();
    let weights: Vec<f64> = values.iter().map(|value| (value.abs() + 1e-9).recip()).collect();
    let exact = USUAL.iter().find(|(law, _)| {
        let column = slice.points.iter().map(|point| law.at(slice.size(point))).collect();
        let solution = least_squares(&[column], &values, &weights);
        solution.residual < 1e-14 * solution.total
    });
    exact.map_or_else(|| terms[term].clone(), |(law, _)| law.name(axis, slice.scale))
}
