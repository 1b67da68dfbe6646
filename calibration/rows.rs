//! The subjects, and what is claimed of them.

use rand::RngExt;
use rand_distr::Exp1;

use crate::estimators;
use crate::row::{CORRECT, FAULTY, PLAINLY_FAULTY, Row};
use crate::subjects::*;

const FAIR: &str = "ACC Probability over runs [ Output == 1 ] == 0.5";
const THREE_COINS: &str =
    "PARAM coins = 10, 100, 1000; ACC Expectation over runs [ Output ] == coins / 2";
const FORTY_COINS: &str =
    "PARAM coins = 25 to 1000 step 25; ACC Expectation over runs [ Output ] == coins / 2";
const MEAN_ONE: &str = "ACC Expectation over runs [ Output ] == 1";
const RARE: &str = "ACC Probability over runs [ Output == 1 ] <= 0.01";
const BLOOM: &str = "ACC Probability over x in Input [ x in Output ] <= 0.01";
const RESERVOIR: &str = "ACC forall x in Input : Probability over runs [ x in Output ] == 0.1";
const SIX_ORDERS: &str = "ACC forall order in [5, 7, 11, 15, 19, 21] : Probability over runs [ Output == order ] == 1 / 6";
const HUNDRED_VALUES: &str =
    "ACC forall k in range(100) : Probability over runs [ Output == k ] == 0.01";
const HYPERGEOMETRIC: &str = "ACC forall k in range(50) :
    Probability over runs [ Output == k ] == choose(50, k) * choose(50, 49 - k) / choose(100, 49)";
const UNIT_SQUARE: &str = "ACC Expectation over runs [ Output^2 ] == 1";
const BILLIONTH: &str = "ACC Probability over hit in Output [ hit == 1 ] <= 1e-9";
const LSH: &str = "
    Input list of (vector of real); Output list of (pair of real);
    DEF dot2(a, b) = a[0] * b[0] + a[1] * b[1];
    DEF turn(a, b) = acos(max(-1, min(1, dot2(a, b) / sqrt(dot2(a, a) * dot2(b, b)))));
    ACC forall i in indices(Input), j in indices(Input) :
        Probability over runs [ [i, j] in Output ] == 1 - (1 - (1 - turn(Input[i], Input[j]) / pi)^2)^2";

pub fn all() -> Vec<Row> {
    [first_verdicts(), small_faults(), heavy_tails(), statistics()].into_iter().flatten().collect()
}

fn first_verdicts() -> Vec<Row> {
    let row = Row::first_verdict;
    let on_items = |row: Row| Row { input: Some(items), quick_seeds: 30, ..row };
    vec![
        row("Fair coin, one probability", coin(0.5), FAIR, CORRECT.within(300)),
        row("Fair coin, 3 configurations", coin(0.5), THREE_COINS, CORRECT.within(300)),
        Row {
            quick_seeds: 30,
            ..row("Fair coin, 40 configurations", coin(0.5), FORTY_COINS, CORRECT.within(300))
        },
        Row {
            input: Some(points),
            quick_seeds: 15,
            ..row("Hyperplane LSH, 40 points, every pair", hyperplane_lsh(), LSH, CORRECT)
        },
        on_items(row(
            "Bloom filter at its bound of 0.01, 1,000 probes",
            bloom(0.01),
            BLOOM,
            CORRECT,
        )),
        on_items(row("Reservoir, 100 of 1,000", reservoir(), RESERVOIR, CORRECT)),
        row("Failure rate at its bound of 0.01", coin(0.01), RARE, CORRECT),
        row("Exponential output, `==`", exponential(), MEAN_ONE, CORRECT),
        row(
            "Output 0, or 20 in one run of 20, `==`",
            rarely_large(0.0, 0.0, 20.0),
            MEAN_ONE,
            CORRECT,
        ),
        row(
            "Noisy output, 100 deviations higher in one run of 20, `==`",
            rarely_large(0.5, 0.1, 10.0),
            MEAN_ONE,
            CORRECT,
        ),
        row(
            "Output 2, or 0 in one run of 20, `==`",
            rarely_large(2.0, 0.0, -2.0),
            "ACC Expectation over runs [ Output ] == 1.9",
            CORRECT,
        ),
        Row {
            faulty_item: Some("x = 417"),
            ..on_items(row(
                "Reservoir that never keeps one item, which must be named",
                starving_reservoir(),
                RESERVOIR,
                PLAINLY_FAULTY,
            ))
        },
        on_items(row(
            "Reservoir with each item off by 0.015",
            lopsided_reservoir(),
            RESERVOIR,
            FAULTY,
        )),
        row("Coin at 0.6 that claims 0.5", coin(0.6), FAIR, FAULTY),
        row("Fails in 0.02 of runs, claims 0.01", coin(0.02), RARE, FAULTY),
        on_items(row("Bloom filter at 1.3 times its bound", bloom(0.013), BLOOM, FAULTY)),
        row(
            "Exponential mean 0.2 deviations too high",
            exponential(),
            "ACC Expectation over runs [ Output ] <= 0.8",
            FAULTY,
        ),
        row(
            "Exponential mean 0.2 deviations too low",
            exponential(),
            "ACC Expectation over runs [ Output ] >= 1.2",
            FAULTY,
        ),
        row("Gross fault: coin at 0.9 that claims 0.5", coin(0.9), FAIR, PLAINLY_FAULTY.within(64)),
        row(
            "Gross fault: mean 1 that claims 0.3",
            exponential(),
            "ACC Expectation over runs [ Output ] == 0.3",
            PLAINLY_FAULTY.within(64),
        ),
        row(
            "Gross fault: mean 1 that claims 3",
            exponential(),
            "ACC Expectation over runs [ Output ] == 3",
            PLAINLY_FAULTY,
        ),
        row(
            "Wide slack: 0.95 that claims 0.65 or more",
            coin(0.95),
            "ACC Probability over runs [ Output == 1 ] >= 0.65",
            CORRECT.within(64),
        ),
        row(
            "Wide slack: mean 1 that claims 2 or less",
            exponential(),
            "ACC Expectation over runs [ Output ] <= 2",
            CORRECT.within(64),
        ),
    ]
}

/// Faults that only the budget finds, and correct subjects that spend all of it.
fn small_faults() -> Vec<Row> {
    let row = |name, draw: fn(&mut Rng) -> f64, spec| {
        Row::budgeted(name, drawing(CHEAP, draw), spec, FAULTY)
    };
    vec![
        Row::budgeted("Fair coin", coin(0.5), FAIR, CORRECT),
        Row::budgeted("Coin at 0.51", coin(0.51), FAIR, FAULTY),
        row("Naive shuffle of 3 items", naive_shuffle, SIX_ORDERS),
        row(
            "Hypergeometric(100, 50, 49), 1 too low in a quarter of runs",
            low_hypergeometric,
            HYPERGEOMETRIC,
        ),
        Row::budgeted(
            "Uniform on 100 values",
            drawing(COSTLY, |rng| rng.random_range(0..100).into()),
            HUNDRED_VALUES,
            CORRECT,
        ),
        row("A byte modulo 100", |rng| f64::from(rng.random::<u8>() % 100), HUNDRED_VALUES),
        row("Normal with a deviation 3% too large", |rng| 1.03 * normal(rng), UNIT_SQUARE),
        Row::budgeted(
            "Rate 1,000 times its bound of 1e-9, 100 probes",
            rare_hits(),
            BILLIONTH,
            FAULTY,
        ),
    ]
}

/// Unbiased estimators. The exact values are explained where each is written.
fn heavy_tails() -> Vec<Row> {
    let cheap = |name, draw: fn(&mut Rng) -> f64| {
        Row::budgeted(name, drawing(CHEAP, draw), MEAN_ONE, CORRECT)
    };
    let mut rows = vec![
        cheap("Lognormal with σ = 2", |rng| (2.0 * normal(rng) - 2.0).exp()),
        cheap("Option far out of the money", estimators::far_option),
        cheap("Payoff in 1 run of 1,000", |rng| if rng.random_bool(0.001) { 1000.0 } else { 0.0 }),
    ];
    let costly = |(name, draw)| Row::budgeted(name, drawing(COSTLY, draw), MEAN_ONE, CORRECT);
    rows.extend(estimators::ALL.map(costly));
    rows
}

/// Each statistic of an exponential value, at its bound and off it.
fn statistics() -> Vec<Row> {
    let row = |(name, spec, target)| {
        Row::budgeted(name, drawing(COSTLY, |rng| rng.sample(Exp1)), spec, target)
    };
    // The 0.99 quantile is ln 100, the mean of min(X, 1) is 1 - 1/e, and X has no memory.
    let rows = [
        ("`Variance` at its bound", "ACC Variance over runs [ Output ] == 1", CORRECT),
        (
            "`Variance` 1 that claims 0.6 or less",
            "ACC Variance over runs [ Output ] <= 0.6",
            FAULTY,
        ),
        (
            "`Quantile(0.99)` at its bound",
            "ACC Quantile(0.99) over runs [ Output ] == ln(100)",
            CORRECT,
        ),
        (
            "`Quantile(0.99)` 4.6 that claims 4 or less",
            "ACC Quantile(0.99) over runs [ Output ] <= 4",
            FAULTY,
        ),
        (
            "`given` at its bound",
            "ACC Probability over runs [ Output > 2 given Output > 1 ] == exp(-1)",
            CORRECT,
        ),
        (
            "`given` 0.37 that claims 0.45",
            "ACC Probability over runs [ Output > 2 given Output > 1 ] == 0.45",
            FAULTY,
        ),
        (
            "`within` at its bound",
            "ACC Expectation over runs [ min(Output, 1) within 0 to 1 ] == 1 - exp(-1)",
            CORRECT,
        ),
        (
            "`within` 0.63 that claims 0.66",
            "ACC Expectation over runs [ min(Output, 1) within 0 to 1 ] == 0.66",
            FAULTY,
        ),
        (
            "Mean of a boolean that is true in 1 run of 1,000",
            "ACC Expectation over runs [ Output > ln(1000) ] == 0.001",
            CORRECT,
        ),
    ];
    rows.map(row).into()
}
