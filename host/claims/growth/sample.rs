//! Measuring the cost of configurations.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::cells::{Cells, position};
use crate::claims::checker::{Context, Memory, Runner};
use crate::claims::claim::Claim;
use crate::claims::gauge::{Figure, Gauge};
use crate::model::{Configuration, Error, Fault, Input, Kind, Measurement, Run, Usage, by_supply};
use crate::spec::{ConfigScope, EvalError, InputScope};
use crate::stats::growth::Point;
use crate::stats::sequential::Moments;
use crate::value::Params;

/// One configuration's runs, each on its own input, up to the first that failed.
pub(super) struct Measured {
    pub cell: Params,
    pub configuration: Configuration,
    pub runs: Vec<Result<Sample, Fault>>,
    /// Whether memory was measured finely.
    pub is_fine: bool,
}

#[derive(Clone)]
pub(super) struct Sample {
    pub usage: Usage,
    /// What the run and its input take from the budget.
    pub work: u64,
    figure: Figure,
    input_size: Option<usize>,
    /// For each claim.
    pub terms: Vec<Result<Terms, EvalError>>,
}

/// What a claim's expressions give in one run.
#[derive(Clone)]
pub(super) struct Terms {
    /// The value of each term of the formula.
    values: Vec<f64>,
    /// The cost, if the subject counts it itself.
    count: Option<f64>,
}

impl Sample {
    /// Evaluates `claims` on a `run` of this `configuration` and this input.
    pub(super) fn of(
        runner: &dyn Runner,
        (input, scope): (&Input, &InputScope<'_>),
        configuration: &Configuration,
        claims: &[&Claim],
        run: Run,
    ) -> Self {
        let (work, figure) = (runner.work(input, &run) + input.work(), Figure::from(&run.output));
        let scope = ConfigScope::new(scope, &configuration.params);
        let scope = scope.run(run.output);
        let terms = |claim: &&Claim| {
            Ok(Terms { values: scope.terms(claim.index)?, count: scope.count(claim.index)? })
        };
        let terms = claims.iter().map(terms).collect();
        Self { usage: run.usage, work, figure, input_size: input.value().size(), terms }
    }

    /// The terms and the cost of the claim at `place`. A run that never entered `phase` spent nothing there.
    pub(super) fn terms_and_cost(
        &self,
        place: usize,
        kind: Kind,
        phase: Option<&str>,
    ) -> Option<(&[f64], f64)> {
        let (Terms { values, count }, usage) = (self.terms[place].as_ref().ok()?, &self.usage);
        let charged =
            phase.map_or(usage.total, |phase| usage.phases.get(phase).copied().unwrap_or_default());
        let metered = if kind == Kind::Time { charged.fuel } else { charged.memory_bytes };
        Some((values, count.unwrap_or(metered as f64)))
    }
}

/// Whether the claim is about fuel or memory, and not about a count of the subject's own.
pub(super) fn is_metered(context: &dyn Context, claim: &Claim) -> bool {
    context.spec().costs()[claim.index].counted.is_none()
}

/// Makes `runs` runs of each cell, in order up to the first that fails, which decides the claims.
pub(super) fn measure(
    runner: &dyn Runner,
    cells: &Cells<'_>,
    claims: &[&Claim],
    runs: u64,
) -> Result<Vec<Measured>, Error> {
    let (context, chosen) = (runner.context(), &cells.all);
    let configurations =
        chosen.iter().map(|cell| cells.configure(cell)).collect::<Result<Vec<_>, _>>()?;
    let groups = by_supply(configurations.iter().enumerate(), usize::MAX, |(_, it)| &it.supply);
    let tasks: Vec<_> =
        groups.iter().flat_map(|group| (0..runs).map(move |number| (group, number))).collect();
    let of_space =
        claims.iter().any(|claim| claim.kind == Kind::Space && is_metered(context, claim));
    let memory = if of_space { Memory::Fine } else { Memory::Coarse };
    let failed_at = AtomicU64::new(u64::MAX);
    let run_task = |(group, number): (&Vec<(usize, &Configuration)>, u64)| {
        let order = |place: usize| place as u64 * runs + number;
        let wanted = |place| order(place) <= failed_at.load(Relaxed) && !runner.is_stopped();
        if !wanted(group[0].0) {
            return Ok(Vec::new());
        }
        let input = runner.input(&group[0].1.supply, number)?;
        let scope = context.scope(&input);
        let sample = |&(place, configuration): &(usize, &Configuration)| {
            let id = configuration.independent_run(number);
            let run = runner
                .run(configuration, &input, id, memory)?
                .inspect_err(|_| _ = failed_at.fetch_min(order(place), Relaxed));
            let sample =
                run.map(|run| Sample::of(runner, (&input, &scope), configuration, claims, run));
            Ok((order(place), place, sample))
        };
        group.par_iter().filter(|(place, _)| wanted(*place)).map(sample).collect()
    };
    let made =
        tasks.into_par_iter().with_max_len(1).map(run_task).collect::<Result<Vec<_>, Error>>()?;

    let mut made: Vec<_> = made.into_iter().flatten().collect();
    made.retain(|(order, ..)| *order <= failed_at.load(Relaxed));
    made.sort_by_key(|(order, ..)| *order);
    let empty = |(cell, configuration): (&Params, _)| Measured {
        cell: cell.clone(),
        configuration,
        runs: Vec::new(),
        is_fine: of_space,
    };
    let mut measured: Vec<_> = chosen.iter().zip(configurations).map(empty).collect();
    made.into_iter().for_each(|(_, place, sample)| measured[place].runs.push(sample));
    Ok(measured)
}

impl Measured {
    pub(super) fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.runs.iter().flatten()
    }

    /// The mean cost and terms of the claim at `place`, if every run gave them.
    pub(super) fn point(
        &self,
        cells: &Cells<'_>,
        place: usize,
        kind: Kind,
        phase: Option<&str>,
    ) -> Option<Point> {
        let (mut cost, mut terms) = (Moments::default(), Vec::new());
        for run in &self.runs {
            let (values, spent) = run.as_ref().ok()?.terms_and_cost(place, kind, phase)?;
            terms.resize(values.len(), Moments::default());
            terms.iter_mut().zip(values).for_each(|(term, &value)| term.add(value));
            cost.add(spent);
        }
        let terms: Vec<_> = terms.iter().map(Moments::mean).collect();
        let at = position(&cells.grid, &self.cell);
        let usable = cost.count() > 0 && terms.iter().all(|term| term.is_finite());
        usable.then(|| Point {
            at,
            terms,
            cost: cost.mean(),
            variance: cost.variance(),
            runs: cost.count(),
        })
    }

    pub(super) fn measurement(&self, number: usize) -> Option<Measurement> {
        let mut gauge = Gauge::default();
        self.samples().for_each(|sample| gauge.add(&sample.usage, sample.figure));
        gauge.finish(number, self.cell.clone(), self.samples().next()?.input_size)
    }
}
