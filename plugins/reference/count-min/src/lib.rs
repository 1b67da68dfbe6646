//! The Count-Min sketch (Cormode and Muthukrishnan, 2005).

use std::f64::consts::E;

use axprof::{Keys, Map, Rng};

/// An estimated count for each distinct item.
pub type Counts = Map<Keys, Vec<u32>>;

/// Estimates how often each item occurs, from a Count-Min sketch.
#[axprof::plugin(spec = "../../../specs/count-min.axspec")]
pub fn count_min(
    input: &Keys,
    /// The error allowed, as a share of the input's length.
    #[default(0.001)]
    epsilon: f64,
    /// The chance that an item's error is larger.
    #[default(0.01)]
    delta: f64,
    rng: &mut Rng,
) -> Result<Counts, String> {
    let sketch = Sketch::new(epsilon, delta, || RowHash::random(rng))?;
    Ok(sketch.count(input, rng.bits()))
}

/// The hash function of one row: multiply, add, and keep the high bits.
#[derive(Debug, Clone, Copy)]
pub struct RowHash {
    /// The odd number to multiply by.
    pub multiplier: u64,
    /// The number to add.
    pub addend: u64,
}

impl RowHash {
    /// A random member of the family.
    pub fn random(rng: &mut Rng) -> Self {
        Self { multiplier: rng.bits() | 1, addend: rng.bits() }
    }

    #[inline]
    fn column(self, item: u64, width: usize) -> usize {
        let high = item.wrapping_mul(self.multiplier).wrapping_add(self.addend) >> 32;
        ((high * width as u64) >> 32) as usize
    }
}

/// Rows of counters, each row with its own hash function.
pub struct Sketch {
    rows: Vec<(RowHash, Vec<u32>)>,
}

impl Sketch {
    /// An empty sketch of ⌈ln(1/δ)⌉ rows of ⌈e/ε⌉ counters. `hash` is called once for each row.
    pub fn new(
        epsilon: f64,
        delta: f64,
        mut hash: impl FnMut() -> RowHash,
    ) -> Result<Self, String> {
        if !(1e-8..=1.0).contains(&epsilon) {
            return Err(format!("`epsilon` is {epsilon}, but must be from 1e-8 to 1"));
        }
        if !(delta > 0.0 && delta < 1.0) {
            return Err(format!("`delta` is {delta}, but must be between 0 and 1"));
        }
        let (width, depth) = ((E / epsilon).ceil() as usize, (-delta.ln()).ceil() as usize);
        Ok(Self { rows: (0..depth).map(|_| (hash(), vec![0; width])).collect() })
    }

    /// Adds one to the item's counter in every row.
    #[inline]
    pub fn insert(&mut self, item: u64) {
        for (hash, counters) in &mut self.rows {
            let column = hash.column(item, counters.len());
            counters[column] += 1;
        }
    }

    /// The least of the item's counters.
    #[inline]
    pub fn estimate(&self, item: u64) -> u32 {
        let counters = self.rows.iter().map(|(hash, row)| row[hash.column(item, row.len())]);
        counters.fold(u32::MAX, u32::min)
    }

    /// Inserts all keys, each as its 64-bit hash under `seed`, then estimates each distinct one.
    pub fn count(mut self, keys: &Keys, seed: u64) -> Counts {
        let distinct = axprof::unmetered(|| keys.distinct());
        let mut estimates = axprof::unmetered(|| Vec::with_capacity(distinct.len()));

        axprof::phase("insert");
        keys.for_each_hash(0..keys.len(), seed, |item| self.insert(item));

        axprof::phase("query");
        distinct.for_each_hash(0..distinct.len(), seed, |item| estimates.push(self.estimate(item)));
        Map { keys: distinct, values: estimates }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_sketch_counts_a_few_words_exactly() {
        let words = Keys::from_iter(["to", "be", "or", "not", "to", "be", "to"]);
        let counts = count_min(&words, 0.001, 0.01, &mut Rng::new(1)).unwrap();
        assert_eq!(counts.keys, Keys::from_iter(["to", "be", "or", "not"]));
        assert_eq!(counts.values, [3, 2, 1, 1]);
    }

    #[test]
    fn estimates_are_never_low_and_seldom_far_too_high() {
        // Nine items just over ε·n are the worst case: one row alone errs on 28% of the others.
        let keys: Keys = (0..91).chain((0..909).map(|at| 100 + at % 9)).collect();
        let mut too_high = 0;
        for seed in 0..300 {
            let counts = count_min(&keys, 0.1, 0.05, &mut Rng::new(seed)).unwrap().values;
            let (light, heavy) = counts.split_at(91);
            assert!(
                light.iter().all(|&count| count >= 1) && heavy.iter().all(|&count| count >= 101)
            );
            too_high += light.iter().filter(|&&count| count - 1 > 100).count();
        }
        let independent_rows = (1.0 - (27.0_f64 / 28.0).powi(9)).powi(3);
        let rate = too_high as f64 / (300.0 * 91.0);
        assert!(rate < 0.05 && (rate / independent_rows - 1.0).abs() < 0.2, "{rate}");
    }

    #[test]
    fn impossible_parameters_are_refused() {
        let keys = (0..1).collect();
        for (epsilon, delta) in [(0.0, 0.1), (f64::NAN, 0.1), (0.1, 0.0), (0.1, 1.0)] {
            assert!(count_min(&keys, epsilon, delta, &mut Rng::new(1)).is_err());
        }
    }
}
