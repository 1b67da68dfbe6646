//! The input that a user supplies in place of generated ones.

use std::sync::{Arc, OnceLock};

use crate::input;
use crate::model::{Error, GivenInput, Input};
use crate::value::{Type, Value};

#[derive(Clone)]
pub(super) struct UserInput {
    pub name: String,
    pub input: Arc<Input>,
    /// What the reader skipped or assumed.
    pub notes: Vec<String>,
    digest: OnceLock<String>,
}

impl UserInput {
    pub(super) fn read(given: &GivenInput, declared: &Type) -> Result<Self, Error> {
        let (name, value, notes) = match given {
            GivenInput::File(path, options) => {
                let loaded = input::read(path, declared, options)?;
                (path.to_string_lossy().into_owned(), loaded.value, loaded.notes)
            }
            GivenInput::Value(value) => {
                let conformed = declared.conform(value.clone());
                let value =
                    conformed.map_err(|mismatch| Error::Usage(mismatch.describe("Input")))?;
                ("the given value".into(), value, Vec::new())
            }
        };
        Ok(Self { name, input: Arc::new(Input::new(value)), notes, digest: OnceLock::new() })
    }

    pub(super) fn digest(&self) -> &str {
        self.digest.get_or_init(|| self.input.value().digest())
    }

    /// The first `items` items of a list; any other input whole.
    pub(super) fn prefix(&self, items: usize) -> Value {
        match self.input.value() {
            Value::List(list) if items < list.len() => {
                Value::List(list.iter().take(items).collect())
            }
            whole => whole.clone(),
        }
    }
}
