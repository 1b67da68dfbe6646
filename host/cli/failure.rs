//! How a command ends: with a verdict, or with a failure to do its work.

use std::io::Write;
use std::process::ExitCode;

use anstyle::AnsiColor;

use crate::model::{Error, Verdict};
use crate::render::saved::ReadError;
use crate::render::{RenderError, terminal, text};

pub(super) struct Failure {
    message: String,
    /// A guest's log and backtrace, ready for the terminal.
    trace: String,
    code: u8,
}

impl Failure {
    pub(super) fn usage(message: impl ToString) -> Self {
        Self { message: message.to_string(), trace: String::new(), code: 2 }
    }

    pub(super) fn report(self) -> ExitCode {
        let red = AnsiColor::Red.on_default().bold();
        let message = text::lines(self.message.trim_start_matches("error: ").trim_end());
        // With standard error closed there is no one left to tell.
        let _ = write!(anstream::stderr(), "{red}error:{red:#} {message}\n{}", self.trace);
        ExitCode::from(self.code)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (trace, code) = match &error {
            Error::Plugin { fault, .. } => (terminal::trace(fault), 1),
            Error::Tool { fault, .. } => (terminal::trace(fault), 2),
            _ => (String::new(), 2),
        };
        Self { message: error.to_string(), trace, code }
    }
}

impl From<RenderError> for Failure {
    fn from(error: RenderError) -> Self {
        Self::usage(error)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::usage(error)
    }
}

/// The exit code of a command that has reached `verdict`.
pub(super) fn exit_code(verdict: Verdict) -> ExitCode {
    ExitCode::from(match verdict {
        Verdict::Pass => 0,
        Verdict::Fail => 1,
        Verdict::Inconclusive => 3,
    })
}
