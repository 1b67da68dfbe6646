//! MinHash with a fault: the hash functions are (a·x + b) mod m, and m is not prime.

use axprof::Rng;
use lsh::{Correct, Pairs, Shape};

/// MinHash whose hash functions merge members whenever a shares a factor with m.
#[axprof::plugin(spec = "../../../specs/minhash.axspec")]
pub fn minhash_composite_modulus(
    input: &[Vec<u32>],
    #[default(2)] k: usize,
    #[default(2)] l: usize,
    #[default(10)] queries: usize,
    rng: &mut Rng,
) -> Result<Pairs, String> {
    let largest = input.iter().flatten().copied().fold(1, u32::max);
    let m = (u64::from(largest) + 1).next_power_of_two();
    Shape { k, l, queries }.collisions::<Correct, _>(input.len(), || {
        let (a, b) = (1 + rng.below(m - 1), rng.below(m));
        move |set: usize| input[set].iter().map(|&x| (a * u64::from(x) + b) % m).fold(m, u64::min)
    })
}
