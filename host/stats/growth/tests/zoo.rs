//! Families of correct and faulty costs, each on several grids, meters and levels of noise.
//!
//! `cargo test --lib growth::tests::zoo -- --nocapture` prints the rates.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::subject::*;
use crate::stats::growth::Outcome;

const SEEDS: u64 = 20;
const GRIDS: [&[f64]; 4] = [DECADES, ONE_DECADE, THREE_VALUES, DOUBLINGS];
/// Noise, start-up cost and resolution.
const CONDITIONS: [(f64, f64, f64); 5] =
    [(0.0, 0.0, 1.0), (0.0, 1e10, 1.0), (0.0, 1e6, 4096.0), (0.002, 1e4, 1.0), (0.03, 1e4, 1.0)];

/// What varies within a family: a size inside the grid's range, and a number from 0 to 1.
#[derive(Clone, Copy)]
struct Draw {
    knee: f64,
    unit: f64,
}

type Family = (&'static str, Term, fn(f64, Draw) -> f64);

/// Inserting `n` items in a linear-probing table that doubles at seven eighths full.
fn probing_table(n: f64, Draw { unit, .. }: Draw) -> f64 {
    let slots = capacity(n * (1.0 + unit) / 0.875, 2.0) / (1.0 + unit);
    let fill = |load: f64| (load + 1.0 / (1.0 - load)) / 2.0;
    slots * (fill(0.875) + fill(n / slots) - fill(0.4375))
}

const CORRECT: &[Family] = &[
    ("constant", ONE, |_, _| 5000.0),
    ("one step", ONE, |n, d| if n < d.knee { 5e3 } else { 5e4 }),
    ("digits of n", ONE, |n, _| 500.0 + 40.0 * n.log10().floor()),
    ("capped", ONE, |n, d| 8.0 * n.min(d.knee / 3.0)),
    ("capped doubling array", ONE, |n, d| 8.0 * capacity(n.min(d.knee / 3.0), 2.0)),
    ("saturating", ONE, |n, d| 1e5 * (1.0 - (-10.0 * n / d.knee).exp())),
    ("converging", ONE, |n, _| 1e5 * (1.0 - 5.0 / n.sqrt())),
    ("lookup at a sawtooth load", ONE, |n, d| {
        1e4 / (1.0 - 0.875 * n * (1.0 + d.unit) / capacity(n * (1.0 + d.unit), 2.0))
    }),
    ("linear", N, |n, _| 30.0 * n),
    ("square root", N, |n, _| 300.0 * n.sqrt()),
    ("doubling array", N, |n, d| 8.0 * capacity(n * (1.0 + d.unit), 2.0)),
    ("array growing by half", N, |n, d| 8.0 * capacity(n * (1.0 + d.unit), 1.5)),
    ("array growing in small steps", N, |n, d| 8.0 * capacity(n, 1.125 + d.unit / 4.0)),
    ("quadrupling array", N, |n, d| 8.0 * capacity(n * (1.0 + 3.0 * d.unit), 4.0)),
    ("two arrays", N, |n, d| 8.0 * capacity(n, 2.0) + 24.0 * capacity(n * (1.0 + d.unit), 2.0)),
    ("pushes and copies", N, |n, d| 20.0 * n + 30.0 * d.unit * capacity(n, 1.5 + d.unit / 2.0)),
    ("probing table", N, |n, d| 30.0 * probing_table(n, d)),
    ("change of slope", N, |n, d| 10.0 * n + 100.0 * d.unit * (n - d.knee).max(0.0)),
    ("change of slope with a jump", N, |n, d| {
        n * if n < d.knee { 10.0 } else { 12.0 + 90.0 * d.unit }
    }),
    ("n - sqrt n", N, |n, d| 30.0 * (n - 9.0 * d.unit * n.sqrt())),
    ("n - log n", N, |n, d| 30.0 * (n - 20.0 * d.unit * n.ln())),
    ("quadratic, then linear", N, |n, d| n * n.min(d.knee / 4.0)),
    ("parsing n numbers", N, |n, _| {
        40.0 * n + (1..7).map(|digits| 15.0 * (n - 10_f64.powi(digits)).max(0.0)).sum::<f64>()
    }),
    ("n log n - n", N_LOG_N, |n, d| 10.0 * n * (n.log2() - 6.0 * d.unit)),
    ("bottom-up merge sort", N_LOG_N, |n, _| 10.0 * n * n.log2().ceil()),
    ("padded transform", N_LOG_N, |n, _| capacity(n, 2.0) * capacity(n, 2.0).log2()),
    ("binary search", LOG_N, |n, _| 25.0 * n.log2().ceil()),
    ("pairs", N_SQUARED, |n, _| n * (n - 1.0) / 2.0),
    ("doubling array of pairs", N_SQUARED, |n, d| capacity(n * n * (1.0 + d.unit), 2.0)),
];

const FAULTY: &[Family] = &[
    ("linear", ONE, |n, _| 30.0 * n),
    ("square root", ONE, |n, _| 3000.0 * n.sqrt()),
    ("doubling array", ONE, |n, d| 16.0 * capacity(n * (1.0 + d.unit), 2.0)),
    ("linear", LOG_N, |n, _| 100.0 * n),
    ("quadratic", N, |n, _| n * n),
    ("n^1.5", N, |n, _| 10.0 * n.powf(1.5)),
    ("n log n", N, |n, _| 100.0 * n * n.log2()),
    ("merge sort", N, |n, _| 100.0 * (n * n.log2().ceil() - capacity(n, 2.0))),
    ("hidden quadratic", N, |n, _| 100.0 * n + n * n / 100.0),
    ("cubic", N, |n, _| n * n * n / 100.0),
    ("quadratic", N_LOG_N, |n, _| n * n),
    ("cubic", N_SQUARED, |n, _| n * n * n / 100.0),
];

/// Faults whose steps, or nearness to the formula, can hide them on a narrow or noisy sweep.
const SUBTLE: &[Family] = &[
    ("log n", ONE, |n, _| 1e4 * n.log2()),
    ("bottom-up merge sort", N, |n, _| 100.0 * n * n.log2().ceil()),
    ("doubling array of pairs", N, |n, d| capacity(n * n * (1.0 + d.unit), 2.0)),
    ("n log^2 n", N_LOG_N, |n, _| 100.0 * n * n.log2().powi(2)),
];

/// The share of each family's subjects whose outcome is `expected`.
fn rates(families: &[Family], expected: fn(&Outcome) -> bool) -> Vec<f64> {
    let rate = |&(name, term, cost): &Family| {
        let (mut right, mut cases, mut runs) = (0, 0, 0);
        for (grid, (noise, start_up, resolution)) in
            GRIDS.iter().flat_map(|g| CONDITIONS.map(|c| (g, c)))
        {
            for seed in 0..SEEDS {
                let mut rng = ChaCha8Rng::seed_from_u64(cases);
                let knee = grid[0] * (grid[grid.len() - 1] / grid[0]).powf(rng.random());
                let draw = Draw { knee, unit: rng.random() };
                let subject = Subject::in_n(grid, term, move |n| cost(n, draw));
                let subject = Subject { noise, start_up, resolution, ..subject };
                let (judgement, spent) = subject.judge_counting(seed + SEEDS * cases);
                right += u64::from(expected(&judgement.outcome));
                (cases, runs) = (cases + 1, runs + spent);
            }
        }
        println!("{right:4} of {cases}, {:4} further runs: {name} under {}", runs / cases, term.0);
        right as f64 / cases as f64
    };
    families.iter().map(rate).collect()
}

fn exceeds(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Exceeds { .. })
}

#[test]
fn correct_costs_pass() {
    let rates = rates(CORRECT, |outcome| *outcome == Outcome::Within);
    assert!(rates.iter().all(|&rate| rate >= 0.99), "{rates:?}");
}

#[test]
fn faulty_costs_fail() {
    let rates = rates(FAULTY, exceeds);
    assert!(rates.iter().all(|&rate| rate >= 0.95), "{rates:?}");
}

#[test]
fn subtle_faults_fail_on_most_sweeps() {
    let rates = rates(SUBTLE, exceeds);
    assert!(rates.iter().all(|&rate| rate > 0.5), "{rates:?}");
}

#[test]
fn quicksort_is_n_log_n_and_not_linear() {
    // 2(n + 1)H(n) − 4n comparisons, with a standard deviation of 0.65 n: 4% at n = 20,000.
    let failures = |term: Term, grid: &[f64]| {
        let comparisons = |n: f64| 2.0 * (n + 1.0) * (n.ln() + 0.5772) - 4.0 * n;
        let quicksort = Subject { noise: 0.04, ..Subject::in_n(grid, term, comparisons) };
        let failed = (0..200).filter(|&seed| exceeds(&quicksort.judge_counting(seed).0.outcome));
        let failed = failed.count();
        println!("{failed:4} of 200 fail: quicksort under {} from n = {}", term.0, grid[0]);
        failed
    };
    assert!(failures(N_LOG_N, DECADES) <= 2);
    assert!(failures(N_LOG_N, ONE_DECADE) <= 2);
    assert!(failures(N, DECADES) >= 198);
    assert!(failures(N, ONE_DECADE) > 100);
}
