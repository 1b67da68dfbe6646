//! Short previews of values, for messages.

use std::fmt::{self, Formatter};

use super::Value;

const ITEMS_SHOWN: usize = 6;
const LEVELS_SHOWN: usize = 3;
const CHARACTERS_SHOWN: usize = 60;

/// A preview of bounded length, with texts quoted and escaped. [`Value::to_json`] gives the whole.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        preview(self, LEVELS_SHOWN, f)
    }
}

fn preview(value: &Value, levels: usize, f: &mut Formatter<'_>) -> fmt::Result {
    match value {
        Value::Bool(flag) => write!(f, "{flag}"),
        Value::Number(number) => write!(f, "{number}"),
        Value::Text(text) => match text.char_indices().nth(CHARACTERS_SHOWN) {
            Some((cut, _)) => write!(f, "{:?}…", &text[..cut]),
            None => write!(f, "{text:?}"),
        },
        Value::Matrix(matrix) => write!(f, "{}×{} matrix", matrix.rows(), matrix.columns()),
        Value::Tensor(tensor) => {
            write!(f, "tensor of order {} with {} entries", tensor.shape().len(), tensor.entries())
        }
        _ if levels == 0 => f.write_str("…"),
        Value::List(list) => series(["[", "]"], list.iter().map(|item| (None, item)), levels, f),
        Value::Map(map) => series(["{", "}"], map.iter().map(|(k, v)| (Some(k), v)), levels, f),
        Value::Record(record) => {
            let fields = record.fields().iter().map(|(k, v)| (Some(k.as_str().into()), v.clone()));
            series(["{", "}"], fields, levels, f)
        }
    }
}

fn series(
    [open, close]: [&str; 2],
    items: impl ExactSizeIterator<Item = (Option<Value>, Value)>,
    levels: usize,
    f: &mut Formatter<'_>,
) -> fmt::Result {
    let total = items.len();
    f.write_str(open)?;
    for (position, (key, item)) in items.take(ITEMS_SHOWN).enumerate() {
        f.write_str(if position == 0 { "" } else { ", " })?;
        if let Some(key) = key {
            preview(&key, levels - 1, f)?;
            f.write_str(": ")?;
        }
        preview(&item, levels - 1, f)?;
    }
    if total > ITEMS_SHOWN {
        write!(f, ", … {} more", total - ITEMS_SHOWN)?;
    }
    f.write_str(close)
}
