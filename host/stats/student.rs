//! Student's t-tests and interval. All assume that the sample mean is close to normal.

use statrs::function::beta::checked_beta_reg;

use super::{Alternative, bisect};

/// The p-value of the one-sample t-test that the true mean is `expected`.
///
/// `variance` is the unbiased sample variance. When it is zero the mean is taken as exact, and the
/// result is 0 or 1. Fewer than two samples give 1.
pub fn t_test(
    count: u64,
    mean: f64,
    variance: f64,
    expected: f64,
    alternative: Alternative,
) -> f64 {
    if count < 2 {
        return 1.0;
    }
    p_value(mean - expected, variance / count as f64, (count - 1) as f64, alternative)
}

/// The two-sided p-value of Welch's test that two independent samples, each given as
/// `(count, mean, variance)`, have the same true mean. Edge cases are those of [`t_test`].
pub fn welch_test(a: (u64, f64, f64), b: (u64, f64, f64)) -> f64 {
    if a.0 < 2 || b.0 < 2 {
        return 1.0;
    }
    let (of_a, of_b) = (a.2 / a.0 as f64, b.2 / b.0 as f64);
    let total = of_a + of_b;
    let part = |variance: f64, count: u64| (variance / total).powi(2) / (count - 1) as f64;
    let freedom = (part(of_a, a.0) + part(of_b, b.0)).recip();
    p_value(a.1 - b.1, total, freedom, Alternative::TwoSided)
}

/// Student's interval for the true mean. It is unbounded for fewer than two samples.
pub fn t_interval(count: u64, mean: f64, variance: f64, confidence: f64) -> (f64, f64) {
    if count < 2 {
        return (f64::NEG_INFINITY, f64::INFINITY);
    }
    let critical = critical_value((1.0 - confidence) / 2.0, (count - 1) as f64);
    let margin = critical * (variance / count as f64).sqrt();
    (mean - margin, mean + margin)
}

/// The value that a t variable exceeds with probability `tail`.
fn critical_value(tail: f64, freedom: f64) -> f64 {
    if tail > 0.5 {
        return -critical_value(1.0 - tail, freedom);
    }
    bisect(0.0, f64::MAX, |t| upper_tail(t, freedom) <= tail)
}

fn p_value(gap: f64, variance_of_gap: f64, freedom: f64, alternative: Alternative) -> f64 {
    let (excess, sides) = match alternative {
        Alternative::Less => (-gap, 1.0),
        Alternative::Greater => (gap, 1.0),
        Alternative::TwoSided => (gap.abs(), 2.0),
    };
    if variance_of_gap <= 0.0 && !gap.is_nan() {
        return f64::from(excess <= 0.0);
    }
    sides * upper_tail(excess / variance_of_gap.sqrt(), freedom)
}

fn upper_tail(t: f64, freedom: f64) -> f64 {
    let beta = |a, b, x| checked_beta_reg(a, b, x).unwrap_or(f64::NAN);
    let square = t * t;
    // The two forms are equal. Each keeps its digits where the other rounds its argument to 1.
    let both_tails = if square < 1.0 {
        1.0 - beta(0.5, freedom / 2.0, square / (freedom + square))
    } else {
        beta(freedom / 2.0, 0.5, freedom / (freedom + square))
    };
    if t > 0.0 { both_tails / 2.0 } else { 1.0 - both_tails / 2.0 }
}
