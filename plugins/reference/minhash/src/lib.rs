//! MinHash (Broder, 1997) as a locality-sensitive hash for the Jaccard similarity of sets.

use axprof::{Keys, Rng};
use lsh::{Correct, Pairs, Shape};

/// Stores all sets in hash tables, then returns each pair [query, set] that shares a bucket.
#[axprof::plugin(spec = "../../../specs/minhash.axspec")]
pub fn minhash(
    input: &[Keys],
    /// Hash functions for each table.
    #[default(2)]
    k: usize,
    /// The number of tables.
    #[default(2)]
    l: usize,
    /// How many of the first sets are looked up.
    #[default(10)]
    queries: usize,
    rng: &mut Rng,
) -> Result<Pairs, String> {
    Shape { k, l, queries }.collisions::<Correct, _>(input.len(), || {
        let seed = rng.bits();
        move |set| least_hash(&input[set], seed)
    })
}

/// Two sets agree on this when the member of their union with the least hash is in both.
#[inline]
fn least_hash(set: &Keys, seed: u64) -> u64 {
    let mut least = u64::MAX;
    set.for_each_hash(0..set.len(), seed, |hash| least = least.min(hash));
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_consecutive_numbers_collide_at_their_jaccard_similarity() {
        let (sets, mut rng) = ([(0..20).collect(), (10..30).collect()], Rng::new(1));
        let found = (0..30_000).filter(|_| minhash(&sets, 1, 1, 1, &mut rng).unwrap().len() == 2);
        assert!(found.count().abs_diff(10_000) < 300);
    }

    #[test]
    fn equal_sets_of_words_always_collide_and_disjoint_ones_never() {
        let sets = [["a", "b"], ["c", "d"], ["b", "a"]].map(Keys::from_iter);
        assert_eq!(minhash(&sets, 4, 50, 1, &mut Rng::new(1)), Ok(vec![[0, 2], [0, 0]]));
    }
}
