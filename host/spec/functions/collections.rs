//! Taking lists, maps, matrices and records apart, and making new ones.

use super::{Budget, Outcome, as_matrix, expected, list_of_reals, new_matrix, number, whole};
use crate::spec::source::did_you_mean;
use crate::spec::syntax::Arithmetic::{Add, Divide, Multiply, Subtract};
use crate::value::{Index, List, Map, Number, Numbers, Packing, Value};

/// What a range over `value` yields: a list's items, a map's keys or a matrix's rows.
pub(in crate::spec) fn items(value: &Value, budget: &mut Budget) -> Outcome<List> {
    match value {
        Value::List(list) => Ok(list.clone()),
        Value::Map(map) => Ok(map.keys().clone()),
        Value::Matrix(matrix) => {
            budget.collect((0..matrix.rows()).map(|row| Ok(list_of_reals(matrix.row(row)).into())))
        }
        _ => Err(expected("a list, a map or a matrix", value)),
    }
}

pub(super) fn index(base: &Value, key: &Value, budget: &mut Budget) -> Outcome {
    let position = |length: usize| {
        let position = usize::try_from(whole(key)?).ok().filter(|&position| position < length);
        position.ok_or_else(|| format!("index {key} is out of range for a length of {length}"))
    };
    let item = match (base, key) {
        (Value::List(list), _) => list.at(position(list.len())?),
        (Value::Map(map), _) => {
            budget.read(key)?;
            map.get(key).unwrap_or(0i64.into())
        }
        (Value::Matrix(matrix), _) => {
            budget.spend(matrix.columns() / 8)?;
            list_of_reals(matrix.row(position(matrix.rows())?)).into()
        }
        (Value::Record(_), Value::Text(name)) => field(base, name)?,
        _ => return Err(expected("a list, a map or a matrix", base)),
    };
    if let Value::Text(_) = item {
        budget.read(&item)?;
    }
    Ok(item)
}

pub(super) fn field(base: &Value, name: &str) -> Outcome {
    let missing = |hint: Option<String>| {
        format!(
            "{base} has no field `{name}`{}",
            hint.map(|hint| format!("; {hint}")).unwrap_or_default()
        )
    };
    match base {
        Value::Record(record) => (record.fields().get(name).cloned())
            .ok_or_else(|| missing(did_you_mean(name, record.fields().keys().map(String::as_str)))),
        Value::Map(map) => map.get(&name.into()).ok_or_else(|| missing(None)),
        _ => Err(expected("a record", base)),
    }
}

fn length(value: &Value, budget: &mut Budget) -> Outcome<usize> {
    if let Value::Text(_) = value {
        budget.read(value)?;
    }
    value.size().ok_or_else(|| expected("a collection or a text", value))
}

pub(super) fn size(arguments: &[Value], budget: &mut Budget) -> Outcome {
    length(&arguments[0], budget).map(Value::from)
}

pub(super) fn indices(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let length = length(&arguments[0], budget)?;
    budget.items(length)?;
    Ok(List::from(Numbers::Ints((0..length as i64).collect())).into())
}

pub(super) fn range(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let (start, stop) = match arguments {
        [start, stop, ..] => (number(start)?, number(stop)?),
        _ => (Number::Int(0), number(&arguments[0])?),
    };
    let step = arguments.get(2).map_or(Ok(Number::Int(1)), number)?;
    let steps = Divide.numbers(Subtract.numbers(stop, start), step).to_f64();
    if step == Number::Int(0) || steps.is_nan() {
        return Err(format!("there is no range from {start} to {stop} in steps of {step}"));
    }
    // Rounding must not add an item at `stop`, as it would in `range(1, 1.3, 0.1)`.
    let count = (steps * (1.0 - 1e-12)).ceil() as usize;
    budget.items(count)?;
    if let (Number::Int(start), Number::Int(stop), Number::Int(1)) = (start, stop, step) {
        return Ok(List::from(Numbers::Ints((start..stop).collect())).into());
    }
    let item = |i| Add.numbers(start, Multiply.numbers(step, Number::Int(i as i64)));
    let packed = Numbers::pack((0..count).map(item)).map(List::from);
    Ok(packed.unwrap_or_else(|| (0..count).map(|i| item(i).into()).collect()).into())
}

pub(super) fn keys(arguments: &[Value], budget: &mut Budget) -> Outcome {
    items(&arguments[0], budget).map(Value::List)
}

pub(super) fn values(arguments: &[Value], _: &mut Budget) -> Outcome {
    match &arguments[0] {
        Value::Map(map) => Ok(map.values().clone().into()),
        other => Err(expected("a map", other)),
    }
}

pub(super) fn counts(arguments: &[Value], budget: &mut Budget) -> Outcome {
    budget.read(&arguments[0])?;
    let index = Index::new(&items(&arguments[0], budget)?);
    let keys = index.uniques();
    let counts = Numbers::Ints(index.count_each(&keys, |count| count as i64));
    Map::new(keys, counts.into()).map(Value::from).map_err(|malformed| malformed.0)
}

pub(super) fn slice(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let list = items(&arguments[0], budget)?;
    let clamp = |value: &Value| match whole(value)? {
        position @ 0.. => Ok(position.min(list.len() as i128) as usize),
        _ => Err(format!("a slice cannot start or stop at {value}")),
    };
    let stop = arguments.get(2).map_or(Ok(list.len()), clamp)?;
    let positions = clamp(&arguments[1])?..stop;
    if let Packing::Numbers(_) = list.packing() {
        return budget.spend(positions.len()).map(|()| list.select(positions).into());
    }
    budget.collect(positions.map(|at| Ok(list.at(at)))).map(Value::List)
}

pub(super) fn concat(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let (first, second) = (items(&arguments[0], budget)?, items(&arguments[1], budget)?);
    budget.items(first.len() + second.len())?;
    budget.collect(first.iter().chain(second.iter()).map(Ok)).map(Value::List)
}

fn dimensions(value: &Value) -> Outcome<Vec<usize>> {
    match value {
        Value::Matrix(matrix) => Ok(vec![matrix.rows(), matrix.columns()]),
        Value::Tensor(tensor) => Ok(tensor.shape().iter().map(|&size| size as usize).collect()),
        Value::List(list) => match list.iter().next() {
            Some(first @ Value::List(_)) => Ok([vec![list.len()], dimensions(&first)?].concat()),
            _ => Ok(vec![list.len()]),
        },
        _ => Err(expected("a matrix, a tensor or a list", value)),
    }
}

pub(super) fn shape(arguments: &[Value], budget: &mut Budget) -> Outcome {
    budget
        .collect(dimensions(&arguments[0])?.into_iter().map(|size| Ok(size.into())))
        .map(Value::List)
}

pub(super) fn dimension(value: &Value, which: usize) -> Outcome {
    let size = dimensions(value)?.get(which).copied();
    size.map(Value::from).ok_or_else(|| expected("two dimensions", value))
}

pub(super) fn matrix(arguments: &[Value], budget: &mut Budget) -> Outcome {
    budget.read(&arguments[0])?;
    as_matrix(&arguments[0]).map(Value::Matrix)
}

pub(super) fn transpose(arguments: &[Value], budget: &mut Budget) -> Outcome {
    budget.read(&arguments[0])?;
    let matrix = as_matrix(&arguments[0])?;
    let column = |column| matrix.cells()[column..].iter().step_by(matrix.columns()).copied();
    new_matrix(matrix.columns(), matrix.rows(), (0..matrix.columns()).flat_map(column).collect())
}

/// The share of the two collections' distinct items that both hold; 1 if both are empty.
pub(super) fn jaccard(arguments: &[Value], budget: &mut Budget) -> Outcome {
    let mut index = |value| budget.read(value).and_then(|_| Ok(Index::new(&items(value, budget)?)));
    let (a, b) = (index(&arguments[0])?, index(&arguments[1])?);
    let shared: usize = a.count_each(&b.uniques(), |count| count.min(1)).into_iter().sum();
    let either = a.distinct() + b.distinct() - shared;
    Ok(if either == 0 { 1.0 } else { shared as f64 / either as f64 }.into())
}
