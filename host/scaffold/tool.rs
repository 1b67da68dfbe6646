//! Finding and running the programs of a toolchain.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::error::at;
use super::{Error, Project};

/// A program that a build needs.
pub(super) struct Tool {
    /// The names that it may have. Messages use the first.
    pub names: &'static [&'static str],
    /// The command that installs it.
    pub install: &'static str,
}

impl Tool {
    /// Looks in the project's own packages and virtual environment, and then as [`Self::on_path`] does.
    pub(super) fn find(&self, project: &Project) -> Result<PathBuf, Error> {
        let own = ["node_modules/.bin", ".venv/bin"].map(|folder| project.root.join(folder));
        self.find_in(&own)
    }

    /// Looks on the `PATH`, and then beside this program. That is where pip puts the extras of its wheel,
    /// in an environment that may not be activated.
    pub(super) fn on_path(&self) -> Result<PathBuf, Error> {
        self.find_in(&[])
    }

    fn find_in(&self, own: &[PathBuf]) -> Result<PathBuf, Error> {
        let program = std::env::current_exe().and_then(|it| it.canonicalize()).ok();
        let find = |name: &&str| {
            let found = own.iter().find_map(|folder| which::which(folder.join(name)).ok());
            let beside = || which::which(program.as_ref()?.with_file_name(name)).ok();
            found.or_else(|| which::which(name).ok()).or_else(beside)
        };
        let missing = Error::Missing { tool: self.names[0], install: self.install };
        self.names.iter().find_map(find).ok_or(missing)
    }

    pub(super) fn command(&self, project: &Project) -> Result<Command, Error> {
        Ok(command(&self.find(project)?, project))
    }
}

/// `program`, to be run in the project's folder. Standard input and output are the user's data.
pub(super) fn command(program: &Path, project: &Project) -> Command {
    command_in(program, &project.root)
}

pub(super) fn command_in(program: &Path, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).stdin(Stdio::null());
    command.stdout(io::stderr()).stderr(Stdio::inherit());
    command
}

/// Runs `command`, with all that it prints on standard error.
pub(super) fn run(command: &mut Command) -> Result<(), Error> {
    finish(command).map(drop)
}

/// Runs `command`, and returns its standard output.
pub(super) fn ask(command: &mut Command) -> Result<String, Error> {
    finish(command.stdout(Stdio::piped()))
}

fn finish(command: &mut Command) -> Result<String, Error> {
    let program = PathBuf::from(command.get_program());
    tracing::info!("running {command:?}");
    let output = command.output().map_err(at(&program))?;
    if !output.status.success() {
        return Err(Error::Failed(program.file_name().unwrap_or_default().display().to_string()));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim_end().into())
}
