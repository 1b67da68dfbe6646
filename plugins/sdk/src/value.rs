//! Any value that crosses between the host and a guest.

use std::fmt;

use crate::{Error, IntoValue, Matrix, Numbers, Rows, Tensor, Texts};

/// Any input, argument or result. Most functions take and return native types instead.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// True or false.
    Bool(bool),
    /// A signed whole number.
    Integer(i64),
    /// An unsigned whole number, needed from 2^63 up.
    Natural(u64),
    /// A floating-point number.
    Real(f64),
    /// A text.
    Text(String),
    /// A list of numbers.
    Numbers(Numbers),
    /// A list of texts.
    Texts(Texts),
    /// A list of lists of numbers: all cells, and the position at which each row stops.
    Rows(Numbers, Vec<u32>),
    /// A dense matrix.
    Matrix(Matrix),
    /// A sparse tensor.
    Tensor(Box<Tensor>),
    /// A list of anything.
    List(Vec<Value>),
    /// A map: a list of distinct keys, and a list of as many values.
    Map(Box<[Value; 2]>),
    /// Named fields.
    Record(Vec<(String, Value)>),
}

impl Value {
    /// A list of `items`, packed as rows if they are lists of one kind of number.
    pub(crate) fn list(items: Vec<Value>) -> Self {
        let Some(Self::Numbers(first)) = items.first() else { return Self::List(items) };
        let mut cells = first.select(&[]);
        let ends = items.iter().map(|item| match item {
            Self::Numbers(row) => cells.append(row),
            _ => None,
        });
        match ends.collect() {
            Some(ends) => Self::Rows(cells, ends),
            None => Self::List(items),
        }
    }

    /// The items of any kind of list. A matrix is a list of its rows.
    pub fn into_items(self) -> Result<Vec<Value>, Error> {
        fn rows<T: IntoValue + Clone>(cells: Vec<T>, ends: Vec<u32>) -> Vec<Value> {
            Rows::from_parts(cells, ends).iter().map(IntoValue::into_value).collect()
        }
        Ok(match self {
            Self::List(items) => items,
            Self::Numbers(numbers) => (0..numbers.len()).map(|at| numbers.value_at(at)).collect(),
            Self::Texts(texts) => texts.iter().map(IntoValue::into_value).collect(),
            Self::Rows(Numbers::Integers(cells), ends) => rows(cells, ends),
            Self::Rows(Numbers::Naturals(cells), ends) => rows(cells, ends),
            Self::Rows(Numbers::Reals(cells), ends) => rows(cells, ends),
            Self::Matrix(matrix) => {
                (0..matrix.rows()).map(|row| matrix.row(row).into_value()).collect()
            }
            other => return Err(Error::mismatch(other, "a list")),
        })
    }
}

/// A few words for a message.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(flag) => write!(f, "{flag}"),
            Self::Integer(whole) => write!(f, "{whole}"),
            Self::Natural(whole) => write!(f, "{whole}"),
            Self::Real(real) => write!(f, "{real:?}"),
            Self::Text(text) => write!(f, "the text \"{text:.40}\""),
            Self::Numbers(numbers) => write!(f, "a list of {} numbers", numbers.len()),
            Self::Texts(texts) => write!(f, "a list of {} texts", texts.len()),
            Self::Rows(_, ends) => write!(f, "a list of {} rows", ends.len()),
            Self::Matrix(matrix) => write!(f, "a {} by {} matrix", matrix.rows(), matrix.columns()),
            Self::Tensor(tensor) => write!(f, "a sparse tensor of order {}", tensor.order()),
            Self::List(items) => write!(f, "a list of {} items", items.len()),
            Self::Map(_) => f.write_str("a map"),
            Self::Record(_) => f.write_str("a record"),
        }
    }
}
