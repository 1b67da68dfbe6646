//! The run loop for experiments that share their inputs.
//!
//! Runs are made in parallel batches that end where a check is looked at, so none is wasted past a
//! verdict. Each input is generated once for the whole cohort, and its oracles are evaluated once.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::experiment::{Experiment, Sample};
use super::layout::Stream;
use super::trial::Trial;
use crate::claims::checker::Runner;
use crate::model::{Error, Fault, Input};
use crate::spec::ConfigScope;

/// A batch's samples wait in memory until it ends; these keep that from growing with the runs.
const BATCH_BYTES: usize = 32 << 20;
const BATCH_RUNS: (usize, usize) = (8, 1024);

const TASKS_PER_JOB: usize = 64;

/// For each run of a batch, a sample for each experiment that took part.
type Batch = Vec<Vec<Option<Result<Sample, Fault>>>>;

/// The input of the fixed stream, and each experiment's scope on it.
type Shared<'a> = (&'a Arc<Input>, Vec<ConfigScope<'a>>);

/// Takes an experiment whose trials are over, with its place, and its scope on the fixed stream's input.
type Ended<'a> =
    dyn Fn(usize, &Experiment<'_>, Option<&ConfigScope<'_>>) -> Result<(), Error> + Sync + 'a;

/// Runs `experiments`, and hands each to `ended` as soon as it can.
pub(super) fn run(
    runner: &dyn Runner,
    experiments: &mut [Experiment<'_>],
    ended: &Ended<'_>,
) -> Result<(), Error> {
    let context = runner.context();
    let Some(first) = experiments.first().filter(|_| !runner.is_stopped()) else { return Ok(()) };
    let input = first
        .needs(Stream::Fixed)
        .then(|| runner.input(&first.configuration.supply, first.input))
        .transpose()?;
    let scope = input.as_ref().map(|input| context.scope(input));
    let scopes = |scope| {
        experiments.iter().map(|it| ConfigScope::new(scope, &it.configuration.params)).collect()
    };
    let shared = input.as_ref().zip(scope.as_ref().map(scopes));

    let mut done = 0;
    while let Some(look) = running(experiments).map(|trial| trial.next_look(done)).min() {
        let end = look.min(done + batch_runs(experiments, done));
        let before: Vec<_> = experiments.iter().map(|it| it.running().count()).collect();
        for stream in [Stream::Fixed, Stream::Fresh] {
            let batch = make(runner, experiments, shared.as_ref(), stream, done..end)?;
            if runner.is_stopped() {
                return Ok(());
            }
            add(runner, experiments, stream, done, batch)?;
        }
        let open = experiments
            .par_iter_mut()
            .zip(before)
            .enumerate()
            .filter(|(_, (_, before))| *before > 0);
        open.try_for_each(|(place, (experiment, before))| {
            experiment.look(done, end, false)?;
            let left = experiment.running().count();
            if left == 0 {
                // A plain claim that has passed may have been false in a run since its last look.
                experiment.look(end, end, true)?;
                ended(place, experiment, shared.as_ref().map(|(_, scopes)| &scopes[place]))?;
            }
            runner.tick(before - left);
            Ok::<_, Error>(())
        })?;
        done = end;
    }
    Ok(())
}

fn running<'a>(experiments: &'a [Experiment<'a>]) -> impl Iterator<Item = &'a Trial<'a>> {
    experiments.iter().flat_map(Experiment::running)
}

/// The first run goes alone: it shows how large a sample is, and stops a broken plugin early.
fn batch_runs(experiments: &[Experiment<'_>], done: u64) -> u64 {
    let tests = running(experiments).flat_map(|trial| &trial.tests);
    let bytes: usize = tests.map(|test| 256 + 32 * test.items()).sum();
    let runs = (BATCH_BYTES / bytes.max(1)).clamp(BATCH_RUNS.0, BATCH_RUNS.1);
    if done == 0 { 1 } else { runs as u64 }
}

/// Makes the runs `numbers` of `stream`, for each experiment that needs them.
fn make(
    runner: &dyn Runner,
    experiments: &[Experiment<'_>],
    shared: Option<&Shared<'_>>,
    stream: Stream,
    numbers: Range<u64>,
) -> Result<Batch, Error> {
    let active: Vec<_> =
        experiments.iter().enumerate().filter(|(_, it)| it.needs(stream)).collect();
    let Some((_, first)) = active.first() else { return Ok(Batch::new()) };
    let sample = |experiment: &Experiment<'_>, number, input, scope: &ConfigScope<'_>| {
        if runner.is_stopped() {
            return Ok(None);
        }
        experiment.sample(runner, (stream, number), &input, scope)
    };
    let samples = |number: u64| match (stream, shared) {
        (Stream::Fixed, Some((input, scopes))) => active
            .par_iter()
            .map(|&(at, it)| sample(it, number, Arc::clone(input), &scopes[at]))
            .collect(),
        _ if runner.is_stopped() => Ok(Vec::new()),
        _ => {
            let input = runner.input(&first.configuration.supply, number)?;
            let scope = runner.context().scope(&input);
            let on_fresh = |&(_, it): &(usize, &Experiment<'_>)| {
                sample(
                    it,
                    number,
                    input.clone(),
                    &ConfigScope::new(&scope, &it.configuration.params),
                )
            };
            active.par_iter().map(on_fresh).collect()
        }
    };
    // Left to itself, rayon makes a few large tasks, and one thread idles through another's last.
    let numbers: Vec<_> = numbers.collect();
    let longest = numbers.len().div_ceil(TASKS_PER_JOB * rayon::current_num_threads());
    numbers.into_par_iter().with_max_len(longest).map(samples).collect()
}

fn add(
    runner: &dyn Runner,
    experiments: &mut [Experiment<'_>],
    stream: Stream,
    first: u64,
    batch: Batch,
) -> Result<(), Error> {
    let active = experiments.iter_mut().filter(|it| it.needs(stream));
    let mut columns: Vec<_> = active.map(|it| (it, Vec::new())).collect();
    for (number, samples) in (first..).zip(batch) {
        for ((_, column), sample) in columns.iter_mut().zip(samples) {
            column.extend(sample.map(|sample| (number, sample)));
        }
    }
    columns.into_par_iter().try_for_each(|(it, column)| it.add(runner, stream, column.into_iter()))
}
