//! The ways in which a guest fails, each with a name.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::value::{Type, Value};

/// The most characters kept of any one text that a guest supplies with a fault.
const MESSAGE_CHARACTERS: usize = 4000;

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
