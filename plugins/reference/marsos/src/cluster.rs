//! A deterministic model of mappers, waves, the shuffle and its feedback (sections 3.3 and 3.4).

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::Range;

use axprof::{Choice, Rng};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::job::{Emit, Job};
use crate::report::{Report, Traffic};
use crate::reservoir::{Reservoir, Thinning, Tuple};
use crate::wire::Parcel;

/// Each key's reservoir, in order of first appearance.
pub type Samples<J> = IndexMap<<J as Job>::Key, Reservoir<<J as Job>::Value>, FxBuildHasher>;

/// How tuples are chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Choice)]
pub enum Sampling {
    /// MaRSOS: each key has its own rate.
    Stratified,
    /// The paper's UniformHadoop: one rate, at which as many tuples are shuffled as by MaRSOS.
    Uniform,
    /// Every tuple is kept.
    Exact,
}

/// The modelled cluster. The fields are the plugin's parameters of the same names.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub struct Cluster {
    pub sampling: Sampling,
    pub n: u32,
    pub mappers: u16,
    pub waves: u16,
    pub reducers: u16,
    pub imbalance: f64,
    pub feedback: bool,
    pub feedback_delay: u16,
}

impl Cluster {
    pub(crate) const DEFAULT: Self = Self {
        sampling: Sampling::Stratified,
        n: 1000,
        mappers: 4,
        waves: 4,
        reducers: 4,
        imbalance: 0.0,
        feedback: true,
        feedback_delay: 0,
    };

    /// Runs a job. `T` is [`Fair`](crate::Fair), except in a faulty variant.
    pub fn run<J: Job, T: Thinning>(&self, job: &J, rng: &mut Rng) -> Result<Report, String> {
        self.validate()?;
        let stratified = Limits { rate: 1.0, full: (self.n as usize).saturating_mul(2) };
        let limits = match self.sampling {
            Sampling::Stratified => stratified,
            Sampling::Exact => Limits { rate: 1.0, full: usize::MAX },
            Sampling::Uniform => axprof::unmetered(|| {
                let (_, traffic) = self.map_and_shuffle::<J, T>(job, stratified, rng);
                Limits { rate: traffic.shuffled_share(), full: usize::MAX }
            }),
        };
        let (mut samples, traffic) = self.map_and_shuffle::<J, T>(job, limits, rng);
        axprof::phase("reduce");
        samples.retain(|_, sample| !sample.tuples.is_empty());
        Ok(Report::reduce(job, &samples, traffic))
    }

    fn validate(&self) -> Result<(), String> {
        let Self { n, mappers, waves, reducers, imbalance, .. } = *self;
        let counts = [n, mappers.into(), waves.into(), reducers.into()];
        let mut named = ["n", "mappers", "waves", "reducers"].into_iter().zip(counts);
        if let Some((name, _)) = named.find(|&(_, count)| count == 0) {
            return Err(format!("`{name}` is 0, but must be at least 1"));
        }
        generators::within("imbalance", imbalance, 0.0..=100.0)
    }

    fn map_and_shuffle<J: Job, T: Thinning>(
        &self,
        job: &J,
        limits: Limits,
        rng: &mut Rng,
    ) -> (Samples<J>, Traffic) {
        let (mut global, mut feedback) = (Samples::<J>::default(), Feedback::default());
        let mut traffic = Traffic { read: 0, by_reducer: vec![0; self.reducers.into()] };
        for wave in 0..u32::from(self.waves) {
            axprof::phase("map");
            feedback.deliver(wave);
            let map_task = |records: Range<usize>| {
                let mut task = MapTask::<J, T> {
                    local: Samples::<J>::default(),
                    known_rates: &feedback.delivered,
                    limits,
                    read: &mut traffic.read,
                    rng,
                    thinning: PhantomData,
                };
                records.for_each(|record| job.map(record, &mut task));
                Parcel::<J>::pack(task.local)
            };
            let parcels: Vec<_> = self.splits(job.records(), wave).map(map_task).collect();

            axprof::phase("shuffle");
            for (key, local) in parcels.into_iter().flat_map(Parcel::unpack) {
                traffic.by_reducer[self.reducer_of(&key)] += local.tuples.len() as u64;
                let merged = global.entry(key.clone()).or_insert(Reservoir::new(limits.rate));
                let before = merged.rate;
                merged.reconcile::<T>(local, limits.full, rng);
                if self.feedback && merged.rate < before {
                    let arrival = wave + 1 + u32::from(self.feedback_delay);
                    feedback.under_way.push_back((arrival, key, merged.rate));
                }
            }
        }
        (global, traffic)
    }

    /// The records of each task of a wave. Waves are equal; mapper i's share is as i^−imbalance.
    fn splits(&self, records: usize, wave: u32) -> impl Iterator<Item = Range<usize>> {
        let start_of =
            |wave: u32| (records as u64 * u64::from(wave) / u64::from(self.waves)) as usize;
        let (start, length) = (start_of(wave), start_of(wave + 1) - start_of(wave));
        let shares = (1..=self.mappers).map(|mapper| f64::from(mapper).powf(-self.imbalance));
        let total: f64 = shares.clone().sum();
        let cut = move |share: f64| start + (share / total * length as f64).round() as usize;
        shares.scan(0.0, move |given, share| {
            let first = cut(*given);
            *given += share;
            Some(first..cut(*given))
        })
    }

    fn reducer_of(&self, key: &impl Hash) -> usize {
        (axprof::mix(FxBuildHasher.hash_one(key)) % u64::from(self.reducers)) as usize
    }
}

impl Default for Cluster {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The rate at which a key starts, and the size at which its reservoir is halved.
#[derive(Clone, Copy)]
struct Limits {
    rate: f64,
    full: usize,
}

/// The global rates, on their way from the shuffle to the mappers.
struct Feedback<K> {
    /// The first wave that sees each change, with its key and its rate.
    under_way: VecDeque<(u32, K, f64)>,
    delivered: FxHashMap<K, f64>,
}

impl<K> Default for Feedback<K> {
    fn default() -> Self {
        Self { under_way: VecDeque::new(), delivered: FxHashMap::default() }
    }
}

impl<K: Hash + Eq> Feedback<K> {
    fn deliver(&mut self, wave: u32) {
        let arrived = self.under_way.partition_point(|&(arrival, ..)| arrival <= wave);
        self.delivered.extend(self.under_way.drain(..arrived).map(|(_, key, rate)| (key, rate)));
    }
}

/// Runs Algorithm 1 on each key of one split, starting from the rate that feedback gave.
struct MapTask<'a, J: Job, T> {
    local: Samples<J>,
    known_rates: &'a FxHashMap<J::Key, f64>,
    limits: Limits,
    read: &'a mut u32,
    rng: &'a mut Rng,
    thinning: PhantomData<T>,
}

impl<J: Job, T: Thinning> Emit<J::Key, J::Value> for MapTask<'_, J, T> {
    #[inline]
    fn emit(&mut self, key: J::Key, value: impl FnOnce() -> J::Value) {
        let position = *self.read;
        *self.read = position.checked_add(1).expect("a job emits fewer than 2^32 tuples");
        let reservoir = self.local.entry(key).or_insert_with_key(|key| {
            Reservoir::new(self.known_rates.get(key).copied().unwrap_or(self.limits.rate))
        });
        reservoir.offer::<T>(|| Tuple { position, value: value() }, self.limits.full, self.rng);
    }
}
