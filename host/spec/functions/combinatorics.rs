//! Counting arrangements, and listing them.

use super::collections::items;
use super::{Budget, Outcome};
use crate::value::{Number, Value};

/// The largest number whose factorial is finite.
const LARGEST_FACTORIAL: u64 = 170;

fn natural(number: Number) -> Option<u64> {
    number.to_whole().and_then(|whole| whole.try_into().ok())
}

/// n!, exact while it fits 64 bits. It is NaN unless `n` is whole and not negative.
pub(super) fn factorial(n: Number) -> Number {
    match natural(n) {
        None => Number::Real(f64::NAN),
        Some(n) if n > LARGEST_FACTORIAL => Number::Real(f64::INFINITY),
        Some(n) => (1..=n)
            .try_fold(1u64, u64::checked_mul)
            .map_or_else(|| Number::Real((1..=n).map(|it| it as f64).product()), Number::from),
    }
}

/// The ways to choose `k` of `n`, exact while they fit 64 bits, and 0 if `k` is not from 0 to `n`.
pub(super) fn choose(n: Number, k: Number) -> Number {
    let (Some(n), Some(k)) = (natural(n), k.to_whole()) else { return Number::Real(f64::NAN) };
    let Some(k) = u64::try_from(k).ok().filter(|&k| k <= n) else { return Number::Int(0) };
    let k = k.min(n - k);
    // Each step gives the next binomial coefficient, so the division is exact.
    let step = |ways: u64, i: u64| {
        u64::try_from(u128::from(ways) * u128::from(n - i) / u128::from(i + 1)).ok()
    };
    if let Some(ways) = (0..k).try_fold(1, step) {
        return ways.into();
    }
    // The result is at least 2^k, so a longer product would be infinite.
    Number::Real(if k <= f64::MAX_EXP as u64 {
        (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
    } else {
        f64::INFINITY
    })
}

/// Every order of a list's items, in lexicographic order of their positions.
pub(super) fn permutations(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let list = items(&arguments[0], budget)?;
    let count = factorial(Number::from(list.len() as u64)).to_f64();
    budget.items((count * list.len() as f64) as usize)?;
    let orders =
        std::iter::successors(Some(Vec::from_iter(0..list.len())), |order| next_order(order));
    budget.collect(orders.map(|order| Ok(list.select(order.into_iter()).into()))).map(Value::List)
}

/// The order that follows `order`, by Narayana Pandita's rule.
fn next_order(order: &[usize]) -> Option<Vec<usize>> {
    let rise = order.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let mut next = order.to_vec();
    next.swap(rise, order.iter().rposition(|&later| later > order[rise])?);
    next[rise + 1..].reverse();
    Some(next)
}
