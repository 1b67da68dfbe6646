//! A scratch folder to run the binary in, and what it printed.

mod guest;
mod program;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value as Json;
use tempfile::TempDir;

pub use guest::Guest;
pub use program::program;

/// A file of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// An empty working folder, removed when dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// The binary, with `arguments` split as a shell would and a compile cache that all tests share.
    /// A study stops at its first verdicts, unless the arguments give it a `--budget`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut arguments = shlex::split(arguments).unwrap();
        let is_study = arguments.first().is_some_and(|it| it == "run" || it == "grade");
        if is_study && !arguments.iter().any(|it| it == "--budget") {
            arguments.splice(1..1, ["--budget".into(), "0".into()]);
        }
        self.command_of(arguments)
    }

    /// The binary, with just these `arguments`.
    pub fn command_of(&self, arguments: Vec<String>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_axprof-host"));
        command.args(arguments).current_dir(self.0.path()).env_remove("COLUMNS");
        command.env("AXPROF_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments), b"")
    }

    /// Like [`Self::run`], with the default budget.
    pub fn run_as_typed(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command_of(shlex::split(arguments).unwrap()), b"")
    }

    /// Like [`Self::run`], after the shell's `ulimit` with these options.
    pub fn run_limited(&self, ulimit: &str, arguments: &str) -> Outcome {
        let plain = self.command(arguments);
        let mut command = Command::new("sh");
        command.args(["-c", &format!(r#"ulimit {ulimit} && exec "$@""#), "sh"]);
        command.arg(plain.get_program()).args(plain.get_args()).current_dir(self.0.path());
        command.envs(plain.get_envs().filter_map(|(name, value)| Some((name, value?))));
        Outcome::of(&mut command, b"")
    }
}

/// Runs the binary in an empty folder.
pub fn run(arguments: &str) -> Outcome {
    Folder::new().run(arguments)
}

/// Checks `guest` against `spec`, with JSON on standard output.
pub fn check(guest: &Guest, spec: &str, options: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("guest.wasm", guest.build()).write("guest.axspec", spec);
    folder.run(&format!("run guest.wasm --json - {options}"))
}

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command, stdin: &[u8]) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        child.stdin.take().unwrap().write_all(stdin).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}", self.printed());
        self
    }

    /// Asserts that standard output or standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in\n{}",
            self.printed()
        );
        self
    }

    /// Standard output, which must be JSON and nothing else.
    #[track_caller]
    pub fn json(&self) -> Json {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("not JSON:\n{}", self.printed()))
    }

    fn printed(&self) -> String {
        let telling = |line: &&str| line.contains("\"summary\"") || line.contains("\"verdict\"");
        let long = self.stdout.len() > 6000 && self.stdout.starts_with('{');
        let lines: Vec<_> =
            self.stdout.lines().filter(|line| !long || telling(line)).take(150).collect();
        format!("{}\n{}", lines.join("\n"), self.stderr)
    }
}
