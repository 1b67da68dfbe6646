//! Which features of the input affect accuracy: section V of the AxProf paper.

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::exec::single_configuration;
use super::runner::TimedRunner;
use super::setup::Setup;
use crate::claims::{Claim, Context, Memory};
use crate::model::{Configuration, Error, FORMAT_VERSION, PluginInfo, RunId, Supply, Timing};
use crate::sandbox::Feature;
use crate::spec::{ConfigScope, Form};
use crate::stats::mic_permutation;
use crate::value::{Params, Scalar};

/// Shuffles enough for this many to lie above the threshold, within the bounds below.
const SHUFFLES_IN_TAIL: f64 = 2.0;
const SHUFFLES: (f64, f64) = (199.0, 20_000.0);

/// How each feature of a generator bears on the error that a claim is about.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FeatureReport {
    /// The version of this format.
    pub format_version: u32,
    /// What was run.
    pub plugin: PluginInfo,
    /// The claim whose error was measured.
    pub claim: String,
    /// The configuration.
    pub params: Params,
    /// The generator's name.
    pub generator: String,
    /// The master seed.
    pub seed: u64,
    /// The chance that any feature with no effect is said to have one.
    pub alpha: f64,
    /// Each feature.
    pub features: Vec<FeatureEffect>,
    /// All that depends on the machine or the wall clock.
    pub timing: Timing,
}

/// How one feature bears on the error.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FeatureEffect {
    /// Such as `order`.
    pub name: String,
    /// The generator's parameter that was varied.
    pub parameter: String,
    /// Its values, from least to most.
    pub levels: Vec<Scalar>,
    /// For each level, the error of each run.
    pub errors: Vec<Vec<f64>>,
    /// The maximal information coefficient of level and error.
    pub mic: f64,
    /// The MIC that shuffled errors pass only as often as alpha allows.
    pub threshold: f64,
    /// The share of shuffles with a MIC at least as high.
    pub p_value: f64,
    /// Whether the feature affects accuracy.
    pub matters: bool,
}

pub(super) fn vary(setup: &Setup, samples: u64) -> Result<FeatureReport, Error> {
    let usage = |message: &str| Error::Usage(message.into());
    let claim = setup
        .claims
        .iter()
        .find(|claim| claim.form == Form::Mean)
        .ok_or_else(|| usage("the error is taken from an ACC claim that is not about a distribution, and there is none"))?;
    let configuration = single_configuration(setup)?;
    let (Some(generator), Supply::Generated(arguments, _)) =
        (&setup.generator, &configuration.supply)
    else {
        return Err(usage(
            "features belong to a generator; add GENERATE to the spec, or give --generate",
        ));
    };
    let generator = &generator.described;
    let usable = |it: &&Feature| it.levels.len() > 1 && arguments.contains_key(&it.parameter);
    let features: Vec<_> = generator.features.iter().filter(usable).collect();
    if features.is_empty() {
        return Err(Error::Usage(format!(
            "the generator `{}` declares no features",
            generator.name
        )));
    }
    let runner = TimedRunner::new(setup)?;
    let level = setup.options.alpha() / features.len() as f64;
    let effect = |feature: &Feature| {
        let each = samples.div_ceil(feature.levels.len() as u64).max(2);
        let errors_at = |(place, value): (usize, &Scalar)| {
            let mut arguments = arguments.clone();
            arguments.insert(feature.parameter.clone(), value.clone());
            let supply = Supply::generated(setup.options.seed, arguments);
            let numbers = (0..each).into_par_iter().map(|number| place as u64 * each + number);
            numbers.map(|input| error(&runner, &configuration, &supply, claim, input)).collect()
        };
        let errors =
            feature.levels.par_iter().enumerate().map(errors_at).collect::<Result<_, Error>>()?;
        Ok(judge(feature, errors, level, setup.options.seed))
    };
    let features = runner
        .in_parallel(|| features.into_par_iter().map(effect).collect::<Result<_, Error>>())?;
    Ok(FeatureReport {
        format_version: FORMAT_VERSION,
        plugin: runner.subject.info(),
        claim: claim.text.clone(),
        generator: generator.name.clone(),
        params: configuration.params,
        seed: setup.options.seed,
        alpha: setup.options.alpha(),
        features,
        timing: runner.timing(),
    })
}

fn error(
    runner: &TimedRunner<'_>,
    configuration: &Configuration,
    supply: &Supply,
    claim: &Claim,
    number: u64,
) -> Result<f64, Error> {
    let input = runner.input(supply, number)?;
    let id = RunId { input: number, run: 0 };
    let memory = Memory::for_accuracy(claim.reads_costs, false, runner.subject.meters());
    let run = runner.run_alone(configuration, &input, id, memory)?;
    let reference = claim.reads_reference.then(|| runner.reference(configuration, &input, id));
    let reference = reference.transpose()?.map(|it| it.output);
    let scope = runner.setup.scope(&input);
    let error = ConfigScope::new(&scope, &configuration.params)
        .run(run.output)
        .refer_to(reference.as_ref())
        .costing(run.usage.total.fuel, run.usage.total.memory_bytes)
        .error_measure(claim.index);
    // MIC uses only the order of the errors, so the largest finite number can stand for infinity.
    Ok(error.map_err(|error| error.into_spec_error())?.clamp(f64::MIN, f64::MAX))
}

fn judge(feature: &Feature, errors: Vec<Vec<f64>>, level: f64, seed: u64) -> FeatureEffect {
    let pairs = errors
        .iter()
        .enumerate()
        .flat_map(|(place, errors)| errors.iter().map(move |&error| (place as f64, error)));
    let (places, values): (Vec<_>, Vec<_>) = pairs.unzip();
    let shuffles = (SHUFFLES_IN_TAIL / level).clamp(SHUFFLES.0, SHUFFLES.1) as usize;
    let test = mic_permutation(&places, &values, shuffles, level, seed);
    FeatureEffect {
        name: feature.name.clone(),
        parameter: feature.parameter.clone(),
        levels: feature.levels.clone(),
        errors,
        mic: test.mic,
        threshold: test.threshold.min(1.0),
        p_value: test.p_value,
        matters: test.p_value <= level,
    }
}
