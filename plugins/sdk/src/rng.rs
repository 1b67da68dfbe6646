//! Seeded random numbers.

use std::convert::Infallible;

/// 2^64 divided by the golden ratio.
pub(crate) const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Scrambles a word, one to one, so that each of its bits affects every bit of the result.
/// This is the output function of SplitMix64.
#[inline]
pub fn mix(word: u64) -> u64 {
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// The SplitMix64 generator of Steele, Lea and Flood, which needs no 128-bit product and so is fast
/// in WebAssembly. It also works with the `rand` and `rand_distr` crates. It is not for secrets.
#[derive(Debug, Clone)]
pub struct Rng(u64);

impl Rng {
    /// A generator whose numbers depend only on `seed`.
    #[inline]
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN);
        mix(self.0)
    }

    /// A whole number from 0 up to `bound`, which is left out. Each is exactly as likely.
    ///
    /// # Panics
    /// If `bound` is 0.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        assert!(bound > 0, "no number is below 0");
        let Ok(small) = u32::try_from(bound) else { return self.below_large(bound) };
        // Lemire's method, which seldom divides.
        loop {
            let product = (self.bits() >> 32) * bound;
            let low = product as u32;
            if low >= small || low >= small.wrapping_neg() % small {
                return product >> 32;
            }
        }
    }

    fn below_large(&mut self, bound: u64) -> u64 {
        loop {
            let candidate = self.bits() >> (bound - 1).leading_zeros();
            if candidate < bound {
                return candidate;
            }
        }
    }

    /// A position in a list of `length` items.
    ///
    /// # Panics
    /// If `length` is 0.
    #[inline]
    pub fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// A uniform real from 0 up to 1, which is left out.
    #[inline]
    pub fn real(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }

    /// True with this probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.real() < probability
    }

    /// A standard normal number, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (2.0 * self.real() - 1.0, 2.0 * self.real() - 1.0);
            let square = x * x + y * y;
            if square < 1.0 && square > 0.0 {
                return x * (-2.0 * square.ln() / square).sqrt();
            }
        }
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}

impl rand_core::TryRng for Rng {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.bits() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.bits())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        for chunk in bytes.chunks_mut(8) {
            chunk.copy_from_slice(&self.bits().to_le_bytes()[..chunk.len()]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seed_zero_gives_the_published_splitmix64_sequence() {
        let mut rng = Rng::new(0);
        assert_eq!([rng.bits(), rng.bits()], [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4]);
    }

    #[test]
    fn bounds_near_a_word_size_are_unbiased() {
        // Without rejection, a multiple of 3 would come up half of the time.
        for bound in [3 << 30, 3 << 62] {
            let mut rng = Rng::new(1);
            let draws: Vec<_> = (0..30_000).map(|_| rng.below(bound)).collect();
            let multiples = draws.iter().filter(|draw| draw.is_multiple_of(3)).count();
            let low = draws.iter().filter(|&&draw| draw < bound / 3).count();
            assert!(multiples.abs_diff(10_000) < 350 && low.abs_diff(10_000) < 350);
        }
    }

    #[test]
    fn normal_numbers_have_the_normal_tail() {
        let mut rng = Rng::new(1);
        let above = (0..100_000).filter(|_| rng.normal() > 1.96).count();
        assert!(above.abs_diff(2_500) < 200, "{above}");
    }

    #[test]
    fn a_shuffle_gives_every_order_equally_often() {
        let (mut rng, mut counts) = (Rng::new(1), std::collections::BTreeMap::new());
        for _ in 0..60_000 {
            let mut items = [0, 1, 2];
            rng.shuffle(&mut items);
            *counts.entry(items).or_insert(0_u32) += 1;
        }
        assert!(counts.values().all(|count| count.abs_diff(10_000) < 400), "{counts:?}");
    }
}
