//! This crate's packed lists, maps, matrices and tensors.

use super::list_type;
use crate::lists::offset;
use crate::{Error, FromValue, IntoValue, Map, Matrix, Numbers, Rows, Tensor, Texts, Value};

impl FromValue for Numbers {
    fn from_value(value: Value) -> Result<Self, Error> {
        match value {
            Value::Numbers(numbers) => Ok(numbers),
            other => Vec::from_value(other).map(Self::Reals),
        }
    }
}

impl FromValue for Texts {
    fn from_value(value: Value) -> Result<Self, Error> {
        match value {
            Value::Texts(texts) => Ok(texts),
            other => Vec::<String>::from_value(other).map(Self::from_iter),
        }
    }
}

impl FromValue for Matrix {
    fn from_value(value: Value) -> Result<Self, Error> {
        let rows = match value {
            Value::Matrix(matrix) => return Ok(matrix),
            Value::Rows(..) | Value::List(_) => Rows::<f64>::from_value(value)?,
            other => return Err(Error::mismatch(other, "a matrix")),
        };
        let columns = rows.iter().next().map_or(0, <[f64]>::len);
        if let Some(at) = rows.iter().position(|row| row.len() != columns) {
            let found = format!("a row of {}", rows[at].len());
            return Err(
                Error::mismatch(found, format!("a row of {columns}, like the first")).at(at)
            );
        }
        Ok(Self::new(rows.len(), columns, rows.cells))
    }
}

/// A dense matrix converts too, to its cells that are not zero.
impl FromValue for Tensor {
    fn from_value(value: Value) -> Result<Self, Error> {
        let dense = match value {
            Value::Tensor(tensor) => return Ok(*tensor),
            Value::Matrix(_) | Value::Rows(..) => Matrix::from_value(value)?,
            other => return Err(Error::mismatch(other, "a sparse tensor or a matrix")),
        };
        let (mut coordinates, mut values, columns) = (Vec::new(), Vec::new(), dense.columns());
        for (at, &cell) in dense.cells().iter().enumerate().filter(|&(_, &cell)| cell != 0.0) {
            coordinates.extend([offset(at / columns), offset(at % columns)]);
            values.push(cell);
        }
        let shape = vec![offset(dense.rows()), offset(columns)];
        Ok(Self { shape, coordinates, values, imaginary: Vec::new() })
    }
}

macro_rules! wrap_into_value {
    ($($type:ident is $name:literal),*) => {$(
        impl IntoValue for $type {
            fn into_value(self) -> Value {
                Value::$type(self.into())
            }

            fn spec_type() -> String {
                $name.into()
            }
        }
    )*};
}

wrap_into_value!(
    Numbers is "list of real", Texts is "list of text", Matrix is "matrix", Tensor is "tensor"
);

impl<T: FromValue> FromValue for Rows<T> {
    fn from_value(value: Value) -> Result<Self, Error> {
        let (cells, ends) = match value {
            Value::Rows(cells, ends) => (cells, ends),
            Value::Matrix(matrix) => {
                let ends = (1..=matrix.rows()).map(|row| offset(row * matrix.columns())).collect();
                (Numbers::Reals(matrix.into_cells()), ends)
            }
            other => return Vec::<Vec<T>>::from_value(other).map(Self::from_iter),
        };
        match T::list_from_value(Value::Numbers(cells)) {
            Ok(cells) => Ok(Self::from_parts(cells, ends)),
            Err(error) => Err(error.in_rows(&ends)),
        }
    }
}

impl<T: IntoValue> IntoValue for Rows<T> {
    fn into_value(self) -> Value {
        let cells = match T::list_into_value(self.cells) {
            Value::Numbers(cells) => return Value::Rows(cells, self.ends),
            other => other.into_items().unwrap_or_default(),
        };
        let rows = Rows::from_parts(cells, self.ends);
        Value::List(rows.iter().map(IntoValue::into_value).collect())
    }

    fn spec_type() -> String {
        list_type::<Vec<T>>()
    }
}

impl<K: FromValue, V: FromValue> FromValue for Map<K, V> {
    fn from_value(value: Value) -> Result<Self, Error> {
        let [keys, values] = match value {
            Value::Map(lists) => *lists,
            Value::Record(fields) => {
                let (names, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
                [names.into_value(), Value::List(values)]
            }
            other => return Err(Error::mismatch(other, "a map")),
        };
        Ok(Self {
            keys: K::from_value(keys).map_err(|error| error.under(".keys"))?,
            values: V::from_value(values).map_err(|error| error.under(".values"))?,
        })
    }
}

impl<K: IntoValue, V: IntoValue> IntoValue for Map<K, V> {
    fn into_value(self) -> Value {
        Value::Map(Box::new([self.keys.into_value(), self.values.into_value()]))
    }

    fn spec_type() -> String {
        let [keys, values] = [K::spec_type(), V::spec_type()];
        let [key, value] = [&keys, &values].map(|list| list.strip_prefix("list of "));
        format!("map from {} to {}", key.unwrap_or("any"), value.unwrap_or("any"))
    }
}
