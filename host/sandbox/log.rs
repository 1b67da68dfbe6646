//! A bounded record of what a guest writes.

use std::io;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};

use bytes::Bytes;
use tokio::io::AsyncWrite;
use wasmtime_wasi::cli::{IsTerminal, StdoutStream};
use wasmtime_wasi::p2::{OutputStream, Pollable, StreamError};

use crate::model::{Fault, Limits};

/// Collects the `log` interface, standard output and standard error. Clones share the text.
#[derive(Debug, Clone, Default)]
pub(super) struct Log {
    written: Arc<Mutex<Vec<u8>>>,
    /// Set if this holds a program's result, which has the limit for results.
    output_limits: Option<Limits>,
}

impl Log {
    pub(super) fn for_output(limits: &Limits) -> Self {
        Self { output_limits: Some(*limits), ..Self::default() }
    }

    pub(super) fn append(&self, bytes: &[u8]) -> Result<(), Fault> {
        let mut written = self.written();
        let total = written.len() + bytes.len();
        match &self.output_limits {
            Some(limits) if total as u64 > limits.output_bytes => {
                return Err(Fault::oversized_output(limits));
            }
            None if total > Fault::LOG_BYTES => return Err(Fault::oversized_log()),
            _ => {}
        }
        written.extend_from_slice(bytes);
        Ok(())
    }

    pub(super) fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.written())
    }

    /// What `read` makes of the bytes so far.
    pub(super) fn read<T>(&self, read: impl FnOnce(&[u8]) -> T) -> T {
        read(&self.written())
    }

    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(&self.written()).into_owned()
    }

    /// `fault` with the end of this log.
    pub(super) fn explain(&self, fault: Fault) -> Fault {
        fault.with_log(&self.written())
    }

    fn written(&self) -> MutexGuard<'_, Vec<u8>> {
        self.written.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl IsTerminal for Log {
    fn is_terminal(&self) -> bool {
        false
    }
}

impl StdoutStream for Log {
    fn async_stream(&self) -> Box<dyn AsyncWrite + Send + Sync> {
        Box::new(self.clone())
    }

    fn p2_stream(&self) -> Box<dyn OutputStream> {
        Box::new(self.clone())
    }
}

impl OutputStream for Log {
    fn write(&mut self, bytes: Bytes) -> Result<(), StreamError> {
        self.append(&bytes).map_err(|fault| StreamError::Trap(fault.into()))
    }

    fn flush(&mut self) -> Result<(), StreamError> {
        Ok(())
    }

    fn check_write(&mut self) -> Result<usize, StreamError> {
        Ok(Fault::LOG_BYTES)
    }
}

#[async_trait::async_trait]
impl Pollable for Log {
    async fn ready(&mut self) {}
}

impl AsyncWrite for Log {
    fn poll_write(
        self: Pin<&mut Self>,
        _: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Poll::Ready(self.append(bytes).map(|()| bytes.len()).map_err(io::Error::other))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}
