//! Unbiased estimators with heavy tails. Each is divided by its exact value, so its mean is 1.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_distr::{Distribution, Geometric};

use crate::subjects::{Rng, normal};

type Estimator = fn(&mut Rng) -> f64;

pub const ALL: [(&str, Estimator); 12] = [
    ("Morris counter, 1,000 events", morris),
    ("Knuth's count of the solutions of 10 queens", queens),
    ("Rosenbluth's count of self-avoiding walks of 20 steps", self_avoiding_walks),
    ("Godsil and Gutman's permanent, 7 × 7", permanent),
    ("Distinct count from the 3 least hashes", least_hashes),
    ("Priority sample of 2 from 30 weights", priority_sample),
    ("Alon, Matias and Szegedy's third moment, one sample", third_moment),
    ("Triangles of a complete graph of 7, from a tenth of its edges", triangles),
    ("Russian roulette sum of a geometric series", roulette),
    ("Critical branching process, 30 generations", branching),
    ("Monte Carlo integral of 1/√x", singular_integral),
    ("Importance sampling from too narrow a normal", narrow_proposal),
];

/// Uniform in (0, 1].
fn uniform(rng: &mut Rng) -> f64 {
    1.0 - rng.random::<f64>()
}

/// A call at 160 on a share at 100, with a volatility of 0.2. The price is Black and Scholes's.
pub fn far_option(rng: &mut Rng) -> f64 {
    (100.0 * (0.2 * normal(rng) - 0.02).exp() - 160.0).max(0.0) / 0.079_597_547_965_557
}

fn morris(rng: &mut Rng) -> f64 {
    let (mut events, mut scale) = (0, 1.0);
    loop {
        events += 1 + Geometric::new(1.0 / scale).expect("the chance is in (0, 1]").sample(rng);
        if events > 1000 {
            return (scale - 1.0) / 1000.0;
        }
        scale *= 2.0;
    }
}

/// There are 724 (OEIS A000170).
fn queens(rng: &mut Rng) -> f64 {
    let (mut columns, mut rising, mut falling, mut weight) = (0u32, 0u32, 0u32, 1.0);
    for _ in 0..10 {
        let mut free = !(columns | rising | falling) & 0x3ff;
        if free == 0 {
            return 0.0;
        }
        weight *= f64::from(free.count_ones());
        (0..rng.random_range(0..free.count_ones())).for_each(|_| free &= free - 1);
        let queen = 1 << free.trailing_zeros();
        (columns, rising, falling) =
            (columns | queen, (rising | queen) << 1, (falling | queen) >> 1);
    }
    weight / 724.0
}

/// There are 897,697,164 on the square lattice (OEIS A001411).
fn self_avoiding_walks(rng: &mut Rng) -> f64 {
    const ROW: i32 = 64;
    let (mut path, mut weight) = (vec![0], 1.0);
    for step in 0..20 {
        let mut free = vec![1, -1, ROW, -ROW];
        free.retain(|way| !path.contains(&(path[step] + way)));
        let Some(way) = free.choose(rng) else { return 0.0 };
        weight *= free.len() as f64;
        path.push(path[step] + way);
    }
    weight / 897_697_164.0
}

/// The squared determinant of random signs. The permanent of a matrix of ones is 7!.
fn permanent(rng: &mut Rng) -> f64 {
    let sign = |rng: &mut Rng| if rng.random() { 1.0 } else { -1.0 };
    let mut rows: [[f64; 7]; 7] = std::array::from_fn(|_| std::array::from_fn(|_| sign(rng)));
    let mut determinant = 1.0;
    for at in 0..7 {
        let Some(pivot) = (at..7).find(|&row| rows[row][at].abs() > 1e-9) else { return 0.0 };
        rows.swap(at, pivot);
        let top = rows[at];
        determinant *= top[at];
        for row in &mut rows[at + 1..] {
            let factor = row[at] / top[at];
            row.iter_mut().zip(top).for_each(|(cell, above)| *cell -= factor * above);
        }
    }
    determinant * determinant / 5040.0
}

/// (k − 1) over the k-th least of 1,000 uniform hashes, which are drawn in order.
fn least_hashes(rng: &mut Rng) -> f64 {
    let above: f64 = (0..3).map(|taken| uniform(rng).powf(1.0 / f64::from(1000 - taken))).product();
    2.0 / (1.0 - above) / 1000.0
}

/// Duffield, Lund and Thorup's estimate of the sum of the weights 1 to 30, which is 465.
fn priority_sample(rng: &mut Rng) -> f64 {
    let mut items: Vec<_> = (1..=30).map(f64::from).map(|it| (it / uniform(rng), it)).collect();
    let (kept, &mut (threshold, _), _) =
        items.select_nth_unstable_by(2, |a, b| b.0.total_cmp(&a.0));
    kept.iter().map(|&(_, weight)| weight.max(threshold)).sum::<f64>() / 465.0
}

/// The stream has one key 100 times, and 9,900 keys once.
fn third_moment(rng: &mut Rng) -> f64 {
    let place = rng.random_range(0..10_000);
    let later = f64::from(if place < 100 { 100 - place } else { 1 });
    10_000.0 * (later.powi(3) - (later - 1.0).powi(3)) / (100f64.powi(3) + 9900.0)
}

/// The graph has 35 triangles, and each survives with a chance of 0.001.
fn triangles(rng: &mut Rng) -> f64 {
    let later: [u8; 7] = std::array::from_fn(|from| {
        (from + 1..7).fold(0, |edges, to| edges | u8::from(rng.random_bool(0.1)) << to)
    });
    let through = |edges: u8| {
        (0..7)
            .filter(move |to| edges >> to & 1 == 1)
            .map(move |to| (edges & later[to]).count_ones())
    };
    f64::from(later.into_iter().flat_map(through).sum::<u32>()) / 0.001 / 35.0
}

/// The sum of the powers of 0.75 is 4. Each further term is taken on a coin's toss.
fn roulette(rng: &mut Rng) -> f64 {
    (0..=rng.random::<u64>().trailing_zeros()).map(|term| 1.5f64.powf(term.into())).sum::<f64>()
        / 4.0
}

/// Each member has no child or two, so the mean size stays 1.
fn branching(rng: &mut Rng) -> f64 {
    (0..30).fold(1, |size, _| 2 * (0..size).filter(|_| rng.random()).count()) as f64
}

/// From 0 to 1, where it is 2.
fn singular_integral(rng: &mut Rng) -> f64 {
    uniform(rng).sqrt().recip() / 2.0
}

/// The weight of a standard normal, for a draw with a deviation of 0.7.
fn narrow_proposal(rng: &mut Rng) -> f64 {
    0.7 * (normal(rng).powi(2) * (1.0 - 0.7 * 0.7) / 2.0).exp()
}
