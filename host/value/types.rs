//! The types that a spec declares, and whether a value has one.

use std::fmt;
use std::sync::Arc;

use super::{List, Map, Matrix, Numbers, Packing, Record, Value};

/// The type of a value. It prints as a spec writes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Type {
    /// Whatever arrives.
    Any,
    /// True or false.
    Bool,
    /// A number, whole or not.
    Real,
    /// A text.
    Text,
    /// A list; `vector of` is another name for it.
    List(Box<Type>),
    /// A list of exactly two items.
    Pair(Box<Type>),
    /// A map from keys of one type to values of another.
    Map(Box<Type>, Box<Type>),
    /// A dense matrix.
    Matrix,
    /// A sparse tensor of any order.
    Tensor,
    /// A record with at least these fields.
    Record(Vec<(String, Type)>),
}

/// The first place at which a value departs from its declared type.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mismatch {
    /// The way there from the root, such as `[3].count`; empty at the root.
    pub path: String,
    /// The type declared at that place.
    pub expected: Type,
    /// What is there instead.
    pub found: String,
}

impl Mismatch {
    fn under(mut self, step: impl fmt::Display) -> Self {
        self.path = format!("{step}{}", self.path);
        self
    }

    /// A sentence about the value that is called `root`.
    pub fn describe(&self, root: &str) -> String {
        let Self { path, expected, found } = self;
        format!("{root}{path} is {found}, but the spec declares `{expected}`")
    }
}

impl Type {
    /// The input of a spec that has no generator: an empty value of this type, or else an empty list.
    pub fn empty(&self) -> Value {
        let list = List::default();
        let map = || Map::new(list.clone(), list.clone()).ok().map(Value::from);
        match self {
            Self::Text => "".into(),
            Self::Map(..) => map().unwrap_or(Value::List(list)),
            _ => self.conform(list.clone().into()).unwrap_or(Value::List(list)),
        }
    }

    /// Checks that `value` has this type, and returns it in the declared form.
    ///
    /// Many languages cannot tell some forms apart, so these convert: rows of one length to a
    /// matrix and back, a map with text keys to a record and back, and a boolean to 0 or 1.
    pub fn conform(&self, value: Value) -> Result<Value, Mismatch> {
        let mismatch = |found| Mismatch { path: String::new(), expected: self.clone(), found };
        match (self, &value) {
            (Self::Any, _)
            | (Self::Bool, Value::Bool(_))
            | (Self::Real, Value::Number(_))
            | (Self::Text, Value::Text(_))
            | (Self::Matrix, Value::Matrix(_))
            | (Self::Tensor, Value::Tensor(_)) => Ok(value),
            (Self::Real, Value::Bool(flag)) => Ok(i64::from(*flag).into()),
            (Self::Pair(_), Value::List(list)) if list.len() != 2 => {
                Err(mismatch(format!("a list of {}", list.len())))
            }
            (Self::List(item) | Self::Pair(item), Value::List(list)) => {
                item.conform_items(list).map(Value::List)
            }
            (Self::List(_), Value::Matrix(matrix)) => self.conform(rows_of(matrix).into()),
            (Self::Matrix, Value::List(list)) => matrix_of(list)
                .ok_or_else(|| mismatch("a list that is not rows of one length".into())),
            (Self::Map(key, item), Value::Map(map)) => {
                if key.holds_packed(map.keys()) && item.holds_packed(map.values()) {
                    return Ok(value);
                }
                let keys = key.conform_items(map.keys()).map_err(|e| e.under(".keys"))?;
                let values = item.conform_items(map.values()).map_err(|e| e.under(".values"))?;
                Map::new(keys, values).map(Value::from).map_err(|e| mismatch(e.0))
            }
            (Self::Map(..), Value::Record(record)) => {
                let keys = record.fields().keys().map(|name| name.as_str().into()).collect();
                let values = record.fields().values().cloned().collect();
                self.conform(Map::new(keys, values).map_err(|e| mismatch(e.0))?.into())
            }
            (Self::Record(fields), Value::Record(_) | Value::Map(_)) => {
                let mut conformed = Vec::with_capacity(fields.len());
                for (name, declared) in fields {
                    let missing = || mismatch(format!("a record with no field `{name}`"));
                    let found = declared.conform(field(&value, name).ok_or_else(missing)?);
                    conformed.push((name.clone(), found.map_err(|e| e.under(format!(".{name}")))?));
                }
                Record::new(conformed).map(Value::from).map_err(|e| mismatch(e.0))
            }
            _ => Err(mismatch(format!("{} ({value})", value.kind()))),
        }
    }

    fn conform_items(&self, list: &List) -> Result<List, Mismatch> {
        if self.holds_packed(list) {
            return Ok(list.clone());
        }
        let conform = |(at, item)| self.conform(item).map_err(|e| e.under(format!("[{at}]")));
        list.iter().enumerate().map(conform).collect()
    }

    /// Whether the packing alone shows that every item has this type.
    fn holds_packed(&self, list: &List) -> bool {
        let numeric = |item: &Type| matches!(item, Self::Real | Self::Any);
        match (self, list.packing()) {
            (Self::Any, _)
            | (Self::Real, Packing::Numbers(_))
            | (Self::Text, Packing::Texts(_)) => true,
            (Self::List(item), Packing::Rows(_)) => numeric(item),
            (Self::Pair(item), Packing::Rows(rows)) => {
                numeric(item) && (1u64..).zip(rows.ends()).all(|(i, &end)| u64::from(end) == 2 * i)
            }
            _ => list.is_empty(),
        }
    }
}

fn field(value: &Value, name: &str) -> Option<Value> {
    match value {
        Value::Record(record) => record.fields().get(name).cloned(),
        Value::Map(map) => map.get(&Value::Text(Arc::from(name))),
        _ => None,
    }
}

fn rows_of(matrix: &Matrix) -> List {
    let row = |at| Value::List(Numbers::Reals(matrix.row(at).to_vec()).into());
    (0..matrix.rows()).map(row).collect()
}

fn matrix_of(list: &List) -> Option<Value> {
    let (mut cells, mut columns) = (Vec::new(), None);
    for row in list.iter() {
        let Value::List(row) = row else { return None };
        if *columns.get_or_insert(row.len()) != row.len() {
            return None;
        }
        for cell in row.iter() {
            let Value::Number(number) = cell else { return None };
            cells.push(number.to_f64());
        }
    }
    Matrix::new(list.len(), columns.unwrap_or(0), cells).ok().map(Value::from)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = |item: &Type| match item {
            Self::List(_) | Self::Pair(_) | Self::Map(..) => format!("({item})"),
            _ => item.to_string(),
        };
        match self {
            Self::Any => f.write_str("any"),
            Self::Bool => f.write_str("boolean"),
            Self::Real => f.write_str("real"),
            Self::Text => f.write_str("text"),
            Self::Matrix => f.write_str("matrix"),
            Self::Tensor => f.write_str("tensor"),
            Self::List(item) => write!(f, "list of {}", inner(item)),
            Self::Pair(item) => write!(f, "pair of {}", inner(item)),
            Self::Map(key, item) => write!(f, "map from {} to {}", inner(key), inner(item)),
            Self::Record(fields) => {
                let fields: Vec<_> =
                    fields.iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
                write!(f, "record {{ {} }}", fields.join(", "))
            }
        }
    }
}
