//! From the form that a file has to the type that the spec declares.

use super::error::{InputError, Result, refuse};
use super::notation::{boolean, plain};
use super::sparse::Entries;
use crate::value::{List, Map, Matrix, Numbers, Packing, Rows, Tensor, Type, Value};

/// The most cells that a sparse matrix may have when it is made dense: 256 MiB of them.
const MAX_DENSE_CELLS: usize = 1 << 25;

/// `value` as a `declared`. A mismatch calls it `root`.
pub(super) fn to_declared(value: Value, declared: &Type, root: &str) -> Result<Value> {
    let value = adapted(value, declared)?;
    declared.conform(value).map_err(|mismatch| InputError::new(mismatch.describe(root)))
}

/// Makes the conversions that files need beyond those of [`Type::conform`], which then judges.
fn adapted(value: Value, declared: &Type) -> Result<Value> {
    Ok(match (declared, &value) {
        (Type::Real, Value::Text(text)) if matches!(&**text, "NaN" | "Infinity" | "-Infinity") => {
            plain(text).map_or(value, Value::from)
        }
        (Type::Matrix | Type::List(_), Value::Tensor(tensor)) => {
            adapted(densified(tensor, MAX_DENSE_CELLS)?.into(), declared)?
        }
        (Type::List(item), Value::Matrix(matrix)) => list_of(matrix, item)?.into(),
        (Type::Matrix, Value::List(list)) => match list.packing() {
            Packing::Rows(rows) => matrix_of(rows).map_or(value, Value::from),
            _ => adapted(value, &Type::List(Box::new(Type::List(Box::new(Type::Real)))))?,
        },
        (Type::Tensor, Value::Matrix(matrix)) => sparsified(matrix)?.into(),
        (Type::Tensor, Value::List(_)) => {
            match Type::Matrix.conform(adapted(value.clone(), &Type::Matrix)?) {
                Ok(matrix) => adapted(matrix, declared)?,
                Err(_) => value,
            }
        }
        (Type::Tensor, Value::Map(object)) => tensor_of(object)?.into(),
        (Type::List(item) | Type::Pair(item), Value::List(list)) => items(list, item)?.into(),
        (Type::Map(key, item), Value::Map(map)) => {
            Map::new(keys(map.keys(), key), items(map.values(), item)?)?.into()
        }
        (Type::Record(fields), Value::Map(object)) => {
            let field = |(key, item): (Value, Value)| match fields
                .iter()
                .find(|(name, _)| key == name.as_str().into())
            {
                Some((_, declared)) => adapted(item, declared),
                None => Ok(item),
            };
            Map::new(object.keys().clone(), object.iter().map(field).collect::<Result<_>>()?)?
                .into()
        }
        _ => value,
    })
}

fn items(list: &List, item: &Type) -> Result<List> {
    match (item, list.packing()) {
        (Type::Any | Type::Text, _) | (_, Packing::Numbers(_) | Packing::Rows(_)) => {
            Ok(list.clone())
        }
        _ => list.iter().map(|value| adapted(value, item)).collect(),
    }
}

/// JSON spells every key as a text.
fn keys(list: &List, declared: &Type) -> List {
    let parsed = |key: &Value| match (declared, key) {
        (Type::Real, Value::Text(text)) => plain(text).map(Value::from),
        (Type::Bool, Value::Text(text)) => boolean(text).map(Value::from),
        (Type::List(_) | Type::Pair(_), Value::Text(text)) => super::json::parse(text).ok(),
        _ => None,
    };
    match declared {
        Type::Any | Type::Text => list.clone(),
        _ => list.iter().map(|key| parsed(&key).unwrap_or(key)).collect(),
    }
}

/// A matrix's rows, or its cells where the spec declares a list of numbers and it is a vector.
fn list_of(matrix: &Matrix, item: &Type) -> Result<List> {
    let cells = Numbers::Reals(matrix.cells().to_vec());
    if *item == Type::Real && matrix.rows().min(matrix.columns()) <= 1 {
        return Ok(cells.into());
    }
    let ends = (1..=matrix.rows()).map(|row| (row * matrix.columns()) as u32).collect();
    Ok(Rows::new(cells, ends)?.into())
}

fn matrix_of(rows: &Rows) -> Option<Matrix> {
    let columns = *rows.ends().first()? as usize;
    let even = (1..).zip(rows.ends()).all(|(row, &end)| end as usize == row * columns);
    let cells = even.then(|| rows.cells().iter().map(|cell| cell.to_f64()).collect())?;
    Matrix::new(rows.ends().len(), columns, cells).ok()
}

/// A real tensor of order 1 or 2 as a matrix of at most `limit` cells.
pub(super) fn densified(tensor: &Tensor, limit: usize) -> Result<Matrix> {
    const MEND: &str = "declare `Input tensor;` in the spec";
    let (rows, columns) = match *tensor.shape() {
        [rows] => (rows as usize, 1),
        [rows, columns] => (rows as usize, columns as usize),
        ref shape => refuse!("a tensor of order {} is no matrix; {MEND}", shape.len()),
    };
    if tensor.imaginary().iter().any(|&part| part != 0.0) {
        refuse!("a dense matrix cannot hold complex numbers; {MEND}");
    }
    if rows.saturating_mul(columns) > limit {
        refuse!("a {rows} by {columns} matrix is over the {limit} cells of a dense one; {MEND}");
    }
    let mut cells = vec![0.0; rows * columns];
    for (entry, at) in tensor.coordinates().chunks(tensor.shape().len()).enumerate() {
        let column = at.get(1).map_or(0, |&column| column as usize);
        cells[at[0] as usize * columns + column] = *tensor.values().get(entry).unwrap_or(&1.0);
    }
    Ok(Matrix::new(rows, columns, cells)?)
}

/// The cells that are not zero.
fn sparsified(matrix: &Matrix) -> Result<Tensor> {
    let (mut coordinates, mut values) = (Vec::new(), Vec::new());
    for (at, &cell) in matrix.cells().iter().enumerate().filter(|(_, cell)| **cell != 0.0) {
        coordinates.extend([(at / matrix.columns()) as u32, (at % matrix.columns()) as u32]);
        values.push(cell);
    }
    let shape = vec![matrix.rows() as u32, matrix.columns() as u32];
    Ok(Tensor::new(shape, coordinates, values, Vec::new())?)
}

/// The inverse of [`Value::to_json`] for a tensor.
fn tensor_of(object: &Map) -> Result<Tensor> {
    let malformed = || {
        InputError::new(
            "a tensor in JSON needs `shape`, `coordinates` with a list of indices from 0 for each \
             entry and, unless all are 1, as many `values`",
        )
    };
    let list = |name: &str| match object.get(&name.into()) {
        Some(Value::List(list)) => items(&list, &Type::Real),
        None if name == "values" || name == "imaginary" => Ok(List::default()),
        _ => Err(malformed()),
    };
    let indices = |list: &List| {
        let index = |item| match item {
            Value::Number(number) => u32::try_from(number.to_whole()?).ok(),
            _ => None,
        };
        list.iter().map(index).collect::<Option<Vec<u32>>>().ok_or_else(malformed)
    };
    let (shape, places) = (indices(&list("shape")?)?, list("coordinates")?);
    let part = |list: &List, entry: usize| match list.len() {
        0 => Ok(None),
        length => match (length == places.len()).then(|| list.at(entry)) {
            Some(Value::Number(number)) => Ok(Some(number.to_f64())),
            _ => Err(malformed()),
        },
    };
    let (values, imaginary, mut entries) =
        (list("values")?, list("imaginary")?, Entries::default());
    for (entry, place) in places.iter().enumerate() {
        let at = match place {
            Value::List(at) if at.len() == shape.len() && !at.is_empty() => indices(&at)?,
            _ => return Err(malformed()),
        };
        entries.push(&at, part(&values, entry)?.unwrap_or(1.0), part(&imaginary, entry)?)?;
    }
    let mut repeats = Vec::new();
    let tensor = entries.into_tensor(shape, &mut repeats)?;
    if !repeats.is_empty() {
        refuse!("a tensor in JSON has the same `coordinates` twice; give each entry once");
    }
    Ok(tensor)
}
