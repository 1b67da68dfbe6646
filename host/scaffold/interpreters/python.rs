//! Python's interpreter, which componentize-py makes once for each machine.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::sandbox::cache_folder;
use crate::scaffold::error::at;
use crate::scaffold::toolchains::componentize_py::{self, COMPONENTIZE};
use crate::scaffold::{Error, Project, disk, files, tool};
use crate::value::digest;

/// What it is made from: folders of the embedded SDKs, and where each is written.
const PARTS: [(&str, &str); 4] = [
    ("python/", "modules"),
    ("interpreter/", "modules"),
    ("interpreter-wit/", "wit"),
    ("wit/", "wit/deps/plugin"),
];

pub(super) fn is_made() -> bool {
    cached().is_some_and(|path| path.exists())
}

/// Only a trusted `project` may supply the tool, since that runs outside the sandbox.
pub(super) fn interpreter(project: Option<&Project>) -> Result<Vec<u8>, Error> {
    let Some(path) = cached() else { return make(project, &env::temp_dir(), None) };
    if let Some(made) = read(&path) {
        return Ok(made);
    }
    // Commands that start together wait for the first of them.
    let _lock = disk::lock(&path.with_extension("lock"))?;
    let folder = path.parent().unwrap_or(&path);
    read(&path).map_or_else(|| make(project, folder, Some(&path)), Ok)
}

/// The cached interpreter, unless it is missing or has been cut short.
fn read(path: &Path) -> Option<Vec<u8>> {
    let bytes = fs::read(path).ok()?;
    (disk::text(&path.with_extension("size")) == bytes.len().to_string()).then_some(bytes)
}

fn cached() -> Option<PathBuf> {
    let sources = PARTS.iter().flat_map(|(folder, _)| files::sdk_folder(folder));
    let sources: String = sources.map(|(_, content)| digest(content)).collect();
    let key = digest((sources + COMPONENTIZE.install).as_bytes());
    Some(cache_folder("interpreters")?.join(format!("python-{}.wasm", &key[..16])))
}

/// Works in a new folder within `scratch`, and moves the result to `kept`.
fn make(project: Option<&Project>, scratch: &Path, kept: Option<&Path>) -> Result<Vec<u8>, Error> {
    let tool = project.map_or_else(|| COMPONENTIZE.on_path(), |it| COMPONENTIZE.find(it))?;
    tracing::warn!(
        "making Python's interpreter, once for this machine; this takes a minute or two"
    );
    let work = tempfile::tempdir_in(scratch).map_err(at(scratch))?;
    let work = work.path();
    for (folder, place) in PARTS {
        let mut files = files::sdk_folder(folder);
        files.try_for_each(|(name, content)| disk::write(&work.join(place).join(name), content))?;
    }
    let command = tool::command_in(&tool, work);
    let (wit, modules) = (work.join("wit"), [work.join("modules")]);
    let made = componentize_py::run(command, work, &wit, "axprof_interpreter", &modules)?;
    let bytes = disk::read(&made)?;
    if let Some(kept) = kept {
        fs::rename(&made, kept).map_err(at(kept))?;
        disk::write(&kept.with_extension("size"), bytes.len().to_string().as_bytes())?;
    }
    Ok(bytes)
}
