//! Why a check could not be made.

use super::Fault;
use crate::input::InputError;
use crate::spec::{SpecError, nearest};

/// A problem that leaves no verdict. A plugin that fails a run is not one: that is a failed check.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options, or the files that they name, do not fit together.
    #[error("{0}")]
    Usage(String),
    /// The spec is wrong.
    #[error(transparent)]
    Spec(#[from] SpecError),
    /// The input file cannot be read.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A WebAssembly file cannot be used.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// A generator or a helper failed.
    #[error("{name} {fault}")]
    Tool {
        /// Which one.
        name: String,
        /// How.
        fault: Box<Fault>,
    },
    /// The plugin under test failed outside any check: in `describe`, or in a single run.
    #[error("{name} {fault}")]
    Plugin {
        /// Its name.
        name: String,
        /// How.
        fault: Box<Fault>,
    },
}

impl Error {
    pub(crate) fn tool(name: impl Into<String>, fault: Fault) -> Self {
        Self::Tool { name: name.into(), fault: Box::new(fault) }
    }

    pub(crate) fn plugin(name: impl Into<String>, fault: Fault) -> Self {
        Self::Plugin { name: name.into(), fault: Box::new(fault) }
    }
}

/// A file that cannot be used as a guest.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct LoadError(String);

impl LoadError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

/// The mend for an unknown `name`: the near one, or else the choices.
pub(crate) fn suggest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let mut known: Vec<_> = known.into_iter().collect();
    known.sort_unstable();
    known.dedup();
    match nearest(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => "there are none".into(),
        None => format!("the choices are {}", known.join(", ")),
    }
}
