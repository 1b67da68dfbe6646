//! The fixed sample sizes of section IV-C of the AxProf paper, as printed and as AxProf uses them.
//!
//! `alpha` is the chance of a false alarm, and `beta` the chance of missing the stated departure.

use super::normal_quantile;

/// The success rates that the paper's per-run check tells apart.
const PER_RUN_RATES: (f64, f64) = (0.999, 0.99);

/// Runs that must all succeed to tell a success rate `high` from `low`:
/// (ln β − ln α) / (ln H − ln L), and at least one. The paper's settings give 154.
fn sprt(alpha: f64, beta: f64, high: f64, low: f64) -> u64 {
    whole((beta / alpha).ln() / (high / low).ln())
}

/// [`binomial_trials`] plus the continuity correction 1/δ that AxProf adds: 204 at its defaults.
pub fn axprof_binomial(alpha: f64, beta: f64, delta: f64, two_sided: bool) -> u64 {
    whole(binomial_trials(alpha, beta, delta, two_sided) + delta.recip())
}

/// AxProf gives its t-tests the binomial test's sample size: 204 at its defaults. An `effect` in
/// standard deviations is half as large a difference in probability at 1/2.
pub fn axprof_t_test(alpha: f64, beta: f64, effect: f64, two_sided: bool) -> u64 {
    axprof_binomial(alpha, beta, effect / 2.0, two_sided)
}

/// Runs of a per-run check. AxProf has the constant 320 and no formula that yields it. Wald's
/// boundary ln((1 − β/2) / α) / ln(0.999 / 0.99) is our reconstruction: it gives 320 at AxProf's
/// defaults, and carries the figure over to other error rates.
pub fn axprof_per_run(alpha: f64, beta: f64) -> u64 {
    sprt(alpha, 1.0 - beta / 2.0, PER_RUN_RATES.0, PER_RUN_RATES.1)
}

/// Trials for a binomial test to detect a probability `delta` away from 1/2, the hardest case:
/// ((z_sig √(p₀(1 − p₀)) + z_β √(pₐ(1 − pₐ))) / δ)². The paper's settings give 194.
fn binomial_trials(alpha: f64, beta: f64, delta: f64, two_sided: bool) -> f64 {
    let shifted = (0.5 + delta).min(1.0);
    let under_null = -normal_quantile(per_side(alpha, two_sided)) * 0.5;
    let under_shift = -normal_quantile(beta) * (shifted * (1.0 - shifted)).sqrt();
    ((under_null + under_shift) / delta).powi(2)
}

fn per_side(alpha: f64, two_sided: bool) -> f64 {
    if two_sided { alpha / 2.0 } else { alpha }
}

fn whole(count: f64) -> u64 {
    (count.ceil() as u64).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_formulas_give_the_papers_sizes() {
        assert_eq!(whole(binomial_trials(0.05, 0.2, 0.1, true)), 194);
        assert_eq!(sprt(0.05, 0.2, 0.999, 0.99), 154);
    }

    #[test]
    fn axprof_sizes_match_its_defaults() {
        assert_eq!(axprof_binomial(0.05, 0.2, 0.1, true), 204);
        assert_eq!(axprof_t_test(0.05, 0.2, 0.2, true), 204);
        assert_eq!(axprof_per_run(0.05, 0.2), 320);
    }
}
