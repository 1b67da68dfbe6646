//! Starts guest projects, and builds them with each language's own toolchain.
//!
//! Building runs the project's code and that of its packages outside the sandbox.

mod files;
mod language;
mod project;
mod stamp;
mod tool;
mod toolchains;

use std::io;
use std::path::{Path, PathBuf};

pub use language::Language;
pub use project::Project;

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

/// Puts `path` to a failure to use it.
fn at(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::File { path: path.into(), cause }
}

/// Writes a small working project in `folder`, and returns the paths of its source and its spec. It never
/// replaces a file, nor adds to a folder that already holds a project.
pub fn create(folder: &Path, language: Language) -> Result<[PathBuf; 2], Error> {
    let template = files::template(language);
    let Some(entry) = language.entry() else {
        return Err(Error::Project(format!("{language} needs no template: write a plain program")));
    };
    let taken = template.iter().map(|(name, _)| folder.join(name)).find(|path| path.exists());
    if let Some(taken) = taken.or_else(|| Language::of_folder(folder).map(|_| folder.into())) {
        let taken = taken.display();
        return Err(Error::Project(format!("{taken} already exists; name a new or empty folder")));
    }
    for (name, content) in template {
        files::write(&folder.join(name), content)?;
    }
    files::install_sdk(folder, language)?;
    Ok([folder.join(entry), folder.join(files::SPEC)])
}
