//! The data model that specs, plugins and files share.
//!
//! Values are immutable and cheap to clone. Bulk data stays packed, as it crosses into a guest.

mod arrays;
mod digest;
mod display;
mod index;
mod json;
mod keyed;
mod list;
mod number;
mod packed;
mod scalar;
mod sieve;
mod types;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub use arrays::{Matrix, Tensor};
pub(crate) use digest::digest;
pub(crate) use index::Index;
pub use keyed::{Map, Record};
pub use list::{List, Packing};
pub use number::Number;
pub use packed::{NumberSlice, Numbers, Rows, Texts};
pub use scalar::{Params, Scalar};
pub use types::{Mismatch, Type};

/// The deepest nesting of lists, maps and records that a guest or a file may supply.
pub const MAX_DEPTH: usize = 32;

/// Parts that do not make a value, such as a matrix with too few cells.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(pub String);

/// An input, an output or the result of an expression.
///
/// Equality is by content: `1` equals `1.0`, and a list equals the same items packed another way.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    /// True or false.
    Bool(bool),
    /// A number, exact when whole.
    Number(Number),
    /// A text.
    Text(Arc<str>),
    /// A list; also a pair, a vector or a row.
    List(List),
    /// Distinct keys, each with a value.
    Map(Arc<Map>),
    /// A dense matrix.
    Matrix(Arc<Matrix>),
    /// A sparse tensor.
    Tensor(Arc<Tensor>),
    /// Named fields.
    Record(Arc<Record>),
}

impl Value {
    /// The size that a spec writes as `|x|`: items, keys, rows, entries, fields or characters.
    pub fn size(&self) -> Option<usize> {
        match self {
            Self::Bool(_) | Self::Number(_) => None,
            Self::Text(text) => Some(text.chars().count()),
            Self::List(list) => Some(list.len()),
            Self::Map(map) => Some(map.len()),
            Self::Matrix(matrix) => Some(matrix.rows()),
            Self::Tensor(tensor) => Some(tensor.entries()),
            Self::Record(record) => Some(record.fields().len()),
        }
    }

    /// About how many words of 8 bytes it takes to copy.
    pub(crate) fn words(&self) -> u64 {
        let of_list = |list: &List| match list.packing() {
            Packing::Numbers(cells) => cells.len() as u64,
            Packing::Texts(texts) => (list.len() + texts.joined().len() / 8) as u64,
            Packing::Rows(rows) => (list.len() + rows.cells().len()) as u64,
            Packing::Mixed(items) => items.iter().map(Self::words).sum(),
        };
        size_of::<Self>() as u64 / 8
            + match self {
                Self::Bool(_) | Self::Number(_) => 0,
                Self::Text(text) => text.len() as u64 / 8,
                Self::List(list) => of_list(list),
                Self::Map(map) => of_list(map.keys()) + of_list(map.values()),
                Self::Matrix(matrix) => matrix.cells().len() as u64,
                Self::Tensor(tensor) => {
                    (tensor.coordinates().len() / 2 + tensor.values().len()) as u64
                }
                Self::Record(record) => record.fields().values().map(Self::words).sum(),
            }
    }

    /// What kind of value this is, with its article, for messages.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Bool(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::Text(_) => "a text",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
            Self::Matrix(_) => "a matrix",
            Self::Tensor(_) => "a sparse tensor",
            Self::Record(_) => "a record",
        }
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Bool(flag) => flag.hash(state),
            Self::Number(number) => number.hash(state),
            Self::Text(text) => text.hash(state),
            Self::List(list) => list.iter().for_each(|item| item.hash(state)),
            Self::Matrix(matrix) => {
                matrix.cells().iter().for_each(|&cell| Number::Real(cell).hash(state));
            }
            Self::Tensor(tensor) => tensor.coordinates().hash(state),
            Self::Map(map) => hash_unordered(map.iter(), state),
            Self::Record(record) => hash_unordered(record.fields().iter(), state),
        }
    }
}

fn hash_unordered(items: impl Iterator<Item = impl Hash>, state: &mut impl Hasher) {
    state.write_u64(items.map(index::hash_of).fold(0, u64::wrapping_add));
}

macro_rules! value_from {
    ($($source:ty => $make:expr),* $(,)?) => {$(
        impl From<$source> for Value {
            fn from(source: $source) -> Self {
                $make(source)
            }
        }
    )*};
}

value_from! {
    bool => Value::Bool,
    Number => Value::Number,
    List => Value::List,
    i64 => |whole| Value::Number(Number::Int(whole)),
    u64 => |whole| Value::Number(Number::from(whole)),
    usize => |whole| Value::from(whole as u64),
    f64 => |real| Value::Number(Number::Real(real)),
    &str => |text| Value::Text(Arc::from(text)),
    Map => |map| Value::Map(Arc::new(map)),
    Matrix => |matrix| Value::Matrix(Arc::new(matrix)),
    Tensor => |tensor| Value::Tensor(Arc::new(tensor)),
    Record => |record| Value::Record(Arc::new(record)),
}

#[cfg(test)]
mod tests;
