//! The ways in which a guest fails, each with a name.

use bytesize::ByteSize;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use wasmtime::component::ResourceTableError;
use wasmtime::{Trap, WasmBacktrace};
use wasmtime_wasi::I32Exit;

use super::Limits;
use super::limits::{HANDLES, STACK_BYTES};

/// The most characters kept of any one text that a guest supplies with a fault.
const MESSAGE_CHARACTERS: usize = 4000;

/// A file that cannot be used as a guest.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct LoadError(String);

impl LoadError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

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
        Self { kind, message: clip(message.as_ref()), log: String::new(), backtrace: Vec::new() }
    }

    pub(super) fn timeout(limits: &Limits) -> Self {
        let seconds = limits.timeout.as_secs_f64();
        Self::new(FaultKind::Timeout, format!("took more than {seconds} s (--timeout)"))
    }

    pub(super) fn oversized_output(limits: &Limits) -> Self {
        let limit = ByteSize(limits.output_bytes);
        Self::new(FaultKind::Output, format!("returned more than {limit}"))
    }

    pub(super) fn from_error(error: &wasmtime::Error, limits: &Limits) -> Self {
        let frames = error.downcast_ref::<WasmBacktrace>().map_or(&[][..], WasmBacktrace::frames);
        let backtrace = frames.iter().map(frame_name).collect();
        Self { backtrace, ..Self::classify(error, limits) }
    }

    fn classify(error: &wasmtime::Error, limits: &Limits) -> Self {
        if let Some(fault) = error.downcast_ref::<Self>() {
            return fault.clone();
        }
        if let Some(I32Exit(code)) = error.downcast_ref() {
            return Self::new(FaultKind::Exit, format!("exited with status {code}"));
        }
        if let Some(ResourceTableError::Full) = error.downcast_ref() {
            return Self::new(FaultKind::Handles, format!("opened more than {HANDLES} handles"));
        }
        let cause = error.root_cause().to_string();
        match error.downcast_ref::<Trap>() {
            Some(Trap::OutOfFuel) => Self::new(
                FaultKind::Fuel,
                format!("ran out of fuel at {} (--max-fuel)", limits.fuel),
            ),
            Some(Trap::StackOverflow) => {
                let limit = ByteSize(STACK_BYTES as u64);
                Self::new(FaultKind::Stack, format!("overflowed its call stack of {limit}"))
            }
            // Wasmtime has no public type for this error.
            None if cause.contains("fuel allocated for hostcalls") => {
                Self::oversized_output(limits)
            }
            _ => {
                let cause = cause.trim_start_matches("wasm trap: ");
                Self::new(FaultKind::Trap, format!("trapped: {cause}"))
            }
        }
    }
}

pub(super) fn frame_name(frame: &wasmtime::FrameInfo) -> String {
    match frame.func_name() {
        Some(name) => clip(&format!("{:#}", rustc_demangle::demangle(name))),
        None => format!("function {}", frame.func_index()),
    }
}

fn clip(text: &str) -> String {
    match text.char_indices().nth(MESSAGE_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}
