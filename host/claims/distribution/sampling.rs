//! One step of an experiment: the runs that it takes, and what each trial sees in them.

use std::sync::Arc;

use super::trial::{Observed, Trial};
use crate::claims::checker::{Evaluated, Memory, Runner};
use crate::claims::gauge::Figure;
use crate::model::{Configuration, Cost, Error, Fault, Input, RunId, Seeds, Usage};
use crate::spec::{ConfigScope, DistributionClaim, EvalError, RunScope, Sample};
use crate::value::{List, Value};

/// The work of finding a draw's cell and counting it, and of each further counter that it raises.
/// They were set from CPU time on the bundled `sampler` and `shuffle`.
const DRAW_WORK: u64 = 60;
const COUNTER_WORK: u64 = 40;

/// A second sample that needs runs of its own takes those from this number on.
const APART: u64 = 1 << 32;

/// Where the runs of an experiment come from.
pub(super) struct Sampler<'a> {
    pub runner: &'a dyn Runner,
    pub configuration: &'a Configuration,
    /// The number of the input that all runs share, that input and its scope; none over inputs.
    pub shared: Option<(u64, &'a Arc<Input>, &'a ConfigScope<'a>)>,
    /// Apart from the subject's seeds, so that ties are not broken as it would break them.
    pub ties: Seeds,
}

/// What one step showed.
#[derive(Default)]
pub(super) struct Step {
    /// That of the runs and of counting their draws.
    pub work: u64,
    /// That of the spec's evaluation, which is measured in the first step only.
    pub evaluation_work: u64,
    pub bytes: usize,
    pub cost: Option<(Usage, Figure)>,
    /// A run that failed, and the place of each trial that needed it.
    pub faults: Vec<(RunId, Fault, Vec<usize>)>,
    /// For each open trial, its place and what it saw.
    pub seen: Vec<(usize, Observed)>,
}

/// Whether the second sample of `claim` would depend on the first if both were from one run.
fn needs_runs_apart(claim: &DistributionClaim) -> bool {
    matches!(&claim.samples[..], [one, other] if claim.is_over_inputs
        || (one.reads_output && other.reads_output)
        || (one.reads_reference && other.reads_reference))
}

impl Sampler<'_> {
    /// Makes step `number` for the open ones among `trials`.
    pub(super) fn step(&self, number: u64, trials: &[Trial<'_>]) -> Result<Step, Error> {
        let mut wanted = [Vec::new(), Vec::new()];
        for (place, trial) in trials.iter().enumerate().filter(|(_, trial)| trial.is_open()) {
            let is_apart = needs_runs_apart(trial.layout.source);
            for (side, sample) in trial.layout.source.samples.iter().enumerate() {
                wanted[if is_apart { side } else { 0 }].push((place, sample));
            }
        }
        let (mut step, mut drawn) = (Step::default(), vec![Vec::new(); trials.len()]);
        for (offset, wanted) in [0, APART].into_iter().zip(wanted).filter(|(_, it)| !it.is_empty())
        {
            let (id, (places, samples)): (_, (Vec<_>, Vec<_>)) =
                (self.id(number + offset), wanted.into_iter().unzip());
            match self.draws(id, &samples, number == 0, &mut step)? {
                Ok(all) => places.into_iter().zip(all).for_each(|(place, draws)| {
                    drawn[place].push(draws.map_err(|error| (id, error)));
                }),
                Err(fault) => step.faults.push((id, fault, places)),
            }
        }
        let id = self.id(number);
        for (place, (trial, lists)) in trials.iter().zip(drawn).enumerate() {
            if lists.len() == trial.layout.source.samples.len() {
                let lists: Result<_, _> = lists.into_iter().collect();
                let seen =
                    lists.map(|lists| trial.observe(id, self.ties.at(id.input, id.run), lists));
                let (draws, counters) = seen.as_ref().map_or((0, 0), |seen| seen.size());
                step.work += DRAW_WORK * draws as u64 + COUNTER_WORK * counters as u64;
                step.bytes += 8 * draws + 4 * counters;
                step.seen.push((place, seen));
            }
        }
        Ok(step)
    }

    fn id(&self, number: u64) -> RunId {
        match self.shared {
            Some((input, ..)) => RunId { input, run: number },
            None => self.configuration.independent_run(number),
        }
    }

    /// Runs whichever of the subject and the reference `samples` read, and evaluates each.
    fn draws(
        &self,
        id: RunId,
        samples: &[&Sample],
        is_first: bool,
        step: &mut Step,
    ) -> Result<Result<Vec<Result<List, EvalError>>, Fault>, Error> {
        let Self { runner, configuration, .. } = *self;
        let input = match self.shared {
            Some((_, input, _)) => input.clone(),
            None => runner
                .input(&configuration.supply, id.input)
                .inspect(|it| step.work += it.work())?,
        };
        let (mut output, mut cost) = (Value::Bool(false), Cost::default());
        if samples.iter().any(|sample| sample.reads_output) {
            let costs = samples.iter().map(|sample| sample.reads_costs).collect();
            let memory = Memory::for_accuracy(costs, is_first, runner.meters());
            let run = match runner.run(configuration, &input, id, memory)? {
                Ok(run) => run,
                Err(fault) => return Ok(Err(fault)),
            };
            step.work =
                step.work.saturating_add(Memory::work_with(costs, runner.work(&input, &run)));
            cost = run.usage.total;
            step.cost.get_or_insert((run.usage, Figure::from(&run.output)));
            output = run.output;
        }
        let reads_reference = samples.iter().any(|sample| sample.reads_reference);
        let reference =
            reads_reference.then(|| runner.reference(configuration, &input, id)).transpose()?;
        step.work = step.work.saturating_add(reference.as_ref().map_or(0, |it| it.work));

        let evaluate = |run: &RunScope<'_>| -> Vec<_> {
            run.refer_to(reference.as_ref().map(|it| &it.output))
                .costing(cost.fuel, cost.memory_bytes);
            samples.iter().map(|sample| run.draws(sample)).collect()
        };
        let context = runner.context();
        let (draws, on) = match self.shared {
            Some((.., scope)) => (evaluate(&scope.run(output.clone())), Evaluated::Shared(scope)),
            None => {
                let (scope, params) = (context.scope(&input), &configuration.params);
                let draws = evaluate(&ConfigScope::new(&scope, params).run(output.clone()));
                (draws, Evaluated::Fresh(&input, params))
            }
        };
        if is_first {
            step.evaluation_work +=
                context.evaluation_work(on, &output, &|run| drop(evaluate(run)));
        }
        Ok(Ok(draws))
    }
}
