//! The subjects, what is claimed of them, and the rates that the default method must reach.

use std::fmt;

use axprof_host::internal::{Alternative, binomial_test};
use axprof_host::profile::Plugin;
use axprof_host::value::Value;

use crate::subjects::*;
use crate::trial::Rates;

/// A rate misses its target when an exact one-sided binomial test says so at this level.
const SAMPLING_LEVEL: f64 = 0.01;

pub struct Row {
    pub name: &'static str,
    pub subject: Plugin,
    pub spec: &'static str,
    pub target: Target,
    /// The input for a seed.
    pub input: Option<fn(u64) -> Value>,
    /// The item that a failure must name as the worst.
    pub faulty_item: Option<&'static str>,
    /// How many seeds the test suite can afford.
    #[cfg_attr(not(test), expect(dead_code))]
    pub quick_seeds: u64,
}

#[derive(Clone, Copy)]
pub struct Target {
    /// The least share of seeds that must fail; `None` for a correct subject, which must fail on
    /// at most 1% and pass on at least 98%.
    caught: Option<f64>,
    most_median_runs: Option<u64>,
}

const CORRECT: Target = Target { caught: None, most_median_runs: None };
const FAULTY: Target = Target { caught: Some(0.95), most_median_runs: None };
const PLAINLY_FAULTY: Target = Target { caught: Some(0.99), most_median_runs: None };

impl Target {
    const fn within(self, runs: u64) -> Self {
        Self { most_median_runs: Some(runs), ..self }
    }

    pub fn is_met(self, rates: &Rates) -> bool {
        let at_least = |count, share| {
            binomial_test(count, rates.seeds, share, Alternative::Less) > SAMPLING_LEVEL
        };
        let right = match self.caught {
            Some(share) => at_least(rates.failed, share),
            None => at_least(rates.seeds - rates.failed, 0.99) && at_least(rates.passed, 0.98),
        };
        right && self.most_median_runs.is_none_or(|most| rates.median_runs <= most)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.caught {
            Some(share) => write!(f, "fails ≥ {:.0}%", 100.0 * share)?,
            None => write!(f, "fails ≤ 1%, passes ≥ 98%")?,
        }
        self.most_median_runs.map_or(Ok(()), |runs| write!(f, ", ≤ {runs} runs"))
    }
}

const FAIR: &str = "ACC Probability over runs [ Output == 1 ] == 0.5";
const THREE_COINS: &str =
    "PARAM coins = 10, 100, 1000; ACC Expectation over runs [ Output ] == coins / 2";
const FORTY_COINS: &str =
    "PARAM coins = 25 to 1000 step 25; ACC Expectation over runs [ Output ] == coins / 2";
const MEAN_ONE: &str = "ACC Expectation over runs [ Output ] == 1";
const RARE: &str = "ACC Probability over runs [ Output == 1 ] <= 0.01";
const BLOOM: &str = "ACC Probability over x in Input [ x in Output ] <= 0.01";
const RESERVOIR: &str = "ACC forall x in Input : Probability over runs [ x in Output ] == 0.1";
const LSH: &str = "
    Input list of (vector of real); Output list of (pair of real);
    DEF dot2(a, b) = a[0] * b[0] + a[1] * b[1];
    DEF turn(a, b) = acos(max(-1, min(1, dot2(a, b) / sqrt(dot2(a, a) * dot2(b, b)))));
    ACC forall i in indices(Input), j in indices(Input) :
        Probability over runs [ [i, j] in Output ] == 1 - (1 - (1 - turn(Input[i], Input[j]) / pi)^2)^2";

pub fn all() -> Vec<Row> {
    let row = |name, subject, spec, target| Row {
        name,
        subject,
        spec,
        target,
        input: None,
        faulty_item: None,
        quick_seeds: 200,
    };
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
