//! The run loop for experiments that share their inputs.
//!
//! Runs are made in parallel batches that end where a check is looked at, so none is wasted past a
//! verdict. Each input is generated once for the whole cohort, and its oracles are evaluated once.

use rayon::prelude::*;

use super::experiment::{Experiment, Sample};
use super::layout::Stream;
use crate::profile::Error;
use crate::profile::bench::Bench;
use crate::sandbox::Fault;
use crate::spec::{ConfigScope, InputScope};

/// A batch's samples wait in memory until it ends; these keep that from growing with the runs.
const BATCH_BYTES: usize = 32 << 20;
const BATCH_RUNS: (usize, usize) = (8, 256);

/// For each run of a batch, a sample for each experiment that took part.
type Batch = Vec<Vec<Option<Result<Sample, Fault>>>>;

/// Runs `experiments` until every trial is over, calling `tick` with the number that each batch ends.
pub(super) fn run(
    bench: &Bench<'_>,
    experiments: &mut [Experiment<'_>],
    tick: &(dyn Fn(usize) + Sync),
) -> Result<(), Error> {
    let study = bench.study;
    let Some(first) = experiments.first() else { return Ok(()) };
    let (supply, max_runs) = (&first.configuration.supply, study.options.max_runs);
    let shared =
        first.needs(Stream::Fixed).then(|| bench.input(supply, first.input)).transpose()?;
    let shared_scope = shared
        .as_ref()
        .map(|input| InputScope::new(&study.spec, &study.toolbox, input.value().clone()));
    let params: Vec<_> = experiments.iter().map(|it| &it.configuration.params).collect();
    let scopes: Vec<_> = shared_scope
        .iter()
        .flat_map(|scope| params.iter().map(|it| ConfigScope::new(scope, it)))
        .collect();

    let running =
        |experiments: &[Experiment<'_>]| experiments.iter().flat_map(Experiment::running).count();
    let mut done = 0;
    while let Some(look) =
        experiments.iter().flat_map(Experiment::running).map(|it| it.next_look(done)).min()
    {
        let end = look.min(max_runs).min(done + batch_runs(experiments, done));
        let before = running(experiments);
        for stream in [Stream::Fixed, Stream::Fresh] {
            let active: Vec<_> =
                (0..experiments.len()).filter(|&at| experiments[at].needs(stream)).collect();
            if active.is_empty() {
                continue;
            }
            let all = &*experiments;
            let make = |number: u64| match (stream, &shared) {
                (Stream::Fixed, Some(input)) => Ok(active
                    .par_iter()
                    .map(|&at| all[at].sample(bench, (stream, number), input, &scopes[at]))
                    .collect()),
                _ => {
                    let input = bench.input(supply, number)?;
                    let scope = InputScope::new(&study.spec, &study.toolbox, input.value().clone());
                    let sample = |&at: &usize| {
                        all[at].sample(
                            bench,
                            (stream, number),
                            &input,
                            &ConfigScope::new(&scope, params[at]),
                        )
                    };
                    Ok(active.par_iter().map(sample).collect())
                }
            };
            let batch = (done..end).into_par_iter().map(make).collect::<Result<Batch, Error>>()?;
            add(bench, experiments, stream, done, batch)?;
        }
        experiments.par_iter_mut().try_for_each(|it| it.look(done, end, end == max_runs))?;
        tick(before - running(experiments));
        done = end;
    }
    // A plain claim that has passed may have been false in a run since its last look.
    experiments.iter_mut().try_for_each(|it| it.look(done, done, true))
}

/// The first run goes alone: it shows how large a sample is, and stops a broken plugin early.
fn batch_runs(experiments: &[Experiment<'_>], done: u64) -> u64 {
    let tallies = experiments.iter().flat_map(Experiment::running).flat_map(|trial| &trial.tallies);
    let bytes: usize = tallies.map(|tally| 256 + 32 * tally.items()).sum();
    if done == 0 {
        1
    } else {
        (BATCH_BYTES / bytes.max(1)).clamp(BATCH_RUNS.0, BATCH_RUNS.1) as u64
    }
}

fn add(
    bench: &Bench<'_>,
    experiments: &mut [Experiment<'_>],
    stream: Stream,
    first: u64,
    batch: Batch,
) -> Result<(), Error> {
    let mut columns: Vec<_> =
        experiments.iter_mut().filter(|it| it.needs(stream)).map(|it| (it, Vec::new())).collect();
    for (number, samples) in (first..).zip(batch) {
        for ((_, column), sample) in columns.iter_mut().zip(samples) {
            column.extend(sample.map(|sample| (number, sample)));
        }
    }
    columns
        .into_par_iter()
        .try_for_each(|(experiment, column)| experiment.add(bench, stream, column.into_iter()))
}
