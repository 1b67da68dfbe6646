//! JSON and JSON Lines. An object becomes a map with text keys.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::error::Category;

use super::error::{InputError, Result, counted, quoted, refuse};
use super::packer::{MAX_UNPACKED, check_room};
use super::{frames, keys};
use crate::value::{MAX_DEPTH, Map, Type, Value};

/// Whether a text starts as an array or an object does, unlike a line such as `[INFO] started`.
pub(super) fn is_json(head: &str) -> bool {
    let head = head.trim_start();
    let first = head.lines().next().unwrap_or_default();
    let mut values = Deserializer::from_str(first).into_iter::<IgnoredAny>();
    head.starts_with(['[', '{'])
        && (values.find_map(|value| value.err()).is_none_or(|error| error.is_eof())
            || first.trim_end().ends_with([']', '}']) && first.contains([',', '"']))
}

/// Exactly one value, with no `null` in it.
pub(super) fn parse(text: &str) -> Result<Value> {
    let (counts, mut source) = (Counts::default(), Deserializer::from_str(text));
    let value = Node { depth: 0, counts: &counts }
        .deserialize(&mut source)
        .map_err(|error| syntax(text, &error))?;
    source.end().map_err(|error| syntax(text, &error))?;
    match value {
        Some(value) if counts.null_items.get() + counts.null_fields.get() == 0 => Ok(value),
        _ => refuse!("the JSON has a null, which is no value; write \"NaN\" for that number"),
    }
}

/// A file's value, or the list of its values if it has several. `columns` picks keys of objects.
pub(super) fn read(
    text: &str,
    declared: &Type,
    columns: &[String],
    notes: &mut Vec<String>,
) -> Result<Value> {
    let (counts, mut source) = (Counts::default(), Deserializer::from_str(text));
    let mut values = Vec::new();
    while source.end().is_err() {
        let node = Node { depth: 0, counts: &counts };
        values.extend(
            node.item(node.deserialize(&mut source).map_err(|error| syntax(text, &error))?),
        );
    }
    let several = values.len() > 1;
    let value = match values.pop() {
        None => return Err(InputError::no_values()),
        Some(last) if several => Value::List(values.into_iter().chain([last]).collect()),
        Some(only)
            if is_one_row(&only, declared)
                && frames::as_rows(&only, columns.first().map(String::as_str))?.is_none() =>
        {
            Value::List([only].into_iter().collect())
        }
        Some(only) => only,
    };
    let nulls = counts.null_items.get();
    if nulls > 0 {
        let items = |item: &Value| matches!(item, Value::List(_));
        let rows = several && matches!(&value, Value::List(all) if all.iter().any(|i| items(&i)));
        if rows || matches!(declared, Type::Matrix | Type::Tensor | Type::Pair(_)) {
            refuse!("the JSON has a null inside a row; write a value there, or remove the row");
        }
        notes.push(format!("skipped {}", counted(nulls, "null")));
    }
    if let Some(picked) = keys::pick(&value, declared, columns, notes)? {
        return Ok(picked);
    }
    let nulls = counts.null_fields.get();
    notes.extend((nulls > 0).then(|| format!("skipped {} set to null", counted(nulls, "key"))));
    Ok(value)
}

/// Whether a file's only value is an item of the declared lists, as in JSON Lines of one line.
fn is_one_row(only: &Value, declared: &Type) -> bool {
    let is_list = |declared: &Type| matches!(declared, Type::List(_));
    let wants_lists = match declared {
        Type::Record(fields) => fields.iter().all(|(_, field)| is_list(field)),
        _ => is_list(declared),
    };
    wants_lists
        && match only {
            Value::Map(object) => {
                !object.values().iter().any(|item| matches!(item, Value::List(_)))
            }
            _ => !matches!(only, Value::List(_)),
        }
}

fn syntax(text: &str, error: &serde_json::Error) -> InputError {
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
    let on_line = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
    let rest = &on_line[on_line.floor_char_boundary(column.saturating_sub(1))..];
    let mend = match rest.starts_with("NaN") || rest.starts_with("Infinity") {
        true => "put that word in double quotes",
        false => "correct it",
    };
    let message = match error.classify() {
        Category::Data => format!("at column {column}, {cause}"),
        Category::Eof => "the JSON stops short; check that it was written in full".into(),
        _ => format!("{} at column {column} is not valid JSON ({cause}); {mend}", quoted(rest)),
    };
    InputError::new(message).at(line as u64)
}

#[derive(Default)]
struct Counts {
    values: Cell<usize>,
    null_items: Cell<usize>,
    null_fields: Cell<usize>,
}

/// Reads one value, or `None` for `null`.
#[derive(Clone, Copy)]
struct Node<'a> {
    depth: usize,
    counts: &'a Counts,
}

impl Node<'_> {
    fn item(self, item: Option<Value>) -> Option<Value> {
        self.counts.null_items.update(|nulls| nulls + usize::from(item.is_none()));
        item
    }

    /// The reader for what an array or an object holds.
    fn inside<E: de::Error>(self) -> Result<Self, E> {
        /// An array or an object takes about the memory of this many numbers.
        const WEIGHT: usize = 4;
        self.counts.values.update(|values| values + WEIGHT);
        if self.depth == MAX_DEPTH {
            return Err(E::custom(format!("the JSON nests over {MAX_DEPTH} deep; flatten it")));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Option<Value>;

    fn deserialize<D: de::Deserializer<'de>>(self, source: D) -> Result<Self::Value, D::Error> {
        check_room(self.counts.values.get(), MAX_UNPACKED).map_err(de::Error::custom)?;
        self.counts.values.update(|values| values + 1);
        source.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident: $scalar:ty),*) => {$(
        fn $method<E>(self, scalar: $scalar) -> Result<Self::Value, E> {
            Ok(Some(scalar.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Option<Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Self::Value, A::Error> {
        let (inner, mut items) = (self.inside()?, Vec::new());
        while let Some(item) = array.next_element_seed(inner)? {
            // Dropping it would shift the cells of a row, or one column against another.
            if item.is_none() && self.depth > 0 {
                let message = "an inner list has a null; write a value there, or remove its row";
                return Err(de::Error::custom(message));
            }
            items.extend(self.item(item));
        }
        Ok(Some(Value::List(items.into_iter().collect())))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let (inner, mut keys, mut values) = (self.inside()?, Vec::new(), Vec::new());
        while let Some(entry) = object.next_entry_seed(inner, inner)? {
            if let (Some(key), Some(value)) = entry {
                keys.push(key);
                values.push(value);
            } else {
                self.counts.null_fields.update(|nulls| nulls + 1);
            }
        }
        let map = Map::new(keys.into_iter().collect(), values.into_iter().collect());
        map.map(|map| Some(map.into()))
            .map_err(|cause| de::Error::custom(format!("{cause}; keep one")))
    }
}
