//! JSON and JSON Lines. An object becomes a map with text keys.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::error::Category;

use super::error::{InputError, Result, counted, quoted, refuse};
use super::packer::{MAX_UNPACKED, check_room};
use super::table::{find_name, listed};
use crate::value::{List, MAX_DEPTH, Map, Record, Type, Value};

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
        Some(only) if is_one_row(&only, declared) => Value::List([only].into_iter().collect()),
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
    let objects = matches!(&value, Value::List(list)
        if !list.is_empty() && list.iter().all(|item| matches!(item, Value::Map(_))));
    match (&value, declared) {
        (Value::List(list), Type::Record(fields)) if objects && columns.is_empty() => {
            let names: Vec<_> = fields.iter().map(|(name, _)| name.clone()).collect();
            project(list, &names, declared, notes)
        }
        (Value::List(list), _) if objects && !columns.is_empty() => {
            project(list, columns, declared, notes)
        }
        (Value::Map(object), _) if !columns.is_empty() => {
            let found = columns
                .iter()
                .map(|name| member(object, name)?.ok_or_else(|| no_key(object, name)));
            arranged(found.collect::<Result<_>>()?, declared)
        }
        _ if !columns.is_empty() => {
            refuse!("--column picks keys of JSON objects, and this is {}; drop it", value.kind())
        }
        _ => {
            let nulls = counts.null_fields.get();
            notes.extend(
                (nulls > 0).then(|| format!("skipped {} set to null", counted(nulls, "key"))),
            );
            Ok(value)
        }
    }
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

fn key_names(object: &Map) -> Vec<String> {
    let text = |key| if let Value::Text(text) = key { Some(text.to_string()) } else { None };
    object.keys().iter().filter_map(text).collect()
}

fn member(object: &Map, name: &str) -> Result<Option<Value>> {
    match object.get(&name.into()) {
        Some(value) => Ok(Some(value)),
        None => Ok(find_name(&key_names(object), name)?.map(|at| object.values().at(at))),
    }
}

fn no_key(object: &Map, name: &str) -> InputError {
    let keys = listed(&key_names(object));
    InputError::new(format!(
        "there is no value for the key {}; --column takes {keys}",
        quoted(name)
    ))
}

/// The keys `names` of a list of objects. An object that lacks one is skipped.
fn project(
    list: &List,
    names: &[String],
    declared: &Type,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let (mut columns, mut lack) = (vec![Vec::new(); names.len()], None);
    for item in list.iter() {
        let Value::Map(object) = item else { continue };
        let row: Vec<_> = names.iter().map(|name| member(&object, name)).collect::<Result<_>>()?;
        if let Some(absent) = row.iter().position(Option::is_none) {
            lack.get_or_insert_with(|| no_key(&object, &names[absent]));
        } else {
            columns.iter_mut().zip(row).for_each(|(column, cell)| column.extend(cell));
        }
    }
    match (lack, columns.first().map_or(0, Vec::len)) {
        (Some(error), 0) => return Err(error),
        (Some(_), kept) => {
            notes.push(format!(
                "skipped {} with a missing value",
                counted(list.len() - kept, "object")
            ));
        }
        (None, _) => {}
    }
    arranged(
        columns.into_iter().map(|cells| Value::List(cells.into_iter().collect())).collect(),
        declared,
    )
}

/// Columns as the fields of a record, the keys and values of a map, or rows.
fn arranged(columns: Vec<Value>, declared: &Type) -> Result<Value> {
    let list =
        |column: &Value| if let Value::List(list) = column { Some(list.clone()) } else { None };
    let lists = columns.iter().map(list).collect::<Option<Vec<_>>>();
    let lists = lists.filter(|lists| lists.iter().all(|list| list.len() == lists[0].len()));
    Ok(match (declared, &columns[..], lists.as_deref()) {
        (Type::Record(fields), ..) if fields.len() == columns.len() => {
            Record::new(fields.iter().map(|(name, _)| name.clone()).zip(columns))?.into()
        }
        (_, [only], _) => only.clone(),
        (Type::Map(..), _, Some([keys, values])) => Map::new(keys.clone(), values.clone())?.into(),
        (_, _, Some(lists @ [first, ..])) => {
            let row = |at| Value::List(lists.iter().map(|list| list.at(at)).collect());
            Value::List((0..first.len()).map(row).collect())
        }
        _ => refuse!("the keys that --column picks do not hold lists of one length; pick others"),
    })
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
