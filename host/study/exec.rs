//! One run by itself.

use super::runner::TimedRunner;
use super::setup::Setup;
use crate::claims::{Context, Memory};
use crate::model::{Configuration, Error, FuelProfile, Origin, Run, RunId};
use crate::spec::Purpose;
use crate::value::{Params, Value};

/// One run, with what went into it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Execution {
    /// The configuration.
    pub params: Params,
    /// The input.
    pub input: Value,
    /// The output, the cost and the log.
    pub run: Run,
    /// What the reader of the input file skipped or assumed.
    pub notes: Vec<String>,
    /// Wall time of the run.
    pub seconds: f64,
}

pub(super) fn run(setup: &Setup, id: RunId) -> Result<Execution, Error> {
    let runner = TimedRunner::new(setup)?;
    let configuration = single_configuration(setup)?;
    let input = runner.input(&configuration.supply, id.input)?;
    let input_notes = setup.user_input.iter().flat_map(|input| input.notes.clone());
    Ok(Execution {
        run: runner.run_alone(&configuration, &input, id, Memory::Fine)?,
        params: configuration.params,
        input: input.value().clone(),
        notes: setup.subject_note().into_iter().chain(input_notes).collect(),
        seconds: runner.timing().plugin_seconds,
    })
}

pub(super) fn input(setup: &Setup, id: RunId) -> Result<Value, Error> {
    Ok(setup.input(&single_configuration(setup)?.supply, id.input)?.value().clone())
}

pub(super) fn fuel_profile(setup: &Setup, id: RunId) -> Result<FuelProfile, Error> {
    let (subject, configuration) = (setup.subject()?, single_configuration(setup)?);
    let input = setup.input(&configuration.supply, id.input)?;
    Ok(subject.fuel_profile(configuration.call(&input, id)))
}

/// The configuration of a single run: see [`Study::exec`](super::Study::exec).
pub(super) fn single_configuration(setup: &Setup) -> Result<Configuration, Error> {
    // A spec may give its values for TIME or SPACE only.
    let grid = setup.grid(Purpose::Accuracy).or_else(|first| {
        setup.grid(Purpose::Time).or_else(|_| setup.grid(Purpose::Space)).map_err(|_| first)
    })?;
    let mut params = Params::new();
    for (name, dimension) in grid.0 {
        let parameter = setup.description.parameters.iter().find(|it| it.name == name);
        let default = parameter.and_then(|parameter| parameter.default.clone());
        let value = match (dimension.origin, default) {
            (Origin::CommandLine, _) if dimension.values.len() > 1 => {
                return Err(Error::Usage(format!(
                    "one run takes one value of `{name}`; `run` takes several"
                )));
            }
            (Origin::Spec, Some(default)) if dimension.values.contains(&default) => default,
            _ => dimension.values[0].clone(),
        };
        params.insert(name, value);
    }
    setup.configure(Purpose::Accuracy, params)
}
