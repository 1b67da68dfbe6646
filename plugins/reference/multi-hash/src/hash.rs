//! The hash function of section 5.3: xor-fold(flip(randomize(pc)) xor randomize(value)).

use axprof::Rng;

use crate::trace::Tuple;

/// How many functions are computed at once, side by side in one word.
pub(crate) const LANES: usize = 4;
const LANE_BITS: u32 = u16::BITS;

/// The most counters that one table can have.
pub(crate) const LARGEST_TABLE: u32 = 1 << LANE_BITS;

/// The 256-entry random table behind `randomize`. Each hash table has its own.
#[derive(Debug, Clone, Copy)]
pub struct Randomizer(pub [u8; 256]);

impl Randomizer {
    /// A random permutation, so that `randomize` by itself never merges two bytes.
    pub fn new(rng: &mut Rng) -> Self {
        let mut table = std::array::from_fn(|byte| byte as u8);
        rng.shuffle(&mut table);
        Self(table)
    }
}

fn xor_fold(word: u64, bits: u32) -> u64 {
    let chunks = (0..u64::BITS).step_by(bits as usize).map(|shift| word >> shift);
    chunks.fold(0, |folded, chunk| folded ^ chunk) & ((1 << bits) - 1)
}

/// The hash functions of up to [`LANES`] tables of one size.
///
/// Flipping and folding distribute over xor, so an index is the xor of one precomputed word for each
/// of a tuple's 16 bytes.
pub(crate) struct Hashes {
    /// By a byte's place in the randomized word, then by its value. An index fills the high bits of
    /// its lane.
    words: Box<[[u64; 256]; 8]>,
    size: u64,
}

impl Hashes {
    /// The paper's sizes are powers of two. For any other, the fold to a whole lane is scaled.
    pub fn new(randomizers: &[Randomizer], size: u32) -> Self {
        let bits = if size > 1 && size.is_power_of_two() { size.ilog2() } else { LANE_BITS };
        let mut words = Box::new([[0; 256]; 8]);
        for (lane, Randomizer(table)) in (1..).zip(randomizers) {
            for (place, by_value) in words.iter_mut().enumerate() {
                for (word, &random) in by_value.iter_mut().zip(table) {
                    let folded = xor_fold(u64::from(random) << (8 * place), bits);
                    *word |= folded << (lane * LANE_BITS - bits);
                }
            }
        }
        Self { words, size: size.into() }
    }

    /// The tuple's index in each table, and 0 in a lane that has none.
    #[inline]
    pub fn indices(&self, [pc, value]: Tuple) -> [u32; LANES] {
        let (pc, value, mut folded) = (pc.to_le_bytes(), value.to_le_bytes(), 0);
        for (place, by_value) in self.words.iter().enumerate() {
            folded ^= by_value[usize::from(pc[7 - place])] ^ by_value[usize::from(value[place])];
        }
        std::array::from_fn(|lane| {
            let lane = (folded >> (lane as u32 * LANE_BITS)) as u16;
            ((u64::from(lane) * self.size) >> LANE_BITS) as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worked_hash_randomizes_flips_and_folds() {
        // With every byte raised by one, pc is 0101…0113, flipped 1301…0101; value is 0101…0135.
        // Their xor is 1200 0000 0000 0034, and bits 57 and 60 fold onto bits 3 and 6 of nine.
        let plus_one = Randomizer(std::array::from_fn(|byte| (byte as u8).wrapping_add(1)));
        assert_eq!(Hashes::new(&[plus_one], 512).indices([0x12, 0x34])[0], 0x34 ^ 0x48);
    }

    #[test]
    fn the_precomputed_words_give_the_papers_formula() {
        let mut rng = Rng::new(1);
        let randomizers = [(); LANES].map(|()| Randomizer::new(&mut rng));
        for bits in [1, 7, 8, 9, 11, 16] {
            let hashes = Hashes::new(&randomizers, 1 << bits);
            for _ in 0..200 {
                let [pc, value] = [rng.bits(), rng.bits()];
                let expected = randomizers.map(|Randomizer(table)| {
                    let randomize = |word: u64| word.to_le_bytes().map(|it| table[usize::from(it)]);
                    let word =
                        u64::from_be_bytes(randomize(pc)) ^ u64::from_le_bytes(randomize(value));
                    (0..64).fold(0, |index, bit| index ^ ((word >> bit & 1) as u32) << (bit % bits))
                });
                assert_eq!(hashes.indices([pc, value]), expected);
            }
        }
    }

    #[test]
    fn a_table_of_any_size_is_used_evenly() {
        let mut rng = Rng::new(1);
        let (hashes, mut uses) = (Hashes::new(&[Randomizer::new(&mut rng)], 6), [0_u32; 6]);
        (0..60_000).for_each(|_| uses[hashes.indices([rng.bits(), rng.bits()])[0] as usize] += 1);
        assert!(uses.iter().all(|times| times.abs_diff(10_000) < 400), "{uses:?}");
    }
}
