//! Running the implementation under test.

use std::mem;
use std::sync::OnceLock;

use serde::Serialize;

use super::bindings::{self, algorithm, wire};
use super::meter::Meter;
use super::session::Session;
use super::state::reading;
use super::{Fault, Guest, Limits, LoadError, Parameter, Usage, codec};
use crate::value::{Params, Value};

/// What an algorithm says of itself.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Description {
    /// Its name.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// The parameters that it takes, in order.
    pub parameters: Vec<Parameter>,
    /// The text of the spec that it carries.
    pub spec: Option<String>,
    /// Whether it cannot list its parameters, and so is given all of them.
    pub takes_any_parameter: bool,
}

impl Description {
    /// The description of an algorithm that says nothing of itself.
    pub(crate) fn open(name: &str) -> Self {
        let (summary, parameters, spec) = Default::default();
        Self { name: name.into(), summary, parameters, spec, takes_any_parameter: true }
    }
}

/// An input, converted for guests once however many runs take it.
pub struct Input {
    value: Value,
    nodes: OnceLock<Vec<wire::Node>>,
}

impl Input {
    /// Wraps `value`.
    pub fn new(value: Value) -> Self {
        Self { value, nodes: OnceLock::new() }
    }

    /// The input itself.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

/// A run that returned a result.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Run {
    /// The result.
    pub output: Value,
    /// What the run cost.
    pub usage: Usage,
    /// What the guest logged.
    pub log: String,
}

impl Run {
    /// A run that was made outside the sandbox.
    pub(crate) fn unmetered(output: Value) -> Self {
        Self { output, usage: Meter::default().finish(Default::default()), log: String::new() }
    }
}

/// A guest's `algorithm` interface.
pub struct Algorithm {
    guest: Guest,
    indices: algorithm::GuestIndices,
}

impl Algorithm {
    /// The algorithm that `guest` exports, if any.
    pub fn of(guest: &Guest) -> Result<Option<Self>, LoadError> {
        let indices = guest.export("algorithm", algorithm::GuestIndices::new)?;
        Ok(indices.map(|indices| Self { guest: guest.clone(), indices }))
    }

    /// The component that exports it.
    pub fn guest(&self) -> &Guest {
        &self.guest
    }

    /// Asks the algorithm about itself.
    pub fn describe(&self) -> Result<Description, Fault> {
        let (mut session, exports) = self.start(self.limits().for_describing(), 0)?;
        let algorithm::Description { name, summary, parameters, spec } =
            session.call(async |store| exports.call_describe(store).await)?;
        let parameters = parameters.into_iter().map(Parameter::from).collect();
        Ok(Description { name, summary, parameters, spec, takes_any_parameter: false })
    }

    /// Runs once in a fresh instance. `arguments` has each described parameter, in order.
    pub fn run(&self, input: &Input, arguments: &Params, seed: u64) -> Result<Run, Fault> {
        let nodes = input.nodes.get_or_init(|| codec::encode(&input.value));
        let arguments = bindings::arguments(arguments);
        let (mut session, exports) = self.start(self.limits(), seed)?;
        session.try_call(async |store| exports.call_load(store, nodes).await)?;

        session.store.data_mut().meter = Meter::start(reading(&session.store));
        let output =
            session.try_call(async |store| exports.call_run(store, &arguments, seed).await)?;
        let end = reading(&session.store);

        let state = session.store.data_mut();
        let usage = mem::take(&mut state.meter).finish(end);
        Ok(Run { output: codec::decode(output)?, usage, log: state.log.text() })
    }

    fn limits(&self) -> Limits {
        self.guest.runtime.settings.limits
    }

    fn start(&self, limits: Limits, seed: u64) -> Result<(Session, algorithm::Guest), Fault> {
        Session::start(&self.guest, limits, seed, |store, found| self.indices.load(store, found))
    }
}
