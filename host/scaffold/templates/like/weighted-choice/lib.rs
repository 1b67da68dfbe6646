use axprof::Rng;

/// Chooses positions by a binary search of the weights' running sums.
#[axprof::plugin]
pub fn choose(input: Vec<f64>, #[default(10)] draws: usize, rng: &mut Rng) -> Vec<usize> {
    let (mut sums, mut total) = (input, 0.0);
    for sum in &mut sums {
        total += *sum;
        *sum = total;
    }
    let targets = (0..draws).map(|_| rng.real() * total);
    targets.map(|target| sums.partition_point(|&sum| sum <= target)).collect()
}
