//! Any command that speaks the protocol of plain programs. Each run starts it anew.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{process, thread};

use super::process::{METERS, NOTE, PATIENCE, Process, content, ended, length, scratch_file};
use crate::model::{Call, Description, Error, Fault, Limits, PluginInfo, Run, RunError, program};
use crate::subject::interface::{Meters, Subject};
use crate::value::Type;

pub(in crate::subject) struct Command {
    line: String,
    program: PathBuf,
    arguments: Vec<String>,
    description: Description,
    limits: Limits,
}

impl Command {
    /// `line` is split into words as a shell would split it, but no shell runs it.
    pub(in crate::subject) fn new(line: &str, limits: Limits) -> Result<Self, Error> {
        let refuse = |why: &str| Error::Usage(format!("--command `{line}` {why}"));
        let mut words =
            shlex::split(line).ok_or_else(|| refuse("has a quote that is not closed"))?;
        if words.is_empty() {
            return Err(refuse("names no program"));
        }
        let name = words.remove(0);
        let program = which::which(&name)
            .map_err(|_| refuse(&format!("cannot start: there is no program `{name}`")))?;
        let description = Description::open(line);
        Ok(Self { line: line.into(), program, arguments: words, description, limits })
    }

    /// Waits for `process` to end well, having printed to `printed`.
    fn wait(
        &self,
        process: &mut Process,
        printed: &File,
        started: Instant,
    ) -> Result<(), RunError> {
        loop {
            let status = process.child.try_wait().map_err(lost)?;
            process.check(started, &self.limits)?;
            if length(printed) > self.limits.output_bytes {
                return Err(Fault::oversized_output(&self.limits).into());
            }
            match status {
                Some(status) if status.success() => return Ok(()),
                Some(status) => return Err(ended(status)),
                None => thread::sleep(
                    (started.elapsed() / 32).clamp(Duration::from_micros(100), PATIENCE),
                ),
            }
        }
    }
}

impl Subject for Command {
    fn description(&self) -> &Description {
        &self.description
    }

    fn info(&self) -> PluginInfo {
        PluginInfo { name: self.line.clone(), source: self.line.clone(), digest: String::new() }
    }

    fn meters(&self) -> Meters {
        METERS
    }

    fn note(&self) -> Option<&'static str> {
        Some(NOTE)
    }

    fn run(&self, call: Call<'_>, output: &Type) -> Result<Run, RunError> {
        // Unlike pipes, files never keep either side waiting.
        let (mut given, printed) = (scratch_file().map_err(lost)?, scratch_file().map_err(lost)?);
        given.write_all(&call.input.text()?).and_then(|()| given.rewind()).map_err(lost)?;
        let mut command = process::Command::new(&self.program);
        command.args(&self.arguments).args(program::arguments(call.arguments));
        command.env(program::SEED, program::short_seed(call.seed).to_string());
        command.stdin(given).stdout(printed.try_clone().map_err(lost)?);

        let started = Instant::now();
        let mut process = Process::start(&mut command)?;
        let output = self.wait(&mut process, &printed, started).and_then(|()| {
            Ok(program::output(
                &content(&printed, self.limits.output_bytes).map_err(lost)?,
                output,
            )?)
        });
        let output = output.map_err(|error| process.with_log(error))?;
        let log = String::from_utf8_lossy(&process.take_log()).into();
        Ok(Run { log, seconds: started.elapsed().as_secs_f64(), ..Run::unmetered(output) })
    }

    fn command_line(&self) -> Option<Vec<String>> {
        Some(vec!["--command".into(), self.line.clone()])
    }
}

fn lost(cause: io::Error) -> RunError {
    RunError::Host(format!("cannot talk to the command: {cause}"))
}
