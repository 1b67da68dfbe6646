//! Files that are replaced whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Writes `content` beside `path`, and then renames it.
pub(crate) fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = beside(path)?;
    file.write_all(content)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failed| failed.error)
}

pub(crate) fn folder_of(path: &Path) -> PathBuf {
    Path::new(".").join(path.parent().unwrap_or(path))
}

/// A new temporary file in the folder of `path`.
pub(crate) fn beside(path: &Path) -> io::Result<NamedTempFile> {
    // Unlike a temporary file's default, this gives the permissions of any new file.
    tempfile::Builder::new().make_in(folder_of(path), |path| fs::File::create_new(path))
}
