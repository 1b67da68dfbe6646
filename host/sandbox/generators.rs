//! Making inputs.

use serde::Serialize;

use super::bindings::{self, generators};
use super::decode;
use super::guest::Guest;
use super::session::Session;
use super::state::reading;
use crate::model::{LoadError, Parameter, RunError};
use crate::value::{Params, Scalar, Value};

/// What one generator says of itself.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Generator {
    /// The name that `GENERATE` calls.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// The parameters that it takes, in order.
    pub parameters: Vec<Parameter>,
    /// The properties of its inputs that can be varied.
    pub features: Vec<Feature>,
}

/// A property of an input that one of the generator's parameters controls.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Feature {
    /// Such as `order` or `sparsity`.
    pub name: String,
    /// The parameter that controls it.
    pub parameter: String,
    /// The values to try, from least to most.
    pub levels: Vec<Scalar>,
}

/// A guest's `generators` interface.
pub struct Generators {
    guest: Guest,
    indices: generators::GuestIndices,
}

impl Generators {
    /// The generators that `guest` exports, if any.
    pub fn of(guest: &Guest) -> Result<Option<Self>, LoadError> {
        let indices = guest.export("generators", generators::GuestIndices::new)?;
        Ok(indices.map(|indices| Self { guest: guest.clone(), indices }))
    }

    /// Asks which generators there are.
    pub fn describe(&self) -> Result<Vec<Generator>, RunError> {
        let (mut session, exports) = self.start(0)?;
        let described = session.call(async |store| exports.call_describe(store).await)?;
        Ok(described.into_iter().map(Generator::from).collect())
    }

    /// Makes one input in a fresh instance, and gives the fuel that it took. `arguments` has each
    /// described parameter, in order.
    pub fn generate(
        &self,
        name: &str,
        arguments: &Params,
        seed: u64,
    ) -> Result<(Value, u64), RunError> {
        let arguments = bindings::arguments(arguments);
        let (mut session, exports) = self.start(seed)?;
        let made = async |store: &mut _| exports.call_generate(store, name, &arguments, seed).await;
        Ok((decode::value(session.try_call(made)?)?, reading(&session.store).fuel))
    }

    fn start(&self, seed: u64) -> Result<(Session, generators::Guest), RunError> {
        let limits = self.guest.runtime.settings.limits.for_tools();
        Session::start(&self.guest, limits, seed, |store, found| self.indices.load(store, found))
    }
}

impl From<generators::Generator> for Generator {
    fn from(described: generators::Generator) -> Self {
        let feature = |generators::Feature { name, parameter, levels }| Feature {
            name,
            parameter,
            levels: levels.into_iter().map(Scalar::from).collect(),
        };
        Self {
            name: described.name,
            summary: described.summary,
            parameters: described.parameters.into_iter().map(Parameter::from).collect(),
            features: described.features.into_iter().map(feature).collect(),
        }
    }
}
