//! Arguments, progress and the exit code.

mod arguments;
mod build;
mod check;
mod compare;
mod completions;
mod exec;
mod failure;
mod features;
mod formats;
mod grade;
mod inspect;
mod licenses;
mod list;
mod logging;
mod merge;
mod new;
mod output;
mod progress;
mod report;
mod resume;
mod run;
mod schema;
mod search;
mod subject;

use std::env;
use std::ffi::OsStr;
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};

use self::failure::{Failure, exit_code};
use crate::render::text;

const AFTER_HELP: &str = "\
Examples:
  axprof-host run hyperloglog                    check a bundled plugin
  axprof-host run plugin.wasm --spec my.axspec   check your own
  axprof-host search plugin.wasm                 look for an input that breaks a claim
  axprof-host exec hyperloglog --input words.txt run once on a file

Exit codes:
  0  every claim holds
  1  a claim fails, or the plugin traps, passes a limit or returns the wrong type
  2  bad usage, spec, input file, plugin file, generator or helper; or the host failed
  3  nothing failed, but a claim is inconclusive";

/// Checks the accuracy, time and memory claims of randomized algorithms, in a WebAssembly sandbox.
#[derive(Parser)]
#[command(name = "axprof-host", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Show every check and log each step; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Search(search::Search),
    Exec(exec::Exec),
    Check(check::Check),
    List(list::List),
    Inspect(inspect::Inspect),
    Features(features::Features),
    Report(report::Report),
    Compare(compare::Compare),
    Merge(merge::Merge),
    Grade(grade::Grade),
    Schema(schema::Schema),
    Completions(completions::Completions),
    New(new::New),
    Build(build::Build),
    Licenses(licenses::Licenses),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Cli { command, verbose } = match Cli::try_parse() {
        Ok(cli) => cli,
        // Clap quotes an argument as it is, and a file's name may hold an escape sequence.
        Err(error) if error.use_stderr() && env::args_os().any(|it| is_active(&it)) => {
            return Failure::usage(error).report();
        }
        Err(error) => error.exit(),
    };
    logging::start(verbose);
    let outcome = match command {
        Command::Run(command) => command.execute(verbose > 0),
        Command::Search(command) => command.execute(verbose > 0),
        Command::Exec(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::List(command) => command.execute(),
        Command::Inspect(command) => command.execute(),
        Command::Features(command) => command.execute(),
        Command::Report(command) => command.execute(verbose > 0),
        Command::Compare(command) => command.execute(verbose > 0),
        Command::Merge(command) => command.execute(verbose > 0),
        Command::Grade(command) => command.execute(verbose > 0),
        Command::Schema(command) => command.execute(),
        Command::Completions(command) => command.execute(Cli::command()),
        Command::New(command) => command.execute(),
        Command::Build(command) => command.execute(),
        Command::Licenses(command) => command.execute(),
    };
    outcome.unwrap_or_else(Failure::report)
}

fn is_active(argument: &OsStr) -> bool {
    let argument = argument.to_string_lossy();
    text::line(&argument) != argument
}
