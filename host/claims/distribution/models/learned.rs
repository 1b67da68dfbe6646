//! Cells for two samples whose law is unknown, learned from draws that are then set aside.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;

use super::fingerprint::fingerprint;
use super::interface::{Counts, Distance, Model, Reading, View};
use super::labelled;
use super::line::Line;
use crate::model::{Distribution, phrase};
use crate::stats::fit::Cells;
use crate::value::{List, Packing, Value};

/// Equality tells nothing of two laws until values repeat. This many repeats are enough to begin.
const TELLING_REPEATS: usize = 16;

/// Numbers that are not whole are equal within this relative difference, as in a spec.
const ROUNDING: f64 = 1e-12;

/// A value is named by at most this many characters.
const PREVIEW_CHARACTERS: usize = 200;

/// Values that have no cell of their own share this many, by their hash.
const SHARED_CELLS: usize = 256;

/// The draws from which cells are learned, from both samples.
#[derive(Default)]
pub(in crate::claims::distribution) struct Pilot {
    numbers: Vec<f64>,
    /// Every other value's preview and count, by its fingerprint.
    others: IndexMap<u64, (String, usize)>,
    pub draws: usize,
}

impl Pilot {
    pub fn add(&mut self, draws: impl Iterator<Item = Value>) {
        for draw in draws {
            self.draws += 1;
            match number(&draw) {
                x if x.is_nan() => self.add_other(&draw),
                x => self.numbers.push(x),
            }
        }
    }

    fn add_other(&mut self, draw: &Value) {
        let preview = || draw.to_string().chars().take(PREVIEW_CHARACTERS).collect();
        self.others.entry(fingerprint(draw)).or_insert_with(|| (preview(), 0)).1 += 1;
    }

    /// Whether draws like these can tell two laws apart.
    pub fn is_telling(&self) -> bool {
        !self.numbers.is_empty() || self.draws >= self.others.len() + TELLING_REPEATS
    }

    /// A model with about so many `cells`.
    pub fn learn(mut self, cells: usize) -> Arc<dyn Model> {
        // One value that is no number, such as NaN, has a cell at the end of the line.
        if self.others.len() <= 1 && !self.numbers.is_empty() {
            return Arc::new(Ranked::new(self.numbers, cells));
        }
        std::mem::take(&mut self.numbers).into_iter().for_each(|x| self.add_other(&x.into()));
        Arc::new(Frequent::new(self.others, cells))
    }
}

/// The number that `draw` is, or else NaN.
fn number(draw: &Value) -> f64 {
    // The sum makes the two zeros one.
    if let Value::Number(number) = draw { number.to_f64() + 0.0 } else { f64::NAN }
}

/// Numbers, in cells between the pilot's quantiles. A last cell holds whatever is no number.
struct Ranked {
    line: Line,
    views: Vec<View>,
}

impl Ranked {
    fn new(mut pilot: Vec<f64>, cells: usize) -> Self {
        pilot.sort_by(f64::total_cmp);
        let (count, is_whole) = (pilot.len(), pilot.iter().all(|x| x.fract() == 0.0));
        let even = (0..count).step_by(count.div_ceil(cells));
        let tails = (0..=count.ilog2()).flat_map(|level| [(1 << level) - 1, count - (1 << level)]);
        let mut picks: Vec<_> = even.chain(tails).map(|rank| pilot[rank]).collect();
        picks.sort_by(f64::total_cmp);
        picks.dedup();
        let at_most = |x: f64| pilot.partition_point(|&it| it <= x);
        let (mut tops, mut is_wide) = (Vec::new(), Vec::new());
        for pick in picks.into_iter().filter(|pick| pick.is_finite()) {
            // A value that repeats gets a cell to itself and to those that `==` takes for it.
            let reach = if is_whole { 0.0 } else { pick.abs() * ROUNDING };
            let (before, last) = ((pick - reach).next_down(), tops.last().copied());
            if last.is_some_and(|last| last >= pick) {
                continue;
            }
            let repeats = at_most(pick + reach) > at_most(before) + 1;
            if repeats && last.is_none_or(|last| last < before) {
                tops.push(before);
                is_wide.push(true);
            }
            tops.push(if repeats { pick + reach } else { pick });
            is_wide.push(!repeats);
        }
        tops.push(f64::INFINITY);
        is_wide.push(true);
        let ranks: Vec<_> = [0].into_iter().chain(tops.iter().map(|&top| at_most(top))).collect();
        // A cell that the pilot left empty may still get draws.
        let weights = ranks.windows(2).map(|ends| (ends[1] - ends[0]) as f64 + 0.25);
        let views = vec![View::new(Cells::weighted(weights.chain([0.25])))];
        Self { line: Line { tops, bottom: f64::NEG_INFINITY, is_wide, is_whole, origin: 0 }, views }
    }

    fn cell(&self, x: f64) -> u32 {
        if x.is_nan() { self.line.tops.len() as u32 } else { self.line.cell(x) }
    }
}

impl Model for Ranked {
    fn views(&self) -> &[View] {
        &self.views
    }

    fn read(&self, draws: &List, _: u64) -> Result<Reading, String> {
        Ok(Reading::of_keys(match draws.packing() {
            Packing::Numbers(numbers) => numbers.iter().map(|it| self.cell(it.to_f64())).collect(),
            _ => draws.iter().map(|draw| self.cell(number(&draw))).collect(),
        }))
    }

    fn event(&self, _: usize, _: usize, cells: Range<usize>) -> String {
        match cells.start..cells.end.min(self.line.tops.len()) {
            on_line if on_line.is_empty() => "outside the numbers".into(),
            on_line => self.line.event(on_line),
        }
    }

    fn distance(&self, counts: &Counts, other: Option<&Counts>, beta: f64) -> Distance {
        self.line.distance(&self.views[0], (counts, other), beta)
    }

    fn measure(&self, size: &str) -> String {
        format!("a Kolmogorov distance of {size}")
    }

    fn picture(&self, counts: &Counts, other: Option<&Counts>) -> Distribution {
        self.line.picture(&self.views[0], counts, other)
    }

    fn is_of_numbers(&self) -> bool {
        true
    }
}

/// Any values. Those that were most frequent in the pilot have a cell each.
struct Frequent {
    cell_of: HashMap<u64, u32>,
    previews: Vec<String>,
    views: Vec<View>,
}

impl Frequent {
    fn new(mut pilot: IndexMap<u64, (String, usize)>, cells: usize) -> Self {
        pilot.sort_by(|_, one, _, other| other.1.cmp(&one.1));
        let rare: usize = pilot.drain(cells.min(pilot.len())..).map(|(_, (_, count))| count).sum();
        // Values that the pilot saw once tell how much it has missed (Good, 1953).
        let unseen = pilot.values().filter(|(_, count)| *count == 1).count() + 1;
        let shared = [(rare + unseen) as f64 / SHARED_CELLS as f64; SHARED_CELLS];
        let weights = pilot.values().map(|(_, count)| *count as f64).chain(shared);
        Self {
            views: vec![View { is_ordered: false, ..View::new(Cells::weighted(weights)) }],
            cell_of: pilot.keys().copied().zip(0..).collect(),
            previews: pilot.into_values().map(|(preview, _)| preview).collect(),
        }
    }
}

impl Model for Frequent {
    fn views(&self) -> &[View] {
        &self.views
    }

    fn read(&self, draws: &List, _: u64) -> Result<Reading, String> {
        let cell = |hash: u64| {
            let shared = self.previews.len() as u64 + hash % SHARED_CELLS as u64;
            self.cell_of.get(&hash).copied().unwrap_or(shared as u32)
        };
        Ok(Reading::of_keys(draws.iter().map(|draw| cell(fingerprint(&draw))).collect()))
    }

    fn event(&self, _: usize, _: usize, cells: Range<usize>) -> String {
        let named = cells.end.min(self.previews.len()).saturating_sub(cells.start);
        match (self.previews.get(cells.start), named == cells.len()) {
            (None, _) => "of some rare values".into(),
            (Some(first), true) if named == 1 => format!("of {first}"),
            (Some(first), true) => {
                format!("of {first} or {}", phrase::count(named as u64 - 1, "other value"))
            }
            (Some(first), false) => format!("of {first} or some rarer values"),
        }
    }

    fn distance(&self, counts: &Counts, other: Option<&Counts>, beta: f64) -> Distance {
        labelled::distance(
            &self.views[0],
            |cell| cell >= self.previews.len(),
            (counts, other),
            beta,
        )
    }

    fn measure(&self, size: &str) -> String {
        labelled::measure(size)
    }

    fn picture(&self, counts: &Counts, other: Option<&Counts>) -> Distribution {
        labelled::picture(&self.views[0], |cells| self.event(0, 0, cells), (counts, other))
    }
}
