use axprof::Rng;

/// Keeps a sample of a stream in a reservoir.
#[axprof::plugin]
pub fn sample(input: &[i64], #[default(10)] size: usize, rng: &mut Rng) -> Vec<i64> {
    let mut kept = input[..size.min(input.len())].to_vec();
    for (at, &item) in input.iter().enumerate().skip(size) {
        if let Some(place) = kept.get_mut(rng.index(at + 1)) {
            *place = item;
        }
    }
    kept
}
