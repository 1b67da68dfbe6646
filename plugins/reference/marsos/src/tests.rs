//! The modelled cluster, on one frequent key.

use std::cell::Cell;

use axprof::Keys;

use super::*;

/// Record i emits ⟨0, i⟩, so the values are sorted.
#[derive(Default)]
struct Ramp {
    length: usize,
    computed: Cell<u64>,
}

impl Job for Ramp {
    type Key = u8;
    type Value = f64;

    fn records(&self) -> usize {
        self.length
    }

    fn map(&self, record: usize, out: &mut impl Emit<u8, f64>) {
        out.emit(0, || {
            self.computed.set(self.computed.get() + 1);
            record as f64
        });
    }

    fn names(&self, keys: &[u8]) -> Keys {
        keys.iter().collect()
    }
}

fn ramp(length: usize, cluster: Cluster, seed: u64) -> Report {
    cluster.run::<_, Fair>(&Ramp { length, ..Ramp::default() }, &mut Rng::new(seed)).unwrap()
}

#[test]
fn every_record_is_mapped_once_however_it_is_split() {
    for (length, mappers, waves, imbalance) in [(0, 3, 2, 0.0), (5, 7, 3, 0.0), (997, 9, 5, 2.5)] {
        let report = ramp(length, Cluster { mappers, waves, imbalance, ..Cluster::default() }, 1);
        assert!(report.sample.into_iter().eq(0..length as u32));
    }
}

#[test]
fn the_rate_is_that_of_the_papers_first_claim() {
    for (length, rate) in
        [(1999, 1.0), (2000, 0.5), (3000, 0.5), (6000, 0.25), (45_000, 1.0 / 32.0)]
    {
        let report = ramp(length, Cluster::default(), 1);
        assert_eq!(report.rate.values, [rate]);
        assert!((1000..2000).contains(&report.tuples.kept));
    }
}

#[test]
fn a_key_survives_the_smallest_target() {
    let cluster = Cluster { n: 1, imbalance: 3.0, ..Cluster::default() };
    assert!((0..500).all(|seed| ramp(100, cluster, seed).kept.values == [1]));
}

#[test]
fn feedback_reaches_the_mappers_after_its_delay() {
    // No task fills a reservoir alone, and the first wave takes the shuffle's rate to ½.
    let shuffled = |feedback, feedback_delay| {
        let cluster = Cluster { waves: 2, feedback, feedback_delay, ..Cluster::default() };
        ramp(4000, cluster, 1).tuples.shuffled
    };
    assert_eq!([shuffled(false, 0), shuffled(true, 1)], [4000, 4000]);
    assert!(shuffled(true, 0).abs_diff(2000 + 1000) < 90);
}

#[test]
fn a_dropped_tuples_value_is_never_computed() {
    let job = Ramp { length: 4000, ..Ramp::default() };
    let cluster = Cluster { waves: 2, ..Cluster::default() };
    let report = cluster.run::<_, Fair>(&job, &mut Rng::new(1)).unwrap();
    assert!(job.computed.get() == report.tuples.shuffled && job.computed.get() < 3100);
}

#[test]
fn the_baselines_shuffle_everything_or_as_much_as_marsos() {
    let totals = |sampling| ramp(100_000, Cluster { sampling, ..Cluster::default() }, 1).tuples;
    assert_eq!(totals(Sampling::Exact).kept, 100_000);
    let (stratified, uniform) = (totals(Sampling::Stratified), totals(Sampling::Uniform));
    assert!(stratified.shuffled < 20_000 && uniform.shuffled.abs_diff(stratified.shuffled) < 450);
}

#[test]
fn intervals_on_sorted_values_cover_as_often_as_they_say() {
    let cluster = Cluster { n: 100, imbalance: 2.0, ..Cluster::default() };
    let (truths, mut covered) = ([2500.0, 2500.0 * 1249.5, 1249.5], [0; 3]);
    for seed in 0..2000 {
        let Report { count, sum, mean, .. } = ramp(2500, cluster, seed);
        for (at, [_, low, high]) in [count, sum, mean].map(|it| it.values[0]).iter().enumerate() {
            covered[at] += u32::from((low..=high).contains(&&truths[at]));
        }
    }
    assert!(covered.iter().all(|times| (1860..1950).contains(times)), "{covered:?}");
}

#[test]
fn an_interval_covers_a_key_that_is_barely_sampled() {
    let cluster = Cluster { n: 100, mappers: 1, waves: 1, ..Cluster::default() };
    for length in 200..215 {
        let covers = |&seed: &u64| {
            let [_, low, high] = ramp(length, cluster, seed).count.values[0];
            (low..=high).contains(&(length as f64))
        };
        assert!((0..400).filter(covers).count() >= 372, "{length}");
    }
}

#[test]
fn an_impossible_cluster_is_refused() {
    let usual = Cluster::default();
    let odd = [Cluster { n: 0, ..usual }, Cluster { imbalance: f64::NAN, ..usual }];
    for (cluster, name) in odd.into_iter().zip(["`n`", "`imbalance`"]) {
        let refusal = cluster.run::<_, Fair>(&Ramp::default(), &mut Rng::new(1)).unwrap_err();
        assert!(refusal.contains(name), "{refusal}");
    }
}
