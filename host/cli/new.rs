//! `new`: start a plugin or an assignment.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::Failure;
use crate::bundled::ReadyMade;
use crate::model::suggest;
use crate::render::text;
use crate::scaffold::{self, Language};

const EXAMPLES: &str = "\
Examples:
  axprof-host new sketch --lang python
  axprof-host run sketch
  axprof-host new counter --like distinct-counter
  axprof-host new homework --assignment";

/// Start a plugin: one plain function and its spec; or an assignment for `grade`
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct New {
    /// The folder to write the project in
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The language to write it in; with --like, Python by default
    #[arg(long, value_enum, ignore_case = true, required_unless_present_any = ["assignment", "like"])]
    lang: Option<Template>,
    /// Start from a ready-made spec, such as `sort`; `axprof-host list` has them all
    #[arg(long, value_name = "NAME", value_parser = ready_made)]
    like: Option<ReadyMade>,
    /// Write a spec, two solutions, the students' instructions and an autograder for Gradescope
    #[arg(long, conflicts_with_all = ["lang", "like"])]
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
        let message = match self.lang.or(self.like.map(|_| Template::Python)) {
            Some(template) => plugin(&self.folder, template, self.like)?,
            None => assignment(&self.folder)?,
        };
        // The project is written, whether or not anyone reads this.
        let _ = writeln!(std::io::stdout(), "{}", text::lines(&message));
        Ok(ExitCode::SUCCESS)
    }
}

/// Takes a name with or without its `like/`.
fn ready_made(name: &str) -> Result<ReadyMade, String> {
    let found = ReadyMade::all().find(|spec| spec.kind() == name || spec.name == name);
    found.ok_or_else(|| suggest(name, ReadyMade::all().map(ReadyMade::kind)))
}

fn plugin(folder: &Path, template: Template, like: Option<ReadyMade>) -> Result<String, Failure> {
    let language = match template {
        Template::Rust => Language::Rust,
        Template::Python => Language::Python,
        Template::Js => Language::JavaScript,
        Template::C => Language::C,
    };
    let created = match like {
        Some(spec) => scaffold::create_like(folder, language, spec),
        None => scaffold::create(folder, language),
    };
    let [source, spec] = created.map_err(Failure::usage)?;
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
