//! `build`: compile a plugin.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::Failure;
use crate::bundled;
use crate::model::{Error, Options};
use crate::scaffold::Project;
use crate::subject::{Inspection, Source};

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
        check_runs(output)?;
        tracing::warn!("wrote {}", output.display());
        Ok(ExitCode::SUCCESS)
    }
}

/// Fails unless the sandbox can load the guest, and finds something in it to call.
fn check_runs(output: &Path) -> Result<(), Failure> {
    let found = Inspection::of(&Options::default().sandbox()?, &Source::find(output)?)?;
    if found.algorithm.is_none() && found.generators.is_empty() && found.helpers.is_empty() {
        return Err(Failure::usage(format!(
            "{} has nothing to run. Give the source a `main`, or mark a function as a plugin, \
             a generator or a helper",
            output.display()
        )));
    }
    Ok(())
}

/// The subject that `name` stands for: itself, a script that is ready to run, or an up-to-date build.
pub(super) fn guest(name: &str) -> Result<String, Failure> {
    let Some(project) = project(name)? else { return Ok(name.into()) };
    let Some(script) = project.script() else { return built(&project, name) };
    script.prepare().map_err(Failure::usage)?;
    let function = &name[Source::file_of(name).len()..];
    Ok(format!("{}{function}", script.named().display()))
}

/// Calls `open` on the [`guest`] for `name`, and again on a build if only that can run it.
pub(super) fn with_guest<T>(
    name: &str,
    open: impl Fn(&str) -> Result<T, Error>,
) -> Result<T, Failure> {
    let error = match open(&guest(name)?) {
        Ok(opened) => return Ok(opened),
        Err(error) => error,
    };
    let is_mended =
        |it: &Project| it.script().is_some_and(|it| it.wants_a_build(&error.to_string()));
    let Some(project) = project(name)?.filter(is_mended) else { return Err(error.into()) };
    if !project.is_fresh() {
        tracing::warn!("{error}; a build may have what it lacks");
    }
    Ok(open(&built(&project, name)?)?)
}

fn project(name: &str) -> Result<Option<Project>, Failure> {
    let path = Path::new(Source::file_of(name));
    match Project::find(path) {
        None if path.is_dir() && bundled::component(name).is_none() => {
            Project::open(path).map(Some).map_err(Failure::usage)
        }
        found => Ok(found),
    }
}

/// The path of an up-to-date build, or `name` if that asks for a function, which needs none.
fn built(project: &Project, name: &str) -> Result<String, Failure> {
    if Source::file_of(name) != name {
        return Ok(name.into());
    }
    if !project.is_fresh() {
        build(project, project.output())?;
    }
    Ok(project.output().to_string_lossy().into_owned())
}

fn build(project: &Project, output: &Path) -> Result<(), Failure> {
    tracing::warn!("building {}", output.display());
    project.build(output).map_err(Failure::usage)
}
