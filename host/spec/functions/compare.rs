//! Comparisons. NaN on either side is an error, never false.

use std::cell::Cell;

use super::arithmetic::zip_cells;
use super::reductions::reals;
use super::{Budget, Outcome, Reals, items, number, real};
use crate::spec::Relation;
use crate::spec::syntax::Arithmetic;
use crate::value::{List, Number, Value};

/// The relative difference that `==` puts down to rounding.
const ROUNDING: f64 = 1e-12;
/// The level of the test behind `.==`, as in AxProf.
const SIGNED_RANK_LEVEL: f64 = 0.05;

/// Equal, or apart by rounding alone. Two whole numbers must be exactly equal.
#[inline]
pub(in crate::spec) fn about_equal(a: f64, b: f64) -> bool {
    let gap = (a - b).abs();
    a == b
        || (gap <= ROUNDING * a.abs().max(b.abs())
            && gap.is_finite()
            && (a.fract() != 0.0 || b.fract() != 0.0))
}

fn order(a: Number, b: Number) -> Outcome<std::cmp::Ordering> {
    a.compare(b).ok_or_else(|| format!("cannot compare {a} with {b}: NaN is not a number"))
}

fn equal_numbers(a: Number, b: Number) -> Outcome<bool> {
    let both_whole = || a.to_whole().is_some() && b.to_whole().is_some();
    Ok(order(a, b)?.is_eq() || (about_equal(a.to_f64(), b.to_f64()) && !both_whole()))
}

pub(super) fn compare(
    relation: Relation,
    a: &Value,
    b: &Value,
    budget: &mut Budget,
) -> Outcome<bool> {
    budget.read(a)?;
    budget.read(b)?;
    match (a, b) {
        _ if !relation.orders() => Ok(equal(a, b)? == (relation == Relation::Equal)),
        (Value::Text(a), Value::Text(b)) => Ok(relation.holds(a.cmp(b))),
        (Value::List(_) | Value::Matrix(_), _) | (_, Value::List(_) | Value::Matrix(_)) => {
            in_every_cell(relation, a, b, budget)
        }
        _ => Ok(relation.holds(order(number(a)?, number(b)?)?)),
    }
}

fn in_every_cell(relation: Relation, a: &Value, b: &Value, budget: &mut Budget) -> Outcome<bool> {
    let (holds, has_nan) = (Cell::new(true), Cell::new(false));
    zip_cells(a, b, budget, &|a, b| {
        match a.compare(b) {
            Some(order) => holds.set(holds.get() && relation.holds(order)),
            None => has_nan.set(true),
        }
        a
    })?;
    if has_nan.get() { Err("a cell is NaN, not a number".into()) } else { Ok(holds.get()) }
}

/// `value`, if it lies from `low` to `high`, or outside them by rounding alone.
pub(super) fn within(value: &Value, low: &Value, high: &Value) -> Outcome {
    let (x, low, high) = (real(value)?, real(low)?, real(high)?);
    let nearest = x.max(low).min(high);
    if !about_equal(x, nearest) {
        return Err(format!("{value} is not within {low} to {high}"));
    }
    Ok(nearest.into())
}

/// The first place at which two collections break `relation`, as in `at [50], 52 against 50`.
pub(in crate::spec) fn first_breach(relation: Relation, a: &Value, b: &Value) -> Option<String> {
    let (path, difference) = breach(relation, a, b)?;
    Some(if path.is_empty() { difference } else { format!("at {path}, {difference}") })
}

fn breach(relation: Relation, a: &Value, b: &Value) -> Option<(String, String)> {
    let budget = &mut Budget::default();
    if compare(relation, a, b, budget).unwrap_or(true) {
        return None;
    }
    let inside = |step: String, a: &Value, b: &Value| {
        breach(relation, a, b).map(|(path, difference)| (step + &path, difference))
    };
    let lacking = |step: String| Some((step, "only one side has a value".into()));
    match (a, b) {
        (Value::Record(a), Value::Record(b)) => {
            let (a, b) = (a.fields(), b.fields());
            a.keys().chain(b.keys()).find_map(|name| match a.get(name).zip(b.get(name)) {
                Some((a, b)) => inside(format!(".{name}"), a, b),
                None => lacking(format!(".{name}")),
            })
        }
        (Value::Map(a), Value::Map(b)) => a.keys().iter().chain(b.keys().iter()).find_map(|key| {
            match a.get(&key).zip(b.get(&key)) {
                Some((a, b)) => inside(format!("[{key}]"), &a, &b),
                None => lacking(format!("[{key}]")),
            }
        }),
        _ => {
            let sides = [a, b].map(|side| items(side, budget).ok());
            let Some(length) = sides.iter().flatten().map(List::len).min() else {
                return Some((String::new(), format!("{a} against {b}")));
            };
            let cell = |list: &Option<List>, whole: &Value, at| {
                list.as_ref().map_or(whole.clone(), |it| it.at(at))
            };
            let differing =
                |at| inside(format!("[{at}]"), &cell(&sides[0], a, at), &cell(&sides[1], b, at));
            (0..length).find_map(differing).or_else(|| lacking(format!("[{length}]")))
        }
    }
}

fn equal(a: &Value, b: &Value) -> Outcome<bool> {
    use Value::{Bool, List, Map, Matrix, Record, Tensor, Text};
    match (a, b) {
        (Value::Number(_) | Bool(_), Value::Number(_) | Bool(_)) => {
            equal_numbers(number(a)?, number(b)?)
        }
        (Text(_), Text(_)) | (Tensor(_), Tensor(_)) => Ok(a == b),
        (Matrix(a), Matrix(b)) => Ok((a.rows(), a.columns()) == (b.rows(), b.columns())
            && equal_reals(a.cells(), b.cells())?),
        (List(a), List(b)) if let (Some(a), Some(b)) = (Reals::many(a), Reals::many(b)) => {
            Ok(a.cells().len() == b.cells().len() && equal_reals(a.cells(), b.cells())?)
        }
        (List(_) | Matrix(_), List(_) | Matrix(_)) => {
            let (a, b) = (items(a, &mut Budget::default())?, items(b, &mut Budget::default())?);
            Ok(a.len() == b.len() && all(a.iter().zip(b.iter()).map(|(a, b)| equal(&a, &b)))?)
        }
        (Map(a), Map(b)) => {
            let same = a.iter().map(|(key, a)| b.get(&key).map_or(Ok(false), |b| equal(&a, &b)));
            Ok(a.len() == b.len() && all(same)?)
        }
        (Record(a), Record(b)) => {
            let (a, b) = (a.fields(), b.fields());
            let same = a.iter().map(|(name, a)| b.get(name).map_or(Ok(false), |b| equal(a, b)));
            Ok(a.len() == b.len() && all(same)?)
        }
        _ => Err(format!("cannot compare {} ({a}) with {} ({b})", a.kind(), b.kind())),
    }
}

fn equal_reals(a: &[f64], b: &[f64]) -> Outcome<bool> {
    let differing = a.iter().zip(b).filter(|(a, b)| a != b);
    all(differing.map(|(&a, &b)| equal_numbers(Number::Real(a), Number::Real(b))))
}

/// Looks at every part, so that a difference does not hide a NaN after it.
fn all(mut parts: impl Iterator<Item = Outcome<bool>>) -> Outcome<bool> {
    parts.try_fold(true, |all, part| Ok(all & part?))
}

/// Whether Wilcoxon's signed-rank test accepts that `a - b` is centred on 0.
pub(super) fn signed_rank(a: &Value, b: &Value, budget: &mut Budget) -> Outcome<bool> {
    let differences = Arithmetic::Subtract.values(a, b, budget)?;
    let differences = reals(&differences, budget)?;
    budget.spend(differences.len() * 16)?;
    if differences.iter().any(|difference| difference.is_nan()) {
        return Err("a difference between the two sides is NaN, not a number".into());
    }
    Ok(crate::stats::wilcoxon_signed_rank(&differences) >= SIGNED_RANK_LEVEL)
}
