//! Running a compiler under limits, where it can read only its own files and the copy of the source.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::work::{Failure, Work};

/// The limits on each process of a build. A file that includes every header of C++ takes about a
/// tenth of the time and of the memory.
#[cfg(unix)]
const PROCESSOR_SECONDS: u64 = 30;
#[cfg(unix)]
const MEMORY_BYTES: u64 = 2 << 30;
#[cfg(unix)]
const FILE_BYTES: u64 = 256 << 20;

/// For a compiler that waits. A busy machine can also cause this, so it is not held against the source.
const WALL_TIME: Duration = Duration::from_secs(300);

/// The first errors say the most.
const MESSAGE_BYTES: u64 = 6000;

/// What a compiler says when the machine has failed it.
const MACHINE_FAILURES: [&str; 5] = [
    "No space left on device",
    "NoSpaceLeft",
    "signal: killed",
    "SIGKILL",
    "terminated unexpectedly",
];

/// What a compiler may reach besides the folder of its build.
#[derive(Default)]
pub(super) struct Jail {
    #[cfg_attr(not(target_os = "linux"), expect(dead_code, reason = "only Linux has the jail"))]
    pub readable: Vec<PathBuf>,
    pub writable: Vec<PathBuf>,
}

/// `program`, to be run on the copy in `work` with none of this process's environment.
pub(super) fn command(program: &Path, work: &Work) -> Command {
    let mut command = Command::new(program);
    command.current_dir(work.source()).env_clear().env("TMPDIR", work.root());
    command
}

impl Jail {
    pub(super) fn run(&self, command: &mut Command, work: &Work) -> Result<(), Failure> {
        let program = Path::new(command.get_program()).display().to_string();
        let broken = |cause: io::Error| Failure::Unavailable(format!("{program}: {cause}"));
        let log = work.root().join("messages");
        let messages = File::create(&log).map_err(broken)?;
        command.stdin(Stdio::null()).stdout(messages.try_clone().map_err(broken)?).stderr(messages);
        if work.is_limited {
            limit(command);
        }
        tracing::debug!("running {command:?}");
        // A thread cannot leave the jail, and what it starts is in there too.
        let start = || self.enter(work.root()).and_then(|()| command.spawn());
        let started = thread::scope(|scope| scope.spawn(start).join());
        let child = started.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let status = child.and_then(|child| wait(child, work.is_limited)).map_err(broken)?;
        if status.success() {
            return Ok(());
        }

        let mut said = Vec::new();
        File::open(log)
            .and_then(|it| it.take(MESSAGE_BYTES).read_to_end(&mut said))
            .map_err(broken)?;
        let mut said = String::from_utf8_lossy(&said).trim_end().to_string();
        for folder in [work.source(), work.root().into()].iter().chain(&self.writable) {
            said = said.replace(&format!("{}/", folder.display()), "");
        }
        let ending = status.to_string();
        if ending.contains("SIGXCPU") {
            Err(Failure::TooSlow)
        } else if said.is_empty()
            || MACHINE_FAILURES.iter().any(|it| ending.contains(it) || said.contains(it))
        {
            Err(Failure::Unavailable(format!("the compiler ended with {ending}. {said}")))
        } else {
            Err(Failure::Rejected(said))
        }
    }

    #[cfg(target_os = "linux")]
    fn enter(&self, own: &Path) -> io::Result<()> {
        self.restrict_thread(own).map(drop).map_err(io::Error::other)
    }

    #[cfg(not(target_os = "linux"))]
    fn enter(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    /// Says whether the kernel holds the thread to it.
    #[cfg(target_os = "linux")]
    fn restrict_thread(&self, own: &Path) -> Result<bool, landlock::RulesetError> {
        use landlock::{
            ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreatedAttr,
            RulesetStatus, Scope, path_beneath_rules,
        };

        /// What a program needs to start.
        const SYSTEM: [&str; 5] = ["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/etc/ld.so.cache"];

        let abi = ABI::V6;
        let readable = self.readable.iter().map(PathBuf::as_path).chain(SYSTEM.map(Path::new));
        let writable = self.writable.iter().map(PathBuf::as_path);
        let writable = writable.chain([own, Path::new("/dev/null")]);
        let status = Ruleset::default()
            .handle_access(AccessFs::from_all(abi))?
            .handle_access(AccessNet::from_all(abi))?
            .scope(Scope::from_all(abi))?
            .create()?
            .add_rules(path_beneath_rules(readable, AccessFs::from_read(abi)))?
            .add_rules(path_beneath_rules(writable, AccessFs::from_all(abi)))?
            .restrict_self()?;
        Ok(status.ruleset != RulesetStatus::NotEnforced)
    }
}

/// Whether a compiler is kept from other files on this machine. That takes Linux's Landlock.
pub(crate) fn confines_files() -> bool {
    #[cfg(target_os = "linux")]
    return thread::spawn(|| Jail::default().restrict_thread(Path::new("/dev/null")))
        .join()
        .is_ok_and(|held| held.unwrap_or(false));
    #[cfg(not(target_os = "linux"))]
    false
}

fn wait(mut child: Child, is_limited: bool) -> io::Result<ExitStatus> {
    if !is_limited {
        return child.wait();
    }
    let started = Instant::now();
    while started.elapsed() < WALL_TIME {
        match child.try_wait()? {
            Some(status) => return Ok(status),
            None => thread::sleep(Duration::from_millis(5)),
        }
    }
    #[cfg(unix)]
    rustix::process::kill_process_group(
        rustix::process::Pid::from_child(&child),
        rustix::process::Signal::KILL,
    )?;
    child.kill().and_then(|()| child.wait())?;
    Err(io::Error::other(format!("it had not ended after {} s", WALL_TIME.as_secs())))
}

#[cfg(unix)]
fn limit(command: &mut Command) {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Resource, Rlimit, getrlimit};

    use crate::sandbox::set_limit;

    // Go ignores the signal for a soft limit on time, so a hard one follows it.
    let limits = [
        (Resource::Cpu, PROCESSOR_SECONDS, PROCESSOR_SECONDS + 5),
        (Resource::Data, MEMORY_BYTES, MEMORY_BYTES),
        (Resource::Fsize, FILE_BYTES, FILE_BYTES),
        (Resource::Core, 0, 0),
    ];
    let apply = move || {
        limits.into_iter().try_for_each(|(resource, soft, hard)| {
            let most = getrlimit(resource).maximum.unwrap_or(u64::MAX);
            let limit = Rlimit { current: Some(soft.min(most)), maximum: Some(hard.min(most)) };
            Ok(set_limit(resource, limit)?)
        })
    };
    // SAFETY: only here can limits be set before the compiler starts. Between `fork` and `exec`, `apply`
    // makes system calls and nothing else: it takes no lock and allocates nothing.
    unsafe { command.process_group(0).pre_exec(apply) };
}

#[cfg(not(unix))]
fn limit(_: &mut Command) {}
