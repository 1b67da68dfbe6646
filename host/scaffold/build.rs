//! Building a project, unless its last build still holds.

use std::path::Path;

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
        // Two commands may find the project stale at once, and they share the work folder.
        let _lock = self.lock()?;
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
