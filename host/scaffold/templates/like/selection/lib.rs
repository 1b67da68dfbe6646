use axprof::Rng;

/// Finds the item of a given rank by quickselect, with a random pivot.
#[axprof::plugin]
pub fn select(input: Vec<f64>, #[default(0.5)] q: f64, rng: &mut Rng) -> f64 {
    let mut rank = (q * (input.len() - 1) as f64) as usize;
    let mut items = input;
    loop {
        let pivot = items[rng.index(items.len())];
        let up_to_pivot = items.iter().filter(|&&item| item <= pivot).count();
        if rank >= up_to_pivot {
            items.retain(|&item| item > pivot);
            rank -= up_to_pivot;
        } else {
            items.retain(|&item| item < pivot);
            if rank >= items.len() {
                return pivot;
            }
        }
    }
}
