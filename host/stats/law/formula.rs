//! A law from a user's formula for its distribution function.
//!
//! A formula such as t² is meant for the stretch on which it rises from 0 to 1, and says nothing
//! sensible outside it. So the stretch is found first: a point at which the formula rises through one
//! half, and from there the two ends.

use super::{ACCURACY, Law, halfway};

/// A step back of this size is the formula's rounding, not a turn.
const NOISE: f64 = 1e-12;

impl<'a> Law<'a> {
    /// The law whose distribution function is `formula`, which gives NaN where it has no value.
    pub fn of_formula(formula: impl Fn(f64) -> f64 + Send + Sync + 'a) -> Result<Self, String> {
        let (below, above) = middle(&formula).ok_or(
            "the formula of `Cdf` was not seen to rise through 1/2; make it 0 below the least value \
             and 1 above the greatest, with `if`",
        )?;
        let low = end(|t| 1.0 - formula(-t), -below)
            .map_err(|reached| format!("the formula of `Cdf` falls only to {}", 1.0 - reached))?;
        let high = end(&formula, above)
            .map_err(|reached| format!("the formula of `Cdf` rises only to {reached}"))?;
        Ok(Self::real(-low, high, formula))
    }
}

/// Neighbouring floats between which `formula` rises through one half, as near to 0 as there are.
fn middle(formula: &impl Fn(f64) -> f64) -> Option<(f64, f64)> {
    let near = (-80..=160).map(|quarter| (f64::from(quarter) / 4.0).exp2());
    let far = (6..128).map(|step| f64::from(8 * step).exp2());
    let sizes: Vec<_> = [0.0].into_iter().chain(near).chain(far).collect();
    let positive = sizes.windows(2).map(|pair| (pair[0], pair[1]));
    let mut stretches = positive.clone().chain(positive.map(|(near, far)| (-far, -near)));
    stretches.find_map(|(low, high)| {
        // Where the formula has no value, the stretch may begin or end between the two points.
        let (at_low, at_high) = (formula(low), formula(high));
        if at_low >= 0.5 || at_high < 0.5 || (at_low.is_nan() && at_high.is_nan()) {
            return None;
        }
        let is_past = |t| formula(t) >= 0.5 || (at_high.is_nan() && formula(t).is_nan());
        let (low, high) = boundary(low, high, is_past);
        (formula(low) < 0.5 && formula(high) >= 0.5).then_some((low, high))
    })
}

/// The neighbouring floats between `low` and `high` at which `is_past` turns true.
fn boundary(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> (f64, f64) {
    loop {
        match halfway(low, high) {
            middle if middle <= low || middle >= high => return (low, high),
            middle if is_past(middle) => high = middle,
            middle => low = middle,
        }
    }
}

/// Where `rising` reaches 1 after `start`, or else the most that it reaches.
fn end(rising: impl Fn(f64) -> f64, start: f64) -> Result<f64, f64> {
    let (first, mut step) = (rising(start), (start.abs() * f64::EPSILON).max(f64::MIN_POSITIVE));
    let (mut before, mut last, mut most) = (start, start, first);
    while most < 1.0 {
        let next = start + step;
        let value = if next.is_finite() { rising(next) } else { f64::NAN };
        if value >= 1.0 {
            return Ok(boundary(last, next, |t| rising(t) >= 1.0).1);
        }
        if value.is_nan() || value < most - NOISE {
            let top = if next.is_finite() { peak(&rising, before, next) } else { last };
            return match rising(top).max(most) {
                reached if reached < 1.0 - ACCURACY => Err(reached),
                _ if next.is_infinite() => Ok(next),
                _ if rising(top) > 1.0 => Ok(boundary(before, top, |t| rising(t) >= 1.0).1),
                _ => Ok(top),
            };
        }
        // Once the formula moves, the steps are short enough not to pass over a turn.
        step *= if value - first < 1e-6 { 4.0 } else { 1.25 };
        (before, last, most) = (last, next, most.max(value));
    }
    Ok(start)
}

/// Where `rising` is greatest, by ternary search. It may have no value beyond that point.
fn peak(rising: &impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..200 {
        let third = (high - low) / 3.0;
        if rising(high - third) >= rising(low + third) { low += third } else { high -= third }
    }
    low
}
