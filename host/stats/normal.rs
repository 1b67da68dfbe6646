//! The standard normal distribution.

use std::f64::consts::SQRT_2;

use statrs::function::erf::{erfc, erfc_inv};

/// The value below which a standard normal variable falls with probability `p`.
///
/// For an upper tail `q` near zero, `-normal_quantile(q)` keeps the digits that `1 - q` loses.
pub fn normal_quantile(p: f64) -> f64 {
    if (0.0..=1.0).contains(&p) { -SQRT_2 * erfc_inv(2.0 * p) } else { f64::NAN }
}

/// The chance that a standard normal variable exceeds `z`.
pub(super) fn upper_tail(z: f64) -> f64 {
    0.5 * erfc(z / SQRT_2)
}
