//! Making one input and one run: the steps that every kind of check is built from.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::report::Timing;
use super::seed::Seeds;
use super::toolbox::conform;
use super::{Error, Plugin, Study};
use crate::sandbox::{Fault, FuelProfile, Input, Run};
use crate::spec::{EvalError, InputScope};
use crate::value::Params;

/// Where a configuration's inputs come from. Configurations with equal supplies share inputs.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Supply {
    /// The user's input, or its first so many items.
    Given(Option<usize>),
    /// The generator, with these arguments.
    Generated(Params, Seeds),
    /// Nothing.
    Empty,
}

impl Supply {
    pub(super) fn is_fixed(&self) -> bool {
        !matches!(self, Self::Generated(..))
    }
}

/// A configuration, ready to run.
#[derive(Debug, Clone)]
pub(super) struct Configuration {
    pub params: Params,
    pub supply: Supply,
    arguments: Params,
    seeds: Seeds,
}

impl Configuration {
    /// Run `number` of a series in which each run has an input of its own, if there is more than one.
    pub(super) fn independent_run(&self, number: u64) -> RunId {
        if self.supply.is_fixed() {
            RunId { input: 0, run: number }
        } else {
            RunId { input: number, run: 0 }
        }
    }
}

/// Which run of a configuration. With the master seed it fixes the input and all randomness.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct RunId {
    /// The input's number, from 0.
    pub input: u64,
    /// The run's number on that input, from 0.
    pub run: u64,
}

/// A study's plugin and generator, with a count of the time spent in each.
pub(super) struct Bench<'a> {
    pub study: &'a Study,
    pub plugin: &'a Plugin,
    started: Instant,
    runs: AtomicU64,
    plugin_nanoseconds: AtomicU64,
    generator_nanoseconds: AtomicU64,
}

impl Study {
    /// Prepares `params`, on the given input if `use_given` and there is one.
    pub(super) fn configure(
        &self,
        params: Params,
        use_given: bool,
    ) -> Result<Configuration, Error> {
        let supply = match (&self.maker, self.spec.generator()) {
            _ if use_given && self.given.is_some() => Supply::Given(None),
            (Some(maker), Some(call))
                if call.parameters.iter().all(|it| params.contains_key(it)) =>
            {
                self.generated(maker.arguments(call, &params)?)
            }
            _ => Supply::Empty,
        };
        let arguments = self.plugin.as_ref().map(|plugin| plugin.arguments(&params));
        let seeds = Seeds::new(self.options.seed, "run", &params);
        Ok(Configuration { arguments: arguments.unwrap_or_default(), params, supply, seeds })
    }

    pub(super) fn generated(&self, arguments: Params) -> Supply {
        let seeds = Seeds::new(self.options.seed, "input", &arguments);
        Supply::Generated(arguments, seeds)
    }

    pub(super) fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error> {
        let value = match (supply, &self.given, &self.maker) {
            (Supply::Given(None), Some(given), _) => return Ok(given.input.clone()),
            (Supply::Given(Some(items)), Some(given), _) => given.prefix(*items),
            (Supply::Generated(arguments, seeds), _, Some(maker)) => {
                maker.generate(arguments, seeds.at(number, 0), self.spec.input_type())?
            }
            _ => self.spec.input_type().empty(),
        };
        Ok(Arc::new(Input::new(value)))
    }

    /// A scope in which to evaluate the spec on `input`.
    pub(super) fn scope(&self, input: &Input) -> InputScope<'_> {
        InputScope::new(&self.spec, &self.toolbox, input.value().clone())
    }

    /// Sorts a failed evaluation: the plugin's doing, as a message, or else an error.
    pub(super) fn blame(&self, error: EvalError) -> Result<String, Error> {
        match self.toolbox.breakdown() {
            Some(breakdown) => Err(breakdown),
            None if error.blames_output => Ok(error.message().into()),
            None => Err(error.into_spec_error().into()),
        }
    }
}

impl<'a> Bench<'a> {
    pub(super) fn new(study: &'a Study) -> Result<Self, Error> {
        let plugin = study
            .plugin
            .as_ref()
            .ok_or_else(|| Error::Usage("there is no plugin to run".into()))?;
        let [runs, plugin_nanoseconds, generator_nanoseconds] = Default::default();
        Ok(Self {
            study,
            plugin,
            started: Instant::now(),
            runs,
            plugin_nanoseconds,
            generator_nanoseconds,
        })
    }

    pub(super) fn input(&self, supply: &Supply, number: u64) -> Result<Arc<Input>, Error> {
        timed(&self.generator_nanoseconds, || self.study.input(supply, number))
    }

    /// One run, with its output in the declared type.
    pub(super) fn run(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
    ) -> Result<Run, Fault> {
        self.runs.fetch_add(1, Relaxed);
        let seed = configuration.seeds.at(id.input, id.run);
        let declared = self.study.spec.output_type();
        let mut run = timed(&self.plugin_nanoseconds, || {
            self.plugin.run(input, &configuration.arguments, seed, declared)
        })?;
        run.output = conform(declared, run.output, "Output")?;
        if self.study.options.untrusted {
            run.usage.charge_all();
        }
        Ok(run)
    }

    /// Like [`Self::run`], and if `with_memory`, with the finest figure for memory, which may take
    /// a replay.
    pub(super) fn measure(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
        with_memory: bool,
    ) -> Result<Run, Fault> {
        let mut run = self.run(configuration, input, id)?;
        if with_memory {
            let seed = configuration.seeds.at(id.input, id.run);
            let (arguments, untrusted) = (&configuration.arguments, self.study.options.untrusted);
            self.plugin.measure_memory(input, arguments, seed, &mut run.usage, untrusted)?;
        }
        Ok(run)
    }

    pub(super) fn profile(
        &self,
        configuration: &Configuration,
        input: &Input,
        id: RunId,
    ) -> FuelProfile {
        let seed = configuration.seeds.at(id.input, id.run);
        self.plugin.profile(input, &configuration.arguments, seed)
    }

    pub(super) fn runs_started(&self) -> u64 {
        self.runs.load(Relaxed)
    }

    pub(super) fn timing(&self) -> Timing {
        let seconds = |nanoseconds: &AtomicU64| nanoseconds.load(Relaxed) as f64 / 1e9;
        Timing {
            seconds: self.started.elapsed().as_secs_f64(),
            plugin_seconds: seconds(&self.plugin_nanoseconds),
            generator_seconds: seconds(&self.generator_nanoseconds),
            runs_started: self.runs_started(),
            jobs: self.study.options.jobs,
        }
    }
}

fn timed<T>(nanoseconds: &AtomicU64, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    nanoseconds.fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
    result
}

/// Splits `items` into groups of at most `most` that share a supply, keeping their order within each.
pub(super) fn by_supply<T>(
    items: impl IntoIterator<Item = T>,
    most: usize,
    supply: impl Fn(&T) -> &Supply,
) -> Vec<Vec<T>> {
    let mut open: HashMap<String, usize> = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let group = open.entry(format!("{:?}", supply(&item))).or_insert(groups.len());
        if groups.get(*group).is_none_or(|group| group.len() == most) {
            *group = groups.len();
            groups.push(Vec::new());
        }
        groups[*group].push(item);
    }
    groups
}
