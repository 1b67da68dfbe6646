//! Reading and writing a project's files.

use std::fs;
use std::path::{Path, PathBuf};

use super::error::{Error, at};

/// Leaves a file that is already right alone, so that toolchains do not build it again.
pub(super) fn write(path: &Path, content: &[u8]) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(at(folder))?;
    fs::write(path, content).map_err(at(path))
}

pub(super) fn read(path: &Path) -> Result<Vec<u8>, Error> {
    fs::read(path).map_err(at(path))
}

/// The file's text, or none if it cannot be read.
pub(super) fn text(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

/// What `folder` holds, in order, but for hidden names.
pub(super) fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// Waits until no other process holds the file at `path`, and holds it until it is dropped.
pub(super) fn lock(path: &Path) -> Result<fs::File, Error> {
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder).map_err(at(folder))?;
    fs::File::create(path).and_then(|file| file.lock().map(|()| file)).map_err(at(path))
}
