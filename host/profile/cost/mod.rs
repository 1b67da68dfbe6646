//! Checks TIME and SPACE claims.

mod conclude;
mod grid;
mod sample;
mod trend;

pub(super) use trend::trends;

use self::grid::Grid;
use super::accuracy::COST_SHARE;
use super::bench::Bench;
use super::claims::Claim;
use super::plan::PlannedClaim;
use super::report::Measurement;
use super::{Check, Error, Method, Study, Verdict};

/// Runs in each configuration. Fuel is exact, so they only serve to average over inputs and seeds.
const RUNS: u64 = 4;

/// The cost claims of a study. Those with the same configurations share their runs.
pub(super) struct Costs<'a> {
    study: &'a Study,
    pub sweeps: Vec<(Grid<'a>, Vec<&'a Claim>)>,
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

    pub(super) fn checks(&self) -> usize {
        self.sweeps.iter().map(|(_, claims)| claims.len()).sum()
    }

    /// The runs of all sweeps.
    pub(super) fn runs(&self) -> u64 {
        self.sweeps.iter().map(|(grid, _)| grid.cells.len() as u64 * RUNS).sum()
    }

    /// Checks every claim, and also returns what the first sweep measured.
    pub(super) fn run(
        &self,
        bench: &Bench<'_>,
        tick: &(dyn Fn(usize) + Sync),
    ) -> Result<(Vec<Check>, Vec<Measurement>), Error> {
        let alpha = self.study.options.alpha() * COST_SHARE / self.checks().max(1) as f64;
        let (mut checks, mut measurements) = (Vec::new(), Vec::new());
        for (grid, claims) in &self.sweeps {
            if !bench.plugin.is_metered() {
                let why = "a native function is not metered; build it as a plugin";
                checks.extend(
                    claims.iter().map(|claim| {
                        claim.check(grid.constants(), Verdict::Inconclusive, why.into())
                    }),
                );
                continue;
            }
            let measured = sample::measure(bench, grid, &grid.cells, claims, RUNS)?;
            for (place, claim) in claims.iter().enumerate() {
                checks.push(conclude::check(bench, grid, &measured, (place, claim), alpha)?);
                tick(1);
            }
            if measurements.is_empty() {
                measurements = measured.iter().filter_map(sample::Measured::measurement).collect();
            }
        }
        Ok((checks, measurements))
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
