//! The input: words, or columns of keys and values.

use axprof::{Error, FromValue, IntoValue, Keys, Numbers, Value};
use rustc_hash::FxHashMap;

/// Columns of one length. It is read from a list, from rows, or from a record of lists.
#[derive(Debug, Clone)]
pub struct Table(pub(crate) Vec<Keys>);

impl FromValue for Table {
    fn from_value(value: Value) -> Result<Self, Error> {
        let columns = match value {
            Value::Record(fields) => {
                fields.into_iter().map(|(_, list)| Keys::from_value(list)).collect::<Result<_, _>>()
            }
            Value::Rows(Numbers::Integers(cells), ends) => columns(&cells, &ends),
            Value::Rows(Numbers::Naturals(cells), ends) => columns(&cells, &ends),
            Value::Rows(Numbers::Reals(cells), ends) => columns(&cells, &ends),
            list @ (Value::Numbers(_) | Value::Texts(_)) => Ok(vec![Keys::from_value(list)?]),
            other => mixed_columns(other.into_items()?),
        }?;
        if columns.windows(2).any(|pair| pair[0].len() != pair[1].len()) {
            return Err(Error::new("has columns of different lengths"));
        }
        Ok(Self(columns))
    }
}

fn mixed_columns(rows: Vec<Value>) -> Result<Vec<Keys>, Error> {
    let (mut cells, mut ends) = (Vec::new(), Vec::new());
    for row in rows {
        match row {
            Value::Record(fields) => cells.extend(fields.into_iter().map(|(_, cell)| cell)),
            Value::List(_) | Value::Numbers(_) | Value::Texts(_) => cells.extend(row.into_items()?),
            cell => cells.push(cell),
        }
        ends.push(cells.len() as u32);
    }
    columns(&cells, &ends)
}

fn columns<T: IntoValue + Clone>(cells: &[T], ends: &[u32]) -> Result<Vec<Keys>, Error> {
    let width = ends.first().map_or(1, |&end| end as usize);
    if let Some((row, _)) = (1..).zip(ends).find(|&(row, &end)| end as usize != row * width) {
        return Err(Error::new(format_args!(
            "has {width} cells in row 1 but not in row {row}; read running text with --format words"
        )));
    }
    Ok((0..width).map(|at| cells.iter().skip(at).step_by(width).cloned().collect()).collect())
}

/// A column of keys, each replaced by its number in order of first appearance.
pub(crate) struct Numbered {
    pub ids: Vec<u32>,
    distinct: Keys,
}

impl Numbered {
    /// Keys are told apart by a 64-bit hash.
    pub fn new(column: &Keys) -> Self {
        let (mut known, mut firsts) = (FxHashMap::default(), Vec::new());
        let mut ids = Vec::with_capacity(column.len());
        column.for_each_hash(0..column.len(), 0, |hash| {
            let id = known.entry(hash).or_insert_with(|| {
                firsts.push(ids.len());
                firsts.len() as u32 - 1
            });
            ids.push(*id);
        });
        Self { ids, distinct: column.select(&firsts) }
    }

    pub fn distinct(&self) -> usize {
        self.distinct.len()
    }

    pub fn names(&self, ids: impl IntoIterator<Item = u32>) -> Keys {
        self.distinct.select(&ids.into_iter().map(|id| id as usize).collect::<Vec<_>>())
    }
}

/// A column of finite numbers. `role` says what they are, for a message.
pub(crate) fn numbers(column: &Keys, role: &str) -> Result<Vec<f64>, String> {
    let numbers = Vec::<f64>::from_value(column.clone().into_value())
        .map_err(|error| format!("{}; check the order of the columns", error.under(role)))?;
    match numbers.iter().position(|number| !number.is_finite()) {
        Some(at) => Err(format!("{role}[{at}] is {}, but must be finite", numbers[at])),
        None => Ok(numbers),
    }
}
