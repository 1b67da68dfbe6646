//! The exact answers, for specs. It shares a job's `map` with the plugin, and nothing else.

use axprof::{Keys, Map, Record};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::estimate::Summary;
use crate::job::{Emit, Job, Measured};
use crate::jobs::{JobName, WithJob, Workload};
use crate::report::by_key;
use crate::table::Table;

/// About how many tuples a spec follows, whatever the size of the input.
const PROBES: usize = 400;

/// The truth about each key.
#[derive(Debug, Record)]
pub struct Truth {
    count: Map<Keys, Vec<usize>>,
    sum: Map<Keys, Vec<f64>>,
    mean: Map<Keys, Vec<f64>>,
    /// The standard deviation of the key's values.
    deviation: Map<Keys, Vec<f64>>,
    /// For some evenly spaced tuples, by position: how many tuples have the same key.
    probes: Map<Vec<usize>, Vec<usize>>,
}

/// Each key's exact count, sum, mean and standard deviation, and the key counts of some tuples.
#[axprof::helper]
pub fn exact_totals(
    input: &Table,
    job: JobName,
    clusters: u16,
    document_words: u32,
) -> Result<Truth, String> {
    Workload { job, clusters, document_words }.with(input, Tally)
}

struct Tally;

impl WithJob for Tally {
    type Output = Truth;

    fn call(self, job: &impl Job) -> Truth {
        let mut all = Grouped { values: IndexMap::default(), key_of_tuple: Vec::new() };
        (0..job.records()).for_each(|record| job.map(record, &mut all));
        let names = job.names(&all.values.keys().cloned().collect::<Vec<_>>());
        let keys: Vec<_> = all.values.values().map(|it| Summary::of(it.iter().copied())).collect();
        let stride = (all.key_of_tuple.len() / PROBES).max(1);
        let probes = all.key_of_tuple.iter().enumerate().step_by(stride);
        let (positions, counts) = probes.map(|(at, &key)| (at, keys[key].count)).unzip();
        Truth {
            count: by_key(&names, keys.iter().map(|key| key.count)),
            sum: by_key(&names, keys.iter().map(|key| key.sum)),
            mean: by_key(&names, keys.iter().map(|key| key.mean)),
            deviation: by_key(&names, keys.iter().map(|it| (it.squares / it.count as f64).sqrt())),
            probes: Map { keys: positions, values: counts },
        }
    }
}

struct Grouped<K> {
    values: IndexMap<K, Vec<f64>, FxBuildHasher>,
    key_of_tuple: Vec<usize>,
}

impl<K: std::hash::Hash + Eq, V: Measured> Emit<K, V> for Grouped<K> {
    fn emit(&mut self, key: K, value: impl FnOnce() -> V) {
        let entry = self.values.entry(key);
        self.key_of_tuple.push(entry.index());
        entry.or_default().push(value().measure());
    }
}
