//! Why a project could not be made or built.

use std::io;
use std::path::{Path, PathBuf};

/// Why a project could not be made or built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request or the project is at fault.
    #[error("{0}")]
    Project(String),
    /// A toolchain is not installed.
    #[error("{tool} was not found. Install it with:\n\n    {install}")]
    Missing {
        /// What is missing.
        tool: &'static str,
        /// The command that installs it.
        install: &'static str,
    },
    /// A toolchain failed, and has said why on standard error.
    #[error("the build failed in {0}; its messages are above")]
    Failed(String),
    /// A file could not be read, written or started.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl Error {
    /// The refusal to start a project where `path` would be replaced.
    pub(super) fn taken(path: &Path) -> Self {
        Self::Project(format!("{} already exists; name a new or empty folder", path.display()))
    }
}

/// Puts `path` to a failure to use it.
pub(super) fn at(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::File { path: path.into(), cause }
}
