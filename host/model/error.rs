//! Why a check could not be made.

use super::{Fault, RunError};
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
    Load(LoadError),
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
    /// The host or its machine failed, as by running out of memory. It says nothing of the plugin.
    #[error("the host failed, so there is no verdict: {0}")]
    Host(String),
}

impl Error {
    pub(crate) fn tool(name: impl Into<String>, error: impl Into<RunError>) -> Self {
        match error.into() {
            RunError::Fault(fault) => Self::Tool { name: name.into(), fault: Box::new(fault) },
            RunError::Host(cause) => Self::Host(cause),
        }
    }

    pub(crate) fn plugin(name: impl Into<String>, error: impl Into<RunError>) -> Self {
        match error.into() {
            RunError::Fault(fault) => Self::Plugin { name: name.into(), fault: Box::new(fault) },
            RunError::Host(cause) => Self::Host(cause),
        }
    }

    /// Sorts the `result` of work that a guest is free to refuse: only the host's failure is an error.
    pub(crate) fn unless_refused<T>(result: Result<T, Self>) -> Result<Option<T>, Self> {
        match result {
            Err(error @ Self::Host(_)) => Err(error),
            other => Ok(other.ok()),
        }
    }
}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Self {
        if error.blames_host { Self::Host(error.message) } else { Self::Load(error) }
    }
}

/// A file that cannot be used as a guest.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{message}")]
pub struct LoadError {
    message: String,
    blames_host: bool,
}

impl LoadError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), blames_host: false }
    }

    /// An error for which the file is not to blame.
    pub(crate) fn of_host(message: impl Into<String>) -> Self {
        Self { message: message.into(), blames_host: true }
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
