//! A NumPy array of numbers, booleans or texts, as nested lists.

use std::io::{self, ErrorKind};

use npyz::half::f16;
use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use crate::input::bytes::Bytes;
use crate::input::error::{InputError, Result, counted, refuse};
use crate::input::packer::{MAX_ITEMS, MAX_UNPACKED, check_room};
use crate::input::sparse::Entries;
use crate::input::{ReadOptions, edges, keys};
use crate::value::{List, MAX_DEPTH, Numbers, Packing, Rows, Type, Value};

const PLAIN: &str = "save an array of real numbers, booleans or texts, or write it as CSV";

pub(super) fn read(
    bytes: Bytes<'_>,
    declared: &Type,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Value> {
    check_header(bytes.start())?;
    let file = NpyFile::new(io::BufReader::new(bytes)).map_err(damaged)?;
    let shape: Vec<_> = file.shape().iter().map(|&length| length as usize).collect();
    let count = shape.iter().try_fold(1_usize, |count, &length| count.checked_mul(length));
    match count.unwrap_or(usize::MAX) {
        0 => return Err(InputError::no_values()),
        count => check_room(count - 1, MAX_ITEMS)?,
    }
    let is_by_column = file.order() == Order::Fortran;
    let cells = cells(file, notes)?;
    let cells = if is_by_column { in_order_of_rows(&cells, &shape) } else { cells };
    if *declared == Type::Tensor && shape.len() > 2 {
        return sparse(&cells, &shape, notes);
    }
    let value = nested(cells, &shape)?;
    let value = keys::pick(&value, declared, &options.columns, notes)?.unwrap_or(value);
    if *declared == Type::Tensor && options.format.is_none() {
        return edges::Preamble::default().read(value, notes);
    }
    Ok(value)
}

/// Refuses a header that is not that of a plain array, before a parser of Python's literals sees it. A plain one
/// is short, and its only parentheses are those of its shape.
fn check_header(start: &[u8]) -> Result<()> {
    let text = start.get(10..).unwrap_or_default();
    let header = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if header.contains(&b'[') {
        refuse!("this NumPy array has named fields; {PLAIN}");
    }
    let brackets = header.iter().filter(|byte| b"({".contains(byte)).count();
    if header.len() == text.len() || brackets != 2 {
        return Err(damaged(io::Error::other("its header is not that of an array")));
    }
    Ok(())
}

fn damaged(cause: io::Error) -> InputError {
    InputError::new(match cause.kind() {
        ErrorKind::UnexpectedEof => {
            "the NumPy array stops short; check that it was written in full".into()
        }
        _ => format!("the NumPy array is damaged ({cause}); save it again"),
    })
}

/// The cells as they are stored. They take room only as they arrive, whatever the header declares.
fn cells(file: NpyFile<impl io::Read>, notes: &mut Vec<String>) -> Result<List> {
    fn all<T: Deserialize, U>(
        file: NpyFile<impl io::Read>,
        widen: impl Fn(T) -> U,
    ) -> Result<Vec<U>> {
        let mut cells = Vec::new();
        for cell in file.data().map_err(|cause| damaged(io::Error::other(cause)))? {
            cells.push(widen(cell.map_err(damaged)?));
        }
        Ok(cells)
    }
    let DType::Plain(kind) = file.dtype() else {
        refuse!("this NumPy array has named fields; {PLAIN}")
    };
    let mut reals = |cells: Vec<f64>| {
        let count = cells.iter().filter(|cell| cell.is_nan()).count();
        notes.extend((count > 0).then(|| format!("the array has {}", counted(count, "NaN"))));
        Numbers::Reals(cells)
    };
    let numbers = match (kind.type_char(), kind.size_field()) {
        (TypeChar::Int, 1) => Numbers::Ints(all::<i8, _>(file, i64::from)?),
        (TypeChar::Int, 2) => Numbers::Ints(all::<i16, _>(file, i64::from)?),
        (TypeChar::Int, 4) => Numbers::Ints(all::<i32, _>(file, i64::from)?),
        (TypeChar::Int, 8) => Numbers::Ints(all::<i64, _>(file, i64::from)?),
        (TypeChar::Uint, 1) => Numbers::Ints(all::<u8, _>(file, i64::from)?),
        (TypeChar::Uint, 2) => Numbers::Ints(all::<u16, _>(file, i64::from)?),
        (TypeChar::Uint, 4) => Numbers::Ints(all::<u32, _>(file, i64::from)?),
        (TypeChar::Uint, 8) => Numbers::Naturals(all::<u64, _>(file, u64::from)?),
        (TypeChar::Float, 2) => reals(all::<f16, _>(file, f64::from)?),
        (TypeChar::Float, 4) => reals(all::<f32, _>(file, f64::from)?),
        (TypeChar::Float, 8) => reals(all::<f64, _>(file, f64::from)?),
        (TypeChar::Bool | TypeChar::UnicodeStr, 1..) => {
            check_room(file.len() as usize - 1, MAX_UNPACKED)?;
            let values = match kind.type_char() {
                TypeChar::Bool => all::<bool, _>(file, Value::from)?,
                _ => all(file, |text: String| Value::from(text.as_str()))?,
            };
            return Ok(values.into_iter().collect());
        }
        (TypeChar::Object, _) => refuse!("this NumPy array holds pickled objects; {PLAIN}"),
        _ => refuse!("this NumPy array has the type `{kind}`; {PLAIN}"),
    };
    Ok(numbers.into())
}

/// The indices of cell `number`, where the last index changes fastest.
fn indices(mut number: usize, shape: &[usize]) -> Vec<u32> {
    let mut at = vec![0; shape.len()];
    for (index, length) in at.iter_mut().zip(shape).rev() {
        (*index, number) = ((number % length) as u32, number / length);
    }
    at
}

/// `cells`, in which the first index changes fastest, in the other order.
fn in_order_of_rows(cells: &List, shape: &[usize]) -> List {
    let stored = |number| {
        let at = indices(number, shape).into_iter().zip(shape).rev();
        at.fold(0, |place, (index, length)| place * length + index as usize)
    };
    (0..cells.len()).map(|number| cells.at(stored(number))).collect()
}

fn nested(cells: List, shape: &[usize]) -> Result<Value> {
    if shape.len() > MAX_DEPTH {
        refuse!("the array has over {MAX_DEPTH} dimensions; reshape it");
    }
    let Some((&rows, inner)) = shape.split_first() else { return Ok(cells.at(0)) };
    let width = cells.len() / rows;
    Ok(Value::List(match (inner, cells.packing()) {
        ([], _) => cells,
        ([_], Packing::Numbers(numbers)) => {
            Rows::new(numbers.to_numbers(), (1..=rows).map(|row| (row * width) as u32).collect())?
                .into()
        }
        _ => {
            let row =
                |row| nested((0..width).map(|at| cells.at(row * width + at)).collect(), inner);
            (0..rows).map(row).collect::<Result<_>>()?
        }
    }))
}

/// The cells that are not zero.
fn sparse(cells: &List, shape: &[usize], notes: &mut Vec<String>) -> Result<Value> {
    let mut entries = Entries::default();
    for (number, cell) in cells.iter().enumerate() {
        let cell = match cell {
            Value::Number(cell) => cell.to_f64(),
            Value::Bool(flag) => f64::from(flag),
            _ => refuse!(
                "a tensor holds numbers, and this array holds texts; declare a list in the spec"
            ),
        };
        if cell != 0.0 {
            entries.push(&indices(number, shape), cell, None)?;
        }
    }
    Ok(entries.into_tensor(shape.iter().map(|&length| length as u32).collect(), notes)?.into())
}
