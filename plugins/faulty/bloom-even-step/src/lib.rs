//! A Bloom filter with a fault: double hashing in a table of 2^i bits, with a step that may be even.

use axprof::Keys;
use bloom::{Bits, Filter, Shape};

struct DoubleHashing {
    shape: Shape,
    bits: Bits,
}

/// A step of zero probes one bit k times, and other even steps may soon come round again.
fn probes(hash: u64, shape: Shape) -> impl Iterator<Item = u32> {
    let (start, step) = (hash as u32, (hash >> 32) as u32);
    (0..shape.hashes).map(move |i| start.wrapping_add(step.wrapping_mul(i)) % shape.bits)
}

impl Filter for DoubleHashing {
    fn insert(&mut self, hash: u64) {
        probes(hash, self.shape).for_each(|bit| self.bits.set(bit));
    }

    fn contains(&self, hash: u64) -> bool {
        probes(hash, self.shape).all(|bit| self.bits.get(bit))
    }
}

/// A Bloom filter that probes too few distinct bits for some items, which shows when it is small.
#[axprof::plugin(spec = "../../../specs/bloom.axspec")]
pub fn bloom_even_step(
    input: &Keys,
    #[default(1000)] capacity: u32,
    #[default(0.01)] p: f64,
    #[default(1.0)] load: f64,
    seed: u64,
) -> Result<Keys, String> {
    let mut shape = Shape::new(capacity, p)?;
    shape.bits = shape.bits.checked_next_power_of_two().ok_or("the filter is too large")?;
    let filter = DoubleHashing { shape, bits: Bits::new(shape.bits) };
    bloom::screen(filter, input, f64::from(capacity) * load, seed)
}
