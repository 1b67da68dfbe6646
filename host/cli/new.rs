//! `new`: start a plugin or an assignment.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::Failure;
use crate::render::text;
use crate::scaffold::{self, Language};

const EXAMPLES: &str = "\
Examples:
  axprof-host new sketch --lang python
  axprof-host run sketch
  axprof-host new homework --assignment";

/// Start a plugin: one plain function and its spec; or an assignment for `grade`
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct New {
    /// The folder to write the project in
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The language to write it in
    #[arg(long, value_enum, ignore_case = true, required_unless_present = "assignment")]
    lang: Option<Template>,
    /// Write a spec, two solutions, the students' instructions and an autograder for Gradescope
    #[arg(long, conflicts_with = "lang")]
    assignment: bool,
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
        let message = match self.lang {
            Some(template) => plugin(&self.folder, template)?,
            None => assignment(&self.folder)?,
        };
        // The project is written, whether or not anyone reads this.
        let _ = writeln!(std::io::stdout(), "{}", text::lines(&message));
        Ok(ExitCode::SUCCESS)
    }
}

fn plugin(folder: &Path, template: Template) -> Result<String, Failure> {
    let language = match template {
        Template::Rust => Language::Rust,
        Template::Python => Language::Python,
        Template::Js => Language::JavaScript,
        Template::C => Language::C,
    };
    let [source, spec] = scaffold::create(folder, language).map_err(Failure::usage)?;
    Ok(format!(
        "The function is in {}, and its claims are in {}.\nCheck them with: axprof-host run {}",
        source.display(),
        spec.display(),
        quoted(folder),
    ))
}

fn assignment(folder: &Path) -> Result<String, Failure> {
    scaffold::create_assignment(folder).map_err(Failure::usage)?;
    let [solutions, spec, out] =
        ["solutions", "assignment.axspec", "results"].map(|it| quoted(&folder.join(it)));
    Ok(format!(
        "{} says what each file is for.\n\
         Grade the two solutions with: axprof-host grade {solutions} --spec {spec} --out {out}",
        folder.join("README.md").display(),
    ))
}

fn quoted(path: &Path) -> String {
    let path = path.to_string_lossy();
    shlex::try_quote(&path).unwrap_or(path.clone()).into()
}
