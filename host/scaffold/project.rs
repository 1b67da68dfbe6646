//! A folder or a file of source code.

use std::fs::File;
use std::path::{self, Path, PathBuf};

use super::error::at;
use super::files::OWN_FOLDER;
use super::{Error, Language, disk};

/// Source code that builds to one guest.
#[derive(Debug, Clone)]
pub struct Project {
    pub(super) language: Language,
    /// The folder that toolchains run in, as an absolute path.
    pub(super) root: PathBuf,
    /// The one file to build, if not the whole folder.
    pub(super) file: Option<PathBuf>,
    pub(super) output: PathBuf,
    /// The path by which it was found.
    pub(super) named: PathBuf,
}

impl Project {
    /// The project at `path`, if that is a source file or a folder that holds a project.
    pub fn find(path: &Path) -> Option<Self> {
        let (whole, named) = (path::absolute(path).ok()?, path.into());
        if path.is_dir() {
            let (language, output) = (Language::of_folder(path)?, path.join("plugin.wasm"));
            return Some(Self { language, root: whole, file: None, output, named });
        }
        let language = Language::of_file(path).filter(|_| path.is_file())?;
        let root = whole.parent()?.into();
        Some(Self { language, root, file: Some(whole), output: path.with_extension("wasm"), named })
    }

    /// Like [`Self::find`], with an error that says what a project is.
    pub fn open(path: &Path) -> Result<Self, Error> {
        path.metadata().map_err(at(path))?;
        Self::find(path).ok_or_else(|| {
            Error::Project(format!(
                "{} is nothing to build. Name a Rust, Python, JavaScript, C, C++ or Go file, or a \
                 folder with Cargo.toml, plugin.py, plugin.js, C files or go.mod; \
                 `axprof-host new` starts one",
                path.display()
            ))
        })
    }

    /// Where the guest goes by default: `plugin.wasm` in a folder, or `NAME.wasm` beside a file.
    pub fn output(&self) -> &Path {
        &self.output
    }

    /// The error for an attempt to build a script that uses no SDK.
    pub(super) fn needs_no_build(&self) -> Error {
        let name = self.named.display();
        Error::Project(format!(
            "{name} marks no plugin, so there is nothing to build. A script or a plain function \
             runs as it is: `axprof-host run {name}`"
        ))
    }

    /// The folder that holds the language's SDK.
    pub(super) fn sdk(&self) -> PathBuf {
        self.root.join(OWN_FOLDER).join(self.language.folder())
    }

    pub(super) fn wit(&self) -> PathBuf {
        self.root.join(OWN_FOLDER).join("wit/axprof.wit")
    }

    /// The folder for what this build leaves behind.
    pub(super) fn work(&self) -> PathBuf {
        let name = self.file.as_deref().and_then(Path::file_name).unwrap_or("project".as_ref());
        self.root.join(OWN_FOLDER).join("build").join(name)
    }

    /// Keeps other commands out of the work folder, until it is dropped.
    pub(super) fn lock(&self) -> Result<File, Error> {
        disk::lock(&self.work().join("lock"))
    }

    /// The one file to build, or else the source files directly in the folder.
    pub(super) fn sources(&self) -> Vec<PathBuf> {
        let mut sources =
            self.file.clone().map_or_else(|| disk::listing(&self.root), |it| vec![it]);
        sources.retain(|source| self.language.is_source(source));
        sources
    }

    /// The file that a build of a script starts from.
    pub(super) fn entry(&self) -> PathBuf {
        let named = || self.language.entry_among(&self.sources()).map(PathBuf::from);
        self.file.clone().or_else(named).unwrap_or_default()
    }
}
