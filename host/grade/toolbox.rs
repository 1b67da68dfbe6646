//! Has a program checked: gets its language's tools ready, compiles it if need be, and asks a worker.

use std::process::Command;
use std::sync::{Once, OnceLock};

use super::job::{Answer, Job, Stop, Task};
use super::solution::Program;
use super::{Assignment, Language, process};
use crate::model::Error;
use crate::scaffold::confined::{Compiler, Failure, Go, Rustc, Sources, Zig, confines_files};
use crate::subject::Build;

pub(super) const UNCONFINED: &str = "this system has no Landlock, so a compiler could read any file \
    that you can, such as the seed or another student's work; see docs/grade/grading.md";

/// A language's compiler, if it has one; or why the language cannot be graded here.
type Tools = Result<Option<Box<dyn Compiler>>, String>;

/// Each language's tools are prepared once, when they are first needed.
pub(crate) struct Toolbox<'a> {
    assignment: &'a Assignment,
    worker: &'a (dyn Fn(&str) -> Command + Sync),
    tools: [OnceLock<Tools>; Language::ALL.len()],
    warning: Once,
}

impl<'a> Toolbox<'a> {
    pub(crate) fn new(
        assignment: &'a Assignment,
        worker: &'a (dyn Fn(&str) -> Command + Sync),
    ) -> Self {
        Self { assignment, worker, tools: Default::default(), warning: Once::new() }
    }

    /// Does all the work for `language` that the cache keeps, with no limit on time.
    pub(crate) fn prepare(&self, language: Language) -> Result<(), String> {
        self.tools(language).as_ref().map(drop).map_err(Clone::clone)
    }

    /// Whether a compiler has been used that could read any file.
    pub(super) fn was_unconfined(&self) -> bool {
        self.warning.is_completed()
    }

    /// Checks `program`, whose first file is called `name`. An error is never the submission's doing.
    pub(super) fn check(&self, name: &str, program: Program) -> Result<Answer, Error> {
        let (language, sources) = match program {
            Program::Wasm(bytes) => return self.ask(name, Task::Wasm, &bytes),
            Program::Source(language, sources) => (language, sources),
        };
        let function = self.assignment.function.as_ref();
        let compiler = match self.tools(language) {
            Err(why) => return Ok(Answer::unfinished("no_toolchain", why)),
            Ok(Some(compiler)) => compiler,
            Ok(None) => {
                let (Sources { files, entry }, function) =
                    (sources, function.map(|it| it.name.clone()));
                return self.ask(name, Task::Script { language, files, entry, function }, &[]);
            }
        };
        if function.is_some_and(|function| function.signature.is_none()) {
            let message = format!(
                "a function in {language} must take a `list of real`, and return a `real`, a \
                 `boolean` or a `list of real`, and this assignment declares other types"
            );
            return Ok(Answer::unfinished("unsupported", message));
        }
        Ok(match compiler.build(&sources, function.and_then(|it| it.signature.as_ref())) {
            Ok(built) => {
                let parameters = function.map(|function| function.parameters.clone());
                self.ask(
                    name,
                    Task::Built(Build { parameters, is_go: language == Language::Go }),
                    &built,
                )?
            }
            Err(Failure::Rejected(details)) => Answer::Refused(Stop {
                details,
                ..Stop::new("not_compiled", format!("{name} does not compile"))
            }),
            Err(Failure::TooSlow) => {
                Answer::refused("compile_time", format!("{name} takes too long to compile"))
            }
            Err(Failure::Unavailable(why)) => Answer::unfinished("error", why),
        })
    }

    fn ask(&self, name: &str, task: Task, wasm: &[u8]) -> Result<Answer, Error> {
        let job = Job { seed: self.assignment.seed, task };
        process::ask((self.worker)(name), &job, wasm)
            .map_err(|cause| Error::Usage(format!("cannot start a worker: {cause}")))
    }

    fn tools(&self, language: Language) -> &Tools {
        self.tools[language as usize].get_or_init(|| {
            tracing::info!("preparing {language}");
            self.find(language).map_err(|failure| {
                let (Failure::Rejected(why) | Failure::Unavailable(why)) = failure else {
                    return format!("the compiler for {language} is too slow");
                };
                format!("{language} cannot be graded on this machine: {why}")
            })
        })
    }

    fn find(&self, language: Language) -> Result<Option<Box<dyn Compiler>>, Failure> {
        let compiler: Box<dyn Compiler> = match language {
            Language::C | Language::Cpp => Box::new(Zig::find(language == Language::Cpp)?),
            Language::Rust => Box::new(Rustc::find()?),
            Language::Go => Box::new(Go::find()?),
            Language::Python | Language::JavaScript => {
                let task = Task::Prepare { language, kinds: self.assignment.kinds.clone() };
                return match self.ask("interpreter", task, &[]) {
                    Ok(Answer::Checked(..)) => Ok(None),
                    Ok(Answer::Refused(it) | Answer::Unfinished(it)) => {
                        Err(Failure::Unavailable(it.message))
                    }
                    Err(error) => Err(Failure::Unavailable(error.to_string())),
                };
            }
        };
        if !confines_files() {
            self.warning.call_once(|| tracing::warn!("{UNCONFINED}"));
        }
        compiler.try_out().map(|()| Some(compiler))
    }
}
