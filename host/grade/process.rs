//! The outside of a worker process: starting it, and naming how it ended.

use std::io::{self, Write};
use std::process::{Command, ExitStatus, Stdio};

use super::job::{Answer, Job, Task};
use super::worker::{COMPILED, has_promised_memory};

/// Gives a new worker `job` and the `wasm` that goes with it, and waits for its answer. An error is
/// never the submission's doing.
pub(super) fn ask(mut worker: Command, job: &Job, wasm: &[u8]) -> io::Result<Answer> {
    let header = job.header()?;
    worker.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    if let Task::Prepare { .. } = job.task {
        // It runs nothing of a student's, and tells the user why the first time is slow.
        worker.stderr(Stdio::inherit());
    } else {
        // Workers run side by side, so each compiles on one thread.
        worker.env("RAYON_NUM_THREADS", "1");
    }
    // In a group of its own, a worker is not killed by the Ctrl-C that is meant for the grader.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut worker, 0);
    let mut child = worker.spawn()?;
    // A worker reads all of its input before it writes. If it dies first, its status says why.
    let _ = child
        .stdin
        .take()
        .map(|mut stdin| stdin.write_all(&header).and_then(|()| stdin.write_all(wasm)));
    let output = child.wait_with_output()?;

    let answer = output.stdout.strip_prefix(COMPILED);
    if let Some(Ok(answer)) = answer.map(serde_json::from_slice) {
        return Ok(answer);
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    let out_of_memory = errors.contains("memory allocation of") && has_promised_memory();
    Ok(match (answer.is_some(), out_of_time(output.status), out_of_memory) {
        (false, true, _) => {
            Answer::refused("compile_time", "it takes too long to compile for a file of its size")
        }
        (false, _, true) => {
            Answer::refused("compile_memory", "it takes too much memory to compile")
        }
        (true, true, _) => {
            Answer::unfinished("total_time", "checking it took more than --max-seconds")
        }
        _ => Answer::unfinished(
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
