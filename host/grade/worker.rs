//! The inside of a worker process: one submission in, one answer out.

use std::collections::BTreeSet;
use std::io::{self, Read, Write};

use super::assignment::for_grading;
use super::job::{Answer, Job, Stop, Task};
use super::{Language, witness};
use crate::model::{Description, Error, Kind, Options, Plan, Verdict};
use crate::sandbox::Sandbox;
use crate::study::Study;
use crate::subject::{Audit, Plugin, Source};

/// What a worker prints once its submission is compiled, so that a kill can be put down to a stage.
pub(super) const COMPILED: &[u8] = b"compiled\n";

/// Compiling may take this many processor seconds, and so many more for each MiB: about twice what a
/// Python component takes.
const COMPILE_SECONDS: (u64, u64) = (5, 4);

/// What a worker may hold besides its guest's memory.
#[cfg(unix)]
const WORKER_BYTES: u64 = 4 << 30;

/// Why a script's pass is not believed.
const DOUBTED: &str = "the interpreter's count does not match what the host saw, or the script names \
    the meter; read the source, which may have tampered with it";

/// Checks the submission `name`, whose bytes are on standard input, and answers on standard output.
///
/// It puts limits on the whole process, `seconds` of processor time among them, so it must be all
/// that the process does. [`Class::worker`](super::Class::worker) starts such processes.
pub fn work(name: &str, spec: &str, options: Options, seconds: u64) -> io::Result<()> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let job = Job::take(&mut bytes)?.unwrap_or(Job { seed: options.seed, task: Task::Wasm });
    let options = Options { seed: job.seed, ..for_grading(options) };
    let (mut out, memory) = (io::stdout().lock(), options.limits.memory_bytes);
    let mut compiled = || out.write_all(COMPILED).and_then(|()| out.flush());
    let compile_seconds = COMPILE_SECONDS.0 + COMPILE_SECONDS.1 * (bytes.len() as u64 >> 20);
    // Only a file that the student built can be blamed for the time that it takes to load.
    let is_own_build = matches!(job.task, Task::Wasm);
    match job.task {
        Task::Wasm => restrict(compile_seconds, memory)?,
        Task::Prepare { .. } => compiled()?,
        _ => compiled().and_then(|()| restrict(seconds, memory))?,
    }
    let loaded = options.sandbox().map(|it| (load(&it, name, &job.task, bytes), it));
    if is_own_build {
        compiled().and_then(|()| restrict(compile_seconds.saturating_add(seconds), memory))?;
    }
    let unfinished = |error: Error| Answer::unfinished("error", error.to_string());
    let answer = match (loaded, &job.task) {
        (Ok((Ok(loaded), sandbox)), Task::Prepare { kinds, .. }) => {
            try_out(&sandbox, loaded, kinds).unwrap_or_else(unfinished)
        }
        (Ok((Ok(loaded), sandbox)), _) => Source::find(spec)
            .and_then(|spec| check(&sandbox, loaded, spec, options))
            .unwrap_or_else(unfinished),
        (Ok((Err(Error::Host(cause)), _)), Task::Prepare { .. }) => {
            Answer::unfinished("error", cause)
        }
        (Ok((Err(error @ Error::Host(_)), _)) | Err(error), _) => unfinished(error),
        (Ok((Err(error), _)), _) => Answer::Refused(refusal(&error)),
    };
    serde_json::to_writer(io::BufWriter::new(out), &answer).map_err(io::Error::from)
}

struct Loaded {
    plugin: Plugin,
    /// Set for a script.
    audit: Option<Audit>,
    /// Whether it reads standard input, as the student sees it.
    is_program: bool,
}

fn load(sandbox: &Sandbox, name: &str, task: &Task, wasm: Vec<u8>) -> Result<Loaded, Error> {
    let interpreted = |language: &Language| {
        language.interpreted().ok_or_else(|| Error::Host(format!("{language} has no interpreter")))
    };
    let (plugin, audit) = match task {
        Task::Wasm | Task::Built(_) => {
            (Plugin::load(sandbox, Source::from_bytes(name, wasm))?, None)
        }
        Task::Script { language, files, entry, function } => {
            let audit =
                Audit::open(sandbox, interpreted(language)?, (files, entry), function.as_deref())?;
            (audit.plugin(), Some(audit))
        }
        Task::Prepare { language, .. } => {
            let audit = Audit::of_idle_function(sandbox, interpreted(language)?)?;
            (audit.plugin(), Some(audit))
        }
    };
    Ok(match task {
        Task::Built(build) => Loaded {
            plugin: plugin.of_build(build.clone()),
            audit,
            is_program: build.parameters.is_none(),
        },
        _ => Loaded { is_program: plugin.description().takes_any_parameter, plugin, audit },
    })
}

fn check(
    sandbox: &Sandbox,
    loaded: Loaded,
    spec: Source,
    options: Options,
) -> Result<Answer, Error> {
    let study = Study::new(sandbox, loaded.plugin.clone(), Some(spec), options)?;
    if loaded.audit.is_some()
        && let Some(message) = unknown_argument(loaded.plugin.description(), &study.plan()?)
    {
        return Ok(Answer::refused("not_loadable", message));
    }
    let mut report = study.run()?;
    for kind in [Kind::Time, Kind::Space] {
        let passed =
            report.checks.iter_mut().filter(|it| it.kind == kind && it.verdict == Verdict::Pass);
        let passed: Vec<_> = passed.collect();
        let audit = loaded.audit.as_ref().filter(|_| !passed.is_empty());
        if audit.map(|audit| audit.confirms(kind)).transpose()? == Some(false) {
            for check in passed {
                (check.verdict, check.summary) = (Verdict::Inconclusive, DOUBTED.into());
            }
            report.verdict = report.verdict.max(Verdict::Inconclusive);
        }
    }
    let witnesses = witness::all(&study, &report, loaded.is_program);
    Ok(Answer::Checked(Box::new(report), witnesses))
}

/// Why a `function` cannot be called, if it needs an argument that the assignment does not give.
fn unknown_argument(function: &Description, plan: &Plan) -> Option<String> {
    let known: BTreeSet<_> =
        plan.parameters.values().flat_map(|it| it.keys()).map(String::as_str).collect();
    let mut needed = function.parameters.iter().filter(|it| it.default.is_none());
    let unknown = needed.find(|it| !known.contains(&*it.name))?;
    Some(format!(
        "`{}` takes `{}`, but the arguments after the input must be among: {}",
        function.name,
        unknown.name,
        known.into_iter().chain(["seed"]).collect::<Vec<_>>().join(", ")
    ))
}

/// Checks an idle script, which has every copy of its interpreter compiled that claims of these
/// `kinds` need.
fn try_out(sandbox: &Sandbox, idle: Loaded, kinds: &[Kind]) -> Result<Answer, Error> {
    let claims: String = kinds.iter().map(|kind| format!("{} n;", kind.keyword())).collect();
    let claims = if kinds.is_empty() {
        "PARAM n = 8; ACC Output == 0;".into()
    } else {
        format!("PARAM n = 8, 16, 32, 64; {claims}")
    };
    let spec = Source::from_bytes("the trial", format!("GENERATE linear(count = n); {claims}"));
    let options = for_grading(Options { budget: 0.0, ..Options::default() });
    let report = Study::new(sandbox, idle.plugin, Some(spec), options)?.run()?;
    idle.audit.map(|audit| audit.confirms(Kind::Space)).transpose()?;
    Ok(Answer::Checked(Box::new(report), Vec::new()))
}

fn refusal(error: &Error) -> Stop {
    match error {
        Error::Plugin { fault, .. } => Stop::new(&fault.kind.name(), error.to_string()),
        Error::Tool { fault, .. } => {
            Stop { details: fault.log.clone(), ..Stop::new("not_loadable", error.to_string()) }
        }
        _ => Stop::new("not_loadable", error.to_string()),
    }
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
    use rustix::process::{Resource, Rlimit, getrlimit};

    use crate::sandbox::set_limit;

    let limits = [
        (Resource::Cpu, seconds),
        (Resource::Data, guest_bytes.saturating_add(WORKER_BYTES)),
        (Resource::Core, 0),
    ];
    for (resource, limit) in limits {
        let maximum = getrlimit(resource).maximum;
        set_limit(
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
