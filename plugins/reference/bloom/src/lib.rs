//! The Bloom filter (Bloom, 1970), sized so that its false-positive bound holds when it is full.

use axprof::{Keys, Rng};

/// Inserts the first items into a Bloom filter, then returns all items that it says are present.
#[axprof::plugin(spec = "../../../specs/bloom.axspec")]
pub fn bloom(
    input: &Keys,
    /// How many items the filter is sized for.
    #[default(1000)]
    capacity: u32,
    /// The false-positive probability at capacity.
    #[default(0.01)]
    p: f64,
    /// The first floor(load * capacity) items are inserted.
    #[default(1.0)]
    load: f64,
    /// Whether a query stops at the first clear bit.
    #[default(true)]
    early_exit: bool,
    seed: u64,
) -> Result<Keys, String> {
    screen(
        Bloom::new(Shape::new(capacity, p)?, early_exit),
        input,
        f64::from(capacity) * load,
        seed,
    )
}

/// A set of hashes that may hold more than was put in.
pub trait Filter {
    /// Adds an item.
    fn insert(&mut self, hash: u64);

    /// Whether an item seems to have been added.
    fn contains(&self, hash: u64) -> bool;
}

/// Inserts the first `members` keys, rounded down, and returns all keys that `filter` then holds.
///
/// The phase `recall` looks up the inserted keys, and `query` the rest.
pub fn screen(
    mut filter: impl Filter,
    keys: &Keys,
    members: f64,
    seed: u64,
) -> Result<Keys, String> {
    if members.is_nan() || members < 0.0 {
        return Err("`load` must be at least 0".into());
    }
    let members = keys.len().min(members as usize);
    let mut present = axprof::unmetered(|| Vec::with_capacity(keys.len()));

    axprof::phase("insert");
    keys.for_each_hash(0..members, seed, |hash| filter.insert(hash));

    for (phase, positions) in [("recall", 0..members), ("query", members..keys.len())] {
        axprof::phase(phase);
        let mut position = positions.start;
        keys.for_each_hash(positions, seed, |hash| {
            if filter.contains(hash) {
                present.push(position);
            }
            position += 1;
        });
    }
    Ok(axprof::unmetered(|| keys.select(&present)))
}

/// The size of a filter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    /// The number of bits, m.
    pub bits: u32,
    /// The number of hash functions, k.
    pub hashes: u32,
}

impl Shape {
    /// A filter whose false-positive probability is at most `p` with `capacity` items.
    ///
    /// The usual m = −n ln p / ln² 2 falls a little short: it takes k to be fractional and the bits
    /// to be independent. This solves Goel and Gupta's bound, (1 − e^(−k(n + ½)/(m − 1)))^k ≤ p.
    pub fn new(capacity: u32, p: f64) -> Result<Self, String> {
        if !(p > 0.0 && p < 1.0) {
            return Err(format!("`p` is {p}, but must be between 0 and 1"));
        }
        let k = (-p.log2()).ceil();
        let m = (1.0 - k * (f64::from(capacity) + 0.5) / (1.0 - p.powf(1.0 / k)).ln()).ceil();
        if m > f64::from(u32::MAX) {
            return Err(format!("the filter would need {m} bits; lower `capacity` or raise `p`"));
        }
        Ok(Self { bits: m as u32, hashes: k as u32 })
    }
}

/// An array of bits.
pub struct Bits(Vec<u8>);

impl Bits {
    /// `count` bits, all clear.
    pub fn new(count: u32) -> Self {
        Self(vec![0; count.div_ceil(8) as usize])
    }

    /// Sets one bit.
    #[inline]
    pub fn set(&mut self, bit: u32) {
        self.0[bit as usize / 8] |= 1 << (bit % 8);
    }

    /// Whether one bit is set.
    #[inline]
    pub fn get(&self, bit: u32) -> bool {
        self.0[bit as usize / 8] >> (bit % 8) & 1 == 1
    }
}

/// A Bloom filter with independent hash functions.
pub struct Bloom {
    shape: Shape,
    bits: Bits,
    early_exit: bool,
}

impl Bloom {
    /// An empty filter. With `early_exit`, a query stops at the first clear bit.
    pub fn new(shape: Shape, early_exit: bool) -> Self {
        Self { shape, bits: Bits::new(shape.bits), early_exit }
    }
}

/// An item's k bits: the first draws of a generator that its hash seeds.
#[inline]
fn probes(hash: u64, shape: Shape) -> impl Iterator<Item = u32> {
    let mut rng = Rng::new(hash);
    (0..shape.hashes).map(move |_| rng.below(shape.bits.into()) as u32)
}

impl Filter for Bloom {
    #[inline]
    fn insert(&mut self, hash: u64) {
        probes(hash, self.shape).for_each(|bit| self.bits.set(bit));
    }

    #[inline]
    fn contains(&self, hash: u64) -> bool {
        let mut bits = probes(hash, self.shape).map(|bit| self.bits.get(bit));
        if self.early_exit { bits.all(|set| set) } else { bits.filter(|set| !set).count() == 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The exact false-positive probability, from the distribution of the number of set bits.
    fn exact_rate(Shape { bits, hashes }: Shape, items: u32) -> f64 {
        let share = |set: usize| set as f64 / f64::from(bits);
        let mut chance = vec![0.0; bits as usize + 1];
        chance[0] = 1.0;
        for _ in 0..items * hashes {
            for set in (1..chance.len()).rev() {
                chance[set] = chance[set] * share(set) + chance[set - 1] * (1.0 - share(set - 1));
            }
            chance[0] = 0.0;
        }
        chance.iter().enumerate().map(|(set, chance)| chance * share(set).powi(hashes as i32)).sum()
    }

    #[test]
    fn a_full_filter_keeps_its_bound_with_little_to_spare() {
        for p in [0.6, 0.1, 0.01, 0.001] {
            let rate = |capacity| exact_rate(Shape::new(capacity, p).unwrap(), capacity);
            assert!([1, 4, 30].map(rate).iter().all(|&rate| rate <= p), "p = {p}");
            assert!((0.95 * p..=p).contains(&rate(200)), "p = {p}");
        }
    }

    #[test]
    fn false_positives_come_at_the_exact_rate() {
        let keys: Keys = (0..1_200).collect();
        let extra = |seed| bloom(&keys, 200, 0.01, 1.0, true, seed).unwrap().len() - 200;
        let rate = (0..500).map(extra).sum::<usize>() as f64 / 500_000.0;
        let exact = exact_rate(Shape::new(200, 0.01).unwrap(), 200);
        assert!((rate / exact - 1.0).abs() < 0.06, "{rate} against {exact}");
    }

    #[test]
    fn every_inserted_word_is_found() {
        let words: Keys = (0..500).map(|at| format!("word {at}")).collect();
        assert_eq!(bloom(&words, 1_000, 0.01, 1.0, true, 1), Ok(words.clone()));
        assert_eq!(bloom(&words, 7, 1e-12, 0.5, false, 1), Ok(words.select(&[0, 1, 2])));
    }

    #[test]
    fn impossible_parameters_are_refused() {
        assert!([0.0, 1.0, f64::NAN].iter().all(|&p| Shape::new(10, p).is_err()));
        assert!(Shape::new(u32::MAX, 0.01).is_err());
        assert!(bloom(&(0..1).collect(), 10, 0.1, -1.0, true, 1).is_err());
    }
}
