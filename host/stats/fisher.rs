//! Fisher's method.

use statrs::function::gamma::checked_gamma_ur;

/// One p-value from several, by Fisher's method: -2 Σ ln p is χ² with two degrees of freedom for
/// each. Assumes that the tests are independent. No p-values at all give 1.
pub fn fisher_combine(p_values: impl IntoIterator<Item = f64>) -> f64 {
    // Kahan's summation: a `forall` may bring a million p-values.
    let (mut count, mut surprise, mut lost) = (0.0, 0.0_f64, 0.0);
    for p in p_values {
        let term = lost - p.ln();
        let sum = surprise + term;
        lost = if sum.is_finite() { term - (sum - surprise) } else { 0.0 };
        (count, surprise) = (count + 1.0, sum);
    }
    if surprise <= 0.0 {
        1.0
    } else if surprise == f64::INFINITY {
        0.0
    } else {
        checked_gamma_ur(count, surprise).unwrap_or(f64::NAN)
    }
}
