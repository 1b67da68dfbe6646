//! Starts guest projects, builds them with each language's own toolchain, and supplies the
//! interpreters for those that need no build.
//!
//! Building runs the project's code and that of its packages outside the sandbox. A stranger's
//! source goes to `confined`, which runs none of it.

mod assignment;
mod build;
pub(crate) mod confined;
mod disk;
mod error;
mod files;
mod interpreters;
mod language;
mod project;
mod script;
mod stamp;
mod tool;
mod toolchains;

use std::path::{Path, PathBuf};

use crate::bundled::ReadyMade;

pub(crate) use assignment::create_assignment;
pub use error::Error;
pub(crate) use interpreters::{NOTICE, interpreter, runtime_file, write_python_sdk};
pub use language::Language;
pub use project::Project;
pub(crate) use toolchains::python::site_packages;

/// Writes a small working project in `folder`, and returns the paths of its source and its spec. It never
/// replaces a file, nor adds to a folder that already holds a project.
pub fn create(folder: &Path, language: Language) -> Result<[PathBuf; 2], Error> {
    write_project(folder, language, files::template(language))
}

/// Like [`create`], with a ready-made `spec` and a function that meets it.
pub(crate) fn create_like(
    folder: &Path,
    language: Language,
    spec: ReadyMade,
) -> Result<[PathBuf; 2], Error> {
    write_project(folder, language, files::template_like(language, spec))
}

fn write_project(
    folder: &Path,
    language: Language,
    template: Vec<files::File>,
) -> Result<[PathBuf; 2], Error> {
    let Some(entry) = language.entry() else {
        return Err(Error::Project(format!("{language} needs no template: write a plain program")));
    };
    let taken = template.iter().map(|(name, _)| folder.join(name)).find(|path| path.exists());
    if let Some(taken) = taken.or_else(|| Language::of_folder(folder).map(|_| folder.into())) {
        return Err(Error::taken(&taken));
    }
    for (name, content) in template {
        disk::write(&folder.join(name), content)?;
    }
    files::install_sdk(folder, language)?;
    Ok([folder.join(entry), folder.join(files::SPEC)])
}
