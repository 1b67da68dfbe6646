//! Ideal implementations, whose outputs have a known distribution.

use axprof_host::profile::Plugin;
use axprof_host::value::{List, Numbers, Packing, Params, Rows, Value};
pub use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::index;
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution, Exp1, Gamma, StandardNormal};

pub const ITEMS: usize = 1000;
pub const STARVED_ITEM: i64 = 417;
const RESERVOIR: usize = 100;
const POINTS: usize = 40;

/// The fuel of a run that draws a few random numbers, and of one that takes half a millisecond.
/// The budget buys some 50,000 runs of the first and 4,500 of the second.
pub const CHEAP: u64 = 5000;
pub const COSTLY: u64 = 2_000_000;

fn subject(run: impl Fn(&Value, &Params, &mut Rng) -> Value + Send + Sync + 'static) -> Plugin {
    Plugin::simulated(CHEAP, move |input, params, seed| {
        run(input, params, &mut Rng::seed_from_u64(seed))
    })
}

/// A subject that returns one `draw` for this much `fuel`.
pub fn drawing(fuel: u64, draw: impl Fn(&mut Rng) -> f64 + Send + Sync + 'static) -> Plugin {
    Plugin::simulated(fuel, move |_, _, seed| draw(&mut Rng::seed_from_u64(seed)).into())
}

pub fn normal(rng: &mut Rng) -> f64 {
    rng.sample(StandardNormal)
}

/// The order of three items, as a number in base 3, after each has been swapped with any of them.
pub fn naive_shuffle(rng: &mut Rng) -> f64 {
    let mut items = [0, 1, 2];
    (0..3).for_each(|place| items.swap(place, rng.random_range(0..3)));
    items.iter().fold(0.0, |number, &item| 3.0 * number + f64::from(item))
}

fn integers(items: impl IntoIterator<Item = usize>) -> Value {
    List::from(Numbers::Ints(items.into_iter().map(|item| item as i64).collect())).into()
}

fn pairs(cells: Numbers) -> Value {
    let ends = (1..=cells.as_slice().len() as u32 / 2).map(|row| 2 * row).collect();
    List::from(Rows::new(cells, ends).expect("the cells come in twos")).into()
}

fn binomial(trials: u64, chance: f64, rng: &mut Rng) -> u64 {
    Binomial::new(trials, chance).expect("the chance is within [0, 1]").sample(rng)
}

/// The number of heads in `coins` flips, or in one.
pub fn coin(chance: f64) -> Plugin {
    subject(move |_, params, rng| {
        let coins = params.get("coins").and_then(|coins| coins.to_f64()).unwrap_or(1.0);
        binomial(coins as u64, chance, rng).into()
    })
}

/// Mean 1 and standard deviation 1.
pub fn exponential() -> Plugin {
    subject(|_, _, rng| rng.sample::<f64, _>(Exp1).into())
}

/// `base` with normal `noise`, and `jump` more in one run of 20.
pub fn rarely_large(base: f64, noise: f64, jump: f64) -> Plugin {
    subject(move |_, _, rng| {
        let jump = if rng.random_bool(0.05) { jump } else { 0.0 };
        (base + noise * rng.sample::<f64, _>(StandardNormal) + jump).into()
    })
}

/// The whole numbers below [`ITEMS`].
pub fn items(_seed: u64) -> Value {
    integers(0..ITEMS)
}

/// The probes that a Bloom filter wrongly finds. Its rate has mean `rate`, and varies by a tenth
/// between runs, as the share of set bits does in a small filter; so the probes are dependent.
pub fn bloom(rate: f64) -> Plugin {
    let rates = Gamma::new(100.0, rate / 100.0).expect("the rate is positive");
    subject(move |_, _, rng| {
        let found = binomial(ITEMS as u64, rates.sample(rng), rng);
        integers(index::sample(rng, ITEMS, found as usize))
    })
}

pub fn reservoir() -> Plugin {
    subject(|_, _, rng| integers(index::sample(rng, ITEMS, RESERVOIR)))
}

/// Uniform over all items but [`STARVED_ITEM`].
pub fn starving_reservoir() -> Plugin {
    let skip = |item: usize| item + usize::from(item >= STARVED_ITEM as usize);
    subject(move |_, _, rng| {
        integers(index::sample(rng, ITEMS - 1, RESERVOIR).into_iter().map(skip))
    })
}

/// Keeps each even item with chance 0.115 and each odd one with 0.085.
pub fn lopsided_reservoir() -> Plugin {
    subject(|_, _, rng| {
        let even = rng.random_range(57..=58);
        let (evens, odds) =
            (index::sample(rng, ITEMS / 2, even), index::sample(rng, ITEMS / 2, RESERVOIR - even));
        integers(
            evens.into_iter().map(|half| 2 * half).chain(odds.into_iter().map(|half| 2 * half + 1)),
        )
    })
}

/// Points that are uniform in a square around the origin.
pub fn points(seed: u64) -> Value {
    let mut rng = Rng::seed_from_u64(seed);
    pairs(Numbers::Reals((0..2 * POINTS).map(|_| rng.random_range(-10.0..10.0)).collect()))
}

/// The pairs of points that share a bucket in either of two tables of two random hyperplanes.
pub fn hyperplane_lsh() -> Plugin {
    subject(|input, _, rng| {
        let Value::List(points) = input else { return List::default().into() };
        let Packing::Rows(points) = points.packing() else { return List::default().into() };
        let planes: [[f64; 2]; 4] =
            std::array::from_fn(|_| std::array::from_fn(|_| rng.sample(StandardNormal)));
        let signature = |point: usize| {
            let [x, y] = [0, 1].map(|axis| points.at(point).at(axis).to_f64());
            planes.iter().fold(0u8, |bits, [a, b]| bits << 1 | u8::from(a * x + b * y > 0.0))
        };
        let signatures: Vec<_> = (0..POINTS).map(signature).collect();
        let mut found = Vec::new();
        for (i, left) in (0..).zip(&signatures) {
            for (j, right) in (0..).zip(&signatures) {
                if (left ^ right) & 0b0011 == 0 || (left ^ right) & 0b1100 == 0 {
                    found.extend([i, j]);
                }
            }
        }
        pairs(Numbers::Ints(found))
    })
}

/// Its mean is as far off as that of the sampler in rand_distr 0.4.3.
pub fn low_hypergeometric(rng: &mut Rng) -> f64 {
    let take =
        |found: u32, drawn: u32| found + u32::from(rng.random_ratio(50 - found, 100 - drawn));
    f64::from((0..49).fold(0, take)) - f64::from(rng.random_bool(0.25))
}

/// 100 probes, each of which is 1 with a chance of one in a million.
pub fn rare_hits() -> Plugin {
    subject(|_, _, rng| {
        let hits = binomial(100, 1e-6, rng);
        integers((0..100).map(|probe| usize::from(probe < hits)))
    })
}
