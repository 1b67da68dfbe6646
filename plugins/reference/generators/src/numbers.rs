//! Lists of numbers.

use axprof::{Error, FromValue, IntoValue, Numbers, Rng, Value};

use crate::arrange::{Order, whole_numbers};
use crate::zipf::Zipf;
use crate::{cells, doublings, draw, shares, skews, within};

/// A parameter that stays exact when it is whole.
#[derive(Clone, Copy)]
pub enum Number {
    Whole(i64),
    Real(f64),
}

impl Number {
    fn real(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }
}

impl FromValue for Number {
    fn from_value(value: Value) -> Result<Self, Error> {
        match value {
            Value::Integer(whole) => Ok(Self::Whole(whole)),
            Value::Real(real) if real.is_finite() => Ok(Self::Real(real)),
            other => Err(Error::mismatch(other, "a finite number")),
        }
    }
}

impl IntoValue for Number {
    fn into_value(self) -> Value {
        match self {
            Self::Whole(whole) => Value::Integer(whole),
            Self::Real(real) => Value::Real(real),
        }
    }
}

/// Evenly spaced numbers: start, start + step, and so on.
#[axprof::generator]
pub fn linear(
    /// How many numbers.
    #[default(1000)]
    count: usize,
    /// The first number.
    #[default(Number::Whole(0))]
    start: Number,
    /// The difference from one number to the next.
    #[default(Number::Whole(1))]
    #[feature(distance = doublings())]
    step: Number,
    /// 1 is the sequence's own order, 0 is random, -1 is reversed.
    #[default(1.0)]
    #[feature(order = shares())]
    order: f64,
    /// How often each number occurs before the next.
    #[default(1)]
    #[feature(frequency = doublings())]
    repeats: usize,
    rng: &mut Rng,
) -> Result<Numbers, String> {
    within("repeats", repeats, 1..=usize::MAX)?;
    let (count, order) = (cells(count, 1)?, Order::new(order)?);
    let steps = (0..count).map(|at| if repeats == 1 { at } else { at / repeats });
    if let (Number::Whole(start), Number::Whole(step)) = (start, step) {
        let last =
            i128::from(start) + i128::from(step) * (count.saturating_sub(1) / repeats) as i128;
        i64::try_from(last).map_err(|_| format!("the last number, {last}, is past 64 bits"))?;
        let item = |steps| start.wrapping_add(step.wrapping_mul(steps as i64));
        let mut items: Vec<_> = steps.map(item).collect();
        order.unsort(&mut items, rng);
        return Ok(Numbers::Integers(items));
    }
    let mut items: Vec<_> = steps.map(|steps| start.real() + step.real() * steps as f64).collect();
    order.unsort(&mut items, rng);
    Ok(Numbers::Reals(items))
}

/// Independent numbers, uniform from min to max.
#[axprof::generator]
pub fn uniform(
    /// How many numbers.
    #[default(1000)]
    count: usize,
    /// The least possible.
    #[default(Number::Whole(0))]
    min: Number,
    /// The upper end, which only whole numbers reach.
    #[default(Number::Whole(1))]
    max: Number,
    /// Whether to draw whole numbers rather than reals.
    #[default(false)]
    whole: bool,
    /// 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    /// Multiplies every number, and so the distances between them.
    #[default(1)]
    #[feature(distance = doublings())]
    spacing: i64,
    rng: &mut Rng,
) -> Result<Numbers, String> {
    let count = cells(count, 1)?;
    if whole {
        let (Number::Whole(min), Number::Whole(max)) = (min, max) else {
            return Err("with `whole`, `min` and `max` must be whole numbers".into());
        };
        let items = from_min(draw::independent(count, span(min, max)?, rng), min);
        return whole_numbers(items, order, spacing, rng).map(Numbers::Integers);
    }
    within("spacing", spacing, 1..=i64::MAX)?;
    let [low, high] = [min, max].map(|end| end.real() * spacing as f64);
    within("max - min", high - low, 0.0..=f64::MAX)?;
    let mut items: Vec<_> = (0..count).map(|_| low + (high - low) * rng.real()).collect();
    Order::new(order)?.sort(&mut items, f64::total_cmp, rng);
    Ok(Numbers::Reals(items))
}

/// Distinct whole numbers from min to max, each once unless `repeats` says more.
#[axprof::generator]
pub fn distinct_integers(
    /// How many distinct numbers.
    #[default(1000)]
    count: usize,
    /// The least possible.
    #[default(0)]
    min: i64,
    /// The greatest possible.
    #[default(4_294_967_295)]
    max: i64,
    /// 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    /// Multiplies every number, and so the distances between them.
    #[default(1)]
    #[feature(distance = doublings())]
    spacing: i64,
    /// How often each number occurs. The list has count * repeats items.
    #[default(1)]
    #[feature(frequency = 1..=10)]
    repeats: usize,
    rng: &mut Rng,
) -> Result<Vec<i64>, String> {
    within("repeats", repeats, 1..=usize::MAX)?;
    cells(count, repeats)?;
    let last = span(min, max)?;
    if (count as u64).saturating_sub(1) > last {
        let there = last + 1;
        return Err(format!("`count` is {count}, but {min} to {max} holds only {there} numbers"));
    }
    let mut items = from_min(draw::distinct(count, last, rng), min);
    if repeats > 1 {
        items = items.repeat(repeats);
        rng.shuffle(&mut items);
    }
    whole_numbers(items, order, spacing, rng)
}

/// Independent ranks from 1 to keys, with probabilities in proportion to rank^-skew.
#[axprof::generator]
pub fn zipf(
    /// How many numbers.
    #[default(1000)]
    count: usize,
    /// The exponent: 0 is uniform, and more makes the first ranks more frequent.
    #[default(1.1)]
    #[feature(frequency = skews())]
    skew: f64,
    /// The last rank.
    #[default(1_000_000)]
    keys: u64,
    /// 0 is random, 1 is ascending, -1 is descending.
    #[default(0.0)]
    #[feature(order = shares())]
    order: f64,
    /// Multiplies every number, and so the distances between them.
    #[default(1)]
    #[feature(distance = doublings())]
    spacing: i64,
    rng: &mut Rng,
) -> Result<Vec<i64>, String> {
    let law = Zipf::new(keys, skew)?;
    let ranks = (0..cells(count, 1)?).map(|_| law.draw(rng) as i64).collect();
    whole_numbers(ranks, order, spacing, rng)
}

fn span(min: i64, max: i64) -> Result<u64, String> {
    if min > max {
        return Err(format!("`min` is {min}, which is more than `max`, {max}"));
    }
    Ok(max.abs_diff(min))
}

fn from_min(offsets: Vec<u64>, min: i64) -> Vec<i64> {
    offsets.into_iter().map(|offset| min.wrapping_add_unsigned(offset)).collect()
}
