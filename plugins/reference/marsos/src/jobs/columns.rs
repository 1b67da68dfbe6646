//! Jobs that read a tuple's key straight from the input, and so drop it at once.

use axprof::Keys;

use crate::job::{Emit, Job};
use crate::table::{Numbered, numbers};

/// Emits ⟨key, 1⟩: `wcount`, `hratings` and `husers`.
pub type Count = KeyColumn<()>;

/// Emits ⟨key, value⟩: `huseravg` and `aggregate`.
pub type Average = KeyColumn<f64>;

/// A tuple for each row.
pub struct KeyColumn<V> {
    keys: Numbered,
    values: Vec<V>,
}

impl Count {
    pub fn new(keys: &Keys) -> Self {
        Self { keys: Numbered::new(keys), values: vec![(); keys.len()] }
    }
}

impl Average {
    pub fn new(keys: &Keys, values: &Keys) -> Result<Self, String> {
        Ok(Self { keys: Numbered::new(keys), values: numbers(values, "values")? })
    }
}

impl<V: Copy + crate::Measured + serde::Serialize + serde::de::DeserializeOwned> Job
    for KeyColumn<V>
{
    type Key = u32;
    type Value = V;

    fn records(&self) -> usize {
        self.values.len()
    }

    #[inline]
    fn map(&self, record: usize, out: &mut impl Emit<u32, V>) {
        out.emit(self.keys.ids[record], || self.values[record]);
    }

    fn names(&self, keys: &[u32]) -> Keys {
        self.keys.names(keys.iter().copied())
    }
}
