//! A child process that leaves nothing running behind it, and the limits on it.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use crate::model::{Fault, FaultKind, Limits, RunError};
use crate::subject::interface::Meters;

pub(super) const METERS: Meters = Meters::Absent(
    "not checked: nothing meters a run outside the sandbox; \
     return a count, and claim its growth with `by`",
);

pub(super) const NOTE: &str = "the runs were made outside the sandbox, and may not repeat";

/// How often a wait looks at the limits.
pub(super) const PATIENCE: Duration = Duration::from_millis(20);

/// A process and all that it starts. They are killed when this is dropped, or when the host ends.
pub(super) struct Process {
    pub child: Child,
    /// Leads their group, and kills it once its standard input closes. The system closes that
    /// however the host ends, so no signal needs a handler.
    guard: Option<Child>,
    log: File,
}

impl Process {
    /// Starts `command`, whose standard error becomes the log.
    pub(super) fn start(command: &mut Command) -> Result<Self, RunError> {
        Self::try_start(command).map_err(|cause| {
            RunError::Host(format!("cannot start {}: {cause}", command.get_program().display()))
        })
    }

    fn try_start(command: &mut Command) -> io::Result<Self> {
        let log = scratch_file()?;
        let mut guard = guard(command)?;
        match command.stderr(log.try_clone()?).spawn() {
            Ok(child) => Ok(Self { child, guard, log }),
            Err(cause) => {
                guard.as_mut().map(Child::wait);
                Err(cause)
            }
        }
    }

    /// Fails if the run that began at `started` has passed a limit.
    pub(super) fn check(&self, started: Instant, limits: &Limits) -> Result<(), Fault> {
        if started.elapsed() > limits.timeout {
            Err(Fault::timeout(limits))
        } else if length(&self.log) > Fault::LOG_BYTES as u64 {
            Err(Fault::oversized_log())
        } else {
            Ok(())
        }
    }

    /// What has been logged since the last call.
    pub(super) fn take_log(&mut self) -> Vec<u8> {
        if length(&self.log) == 0 {
            return Vec::new();
        }
        // The log only explains a run, so a failure to read it is no failure of the run.
        let logged = content(&self.log, Fault::LOG_BYTES as u64).unwrap_or_default();
        let _ = self.log.set_len(0);
        logged
    }

    pub(super) fn with_log(&mut self, error: RunError) -> RunError {
        error.map_fault(|fault| fault.with_log(&self.take_log()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes the guard's standard input. Each call fails only if its work is done.
        let _ = self.guard.as_mut().map(Child::wait);
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Starts a guard, and has `command` join its group.
#[cfg(unix)]
fn guard(command: &mut Command) -> io::Result<Option<Child>> {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;

    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", "read -r line; kill -s KILL 0"]).process_group(0);
    let guard = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    command.process_group(guard.id().cast_signed());
    Ok(Some(guard))
}

/// Elsewhere Ctrl-C reaches every process of the console.
#[cfg(not(unix))]
fn guard(_: &mut Command) -> io::Result<Option<Child>> {
    Ok(None)
}

/// What it means that a process ended with `status`, and no result.
pub(super) fn ended(status: ExitStatus) -> RunError {
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&status) == Some(9) {
        return RunError::Host("the subject was killed from outside, as for lack of memory".into());
    }
    match status.code() {
        Some(code) => Fault::new(FaultKind::Exit, format!("exited with status {code}")).into(),
        None => Fault::new(FaultKind::Trap, format!("was ended by {status}")).into(),
    }
}

/// A file with no name, to which every write adds at the end.
pub(super) fn scratch_file() -> io::Result<File> {
    Ok(tempfile::Builder::new().append(true).tempfile()?.into_file())
}

pub(super) fn length(file: &File) -> u64 {
    file.metadata().map_or(0, |it| it.len())
}

pub(super) fn content(mut file: &File, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(most).read_to_end(&mut bytes).map(|_| bytes)
}
