//! The standard input and output of plain WASI programs.

use std::io::{self, Write};

use super::convert::to_declared;
use super::error::{InputError, Result, counted, quoted, refuse};
use super::json;
use super::notation::{Notation, Survey, boolean, plain};
use super::packer::Packer;
use super::text::{Fields, for_each_line};
use crate::value::{List, Map, Number, Packing, Record, Type, Value};

/// `value` as a program's standard input: an item a line, a row's cells separated by spaces, a
/// map as `key value` lines, a matrix as `rows columns` and then its rows. What that form cannot
/// hold, such as a record, a tensor or a text with a line break in a list, is one line of JSON.
pub fn to_program_text(value: &Value) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    match value {
        Value::Text(text) if text.ends_with('\n') => out.extend(text.as_bytes()),
        Value::Bool(_) | Value::Number(_) | Value::Text(_) => {
            write_line(&mut out, [value.clone()])?
        }
        Value::Matrix(matrix) => {
            writeln!(out, "{} {}", matrix.rows(), matrix.columns())?;
            for row in 0..matrix.rows() {
                write_line(&mut out, matrix.row(row).iter().map(|&cell| cell.into()))?;
            }
        }
        Value::List(list) if fits_lines(list) => match list.packing() {
            Packing::Texts(texts) => {
                (0..list.len()).try_for_each(|at| writeln!(out, "{}", texts.at(at)))?;
            }
            _ => list.iter().try_for_each(|item| write_line(&mut out, cells_of(item)))?,
        },
        Value::Map(map) if map.iter().all(|(key, item)| is_cell(&key) && is_row(&item)) => {
            for (key, item) in map.iter() {
                write_line(&mut out, [key].into_iter().chain(cells_of(item)))?;
            }
        }
        _ => writeln!(out, "{}", value.to_json())?,
    }
    Ok(out)
}

fn fits_lines(list: &List) -> bool {
    match list.packing() {
        Packing::Numbers(_) | Packing::Rows(_) => true,
        Packing::Texts(texts) => !texts.joined().contains(['\n', '\r']),
        Packing::Mixed(items) => items.iter().all(|item| match item {
            Value::Text(text) => !text.contains(['\n', '\r']),
            _ => is_row(item),
        }),
    }
}

fn is_cell(value: &Value) -> bool {
    match value {
        Value::Text(text) => !text.is_empty() && !text.contains(char::is_whitespace),
        _ => matches!(value, Value::Bool(_) | Value::Number(_)),
    }
}

fn is_row(value: &Value) -> bool {
    if let Value::List(row) = value {
        row.iter().all(|cell| is_cell(&cell))
    } else {
        is_cell(value)
    }
}

/// A row's cells, or any other value alone.
fn cells_of(value: Value) -> impl Iterator<Item = Value> {
    let length = if let Value::List(row) = &value { row.len() } else { 1 };
    (0..length)
        .map(move |at| if let Value::List(row) = &value { row.at(at) } else { value.clone() })
}

fn write_line(out: &mut Vec<u8>, cells: impl IntoIterator<Item = Value>) -> io::Result<()> {
    for (at, cell) in cells.into_iter().enumerate() {
        if at > 0 {
            out.push(b' ');
        }
        match cell {
            Value::Text(text) => out.extend(text.as_bytes()),
            Value::Number(Number::Int(whole)) => write!(out, "{whole}")?,
            other => write!(out, "{other}")?,
        }
    }
    out.write_all(b"\n")
}

/// A program's standard output as a `declared`: values separated by white space, a text, a row or
/// a `key value` a line, or JSON. Nothing is skipped or guessed, as it may be in a user's file.
pub fn from_program_text(bytes: &[u8], declared: &Type) -> Result<Value> {
    parse(bytes, declared)
        .and_then(|value| to_declared(value, declared, "Output"))
        .map_err(|error| error.in_file("standard output"))
}

fn parse(bytes: &[u8], declared: &Type) -> Result<Value> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        InputError::new("this is not UTF-8; print the result as text").at(line as u64)
    })?;
    if *declared != Type::Text && text.trim_start().starts_with(['[', '{']) {
        // A text may start with a bracket too.
        let may_be_text = match declared {
            Type::List(item) | Type::Map(item, _) => **item == Type::Text,
            _ => false,
        };
        match json::parse(text) {
            Err(_) if may_be_text => {}
            outcome => return outcome,
        }
    }
    match declared {
        Type::Text => Ok(text.strip_suffix('\n').map_or(text, without_return).into()),
        Type::Bool | Type::Real => on_one_line(text, declared),
        Type::Any if Fields(text).take(2).count() == 1 => on_one_line(text, declared),
        Type::Any => list(text, &Type::Any),
        Type::Pair(item) if is_scalar(item) => flat(text, item),
        Type::List(item) | Type::Pair(item) => list(text, item),
        Type::Matrix | Type::Tensor => matrix(text),
        Type::Map(key, item) => map(text, key, item),
        Type::Record(fields) => record(text, fields),
    }
}

fn without_return(line: &str) -> &str {
    line.strip_suffix('\r').unwrap_or(line)
}

fn is_scalar(declared: &Type) -> bool {
    matches!(declared, Type::Any | Type::Bool | Type::Real | Type::Text)
}

/// `item`, or if that is `any`, what the cells of `text` are.
fn settled(item: &Type, text: &str) -> Type {
    if *item != Type::Any {
        return item.clone();
    }
    let mut survey = Survey::default();
    let numbers = Fields(text).all(|cell| {
        survey.see(0, cell);
        plain(cell).is_some()
    });
    if numbers && survey.found_numbers() { Type::Real } else { Type::Text }
}

fn push(items: &mut Packer, cell: &str) -> Result<()> {
    match items {
        Packer::Numbers(numbers, _) => numbers.push(number(cell)?),
        _ => items.push(cell),
    }
}

fn number(cell: &str) -> Result<Number> {
    match plain(cell) {
        Some(number) => Ok(number),
        None => refuse!(
            "{} is not a number; print only the result, and all else to standard error",
            quoted(cell)
        ),
    }
}

/// Every cell, wherever the lines break.
fn flat(text: &str, item: &Type) -> Result<Value> {
    let mut items = Packer::new(&settled(item, text), Notation::Point);
    for_each_line(&mut Some(text), |_, line| Fields(line).try_for_each(|c| push(&mut items, c)))?;
    Ok(items.into_list().into())
}

fn list(text: &str, item: &Type) -> Result<Value> {
    match settled(item, text) {
        Type::Text => {
            let mut items = Packer::new(&Type::Text, Notation::Point);
            text.lines().try_for_each(|line| items.push(line))?;
            Ok(items.into_list().into())
        }
        Type::Real if *item == Type::Any && is_table(text) => Ok(rows(text, &Type::Real)?.into()),
        cell @ (Type::Real | Type::Bool) => flat(text, &cell),
        Type::List(cell) if is_scalar(&cell) => Ok(rows(text, &cell)?.into()),
        Type::Pair(cell) if is_scalar(&cell) => Ok(rows(text.trim_end(), &cell)?.into()),
        _ if text.trim().is_empty() => Ok(List::default().into()),
        _ => refuse!("lines cannot hold a list of `{item}`; print it as JSON"),
    }
}

fn is_table(text: &str) -> bool {
    text.trim().contains('\n') && text.lines().any(|line| Fields(line).nth(1).is_some())
}

/// A row for each line; a blank line is an empty row.
fn rows(text: &str, cell: &Type) -> Result<List> {
    let (mut cells, mut ends) = (Packer::new(&settled(cell, text), Notation::Point), Vec::new());
    for_each_line(&mut Some(text), |_, line| {
        Fields(line).try_for_each(|cell| push(&mut cells, cell))?;
        ends.push(cells.len() as u32);
        Ok(())
    })?;
    cells.into_rows(ends)
}

/// Rows, less a first line that gives their number and length.
fn matrix(text: &str) -> Result<Value> {
    let all = rows(text.trim_end(), &Type::Real)?;
    let filled: Vec<Value> = all.iter().filter(|row| row.size() != Some(0)).collect();
    let sized = filled.split_first().is_some_and(|(first, rest)| {
        let columns = rest.first().and_then(Value::size).unwrap_or(0);
        *first == Value::List([rest.len().into(), columns.into()].into_iter().collect())
    });
    Ok(Value::List(filled.into_iter().skip(usize::from(sized)).collect()))
}

/// A scalar, or a flat list, that has `text` to itself.
fn on_one_line(text: &str, declared: &Type) -> Result<Value> {
    let text = text.trim();
    match (settled(declared, text), Fields(text).count()) {
        (Type::Text, _) => Ok(text.into()),
        (Type::List(item) | Type::Pair(item), _) if is_scalar(&item) => flat(text, &item),
        // A comparison's result counts as 0 or 1, as it does from a plugin.
        (Type::Real, 1) => match boolean(text) {
            Some(flag) => Ok(i64::from(flag).into()),
            None => Ok(number(text)?.into()),
        },
        (Type::Real, 2..) if *declared == Type::Any => flat(text, &Type::Real),
        (Type::Bool, 1) => match boolean(text) {
            Some(flag) => Ok(flag.into()),
            None => refuse!("{} is not a boolean; print true, false, 1 or 0", quoted(text)),
        },
        (Type::Real | Type::Bool, 0) => refuse!("there is no value; print one `{declared}`"),
        (Type::Real | Type::Bool, count) => refuse!(
            "{} is {}, but the spec declares one `{declared}`; \
             print only the result, and all else to standard error",
            quoted(text),
            counted(count, "value")
        ),
        _ => refuse!("a line cannot hold a `{declared}`; print the result as JSON"),
    }
}

/// Visits the key and the rest of each line that is not blank.
fn for_each_entry(
    text: &str,
    long_keys: bool,
    mut visit: impl FnMut(&str, &str) -> Result<()>,
) -> Result<()> {
    let lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty());
    for (number, line) in lines {
        let blanks = [' ', '\t'];
        let parts = if long_keys { line.rsplit_once(blanks) } else { line.split_once(blanks) };
        let (key, rest) = parts.unwrap_or((line, ""));
        visit(key.trim_end(), rest).map_err(|error| error.at(number))?;
    }
    Ok(())
}

fn map(text: &str, key: &Type, item: &Type) -> Result<Value> {
    let (mut keys, mut values) = (Vec::new(), Vec::new());
    let long_keys =
        matches!(item, Type::Real | Type::Bool) && !matches!(key, Type::Real | Type::Bool);
    for_each_entry(text, long_keys, |name, rest| {
        keys.push(on_one_line(name, key)?);
        values.push(on_one_line(rest, item)?);
        Ok(())
    })?;
    Ok(Map::new(keys.into_iter().collect(), values.into_iter().collect())?.into())
}

fn record(text: &str, fields: &[(String, Type)]) -> Result<Value> {
    let mut found = Vec::new();
    for_each_entry(text, false, |name, rest| {
        let Some((name, declared)) = fields.iter().find(|(field, _)| field == name) else {
            refuse!(
                "{} is not a field of Output; print `field value` lines, or JSON",
                quoted(name)
            );
        };
        found.push((name.clone(), on_one_line(rest, declared)?));
        Ok(())
    })?;
    Ok(Record::new(found)?.into())
}
