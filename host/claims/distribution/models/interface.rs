//! What every kind of law offers to the test.

use std::ops::Range;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::model::Distribution;
use crate::stats::fit::{Cells, Precision, margin, margin_of_difference};
use crate::value::{List, Value};

/// Turns draws into counts, and counts into words and pictures.
pub(in crate::claims::distribution) trait Model:
    Send + Sync
{
    /// The statistics of a draw. The first row of the first is its key, by which neighbours are compared.
    fn views(&self) -> &[View];

    /// Finds the cells of one run's `draws`, with `seed` to break ties. The error describes a draw
    /// that the law cannot give.
    fn read(&self, draws: &List, seed: u64) -> Result<Reading, String>;

    /// What the draws in these `cells` have in common, as in "above 3" or "with 1 cycle".
    fn event(&self, view: usize, row: usize, cells: Range<usize>) -> String;

    /// How far the draws are from the law, or from a second sample, with the confidence 1 - `beta`.
    fn distance(&self, counts: &Counts, other: Option<&Counts>, beta: f64) -> Distance;

    /// A distance of this `size` in words, as in "a Kolmogorov distance of 0.01".
    fn measure(&self, size: &str) -> String;

    /// The figures for the plots.
    fn picture(&self, counts: &Counts, other: Option<&Counts>) -> Distribution;

    /// Whether draws are points on a line.
    fn is_of_numbers(&self) -> bool {
        false
    }
}

/// One statistic of a draw, or several that have the same law.
pub(in crate::claims::distribution) struct View {
    pub cells: Cells,
    pub rows: Rows,
    /// Whether neighbouring cells are alike, so that a stretch of them can be named.
    pub is_ordered: bool,
    /// What is counted: a draw, or one of several independent parts of it.
    pub noun: &'static str,
    /// Where its counters start among those of all views.
    pub start: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::claims::distribution) enum Rows {
    /// So many statistics, each with a counter for every cell.
    Tested(usize),
    /// So many events, each with one counter. The two cells are the event and its absence.
    Events(usize),
    /// Counters that are only drawn, since they depend on each other within a draw.
    Drawn(usize),
}

impl View {
    /// One statistic whose values are in order.
    pub(super) fn new(cells: Cells) -> Self {
        Self { cells, rows: Rows::Tested(1), is_ordered: true, noun: "draw", start: 0 }
    }

    /// `views`, each with counters of its own.
    pub(super) fn laid_out(views: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let place = |start: &mut usize, view: Self| {
            let view = Self { start: *start, ..view };
            *start = view.counters().end;
            Some(view)
        };
        views.into_iter().scan(0, place).collect()
    }

    pub fn counters(&self) -> Range<usize> {
        let count = match self.rows {
            Rows::Tested(rows) | Rows::Drawn(rows) => rows * self.cells.count(),
            Rows::Events(events) => events,
        };
        self.start..self.start + count
    }

    #[inline]
    pub(super) fn counter(&self, row: usize, cell: usize) -> u32 {
        (self.start + row * self.cells.count() + cell) as u32
    }
}

/// The counters that one run's draws raise.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::claims::distribution) struct Reading {
    /// Each draw's cell in the first view, whose counters come first.
    pub keys: Vec<u32>,
    /// Each draw's other counters, of which all draws have equally many.
    pub others: Vec<u32>,
    pub precision: Precision,
}

impl Reading {
    /// `count` lists the counters that one draw adds to, its key first. It may choose at random.
    pub(super) fn of_counters(
        draws: &List,
        seed: u64,
        count: impl Fn(&Value, &mut ChaCha8Rng, &mut Vec<u32>) -> Result<(), String>,
    ) -> Result<Self, String> {
        let (mut reading, mut rng) = (Self::of_keys(Vec::new()), ChaCha8Rng::seed_from_u64(seed));
        let mut counters = Vec::new();
        for draw in draws.iter() {
            counters.clear();
            count(&draw, &mut rng, &mut counters)?;
            reading.keys.push(counters[0]);
            reading.others.extend(&counters[1..]);
        }
        Ok(reading)
    }

    pub(super) fn of_keys(keys: Vec<u32>) -> Self {
        Self { keys, others: Vec::new(), precision: Precision::Single }
    }
}

/// How often each counter was raised.
#[derive(Debug, Clone)]
pub(in crate::claims::distribution) struct Counts {
    pub counters: Vec<u64>,
    pub draws: u64,
    /// The narrowest kind of float that holds every draw.
    pub precision: Precision,
}

impl Counts {
    pub fn new(views: &[View]) -> Self {
        let counters = vec![0; views.last().map_or(0, |view| view.counters().end)];
        Self { counters, draws: 0, precision: Precision::Single }
    }

    /// Counts the first `draws` of `reading`.
    pub fn add(&mut self, reading: &Reading, draws: usize) {
        let others = reading.others.len() / reading.keys.len().max(1) * draws;
        for raised in [&reading.keys[..draws], &reading.others[..others]] {
            for &counter in raised {
                self.counters[counter as usize] += 1;
            }
        }
        self.draws += draws as u64;
        self.precision = self.precision.max(reading.precision);
    }

    /// The counts of the draws that are not in `part`.
    pub fn without(&self, part: &Self) -> Self {
        let counters = self.counters.iter().zip(&part.counters).map(|(all, some)| all - some);
        Self { counters: counters.collect(), draws: self.draws - part.draws, ..*self }
    }

    pub fn of(&self, view: &View) -> &[u64] {
        &self.counters[view.counters()]
    }
}

/// The largest error in the probability of some events.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::claims::distribution) struct Distance {
    /// In the draws.
    pub observed: f64,
    /// The most that it can be in truth, apart from rounding.
    pub most: f64,
    /// The most probability that rounding could move unseen.
    pub rounding: f64,
}

impl Distance {
    /// Takes in an event with this `share` of the `draws`, whose error was seen to be at most `error`.
    /// The share is absent if the error is against a second sample.
    pub(super) fn include(&mut self, error: f64, share: Option<f64>, draws: f64, beta: f64) {
        let margin = match share {
            Some(share) => margin(share, draws, beta),
            None => margin_of_difference(draws, beta),
        };
        self.most = self.most.max(error + margin).min(1.0);
    }

    /// That of events which each have a claimed probability and a count among so many `draws`.
    pub(super) fn of_events(
        events: impl Iterator<Item = (f64, u64)>,
        draws: u64,
        beta: f64,
    ) -> Self {
        let (mut distance, draws) = (Self::default(), draws.max(1) as f64);
        for (chance, count) in events {
            let share = count as f64 / draws;
            distance.observed = distance.observed.max((share - chance).abs());
            distance.include((share - chance).abs(), Some(share), draws, beta);
        }
        distance
    }
}

/// The share of the draws that each cell of `view` should have: by the law, or by the `other` sample.
pub(super) fn expected_shares(view: &View, other: Option<&Counts>) -> Vec<f64> {
    match other {
        Some(other) => shares(view, other),
        None => (0..view.cells.count()).map(|cell| view.cells.mass(cell..cell + 1)).collect(),
    }
}

/// The share of the draws that each cell of `view` had.
pub(super) fn shares(view: &View, counts: &Counts) -> Vec<f64> {
    counts.of(view).iter().map(|&count| count as f64 / counts.draws.max(1) as f64).collect()
}
