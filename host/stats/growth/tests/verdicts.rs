//! Particular sweeps: what the judge says of them, and in which words.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::subject::*;
use crate::stats::growth::{Excess, Judgement, Outcome};

const TWO_TO_K: Term = ("2^k", |at| at[1].exp2());
const K: Term = ("k", |at| at[1]);
const K_N: Term = ("k * n", |at| at[0] * at[1]);
const PRECISIONS: &[f64] = &[8.0, 10.0, 12.0];
const COUNTS: &[f64] = &[100.0, 1000.0, 50_000.0];

fn in_n_and_k(k: &[f64], terms: &[Term], cost: fn(f64, f64) -> f64) -> Subject {
    Subject::new(&[("n", DECADES), ("k", k)], terms, move |at| cost(at[0], at[1]))
}

fn count_min(cost: fn(f64, f64) -> f64) -> Subject {
    let grid: [(_, &[f64]); 2] = [("epsilon", &[0.1, 0.01, 0.001]), ("delta", &[0.2, 0.05, 0.01])];
    let term: Term = ("log(1/delta) / epsilon", |at| -at[1].ln() / at[0]);
    Subject::new(&grid, &[term], move |at| cost(at[0], at[1]))
}

#[track_caller]
fn assert_exceeds(subject: Subject, expected: [&str; 3]) {
    match subject.judge() {
        Judgement { outcome: Outcome::Exceeds(Excess { axis, observed, allowed, .. }), .. } => {
            assert_eq!([&subject.axes[axis].name, &observed, &allowed], expected);
        }
        other => panic!("{other:?}"),
    }
}

/// Demands a pass, with a note that has the given words or with no note at all.
#[track_caller]
fn assert_passes(subject: Subject, note: Option<&str>) {
    let Judgement { outcome, notes, .. } = subject.judge();
    assert_eq!(outcome, Outcome::Within);
    let noted = note.map_or(notes.is_empty(), |words| notes.iter().any(|n| n.contains(words)));
    assert!(noted, "{notes:?}");
}

#[test]
fn a_term_that_reads_a_random_output_is_not_taken_for_flat() {
    fn found(at: &[f64]) -> f64 {
        at[0] * ChaCha8Rng::seed_from_u64(at[0].to_bits()).random_range(0.5..1.5)
    }
    let verdicts = |cost: fn(&[f64]) -> f64| {
        let fails = |&least: &u32| {
            let grid = [1.0, 2.0, 4.0].map(|times| times * f64::from(least));
            let subject = Subject::new(&[("n", &grid)], &[ONE, ("found(n)", found)], cost);
            matches!(Subject { noise: 0.05, ..subject }.judge().outcome, Outcome::Exceeds(_))
        };
        (1000..1200).filter(fails).count()
    };
    assert_eq!(verdicts(|at| 30.0 * found(at)), 0);
    assert!(verdicts(|at| found(at).powi(3)) > 100);
}

#[track_caller]
fn assert_advises(subject: Subject, words: &str) {
    let outcome = subject.judge().outcome;
    assert!(
        matches!(&outcome, Outcome::Undecided { advice } if advice.contains(words)),
        "{outcome:?}"
    );
}

#[test]
fn a_failure_names_the_axis_and_both_growths() {
    assert_exceeds(Subject::in_n(ONE_DECADE, N, |n| n * n), ["n", "n^2.0", "n"]);
    assert_exceeds(Subject::in_n(ONE_DECADE, N, |n| n.powf(1.5)), ["n", "n^1.5", "n"]);
    assert_exceeds(Subject::in_n(ONE_DECADE, N, |n| n.powf(1.3)), ["n", "n^1.3", "n"]);
    assert_exceeds(Subject::in_n(DECADES, N, |n| n * n.ln()), ["n", "n log n", "n"]);
    assert_exceeds(Subject::in_n(DECADES, N_LOG_N, |n| n * n), ["n", "n^2.0", "n log n"]);
    assert_exceeds(Subject::in_n(&[10.0, 20.0, 30.0], N_SQUARED, f64::exp2), ["n", "2^n", "n^2.0"]);
    let pushed = Subject::in_n(DOUBLINGS, ONE, |n| 8.0 * capacity(n, 2.0));
    assert_exceeds(pushed, ["n", "n", "no growth"]);
    let search = Subject::in_n(DECADES, ONE, |n| 200.0 + 25.0 * n.log2().ceil());
    assert_exceeds(search, ["n", "log n", "no growth"]);
    let merge_sort = Subject::in_n(DECADES, N, |n| 9.0 * n * n.log2().ceil());
    assert_exceeds(merge_sort, ["n", "n log n", "n"]);
}

#[test]
fn each_parameter_is_held_to_its_own_term() {
    let sum = [N, TWO_TO_K];
    assert_passes(in_n_and_k(PRECISIONS, &sum, |n, k| 50.0 * n + 9.0 * k.exp2()), None);
    let slow_in_n = in_n_and_k(PRECISIONS, &sum, |n, k| n * n.ln() + 1e5 * k.exp2());
    assert_exceeds(slow_in_n, ["n", "n log n", "n"]);
    assert_exceeds(
        in_n_and_k(PRECISIONS, &sum, |n, k| 1e4 * n + (2.0 * k).exp2()),
        ["k", "4^k", "2^k"],
    );
    assert_exceeds(in_n_and_k(&[2.0, 4.0, 8.0], &[K_N], |n, k| n * k * k), ["k", "k^2.0", "k"]);
    assert_exceeds(in_n_and_k(PRECISIONS, &[N], |n, k| n * k), ["k", "k", "no growth"]);
    assert_exceeds(in_n_and_k(&[3.0, 4.0, 5.0], &[N], |n, k| n * k), ["k", "k", "no growth"]);
    let leak = in_n_and_k(&[8.0, 14.0, 24.0], &[TWO_TO_K], |n, k| n + k.exp2());
    assert_exceeds(leak, ["n", "n", "no growth"]);
}

#[test]
fn a_product_exceeds_a_sum() {
    assert_exceeds(in_n_and_k(COUNTS, &[N, K], |n, k| n * k), ["k", "n * k", "n + k"]);
    assert_passes(in_n_and_k(COUNTS, &[K_N], |n, k| n * k + 7.0 * n), None);
    let overlap = in_n_and_k(COUNTS, &[N, K], |n, k| 90.0 * n.min(k) + n + k);
    assert_eq!(overlap.judge().outcome, Outcome::Within);
}

#[test]
fn an_error_bound_is_judged_as_it_shrinks() {
    let rounded = count_min(|e, d| 8.0 * capacity(2.72 / e, 2.0) * (-d.ln()).ceil());
    assert_eq!(rounded.judge().outcome, Outcome::Within);
    assert_exceeds(count_min(|e, d| -d.ln() / (e * e)), ["epsilon", "1/epsilon^2.0", "1/epsilon"]);
    assert_exceeds(count_min(|e, d| 1.0 / (d * e)), ["delta", "1/delta", "log(1/delta)"]);
}

#[test]
fn optimizations_pass_with_a_note() {
    let lazy = in_n_and_k(COUNTS, &[K], |n, k| 8.0 * n.min(k));
    assert_eq!(lazy.judge().outcome, Outcome::Within);
    let lazier = in_n_and_k(&[100.0, 5000.0, 1e6], &[K], |n, k| 8.0 * capacity(n.min(k), 2.0));
    assert_eq!(lazier.judge().outcome, Outcome::Within);
    let sparse_then_dense =
        |n: f64, k: f64| if 4.0 * n < k.exp2() { 4.0 * n } else { 2.0 * k.exp2() };
    let sketch = in_n_and_k(&[10.0, 16.0, 20.0], &[TWO_TO_K], sparse_then_dense);
    assert_eq!(sketch.judge().outcome, Outcome::Within);
    let early_exit = Subject::in_n(&[2.0, 7.0, 14.0], N, |n| 1e4 * (1.0 - (-n).exp2()));
    assert_passes(early_exit, Some("more slowly in n"));
}

#[test]
fn a_cheap_slice_does_not_excuse_growth_in_all() {
    let subject = in_n_and_k(COUNTS, &[K], |n, k| 8.0 * k * capacity(n, 2.0));
    assert_exceeds(Subject { start_up: 1e9, ..subject }, ["n", "n", "no growth"]);
}

#[test]
fn small_effects_of_an_axis_outside_the_formula_pass() {
    let skewed = |cost: fn(f64) -> f64| {
        let grid: [(_, &[f64]); 2] = [("n", DECADES), ("skew", &[0.0, 0.5, 1.0, 2.0])];
        Subject::new(&grid, &[N], move |at| 100.0 * at[0] * cost(at[1]))
    };
    assert_passes(skewed(|skew| 1.0 + 0.4 * skew), None);
    assert_exceeds(skewed(|skew| 1.0 + 4.0 * skew), ["skew", "skew", "no growth"]);
    assert_passes(in_n_and_k(PRECISIONS, &[N], |n, k| n * (1000.0 + k)), None);
    assert_passes(in_n_and_k(&[1.0, 9.0], &[N], |n, k| n * k), Some("two values"));
}

#[test]
fn a_lower_order_term_outside_the_formula_passes_until_it_dominates() {
    let reservoir = |n: f64, k: f64| 40.0 * n + 10.0 * k.min(n) * (1.0 + (n / k).ln().max(0.0));
    assert_passes(in_n_and_k(&[10.0, 100.0, 1000.0], &[N], reservoir), Some("lower-order"));
    assert_exceeds(
        in_n_and_k(PRECISIONS, &[N], |n, k| 9.0 * n + 9.0 * k.exp2()),
        ["k", "2^k", "no growth"],
    );
    assert_exceeds(in_n_and_k(PRECISIONS, &[N], |n, k| n * (100.0 + k)), ["k", "k", "no growth"]);
}

#[test]
fn text_values_are_judged_apart() {
    let cost = |n: f64, k: f64| if k == 1.0 { n * n.ln() } else { 1e3 * (k + 1.0) * n };
    let mut subject = in_n_and_k(&[0.0, 1.0, 2.0], &[N], cost);
    subject.axes[1].numeric = false;
    assert_exceeds(subject, ["n", "n log n", "n"]);
}

#[test]
fn too_few_values_are_inconclusive() {
    assert_advises(Subject::in_n(&[10.0, 1000.0], N, |n| n), "give n at least 3");
    assert_advises(Subject::new(&[], &[ONE], |_| 5.0), "at least 3 values");
    assert_advises(in_n_and_k(&[4.0], &[K_N], |n, k| n * k), "give k at least 3");
    assert_advises(Subject::in_n(&[1.0, 2.0, 3.0], N, |n| 100.0 * n * n), "give n at least 5");
    assert_exceeds(Subject::in_n(&[1000.0, 1300.0, 1700.0], N, |n| n * n), ["n", "n^2.0", "n"]);
    assert_exceeds(in_n_and_k(&[4.0], &[K_N], |n, _| n * n), ["n", "n^2.0", "n"]);
    let padded = Subject::in_n(&[3.0, 4.0, 5.0], N, |n| 8.0 * capacity(n, 2.0));
    assert_eq!(padded.judge().outcome, Outcome::Within);
}

#[test]
fn a_pinned_axis_is_left_out_of_a_pass() {
    let mut subject = in_n_and_k(&[4.0], &[K_N], |n, k| n * k);
    subject.axes[1].pinned = true;
    assert_eq!(subject.judge().paces.iter().map(|it| &it.of).collect::<Vec<_>>(), ["n"]);
    assert_passes(subject, Some("k has one value"));
    let mut alone = Subject::in_n(&[100.0], N, |n| n);
    alone.axes[0].pinned = true;
    assert_advises(alone, "give n at least 3");
}

#[test]
fn refused_probes_never_make_a_failure() {
    let quadratic = || Subject::in_n(&[64.0, 1024.0, 16384.0], N, |n| n * n);
    assert_advises(Subject { accepts: |_| false, ..quadratic() }, "give n at least 5");
    let powers_of_two = Subject { accepts: |at| at[0].log2().fract() == 0.0, ..quadratic() };
    assert_exceeds(powers_of_two, ["n", "n^2.0", "n"]);
}

#[test]
fn a_formula_that_stops_growing_binds_the_cost() {
    let capped: Term = ("min(n, 1000)", |at| at[0].min(1000.0));
    assert_passes(Subject::in_n(DECADES, capped, |n| 8.0 * n.min(1000.0)), None);
    assert_exceeds(Subject::in_n(DECADES, capped, |n| 8.0 * n), ["n", "n", "no growth"]);
}

#[test]
fn steps_and_lower_order_terms_pass_wherever_they_lie() {
    type Cost = fn(f64, f64) -> f64;
    let correct: [(Term, Cost); 11] = [
        (ONE, |n, knee| if n < knee { 5e3 } else { 5e4 }),
        (ONE, |n, knee| 8.0 * n.min(knee)),
        (ONE, |n, _| 1e5 * (1.0 - 5.0 / n.sqrt())),
        (N, |n, knee| 8.0 * capacity(n + knee / 9.0, 1.5)),
        (N, |n, knee| 8.0 * capacity(n * knee, 4.0) / knee),
        (N, |n, knee| 10.0 * n + 100.0 * (n - knee).max(0.0)),
        (N, |n, knee| n * if n < knee { 10.0 } else { 50.0 }),
        (N, |n, _| 30.0 * (n - 2.0 * n.sqrt())),
        (N, |n, knee| n * n.min(knee / 4.0)),
        (N_LOG_N, |n, _| 10.0 * n * (n.log2() - 5.0).max(0.0)),
        (N_LOG_N, |n, _| capacity(n, 2.0) * capacity(n, 2.0).log2()),
    ];
    for (number, (term, cost)) in correct.into_iter().enumerate() {
        for grid in [DECADES, ONE_DECADE, DOUBLINGS] {
            for knee in (0..20).map(|step| grid[grid.len() - 1] * 0.8_f64.powi(step)) {
                let outcome = Subject::in_n(grid, term, move |n| cost(n, knee)).judge().outcome;
                assert_eq!(outcome, Outcome::Within, "cost {number} with a knee at {knee}");
            }
        }
    }
}

#[test]
fn a_run_beyond_the_range_acquits_and_never_convicts() {
    assert_passes(Subject::in_n(DOUBLINGS, ONE, |n| n.min(60_000.0)), Some("does not go on"));
    assert_passes(Subject::in_n(DOUBLINGS, N, |n| n * (n / 32_000.0).max(1.0)), None);
}

#[test]
fn with_no_run_beyond_the_range_one_change_of_slope_still_passes() {
    let capped =
        |cost| Subject { accepts: |at| at[0] <= 16.0, ..Subject::in_n(&[4.0, 8.0, 16.0], N, cost) };
    let bent: fn(f64) -> f64 = |n| 1e6 * (n.max(3.0) + 0.2 * (n - 8.0).max(0.0));
    assert_eq!(capped(bent).judge().outcome, Outcome::Within);
    assert_exceeds(capped(|n| 1e6 * n * n), ["n", "n^2.0", "n"]);
}

#[test]
fn noise_gets_more_runs_and_is_no_excuse() {
    let failures = |term: Term, cost: fn(f64) -> f64, noise: f64| {
        let subject = Subject { noise, ..Subject::in_n(DOUBLINGS, term, cost) };
        (0..200)
            .filter(|&seed| matches!(subject.judge_counting(seed).0.outcome, Outcome::Exceeds(_)))
            .count()
    };
    // Quicksort makes 2(n + 1)H(n) − 4n comparisons, with a standard deviation of 4% at n = 20,000.
    let quicksort = |n: f64| 2.0 * (n + 1.0) * (n.ln() + 0.5772) - 4.0 * n;
    assert_eq!(failures(N_LOG_N, quicksort, 0.04), 0);
    assert!(failures(N, quicksort, 0.04) >= 180);
    assert_eq!(failures(N, |n| n, 0.3), 0);
    assert!(failures(N, |n| n * n / 100.0, 0.3) >= 196);
    assert!(failures(LOG_N, |n| n, 0.3) >= 196);
}

#[test]
fn the_resolution_covers_the_true_power() {
    let subject = Subject {
        noise: 0.05,
        start_up: 1e6,
        ..Subject::in_n(DOUBLINGS, N_SQUARED, |n| 50.0 * n * n)
    };
    let paces: Vec<_> = (0..400).flat_map(|seed| subject.judge_counting(seed).0.paces).collect();
    let too_low = paces.iter().filter(|it| it.power + it.margin < 2.0).count();
    // 2.5% of 400 is 10, and 22 is four standard deviations above that.
    assert!(paces.len() == 400 && too_low <= 22, "{too_low}");
    assert!(paces.iter().all(|it| it.margin < 0.25 && (it.allowed - 2.0).abs() < 1e-9));
}

#[test]
fn a_cost_too_noisy_to_judge_says_so() {
    let wild =
        |n: f64| 1e9 * n * (1.0 + 1e3 * f64::from(n.to_bits().count_ones().is_multiple_of(2)));
    assert_passes(Subject::in_n(DOUBLINGS, N, |n| 1e9 * n), None);
    let Judgement { outcome, notes, .. } =
        Subject { noise: 3.0, ..Subject::in_n(DOUBLINGS, N, wild) }.judge();
    assert!(format!("{outcome:?} {notes:?}").contains("CANNOT RULE OUT"), "{outcome:?} {notes:?}");
}

#[test]
fn degenerate_numbers_do_not_panic() {
    let odd = [0.0, -1.0, 1e-300, 1e300, f64::NAN, f64::INFINITY];
    let grids: [&[f64]; 4] =
        [&[0.0, 1.0, 2.0], &[-9.0, -3.0, 50.0], &[1e-200, 1.0, 1e200], &[5.0; 3]];
    for (grid, odd) in grids.into_iter().flat_map(|grid| odd.map(|odd| (grid, odd))) {
        for term in [ONE, N, LOG_N] {
            let flat = Subject::in_n(grid, term, move |_| odd).judge();
            assert!(!matches!(flat.outcome, Outcome::Exceeds(_)));
            Subject::in_n(grid, term, move |n| odd * n * n).judge();
        }
    }
}

#[test]
fn erratic_costs_terms_and_refusals_do_not_panic() {
    fn erratic(at: &[f64]) -> f64 {
        (at[0] * 12.9 + at[1] * 78.2).sin()
    }
    let terms: [Term; 4] = [
        ("f(n, k)", erratic),
        ("ceil(log(n))", |at| at[0].log10().ceil()),
        ("-k * n", |at| -at[0] * at[1]),
        ("2^n", |at| at[0].exp2()),
    ];
    for seed in 0..1000 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut values = || -> Vec<f64> {
            let (unit, most) = *[(1.0, 6), (1.0, 5000), (0.01, 99)].choose(&mut rng).unwrap();
            (0..rng.random_range(1..7))
                .map(|_| unit * f64::from(rng.random_range(-1..most)))
                .collect()
        };
        let (n, k) = (values(), values());
        let terms: Vec<Term> =
            [N, K].into_iter().chain(terms).filter(|_| rng.random_bool(0.3)).collect();
        let (power, wobble) = (rng.random_range(0..4), rng.random_range(0.0..1.0));
        let cost = move |at: &[f64]| at[0].abs().powi(power) * (2.0 + wobble * erratic(at));
        let subject = Subject::new(&[("n", &n), ("k", &k)], &terms, cost);
        let accepts: fn(&[f64]) -> bool =
            if rng.random() { |_| true } else { |at| erratic(at) > 0.0 };
        let judgement = Subject { accepts, ..subject }.judge_counting(seed).0;
        assert!(judgement.outcome != Outcome::Within || n.len().max(k.len()) >= 3);
    }
}
