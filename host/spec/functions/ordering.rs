//! Sorting, and finding a place in what is sorted.

use std::cmp::Ordering;

use super::collections::items;
use super::{Budget, Outcome, expected, list_of_reals, number};
use crate::value::{List, NumberSlice, Numbers, Packing, Value};

pub(super) fn sort(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let list = items(&arguments[0], budget)?;
    let words = budget.weigh_items(&list)?;
    budget.items(list.len())?;
    budget.spend(words * 8)?;
    match list.packing() {
        Packing::Numbers(NumberSlice::Ints(cells)) => {
            let mut cells = cells.to_vec();
            cells.sort_unstable();
            return Ok(List::from(Numbers::Ints(cells)).into());
        }
        Packing::Numbers(NumberSlice::Reals(cells)) if !cells.iter().any(|it| it.is_nan()) => {
            let mut cells = cells.to_vec();
            cells.sort_unstable_by(f64::total_cmp);
            return Ok(list_of_reals(cells).into());
        }
        _ => {}
    }
    let mut sorted: Vec<Value> = list.iter().collect();
    let texts = matches!(sorted.first(), Some(Value::Text(_)));
    let sortable = |item: &&Value| match item {
        Value::Number(number) => !texts && !number.to_f64().is_nan(),
        other => texts && matches!(other, Value::Text(_)),
    };
    if let Some(odd) = sorted.iter().find(|item| !sortable(item)) {
        return Err(expected("only numbers or only texts to sort", odd));
    }
    sorted.sort_by(|a, b| match (a, b) {
        (Value::Number(a), Value::Number(b)) => a.compare(*b).unwrap_or(Ordering::Equal),
        (Value::Text(a), Value::Text(b)) => a.cmp(b),
        _ => Ordering::Equal,
    });
    Ok(sorted.into_iter().collect::<List>().into())
}

/// How many items of the `sorted` list are at most `item`, by binary search.
pub(super) fn rank(item: &Value, sorted: &Value, budget: &mut Budget) -> Outcome {
    let sorted = items(sorted, budget)?;
    let (mut low, mut high) = (0, sorted.len());
    while low < high {
        budget.read(item)?;
        let middle = low + (high - low) / 2;
        let order = match (&sorted.at(middle), item) {
            (Value::Text(other), Value::Text(item)) => other.cmp(item),
            (other, _) => number(other)?.compare(number(item)?).ok_or("NaN has no rank")?,
        };
        if order.is_le() { low = middle + 1 } else { high = middle }
    }
    Ok(low.into())
}
