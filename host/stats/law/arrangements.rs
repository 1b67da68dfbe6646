//! The laws of statistics of a uniform permutation or subset.
//!
//! Each function gives the probabilities of 0, 1, 2 and so on. Those of permutations stop at
//! [`MOST_COUNTED`], whose entry is the probability of that many or more.

/// Even among 2^32 items, more fixed points, successions or cycles have a probability below 1e-12.
pub const MOST_COUNTED: usize = 64;

/// The share of the permutations of `n` items that fix none: Σ (-1)^j / j!.
fn deranged(n: usize) -> f64 {
    (1..=n.min(20)).rev().fold(1.0, |sum, j| 1.0 - sum / j as f64)
}

fn factorial(k: usize) -> f64 {
    (1..=k).map(|j| j as f64).product()
}

/// How many of `n` items stay in their places: the rencontres numbers over n!.
pub fn fixed_points(n: usize) -> Vec<f64> {
    (0..=n.min(MOST_COUNTED)).map(|k| deranged(n - k) / factorial(k)).collect()
}

/// How many of `n` items are still followed by the item that followed them. Of the n! orders,
/// C(n - 1, k) (D(n - k) + D(n - k - 1)) have k such items, where D counts derangements.
pub fn successions(n: usize) -> Vec<f64> {
    let share = |k: usize| (n - k) as f64 * deranged(n - k) + deranged(n - k - 1);
    (0..n.min(MOST_COUNTED + 1)).map(|k| share(k) / (n as f64 * factorial(k))).collect()
}

/// How many cycles a permutation of `n` items has. By Feller's coupling, item i closes one with
/// probability 1 / i, whatever the others do.
pub fn cycles(n: usize) -> Vec<f64> {
    let last = n.min(MOST_COUNTED);
    let mut chances = vec![0.0; last + 1];
    chances[0] = 1.0;
    for closing in (1..=n).map(|item| 1.0 / item as f64) {
        for count in (0..last).rev() {
            let moved = chances[count] * closing;
            chances[count + 1] += moved;
            chances[count] -= moved;
        }
    }
    chances
}
