//! The ways in which a guest fails, each with a name.

use bytesize::ByteSize;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::limits::Limits;
use crate::value::{Type, Value};

/// The most characters kept of any one text that a guest supplies with a fault.
const MESSAGE_CHARACTERS: usize = 4000;

/// How much of the end of a log is shown with a fault.
const TAIL_BYTES: usize = 4000;

/// What ended a call without a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FaultKind {
    /// A WebAssembly trap: a panic, an abort or an access out of bounds.
    Trap,
    /// The guest returned an error.
    Error,
    /// The guest exited through WASI.
    Exit,
    /// The result is malformed, or is not of the declared type.
    BadOutput,
    /// The limit on fuel.
    Fuel,
    /// The limit on wall time.
    Timeout,
    /// The limit on linear memory.
    Memory,
    /// The limit on table elements.
    Table,
    /// The limit on the call stack.
    Stack,
    /// The limit on the size of a result.
    Output,
    /// The limit on the size of the log.
    Log,
    /// The limits on phases and on calls to the meter.
    Meter,
    /// The limit on open WASI handles.
    Handles,
    /// The limit on how often a run may sleep.
    Sleep,
}

impl FaultKind {
    /// The word for it in JSON.
    pub fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().into()
    }
}

/// A call that ended without a result.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error, Serialize, Deserialize, JsonSchema)]
#[error("{message}")]
#[non_exhaustive]
pub struct Fault {
    /// What ended the call.
    pub kind: FaultKind,
    /// What the guest did, as a phrase that follows its name: "ran out of fuel".
    pub message: String,
    /// The end of what the guest logged, where a panic's message is.
    pub log: String,
    /// The guest's functions on the stack, innermost first.
    pub backtrace: Vec<String>,
}

impl Fault {
    /// The most that one run may log.
    pub(crate) const LOG_BYTES: usize = 1 << 20;

    pub(crate) fn timeout(limits: &Limits) -> Self {
        let seconds = limits.timeout.as_secs_f64();
        Self::new(FaultKind::Timeout, format!("took more than {seconds} s (--timeout)"))
    }

    pub(crate) fn oversized_output(limits: &Limits) -> Self {
        let limit = ByteSize(limits.output_bytes);
        Self::new(FaultKind::Output, format!("returned more than {limit}"))
    }

    pub(crate) fn oversized_log() -> Self {
        Self::new(FaultKind::Log, format!("logged more than {}", ByteSize(Self::LOG_BYTES as u64)))
    }

    /// Whether the run was stopped for taking too long.
    pub(crate) fn is_stall(&self) -> bool {
        matches!(self.kind, FaultKind::Fuel | FaultKind::Timeout)
    }

    /// Its backtrace without the frames above the one that panicked, which are the same for every Rust panic.
    pub(crate) fn own_frames(&self) -> &[String] {
        let panic = self.backtrace.iter().rposition(|frame| frame.starts_with("core::panicking::"));
        &self.backtrace[panic.map_or(0, |last| last + 1)..]
    }

    /// Whether `other` seems to have the same cause, though its messages may quote other values.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let gist = |text: &str| {
            let start = text.split(['\'', '"', '[']).next().unwrap_or_default();
            start.chars().filter(|it| it.is_alphabetic()).collect::<String>()
        };
        let marks = |fault: &Self| {
            let last = fault.log.lines().rfind(|line| line.starts_with(char::is_alphabetic));
            (fault.kind, gist(&fault.message), last.map(gist), fault.own_frames().first().cloned())
        };
        marks(self) == marks(other)
    }

    /// The same fault, with the end of `log`.
    pub(crate) fn with_log(self, log: &[u8]) -> Self {
        let tail = &log[log.len().saturating_sub(TAIL_BYTES)..];
        Self { log: String::from_utf8_lossy(tail).into_owned(), ..self }
    }

    pub(crate) fn new(kind: FaultKind, message: impl AsRef<str>) -> Self {
        Self {
            kind,
            message: clip_guest_text(message.as_ref()),
            log: String::new(),
            backtrace: Vec::new(),
        }
    }
}

/// Why a call gave no result. Only a fault may count against the guest.
#[derive(Debug, Clone, thiserror::Error)]
pub enum RunError {
    /// The guest's own doing.
    #[error(transparent)]
    Fault(#[from] Fault),
    /// The host or its machine failed, as by running out of memory.
    #[error("{0}")]
    Host(String),
}

impl RunError {
    /// The same error, with `change` made to it if it is a fault.
    pub(crate) fn map_fault(self, change: impl FnOnce(Fault) -> Fault) -> Self {
        match self {
            Self::Fault(fault) => Self::Fault(change(fault)),
            host => host,
        }
    }
}

/// `value` as the `declared` type, or the fault of having returned another.
pub(crate) fn conform(declared: &Type, value: Value, root: &str) -> Result<Value, Fault> {
    declared.conform(value).map_err(|mismatch| {
        Fault::new(
            FaultKind::BadOutput,
            format!("returned the wrong type: {}", mismatch.describe(root)),
        )
    })
}

/// `text`, cut short if a guest has made it long.
pub(crate) fn clip_guest_text(text: &str) -> String {
    match text.char_indices().nth(MESSAGE_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}
