//! Putting a report together from pieces or from shards.

use crate::claims;
use crate::model::{Error, Report, Shard, Verdict, check_shards};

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
        Ok(settled(whole))
    }
}

/// Orders the checks, and works out what depends on all of them.
pub(crate) fn settled(mut report: Report) -> Report {
    report.checks.sort_by_key(|check| (check.claim_number, check.configuration, check.input));
    // When the first run never ends, every shard reports the same checks.
    report.checks.dedup();
    // Each shard shrinks the input of its own first failure, and the whole study only that of the first of all.
    let mut shrunk = None;
    for check in report.checks.iter_mut().filter(|check| check.failed_run.is_some()) {
        if shrunk.replace(check.claim_number) == Some(check.claim_number) {
            check.shrunk = None;
        }
    }
    report.measurements.sort_by_key(|measurement| measurement.configuration);
    let worst = report.checks.iter().map(|check| check.verdict).max();
    let least = if report.partial { Verdict::Inconclusive } else { Verdict::Pass };
    report.verdict = worst.unwrap_or(least).max(least);
    if !report.partial && report.shard.is_none() {
        claims::conclude(&mut report);
    }
    report
}
