//! The examination of one axis in one direction: which slices to measure again, and what they show.

use super::curve::{Curve, Level};
use super::rise::{PLATEAU, Rise, Standard, WINDOWS, levels_off, trend};
use super::slice::Slice;
use super::{Axis, Point, Probe, Sweep};

/// The most slices to suspect, and to call in defence of one, for each choice of text values.
const MOST_SUSPECTS: usize = 3;
const MOST_WITNESSES: usize = 2;
/// The runs at each point of a noisy slice grow fourfold, while one look takes no more than this.
const MOST_RUNS: u64 = 4500;

/// What became of a suspicious slice.
pub(super) enum Finding {
    Bounded,
    Slight,
    /// Run-to-run variation, or the meter's resolution, hides the answer.
    Noisy,
    /// It grows, but stays under the bound that other slices set.
    Covered,
    /// It grows along an axis that the formula lacks, by less than the formula elsewhere.
    LowerOrder,
    /// It rises, over too few values or too narrow a range to tell how.
    Sparse,
    /// It keeps growing. Holds the dense slice.
    Exceeds(Slice),
}

pub(super) struct Examiner<'a, 'p> {
    pub sweep: &'a Sweep<'a>,
    pub probe: &'a mut Probe<'p>,
    pub standard: Standard,
}

impl Examiner<'_, '_> {
    /// Examines the most suspicious of `slices`, until one exceeds the formula.
    pub fn examine<'s>(&mut self, slices: &'s [Slice]) -> Vec<(&'s Slice, Finding)> {
        let mut suspects: Vec<(f64, &Slice)> =
            slices.iter().filter_map(|slice| Some((self.suspicion(slice)?, slice))).collect();
        suspects.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut findings: Vec<(&Slice, Finding)> = Vec::new();
        for (_, slice) in suspects {
            let alike = |other: &Slice| self.agree(slice, other, |axis| !axis.numeric);
            if self.is_lower_order(slice, slices) {
                findings.push((slice, Finding::LowerOrder));
                continue;
            }
            let probed =
                findings.iter().filter(|(_, finding)| !matches!(finding, Finding::LowerOrder));
            if probed.filter(|(other, _)| alike(other)).count() < MOST_SUSPECTS {
                findings.push((slice, self.follow_up(slice, slices)));
            }
            if matches!(findings.last(), Some((_, Finding::Exceeds(_)))) {
                break;
            }
        }
        findings
    }

    fn curve(&self, slice: &Slice) -> Curve {
        slice.curve(self.sweep.resolution)
    }

    /// Whether two slices have the same values on the chosen axes.
    fn agree(&self, a: &Slice, b: &Slice, chosen: impl Fn(&Axis) -> bool) -> bool {
        let values = a.top().at.iter().zip(&b.top().at);
        self.sweep.axes.iter().zip(values).all(|(axis, (a, b))| !chosen(axis) || a == b)
    }

    /// How clearly the level rises on the given grid, if it may rise enough to count.
    fn suspicion(&self, slice: &Slice) -> Option<f64> {
        let curve = self.curve(slice);
        let last = curve.last();
        let clarity = |rise: Level, level: f64, z: f64| {
            let rise = rise.smooth();
            rise.is_positive(z).then(|| rise.value / (rise.margin(1.0) + 0.01 * level.abs()))
        };
        if !curve.has_term {
            let cost = |index: usize| curve.samples[index].cost;
            let lowest = (0..last).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;
            let forbidden = self.standard.forbids(cost(lowest), cost(last), true);
            return clarity(curve.step(lowest, last), cost(lowest), 1.5).filter(|_| forbidden);
        }
        let parts = [(0, 0.5), (last / 2, 2.0), (last.saturating_sub(2), 3.0)];
        let bends =
            parts.into_iter().filter(|(from, _)| last - from >= 2).filter_map(|(from, z)| {
                let (rise, slope) = (curve.rise(from, last), curve.level(from, last).value);
                clarity(rise, slope, z).filter(|_| rise.value > 0.02 * slope.abs())
            });
        bends.max_by(f64::total_cmp)
    }

    fn follow_up(&mut self, slice: &Slice, all: &[Slice]) -> Finding {
        let mut runs = first_runs(slice);
        loop {
            let (dense, complete) = self.measure(slice, runs);
            let curve = self.curve(&dense);
            let needed = if curve.has_term { WINDOWS } else { WINDOWS - 1 - usize::from(complete) };
            if curve.last() < needed {
                return if rises_throughout(&curve) { Finding::Sparse } else { Finding::Bounded };
            }
            let last_look = 4 * runs * dense.points.len().max(16) as u64 > MOST_RUNS
                || dense.points.iter().all(|point| point.variance == 0.0);
            return match trend(&curve, &Standard { last_look, ..self.standard }) {
                Rise::Bounded => Finding::Bounded,
                Rise::Slight => Finding::Slight,
                Rise::Unsure if last_look => Finding::Noisy,
                Rise::Unsure => {
                    runs *= 4;
                    continue;
                }
                Rise::Sustained(rate) if self.is_covered(slice, rate, all) => Finding::Covered,
                Rise::Sustained(_) if is_narrow(&curve) => Finding::Sparse,
                Rise::Sustained(_) => Finding::Exceeds(dense),
            };
        }
    }

    /// The slice measured densely, and whether the plugin accepted every configuration.
    fn measure(&mut self, slice: &Slice, runs: u64) -> (Slice, bool) {
        let ladder = slice.ladder(self.standard.whole);
        let given = |at: &Vec<f64>| slice.points.iter().find(|point| point.at == *at);
        let wanted: Vec<Vec<f64>> =
            ladder.iter().filter(|at| given(at).is_none_or(|p| p.runs < runs)).cloned().collect();
        let answers = if wanted.is_empty() { Vec::new() } else { (self.probe)(&wanted, runs) };
        let mut points: Vec<Point> =
            answers.into_iter().flatten().filter(Point::is_finite).collect();
        let complete = points.len() == wanted.len();
        let kept = slice.points.iter().filter(|point| !complete || ladder.contains(&point.at));
        points.extend(kept.cloned());
        (slice.with_points(points), complete)
    }

    /// The slices of `all` that differ from `slice` only in parameters of the formula.
    fn peers<'s>(&self, slice: &Slice, all: &'s [Slice]) -> Vec<&'s Slice> {
        let fixed = |axis: &Axis| !axis.in_formula || !axis.numeric;
        all.iter().filter(|other| self.agree(slice, other, fixed)).collect()
    }

    /// Whether growth that the formula lacks is a lower-order term: it falls behind as the formula
    /// grows, is minor where the formula is largest, and here is at most the formula's own part.
    /// A reservoir's replacements under `TIME n` look like this.
    fn is_lower_order(&self, slice: &Slice, all: &[Slice]) -> bool {
        let base = |slice: &Slice| slice.points[0].cost;
        let growth = |slice: &Slice| slice.top().cost - base(slice);
        let mut peers = self.peers(slice, all);
        peers.sort_by(|a, b| base(a).total_cmp(&base(b)));
        let [small, .., large] = peers[..] else { return false };
        let by_formula = base(large) - base(small);
        slice.term.is_none()
            && growth(large) < 0.5 * growth(small) * large.formula_over(small)
            && growth(large) < 0.25 * by_formula
            && growth(slice) < slice.formula_over(large) * by_formula
    }

    /// Whether some slice that has stopped growing costs, for its value of the formula, at least
    /// half as much as `slice`, whose level rises at `rate`. Lazy allocation looks like this.
    fn is_covered(&mut self, slice: &Slice, rate: f64, all: &[Slice]) -> bool {
        let top = slice.top();
        let unit = |slice: &Slice| slice.term.map_or(1.0, |term| slice.top().terms[term]);
        let mut witnesses: Vec<(f64, f64, &Slice)> = Vec::new();
        for other in self.peers(slice, all).into_iter().filter(|other| other.top().at != top.at) {
            let scale = slice.formula_over(other);
            let under = |start: f64| top.cost - start <= 2.0 * scale * (other.top().cost - start);
            let curve = self.curve(other);
            if (under(0.0) || under(self.standard.start_up)) && curve.last() >= curve.shortest() {
                let like_rate = rate * unit(slice) / unit(other) / scale;
                let late = curve.rise(curve.last() - curve.shortest(), curve.last()).rate();
                witnesses.push((late.value / like_rate, like_rate, other));
            }
        }
        witnesses.sort_by(|a, b| a.0.total_cmp(&b.0));
        witnesses.into_iter().take(MOST_WITNESSES).any(|(_, like_rate, witness)| {
            let (dense, _) = self.measure(witness, first_runs(witness));
            let curve = self.curve(&dense);
            let last = curve.last();
            // A cost that stands still within its noise need not show that it is flatter yet.
            let still = |from| !Level { slack: 0.0, ..curve.step(from, last) }.is_positive(3.0);
            levels_off(&curve, like_rate / 4.0, 2.0)
                || (!curve.has_term && curve.back(last, PLATEAU).is_some_and(still))
        })
    }
}

/// Two runs a point are enough to confirm that a cost does not vary.
fn first_runs(slice: &Slice) -> u64 {
    if slice.points.iter().all(|point| point.variance == 0.0) { 2 } else { 4 }
}

/// Whether cost, and the level by a fifth, rises at every step.
fn rises_throughout(curve: &Curve) -> bool {
    let steeper = |i: usize| curve.slope(i).minus(curve.slope(i - 1).times(1.2)).is_positive(3.0);
    (0..curve.last()).all(|i| curve.step(i, i + 1).is_positive(3.0))
        && (!curve.has_term || (1..curve.last()).all(steeper))
}

/// Whether the curve could lie between two resizings of a table, which fills up meanwhile. Small
/// sizes are exempt: they are as likely to be exponents.
fn is_narrow(curve: &Curve) -> bool {
    let (first, last) = (curve.samples[0], curve.samples[curve.last()]);
    first.size > 64.0 && last.size < PLATEAU * first.size && last.term <= PLATEAU * first.term
}
