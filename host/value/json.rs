//! Values as JSON.

use serde_json::{Value as Json, json};

use super::{Number, Value};

impl Value {
    /// The whole value as JSON.
    ///
    /// A matrix is a list of rows. A map is an object, whose keys that are not text become their
    /// JSON text. A tensor is an object of `shape`, `coordinates` (a list per entry) and, where it
    /// has them, `values` and `imaginary`. JSON has no spelling for NaN and the infinities, so they
    /// are the texts `"NaN"`, `"Infinity"` and `"-Infinity"`.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Bool(flag) => json!(flag),
            Self::Number(Number::Int(whole)) => json!(whole),
            Self::Number(Number::Natural(whole)) => json!(whole),
            Self::Number(Number::Real(real)) => real_json(*real),
            Self::Text(text) => json!(&**text),
            Self::List(list) => list.iter().map(|item| item.to_json()).collect(),
            Self::Map(map) => {
                map.iter().map(|(key, item)| (key_text(&key), item.to_json())).collect()
            }
            Self::Matrix(matrix) => (0..matrix.rows()).map(|at| reals(matrix.row(at))).collect(),
            Self::Record(record) => {
                record.fields().iter().map(|(name, item)| (name.clone(), item.to_json())).collect()
            }
            Self::Tensor(tensor) => {
                let entries: Vec<_> = tensor.coordinates().chunks(tensor.shape().len()).collect();
                let mut object = json!({ "shape": tensor.shape(), "coordinates": entries });
                for (name, part) in [("values", tensor.values()), ("imaginary", tensor.imaginary())]
                {
                    if !part.is_empty() {
                        object[name] = reals(part);
                    }
                }
                object
            }
        }
    }
}

fn key_text(key: &Value) -> String {
    match key {
        Value::Text(text) => text.to_string(),
        Value::Number(number) => number.to_string(),
        other => other.to_json().to_string(),
    }
}

fn reals(cells: &[f64]) -> Json {
    cells.iter().copied().map(real_json).collect()
}

fn real_json(real: f64) -> Json {
    match real {
        f64::INFINITY => json!("Infinity"),
        f64::NEG_INFINITY => json!("-Infinity"),
        _ if real.is_nan() => json!("NaN"),
        _ => json!(real),
    }
}
