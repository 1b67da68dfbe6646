//! The trials that share one configuration's runs.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::layout::{Layout, Stream};
use super::part_test::Seen;
use super::purse::Purse;
use super::trial::{State, Trial};
use crate::claims::checker::{Evaluated, Memory, Runner};
use crate::claims::gauge::{Figure, Gauge};
use crate::model::{Budget, Configuration, Cost, Error, Fault, Input, RunId, Usage};
use crate::spec::{ConfigScope, CostsRead, EvalError, RunScope};
use crate::value::Value;

pub(super) struct Experiment<'a> {
    pub configuration: &'a Configuration,
    /// The number of the input that its fixed stream shares.
    pub input: u64,
    pub trials: Vec<Trial<'a>>,
    pub gauge: Gauge,
    /// One for each stream that has had a run.
    pub histories: [Option<History>; 2],
    budget: Budget,
    /// The work of all its runs, each priced as if it shared nothing with other experiments.
    spent: f64,
    /// The earliest run known to have failed. Later ones are not worth starting.
    failed_at: AtomicU64,
}

/// A stream's first run, and whether all others have been like it.
pub(super) struct History {
    pub input: Arc<Input>,
    output: Value,
    reference: Option<Value>,
    pub same_input: bool,
    /// The reference and the costs count as output where a claim reads them.
    pub same_output: bool,
    pub same_fuel: bool,
    cost: Cost,
    /// The work of evaluating the claims on the first run, which stands for that on each.
    evaluation_work: u64,
}

/// What one run showed, reduced on the thread that made it.
pub(super) struct Sample {
    usage: Usage,
    work: u64,
    figure: Figure,
    likeness: Likeness,
    /// For each trial that watches the stream, its place and its parts.
    seen: Vec<(usize, Result<Vec<Seen>, EvalError>)>,
}

enum Likeness {
    /// The stream's first run, which is a batch by itself.
    First(History),
    Later {
        same_input: bool,
        same_output: bool,
    },
}

impl<'a> Experiment<'a> {
    pub(super) fn new(
        configuration: &'a Configuration,
        input: u64,
        layouts: &'a [Layout<'a>],
        budget: Budget,
    ) -> Self {
        let trials =
            layouts.iter().filter(|layout| input < layout.inputs).map(Trial::new).collect();
        let (gauge, histories) = Default::default();
        let failed_at = AtomicU64::new(u64::MAX);
        Self { configuration, input, trials, gauge, histories, budget, spent: 0.0, failed_at }
    }

    pub(super) fn needs(&self, stream: Stream) -> bool {
        self.trials.iter().any(|trial| trial.needs(stream))
    }

    pub(super) fn running(&self) -> impl Iterator<Item = &Trial<'a>> {
        self.trials.iter().filter(|trial| matches!(trial.state, State::Running))
    }

    pub(super) fn id(&self, stream: Stream, number: u64) -> RunId {
        match stream {
            Stream::Fixed => RunId { input: self.input, run: number },
            Stream::Fresh => RunId { input: number, run: 0 },
        }
    }

    /// Makes run `number` of `stream`, unless an earlier one has failed.
    pub(super) fn sample(
        &self,
        runner: &dyn Runner,
        (stream, number): (Stream, u64),
        input: &Arc<Input>,
        scope: &ConfigScope<'_>,
    ) -> Result<Option<Result<Sample, Fault>>, Error> {
        if number > self.failed_at.load(Relaxed) {
            return Ok(None);
        }
        let watching = self.trials.iter().filter(|trial| trial.watches(stream));
        let costs: CostsRead = watching.map(|trial| trial.layout.claim.reads_costs).collect();
        let memory = Memory::for_accuracy(costs, number == 0, runner.meters());
        let run = runner.run(self.configuration, input, self.id(stream, number), memory)?;
        let refers = |it: &Trial<'_>| it.layout.claim.reads_reference && it.watches(stream);
        let reference = (run.is_ok() && self.trials.iter().any(refers))
            .then(|| runner.reference(self.configuration, input, self.id(stream, number)))
            .transpose()?;
        let (reference, reference_work) = reference.map(|it| (it.output, it.work)).unzip();
        Ok(Some(run.inspect_err(|_| _ = self.failed_at.fetch_min(number, Relaxed)).map(|run| {
            let cost = run.usage.total;
            let likeness = match &self.histories[stream as usize] {
                Some(first) => Likeness::Later {
                    same_input: first.same_input
                        && (Arc::ptr_eq(&first.input, input)
                            || first.input.value() == input.value()),
                    same_output: first.same_output
                        && first.output == run.output
                        && (!costs.fuel || first.cost.fuel == cost.fuel)
                        && (!costs.memory || first.cost.memory_bytes == cost.memory_bytes)
                        && (reference.is_none() || first.reference == reference),
                },
                None => Likeness::First(History {
                    input: input.clone(),
                    output: run.output.clone(),
                    reference: reference.clone(),
                    same_input: true,
                    same_output: true,
                    same_fuel: true,
                    cost,
                    evaluation_work: self.evaluation_work(
                        runner,
                        stream,
                        input,
                        scope,
                        (&run.output, reference.as_ref(), cost),
                    ),
                }),
            };
            let made = if stream == Stream::Fresh { input.work() } else { 0 };
            let work = Memory::work_with(costs, runner.work(input, &run))
                .saturating_add(made)
                .saturating_add(reference_work.unwrap_or(0));
            let figure = Figure::from(&run.output);
            let scope = scope.run(run.output);
            scope.refer_to(reference.as_ref()).costing(cost.fuel, cost.memory_bytes);
            let watching =
                self.trials.iter().enumerate().filter(|(_, trial)| trial.watches(stream));
            let seen = watching.map(|(at, trial)| (at, trial.observe(stream, &scope))).collect();
            Sample { usage: run.usage, work, figure, likeness, seen }
        })))
    }

    fn evaluation_work(
        &self,
        runner: &dyn Runner,
        stream: Stream,
        input: &Input,
        scope: &ConfigScope<'_>,
        (output, reference, cost): (&Value, Option<&Value>, Cost),
    ) -> u64 {
        if !self.budget.covers(0.0) {
            return 0;
        }
        let on = match stream {
            Stream::Fixed => Evaluated::Shared(scope),
            Stream::Fresh => Evaluated::Fresh(input, &self.configuration.params),
        };
        let watching = || self.trials.iter().filter(|trial| trial.watches(stream));
        let evaluate = |run: &RunScope<'_>| {
            run.refer_to(reference).costing(cost.fuel, cost.memory_bytes);
            watching().for_each(|it| drop(it.observe(stream, run)))
        };
        runner.context().evaluation_work(on, output, &evaluate)
    }

    /// Takes in samples in the order of their numbers, which makes the result independent of threads.
    pub(super) fn add(
        &mut self,
        runner: &dyn Runner,
        stream: Stream,
        samples: impl Iterator<Item = (u64, Result<Sample, Fault>)>,
    ) -> Result<(), Error> {
        *self.failed_at.get_mut() = u64::MAX;
        for (number, sample) in samples {
            if !self.needs(stream) {
                break;
            }
            let id = self.id(stream, number);
            match sample {
                Ok(sample) => self.add_sample(runner, stream, id, sample)?,
                Err(fault) => {
                    for trial in self.trials.iter_mut().filter(|trial| trial.watches(stream)) {
                        trial.state = State::Broken(id, Err(fault.clone()));
                    }
                }
            }
        }
        Ok(())
    }

    fn add_sample(
        &mut self,
        runner: &dyn Runner,
        stream: Stream,
        id: RunId,
        sample: Sample,
    ) -> Result<(), Error> {
        self.gauge.add(&sample.usage, sample.figure);
        match (&mut self.histories[stream as usize], sample.likeness) {
            (Some(history), Likeness::Later { same_input, same_output }) => {
                history.same_input &= same_input;
                history.same_output &= same_output;
                history.same_fuel &= history.cost.fuel == sample.usage.total.fuel;
            }
            (history, Likeness::First(first)) => *history = Some(first),
            (None, Likeness::Later { .. }) => {}
        }
        let evaluation =
            self.histories[stream as usize].as_ref().map_or(0, |it| it.evaluation_work);
        self.spent += sample.work as f64 + evaluation as f64;
        for (at, seen) in sample.seen {
            let trial = &mut self.trials[at];
            match seen {
                _ if !trial.watches(stream) => {}
                Ok(seen) => {
                    self.spent += seen.iter().map(Seen::work).sum::<f64>();
                    trial.add(stream, id, seen)?;
                }
                Err(error) => trial.state = State::Broken(id, Ok(runner.context().blame(error)?)),
            }
        }
        Ok(())
    }

    /// Lets each trial whose look has come decide. `before` is the run count before the latest
    /// batch. The look of every trial has come if this is the `last`.
    pub(super) fn look(&mut self, before: u64, runs: u64, last: bool) -> Result<(), Error> {
        let histories = &self.histories;
        let identical = |stream: Stream| {
            histories[stream as usize].as_ref().is_some_and(|it| it.same_input && it.same_output)
        };
        let purse = Purse { budget: self.budget, spent: self.spent, runs };
        let mut due =
            self.trials.iter_mut().filter(|trial| last || trial.next_look(before) == runs);
        due.try_for_each(|trial| trial.look(identical, purse))
    }
}
