//! `completions`: a script that completes commands and options in a shell.

use std::process::ExitCode;

use clap::{Args, Command};
use clap_complete::Shell;

use super::Failure;
use super::output::Destination;

const EXAMPLES: &str = "\
Examples:
  source <(axprof-host completions bash)
  axprof-host completions fish > ~/.config/fish/completions/axprof-host.fish";

/// Print a script that completes commands and options in your shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Completions {
    /// The shell that will read it
    shell: Shell,
}

impl Completions {
    pub(super) fn execute(self, mut program: Command) -> Result<ExitCode, Failure> {
        // The generator panics when a write fails, so it is not given standard output itself.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "axprof-host", &mut script);
        Destination::Standard.write(&script)?;
        Ok(ExitCode::SUCCESS)
    }
}
