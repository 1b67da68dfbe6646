//! A key's count, sum and mean, with confidence intervals.
//!
//! Weight each kept tuple by 1/rate. A coin or a halving leaves every expected weight as it was, so
//! weighted totals are martingales: they are unbiased, and their variance is the sum of the steps'.
//! Each step adds its own share to a [`Noise`], which assumes nothing of the order of the values.

use crate::job::Measured;
use crate::reservoir::Reservoir;

/// The normal quantile of a two-sided 95% interval.
const Z: f64 = 1.959_963_984_540_054;

/// The moments of some numbers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Summary {
    pub count: usize,
    pub sum: f64,
    pub mean: f64,
    /// The sum of squared deviations from the mean.
    pub squares: f64,
}

impl Summary {
    pub fn of(values: impl ExactSizeIterator<Item = f64> + Clone) -> Self {
        let (count, sum) = (values.len(), values.clone().sum::<f64>());
        let mean = sum / count.max(1) as f64;
        Self { count, sum, mean, squares: values.map(|value| (value - mean).powi(2)).sum() }
    }
}

/// The variance of the weighted total of (value − x), which is `weight·(centre − x)² + spread`.
/// Unlike raw moments, this form keeps its precision for values far from zero.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Noise {
    weight: f64,
    centre: f64,
    spread: f64,
}

impl Noise {
    /// Horvitz and Thompson's term for a tuple that was taken with chance `rate`.
    #[inline]
    pub fn of_coin(rate: f64, value: f64) -> Self {
        Self { weight: (1.0 - rate) / (rate * rate), centre: value, spread: 0.0 }
    }

    /// Halving m tuples moves each weight by ±1/rate. Two of the signs have a correlation of
    /// −1/(m − 1) if m is even, and −1/m if it is odd.
    pub fn of_halving(rate: f64, before: Summary) -> Self {
        let (odd, scale) = (before.count % 2, 1.0 / (rate * rate));
        let correlation = 1.0 / ((before.count + odd).max(2) - 1) as f64;
        let spread = scale * (1.0 + correlation) * before.squares;
        Self { weight: scale * odd as f64, centre: before.mean, spread }
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        self.spread += other.spread;
        if other.weight > 0.0 {
            let (gap, share) =
                (other.centre - self.centre, other.weight / (self.weight + other.weight));
            self.spread += gap * gap * self.weight * share;
            self.centre += gap * share;
            self.weight += other.weight;
        }
    }

    fn variance_about(self, x: f64) -> f64 {
        self.weight * (self.centre - x).powi(2) + self.spread
    }
}

/// An estimate, and the low and the high end of its 95% interval.
pub type Interval = [f64; 3];

/// What a sample says of all the tuples of its key.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimates {
    /// How many there are.
    pub count: Interval,
    /// The sum of their values.
    pub sum: Interval,
    /// The mean of their values: a ratio, whose variance is taken to first order.
    pub mean: Interval,
}

impl Estimates {
    /// The estimates from a reservoir that is not empty.
    pub fn of<V: Measured>(reservoir: &Reservoir<V>) -> Self {
        let (sample, rate, mut noise) = (reservoir.summary(), reservoir.rate, reservoir.noise);
        if rate < 1.0 {
            // Tuples may have been dropped though no coin has yet taken one. As in Wilson's
            // interval, z² more of them keep the interval from collapsing.
            let weight = Z * Z * Noise::of_coin(rate, 0.0).weight;
            let variance = match sample.count {
                1 => f64::INFINITY,
                count => sample.squares / (count - 1) as f64,
            };
            noise.add(Noise { weight, centre: sample.mean, spread: weight * variance });
        }
        let interval = |estimate: f64, variance: f64| {
            let margin = Z * variance.sqrt();
            [estimate, estimate - margin, estimate + margin]
        };
        let [count, low, high] = interval(sample.count as f64 / rate, noise.weight);
        Self {
            count: [count, low.max(sample.count as f64), high],
            sum: interval(sample.sum / rate, noise.variance_about(0.0)),
            mean: interval(sample.mean, noise.variance_about(sample.mean) / (count * count)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variance_of_a_halving_is_that_over_all_its_outcomes() {
        for values in [&[3.0][..], &[1.0, 4.0], &[1.0, 4.0, 9.0], &[2.0, 3.0, 5.0, 7.0, 11.0, 13.0]]
        {
            let (rate, x) = (0.25, 1.5);
            let is_half = |kept: &u32| (2 * kept.count_ones() as usize).abs_diff(values.len()) < 2;
            let change = |kept: u32| {
                let sign = |at: usize| if kept >> at & 1 == 1 { 1.0 } else { -1.0 };
                (0..values.len()).map(|at| sign(at) * (values[at] - x) / rate).sum::<f64>()
            };
            let changes: Vec<_> = (0..1 << values.len()).filter(is_half).map(change).collect();
            let exact = changes.iter().map(|it| it * it).sum::<f64>() / changes.len() as f64;
            let noise = Noise::of_halving(rate, Summary::of(values.iter().copied()));
            assert!((noise.variance_about(x) / exact - 1.0).abs() < 1e-12, "{values:?}");
        }
    }

    #[test]
    fn values_far_from_zero_keep_their_variance() {
        let mut noise = Noise::default();
        [1e12 - 1.0, 1e12 + 1.0].into_iter().for_each(|it| noise.add(Noise::of_coin(0.5, it)));
        assert_eq!(noise.variance_about(1e12), 4.0);
    }
}
