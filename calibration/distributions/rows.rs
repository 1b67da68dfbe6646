//! A correct sampler of every law, from `rand` and `rand_distr` where they have one.
//!
//! Each law depends on `p`, a whole number from 1 to 40.

use axprof_host::value::{List, Value};
use rand::RngExt;
use rand::distr::weighted::WeightedIndex;
use rand::rngs::SmallRng;
use rand::seq::{SliceRandom, index};
use rand_distr::*;

pub struct Row {
    /// The right side of the claim. A second sample is drawn as the first is.
    pub law: &'static str,
    /// What sets the sampler apart, if the law has several.
    pub remark: &'static str,
    /// So many draws at this `p`.
    pub draws: fn(&mut SmallRng, usize, u64) -> List,
    /// About how many numbers one draw has.
    pub size: usize,
}

fn each<T: Into<Value>>(count: usize, mut draw: impl FnMut() -> T) -> List {
    (0..count).map(|_| draw().into()).collect()
}

fn of<T: Into<Value>, E: std::fmt::Debug>(
    rng: &mut SmallRng,
    count: usize,
    law: Result<impl Distribution<T>, E>,
) -> List {
    let law = law.expect("the parameters are valid");
    each(count, || law.sample(rng))
}

fn single<E: std::fmt::Debug>(
    rng: &mut SmallRng,
    count: usize,
    law: Result<impl Distribution<f32>, E>,
) -> List {
    of(rng, count, law.map(|law| law.map(f64::from)))
}

fn shuffled(rng: &mut SmallRng, items: impl Iterator<Item = u64>) -> List {
    let mut items: Vec<_> = items.map(Value::from).collect();
    items.shuffle(rng);
    items.into_iter().collect()
}

fn subset(rng: &mut SmallRng, items: u64, size: usize) -> List {
    index::sample(rng, items as usize, size).into_iter().map(Value::from).collect()
}

const SECOND_SAMPLE: &str = "Distribution over x in Reference [ x ]";

pub fn all() -> Vec<Row> {
    let row = |law, draws| Row { law, remark: "", draws, size: 1 };
    let in_32_bits = |law, draws| Row { remark: "32-bit floats", ..row(law, draws) };
    let of_size = |size, law, draws| Row { size, ..row(law, draws) };
    let paired = |remark, draws| Row { remark, size: 2, ..row(SECOND_SAMPLE, draws) };
    vec![
        row("Uniform(-1, p)", |r, n, p| of(r, n, Uniform::new(-1.0, p as f64))),
        in_32_bits("Uniform(0, p)", |r, n, p| single(r, n, Uniform::new(0.0, p as f32))),
        row("Normal(1, p)", |r, n, p| of(r, n, Normal::new(1.0, p as f64))),
        in_32_bits("Normal(1000 * p, 1)", |r, n, p| single(r, n, Normal::new(1e3 * p as f32, 1.0))),
        row("LogNormal(1, p / 8)", |r, n, p| of(r, n, LogNormal::new(1.0, p as f64 / 8.0))),
        row("Exponential(p)", |r, n, p| of(r, n, Exp::new(p as f64))),
        row("Gamma(p / 8, 3)", |r, n, p| of(r, n, Gamma::new(p as f64 / 8.0, 3.0))),
        in_32_bits("Gamma(p / 256, 1)", |r, n, p| single(r, n, Gamma::new(p as f32 / 256.0, 1.0))),
        row("Beta(p / 8, 0.1)", |r, n, p| of(r, n, Beta::new(p as f64 / 8.0, 0.1))),
        row("Laplace(0, p)", |r, n, p| {
            each(n, || p as f64 * (r.sample::<f64, _>(Exp1) - r.sample::<f64, _>(Exp1)))
        }),
        row("Cauchy(2, p)", |r, n, p| of(r, n, Cauchy::new(2.0, p as f64))),
        row("StudentT(p / 2)", |r, n, p| of(r, n, StudentT::new(p as f64 / 2.0))),
        row("ChiSquared(p)", |r, n, p| of(r, n, ChiSquared::new(p as f64))),
        row("Pareto(2, p / 8)", |r, n, p| of(r, n, Pareto::new(2.0, p as f64 / 8.0))),
        row("Weibull(2, p / 8)", |r, n, p| of(r, n, Weibull::new(2.0, p as f64 / 8.0))),
        row("Cdf(t: t^p)", |r, n, p| of(r, n, Beta::new(p as f64, 1.0))),
        row("Integers(1, p^5)", |r, n, p| of(r, n, Uniform::new_inclusive(1, p.pow(5)))),
        row("Bernoulli(p / 41)", |r, n, p| of(r, n, Bernoulli::new(p as f64 / 41.0))),
        row("Binomial(p^2, 0.3)", |r, n, p| of(r, n, Binomial::new(p * p, 0.3))),
        row("Poisson(p^2 / 2)", |r, n, p| of(r, n, Poisson::new((p * p) as f64 / 2.0))),
        row("Poisson(p * 1e9)", |r, n, p| of(r, n, Poisson::new(p as f64 * 1e9))),
        row("Geometric(1 / p)", |r, n, p| {
            of(r, n, Geometric::new(1.0 / p as f64).map(|law| law.map(|failures| failures + 1)))
        }),
        row("Hypergeometric(100, 50, 2 * p)", |r, n, p| {
            of(r, n, Hypergeometric::new(100, 50, 2 * p))
        }),
        row("Zipf(1000, p / 16)", |r, n, p| of(r, n, Zipf::new(1000.0, p as f64 / 16.0))),
        row("Pmf(k: (2 * k + 1) / p^2, 0, p - 1)", |r, n, p| {
            each(n, || r.random_range(0..p).max(r.random_range(0..p)))
        }),
        row("Weighted(range(p), range(p) + 1)", |r, n, p| of(r, n, WeightedIndex::new(1..=p))),
        of_size(5, "Permutations(range(p % 4 + 2))", |r, n, p| {
            each(n, || shuffled(r, 0..p % 4 + 2))
        }),
        of_size(12, "Permutations(floor(range(8 + p % 4) / 2))", |r, n, p| {
            each(n, || shuffled(r, (0..8 + p % 4).map(|item| item / 2)))
        }),
        of_size(3, "Subsets(range(3 + p^2), 3)", |r, n, p| each(n, || subset(r, 3 + p * p, 3))),
        paired("real numbers", |r, n, p| of(r, n, StudentT::new(p as f64))),
        paired("whole numbers", |r, n, p| of(r, n, Poisson::new(p as f64))),
        paired("texts", |r, n, p| {
            each(n, || Value::from(&*format!("#{}", r.random_range(0..p * p))))
        }),
    ]
}
