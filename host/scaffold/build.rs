//! Building a project, unless its last build still holds.

use std::fs;
use std::path::Path;

use super::error::at;
use super::stamp::Stamp;
use super::{Error, Project, disk, files, toolchains};

impl Project {
    /// Whether [`Self::output`] is what the last build wrote, and all that it read is unchanged.
    pub fn is_fresh(&self) -> bool {
        Stamp::read(self).is_some_and(|stamp| stamp.holds(self))
    }

    /// Builds the guest and writes it to `output`. The toolchain's messages go to standard error.
    pub fn build(&self, output: &Path) -> Result<(), Error> {
        if output.exists() && !disk::read(output)?.starts_with(b"\0asm") && !self.owns(output) {
            let output = output.display();
            return Err(Error::Project(format!(
                "{output} is not WebAssembly; name another output"
            )));
        }
        files::install_sdk(&self.root, self.language)?;
        fs::create_dir_all(self.work()).map_err(at(&self.work()))?;
        // Two commands may find the project stale at once, and they share the work folder.
        let lock = self.work().join("lock");
        let _lock = fs::File::create(&lock)
            .and_then(|file| file.lock().map(|()| file))
            .map_err(at(&lock))?;
        // Sources are read first, so that an edit during the build leaves it stale.
        let stamp = Stamp::begin(self);
        let built = toolchains::build(self)?;
        disk::write(output, &built.guest)?;
        if self.owns(output) { stamp.finish(self, built.read) } else { Ok(()) }
    }

    fn owns(&self, output: &Path) -> bool {
        output == self.output()
    }
}
