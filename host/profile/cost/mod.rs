//! Checks TIME and SPACE claims.

mod conclude;
mod grid;
mod sample;
mod trend;

pub(super) use trend::trends;

use self::grid::Grid;
use super::accuracy::COST_SHARE;
use super::claims::Claim;
use super::plan::PlannedClaim;
use super::report::Measurement;
use super::tracker::Tracker;
use super::{Check, Error, Kind, Method, Piece, Study, Verdict};

/// Runs in each configuration. Fuel is exact, so they only serve to average over inputs and seeds.
const RUNS: u64 = 4;

/// The cost claims of a study. Those with the same configurations share their runs.
pub(super) struct Costs<'a> {
    study: &'a Study,
    sweeps: Vec<(Grid<'a>, Vec<&'a Claim>)>,
}

impl<'a> Costs<'a> {
    pub(super) fn new(study: &'a Study) -> Result<Self, Error> {
        let mut sweeps: Vec<(Grid<'a>, Vec<&'a Claim>)> = Vec::new();
        for claim in study.claims_of(false) {
            let grid = Grid::new(study, &study.spec.costs()[claim.index])?;
            match sweeps.iter_mut().find(|(known, _)| known.space == grid.space) {
                Some((_, claims)) => claims.push(claim),
                None => sweeps.push((grid, vec![claim])),
            }
        }
        Ok(Self { study, sweeps })
    }

    /// How many checks each sweep makes.
    pub(super) fn piece_sizes(&self) -> impl Iterator<Item = usize> {
        self.sweeps.iter().map(|(_, claims)| claims.len())
    }

    /// The runs of all sweeps.
    pub(super) fn runs(&self) -> u64 {
        self.sweeps.iter().map(|(grid, _)| grid.cells.len() as u64 * RUNS).sum()
    }

    /// Checks every claim. The sweeps are the pieces numbered from `first`.
    pub(super) fn run(&self, tracker: &Tracker<'_>, first: usize) -> Result<(), Error> {
        for (number, (grid, claims)) in (first..).zip(&self.sweeps) {
            if tracker.wants(number) {
                let (checks, measurements) = self.sweep(tracker, grid, claims)?;
                if tracker.is_stopped() {
                    break;
                }
                let is_claimed = |kind: &Kind| {
                    self.study.spec.costs().iter().any(|it| *kind == it.purpose.into())
                };
                let kinds: Vec<_> = [Kind::Time, Kind::Space]
                    .into_iter()
                    .filter(|kind| number == first && !is_claimed(kind))
                    .collect();
                tracker.tick(checks.len());
                tracker.finish(Piece {
                    number,
                    checks,
                    measurement: None,
                    trends: trends(&kinds, &measurements),
                });
            }
        }
        Ok(())
    }

    fn sweep(
        &self,
        tracker: &Tracker<'_>,
        grid: &Grid<'_>,
        claims: &[&Claim],
    ) -> Result<(Vec<Check>, Vec<Measurement>), Error> {
        if !tracker.bench.plugin.is_metered() {
            let why = "a native function is not metered; build it as a plugin";
            let check =
                |claim: &&Claim| claim.check(grid.constants(), Verdict::Inconclusive, why.into());
            return Ok((claims.iter().map(check).collect(), Vec::new()));
        }
        let measured = sample::measure(tracker, grid, &grid.cells, claims, RUNS)?;
        if tracker.is_stopped() {
            return Ok(Default::default());
        }
        let alpha =
            self.study.options.alpha() * COST_SHARE / self.study.claims_of(false).count() as f64;
        let check = |(place, claim): (usize, &&Claim)| {
            conclude::check(tracker, grid, &measured, (place, claim), alpha)
        };
        let checks = claims.iter().enumerate().map(check).collect::<Result<_, _>>()?;
        Ok((
            checks,
            measured.iter().enumerate().filter_map(|(number, it)| it.measurement(number)).collect(),
        ))
    }

    pub(super) fn plan(&self) -> Vec<PlannedClaim> {
        let planned = |grid: &Grid<'_>, claim: &Claim| {
            let formula = &self.study.spec.costs()[claim.index].text;
            let rules_out = match (self.study.options.method, grid.varied().join(", ")) {
                (Method::Paper, _) => "a fit with R² under 0.9".into(),
                (_, varied) if varied.is_empty() => {
                    "nothing: no parameter has three values or more".into()
                }
                (_, varied) => format!(
                    "{} that grows faster than {formula} in {varied}",
                    claim.kind.resource()
                ),
            };
            PlannedClaim {
                claim: claim.text.clone(),
                claim_number: claim.number,
                label: claim.label.clone(),
                kind: claim.kind,
                configurations: grid.cells.len(),
                inputs: 1,
                expected_runs: RUNS,
                most_runs: RUNS,
                rules_out: vec![rules_out],
            }
        };
        self.sweeps
            .iter()
            .flat_map(|(grid, claims)| claims.iter().map(move |claim| planned(grid, claim)))
            .collect()
    }
}
