//! The quick route: a Python or JavaScript project that an interpreter runs from its source.

use std::path::{Path, PathBuf};

use super::stamp::Stamp;
use super::toolchains::{js, python};
use super::{Error, Language, Project, disk, files, interpreters};

/// Signs, in the error of a project that uses an SDK, that it wants what only a build can give:
/// files to read on import, a module elsewhere on the disk, or an interface of browsers.
const WANTS_A_BUILD: [&str; 7] = [
    "FileNotFoundError",
    "PackageNotFoundError",
    "Cannot find module '.",
    "URL is not defined",
    "URLSearchParams is not defined",
    "Stream is not defined",
    "Blob is not defined",
];

impl Project {
    /// The same source as a script, unless it has to be built. A spec loads generators and helpers
    /// from a built file.
    pub(crate) fn script(&self) -> Option<Self> {
        let is_script = match self.language {
            Language::Python => !python::marks(&self.entry(), &["generator", "helper"]),
            language => language == Language::JavaScript,
        };
        let name = self.entry().file_name().filter(|_| is_script)?.to_owned();
        Self::find(&self.output().with_file_name(name))
    }

    /// The path by which it was found.
    pub(crate) fn named(&self) -> &Path {
        &self.named
    }

    /// Whether a script is written for an SDK. Only such a one has its packages installed.
    pub(crate) fn uses_sdk(&self) -> bool {
        match self.language {
            Language::Python => python::marks(&self.entry(), &["plugin", "generator", "helper"]),
            _ => js::is_plugin(&self.entry()),
        }
    }

    /// Whether a build might mend the `error` that an interpreter gave for this script.
    pub(crate) fn wants_a_build(&self, error: &str) -> bool {
        self.uses_sdk() && WANTS_A_BUILD.iter().any(|sign| error.contains(sign))
    }

    /// Installs a script's packages and bundles it, if it needs that and anything has changed.
    pub(crate) fn prepare(&self) -> Result<(), Error> {
        if self.language == Language::Python && self.uses_sdk() {
            interpreters::prepare_python(self)?;
            python::install_requirements(self)?;
        }
        match self.bundling() {
            Some(bundling) if !bundling.is_fresh() => {
                tracing::warn!("bundling {}", self.named.display());
                files::install_sdk(&self.root, self.language)?;
                let _lock = self.lock()?;
                let stamp = Stamp::begin(&bundling);
                stamp.finish(&bundling, js::bundle(&bundling)?)
            }
            _ => Ok(()),
        }
    }

    /// The file that stands for a script which needs bundling, once [`Self::prepare`] has made it.
    pub(crate) fn bundle(&self) -> Result<Option<PathBuf>, Error> {
        match self.bundling() {
            Some(bundling) if !bundling.is_fresh() => Err(Error::Project(format!(
                "{} must be bundled first; `axprof-host run` does that",
                self.named.display()
            ))),
            bundling => Ok(bundling.map(|it| it.output)),
        }
    }

    /// The folders in which a script's installed packages are looked for, but for those of the
    /// machine's own Python.
    pub(crate) fn package_folders(&self) -> Vec<PathBuf> {
        if self.language == Language::JavaScript {
            return self.root.ancestors().map(|folder| folder.join("node_modules")).collect();
        }
        let versions = disk::listing(&self.root.join(".venv/lib"));
        let own = versions.into_iter().map(|version| version.join("site-packages"));
        python::python_path()
            .into_iter()
            .chain(python::requirements_folder(self))
            .chain(own)
            .collect()
    }

    /// This project with a bundle for its output, if the interpreter cannot take it as it is.
    fn bundling(&self) -> Option<Self> {
        let is_needed = self.language == Language::JavaScript && js::needs_bundling(self);
        is_needed.then(|| Self { output: self.work().join("bundle.mjs"), ..self.clone() })
    }
}
