//! The exact binomial test and its interval.

use statrs::function::factorial::ln_binomial;

use super::{Alternative, bisect, first};

/// The p-value of the exact binomial test that independent trials succeed with probability `p`.
///
/// The two-sided value adds up every outcome no likelier than the observed one, as
/// `scipy.stats.binomtest` does. `p` is clamped to `0..=1`. Takes O(√trials) steps at most.
pub fn binomial_test(successes: u64, trials: u64, p: f64, alternative: Alternative) -> f64 {
    if p.is_nan() || successes > trials {
        return f64::NAN;
    }
    if p <= 0.0 || p >= 1.0 {
        let certain = if p <= 0.0 { 0 } else { trials };
        return f64::from(match alternative {
            Alternative::Less => successes >= certain,
            Alternative::Greater => successes <= certain,
            Alternative::TwoSided => successes == certain,
        });
    }
    let law = Binomial::new(trials, p);
    match alternative {
        Alternative::Less => law.at_most(successes),
        Alternative::Greater => law.at_least(successes),
        Alternative::TwoSided if successes as f64 <= law.mean => law.no_likelier(successes),
        Alternative::TwoSided => law.of_failures().no_likelier(trials - successes),
    }
}

/// The exact interval of Clopper and Pearson for the success probability of independent trials.
pub fn clopper_pearson(successes: u64, trials: u64, confidence: f64) -> (f64, f64) {
    let tail = (1.0 - confidence) / 2.0;
    let low =
        bisect(0.0, 1.0, |p| binomial_test(successes, trials, p, Alternative::Greater) >= tail);
    let high = bisect(0.0, 1.0, |p| binomial_test(successes, trials, p, Alternative::Less) <= tail);
    (low, high)
}

/// The least and the most successes that leave no more than `tail` of the probability beyond each.
pub fn binomial_range(trials: u64, p: f64, tail: f64) -> (u64, u64) {
    let low = first(0, trials, |k| binomial_test(k, trials, p, Alternative::Less) > tail);
    let high = first(0, trials, |k| binomial_test(k + 1, trials, p, Alternative::Greater) <= tail);
    (low, high)
}

/// A binomial distribution. Its tails are summed term by term, because the incomplete beta
/// function of statrs stops short of converging at a million trials.
#[derive(Clone, Copy)]
struct Binomial {
    trials: u64,
    ln_success: f64,
    ln_failure: f64,
    mean: f64,
}

impl Binomial {
    fn new(trials: u64, p: f64) -> Self {
        Self { trials, ln_success: p.ln(), ln_failure: (-p).ln_1p(), mean: trials as f64 * p }
    }

    fn of_failures(self) -> Self {
        Self {
            trials: self.trials,
            ln_success: self.ln_failure,
            ln_failure: self.ln_success,
            mean: self.trials as f64 - self.mean,
        }
    }

    fn ln_mass(self, k: u64) -> f64 {
        ln_binomial(self.trials, k)
            + k as f64 * self.ln_success
            + (self.trials - k) as f64 * self.ln_failure
    }

    fn at_most(self, k: u64) -> f64 {
        if k >= self.trials {
            1.0
        } else if k as f64 <= self.mean {
            self.sum_down_from(k)
        } else {
            1.0 - self.of_failures().sum_down_from(self.trials - k - 1)
        }
    }

    fn at_least(self, k: u64) -> f64 {
        self.trials.checked_sub(k).map_or(0.0, |failures| self.of_failures().at_most(failures))
    }

    /// The mass of `0..=k`, for a `k` at or below the mean, where the terms shrink.
    fn sum_down_from(self, k: u64) -> f64 {
        let odds = (self.ln_failure - self.ln_success).exp();
        let (mut sum, mut term) = (1.0, 1.0);
        for i in (1..=k).rev() {
            term *= odds * i as f64 / (self.trials - i + 1) as f64;
            sum += term;
            if term < sum * f64::EPSILON {
                break;
            }
        }
        (self.ln_mass(k) + sum.ln()).exp().min(1.0)
    }

    /// The mass of all outcomes no likelier than `k`, which is at or below the mean.
    fn no_likelier(self, k: u64) -> f64 {
        // Outcomes that are equally likely must not be told apart by rounding.
        let level = self.ln_mass(k) + 1e-7;
        let above_mean = self.mean.ceil() as u64;
        let other = first(above_mean, self.trials.saturating_add(1), |i| self.ln_mass(i) <= level);
        (self.at_most(k) + self.at_least(other)).min(1.0)
    }
}
