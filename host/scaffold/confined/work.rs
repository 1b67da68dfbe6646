//! What goes into a build, where it is made, and how it can fail.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::TempDir;

use super::harness::Signature;
use crate::scaffold::error::at;
use crate::scaffold::{Error, disk};

/// The files of one program or function. Every path is relative, and has no `..`.
#[derive(Default)]
pub(crate) struct Sources {
    pub files: BTreeMap<String, Vec<u8>>,
    /// The file with `main`, or with the function.
    pub entry: String,
}

impl Sources {
    pub(super) fn of_one(entry: &str, text: &str) -> Self {
        Self { files: [(entry.into(), text.into())].into(), entry: entry.into() }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = (&str, String)> {
        self.files.iter().map(|(path, it)| (&path[..], String::from_utf8_lossy(it).into_owned()))
    }
}

/// Why a build made nothing.
pub(crate) enum Failure {
    /// The compiler refused the source, with this message.
    Rejected(String),
    /// The compiler passed its limit on processor time.
    TooSlow,
    /// The machine or its tools are at fault, and not the source.
    Unavailable(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Unavailable(match error {
            Error::Missing { tool, install } => {
                format!("{tool} was not found; install it with `{install}`")
            }
            other => other.to_string(),
        })
    }
}

/// A toolchain that has been found.
pub(crate) trait Compiler: Send + Sync {
    /// A program that is known to be right.
    fn sample(&self) -> Sources;

    /// Makes a WASI program of `sources`, which calls their `function` if one is given.
    fn compile(
        &self,
        sources: &Sources,
        function: Option<&Signature>,
        work: &Work,
    ) -> Result<(), Failure>;

    /// Builds the sample with no limit on time. That fills the caches of libraries, and shows that a
    /// later failure is not the toolchain's.
    fn try_out(&self) -> Result<(), Failure> {
        self.compile(&self.sample(), None, &Work::trusted()?).map_err(|failure| match failure {
            Failure::Rejected(why) => {
                Failure::Unavailable(format!("the compiler fails on a correct program: {why}"))
            }
            other => other,
        })
    }

    /// The WASI program that [`Self::compile`] makes.
    fn build(&self, sources: &Sources, function: Option<&Signature>) -> Result<Vec<u8>, Failure> {
        let work = Work { is_limited: true, ..Work::trusted()? };
        self.compile(sources, function, &work)?;
        Ok(disk::read(&work.output())?)
    }
}

/// A folder that one build has to itself, and that is removed when this is dropped.
pub(crate) struct Work {
    _folder: TempDir,
    root: PathBuf,
    pub(super) is_limited: bool,
}

impl Work {
    pub(super) fn trusted() -> Result<Self, Error> {
        let folder = tempfile::tempdir().map_err(at(&env::temp_dir()))?;
        let root = folder.path().canonicalize().map_err(at(folder.path()))?;
        let work = Self { _folder: folder, root, is_limited: false };
        fs::create_dir(work.source()).map_err(at(&work.source()))?;
        Ok(work)
    }

    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    /// Where the copy of the source goes, and where the compiler runs.
    pub(super) fn source(&self) -> PathBuf {
        self.root.join("source")
    }

    pub(super) fn output(&self) -> PathBuf {
        self.root.join("program.wasm")
    }

    pub(super) fn write(&self, path: &str, content: impl AsRef<[u8]>) -> Result<(), Error> {
        disk::write(&self.source().join(path), content.as_ref())
    }

    pub(super) fn copy(&self, sources: &Sources) -> Result<(), Error> {
        sources.files.iter().try_for_each(|(path, content)| self.write(path, content))
    }
}
