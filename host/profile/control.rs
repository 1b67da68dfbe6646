//! Watching, stopping, splitting and resuming a study.
//!
//! A study is made of pieces: one for each accuracy configuration and input, and one for each cost
//! sweep. No piece's result depends on another's, so they can be made anywhere, in any order.

use std::fmt;
use std::str::FromStr;
use std::sync::atomic::AtomicBool;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Check;
use super::report::{Measurement, Trend};

/// How far a study has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    /// Checks that have a verdict.
    pub checks_done: usize,
    /// All checks.
    pub checks: usize,
    /// Runs so far.
    pub runs: u64,
}

/// The result of one piece of a study.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub(super) number: usize,
    pub(super) checks: Vec<Check>,
    pub(super) measurement: Option<Measurement>,
    pub(super) trends: Vec<Trend>,
}

/// What a caller can do while a study runs. The functions are called from any thread.
#[derive(Default)]
#[non_exhaustive]
pub struct Control<'a> {
    /// Told of progress, often.
    pub progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    /// Given each piece as it ends, to keep.
    pub keep: Option<&'a (dyn Fn(&Piece) + Sync)>,
    /// Pieces that an earlier run of the same study kept, which are not made again.
    pub kept: Vec<Piece>,
    /// Once this is set no more runs start, and the report is partial.
    pub stop: Option<&'a AtomicBool>,
}

/// One of several parts that together make the whole work. It is written as `2/5`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[schemars(with = "String")]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// Which part this is, from 1.
    pub fn index(self) -> usize {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> usize {
        self.count
    }

    /// Whether the work numbered `number`, from 0, belongs to this part.
    pub fn holds(self, number: usize) -> bool {
        number % self.count == self.index - 1
    }

    /// Checks that `shards` are the parts of one whole, each once.
    pub(super) fn check_whole(shards: &[(&str, Option<Self>)]) -> Result<(), String> {
        let mut seen = std::collections::BTreeMap::new();
        let count = shards.first().and_then(|(_, shard)| *shard).map_or(0, Self::count);
        for &(name, shard) in shards {
            let shard = shard
                .ok_or_else(|| format!("{name} is not a shard; it was made without --shard"))?;
            if shard.count != count {
                return Err(format!(
                    "{name} is one of {} shards, but {} is one of {count}",
                    shard.count, shards[0].0
                ));
            }
            if let Some(other) = seen.insert(shard.index, name) {
                return Err(format!("shard {shard} is repeated, in {other} and in {name}"));
            }
        }
        match (1..=count.max(1)).find(|index| !seen.contains_key(index)) {
            Some(index) => Err(format!(
                "shard {index}/{count} is missing; make it with --shard {index}/{count}"
            )),
            None => Ok(()),
        }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text
            .split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let shard = parts.map(|(index, count)| Self { index, count });
        shard
            .filter(|it| (1..=it.count).contains(&it.index))
            .ok_or("write it as I/N, with I from 1 to N")
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
