//! One run by itself.

use super::bench::{Bench, RunId};
use super::space::Origin;
use super::{Error, Study};
use crate::sandbox::{FuelProfile, Run};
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

impl Study {
    /// Makes the run `id` exactly as [`Study::run`] would. A parameter that the options leave open
    /// takes its first value in the spec, or the plugin's default if that is among them.
    pub fn exec(&self, id: RunId) -> Result<Execution, Error> {
        let bench = Bench::new(self)?;
        let configuration = self.configure(self.single_configuration()?, true)?;
        let input = bench.input(&configuration.supply, id.input)?;
        let run = bench.measure(&configuration, &input, id, true);
        Ok(Execution {
            run: run.map_err(|fault| Error::plugin(bench.plugin.info().source, fault))?,
            params: configuration.params,
            input: input.value().clone(),
            notes: self.given.iter().flat_map(|given| given.notes.clone()).collect(),
            seconds: bench.timing().plugin_seconds,
        })
    }

    /// The input that [`Study::exec`] would give the run `id`.
    pub fn exec_input(&self, id: RunId) -> Result<Value, Error> {
        let configuration = self.configure(self.single_configuration()?, true)?;
        Ok(self.input(&configuration.supply, id.input)?.value().clone())
    }

    /// Where the run `id` spends its fuel, up to its end or its fault.
    pub fn exec_profile(&self, id: RunId) -> Result<FuelProfile, Error> {
        let bench = Bench::new(self)?;
        let configuration = self.configure(self.single_configuration()?, true)?;
        Ok(bench.profile(&configuration, &*bench.input(&configuration.supply, id.input)?, id))
    }

    pub(super) fn single_configuration(&self) -> Result<Params, Error> {
        // A spec may give its values for TIME or SPACE only.
        let space = self.space(Purpose::Accuracy).or_else(|first| {
            self.space(Purpose::Time).or_else(|_| self.space(Purpose::Space)).map_err(|_| first)
        })?;
        let mut params = Params::new();
        for (name, dimension) in space.0 {
            let parameter = self.description.parameters.iter().find(|it| it.name == name);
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
        Ok(params)
    }
}
