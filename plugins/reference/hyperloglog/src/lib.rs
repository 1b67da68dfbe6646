//! HyperLogLog (Flajolet, Fusy, Gandouet and Meunier, 2007), with the improved estimator of Ertl
//! (2017), which needs neither a switch to linear counting nor a table of biases.

mod sparse;

use std::f64::consts::LN_2;

use axprof::Keys;

/// Estimates the number of distinct items, in 2^k bytes.
#[axprof::plugin(spec = "../../../specs/hyperloglog.axspec")]
pub fn hyperloglog(
    input: &Keys,
    /// There are 2^k registers; from 4 to 26.
    #[default(12)]
    k: u32,
    /// Whether to keep only the registers in use, for as long as that takes less memory.
    #[default(false)]
    sparse: bool,
    seed: u64,
) -> Result<f64, String> {
    if sparse {
        sparse::estimate(input, k, seed)
    } else {
        Ok(Sketch::of(input, k, seed)?.estimate())
    }
}

/// The number of registers, 2^k.
fn register_count(k: u32) -> Result<usize, String> {
    if !(4..=26).contains(&k) {
        return Err(format!("`k` is {k}, but must be from 4 to 26: there are 2^k registers"));
    }
    Ok(1 << k)
}

/// The first k bits pick a register. The rank is the place of the first 1 in the other bits.
#[inline]
fn register_and_rank(hash: u64, k: u32) -> (usize, u8) {
    ((hash >> (64 - k)) as usize, (hash << k | 1 << (k - 1)).leading_zeros() as u8 + 1)
}

/// For each of 2^k buckets, the highest rank among the hashes that fell in it.
pub struct Sketch {
    k: u32,
    registers: Vec<u8>,
}

impl Sketch {
    /// An empty sketch of 2^k registers.
    pub fn new(k: u32) -> Result<Self, String> {
        Ok(Self { k, registers: vec![0; register_count(k)?] })
    }

    /// The sketch of `keys`, under the hash function that `seed` picks.
    pub fn of(keys: &Keys, k: u32, seed: u64) -> Result<Self, String> {
        let mut sketch = Self::new(k)?;
        keys.for_each_hash(0..keys.len(), seed, |hash| sketch.insert(hash));
        Ok(sketch)
    }

    /// Adds an item, given its hash.
    #[inline]
    pub fn insert(&mut self, hash: u64) {
        let (register, rank) = register_and_rank(hash, self.k);
        let register = &mut self.registers[register];
        *register = rank.max(*register);
    }

    /// The registers; 0 stands for an empty bucket.
    pub fn registers(&self) -> &[u8] {
        &self.registers
    }

    /// The number of distinct items, almost without bias at any cardinality.
    pub fn estimate(&self) -> f64 {
        estimate_from(self.registers.iter().copied(), self.k)
    }

    /// The estimate of Flajolet et al. before any correction. It is too high below 5 · 2^k items.
    pub fn raw_estimate(&self) -> f64 {
        let m = self.registers.len() as f64;
        let sum: f64 = self.registers.iter().map(|&rank| 1.0 / (1_u64 << rank) as f64).sum();
        0.7213 / (1.0 + 1.079 / m) * m * m / sum
    }
}

/// The harmonic mean of 2^rank, with corrected terms for the empty and the saturated registers.
/// `ranks` may leave out the empty ones.
fn estimate_from(ranks: impl Iterator<Item = u8>, k: u32) -> f64 {
    let mut counts = [0_u32; 64];
    ranks.for_each(|rank| counts[usize::from(rank) % 64] += 1);
    counts[0] = (1 << k) - counts[1..].iter().sum::<u32>();
    let m = f64::from(1 << k);
    let share = |rank: usize| f64::from(counts[rank]) / m;
    let highest = 65 - k as usize;
    let saturated = tau(1.0 - share(highest));
    let mean = (1..highest).rev().fold(saturated, |mean, rank| (mean + share(rank)) / 2.0);
    m / (2.0 * LN_2) / (mean + sigma(share(0)))
}

/// σ(x) = x + Σ x^(2^i) · 2^(i−1), over i ≥ 1.
fn sigma(mut x: f64) -> f64 {
    if x == 1.0 {
        return f64::INFINITY;
    }
    let (mut sum, mut weight) = (x, 1.0);
    while x > 0.0 {
        x *= x;
        sum += x * weight;
        weight *= 2.0;
    }
    sum
}

/// τ(x) = (1 − x − Σ (1 − x^(2^−i))² · 2^−i) / 3, over i ≥ 1.
fn tau(mut x: f64) -> f64 {
    let (mut sum, mut weight) = (1.0 - x, 1.0);
    while x < 1.0 && weight > f64::EPSILON {
        x = x.sqrt();
        weight /= 2.0;
        sum -= (1.0 - x).powi(2) * weight;
    }
    sum / 3.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_within_the_papers_at_every_cardinality() {
        let standard_error = 1.04 / 32.0;
        for n in [1, 10, 300, 2_600, 5_000, 30_000] {
            let keys: Keys = (0..n).collect();
            let error = |seed| hyperloglog(&keys, 10, false, seed).unwrap() / f64::from(n) - 1.0;
            let errors: Vec<_> = (0..200).map(error).collect();
            let bias = errors.iter().sum::<f64>() / 200.0;
            let spread = (errors.iter().map(|error| error * error).sum::<f64>() / 200.0).sqrt();
            assert!(bias.abs() < 0.3 * standard_error, "n = {n}: bias {bias}");
            assert!(spread < 1.2 * standard_error, "n = {n}: spread {spread}");
        }
    }

    #[test]
    fn repeated_words_count_once() {
        let words: Keys = (0..30_000).map(|at| format!("word {}", at % 1_000)).collect();
        assert!((hyperloglog(&words, 14, false, 1).unwrap() - 1_000.0).abs() < 25.0);
    }

    #[test]
    fn the_sparse_form_gives_the_same_estimate_before_and_after_it_switches() {
        for (k, n) in [(4, 3), (12, 0), (12, 100), (12, 128), (12, 140), (12, 9_000), (26, 50)] {
            let keys: Keys = (0..n).chain(0..n).collect();
            assert_eq!(hyperloglog(&keys, k, true, 1), hyperloglog(&keys, k, false, 1), "n = {n}");
        }
    }

    #[test]
    fn nothing_counts_as_zero() {
        assert_eq!(Sketch::new(8).unwrap().estimate(), 0.0);
    }

    #[test]
    fn a_hash_of_zeros_saturates_its_register() {
        let mut sketch = Sketch::new(4).unwrap();
        sketch.insert(0);
        assert_eq!(sketch.registers()[0], 61);
        assert!((sketch.estimate() - 1.0).abs() < 0.1);
        assert!(Sketch::new(3).is_err() && Sketch::new(1024).is_err());
    }
}
