//! A new assignment, which is a copy of `examples/grading`.

use std::path::Path;

use super::{Error, disk, files};

/// Writes a spec, solutions, the students' instructions and an autograder in `folder`. It never
/// replaces a file.
pub(crate) fn create_assignment(folder: &Path) -> Result<(), Error> {
    let template = Vec::from_iter(files::assignment().map(|(name, it)| (folder.join(name), it)));
    if let Some((taken, _)) = template.iter().find(|(path, _)| path.exists()) {
        return Err(Error::taken(taken));
    }
    for (path, content) in template {
        disk::write(&path, content)?;
        #[cfg(unix)]
        if content.starts_with(b"#!") {
            let executable = std::os::unix::fs::PermissionsExt::from_mode(0o755);
            std::fs::set_permissions(&path, executable).map_err(super::error::at(&path))?;
        }
    }
    Ok(())
}
