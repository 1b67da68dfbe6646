//! Numbers and configurations as they appear in sentences.

use crate::value::{Params, Value};

/// An input of up to this many characters is shown whole.
const WHOLE_INPUT: usize = 240;

/// `value` to four significant digits, without trailing zeros; whole numbers keep all their digits.
pub fn number(value: f64) -> String {
    significant(value, 4)
}

/// Two numbers, with enough digits to tell them apart.
pub fn distinct(left: f64, right: f64) -> (String, String) {
    let shown = |digits| (significant(left, digits), significant(right, digits));
    (4..=10).map(shown).find(|(left, right)| left != right).unwrap_or_else(|| shown(4))
}

/// A `limit` on a value whose bound is `bound`, with two digits of the distance between them. It is
/// rounded `up` or down, so that it claims no more than is known.
pub fn limit(limit: f64, bound: f64, up: bool) -> String {
    let scale =
        [limit - bound, limit].map(f64::abs).into_iter().filter(|&it| it > 0.0).reduce(f64::min);
    let unit = 10f64.powf(scale.unwrap_or(0.0).log10().floor() - 1.0);
    let units = if up { (limit / unit - 1e-6).ceil() } else { (limit / unit + 1e-6).floor() };
    if units.is_finite() { significant(units * unit, 12) } else { number(limit) }
}

/// A count of runs that is only roughly known, rounded down to two digits.
pub fn roughly(count: f64) -> String {
    limit(count.floor().max(1.0), 0.0, false)
}

fn significant(value: f64, digits: usize) -> String {
    let size = value.abs();
    if !value.is_finite() || value == 0.0 {
        return (value + 0.0).to_string();
    }
    if !(1e-5..1e15).contains(&size) {
        let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
        return format!("{rounded:e}");
    }
    let decimals = (digits as i32 - 1 - size.log10().floor() as i32).max(0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

/// A configuration as `k = 8, n = 1000`.
pub fn params(params: &Params) -> String {
    params.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
}

/// An input as JSON, or its start if it is long.
pub fn input(input: &Value) -> String {
    let whole = (input.words() < WHOLE_INPUT as u64).then(|| input.to_json().to_string());
    whole.filter(|it| it.len() <= WHOLE_INPUT).unwrap_or_else(|| input.to_string())
}

/// `1 run` or `2 runs`.
pub fn count(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_rounded_away_from_what_is_known() {
        assert_eq!([limit(0.50561, 0.5, true), limit(0.49439, 0.5, false)], ["0.5057", "0.4943"]);
        assert_eq!(
            [limit(0.6, 0.5, true), limit(3.21, 1000.0, true), roughly(5123.9)],
            ["0.6", "3.3", "5100"]
        );
    }

    #[test]
    fn numbers_keep_four_digits() {
        let shown = [0.65, 0.123456, 104334.4, 1e-9, -0.0, 100.0].map(number);
        assert_eq!(shown, ["0.65", "0.1235", "104334", "1e-9", "0", "100"]);
        assert_eq!(distinct(1.00001, 1.0), ("1.00001".into(), "1".into()));
    }
}
