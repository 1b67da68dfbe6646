/// The finalizer of MurmurHash3.
fn mix(x: u32) -> u32 {
    let x = (x ^ x >> 16).wrapping_mul(0x85eb_ca6b);
    let x = (x ^ x >> 13).wrapping_mul(0xc2b2_ae35);
    x ^ x >> 16
}

/// Estimates the number of distinct items.
#[axprof::plugin]
pub fn hyperloglog(input: &[u32], #[default(10)] k: u32, seed: u64) -> f64 {
    let mut registers = vec![0_u8; 1 << k];
    for item in input {
        let hash = mix(item ^ seed as u32);
        let rank = (hash << k | 1 << (k - 1)).leading_zeros() as u8 + 1;
        let register = &mut registers[(hash >> (32 - k)) as usize];
        *register = rank.max(*register);
    }
    let m = registers.len() as f64;
    let sum: f64 = registers.iter().map(|&rank| 1.0 / (1_u64 << rank) as f64).sum();
    let empty = registers.iter().filter(|&&rank| rank == 0).count() as f64;
    let estimate = 0.7213 / (1.0 + 1.079 / m) * m * m / sum;
    if estimate <= 2.5 * m && empty > 0.0 { m * (m / empty).ln() } else { estimate }
}
