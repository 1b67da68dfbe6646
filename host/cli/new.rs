//! `new`: start a plugin.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::Failure;
use crate::render::text;
use crate::scaffold::{self, Language};

const EXAMPLES: &str = "\
Examples:
  axprof-host new sketch --lang python
  axprof-host run sketch";

/// Start a plugin: one plain function and its spec
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct New {
    /// The folder to write the project in
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The language to write it in
    #[arg(long, value_enum, ignore_case = true)]
    lang: Template,
}

#[derive(Clone, Copy, ValueEnum)]
enum Template {
    #[value(alias = "rs")]
    Rust,
    #[value(alias = "py")]
    Python,
    #[value(alias = "javascript")]
    Js,
    C,
}

impl New {
    pub(super) fn execute(self) -> Result<ExitCode, Failure> {
        let language = match self.lang {
            Template::Rust => Language::Rust,
            Template::Python => Language::Python,
            Template::Js => Language::JavaScript,
            Template::C => Language::C,
        };
        let [source, spec] = scaffold::create(&self.folder, language).map_err(Failure::usage)?;
        let folder = self.folder.to_string_lossy();
        let message = format!(
            "The function is in {}, and its claims are in {}.\nCheck them with: axprof-host run {}",
            source.display(),
            spec.display(),
            shlex::try_quote(&folder).unwrap_or(folder.clone()),
        );
        // The project is written, whether or not anyone reads this.
        let _ = writeln!(std::io::stdout(), "{}", text::lines(&message));
        Ok(ExitCode::SUCCESS)
    }
}
