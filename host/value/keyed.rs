//! Maps and records.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{Index, List, Malformed, Value};

/// Distinct keys, each with a value. The order of the keys does not count towards equality.
#[derive(Debug, Clone)]
pub struct Map {
    keys: List,
    values: List,
    index: Arc<Index>,
}

impl Map {
    /// Pairs each key with the value at the same position.
    pub fn new(keys: List, values: List) -> Result<Self, Malformed> {
        if keys.len() != values.len() {
            let (keys, values) = (keys.len(), values.len());
            return Err(Malformed(format!("a map has {keys} keys but {values} values")));
        }
        let index = Index::new(&keys);
        if index.distinct() < keys.len()
            && let Some(key) = keys.iter().find(|key| index.count(key) > 1)
        {
            return Err(Malformed(format!("a map has the key {key} twice")));
        }
        Ok(Self { keys, values, index: Arc::new(index) })
    }

    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: &Value) -> Option<Value> {
        self.index.position(key).map(|position| self.values.at(position))
    }

    /// The index of the keys.
    pub(crate) fn index(&self) -> &Arc<Index> {
        &self.index
    }

    /// The keys, in the order given.
    pub fn keys(&self) -> &List {
        &self.keys
    }

    /// The values, in the order of the keys.
    pub fn values(&self) -> &List {
        &self.values
    }

    /// How many keys there are.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Value, Value)> + '_ {
        self.keys.iter().zip(self.values.iter())
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(&key) == Some(value))
    }
}

impl Eq for Map {}

/// Named fields. Their order does not count towards equality.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record(IndexMap<String, Value>);

impl Record {
    /// A record of fields whose names are distinct.
    pub fn new(fields: impl IntoIterator<Item = (String, Value)>) -> Result<Self, Malformed> {
        let mut distinct = IndexMap::new();
        for (name, value) in fields {
            if distinct.contains_key(&name) {
                return Err(Malformed(format!("a record has the field {name:?} twice")));
            }
            distinct.insert(name, value);
        }
        Ok(Self(distinct))
    }

    /// The fields, in the order given.
    pub fn fields(&self) -> &IndexMap<String, Value> {
        &self.0
    }
}
