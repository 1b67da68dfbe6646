//! The options that several commands share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bytesize::ByteSize;
use clap::builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::Failure;
use crate::input::{Format, ReadOptions};
use crate::model::{GivenInput, Method, Options};
use crate::shape::Pattern;
use crate::spec::parse_values;

/// What the plugin is run on, and under which limits.
#[derive(Args)]
pub(super) struct Setup {
    /// Values that replace the spec's, such as k=8,10 or 'n=100 to 1000 step 100'; repeatable
    #[arg(long = "param", value_name = "NAME=VALUES")]
    params: Vec<String>,
    /// The seed from which all others derive [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use; never changes a result [default: one per core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<usize>,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    limits: LimitArguments,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
struct InputArguments {
    /// Call this generator in place of the spec's, such as 'zipf(count = n, skew = 1.1)'
    #[arg(long, value_name = "CALL")]
    generate: Option<String>,
    /// Rearrange each input, such as 'sorted, organ_pipe'; `search` names such patterns
    #[arg(long, value_name = "STEPS")]
    pattern: Option<Pattern>,
    /// Check accuracy on this file; `-` is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// The column to read, by name or by position from 1; repeatable
    #[arg(long = "column", value_name = "COLUMN", requires = "input")]
    columns: Vec<String>,
    /// The sheet of a workbook [default: the first that has the table]
    #[arg(long, value_name = "NAME", requires = "input")]
    sheet: Option<String>,
    /// The file's format [default: from its name and content]
    #[arg(long, requires = "input", value_parser = formats())]
    format: Option<Format>,
    /// Whether the first row names the columns [default: from the content]
    #[arg(long, value_name = "yes|no", requires = "input", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// The decimal mark, `.` or `,` [default: from the content]
    #[arg(long, value_name = "MARK", requires = "input")]
    decimal: Option<char>,
    /// The text encoding, such as shift_jis [default: from the content]
    #[arg(long, value_name = "NAME", requires = "input")]
    encoding: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Sandbox")]
pub(super) struct LimitArguments {
    /// Fuel for one run, such as 1e9 [default: 5e10]
    #[arg(long, value_name = "N", value_parser = whole)]
    max_fuel: Option<u64>,
    /// Memory for one run, such as 64MiB [default: 1GiB]
    #[arg(long, value_name = "SIZE")]
    max_memory: Option<ByteSize>,
    /// Wall time for one run [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Let guests read this folder; repeatable
    #[arg(long = "dir", value_name = "DIR")]
    folders: Vec<PathBuf>,
}

/// How claims are judged.
#[derive(Args)]
#[command(next_help_heading = "Statistics")]
pub(super) struct Statistics {
    /// Check only this claim, by label, by number or as ACC, TIME or SPACE; repeatable
    #[arg(long = "claim", value_name = "CLAIM")]
    claims: Vec<String>,
    /// The statistical procedure
    #[arg(long, value_enum, default_value = "calibrated")]
    method: MethodName,
    /// The chance that a correct plugin fails the whole run [default: 0.01; paper: 0.05 per test]
    #[arg(long)]
    alpha: Option<f64>,
    /// The chance of passing a claim that is off by the effect [default: 0.05; paper: 0.2]
    #[arg(long)]
    beta: Option<f64>,
    /// Scales the work spent on evidence beyond a first verdict: 1 is about 2 CPU seconds, 0 is none [default: 1]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    budget: Option<f64>,
    /// The least deviation to be sure of catching, in standard deviations [default: 0.2, then less while the budget lasts]
    #[arg(long)]
    effect: Option<f64>,
    /// Inputs in each configuration for a claim over runs [default: 1]
    #[arg(long, value_name = "N")]
    inputs: Option<u64>,
    /// The most runs for a check, which is inconclusive if still undecided [default: 20000, or more while the budget lasts]
    #[arg(long, value_name = "N", value_parser = whole)]
    max_runs: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Sequential tests, with one bound on false alarms for the whole run
    Calibrated,
    /// Section IV of the AxProf paper, as printed
    Paper,
}

impl Setup {
    /// The files that a command reads, which none of its outputs may replace.
    pub(super) fn sources<'a>(&'a self, plugin: &'a str, spec: Option<&'a str>) -> Vec<&'a Path> {
        let named = [plugin].into_iter().chain(spec).map(Path::new);
        named.chain(self.input.input.as_deref()).collect()
    }

    pub(super) fn has_seed(&self) -> bool {
        self.seed.is_some()
    }

    pub(super) fn options(self) -> Result<Options, Failure> {
        let mut options = Options::default();
        for param in &self.params {
            let split = param
                .split_once('=')
                .filter(|(name, values)| !name.trim().is_empty() && !values.trim().is_empty());
            let (name, values) = split.ok_or_else(|| {
                Failure::usage(format!("--param takes NAME=VALUES, such as k=8,10, not `{param}`"))
            })?;
            let values = parse_values(values).map_err(crate::model::Error::from)?;
            options.params.entry(name.trim().into()).or_default().extend(values);
        }
        options.seed = self.seed.unwrap_or(options.seed);
        options.jobs = self.jobs.unwrap_or(options.jobs);
        let InputArguments {
            generate,
            pattern,
            input,
            columns,
            sheet,
            format,
            header,
            decimal,
            encoding,
        } = self.input;
        (options.generate, options.pattern) = (generate, pattern);
        options.input = input.map(|path| {
            GivenInput::File(
                path,
                ReadOptions { columns, sheet, format, header, decimal, encoding },
            )
        });
        self.limits.apply(&mut options);
        Ok(options)
    }
}

impl LimitArguments {
    pub(super) fn apply(self, options: &mut Options) {
        options.chosen.fuel = self.max_fuel.is_some();
        let limits = &mut options.limits;
        limits.fuel = self.max_fuel.unwrap_or(limits.fuel);
        limits.memory_bytes = self.max_memory.map_or(limits.memory_bytes, |size| size.as_u64());
        limits.timeout = self.timeout.unwrap_or(limits.timeout);
        options.folders = self.folders;
    }
}

impl Statistics {
    pub(super) fn apply(self, options: &mut Options) {
        options.claims = self.claims;
        options.method = match self.method {
            MethodName::Calibrated => Method::Calibrated,
            MethodName::Paper => Method::Paper,
        };
        (options.alpha, options.beta) = (self.alpha, self.beta);
        let chosen = &mut options.chosen;
        (chosen.effect, chosen.max_runs) = (self.effect.is_some(), self.max_runs.is_some());
        chosen.budget = self.budget.is_some();
        options.budget = self.budget.unwrap_or(options.budget);
        options.effect = self.effect.unwrap_or(options.effect);
        options.inputs = self.inputs.unwrap_or(options.inputs);
        options.max_runs = self.max_runs.unwrap_or(options.max_runs);
    }
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(Format::to_string))
        .try_map(|name| name.parse::<Format>())
}

/// A positive whole number, which may be written as `1e9` or `1_000`.
fn whole(typed: &str) -> Result<u64, &'static str> {
    let typed = typed.replace('_', "");
    let real = || {
        typed.parse::<f64>().ok().filter(|it| it.fract() == 0.0 && *it < 1.8e19).map(|it| it as u64)
    };
    typed.parse().ok().or_else(real).filter(|&it| it > 0).ok_or("give a whole number above 0")
}

fn seconds(typed: &str) -> Result<Duration, &'static str> {
    let duration = typed.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|it| !it.is_zero()).ok_or("give a number of seconds above 0")
}
