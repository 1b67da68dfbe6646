//! The reduce phase, and what a run returns.

use axprof::{Keys, Map, Record};

use crate::cluster::Samples;
use crate::estimate::{Estimates, Interval};
use crate::job::{Job, Reduced};

/// The result of a job. Its maps list the most frequent key first.
#[derive(Debug, Clone, Record)]
pub struct Report {
    /// The tuples of all keys together.
    pub tuples: Totals,
    /// Each key's number of tuples.
    pub count: Map<Keys, Vec<Interval>>,
    /// The sum of each key's values.
    pub sum: Map<Keys, Vec<Interval>>,
    /// The mean of each key's values.
    pub mean: Map<Keys, Vec<Interval>>,
    /// Each key's final sampling rate.
    pub rate: Map<Keys, Vec<f64>>,
    /// The size of each key's sample.
    pub kept: Map<Keys, Vec<u32>>,
    /// The positions of the tuples that were kept, from 0 and in order.
    pub sample: Vec<u32>,
    /// What the job's own `reduce` returned.
    pub reduced: Reduced,
}

/// How many tuples reached each stage.
#[derive(Debug, Clone, Record)]
pub struct Totals {
    /// Those that the mappers saw.
    pub read: u32,
    /// Those that the mappers sent on.
    pub shuffled: u64,
    /// Those that were left after reconciliation.
    pub kept: usize,
    /// Those that each reducer was sent.
    pub shuffled_by_reducer: Vec<u64>,
}

/// The tuples that were read, and those sent to each reducer.
pub(crate) struct Traffic {
    pub read: u32,
    pub by_reducer: Vec<u64>,
}

impl Traffic {
    fn shuffled(&self) -> u64 {
        self.by_reducer.iter().sum()
    }

    pub fn shuffled_share(&self) -> f64 {
        self.shuffled() as f64 / f64::from(self.read.max(1))
    }
}

impl Report {
    /// Reducing is charged. Sorting and naming the results is not.
    pub(crate) fn reduce<J: Job>(job: &J, samples: &Samples<J>, traffic: Traffic) -> Self {
        let estimates: Vec<_> = samples.values().map(Estimates::of).collect();
        let reduced = job.reduce(samples);
        axprof::unmetered(|| {
            let mut rows: Vec<_> = samples.iter().zip(&estimates).collect();
            rows.sort_by(|(_, left), (_, right)| right.count[0].total_cmp(&left.count[0]));
            let (entries, estimates): (Vec<_>, Vec<&Estimates>) = rows.into_iter().unzip();
            let keys: Vec<_> = entries.iter().map(|&(key, _)| key.clone()).collect();
            let names = job.names(&keys);
            let reservoirs = || entries.iter().map(|&(_, reservoir)| reservoir);
            let tuples = reservoirs().flat_map(|reservoir| &reservoir.tuples);
            let mut sample: Vec<_> = tuples.map(|tuple| tuple.position).collect();
            sample.sort_unstable();
            Self {
                tuples: Totals {
                    read: traffic.read,
                    shuffled: traffic.shuffled(),
                    kept: sample.len(),
                    shuffled_by_reducer: traffic.by_reducer,
                },
                count: by_key(&names, estimates.iter().map(|it| it.count)),
                sum: by_key(&names, estimates.iter().map(|it| it.sum)),
                mean: by_key(&names, estimates.iter().map(|it| it.mean)),
                rate: by_key(&names, reservoirs().map(|it| it.rate)),
                kept: by_key(&names, reservoirs().map(|it| it.tuples.len() as u32)),
                sample,
                reduced,
            }
        })
    }
}

pub(crate) fn by_key<T>(names: &Keys, values: impl Iterator<Item = T>) -> Map<Keys, Vec<T>> {
    Map { keys: names.clone(), values: values.collect() }
}
