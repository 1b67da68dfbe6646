//! Whose doing an error of wasmtime is, and which fault it stands for.

use bytesize::ByteSize;
use wasmtime::component::ResourceTableError;
use wasmtime::{GcHeapOutOfMemory, ThrownException, Trap, WasmBacktrace};
use wasmtime_wasi::I32Exit;

use super::limits::{HANDLES, STACK_BYTES};
use super::machine::blames_host;
use crate::model::{Fault, FaultKind, Limits, RunError, clip_guest_text};

/// What `error`, which ended a call under these `limits`, means.
pub(super) fn sort(error: &wasmtime::Error, limits: &Limits) -> RunError {
    if let Some(error) = error.downcast_ref::<RunError>() {
        return error.clone();
    }
    if blames_host(error) {
        let cause = format!("{error:#}");
        return if cause.contains("mmap") { lack_of_memory(&cause) } else { RunError::Host(cause) };
    }
    let frames = error.downcast_ref::<WasmBacktrace>().map_or(&[][..], WasmBacktrace::frames);
    let backtrace = frames.iter().map(frame_name).collect();
    Fault { backtrace, ..Fault::classify(error, limits) }.into()
}

/// The host's failure, if `error` is that of a guest which was allowed fewer `handles` than its due.
pub(super) fn lack_of_descriptors(
    error: &wasmtime::Error,
    handles: Option<usize>,
) -> Option<RunError> {
    let handles = handles.filter(|&handles| handles < HANDLES)?;
    matches!(error.downcast_ref(), Some(ResourceTableError::Full)).then(|| {
        RunError::Host(format!(
            "a guest may open {HANDLES} handles, but this machine left it only {handles}; \
             raise `ulimit -n`"
        ))
    })
}

pub(super) fn lack_of_memory(cause: &str) -> RunError {
    RunError::Host(format!(
        "this machine did not give a guest memory that is within its limit ({cause}); \
         raise `ulimit -v` or `ulimit -d`, or lower --jobs"
    ))
}

impl Fault {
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
        if error.is::<GcHeapOutOfMemory<()>>() {
            let limit = ByteSize(limits.memory_bytes);
            let message = format!(
                "has more objects than fit its memory; the limit is {limit} (--max-memory)"
            );
            return Self::new(FaultKind::Memory, message);
        }
        if error.is::<ThrownException>() {
            return Self::new(FaultKind::Trap, "threw an exception that nothing caught");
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
        Some(name) => clip_guest_text(&format!("{:#}", rustc_demangle::demangle(name))),
        None => format!("function {}", frame.func_index()),
    }
}
