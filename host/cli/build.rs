//! `build`: compile a plugin.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::Failure;
use crate::bundled;
use crate::scaffold::Project;

const EXAMPLES: &str = "\
Building runs the project's code outside the sandbox, so build only what you trust.

Examples:
  axprof-host build sketch
  axprof-host build oracle.py
  axprof-host build main.c -o program.wasm";

/// Compile Rust, Python, JavaScript, C, C++ or Go to a guest
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Build {
    /// A project's folder, or one source file
    #[arg(value_name = "DIR_OR_FILE", default_value = ".")]
    source: PathBuf,
    /// The file to write [default: plugin.wasm in the folder, or NAME.wasm beside the file]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Build {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let project = Project::open(&self.source).map_err(Failure::usage)?;
        let output = self.output.as_deref().unwrap_or(project.output());
        build(&project, output)?;
        tracing::warn!("wrote {}", output.display());
        Ok(ExitCode::SUCCESS)
    }
}

/// The guest that `name` stands for: itself, or if it is source code, an up-to-date build of it.
pub(super) fn guest(name: &str) -> Result<String, Failure> {
    let path = Path::new(name);
    let project = match Project::find(path) {
        Some(project) => project,
        None if path.is_dir() && bundled::component(name).is_none() => {
            Project::open(path).map_err(Failure::usage)?
        }
        None => return Ok(name.into()),
    };
    if !project.is_fresh() {
        build(&project, project.output())?;
    }
    Ok(project.output().to_string_lossy().into_owned())
}

fn build(project: &Project, output: &Path) -> Result<(), Failure> {
    tracing::warn!("building {}", output.display());
    project.build(output).map_err(Failure::usage)
}
