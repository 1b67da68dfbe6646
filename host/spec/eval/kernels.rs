//! Tight loops for the common operations on columns.

use super::column::Column;
use super::table::gather;
use crate::spec::Relation;
use crate::spec::functions::{Budget, Outcome, Reals, about_equal};
use crate::spec::limits::MAX_WORDS;
use crate::spec::program::Strict;
use crate::value::{List, Map, Numbers, Packing, Rows, Value};

/// The column that `strict` gives, if there is a loop for it that agrees with [`Strict::apply`] on
/// these arguments. At least one of them varies from row to row.
pub(super) fn kernel(
    strict: &Strict,
    arguments: &[Column],
    rows: usize,
    budget: &mut Budget,
) -> Outcome<Option<Column>> {
    Ok(match (strict, arguments) {
        (Strict::Not, [a]) => {
            Some(a.flags(rows)?.iter().map(|flag| !flag).collect::<Vec<_>>().into())
        }
        (Strict::Index, [Column::Same(Value::Map(map)), Column::Items(keys)]) => {
            budget.read(&keys.clone().into())?;
            look_up(map, keys)
        }
        (Strict::Index, [Column::Same(Value::List(list)), positions]) => pick(list, positions),
        (Strict::List, _) => {
            budget.spend(rows.saturating_mul(arguments.len()))?;
            tuples(arguments, rows)
        }
        _ => numeric(strict, arguments),
    })
}

fn numeric(strict: &Strict, arguments: &[Column]) -> Option<Column> {
    match (strict, arguments) {
        (Strict::Arithmetic(operator), [a, b]) => {
            operator.reals(&a.exact()?, &b.exact()?).map(Column::from)
        }
        (Strict::Compare(relation), [a, b]) => {
            compare(*relation, &a.exact()?, &b.exact()?).map(Column::from)
        }
        (Strict::Call(builtin), [a, b]) => {
            builtin.of_pairs(&a.numbers()?, &b.numbers()?).map(Column::from)
        }
        (Strict::Call(builtin), [a]) => builtin.of_reals(&a.exact()?).map(Column::from),
        _ => None,
    }
}

fn compare(relation: Relation, a: &Reals, b: &Reals) -> Option<Vec<bool>> {
    (!a.has_nan() && !b.has_nan()).then(|| match relation {
        Relation::Less => a.zip(b, |a, b| a < b),
        Relation::AtMost => a.zip(b, |a, b| a <= b),
        Relation::Equal => a.zip(b, about_equal),
        Relation::Unequal => a.zip(b, |a, b| !about_equal(a, b)),
        Relation::AtLeast => a.zip(b, |a, b| a >= b),
        Relation::Greater => a.zip(b, |a, b| a > b),
    })
}

fn look_up(map: &Map, keys: &List) -> Option<Column> {
    // Converting every value pays only if about as many are read.
    let values = (map.len() <= 8 * keys.len()).then(|| Reals::many(map.values()))??;
    let values = values.cells();
    Some(map.index().position_each(keys, |found| found.map_or(0.0, |at| values[at])).into())
}

fn pick(list: &List, positions: &Column) -> Option<Column> {
    let positions = positions.exact()?;
    let valid = |&at: &f64| (at as usize) < list.len() && at as usize as f64 == at;
    let all = positions.cells().iter();
    let positions = all.clone().all(valid).then(|| all.map(|&at| at as usize))?;
    let Packing::Mixed(items) = list.packing() else {
        return gather(list, positions).map(Column::Items);
    };
    let flag = |at: usize| if let Value::Bool(flag) = items[at] { Some(flag) } else { None };
    positions.map(flag).collect::<Option<Vec<_>>>().map(Column::from)
}

/// For each flag, the number from `yes` or from `no`.
pub(super) fn choose(flags: &[bool], yes: &Column, no: &Column) -> Option<Column> {
    let (yes, no) = (yes.numbers()?, no.numbers()?);
    let chosen = flags.iter().enumerate().map(|(row, &flag)| if flag { &yes } else { &no }.at(row));
    Some(chosen.collect::<Vec<_>>().into())
}

fn tuples(arguments: &[Column], rows: usize) -> Option<Column> {
    let width = arguments.len();
    let total = rows.checked_mul(width).filter(|&total| total <= MAX_WORDS)?;
    let mut cells = vec![0.0; total];
    for (offset, argument) in arguments.iter().enumerate() {
        let reals = argument.numbers()?;
        let column = cells[offset..].iter_mut().step_by(width);
        column.zip(reals.cells().iter().cycle()).for_each(|(cell, &real)| *cell = real);
    }
    let ends = (1..=rows).map(|row| (row * width) as u32).collect();
    Some(Column::Items(Rows::new(Numbers::Reals(cells), ends).ok()?.into()))
}
