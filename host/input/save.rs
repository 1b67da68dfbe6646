//! A value as a file that reads back as the same value.

use super::error::{InputError, Result};
use super::{Format, ReadOptions, read_from, to_program_text};
use crate::value::{List, Type, Value};

/// The content for a file called `name`: JSON if the name says so, and else the first of a plain
/// program's text, a table and JSON that reads back as `value`.
///
/// Only a declared type tells a record from a map or a matrix from rows. Where `declared` is too
/// loose for that, the content holds the same data and a warning is logged.
pub fn to_file(value: &Value, declared: &Type, name: &str) -> Result<Vec<u8>> {
    let read = |content: &[u8]| read_from(name, content, declared, &ReadOptions::default()).ok();
    let same = |content: &Vec<u8>| read(content).is_some_and(|loaded| loaded.value == *value);
    let json = format!("{}\n", value.to_json()).into_bytes();
    let content = if Format::of_name(name) == Some(Format::Json) {
        json
    } else {
        if let Some(text) = to_program_text(value).ok().filter(same) {
            return Ok(text);
        }
        let mut forms = table(value).into_iter().chain([json]);
        let exact = forms.clone().find(same);
        exact.or_else(|| forms.find(|content| read(content).is_some())).ok_or_else(|| {
            let why = "this value would not read back from a file so named; end the name in .json";
            InputError::new(why).in_file(name)
        })?
    };
    if !same(&content) {
        let kind = value.kind();
        tracing::warn!(
            "{name} holds {kind}, which reads back as one only if the spec declares its type"
        );
    }
    Ok(content)
}

/// A record of equally long lists as CSV, with a column for each field.
fn table(value: &Value) -> Option<Vec<u8>> {
    let Value::Record(record) = value else { return None };
    let list =
        |field: &Value| if let Value::List(list) = field { Some(list.clone()) } else { None };
    let columns: Vec<List> = record.fields().values().map(list).collect::<Option<_>>()?;
    let rows =
        columns.first().map(List::len).filter(|&rows| columns.iter().all(|it| it.len() == rows))?;
    let cell = |item: Value| match item {
        Value::Text(text) => Some(text.to_string()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(record.fields().keys()).ok()?;
    for row in 0..rows {
        let cells = columns.iter().map(|column| cell(column.at(row)));
        writer.write_record(cells.collect::<Option<Vec<_>>>()?).ok()?;
    }
    writer.into_inner().ok()
}
