//! Putting a report together from pieces or from shards.

use serde_json::{Value as Json, json};

use super::cheapest::cheapest;
use super::cost::trends;
use super::{Error, Kind, Report, Shard, Verdict};

impl Report {
    /// The report that one machine would have made, from all of its shards. Each has a name for messages.
    pub fn merge(mut shards: Vec<(String, Self)>) -> Result<Self, Error> {
        check_shards(&shards, "studies", |it| (it.shard_identity(), it.partial, it.shard))?;
        shards.sort_by_key(|(_, report)| report.shard.map(Shard::index));
        let mut whole = shards.remove(0).1;
        for (_, shard) in shards {
            whole.checks.extend(shard.checks);
            whole.measurements.extend(shard.measurements);
            whole.trends.extend(shard.trends);
            whole.timing.add(&shard.timing);
        }
        whole.shard = None;
        Ok(whole.settled())
    }

    /// What shards must agree in. Machines that run different versions are most likely a mistake.
    pub(crate) fn shard_identity(&self) -> Json {
        let mut identity = self.identity();
        identity["the version of axprof-host"] = json!(self.host_version);
        identity
    }

    /// All that decides the result, by the names that messages use. Paths are left out, since they
    /// differ between machines, and so is the version, so that work can be resumed after an upgrade.
    pub(crate) fn identity(&self) -> Json {
        let mut identity = json!({
            "the plugin": self.plugin.digest,
            "the spec": self.spec.digest,
            "a generator or helper": self.spec.components,
        });
        if let Json::Object(options) = json!(self.options) {
            for (name, value) in options.into_iter().filter(|(name, _)| name != "input") {
                identity[format!("the option `{name}`")] = value;
            }
        }
        identity
    }

    /// Orders the checks, and works out what depends on all of them.
    pub(super) fn settled(mut self) -> Self {
        self.checks.sort_by_key(|check| (check.claim_number, check.configuration, check.input));
        // When the first run never ends, every shard reports the same checks.
        self.checks.dedup();
        self.measurements.sort_by_key(|measurement| measurement.configuration);
        let worst = self.checks.iter().map(|check| check.verdict).max();
        let least = if self.partial { Verdict::Inconclusive } else { Verdict::Pass };
        self.verdict = worst.unwrap_or(least).max(least);
        if self.partial {
            self.notes
                .push("PARTIAL: stopped early, so checks are missing; --resume goes on".into());
        }
        if self.partial || self.shard.is_some() {
            return self;
        }
        if self.options.claims.is_empty()
            && self.checks.iter().all(|check| check.kind == Kind::Accuracy)
        {
            self.trends = trends(&[Kind::Time, Kind::Space], &self.measurements);
        }
        self.cheapest = self.options.cheapest.map(|kind| cheapest(kind, &self)).unwrap_or_default();
        self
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
pub(crate) fn difference(left: &Json, right: &Json) -> Option<String> {
    let names = [left, right].into_iter().filter_map(Json::as_object).flat_map(|it| it.keys());
    names.into_iter().find(|name| left.get(name) != right.get(name)).cloned()
}
