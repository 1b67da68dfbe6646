//! The arguments that name the thing under test.

use std::path::Path;

use clap::Args;

use super::arguments::Setup;
use super::{Failure, build};
use crate::model::Options;
use crate::sandbox::Sandbox;
use crate::study::Study;
use crate::subject::{Plugin, Source};

/// Code runs outside the sandbox only through these options, never because of a file's content.
#[derive(Args)]
pub(super) struct SubjectArguments {
    /// A script, FILE:FUNCTION, a .wasm file, a project to build, or a bundled name
    #[arg(required_unless_present = "command")]
    plugin: Option<String>,
    /// Call FILE.py:FUNCTION in your own Python, outside the sandbox
    #[arg(long)]
    native: bool,
    /// Run this plain program outside the sandbox, such as 'java Sampler'
    #[arg(long, conflicts_with_all = ["plugin", "native"])]
    command: Option<String>,
}

impl SubjectArguments {
    /// The file or the bundled component that is named, if any.
    pub(super) fn file(&self) -> &str {
        Source::file_of(self.plugin.as_deref().unwrap_or_default())
    }

    /// The first argument, unless an option takes the subject out of the sandbox.
    pub(super) fn sandboxed(&self) -> Option<&str> {
        self.plugin.as_deref().filter(|_| !self.native)
    }

    pub(super) fn study(&self, spec: Option<&str>, options: Options) -> Result<Study, Failure> {
        options.validate()?;
        let sandbox = options.sandbox()?;
        let (plugin, spec) = (self.plugin.as_deref().unwrap_or_default(), spec.map(Source::find));
        let spec = spec.transpose()?;
        let plugin = match &self.command {
            Some(line) => Plugin::command(line, options.limits)?,
            None if self.native => Plugin::native_python(Source::find(plugin)?, options.limits)?,
            None => load(&sandbox, plugin)?,
        };
        Ok(Study::new(&sandbox, plugin, spec, options)?)
    }
}

/// A subject with its spec and its reference, as the commands that give verdicts take them.
#[derive(Args)]
pub(super) struct StudyArguments {
    #[command(flatten)]
    subject: SubjectArguments,
    /// A spec file or a bundled name [default: NAME.axspec beside the plugin, else the one it carries]
    #[arg(long)]
    spec: Option<String>,
    /// The subject that the spec reads as `Reference`, in place of its REFERENCE
    #[arg(long, value_name = "SUBJECT")]
    reference: Option<String>,
}

impl StudyArguments {
    /// The files that the command reads, which no output may replace.
    pub(super) fn sources<'a>(&'a self, setup: &'a Setup) -> Vec<&'a Path> {
        let mut sources = setup.sources(self.subject.file(), self.spec.as_deref());
        sources.extend(self.reference.as_deref().map(Source::file_of).map(Path::new));
        sources
    }

    pub(super) fn study(&self, options: Options) -> Result<Study, Failure> {
        let study = self.subject.study(self.spec.as_deref(), options)?;
        let Some(name) = &self.reference else { return Ok(study) };
        let reference = load(study.sandbox(), name)?;
        Ok(study.with_reference(reference)?)
    }
}

fn load(sandbox: &Sandbox, name: &str) -> Result<Plugin, Failure> {
    build::with_guest(name, |guest| Plugin::load(sandbox, Source::find(guest)?))
}
