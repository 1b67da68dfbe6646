//! One of a check's runs, made again to be shown.

use std::sync::Arc;

use super::Study;
use crate::claims::Context;
use crate::model::{Configuration, Error, Input, Kind, Run, RunError, RunId};
use crate::subject::Subject;
use crate::value::{Params, Type, Value};

pub(crate) struct OneRun<'a> {
    subject: &'a dyn Subject,
    configuration: Configuration,
    input: Arc<Input>,
    id: RunId,
}

impl Study {
    /// The run `id` of a check that has this `kind` and configuration.
    pub(crate) fn one_run(
        &self,
        kind: Kind,
        params: &Params,
        id: RunId,
    ) -> Result<OneRun<'_>, Error> {
        let configuration = self.0.configure(kind.purpose(), params.clone())?;
        let input = self.0.input(&configuration.supply, id.input)?;
        Ok(OneRun { subject: self.0.subject()?, configuration, input, id })
    }
}

impl OneRun<'_> {
    pub(crate) fn input(&self) -> &Value {
        self.input.value()
    }

    /// Makes the run. A plain program's output is the text that it printed.
    pub(crate) fn run(&self) -> Result<Run, RunError> {
        self.subject.run(self.configuration.call(&self.input, self.id), &Type::Text)
    }
}
