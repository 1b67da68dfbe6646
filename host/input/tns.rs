//! FROSTT's sparse tensors: on each line, an entry's indices, counted from 1, and its value.

use super::error::{InputError, Result, counted, quoted, refuse};
use super::notation::decimal;
use super::sparse::{self, Entries};
use super::text::{Fields, Lines, Text, for_each_line};
use crate::value::Value;

/// The two lines that some tools put first: the order and perhaps the entries, then the shape.
struct Header {
    entries: Option<u64>,
    shape: Vec<u32>,
}

/// Without a header, each dimension is as long as its largest index.
pub(super) fn read(text: &mut Text<'_>, notes: &mut Vec<String>) -> Result<Value> {
    let header = Header::find(text.head()?);
    let mut to_skip = if header.is_some() { 2 } else { 0 };
    let mut shape = header.as_ref().map_or(Vec::new(), |header| header.shape.clone());
    let (mut entries, mut at, mut seen) = (Entries::default(), Vec::new(), 0);
    for_each_line(text, |_, line| {
        if !has_data(line) {
            return Ok(());
        } else if to_skip > 0 {
            to_skip -= 1;
            return Ok(());
        }
        if shape.is_empty() {
            shape = vec![0; Fields(line).count().max(2) - 1];
        }
        let mut fields = Fields(line);
        at.clear();
        for (length, field) in shape.iter_mut().zip(&mut fields) {
            let index = sparse::index(field, if header.is_some() { *length } else { u32::MAX })?;
            *length = (index + 1).max(*length);
            at.push(index);
        }
        let (Some(value), None) = (fields.next(), fields.next()) else {
            let numbers = counted(shape.len() + 1, "number");
            refuse!("{} is not {numbers}, the indices and then the value", quoted(line));
        };
        seen += 1;
        entries.push(&at, sparse::value(value)?, None)
    })?;
    match header.and_then(|header| header.entries) {
        _ if seen == 0 => Err(InputError::no_values()),
        Some(declared) if declared != seen => {
            refuse!("the first line declares {declared} entries, but {seen} follow; copy it again")
        }
        _ => Ok(entries.into_tensor(shape, notes)?.into()),
    }
}

fn has_data(line: &str) -> bool {
    !matches!(line.trim_ascii_start().as_bytes(), [] | [b'#' | b'%', ..])
}

impl Header {
    fn find(head: &str) -> Option<Self> {
        let mut lines = Lines(head).filter(|line| has_data(line)).map(Fields);
        let counts: Option<Vec<u64>> = lines.next()?.map(|f| decimal(f.as_bytes())).collect();
        let (order, entries) = match counts?[..] {
            [order] => (order, None),
            [order, entries] => (order, Some(entries)),
            _ => return None,
        };
        let shape: Vec<u32> = lines.next()?.map(sparse::dimension).collect::<Result<_>>().ok()?;
        (shape.len() as u64 == order && lines.next()?.count() == shape.len() + 1)
            .then_some(Self { entries, shape })
    }
}
