use axprof::Rng;

/// Estimates percentiles. A full buffer hands half its items to the next.
#[axprof::plugin]
pub fn percentiles(
    input: &[f64],
    #[default(0.01)] error: f64,
    #[default(0.05)] delta: f64,
    rng: &mut Rng,
) -> Vec<f64> {
    // By Hoeffding's inequality.
    let capacity = 2 * ((2.0 / delta).ln().sqrt() / error).ceil() as usize;
    let mut buffers = vec![Vec::new(); usize::BITS as usize];
    for &item in input {
        buffers[0].push(item);
        let mut level = 0;
        while buffers[level].len() == capacity {
            let mut full = std::mem::take(&mut buffers[level]);
            full.sort_unstable_by(f64::total_cmp);
            level += 1;
            buffers[level].extend(full.into_iter().skip(rng.index(2)).step_by(2));
        }
    }
    let mut kept = Vec::new();
    for (level, buffer) in buffers.iter().enumerate() {
        kept.extend(buffer.iter().map(|&item| (item, 1_u64 << level)));
    }
    kept.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut found, mut rank) = (Vec::new(), 0);
    for (item, weight) in kept {
        rank += weight;
        found.resize((100 * rank / input.len() as u64).min(99) as usize, item);
    }
    found
}
