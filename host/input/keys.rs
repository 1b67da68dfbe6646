//! Picks columns from JSON, by keys that may be dotted, as in `user.id`.

use super::error::{InputError, Result, counted, quoted, refuse};
use super::frames::{self, key_names};
use super::table::{find_name, listed};
use crate::value::{List, Map, Record, Type, Value};

/// The `columns` of `value`, or those that the `declared` type calls for. There are none if `value` is to be
/// taken as it is.
pub(super) fn pick(
    value: &Value,
    declared: &Type,
    columns: &[String],
    notes: &mut Vec<String>,
) -> Result<Option<Value>> {
    if let Some((inner, columns)) = below_common_key(value, columns)? {
        return pick(&inner, declared, &columns, notes);
    }
    let fields = match declared {
        Type::Record(fields) if fields.iter().all(|it| matches!(it.1, Type::List(_))) => {
            &fields[..]
        }
        _ => &[],
    };
    let is_table = !columns.is_empty()
        || !fields.is_empty()
        || matches!(declared, Type::List(_) | Type::Matrix);
    let wanted = columns.first().or(fields.first().map(|it| &it.0));
    let rows = if is_table { frames::as_rows(value, wanted.map(String::as_str))? } else { None };
    let is_object = |item: Value| matches!(item, Value::Map(_));
    match rows.as_ref().unwrap_or(value) {
        Value::List(list) if !list.is_empty() && list.iter().all(is_object) => {
            let names =
                if columns.is_empty() { usual_columns(list, declared) } else { columns.to_vec() };
            if names.is_empty() {
                Ok(rows)
            } else {
                project(list, &names, declared, notes).map(Some)
            }
        }
        _ if columns.is_empty() => Ok(rows),
        Value::Map(object)
            if matches!(declared, Type::List(_))
                && !object.values().iter().any(|it| it.size().is_some()) =>
        {
            project(&[value.clone()].into_iter().collect(), columns, declared, notes).map(Some)
        }
        Value::Map(object) => {
            let found = columns
                .iter()
                .map(|name| member(object, name)?.ok_or_else(|| no_key(object, name)));
            arranged(found.collect::<Result<_>>()?, declared).map(Some)
        }
        Value::List(list) if let Some(Value::List(first)) = list.iter().next() => {
            let places = (1..=first.len()).map(Value::from).collect();
            project(&frames::named(list, &places)?, columns, declared, notes).map(Some)
        }
        other => {
            refuse!("--column picks keys of JSON objects, and this is {}; drop it", other.kind())
        }
    }
}

/// What a key holds that all `columns` begin with, as `results` does for `results.id`, and their rest.
fn below_common_key(value: &Value, columns: &[String]) -> Result<Option<(Value, Vec<String>)>> {
    let (Value::Map(object), Some(first)) = (value, columns.first()) else { return Ok(None) };
    let Some((key, _)) =
        first.split_once('.').filter(|_| object.get(&first.as_str().into()).is_none())
    else {
        return Ok(None);
    };
    let rest = |column: &String| Some(column.strip_prefix(key)?.strip_prefix('.')?.to_string());
    Ok(member(object, key)?.zip(columns.iter().map(rest).collect()))
}

/// The keys of `objects` that are read when none is picked.
fn usual_columns(objects: &List, declared: &Type) -> Vec<String> {
    let all = if let Value::Map(first) = objects.at(0) { key_names(&first) } else { Vec::new() };
    match declared {
        Type::Record(fields) => fields.iter().map(|(name, _)| name.clone()).collect(),
        Type::Matrix if all.len() > 1 => all,
        Type::List(item) => match **item {
            Type::Real | Type::Text | Type::Bool if all.len() == 1 => all,
            Type::List(_) | Type::Pair(_) if all.len() > 1 => all,
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn member(object: &Map, name: &str) -> Result<Option<Value>> {
    if let Some(value) = object.get(&name.into()) {
        return Ok(Some(value));
    }
    for (dot, _) in name.match_indices('.') {
        if let Some(Value::Map(inner)) = object.get(&name[..dot].into()) {
            return member(&inner, &name[dot + 1..]);
        }
    }
    Ok(find_name(&key_names(object), name)?.map(|at| object.values().at(at)))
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
