//! Tests, intervals, regression and MIC, as pure functions of numbers.

mod binomial;
mod comparisons;
mod fisher;
pub mod fit;
pub mod growth;
pub mod law;
mod mic;
mod normal;
pub mod sample_size;
pub mod sequential;
mod student;
mod wilcoxon;

#[cfg(test)]
mod scipy_tests;

pub use binomial::{binomial_range, binomial_test, clopper_pearson};
pub use comparisons::{holm, two_shares_test};
pub use fisher::fisher_combine;
pub use mic::mic_permutation;
pub use normal::normal_quantile;
pub use student::{t_interval, t_test, welch_test};
pub use wilcoxon::wilcoxon_signed_rank;

/// The departure from the null hypothesis that a test looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alternative {
    /// The true value is below the hypothesized one.
    Less,
    /// The true value is above the hypothesized one.
    Greater,
    /// The true value differs from the hypothesized one.
    TwoSided,
}

/// The point of `low..=high` at which `reached` turns true, to the last bit. Both ends must be
/// non-negative: such floats are ordered as their bits, so 64 halvings serve a root of any size.
fn bisect(low: f64, high: f64, reached: impl Fn(f64) -> bool) -> f64 {
    f64::from_bits(first(low.to_bits(), high.to_bits(), |bits| reached(f64::from_bits(bits))))
}

/// The least of `low..high` for which the monotone `reached` holds, or `high` if there is none.
fn first(mut low: u64, mut high: u64, reached: impl Fn(u64) -> bool) -> u64 {
    while low < high {
        let middle = low + (high - low) / 2;
        if reached(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}
