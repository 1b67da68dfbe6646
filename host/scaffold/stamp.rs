//! The record of what a build read and wrote, which tells whether it must be made again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde::{Deserialize, Serialize};

use super::error::at;
use super::{Error, Project, disk, files};
use crate::value::digest;

/// The variables of the environment that change what is built.
const VARIABLES: [&str; 3] = ["RUSTFLAGS", "PYTHONPATH", "GOFLAGS"];

#[derive(Serialize, Deserialize)]
pub(super) struct Stamp {
    /// A digest of the SDK, the environment, the project's place and the names of its sources.
    setting: String,
    /// The digest of each file, if it exists.
    files: BTreeMap<PathBuf, Option<String>>,
    output: Option<String>,
}

impl Stamp {
    /// Notes the project's own files, and those that the last build read, as they are now.
    pub(super) fn begin(project: &Project) -> Self {
        let manifests = project.language.manifests().iter().map(|name| project.root.join(name));
        let earlier = Self::read(project).into_iter().flat_map(|stamp| stamp.files.into_keys());
        let paths = project.sources().into_iter().chain(manifests).chain(earlier);
        let files = paths.map(|path| (path.clone(), digest_of(&path))).collect();
        Self { setting: setting(project), files, output: None }
    }

    /// Adds the files that the build `read`, and its output, and saves the stamp.
    pub(super) fn finish(mut self, project: &Project, read: Vec<PathBuf>) -> Result<(), Error> {
        for path in read.into_iter().map(|path| project.root.join(path)) {
            self.files.entry(path).or_insert_with_key(|path| digest_of(path));
        }
        // A build writes its own lock file.
        let is_lock = |path: &Path| path.to_string_lossy().contains("lock");
        for path in project.language.manifests().iter().map(Path::new).filter(|it| is_lock(it)) {
            let path = project.root.join(path);
            self.files.insert(path.clone(), digest_of(&path));
        }
        self.files.retain(|path, _| !path.starts_with(project.root.join(files::OWN_FOLDER)));
        self.output = digest_of(project.output());
        let json =
            serde_json::to_vec(&self).map_err(io::Error::from).map_err(at(&path(project)))?;
        disk::write(&path(project), &json)
    }

    pub(super) fn read(project: &Project) -> Option<Self> {
        serde_json::from_slice(&fs::read(path(project)).ok()?).ok()
    }

    pub(super) fn holds(&self, project: &Project) -> bool {
        self.setting == setting(project)
            && self.files.iter().all(|(path, known)| digest_of(path) == *known)
            && digest_of(project.output()) == self.output
    }
}

fn path(project: &Project) -> PathBuf {
    let is_bundle = project.output().starts_with(project.work());
    project.work().join(if is_bundle { "bundle-stamp.json" } else { "stamp.json" })
}

fn digest_of(path: &Path) -> Option<String> {
    fs::read(path).ok().map(|content| digest(&content))
}

fn setting(project: &Project) -> String {
    let sdk: Vec<_> = files::sdk(project.language).map(|(_, content)| digest(content)).collect();
    let (version, variables) = (env!("CARGO_PKG_VERSION"), VARIABLES.map(env::var_os));
    let sources: Vec<_> = project.sources().iter().map(|it| it.canonicalize().ok()).collect();
    let root = project.root.canonicalize().ok();
    digest(format!("{version} {sdk:?} {variables:?} {root:?} {sources:?}").as_bytes())
}
