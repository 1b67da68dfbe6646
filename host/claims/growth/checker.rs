//! The pieces of the claims about growth: one for each sweep.

use super::cells::Cells;
use super::probe::Prober;
use super::trend::trends;
use super::{conclude, sample};
use crate::claims::checker::{Checker, Context, Planned, Runner, Share};
use crate::claims::claim::Claim;
use crate::model::{Check, Error, Kind, Measurement, Method, Piece, PlannedClaim, Verdict};
use crate::spec::CostClaim;
use crate::subject::Meters;

/// Runs in each configuration. Fuel is exact, so they only serve to average over inputs and seeds.
const RUNS: u64 = 4;

/// The claims. Those with the same configurations share their runs.
pub(super) struct GrowthChecker<'a> {
    context: &'a dyn Context,
    sweeps: Vec<(Cells<'a>, Vec<&'a Claim>)>,
    /// What each claim may take.
    share: Share,
}

impl<'a> GrowthChecker<'a> {
    pub(super) fn new(
        context: &'a dyn Context,
        claims: &[&'a Claim],
        Share { alpha, budget }: Share,
    ) -> Result<Self, Error> {
        let mut sweeps: Vec<(Cells<'a>, Vec<&'a Claim>)> = Vec::new();
        for &claim in claims {
            let cells = Cells::new(context, context.spec().costs()[claim.index].purpose)?;
            match sweeps.iter_mut().find(|(known, _)| known.grid == cells.grid) {
                Some((_, claims)) => claims.push(claim),
                None => sweeps.push((cells, vec![claim])),
            }
        }
        let part = (claims.len() as f64).recip();
        Ok(Self {
            context,
            sweeps,
            share: Share { alpha: alpha * part, budget: budget.times(part) },
        })
    }

    fn sweep(
        &self,
        runner: &dyn Runner,
        cells: &Cells<'_>,
        claims: &[&Claim],
    ) -> Result<(Vec<Check>, Vec<Measurement>), Error> {
        let unchecked = |claim: &Claim| match runner.meters() {
            Meters::Absent(why) if sample::is_metered(self.context, claim) => {
                Some(claim.check(cells.constants(), Verdict::Inconclusive, why.into()))
            }
            _ => None,
        };
        if let Some(checks) = claims.iter().map(|claim| unchecked(claim)).collect() {
            return Ok((checks, Vec::new()));
        }
        let measured = sample::measure(runner, cells, claims, RUNS)?;
        if runner.is_stopped() {
            return Ok(Default::default());
        }
        let mut prober = Prober::new(runner, cells, claims, &measured);
        let check = |(place, claim): (usize, &&Claim)| {
            let judged = || {
                conclude::check(runner, cells, &measured, &mut prober, (place, claim), self.share)
            };
            unchecked(claim).map_or_else(judged, Ok)
        };
        let checks = claims.iter().enumerate().map(check).collect::<Result<_, _>>()?;
        Ok((
            checks,
            measured.iter().enumerate().filter_map(|(number, it)| it.measurement(number)).collect(),
        ))
    }

    fn planned(&self, cells: &Cells<'_>, claim: &Claim) -> PlannedClaim {
        let CostClaim { formula, counted, .. } = &self.context.spec().costs()[claim.index];
        let resource = counted.as_deref().unwrap_or(claim.kind.resource());
        let rules_out = match (self.context.options().method, cells.varied().join(", ")) {
            (Method::Paper, _) => "a fit with R² under 0.9".into(),
            (_, varied) if varied.is_empty() => {
                "nothing: no parameter has three values or more".into()
            }
            (_, varied) => {
                format!("{resource} that grows faster than {formula} in {varied}")
            }
        };
        let planned = claim.planned(cells.all.len(), vec![rules_out]);
        PlannedClaim { expected_runs: RUNS, most_runs: RUNS, ..planned }
    }
}

impl Checker for GrowthChecker<'_> {
    fn plan(&self) -> Result<Planned, Error> {
        let claims = (self.sweeps.iter())
            .flat_map(|(cells, claims)| claims.iter().map(move |claim| self.planned(cells, claim)));
        let runs = self.sweeps.iter().map(|(cells, _)| cells.all.len() as u64 * RUNS).sum();
        Ok(Planned { claims: claims.collect(), expected_runs: runs, most_runs: runs })
    }

    fn pieces(&self) -> Vec<usize> {
        self.sweeps.iter().map(|(_, claims)| claims.len()).collect()
    }

    fn run(&self, runner: &dyn Runner) -> Result<(), Error> {
        let costs = self.context.spec().costs();
        let is_claimed = |kind: &Kind| costs.iter().any(|it| *kind == it.purpose.into());
        let sweeps = self.sweeps.iter().enumerate();
        for (number, (cells, claims)) in sweeps.filter(|(number, _)| runner.wants(*number)) {
            let (checks, measurements) = self.sweep(runner, cells, claims)?;
            if runner.is_stopped() {
                break;
            }
            let mut unclaimed = vec![Kind::Time, Kind::Space];
            unclaimed
                .retain(|kind| number == 0 && runner.meters().are_present() && !is_claimed(kind));
            runner.tick(checks.len());
            let trends = trends(&unclaimed, &measurements);
            runner.finish(Piece { number, checks, measurement: None, trends });
        }
        Ok(())
    }
}
