use axprof::Rng;

/// Sorts by quicksort, with a random pivot.
#[axprof::plugin]
pub fn sort(input: Vec<f64>, rng: &mut Rng) -> Vec<f64> {
    if input.len() < 2 {
        return input;
    }
    let pivot = input[rng.index(input.len())];
    let (less, rest): (Vec<_>, Vec<_>) = input.into_iter().partition(|&item| item < pivot);
    let (more, same): (Vec<_>, Vec<_>) = rest.into_iter().partition(|&item| item > pivot);
    [sort(less, rng), same, sort(more, rng)].concat()
}
