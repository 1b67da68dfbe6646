//! One run: what goes into it, and what comes out.

use std::collections::{BTreeMap, HashSet};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use bytes::Bytes;

use super::{RunError, Seeds, Usage};
use crate::input::to_program_text;
use crate::value::{Params, Value};

/// Which run of a configuration. With the master seed it fixes the input and all randomness.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct RunId {
    /// The input's number, from 0.
    pub input: u64,
    /// The run's number on that input, from 0.
    pub run: u64,
}

/// An input, written as text at most once however many runs take it.
pub struct Input {
    value: Value,
    identity: u64,
    text: OnceLock<Result<Bytes, RunError>>,
    words: OnceLock<u64>,
    /// What its generator spent, if it has one.
    pub(crate) generator_fuel: Option<u64>,
    /// The seeds of the configurations in which it is known to meet the spec's assumptions.
    pub(crate) admitted: Mutex<HashSet<Seeds>>,
}

impl Input {
    /// Wraps `value`.
    pub fn new(value: Value) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let identity = MADE.fetch_add(1, Relaxed);
        Self {
            value,
            identity,
            text: OnceLock::new(),
            words: OnceLock::new(),
            generator_fuel: None,
            admitted: Mutex::default(),
        }
    }

    /// Wraps a `value` that took this much `fuel` to generate.
    pub(crate) fn generated(value: Value, fuel: u64) -> Self {
        Self { generator_fuel: Some(fuel), ..Self::new(value) }
    }

    /// Wraps a `value` that a plain program reads as these `bytes`, and not as text.
    pub(crate) fn encoded(value: Value, bytes: Vec<u8>) -> Self {
        Self { text: OnceLock::from(Ok(bytes.into())), ..Self::new(value) }
    }

    pub(super) fn words(&self) -> u64 {
        *self.words.get_or_init(|| self.value.words())
    }

    /// A number that no other input of this process has.
    pub(crate) fn identity(&self) -> u64 {
        self.identity
    }

    /// The input itself.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// The input as a plain program reads it.
    pub(crate) fn text(&self) -> Result<Bytes, RunError> {
        let unfit =
            |why| RunError::Host(format!("a plain program cannot be given this input: {why}"));
        self.text
            .get_or_init(|| to_program_text(&self.value).map(Bytes::from).map_err(unfit))
            .clone()
    }
}

/// A run that returned a result.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Run {
    /// The result.
    pub output: Value,
    /// What the run cost.
    pub usage: Usage,
    /// What the guest logged.
    pub log: String,
    /// Wall time, without that of `load`. It never decides a verdict.
    pub seconds: f64,
}

impl Run {
    /// A run that was made outside the sandbox.
    pub(crate) fn unmetered(output: Value) -> Self {
        Self { output, usage: Usage::none(), log: String::new(), seconds: 0.0 }
    }
}

/// What fixes one run. `arguments` has each parameter that the subject takes, in its order.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub input: &'a Input,
    pub arguments: &'a Params,
    pub seed: u64,
}

/// The fuel of one run by call stack. Each stack starts with `load`, `paused` or `run`, then has the
/// phase if there is one, and then the guest's functions from the outermost.
pub type FuelProfile = BTreeMap<Vec<String>, u64>;
