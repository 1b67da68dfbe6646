//! What the derives of `Record` and `Choice` call.

use crate::{Error, FromValue, Map, Value};

/// The fields of a record that are still to be read.
pub struct Fields(Vec<(String, Value)>);

impl Fields {
    /// The fields of a record, or of a map with text keys.
    pub fn new(value: Value) -> Result<Self, Error> {
        match value {
            Value::Record(fields) => Ok(Self(fields)),
            Value::Map(_) => {
                let Map { keys, values } = Map::<Vec<String>, Vec<Value>>::from_value(value)?;
                Ok(Self(keys.into_iter().zip(values).collect()))
            }
            other => Err(Error::mismatch(other, "a record")),
        }
    }

    /// Removes and converts one field.
    pub fn take<T: FromValue>(&mut self, name: &str) -> Result<T, Error> {
        let at = self.0.iter().position(|(field, _)| field == name);
        let at = at.ok_or_else(|| Error::new(format_args!("has no field `{name}`")))?;
        T::from_value(self.0.swap_remove(at).1)
            .map_err(|error| error.under(format_args!(".{name}")))
    }
}

/// The spec type of a record with these names and types.
pub fn record_type(fields: &[(&str, String)]) -> String {
    let fields: Vec<_> = fields.iter().map(|(name, kind)| format!("{name}: {kind}")).collect();
    format!("record {{ {} }}", fields.join(", "))
}

/// The option whose name is the text `value`.
pub fn choose<T, const N: usize>(value: Value, options: [(&str, T); N]) -> Result<T, Error> {
    let names = options.each_ref().map(|&(name, _)| name);
    let is_chosen = |name: &str| matches!(&value, Value::Text(text) if text == name);
    let chosen = options.into_iter().find_map(|(name, option)| is_chosen(name).then_some(option));
    chosen.ok_or_else(|| Error::mismatch(&value, format_args!("one of: {}", names.join(", "))))
}
