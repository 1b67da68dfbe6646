//! The layouts in which pandas' `to_json` writes a table, brought to one: a list of objects.

use indexmap::IndexMap;

use super::error::{Result, refuse};
use super::table::find_name;
use crate::value::{List, Map, Value};

/// `value` as a list of rows, or of a series' items, if it has one of those layouts. `wanted` is the name of a
/// column that will be picked.
pub(super) fn as_rows(value: &Value, wanted: Option<&str>) -> Result<Option<Value>> {
    let Value::Map(object) = value else { return Ok(None) };
    let (names, list) = (key_names(object), |name: &str| match object.get(&name.into()) {
        Some(Value::List(list)) => Some(list),
        _ => None,
    });
    let has_only = |known: &[&str]| names.iter().all(|name| known.contains(&name.as_str()));
    let is_wanted = wanted.map(|name| find_name(&names, name)).transpose()?.flatten().is_some();
    let inner: Option<Vec<_>> = object
        .values()
        .iter()
        .map(|it| if let Value::Map(map) = it { Some(map) } else { None })
        .collect();
    let is_numbered = is_indexed(object);
    Ok(Some(Value::List(match (list("data"), list("columns"), inner) {
        (Some(data), Some(columns), _)
            if has_only(&["columns", "index", "data"]) && wanted != Some("data") =>
        {
            named(&data, &columns)?
        }
        (Some(data), None, _)
            if names.len() > 1
                && (has_only(&["schema", "data"]) || has_only(&["name", "index", "data"]))
                && !is_wanted =>
        {
            data
        }
        (_, _, Some(columns))
            if !columns.is_empty()
                && (is_wanted || !is_numbered && (wanted.is_none() || is_indexed(&columns[0]))) =>
        {
            let mut rows: IndexMap<Value, (Vec<Value>, Vec<Value>)> = IndexMap::new();
            for (name, column) in object.keys().iter().zip(columns) {
                for (index, cell) in column.iter() {
                    let (keys, cells) = rows.entry(index).or_default();
                    keys.push(name.clone());
                    cells.push(cell);
                }
            }
            let row = |(keys, cells): (Vec<_>, Vec<_>)| {
                Map::new(keys.into_iter().collect(), cells.into_iter().collect())
            };
            rows.into_values().map(|it| Ok(row(it)?.into())).collect::<Result<_>>()?
        }
        (_, _, Some(rows)) if !rows.is_empty() => object.values().clone(),
        _ if is_numbered && wanted.is_none() => object.values().clone(),
        _ => return Ok(None),
    })))
}

/// Whether its keys are the numbers of rows.
fn is_indexed(object: &Map) -> bool {
    !object.is_empty() && key_names(object).iter().all(|name| name.parse::<i64>().is_ok())
}

/// Rows of cells as objects, whose keys are `names`.
pub(super) fn named(rows: &List, names: &List) -> Result<List> {
    let text = |name: Value| {
        if let Value::Text(_) = name { name } else { name.to_string().as_str().into() }
    };
    let names: List = names.iter().map(text).collect();
    let object = |row: Value| match row {
        Value::List(cells) if cells.len() == names.len() => {
            Ok(Map::new(names.clone(), cells)?.into())
        }
        other => refuse!(
            "the row {other} does not have {} cells, as the table's columns need",
            names.len()
        ),
    };
    rows.iter().map(object).collect()
}

pub(super) fn key_names(object: &Map) -> Vec<String> {
    let text = |key| if let Value::Text(text) = key { Some(text.to_string()) } else { None };
    object.keys().iter().filter_map(text).collect()
}
