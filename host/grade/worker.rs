//! The inside of a worker process: one submission in, one answer out.

use std::io::{self, Read, Write};

use serde::{Deserialize, Serialize};

use super::assignment::for_grading;
use crate::model::{Error, Options, Report};
use crate::study::Study;
use crate::subject::{Plugin, Source};

/// What a worker prints once its submission is compiled, so that a kill can be put down to a stage.
pub(super) const COMPILED: &[u8] = b"compiled\n";

/// Compiling may take this many processor seconds, and so many more for each MiB: about twice what a
/// Python component takes.
const COMPILE_SECONDS: (u64, u64) = (5, 4);

/// What a worker may hold besides its guest's memory.
const WORKER_BYTES: u64 = 4 << 30;

#[derive(Serialize, Deserialize)]
pub(super) enum Answer {
    Checked(Box<Report>),
    /// The submission could not be run, through its own fault.
    Refused {
        outcome: String,
        message: String,
    },
    /// No verdict was reached, and the submission may not be to blame.
    Unfinished {
        outcome: String,
        message: String,
    },
}

/// Checks the submission `name`, whose bytes are on standard input, and answers on standard output.
///
/// It puts limits on the whole process, `seconds` of processor time among them, so it must be all
/// that the process does. [`Class::worker`](super::Class::worker) starts such processes.
pub fn work(name: &str, spec: &str, options: Options, seconds: u64) -> io::Result<()> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let options = for_grading(options);
    let compile_seconds = COMPILE_SECONDS.0 + COMPILE_SECONDS.1 * (bytes.len() as u64 >> 20);
    restrict(compile_seconds, options.limits.memory_bytes)?;
    let loaded = options
        .sandbox()
        .map(|sandbox| (Plugin::load(&sandbox, Source::from_bytes(name, bytes)), sandbox));

    let mut out = io::stdout().lock();
    out.write_all(COMPILED).and_then(|()| out.flush())?;
    restrict(compile_seconds.saturating_add(seconds), options.limits.memory_bytes)?;
    let unfinished =
        |error: Error| Answer::Unfinished { outcome: "error".into(), message: error.to_string() };
    let answer = match loaded {
        Ok((Ok(plugin), sandbox)) => Source::find(spec)
            .and_then(|spec| Study::new(&sandbox, plugin, Some(spec), options)?.run())
            .map_or_else(unfinished, |report| Answer::Checked(Box::new(report))),
        Ok((Err(error @ Error::Host(_)), _)) | Err(error) => unfinished(error),
        Ok((Err(error), _)) => {
            let outcome = if let Error::Plugin { fault, .. } = &error {
                fault.kind.name()
            } else {
                "not_loadable".into()
            };
            Answer::Refused { outcome, message: error.to_string() }
        }
    };
    serde_json::to_writer(io::BufWriter::new(out), &answer).map_err(io::Error::from)
}

/// Whether a worker gets all the memory to compile that it is promised, so that running out is the
/// submission's doing. Workers inherit this process's limits.
#[cfg(unix)]
pub(super) fn has_promised_memory() -> bool {
    use rustix::process::{Resource, getrlimit};

    let limits = [getrlimit(Resource::As).current, getrlimit(Resource::Data).maximum];
    limits.into_iter().flatten().all(|limit| limit > WORKER_BYTES + WORKER_BYTES / 2)
}

#[cfg(not(unix))]
pub(super) fn has_promised_memory() -> bool {
    true
}

#[cfg(unix)]
fn restrict(seconds: u64, guest_bytes: u64) -> io::Result<()> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    let limits = [
        (Resource::Cpu, seconds),
        (Resource::Data, guest_bytes.saturating_add(WORKER_BYTES)),
        (Resource::Core, 0),
    ];
    for (resource, limit) in limits {
        let maximum = getrlimit(resource).maximum;
        setrlimit(
            resource,
            Rlimit { current: Some(limit.min(maximum.unwrap_or(limit))), maximum },
        )?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn restrict(_: u64, _: u64) -> io::Result<()> {
    Err(io::Error::other("grading needs the process limits of a Unix system"))
}
