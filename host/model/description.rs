//! What an algorithm says of itself.

use serde::Serialize;

use crate::value::Scalar;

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

/// A parameter that an algorithm or a generator takes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// One line about it.
    pub summary: String,
    /// Its value when none is given.
    pub default: Option<Scalar>,
}
