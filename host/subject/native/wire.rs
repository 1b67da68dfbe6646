//! Values as JSON that loses nothing. What JSON lacks is an object with one key, which names its kind.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::value::{List, Malformed, Map, Number, Params, Record, Scalar, Tensor, Value};

#[derive(Deserialize)]
enum Tagged {
    /// NaN or an infinity.
    #[serde(rename = "$real")]
    Real(String),
    #[serde(rename = "$map")]
    Map(Vec<Json>, Vec<Json>),
    #[serde(rename = "$record")]
    Record(Vec<String>, Vec<Json>),
    #[serde(rename = "$tensor")]
    Tensor(Vec<u32>, Vec<u32>, Vec<f64>, Vec<f64>),
}

pub(super) fn json(value: &Value) -> Json {
    let all = |list: &List| list.iter().map(|item| json(&item)).collect::<Json>();
    let reals = |cells: &[f64]| cells.iter().copied().map(real).collect::<Json>();
    match value {
        Value::Number(Number::Real(number)) => real(*number),
        Value::Bool(_) | Value::Number(_) | Value::Text(_) => value.to_json(),
        Value::List(list) => all(list),
        Value::Matrix(matrix) => (0..matrix.rows()).map(|at| reals(matrix.row(at))).collect(),
        Value::Map(map) => json!({ "$map": [all(map.keys()), all(map.values())] }),
        Value::Record(record) => {
            let (names, fields): (Vec<_>, Vec<_>) =
                record.fields().iter().map(|(name, field)| (name, json(field))).unzip();
            json!({ "$record": [names, fields] })
        }
        Value::Tensor(it) => {
            json!({ "$tensor": [it.shape(), it.coordinates(), reals(it.values()), reals(it.imaginary())] })
        }
    }
}

fn real(number: f64) -> Json {
    if number.is_finite() { json!(number) } else { json!({ "$real": number.to_string() }) }
}

pub(super) fn value(json: Json) -> Result<Value, Malformed> {
    let all = |items: Vec<Json>| items.into_iter().map(value).collect::<Result<List, _>>();
    let malformed = |cause: &dyn ToString| Malformed(cause.to_string());
    Ok(match json {
        Json::Bool(flag) => flag.into(),
        Json::Number(number) => match (number.as_i64(), number.as_u64()) {
            (Some(whole), _) => whole.into(),
            (_, Some(whole)) => whole.into(),
            _ => number.as_f64().unwrap_or(f64::NAN).into(),
        },
        Json::String(text) => text.as_str().into(),
        Json::Array(items) => all(items)?.into(),
        other => match Tagged::deserialize(other).map_err(|cause| malformed(&cause))? {
            Tagged::Real(text) => text.parse::<f64>().map_err(|cause| malformed(&cause))?.into(),
            Tagged::Map(keys, values) => Map::new(all(keys)?, all(values)?)?.into(),
            Tagged::Record(names, fields) => {
                Record::new(names.into_iter().zip(all(fields)?.iter()))?.into()
            }
            Tagged::Tensor(shape, coordinates, values, imaginary) => {
                Tensor::new(shape, coordinates, values, imaginary)?.into()
            }
        },
    })
}

pub(super) fn arguments(params: &Params) -> Json {
    let each = |scalar: &Scalar| match scalar {
        Scalar::Real(number) => real(*number),
        other => json!(other),
    };
    params.iter().map(|(name, scalar)| (name.clone(), each(scalar))).collect()
}

/// A parameter's default, if `json` is one.
pub(super) fn scalar(json: Json) -> Option<Scalar> {
    match value(json).ok()? {
        Value::Bool(flag) => Some(Scalar::Bool(flag)),
        Value::Number(Number::Int(whole)) => Some(Scalar::Int(whole)),
        Value::Number(number) => Some(Scalar::number(number.to_f64())),
        Value::Text(text) => Some(Scalar::Text(text.to_string())),
        _ => None,
    }
}
