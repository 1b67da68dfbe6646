//! The verdict on a whole sweep, and its wording.

use super::examine::{Examiner, Finding};
use super::naming::{allowed_growth, excess_growth};
use super::product::hidden_product;
use super::rise::Standard;
use super::slice::{Slice, lines};
use super::{Axis, Fit, Judgement, Outcome, Point, Probe, Sweep, fit};
use crate::stats::normal_quantile;

/// Judges whether cost grows faster than the formula in any parameter.
///
/// `probe` is asked only for configurations inside the given ranges, and only when the grid raises
/// a suspicion. It must answer with points that have the same axes and terms as the sweep's.
pub fn judge(sweep: &Sweep, probe: &mut Probe) -> Judgement {
    let fit = fit(sweep.points);
    let mut remarks = Remarks::default();
    let swept = sweep.axes.iter().filter(|axis| axis.numeric).count().max(1);
    // A slice is looked at in several parts, and with more runs each time.
    let z = -normal_quantile(sweep.alpha / (4 * swept) as f64);
    let start_up = start_up(sweep, &fit);

    let (mut judged, mut pinned, mut excess) = (Vec::new(), Vec::new(), None);
    for (index, axis) in sweep.axes.iter().enumerate().filter(|(_, axis)| axis.numeric) {
        let standard = Standard { z, whole: axis.whole, start_up, last_look: false };
        let (long, short): (Vec<_>, Vec<_>) =
            lines(sweep.points, index).into_iter().partition(|line| line.len() >= 3);
        if !long.is_empty() {
            judged.push(index);
            let mut examiner = Examiner { sweep, probe, standard };
            excess = excess.or_else(|| judge_axis(&mut examiner, index, long, &mut remarks));
        } else if axis.in_formula && axis.pinned {
            pinned.push(axis);
        } else if axis.in_formula {
            remarks.advise(more_values(axis));
        } else if short.iter().any(|line| differs(line, sweep.resolution, z)) {
            remarks.note(format!(
                "cost changes with {}, which the formula lacks; two values cannot show growth",
                axis.name
            ));
        }
    }
    for axis in pinned {
        if judged.is_empty() {
            remarks.advise(more_values(axis));
        } else {
            remarks.note(format!("{} has one value, so growth in it was not checked", axis.name));
        }
    }
    if judged.is_empty() && remarks.advice.is_empty() {
        remarks
            .advise("give a parameter that sets the size of the problem at least 3 values".into());
    }

    let outcome = match excess.or_else(|| hidden_product(sweep, &judged, z)) {
        Some(excess) => excess,
        None if remarks.advice.is_empty() => Outcome::Within,
        None => Outcome::TooFewValues { advice: remarks.advice.join("; ") },
    };
    let judged = judged.into_iter().map(|index| sweep.axes[index].name.clone()).collect();
    Judgement { outcome, fit, notes: remarks.notes, judged }
}

#[derive(Default)]
struct Remarks {
    notes: Vec<String>,
    advice: Vec<String>,
}

impl Remarks {
    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn advise(&mut self, advice: String) {
        if !self.advice.contains(&advice) {
            self.advice.push(advice);
        }
    }

    /// Words what became of a suspicious slice, short of a failure.
    fn report(&mut self, finding: &Finding, slice: &Slice, name: &str) {
        let rises = match slice.term {
            Some(_) => format!("cost grows faster in {name} than the formula"),
            None => format!("cost changes with {name}"),
        };
        match finding {
            Finding::Bounded if slice.term.is_none() => {
                self.note(format!("{rises}, but does not keep growing"));
            }
            Finding::Slight => self.note(format!("{rises}, but by too little to count")),
            Finding::Noisy => {
                self.note(format!(
                    "{rises}, but noise or the meter's resolution hides whether that goes on"
                ));
            }
            Finding::Covered => self.note(format!(
                "{rises} in some configurations, but stays within the bound that the others set"
            )),
            Finding::LowerOrder => self.note(format!("{rises}, but only by a lower-order term")),
            Finding::Sparse => self.advise(format!(
                "{rises}, but these values cannot tell whether that goes on: give {name} at least \
                 5 values, the largest 10 times the smallest"
            )),
            Finding::Bounded | Finding::Exceeds(_) => {}
        }
    }
}

fn judge_axis(
    examiner: &mut Examiner,
    index: usize,
    lines: Vec<Vec<Point>>,
    remarks: &mut Remarks,
) -> Option<Outcome> {
    let sweep = examiner.sweep;
    let Axis { name, whole, .. } = &sweep.axes[index];
    // Only a real value can shrink without end.
    let shrinking = lines.iter().filter(|_| !whole);
    let downward = shrinking.filter_map(|line| Slice::downward(line.clone(), index)).collect();
    let upward: Vec<Slice> = lines.into_iter().map(|line| Slice::upward(line, index)).collect();

    for slices in [upward, downward] {
        for (slice, finding) in examiner.examine(&slices) {
            remarks.report(&finding, slice, name);
            if let Finding::Exceeds(mut dense) = finding {
                let observed = excess_growth(&dense, name, sweep.resolution);
                let allowed = allowed_growth(&dense, name, sweep.terms);
                dense.points.sort_by(|a, b| a.at[index].total_cmp(&b.at[index]));
                let (axis, slice) = (name.clone(), dense.points);
                return Some(Outcome::Exceeds { axis, observed, allowed, slice });
            }
        }
        if slices.iter().any(|slice| lags(slice, sweep.resolution)) {
            remarks.note(format!("cost grows more slowly in {name} than the formula allows"));
        }
    }
    None
}

/// The part of every cost that the formula does not account for.
fn start_up(sweep: &Sweep, fit: &Fit) -> f64 {
    let least = sweep.points.iter().map(|point| point.cost).fold(f64::INFINITY, f64::min);
    let formula_is_held_still = sweep.axes.iter().any(|axis| axis.in_formula)
        && fit.coefficients.iter().all(|&coefficient| coefficient == 0.0);
    if formula_is_held_still { 0.0 } else { fit.constant.min(least).max(0.0) }
}

/// Whether cost stands still or falls, or its slope drops to under a third, while the term grows.
fn lags(slice: &Slice, resolution: f64) -> bool {
    let curve = slice.curve(resolution);
    if !curve.has_term || curve.last() < 2 {
        return false;
    }
    let halves = curve.windows(0, curve.last(), 2);
    let whole = curve.step(0, curve.last());
    whole.value + 3.0 * whole.noise.sqrt() <= 0.0
        || halves[0].minus(halves[1].times(3.0)).smooth().is_positive(3.0)
}

/// Whether the two costs of a line differ clearly, and by more than 1%.
fn differs(line: &[Point], resolution: f64, z: f64) -> bool {
    let margin = z * (line[0].noise() + line[1].noise()).sqrt() + resolution;
    (line[1].cost - line[0].cost).abs() > margin.max(0.01 * line[0].cost)
}

fn more_values(axis: &Axis) -> String {
    format!("give {} at least 3 values, spread over the range that matters", axis.name)
}
