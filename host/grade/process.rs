//! The outside of a worker process: starting it, and naming how it ended.

use std::io::{self, Write};
use std::process::{Command, ExitStatus, Stdio};

use super::worker::{Answer, COMPILED, has_promised_memory};

/// Gives `bytes` to a new worker and waits for its answer. An error is never the submission's doing.
pub(super) fn ask(mut worker: Command, bytes: &[u8]) -> io::Result<Answer> {
    worker.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    // Workers run side by side, so each compiles on one thread.
    worker.env("RAYON_NUM_THREADS", "1");
    // In a group of its own, a worker is not killed by the Ctrl-C that is meant for the grader.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut worker, 0);
    let mut child = worker.spawn()?;
    // A worker reads all of its input before it writes. If it dies first, its status says why.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(bytes));
    let output = child.wait_with_output()?;

    let answer = output.stdout.strip_prefix(COMPILED);
    if let Some(Ok(answer)) = answer.map(serde_json::from_slice) {
        return Ok(answer);
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    let out_of_memory = errors.contains("memory allocation of") && has_promised_memory();
    let refused = |outcome: &str, message| Answer::Refused { outcome: outcome.into(), message };
    let unfinished =
        |outcome: &str, message| Answer::Unfinished { outcome: outcome.into(), message };
    Ok(match (answer.is_some(), out_of_time(output.status), out_of_memory) {
        (false, true, _) => {
            refused("compile_time", "it takes too long to compile for a file of its size".into())
        }
        (false, _, true) => refused("compile_memory", "it takes too much memory to compile".into()),
        (true, true, _) => {
            unfinished("total_time", "checking it took more than --max-seconds".into())
        }
        _ => unfinished(
            "crash",
            format!("its worker ended with {}: {}", output.status, errors.trim()),
        ),
    })
}

#[cfg(unix)]
fn out_of_time(status: ExitStatus) -> bool {
    std::os::unix::process::ExitStatusExt::signal(&status)
        == Some(rustix::process::Signal::XCPU.as_raw())
}

#[cfg(not(unix))]
fn out_of_time(_: ExitStatus) -> bool {
    false
}
