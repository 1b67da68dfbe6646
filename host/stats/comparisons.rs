//! Comparing two samples, and making many comparisons at once.

use statrs::stats_tests::{Alternative, fishers_exact};

/// The p-value of Fisher's exact test that two sets of independent trials, each given as
/// `(successes, trials)`, succeed equally often: twice the smaller tail. Takes O(trials) steps.
pub fn two_shares_test(a: (u64, u64), b: (u64, u64)) -> f64 {
    let table = [a.0, a.1.saturating_sub(a.0), b.0, b.1.saturating_sub(b.0)];
    // The two-sided form in statrs overflows beyond about a thousand trials.
    let tail = |side| fishers_exact(&table, side).unwrap_or(1.0);
    (2.0 * tail(Alternative::Less).min(tail(Alternative::Greater))).min(1.0)
}

/// Which hypotheses Holm's step-down procedure rejects. However the tests depend on each other,
/// the chance of rejecting any true one is at most `alpha`.
pub fn holm(p_values: &[f64], alpha: f64) -> Vec<bool> {
    let mut order: Vec<_> = (0..p_values.len()).filter(|&at| !p_values[at].is_nan()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut rejected = vec![false; p_values.len()];
    for (rank, at) in order.into_iter().enumerate() {
        if p_values[at] > alpha / (p_values.len() - rank) as f64 {
            break;
        }
        rejected[at] = true;
    }
    rejected
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::binomial_range;

    #[test]
    fn the_tea_taster_gets_fishers_p_values() {
        // Of the 70 ways to pick four cups of eight, 1 has all four right and 16 have three.
        assert!((two_shares_test((4, 4), (0, 4)) - 2.0 / 70.0).abs() < 1e-12);
        assert!((two_shares_test((1, 4), (3, 4)) - 34.0 / 70.0).abs() < 1e-12);
    }

    #[test]
    fn large_samples_approach_the_normal_test() {
        // A gap of 1.96 standard errors, after the correction for continuity.
        assert!((two_shares_test((10_000, 20_000), (10_197, 20_000)) - 0.05).abs() < 1e-3);
    }

    #[test]
    fn holm_steps_down_and_stops_at_the_first_miss() {
        assert_eq!(holm(&[0.016, 0.04, 0.03, 0.005], 0.05), [true, false, false, true]);
        assert_eq!(holm(&[f64::NAN, 0.0], 0.05), [false, true]);
    }

    #[test]
    fn ten_fair_coins_leave_the_range_as_pascals_triangle_says() {
        // 11 of 1024 outcomes have fewer than 2 heads, and 56 have fewer than 3.
        assert_eq!(binomial_range(10, 0.5, 0.025), (2, 8));
        assert_eq!(binomial_range(10, 1.0, 0.025), (10, 10));
    }
}
