use axprof::Rng;

/// Shuffles a list, by the method of Fisher and Yates.
#[axprof::plugin]
pub fn shuffle(input: Vec<i64>, rng: &mut Rng) -> Vec<i64> {
    let mut items = input;
    for last in (1..items.len()).rev() {
        items.swap(last, rng.index(last + 1));
    }
    items
}
