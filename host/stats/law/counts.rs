//! The laws of counts, at any size.

use super::Law;
use super::special::{normal, normal_density};

/// Up to this deviation a law is summed term by term. Above it, Edgeworth's series is within 1e-9.
const WIDEST_SUMMED: f64 = 5000.0;

/// The terms of Zipf's law that are summed before the formula of Euler and Maclaurin takes over.
const ZIPF_TERMS: usize = 256;

pub(super) fn binomial(n: f64, p: f64) -> Law<'static> {
    let (low, high) = (if p == 1.0 { n } else { 0.0 }, if p == 0.0 { 0.0 } else { n });
    let variance = n * p * (1.0 - p);
    let shape = Shape { low, high, mean: n * p, variance, third: variance * (1.0 - 2.0 * p) };
    shape.law(move |k| (n - k) * p / ((k + 1.0) * (1.0 - p)), move |k| (-n).mul_add(p, k))
}

pub(super) fn poisson(mean: f64) -> Law<'static> {
    let high = if mean == 0.0 { 0.0 } else { f64::INFINITY };
    let shape = Shape { low: 0.0, high, mean, variance: mean, third: mean };
    shape.law(move |k| mean / (k + 1.0), move |k| k - mean)
}

/// The successes among `draws` without replacement. All are whole, and none is above `population`.
pub fn hypergeometric(population: f64, successes: f64, draws: f64) -> Law<'static> {
    let (all, failures) = (population.max(1.0), population - successes);
    let mean = draws * successes / all;
    let variance = mean * (failures / all) * (all - draws) / (all - 1.0).max(1.0);
    let third = variance * (failures - successes) / all * (all - 2.0 * draws) / (all - 2.0);
    let (low, high) = ((draws - failures).max(0.0), draws.min(successes));
    let product = |left: f64, right: f64| left as i128 * right as i128;
    Shape { low, high, mean, variance, third }.law(
        move |k| (successes - k) * (draws - k) / ((k + 1.0) * (failures - draws + k + 1.0)),
        move |k| (product(k, all) - product(draws, successes)) as f64 / all,
    )
}

/// The support and the first three cumulants of a law with one peak and light tails.
struct Shape {
    low: f64,
    high: f64,
    mean: f64,
    variance: f64,
    third: f64,
}

impl Shape {
    /// `ratio(k)` is the probability of k + 1 over that of k, and `excess(k)` is k less the mean.
    fn law(
        self,
        ratio: impl Fn(f64) -> f64,
        excess: impl Fn(f64) -> f64 + Send + Sync + 'static,
    ) -> Law<'static> {
        let Self { low, high, mean, variance, third } = self;
        let deviation = variance.sqrt();
        if deviation > WIDEST_SUMMED {
            // Edgeworth's series to the term of the skew, taken halfway between whole numbers.
            return Law::whole(low, high, move |k| {
                let z = ((excess(k) + 0.5) / deviation).clamp(-40.0, 40.0);
                normal(z) - normal_density(z) * (z * z - 1.0) * third / (6.0 * variance * deviation)
            });
        }
        let (start, reach) = (mean.round().clamp(low, high), (8.0 * deviation + 30.0).ceil());
        let (first, last) = ((start - reach).max(low), (start + reach).min(high));
        let peak = (start - first) as usize;
        let mut weights = vec![1.0; (last - first) as usize + 1];
        for at in (0..peak).rev() {
            weights[at] = weights[at + 1] / ratio(first + at as f64);
        }
        for at in peak + 1..weights.len() {
            weights[at] = weights[at - 1] * ratio(first + (at - 1) as f64);
        }
        Law::whole(low, high, tabulated(first, &weights))
    }
}

/// The distribution function of the whole numbers from `first` on, in proportion to `weights`.
pub(super) fn tabulated(first: f64, weights: &[f64]) -> impl Fn(f64) -> f64 + use<> {
    let sums = running_sums(weights.iter().copied());
    let total = sums[sums.len() - 1];
    move |k| if k < first { 0.0 } else { sums.get((k - first) as usize).map_or(1.0, |s| s / total) }
}

fn running_sums(terms: impl Iterator<Item = f64>) -> Vec<f64> {
    let add = |sum: &mut f64, term| {
        *sum += term;
        Some(*sum)
    };
    terms.scan(0.0, add).collect()
}

/// The numbers from 1 to `keys`, where k has a probability in proportion to 1 / k^`skew`.
pub(super) fn zipf(keys: f64, skew: f64) -> Law<'static> {
    let sums = running_sums((1..=ZIPF_TERMS).map(|k| (k as f64).powf(-skew)));
    let sum_to = move |k: f64| {
        let start = ZIPF_TERMS as f64;
        if k <= start {
            return sums[k as usize - 1];
        }
        let (span, power) = ((k / start).ln(), 1.0 - skew);
        let growth = if power == 0.0 { span } else { (power * span).exp_m1() / power };
        let ends = |x: f64| x.powf(-skew) * (0.5 - skew / (12.0 * x));
        sums[ZIPF_TERMS - 1] + start.powf(power) * growth + ends(k) - ends(start)
    };
    let total = sum_to(keys);
    Law::whole(1.0, keys, move |k| sum_to(k) / total)
}
