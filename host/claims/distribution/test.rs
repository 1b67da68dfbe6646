//! The counts of one check, and the evidence in them against each part of its claim.

use std::sync::Arc;

use super::models::{Counts, Distance, Model, Reading, Rows, View};
use crate::stats::fit::{
    Misfit, Neighbours, against_fit, against_sameness, differences, margin, misfits,
};
use crate::value::List;

/// With many draws in a run, the shares of alpha for the law, the first draws and independence.
const SHARES: [f64; 3] = [0.6, 0.2, 0.2];

pub(super) struct Test {
    pub model: Arc<dyn Model>,
    /// All draws of each sample. Two samples always have equally many.
    pub all: Vec<Counts>,
    /// The first draw of each run, if a run may have several.
    pub first: Option<Vec<Counts>>,
    neighbours: Vec<Option<Neighbours>>,
}

/// A part of a claim that the draws have refuted.
pub(super) enum Breach {
    Law(Finding),
    FirstDraw(Finding),
    /// In this sample, draws in some cells were followed by a misfit.
    Independence(usize, Option<(std::ops::Range<usize>, Misfit)>),
}

/// The statistic that speaks most against the law, and where it is off.
pub(super) struct Finding {
    pub view: usize,
    pub row: usize,
    pub misfits: Vec<Misfit>,
}

impl Test {
    /// `are_many` says for each sample whether a run may give it several draws.
    pub(super) fn new(model: Arc<dyn Model>, are_many: &[bool]) -> Self {
        let all = vec![Counts::new(model.views()); are_many.len()];
        let neighbours =
            |&is_many: &bool| is_many.then(|| Neighbours::new(&model.views()[0].cells));
        Self {
            first: are_many.iter().all(|&it| it).then(|| all.clone()),
            neighbours: are_many.iter().map(neighbours).collect(),
            all,
            model,
        }
    }

    /// The reading of each sample's draws in one run, or a description of one that is impossible.
    pub(super) fn read(&self, lists: &[List], seed: u64) -> Result<Vec<Reading>, String> {
        lists.iter().map(|draws| self.model.read(draws, seed)).collect()
    }

    /// Takes in one reading for each sample. The longer of two is cut to the length of the other.
    pub(super) fn add(&mut self, readings: &[Reading]) {
        let draws = readings.iter().map(|reading| reading.keys.len()).min().unwrap_or(0);
        for (sample, reading) in readings.iter().enumerate() {
            self.all[sample].add(reading, draws);
            self.first.iter_mut().for_each(|first| first[sample].add(reading, draws.min(1)));
            self.neighbours[sample].iter_mut().for_each(|pairs| pairs.add(&reading.keys));
        }
    }

    pub(super) fn draws(&self) -> u64 {
        self.all[0].draws
    }

    pub(super) fn distance(&self, counts: &[Counts], beta: f64) -> Distance {
        self.model.distance(&counts[0], counts.get(1), beta)
    }

    /// Whether the draws rule out this `distance`, and would do so for an event of probability 1/2.
    pub(super) fn rules_out(&self, distance: f64, beta: f64) -> bool {
        margin(0.5, self.draws() as f64, beta) <= distance
            && self.distance(&self.all, beta).most <= distance
    }

    /// The parts of the claim that are refuted. A true claim ever has one with a chance of `alpha`.
    pub(super) fn breaches(&self, alpha: f64) -> Vec<Breach> {
        let has_many = self.neighbours.iter().any(Option::is_some);
        let [law, first, independence] =
            if has_many { SHARES } else { [1.0; 3] }.map(|share| -(alpha * share).ln());
        let mut breaches = Vec::new();
        for (sample, pairs) in self.neighbours.iter().enumerate() {
            let needed = independence + (self.neighbours.len() as f64).ln();
            if let Some(pairs) = pairs.as_ref().filter(|pairs| pairs.evidence() >= needed) {
                breaches.push(Breach::Independence(sample, pairs.misfit()));
            }
        }
        let of_first = self.first.as_ref().and_then(|counts| self.finding(counts, first));
        // The test of all draws takes them to be independent, and includes the first ones.
        let is_explained = !breaches.is_empty() || (of_first.is_some() && !self.later_draws_lean());
        let of_all = if is_explained { None } else { self.finding(&self.all, law) };
        breaches.extend(of_all.map(Breach::Law).or(of_first.map(Breach::FirstDraw)));
        breaches
    }

    /// Whether the evidence leans against the law.
    pub(super) fn leans(&self) -> bool {
        self.evidence(&self.all).any(|(evidence, ..)| evidence > 0.0)
    }

    fn later_draws_lean(&self) -> bool {
        let samples = self.all.iter().zip(self.first.iter().flatten());
        let later: Vec<_> = samples.map(|(all, first)| all.without(first)).collect();
        self.evidence(&later).any(|(evidence, ..)| evidence > 0.0)
    }

    fn finding(&self, samples: &[Counts], needed: f64) -> Option<Finding> {
        // A statistic of whole draws is easier to follow than one of their parts, so it comes first.
        let is_plain = |view: usize| self.model.views()[view].noun == "draw";
        let refuting = self.evidence(samples).filter(|&(evidence, ..)| evidence >= needed);
        let (_, at, row) = refuting.max_by(|one, other| {
            is_plain(one.1).cmp(&is_plain(other.1)).then(one.0.total_cmp(&other.0))
        })?;
        let view = &self.model.views()[at];
        let (counts, cells) = (row_of(view, &samples[0], row), &view.cells);
        let misfits = match samples.get(1) {
            Some(other) => differences(cells, [&counts, other.of(view)], view.is_ordered),
            None => misfits(cells, &counts, samples[0].precision, view.is_ordered),
        };
        Some(Finding { view: at, row, misfits })
    }

    /// Each term of the log e-value against the law, with its view and row. Views weigh the same.
    fn evidence(&self, samples: &[Counts]) -> impl Iterator<Item = (f64, usize, usize)> {
        let views = self.model.views();
        let tested = views.iter().filter(|view| !matches!(view.rows, Rows::Drawn(_))).count();
        views.iter().enumerate().flat_map(move |(at, view)| {
            let (count, rows) = match view.rows {
                Rows::Drawn(_) => (0, Vec::new()),
                Rows::Tested(rows) => (rows, (0..rows).collect()),
                Rows::Events(events) => {
                    // Events that are claimed to be as likely are furthest off at the extremes.
                    let hits = |&event: &usize| samples[0].of(view)[event];
                    let extremes = [(0..events).min_by_key(hits), (0..events).max_by_key(hits)];
                    (events, extremes.into_iter().flatten().collect())
                }
            };
            rows.into_iter().map(move |row| {
                let counts = row_of(view, &samples[0], row);
                let evidence = match samples.get(1) {
                    Some(other) => against_sameness(&view.cells, [&counts, other.of(view)]),
                    None => against_fit(&view.cells, &counts, samples[0].precision),
                };
                (evidence - ((tested * count) as f64).ln(), at, row)
            })
        })
    }
}

/// The count of each cell in one row of `view`.
fn row_of(view: &View, counts: &Counts, row: usize) -> Vec<u64> {
    let (all, cells) = (counts.of(view), view.cells.count());
    match view.rows {
        Rows::Events(_) => vec![all[row], counts.draws - all[row]],
        Rows::Tested(_) | Rows::Drawn(_) => all[row * cells..][..cells].to_vec(),
    }
}
