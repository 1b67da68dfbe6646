//! A function in the user's own Python. Workers stay alive, and each makes one run at a time.
//!
//! `axprof/_native.py` in the SDK is the other side. Each message is a line of JSON.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Instant;

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::process::{METERS, NOTE, PATIENCE, Process, ended};
use super::wire;
use crate::model::{
    Call, Description, Error, Fault, FaultKind, Limits, Parameter, PluginInfo, Run, RunError,
};
use crate::scaffold::{self, Language};
use crate::subject::interface::{Meters, Subject};
use crate::subject::source::Source;
use crate::value::{Type, digest};

const START: &str =
    "import sys; sys.path[:1] = sys.argv[1:2]; from axprof._native import serve; serve()";

pub(in crate::subject) struct Python {
    source: Source,
    interpreter: PathBuf,
    description: Description,
    limits: Limits,
    idle: Mutex<Vec<Worker>>,
}

struct Worker {
    process: Process,
    answers: Receiver<Vec<u8>>,
    /// The identity of its last run's input, which need not be sent again.
    input: Option<u64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Answer {
    Described { name: String, summary: String, parameters: Vec<(String, String, Json)> },
    Returned(Json),
    Raised(String),
}

impl Python {
    pub(in crate::subject) fn new(source: Source, limits: Limits) -> Result<Self, Error> {
        if source.language() != Some(Language::Python) {
            return Err(Error::Usage(format!(
                "--native takes FILE.py:FUNCTION, not `{}`; --command runs any other program",
                source.name()
            )));
        }
        let own = source.folder().and_then(|it| which::which(it.join(".venv/bin/python")).ok());
        let found =
            own.or_else(|| ["python3", "python"].iter().find_map(|it| which::which(it).ok()));
        let interpreter =
            found.ok_or_else(|| Error::Usage("--native needs python3 on the PATH".into()))?;
        let (description, idle) = (Description::open(""), Mutex::default());
        let mut python = Self { source, interpreter, description, limits, idle };
        let (worker, description) =
            python.start().map_err(|error| Error::tool(python.source.name(), error))?;
        python.description = description;
        python.idle().push(worker);
        Ok(python)
    }

    fn start(&self) -> Result<(Worker, Description), RunError> {
        // A worker has imported all of the SDK by the time that it answers.
        let sdk = tempfile::tempdir().map_err(lost)?;
        scaffold::write_python_sdk(sdk.path()).map_err(|it| RunError::Host(it.to_string()))?;
        let mut command = Command::new(&self.interpreter);
        command.args(["-c", START]).args([sdk.path(), self.source.path().unwrap_or(Path::new(""))]);
        command.args(self.source.function()).stdin(Stdio::piped()).stdout(Stdio::piped());
        if std::env::var_os("PYTHONHASHSEED").is_none() {
            command.env("PYTHONHASHSEED", "0");
        }
        let mut worker = Worker::new(Process::start(&mut command)?, self.limits.output_bytes)?;
        let timeout = self.limits.timeout.max(Limits::default().timeout);
        match worker.answer(&Limits { timeout, ..self.limits })? {
            Answer::Described { name, summary, parameters } => {
                let parameter = |(name, summary, default)| Parameter {
                    name,
                    summary,
                    default: wire::scalar(default),
                };
                let parameters = parameters.into_iter().map(parameter).collect();
                worker.process.take_log();
                Ok((
                    worker,
                    Description {
                        name,
                        summary,
                        parameters,
                        spec: None,
                        takes_any_parameter: false,
                    },
                ))
            }
            Answer::Raised(why) => Err(worker.raised(format!("cannot be loaded: {why}"))),
            Answer::Returned(_) => Err(out_of_turn()),
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Subject for Python {
    fn description(&self) -> &Description {
        &self.description
    }

    fn info(&self) -> PluginInfo {
        let (name, source) = (self.description.name.clone(), self.source.name().into());
        PluginInfo { name, source, digest: digest(self.source.bytes()) }
    }

    fn meters(&self) -> Meters {
        METERS
    }

    /// About a millisecond: a message each way, and a short function.
    fn overhead(&self) -> u64 {
        5_000_000
    }

    fn note(&self) -> Option<&'static str> {
        Some(NOTE)
    }

    fn run(&self, call: Call<'_>, _: &Type) -> Result<Run, RunError> {
        let idle = self.idle().pop();
        let mut worker = idle.map_or_else(|| self.start().map(|(worker, _)| worker), Ok)?;
        let started = Instant::now();
        // A worker that gives no answer is dropped, and so killed.
        let output = match worker.ask(call, &self.limits)? {
            Answer::Returned(json) => wire::value(json).map_err(|why| {
                Fault::new(FaultKind::BadOutput, format!("returned a malformed value: {why}"))
                    .into()
            }),
            Answer::Raised(why) => Err(worker.raised(format!("returned an error: {why}"))),
            Answer::Described { .. } => return Err(out_of_turn()),
        };
        let log = String::from_utf8_lossy(&worker.process.take_log()).into();
        self.idle().push(worker);
        Ok(Run { log, seconds: started.elapsed().as_secs_f64(), ..Run::unmetered(output?) })
    }

    fn command_line(&self) -> Option<Vec<String>> {
        Some(vec!["--native".into(), self.source.name().into()])
    }

    fn own_spec(&self) -> Result<Option<Source>, Error> {
        self.source.spec_beside()
    }
}

impl Worker {
    /// An answer is cut off after `most_bytes`.
    fn new(mut process: Process, most_bytes: u64) -> Result<Self, RunError> {
        let mut stdout = BufReader::new(process.child.stdout.take().ok_or_else(out_of_turn)?);
        let (sender, answers) = mpsc::sync_channel(1);
        let listen = move || {
            let mut line = Vec::new();
            while (&mut stdout).take(most_bytes).read_until(b'\n', &mut line).is_ok_and(|it| it > 0)
                && sender.send(std::mem::take(&mut line)).is_ok()
            {}
        };
        thread::Builder::new().spawn(listen).map_err(lost)?;
        Ok(Self { process, answers, input: None })
    }

    fn ask(&mut self, call: Call<'_>, limits: &Limits) -> Result<Answer, RunError> {
        let is_known = self.input.replace(call.input.identity()) == Some(call.input.identity());
        let input = (!is_known).then(|| wire::json(call.input.value()));
        let request = json!([wire::arguments(call.arguments), call.seed, input]);
        // A worker that has ended cannot be written to, and the wait for its answer says why.
        let mut stdin = self.process.child.stdin.as_ref().ok_or_else(out_of_turn)?;
        let _ = stdin.write_all(format!("{request}\n").as_bytes());
        self.answer(limits)
    }

    fn answer(&mut self, limits: &Limits) -> Result<Answer, RunError> {
        self.wait(limits).map_err(|error| self.process.with_log(error))
    }

    fn wait(&mut self, limits: &Limits) -> Result<Answer, RunError> {
        let started = Instant::now();
        loop {
            match self.answers.recv_timeout(PATIENCE) {
                Ok(line) if line.len() as u64 >= limits.output_bytes => {
                    return Err(Fault::oversized_output(limits).into());
                }
                Ok(line) if line.ends_with(b"\n") => {
                    return serde_json::from_slice(&line).map_err(|cause| lost(cause.into()));
                }
                Err(RecvTimeoutError::Disconnected) => thread::sleep(PATIENCE),
                Ok(_) | Err(RecvTimeoutError::Timeout) => {}
            }
            if let Some(status) = self.process.child.try_wait().map_err(lost)? {
                return Err(ended(status));
            }
            self.process.check(started, limits)?;
        }
    }

    fn raised(&mut self, message: String) -> RunError {
        self.process.with_log(Fault::new(FaultKind::Error, message).into())
    }
}

fn lost(cause: io::Error) -> RunError {
    RunError::Host(format!("cannot talk to Python: {cause}"))
}

fn out_of_turn() -> RunError {
    RunError::Host("a worker of Python answered out of turn".into())
}
