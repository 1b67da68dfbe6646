//! Whole numbers drawn from a range, with and without repeats.

use axprof::Rng;

/// `count` numbers from 0 to `last`, each drawn independently.
pub fn independent(count: usize, last: u64, rng: &mut Rng) -> Vec<u64> {
    match last.checked_add(1) {
        Some(bound) => (0..count).map(|_| rng.below(bound)).collect(),
        None => (0..count).map(|_| rng.bits()).collect(),
    }
}

/// `count` different numbers from 0 to `last`, in random order. There must be that many.
pub fn distinct(count: usize, last: u64, rng: &mut Rng) -> Vec<u64> {
    // Scrambling needs enough bits to look random, and a short range is cheap to list.
    if last >= 1 << 12 { scrambled(count, last, rng) } else { shuffled(count, last, rng) }
}

/// The first steps of a Fisher–Yates shuffle.
fn shuffled(count: usize, last: u64, rng: &mut Rng) -> Vec<u64> {
    let mut all: Vec<u64> = (0..=last).collect();
    for next in 0..count {
        let chosen = next + rng.index(all.len() - next);
        all.swap(next, chosen);
    }
    all.truncate(count);
    all
}

/// Walks a permutation and keeps what is in range, so that no number need be remembered.
fn scrambled(count: usize, last: u64, rng: &mut Rng) -> Vec<u64> {
    let permutation = Permutation::new(last, rng);
    let (mut items, mut filled, mut counter) = (vec![0; count], 0, 0);
    // Up to half of the numbers are out of range, at random: overwriting them beats a branch.
    while let Some(item) = items.get_mut(filled) {
        *item = permutation.scramble(counter);
        filled += usize::from(*item <= last);
        counter += 1;
    }
    items
}

/// A keyed, pseudorandom permutation of the numbers from 0 to `last`.
pub struct Permutation {
    last: u64,
    /// The bits that `last` spans, and half their number.
    mask: u64,
    half: u32,
    /// An odd multiplier and an addend for each round.
    rounds: [(u64, u64); 4],
}

impl Permutation {
    /// `last` must be at least 1.
    pub fn new(last: u64, rng: &mut Rng) -> Self {
        let mask = u64::MAX >> last.leading_zeros();
        let rounds = std::array::from_fn(|_| (rng.bits() | 1, rng.bits()));
        Self { last, mask, half: mask.count_ones().div_ceil(2), rounds }
    }

    /// Where `number` goes: the next number in range on its cycle.
    #[inline]
    pub fn apply(&self, mut number: u64) -> u64 {
        loop {
            number = self.scramble(number);
            if number <= self.last {
                return number;
            }
        }
    }

    /// Permutes the numbers up to `mask`: each step of a round can be undone.
    #[inline]
    fn scramble(&self, number: u64) -> u64 {
        self.rounds.iter().fold(number, |word, &(odd, addend)| {
            let word = word.wrapping_mul(odd).wrapping_add(addend) & self.mask;
            word ^ (word >> self.half)
        })
    }
}
