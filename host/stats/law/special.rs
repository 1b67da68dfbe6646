//! The incomplete gamma and beta functions, where those of statrs do not reach.

use std::f64::consts::TAU;

use statrs::function::beta::ln_beta;
use statrs::function::gamma::{checked_gamma_lr, ln_gamma};

use crate::stats::normal::upper_tail;

/// From this shape on, the series of statrs is slow and loses digits, and Temme's is within 1e-11.
const LARGE_SHAPE: f64 = 1e4;

/// From these degrees of freedom on, the first correction to the normal law is within 1e-10.
const LARGE_FREEDOM: f64 = 1e5;

pub(super) fn normal(z: f64) -> f64 {
    upper_tail(-z)
}

pub(super) fn normal_density(z: f64) -> f64 {
    (-z * z / 2.0).exp() / TAU.sqrt()
}

/// The distribution function of the gamma law of scale 1.
pub(super) fn gamma(shape: f64, x: f64) -> f64 {
    match x {
        f64::INFINITY => 1.0,
        // statrs takes so small a value for 0, although a small shape puts much of its mass there.
        _ if x < 1e-12 => (shape * x.ln() - ln_gamma(shape + 1.0)).exp(),
        _ if shape < LARGE_SHAPE => checked_gamma_lr(shape, x).unwrap_or(f64::NAN),
        _ => gamma_of_large_shape(shape, x),
    }
}

/// Temme's uniform expansion (DLMF 8.12), with its coefficients as power series in η.
fn gamma_of_large_shape(shape: f64, x: f64) -> f64 {
    let excess = (x - shape) / shape;
    if excess.abs() > 0.2 {
        return f64::from(excess > 0.0);
    }
    // This is 2 (e - ln(1 + e)) / e², which the direct formula would lose to cancellation.
    let ratio = (0..24).rev().fold(0.0, |sum, k| 2.0 / f64::from(k + 2) - excess * sum);
    let eta = excess * ratio.sqrt();
    let first = -1.0 / 3.0 + eta * (1.0 / 12.0 + eta * (-2.0 / 135.0 + eta / 864.0));
    let second = -1.0 / 540.0 - eta / 288.0;
    let z = eta * shape.sqrt();
    normal(z) - normal_density(z) / shape.sqrt() * (first + second / shape)
}

/// The distribution function of the beta law at `x`, where `rest` is 1 - `x` to full precision.
///
/// It is the continued fraction of DLMF 8.17.22, by Lentz's method. That of statrs stops after 140
/// terms, converged or not.
pub(super) fn beta(a: f64, b: f64, x: f64, rest: f64) -> f64 {
    let ln = |x: f64, rest: f64| if x < 0.5 { x.ln() } else { (-rest).ln_1p() };
    let front = (a * ln(x, rest) + b * ln(rest, x) - ln_beta(a, b)).exp();
    if x < (a + 1.0) / (a + b + 2.0) {
        front / (a * beta_fraction(a, b, x))
    } else {
        1.0 - front / (b * beta_fraction(b, a, rest))
    }
}

fn beta_fraction(a: f64, b: f64, x: f64) -> f64 {
    let nonzero = |value: f64| if value.abs() < 1e-300 { 1e-300 } else { value };
    let (mut fraction, mut upper, mut lower) = (1.0, 1.0, 0.0);
    for m in (0..10_000).map(f64::from) {
        let odd = -(a + m) * (a + b + m) * x / ((a + 2.0 * m) * (a + 2.0 * m + 1.0));
        let even = (m + 1.0) * (b - m - 1.0) * x / ((a + 2.0 * m + 1.0) * (a + 2.0 * m + 2.0));
        let before = fraction;
        for term in [odd, even] {
            lower = 1.0 / nonzero(1.0 + term * lower);
            upper = nonzero(1.0 + term / upper);
            fraction *= upper * lower;
        }
        if (fraction / before - 1.0).abs() < 1e-14 {
            return fraction;
        }
    }
    f64::NAN
}

/// The distribution function of Student's t.
pub(super) fn student(freedom: f64, t: f64) -> f64 {
    if t.abs() > 1e150 {
        return f64::from(t > 0.0);
    }
    if freedom >= LARGE_FREEDOM {
        return normal(t) - normal_density(t) * t * (t * t + 1.0) / (4.0 * freedom);
    }
    let sum = freedom + t * t;
    let tail = beta(freedom / 2.0, 0.5, freedom / sum, t * t / sum) / 2.0;
    if t < 0.0 { tail } else { 1.0 - tail }
}
