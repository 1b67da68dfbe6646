//! What a worker is asked, and what it answers.

use std::collections::BTreeMap;
use std::io;

use serde::{Deserialize, Serialize};

use super::Language;
use super::witness::Witness;
use crate::model::{Kind, Report};
use crate::subject::Build;

/// Input that does not begin so is a `.wasm` file by itself.
const MARK: &[u8] = b"job\n";

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    /// It travels here so that a secret one is on no command line.
    pub seed: u64,
    pub task: Task,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Task {
    /// Check the `.wasm` file that follows, which a student built.
    Wasm,
    /// Check the program that follows, which was built here.
    Built(Build),
    /// Check a script, or a function of it.
    Script {
        language: Language,
        files: BTreeMap<String, Vec<u8>>,
        entry: String,
        function: Option<String>,
    },
    /// Fill the cache with an interpreter, in each form that claims of these kinds need.
    Prepare { language: Language, kinds: Vec<Kind> },
}

impl Job {
    /// What goes to a worker's standard input before the `.wasm` file, if there is one.
    pub(super) fn header(&self) -> io::Result<Vec<u8>> {
        Ok([MARK, &serde_json::to_vec(self)?, b"\n"].concat())
    }

    /// Takes the header from the start of a worker's `input`.
    pub(super) fn take(input: &mut Vec<u8>) -> io::Result<Option<Self>> {
        let Some(rest) = input.strip_prefix(MARK) else { return Ok(None) };
        let end = memchr::memchr(b'\n', rest).ok_or(io::ErrorKind::UnexpectedEof)?;
        let job = serde_json::from_slice(&rest[..end])?;
        input.drain(..=MARK.len() + end);
        Ok(Some(job))
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum Answer {
    Checked(Box<Report>, Vec<Witness>),
    /// The submission could not be run, through its own fault.
    Refused(Stop),
    /// No verdict was reached, and the submission may not be to blame.
    Unfinished(Stop),
}

/// What kept a submission from being checked.
#[derive(Serialize, Deserialize)]
pub(super) struct Stop {
    /// The word for it in the gradebook.
    pub outcome: String,
    pub message: String,
    /// What a compiler or an interpreter printed.
    pub details: String,
}

impl Stop {
    pub(super) fn new(outcome: &str, message: impl Into<String>) -> Self {
        Self { outcome: outcome.into(), message: message.into(), details: String::new() }
    }
}

impl Answer {
    pub(super) fn refused(outcome: &str, message: impl Into<String>) -> Self {
        Self::Refused(Stop::new(outcome, message))
    }

    pub(super) fn unfinished(outcome: &str, message: impl Into<String>) -> Self {
        Self::Unfinished(Stop::new(outcome, message))
    }
}
