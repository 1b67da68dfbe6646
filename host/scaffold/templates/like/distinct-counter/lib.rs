use axprof::Keys;

/// Counts different items, by HyperLogLog with Ting's running estimate.
#[axprof::plugin]
pub fn count(input: &Keys, #[default(0.05)] error: f64, seed: u64) -> f64 {
    let size = error.powi(-2).ceil();
    let mut registers = vec![0_u8; size as usize];
    // `chance` is the chance that a new item raises a register.
    let (mut estimate, mut chance) = (0.0, 1.0);
    input.for_each_hash(0..input.len(), seed, |hash| {
        let register = &mut registers[(hash % size as u64) as usize];
        let level = hash.leading_zeros() as u8 + 1;
        if level > *register {
            estimate += 1.0 / chance;
            chance -= (0.5_f64.powi((*register).into()) - 0.5_f64.powi(level.into())) / size;
            *register = level;
        }
    });
    estimate
}
