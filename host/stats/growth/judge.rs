//! The verdict on a whole sweep, and its wording.

use super::choose::{Chosen, choose};
use super::examine::{Examined, Examiner, Finding};
use super::excess::excess;
use super::product::hidden_product;
use super::slice::{Slice, lines};
use super::{Axis, Judgement, Outcome, Point, Probe, Sweep};
use crate::stats::normal_quantile;

/// Judges whether cost grows faster than the formula in any parameter.
pub fn judge(sweep: &Sweep, probe: &mut Probe) -> Judgement {
    let mut remarks = Remarks::default();
    let z = -normal_quantile(sweep.alpha / (4 * sweep.axes.len().max(1)) as f64);
    let (judged, mut chosen) = survey(sweep, z, &mut remarks);
    // The formula's own parameters come first, and the worst slice first among them.
    let rank = |it: &Chosen| (it.slice.term.is_none(), it.slice.axis);
    chosen.sort_by(|a, b| rank(a).cmp(&rank(b)).then(b.bend.total_cmp(&a.bend)));

    let count = chosen.len() as f64;
    let mut examiner =
        Examiner { sweep, probe, alpha: sweep.alpha / count, budget: sweep.budget / count };
    let mut paces: Vec<super::Pace> = Vec::new();
    for chosen in &chosen {
        let name = &sweep.axes[chosen.slice.axis].name;
        let Some(examined) = examiner.examine(chosen) else {
            remarks.note(format!("the formula wavers too much in {name} to be judged there"));
            continue;
        };
        if let Finding::Exceeds(convicted) = &examined.finding {
            let outcome = Outcome::Exceeds(excess(sweep, &examined.ladder, convicted));
            return Judgement { outcome, paces: vec![examined.pace], notes: Vec::new() };
        }
        remarks.report(&examined, name);
        let room = |it: &super::Pace| it.power + it.margin - it.allowed;
        match paces.iter_mut().find(|known| known.of == examined.pace.of) {
            Some(known) if room(known) < room(&examined.pace) => *known = examined.pace,
            Some(_) => {}
            None => paces.push(examined.pace),
        }
    }
    let outcome = match hidden_product(sweep, &judged, z) {
        Some(excess) => Outcome::Exceeds(excess),
        None if remarks.advice.is_empty() => Outcome::Within,
        None => Outcome::Undecided { advice: remarks.advice.join("; ") },
    };
    Judgement { outcome, paces, notes: remarks.notes }
}

/// The axes that have enough values, and the slices to examine along them.
fn survey(sweep: &Sweep, z: f64, remarks: &mut Remarks) -> (Vec<usize>, Vec<Chosen>) {
    let (mut judged, mut chosen, mut pinned) = (Vec::new(), Vec::new(), Vec::new());
    for (index, axis) in sweep.axes.iter().enumerate().filter(|(_, axis)| axis.numeric) {
        let (long, short): (Vec<_>, Vec<_>) =
            lines(sweep.points, index).into_iter().partition(|line| line.len() >= 3);
        if !long.is_empty() {
            judged.push(index);
            let upward = long.iter().map(|line| Slice::upward(sweep, line.clone(), index));
            chosen.extend(choose(sweep, upward.collect()));
            // Only a real value can shrink without end.
            let real = long.into_iter().filter(|_| !axis.whole);
            chosen.extend(choose(
                sweep,
                real.filter_map(|it| Slice::downward(sweep, it, index)).collect(),
            ));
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
    (judged, chosen)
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

    /// Words what became of a slice, short of a failure.
    fn report(&mut self, Examined { finding, ladder, pace }: &Examined<'_>, name: &str) {
        let rises = match ladder.plan.slice.term {
            Some(_) => format!("some of the cost grows faster in {name} than the formula"),
            None => format!("some of the cost grows with {name}"),
        };
        let of = &pace.of;
        let blurred = || {
            // The margin falls with the length of the range, and a coarse meter needs larger sizes.
            let wider = (4.0 * pace.margin).clamp(1.0, 3.0).powi(2).ceil().exp2().max(4.0);
            format!(
                "THESE RUNS CANNOT RULE OUT A FURTHER FACTOR OF sqrt({of}); raise --budget, or let \
                 {of} go {wider} times as far"
            )
        };
        match finding {
            Finding::Leans if pace.is_blurred() => {
                self.advise(format!("{rises}, but noise may explain it. {}", blurred()));
            }
            Finding::Within if pace.is_blurred() && pace.power - pace.margin > pace.allowed => {
                self.advise(format!("{rises}, but not steadily. {}", blurred()));
            }
            Finding::Sparse => self.advise(format!(
                "{rises}, but these values cannot tell whether that goes on: give {name} at least \
                 5 values, the largest 16 times the smallest"
            )),
            _ if pace.is_blurred() => self.note(blurred()),
            Finding::Leans => self.note(format!("{rises}, but noise may explain it")),
            Finding::Settles => self.note(format!("{rises}, but that does not go on")),
            Finding::LowerOrder => self.note(format!("{rises}, but only by a lower-order term")),
            _ if pace.power - pace.margin > pace.allowed + 0.1 => {
                self.note(format!("{rises} in a part of the range, but not all along it"));
            }
            _ if pace.allowed > 0.0
                && pace.power + pace.margin.max(pace.allowed / 2.0) < pace.allowed =>
            {
                self.note(format!("cost grows more slowly in {name} than the formula allows"));
            }
            Finding::Within | Finding::Exceeds(_) => {}
        }
    }
}

/// Whether the two costs of a line differ clearly, and by more than 1%.
fn differs(line: &[Point], resolution: f64, z: f64) -> bool {
    let margin = z * (line[0].noise() + line[1].noise()).sqrt() + resolution;
    (line[1].cost - line[0].cost).abs() > margin.max(0.01 * line[0].cost)
}

fn more_values(axis: &Axis) -> String {
    format!("give {} at least 3 values, spread over the range that matters", axis.name)
}
