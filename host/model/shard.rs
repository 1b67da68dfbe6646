//! The parts into which work is split between machines, and whether some parts make a whole.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::Error;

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
    fn check_whole(shards: &[(&str, Option<Self>)]) -> Result<(), String> {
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

/// Checks that `shards` are the finished parts of one whole. `standing` gives a shard's identity,
/// whether it is partial, and which part it is. `wholes` is what messages call such wholes.
pub(crate) fn check_shards<T>(
    shards: &[(String, T)],
    wholes: &str,
    standing: impl Fn(&T) -> (Json, bool, Option<Shard>),
) -> Result<(), Error> {
    let (mut first, mut parts) = (None, Vec::new());
    for (name, shard) in shards {
        let (identity, partial, part) = standing(shard);
        if let Some(what) = difference(first.get_or_insert_with(|| identity.clone()), &identity) {
            return Err(Error::Usage(format!(
                "{name} and {} are of different {wholes}: they differ in {what}",
                shards[0].0
            )));
        }
        if partial {
            return Err(Error::Usage(format!("{name} is partial; finish it with --resume")));
        }
        parts.push((name.as_str(), part));
    }
    Shard::check_whole(&parts).map_err(Error::Usage)
}

/// The first thing in which two identities differ.
pub(super) fn difference(left: &Json, right: &Json) -> Option<String> {
    let names = [left, right].into_iter().filter_map(Json::as_object).flat_map(|it| it.keys());
    names.into_iter().find(|name| left.get(name) != right.get(name)).cloned()
}
